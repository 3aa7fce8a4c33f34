//! The queries of an assembly: each goes to the instances that it may concern, in their own coordinates.

mod crossings;
mod feet;
mod passages;
mod point;
mod ray;

use implicitize_predicates::Preimage;

use crate::assembly::Assembly;
use crate::bezier::Parameters;
use crate::error::{Error, invalid};
use crate::space::Vector;

/// Squares of distances must stay finite.
const FURTHEST: f64 = 1e100;

fn check(point: Vector) -> Result<(), Error> {
    match point.iter().all(|x| x.abs() <= FURTHEST) {
        true => Ok(()),
        false => invalid("a coordinate is not a finite number below 1e100"),
    }
}

impl Assembly {
    fn preimage(&self, instance: usize, face: usize, at: Parameters, is_free: bool) -> Preimage {
        let part = &self.parts[self.instances[instance].part];
        let (offset, parameters) = part.faces[face].reported(at);
        Preimage::new(parameters.to_vec(), is_free)
            .on(self.firsts[instance] + part.firsts[face] + offset)
    }
}
