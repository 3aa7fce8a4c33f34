//! Checked polynomials that describe a variety.

use std::fmt;

use implicitize_algebra::{Certainty, Polynomial};
use itertools::Itertools;

/// Normalised polynomials that describe a variety. They print one a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Equations {
    pub(super) polynomials: Vec<Polynomial>,
    pub(super) variables: Vec<String>,
    pub(super) dimension: usize,
    pub(super) certainty: Certainty,
    pub(super) method: &'static str,
}

impl Equations {
    /// The polynomials.
    pub fn polynomials(&self) -> &[Polynomial] {
        &self.polynomials
    }

    /// The names of their variables, the constants last.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The dimension of the variety, for fixed constants.
    pub fn dimension(&self) -> usize {
        self.dimension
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
        self.polynomials.iter().map(|p| p.display(&self.variables)).format("\n").fmt(f)
    }
}
