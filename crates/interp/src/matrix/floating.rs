//! The floating back end: the kernel of M is spanned by the singular vectors whose values are at rounding level.
//!
//! The condition number, the gap and the two measures of accuracy are those of Kalinka, section 2.3.

use implicitize_algebra::float::{Complex, Matrix, dot, norm, normalize};
use implicitize_algebra::roots::nearest_f64;
use implicitize_algebra::{Monomial, Polynomial};
use itertools::Itertools;

use super::float_rows::FloatRows;
use super::{Factorization, InterpolationError, InterpolationMatrix, MatrixOptions, Shape};
use crate::float::Expansion;
use crate::float::tolerance::{ROW_MARGIN, SIGNIFICANT};

/// How clearly a floating matrix shows its kernel. With singular values σ_1 >= σ_2 >= ..., r is the
/// numerical rank, or one less if that is full.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Conditioning {
    /// σ_1 / σ_r. The coefficients lose about as many digits as this has.
    pub condition: f64,
    /// σ_r / σ_(r+1). Near 1, no kernel stands out.
    pub gap: f64,
    /// The number of singular values at rounding level.
    pub corank: usize,
}

/// An interpolation matrix in double precision. Its kernel is numerical: what vanishes to rounding.
///
/// Its [`equation`](InterpolationMatrix::equation) has coefficients of norm 1.
#[derive(Clone, Debug)]
pub struct FloatMatrix {
    rows: FloatRows,
    conditioning: Conditioning,
    kernel: Matrix,
    equation: Option<Expansion>,
}

impl FloatMatrix {
    fn new(
        rows: FloatRows,
        factorization: Factorization,
        is_sampled: bool,
    ) -> Result<Self, InterpolationError> {
        let svd = rows.triangle.svd().ok_or(InterpolationError::Overflow)?;
        let conditioning = rows.conditioning(svd.values());
        let kernel = svd.kernel(rows.columns.len() - conditioning.corank);
        let mut equation = None;
        if conditioning.corank > 0 {
            let count = if conditioning.corank == 1 {
                rows.columns.len()
            } else {
                rows.first_dependency(svd.values()[0])
            };
            let vector = rows.kernel_vector(count, factorization)?;
            equation = Some(cleaned(&rows, vector, is_sampled));
        }
        Ok(Self { rows, conditioning, kernel, equation })
    }

    /// The condition number and the gap between singular values.
    pub fn conditioning(&self) -> Conditioning {
        self.conditioning
    }

    /// The [`equation`](InterpolationMatrix::equation) in the matrix's own basis.
    pub fn expansion(&self) -> Option<&Expansion> {
        self.equation.as_ref()
    }
}

/// Makes the first term above rounding positive, and divides out a monomial factor if the points were sampled.
fn cleaned(rows: &FloatRows, mut vector: Vec<f64>, is_sampled: bool) -> Expansion {
    normalize(&mut vector);
    let significant = vector.iter().positions(|entry| entry.abs() > SIGNIFICANT).collect_vec();
    let sign = significant.last().map_or(1.0, |&first| vector[first].signum());
    vector.iter_mut().for_each(|entry| *entry *= sign);
    let expansion = rows.expansion(vector);
    let monomials = significant.iter().map(|&j| rows.columns.support[j].clone());
    match monomials.reduce(|a, b| a.gcd(&b)) {
        Some(factor) if is_sampled && !rows.columns.chebyshev && significant.len() > 1 => {
            expansion.divided(&factor)
        }
        _ => expansion,
    }
}

impl InterpolationMatrix for FloatMatrix {
    type Number = f64;

    fn sample<'a>(
        shape: impl Into<Shape<'a>>,
        options: &MatrixOptions,
    ) -> Result<Self, InterpolationError> {
        Self::new(FloatRows::sample(&shape.into(), options)?, options.factorization, true)
    }

    fn from_points(
        points: &[Vec<f64>],
        normals: &[Vec<f64>],
        options: &MatrixOptions,
    ) -> Result<Self, InterpolationError> {
        let dimension = super::dimension(points, normals)?;
        if !points.iter().chain(normals).flatten().all(|x| x.is_finite()) {
            return Err(InterpolationError::Invalid("a coordinate is not finite".into()));
        }
        let complex = |vector: &Vec<f64>| vector.iter().map(Complex::from).collect_vec();
        let jet = |(k, point)| {
            (
                complex(point),
                normals
                    .get(k)
                    .iter()
                    .flat_map(|normal: &&Vec<f64>| super::tangents(normal))
                    .map(|t| complex(&t))
                    .collect(),
            )
        };
        let jets = points.iter().enumerate().map(jet).collect_vec();
        let rows = FloatRows::new(
            &jets,
            super::float_rows::layout(
                super::support::choose(dimension, None, options)?,
                options.basis,
            )?,
            false,
            &options.control,
        )?;
        Self::new(rows, options.factorization, false)
    }

    fn support(&self) -> &[Monomial] {
        &self.rows.columns.support
    }

    fn points(&self) -> usize {
        self.rows.points
    }

    fn rows(&self) -> usize {
        self.rows.matrix.rows()
    }

    fn corank(&self) -> usize {
        self.conditioning.corank
    }

    fn equation(&self) -> Option<Polynomial<f64>> {
        let rounded = self.equation.as_ref()?.expanded().map_coefficients(nearest_f64);
        Some(rounded.scale(&coefficient_norm(&rounded).recip()))
    }

    fn contains(&self, point: &[f64]) -> bool {
        let row = self.rows.row(point);
        let allowed = ROW_MARGIN * self.rows.tolerance * norm(&row);
        (0..self.kernel.columns()).all(|k| dot(self.kernel.column(k), &row).abs() <= allowed)
    }

    fn last_pivot(&self, point: &[f64]) -> Option<f64> {
        self.equation.as_ref().map(|equation| equation.evaluate(point))
    }
}

fn coefficient_norm(polynomial: &Polynomial<f64>) -> f64 {
    norm(&polynomial.terms().iter().map(|(_, coefficient)| *coefficient).collect_vec())
}

/// Kalinka's first measure of accuracy: the distance between two coefficient vectors, each scaled to norm 1 and signed alike.
pub fn coefficient_error(approximate: &Polynomial<f64>, exact: &Polynomial) -> f64 {
    let size = exact.norm();
    let exact = exact.map_coefficients(|c| nearest_f64(&(c.clone(), size.clone()).into()));
    let [a, b] = [approximate, &exact]
        .map(|polynomial| polynomial.scale(&coefficient_norm(polynomial).recip()));
    coefficient_norm(&(&a - &b)).min(coefficient_norm(&(&a + &b)))
}

/// Kalinka's second measure of accuracy: the greatest magnitude at `points` of the polynomial with coefficients scaled to norm 1.
pub fn evaluation_norm(polynomial: &Polynomial<f64>, points: &[Vec<f64>]) -> f64 {
    let plain = Expansion::of_monomials(polynomial, 1.0);
    points.iter().map(|point| plain.evaluate(point).abs()).fold(0.0, f64::max)
        / coefficient_norm(polynomial)
}
