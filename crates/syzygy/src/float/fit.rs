//! The rational parameterization of one degree that is nearest to samples.
//!
//! Each coordinate x gives a syzygy q x - p of the samples, with one denominator q for all: a row of the
//! matrix H of Emiris, Gavriil and Konaxis, "Interpolation of syzygies", section 4.1. In a basis
//! that is orthonormal over the samples, q is the last singular vector of "multiply by x, and remove
//! the polynomial part". Dividing the rows by the last q and repeating (Sanathanan and Koerner) makes
//! that singular value the distance from the samples.

use implicitize_algebra::Monomial;
use implicitize_algebra::float::{Matrix, RunningQr, dot, norm};

use super::chart::basis_values;
use super::tolerance::{DEPENDENT, SETTLED};
use crate::Degree;

/// The most times the rows are weighted anew; at the right degree, two or three rounds settle.
const ROUNDS: usize = 6;

/// A sample in unit parameters and local coordinates.
#[derive(Clone, Debug)]
pub(super) struct Sample {
    pub(super) parameters: Vec<f64>,
    pub(super) point: Vec<f64>,
}

impl Sample {
    /// Distances count as on a sphere once they are far out, where a pole magnifies every error.
    fn weight(&self) -> f64 {
        dot(&self.point, &self.point).max(1.0).recip()
    }
}

/// A parameterization in the Chebyshev basis.
#[derive(Clone, Debug)]
pub(super) struct Fit {
    pub(super) degree: Degree,
    monomials: Vec<Monomial>,
    /// The coefficients of each numerator, then the denominator's.
    forms: Vec<Vec<f64>>,
    /// The estimated noise in one coordinate.
    pub(super) noise: f64,
    /// The numbers fitted, less the unknowns.
    pub(super) freedom: usize,
}

impl Fit {
    /// `None` if the samples do not determine this degree.
    pub(super) fn new(samples: &[Sample], degree: &Degree) -> Option<Self> {
        let monomials = degree.monomials(samples.first()?.parameters.len());
        let ambient = samples[0].point.len();
        let freedom = (ambient * samples.len()).checked_sub((ambient + 1) * monomials.len())? + 1;
        let bases: Vec<_> =
            samples.iter().map(|s| basis_values(&monomials, &s.parameters)).collect();
        let mut weights: Vec<f64> = samples.iter().map(Sample::weight).collect();
        let mut best: Option<Self> = None;
        for _ in 0..ROUNDS {
            let Some(forms) = solve(samples, &bases, &weights) else { break };
            let mut fit = Self {
                degree: degree.clone(),
                monomials: monomials.clone(),
                forms,
                noise: 0.0,
                freedom,
            };
            fit.noise =
                fit.error(samples) * ((ambient * samples.len()) as f64 / freedom as f64).sqrt();
            for ((weight, sample), basis) in weights.iter_mut().zip(samples).zip(&bases) {
                *weight = sample.weight() / dot(&fit.forms[ambient], basis).abs();
            }
            let last = best.as_ref().map_or(f64::INFINITY, |best| best.noise);
            let settled = (fit.noise / last - 1.0).abs() < SETTLED;
            if fit.noise < last {
                best = Some(fit);
            }
            if settled {
                break;
            }
        }
        best
    }

    /// The numerators and the denominator at unit parameters.
    pub(super) fn homogeneous(&self, parameters: &[f64]) -> Vec<f64> {
        let basis = basis_values(&self.monomials, parameters);
        self.forms.iter().map(|form| dot(form, &basis)).collect()
    }

    /// The root mean square of the weighted errors in the samples' coordinates.
    pub(super) fn error(&self, samples: &[Sample]) -> f64 {
        let mut errors = Vec::new();
        for sample in samples {
            let value = self.homogeneous(&sample.parameters);
            let (weight, bottom) = (sample.weight(), value[sample.point.len()]);
            errors.extend(
                sample.point.iter().zip(&value).map(|(x, top)| (x - top / bottom) * weight),
            );
        }
        norm(&errors) / (errors.len() as f64).sqrt()
    }
}

/// The forms that minimise the weighted |q x - p| over the weighted |q|.
fn solve(samples: &[Sample], bases: &[Vec<f64>], weights: &[f64]) -> Option<Vec<Vec<f64>>> {
    let size = bases[0].len();
    let factor = |i: usize| {
        let mut qr = RunningQr::new(2 * size);
        let mut row = Vec::with_capacity(2 * size);
        for ((sample, basis), &weight) in samples.iter().zip(bases).zip(weights) {
            row.clear();
            row.extend(basis.iter().map(|b| b * weight));
            row.extend(basis.iter().map(|b| b * weight * sample.point[i]));
            qr.push(&row);
        }
        qr.finish()
    };
    let factors: Vec<Matrix> = (0..samples[0].point.len()).map(factor).collect();
    let pivots = (0..size).map(|j| factors[0][(j, j)].abs());
    if pivots.clone().fold(f64::INFINITY, f64::min) <= DEPENDENT * pivots.fold(0.0, f64::max) {
        return None;
    }
    let mut orthonormal = Matrix::identity(size);
    (0..size).for_each(|j| factors[0].solve_upper(orthonormal.column_mut(j)));
    let remainders = Matrix::from_fn(size * factors.len(), size, |i, j| {
        factors[i / size][(size + i % size, size + j)]
    });
    let denominator =
        orthonormal.apply(remainders.multiply(&orthonormal).svd()?.right().column(size - 1));
    let numerator = |factor: &Matrix| {
        let mut coefficients = factor.block(0..size, size..2 * size).apply(&denominator);
        factor.solve_upper(&mut coefficients);
        coefficients
    };
    Some(factors.iter().map(numerator).chain([denominator.clone()]).collect())
}
