//! Circular and exponential functions of any arguments.
//!
//! The arguments span a lattice. For a basis `a_1, a_2, ...` of it, `exp(i a_k)` is rational in
//! `tan(a_k/2)`, and each function is a product of powers of those, or of the `exp(a_k)`. Rational
//! multiples of pi, of an arcsine or of a logarithm are algebraic, and are taken out first.

use implicitize_algebra::exact::Echelon;
use implicitize_algebra::{Monomial, Polynomial, RationalFunction};
use itertools::Itertools;
use rug::{Integer, Rational};

use super::super::field::{DEGREE, Obstacle, within};
use super::super::survey::common_step;
use super::build::{Builder, Built, Wave, factors};
use super::{Variable, occurring, reach};
use crate::error::Limit;
use crate::formula::Function::*;
use crate::formula::Id;

/// Whole and half degrees; a finer angle needs a field of coefficients too large to print.
const PHASE: Limit =
    Limit { quantity: "the denominator of a phase, as a part of a turn,", most: 720 };

/// `cos a + i sin a`, or `exp(a) + 0 i`.
type Complex = [RationalFunction; 2];

impl Builder {
    /// The values of waves that are all circular, or all exponential.
    pub(super) fn waves(
        &mut self,
        waves: &[Wave],
    ) -> Result<Vec<RationalFunction>, (Id, Obstacle)> {
        let Some(first) = waves.first() else { return Ok(Vec::new()) };
        let is_circular = first.function.is_circular();
        let mut products = Vec::new();
        let mut arguments: Vec<Vec<(RationalFunction, Rational)>> = Vec::new();
        for wave in waves {
            let split = self.algebraic_part(&wave.argument, is_circular);
            let (product, rest) = split.map_err(|cause| (wave.id, cause))?;
            products.push(product);
            arguments.push(rest);
        }
        // Units that hold a parameter come first, so that the others end in rows of their own.
        let is_fixed = |unit: &RationalFunction| {
            reach(&self.variables, occurring(unit), |_| true)
                .first()
                .is_none_or(|&v| v >= self.parameters)
        };
        let units = arguments.iter().flatten().map(|term| term.0.clone()).unique();
        let units = units.sorted_by_key(is_fixed).collect_vec();
        let row = |terms: &Vec<(RationalFunction, Rational)>| {
            let entry = |unit: &RationalFunction| {
                terms.iter().find(|term| term.0 == *unit).map(|term| term.1.clone())
            };
            units.iter().map(|unit| entry(unit).unwrap_or_default()).collect_vec()
        };
        let rows = arguments.iter().map(row).collect_vec();
        let echelon = Echelon::new(rows.clone(), units.len());
        for (basis, &pivot) in echelon.rows().iter().zip(echelon.pivots()) {
            let step =
                rows.iter().fold(Rational::new(), |step, row| common_step(&step, &row[pivot]));
            let multiples =
                units.iter().zip(basis).map(|(unit, c)| unit * &self.number(c.clone() * &step));
            let angle = multiples.fold(self.number(0), |sum, term| &sum + &term);
            let unit = self.atom(angle, is_circular).map_err(|cause| (first.id, cause))?;
            for ((wave, row), product) in waves.iter().zip(&rows).zip(&mut products) {
                let count = (row[pivot].clone() / &step).into_numer_denom().0;
                *product = self
                    .times_power(product, &unit, &count, is_circular)
                    .map_err(|cause| (wave.id, cause))?;
            }
        }
        let value = |(wave, product): (&Wave, Complex)| {
            self.value(wave, product).map_err(|cause| (wave.id, cause))
        };
        waves.iter().zip(products).map(value).collect()
    }

    fn value(&mut self, wave: &Wave, [mut cosine, mut sine]: Complex) -> Built {
        let mut modulus = self.number(1);
        if wave.function == Exp {
            return Ok(cosine);
        } else if wave.function.is_exponential() {
            let decay = self.divide(&modulus, &cosine)?;
            (cosine, sine, modulus) =
                (self.add(&cosine, &decay)?, self.add(&cosine, &-&decay)?, self.number(2));
        }
        match wave.function {
            Sin | Sinh => self.divide(&sine, &modulus),
            Cos | Cosh => self.divide(&cosine, &modulus),
            Tan | Tanh => self.divide(&sine, &cosine),
            Cot | Coth => self.divide(&cosine, &sine),
            Sec | Sech => self.divide(&modulus, &cosine),
            _ => self.divide(&modulus, &sine),
        }
    }

    fn atom(&mut self, argument: RationalFunction, is_circular: bool) -> Built<Complex> {
        if !is_circular {
            return Ok([self.adjoin(Variable::Exp(argument))?, self.number(0)]);
        }
        let tangent = self.adjoin(Variable::Tan(&argument * &self.number((1, 2))))?;
        let (one, square) = (self.number(1), tangent.pow(2));
        let norm = &one + &square;
        Ok([self.divide(&(&one - &square), &norm)?, self.divide(&(&tangent + &tangent), &norm)?])
    }

