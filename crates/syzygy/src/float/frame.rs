//! Changes of parameters and coordinates that bring an object to unit size.

use std::ops::RangeInclusive;

use implicitize_algebra::Monomial;
use implicitize_algebra::float::{chebyshev, norm};

use crate::Error;

/// A box of parameters, seen as [-1, 1] on each axis, and a centre and unit of length for the points.
#[derive(Clone, Debug)]
pub(super) struct Frame {
    pub(super) domain: Vec<RangeInclusive<f64>>,
    pub(super) center: Vec<f64>,
    pub(super) scale: f64,
}

impl Frame {
    /// The frame of most of these points; quantiles keep those near a pole from setting it.
    pub(super) fn around(
        domain: Vec<RangeInclusive<f64>>,
        points: &[Vec<f64>],
    ) -> Result<Self, Error> {
        let points: Vec<_> = points.iter().filter(|point| norm(point).is_finite()).collect();
        let ambient = points.first().ok_or(Error::Numerical)?.len();
        let median = |i: usize| quantile(points.iter().map(|point| point[i]).collect(), 0.5);
        let mut frame = Self { domain, center: (0..ambient).map(median).collect(), scale: 1.0 };
        let distances: Vec<f64> = points.iter().map(|point| norm(&frame.local(point))).collect();
        let spreads = [0.8, 1.0].map(|share| quantile(distances.clone(), share));
        frame.scale = spreads.into_iter().find(|&spread| spread > 0.0).unwrap_or(1.0);
        if frame.scale.is_normal() { Ok(frame) } else { Err(Error::Numerical) }
    }

    /// A point in the frame's coordinates.
    pub(super) fn local(&self, point: &[f64]) -> Vec<f64> {
        assert_eq!(point.len(), self.center.len(), "the point has the wrong number of coordinates");
        point.iter().zip(&self.center).map(|(x, center)| (x - center) / self.scale).collect()
    }

    /// Parameters as they are seen from the box.
    pub(super) fn unit_parameters(&self, parameters: &[f64]) -> Vec<f64> {
        let axes = self.domain.iter().map(middle_and_radius);
        parameters.iter().zip(axes).map(|(t, (middle, radius))| (t - middle) / radius).collect()
    }

    /// The inverse of [`unit_parameters`](Self::unit_parameters).
    pub(super) fn parameters(&self, unit: &[f64]) -> Vec<f64> {
        let axes = self.domain.iter().map(middle_and_radius);
        unit.iter().zip(axes).map(|(s, (middle, radius))| middle + s * radius).collect()
    }
}

pub(super) fn middle_and_radius(range: &RangeInclusive<f64>) -> (f64, f64) {
    let (low, high) = (range.start() / 2.0, range.end() / 2.0);
    (low + high, high - low)
}

fn quantile(mut values: Vec<f64>, share: f64) -> f64 {
    let place = (share * (values.len() - 1) as f64).round() as usize;
    *values.select_nth_unstable_by(place, f64::total_cmp).1
}

/// The product of Chebyshev polynomials that each monomial indexes, at a point; the monomials ascend.
pub(super) fn basis_values(monomials: &[Monomial], unit: &[f64]) -> Vec<f64> {
    let mut table = vec![0.0; monomials.last().map_or(0, Monomial::degree) as usize + 1];
    let mut values = vec![1.0; monomials.len()];
    for (axis, &s) in unit.iter().enumerate() {
        chebyshev::values(s, &mut table);
        values.iter_mut().zip(monomials).for_each(|(value, m)| *value *= table[m[axis] as usize]);
    }
    values
}
