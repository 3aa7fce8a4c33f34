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
        let images = Images::new(self);
        if (0..self.variables).all(|i| !images.may_repeat(i)) {
            return self.clone().normalized();
        }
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
    let [of_f, of_g] = [f, g].map(Images::new);
    let (possible, absent): (Vec<_>, Vec<_>) = (0..f.variables)
        .filter(|&i| f.degree_in(i) + g.degree_in(i) > 0)
        .partition(|&i| of_f.may_share(&of_g, i));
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

/// A polynomial modulo a prime, on the lines along the axes through one point.
struct Images<'a> {
    polynomial: &'a Polynomial,
    /// The value of each term at that point.
    values: Vec<u64>,
}

impl<'a> Images<'a> {
    const FIELD: WideField = WideField::MERSENNE;

    fn new(polynomial: &'a Polynomial) -> Self {
        let point = Self::FIELD.random_point(polynomial.variables, &mut Random::seed_from_u64(0));
        Self { polynomial, values: Self::FIELD.term_values(polynomial, &point).collect() }
    }

    /// The coefficients in z, where `variable` is z times its value at the point.
    fn along(&self, variable: usize) -> Vec<u64> {
        let mut image = vec![0; self.polynomial.degree_in(variable) as usize + 1];
        for (monomial, &value) in self.polynomial.support().zip(&self.values) {
            let sum = &mut image[monomial[variable] as usize];
            *sum = Self::FIELD.add(*sum, value);
        }
        image
    }

    /// False proves that the gcd is free of `variable`.
    fn may_share(&self, other: &Self, variable: usize) -> bool {
        Self::may_have_factor(self.along(variable), other.along(variable))
    }

    /// False proves that no repeated factor has `variable`.
    fn may_repeat(&self, variable: usize) -> bool {
        let image = self.along(variable);
        let slope = image.iter().zip(0..).skip(1).map(|(&c, k)| Self::FIELD.mul(c, k)).collect();
        image.len() > 2 && Self::may_have_factor(image, slope)
    }

    /// An image that keeps the degree of a polynomial keeps that of each factor.
    fn may_have_factor(a: Vec<u64>, b: Vec<u64>) -> bool {
        a.len() > 1 && b.len() > 1 && (a.last() == Some(&0) || Self::FIELD.gcd(a, b).len() > 1)
    }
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
