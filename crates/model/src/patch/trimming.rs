//! The loops that trim a spline surface.

use super::Patch;

/// A closed curve in the plane of a surface's knots.
///
/// A point is on the trimmed surface if the weights of the loops around it add up to more than zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct TrimmingLoop {
    /// Its splines in order, each as Bézier pieces and running either way. Straight lines close any gaps.
    pub curves: Vec<Vec<Patch>>,
    /// Positive for an outer loop, negative for a hole. Without an outer loop, the whole surface counts 1.
    pub weight: i32,
}

/// Gives every piece of a surface its loops.
pub(super) fn trimmed(mut pieces: Vec<Patch>, loops: Vec<TrimmingLoop>) -> Vec<Patch> {
    let loops = (!loops.is_empty()).then(|| loops.into());
    pieces.iter_mut().for_each(|piece| piece.trimming.clone_from(&loops));
    pieces
}
