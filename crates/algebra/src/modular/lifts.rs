//! The images of several vectors on one plan, and the candidates that they give.

use std::ops::Range;

use rug::Integer;

use super::{Candidate, Field, Image, Lifter};

pub(super) struct Lifts {
    lifters: Vec<Lifter>,
    entries: usize,
    modulus: Integer,
    pub(super) used: usize,
    /// Whether a prime has come since the last candidate was sought.
    is_fresh: bool,
    /// The vector that last lacked primes. It is tried first, so that the others are not lifted in vain.
    hardest: usize,
}

impl Lifts {
    pub(super) fn new(field: Field, image: &Image) -> Self {
        let lifters = image.iter().map(|vector| Lifter::new(vector.len())).collect();
        let (entries, modulus) = (image.iter().map(Vec::len).sum(), Integer::from(1));
        let mut lifts = Self { lifters, entries, modulus, used: 0, is_fresh: false, hardest: 0 };
        lifts.push(field, image);
        lifts
    }

    pub(super) fn push(&mut self, field: Field, image: &Image) {
        assert_eq!(image.len(), self.lifters.len(), "the image has the wrong number of vectors");
        self.lifters.iter_mut().zip(image).for_each(|(lifter, vector)| lifter.push(field, vector));
        self.modulus *= field.prime();
        (self.used, self.is_fresh) = (self.used + 1, true);
    }

    /// A residue takes four bytes, and adds three to its integer.
    pub(super) fn bytes(&self) -> f64 {
        self.entries as f64 * (size_of::<Integer>() + 7 * self.used) as f64
    }

    pub(super) fn candidate(&mut self, exact: Option<&Range<f64>>) -> Option<Candidate> {
        let bits = self.modulus.significant_bits() - 1;
        if !std::mem::take(&mut self.is_fresh) || exact.is_some_and(|e| f64::from(bits) < e.start) {
            return None;
        }
        let mut vectors = vec![Vec::new(); self.lifters.len()];
        let first = self.hardest;
        for k in (first..vectors.len()).chain(0..first) {
            self.hardest = k;
            if exact.is_some() || self.lifters[k].is_zero() {
                vectors[k] = self.lifters[k].integers();
                continue;
            }
            let pair = self.lifters.get_disjoint_mut([k, first]).ok();
            let quick = pair.and_then(|[own, other]| own.direction_like(other, &vectors[first]));
            vectors[k] = quick.or_else(|| self.lifters[k].direction())?;
        }
        Some(Candidate { vectors, bits })
    }
}
