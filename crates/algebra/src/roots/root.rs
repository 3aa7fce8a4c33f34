//! A real algebraic number, held as an isolating interval that shrinks on demand.

use std::cmp::Ordering;
use std::sync::Arc;

use rug::{Integer, Rational};

use super::{Ball, nearest_f64};
use crate::Polynomial;

/// A real root of an integer polynomial. Questions about it are answered exactly.
#[derive(Clone, Debug)]
pub struct RealRoot {
    pub(super) place: Place,
    pub(super) multiplicity: u32,
}

#[derive(Clone, Debug)]
pub(super) enum Place {
    Exact(Rational),
    Between(Bracket),
}

/// The interval (lower, upper) / 2^scale holds one simple root of the polynomial; its ends are not roots.
#[derive(Clone, Debug)]
pub(super) struct Bracket {
    pub(super) coefficients: Arc<[Integer]>,
    pub(super) lower: Integer,
    pub(super) upper: Integer,
    pub(super) scale: u32,
}

/// The value at x / 2^scale, times 2^(scale * degree).
fn value_at(coefficients: &[Integer], x: &Integer, scale: u32) -> Integer {
    let mut sum = Integer::new();
    for (step, coefficient) in (0u32..).zip(coefficients.iter().rev()) {
        sum *= x;
        sum += Integer::from(coefficient << (scale * step));
    }
    sum
}

impl Bracket {
    fn ends(&self) -> [Rational; 2] {
        [&self.lower, &self.upper].map(|end| Rational::from(end) >> self.scale)
    }

    /// The width is under 2^-precision.
    fn precision(&self) -> i64 {
        i64::from(self.scale)
            - i64::from(Integer::from(&self.upper - &self.lower).significant_bits())
    }

    /// Abbott's quadratic refinement: the secant picks one of 2^leap equal parts, and signs confirm it.
    /// Returns the root if a trial point hits it.
    fn refine(&mut self, bits: u32) -> Option<Rational> {
        let mut leap = 2u32;
        while self.precision() < i64::from(bits) {
            leap = leap.min((i64::from(bits) - self.precision()) as u32);
            let [low, high] =
                [&self.lower, &self.upper].map(|x| value_at(&self.coefficients, x, self.scale));
            let (lower_sign, part) = (low.cmp0(), Integer::from(&self.upper - &self.lower));
            let index =
                if leap == 1 { Integer::new() } else { Integer::from(&low << leap) / (low - high) };
            self.lower <<= leap;
            self.upper <<= leap;
            self.scale += leap;
            let start = index * &part + &self.lower;
            for trial in [start.clone(), start + &part] {
                if trial <= self.lower || trial >= self.upper {
                    continue;
                }
                match value_at(&self.coefficients, &trial, self.scale).cmp0() {
                    Ordering::Equal => return Some(Rational::from(trial) >> self.scale),
                    sign if sign == lower_sign => self.lower = trial,
                    _ => self.upper = trial,
                }
            }
            let confirmed = Integer::from(&self.upper - &self.lower) == part;
            leap = if confirmed { 2 * leap } else { (leap / 2).max(1) };
            self.shorten();
        }
        None
    }

    /// Drops the trailing zero bits that the ends share.
    fn shorten(&mut self) {
        let zeros = [&self.lower, &self.upper]
            .iter()
            .filter_map(|end| end.find_one(0))
            .fold(self.scale, u32::min);
        self.lower >>= zeros;
        self.upper >>= zeros;
        self.scale -= zeros;
    }

    /// Whether `polynomial` vanishes at the root: their common factor then changes sign over the interval.
    fn is_root_of(&self, polynomial: &Polynomial) -> bool {
        let common = Polynomial::univariate(self.coefficients.iter().cloned())
            .gcd(polynomial)
            .dense_coefficients();
        value_at(&common, &self.lower, self.scale).cmp0()
            != value_at(&common, &self.upper, self.scale).cmp0()
    }
}

