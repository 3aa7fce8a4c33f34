//! The standard monomials of each degree: those that no leading monomial divides.
//!
//! A monomial is stored as a power of its last variable times an earlier monomial, so its size does
//! not grow with the number of variables. Each layer ascends in the reverse lexicographic order.

use std::collections::HashMap;

use implicitize_algebra::{Control, Stop};
use implicitize_ideal::Powers;
use rayon::prelude::*;

use super::gradings::FiniteGrading;

/// The memory for one monomial: its node, its key and mask, and its place in the sorted list, with slack.
pub(super) const BYTES: f64 = 56.0;
/// A shorter list is sorted sooner than a thread wakes.
const PARALLEL_SORT: usize = 20_000;

#[derive(Clone, Copy)]
struct Node {
    variable: u32,
    exponent: u32,
    /// The place of the other factor in its own layer.
    rest: u32,
}

pub(super) struct Layers {
    /// A hash of each variable's multidegree that adds over products. A collision only joins two blocks.
    keys: Vec<u64>,
    layers: Vec<Vec<Node>>,
    /// For each monomial of the last layer: its key, and a bit for each of its variables.
    marks: Vec<(u64, u64)>,
    stored: usize,
}

fn mask(powers: &[(u32, u32)]) -> u64 {
    powers.iter().fold(0, |mask, power| mask | 1 << (power.0 % 64))
}

impl Layers {
    /// The layer of the monomial 1.
    pub(super) fn new(keys: Vec<u64>) -> Self {
        let one = Node { variable: 0, exponent: 0, rest: 0 };
        Self { keys, layers: vec![vec![one]], marks: vec![(0, 0)], stored: 1 }
    }

    fn last(&self) -> &[Node] {
        &self.layers[self.layers.len() - 1]
    }

    /// The powers of a monomial of this degree, the last variable first.
    fn powers(&self, mut degree: usize, mut place: u32) -> impl Iterator<Item = (u32, u32)> {
        std::iter::from_fn(move || {
            let node = self.layers[degree][place as usize];
            (degree, place) = (degree - node.exponent as usize, node.rest);
            (node.exponent > 0).then_some((node.variable, node.exponent))
        })
    }

    /// A monomial of the last layer.
    pub(super) fn monomial(&self, place: u32) -> Powers {
        let mut powers: Powers = self.powers(self.layers.len() - 1, place).collect();
        powers.reverse();
        powers
    }

    /// At most how many monomials the next layer has. Fails if they would pass a limit.
    pub(super) fn reserve_next(&self, control: &Control) -> Result<usize, Stop> {
        let degree = self.layers.len();
        let size: usize =
            self.last().iter().map(|node| self.keys.len() - node.variable as usize).sum();
        let needed = BYTES * size as f64 + (size_of::<Node>() * self.stored) as f64;
        control.reserve(needed, format_args!("the monomials of degree {degree}"))?;
        if u32::try_from(size).is_err() {
            return Err(Stop::TooLarge(format!("degree {degree} has over 2^32 monomials")));
        }
        Ok(size)
    }

    /// Adds the next layer, less the multiples of `leads`.
    pub(super) fn grow(&mut self, leads: &[Powers], control: &Control) -> Result<(), Stop> {
        let (degree, size) = (self.layers.len(), self.reserve_next(control)?);
        // The other factor is standard, so a leading monomial that divides ends in the same power.
        let mut by_ending: HashMap<(u32, u32), Vec<_>> = HashMap::new();
        for (last, rest) in leads.iter().filter_map(|lead| lead.split_last()) {
            by_ending.entry(*last).or_default().push((mask(rest), rest));
        }
        let (mut nodes, mut marks) = (Vec::with_capacity(size), Vec::with_capacity(size));
        for variable in (0..self.keys.len() as u32).rev() {
            control.checkpoint()?;
            let first = self.last().partition_point(|node| node.variable > variable);
            let mut ending = (0, &[][..]);
            for place in first as u32..self.last().len() as u32 {
                let (parent, (key, bits)) =
                    (self.last()[place as usize], self.marks[place as usize]);
                let node = match parent.variable == variable {
                    true => Node { exponent: parent.exponent + 1, ..parent },
                    false => Node { variable, exponent: 1, rest: place },
                };
                if ending.0 != node.exponent {
                    let leads = by_ending.get(&(variable, node.exponent));
                    ending = (node.exponent, leads.map_or(&[][..], Vec::as_slice));
                }
                let divides = |&(own, rest): &(u64, &[(u32, u32)])| {
                    let mut powers = self.powers(degree - 1, place);
                    own & !bits == 0
                        && rest.iter().rev().all(|&(j, e)| {
                            powers.find(|p| p.0 <= j).is_some_and(|p| p.0 == j && p.1 >= e)
                        })
                };
                if !ending.1.iter().any(divides) {
                    nodes.push(node);
                    marks.push((
                        key.wrapping_add(self.keys[variable as usize]),
                        bits | mask(&[(variable, 1)]),
                    ));
                }
            }
        }
        nodes.shrink_to_fit();
        self.stored += nodes.len();
        self.layers.push(nodes);
        self.marks = marks;
        Ok(())
    }

    /// The key and place of each monomial of the last layer, sorted: a block is a run of equal keys.
    pub(super) fn by_multidegree(&self, finite: Option<&FiniteGrading>) -> Vec<(u64, u32)> {
        let mut all: Vec<_> = self.marks.iter().map(|mark| mark.0).zip(0..).collect();
        if let Some(finite) = finite {
            for (key, place) in &mut all {
                *key = key.wrapping_add(finite.key(self.powers(self.layers.len() - 1, *place)));
            }
        }
        if all.len() < PARALLEL_SORT {
            all.sort_unstable()
        } else {
            all.par_sort_unstable()
        }
        all
    }

    /// Drops the monomials at these places of the last layer.
    pub(super) fn remove(&mut self, places: &[u32]) {
        let mut keep = vec![true; self.marks.len()];
        places.iter().for_each(|&place| keep[place as usize] = false);
        let (mut for_nodes, mut for_marks) = (keep.iter(), keep.iter());
        self.marks.retain(|_| for_marks.next() == Some(&true));
        self.layers
            .last_mut()
            .into_iter()
            .for_each(|nodes| nodes.retain(|_| for_nodes.next() == Some(&true)));
    }
}
