//! Sparse multivariate polynomials.

mod arithmetic;
mod coefficient;
mod display;
mod evaluate;
mod gcd;
mod integer;
mod names;

pub use coefficient::Coefficient;
pub use display::Syntax;
use rug::Integer;

use crate::Monomial;

/// A pass over fewer terms than this takes under a millisecond, too little to share between threads.
pub(crate) const PARALLEL_TERMS: usize = 4096;

/// A polynomial in a fixed number of variables, with its terms in descending graded lexicographic order.
///
/// Operations on two polynomials panic if their numbers of variables differ.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Polynomial<C = Integer> {
    variables: usize,
    terms: Vec<(Monomial, C)>,
}

impl<C: Coefficient> Polynomial<C> {
    /// The sum of `terms`, which may come in any order, repeat or be zero.
    pub fn from_terms(variables: usize, terms: impl IntoIterator<Item = (Monomial, C)>) -> Self {
        let mut terms: Vec<_> = terms.into_iter().collect();
        assert!(
            terms.iter().all(|(monomial, _)| monomial.len() == variables),
            "every monomial needs {variables} exponents"
        );
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        terms.dedup_by(|later, kept| {
            let repeats = later.0 == kept.0;
            if repeats {
                kept.1 += &later.1;
            }
            repeats
        });
        terms.retain(|(_, coefficient)| !coefficient.is_zero());
        Self { variables, terms }
    }

    /// The zero polynomial.
    pub fn zero(variables: usize) -> Self {
        Self { variables, terms: Vec::new() }
    }

    /// The constant 1.
    pub fn one(variables: usize) -> Self {
        Self::constant(variables, C::one())
    }

    /// A constant.
    pub fn constant(variables: usize, value: C) -> Self {
        Self::from_terms(variables, [(Monomial::one(variables), value)])
    }

    /// The variable `index`.
    pub fn variable(variables: usize, index: usize) -> Self {
        Self::from_terms(variables, [(Monomial::variable(variables, index), C::one())])
    }

    /// The polynomial in one variable with these coefficients, the constant first.
    pub fn univariate(coefficients: impl IntoIterator<Item = C>) -> Self {
        Self::from_terms(1, (0..).map(|power| Monomial::new(&[power])).zip(coefficients))
    }

    /// The number of variables, used or not.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The nonzero terms, highest first.
    pub fn terms(&self) -> &[(Monomial, C)] {
        &self.terms
    }

    /// The nonzero terms, highest first, without a copy.
    pub fn into_terms(self) -> Vec<(Monomial, C)> {
        self.terms
    }

    /// The monomials of the nonzero terms, highest first.
    pub fn support(
        &self,
    ) -> impl DoubleEndedIterator<Item = &Monomial> + ExactSizeIterator + Clone {
        self.terms.iter().map(|(monomial, _)| monomial)
    }

    /// Whether there are no terms.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// Whether no variable occurs.
    pub fn is_constant(&self) -> bool {
        self.degree() == 0
    }

    /// The total degree; 0 for the zero polynomial.
    pub fn degree(&self) -> u32 {
        self.terms.first().map_or(0, |(monomial, _)| monomial.degree())
    }

    /// The degree in one variable; 0 for the zero polynomial.
    pub fn degree_in(&self, variable: usize) -> u32 {
        self.support().map(|monomial| monomial[variable]).max().unwrap_or(0)
    }

    /// The coefficient of `monomial`, zero if absent.
    pub fn coefficient(&self, monomial: &Monomial) -> C {
        let found = self.terms.binary_search_by(|(other, _)| monomial.cmp(other));
        found.map_or_else(|_| C::zero(), |index| self.terms[index].1.clone())
    }

    /// The coefficient of the highest term; zero for the zero polynomial.
    pub fn leading_coefficient(&self) -> C {
        self.terms.first().map_or_else(C::zero, |(_, coefficient)| coefficient.clone())
    }

    /// The coefficients of the powers 0, 1, ... of `variable`, as polynomials free of it.
    pub fn coefficients_in(&self, variable: usize) -> Vec<Self> {
        let mut parts = vec![Self::zero(self.variables); self.degree_in(variable) as usize + 1];
        for (monomial, coefficient) in &self.terms {
            let term = (monomial.with_exponent(variable, 0), coefficient.clone());
            parts[monomial[variable] as usize].terms.push(term);
        }
        parts
    }

    /// The sum of the coefficients of each total degree 0, 1, ...: in one variable, the dense coefficients.
    pub fn dense_coefficients(&self) -> Vec<C> {
        let mut dense = vec![C::zero(); self.degree() as usize + 1];
        for (monomial, coefficient) in &self.terms {
            dense[monomial.degree() as usize] += coefficient;
        }
        dense
    }

    /// The terms of total degree `degree`.
    pub fn homogeneous_part(&self, degree: u32) -> Self {
        let terms = self.terms.iter().filter(|(monomial, _)| monomial.degree() == degree);
        Self { variables: self.variables, terms: terms.cloned().collect() }
    }

    /// Applies `change` to every coefficient.
    pub fn map_coefficients<D: Coefficient>(
        &self,
        mut change: impl FnMut(&C) -> D,
    ) -> Polynomial<D> {
        let terms = self.terms.iter().map(|(monomial, value)| (monomial.clone(), change(value)));
        let terms = terms.filter(|(_, value)| !value.is_zero()).collect();
        Polynomial { variables: self.variables, terms }
    }

    /// Applies `change` to every monomial, giving a polynomial in `variables` variables.
    pub fn map_monomials(&self, variables: usize, change: impl Fn(&Monomial) -> Monomial) -> Self {
        Self::from_terms(variables, self.terms.iter().map(|(m, value)| (change(m), value.clone())))
    }

    /// Moves variable `i` to position `positions[i]` among `variables` variables.
    pub fn embed(&self, variables: usize, positions: &[usize]) -> Self {
        self.map_monomials(variables, |monomial| {
            let mut moved = Monomial::one(variables);
            for (&position, exponent) in positions.iter().zip(monomial.iter()) {
                moved[position] += exponent;
            }
            moved
        })
    }

    /// The partial derivative.
    pub fn derivative(&self, variable: usize) -> Self {
        let terms = self.terms.iter().filter_map(|(monomial, coefficient)| {
            let lowered = monomial.with_exponent(variable, monomial[variable].checked_sub(1)?);
            Some((lowered, C::from(monomial[variable]) * coefficient.clone()))
        });
        Self { variables: self.variables, terms: terms.collect() }
    }

    /// The greatest monomial that divides every term.
    pub fn monomial_content(&self) -> Monomial {
        let mut common =
            self.support().next().map_or_else(|| Monomial::one(self.variables), Monomial::clone);
        for monomial in self.support() {
            common
                .iter_mut()
                .zip(monomial.iter())
                .for_each(|(least, &own)| *least = own.min(*least));
        }
        common
    }

    /// The quotient by the greatest monomial factor.
    pub fn without_monomial_content(&self) -> Self {
        let content = self.monomial_content();
        self.map_monomials(self.variables, |monomial| {
            monomial.iter().zip(content.iter()).map(|(a, b)| a - b).collect()
        })
    }
}
