//! Approximate implicitization: a floating equation over a domain, at the true degree or a lower one.
//!
//! The coefficients p solve M p ≈ 0, where M has a row of monomials for each of more sampled points than
//! it has columns (Kalinka, section 2). The measures of accuracy are those of section 2.3, and the distance.

use std::fmt;

use implicitize_algebra::Monomial;
use implicitize_algebra::float::{Frame, RunningQr, norm};
use itertools::Itertools;

use super::expansion::quantile;
use super::probes::Probes;
use super::taubin::Taubin;
use super::tolerance::{
    FAITHFUL, MAX_WEIGHT, MOST, NEAR_ENOUGH, OTHER_COEFFICIENTS, ROUNDING, ROUNDING_STEPS,
    WELL_CONDITIONED,
};
use super::{ApproximateEquation, Expansion};
use crate::matrix::float_rows::FloatRows;
use crate::matrix::{MAX_COLUMNS, degree_within, lowest_support, simplex};
use crate::{
    Basis, Conditioning, Error, Factorization, InterpolationError, MatrixOptions, Options,
    Sampling, Shape, coefficient_error, evaluation_norm, implicitize_map,
};

/// The bounds on the degree chosen for a formula that has no polynomial equation; past them rounding gains nothing.
const AUTOMATIC_DEGREE: u32 = 20;
const AUTOMATIC_COLUMNS: usize = 500;
/// A true support up to this size is first tried as it is, which gives exact zeros for the missing terms.
const SPARSE_COLUMNS: usize = 400;
/// The most columns for which the fit is repeated with better weights: degree 9 in space, a tenth of a second.
const REWEIGHTED_COLUMNS: usize = 230;

type Solution = (Expansion, Conditioning);

/// An approximate equation and how good it is. It prints as the equation.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Approximation {
    /// The equation.
    pub equation: ApproximateEquation,
    /// The range of each parameter that it was made for.
    pub domain: Vec<[f64; 2]>,
    /// The greatest distance that a search finds from the object over that domain to the equation's zero set.
    pub distance: f64,
    /// The diagonal of the object's bounding box.
    pub size: f64,
    /// Whether the degree is that of the exact equation of a rational input.
    pub is_true_degree: bool,
    /// The state of the matrix.
    pub conditioning: Conditioning,
    /// The [`coefficient_error`] against the exact equation, at the true degree.
    pub coefficient_error: Option<f64>,
    /// The [`evaluation_norm`] over the domain.
    pub evaluation_norm: f64,
    /// What a reader of the equation should know, one sentence each.
    pub notes: Vec<String>,
}

impl fmt::Display for Approximation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.equation.fmt(f)
    }
}

/// A floating equation for a formula of any real functions, a parameterization or a patch.
///
/// The degree is the one in `options`, or the true one if that is lower or none is given. Without
/// a polynomial equation, it is the lowest that fits to rounding.
///
/// ```
/// use implicitize_interp::{MatrixOptions, approximate, model::Formula};
///
/// let ellipse: Formula = "x = sqrt(2) cos t, y = sin t".parse()?;
/// assert_eq!(approximate(&ellipse, &MatrixOptions::new())?.to_string(), "x^2 + 2*y^2 - 2");
///
/// let wave: Formula = "x = t, y = sin t, 0 <= t <= pi".parse()?;
/// assert!(approximate(&wave, &MatrixOptions::new().with_degree(4))?.distance < 1e-4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn approximate<'a>(
    shape: impl Into<Shape<'a>>,
    options: &MatrixOptions,
) -> Result<Approximation, InterpolationError> {
    approximate_shape(&shape.into(), options)
}

