//! Equations against equations, and irrational ones against a curve.
//!
//! The curve, or else all of space, is multiplied by a line for each irrational number, and all
//! the equations are solved on that product.

use implicitize_algebra::{Certainty, Polynomial};
use itertools::Itertools;

use super::Irrational;
use crate::coordinate::nearest;
use crate::nearest::critical::whole_space;
use crate::shape::{Found, weight};
use crate::solve::Role;
use crate::tolerance::KNOWN_BITS;
use crate::{Crossing, Error, Intersection, Object, Overlap, Preimage};

impl Object {
    /// What a patch has in common with `other`, if that is only equations and they need solving here.
    pub(crate) fn meet_equations(
        &self,
        patch: usize,
        other: &Self,
    ) -> Result<Option<Intersection>, Error> {
        let (shape, dimension) = (self.pieces[patch].shape(), self.variables().len());
        let objects = match (shape, other.pieces[0].shape()) {
            (None, None) => vec![self, other],
            (Some(shape), None) if shape.ranges.len() == 1 && other.solvable().is_some() => {
                vec![other]
            }
            _ => return Ok(None),
        };
        let numbers: Vec<&Irrational> =
            objects.iter().filter_map(|object| object.solvable()).collect();
        let rational = objects.iter().filter(|object| object.solvable().is_none());
        let rational: Vec<&Polynomial> =
            rational.map(|object| object.equations(0)).flatten_ok().try_collect()?;
        let count =
            rational.len() + numbers.iter().map(|number| number.polynomials.len()).sum::<usize>();
        let infinite = || {
            Error::Inapplicable(
                "these equations meet in more than points; give one object by parameters".into(),
            )
        };
        if shape.is_none() && count < dimension {
            return Err(infinite());
        }
        let mut end = dimension;
        let places = numbers.iter().map(|number| {
            end += number.definitions.len();
            end - number.definitions.len()..end
        });
        let places = places.collect_vec();
        let product =
            shape.unwrap_or(&whole_space(dimension)).product(&whole_space(end - dimension));
        let system = |forms: &[Polynomial]| {
            let on = |p: &Polynomial, places: &mut dyn Iterator<Item = usize>| {
                let chosen = places.map(|place| &forms[place]).chain([weight(forms)]);
                p.homogenize(p.degree()).compose(&chosen.cloned().collect_vec())
            };
            let mut system = rational.iter().map(|p| on(p, &mut (0..dimension))).collect_vec();
            for (places, number) in places.iter().zip(&numbers) {
                system.extend(
                    number
                        .polynomials
                        .iter()
                        .map(|p| on(p, &mut (0..dimension).chain(places.clone()))),
                );
                system.extend(number.definitions.iter().map(|p| on(p, &mut places.clone())));
            }
            system
        };
        let findings = product.solve(system, 0.0, &self.options.control)?;
        if findings.is_partial {
            return Err(infinite());
        }
        let mut solutions = findings.points;
        solutions.retain_mut(|found| {
            let point = found.point(KNOWN_BITS);
            places
                .iter()
                .zip(&numbers)
                .all(|(places, number)| number.is_own(&point[places.clone()]))
        });
        let mut whole = Intersection::default();
        if solutions.iter().any(|found| found.solution.role == Role::Free)
            && product.dimension > end - dimension
        {
            whole.overlaps.push(Overlap {
                patches: [patch, 0],
                range: shape.map(|curve| curve.ranges[0].window()),
            });
            solutions.retain(|found| found.solution.role == Role::Isolated);
        }
        let crossing = |mut found: Found| {
            let own = found.parameters.iter().filter(|_| shape.is_some());
            let own = own.map(|values| Preimage::new(vec![values[0]], false).on(patch)).collect();
            Crossing { point: nearest(&found.point(64)[..dimension]), preimages: [own, Vec::new()] }
        };
        whole.points = solutions.into_iter().map(crossing).collect();
        let fitted = objects.iter().filter(|object| object.solvable().is_none());
        whole.certainty =
            fitted.map(|object| object.certainty()).max().unwrap_or(Certainty::Proved);
        Ok(Some(whole))
    }
}
