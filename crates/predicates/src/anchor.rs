//! The exact point from which a model's floating coordinates are measured.
//!
//! Rounding x costs ε|x|, but rounding x - a costs only ε|x - a|. So a model far from the origin,
//! and every query put to it, is moved exactly before it is rounded.

use implicitize_algebra::roots::nearest_f64;
use implicitize_algebra::{Coefficient, Rational};

use crate::boxes::Bounds;
use crate::coordinate::Coordinate;
use crate::net::vector::{Vector, length, padded};
use crate::tolerance::FAR_MODEL;

/// The default is the origin.
#[derive(Clone, Debug, Default)]
pub(crate) struct Anchor {
    exact: [Rational; 3],
    /// Each coordinate as the sum of two doubles.
    parts: [[f64; 2]; 3],
}

impl Anchor {
    /// The first of a model's control points if they are all far from the origin, or else the origin.
    pub(crate) fn new<'a>(points: impl Iterator<Item = &'a Vec<Rational>> + Clone) -> Self {
        let rounded = |point: &Vec<Rational>| padded(point.iter().map(Coefficient::to_f64));
        let size = Bounds::around(points.clone().map(rounded)).diagonal();
        let Some(first) = points.take(1).find(|first| length(rounded(first)) > FAR_MODEL * size)
        else {
            return Self::default();
        };
        let exact = [0, 1, 2].map(|k| first.get(k).cloned().unwrap_or_default());
        let parts = exact.each_ref().map(|x| {
            let high = nearest_f64(x);
            [high, Rational::from_f64(high).map_or(0.0, |high| nearest_f64(&(x - high)))]
        });
        Self { exact, parts }
    }

    pub(crate) fn is_origin(&self) -> bool {
        self.parts == [[0.0; 2]; 3]
    }

    pub(crate) fn rounded(&self) -> Vector {
        self.parts.map(|[high, _]| high)
    }

    /// The first three coordinates of a query's point, measured from here, to about one unit in the last place.
    pub(crate) fn offset(&self, point: &[impl Coordinate]) -> Vector {
        padded(point.iter().take(3).enumerate().map(|(k, x)| x.less(&self.exact[k], self.parts[k])))
    }

    /// As [`offset`](Self::offset) for a control point, to the nearest double.
    pub(crate) fn place(&self, point: &[Rational]) -> Vector {
        match self.is_origin() {
            true => padded(point.iter().map(nearest_f64)),
            false => {
                padded(point.iter().zip(&self.exact).map(|(x, a)| nearest_f64(&(x.clone() - a))))
            }
        }
    }
}
