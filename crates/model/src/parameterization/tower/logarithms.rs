//! Logarithms as sums over a coprime base, so that `log(t^2)` is `2 log|t|` and `log 8` is `3 log 2`.

use implicitize_algebra::{Polynomial, RationalFunction};
use rug::{Integer, Rational};

use super::super::field::Obstacle;
use super::Variable;
use super::build::{Builder, Built};

/// Primes up to here are found by trial, which splits the bases that people write into primes.
const SMALL_PRIMES: u32 = 1000;

impl Builder {
    pub(super) fn log(&mut self, x: &RationalFunction) -> Built {
        self.guards.push(x.clone());
        self.log_abs(x)
    }

    fn log_abs(&mut self, x: &RationalFunction) -> Built {
        Ok(&self.log_polynomial(x.numerator())? - &self.log_polynomial(x.denominator())?)
    }

    fn log_polynomial(&mut self, polynomial: &Polynomial) -> Built {
        if polynomial.is_zero() {
            return Err(Obstacle::Irrational);
        }
        let mut sum = self.number(0);
        let mut add = |builder: &Self, count: u32, term: RationalFunction| {
            sum = &sum + &(&term * &builder.number(count));
        };
        let mut content = polynomial.content();
        for prime in (2..SMALL_PRIMES).map(Integer::from).chain([Integer::ZERO]) {
            let factor = if prime == 0 { content.clone() } else { prime };
            if factor > 1 && content.is_divisible(&factor) {
                let term = self.adjoin(Variable::Log(self.number(factor.clone())))?;
                add(self, content.remove_factor_mut(&factor), term);
            }
        }
        let powers = polynomial.monomial_content();
        for (index, &power) in powers.iter().enumerate().filter(|pair| *pair.1 > 0) {
            let term = match self.variables[index].clone() {
                Variable::Exp(argument) => argument,
                Variable::Sign(_) => self.number(0),
                Variable::Root(n, radicand) => {
                    &self.log_abs(&radicand)? * &self.number(Rational::from((1, n)))
                }
                _ => self.adjoin(Variable::Log(self.variable(index)))?,
            };
            add(self, power, term);
        }
        let mut rest = polynomial.without_monomial_content().normalized();
        while !rest.is_constant() {
            let part = rest.squarefree_part();
            rest = quotient(&rest, &part);
            let term = self.log_squarefree(part)?;
            add(self, 1, term);
        }
        Ok(sum)
    }

    /// Splits the base wherever `polynomial` shares a factor with one of its members.
    fn log_squarefree(&mut self, mut polynomial: Polynomial) -> Built {
        let mut sum = self.number(0);
        for index in 0..self.logarithms.len() {
            let (known, mut value) = self.logarithms[index].clone();
            let common = known.gcd(&polynomial);
            if common.is_constant() {
                continue;
            } else if common != known {
                let part = self.adjoin(Variable::Log(common.clone().into()))?;
                self.logarithms.push((quotient(&known, &common), &value - &part));
                self.logarithms[index] = (common.clone(), part.clone());
                value = part;
            }
            (sum, polynomial) = (&sum + &value, quotient(&polynomial, &common));
        }
        if !polynomial.is_constant() {
            let value = self.adjoin(Variable::Log(polynomial.clone().into()))?;
            sum = &sum + &value;
            self.logarithms.push((polynomial, value));
        }
        Ok(sum)
    }
}

fn quotient(multiple: &Polynomial, factor: &Polynomial) -> Polynomial {
    multiple.divide(factor).expect("a primitive factor divides over the integers")
}
