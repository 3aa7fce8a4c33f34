//! Arithmetic on rational functions extended by one square root for each chart.
//!
//! With `T = tan(h t)` and `r^2 = 1 + T^2`, `cos(h t) = 1/r` and `sin(h t) = T/r`; with
//! `T = exp(2 h t)` and `r^2 = T`, `exp(h t) = r`. A value is a rational function times a product
//! of such roots. If every root cancels, `h` need not be halved and the map's degree is half.
//!
//! Each operation is priced before it is done, so a hopeless expansion is refused unstarted.

use std::collections::BTreeSet;

use implicitize_algebra::{Monomial, Polynomial, RationalFunction};
use rug::{Integer, Rational};

use super::survey::Use;
use crate::error::Limit;

/// No solver reaches this degree, and powers up to it still expand at once.
pub(super) const DEGREE: Limit = Limit { quantity: "the degree", most: 10_000 };
/// About 100 MB of terms.
const TERMS: Limit = Limit { quantity: "the number of terms when expanded", most: 1_000_000 };
/// A few seconds of one core.
const WORK: Limit = Limit { quantity: "the number of steps to expand this", most: 30_000_000 };

/// Why an operation has no value.
pub(super) enum Obstacle {
    /// The roots of these symbols do not cancel.
    Roots(BTreeSet<usize>),
    ZeroDivisor,
    Irrational,
    Past(Limit),
}

#[derive(Clone)]
pub(super) struct Value {
    pub(super) function: RationalFunction,
    pub(super) roots: BTreeSet<usize>,
}

impl From<RationalFunction> for Value {
    fn from(function: RationalFunction) -> Self {
        Self { function, roots: BTreeSet::new() }
    }
}

impl Value {
    pub(super) fn negated(&self) -> Self {
        Self { function: -&self.function, roots: self.roots.clone() }
    }

    fn parts(&self) -> [&Polynomial; 2] {
        [self.function.numerator(), self.function.denominator()]
    }
}

pub(super) struct Field {
    /// Each symbol's `r^2`.
    squares: Vec<RationalFunction>,
    work: f64,
}

impl Field {
    pub(super) fn new(uses: &[Use]) -> Self {
        let square = |(symbol, used): (usize, &Use)| {
            let variable: Polynomial = Polynomial::variable(uses.len(), symbol);
            match used {
                Use::Inside { function, .. } if function.is_circular() => {
                    variable.pow(2) + Polynomial::one(uses.len())
                }
                _ => variable,
            }
        };
        Self { squares: uses.iter().enumerate().map(square).map(Into::into).collect(), work: 0.0 }
    }

    pub(super) fn variables(&self) -> usize {
        self.squares.len()
    }

    pub(super) fn number(&self, value: impl Into<Rational>) -> Value {
        RationalFunction::constant(self.variables(), value.into()).into()
    }

    pub(super) fn root(&self, symbol: usize) -> Value {
        Value { roots: [symbol].into(), ..self.number(1) }
    }

    pub(super) fn add(&mut self, a: &Value, b: &Value) -> Result<Value, Obstacle> {
        if a.roots != b.roots {
            return Err(Obstacle::Roots(&a.roots ^ &b.roots));
        }
        let ([p, q], [r, s]) = (a.parts(), b.parts());
        self.price_products(&[[p, s], [r, q], [q, s]])?;
        checked(Value { function: &a.function + &b.function, roots: a.roots.clone() })
    }

    pub(super) fn multiply(&mut self, a: &Value, b: &Value) -> Result<Value, Obstacle> {
        let ([p, q], [r, s]) = (a.parts(), b.parts());
        self.price_products(&[[p, r], [q, s]])?;
        let shared = a.roots.intersection(&b.roots).map(|&symbol| &self.squares[symbol]);
        let shared: Vec<Value> = shared.map(|square| square.clone().into()).collect();
        let product = Value { function: &a.function * &b.function, roots: &a.roots ^ &b.roots };
        shared.iter().try_fold(checked(product)?, |product, square| self.multiply(&product, square))
    }

