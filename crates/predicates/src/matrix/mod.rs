//! The papers' methods: questions put to an interpolation matrix or a syzygy matrix, not to an equation.
//!
//! A point p lies on the variety exactly when M(p) loses rank, and the sign of det M(p) tells its side
//! (Emiris, Kalinka and Konaxis, *Geometric operations using sparse interpolation matrices*). Only the
//! last row depends on p, so a ray costs one product with a stored vector (*Matrix representations by
//! means of interpolation*, section 3).

mod pencil;

use std::cmp::Ordering;

use implicitize_algebra::float::norm;
use implicitize_algebra::roots::approximate_roots;
use implicitize_algebra::{Certainty, Control, Polynomial, Rational};
use implicitize_interp::{ExactMatrix, Expansion, FloatMatrix, InterpolationMatrix, MatrixOptions};
use implicitize_model::Chart;
use implicitize_syzygy::{self as syzygy, SyzygyMatrix};
use itertools::Itertools;

use self::pencil::Pencil;
use crate::coordinate::nearest;
use crate::equations::Equations;
use crate::shape::{Range, Shape};
use crate::tolerance::{FARTHEST_ROOT, ROW_NOISE};
use crate::{Error, Method};

#[derive(Debug)]
pub(crate) enum Matrix {
    /// With the last row of its factorisation, whose product with a point's row is det M(point).
    Interpolation(ExactMatrix, Equations),
    FloatInterpolation(Expansion),
    Syzygy(Pencil),
    FloatSyzygy(syzygy::FloatMatrix),
}

/// The bounds of the chart's variable, where the user gave them.
fn chart_bounds(range: &Range) -> Option<[f64; 2]> {
    Some(range.ends)
        .filter(|ends| range.chart == Chart::Plain && ends.iter().all(|end| end.is_finite()))
}

impl Matrix {
    pub(crate) fn new(
        shape: &Shape,
        method: Method,
        is_floating: bool,
        control: &Control,
    ) -> Result<Self, Error> {
        if method == Method::Interpolation {
            return Self::interpolation(shape, is_floating, control);
        }
        let options = syzygy::Options::new().with_inversion().with_control(control.clone());
        if !is_floating {
            return Ok(Self::Syzygy(Pencil::new(
                SyzygyMatrix::with_options(&shape.map, &options)?,
                control,
            )));
        }
        let domain = shape
            .ranges
            .iter()
            .map(|range| chart_bounds(range).unwrap_or([-1.0, 1.0]))
            .map(|[low, high]| low..=high);
        Ok(Self::FloatSyzygy(syzygy::FloatMatrix::with_options(
            &shape.map,
            &domain.collect_vec(),
            &options,
        )?))
    }

    fn interpolation(shape: &Shape, is_floating: bool, control: &Control) -> Result<Self, Error> {
        let ambient = shape.map.coordinates().len();
        let refusal = || {
            Error::Inapplicable(
                "an interpolation matrix answers only for a hypersurface; use another method"
                    .into(),
            )
        };
        if shape.dimension + 1 != ambient {
            return Err(refusal());
        }

        let options = MatrixOptions::new().with_control(control.clone());
        if is_floating {
            let domain = shape
                .ranges
                .iter()
                .map(|range| chart_bounds(range).unwrap_or([f64::NEG_INFINITY, f64::INFINITY]));
            let matrix = FloatMatrix::sample(&shape.named(), &options.with_domain(domain))?;
            return matrix.expansion().cloned().map(Self::FloatInterpolation).ok_or_else(refusal);
        }
        let matrix = ExactMatrix::sample(&shape.named(), &options)?;
        let row = matrix.equation().ok_or_else(refusal)?.normalized();
        Ok(Self::Interpolation(matrix, Equations::new(vec![row], Certainty::Probable)))
    }

    pub(crate) fn certainty(&self) -> Certainty {
        match self {
            Self::Interpolation(_, row) => row.certainty,
            Self::Syzygy(_) => Certainty::Probable,
            _ => Certainty::Approximate,
        }
    }

    /// Whether the rank drops at the point. A floating syzygy matrix also passes some points further off.
    pub(crate) fn holds(&self, point: &[Rational], tolerance: f64) -> bool {
        match self {
            // A kernel of multiples by one monomial lets that monomial's zeros pass the rank test.
            Self::Interpolation(matrix, row) => row.vanish(point) && matrix.contains(point),
            Self::FloatInterpolation(row) => row.distance(&nearest(point)) <= tolerance,
            Self::Syzygy(pencil) => pencil.matrix.contains(point),
            Self::FloatSyzygy(matrix) => {
                matrix.residual(&nearest(point)) <= pencil::threshold(matrix, tolerance)
            }
        }
    }

