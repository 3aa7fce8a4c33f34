//! Chebyshev polynomials of the first kind, T_k(cos θ) = cos kθ: a well-conditioned basis on [-1, 1].

use std::f64::consts::FRAC_PI_2;

use crate::Polynomial;

/// The `count` roots of T_count, ascending in (-1, 1).
pub fn nodes(count: usize) -> Vec<f64> {
    // The sine form is exactly symmetric about 0.
    let node = |k: usize| (FRAC_PI_2 * ((2 * k + 1) as f64 - count as f64) / count as f64).sin();
    (0..count).map(node).collect()
}

/// Fills `values` with T_0(x), T_1(x), ...
#[inline]
pub fn values(x: f64, values: &mut [f64]) {
    let (mut current, mut next) = (1.0, x);
    for value in values {
        *value = current;
        (current, next) = (next, 2.0 * x * next - current);
    }
}

/// T_0 to T_`highest`, exactly, as polynomials in one variable.
pub fn polynomials(highest: u32) -> Vec<Polynomial> {
    let x = Polynomial::variable(1, 0);
    let twice = &x + &x;
    let pairs = std::iter::successors(Some((Polynomial::one(1), x)), |(current, next)| {
        Some((next.clone(), &twice * next - current.clone()))
    });
    pairs.map(|(current, _)| current).take(highest as usize + 1).collect()
}
