//! Rational functions as products of powers of pairwise coprime polynomials.

use implicitize_algebra::{Polynomial, RationalFunction};

/// A polynomial, and its exponent in each function.
pub(crate) struct Factor {
    pub(crate) polynomial: Polynomial,
    pub(crate) powers: Vec<i64>,
}

/// Pairwise coprime factors that give each nonzero function, up to a number and [`monomial_part`].
pub(crate) fn coprime_factors(functions: &[&RationalFunction]) -> Vec<Factor> {
    let mut pending: Vec<Factor> = Vec::new();
    for (index, function) in functions.iter().enumerate() {
        for (part, power) in [(function.numerator(), 1), (function.denominator(), -1)] {
            let polynomial = part.without_monomial_content().normalized();
            let place = pending.iter().position(|factor| factor.polynomial == polynomial);
            let place = place.unwrap_or_else(|| {
                pending.push(Factor { polynomial, powers: vec![0; functions.len()] });
                pending.len() - 1
            });
            pending[place].powers[index] += power;
        }
    }
    let mut coprime: Vec<Factor> = Vec::new();
    while let Some(factor) = pending.pop() {
        if factor.polynomial.is_constant() {
            continue;
        }
        let gcds = coprime.iter().map(|other| other.polynomial.gcd(&factor.polynomial));
        let Some((place, gcd)) = gcds.enumerate().find(|(_, gcd)| !gcd.is_constant()) else {
            coprime.push(factor);
            continue;
        };
        let other = coprime.swap_remove(place);
        // All powers of the gcd go at once: a multiple angle brings (1 + t^2)^n.
        let mut powers = vec![0; functions.len()];
        for mut part in [factor, other] {
            while let Some(quotient) = part.polynomial.divide(&gcd) {
                part.polynomial = quotient;
                powers.iter_mut().zip(&part.powers).for_each(|(sum, power)| *sum += power);
            }
            pending.push(part);
        }
        pending.push(Factor { polynomial: gcd, powers });
    }
    coprime
}

/// The order of a nonzero function along each coordinate hyperplane.
pub(crate) fn monomial_part(function: &RationalFunction) -> Vec<i64> {
    let [above, below] =
        [function.numerator(), function.denominator()].map(Polynomial::monomial_content);
    above.iter().zip(below.iter()).map(|(&a, &b)| i64::from(a) - i64::from(b)).collect()
}
