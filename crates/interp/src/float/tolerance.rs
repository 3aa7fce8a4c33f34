//! The thresholds of the crate's floating code. Unless they say otherwise, lengths are shares of the object's size.

// Matrices.

/// A row's rounding error is this many units in the last place for each degree, with room for the factorisation's.
pub(crate) const ROW_ROUNDING: f64 = 16.0 * f64::EPSILON;
/// A point's row may be this many times further from the row space than the samples' are, being no sample.
pub(crate) const ROW_MARGIN: f64 = 1e3;
/// A share of a unit kernel vector that rounding does not reach while the kernel is clear.
pub(crate) const SIGNIFICANT: f64 = 1e-9;
/// A matrix under this condition number loses three digits at most, so no other samples are tried.
pub(crate) const WELL_CONDITIONED: f64 = 1e3;
/// Inverse iteration has settled when no entry of its unit vector moves by more than rounding does.
pub(crate) const SETTLED_VECTOR: f64 = 1e-14;
/// A denominator this small beside its terms has lost half its digits.
pub(crate) const CANCELLED: f64 = 1e-8;
/// A Jacobian's singular value under this share of the largest is rounding in the derivatives.
pub(crate) const JACOBIAN_RANK: f64 = 1e-12;
/// Values a period apart agree to this share, though the sum t + period is rounded.
pub(crate) const PERIODIC: f64 = 1e-11;

// Approximate equations.

/// A distance of this many steps between neighbouring doubles is rounding.
pub(crate) const ROUNDING_STEPS: f64 = 4.0;
/// A mean distance under this share of the box's narrowest side is as good as doubles allow.
pub(crate) const ROUNDING: f64 = 1e-13;
/// An equation this near is not worth refitting.
pub(crate) const NEAR_ENOUGH: f64 = 1e-10;
/// The true equation is preferred to a nearer impostor, unless rounding moves it this far.
pub(crate) const FAITHFUL: f64 = 1e-6;
/// Coefficients further than this from the exact ones share under three digits with them.
pub(crate) const OTHER_COEFFICIENTS: f64 = 1e-3;
/// The greatest weight 1 / |∇f| over the usual one; a singular point would otherwise be the only row.
pub(crate) const MAX_WEIGHT: f64 = 1e6;
/// The share of the points at which a bound on distances must hold; singular points would fail any.
pub(crate) const MOST: f64 = 0.9;

// Printing.

/// Doubles carry the coefficients if they move the zero set by less than this.
pub(crate) const NEGLIGIBLE: f64 = 1e-11;
/// Or by less than this share of the equation's own error.
pub(crate) const UNNOTICED: f64 = 0.02;
/// With fewer bits cancelled between the terms, the expansion is no more accurate than the doubles.
pub(crate) const HARMLESS_BITS: f64 = 3.0;
/// A term stands above the error if its share of the largest is this many times the error.
pub(crate) const ABOVE_ERROR: f64 = 100.0;
/// The bounds on that share: half the digits of a double, and low enough that some early term passes.
pub(crate) const LEADING_SHARE: [f64; 2] = [1e-8, 0.1];
/// An equation this near may be an exact one with short coefficients, so rounding them is tried.
pub(crate) const MAY_BE_EXACT: f64 = 1e-6;
/// The roundings tried, boldest first: the share of the largest term that is dropped, and the decimals kept.
pub(crate) const ROUNDINGS: [(f64, usize); 2] = [(1e-10, 9), (1e-12, 16)];

// Distances.

/// Under this distance, curvature changes the estimate |f| / |∇f| by about as small a share.
pub(crate) const FIRST_ORDER: f64 = 1e-3;
/// If the gradient changes by less than this share on the way to the zero set, no other sheet is nearer.
pub(crate) const STEADY_GRADIENT: f64 = 0.15;
/// A foot that is off sideways by this share of the distance gives that to the share's square.
pub(crate) const SETTLED_FOOT: f64 = 1e-3;
/// The step of central differences: the cube root of the precision balances truncation and rounding.
pub(crate) const DIFFERENCE_STEP: f64 = 1e-5;
/// Newton's method squares the error, so a step of this share of the root is the last.
pub(crate) const LAST_NEWTON_STEP: f64 = 1e-8;
/// Dividing by a factor 1 + t λ under this would lose four digits.
pub(crate) const NEAR_POLE: f64 = 1e-4;
