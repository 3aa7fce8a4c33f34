//! The cases that sparse elimination has nothing to say about, and the reasons for a zero answer.

use super::Polynomials;
use super::error::{EliminationError, Result, within};
use super::lift::MAX_BITS;
use implicitize_algebra::{Monomial, Polynomial, Rational};
use itertools::Itertools;

/// The most terms of a constant's power.
const MAX_TERMS: f64 = 1e5;
/// A common factor is looked for only up to these sizes, where a gcd takes milliseconds.
const GCD_TERMS: usize = 2000;
const GCD_DIGITS: f64 = 1e6;
/// A factor of more terms than this is not written into a note.
const SHOWN_TERMS: usize = 12;

impl Polynomials {
    /// The distinct monomials of each polynomial in the variables.
    fn supports(&self) -> impl Iterator<Item = Vec<&[u32]>> {
        self.polynomials
            .iter()
            .map(|p| p.support().map(|m| &m[..self.variables]).unique().collect())
    }

    fn degrees(&self) -> Vec<u32> {
        self.supports().map(|own| own.iter().map(|m| m.iter().sum()).fold(0, u32::max)).collect()
    }

    /// Whether the polynomials are as many as a classical resultant takes.
    pub(super) fn suit_macaulay(&self) -> bool {
        let count = self.polynomials.len();
        count == self.variables + 1 || (count == self.variables && self.are_forms())
    }

    /// The number, from 1, of a polynomial with fewer than `least` terms in the variables.
    pub(super) fn short_polynomial(&self, least: usize) -> Option<usize> {
        self.supports().position(|own| own.len() < least).map(|position| position + 1)
    }

    /// The classical resultant if a polynomial is a constant c: then c to the product of the other degrees.
    pub(super) fn resultant_of_constant(&self) -> Result<Option<Polynomial<Rational>>> {
        let (degrees, symbols) = (self.degrees(), self.symbols.len());
        if self.polynomials.iter().any(Polynomial::is_zero) {
            return Ok(Some(Polynomial::zero(symbols)));
        }
        let Some(place) = degrees.iter().position(|&degree| degree == 0) else { return Ok(None) };
        let others = degrees.iter().enumerate().filter(|(i, _)| *i != place);
        let power: f64 = others.map(|(_, &degree)| f64::from(degree)).product();
        let constant =
            self.polynomials[place].map_monomials(symbols, |m| Monomial::new(&m[self.variables..]));
        let (cleared, denominator) = constant.clear_denominators();
        let bits = cleared.norm().max(denominator).significant_bits() + cleared.degree();
        within("the bits of a coefficient", power * f64::from(bits), MAX_BITS)?;
        let by_terms = Monomial::count_up_to_degree(constant.terms().len() - 1, power as u32);
        let by_degree = Monomial::count_up_to_degree(symbols, power as u32 * constant.degree());
        within("the number of terms", by_terms.min(by_degree), MAX_TERMS)?;
        Ok(Some(constant.pow(power as u32)))
    }

    /// The classical discriminant of a polynomial of degree under 2.
    pub(super) fn discriminant_of_line(&self) -> Result<Option<Polynomial<Rational>>> {
        match self.degrees()[0] {
            0 => Err(EliminationError::Malformed(
                "no variable occurs in the polynomial, and a constant has no discriminant; check the option `variables`".into(),
            )),
            degree => Ok((degree == 1).then(|| Polynomial::one(self.symbols.len()))),
        }
    }

    /// Why the resultant is identically zero.
    pub(super) fn why_resultant_vanishes(&self, is_classical: bool) -> String {
        if let Some(place) = self.polynomials.iter().position(Polynomial::is_zero) {
            return format!("polynomial {} is zero", place + 1);
        }
        for [i, j] in (0..self.polynomials.len()).array_combinations() {
            let pair = [i, j].map(|k| self.polynomials[k].normalized());
            if let Some(factor) = self.common_factor(&pair, is_classical) {
                return format!(
                    "polynomials {} and {} have {}",
                    i + 1,
                    j + 1,
                    self.describe("common", &factor)
                );
            }
        }
        let is_affine = self.polynomials.len() > self.variables;
        if is_classical
            && is_affine
            && self.supports().flatten().all(|m| m.iter().any(|&power| power > 0))
        {
            return "the polynomials have a common root at the origin".into();
        }
        format!("the polynomials have a common root{}", self.where_and_when(is_classical))
    }

    /// Why the discriminant is identically zero.
    pub(super) fn why_discriminant_vanishes(&self, is_classical: bool) -> String {
        let polynomial = self.polynomials[0].normalized();
        let mut all = (0..self.variables).map(|i| polynomial.derivative(i)).collect_vec();
        all.push(polynomial);
        match self.common_factor(&all, is_classical) {
            Some(factor) => {
                format!(
                    "the polynomial has {}",
                    self.describe("repeated", &factor.squarefree_part())
                )
            }
            None => {
                format!("the polynomial has a singular point{}", self.where_and_when(is_classical))
            }
        }
    }

    /// The gcd, if it is cheap and has a variable. Sparse supports do not see a monomial.
    fn common_factor(&self, all: &[Polynomial], is_classical: bool) -> Option<Polynomial> {
        let is_small = |p: &Polynomial| {
            let digits: f64 = (0..p.variables()).map(|i| f64::from(p.degree_in(i)) + 1.0).product();
            p.terms().len() <= GCD_TERMS && digits <= GCD_DIGITS
        };
        let gcd =
            all.iter().all(is_small).then(|| all.iter().cloned().reduce(|a, b| a.gcd(&b)))??;
        let gcd = if is_classical { gcd } else { gcd.without_monomial_content() };
        (0..self.variables).any(|i| gcd.degree_in(i) > 0).then(|| gcd.normalized())
    }

    fn describe(&self, kind: &str, factor: &Polynomial) -> String {
        match self.names.as_ref().filter(|_| factor.terms().len() <= SHOWN_TERMS) {
            Some(names) => {
                format!(
                    "the {kind} factor {}",
                    factor.display(&[&names[..], &self.symbols].concat())
                )
            }
            None => format!("a {kind} factor"),
        }
    }

    fn where_and_when(&self, is_classical: bool) -> String {
        let when = if self.symbols.is_empty() { "" } else { " for all values of the symbols" };
        let place =
            if is_classical { "at infinity" } else { "at infinity or with a zero coordinate" };
        format!("{when}, perhaps complex or {place}")
    }
}