    /// The sign of the determinant.
    pub(crate) fn sign(&self, point: &[Rational]) -> Result<Ordering, Error> {
        match self {
            Self::Interpolation(_, row) => row.sign(point),
            Self::FloatInterpolation(row) => {
                row.evaluate(&nearest(point)).partial_cmp(&0.0).ok_or(Error::NotFinite)
            }
            _ => Err(Error::Invalid("a syzygy matrix has no sign; use another method".into())),
        }
    }

    /// The chart's variables at each real preimage, where the kernel tells them all.
    pub(crate) fn parameters(
        &self,
        point: &[Rational],
        tolerance: f64,
    ) -> Option<Vec<Vec<Rational>>> {
        match self {
            Self::Syzygy(pencil) => pencil.matrix.parameters(point).map(|only| vec![only]),
            Self::FloatSyzygy(matrix) => {
                let found =
                    matrix.parameters(&nearest(point), pencil::threshold(matrix, tolerance))?;
                found
                    .into_iter()
                    .map(|values| values.into_iter().map(Rational::from_f64).collect())
                    .collect()
            }
            _ => None,
        }
    }

    /// For an exact matrix, the polynomial whose roots are the hits of the line with these forms.
    ///
    /// A syzygy matrix counts preimages, not the order of contact, so it gives none with a multiple root.
    pub(crate) fn along(&self, line: &[Polynomial]) -> Option<Polynomial> {
        match self {
            Self::Interpolation(_, row) => row.on(line).pop(),
            Self::Syzygy(pencil) => {
                Some(pencil.along(line)).filter(|p| p.gcd(&p.derivative(0)).is_constant())
            }
            _ => None,
        }
    }

    /// For a floating matrix, each t at which a line meets the variety, with its multiplicity;
    /// `None` if it cannot tell them apart. The object is not met beyond `reach`, which may be infinite.
    pub(crate) fn approximate_hits(
        &self,
        origin: &[f64],
        direction: &[f64],
        reach: [f64; 2],
    ) -> Option<Vec<(f64, u32)>> {
        match self {
            Self::FloatInterpolation(row) => row_hits(row, origin, direction, reach),
            Self::FloatSyzygy(matrix) => pencil::eigenvalues(matrix, origin, direction),
            _ => None,
        }
    }
}

pub(crate) fn on_line(origin: &[f64], direction: &[f64], t: f64) -> Vec<f64> {
    origin.iter().zip(direction).map(|(start, step)| start + t * step).collect()
}

/// Where a line comes nearest to a point.
fn nearest_t(origin: &[f64], direction: &[f64], point: &[f64]) -> f64 {
    let speed = norm(direction);
    point
        .iter()
        .zip(origin)
        .zip(direction)
        .map(|((x, start), step)| (x - start) * (step / speed) / speed)
        .sum()
}

/// The roots of the stored row along a line. An endless line is taken as t = middle + unit s / (1 - |s|).
fn row_hits(
    row: &Expansion,
    origin: &[f64],
    direction: &[f64],
    [first, last]: [f64; 2],
) -> Option<Vec<(f64, u32)>> {
    let degree = row.terms().map(|(monomial, _)| monomial.degree()).max()?;
    let noise = ROW_NOISE * row.terms().map(|(_, coefficient)| coefficient.abs()).sum::<f64>();
    let value = |t: f64| row.evaluate(&on_line(origin, direction, t));
    if last.is_finite() {
        return approximate_roots(degree as usize, first..=last, noise, value);
    }
    let (middle, unit) =
        (nearest_t(origin, direction, row.centre()), norm(row.radius()) / norm(direction));
    let t = |s: f64| middle + unit * s / (1.0 - s.abs());
    let scaled = |s: f64| value(t(s)) * (1.0 - s.abs()).powi(degree as i32);
    // The three ranges overlap, so that no multiple root is cut in two.
    const JOINT: f64 = 0.4371;
    let [before, after] =
        [-1.0..=0.0, 0.0..=1.0].map(|half| approximate_roots(degree as usize, half, noise, scaled));
    let outer = before?
        .into_iter()
        .chain(after?)
        .filter(|(s, _)| (JOINT..1.0 - 10.0 / FARTHEST_ROOT).contains(&s.abs()));
    let mut roots = approximate_roots(degree as usize, t(-0.5)..=t(0.5), noise, value)?;
    roots.retain(|&(root, _)| t(-JOINT) < root && root < t(JOINT));
    roots.extend(outer.map(|(s, multiplicity)| (t(s), multiplicity)));
    Some(roots)
}
