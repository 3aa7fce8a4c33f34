//! Solving a triangular system modulo a prime.

use implicitize_algebra::modular::Field;
use implicitize_algebra::{Monomial, Polynomial, Random};

/// What one variable satisfies, as the coefficients of its powers; none if it is free.
#[derive(Clone, Debug, Default)]
pub(crate) struct Relation {
    pub(crate) coefficients: Vec<Polynomial>,
}

impl Relation {
    pub(crate) fn new(polynomial: &Polynomial, variable: usize) -> Self {
        Self { coefficients: polynomial.coefficients_in(variable) }
    }

    pub(crate) fn degree(&self) -> usize {
        self.coefficients.len().saturating_sub(1).max(1)
    }

    /// The distinct roots, given the `earlier` variables; `None` if the degree drops.
    pub(crate) fn roots(&self, field: Field, earlier: &[f64]) -> Option<Vec<f64>> {
        let mut monic: Vec<f64> =
            self.coefficients.iter().map(|c| evaluate(field, c, earlier)).collect();
        let scale = field.inverse(*monic.last().filter(|lead| **lead != 0.0)?);
        field.scale_all(&mut monic, scale);
        Some(roots(field, monic))
    }
}

pub(crate) fn power_product(field: Field, monomial: &Monomial, point: &[f64]) -> f64 {
    let factors = monomial.iter().zip(point).filter(|(exponent, _)| **exponent > 0);
    factors.fold(1.0, |product, (&exponent, &x)| field.mul(product, field.pow(x, exponent.into())))
}

fn evaluate(field: Field, polynomial: &Polynomial, point: &[f64]) -> f64 {
    polynomial.terms().iter().fold(0.0, |sum, (monomial, coefficient)| {
        field.reduce(sum + field.integer(coefficient) * power_product(field, monomial, point))
    })
}

/// Up to `limit` solutions that begin with `start`. Free variables take random values.
pub(crate) fn solutions(
    field: Field,
    relations: &[Relation],
    start: &[f64],
    limit: usize,
    random: &mut Random,
) -> Vec<Vec<f64>> {
    let (mut found, mut pending) = (Vec::new(), vec![start.to_vec()]);
    while let Some(earlier) = pending.pop().filter(|_| found.len() < limit) {
        let values = match relations.get(earlier.len()) {
            None => {
                found.push(earlier);
                continue;
            }
            Some(relation) if relation.coefficients.is_empty() => vec![field.random(random)],
            Some(relation) => relation.roots(field, &earlier).unwrap_or_default(),
        };
        pending.extend(values.into_iter().map(|value| [&earlier[..], &[value]].concat()));
    }
    found
}

/// The distinct roots of a monic polynomial.
fn roots(field: Field, monic: Vec<f64>) -> Vec<f64> {
    if let [c, b, _] = monic[..] {
        let (root, half) = (square_root(field, field.reduce(b * b - 4.0 * c)), field.inverse(2.0));
        let sides = root.into_iter().chain(root.filter(|&root| root != 0.0).map(|root| -root));
        return sides.map(|side| field.mul(field.sub(side, b), half)).collect();
    }
    // Cantor and Zassenhaus: z^p - z keeps the linear factors, and (z + a)^((p-1)/2) - 1 half of them.
    let prime = field.prime();
    let mut pending = vec![match monic.len() {
        ..=2 => monic,
        _ => common_factor(field, &monic, 0.0, prime, 1),
    }];
    let (mut found, mut shift) = (Vec::new(), 0.0);
    while let Some(factor) = pending.pop() {
        match factor[..] {
            [] | [_] => {}
            [constant, _] => found.push(field.sub(0.0, constant)),
            [_, _, _] => found.extend(roots(field, factor)),
            _ => {
                shift += 1.0;
                let part = common_factor(field, &factor, shift, prime / 2, 0);
                pending.extend([field.divide(factor, &part).0, part]);
            }
        }
    }
    found
}

/// The monic gcd of `monic` and `(z + shift)^exponent - z^power`.
fn common_factor(field: Field, monic: &[f64], shift: f64, exponent: u32, power: usize) -> Vec<f64> {
    let times = |a: &[f64], b: &[f64]| {
        let mut product = vec![0.0; a.len() + b.len()];
        a.iter().enumerate().for_each(|(k, &c)| field.add_multiple(&mut product[k..], c, b));
        field.divide(product, monic).1
    };
    let mut rest = vec![1.0];
    for bit in (0..=exponent.ilog2()).rev() {
        rest = times(&rest, &rest);
        if exponent >> bit & 1 == 1 {
            rest = times(&[shift, 1.0], &rest);
        }
    }
    rest.resize(monic.len() - 1, 0.0);
    rest[power] = field.sub(rest[power], 1.0);
    let mut gcd = field.gcd(monic.to_vec(), rest);
    let scale = field.inverse(gcd[gcd.len() - 1]);
    field.scale_all(&mut gcd, scale);
    gcd
}

/// Cipolla's method: if `a^2 - n` is no square, `(a + sqrt(a^2 - n))^((p+1)/2)` is a root of `n`.
fn square_root(field: Field, n: f64) -> Option<f64> {
    let half = field.prime() / 2;
    let is_square = |value: f64| field.pow(value, half.into()) >= 0.0;
    if n == 0.0 || !is_square(n) {
        return (n == 0.0).then_some(0.0);
    }
    let (a, w) = (1..)
        .map(f64::from)
        .map(|a| (a, field.reduce(a * a - n)))
        .find(|pair| !is_square(pair.1))?;
    let times = |[p, q]: [f64; 2], [r, s]: [f64; 2]| {
        [field.reduce(p * r + field.mul(q, s) * w), field.reduce(p * s + q * r)]
    };
    let step = |power: [f64; 2], bit: u32| {
        let square = times(power, power);
        if (half + 1) >> bit & 1 == 1 { times(square, [a, 1.0]) } else { square }
    };
    Some((0..=(half + 1).ilog2()).rev().fold([1.0, 0.0], step)[0])
}
