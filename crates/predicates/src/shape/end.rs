//! An end of a parameter's range, compared exactly with a value of the chart's variable.
//!
//! An end e = q or qπ lies at T = e, tan(re) or exp(re). That is a fraction, or an algebraic number
//! when re is a rational multiple of π, or else transcendental (Lindemann, Gelfond). Only the first
//! two can equal a solution; otherwise enough terms of Taylor's series tell them apart.

use std::cmp::Ordering;

use implicitize_algebra::{Integer, Polynomial, Rational};
use implicitize_model::Chart;

use crate::solve::linear;

/// tan(πp/q) is tested for equality up to this q. Beyond it, its degree is above that of a solution.
const FINEST_TURN: u32 = 1440;

/// The precision at which a comparison starts, and that at which it gives up and takes the two as equal.
const BITS: [u32; 2] = [128, 1 << 14];

/// The chart's variable at a finite end.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum End {
    Fraction(Rational),
    /// The pole of an angle's tangent.
    Pole,
    /// A function of `factor` times a power of π.
    Value {
        function: Function,
        factor: Rational,
        pi_power: u32,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Function {
    Identity,
    Tangent,
    Exponential,
}

/// π to `bits` binary places, by Machin's formula π = 16 atan(1/5) - 4 atan(1/239).
fn pi(bits: u32) -> Rational {
    let places = bits + 32;
    let atan = |n: i32| {
        let (mut sum, mut power, mut odd) = (Integer::new(), (Integer::from(1) << places) / n, 1);
        while power != 0 {
            sum += Integer::from(&power / odd);
            (power, odd) = (power / (-n * n), odd + 2);
        }
        sum
    };
    Rational::from(atan(5) * 16u32 - atan(239) * 4u32) >> places
}

/// The sums of x^n/n! over each class of n modulo 4, to `bits` binary places, for |x| < `bound`.
fn series(x: &Rational, bound: u32, bits: u32) -> [Rational; 4] {
    // An early error grows as the terms do, by less than e^|x|.
    let places = bits + 2 * bound + 64;
    let x = Integer::from(x.numer() << places) / x.denom();
    let (mut sums, mut term) = ([(); 4].map(|()| Integer::new()), Integer::from(1) << places);
    for n in 1usize.. {
        sums[(n - 1) % 4] += &term;
        term = ((term * &x) >> places) / n as u32;
        if term == 0 {
            break;
        }
    }
    sums.map(|sum| Rational::from(sum) >> places)
}

impl End {
    /// The end `factor`, times π if `has_pi`. `None` where its exponential is beyond doubles.
    pub(super) fn new(chart: &Chart, factor: &Rational, has_pi: bool) -> Option<Self> {
        let (function, rate) = match chart {
            Chart::Plain => (Function::Identity, None),
            Chart::Angle(rate) => (Function::Tangent, Some(rate)),
            Chart::Exponential(rate) => (Function::Exponential, Some(rate)),
            _ => return None,
        };
        let mut factor = rate.map_or(factor.clone(), |rate| factor.clone() * rate.factor());
        let pi_power =
            u32::from(has_pi) + u32::from(rate.is_some_and(|r| r.as_rational().is_none()));
        if (function, pi_power) == (Function::Tangent, 1) {
            factor -= factor.clone().floor();
        }
        Some(match (function, pi_power) {
            (Function::Identity, 0) => Self::Fraction(factor),
            _ if factor == 0 => Self::Fraction(i32::from(function == Function::Exponential).into()),
            (Function::Tangent, 1) if *factor.denom() == 2 => Self::Pole,
            (Function::Tangent, 1) if *factor.denom() == 4 => Self::Fraction(2 - factor * 4u32),
            (Function::Exponential, _) if factor.to_f64().abs() > f64::MAX.ln() => return None,
            _ => Self::Value { function, factor, pi_power },
        })
    }

    /// Fractions on either side, about `bits` binary places apart. `None` for a pole.
    pub(super) fn bracket(&self, bits: u32) -> Option<[Rational; 2]> {
        let (function, factor, pi_power) = match self {
            Self::Fraction(value) => return Some([value.clone(), value.clone()]),
            Self::Pole => return None,
            Self::Value { function, factor, pi_power } => (function, factor, pi_power),
        };
        let whole = factor.clone().trunc().numer().significant_bits();
        let (pi, error) = (pi(bits + whole + 16), Rational::from(1) >> bits);
        let x = (0..*pi_power).fold(factor.clone(), |x, _| x * &pi);
        let around = |x: Rational| [x.clone() - &error, x + &error];
        let [top, bottom] = match function {
            Function::Identity => return Some(around(x)),
            Function::Tangent => {
                let [a, b, c, d] = series(&(x.clone() - (x / &pi).round() * &pi), 2, bits);
                [b - d, a - c]
            }
            Function::Exponential => {
                let bound = x.to_f64().abs() as u32 + 1;
                let size: Rational = series(&x.clone().abs(), bound, bits).into_iter().sum();
                let value = if x < 0 { size.recip() } else { size };
                return Some(around(1.into()).map(|one| one * &value));
            }
        };
        if bottom.cmp_abs(&error).is_le() {
            return self.bracket(2 * bits);
        }
        let bottoms = around(bottom);
        let mut quotients = around(top).map(|top| bottoms.clone().map(|b| &top / b)).concat();
        quotients.sort();
        let places = |x: &Rational| x.clone() << bits;
        Some([places(&quotients[0]).floor() >> bits, places(&quotients[3]).ceil() >> bits])
    }

    /// For tan(πp/q), the polynomial Im (1 + iT)^q, whose roots are all those with this q.
    fn polynomial(&self) -> Option<Polynomial> {
        let Self::Value { function: Function::Tangent, factor, pi_power: 1 } = self else {
            return None;
        };
        let q = factor.denom().to_u32().filter(|&q| q <= FINEST_TURN)?;
        let coefficient = |k: u32| Integer::from(q).binomial(k) * [0, 1, 0, -1][k as usize % 4];
        Some(Polynomial::univariate((0..=q).map(coefficient)))
    }

    /// Where a parameter lies relative to this end, which it is within rounding of.
    ///
    /// The chart's variable there is about `value`, and `sign` gives the sign at it of any polynomial.
    pub(super) fn place(
        &self,
        value: f64,
        sign: &mut impl FnMut(&Polynomial) -> Ordering,
    ) -> Ordering {
        // An angle's tangent jumps from +∞ to -∞ at a pole.
        let by_sign = if value > 0.0 { Ordering::Less } else { Ordering::Greater };
        let mut bits = BITS[0];
        while bits <= BITS[1] {
            let Some([low, high]) = self.bracket(bits) else {
                return if value.is_infinite() { Ordering::Equal } else { by_sign };
            };
            if value.is_infinite() {
                return low.cmp0();
            } else if value.abs() > 1.0 && (value > 0.0) != (low > 0) {
                return by_sign;
            }
            let order = sign(&linear(1, 0, &low));
            if order.is_lt() || low == high {
                return order;
            } else if sign(&linear(1, 0, &high)).is_gt() {
                return Ordering::Greater;
            } else if bits == BITS[0] && self.polynomial().is_some_and(|p| sign(&p).is_eq()) {
                break;
            }
            bits *= 2;
        }
        Ordering::Equal
    }
}
