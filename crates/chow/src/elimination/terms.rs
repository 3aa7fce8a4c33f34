//! Polynomials as supports and coefficients.
//!
//! Every coefficient here has one variable more than the user has symbols. That first variable
//! never occurs; it lets a zero coefficient be given a support, and a number be evaluated.

use super::Polynomials;
use super::error::{Result, within};
use implicitize_algebra::{Integer, Monomial, Polynomial, Rational};
use implicitize_polytope::Lattice;
use itertools::Itertools;
use std::collections::BTreeMap;

/// The most monomials in one support.
const MAX_TERMS: f64 = 20_000.0;

/// The exponents of one polynomial, highest first.
pub(super) type Support = Vec<Vec<i64>>;

pub(super) struct Terms {
    /// In a basis of the lattice that they generate, with each coordinate's minimum zero.
    pub(super) supports: Vec<Support>,
    /// Through all the supports, each polynomial multiplied by its denominator.
    pub(super) coefficients: Vec<Polynomial>,
    pub(super) denominators: Vec<Integer>,
    /// The index of the supports' lattice in its span.
    pub(super) index: Integer,
    pub(super) fill: Fill,
}

/// Which monomials count as present.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fill {
    Sparse,
    UpToDegree,
    OfDegree,
}

impl Terms {
    pub(super) fn new(input: &Polynomials, fill: Fill) -> Result<Terms> {
        let (mut supports, mut coefficients, mut denominators) = (vec![], vec![], vec![]);
        for polynomial in &input.polynomials {
            let (terms, denominator) = collect_terms(polynomial, input.variables, fill)?;
            let exponents = |term: &Monomial| term.iter().map(|&power| power.into()).collect();
            supports.push(terms.keys().rev().map(exponents).collect_vec());
            coefficients.extend(terms.into_values().rev());
            denominators.push(denominator);
        }
        let (supports, lattice) = in_own_lattice(&supports)?;
        Ok(Terms { supports, coefficients, denominators, index: lattice.index(), fill })
    }
}

fn collect_terms(
    polynomial: &Polynomial<Rational>,
    variables: usize,
    fill: Fill,
) -> Result<(BTreeMap<Monomial, Polynomial>, Integer)> {
    let (cleared, denominator) = polynomial.clear_denominators();
    let mut terms: BTreeMap<Monomial, Vec<_>> = BTreeMap::new();
    for (monomial, value) in cleared.terms() {
        let (own, symbols) = monomial.split_at(variables);
        let symbols = [0].iter().chain(symbols).copied().collect();
        terms.entry(Monomial::new(own)).or_default().push((symbols, value.clone()));
    }
    let degree = terms.keys().next_back().map_or(0, Monomial::degree);
    let count = match fill {
        Fill::Sparse => terms.len() as f64,
        Fill::UpToDegree => Monomial::count_up_to_degree(variables, degree),
        Fill::OfDegree => Monomial::count_up_to_degree(variables - 1, degree),
    };
    within("the number of monomials in a support", count, MAX_TERMS)?;
    let implied = match fill {
        Fill::Sparse => Vec::new(),
        Fill::UpToDegree => Monomial::up_to_degree(variables, degree),
        Fill::OfDegree => Monomial::of_degree(variables, degree),
    };
    for monomial in implied {
        terms.entry(monomial).or_default();
    }
    let length = cleared.variables() - variables + 1;
    let terms = terms.into_iter().map(|(own, parts)| (own, Polynomial::from_terms(length, parts)));
    Ok((terms.collect(), denominator))
}

/// The supports in a basis of the lattice of their differences, and that lattice.
pub(super) fn in_own_lattice(supports: &[Support]) -> Result<(Vec<Support>, Lattice)> {
    let from = |support: &Support, origin: &[i64]| -> Support {
        support.iter().map(|point| point.iter().zip(origin).map(|(a, b)| a - b).collect()).collect()
    };
    let edges = supports.iter().map(|support| from(support, &support[0])).collect_vec();
    let lattice = Lattice::new(&edges.concat())?;
    let rewrite = |edges: &Support| {
        let points =
            edges.iter().map(|edge| lattice.coordinates(edge)).collect::<Option<Support>>();
        let points = points.ok_or(implicitize_polytope::Error::Overflow)?;
        let least = |axis: usize| points.iter().map(|point| point[axis]).fold(0, i64::min);
        Ok(from(&points, &(0..lattice.rank()).map(least).collect_vec()))
    };
    Ok((edges.iter().map(rewrite).collect::<Result<_>>()?, lattice))
}

/// The Cayley configuration: each point after the unit vector of its support.
pub(super) fn cayley(supports: &[Support]) -> Support {
    let tag = |own: usize| (0..supports.len()).map(move |other| i64::from(own == other));
    let tagged = supports.iter().enumerate().flat_map(|(own, support)| {
        support.iter().map(move |point| tag(own).chain(point.iter().copied()).collect())
    });
    tagged.collect()
}

/// Numbers as coefficients.
pub(super) fn numbers(values: impl IntoIterator<Item = Integer>) -> Vec<Polynomial> {
    values.into_iter().map(|value| Polynomial::constant(1, value)).collect()
}

/// The exponents of a coefficient's terms; the spare variable for zero.
pub(super) fn coefficient_support(coefficient: &Polynomial) -> Support {
    if coefficient.is_zero() {
        return implicitize_polytope::exponents(&Polynomial::variable(coefficient.variables(), 0));
    }
    implicitize_polytope::exponents(coefficient)
}
