//! The graded ring in which the ideal is sought.
//!
//! Unless the ideal is homogeneous in the total degree, the ring has one more variable, last, whose
//! value is 1. Its homogeneous ideal then holds the equations of each degree.

use implicitize_algebra::{Control, Integer, RationalMap, Stop};
use implicitize_ideal::{Modulus, Sparse};
use itertools::Itertools;
use rand::RngExt;

use super::gradings::{self, FiniteGrading, Gradings, weight};
use super::map::ScaledMap;

/// Hidden gradings are sought up to this many coordinates, as that takes a cubic time.
const MAX_HIDDEN: usize = 100;

pub(super) struct Ring {
    /// A value for each variable.
    pub(super) map: ScaledMap,
    pub(super) coordinates: usize,
    /// Gradings of the ideal. They have no weight for the added variable, which weighs nothing.
    pub(super) gradings: Gradings,
    pub(super) parameter_gradings: Gradings,
    /// For each variable, a random combination of its weights.
    pub(super) keys: Vec<u64>,
    pub(super) finite: Option<FiniteGrading>,
}

impl Ring {
    pub(super) fn new(
        map: &RationalMap,
        modulus: Option<Modulus>,
        control: &Control,
    ) -> Result<Self, Stop> {
        let (coordinates, mut scaled) = (map.coordinates().len(), ScaledMap::new(map, modulus));
        let parameter_gradings = scaled.parameter_gradings();
        let gradings: Gradings = if modulus.is_none() && coordinates <= MAX_HIDDEN {
            let narrow = |weights: &Vec<Integer>| {
                weights.iter().map(|w| w.to_i32().map(i64::from)).collect()
            };
            map.gradings(control)?.iter().filter_map(narrow).collect()
        } else {
            parameter_gradings.iter().map(|weights| scaled.coordinate_weights(weights)).collect()
        };
        if !gradings::include_degree(&gradings, coordinates, control) {
            scaled.homogenize();
        }
        let (mut keys, mut random) = (vec![0u64; scaled.quotients.len()], control.random(0));
        for weights in &gradings {
            let factor: u64 = random.random();
            keys.iter_mut()
                .zip(weights)
                .for_each(|(key, &w)| *key = key.wrapping_add(factor.wrapping_mul(w as u64)));
        }
        let finite = FiniteGrading::new(&scaled);
        Ok(Self { map: scaled, coordinates, gradings, parameter_gradings, keys, finite })
    }

    pub(super) fn variables(&self) -> usize {
        self.keys.len()
    }

    /// Whether the ideal is homogeneous without the added variable.
    pub(super) fn is_cone(&self) -> bool {
        self.variables() == self.coordinates
    }

    /// The hash of a monomial's multidegree.
    pub(super) fn key(&self, monomial: &[(u32, u32)]) -> u64 {
        let terms = monomial
            .iter()
            .map(|&(j, exponent)| self.keys[j as usize].wrapping_mul(exponent.into()));
        let finite = self.finite.as_ref().map_or(0, |own| own.key(monomial.iter().copied()));
        terms.fold(finite, u64::wrapping_add)
    }

    /// Whether a polynomial is homogeneous in the gradings, as all of a reduced basis are unless the prime is unlucky.
    pub(super) fn is_homogeneous(&self, polynomial: &Sparse) -> bool {
        self.gradings.iter().all(|weights| {
            let own = |monomial: &[(u32, u32)]| {
                weight(
                    weights,
                    &monomial[..monomial.partition_point(|p| (p.0 as usize) < weights.len())],
                )
            };
            polynomial.terms.iter().map(|term| own(&term.0)).all_equal()
        })
    }
}
