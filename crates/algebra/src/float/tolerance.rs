//! The thresholds of the floating routines.

use std::ops::Range;

/// A sum of squares in this range has neither overflowed nor lost a term that matters to underflow.
pub(super) const SAFE_SQUARES: Range<f64> = 1e-280..1e280;
/// Matrices are scaled by at most 2 to this power, so that the scale and its inverse are normal doubles.
pub(super) const MAX_SCALE_EXPONENT: f64 = 1000.0;
/// A ratio of pivots above this loses so few digits that no other shift of a pencil is tried.
pub(super) const GOOD_PIVOT_RATIO: f64 = 1e-3;
/// A box's side under this share of its distance from the origin is rounding, which scaling would blow up.
pub(super) const ROUNDED_SIDE: f64 = 4.0 * f64::EPSILON;
/// A side under this share of the widest counts as flat: the cube of their ratio would leave the doubles.
pub(super) const FLAT_SIDE: f64 = 1e-100;
/// The reciprocal of a shorter side is about to overflow.
pub(super) const LEAST_SIDE: f64 = 1e-300;
