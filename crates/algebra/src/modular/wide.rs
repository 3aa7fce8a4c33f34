//! Word-size prime fields, for checks that must almost never be fooled.

use rand::RngExt;
use rug::Integer;

use super::field::CHECK_BITS;
use super::univariate::{Residues, gcd};
use crate::{Polynomial, Random};

/// Miller-Rabin with bases that are known to decide every 64-bit number.
pub(super) fn is_prime(n: u64) -> bool {
    const SMALL: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if n < 2 || SMALL.iter().any(|&prime| n.is_multiple_of(prime)) {
        return SMALL.contains(&n);
    }
    let (ring, twos) = (WideField { prime: n }, (n - 1).trailing_zeros());
    let bases = if n < 3_215_031_751 { &SMALL[..4] } else { &SMALL };
    bases.iter().all(|&base| {
        let start = ring.pow(base, (n - 1) >> twos);
        let squares = std::iter::successors(Some(start), |&x| Some(ring.mul(x, x)));
        start == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// The integers modulo a prime of about 62 bits, with residues in `0..prime`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WideField {
    prime: u64,
}

impl WideField {
    pub(crate) const MERSENNE: Self = Self { prime: (1 << 61) - 1 };

    /// The field of a uniformly random 62-bit prime.
    pub fn random(random: &mut Random) -> Self {
        loop {
            let prime = random.random_range(1u64 << 61..1 << 62) | 1;
            if is_prime(prime) {
                return Self { prime };
            }
        }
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
        if a >= b { a - b } else { a + self.prime - b }
    }

    /// The product.
    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        (u128::from(a) * u128::from(b) % u128::from(self.prime)) as u64
    }

    /// A power.
    pub fn pow(self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// The inverse; zero for zero.
    pub fn inverse(self, value: u64) -> u64 {
        self.pow(value, self.prime - 2)
    }

    /// The residue of an integer.
    pub fn integer(self, value: &Integer) -> u64 {
        let magnitude = match value.to_i128() {
            Some(small) => (small.unsigned_abs() % u128::from(self.prime)) as u64,
            None => Integer::from(&*value.as_abs() % self.prime).to_u64_wrapping(),
        };
        if value.is_negative() { self.sub(0, magnitude) } else { magnitude }
    }

    /// The value of an integer polynomial at a point.
    pub fn evaluate(self, polynomial: &Polynomial, point: &[u64]) -> u64 {
        assert_eq!(
            point.len(),
            polynomial.variables(),
            "the point needs one value for each variable"
        );
        let table = |(i, &value): (usize, &u64)| -> Vec<u64> {
            let powers = std::iter::successors(Some(1), |&power| Some(self.mul(power, value)));
            powers.take(polynomial.degree_in(i) as usize + 1).collect()
        };
        let tables: Vec<_> = point.iter().enumerate().map(table).collect();
        polynomial.terms().iter().fold(0, |sum, (monomial, coefficient)| {
            let factors = tables.iter().zip(monomial.iter()).filter(|(_, power)| **power > 0);
            let term = factors.fold(self.integer(coefficient), |product, (table, &power)| {
                self.mul(product, table[power as usize])
            });
            self.add(sum, term)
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
