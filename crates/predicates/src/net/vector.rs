//! Vectors of three doubles.

use crate::tolerance::PARALLEL;

pub type Vector = [f64; 3];

/// The first three values, padded with zeros.
pub fn padded(values: impl IntoIterator<Item = f64>) -> Vector {
    let mut values = values.into_iter();
    [(); 3].map(|()| values.next().unwrap_or(0.0))
}

#[inline]
pub fn add(a: Vector, b: Vector) -> Vector {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

#[inline]
pub fn sub(a: Vector, b: Vector) -> Vector {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

#[inline]
pub fn scaled(a: Vector, factor: f64) -> Vector {
    [a[0] * factor, a[1] * factor, a[2] * factor]
}

#[inline]
pub fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline]
pub fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

#[inline]
pub fn length(a: Vector) -> f64 {
    implicitize_algebra::float::norm(&a)
}

/// The vector scaled to length 1, unless it is zero.
#[inline]
pub fn unit(mut a: Vector) -> Vector {
    implicitize_algebra::float::normalize(&mut a);
    a
}

/// The point p of the unit square for which `slopes · (p - start)` is nearest to `target`.
pub(super) fn nearest_in_square(slopes: [Vector; 2], target: Vector, start: [f64; 2]) -> [f64; 2] {
    let normal = cross(slopes[0], slopes[1]);
    let area = dot(normal, normal);
    let inner = [
        start[0] + dot(cross(target, slopes[1]), normal) / area,
        start[1] + dot(cross(slopes[0], target), normal) / area,
    ];
    let is_regular = area > PARALLEL * dot(slopes[0], slopes[0]) * dot(slopes[1], slopes[1]);
    if is_regular && inner.iter().all(|t| (0.0..=1.0).contains(t)) {
        return inner;
    }
    // Otherwise a nearest point lies on an edge. The lines through the start win a tie.
    let lines = [(0, start[0]), (1, start[1]), (0, 0.0), (0, 1.0), (1, 0.0), (1, 1.0)];
    let candidates = lines.into_iter().map(|(fixed, value)| {
        let (free, mut point) = (1 - fixed, [value; 2]);
        let rest = sub(target, scaled(slopes[fixed], value - start[fixed]));
        let step = dot(rest, slopes[free]) / dot(slopes[free], slopes[free]).max(f64::MIN_POSITIVE);
        point[free] = (start[free] + step).clamp(0.0, 1.0);
        (length(sub(rest, scaled(slopes[free], point[free] - start[free]))), point)
    });
    candidates.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(start, |(_, point)| point)
}
