//! A stable hash of an input, from which the primes and points that test it are drawn.
//!
//! The hash is the 128-bit SipHash-1-3 of a fixed little-endian encoding, so it is the same on every
//! platform and in every build. An input cannot be built around primes that change with each of its digits.

use std::hash::Hasher;

use rand::{RngExt, SeedableRng};
use rug::integer::Order;
use rug::{Integer, Rational};
use siphasher::sip128::{Hasher128, SipHasher13};

use crate::modular::Field;
use crate::{Coefficient, Control, Monomial, Polynomial, Random, RationalMap};

/// The hash of a purpose and of the values added to it.
#[derive(Clone, Copy, Debug)]
pub struct Fingerprint(SipHasher13);

impl Fingerprint {
    /// Different purposes draw unrelated random choices from the same input.
    pub fn new(purpose: &str) -> Self {
        let mut fingerprint = Self(SipHasher13::new()).with(&purpose.len());
        fingerprint.0.write(purpose.as_bytes());
        fingerprint
    }

    /// Adds a value.
    #[must_use]
    pub fn with(mut self, value: &(impl StableHash + ?Sized)) -> Self {
        value.add_to(&mut self);
        self
    }

    /// The hash so far.
    pub fn value(&self) -> u128 {
        self.0.finish128().as_u128()
    }
}

/// A value with a platform-independent encoding.
pub trait StableHash {
    /// Adds the encoding to `fingerprint`.
    fn add_to(&self, fingerprint: &mut Fingerprint);
}

macro_rules! as_word {
    ($($number:ty),*) => {$(
        impl StableHash for $number {
            fn add_to(&self, fingerprint: &mut Fingerprint) {
                fingerprint.0.write(&(*self as u64).to_le_bytes());
            }
        }
    )*};
}
as_word!(u8, u32, u64, usize, i64);

impl StableHash for Integer {
    fn add_to(&self, fingerprint: &mut Fingerprint) {
        (self.cmp0() as i64).add_to(fingerprint);
        match self.as_abs().to_u64() {
            Some(word) => [word].add_to(fingerprint),
            None => self.to_digits::<u64>(Order::Lsf).add_to(fingerprint),
        }
    }
}

impl StableHash for Rational {
    fn add_to(&self, fingerprint: &mut Fingerprint) {
        [self.numer(), self.denom()].add_to(fingerprint);
    }
}

impl StableHash for Monomial {
    fn add_to(&self, fingerprint: &mut Fingerprint) {
        self[..].add_to(fingerprint);
    }
}

impl<C: Coefficient + StableHash> StableHash for Polynomial<C> {
    fn add_to(&self, fingerprint: &mut Fingerprint) {
        self.terms().add_to(fingerprint);
    }
}

impl StableHash for RationalMap {
    fn add_to(&self, fingerprint: &mut Fingerprint) {
        self.coordinates().len().add_to(fingerprint);
        self.coordinates()
            .iter()
            .for_each(|c| (c.numerator(), c.denominator()).add_to(fingerprint));
    }
}

impl<A: StableHash, B: StableHash> StableHash for (A, B) {
    fn add_to(&self, fingerprint: &mut Fingerprint) {
        self.0.add_to(fingerprint);
        self.1.add_to(fingerprint);
    }
}

impl<T: StableHash> StableHash for [T] {
    fn add_to(&self, fingerprint: &mut Fingerprint) {
        self.len().add_to(fingerprint);
        self.iter().for_each(|item| item.add_to(fingerprint));
    }
}

impl<T: StableHash> StableHash for Vec<T> {
    fn add_to(&self, fingerprint: &mut Fingerprint) {
        self[..].add_to(fingerprint);
    }
}

impl<T: StableHash + ?Sized> StableHash for &T {
    fn add_to(&self, fingerprint: &mut Fingerprint) {
        (**self).add_to(fingerprint);
    }
}

impl Control {
    /// A generator whose key is the seed and the hash of an input. Every check of a result draws from one.
    pub fn random_for(&self, input: Fingerprint) -> Random {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&self.seed().to_le_bytes());
        key[16..].copy_from_slice(&input.0.finish128().as_bytes());
        Random::from_seed(key)
    }

    /// Fields of independent, uniformly random 23-bit primes, drawn from the seed and an input. It never ends.
    pub fn random_fields(&self, input: Fingerprint) -> impl Iterator<Item = Field> + Send + use<> {
        let mut random = self.random_for(input);
        let odd = move || random.random_range(1 << (Field::BITS - 1)..1 << Field::BITS) | 1;
        std::iter::repeat_with(odd).filter_map(Field::new)
    }
}
