//! Every distance, angle and precision at which two things count as one, each with its reason.
//!
//! Distances are relative to the model's size, the diagonal of its box, unless stated otherwise.

// What the caller is promised.

/// A point this near a patch lies on it, so that points copied with ten digits pass.
pub(crate) const POINT: f64 = 1e-9;

/// A ray this near a patch meets it. It is well above rounding, so that no seam has a gap.
pub(crate) const RAY: f64 = 1e-12;

/// The error that a hit on a formula may have, relative to the larger of 1 and its distance from the origin.
pub(crate) const FILTERED_HIT: f64 = 1e-11;

/// A traced point this near the other surface lies on it: ten times the error of a vertex.
pub(crate) const CLIPPING: f64 = 1e-11;

/// A noisy cloud's tolerance is this many times the distance of its farthest point from the fit,
/// so that a fresh point with the same noise passes too.
pub(crate) const CLOUD_MARGIN: f64 = 1.5;

/// Beyond this many sizes, a fit's zeros come from the noise in its highest terms.
pub(crate) const HORIZON: f64 = 1e3;

/// Patches whose edges are this near are joined, so that files written with seven digits close.
pub(crate) const CLOSURE: f64 = 1e-6;

/// A formula whose irrational ends give points this near is closed. Rounding the ends leaves less.
pub(crate) const IRRATIONAL_GAP: f64 = 1e-12;

// Doubles.

/// The error of a coordinate after a few roundings, relative to the largest coordinate.
pub(crate) const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// The error of an angle or a logarithm, relative to the larger of it and 1.
pub(crate) const CHART_ROUNDING: f64 = 8.0 * f64::EPSILON;

/// Sizes whose cubes doubles hold. Other models are answered exactly.
pub(crate) const SIZES: std::ops::Range<f64> = 1e-100..1e100;

/// A model this many sizes from the origin is centred. Nearer, rounding stays far below [`RAY`].
pub(crate) const FAR_MODEL: f64 = 16.0;

/// A ray that starts this many sizes away is first advanced exactly, as its rounding would reach [`RAY`].
pub(crate) const FAR_RAY: f64 = 256.0;

/// The most that the rounding of a ray may blur it. Beyond this, contacts cannot be told apart.
pub(crate) const BLUR: f64 = 1e-9;

// Bézier nets.

/// Derivatives at an angle with a smaller squared sine are dependent: their cross product keeps 3 digits.
pub(crate) const PARALLEL: f64 = 1e-26;

/// The rounding in a difference of two control points, in a frame where the model has size 1.
pub(crate) const STEP_NOISE: f64 = 1e-15;

/// A normal is taken this far inside a patch: off a collapsed edge, yet right to 7 digits.
pub(crate) const NORMAL_INSET: f64 = 1e-7;

/// A cell within this share of its width from its chord is too flat to mislead a descent.
pub(crate) const FLAT_CELL: f64 = 0.03;

/// A contact's parameters are known to the square root of [`RAY`], so this near an edge it may be on it.
pub(crate) const CONTACT_EDGE: f64 = 1e-6;

/// A contact ends abruptly if the gap doubles within this many tolerances, at a slope above 1 in 50.
pub(crate) const ABRUPT: f64 = 100.0;

/// Past a tangent the whole gap lies along the normal. If under this share does, the patch has ended.
pub(crate) const SIDEWAYS: f64 = 0.1;

/// A tangent stays within the tolerance for about its square root. A contact this many times longer
/// that ends where the patch does is a line in the patch.
pub(crate) const LONGEST_TOUCH: f64 = 30.0;

/// After a Newton step this short, the error is its square, which is below rounding.
pub(crate) const LAST_STEP: f64 = 1e-9;

// Distances.

/// The error of a distance after subdivision, relative to the largest coordinate.
pub(crate) const DISTANCE_NOISE: f64 = 8.0 * f64::EPSILON;

/// A step s from a nearest point at distance d adds about s²/2d. A rival is a tie, and no neighbour,
/// if that is this many times the noise.
pub(crate) const TIE_SEPARATION: f64 = 1e4;

/// From further than this many sizes, rounding hides which part of a model is nearest.
pub(crate) const FARTHEST_QUERY: f64 = 1e9;

/// A formula's patches give a distance above this to ten digits. A smaller one is found exactly.
pub(crate) const BEZIER_GAP: f64 = 1e-5;

/// The bits to which exact distances are compared: first all, and then those that seem equal.
pub(crate) const DISTANCE_BITS: [u32; 2] = [80, 1024];

/// A formula's edge is tested this share of its range to either side: a small hole shows, yet
/// floating rays still tell the sides apart.
pub(crate) const EDGE_STEP: f64 = 1e-7;

// Exact points that are compared after rounding.

/// The bits to which an irrational point is known when it is inverted.
pub(crate) const KNOWN_BITS: u32 = 256;

/// The bits to which an image must match such a point: under half, as a fold halves them.
pub(crate) const MATCHING_BITS: u32 = 100;

/// How far outside the domain its parameters may then fall: above the square root of the mismatch.
pub(crate) const MATCHING_SLACK: f64 = 1e-20;

/// The bits to which an image must match a point that was computed from parameters in doubles.
pub(crate) const DOUBLE_BITS: u32 = 33;

/// Parameters computed in doubles are equal, or on the domain's edge, within this.
pub(crate) const DOUBLE_SLACK: f64 = 1e-12;

/// A point is pushed off by this many bits to see whether the image comes near it.
pub(crate) const PUSH_BITS: u32 = 128;

/// It is a limit if the image then comes within this many bits, as it does up to the fourth order.
pub(crate) const LIMIT_BITS: u32 = 32;

/// The parameters found by such a push stand for 0 below this, and for infinity above its reciprocal.
pub(crate) const LIMIT_PARAMETER: f64 = 1e-7;

/// The tangent of a right angle in doubles is above this, and that of no other angle in use.
pub(crate) const POLE: f64 = 1e14;

// Floating matrices.

/// The error in the values of a floating stored row, relative to the size of its coefficients.
pub(crate) const ROW_NOISE: f64 = 1e-14;

/// The least singular value that a floating syzygy matrix tells from zero.
pub(crate) const RANK: f64 = 1e-12;

/// Eigenvalues this close are one multiple hit, as rounding splits a triple root by its cube root.
pub(crate) const CLUSTER: f64 = 1e-5;

/// A root this many sizes away is a root at infinity that rounding has moved.
pub(crate) const FARTHEST_ROOT: f64 = 1e7;

/// A floating matrix's parameters may be this far off, so this near an edge a neighbour may share the hit.
pub(crate) const MATRIX_EDGE: f64 = 1e-4;

// Traced curves.

/// Grid lines cannot be placed between marks closer than this share of the window.
pub(crate) const FINEST_GRID: f64 = 1e-11;

/// An arc between two vertices is at most this many times as long as its chord.
pub(crate) const DETOUR: f64 = 1.01;

/// Samples of a shared area keep this share of the window from its border, where neighbours merely touch.
pub(crate) const AREA_INSET: f64 = 1e-5;

/// A singular point of the traced curve matters if its image is this near the other surface: far more
/// than the box that holds it.
pub(crate) const SINGULAR_REACH: f64 = 1e-3;
