//! Vectors and rigid poses in space. A point of the plane has z = 0.

use std::ops::{Add, Index, Mul, Sub};

use implicitize_algebra::float::{Matrix, vector};

/// A [`vector::Vector`] with operators, for the long formulas of the shapes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Vector(pub(super) [f64; 3]);

impl Vector {
    pub(super) const ZERO: Self = Self([0.0; 3]);
    pub(super) const AXES: [Self; 3] =
        [Self([1.0, 0.0, 0.0]), Self([0.0, 1.0, 0.0]), Self([0.0, 0.0, 1.0])];

    /// The first three of `values`, or fewer followed by zeros.
    #[inline]
    pub(super) fn of(values: &[f64]) -> Self {
        Self(vector::padded(values.iter().copied()))
    }

    pub(super) fn mean(vectors: impl ExactSizeIterator<Item = Self>) -> Self {
        let share = (vectors.len() as f64).recip();
        vectors.fold(Self::ZERO, |sum, vector| sum + vector * share)
    }

    #[inline]
    pub(super) fn dot(self, other: Self) -> f64 {
        vector::dot(self.0, other.0)
    }

    #[inline]
    pub(super) fn cross(self, other: Self) -> Self {
        Self(vector::cross(self.0, other.0))
    }

    /// The length, for vectors of about unit size.
    #[inline]
    pub(super) fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// The same direction with length 1; zero stays zero.
    pub(super) fn unit(self) -> Self {
        Self(vector::unit(self.0))
    }

    /// The axis along which the vector is longest.
    pub(super) fn longest_axis(self) -> usize {
        (1..3).fold(0, |best, i| if self[i].abs() > self[best].abs() { i } else { best })
    }
}

impl Index<usize> for Vector {
    type Output = f64;

    #[inline]
    fn index(&self, axis: usize) -> &f64 {
        &self.0[axis]
    }
}

impl Add for Vector {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(vector::add(self.0, other.0))
    }
}

impl Sub for Vector {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(vector::sub(self.0, other.0))
    }
}

impl Mul<f64> for Vector {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self(vector::scaled(self.0, factor))
    }
}

/// An origin and three orthonormal axes. The last is a shape's axis or normal.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pose {
    pub(super) origin: Vector,
    pub(super) axes: [Vector; 3],
}

impl Pose {
    /// A pose whose last axis has this direction. For a direction in the plane, so is the first axis.
    pub(super) fn along(origin: Vector, direction: Vector) -> Self {
        let last = direction.unit();
        let across = Vector::AXES[if last.longest_axis() == 2 { 0 } else { 2 }];
        let first = across.cross(last).unit();
        Self { origin, axes: [first, last.cross(first), last] }
    }

    /// The mean of `points` and their principal axes, the widest first.
    pub(super) fn principal(points: &[Vector], dimension: usize) -> Self {
        let origin = Vector::mean(points.iter().copied());
        let moment = |i, j| points.iter().map(|p| -(p[i] - origin[i]) * (p[j] - origin[j])).sum();
        Self { origin, axes: eigen(dimension, moment).1 }
    }

    #[inline]
    pub(super) fn local(&self, point: Vector) -> Vector {
        let offset = point - self.origin;
        Vector([self.axes[0].dot(offset), self.axes[1].dot(offset), self.axes[2].dot(offset)])
    }

    /// The direction with these local coordinates.
    #[inline]
    pub(super) fn direction(&self, local: Vector) -> Vector {
        self.axes[0] * local[0] + self.axes[1] * local[1] + self.axes[2] * local[2]
    }

    #[inline]
    pub(super) fn global(&self, local: Vector) -> Vector {
        self.origin + self.direction(local)
    }

    /// The pose after a shift in its own coordinates, and small turns about its first two axes.
    pub(super) fn moved(&self, shift: Vector, turns: [f64; 2]) -> Self {
        let last = self.direction(Vector([turns[1], -turns[0], 1.0])).unit();
        let first = (self.axes[0] - last * last.dot(self.axes[0])).unit();
        let second = last.cross(first);
        let second = second * second.dot(self.axes[1]).signum();
        Self { origin: self.global(shift), axes: [first, second, last] }
    }
}

/// The ascending eigenvalues and the eigenvectors of a symmetric matrix of size 2 or 3; for 2, then 0 and the z axis.
pub(super) fn eigen(size: usize, entry: impl FnMut(usize, usize) -> f64) -> (Vector, [Vector; 3]) {
    let (values, vectors) = Matrix::from_fn(size, size, entry).symmetric_eigen();
    let vector = |j| if j < size { Vector::of(vectors.column(j)) } else { Vector::AXES[j] };
    (Vector::of(&values), std::array::from_fn(vector))
}

/// The derivatives of a distance with unit `gradient` at `point`, both local, by the two turns of [`Pose::moved`].
#[inline]
pub(super) fn by_turns(point: Vector, gradient: Vector) -> [f64; 2] {
    let moment = gradient.cross(point);
    [moment[0], moment[1]]
}
