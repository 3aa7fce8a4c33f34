//! Where a curve that lies in a shape's variety lies on the shape itself.
//!
//! It can enter or leave only at an edge or a fold of the shape. Edges are intersected exactly, as
//! are the turning points of a curve; the folds of a surface are found by sampling and bisection.

use implicitize_algebra::{Certainty, Control, Polynomial};
use itertools::Itertools;

use crate::Error;
use crate::shape::{Findings, Shape};
use crate::tolerance::CHART_ROUNDING;

/// Samples between one exact mark and the next, where there may be a fold.
const SAMPLES: i32 = 12;

/// The solutions, in the parameters of both, of `first` = `second`. `product` is their product.
pub(crate) fn coincidences<'a>(
    product: &'a Shape,
    control: &Control,
) -> Result<Findings<'a>, Error> {
    let ambient = product.map.coordinates().len() / 2;
    let system =
        |forms: &[Polynomial]| (0..ambient).map(|i| &forms[i] - &forms[ambient + i]).collect();
    product.solve(system, 0.0, control)
}

/// Values of the curve's parameter among which are all where it meets an end of `target`, a curve,
/// or an edge of `target`, a surface.
pub(crate) fn marks(curve: &Shape, target: &Shape, control: &Control) -> Result<Vec<f64>, Error> {
    let meetings = |other: &Shape| -> Result<Vec<f64>, Error> {
        let product = curve.product(other);
        let points = coincidences(&product, control)?.points;
        Ok(points.iter().flat_map(|found| &found.parameters).map(|both| both[0]).collect())
    };
    let marks: Vec<f64> = match target.ranges.len() {
        1 => meetings(target)?,
        2 => target.edges().iter().map(meetings).flatten_ok().try_collect()?,
        _ => Vec::new(),
    };
    Ok(marks.into_iter().filter(|t| t.is_finite()).sorted_by(f64::total_cmp).dedup().collect())
}

/// Values spread between two ends, either of which may be infinite.
pub(crate) fn samples([low, high]: [f64; 2], count: i32) -> Vec<f64> {
    // The odd factors keep the values off the special points of tidy input.
    let far = |step: i32| 0.7371 * 2f64.powi(step - count / 3);
    match (low.is_finite(), high.is_finite()) {
        (true, true) => (0..count)
            .map(|step| low + (high - low) * (f64::from(step) + 0.4813) / f64::from(count))
            .collect(),
        (true, false) => (0..count).map(|step| low + low.abs().max(1.0) * far(step)).collect(),
        (false, true) => {
            (0..count).rev().map(|step| high - high.abs().max(1.0) * far(step)).collect()
        }
        (false, false) => [samples([low, 0.0], count), samples([0.0, high], count)].concat(),
    }
}

/// That of [`stretches`] on this target. A map of degree 1 has no fold to miss.
pub(crate) fn stretch_certainty(target: &Shape) -> Certainty {
    let may_fold = target.ranges.len() > 1 && target.forms.iter().any(|form| form.degree() > 1);
    if may_fold { Certainty::Approximate } else { Certainty::Proved }
}

/// The ranges of the curve's parameter over which it lies on `target`, given the [`marks`].
pub(crate) fn stretches(
    curve: &Shape,
    target: &Shape,
    marks: &[f64],
    control: &Control,
) -> Result<Vec<[f64; 2]>, Error> {
    covered(curve, target, 1, marks, control)
}

/// The ranges of a curve's parameter whose points other values give too, given its marks on itself.
pub(crate) fn retraced(
    curve: &Shape,
    marks: &[f64],
    control: &Control,
) -> Result<Vec<[f64; 2]>, Error> {
    covered(curve, curve, 2, marks, control)
}

/// The ranges over which the curve's points have at least `times` preimages on the target.
fn covered(
    curve: &Shape,
    target: &Shape,
    times: usize,
    marks: &[f64],
    control: &Control,
) -> Result<Vec<[f64; 2]>, Error> {
    let is_on = |t: f64| match curve.point(&[t]) {
        Some(point) => Ok::<_, Error>(target.fibre_or_limit(&point, control)?.len() >= times),
        None => Ok(false),
    };
    let ([start, end], count) =
        (curve.ranges[0].window(), if target.ranges.len() == 1 { 1 } else { SAMPLES });
    let mut stretches: Vec<[f64; 2]> = Vec::new();
    let mut record = |range: [f64; 2]| match stretches.last_mut() {
        Some(last) if is_one_value(last[1], range[0]) => last[1] = range[1],
        _ => stretches.push(range),
    };
    for (low, high) in [start].iter().chain(marks).chain(&[end]).copied().tuple_windows() {
        if is_one_value(low, high) {
            continue;
        }
        let verdicts: Vec<(f64, bool)> = samples([low, high], count)
            .into_iter()
            .map(|t| Ok::<_, Error>((t, is_on(t)?)))
            .try_collect()?;
        let mut entry = verdicts[0].1.then_some(low);
        for ((mut before, was_on), (mut after, _)) in
            verdicts.into_iter().tuple_windows().filter(|(a, b)| a.1 != b.1)
        {
            while !is_one_value(before, after) {
                let middle = before.midpoint(after);
                *(if is_on(middle)? == was_on { &mut before } else { &mut after }) = middle;
            }
            match entry.take() {
                Some(entry) => record([entry, before]),
                None => entry = Some(after),
            }
        }
        entry.into_iter().for_each(|entry| record([entry, high]));
    }
    Ok(stretches)
}

/// Whether two values differ only by rounding.
pub(crate) fn is_one_value(a: f64, b: f64) -> bool {
    (a - b).abs() <= 2.0 * CHART_ROUNDING * a.abs().min(b.abs()).max(1.0)
}

/// Whether a value lies in one of the stretches, or off one by rounding.
pub(crate) fn is_within(stretches: &[[f64; 2]], t: f64) -> bool {
    stretches.iter().any(|&[low, high]| {
        (low..=high).contains(&t) || is_one_value(t, low) || is_one_value(t, high)
    })
}
