//! Where a curve or path meets itself: the solutions of x(s) = x(t) with s ≠ t.
//!
//! Two half-branches leave each inner point of a segment, and one each end. A joint has two in all,
//! so the points that count are those with three or more, in whatever order the segments come.

use implicitize_algebra::{Control, Rational};
use implicitize_model::{Chart, Patch};
use itertools::Itertools;
use rayon::prelude::*;

use super::curves::with_curve;
use crate::coordinate::{exact, nearest};
use crate::net::vector::{padded, sub, unit};
use crate::shape::{Found, Shape};
use crate::solve::Role;
use crate::stretch::{coincidences, is_one_value, is_within, marks, retraced};
use crate::{Crossing, Error, Intersection, Object, Overlap, Preimage};

fn difference(a: &[Rational], b: &[Rational]) -> Vec<Rational> {
    a.iter().zip(b).map(|(a, b)| (a - b).into()).collect()
}

fn dot(a: &[Rational], b: &[Rational]) -> Rational {
    a.iter().zip(b).map(|(a, b)| Rational::from(a * b)).sum()
}

fn end(patch: &Patch, side: usize) -> &[Rational] {
    &patch.points()[side * (patch.points().len() - 1)]
}

/// Whether the control points advance along the chord, so that the curve does.
fn is_monotonic(patch: &Patch) -> bool {
    let chord = difference(end(patch, 1), end(patch, 0));
    chord.iter().any(|x| *x != 0)
        && patch.points().iter().map(|point| dot(point, &chord)).is_sorted()
}

/// The end of each at which two segments join, if a plane through it shows that they meet nowhere else.
fn sole_joint(pair: [&Patch; 2]) -> Option<[usize; 2]> {
    let sides = [[1, 0], [0, 1], [0, 0], [1, 1]]
        .into_iter()
        .find(|&[a, b]| end(pair[0], a) == end(pair[1], b))?;
    let joint = end(pair[0], sides[0]);
    let [back, ahead] =
        [0, 1].map(|k| unit(padded(nearest(&difference(end(pair[k], 1 - sides[k]), joint)))));
    let normal = exact(&sub(ahead, back)).ok()?;
    let keeps_side = |k: usize| {
        let heights = pair[k]
            .points()
            .iter()
            .filter(|point| point[..] != *joint)
            .map(|point| dot(&difference(point, joint), &normal).cmp0());
        end(pair[k], 1 - sides[k]) != joint && heights.dedup().eq([(2 * k).cmp(&1)])
    };
    (keeps_side(0) && keeps_side(1)).then_some(sides)
}

/// The loops of one curve, and the ranges that it runs through more than once.
fn within(shape: &Shape, patch: usize, control: &Control) -> Result<Intersection, Error> {
    let product = shape.product(shape);
    let mut solutions = coincidences(&product, control)?.points;
    solutions.iter_mut().for_each(|found| found.parameters.retain(|both| both[0] != both[1]));
    solutions.retain(|found| !found.parameters.is_empty());
    let stretches = match solutions.iter().any(|found| found.solution.role == Role::Free) {
        true => retraced(shape, &marks(shape, shape, control)?, control)?,
        false => Vec::new(),
    };
    // On a retraced stretch every point is a solution, and only an isolated one is a further branch.
    solutions.retain(|found| {
        (found.solution.role == Role::Isolated && found.forms()[0].variables() == 2)
            || !is_within(&stretches, found.parameters[0][0])
    });
    let crossing = |mut found: Found| {
        let places = |side: usize| {
            found
                .parameters
                .iter()
                .map(|both| Preimage::new(vec![both[side]], false).on(patch))
                .collect()
        };
        let preimages = [places(0), places(1)];
        Crossing { point: nearest(&found.point(64)[..shape.map.coordinates().len()]), preimages }
    };
    let overlaps = stretches
        .iter()
        .map(|&range| Overlap { patches: [patch; 2], range: Some(range) })
        .collect();
    Ok(Intersection {
        points: solutions.into_iter().map(crossing).collect(),
        overlaps,
        ..Intersection::default()
    })
}

