//! Equations whose coefficients are real algebraic numbers.

use std::cmp::Reverse;

use implicitize_algebra::{Integer, Monomial, Polynomial, Rational, Syntax, exact};
use itertools::Itertools;

use crate::number::{Number, written_sum};
use crate::system::System;

/// A sum of terms, each an integer times a real algebraic number times a monomial.
///
/// The first coefficient is a positive integer, and the integers are coprime.
#[derive(Clone, Debug, PartialEq)]
pub struct Equation {
    variables: usize,
    terms: Vec<(Rational, Number, Monomial)>,
}

impl Equation {
    /// From a polynomial in the coordinates, constants and numbers, whose first coefficient is rational.
    pub(crate) fn new(system: &System, polynomial: &Polynomial) -> Self {
        let variables = polynomial.variables() - system.numbers;
        let exponents = polynomial.support().map(|monomial| &monomial[variables..]);
        let numbers = exponents
            .unique()
            .map(|key| (key, system.number(key)))
            .collect::<std::collections::HashMap<_, _>>();
        let term = |(monomial, coefficient): &(Monomial, Integer)| {
            let (multiple, number) = numbers[&monomial[variables..]].clone();
            (multiple * coefficient, number, Monomial::new(&monomial[..variables]))
        };
        let terms = polynomial.terms().iter().rev().map(term);
        let mut terms = terms.sorted_by_key(|term| Reverse(term.2.clone())).collect_vec();
        let integers = exact::primitive(&terms.iter().map(|term| term.0.clone()).collect_vec());
        terms.iter_mut().zip(integers).for_each(|(term, integer)| term.0 = integer.into());
        Self { variables, terms }
    }

    /// The polynomial, if its coefficients are integers.
    pub fn rational(&self) -> Option<Polynomial> {
        let term = |(c, number, monomial): &(Rational, Number, Monomial)| {
            number.is_one().then(|| (monomial.clone(), c.numer().clone()))
        };
        Some(Polynomial::from_terms(
            self.variables,
            self.terms.iter().map(term).collect::<Option<Vec<_>>>()?,
        ))
    }

    /// The polynomial with its coefficients rounded.
    pub fn to_f64(&self) -> Polynomial<f64> {
        let terms = self
            .terms
            .iter()
            .map(|(c, number, monomial)| (monomial.clone(), c.to_f64() * number.value()));
        Polynomial::from_terms(self.variables, terms)
    }

    /// The expanded polynomial in a language, with one name for each variable.
    pub fn display_as(&self, names: &[impl AsRef<str>], syntax: Syntax) -> String {
        if syntax == Syntax::Glsl {
            return self.to_f64().display_as(names, syntax).to_string();
        }
        let factors = |number: &Number, monomial: &Monomial| {
            let power =
                Polynomial::from_terms(self.variables, [(monomial.clone(), Integer::from(1))]);
            let power =
                (monomial.degree() > 0).then(|| power.display_as(names, syntax).to_string());
            number.written(syntax).into_iter().chain(power).collect()
        };
        written_sum(
            self.terms.iter().map(|(c, number, monomial)| (c, factors(number, monomial))),
            syntax,
        )
    }
}