    pub(super) fn divide(&mut self, a: &Value, b: &Value) -> Result<Value, Obstacle> {
        let inverse = self.power(b, &Integer::from(-1))?;
        self.multiply(a, &inverse)
    }

    /// `(f r)^n = f^n (r^2)^floor(n/2) r^(n mod 2)`.
    pub(super) fn power(&mut self, base: &Value, exponent: &Integer) -> Result<Value, Obstacle> {
        let mut power: Value = self.plain_power(&base.function, exponent)?.into();
        let half = Integer::from(exponent >> 1u32);
        for &symbol in &base.roots {
            let square = self.plain_power(&self.squares[symbol].clone(), &half)?;
            power = self.multiply(&power, &square.into())?;
        }
        if exponent.is_odd() {
            power.roots = base.roots.clone();
        }
        Ok(power)
    }

    fn plain_power(
        &mut self,
        base: &RationalFunction,
        exponent: &Integer,
    ) -> Result<RationalFunction, Obstacle> {
        let magnitude = exponent.to_f64().abs();
        within(DEGREE, magnitude * f64::from(base.degree()))?;
        within(WORK, magnitude)?;
        for part in [base.numerator(), base.denominator()].into_iter().filter(|_| magnitude > 1.0) {
            // The last squaring dominates: all the earlier ones together add at most half.
            const ALL_SQUARINGS: f64 = 1.5;
            let (terms, half) = (power_terms(part, magnitude), (magnitude / 2.0).ceil());
            let bits = half * f64::from(part.norm().significant_bits().saturating_sub(1));
            self.price(terms, ALL_SQUARINGS * power_terms(part, half).powi(2), bits * bits)?;
        }
        let power = base.pow(magnitude as u32);
        if exponent.is_negative() {
            power.inverse().ok_or(Obstacle::ZeroDivisor)
        } else {
            Ok(power)
        }
    }

    fn price_products(&mut self, products: &[[&Polynomial; 2]]) -> Result<(), Obstacle> {
        let bits = |part: &Polynomial| {
            f64::from(part.terms().iter().map(|term| term.1.significant_bits()).max().unwrap_or(0))
        };
        products.iter().try_for_each(|[a, b]| {
            let pairs = a.terms().len() as f64 * b.terms().len() as f64;
            let dense = Monomial::count_up_to_degree(self.variables(), a.degree() + b.degree());
            self.price(pairs.min(dense), pairs, bits(a) * bits(b))
        })
    }

    /// A step is one product of terms with few variables and short coefficients.
    fn price(&mut self, terms: f64, pairs: f64, bit_products: f64) -> Result<(), Obstacle> {
        // A step's bookkeeping costs as much as 32 products of words, or adding 8 exponents.
        const BIT_PRODUCTS_IN_A_STEP: f64 = 32.0 * 64.0 * 64.0;
        const EXPONENTS_IN_A_STEP: f64 = 8.0;
        let exponents = self.variables() as f64 / EXPONENTS_IN_A_STEP;
        let weight = 1.0 + exponents + bit_products / BIT_PRODUCTS_IN_A_STEP;
        self.work += pairs * weight;
        within(TERMS, terms)?;
        within(WORK, self.work)
    }
}

pub(super) fn within(limit: Limit, value: f64) -> Result<(), Obstacle> {
    if value <= limit.most as f64 { Ok(()) } else { Err(Obstacle::Past(limit)) }
}

fn checked(value: Value) -> Result<Value, Obstacle> {
    within(DEGREE, f64::from(value.function.degree())).map(|()| value)
}

/// A bound on the terms of a power: by choices of terms, by a box, and by a simplex.
fn power_terms(base: &Polynomial, exponent: f64) -> f64 {
    let degrees = (0..base.variables()).map(|i| base.degree_in(i)).filter(|&degree| degree > 0);
    let choices =
        Monomial::count_up_to_degree(base.terms().len().saturating_sub(1), exponent as u32);
    let simplex =
        Monomial::count_up_to_degree(degrees.clone().count(), base.degree() * exponent as u32);
    choices.min(simplex).min(degrees.map(|degree| f64::from(degree) * exponent + 1.0).product())
}
