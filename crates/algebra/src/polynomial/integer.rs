//! Content, normalisation and exact division over the integers.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use rug::{Integer, Rational};

use super::Polynomial;
use crate::Monomial;

impl Polynomial<Integer> {
    /// The nonnegative greatest common divisor of the coefficients.
    pub fn content(&self) -> Integer {
        let mut content = Integer::new();
        for (_, coefficient) in &self.terms {
            content.gcd_mut(coefficient);
            if content == 1 {
                break;
            }
        }
        content
    }

    /// The multiple with coprime coefficients, the first one positive.
    pub fn normalized(mut self) -> Self {
        let content = self.content() * self.leading_coefficient().signum();
        if content != 1 {
            self.terms.iter_mut().for_each(|(_, value)| value.div_exact_mut(&content));
        }
        self
    }

    /// The sum of the coefficients' absolute values, which bounds products: |fg| <= |f| |g|.
    pub fn norm(&self) -> Integer {
        self.terms.iter().fold(Integer::new(), |sum, (_, value)| sum + &*value.as_abs())
    }

    /// The same polynomial over the rationals.
    pub fn to_rational(&self) -> Polynomial<Rational> {
        self.map_coefficients(|value| Rational::from(value))
    }

    /// The quotient by `divisor`, if it exists over the integers.
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        let ((lead, lead_coefficient), tail) = divisor.terms.split_first()?;
        if tail.is_empty() && *lead_coefficient == 1 && lead.degree() == 0 {
            return Some(self.clone());
        } else if tail.is_empty() {
            let term = |(monomial, value): &(Monomial, Integer)| {
                let monomial =
                    monomial.divide(lead).filter(|_| value.is_divisible(lead_coefficient))?;
                Some((monomial, value.div_exact_ref(lead_coefficient).into()))
            };
            let terms = self.terms.iter().map(term).collect::<Option<_>>()?;
            return Some(Self { variables: self.variables, terms });
        }
        // Degrees add in each variable, so a quotient term outside this box ends a hopeless division early.
        let degrees = |p: &Self| (0..self.variables).map(|i| p.degree_in(i)).collect::<Monomial>();
        let room = degrees(self).divide(&degrees(divisor));
        let mut rest: BTreeMap<_, _> = self.terms.iter().cloned().collect();
        let mut terms = Vec::new();
        while let Some((monomial, value)) = rest.pop_last() {
            let shift = monomial.divide(lead)?;
            room.as_ref()?.divide(&shift)?;
            let (factor, remainder) = value.div_rem(lead_coefficient.clone());
            if remainder != 0 {
                return None;
            }
            for (other, coefficient) in tail {
                let mut entry = match rest.entry(other * &shift) {
                    Entry::Occupied(entry) => entry,
                    vacant => vacant.insert_entry(Integer::new()),
                };
                *entry.get_mut() -= &factor * coefficient;
                if *entry.get() == 0 {
                    entry.remove();
                }
            }
            terms.push((shift, factor));
        }
        Some(Self { variables: self.variables, terms })
    }
}

impl Polynomial<Rational> {
    /// An integer polynomial and the least positive integer whose quotient is this polynomial.
    pub fn clear_denominators(&self) -> (Polynomial<Integer>, Integer) {
        let common = self.terms.iter().fold(Integer::from(1), |lcm, (_, c)| lcm.lcm(c.denom()));
        let cleared = self.map_coefficients(|c| Integer::from(&common / c.denom()) * c.numer());
        (cleared, common)
    }

    /// The multiple with coprime integer coefficients, the first one positive.
    pub fn normalized(&self) -> Polynomial<Integer> {
        self.clear_denominators().0.normalized()
    }
}
