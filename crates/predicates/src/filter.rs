//! The sign of an integer polynomial in floating point, when an error bound proves it.
//!
//! Rounding the coefficients, the point and each step of Horner's rule moves the value by a known
//! small multiple of its *magnitude*: the value with every sign made positive.

use std::cmp::Ordering;

use implicitize_algebra::{Integer, Polynomial, Rational};

/// Each step adds at least this to the magnitude, which therefore covers the absolute errors of underflow.
const FLOOR: f64 = 1e-280;

#[derive(Debug)]
enum Horner {
    /// The coefficients in the last variable, highest first.
    Last(Vec<f64>),
    /// The coefficients in an earlier variable, highest first.
    Nested(Vec<Horner>),
}

#[derive(Debug)]
pub(crate) struct Filter {
    value: Horner,
    magnitude: Horner,
    /// A polynomial in the largest coordinate that is at least the magnitude, and is much cheaper.
    ceiling: Vec<f64>,
    relative_error: f64,
}

#[inline(always)]
fn horner(coefficients: impl Iterator<Item = f64>, x: f64) -> f64 {
    coefficients.fold(0.0, |sum, next| sum * x + next)
}

impl Horner {
    fn new(polynomial: &Polynomial, variable: usize, round: &impl Fn(Integer) -> f64) -> Self {
        let parts = polynomial.coefficients_in(variable).into_iter().rev();
        if variable + 1 < polynomial.variables() {
            Self::Nested(parts.map(|part| Self::new(&part, variable + 1, round)).collect())
        } else {
            Self::Last(parts.map(|part| round(part.leading_coefficient())).collect())
        }
    }

    fn evaluate(&self, point: &[f64]) -> f64 {
        match self {
            Self::Last(coefficients) => horner(coefficients.iter().copied(), point[0]),
            // Most parts are short rows, for which a call would cost as much as the arithmetic.
            Self::Nested(parts) => {
                let values = parts.iter().map(|part| match part {
                    Self::Last(coefficients) => horner(coefficients.iter().copied(), point[1]),
                    Self::Nested(_) => part.evaluate(&point[1..]),
                });
                horner(values, point[0])
            }
        }
    }
}

impl Filter {
    pub(crate) fn new(polynomial: &Polynomial) -> Self {
        // A term suffers two roundings and one inexact coordinate for each degree, and an addition
        // for each variable.
        let roundings = 3 * polynomial.degree() as usize + polynomial.variables() + 4;
        let shift = polynomial.norm().significant_bits().saturating_sub(300);
        let round = |coefficient: Integer| (Rational::from(coefficient) >> shift).to_f64();
        let size = |coefficient: Integer| round(coefficient).abs() + FLOOR;
        let by_degree = polynomial.map_coefficients(|c| c.clone().abs()).dense_coefficients();
        Self {
            value: Horner::new(polynomial, 0, &round),
            magnitude: Horner::new(polynomial, 0, &size),
            ceiling: by_degree.into_iter().rev().map(size).collect(),
            relative_error: roundings as f64 * f64::EPSILON,
        }
    }

    /// The sign at every point within one unit in the last place of `point`, if it is proved.
    pub(crate) fn sign(&self, point: &[f64]) -> Option<Ordering> {
        let value = self.value.evaluate(point);
        let exceeds = |magnitude: f64| value.abs() > self.relative_error * magnitude;
        let sizes = || point.iter().map(|x| x.abs());
        let is_proved = exceeds(horner(self.ceiling.iter().copied(), sizes().fold(0.0, f64::max)))
            || exceeds(self.magnitude.evaluate(&sizes().collect::<Vec<_>>()));
        (is_proved && value.is_finite()).then(|| value.total_cmp(&0.0))
    }
}