fn approximate_shape(
    shape: &Shape<'_>,
    options: &MatrixOptions,
) -> Result<Approximation, InterpolationError> {
    if !shape.constants().is_empty() {
        return Err(InterpolationError::Constants(shape.constants().to_vec()));
    }
    let (domain, variables) = (shape.domain(options)?, shape.variables());
    Error::unless_hypersurface(shape.dimension(&domain)?, variables.len())?;
    let (support, is_true_degree) = choose_support(shape, options)?;
    let mut notes = Vec::new();
    let search = Probes::new(shape, &domain, &mut notes)?;
    let (frame, probes) = (&search.frame, &search.points);
    let (expansion, conditioning) =
        best_solution(shape, support, is_true_degree, options, frame, probes)?;
    let is_default = expansion.is_chebyshev()
        && options.factorization == Factorization::Svd
        && options.sampling == Sampling::Auto
        && !options.normals;
    let expansion = if is_default { reweighted(expansion, &search) } else { expansion };
    let equation = ApproximateEquation::new(expansion, variables, frame, probes);
    let distance = search.greatest_distance(&equation.as_printed(frame)).max(frame.resolution());
    let map = shape.map().filter(|_| is_true_degree);
    let exact = map
        .map(|map| implicitize_map(&map, &Options::new().with_control(options.control.clone())))
        .transpose()?;
    let coefficient_error =
        exact.map(|exact| coefficient_error(equation.polynomial(), exact.polynomial()));
    if options.degree.is_some_and(|degree| equation.degree() < degree) {
        notes.push(format!("degree {} is enough", equation.degree()));
    }
    if coefficient_error.is_some_and(|error| error > OTHER_COEFFICIENTS) {
        notes.push("the coefficients are not those of the exact equation; this one holds only over the domain".into());
    }
    notes.extend(equation.note());
    let evaluation_norm = evaluation_norm(equation.polynomial(), probes);
    Ok(Approximation {
        equation,
        domain: domain.clone(),
        distance,
        size: frame.size(),
        is_true_degree,
        conditioning,
        coefficient_error,
        evaluation_norm,
        notes,
    })
}

/// The monomials to use, and whether they are those of the exact equation.
fn choose_support(
    shape: &Shape<'_>,
    options: &MatrixOptions,
) -> Result<(Vec<Monomial>, bool), InterpolationError> {
    let variables = shape.variables().len();
    if let Some(support) = &options.support {
        return Ok((support.clone(), false));
    }
    let Some(map) = shape.map() else {
        return Ok((simplex(variables, numerical_degree(shape, options)?)?, false));
    };
    let highest = degree_within(variables, MAX_COLUMNS).min(options.degree.unwrap_or(u32::MAX));
    match (lowest_support(&map, highest, &options.control)?, options.degree) {
        (Some(support), _) => Ok((support, true)),
        (None, Some(degree)) => Ok((simplex(variables, degree)?, false)),
        (None, None) => Err(InterpolationError::too_many_monomials("the true degree", variables)),
    }
}

/// The lowest degree that fits to rounding, or else the highest allowed.
fn numerical_degree(shape: &Shape<'_>, options: &MatrixOptions) -> Result<u32, InterpolationError> {
    let automatic =
        degree_within(shape.variables().len(), AUTOMATIC_COLUMNS).clamp(1, AUTOMATIC_DEGREE);
    let highest = options.degree.unwrap_or(automatic);
    let plain = MatrixOptions {
        domain: options.domain.clone(),
        control: options.control.clone(),
        ..MatrixOptions::new()
    };
    let rows = FloatRows::sample(shape, &plain.with_degree(highest))?;
    let taubin = Taubin::new(&rows.columns, &rows.triangle, None);
    let floor = (ROUNDING * rows.frame.radius.iter().copied().fold(f64::INFINITY, f64::min))
        .max(ROUNDING_STEPS * rows.frame.resolution());
    Ok((1..highest)
        .find(|&degree| taubin.best(rows.columns.count_up_to(degree)).distance <= floor)
        .unwrap_or(highest))
}

