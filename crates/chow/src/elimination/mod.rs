//! Sparse resultants and A-discriminants.
//!
//! Both are products of powers of sparse resultants (`recipe`, `faces`), which have determinantal
//! values modulo any prime (`koszul`, `evaluate`). The polytope oracle bounds the answer's monomials
//! in the user's symbols (`support`), values give their coefficients (`buckets`), and those are
//! lifted and checked (`lift`). A small generic answer can come from its zeros instead (`horn`).

mod buckets;
mod error;
mod evaluate;
mod faces;
mod generic;
mod horn;
mod input;
mod koszul;
mod lift;
mod options;
mod recipe;
mod support;
mod terms;

pub use error::EliminationError;
pub use input::Polynomials;
pub use options::{EliminationMethod, EliminationOptions};

use error::Result;
use evaluate::Evaluator;
use generic::Generic;
use implicitize_algebra::{Certainty, Integer, Monomial, Polynomial, Rational};
use lift::Substitution;
use recipe::Recipe;
use std::fmt;
use terms::{Fill, Terms};

/// A resultant or discriminant at the coefficients given.
#[derive(Clone, Debug, PartialEq)]
pub struct Eliminant {
    polynomial: Polynomial<Rational>,
    symbols: Vec<String>,
    certainty: Certainty,
    method: EliminationMethod,
    lattice_index: Integer,
}

impl Eliminant {
    /// The value itself, as a polynomial in the symbols. It may be a number, or zero.
    pub fn polynomial(&self) -> &Polynomial<Rational> {
        &self.polynomial
    }

    /// The names of the polynomial's variables.
    pub fn symbols(&self) -> &[String] {
        &self.symbols
    }

    /// Whether the value is proved or probable.
    pub fn certainty(&self) -> Certainty {
        self.certainty
    }

    /// The method that found it.
    pub fn method(&self) -> EliminationMethod {
        self.method
    }

    /// The index, in its span, of the lattice that the exponents generate. Above 1 the polynomials
    /// were taken in other monomials, as `x^4 + x^2 + 1` is a quadratic in `x^2`.
    pub fn lattice_index(&self) -> &Integer {
        &self.lattice_index
    }
}

impl fmt::Display for Eliminant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.polynomial.display(&self.symbols).fmt(f)
    }
}

/// The sparse resultant of `n + 1` polynomials whose exponents span `n` dimensions.
///
/// The generic resultant is the irreducible integer polynomial that vanishes when polynomials with
/// these supports share a root with nonzero coordinates. Its sign is that of Sylvester's and
/// Macaulay's: it is positive when each polynomial keeps only its highest term in its own variable,
/// and the last its lowest term, with coefficient 1. If that gives zero, it is positive when the
/// coefficients are the primes 2, 3, 5, ...
pub fn resultant(input: &Polynomials, options: &EliminationOptions) -> Result<Eliminant> {
    let forms = input.polynomials.len() == input.variables && input.are_forms();
    let terms = Terms::new(input, fill(options, forms))?;
    let recipe = Recipe::resultant(terms.supports.clone(), &options.control)?;
    specialise(&recipe, terms, input, options)
}

/// The A-discriminant of one polynomial.
///
/// The generic discriminant is the irreducible integer polynomial that vanishes when a polynomial
/// with this support has a singular zero with nonzero coordinates. In one variable it has the
/// classical sign, as in `b^2 - 4 a c`. In more it is positive at the first of these where it is not
/// zero: the sum of the vertex monomials, the sum of the first and last monomial, and the polynomial
/// whose coefficients are the primes 2, 3, 5, ...
pub fn discriminant(input: &Polynomials, options: &EliminationOptions) -> Result<Eliminant> {
    if input.polynomials.len() != 1 {
        let problem =
            format!("a discriminant takes one polynomial, not {}", input.polynomials.len());
        return Err(EliminationError::Malformed(problem));
    }
    let terms = Terms::new(input, fill(options, input.variables > 1 && input.are_forms()))?;
    let recipe = Recipe::discriminant(terms.supports[0].clone(), &options.control)?;
    specialise(&recipe, terms, input, options)
}

fn fill(options: &EliminationOptions, forms: bool) -> Fill {
    match (options.dense, forms) {
        (false, _) => Fill::Sparse,
        (true, false) => Fill::UpToDegree,
        (true, true) => Fill::OfDegree,
    }
}

fn specialise(
    recipe: &Recipe,
    terms: Terms,
    input: &Polynomials,
    options: &EliminationOptions,
) -> Result<Eliminant> {
    let (coefficients, control) = (&terms.coefficients[..], &options.control);
    let monomials = lift::support(recipe, coefficients, control)?;
    let Generic { evaluator, certainty } = &Generic::new(recipe, options)?;
    let job = Substitution { recipe, evaluator, coefficients, control };
    let (value, expansion) = job.expand(&monomials, options.prove)?;
    let value = value.map_monomials(input.symbols.len(), |monomial| Monomial::new(&monomial[1..]));
    Ok(Eliminant {
        polynomial: value.to_rational().scale(&recipe.scale(&terms.denominators)),
        symbols: input.symbols.clone(),
        certainty: expansion.max(*certainty),
        method: match evaluator {
            Evaluator::Expanded(_) => EliminationMethod::Kernel,
            Evaluator::Product(_) => EliminationMethod::Values,
        },
        lattice_index: terms.index,
    })
}
