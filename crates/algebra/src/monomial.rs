//! Exponent vectors in graded lexicographic order.

use std::cmp::Ordering;
use std::ops::{Deref, DerefMut, Mul};

use smallvec::{SmallVec, smallvec};

/// A product of powers of variables; it dereferences to its exponents.
///
/// The order is graded lexicographic: by total degree, then by the first exponent, and so on.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Monomial(SmallVec<[u32; 4]>);

/// One copy of memory; the derived form clones each exponent.
impl Clone for Monomial {
    #[inline]
    fn clone(&self) -> Self {
        Self::new(self)
    }
}

impl Monomial {
    /// The monomial with these exponents.
    #[inline]
    pub fn new(exponents: &[u32]) -> Self {
        Self(SmallVec::from_slice(exponents))
    }

    /// The monomial 1.
    pub fn one(variables: usize) -> Self {
        Self(smallvec![0; variables])
    }

    /// The variable `index`.
    pub fn variable(variables: usize, index: usize) -> Self {
        Self::one(variables).with_exponent(index, 1)
    }

    /// All monomials of total degree exactly `degree`, ascending.
    pub fn of_degree(variables: usize, degree: u32) -> Vec<Self> {
        fn fill(current: &mut Monomial, index: usize, left: u32, all: &mut Vec<Monomial>) {
            if index == current.len() {
                all.extend((left == 0).then(|| current.clone()));
                return;
            }
            let least = if index + 1 == current.len() { left } else { 0 };
            for exponent in least..=left {
                current[index] = exponent;
                fill(current, index + 1, left - exponent, all);
            }
        }
        let mut all = Vec::new();
        fill(&mut Self::one(variables), 0, degree, &mut all);
        all
    }

    /// All monomials of total degree at most `degree`, ascending.
    pub fn up_to_degree(variables: usize, degree: u32) -> Vec<Self> {
        (0..=degree).flat_map(|degree| Self::of_degree(variables, degree)).collect()
    }

    /// How many monomials [`up_to_degree`](Self::up_to_degree) gives, for estimates made before allocating.
    pub fn count_up_to_degree(variables: usize, degree: u32) -> f64 {
        (1..=variables).fold(1.0, |count, k| count * (f64::from(degree) + k as f64) / k as f64)
    }

    /// The total degree.
    #[inline]
    pub fn degree(&self) -> u32 {
        self.iter().sum()
    }

    /// This monomial with one exponent replaced.
    pub fn with_exponent(&self, variable: usize, exponent: u32) -> Self {
        let mut changed = self.clone();
        changed[variable] = exponent;
        changed
    }

    /// The quotient by `divisor`, if it divides.
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        self.iter().zip(divisor.iter()).map(|(a, b)| a.checked_sub(*b)).collect()
    }

    /// The greatest common divisor.
    pub fn gcd(&self, other: &Self) -> Self {
        self.iter().zip(other.iter()).map(|(a, b)| *a.min(b)).collect()
    }
}

impl Mul for &Monomial {
    type Output = Monomial;

    fn mul(self, other: Self) -> Monomial {
        self.iter().zip(other.iter()).map(|(a, b)| u32::strict_add(*a, *b)).collect()
    }
}

impl Deref for Monomial {
    type Target = [u32];

    #[inline]
    fn deref(&self) -> &[u32] {
        &self.0
    }
}

impl DerefMut for Monomial {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u32] {
        &mut self.0
    }
}

impl FromIterator<u32> for Monomial {
    fn from_iter<I: IntoIterator<Item = u32>>(exponents: I) -> Self {
        Self(exponents.into_iter().collect())
    }
}

impl Ord for Monomial {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.degree().cmp(&other.degree()).then_with(|| self.0.cmp(&other.0))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
