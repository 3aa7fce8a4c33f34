//! Word-size prime fields, for checks that must almost never be fooled.

use std::hint::select_unpredictable;

use rand::RngExt;
use rug::Integer;

use super::field::CHECK_BITS;
use super::univariate::{Residues, gcd};
use crate::{Polynomial, Random};

/// Miller-Rabin with bases that are known to decide every 64-bit number (Jaeschke; Sinclair).
pub(super) fn is_prime(n: u64) -> bool {
    /// Trial division by these leaves one odd number in four.
    const SMALL: [u64; 24] = [
        2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89,
    ];
    if n < 2 || SMALL.map(|prime| n.is_multiple_of(prime)).contains(&true) {
        return SMALL.contains(&n);
    }
    let ring = WideField::new(n);
    // Base 2 alone exposes nearly every composite.
    ring.passes([2])
        && match n < 3_215_031_751 {
            true => ring.passes([3, 5, 7]),
            false => ring.passes([325, 9375, 28178, 450_775, 9_780_504, 1_795_265_022]),
        }
}

/// The integers modulo a prime of about 62 bits, with residues in `0..prime`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WideField {
    prime: u64,
    /// The shift that sets the prime's top bit, and 2^128 over the shifted prime, less 2^64.
    shift: u32,
    reciprocal: u64,
}

impl WideField {
    pub(crate) const MERSENNE: Self = Self::new((1 << 61) - 1);

    const fn new(prime: u64) -> Self {
        let shift = prime.leading_zeros();
        Self { prime, shift, reciprocal: (u128::MAX / (prime << shift) as u128) as u64 }
    }

    /// The field of a uniformly random 62-bit prime.
    pub fn random(random: &mut Random) -> Self {
        loop {
            let prime = random.random_range(1u64 << 61..1 << 62) | 1;
            if is_prime(prime) {
                return Self::new(prime);
            }
        }
    }

    /// Whether the modulus is a strong probable prime to all these bases, which are under it.
    fn passes<const N: usize>(self, bases: [u64; N]) -> bool {
        let (last, twos) = (self.prime - 1, (self.prime - 1).trailing_zeros());
        self.powers(bases, last >> twos).into_iter().all(|start| {
            let squares = std::iter::successors(Some(start), |&x| Some(self.mul(x, x)));
            start == 1 || squares.take(twos as usize).any(|x| x == last)
        })
    }

    /// The residue of a value under 2^64 times the prime, by two multiplications (Möller and
    /// Granlund, *Improved division by invariant integers*).
    #[inline(always)]
    fn reduce(self, value: u128) -> u64 {
        let (divisor, value) = (self.prime << self.shift, value << (self.shift & 63));
        let estimate = (u128::from(self.reciprocal) * (value >> 64)).wrapping_add(value);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (value as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let rest = select_unpredictable(rest > estimate as u64, rest.wrapping_add(divisor), rest);
        (if rest >= divisor { rest - divisor } else { rest }) >> self.shift
    }

    /// Several powers side by side, whose multiplications do not wait for each other.
    #[inline(always)]
    fn powers<const N: usize>(self, mut bases: [u64; N], mut exponent: u64) -> [u64; N] {
        let mut powers = [1; N];
        while exponent > 0 {
            for (power, base) in powers.iter_mut().zip(&mut bases) {
                *power = self.mul(*power, select_unpredictable(exponent & 1 == 1, *base, 1));
                *base = self.mul(*base, *base);
            }
            exponent >>= 1;
        }
        powers
    }

    /// How many random points, each modulo a random 62-bit prime, a nonzero integer polynomial vanishes
    /// at with probability under 2^-110, if `size` bounds the sum of its degree and its coefficients' bits.
    ///
    /// A point is a root with probability under `size` / 2^61, and over 2^55 primes of 61 bits or more are drawn from.
    pub fn trials(size: f64) -> usize {
        (CHECK_BITS / (59.0 - (size + 1.0).log2()).max(1.0)).ceil() as usize
    }

    /// The modulus.
    pub fn prime(self) -> u64 {
        self.prime
    }

    /// A uniformly random point.
    pub fn random_point(self, dimension: usize, random: &mut Random) -> Vec<u64> {
        (0..dimension).map(|_| random.random_range(0..self.prime)).collect()
    }

    /// The sum.
    #[inline]
    pub fn add(self, a: u64, b: u64) -> u64 {
        self.sub(a, self.prime - b)
    }

    /// The difference.
    #[inline]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        a.wrapping_sub(b).wrapping_add(select_unpredictable(a < b, self.prime, 0))
    }

