//! Volumes and mixed volumes.
//!
//! A normalised volume is the sum over the facets of their own, times their lattice distance from a vertex.

use crate::cone::{common, maximal};
use crate::int::{Int, difference};
use crate::lattice::{covolume, hermite};
use crate::mixed::initial_cells;
use crate::polytope::check_points;
use crate::{Error, Polytope, Result};
use implicitize_algebra::Control;
use itertools::Itertools;
use rug::{Integer, Rational};
use std::collections::HashMap;

/// A face's normalised volume beside that of one simplex spanning it. Both are measured in the
/// projection on the face's first independent coordinates.
#[derive(Clone)]
struct Measured {
    volume: Int,
    /// The Hermite basis of the simplex's edges.
    edges: Vec<Vec<Int>>,
}

/// Measures a face as the union of the cones from its first vertex over the opposite facets.
struct Pyramids<'a> {
    vertices: &'a [Vec<Int>],
    known: HashMap<Vec<usize>, Measured>,
    control: &'a Control,
}

impl Pyramids<'_> {
    fn measure(&mut self, face: &[usize], facets: &[Vec<usize>]) -> Result<Measured> {
        self.control.checkpoint()?;
        /// A remembered face, with its vertices and its volume.
        const FACE_BYTES: f64 = 1024.0;
        self.control.reserve(FACE_BYTES * self.known.len() as f64, "the polytope's faces")?;
        let mut result = Measured { volume: i64::from(face.len() == 1).into(), edges: Vec::new() };
        for facet in facets.iter().filter(|facet| facet.first().is_some_and(|&v| v != face[0])) {
            if !self.known.contains_key(facet) {
                let meets = facets.iter().filter(|other| *other != facet);
                let ridges = maximal(meets.map(|other| (common(facet, other), ())).collect());
                let ridges = ridges.into_iter().map(|(ridge, ())| ridge).collect_vec();
                let measured = self.measure(facet, &ridges)?;
                self.known.insert(facet.clone(), measured);
            }
            let base = &self.known[facet];
            let rise = difference(&self.vertices[face[0]], &self.vertices[facet[0]]);
            result.edges = hermite(base.edges.iter().cloned().chain([rise]));
            let cone = (&base.volume * &covolume(&result.edges)).div_exact(&covolume(&base.edges));
            result.volume = &result.volume + &cone;
        }
        Ok(result)
    }
}

impl Polytope {
    /// The volume within the affine hull, in units of the smallest lattice simplex there.
    pub fn normalized_volume(&self, control: &Control) -> Result<Integer> {
        let vertices = &self.hull.vertices;
        let facets = self.hull.facets.iter().map(|facet| facet.points.clone()).collect_vec();
        let mut pyramids = Pyramids { vertices, known: HashMap::new(), control };
        let whole = pyramids.measure(&(0..vertices.len()).collect_vec(), &facets)?;
        Ok(whole.volume.div_exact(&covolume(&self.directions)).to_integer())
    }

    /// The volume within the affine hull, where a cell of that hull's lattice has volume 1. For a
    /// polytope of full dimension it is the usual volume.
    pub fn volume(&self, control: &Control) -> Result<Rational> {
        let simplices = Integer::from(Integer::factorial(self.dimension() as u32));
        Ok((self.normalized_volume(control)?, simplices).into())
    }
}

/// The mixed volume of `n` polytopes in `n`-space, scaled so that it counts the roots with nonzero
/// coordinates of generic polynomials with these Newton polytopes.
pub fn mixed_volume(polytopes: &[Polytope], control: &Control) -> Result<Integer> {
    let expected = check_points(polytopes.iter().map(Polytope::vertices))?;
    if polytopes.len() != expected {
        return Err(Error::SupportCount { found: polytopes.len(), expected });
    }
    let (mut points, mut sets) = (Vec::new(), Vec::new());
    for Polytope { hull, .. } in polytopes {
        sets.push((points.len()..points.len() + hull.vertices.len()).collect_vec());
        points.extend_from_slice(&hull.vertices);
    }
    let mut total = Int::ZERO;
    initial_cells(&points, &sets, control, |cell| total = &total + cell.volume())?;
    Ok(total.to_integer())
}
