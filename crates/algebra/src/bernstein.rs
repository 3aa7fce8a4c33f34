//! Polynomials in Bernstein form, Σ cᵢ C(n, i) tⁱ (1 - t)ⁿ⁻ⁱ, and de Casteljau's algorithm.
//!
//! Replacing each cᵢ by (1 - t) cᵢ + t cᵢ₊₁ lowers the degree and keeps the value at t. The first and
//! last coefficients of each level are those of the two parts. A net in several parameters is listed
//! row by row: the first parameter goes with the slowest index.
//!
//! ```
//! use implicitize_algebra::bernstein;
//!
//! // t^2 at 1/2, and its derivative there.
//! assert_eq!(bernstein::evaluate(&[0.0, 0.0, 1.0], &[2], &[0.5], None), 0.25);
//! assert_eq!(bernstein::evaluate(&[0.0, 0.0, 1.0], &[2], &[0.5], Some(0)), 1.0);
//! ```

use rug::{Integer, Rational};

use crate::Polynomial;

/// One level of the algorithm: mixes each of the first `count` coefficients with the next, `stride` away.
#[inline(always)]
pub fn lower<T>(net: &mut [T], stride: usize, count: usize, mix: impl Fn(&T, &T) -> T) {
    for index in (0..count).map(|step| step * stride) {
        net[index] = mix(&net[index], &net[index + stride]);
    }
}

/// The value of a net at the parameters, or its derivative in the one that is `differentiated`.
pub fn evaluate(
    net: &[f64],
    degrees: &[usize],
    parameters: &[f64],
    differentiated: Option<usize>,
) -> f64 {
    let mut net = net.to_vec();
    for (k, (&degree, &t)) in degrees.iter().zip(parameters).enumerate().rev() {
        let collapse = |row: &mut [f64]| {
            let is_slope = differentiated == Some(k);
            for count in (1 + usize::from(is_slope)..=degree).rev() {
                lower(row, 1, count, |a, b| (1.0 - t) * a + t * b);
            }
            if is_slope { degree as f64 * (row[degree.min(1)] - row[0]) } else { row[0] }
        };
        net = net.chunks_mut(degree + 1).map(collapse).collect();
    }
    net[0]
}

/// Halves a net of vectors in one of two parameters: `net` becomes the upper half, and `other` the lower.
#[inline]
pub fn halve<const N: usize>(
    degrees: [usize; 2],
    parameter: usize,
    net: &mut [[f64; N]],
    other: &mut [[f64; N]],
) {
    let strides = [degrees[1] + 1, 1];
    let (degree, stride) = (degrees[parameter], strides[parameter]);
    for first in (0..=degrees[1 - parameter]).map(|line| line * strides[1 - parameter]) {
        for level in 0..=degree {
            other[first + level * stride] = net[first];
            lower(&mut net[first..], stride, degree - level, |a, b| {
                std::array::from_fn(|k| 0.5 * (a[k] + b[k]))
            });
        }
    }
}

/// The net of a polynomial over a box, with at least its degree in each variable.
///
/// Over [a, b] the coefficients times C(n, i) are those of (1 + s)ⁿ p((a + bs) / (1 + s)).
pub fn coefficients(
    polynomial: &Polynomial,
    degrees: &[usize],
    ends: &[[Rational; 2]],
) -> Vec<Rational> {
    let mut net = vec![Integer::new(); degrees.iter().map(|degree| degree + 1).product()];
    for (monomial, coefficient) in polynomial.terms() {
        let place = degrees.iter().zip(monomial.iter());
        net[place.fold(0, |index, (degree, &power)| index * (degree + 1) + power as usize)] +=
            coefficient;
    }
    let (mut divisors, mut stride) = (vec![Integer::from(1); net.len()], net.len());
    for (&degree, [low, high]) in degrees.iter().zip(ends) {
        stride /= degree + 1;
        let common = low.denom().clone().lcm(high.denom());
        let [a, b] = [low, high].map(|end| Integer::from(&common / end.denom()) * end.numer());
        let times = |row: &mut Vec<Integer>, constant: &Integer, slope: &Integer| {
            row.push(Integer::new());
            for index in (0..row.len()).rev() {
                let (before, from) = row.split_at_mut(index);
                from[0] *= constant;
                before.last().into_iter().for_each(|previous| from[0] += previous * slope);
            }
        };
        // The powers of common (1 + s), by which Horner's rule is made homogeneous.
        let mut powers = vec![vec![Integer::from(1)]];
        for last in 0..degree {
            powers.push(powers[last].clone());
            times(&mut powers[last + 1], &common, &common);
        }
        for first in (0..net.len()).filter(|index| (index / stride).is_multiple_of(degree + 1)) {
            let mut sum = Vec::new();
            for (step, power) in powers.iter().enumerate() {
                times(&mut sum, &a, &b);
                let coefficient = &net[first + (degree - step) * stride];
                sum.iter_mut().zip(power).for_each(|(sum, power)| *sum += coefficient * power);
            }
            for (step, value) in sum.into_iter().enumerate() {
                net[first + step * stride] = value;
                divisors[first + step * stride] *= &powers[degree][step];
            }
        }
    }
    net.into_iter().zip(divisors).map(Rational::from).collect()
}
