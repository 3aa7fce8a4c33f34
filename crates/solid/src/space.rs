//! Orthonormal frames, and the similarities that place parts.

use implicitize_predicates::boxes::{Bounds, Hierarchy};
pub use implicitize_predicates::net::vector::{Vector, cross, dot, length, scaled, sub, unit};

/// Two directions whose angle has a smaller sine are parallel; files print about this many digits.
pub(crate) const PARALLEL: f64 = 1e-9;

/// `start + t * direction`.
#[inline]
pub fn along(start: Vector, direction: Vector, t: f64) -> Vector {
    [start[0] + t * direction[0], start[1] + t * direction[1], start[2] + t * direction[2]]
}

#[inline]
pub fn distance(a: Vector, b: Vector) -> f64 {
    let step = sub(a, b);
    dot(step, step).sqrt()
}

/// A point for a message.
pub(crate) fn written(point: Vector) -> String {
    let [x, y, z] = point.map(|x| x as f32 + 0.0);
    format!("({x}, {y}, {z})")
}

/// An origin and three orthonormal axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    pub origin: Vector,
    pub axes: [Vector; 3],
}

impl Frame {
    pub const WORLD: Self =
        Self { origin: [0.0; 3], axes: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]] };

    /// The right-handed frame with this third axis, whose first leans towards `reference`. If those
    /// are parallel it leans towards x, or else y.
    pub fn new(origin: Vector, axis: Vector, reference: Vector) -> Self {
        let z = Some(unit(axis)).filter(|&z| length(z) > 0.5).unwrap_or(Self::WORLD.axes[2]);
        let y = [unit(reference), Self::WORLD.axes[0]]
            .map(|towards| cross(z, towards))
            .into_iter()
            .find(|&y| length(y) > PARALLEL)
            .unwrap_or_else(|| cross(z, Self::WORLD.axes[1]));
        let x = unit(cross(y, z));
        Self { origin, axes: [x, cross(z, x), z] }
    }

    /// The components of a direction along the axes.
    #[inline]
    pub(crate) fn components(&self, direction: Vector) -> Vector {
        [dot(self.axes[0], direction), dot(self.axes[1], direction), dot(self.axes[2], direction)]
    }

    /// The direction with these components.
    #[inline]
    pub(crate) fn direction(&self, [x, y, z]: Vector) -> Vector {
        along(along(scaled(self.axes[0], x), self.axes[1], y), self.axes[2], z)
    }

    #[inline]
    pub(crate) fn local(&self, point: Vector) -> Vector {
        self.components(sub(point, self.origin))
    }

    #[inline]
    pub(crate) fn point(&self, local: Vector) -> Vector {
        along(self.origin, self.direction(local), 1.0)
    }

    /// The frame after half a turn about its third axis.
    pub(crate) fn half_turned(&self) -> Self {
        let [x, y, z] = self.axes;
        Self { origin: self.origin, axes: [scaled(x, -1.0), scaled(y, -1.0), z] }
    }
}

/// The similarity that takes the point p to `frame.point(scale * p)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    pub frame: Frame,
    pub scale: f64,
}

impl Placement {
    pub const IDENTITY: Self = Self { frame: Frame::WORLD, scale: 1.0 };

    pub(crate) fn point(&self, local: Vector) -> Vector {
        self.frame.point(scaled(local, self.scale))
    }

    pub(crate) fn local(&self, point: Vector) -> Vector {
        scaled(self.frame.local(point), 1.0 / self.scale)
    }

    /// This placement applied after `inner`.
    pub fn after(&self, inner: &Self) -> Self {
        let axes = inner.frame.axes.map(|axis| self.frame.direction(axis));
        let frame = Frame { origin: self.point(inner.frame.origin), axes };
        Self { frame, scale: self.scale * inner.scale }
    }

    pub fn inverse(&self) -> Self {
        let axes = Frame::WORLD.axes.map(|axis| self.frame.components(axis));
        Self { frame: Frame { origin: self.local([0.0; 3]), axes }, scale: 1.0 / self.scale }
    }

    pub(crate) fn bounds(&self, local: &Bounds) -> Bounds {
        Bounds::around(corners(local).map(|corner| self.point(corner)))
    }
}

pub(crate) fn corners(bounds: &Bounds) -> [Vector; 8] {
    let ends = [bounds.low, bounds.high];
    std::array::from_fn(|corner| [0, 1, 2].map(|k| ends[corner >> k & 1][k]))
}

pub(crate) fn union(boxes: impl IntoIterator<Item = Bounds>) -> Bounds {
    Bounds::around(boxes.into_iter().flat_map(|bounds| [bounds.low, bounds.high]))
}

/// Shows `visit` the boxes within `bound` of a point, nearer ones first. It returns the next bound.
#[inline]
pub(crate) fn nearest_first(
    tree: &Hierarchy,
    point: Vector,
    bound: f64,
    visit: impl FnMut(usize) -> f64,
) {
    let key = |bounds: &Bounds| Some(bounds.distance(point)).filter(|&distance| distance <= bound);
    tree.least_first(|bounds| key(bounds).unwrap_or(f64::INFINITY), visit);
}
