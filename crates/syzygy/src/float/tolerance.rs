//! The thresholds of the floating back end. Lengths are shares of the object's radius.

/// Pivots under this share of the first are rounding: thousands of times the precision, for high degrees.
pub(super) const ROUNDING: f64 = 1e-12;
/// A basis whose pivots differ by more than this is dependent on the samples: five digits would be left.
pub(super) const DEPENDENT: f64 = 1e-11;
/// The noise of samples that are exact but for rounding, which a fit may magnify many times.
pub(super) const PRECISION: f64 = 1e-11;
/// Chord lengths are only near any parameter, so a trail is not followed closer than this.
pub(super) const TRAIL_PRECISION: f64 = 1e-6;
/// More noise than this is no fit: a picture would show it.
pub(super) const MAX_NOISE: f64 = 0.05;
/// Reweighting has settled once the noise changes by this share, which is less than its own uncertainty.
pub(super) const SETTLED: f64 = 0.05;
/// A gap between singular values that settles the degree with no higher one to compare.
pub(super) const CLEAR_GAP: f64 = 1e3;
/// How many times the noise the unused samples may be off, as some of them are extrapolated.
pub(super) const SLACK: f64 = 10.0;
/// Chance is allowed to mislead the choice of a degree once in this many times.
pub(super) const ODDS: f64 = 1e4;
/// A higher degree also absorbs some of the noise's unevenness, so it must win by this further factor.
pub(super) const UNEVEN_NOISE: f64 = 1.1;
/// Pivots that noise alone makes stay under this many standard deviations.
pub(super) const NOISE_PIVOT: f64 = 3.0;
