//! Prime fields whose residues are doubles.

use rand::RngExt;
use rug::{Integer, Rational};

use crate::Random;

/// Runs `kernel` with the widest vector instructions of this processor.
///
/// Only inlined code is compiled for them, so mark the closure and what it calls `#[inline(always)]`.
#[inline(always)]
pub fn vectorized<R>(kernel: impl FnOnce() -> R) -> R {
    pulp::Arch::new().dispatch(kernel)
}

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
        self.reduce(value.mod_u(self.prime()).into())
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

    /// Reduces every value.
    pub fn reduce_all(self, values: &mut [f64]) {
        self.scale_all(values, 1.0);
    }

    /// Multiplies every value by `factor`.
    pub fn scale_all(self, values: &mut [f64], factor: f64) {
        vectorized(
            #[inline(always)]
            move || values.iter_mut().for_each(|value| *value = self.mul(*value, factor)),
        );
    }

    /// Multiplies every value by the factor beside it.
    pub fn multiply_all(self, values: &mut [f64], factors: &[f64]) {
        vectorized(
            #[inline(always)]
            move || values.iter_mut().zip(factors).for_each(|(a, b)| *a = self.mul(*a, *b)),
        );
    }

    /// Sets `products` to the products of `a` and `b`, place by place.
    pub fn multiply_into(self, products: &mut [f64], a: &[f64], b: &[f64]) {
        let pairs = products.iter_mut().zip(a.iter().zip(b));
        vectorized(
            #[inline(always)]
            move || pairs.for_each(|(product, (a, b))| *product = self.mul(*a, *b)),
        );
    }

    /// Adds `factor` times `other` to `values`.
    pub fn add_multiple(self, values: &mut [f64], factor: f64, other: &[f64]) {
        vectorized(
            #[inline(always)]
            move || {
                values.iter_mut().zip(other).for_each(|(a, b)| *a = self.reduce(*a + factor * b))
            },
        );
    }

    /// The scalar product.
    pub fn dot(self, a: &[f64], b: &[f64]) -> f64 {
        const WIDTH: usize = 16;
        let length = a.len().min(b.len());
        let ((a, a_tail), (b, b_tail)) =
            (a[..length].as_chunks::<WIDTH>(), b[..length].as_chunks::<WIDTH>());
        let mut total: f64 = a_tail.iter().zip(b_tail).map(|(x, y)| x * y).sum();
        for (a, b) in a.chunks(Self::MAX_PRODUCTS).zip(b.chunks(Self::MAX_PRODUCTS)) {
            total += vectorized(
                #[inline(always)]
                move || {
                    let mut sums = [0.0; WIDTH];
                    for (x, y) in a.iter().zip(b) {
                        (0..WIDTH).for_each(|lane| sums[lane] += x[lane] * y[lane]);
                    }
                    sums.iter().map(|&sum| self.reduce(sum)).sum::<f64>()
                },
            );
        }
        self.reduce(total)
    }

    /// Inverts every nonzero value, at three products each (Montgomery's trick).
    pub fn invert_all(self, values: &mut [f64]) {
        vectorized(
            #[inline(always)]
            move || {
                self.invert_in_chains::<16>(values, |totals| {
                    self.invert_in_chains::<2>(totals, |pair| {
                        *pair = pair.map(|x| self.inverse(x))
                    });
                });
            },
        );
    }

    /// Keeps `CHAINS` running products side by side, and has `invert_totals` invert their ends.
    #[inline(always)]
    fn invert_in_chains<const CHAINS: usize>(
        self,
        values: &mut [f64],
        invert_totals: impl Fn(&mut [f64; CHAINS]),
    ) {
        let unit = |value: f64| if value == 0.0 { 1.0 } else { value };
        let mut padded = values.to_vec();
        padded.resize(values.len().next_multiple_of(CHAINS), 1.0);
        let strips = padded.as_chunks_mut::<CHAINS>().0;
        let mut prefixes = vec![[0.0; CHAINS]; strips.len()];
        let mut running = [1.0; CHAINS];
        for (strip, prefix) in strips.iter().zip(&mut prefixes) {
            *prefix = running;
            (0..CHAINS).for_each(|k| running[k] = self.mul(running[k], unit(strip[k])));
        }
        invert_totals(&mut running);
        for (strip, prefix) in strips.iter_mut().zip(&prefixes).rev() {
            for k in 0..CHAINS {
                let inverse = if strip[k] == 0.0 { 0.0 } else { self.mul(prefix[k], running[k]) };
                (strip[k], running[k]) = (inverse, self.mul(running[k], unit(strip[k])));
            }
        }
        values.copy_from_slice(&padded[..values.len()]);
    }
}
