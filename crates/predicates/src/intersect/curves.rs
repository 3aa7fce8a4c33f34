//! A curve against another curve, or against a surface or any other variety.
//!
//! Two curves meet where x(s) = y(t), and a curve meets the zero set of f where f(x(s)) = 0.

use implicitize_algebra::Control;

use super::Part;
use crate::coordinate::nearest;
use crate::shape::{Found, Shape};
use crate::solve::Role;
use crate::stretch::{coincidences, is_within, marks, stretch_certainty, stretches};
use crate::tolerance::KNOWN_BITS;
use crate::{Crossing, Error, Intersection, Overlap, Preimage};

fn overlaps(stretches: &[[f64; 2]], patches: [usize; 2]) -> Vec<Overlap> {
    stretches.iter().map(|&range| Overlap { patches, range: Some(range) }).collect()
}

fn on(patch: usize, preimages: impl IntoIterator<Item = Preimage>) -> Vec<Preimage> {
    preimages.into_iter().map(|preimage| preimage.on(patch)).collect()
}

fn is_free(found: &Found) -> bool {
    found.solution.role == Role::Free
}

/// Solves first(s) = second(t). A curve of solutions is an overlap, unless one of the two is a single point.
pub(super) fn with_curve(
    curves: [&Shape; 2],
    patches: [usize; 2],
    control: &Control,
) -> Result<Intersection, Error> {
    let [first, second] = curves;
    let product = first.product(second);
    let solutions = coincidences(&product, control)?.points;
    let stretches = match first.dimension * second.dimension == 1 && solutions.iter().any(is_free) {
        true => stretches(first, second, &marks(first, second, control)?, control)?,
        false => Vec::new(),
    };
    let crossing = |mut found: Found| {
        let preimages = [0, 1].map(|side| {
            let values = found
                .parameters
                .iter()
                .map(|both| Preimage::new(vec![both[side]], curves[side].dimension == 0));
            on(patches[side], values)
        });
        Crossing { point: nearest(&found.point(64)[..first.map.coordinates().len()]), preimages }
    };
    let points =
        solutions.into_iter().filter(|found| !is_within(&stretches, found.parameters[0][0]));
    Ok(Intersection {
        points: points.map(crossing).collect(),
        overlaps: overlaps(&stretches, patches),
        ..Intersection::default()
    })
}

/// Puts the curve into the target's equations, and inverts the target at each root.
pub(super) fn with_variety(
    curve: &Shape,
    patch: usize,
    target: Part,
) -> Result<Intersection, Error> {
    let (equations, control) = (target.equations()?, &target.object.options.control);
    let solutions = curve.solve(|forms| equations.on(forms), 0.0, control)?.points;
    let shape = target.shape();
    if curve.dimension == 1 && solutions.iter().any(is_free) {
        return Ok(inside(curve, patch, target)?.resting_on(equations.certainty));
    }
    let mut points = Vec::new();
    for mut found in solutions {
        let preimages = match (shape, found.rational_point()) {
            (None, _) => Vec::new(),
            (Some(shape), Some(point)) => shape.fibre_or_limit(&point, control)?,
            (Some(shape), None) => shape.fibre_of_rounded(&found.point(KNOWN_BITS), control)?,
        };
        if shape.is_none() || target.object.options.whole_variety || !preimages.is_empty() {
            let preimages = [on(patch, found.preimages()), on(target.patch, preimages)];
            points.push(Crossing { point: nearest(&found.point(64)), preimages });
        }
    }
    Ok(Intersection { points, certainty: equations.certainty, ..Intersection::default() })
}

/// The part that lies on the target, of a curve that lies in its variety.
fn inside(curve: &Shape, patch: usize, target: Part) -> Result<Intersection, Error> {
    let (control, patches) = (&target.object.options.control, [patch, target.patch]);
    let Some(shape) = target.shape().filter(|_| !target.object.options.whole_variety) else {
        return Ok(Intersection {
            overlaps: overlaps(&[curve.ranges[0].window()], patches),
            ..Intersection::default()
        });
    };
    let marks = marks(curve, shape, control)?;
    let stretches = stretches(curve, shape, &marks, control)?;
    let mut points = Vec::new();
    for (t, point) in marks
        .into_iter()
        .filter(|&t| !is_within(&stretches, t))
        .filter_map(|t| Some((t, curve.point(&[t])?)))
    {
        let preimages = [
            on(patch, [Preimage::new(vec![t], false)]),
            on(target.patch, shape.fibre_of_double(&point, control)?),
        ];
        points.push(Crossing { point: nearest(&point), preimages });
    }
    let (overlaps, certainty) = (overlaps(&stretches, patches), stretch_certainty(shape));
    Ok(Intersection { points, overlaps, certainty, ..Intersection::default() })
}