fn best_solution(
    shape: &Shape<'_>,
    support: Vec<Monomial>,
    is_true_degree: bool,
    options: &MatrixOptions,
    frame: &Frame,
    probes: &[Vec<f64>],
) -> Result<Solution, InterpolationError> {
    let (is_small, is_given) = (support.len() <= SPARSE_COLUMNS, options.support.is_some());
    let options = options.clone().with_support(support);
    if options.basis != Basis::Auto || is_given || !options.sampling.is_in_domain() {
        return solve(shape, &options);
    }
    if is_true_degree && is_small {
        let is_near = |(expansion, _): &Solution| {
            expansion.usual_distance(probes, MOST) <= FAITHFUL * frame.size()
        };
        if let Some(sparse) = on_true_support(shape, &options)?.into_iter().find(is_near) {
            return Ok(sparse);
        }
    }
    solve(shape, &options.with_basis(Basis::Chebyshev))
}

/// The clear kernels in scaled monomials, the best conditioned first.
///
/// The exact equation holds off the domain too, so complex points may serve, and for polynomial
/// maps they often give a far better matrix.
fn on_true_support(
    shape: &Shape<'_>,
    options: &MatrixOptions,
) -> Result<Vec<Solution>, InterpolationError> {
    let options = options.clone().with_basis(Basis::Scaled);
    let mut solutions = vec![solve(shape, &options)?];
    if solutions[0].1.condition > WELL_CONDITIONED && options.sampling == Sampling::Auto {
        solutions.extend(solve(shape, &options.with_sampling(Sampling::UnitCircle)).ok());
    }
    let clear = solutions.into_iter().filter(|(_, conditioning)| conditioning.corank == 1);
    Ok(clear.sorted_by(|a, b| a.1.condition.total_cmp(&b.1.condition)).collect())
}

fn solve(shape: &Shape<'_>, options: &MatrixOptions) -> Result<Solution, InterpolationError> {
    let rows = FloatRows::sample(shape, options)?;
    let conditioning =
        rows.conditioning(&rows.triangle.singular_values().ok_or(InterpolationError::Overflow)?);
    options.control.checkpoint()?;
    let vector = match options.factorization {
        Factorization::Svd if rows.columns.chebyshev => {
            Taubin::new(&rows.columns, &rows.triangle, None).best(rows.columns.len()).coefficients
        }
        factorization => rows.kernel_vector(rows.columns.len(), factorization)?,
    };
    if !vector.iter().all(|entry| entry.is_finite()) {
        return Err(InterpolationError::Overflow);
    }
    Ok((rows.expansion(vector), conditioning))
}

/// Refits with each point weighed by 1 / |∇f| of the last fit, which evens out the distances.
///
/// It matters where a second sheet crosses the object: there an error e in f moves the zero set by √e.
fn reweighted(start: Expansion, search: &Probes<'_>) -> Expansion {
    /// The weights do not converge, so the best of a few rounds is kept.
    const ROUNDS: usize = 4;
    /// One probe in this many is a row; the others still measure the result fairly.
    const STRIDE: usize = 3;
    /// With fewer rows for each column, uneven weights would leave some polynomials unchecked.
    const ROWS_PER_COLUMN: usize = 4;
    let (columns, frame, probes) = (start.columns.clone(), &search.frame, &search.points);
    let points = probes.iter().step_by(STRIDE).collect_vec();
    if columns.len() > REWEIGHTED_COLUMNS || points.len() < ROWS_PER_COLUMN * columns.len() {
        return start;
    }
    let (mut least, mut last, mut best) = (search.greatest_distance(&start), start.clone(), start);
    for _ in 0..ROUNDS {
        if least <= NEAR_ENOUGH * frame.size() {
            break;
        }
        let slope = |point: &[f64]| norm(&last.jet(point).1);
        let (usual, mut rows) = (quantile(probes, 0.5, slope), RunningQr::new(columns.len()));
        for point in &points {
            let weight = (usual / slope(point)).min(MAX_WEIGHT);
            rows.push(&columns.values(point).iter().map(|value| weight * value).collect_vec());
        }
        let found = Taubin::new(&columns, &rows.finish(), None).best(columns.len());
        last = Expansion::new(&columns, found.coefficients, frame.size());
        let distance = search.greatest_distance(&last);
        if distance < least {
            (least, best) = (distance, last.clone());
        }
    }
    best
}
