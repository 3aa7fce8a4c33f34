//! The lattice of short integer vectors that are proportional to given images modulo primes.
//!
//! Modulo M it has determinant M^(k-1) in dimension k, so a vector v stands out once M passes
//! |v|^(k/(k-1)). Reconstructing fractions one by one is the case k = 2, and needs |v|^2.

use std::array::from_fn;

use itertools::Itertools;
use rug::Integer;

use super::Field;

/// Five dimensions save three primes in eight; more cost more than they save.
pub(super) const DIMENSION: usize = 5;
/// The shortest vector stands out when it is 2 to this power shorter than the next.
const GAP_BITS: u32 = 8;
/// Rounding may keep the floating reduction from settling; an unfinished one only delays the answer.
const MAX_STEPS: usize = 2000;
/// Doubles cannot reduce a basis whose lengths differ by more bits than this, after a congruence adds 23.
const MAX_SKEW_BITS: u32 = 20;
/// Multiples up to here are exact in doubles.
const MAX_MULTIPLE: f64 = 1e15;
/// The usual factor in Lovász's condition.
const LOVASZ: f64 = 0.75;

type Square<T> = [[T; DIMENSION]; DIMENSION];
type Image = (Field, [f64; DIMENSION]);

/// The search runs in floating point while the basis stays balanced, as it does for a general vector.
/// A vector with small relations among its entries skews it, and is then sought in two exact dimensions.
#[derive(Clone, Debug)]
pub(super) struct Lattice {
    images: Vec<Image>,
    /// Reduced, with the shortest vector first.
    basis: Vec<Vec<Integer>>,
    /// The first two entries by Chinese remainders, with no scaling, and their modulus.
    unscaled: [Integer; 2],
    modulus: Integer,
}

fn bits(vector: &[Integer]) -> u32 {
    vector.iter().map(Integer::significant_bits).max().unwrap_or(0)
}

fn identity(size: usize) -> Vec<Vec<Integer>> {
    (0..size).map(|i| (0..size).map(|j| u32::from(i == j).into()).collect()).collect()
}

/// Zero when `vector` and the image are proportional in places `i` and `j`.
fn minor((field, image): &Image, vector: &[Integer], i: usize, j: usize) -> f64 {
    field.reduce(field.integer(&vector[i]) * image[j] - field.integer(&vector[j]) * image[i])
}

impl Lattice {
    pub(super) fn new() -> Self {
        let (unscaled, modulus) = (Default::default(), 1.into());
        Self { images: Vec::new(), basis: identity(DIMENSION), unscaled, modulus }
    }

    /// How many images have been seen.
    pub(super) fn len(&self) -> usize {
        self.images.len()
    }

    /// Keeps the vectors that are multiples of `image` in `field`.
    pub(super) fn push(&mut self, field: Field, image: [f64; DIMENSION]) {
        let inverse = field.inverse(field.integer(&self.modulus));
        for (value, residue) in self.unscaled.iter_mut().zip(image) {
            let digit = field.mul(field.sub(residue, field.integer(value)), inverse);
            *value += &self.modulus * digit as i32;
        }
        self.modulus *= field.prime();
        let image = (field, image);
        self.images.push(image);
        let fits = |vector: &[Integer]| {
            (0..vector.len()).all(|i| (0..i).all(|j| minor(&image, vector, i, j) == 0.0))
        };
        if self.basis.len() == 2 {
            return self.restrict(&image);
        }
        if self.outlier().is_some_and(fits) {
            return;
        }
        let (low, high) =
            self.basis.iter().map(|vector| bits(vector)).minmax().into_option().unwrap_or_default();
        let skipped_some = self.outlier().is_some();
        if skipped_some || high - low > MAX_SKEW_BITS {
            self.basis = identity(2);
            return self.images.clone().iter().for_each(|image| self.restrict(image));
        }
        self.restrict(&image);
    }

    /// The shortest vector, if it is far shorter than the others.
    pub(super) fn outlier(&self) -> Option<&[Integer]> {
        let (first, rest) = self.basis.split_first()?;
        rest.iter().all(|vector| bits(vector) >= bits(first) + GAP_BITS).then_some(first)
    }

    /// The size of the entries, if the images seem to be those of one integer vector.
    pub(super) fn unscaled_size(&self) -> Option<Integer> {
        (bits(&self.unscaled) + 2 * GAP_BITS <= self.modulus.significant_bits())
            .then(|| Integer::from(1) << bits(&self.unscaled))
    }

    /// The factor that takes each image to `vector`.
    pub(super) fn scales(&self, vector: &[Integer]) -> Vec<f64> {
        let scale = |(field, image): &Image| {
            let (entry, residue) =
                vector.iter().zip(image).find(|(_, residue)| **residue != 0.0)?;
            Some(field.mul(field.integer(entry), field.inverse(*residue)))
        };
        self.images.iter().map(|image| scale(image).unwrap_or(0.0)).collect()
    }

