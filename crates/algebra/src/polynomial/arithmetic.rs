//! Ring operations on polynomials.

use std::collections::HashMap;
use std::ops::{Add, Mul, Neg, Sub};

use super::{Coefficient, Polynomial};
use crate::Monomial;

impl<C: Coefficient> Polynomial<C> {
    /// The product with a constant.
    pub fn scale(&self, factor: &C) -> Self {
        self.map_coefficients(|coefficient| coefficient.clone() * factor.clone())
    }

    /// The product with a monomial.
    pub fn shift(&self, monomial: &Monomial) -> Self {
        self.map_monomials(self.variables, |other| other * monomial)
    }

    /// A power, by squaring.
    pub fn pow(&self, exponent: u32) -> Self {
        match exponent {
            0 => Self::one(self.variables),
            1 => self.clone(),
            _ => {
                let half = self.pow(exponent / 2);
                let square = &half * &half;
                if exponent.is_multiple_of(2) { square } else { &square * self }
            }
        }
    }
}

impl<C: Coefficient> Add for Polynomial<C> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        assert_eq!(self.variables, other.variables, "the numbers of variables differ");
        Self::from_terms(self.variables, self.terms.into_iter().chain(other.terms))
    }
}

impl<C: Coefficient> Neg for Polynomial<C> {
    type Output = Self;

    fn neg(self) -> Self {
        let terms = self.terms.into_iter().map(|(monomial, value)| (monomial, -value)).collect();
        Self { variables: self.variables, terms }
    }
}

impl<C: Coefficient> Sub for Polynomial<C> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<C: Coefficient> Mul for &Polynomial<C> {
    type Output = Polynomial<C>;

    fn mul(self, other: Self) -> Polynomial<C> {
        assert_eq!(self.variables, other.variables, "the numbers of variables differ");
        let mut sums: HashMap<Monomial, C> = HashMap::new();
        for (left, a) in &self.terms {
            for (right, b) in &other.terms {
                sums.entry(left * right).or_insert_with(C::zero).add_product(a, b);
            }
        }
        Polynomial::from_terms(self.variables, sums)
    }
}

impl<C: Coefficient> Mul for Polynomial<C> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        &self * &other
    }
}

impl<C: Coefficient> Add for &Polynomial<C> {
    type Output = Polynomial<C>;

    fn add(self, other: Self) -> Polynomial<C> {
        self.clone() + other.clone()
    }
}

impl<C: Coefficient> Sub for &Polynomial<C> {
    type Output = Polynomial<C>;

    fn sub(self, other: Self) -> Polynomial<C> {
        self.clone() - other.clone()
    }
}

impl<C: Coefficient> Neg for &Polynomial<C> {
    type Output = Polynomial<C>;

    fn neg(self) -> Polynomial<C> {
        -self.clone()
    }
}
