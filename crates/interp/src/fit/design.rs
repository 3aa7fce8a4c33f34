//! Quick algebraic fits in a few basis functions, as starts and as hypotheses about strays.
//!
//! With M = Σ b b^T over the basis values b and N = Σ ∇b ∇b^T, Taubin's fit is the least mode of M c = μ N c.
//! These normal equations lose half the digits, which a start can spare.

use implicitize_algebra::float::{Matrix, dot, norm, normalize};

use super::marquardt::Normal;
use crate::float::tolerance::LEAST_DAMPING;

/// For each point, the values of the basis and then their derivatives along each axis.
pub(super) struct Design {
    terms: usize,
    dimension: usize,
    entries: Vec<f64>,
}

impl Design {
    pub(super) fn new(terms: usize, dimension: usize, entries: impl Iterator<Item = f64>) -> Self {
        Self { terms, dimension, entries: entries.collect() }
    }

    /// The number of points that determine a combination.
    pub(super) fn free(&self) -> usize {
        self.terms - 1
    }

    /// Row 0 of a point holds the values, and row 1 + i the derivatives along axis i.
    #[inline]
    fn row(&self, point: usize, row: usize) -> &[f64] {
        &self.entries[(point * (1 + self.dimension) + row) * self.terms..][..self.terms]
    }

    pub(super) fn gradient(&self, coefficients: &[f64], point: usize) -> impl Iterator<Item = f64> {
        (1..=self.dimension).map(move |row| dot(self.row(point, row), coefficients))
    }

    /// Sampson's distance |f| / |∇f|.
    #[inline]
    pub(super) fn distance(&self, coefficients: &[f64], point: usize) -> f64 {
        // With constant lengths the loops of lines and circles unroll.
        match (self.terms, self.dimension) {
            (3, 2) => self.sampson(&coefficients[..3], 2, point),
            (4, 2) => self.sampson(&coefficients[..4], 2, point),
            _ => self.sampson(coefficients, self.dimension, point),
        }
    }

    #[inline(always)]
    fn sampson(&self, coefficients: &[f64], dimension: usize, point: usize) -> f64 {
        let (terms, size) = (coefficients.len(), coefficients.len() * (1 + dimension));
        let rows = &self.entries[point * size..][..size];
        // The rows are too short for `dot` to gain by its lanes.
        let combined = |row: usize| {
            rows[row * terms..][..terms]
                .iter()
                .zip(coefficients)
                .fold(0.0, |sum, (a, b)| sum + a * b)
        };
        let square = (1..dimension + 1).fold(0.0, |sum, row| sum + f64::powi(combined(row), 2));
        combined(0).abs() / f64::sqrt(square).max(f64::MIN_POSITIVE)
    }

    fn gram(&self, points: &[usize], rows: std::ops::Range<usize>) -> Matrix {
        let mut sums = Normal::new(self.terms);
        for &point in points {
            rows.clone().for_each(|row| sums.add(0.0, self.row(point, row)));
        }
        sums.gram()
    }

    /// The combination through these points if they just determine one, and otherwise Taubin's.
    pub(super) fn fit(&self, points: &[usize]) -> Option<Vec<f64>> {
        if points.len() + 1 != self.terms {
            return self.constrained(points, &self.gram(points, 1..1 + self.dimension));
        }
        let values = Matrix::from_fn(self.terms, points.len(), |i, j| self.row(points[j], 0)[i]);
        Some(values.plu().last_row()).filter(|found| norm(found).is_normal())
    }

    /// The combination with the least Σ f² among those with c^T `constraint` c = 1.
    pub(super) fn constrained(&self, points: &[usize], constraint: &Matrix) -> Option<Vec<f64>> {
        least_modes(self.gram(points, 0..1), constraint)?.next()
    }
}

/// The unit vectors c at which c^T M c / c^T N c is stationary, from the least positive quotient on.
pub(super) fn least_modes(
    mut m: Matrix,
    n: &Matrix,
) -> Option<impl Iterator<Item = Vec<f64>> + use<>> {
    let size = m.rows();
    // Exact points make M singular.
    m.add_multiple(LEAST_DAMPING * m.norm(), &Matrix::identity(size));
    let (factor, mut inverse) = (m.cholesky()?, Matrix::identity(size));
    (0..size).for_each(|j| factor.solve_upper(inverse.column_mut(j)));
    let half = |j: usize| inverse.apply_transpose(&n.apply(inverse.column(j)));
    let rows: Vec<_> = (0..size).map(half).collect();
    let (_, modes) = Matrix::from_fn(size, size, |i, j| rows[i.min(j)][i.max(j)]).symmetric_eigen();
    Some((0..size).rev().map(move |j| {
        let mut mode = inverse.apply(modes.column(j));
        normalize(&mut mode);
        mode
    }))
}
