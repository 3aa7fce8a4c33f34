//! The polynomials of the columns, in coordinates scaled to the points' box.

use std::ops::{Add, Mul, Sub};

use implicitize_algebra::Monomial;
use implicitize_algebra::float::Frame;

/// A real or complex double.
pub(crate) trait Scalar:
    Copy + From<f64> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
}
impl<T: Copy + From<f64> + Add<Output = T> + Sub<Output = T> + Mul<Output = T>> Scalar for T {}

/// Products of powers, or of Chebyshev polynomials, of the local coordinates.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Columns {
    pub(crate) support: Vec<Monomial>,
    pub(crate) frame: Frame,
    pub(crate) chebyshev: bool,
    /// The length of one axis's part of a table.
    stride: usize,
    /// For each column and axis, the place of its factor in a table.
    places: Vec<usize>,
}

impl Columns {
    pub(crate) fn new(support: Vec<Monomial>, frame: Frame, chebyshev: bool) -> Self {
        let stride = support
            .iter()
            .flat_map(|monomial| monomial.iter())
            .max()
            .map_or(1, |&power| power as usize + 1);
        let places = support.iter().flat_map(|m| {
            m.iter().enumerate().map(|(axis, &power)| axis * stride + power as usize)
        });
        Self { places: places.collect(), support, frame, chebyshev, stride }
    }

    pub(crate) fn len(&self) -> usize {
        self.support.len()
    }

    pub(crate) fn dimension(&self) -> usize {
        self.frame.centre.len()
    }

    /// The number of leading columns of at most this degree.
    pub(crate) fn count_up_to(&self, degree: u32) -> usize {
        self.support.partition_point(|monomial| monomial.degree() <= degree)
    }

    /// The value of every column at `point`.
    pub(crate) fn values<T: Scalar>(&self, point: &[T]) -> Vec<T> {
        let table = self.table(point);
        self.factors()
            .map(|places| {
                places[1..]
                    .iter()
                    .fold(table[places[0]].0, |product, &place| product * table[place].0)
            })
            .collect()
    }

    /// The derivative of every column at `point` along `direction`.
    pub(crate) fn slopes<T: Scalar>(&self, point: &[T], direction: &[T]) -> Vec<T> {
        let table = self.table(point);
        let slope = |places: &[usize]| {
            let factors = places
                .iter()
                .zip(direction)
                .map(|(&place, &step)| (table[place].0, table[place].1 * step));
            factors
                .reduce(|(a, da), (b, db)| (a * b, a * db + da * b))
                .map_or(T::from(0.0), |(_, slope)| slope)
        };
        self.factors().map(slope).collect()
    }

    /// The value and the gradient at `point` of a combination of the leading columns.
    pub(crate) fn jet(&self, coefficients: &[f64], point: &[f64]) -> (f64, Vec<f64>) {
        let table = self.table(point);
        let (mut value, mut gradient) = (0.0, vec![0.0; point.len()]);
        let mut before = vec![0.0; point.len()];
        for (places, &coefficient) in self.factors().zip(coefficients) {
            let mut product = coefficient;
            for (before, &place) in before.iter_mut().zip(places) {
                (*before, product) = (product, product * table[place].0);
            }
            value += product;
            let mut after = 1.0;
            for ((slope, before), &place) in gradient.iter_mut().zip(&before).zip(places).rev() {
                *slope += before * table[place].1 * after;
                after *= table[place].0;
            }
        }
        (value, gradient)
    }

    fn factors(&self) -> impl Iterator<Item = &[usize]> {
        self.places.chunks_exact(self.dimension())
    }

    /// Each axis's polynomials of degree 0, 1, ... and their derivatives, from p(k+1) = a u p(k) - b p(k-1).
    fn table<T: Scalar>(&self, point: &[T]) -> Vec<(T, T)> {
        assert_eq!(point.len(), self.dimension(), "the point needs one value for each variable");
        let [a, b] = if self.chebyshev { [2.0, 1.0] } else { [1.0, 0.0] }.map(T::from);
        let mut table = Vec::with_capacity(point.len() * self.stride);
        for (&x, &centre, radius) in itertools::izip!(point, &self.frame.centre, &self.frame.radius)
        {
            let rate = T::from(radius.recip());
            let u = (x - centre.into()) * rate;
            let (mut current, mut next) = ((T::from(1.0), T::from(0.0)), (u, rate));
            for _ in 0..self.stride {
                table.push(current);
                (current, next) = (
                    next,
                    (
                        a * u * next.0 - b * current.0,
                        a * (u * next.1 + rate * next.0) - b * current.1,
                    ),
                );
            }
        }
        table
    }
}
