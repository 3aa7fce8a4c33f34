//! Interval arithmetic in fixed point, at any precision.

use std::cmp::Ordering;

use rug::{Integer, Rational};

use crate::Polynomial;

/// The double nearest to `value`; the conversion of `rug` rounds towards zero instead.
pub fn nearest_f64(value: &Rational) -> f64 {
    let near = value.to_f64();
    let far = if *value < 0 { near.next_down() } else { near.next_up() };
    match (Rational::from_f64(near), Rational::from_f64(far)) {
        (Some(a), Some(b)) if value.cmp_abs(&(Rational::from(&a + &b) >> 1u32)).is_gt() => far,
        _ => near,
    }
}

/// The double nearest to the square root of a number that is not negative.
pub fn sqrt_f64(square: &Rational) -> f64 {
    let places = square.denom().significant_bits() + 2 * f64::MANTISSA_DIGITS;
    let scaled = Integer::from(square.numer() << (2 * places)) / square.denom();
    nearest_f64(&(Rational::from(scaled.sqrt()) >> places))
}

/// An interval that is certain to hold a real number: (centre ± radius) / 2^bits.
#[derive(Clone, Debug)]
pub struct Ball {
    centre: Integer,
    radius: Integer,
    bits: u32,
}

impl Ball {
    /// Encloses every number within 2^-bits of `value`.
    pub(super) fn around(value: &Rational, bits: u32) -> Self {
        let centre = Integer::from(value.numer() << bits) / value.denom();
        Self { centre, radius: 2.into(), bits }
    }

    fn integer(value: &Integer, bits: u32) -> Self {
        Self { centre: Integer::from(value << bits), radius: Integer::new(), bits }
    }

    /// Encloses the value of `polynomial` at `point`, whose balls must share one precision.
    pub fn evaluate(polynomial: &Polynomial, point: &[Self]) -> Self {
        let bits = point.first().map_or(0, |ball| ball.bits);
        assert!(point.iter().all(|ball| ball.bits == bits), "the balls differ in precision");
        let powers: Vec<Vec<Self>> = point
            .iter()
            .enumerate()
            .map(|(i, ball)| ball.powers(polynomial.degree_in(i)))
            .collect();
        let mut sum = Self::integer(&Integer::ZERO, bits);
        for (monomial, coefficient) in polynomial.terms() {
            let factors = powers.iter().zip(monomial.iter()).filter(|(_, exponent)| **exponent > 0);
            let product =
                factors.map(|(table, &e)| table[e as usize].clone()).reduce(|a, b| a.times(&b));
            let product = product.unwrap_or_else(|| Self::integer(Integer::ONE, bits));
            sum.centre += &product.centre * coefficient;
            sum.radius += &product.radius * &*coefficient.as_abs();
        }
        sum
    }

    fn powers(&self, highest: u32) -> Vec<Self> {
        let one = Self::integer(Integer::ONE, self.bits);
        std::iter::successors(Some(one), |power| Some(power.times(self)))
            .take(highest as usize + 1)
            .collect()
    }

    fn times(&self, other: &Self) -> Self {
        let mut spread = Integer::from(&*self.centre.as_abs() + &self.radius) * &other.radius;
        spread += &*other.centre.as_abs() * &self.radius;
        let centre = Integer::from(&self.centre * &other.centre) >> self.bits;
        Self { centre, radius: (spread >> self.bits) + 2, bits: self.bits }
    }

    /// Encloses the quotient by a ball of the same precision; `None` if that ball holds zero.
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        assert_eq!(self.bits, divisor.bits, "the balls differ in precision");
        divisor.sign()?;
        let centre = Integer::from(&self.centre << self.bits) / &divisor.centre;
        // a/b - a0/b0 = ((a - a0) - (b - b0) a0/b0) / b
        let spread =
            Integer::from(&self.radius << self.bits) + (centre.clone().abs() + 1) * &divisor.radius;
        let least = Integer::from(&*divisor.centre.as_abs() - &divisor.radius);
        Some(Self { centre, radius: spread / least + 2, bits: self.bits })
    }

    /// Encloses the real root of this index; `None` if the ball holds zero, or is negative and the index even.
    pub fn root(&self, index: u32) -> Option<Self> {
        self.sign().filter(|sign| sign.is_gt() || index % 2 == 1)?;
        let ends = [&self.centre - self.radius.clone(), &self.centre + self.radius.clone()];
        let [low, high] = ends.map(|end| (end << (self.bits * (index - 1))).root(index));
        let radius = Integer::from(&high - &low) / 2 + 2;
        Some(Self { centre: (low + high) / 2, radius, bits: self.bits })
    }

    /// The sign of the number; `None` if the ball holds zero.
    pub fn sign(&self) -> Option<Ordering> {
        self.centre.cmp_abs(&self.radius).is_gt().then(|| self.centre.cmp0())
    }

    /// Whether the ball fixes the first `bits` significant bits of the number.
    pub fn is_accurate_to(&self, bits: u32) -> bool {
        self.centre.significant_bits() > self.radius.significant_bits() + bits
    }

    /// The middle of the interval.
    pub fn centre(&self) -> Rational {
        Rational::from(&self.centre) >> self.bits
    }

    /// Half the length of the interval.
    pub fn radius(&self) -> Rational {
        Rational::from(&self.radius) >> self.bits
    }
}
