//! A parallel projection with the z axis up.

use std::str::FromStr;

use implicitize_algebra::float::vector::{add, dot, padded, scaled};
use itertools::Itertools;

use crate::{Error, Vector};

/// From where an object in space is seen. It parses from an azimuth and an elevation, such as `-60,25`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    /// To the right, up, and towards the viewer.
    axes: [Vector; 3],
}

impl Camera {
    /// The view from this azimuth, counted from the x axis towards y, and elevation; in degrees.
    pub fn new(azimuth: f64, elevation: f64) -> Self {
        let [(sin_a, cos_a), (sin_e, cos_e)] =
            [azimuth, elevation].map(|angle| angle.to_radians().sin_cos());
        let up = [-cos_a * sin_e, -sin_a * sin_e, cos_e];
        Self { axes: [[-sin_a, cos_a, 0.0], up, [cos_a * cos_e, sin_a * cos_e, sin_e]] }
    }

    /// A point or direction in the camera's coordinates.
    pub(crate) fn see(&self, vector: &[f64]) -> Vector {
        let (vector, [right, up, out]) = (padded(vector.iter().copied()), self.axes);
        [dot(right, vector), dot(up, vector), dot(out, vector)]
    }

    /// The inverse of [`see`](Self::see).
    pub(crate) fn place(&self, seen: Vector) -> Vector {
        let part = |k: usize| scaled(self.axes[k], seen[k]);
        add(add(part(0), part(1)), part(2))
    }
}

impl Default for Camera {
    fn default() -> Self {
        Self::new(-60.0, 25.0)
    }
}

impl FromStr for Camera {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let angle = |text: &str| text.trim().parse::<f64>().ok().filter(|angle| angle.is_finite());
        match text.split(',').map(angle).collect_vec()[..] {
            [Some(azimuth), Some(elevation)] => Ok(Self::new(azimuth, elevation)),
            _ => Err(Error::Invalid("expected two angles in degrees, such as -60,25".into())),
        }
    }
}
