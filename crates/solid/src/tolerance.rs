//! The distances that decide questions about a part, all in proportion to its size.

use implicitize_predicates::boxes::Bounds;

use crate::space::length;

/// Far from the origin, coordinates are rounded more coarsely than the diagonal suggests.
const SHARE_OF_OFFSET: f64 = 1e-4;

/// A part's size and the uncertainty that its file states.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tolerance {
    pub(crate) size: f64,
    stated: f64,
}

impl Tolerance {
    pub(crate) fn new(bounds: &Bounds, stated: Option<f64>) -> Self {
        let size = bounds.diagonal() + SHARE_OF_OFFSET * length(bounds.centre());
        Self { size, stated: stated.unwrap_or(0.0) }
    }

    /// Well above rounding: a ray this close to a surface touches it.
    pub(crate) fn rounding(self) -> f64 {
        1e-12 * self.size
    }

    /// How closely a trimming curve follows an edge that lies on its face.
    pub(crate) fn accuracy(self) -> f64 {
        1e-9 * self.size
    }

    /// Points this close are the same. A stated figure past a thousandth of the size is an
    /// exporter's default in the wrong unit, and would swallow real features.
    pub(crate) fn uncertainty(self) -> f64 {
        self.stated.max(self.accuracy()).min(1e-3 * self.size)
    }

    /// Ends this close were meant to meet: many files print only six or seven digits.
    pub(crate) fn closure(self) -> f64 {
        self.uncertainty().max(1e-6 * self.size)
    }

    /// An edge further than this from its face or its vertices belongs to something else.
    pub(crate) fn widest_gap(self) -> f64 {
        1e-2 * self.size
    }
}

/// The distances that decide what a ray meets.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Margins {
    /// A ray this close to a surface touches it.
    pub(crate) gap: f64,
    /// A point this close to a trimming curve is on it.
    pub(crate) rim: f64,
    pub(crate) size: f64,
}

impl Margins {
    /// The least margins that rounding and fitting allow, unless the caller's are wider.
    pub(crate) fn new(tolerance: Tolerance, given: f64) -> Self {
        let (gap, rim) = (tolerance.rounding().max(given), (4.0 * tolerance.accuracy()).max(given));
        Self { gap, rim, size: tolerance.size }
    }
}
