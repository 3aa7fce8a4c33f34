//! Checked polynomials that describe a variety.

use std::fmt;
use std::sync::OnceLock;

use implicitize_algebra::{Certainty, Polynomial};
use itertools::Itertools;

use super::Variety;

/// A value computed from the other fields on first use, which therefore plays no part in equality.
#[derive(Clone, Debug)]
pub(super) struct Cache<T>(OnceLock<T>);

impl<T> PartialEq for Cache<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> Eq for Cache<T> {}

/// An equation, stored in just the variables that it holds, so that thousands of others cost nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Generator {
    variables: usize,
    indices: Vec<usize>,
    compact: Polynomial,
    degree: u32,
    expanded: Cache<Polynomial>,
}

impl Generator {
    pub(super) fn new(
        variables: usize,
        indices: Vec<usize>,
        compact: Polynomial,
        degree: u32,
    ) -> Self {
        Self { variables, indices, compact, degree, expanded: Cache(OnceLock::new()) }
    }

    pub(super) fn dense(polynomial: Polynomial, degree: u32) -> Self {
        Self::new(polynomial.variables(), (0..polynomial.variables()).collect(), polynomial, degree)
    }

    /// The total degree in the coordinates.
    pub fn degree(&self) -> u32 {
        self.degree
    }

    /// The polynomial in the variables that [`indices`](Self::indices) lists.
    pub fn compact(&self) -> &Polynomial {
        &self.compact
    }

    /// The positions of the variables of [`compact`](Self::compact) among all, ascending.
    pub fn indices(&self) -> &[usize] {
        &self.indices
    }

    /// The names of those variables, given all.
    pub fn names<'a>(&self, variables: &'a [String]) -> Vec<&'a str> {
        self.indices.iter().map(|&index| &variables[index][..]).collect()
    }

    /// The polynomial in all the variables.
    pub fn polynomial(&self) -> &Polynomial {
        if self.indices.len() == self.variables {
            return &self.compact;
        }
        self.expanded.0.get_or_init(|| self.compact.embed(self.variables, &self.indices))
    }

    /// The same as [`polynomial`](Self::polynomial), by value.
    pub fn into_polynomial(self) -> Polynomial {
        if self.indices.len() == self.variables {
            self.compact
        } else {
            self.compact.embed(self.variables, &self.indices)
        }
    }
}

/// Normalised polynomials that describe a variety; under a modulus, monic ones. They print one a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Equations {
    pub(super) generators: Vec<Generator>,
    pub(super) polynomials: Cache<Vec<Polynomial>>,
    pub(super) variables: Vec<String>,
    pub(super) dimension: usize,
    pub(super) is_dimension_known: bool,
    pub(super) certainty: Certainty,
    pub(super) method: &'static str,
    pub(super) is_complete: bool,
    pub(super) reached: Option<u32>,
}

impl Variety {
    pub(super) fn answer(
        &self,
        generators: Vec<Generator>,
        certainty: Certainty,
        method: &'static str,
    ) -> Equations {
        Equations {
            generators,
            polynomials: Cache(OnceLock::new()),
            variables: self.variables.clone(),
            dimension: self.dimension(),
            is_dimension_known: self.options.modulus.is_none(),
            certainty,
            method,
            is_complete: false,
            reached: None,
        }
    }
}

impl Equations {
    /// The polynomials. With hundreds of variables, [`generators`](Self::generators) takes far less memory.
    pub fn polynomials(&self) -> &[Polynomial] {
        self.polynomials.0.get_or_init(|| {
            self.generators.iter().cloned().map(Generator::into_polynomial).collect()
        })
    }

    /// The polynomials, each in its own variables.
    pub fn generators(&self) -> &[Generator] {
        &self.generators
    }

    /// The same as [`generators`](Self::generators), by value.
    pub fn into_generators(self) -> Vec<Generator> {
        self.generators
    }

    /// The names of their variables, the constants last.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The dimension of the variety, for fixed constants.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// False if, for part of an ideal under a modulus, [`dimension`](Self::dimension) is only an upper bound.
    pub fn is_dimension_known(&self) -> bool {
        self.is_dimension_known
    }

    /// Whether they are known to generate the whole ideal.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// For part of an ideal, the degree up to which they give all its polynomials.
    pub fn reached(&self) -> Option<u32> {
        self.reached
    }

    /// How far a stopped search came, in words.
    pub(super) fn extent(&self) -> String {
        match (self.reached.unwrap_or(0), self.generators.len()) {
            (0, 0) => "the search stopped".to_owned(),
            (degree, 0) => {
                format!("there is no equation up to degree {degree}, where the search stopped")
            }
            (degree, _) => format!(
                "these equations are all there are up to degree {degree}, where the search stopped"
            ),
        }
    }

    /// Whether they are proved or probable.
    pub fn certainty(&self) -> Certainty {
        self.certainty
    }

    /// The name of the method that found them.
    pub fn method(&self) -> &'static str {
        self.method
    }
}

impl fmt::Display for Equations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = |g: &Generator| g.compact.display(&g.names(&self.variables)).to_string();
        self.generators.iter().map(line).format("\n").fmt(f)
    }
}
