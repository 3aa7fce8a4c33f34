//! Substituting numbers and polynomials for variables.

use std::iter::successors;

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::{Coefficient, Polynomial};

fn powers<C: Coefficient>(base: &C, highest: u32) -> Vec<C> {
    let all = successors(Some(C::one()), |power| Some(power.clone() * base.clone()));
    all.take(highest as usize + 1).collect()
}

impl<C: Coefficient> Polynomial<C> {
    /// The value at a point of the coefficient ring.
    pub fn evaluate(&self, point: &[C]) -> C {
        assert_eq!(point.len(), self.variables, "the point needs one value for each variable");
        let tables: Vec<_> =
            point.iter().enumerate().map(|(i, value)| powers(value, self.degree_in(i))).collect();
        let mut sum = C::zero();
        for (monomial, coefficient) in &self.terms {
            let mut product = C::one();
            for (table, &exponent) in tables.iter().zip(monomial.iter()) {
                product *= &table[exponent as usize];
            }
            sum.add_product(&product, coefficient);
        }
        sum
    }

    /// Sets one variable to `value`; the number of variables stays.
    pub fn substitute(&self, variable: usize, value: &C) -> Self {
        let table = powers(value, self.degree_in(variable));
        let terms = self.terms.iter().map(|(monomial, coefficient)| {
            let scaled = coefficient.clone() * table[monomial[variable] as usize].clone();
            (monomial.with_exponent(variable, 0), scaled)
        });
        Self::from_terms(self.variables, terms)
    }

    /// Substitutes `values[i]` for variable `i`, by Horner's rule in each variable.
    pub fn compose(&self, values: &[Self]) -> Self {
        assert_eq!(values.len(), self.variables, "each variable needs a value");
        self.compose_from(0, values, values.first().map_or(0, Self::variables))
    }

    fn compose_from(&self, variable: usize, values: &[Self], variables: usize) -> Self {
        if self.is_constant() {
            return Self::constant(variables, self.leading_coefficient());
        }
        self.coefficients_in(variable).iter().rev().fold(Self::zero(variables), |sum, part| {
            &sum * &values[variable] + part.compose_from(variable + 1, values, variables)
        })
    }

    /// The form of total degree `degree` in one more variable, placed last, that is this polynomial at 1.
    ///
    /// Panics if `degree` is below the polynomial's.
    pub fn homogenize(&self, degree: u32) -> Self {
        self.map_monomials(self.variables + 1, |monomial| {
            monomial.iter().copied().chain([degree.strict_sub(monomial.degree())]).collect()
        })
    }

    /// The same polynomial with coefficients rounded to doubles.
    pub fn to_f64(&self) -> Polynomial<f64> {
        self.map_coefficients(C::to_f64)
    }
}

impl Polynomial<Integer> {
    /// The exact value at a rational point, with one reduction of a fraction in all.
    pub fn evaluate_rational(&self, point: &[Rational]) -> Rational {
        let common = point.iter().fold(Integer::from(1), |lcm, value| lcm.lcm(value.denom()));
        let mut cleared: Vec<Integer> = point
            .iter()
            .map(|value| Integer::from(&common / value.denom()) * value.numer())
            .collect();
        cleared.push(common.clone());
        let degree = self.degree();
        Rational::from((self.homogenize(degree).evaluate(&cleared), common.pow(degree)))
    }
}
