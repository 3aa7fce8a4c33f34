//! The field of any prime below 2^31.

use std::fmt;

use implicitize_algebra::Integer;
use implicitize_algebra::modular::Field;
use implicitize_algebra::rug::integer::IsPrime;

/// A prime below 2^31, and arithmetic on its residues, which run from 0 to p - 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Modulus {
    prime: u32,
    /// The floor of 2^64 / p, for Barrett's reduction.
    reciprocal: u64,
}

impl Modulus {
    /// `None` unless `prime` is a prime below 2^31.
    pub fn new(prime: u32) -> Option<Self> {
        // GMP's first test, Baillie-PSW, decides every number below 2^64.
        let is_prime = Integer::from(prime).is_probably_prime(1) != IsPrime::No;
        (prime < 1 << 31 && is_prime).then(|| Self::of_prime(prime))
    }

    fn of_prime(prime: u32) -> Self {
        Self { prime, reciprocal: ((1u128 << 64) / u128::from(prime)) as u64 }
    }

    /// The prime.
    #[inline(always)]
    pub fn prime(self) -> u32 {
        self.prime
    }

    /// The residue of a word.
    #[inline(always)]
    pub fn reduce(self, value: u64) -> u32 {
        let quotient = ((u128::from(value) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = (value - quotient * u64::from(self.prime)) as u32;
        rest.min(rest.wrapping_sub(self.prime))
    }

    /// The residue of an integer.
    pub fn integer(self, value: &Integer) -> u32 {
        value.mod_u(self.prime)
    }

    /// The sum.
    #[inline(always)]
    pub fn add(self, a: u32, b: u32) -> u32 {
        (a + b).min((a + b).wrapping_sub(self.prime))
    }

    /// The negative.
    #[inline(always)]
    pub fn negate(self, value: u32) -> u32 {
        if value == 0 { 0 } else { self.prime - value }
    }

    /// The product.
    #[inline(always)]
    pub fn mul(self, a: u32, b: u32) -> u32 {
        self.reduce(u64::from(a) * u64::from(b))
    }

    /// A power.
    #[inline]
    pub fn pow(self, base: u32, exponent: u32) -> u32 {
        let Some(top) = exponent.checked_ilog2() else { return 1 };
        (0..top).rev().fold(base, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// The inverse; zero for zero.
    pub fn inverse(self, value: u32) -> u32 {
        let (mut a, mut b, mut u, mut v) = (self.prime, value, 0i64, 1i64);
        while b != 0 {
            (u, v) = (v, u - i64::from(a / b) * v);
            (a, b) = (b, a % b);
        }
        (if u < 0 { u + i64::from(self.prime) } else { u }) as u32
    }
}

impl From<Field> for Modulus {
    fn from(field: Field) -> Self {
        Self::of_prime(field.prime())
    }
}

impl fmt::Display for Modulus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.prime.fmt(f)
    }
}
