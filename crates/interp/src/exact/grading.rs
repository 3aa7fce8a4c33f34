//! A named constant in which the equation is homogeneous can be set to 1, and restored afterwards.

use implicitize_algebra::{Control, Integer, Polynomial, RationalMap, Stop};
use itertools::Itertools;

use super::constants::{bare_coordinates, others, slice_at};

pub(super) struct Grading {
    weights: Vec<i64>,
    axis: usize,
    /// The map with coordinate `axis` set to 1 and left out.
    pub(super) slice: RationalMap,
}

impl Grading {
    /// A grading in which a bare coordinate has weight.
    pub(super) fn find(map: &RationalMap, control: &Control) -> Result<Option<Self>, Stop> {
        if bare_coordinates(map).next().is_none() {
            return Ok(None);
        }
        let gradings = map.gradings(control)?;
        let mut choices = gradings.iter().cartesian_product(bare_coordinates(map).rev());
        Ok(choices.find_map(|(weights, axis)| {
            let small = |weight: &Integer| weight.to_i32().map(i64::from);
            let weights: Vec<i64> = weights.iter().map(small).collect::<Option<_>>()?;
            let slice = (weights[axis] != 0).then(|| slice_at(map, axis, 1.into()))??;
            Some(Self { weights, axis, slice })
        }))
    }

    /// The least homogeneous polynomial that is `equation` on the slice, if that vanishes on the image.
    pub(super) fn restore(
        &self,
        equation: &Polynomial,
        map: &RationalMap,
        control: &Control,
    ) -> Option<Polynomial> {
        let equation = equation.embed(self.weights.len(), &others(map, self.axis));
        let unit = self.weights[self.axis];
        let weight = |monomial: &[u32]| {
            unit.signum()
                * monomial.iter().zip(&self.weights).map(|(&e, w)| i64::from(e) * w).sum::<i64>()
        };
        let heaviest = equation.support().map(|monomial| weight(monomial)).max()?;
        let restored = equation.map_monomials(self.weights.len(), |monomial| {
            monomial.with_exponent(self.axis, ((heaviest - weight(monomial)) / unit.abs()) as u32)
        });
        map.satisfies(&restored, control).then(|| restored.normalized())
    }
}
