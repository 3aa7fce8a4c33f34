//! Following a curve on a surface in the parameter plane.
//!
//! Errors are measured in space, so that the wild parameters near a pole do no harm.

use super::piece::Piece;
use crate::bezier::{Foot, Parameters, mix};
use crate::interpolate::{CHECKS, NODES, ORDER, evaluate, interpolate};
use crate::space::distance;
use crate::surface::Surface;

/// An edge that misses its face is followed to this share of the miss; more would be false precision.
const SHARE_OF_GAP: f64 = 0.02;

/// The allowed error doubles after this many trials, which bounds the work on a noisy curve.
const PATIENCE: i32 = 256;

/// A jump, as across a pole, is left in a range this narrow.
const NARROWEST: f64 = 1e-10;

/// Appends the pieces of the curve whose points on the surface `foot` gives from 0 to 1, and returns
/// how far from the curve they may be.
pub(super) fn trace(
    surface: &Surface,
    accuracy: f64,
    mut foot: impl FnMut(f64) -> Foot,
    pieces: &mut Vec<Piece>,
) -> f64 {
    let (domain, mut ranges, mut widest) = (surface.domain(), vec![[0.0, 1.0]], 0f64);
    let lift =
        |at: Parameters, neighbour: Parameters| [0, 1].map(|k| domain[k].lift(at[k], neighbour[k]));
    let mut trials = 0;
    while let Some([from, to]) = ranges.pop() {
        let mut at = |share: f64| foot(mix([from], [to], share)[0]);
        // In the order of the curve, so that each point is close to the last.
        let (first, early) = (at(0.0), [0, 1, 2, 3].map(|k| at(NODES[k])));
        let (middle, late, last) = (at(0.5), [4, 5, 6, 7].map(|k| at(NODES[k])), at(1.0));
        let (nodes, checks) = ([early, late], [first, middle, last]);
        let nodes = nodes.as_flattened();
        let gap = nodes.iter().chain(&checks).map(|foot| foot.distance).fold(0.0, f64::max);
        let allowed = accuracy.max(SHARE_OF_GAP * gap) * 2f64.powi(trials / PATIENCE);
        trials += 1;
        let mut values = [[0, 1].map(|k| domain[k].reduce(nodes[0].parameters[k])); ORDER];
        (1..ORDER).for_each(|k| values[k] = lift(nodes[k].parameters, values[k - 1]));
        let ends = [lift(first.parameters, values[0]), lift(last.parameters, values[ORDER - 1])];
        let (piece, error) = match straight_error(surface, ends, &values, nodes, allowed) {
            Some(error) => (Piece::Straight(ends), error),
            None => {
                let points = interpolate(&values);
                let errors = CHECKS.iter().zip(&checks);
                let errors = errors
                    .map(|(&t, foot)| distance(surface.point(evaluate(points, t)), foot.point));
                (Piece::Curved(Box::new(points)), errors.fold(0.0, f64::max))
            }
        };
        let is_tiny =
            nodes.iter().chain(&checks).all(|foot| distance(foot.point, middle.point) <= allowed);
        if error <= allowed && !is_tiny {
            pieces.push(piece);
            widest = widest.max(gap + error);
        } else if is_tiny || to - from <= NARROWEST || !allowed.is_finite() || error.is_nan() {
            pieces.push(Piece::Straight([values[0], lift(last.parameters, values[0])]));
            widest = widest.max(gap + distance(first.point, last.point));
        } else {
            ranges.extend([[from.midpoint(to), to], [from, from.midpoint(to)]]);
        }
    }
    widest
}

/// How far the points are from the segment between `ends`, if that is allowed. Their pace along it
/// does not matter.
fn straight_error(
    surface: &Surface,
    [start, end]: [Parameters; 2],
    values: &[Parameters; ORDER],
    feet: &[Foot],
    allowed: f64,
) -> Option<f64> {
    let speeds = surface.speeds(values[ORDER / 2]);
    let from_start = |at: Parameters| [0, 1].map(|k| (at[k] - start[k]) * speeds[k]);
    let [x, y] = from_start(end);
    // The middle strays most, and so refuses soonest.
    [3, 5, 1, 6, 2, 4, 0, 7].into_iter().try_fold(0f64, |worst, node| {
        let [a, b] = from_start(values[node]);
        let share = ((a * x + b * y) / (x * x + y * y).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        let error = distance(surface.point(mix(start, end, share)), feet[node].point);
        (error <= allowed).then(|| worst.max(error))
    })
}
