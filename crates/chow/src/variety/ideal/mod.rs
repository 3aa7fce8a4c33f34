//! Minimal generators of the ideal of an image.
//!
//! `search` interpolates them modulo one prime, and `race` decides when they are all found. Each
//! degree is then lifted and checked (`lift`). A prime can only add relations, so once they lift, no
//! generator over the rationals is missing.

mod ahead;
mod blocks;
mod deliver;
mod dense;
mod elimination;
mod extension;
mod gradings;
mod layers;
mod lift;
mod map;
mod primality;
mod proof;
mod race;
mod ring;
mod search;
mod staircase;

use implicitize_algebra::modular::Lifting;
use implicitize_algebra::{Certainty, Fingerprint, RationalFunction};
use implicitize_ideal::Modulus;
use itertools::Itertools;

use self::deliver::Delivery;
use self::map::total_degree;
use self::race::{Goal, Race};
use self::ring::Ring;
use self::search::Search;
use super::error::{Result, VarietyError};
use super::{Equations, Generator, Variety};

/// Samples tried under a modulus. One gives a false relation far less often than once in a thousand.
const SAMPLES: usize = 12;

/// Takes the generators as soon as they are final, in order.
pub(super) type Sink<'a> = &'a mut dyn FnMut(&[Generator]);

impl Variety {
    /// The generators that the options ask for. With a `budget` of work, it interpolates only that much.
    pub(super) fn generators(&self, budget: Option<f64>, sink: Sink<'_>) -> Result<Equations> {
        let (options, control) = (&self.options, self.control());
        let ring = Ring::new(&self.general, options.modulus, control)?;
        let primes: Box<dyn Iterator<Item = Modulus>> = match options.modulus {
            Some(modulus) => Box::new(std::iter::repeat_n(modulus, SAMPLES)),
            None => Box::new(
                Lifting::new("searching", Fingerprint::new("guides").with(&self.general), control)
                    .guides(|_| true)
                    .map(Modulus::from),
            ),
        };
        let certainty = if options.prove { Certainty::Proved } else { Certainty::Probable };
        let mut answer = self.answer(Vec::new(), certainty, "interpolation");
        for (seed, modulus) in (0..).zip(primes) {
            let map = match ring.map.reduce(modulus) {
                Ok(map) => map,
                Err(_) if options.modulus.is_none() => continue,
                Err(index) => {
                    let coordinate = self.variables[index].clone();
                    return Err(VarietyError::Undefined { coordinate, modulus: modulus.prime() });
                }
            };
            let search = Search::new(&ring, map, self.general_dimension, seed, control);
            let sufficient = if ring.is_cone() { None } else { self.graph_degree(&search) };
            let is_set = !options.ideal && options.max_degree.is_none();
            let goal = Goal { is_set, max_degree: options.max_degree, sufficient, budget };
            match Delivery::new(self, &mut answer, sink).run(Race::new(search, goal)) {
                Ok(true) => return Ok(answer),
                Ok(false) => {}
                Err(cause) => {
                    return Err(VarietyError::Unfinished { found: Box::new(answer), cause });
                }
            }
        }
        Err(VarietyError::Unverified)
    }

    /// The degree of a polynomial map whose parameters are linear in its coordinates.
    ///
    /// Its image is a graph, whose ideal the equations of that degree generate.
    fn graph_degree(&self, search: &Search<'_>) -> Option<u32> {
        if self.options.modulus.is_some() {
            let degrees =
                search.map.quotients.iter().map(|[top, _]| total_degree(top)).collect_vec();
            let rank = search.tangents.rank_of(degrees.iter().positions(|&degree| degree <= 1));
            let is_graph = search.map.denominators().is_empty() && rank > self.general_dimension;
            return is_graph.then(|| degrees.into_iter().fold(1, u32::max));
        }
        let coordinates = self.member().coordinates();
        let linear =
            coordinates.iter().positions(|coordinate| coordinate.degree() <= 1).collect_vec();
        let is_graph = coordinates.iter().all(|coordinate| coordinate.denominator().is_constant())
            && self.member().project(&linear).dimension() == self.dimension();
        is_graph.then(|| coordinates.iter().map(RationalFunction::degree).fold(1, u32::max))
    }
}
