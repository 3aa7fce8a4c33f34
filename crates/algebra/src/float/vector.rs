//! Vectors of three doubles.

use super::norm;
use super::tolerance::SAFE_SQUARES;

/// A point or direction in space. One of the plane has z = 0.
pub type Vector = [f64; 3];

/// The first three values, padded with zeros.
#[inline]
pub fn padded(values: impl IntoIterator<Item = f64>) -> Vector {
    let mut values = values.into_iter();
    let mut next = || values.next().unwrap_or(0.0);
    [next(), next(), next()]
}

#[inline(always)]
pub fn add(a: Vector, b: Vector) -> Vector {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

#[inline(always)]
pub fn sub(a: Vector, b: Vector) -> Vector {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

#[inline(always)]
pub fn scaled(a: Vector, factor: f64) -> Vector {
    [a[0] * factor, a[1] * factor, a[2] * factor]
}

#[inline(always)]
pub fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline(always)]
pub fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

#[inline(always)]
pub fn length(a: Vector) -> f64 {
    match dot(a, a) {
        square if SAFE_SQUARES.contains(&square) => square.sqrt(),
        _ => norm(&a),
    }
}

/// The vector scaled to length 1, unless it is zero.
#[inline(always)]
pub fn unit(a: Vector) -> Vector {
    match length(a) {
        length if length > 0.0 => [a[0] / length, a[1] / length, a[2] / length],
        _ => a,
    }
}
