//! Integers that live in a machine word until they outgrow it.

use rug::{Integer, ops::DivRounding};
use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

/// An exact integer. `Big` holds only values outside the range of `Small`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Int {
    Small(i64),
    Big(Box<Integer>),
}

use Int::{Big, Small};

impl Int {
    pub(crate) const ZERO: Int = Small(0);
    pub(crate) const ONE: Int = Small(1);

    pub(crate) fn to_integer(&self) -> Integer {
        match self {
            Small(value) => Integer::from(*value),
            Big(value) => (**value).clone(),
        }
    }

    pub(crate) fn to_i64(&self) -> Option<i64> {
        match self {
            Small(value) => Some(*value),
            Big(_) => None,
        }
    }

    /// How the value compares with zero.
    #[inline]
    pub(crate) fn sign(&self) -> Ordering {
        match self {
            Small(value) => value.cmp(&0),
            Big(value) => value.cmp0(),
        }
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        matches!(self, Small(0))
    }

    /// The machine operation where it does not overflow, else the same one on big integers.
    #[inline(always)]
    fn combine(
        &self,
        other: &Int,
        small: impl FnOnce(i64, i64) -> Option<i64>,
        big: fn(Integer, Integer) -> Integer,
    ) -> Int {
        if let (Small(a), Small(b)) = (self, other)
            && let Some(result) = small(*a, *b)
        {
            return Small(result);
        }
        self.combine_big(other, big)
    }

    #[cold]
    fn combine_big(&self, other: &Int, big: fn(Integer, Integer) -> Integer) -> Int {
        big(self.to_integer(), other.to_integer()).into()
    }

    /// The quotient by a divisor of this integer.
    #[inline]
    pub(crate) fn div_exact(&self, divisor: &Int) -> Int {
        self.combine(divisor, i64::checked_div, |a, b| a.div_exact(&b))
    }

    /// The quotient that leaves a remainder in `0..|divisor|`.
    #[inline]
    pub(crate) fn div_euclid(&self, divisor: &Int) -> Int {
        self.combine(divisor, i64::checked_div_euclid, DivRounding::div_euc)
    }

    pub(crate) fn gcd(&self, other: &Int) -> Int {
        let euclid = |a: i64, b: i64| {
            let (mut a, mut b) = (a.unsigned_abs(), b.unsigned_abs());
            while b != 0 {
                (a, b) = (b, a % b);
            }
            i64::try_from(a).ok()
        };
        self.combine(other, euclid, |a, b| a.gcd(&b))
    }

    /// `a b - c d`.
    #[inline]
    pub(crate) fn cross(a: &Int, b: &Int, c: &Int, d: &Int) -> Int {
        &(a * b) - &(c * d)
    }
}

impl From<i64> for Int {
    fn from(value: i64) -> Int {
        Small(value)
    }
}

impl From<Integer> for Int {
    fn from(value: Integer) -> Int {
        value.to_i64().map_or_else(|| Big(Box::new(value)), Small)
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $checked:ident) => {
        impl $name for &Int {
            type Output = Int;

            #[inline(always)]
            fn $method(self, other: &Int) -> Int {
                self.combine(other, i64::$checked, $name::$method)
            }
        }
    };
}
operator!(Add, add, checked_add);
operator!(Sub, sub, checked_sub);
operator!(Mul, mul, checked_mul);

impl Neg for &Int {
    type Output = Int;

    #[inline]
    fn neg(self) -> Int {
        &Int::ZERO - self
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Int) -> Ordering {
        match (self, other) {
            (Small(a), Small(b)) => a.cmp(b),
            _ => (self - other).sign(),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The scalar product over the length of the shorter vector.
#[inline]
pub(crate) fn dot(a: &[Int], b: &[Int]) -> Int {
    let small = a.iter().zip(b).try_fold(0i64, |sum, pair| match pair {
        (Small(x), Small(y)) => sum.checked_add(x.checked_mul(*y)?),
        _ => None,
    });
    small.map_or_else(|| dot_big(a, b), Small)
}

#[cold]
fn dot_big(a: &[Int], b: &[Int]) -> Int {
    a.iter().zip(b).fold(Int::ZERO, |sum, (x, y)| &sum + &(x * y))
}

/// `target += factor * source`.
pub(crate) fn add_multiple(target: &mut [Int], factor: &Int, source: &[Int]) {
    for (entry, term) in target.iter_mut().zip(source) {
        *entry = &*entry + &(factor * term);
    }
}

pub(crate) fn difference(a: &[Int], b: &[Int]) -> Vec<Int> {
    a.iter().zip(b).map(|(x, y)| x - y).collect()
}

pub(crate) fn negated(vector: &[Int]) -> Vec<Int> {
    vector.iter().map(Neg::neg).collect()
}

/// The vector divided by the greatest common divisor of its entries.
pub(crate) fn primitive(mut vector: Vec<Int>) -> Vec<Int> {
    let content = vector.iter().fold(Int::ZERO, |content, entry| entry.gcd(&content));
    if content > Int::ONE {
        vector.iter_mut().for_each(|entry| *entry = entry.div_exact(&content));
    }
    vector
}

pub(crate) fn widen(vector: &[i64]) -> Vec<Int> {
    vector.iter().map(|&entry| Small(entry)).collect()
}

pub(crate) fn unit(length: usize, index: usize) -> Vec<Int> {
    (0..length).map(|i| Small((i == index).into())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use itertools::iproduct;

    #[test]
    fn agrees_with_big_integers_around_the_word_size() {
        let edge = [i64::MIN, i64::MIN + 1, -3, -1, 1, 2, 1 << 32, i64::MAX].map(Integer::from);
        let values: Vec<Integer> = edge.iter().flat_map(|v| [v.clone(), v.clone() * 2]).collect();
        for (a, b) in iproduct!(&values, &values) {
            let (x, y) = (Int::from(a.clone()), Int::from(b.clone()));
            assert_eq!(&x + &y, (a.clone() + b).into());
            assert_eq!(&x - &y, (a.clone() - b).into());
            assert_eq!((&x * &y).div_exact(&y), x);
            assert_eq!(x.div_euclid(&y), a.clone().div_euc(b).into());
            assert_eq!(x.gcd(&y), a.clone().gcd(b).into());
            assert_eq!(x.cmp(&y), a.cmp(b));
            assert_eq!(dot(&[x.clone(), y.clone()], &[y, x]), (a.clone() * b * 2u8).into());
        }
    }
}
