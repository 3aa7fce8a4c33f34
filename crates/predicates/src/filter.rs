//! The sign of an integer polynomial in floating point, when an error bound proves it.
//!
//! Horner's rule runs on the polynomial and on the one with absolute values together. Rounding the
//! coefficients, the point and each operation moves the first by a known small multiple of the second.

use std::cmp::Ordering;

use implicitize_algebra::{Polynomial, Rational};

/// Each step adds at least this to the bound, which therefore covers the absolute errors of underflow.
const FLOOR: f64 = 1e-280;

/// A value, and the value with every sign made positive.
type Pair = [f64; 2];

#[derive(Debug)]
enum Horner {
    /// The coefficients in the last variable, highest first.
    Last(Vec<Pair>),
    /// The coefficients in an earlier variable, highest first.
    Nested(Vec<Horner>),
}

#[derive(Debug)]
pub(crate) struct Filter {
    scheme: Horner,
    relative_error: f64,
}

impl Horner {
    fn new(polynomial: &Polynomial, variable: usize, shift: u32) -> Self {
        let parts = polynomial.coefficients_in(variable);
        if variable + 1 < polynomial.variables() {
            return Self::Nested(
                parts.iter().rev().map(|part| Self::new(part, variable + 1, shift)).collect(),
            );
        }
        let values = parts
            .iter()
            .rev()
            .map(|part| (Rational::from(part.leading_coefficient()) >> shift).to_f64());
        Self::Last(values.map(|value| [value, value.abs().max(FLOOR)]).collect())
    }

    fn evaluate(&self, point: &[f64]) -> Pair {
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

#[inline(always)]
fn horner(coefficients: impl Iterator<Item = Pair>, x: f64) -> Pair {
    coefficients.fold([0.0; 2], |sum, next| [sum[0] * x + next[0], sum[1] * x.abs() + next[1]])
}

impl Filter {
    pub(crate) fn new(polynomial: &Polynomial) -> Self {
        // A term suffers two roundings and one inexact coordinate for each degree, and an addition
        // for each variable.
        let roundings = 3 * polynomial.degree() as usize + polynomial.variables() + 4;
        let shift = polynomial.norm().significant_bits().saturating_sub(300);
        Self {
            scheme: Horner::new(polynomial, 0, shift),
            relative_error: roundings as f64 * f64::EPSILON,
        }
    }

    /// The sign at every point within one unit in the last place of `point`, if it is proved.
    pub(crate) fn sign(&self, point: &[f64]) -> Option<Ordering> {
        let [value, magnitude] = self.scheme.evaluate(point);
        (value.abs() > self.relative_error * magnitude).then(|| value.total_cmp(&0.0))
    }
}
