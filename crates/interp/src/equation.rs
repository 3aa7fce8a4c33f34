//! A checked exact equation.

use std::fmt;

use implicitize_algebra::{Certainty, Polynomial};

use crate::Method;

/// The irreducible, normalised equation of a hypersurface. It prints as its polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Equation {
    pub(crate) polynomial: Polynomial,
    pub(crate) variables: Vec<String>,
    pub(crate) dimension: usize,
    pub(crate) certainty: Certainty,
    pub(crate) method: Method,
}

impl Equation {
    /// The polynomial that vanishes on the hypersurface.
    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    /// The polynomial, without the rest.
    pub fn into_polynomial(self) -> Polynomial {
        self.polynomial
    }

    /// The names of the polynomial's variables: the coordinates, then the constants.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The dimension of the hypersurface, for fixed constants.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// Whether the equation is proved or probable.
    pub fn certainty(&self) -> Certainty {
        self.certainty
    }

    /// The method that found it, never [`Method::Auto`].
    pub fn method(&self) -> Method {
        self.method
    }
}

impl fmt::Display for Equation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.polynomial.display(&self.variables).fmt(f)
    }
}
