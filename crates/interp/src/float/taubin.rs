//! Taubin's fit: the polynomial f that minimises Σ f^2 / Σ |∇f|^2 over the points.
//!
//! The root of that quotient is a mean distance from the points to f = 0, so the answer does not
//! depend on the basis, the origin or the unit of length, and a polynomial that is merely flat near
//! the points gains nothing. With R the triangular factor of the rows and D the differentiation of
//! coefficients, the quotient is |R c|^2 / Σ |R D c|^2, and inverse iteration minimises it.

use implicitize_algebra::float::{Matrix, RunningQr, add_multiple, dot, norm, normalize};
use itertools::Itertools;

use super::columns::Columns;
use super::tolerance::SETTLED_VECTOR;

/// The iteration ends after about this many multiplications; it is slow only between equally good answers.
const WORK: usize = 5_000_000;
/// The least and the most steps whatever the work: a dozen part distances that differ by a third.
const STEPS: [usize; 2] = [12, 300];

/// A polynomial on the leading columns, and its root-mean-square distance from the points.
#[derive(Clone, Debug)]
pub(crate) struct Candidate {
    pub(crate) coefficients: Vec<f64>,
    pub(crate) distance: f64,
    /// R c with norm 1. It cannot be recomputed, being mostly rounding when the fit is perfect.
    image: Vec<f64>,
}

pub(crate) struct Taubin<'a> {
    /// The factor of the points' values.
    values: &'a Matrix,
    /// The factor of all rows, and of a multiple of the identity at rounding level.
    ///
    /// That makes it invertible, and among polynomials that vanish to rounding it favours the steepest.
    rows: Matrix,
    /// For each axis, the entries (to, from, factor) of D, in lengths of the box's diagonal.
    derivatives: Vec<Vec<(usize, usize, f64)>>,
    size: f64,
}

impl<'a> Taubin<'a> {
    /// `columns` must be Chebyshev products. `more` is a further factor of rows that should vanish, with its weight.
    pub(crate) fn new(columns: &Columns, values: &'a Matrix, more: Option<(&Matrix, f64)>) -> Self {
        let count = columns.len();
        let mut rows = RunningQr::new(count);
        rows.push_all(values);
        if let Some((more, weight)) = more {
            rows.push_all(&Matrix::from_fn(count, count, |i, j| weight * more[(i, j)]));
        }
        let rounding = f64::EPSILON * values[(0, 0)].abs();
        rows.push_all(&Matrix::from_fn(count, count, |i, j| if i == j { rounding } else { 0.0 }));
        let derivatives =
            (0..columns.dimension()).map(|axis| differentiation(columns, axis)).collect();
        Self { values, rows: rows.finish(), derivatives, size: columns.frame.size() }
    }

    /// The best polynomial on the first `count` columns.
    pub(crate) fn best(&self, count: usize) -> Candidate {
        self.iterate(count, None)
    }

    /// The distance of the best polynomial that is independent of `best`.
    pub(crate) fn runner_up(&self, best: &Candidate) -> f64 {
        self.iterate(best.image.len(), Some(&best.image)).distance
    }

    /// Power iteration on y = R c, kept orthogonal to `excluded`.
    fn iterate(&self, count: usize, excluded: Option<&[f64]>) -> Candidate {
        let mut next = (0..count).map(|k| (1.0 + k as f64).sin()).collect_vec();
        let (mut image, mut coefficients) = (vec![0.0; count], Vec::new());
        for _ in 0..(WORK / count.pow(2)).clamp(STEPS[0], STEPS[1]) {
            normalize(&mut next);
            // Twice, since the excluded direction may dominate by thirty digits.
            for other in excluded.iter().cycle().take(2) {
                let overlap = dot(&next, other);
                add_multiple(&mut next, -overlap, other);
                normalize(&mut next);
            }
            let is_settled = next.iter().zip(&image).all(|(a, b)| (a - b).abs() < SETTLED_VECTOR);
            (image, coefficients) = (next.clone(), next);
            self.rows.solve_upper(&mut coefficients);
            normalize(&mut coefficients);
            if is_settled {
                break;
            }
            next = self.pull_back(&self.slopes(&coefficients), count);
        }
        let distance = norm(&multiply(&self.rows, &coefficients)) * self.size
            / norm(&self.slopes(&coefficients).concat());
        Candidate {
            coefficients,
            distance: if distance.is_nan() { f64::INFINITY } else { distance },
            image,
        }
    }

    /// R D c for each axis.
    fn slopes(&self, coefficients: &[f64]) -> Vec<Vec<f64>> {
        let slope = |entries: &Vec<(usize, usize, f64)>| {
            let mut derivative = vec![0.0; coefficients.len()];
            for &(to, from, factor) in
                entries.iter().take_while(|entry| entry.1 < coefficients.len())
            {
                derivative[to] += factor * coefficients[from];
            }
            multiply(self.values, &derivative)
        };
        self.derivatives.iter().map(slope).collect()
    }

    /// The transpose of y -> `slopes`(R^-1 y), applied to `slopes`.
    fn pull_back(&self, slopes: &[Vec<f64>], count: usize) -> Vec<f64> {
        let mut sum = vec![0.0; count];
        for (entries, slope) in self.derivatives.iter().zip(slopes) {
            let weights =
                (0..count).map(|j| dot(&self.values.column(j)[..=j], &slope[..=j])).collect_vec();
            for &(to, from, factor) in entries.iter().take_while(|entry| entry.1 < count) {
                sum[from] += factor * weights[to];
            }
        }
        self.rows.solve_upper_transposed(&mut sum);
        sum
    }
}

/// The product of the leading block of an upper triangular matrix with `vector`.
pub(crate) fn multiply(triangle: &Matrix, vector: &[f64]) -> Vec<f64> {
    let mut product = vec![0.0; vector.len()];
    vector
        .iter()
        .enumerate()
        .for_each(|(j, &x)| add_multiple(&mut product[..=j], x, triangle.column(j)));
    product
}

/// T_k' = 2k (T_(k-1) + T_(k-3) + ...), where T_0 counts half.
fn differentiation(columns: &Columns, axis: usize) -> Vec<(usize, usize, f64)> {
    let scale = columns.frame.size() / columns.frame.radius[axis];
    let mut entries = Vec::new();
    for (from, monomial) in columns.support.iter().enumerate() {
        for power in (0..monomial[axis]).rev().step_by(2) {
            let to = columns
                .support
                .binary_search(&monomial.with_exponent(axis, power))
                .expect("divisors are present");
            entries.push((
                to,
                from,
                scale * f64::from(monomial[axis]) * if power == 0 { 1.0 } else { 2.0 },
            ));
        }
    }
    entries
}