    /// The factor that the algebraic terms of an argument give, and the other terms.
    fn algebraic_part(
        &mut self,
        argument: &RationalFunction,
        is_circular: bool,
    ) -> Built<(Complex, Vec<(RationalFunction, Rational)>)> {
        let (mut product, mut rest) = ([self.number(1), self.number(0)], Vec::new());
        for (unit, multiple) in terms(argument) {
            let variable = unit.as_variable().map(|index| self.variables[index].clone());
            let (factor, count) = match variable {
                Some(Variable::Pi) if is_circular => {
                    (self.turn(&(multiple / 2u32))?, Integer::from(1))
                }
                Some(inverse @ (Variable::Asin(_) | Variable::Atan(_)))
                    if is_circular && multiple.denom().is_power_of_two() =>
                {
                    let mut factor = self.inverse_angle(inverse)?;
                    for _ in 1..multiple.denom().significant_bits() {
                        factor = self.halved(&factor)?;
                    }
                    (factor, multiple.into_numer_denom().0)
                }
                Some(Variable::Log(base)) if !is_circular => {
                    let base = self.abs(&base)?;
                    ([self.power(&base, &multiple)?, self.number(0)], Integer::from(1))
                }
                _ => {
                    rest.push((unit, multiple));
                    continue;
                }
            };
            product = self.times_power(&product, &factor, &count, is_circular)?;
        }
        Ok((product, rest))
    }

    fn square_root(&mut self, radicand: &RationalFunction) -> Built {
        self.power(radicand, &(1, 2).into())
    }

    fn inverse_angle(&mut self, inverse: Variable) -> Built<Complex> {
        let x = inverse.argument().cloned().ok_or(Obstacle::Irrational)?;
        let (one, square) = (self.number(1), self.multiply(&x, &x)?);
        if matches!(inverse, Variable::Asin(_)) {
            return Ok([self.square_root(&(&one - &square))?, x]);
        }
        let norm = self.square_root(&(&one + &square))?;
        Ok([self.divide(&one, &norm)?, self.divide(&x, &norm)?])
    }

    /// Half of an angle of at most a quarter turn.
    fn halved(&mut self, [cosine, sine]: &Complex) -> Built<Complex> {
        let doubled = self.square_root(&(&(cosine + cosine) + &self.number(2)))?;
        Ok([&doubled * &self.number((1, 2)), self.divide(sine, &doubled)?])
    }

    /// A fraction of a turn, by partial fractions into turns of prime power order.
    fn turn(&mut self, fraction: &Rational) -> Built<Complex> {
        within(PHASE, fraction.denom().to_f64())?;
        let order = fraction.denom().to_u32_wrapping();
        let mut product = [self.number(1), self.number(0)];
        for (prime, count) in factors(order) {
            let part = prime.pow(count as u32);
            let wanted = fraction.numer().mod_u(part);
            let steps =
                (0..part).find(|steps| steps * (order / part) % part == wanted).unwrap_or(0);
            let steps = i64::from(steps) - if 2 * steps > part { i64::from(part) } else { 0 };
            let unit = self.root_of_unity(part)?;
            product = self.times_power(&product, &unit, &steps.into(), true)?;
        }
        Ok(product)
    }

    /// One turn over `order`, a prime power.
    fn root_of_unity(&mut self, order: u32) -> Built<Complex> {
        let [zero, one, half, quarter] =
            [(0, 1), (1, 1), (1, 2), (1, 4)].map(|value| self.number(value));
        Ok(match order {
            2 => [-&one, zero],
            3 => [-&half, &self.square_root(&self.number(3))? * &half],
            4 => [zero, one],
            5 => {
                let root = self.square_root(&self.number(5))?;
                let sine = self.square_root(&(&(&root + &root) + &self.number(10)))?;
                [&(&root - &one) * &quarter, &sine * &quarter]
            }
            _ if order.is_multiple_of(2) => {
                let double = self.root_of_unity(order / 2)?;
                self.halved(&double)?
            }
            _ => {
                let cosine = self.adjoin(Variable::Cosine(order))?;
                let half_way = [cosine.clone(), self.square_root(&(&one - &cosine.pow(2)))?];
                self.times(&half_way, &half_way)?
            }
        })
    }

    fn times(&mut self, [a, b]: &Complex, [c, d]: &Complex) -> Built<Complex> {
        let (ac, bd) = (self.multiply(a, c)?, self.multiply(b, d)?);
        let (ad, bc) = (self.multiply(a, d)?, self.multiply(b, c)?);
        Ok([self.add(&ac, &-&bd)?, self.add(&ad, &bc)?])
    }

    /// `product * unit^count`, where a circular unit has modulus 1.
    fn times_power(
        &mut self,
        product: &Complex,
        unit: &Complex,
        count: &Integer,
        is_circular: bool,
    ) -> Built<Complex> {
        within(DEGREE, count.to_f64().abs())?;
        let mut power = [self.number(1), self.number(0)];
        if is_circular {
            let unit =
                [unit[0].clone(), if count.is_negative() { -&unit[1] } else { unit[1].clone() }];
            for bit in (0..count.significant_bits()).rev() {
                power = self.times(&power, &power)?;
                if count.as_abs().get_bit(bit) {
                    power = self.times(&power, &unit)?;
                }
            }
        } else {
            power[0] = self.power(&unit[0], &count.into())?;
        }
        self.times(product, &power)
    }
}

/// A function as a sum of rational multiples of distinct units: its terms, unless its denominator has several.
fn terms(function: &RationalFunction) -> Vec<(RationalFunction, Rational)> {
    let (top, bottom) = (function.numerator(), function.denominator());
    let single =
        |term: &(Monomial, Integer)| Polynomial::from_terms(top.variables(), [term.clone()]);
    let parts = if bottom.terms().len() == 1 {
        top.terms().iter().map(single).collect()
    } else {
        vec![top.clone()]
    };
    let term = |part: Polynomial| {
        let multiple = (part.content() * part.leading_coefficient().signum(), bottom.content());
        Some((
            RationalFunction::new(part.normalized(), bottom.clone().normalized())?,
            multiple.into(),
        ))
    };
    parts.into_iter().filter_map(term).collect()
}