    fn restrict(&mut self, image: &Image) {
        let (field, size) = (image.0, self.basis.len());
        let Some(unit) = image.1[..size].iter().position(|&entry| entry != 0.0) else { return };
        for other in (0..size).filter(|&other| other != unit) {
            let minors: Vec<f64> =
                self.basis.iter().map(|vector| minor(image, vector, other, unit)).collect();
            let Some(pivot) = minors.iter().position(|&minor| minor != 0.0) else { continue };
            let (inverse, pivot_vector) = (field.inverse(minors[pivot]), self.basis[pivot].clone());
            for (i, vector) in self.basis.iter_mut().enumerate() {
                let multiple = if i == pivot {
                    field.prime() as i32 - 1
                } else {
                    -field.mul(minors[i], inverse) as i32
                };
                vector.iter_mut().zip(&pivot_vector).for_each(|(entry, p)| *entry += p * multiple);
            }
            if size == 2 { self.reduce_pair() } else { self.reduce_leading_bits() }
        }
    }

    /// Lagrange's reduction, which updates the Gram matrix as it goes.
    fn reduce_pair(&mut self) {
        let dot = |i: usize, j: usize| {
            Integer::from(Integer::dot(self.basis[i].iter().zip(&self.basis[j])))
        };
        let (mut first, mut mixed, mut second) = (dot(0, 0), dot(0, 1), dot(1, 1));
        loop {
            let (multiple, rest) = mixed.clone().div_rem_round(first.clone());
            second -= (mixed + &rest) * &multiple;
            mixed = rest;
            let (short, long) = self.basis.split_at_mut(1);
            long[0]
                .iter_mut()
                .zip(&short[0])
                .for_each(|(entry, other)| *entry -= other * &multiple);
            if second >= first {
                return;
            }
            self.basis.swap(0, 1);
            (first, second) = (second, first);
        }
    }

    fn reduce_leading_bits(&mut self) {
        let shift = self.basis.iter().map(|vector| bits(vector)).max().unwrap_or(0) as i32;
        let leading = |entry: &Integer| {
            let (mantissa, exponent) = entry.to_f64_exp();
            mantissa * f64::from_bits(((exponent as i32 - shift + 1023).max(0) as u64) << 52)
        };
        let change = reducing_change(from_fn(|i| from_fn(|j| leading(&self.basis[i][j]))));
        let combine = |multiples: [i64; DIMENSION], j: usize| {
            let terms = self.basis.iter().zip(multiples);
            // Room for a multiple's word saves growing the sum.
            let sum = Integer::with_capacity(shift as usize + 128);
            let terms = terms.filter(|(_, multiple)| *multiple != 0);
            terms.fold(sum, |sum, (vector, multiple)| sum + &vector[j] * multiple)
        };
        self.basis =
            change.map(|multiples| (0..DIMENSION).map(|j| combine(multiples, j)).collect()).into();
    }
}

/// The unimodular matrix that makes the rows of `basis` LLL-reduced.
fn reducing_change(mut basis: Square<f64>) -> Square<i64> {
    let dot = |a: &[f64; DIMENSION], b: &[f64; DIMENSION]| {
        (0..DIMENSION).map(|j| a[j] * b[j]).sum::<f64>()
    };
    let mut change: Square<i64> = from_fn(|i| from_fn(|j| i64::from(i == j)));
    let (mut orthogonal, mut lengths) = (basis, [0.0; DIMENSION]);
    let mut k = 0;
    for _ in 0..MAX_STEPS {
        for i in (0..k).rev() {
            let multiple = (dot(&basis[k], &orthogonal[i]) / lengths[i]).round();
            if multiple == 0.0 {
                continue;
            }
            let exact: [f64; DIMENSION] =
                from_fn(|j| change[k][j] as f64 - multiple * change[i][j] as f64);
            if !exact.iter().all(|entry| entry.abs() < MAX_MULTIPLE) {
                return change;
            }
            change[k] = exact.map(|entry| entry as i64);
            basis[k] = from_fn(|j| basis[k][j] - multiple * basis[i][j]);
        }
        let (mut rest, mut before_last) = (basis[k], 0.0);
        for i in 0..k {
            before_last = dot(&rest, &rest);
            let along = dot(&rest, &orthogonal[i]) / lengths[i];
            rest = from_fn(|j| rest[j] - along * orthogonal[i][j]);
        }
        (orthogonal[k], lengths[k]) = (rest, dot(&rest, &rest));
        if k > 0 && before_last < LOVASZ * lengths[k - 1] {
            basis.swap(k - 1, k);
            change.swap(k - 1, k);
            k -= 1;
        } else if k + 1 == DIMENSION {
            break;
        } else {
            k += 1;
        }
    }
    change
}
