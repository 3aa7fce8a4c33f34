//! Greatest common divisors of integer polynomials.
//!
//! A modular image shows which variables the gcd cannot contain; most pairs are coprime and end
//! there. The rest use the evaluation method of Char, Geddes and Gonnet: for an integer b above
//! twice the smaller height, the balanced base-b digits of gcd(f(b), g(b)) give the gcd as soon as
//! their primitive part divides both.

use rand::SeedableRng;
use rug::Integer;

use super::Polynomial;
use crate::Random;
use crate::modular::WideField;

impl Polynomial<Integer> {
    /// The greatest common divisor over the integers, with a positive first coefficient.
    pub fn gcd(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            let sum = self + other;
            return sum.scale(&sum.leading_coefficient().signum());
        }
        let content = self.content().gcd(&other.content());
        let monomial = self.monomial_content().gcd(&other.monomial_content());
        if self.terms.len() == 1 || other.terms.len() == 1 {
            return Self { variables: self.variables, terms: vec![(monomial, content)] };
        }
        let [f, g] = [self, other].map(|p| p.without_monomial_content().normalized());
        primitive_gcd(&f, &g).scale(&content).shift(&monomial)
    }

    /// The least common multiple over the integers, with a positive first coefficient.
    pub fn lcm(&self, other: &Self) -> Self {
        let Some(cofactor) = self.divide(&self.gcd(other)) else { return self.clone() };
        let product = &cofactor * other;
        product.scale(&product.leading_coefficient().signum())
    }

    /// The normalised product of the distinct irreducible factors.
    pub fn squarefree_part(&self) -> Self {
        let repeated = (0..self.variables).fold(self.clone(), |g, i| g.gcd(&self.derivative(i)));
        self.divide(&repeated).unwrap_or_else(|| self.clone()).normalized()
    }
}

fn primitive_gcd(f: &Polynomial, g: &Polynomial) -> Polynomial {
    let one = Polynomial::one(f.variables);
    if f.is_constant() || g.is_constant() {
        return one;
    }
    if f == g {
        return f.clone();
    }
    let (possible, absent): (Vec<_>, Vec<_>) = (0..f.variables)
        .filter(|&i| f.degree_in(i) + g.degree_in(i) > 0)
        .partition(|&i| may_share(f, g, i));
    match (possible.first(), absent.first()) {
        (None, _) => one,
        (_, Some(&variable)) => {
            let mut parts = [f, g].map(|p| p.coefficients_in(variable)).concat();
            parts.sort_by_key(|part| part.terms.len());
            parts.iter().fold(Polynomial::zero(f.variables), |gcd, part| gcd.gcd(part))
        }
        (Some(&variable), None) => gcd_by_evaluation(f, g, variable),
    }
}

/// False proves that the gcd is free of `variable`: an image that keeps the degree of f keeps the gcd's.
fn may_share(f: &Polynomial, g: &Polynomial, variable: usize) -> bool {
    if f.degree_in(variable) == 0 || g.degree_in(variable) == 0 {
        return false;
    }
    let field = WideField::MERSENNE;
    let point = field.random_point(f.variables, &mut Random::seed_from_u64(variable as u64));
    let [a, b] = [f, g].map(|p| -> Vec<u64> {
        p.coefficients_in(variable).iter().map(|part| field.evaluate(part, &point)).collect()
    });
    a.last() == Some(&0) || field.gcd(a, b).len() > 1
}

fn gcd_by_evaluation(f: &Polynomial, g: &Polynomial, variable: usize) -> Polynomial {
    let mut base: Integer = f.norm().min(g.norm()) * 2 + 29;
    // The images' spurious common factor divides a fixed resultant, so a large base succeeds.
    loop {
        let image = f.substitute(variable, &base).gcd(&g.substitute(variable, &base));
        let candidate = from_digits(&image, variable, &base).normalized();
        if f.divide(&candidate).is_some() && g.divide(&candidate).is_some() {
            return candidate;
        }
        let growth = base.significant_bits() / 4 + 8;
        base = (base << growth) + 1;
    }
}

/// Reads each coefficient's balanced digits in `base` as the coefficients of the powers of `variable`.
fn from_digits(image: &Polynomial, variable: usize, base: &Integer) -> Polynomial {
    let mut terms = Vec::new();
    for (monomial, coefficient) in &image.terms {
        let (mut rest, mut power) = (coefficient.clone(), 0);
        while rest != 0 {
            let (quotient, digit) = rest.div_rem_round(base.clone());
            terms.push((monomial.with_exponent(variable, power), digit));
            (rest, power) = (quotient, power + 1);
        }
    }
    Polynomial::from_terms(image.variables, terms)
}
