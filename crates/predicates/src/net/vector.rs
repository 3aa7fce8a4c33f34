//! Vectors of three doubles, and least squares on the unit square.

pub use implicitize_algebra::float::vector::*;

use crate::tolerance::PARALLEL;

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