impl From<Rational> for RealRoot {
    fn from(value: Rational) -> Self {
        Self { place: Place::Exact(value), multiplicity: 1 }
    }
}

impl RealRoot {
    /// The multiplicity in the polynomial it was isolated from.
    pub fn multiplicity(&self) -> u32 {
        self.multiplicity
    }

    /// The ends of an interval that holds the root; they are equal once it is known to be rational.
    pub fn bounds(&self) -> [Rational; 2] {
        match &self.place {
            Place::Exact(value) => [value.clone(), value.clone()],
            Place::Between(bracket) => bracket.ends(),
        }
    }

    /// Shrinks the interval to a width under 2^-bits.
    pub fn refine(&mut self, bits: u32) {
        if let Place::Between(bracket) = &mut self.place
            && let Some(value) = bracket.refine(bits)
        {
            self.place = Place::Exact(value);
        }
    }

    /// A ball around the root with `bits` binary places.
    pub fn enclose(&mut self, bits: u32) -> Ball {
        self.refine(bits);
        Ball::around(&self.bounds()[0], bits)
    }

    /// The root as a fraction, if it is one.
    pub fn to_rational(&mut self) -> Option<Rational> {
        if let Place::Between(bracket) = &self.place {
            // The denominator of a rational root divides the leading coefficient.
            let polynomial = Polynomial::univariate(bracket.coefficients.iter().cloned());
            let leading = polynomial.leading_coefficient();
            self.refine(leading.significant_bits() + 1);
            let [lower, upper] = self.bounds();
            let candidate = Rational::from(&lower * &leading).round() / leading;
            let is_inside = lower <= candidate && candidate <= upper;
            if !is_inside || polynomial.evaluate_rational(std::slice::from_ref(&candidate)) != 0 {
                return None;
            }
            self.place = Place::Exact(candidate);
        }
        self.bounds().into_iter().next()
    }

    /// The nearest double, or its neighbour when the root lies almost midway between two.
    pub fn to_f64(&mut self) -> f64 {
        /// The 53 bits of a double, and enough more that it is nearly always the nearest.
        const ACCURACY: u32 = 64;
        /// Enough for that accuracy at once, unless the root is under 2^-16.
        const FIRST_BITS: u32 = 80;
        let mut bits = FIRST_BITS;
        loop {
            let ball = self.enclose(bits);
            match &self.place {
                Place::Exact(value) => return nearest_f64(value),
                Place::Between(_) if ball.is_accurate_to(ACCURACY) => {
                    return nearest_f64(&ball.centre());
                }
                // Zero is always isolated exactly, so the significant bits do come.
                Place::Between(_) => bits *= 2,
            }
        }
    }

    /// The sign at this root of a polynomial in one variable.
    pub fn sign_of(&mut self, polynomial: &Polynomial) -> Ordering {
        const FIRST_TRY: u32 = 96;
        let mut bits = FIRST_TRY;
        loop {
            let ball = self.enclose(bits);
            let bracket = match &self.place {
                Place::Exact(value) => {
                    return polynomial.evaluate_rational(std::slice::from_ref(value)).cmp0();
                }
                Place::Between(bracket) => bracket,
            };
            if let Some(sign) = Ball::evaluate(polynomial, &[ball]).sign() {
                return sign;
            }
            if bits == FIRST_TRY && bracket.is_root_of(polynomial) {
                return Ordering::Equal;
            }
            bits *= 2;
        }
    }

    /// Where the root lies relative to `value`.
    pub fn compare(&mut self, value: &Rational) -> Ordering {
        match self.bounds() {
            [lower, _] if lower > *value => Ordering::Greater,
            [_, upper] if upper < *value => Ordering::Less,
            _ => self
                .sign_of(&Polynomial::univariate([-value.numer().clone(), value.denom().clone()])),
        }
    }
}
