//! The generic polynomial with its content removed and its sign fixed, ready to be evaluated.

use super::error::{EliminationError, Result};
use super::evaluate::{Evaluator, Product};
use super::horn::from_zeros;
use super::lift::{Substitution, support};
use super::options::{EliminationMethod, EliminationOptions};
use super::recipe::{Factor, Recipe};
use super::support::candidates;
use implicitize_algebra::rug::ops::Pow;
use implicitize_algebra::{
    Certainty, Control, Fingerprint, Integer, Monomial, Polynomial, Rational,
};
use itertools::Itertools;
use rand::RngExt;

/// A generic polynomial with at most this many coefficients and monomials is found from its zeros,
/// if its matrices are large or its content is unknown.
const FEW_COEFFICIENTS: usize = 24;
const FEW_MONOMIALS: usize = 600;
/// The matrices count as large past this degree.
const LARGE_DEGREE: u32 = 60;
/// A content is too large with probability under 2 to the minus this, which leaves room for thousands of faces.
const CONTENT_BITS: u32 = 113;
/// Points tried for the sign. At high powers of the primes one monomial outgrows all the others.
const SIGN_POINTS: usize = 100;

pub(super) struct Generic {
    pub(super) evaluator: Evaluator,
    pub(super) certainty: Certainty,
}

impl Generic {
    pub(super) fn new(recipe: &Recipe, options: &EliminationOptions) -> Result<Generic> {
        let control = &options.control;
        let mut generic = match by_zeros(recipe, options)? {
            Some(expanded) => {
                Generic { evaluator: Evaluator::Expanded(expanded), certainty: Certainty::Probable }
            }
            None => by_values(recipe, options)?,
        };
        for coefficients in recipe.sign_points().take(SIGN_POINTS) {
            let coefficients = &coefficients;
            let job = Substitution { recipe, evaluator: &generic.evaluator, coefficients, control };
            let (value, certainty) = job.expand(&[Monomial::one(1)], options.prove)?;
            generic.certainty = generic.certainty.max(certainty);
            if !value.is_zero() {
                if (value.leading_coefficient() < 0) != recipe.negative_at_reference {
                    generic.evaluator.negate();
                }
                return Ok(generic);
            }
        }
        Err(EliminationError::Unverified)
    }
}

/// The expanded polynomial, if the options or the sizes call for it.
fn by_zeros(recipe: &Recipe, options: &EliminationOptions) -> Result<Option<Polynomial>> {
    let (length, control, top) = (recipe.length(), &options.control, &recipe.factors[0]);
    let costly = top.supports.len() > 2 && (top.degree() > LARGE_DEGREE || top.suspects > 1);
    let wanted = match options.method {
        EliminationMethod::Auto => costly && length <= FEW_COEFFICIENTS,
        method => method == EliminationMethod::Kernel,
    };
    if !wanted || options.prove {
        return Ok(None);
    }
    let symbols = (1..=length).map(|index| Polynomial::variable(length + 1, index)).collect_vec();
    let monomials = match options.method {
        EliminationMethod::Auto => candidates(recipe, &symbols, FEW_MONOMIALS, control)?,
        _ => Some(support(recipe, &symbols, control)?),
    };
    let interpolate = |monomials: Vec<Monomial>| {
        let monomials =
            monomials.iter().map(|monomial| Monomial::new(&monomial[1..])).collect_vec();
        from_zeros(recipe, &monomials, recipe.height(&symbols), control)
    };
    monomials.map(interpolate).transpose()
}

fn by_values(recipe: &Recipe, options: &EliminationOptions) -> Result<Generic> {
    let control = &options.control;
    let (mut product, mut certainty) = (Product::new(recipe, control)?, Certainty::Proved);
    for factor in recipe.factors.iter().filter(|factor| factor.suspects > 1) {
        product.scale /= Rational::from(content(recipe, factor, control)?).pow(factor.power as i32);
        certainty = Certainty::Probable;
    }
    Ok(Generic { evaluator: Evaluator::Product(product), certainty })
}

/// The content of a principal determinant, as that of its restriction to a random curve.
///
/// Polynomials with `k` digits 0 or 1 are `2^k` distinct elements modulo every prime, so by the
/// Schwartz-Zippel lemma they seldom add a factor.
fn content(recipe: &Recipe, factor: &Factor, control: &Control) -> Result<Integer> {
    let recipe = &Recipe::of(recipe.supports.clone(), Factor { power: 1, ..factor.clone() });
    let digits = factor.degree().ilog2() + 1 + CONTENT_BITS;
    let mut random = control.random_for(Fingerprint::new("content").with(&factor.supports));
    let power = |exponent: u32| Monomial::new(&[0, exponent]);
    let mut curve = |_| {
        Polynomial::from_terms(2, (0..digits).map(|k| (power(k), random.random_range(0..2).into())))
    };
    let coefficients = &(0..recipe.length()).map(&mut curve).collect_vec();
    let evaluator = &Evaluator::Product(Product::new(recipe, control)?);
    let monomials = (0..=factor.degree() * (digits - 1)).map(power).collect_vec();
    let job = Substitution { recipe, evaluator, coefficients, control };
    let content = job.expand(&monomials, false)?.0.content();
    if content == 0 {
        return Err(EliminationError::Unverified);
    }
    Ok(factor.suspects.clone().pow(content.significant_bits()).gcd(&content))
}