    /// The product.
    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(if a < self.prime { a } else { a % self.prime }) * u128::from(b))
    }

    /// A power.
    pub fn pow(self, base: u64, exponent: u64) -> u64 {
        self.powers([base], exponent)[0]
    }

    /// The inverse; zero for zero.
    pub fn inverse(self, value: u64) -> u64 {
        let (mut a, mut b, mut u, mut v) = (self.prime, value % self.prime, 0i64, 1i64);
        while b != 0 {
            (u, v) = (v, u - (a / b) as i64 * v);
            (a, b) = (b, a % b);
        }
        u.rem_euclid(self.prime as i64) as u64
    }

    /// The residue of an integer.
    pub fn integer(self, value: &Integer) -> u64 {
        let limbs = value.as_limbs().iter().rev();
        let magnitude = limbs.fold(0, |high, &limb| {
            self.reduce(u128::from(high) << (8 * size_of_val(&limb)) | u128::from(limb))
        });
        if value.is_negative() { self.sub(0, magnitude) } else { magnitude }
    }

    /// The value of an integer polynomial at a point.
    pub fn evaluate(self, polynomial: &Polynomial, point: &[u64]) -> u64 {
        self.term_values(polynomial, point).fold(0, |sum, term| self.add(sum, term))
    }

    /// The value of each term at `point`.
    pub(crate) fn term_values(
        self,
        polynomial: &Polynomial,
        point: &[u64],
    ) -> impl Iterator<Item = u64> {
        assert_eq!(
            point.len(),
            polynomial.variables(),
            "the point needs one value for each variable"
        );
        // The powers of each variable, as far as they are needed.
        let mut tables = vec![Vec::new(); point.len()];
        polynomial.terms().iter().map(move |(monomial, coefficient)| {
            let mut term = self.integer(coefficient);
            for ((&power, &value), table) in monomial.iter().zip(point).zip(&mut tables) {
                while table.len() + 1 < power as usize {
                    table.push(self.mul(*table.last().unwrap_or(&value), value));
                }
                if power > 0 {
                    term =
                        self.mul(term, if power == 1 { value } else { table[power as usize - 2] });
                }
            }
            term
        })
    }

    /// The columns of a small matrix, given by rows, that do not depend on earlier ones.
    pub(crate) fn independent_columns(self, rows: Vec<Vec<u64>>) -> Vec<usize> {
        self.eliminate(rows).0
    }

    /// The determinant of a small square matrix.
    pub(crate) fn determinant(self, rows: Vec<Vec<u64>>) -> u64 {
        let (size, (pivots, product)) = (rows.len(), self.eliminate(rows));
        if pivots.len() == size { product } else { 0 }
    }

    /// The pivot columns, and the product of the pivots with the sign of their rows' order.
    fn eliminate(self, mut rows: Vec<Vec<u64>>) -> (Vec<usize>, u64) {
        let (mut pivots, mut product) = (Vec::new(), 1);
        for column in 0..rows.first().map_or(0, Vec::len) {
            let Some(found) = rows.iter().position(|row| row[column] != 0) else { continue };
            let pivot_row = rows.remove(found);
            let pivot = pivot_row[column];
            product = self.mul(product, if found % 2 == 0 { pivot } else { self.sub(0, pivot) });
            let inverse = self.inverse(pivot);
            for row in &mut rows {
                let factor = self.minus_product(row[column], inverse);
                self.add_times(&mut row[column..], factor, &pivot_row[column..]);
            }
            pivots.push(column);
        }
        (pivots, product)
    }

    /// A gcd of two dense polynomials, constants first and with no leading zero.
    pub fn gcd(self, a: Vec<u64>, b: Vec<u64>) -> Vec<u64> {
        gcd(self, a, b)
    }
}

impl Residues for WideField {
    type Residue = u64;

    fn reciprocal(self, value: u64) -> u64 {
        self.inverse(value)
    }

    fn minus_product(self, a: u64, b: u64) -> u64 {
        self.sub(0, self.mul(a, b))
    }

    fn add_times(self, values: &mut [u64], factor: u64, other: &[u64]) {
        values.iter_mut().zip(other).for_each(|(a, &b)| *a = self.add(*a, self.mul(factor, b)));
    }
}
