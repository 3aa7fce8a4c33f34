//! From images modulo primes back to integers.

use rand::{RngExt, SeedableRng};
use rayon::prelude::*;
use rug::ops::RemRounding;
use rug::{Integer, Rational};

use super::Field;
use super::lattice::{DIMENSION, Lattice};
use crate::Random;
use crate::exact::without_content;

/// Denominators cleared from one candidate. The probes seldom share even one small factor.
const MAX_DENOMINATORS: usize = 4;
/// Each choice of probes is blind to a given vector once in 64 times at most.
const MAX_SALTS: u64 = 32;
/// Combining fewer residues than this takes about a millisecond, too little to share between threads.
const PARALLEL_RESIDUES: usize = 100_000;

/// The fraction n/d congruent to `residue` with |n| <= `bound` and 2 d `bound` < `modulus`, if there is one.
fn rational_reconstruction(
    residue: &Integer,
    modulus: &Integer,
    bound: &Integer,
) -> Option<Rational> {
    let (mut a, mut b) = (modulus.clone(), residue.clone().rem_euc(modulus));
    let (mut u, mut v) = (Integer::new(), Integer::from(1));
    while b > *bound {
        let (quotient, remainder) = a.div_rem(b.clone());
        u -= &quotient * &v;
        (a, b, u, v) = (b, remainder, v, u);
    }
    (v.clone().abs() * bound * 2u32 < *modulus).then(|| Rational::from((b, v)))
}

/// Collects the images of one vector modulo distinct primes and recovers it.
///
/// What it returns is a candidate, to be checked by the caller.
#[derive(Clone, Debug)]
pub struct Lifter {
    length: usize,
    images: Vec<(Field, Vec<f32>)>,
    modulus: Integer,
    /// Sees only a few small random combinations of the entries.
    lattice: Lattice,
    /// Picks those combinations.
    salt: u64,
    /// The factor for each image that gave the last direction.
    scales: Vec<f64>,
}

impl Lifter {
    /// A lifter for vectors of `length` entries.
    pub fn new(length: usize) -> Self {
        let modulus = Integer::from(1);
        Self {
            length,
            images: Vec::new(),
            modulus,
            lattice: Lattice::new(),
            salt: 0,
            scales: Vec::new(),
        }
    }

    /// Adds the image modulo one more prime.
    pub fn push(&mut self, field: Field, residues: &[f64]) {
        assert_eq!(residues.len(), self.length, "the image has the wrong length");
        assert!(!self.modulus.is_divisible_u(field.prime()), "this prime was used before");
        self.modulus *= field.prime();
        self.images.push((field, residues.iter().map(|&residue| residue as f32).collect()));
    }

    /// The product of the primes so far.
    pub fn modulus(&self) -> &Integer {
        &self.modulus
    }

    /// The integers of least magnitude that have all the images (Chinese remainders).
    pub fn integers(&self) -> Vec<Integer> {
        self.combine(&vec![1.0; self.images.len()])
    }

    /// The vector of coprime integers, the last nonzero one positive, of which every image is a
    /// multiple; `None` while the primes are too few.
    ///
    /// Each image may be scaled in its own way. The primes need 1.25 times the bits of the answer
    /// (twice, if the entries have small relations, and no more than the bits if the images are
    /// those of one integer vector), and a few wrong images only raise that number. A call that
    /// finds nothing is cheap.
    pub fn direction(&mut self) -> Option<Vec<Integer>> {
        self.update_lattice();
        if let Some(short) = self.lattice.outlier() {
            let size = short.iter().map(|entry| entry.clone().abs()).max()?;
            if let found @ Some(_) = self.scaled(self.lattice.scales(short), size) {
                return found;
            }
        }
        let size = self.lattice.unscaled_size()?;
        self.scaled(vec![1.0; self.images.len()], size)
    }

