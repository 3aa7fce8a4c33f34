//! Plücker coordinates: the maximal minors, or *brackets*, of a matrix of hyperplanes.
//!
//! They obey quadratic relations. A product is *standard* if its brackets can be listed so that the
//! indices in each place never fall; every polynomial in them is one sum of standard products.

use std::collections::BTreeMap;

use implicitize_algebra::{Integer, Monomial, Polynomial, exact};
use itertools::Itertools;

/// The determinant of these columns.
pub(super) fn minor(rows: &[Vec<Polynomial>], columns: &[usize]) -> Polynomial {
    exact::minor::<Polynomial>(rows, columns, Polynomial::is_zero)
}

/// The brackets of one shape of matrix, in lexicographic order of their columns.
pub(super) struct Brackets(Vec<Vec<usize>>);

impl Brackets {
    pub(super) fn new(rows: usize, columns: usize) -> Self {
        Self((0..columns).combinations(rows).collect())
    }

    /// The columns of each.
    pub(super) fn all(&self) -> &[Vec<usize>] {
        &self.0
    }

    pub(super) fn position(&self, columns: &[usize]) -> usize {
        self.0.partition_point(|other| other[..] < *columns)
    }

    /// `p01`, `p02`, and so on; `p0_10` and the like if an index has two digits.
    pub(super) fn names(&self) -> Vec<String> {
        let separator = if self.0.iter().flatten().any(|&index| index > 9) { "_" } else { "" };
        self.0.iter().map(|columns| format!("p{}", columns.iter().join(separator))).collect()
    }

    /// The standard products of a degree, or any `limit` + 1 products if there are more.
    pub(super) fn standard_products(&self, degree: u32, limit: usize) -> Vec<Monomial> {
        let follows = |later: usize, last: usize| {
            self.0[later].iter().zip(&self.0[last]).all(|(a, b)| a >= b)
        };
        let mut chains = vec![(Monomial::one(self.0.len()), 0)];
        for _ in 0..degree {
            let longer = chains.iter().flat_map(|(product, last)| {
                let next = (*last..self.0.len()).filter(|&later| follows(later, *last));
                next.map(|later| (product.with_exponent(later, product[later] + 1), later))
            });
            chains = longer.take(limit + 1).collect();
        }
        chains.into_iter().map(|(product, _)| product).collect()
    }

    /// A polynomial in brackets of two columns as a sum of standard products.
    ///
    /// For a < b < c < d, p_ad p_bc = p_ac p_bd - p_ab p_cd, and both new terms are higher.
    pub(super) fn straighten(&self, polynomial: &Polynomial) -> Polynomial {
        let pair = |first: [usize; 2], second: [usize; 2]| {
            let [first, second] =
                [first, second].map(|b| Monomial::variable(self.0.len(), self.position(&b)));
            &first * &second
        };
        let columns = self.0[self.0.len() - 1][1] + 1;
        let rule = |[a, b, c, d]: [usize; 4]| {
            [pair([a, d], [b, c]), pair([a, c], [b, d]), pair([a, b], [c, d])]
        };
        let rules: Vec<[Monomial; 3]> = (0..columns).array_combinations().map(rule).collect();
        let mut rest: BTreeMap<Monomial, Integer> = polynomial.terms().iter().cloned().collect();
        let mut terms = Vec::new();
        while let Some((product, coefficient)) = rest.pop_first() {
            match rules.iter().find_map(|rule| Some((rule, product.divide(&rule[0])?))) {
                Some(([_, plus, minus], others)) => {
                    *rest.entry(plus * &others).or_default() += &coefficient;
                    *rest.entry(minus * &others).or_default() -= coefficient;
                }
                None => terms.push((product, coefficient)),
            }
        }
        Polynomial::from_terms(self.0.len(), terms)
    }
}