impl Object {
    /// Where a curve or path crosses, touches or retraces itself. Joints between segments do not count.
    ///
    /// A point's first list of preimages holds its first pass, and the second list the others.
    ///
    /// ```
    /// let nodal: implicitize_predicates::Object = "x = t^2 - 1, y = t^3 - t".parse()?;
    /// assert_eq!(nodal.self_intersection()?.points[0].point, [0.0, 0.0]);
    /// # Ok::<(), implicitize_predicates::Error>(())
    /// ```
    pub fn self_intersection(&self) -> Result<Intersection, Error> {
        self.check_constants()?;
        if let Some(locus) = &self.locus
            && locus.dimension()? == 1
        {
            return self.traced_self_intersection(locus);
        } else if self.pieces.iter().any(|piece| piece.parameters() != 1) {
            return Err(Error::Inapplicable(
                "self-crossings are found for curves with one parameter, and for paths".into(),
            ));
        }
        let pairs = self.pieces.iter().enumerate().flat_map(|(first, piece)| {
            let bounds = piece.bounds();
            let near = self.hierarchy.select(|other| other.meets(&bounds, self.rounding()));
            near.into_iter()
                .filter(move |&second| second >= first)
                .map(move |second| [first, second])
        });
        let parts: Vec<_> =
            pairs.collect_vec().into_par_iter().map(|pair| self.meet_own(pair)).collect();
        let mut whole = Intersection::of_parts(parts)?;
        whole.merge_points();
        for crossing in &mut whole.points {
            let mut places = crossing.preimages.concat();
            places.sort_by(Preimage::order);
            places.dedup();
            let later = places.split_off(1);
            crossing.preimages = [places, later];
        }
        let ends_overlap = |place: &Preimage| {
            let own = whole.overlaps.iter().filter(|overlap| overlap.patches[0] == place.patch);
            own.flat_map(|overlap| overlap.range)
                .flatten()
                .any(|end| is_one_value(end, place.parameters[0]))
        };
        whole.points.retain(|crossing| {
            let places = || crossing.preimages.iter().flatten();
            places().map(|place| self.half_branches(place)).sum::<usize>() > 2
                && !places().any(ends_overlap)
        });
        Ok(whole)
    }

    fn half_branches(&self, place: &Preimage) -> usize {
        let range = self.pieces[place.patch].shape().map(|shape| &shape.ranges[0]);
        let is_end = range.is_some_and(|range| {
            let is_cyclic = !range.is_restricted() && !matches!(range.chart, Chart::Exponential(_));
            !is_cyclic
                && range.window().iter().any(|&end| {
                    end == place.parameters[0] || is_one_value(end, place.parameters[0])
                })
        });
        2 - usize::from(is_end)
    }

    fn meet_own(&self, patches: [usize; 2]) -> Result<Intersection, Error> {
        let (pieces, is_one) = (patches.map(|patch| &self.pieces[patch]), patches[0] == patches[1]);
        if let [Some(first), Some(second)] = pieces.map(|piece| piece.patch.as_ref()) {
            if is_one && is_monotonic(first) {
                return Ok(Intersection::default());
            } else if !is_one && let Some(sides) = sole_joint([first, second]) {
                let preimages = [0, 1]
                    .map(|k| vec![Preimage::new(vec![sides[k] as f64], false).on(patches[k])]);
                let points = vec![Crossing { point: nearest(end(first, sides[0])), preimages }];
                return Ok(Intersection { points, ..Intersection::default() });
            }
        }
        match pieces.map(|piece| piece.shape().filter(|shape| shape.dimension == 1)) {
            [Some(shape), _] if is_one => within(shape, patches[0], &self.options.control),
            [Some(first), Some(second)] => {
                with_curve([first, second], patches, &self.options.control)
            }
            _ => Ok(Intersection::default()),
        }
    }
}
