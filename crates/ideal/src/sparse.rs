//! Polynomials whose size does not grow with the number of variables.

use implicitize_algebra::{Integer, Monomial, Polynomial};
use smallvec::SmallVec;

use crate::Modulus;

/// A monomial as the variables that occur in it, ascending, each with its exponent.
pub type Powers = SmallVec<[(u32, u32); 4]>;

/// A polynomial modulo a prime, as distinct monomials with nonzero residues.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sparse {
    /// The terms. Those from a [`Basis`](crate::Basis) descend in its order.
    pub terms: Vec<(Powers, u32)>,
}

impl Sparse {
    /// The image of an integer polynomial.
    pub fn new(polynomial: &Polynomial, modulus: Modulus) -> Self {
        let powers = |monomial: &Monomial| {
            (0..).zip(monomial.iter().copied()).filter(|&(_, exponent)| exponent > 0).collect()
        };
        let terms = polynomial.terms().iter().map(|(m, c)| (powers(m), modulus.integer(c)));
        Self { terms: terms.filter(|&(_, residue)| residue != 0).collect() }
    }

    /// The integer polynomial in `variables` variables with these residues for coefficients.
    pub fn polynomial(&self, variables: usize) -> Polynomial {
        let term = |(powers, residue): &(Powers, u32)| {
            (monomial(powers, variables), Integer::from(*residue))
        };
        Polynomial::from_terms(variables, self.terms.iter().map(term))
    }
}

pub(crate) fn monomial(powers: &Powers, variables: usize) -> Monomial {
    let mut monomial = Monomial::one(variables);
    powers.iter().for_each(|&(variable, exponent)| monomial[variable as usize] = exponent);
    monomial
}
