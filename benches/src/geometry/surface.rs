//! Patches in the power basis, and rays at known points of them.

use std::fs;

use anyhow::Result;
use implicitize_algebra::float::normalize;
use implicitize_algebra::{Polynomial, Random};
use implicitize_model::{Patch, PatchFile};
use rand::RngExt;
use serde_json::Value;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Aim {
    /// Any point, from any direction.
    Anywhere,
    /// A point of an edge or a corner, collapsed ones too.
    Seams,
    /// Along the tangent plane, or at an angle of 1e-9 to 1e-2 to it.
    Grazing,
}

impl Aim {
    /// The distance from the known point within which there must be a hit. Rounding moves a tangent
    /// point by its square root or, where the surface is nearly flat, by more.
    pub(crate) fn radius(self) -> f64 {
        if self == Self::Grazing { 1e-3 } else { 1e-7 }
    }
}

/// A patch in the power basis, which the rays' own code does not use.
pub(crate) struct Surface(Vec<Polynomial<f64>>);

impl Surface {
    pub(crate) fn new(patch: &Patch) -> Self {
        Self(patch.map().homogeneous().iter().map(Polynomial::to_f64).collect())
    }

    pub(crate) fn point(&self, parameters: &[f64]) -> [f64; 3] {
        [0, 1, 2].map(|k| self.0[k].evaluate(parameters) / self.0[3].evaluate(parameters))
    }

    /// A ray with a unit direction, as origin and direction, that passes a point of the patch at t = 1.
    pub(crate) fn ray(&self, aim: Aim, random: &mut Random) -> [f64; 6] {
        let mut parameters = [(); 2].map(|()| random.random_range(0.0..1.0));
        let mut direction = [(); 3].map(|()| random.random_range(-1.0..1.0));
        if aim == Aim::Seams {
            (0..2).for_each(|_| {
                parameters[random.random_range(0..2)] = f64::from(random.random_range(0..2))
            });
        } else if aim == Aim::Grazing {
            // The teaset's weights are constant, so the numerators' derivatives are tangents.
            let mut tangent = [0, 1, 2].map(|k| {
                (0..2).map(|j| direction[j] * self.0[k].derivative(j).evaluate(&parameters)).sum()
            });
            normalize(&mut tangent);
            let angle = if random.random_bool(0.3) {
                0.0
            } else {
                10f64.powf(random.random_range(-9.0..-2.0))
            };
            direction = tangent.map(|x| x + angle * random.random_range(-1.0..1.0));
        }
        normalize(&mut direction);
        let ([x, y, z], [a, b, c]) = (self.point(&parameters), direction);
        [x - a, y - b, z - c, a, b, c]
    }
}

pub(crate) fn numbers(list: &Value) -> Vec<f64> {
    list.as_array().into_iter().flatten().filter_map(Value::as_f64).collect()
}

pub(crate) fn read(path: &str) -> Result<Vec<Patch>> {
    Ok(fs::read_to_string(path)?.parse::<PatchFile>()?.patches)
}
