//! Changes of parameters and coordinates that bring an object to unit size.

use std::ops::RangeInclusive;

use implicitize_algebra::Monomial;
use implicitize_algebra::float::{Frame, chebyshev, norm};

use crate::Error;

/// The share of the points within one unit of length; the rest may be near a pole.
const BULK: f64 = 0.8;

/// A box of parameters, seen as [-1, 1] on each axis, and a centre and unit of length for the points.
#[derive(Clone, Debug)]
pub(super) struct Chart {
    pub(super) domain: Vec<RangeInclusive<f64>>,
    pub(super) parameters: Frame,
    /// A cube, so that distances keep their ratios.
    pub(super) space: Frame,
}

impl Chart {
    pub(super) fn around(
        domain: Vec<RangeInclusive<f64>>,
        points: &[Vec<f64>],
    ) -> Result<Self, Error> {
        let points: Vec<_> = points.iter().filter(|point| norm(point).is_finite()).collect();
        if points.is_empty() {
            return Err(Error::Numerical);
        }
        let space = Frame::about_median(&points, BULK);
        let chart = Self { parameters: frame_of(&domain), domain, space };
        if chart.scale().is_normal() { Ok(chart) } else { Err(Error::Numerical) }
    }

    /// The unit of length.
    pub(super) fn scale(&self) -> f64 {
        self.space.radius[0]
    }
}

pub(super) fn frame_of(domain: &[RangeInclusive<f64>]) -> Frame {
    Frame::spanning(domain.iter().map(|range| [*range.start(), *range.end()]))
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
