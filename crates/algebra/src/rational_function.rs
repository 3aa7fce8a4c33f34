//! Quotients of polynomials, in lowest terms.

use std::ops::{Add, Mul, Neg, Sub};

use rug::Rational;

use crate::Polynomial;

/// A quotient of coprime integer polynomials whose denominator has a positive first coefficient.
///
/// The form is unique, so `==` compares functions.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RationalFunction {
    numerator: Polynomial,
    denominator: Polynomial,
}

/// The gcd of two polynomials, not both zero, and their quotients by it.
fn cancel(a: &Polynomial, b: &Polynomial) -> [Polynomial; 3] {
    let gcd = a.gcd(b);
    let [a, b] = [a, b].map(|p| p.divide(&gcd).expect("a gcd divides"));
    [gcd, a, b]
}

impl RationalFunction {
    /// The quotient in lowest terms; `None` if the denominator is zero.
    pub fn new(numerator: Polynomial, denominator: Polynomial) -> Option<Self> {
        if denominator.is_zero() {
            return None;
        }
        let [_, numerator, denominator] = cancel(&numerator, &denominator);
        Some(Self::from_coprime(numerator, denominator))
    }

    fn from_coprime(numerator: Polynomial, denominator: Polynomial) -> Self {
        if denominator.leading_coefficient() < 0 {
            Self { numerator: -numerator, denominator: -denominator }
        } else {
            Self { numerator, denominator }
        }
    }

    /// A constant function of `variables` variables.
    pub fn constant(variables: usize, value: Rational) -> Self {
        Polynomial::constant(variables, value).into()
    }

    /// The variable `index`.
    pub fn variable(variables: usize, index: usize) -> Self {
        <Polynomial>::variable(variables, index).into()
    }

    /// The numerator.
    pub fn numerator(&self) -> &Polynomial {
        &self.numerator
    }

    /// The denominator.
    pub fn denominator(&self) -> &Polynomial {
        &self.denominator
    }

    /// The number of variables, used or not.
    pub fn variables(&self) -> usize {
        self.numerator.variables()
    }

    /// The larger of the numerator's and the denominator's total degrees.
    pub fn degree(&self) -> u32 {
        self.numerator.degree().max(self.denominator.degree())
    }

    /// The larger of the numerator's and the denominator's degrees in one variable.
    pub fn degree_in(&self, variable: usize) -> u32 {
        self.numerator.degree_in(variable).max(self.denominator.degree_in(variable))
    }

    /// The value, if no variable occurs.
    pub fn as_constant(&self) -> Option<Rational> {
        (self.degree() == 0).then(|| {
            (self.numerator.leading_coefficient(), self.denominator.leading_coefficient()).into()
        })
    }

    /// The variable's index, if the function is a bare variable.
    pub fn as_variable(&self) -> Option<usize> {
        let index = self.numerator.support().next()?.iter().position(|&power| power > 0)?;
        (*self == Self::variable(self.variables(), index)).then_some(index)
    }

    /// The reciprocal; `None` for zero.
    pub fn inverse(&self) -> Option<Self> {
        (!self.numerator.is_zero())
            .then(|| Self::from_coprime(self.denominator.clone(), self.numerator.clone()))
    }

    /// A power.
    pub fn pow(&self, exponent: u32) -> Self {
        Self::from_coprime(self.numerator.pow(exponent), self.denominator.pow(exponent))
    }

    /// The partial derivative.
    pub fn derivative(&self, variable: usize) -> Self {
        let (p, q) = (&self.numerator, &self.denominator);
        let top = &p.derivative(variable) * q - p * &q.derivative(variable);
        Self::new(top, q * q).expect("a square of a nonzero polynomial is nonzero")
    }

    /// The value at a point; `None` where the denominator vanishes.
    pub fn evaluate(&self, point: &[Rational]) -> Option<Rational> {
        let denominator = self.denominator.evaluate_rational(point);
        (denominator != 0).then(|| self.numerator.evaluate_rational(point) / denominator)
    }

    /// Applies `change` to numerator and denominator; `None` if the denominator becomes zero.
    pub fn map_parts(&self, change: impl Fn(&Polynomial) -> Polynomial) -> Option<Self> {
        Self::new(change(&self.numerator), change(&self.denominator))
    }

    /// Substitutes `values[i]` for variable `i`; `None` if the denominator becomes zero.
    pub fn compose(&self, values: &[Self]) -> Option<Self> {
        let parts: Vec<Polynomial> = values
            .iter()
            .flat_map(|value| [value.numerator.clone(), value.denominator.clone()])
            .collect();
        let degrees: Vec<u32> = (0..self.variables()).map(|i| self.degree_in(i)).collect();
        self.map_parts(|polynomial| {
            let paired = polynomial.map_monomials(parts.len(), |monomial| {
                monomial.iter().zip(&degrees).flat_map(|(&e, degree)| [e, degree - e]).collect()
            });
            paired.compose(&parts)
        })
    }
}

impl From<Polynomial> for RationalFunction {
    fn from(numerator: Polynomial) -> Self {
        Self { denominator: Polynomial::one(numerator.variables()), numerator }
    }
}

impl From<Polynomial<Rational>> for RationalFunction {
    fn from(polynomial: Polynomial<Rational>) -> Self {
        let (numerator, common) = polynomial.clear_denominators();
        Self { denominator: Polynomial::constant(numerator.variables(), common), numerator }
    }
}

impl Add for &RationalFunction {
    type Output = RationalFunction;

    /// Only the denominators' common factor can cancel in a sum (Henrici).
    fn add(self, other: Self) -> RationalFunction {
        let [shared, left, right] = cancel(&self.denominator, &other.denominator);
        let sum = &self.numerator * &right + &other.numerator * &left;
        let [_, numerator, shared] = cancel(&sum, &shared);
        RationalFunction::from_coprime(numerator, shared * left * right)
    }
}

impl Sub for &RationalFunction {
    type Output = RationalFunction;

    fn sub(self, other: Self) -> RationalFunction {
        self + &-other
    }
}

impl Mul for &RationalFunction {
    type Output = RationalFunction;

    fn mul(self, other: Self) -> RationalFunction {
        let [_, a, d] = cancel(&self.numerator, &other.denominator);
        let [_, c, b] = cancel(&other.numerator, &self.denominator);
        RationalFunction::from_coprime(a * c, b * d)
    }
}

impl Neg for &RationalFunction {
    type Output = RationalFunction;

    fn neg(self) -> RationalFunction {
        RationalFunction { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }
}