    /// [`direction`](Self::direction), if the factors that served `other`, whose entries are `found`,
    /// serve here too. So they do for vectors of one echelon form, whose denominators divide one minor.
    pub(super) fn direction_like(
        &mut self,
        other: &Self,
        found: &[Integer],
    ) -> Option<Vec<Integer>> {
        // Each denominator that is cleared makes one entry small by force, so others must confirm it.
        let (_, first) = self.images.first()?;
        let is_long =
            first.iter().filter(|&&residue| residue != 0.0).count() > 2 * MAX_DENOMINATORS;
        if !is_long || self.modulus != other.modulus || other.scales.len() != self.images.len() {
            return None;
        }
        self.scaled(other.scales.clone(), found.iter().max_by(|a, b| a.cmp_abs(b))?.clone().abs())
    }

    /// The direction, if these factors take the images to a vector with entries of about this size.
    fn scaled(&mut self, mut scales: Vec<f64>, size: Integer) -> Option<Vec<Integer>> {
        let bound = (size * &self.modulus).sqrt() >> 1;
        let mut entries = self.combine(&scales);
        // The probes may share a small factor by chance, which shows as a denominator in the entries.
        for _ in 0..MAX_DENOMINATORS {
            let Some(large) = entries.iter().find(|entry| entry.cmp_abs(&bound).is_gt()) else {
                let sign = entries.iter().rfind(|entry| **entry != 0)?.clone().signum();
                entries.iter_mut().for_each(|entry| *entry *= &sign);
                self.scales = scales;
                return Some(without_content(entries));
            };
            let fraction = rational_reconstruction(large, &self.modulus, &bound)?;
            for (scale, (field, _)) in scales.iter_mut().zip(&self.images) {
                *scale = field.mul(*scale, field.integer(fraction.denom()));
            }
            entries = self.combine(&scales);
        }
        None
    }

    /// Whether every image is zero.
    pub(super) fn is_zero(&self) -> bool {
        self.images.iter().all(|(_, image)| is_zero(image))
    }

    /// Shows the lattice the new images. A zero image says nothing about a direction, and is dropped.
    fn update_lattice(&mut self) {
        while let Some((field, image)) = self.images.get(self.lattice.len()) {
            let probes = probe(*field, image, self.salt);
            // The lattice may fall back on the first two probes, so they must see every image.
            if probes[..2] != [0.0; 2] {
                self.lattice.push(*field, probes);
            } else if is_zero(image) || self.salt == MAX_SALTS {
                self.modulus.div_exact_u_mut(field.prime());
                self.images.remove(self.lattice.len());
            } else {
                (self.lattice, self.salt) = (Lattice::new(), self.salt + 1);
            }
        }
    }

    /// Chinese remainders of the images, each multiplied by its scale.
    fn combine(&self, scales: &[f64]) -> Vec<Integer> {
        let unit = |((field, _), &scale): (&(Field, _), &f64)| {
            let others = Integer::from(self.modulus.div_exact_u_ref(field.prime()));
            let factor = field.mul(scale, field.inverse(field.integer(&others)));
            others * factor as i32
        };
        let units: Vec<Integer> = self.images.iter().zip(scales).map(unit).collect();
        let half = Integer::from(&self.modulus >> 1);
        let entry = |index: usize| {
            let mut sum = Integer::with_capacity(self.modulus.significant_bits() as usize + 128);
            sum += &half;
            units
                .iter()
                .zip(&self.images)
                .for_each(|(unit, (_, image))| sum += unit * image[index] as i32);
            sum.rem_euc(&self.modulus) - &half
        };
        if self.length * units.len() < PARALLEL_RESIDUES {
            (0..self.length).map(entry).collect()
        } else {
            (0..self.length).into_par_iter().map(entry).collect()
        }
    }
}

fn is_zero(image: &[f32]) -> bool {
    image.iter().all(|&residue| residue == 0.0)
}

/// The same combinations for every prime, with nonzero multipliers so that no large entry hides.
fn probe(field: Field, image: &[f32], salt: u64) -> [f64; DIMENSION] {
    let mut random = Random::seed_from_u64(salt);
    let mut sums = [0.0; DIMENSION];
    for &residue in image {
        let draws = random.random::<u32>();
        for (sum, shift) in sums.iter_mut().zip((0..).step_by(3)) {
            let multiplier =
                [-4.0, -3.0, -2.0, -1.0, 1.0, 2.0, 3.0, 5.0][(draws >> shift & 7) as usize];
            *sum += multiplier * f64::from(residue);
        }
    }
    sums.map(|sum| field.reduce(sum))
}
