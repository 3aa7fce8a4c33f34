//! A parallel projection with the z axis up.

use implicitize_algebra::float::dot;

use super::Vector;

#[derive(Clone, Copy)]
pub(crate) struct Camera {
    /// To the right, up, and towards the viewer.
    axes: [Vector; 3],
}

impl Camera {
    /// The view from this azimuth, counted from the x axis towards y, and elevation; in degrees.
    pub(crate) fn new(azimuth: f64, elevation: f64) -> Self {
        let [(sin_a, cos_a), (sin_e, cos_e)] =
            [azimuth, elevation].map(|angle| angle.to_radians().sin_cos());
        let up = [-cos_a * sin_e, -sin_a * sin_e, cos_e];
        Self { axes: [[-sin_a, cos_a, 0.0], up, [cos_a * cos_e, sin_a * cos_e, sin_e]] }
    }

    /// A point or direction in the camera's coordinates.
    pub(crate) fn see(&self, vector: &[f64]) -> Vector {
        self.axes.map(|axis| dot(&axis, vector))
    }

    /// The inverse of [`see`](Self::see).
    pub(super) fn place(&self, seen: Vector) -> Vector {
        [0, 1, 2].map(|k| dot(&seen, &self.axes.map(|axis| axis[k])))
    }
}
