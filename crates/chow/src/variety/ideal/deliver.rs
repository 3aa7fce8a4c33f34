//! Handing generators over as soon as they are final, so that a search that stops loses nothing.

use std::cell::OnceCell;
use std::cmp::Reverse;

use implicitize_algebra::{Control, Stop};
use implicitize_ideal::{Powers, Sparse};
use itertools::Itertools;

use super::Sink;
use super::elimination::{dehomogenized, essential};
use super::gradings::{self, Gradings};
use super::lift::Lift;
use super::map::total_degree;
use super::race::{End, Race};
use super::search::Search;
use crate::variety::{Equations, Variety};

/// The delivery of what one prime finds.
pub(super) struct Delivery<'a> {
    variety: &'a Variety,
    /// It may hold generators from an earlier prime, which then proved unlucky.
    answer: &'a mut Equations,
    sink: Sink<'a>,
    /// How many of this prime's generators have been delivered.
    count: usize,
}

/// Forms with the added variable set to 1, their gradings, and positive weights among those.
struct Weighted {
    affine: Vec<Sparse>,
    gradings: Gradings,
    weights: Vec<u32>,
}

impl Weighted {
    fn new(forms: &[Sparse], coordinates: usize) -> Option<Self> {
        let affine =
            forms.iter().map(|form| dehomogenized(form.clone(), coordinates)).collect_vec();
        let pairs =
            affine.iter().flat_map(|form| form.terms.iter().map(|term| &term.0).tuple_windows());
        let gradings = gradings::equalizing(coordinates, pairs);
        Some(Self { weights: gradings::positive(&gradings, coordinates)?, affine, gradings })
    }
}

/// The forms without those that the others give, if positive weights make that a matter of linear algebra.
fn pruned(forms: &[Sparse], search: &Search<'_>, control: &Control) -> Result<Vec<Sparse>, Stop> {
    let Some(Weighted { affine, gradings, weights }) =
        Weighted::new(forms, search.ring.coordinates)
    else {
        return Ok(forms.to_vec());
    };
    let chosen = essential(&affine, weights, &gradings, search.map.modulus, control)?;
    Ok(chosen.into_iter().map(|k| forms[k].clone()).collect())
}

impl<'a> Delivery<'a> {
    pub(super) fn new(variety: &'a Variety, answer: &'a mut Equations, sink: Sink<'a>) -> Self {
        Self { variety, answer, sink, count: 0 }
    }

    /// Runs the search to its end; false if the prime was unlucky.
    pub(super) fn run(mut self, mut race: Race<'_>) -> Result<bool, Stop> {
        let (variety, ring, known) = (self.variety, race.search.ring, OnceCell::new());
        let is_rational_curve = variety.options.modulus.is_none() && variety.dimension() == 1;
        let curve_degree =
            || *known.get_or_init(|| is_rational_curve.then(|| variety.curve_degree()));
        // Under other weights than the total degree, a later generator can make an earlier one redundant.
        let (mut is_held, mut control) =
            (!race.goal.is_set && !ring.is_cone(), variety.control().clone());
        let end = loop {
            let before = race.search.generators.len();
            if let Some(end) = race.step(curve_degree, &control).transpose() {
                break end;
            }
            let found = &race.search.generators;
            is_held = is_held
                && (found.len() == before || Weighted::new(found, ring.coordinates).is_some());
            if !is_held {
                if !self.deliver(&race.search, found, &control)? {
                    return Ok(false);
                }
                self.answer.reached = Some(race.search.reached);
            }
        };
        if end == Err(Stop::Cancelled) {
            if !is_held {
                return Err(Stop::Cancelled);
            }
            control =
                Control::new().with_seed(control.seed()).with_max_memory(control.max_memory());
        }
        let (search, highest) = (&race.search, variety.options.max_degree.unwrap_or(u32::MAX));
        let wanted = |forms: &[Sparse]| forms.partition_point(|form| total_degree(form) <= highest);
        let mut forms = &search.generators[..wanted(&search.generators)];
        let (mut is_whole, mut fewest) = (forms.len() == search.generators.len(), Vec::new());
        if is_held {
            fewest.extend(pruned(&search.generators, search, &control)?);
            is_whole = wanted(&fewest) == fewest.len();
            if !is_whole {
                fewest = pruned(forms, search, &control)?;
            }
            forms = &fewest;
        }
        if !self.deliver(search, forms, &control)? {
            return Ok(false);
        }
        self.answer.reached = Some(search.reached);
        let is_complete = end? == End::Complete;
        self.answer.is_complete = is_complete && is_whole;
        self.answer.reached = variety.options.max_degree.filter(|_| !self.answer.is_complete);
        if variety.options.modulus.is_some() {
            // Modulo a prime the image can lose dimension, and its Jacobian can lose more.
            let least = race
                .dimension
                .unwrap_or(search.tangents.rank)
                .saturating_sub(usize::from(!ring.is_cone()));
            let loss = variety.general_dimension - least;
            self.answer.is_dimension_known = is_complete || race.goal.is_set || loss == 0;
            self.answer.dimension -= if self.answer.is_dimension_known { loss } else { 0 };
        }
        Ok(true)
    }

    /// Lifts, checks and hands over those `forms` that are new; false if the prime was unlucky.
    fn deliver(
        &mut self,
        search: &Search<'_>,
        forms: &[Sparse],
        control: &Control,
    ) -> Result<bool, Stop> {
        let fresh = &forms[self.count.min(forms.len())..];
        for group in fresh.chunk_by(|a, b| total_degree(a) == total_degree(b)) {
            let degree = total_degree(&group[0]);
            let control = &control.searching(degree, self.count + group.len());
            let Some(lifted) =
                Lift::new(self.variety, search.ring, &search.map, degree).run(group, control)?
            else {
                return Ok(false);
            };
            let sorted = group.iter().zip(lifted).sorted_by_cached_key(|(form, _)| {
                Reverse(first_term(form, search.ring.coordinates))
            });
            let lifted = sorted.map(|(_, generator)| generator).collect_vec();
            let earlier = &self.answer.generators[self.count..];
            self.count += lifted.len();
            if earlier.starts_with(&lifted) {
                continue;
            }
            if !earlier.is_empty() || !self.variety.prove_all(&lifted, control)? {
                return Ok(false);
            }
            (self.sink)(&lifted);
            self.answer.generators.extend(lifted);
        }
        Ok(true)
    }
}

/// A key for the term that prints first: the lexicographically greatest without the added variable.
fn first_term(form: &Sparse, coordinates: usize) -> Option<Vec<(Reverse<u32>, u32)>> {
    let key = |monomial: &Powers| {
        monomial.iter().map(|&(j, exponent)| (Reverse(j), exponent)).collect_vec()
    };
    let monomials = form.terms.iter().map(|term| &term.0);
    monomials
        .filter(|monomial| monomial.iter().all(|power| (power.0 as usize) < coordinates))
        .map(key)
        .max()
}
