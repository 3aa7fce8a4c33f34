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

// Fits. Lengths are shares of the points' spread.

/// A mean distance of this many steps between neighbouring doubles is rounding, that of the fit included.
pub(crate) const FIT_ROUNDING_STEPS: f64 = 8.0;
/// The rounding of one residual, with room for the few operations behind it.
pub(crate) const ROUNDED_RESIDUAL: f64 = 8.0 * f64::EPSILON;
/// Normal equations are rounded by this share of their diagonal, so less damping would not keep them definite.
pub(crate) const LEAST_DAMPING: f64 = 1e-14;
/// An unknown is damped as if its squared influence were at least this share of the greatest.
pub(crate) const LEAST_INFLUENCE: f64 = 1e-9;
/// An eigenvalue under this, of normal equations with unit diagonal, is within a hundred times their rounding.
pub(crate) const SINGULAR: f64 = 1e-13;
/// The step of one-sided differences: the square root of the precision balances truncation and rounding.
pub(crate) const DERIVATIVE_STEP: f64 = 1e-8;
/// Two descents whose costs differ by under this share have found one minimum.
pub(crate) const SAME_COST: f64 = 1e-4;
/// Two curvatures this near are equal, and one this small is 0, as in the ten digits that an equation is printed with.
pub(crate) const SAME_DIMENSION: f64 = 1e-10;
/// A shape this large bends away from its flat limit by little more than rounding, so it has run off.
pub(crate) const RUN_OFF: f64 = 1e6;
/// Exact points that no shape of the kind fits count as having this noise, which keeps its size under [`RUN_OFF`].
pub(crate) const LEAST_NOISE: f64 = 1e-5;
/// Normals keep this weight beside exact points: its square is clear of [`SINGULAR`], and moves no tenth digit.
pub(crate) const LEAST_NORMAL_WEIGHT: f64 = 1e-5;
/// The bounds on the weight of normals in a polynomial's fit, which keep both kinds of rows above rounding.
pub(crate) const NORMAL_WEIGHTS: [f64; 2] = [1e-9, 1.0];
/// A point this near is never a stray: an ill-conditioned fit of exact points is no nearer.
pub(crate) const EXACT_DISTANCE: f64 = 1e-10;
