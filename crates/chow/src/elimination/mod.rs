//! Sparse resultants and A-discriminants.
//!
//! Both are products of powers of sparse resultants (`recipe`, `faces`), which have determinantal
//! values modulo any prime (`koszul`, `evaluate`). The polytope oracle bounds the answer's monomials
//! in the user's symbols (`support`), values give their coefficients (`buckets`), and those are
//! lifted and checked (`lift`). A small generic answer can come from its zeros instead (`horn`;
//! Kalinka, section 3.3), and that of a circuit is written down (`circuit`).

mod buckets;
mod circuit;
mod classical;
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
mod search;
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
    is_classical: bool,
    notes: Vec<String>,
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

    /// Whether every monomial up to the degree was counted: on request, or because the supports as
    /// written have no resultant or discriminant to speak of.
    pub fn is_classical(&self) -> bool {
        self.is_classical
    }

    /// What a reader should be told: that the classical answer was given unasked, and why a value is zero.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// A value that is known outright.
    fn known(polynomial: Polynomial<Rational>, input: &Polynomials) -> Self {
        Self {
            polynomial,
            symbols: input.symbols.clone(),
            certainty: Certainty::Proved,
            method: EliminationMethod::Values,
            lattice_index: 1.into(),
            is_classical: true,
            notes: Vec::new(),
        }
    }

    fn explained(mut self, unasked: Option<String>, why_zero: impl Fn(bool) -> String) -> Self {
        if self.polynomial.is_zero() {
            self.notes.push(format!("the answer is 0 because {}", why_zero(self.is_classical)));
        }
        self.notes.extend(unasked);
        self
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
///
/// A single term has no root with nonzero coordinates, so with one the answer is the classical resultant.
pub fn resultant(input: &Polynomials, options: &EliminationOptions) -> Result<Eliminant> {
    let single = input.short_polynomial(2).filter(|_| input.suit_macaulay());
    if let (None, Some(number)) = (single, input.short_polynomial(1)) {
        let problem = format!("polynomial {number} is zero, so it has no support");
        return Err(EliminationError::Malformed(problem));
    }
    let forms = input.polynomials.len() == input.variables && input.are_forms();
    let found = match single.map(|_| input.resultant_of_constant()).transpose()?.flatten() {
        Some(value) => Eliminant::known(value, input),
        None => {
            let terms = Terms::new(input, fill(options.dense || single.is_some(), forms))?;
            let recipe = Recipe::resultant(terms.supports.clone(), &options.control)?;
            specialise(&recipe, terms, input, options)?
        }
    };
    let unasked = single.filter(|_| !options.dense).map(|number| {
        format!("polynomial {number} has at most one term in the variables, so this is the classical resultant")
    });
    Ok(found.explained(unasked, |is_classical| input.why_resultant_vanishes(is_classical)))
}

/// The A-discriminant of one polynomial.
///
/// The generic discriminant is the irreducible integer polynomial that vanishes when a polynomial
/// with this support has a singular zero with nonzero coordinates. In one variable it has the
/// classical sign, as in `b^2 - 4 a c`. In more it is positive at the first of these where it is not
/// zero: the sum of the vertex monomials, the sum of the first and last monomial, and the polynomial
/// whose coefficients are the primes 2, 3, 5, ...
///
/// In one variable, fewer than three terms have no such zero, and the answer is the classical discriminant.
pub fn discriminant(input: &Polynomials, options: &EliminationOptions) -> Result<Eliminant> {
    if input.polynomials.len() != 1 {
        let problem =
            format!("a discriminant takes one polynomial, not {}", input.polynomials.len());
        return Err(EliminationError::Malformed(problem));
    }
    let is_short = input.variables == 1 && input.short_polynomial(3).is_some();
    let is_classical = options.dense || is_short;
    let found = match input.discriminant_of_line()?.filter(|_| is_classical) {
        Some(value) => Eliminant::known(value, input),
        None => {
            let terms =
                Terms::new(input, fill(is_classical, input.variables > 1 && input.are_forms()))?;
            let recipe = Recipe::discriminant(terms.supports[0].clone(), &options.control)?;
            specialise(&recipe, terms, input, options)?
        }
    };
    let unasked = (is_short && !options.dense).then(|| {
        "the polynomial has fewer than three terms in the variable, so this is the classical discriminant".into()
    });
    Ok(found.explained(unasked, |is_classical| input.why_discriminant_vanishes(is_classical)))
}

fn fill(dense: bool, forms: bool) -> Fill {
    match (dense, forms) {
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
    let (value, certainty, method) = expand(recipe, &terms.coefficients, options)?;
    let scale = recipe.scale(&terms.denominators);
    let term = |(monomial, value): (Monomial, Integer)| {
        let value = if scale == 1 { value.into() } else { value * scale.clone() };
        (Monomial::new(&monomial[1..]), value)
    };
    Ok(Eliminant {
        polynomial: Polynomial::from_terms(
            input.symbols.len(),
            value.into_terms().into_iter().map(term),
        ),
        symbols: input.symbols.clone(),
        certainty,
        method,
        lattice_index: terms.index,
        is_classical: terms.fill != Fill::Sparse,
        notes: Vec::new(),
    })
}

fn expand(
    recipe: &Recipe,
    coefficients: &[Polynomial],
    options: &EliminationOptions,
) -> Result<(Polynomial, Certainty, EliminationMethod)> {
    if options.method == EliminationMethod::Auto
        && let Some(value) = circuit::value(recipe, coefficients)?
    {
        return Ok((value, Certainty::Proved, EliminationMethod::Values));
    }
    let control = &options.control;
    let monomials = lift::support(recipe, coefficients, control)?;
    let Generic { evaluator, certainty } = &Generic::new(recipe, options)?;
    let job = Substitution { recipe, evaluator, coefficients, control };
    let (value, expansion) = job.expand(&monomials, options.prove)?;
    let method = match evaluator {
        Evaluator::Expanded(_) => EliminationMethod::Kernel,
        Evaluator::Product(_) => EliminationMethod::Values,
    };
    Ok((value, expansion.max(*certainty), method))
}
