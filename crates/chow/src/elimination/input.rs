//! Polynomials with named variables and symbols.

use super::error::{EliminationError::Malformed, Result};
use implicitize_algebra::{Polynomial, Rational, RationalFunction};
use implicitize_ideal::Modulus;
use itertools::Itertools;

/// Polynomials in some variables, whose coefficients are polynomials in other symbols.
#[derive(Clone, Debug, PartialEq)]
pub struct Polynomials {
    pub(super) polynomials: Vec<Polynomial<Rational>>,
    pub(super) variables: usize,
    pub(super) symbols: Vec<String>,
    /// The names of the variables, if they were read from text.
    pub(super) names: Option<Vec<String>>,
}

impl Polynomials {
    /// Polynomials in `variables` variables followed by the named symbols.
    pub fn new(
        polynomials: Vec<Polynomial<Rational>>,
        variables: usize,
        symbols: Vec<String>,
    ) -> Result<Polynomials> {
        if polynomials.is_empty() || variables == 0 {
            return Err(Malformed("give at least one polynomial and one variable".into()));
        }
        for (polynomial, number) in polynomials.iter().zip(1..) {
            let (found, expected) = (polynomial.variables(), variables + symbols.len());
            if found != expected {
                let problem = format!("has {found} variables and symbols in place of {expected}");
                return Err(Malformed(format!("polynomial {number} {problem}")));
            }
        }
        Ok(Polynomials { polynomials, variables, symbols, names: None })
    }

    /// Reads polynomials as people type them, split by commas, semicolons or new lines. All names
    /// but the `variables` are symbols, in byte order. Negative powers of the variables are cleared
    /// by a monomial.
    pub fn parse(text: &str, variables: &[impl AsRef<str>]) -> Result<Polynomials> {
        let (mut names, functions) = implicitize_model::parse_expressions(text, variables)?;
        let cleared = |(function, number): (&RationalFunction, usize)| match function
            .denominator()
            .terms()
        {
            [(monomial, value)] if monomial[variables.len()..].iter().all(|&power| power == 0) => {
                Ok(function.numerator().to_rational().scale(&(1, value).into()))
            }
            _ => Err(Malformed(format!(
                "expression {number} is not a polynomial; multiply it by {}",
                function.denominator().display(&names)
            ))),
        };
        let polynomials = functions.iter().zip(1..).map(cleared).try_collect()?;
        let symbols = names.split_off(variables.len());
        Ok(Polynomials {
            names: Some(names),
            ..Polynomials::new(polynomials, variables.len(), symbols)?
        })
    }

    /// The images modulo a prime, as integers of least magnitude. Terms that it divides are gone.
    pub fn modulo(&self, modulus: Modulus) -> Result<Polynomials> {
        let image = |(polynomial, number): (&Polynomial<Rational>, usize)| {
            let refuse =
                |problem| Err(Malformed(format!("polynomial {number} {problem} modulo {modulus}")));
            if polynomial.terms().iter().any(|(_, c)| modulus.integer(c.denom()) == 0) {
                return refuse("has a denominator that is zero");
            }
            let image = polynomial.map_coefficients(|c| {
                let residue = modulus
                    .mul(modulus.integer(c.numer()), modulus.inverse(modulus.integer(c.denom())));
                let negative = modulus.negate(residue);
                if negative < residue { -Rational::from(negative) } else { residue.into() }
            });
            if image.is_zero() { refuse("has no support, as it is zero") } else { Ok(image) }
        };
        let polynomials = self.polynomials.iter().zip(1..).map(image).try_collect()?;
        Polynomials::new(polynomials, self.variables, self.symbols.clone())
    }

    /// Whether a variable divides one of the polynomials. Sparse supports ignore such a factor.
    pub fn has_monomial_factor(&self) -> bool {
        let divided = |p: &Polynomial<Rational>| {
            p.monomial_content()[..self.variables].iter().any(|&power| power > 0)
        };
        self.polynomials.iter().any(divided)
    }

    /// Whether in each polynomial all terms have one degree in the variables.
    pub(super) fn are_forms(&self) -> bool {
        self.polynomials.iter().all(|polynomial| {
            polynomial.support().map(|term| term[..self.variables].iter().sum::<u32>()).all_equal()
        })
    }
}
