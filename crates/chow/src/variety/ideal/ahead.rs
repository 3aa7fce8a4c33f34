//! Several degrees of an affine curve at one stroke.
//!
//! With `h` the homogenising variable, a block of one degree is `h` times that of the degree before, and a
//! few further columns. So one kernel of a high degree holds those of all lower ones, times powers of `h`.
//! A sparse curve such as `t^301, t^370 + t, t^411` has its last generators hundreds of degrees apart.

use std::collections::VecDeque;

use implicitize_algebra::{Control, Stop};
use implicitize_ideal::{Powers, Sparse};

use super::layers::{BYTES, Layers};
use super::map::{degree, total_degree};
use super::ring::Ring;

/// Each stride adds one part in this many to the degree, which about doubles the work.
const STRIDE: u32 = 4;

/// The relations up to a degree that the search has not yet reached.
#[derive(Default)]
pub(super) struct Ahead {
    pub(super) until: u32,
    /// By ascending leading monomial.
    relations: VecDeque<Sparse>,
}

/// The standard monomials of one degree, ascending, and the key and place of each, sorted.
pub(super) type Columns = (Vec<Powers>, Vec<(u64, u32)>);

impl Ahead {
    /// Starts a stride from the degree `next`, and lists the monomials at its end that no lead divides.
    pub(super) fn stride(
        &mut self,
        ring: &Ring,
        leads: &[Powers],
        (next, highest): (u32, u32),
        control: &Control,
    ) -> Result<Columns, Stop> {
        self.until = (next + next / STRIDE).min(highest);
        let h = ring.coordinates;
        let mut layers = Layers::new(ring.keys[..h].to_vec());
        let (mut monomials, mut sorted) = (Vec::new(), Vec::new());
        for lift in (0..=self.until).rev() {
            let (first, own) =
                (monomials.len() as u32, layers.by_multidegree(ring.finite.as_ref()));
            let bytes = (BYTES + size_of::<Powers>() as f64) * (monomials.len() + own.len()) as f64;
            control.reserve(bytes, format_args!("the monomials of degree {}", self.until))?;
            monomials.extend((0..own.len() as u32).map(|place| {
                let mut monomial = layers.monomial(place);
                monomial.extend((lift > 0).then_some((h as u32, lift)));
                monomial
            }));
            let shift = ring.keys[h].wrapping_mul(lift.into());
            sorted.extend(own.iter().map(|&(key, place)| (key.wrapping_add(shift), first + place)));
            layers.grow(leads, control)?;
        }
        sorted.sort_unstable();
        Ok((monomials, sorted))
    }

    /// Keeps a stride's relations, each divided by the power of `h` in its leading monomial.
    pub(super) fn keep(&mut self, ring: &Ring, relations: impl Iterator<Item = Sparse>) {
        let h = ring.coordinates as u32;
        self.relations.extend(relations.map(|mut relation| {
            let lift =
                relation.terms[0].0.last().filter(|last| last.0 == h).map_or(0, |last| last.1);
            for (monomial, _) in &mut relation.terms {
                monomial
                    .last_mut()
                    .filter(|last| last.0 == h)
                    .into_iter()
                    .for_each(|last| last.1 -= lift);
                monomial.retain(|power| power.1 > 0);
            }
            relation
        }));
    }

    /// The relations up to the degree `next` whose leading monomials no lead divides.
    pub(super) fn take(&mut self, next: u32, leads: &[Powers]) -> Vec<Sparse> {
        let count = self.relations.partition_point(|relation| total_degree(relation) <= next);
        let divides = |lead: &Powers, monomial: &Powers| {
            degree(lead) <= degree(monomial)
                && lead.iter().all(|a| monomial.iter().any(|b| a.0 == b.0 && a.1 <= b.1))
        };
        let due = self.relations.drain(..count);
        due.filter(|relation| !leads.iter().any(|lead| divides(lead, &relation.terms[0].0)))
            .collect()
    }
}
