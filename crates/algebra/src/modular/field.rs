//! Prime fields whose residues are doubles.

use rand::RngExt;
use rug::{Integer, Rational};

use crate::Random;

/// A check errs with probability under 2 to the minus this: 10 bits past the promise, for a job of a thousand checks.
pub(super) const CHECK_BITS: f64 = 110.0;
/// There are more 23-bit primes than this.
const PRIME_COUNT: f64 = 268_000.0;

/// The fields of all 23-bit primes, largest first. There are about 268,000.
pub fn primes() -> impl Iterator<Item = Field> + Clone + Send {
    (1 << (Field::BITS - 1)..1 << Field::BITS).rev().filter_map(Field::new)
}

/// The integers modulo an odd prime under 2^23.
///
/// A residue is an integer-valued `f64` of magnitude at most 2^22. Zero has one form; compare two
/// other residues by their difference.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Field {
    prime: f64,
    reciprocal: f64,
}

impl Field {
    /// The primes are under 2 to this power.
    pub const BITS: u32 = 23;
    /// How many products of residues may be added to a residue before [`reduce`](Self::reduce) is due.
    pub const MAX_PRODUCTS: usize = 500;

    /// The field modulo `prime`; `None` unless that is an odd prime under 2^23.
    pub fn new(prime: u32) -> Option<Self> {
        (prime > 2 && prime < 1 << Self::BITS && super::wide::is_prime(prime.into()))
            .then(|| Self { prime: prime.into(), reciprocal: 1.0 / f64::from(prime) })
    }

    /// How many random points, each modulo a random 23-bit prime, a nonzero integer polynomial of this
    /// degree and with coefficients of this many bits vanishes at with probability under 2^-110.
    ///
    /// One trial errs if the point is a root (Schwartz and Zippel), or if the prime divides the polynomial.
    pub fn trials(degree: f64, bits: f64) -> usize {
        /// Past this the bound says nothing. Callers' limits on degrees and lengths keep well under it.
        const WORST_CHANCE: f64 = 0.9;
        let prime_bits = f64::from(Self::BITS - 1);
        let chance = (degree + 1.0) / prime_bits.exp2() + bits / prime_bits / PRIME_COUNT;
        (CHECK_BITS / -chance.min(WORST_CHANCE).log2()).ceil() as usize
    }

    /// The modulus.
    #[inline(always)]
    pub fn prime(self) -> u32 {
        self.prime as u32
    }

    /// The residue of an integer-valued double of magnitude under 0.99 * 2^53.
    #[inline(always)]
    pub fn reduce(self, value: f64) -> f64 {
        // Adding 1.5 * 2^52 pushes the fraction out of the mantissa, which rounds to an integer.
        const ROUNDER: f64 = (3u64 << 51) as f64;
        value - ((value * self.reciprocal + ROUNDER) - ROUNDER) * self.prime
    }

    /// The sum.
    #[inline(always)]
    pub fn add(self, a: f64, b: f64) -> f64 {
        self.reduce(a + b)
    }

    /// The difference.
    #[inline(always)]
    pub fn sub(self, a: f64, b: f64) -> f64 {
        self.reduce(a - b)
    }

    /// The product.
    #[inline(always)]
    pub fn mul(self, a: f64, b: f64) -> f64 {
        self.reduce(a * b)
    }

    /// A power.
    pub fn pow(self, base: f64, exponent: u64) -> f64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1.0, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// The inverse; zero for zero.
    pub fn inverse(self, value: f64) -> f64 {
        let (mut a, mut b) = (self.prime(), self.to_u32(value));
        let (mut u, mut v) = (0i32, 1i32);
        while b != 0 {
            (u, v) = (v, u - (a / b) as i32 * v);
            (a, b) = (b, a % b);
        }
        self.reduce(u.into())
    }

    /// The representative in `0..prime`.
    #[inline]
    pub fn to_u32(self, residue: f64) -> u32 {
        (if residue < 0.0 { residue + self.prime } else { residue }) as u32
    }

    /// The residue of an integer.
    pub fn integer(self, value: &Integer) -> f64 {
        self.reduce(value.to_i32().map_or_else(|| value.mod_u(self.prime()).into(), f64::from))
    }

    /// The residue of a fraction; `None` if the prime divides its denominator.
    pub fn rational(self, value: &Rational) -> Option<f64> {
        let denominator = self.integer(value.denom());
        (denominator != 0.0)
            .then(|| self.mul(self.integer(value.numer()), self.inverse(denominator)))
    }

    /// A random nonzero residue.
    pub fn random(self, random: &mut Random) -> f64 {
        self.reduce(random.random_range(1..self.prime()).into())
    }

    /// `count` random nonzero residues.
    pub fn random_vector(self, count: usize, random: &mut Random) -> Vec<f64> {
        (0..count).map(|_| self.random(random)).collect()
    }
}
