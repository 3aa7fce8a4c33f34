//! Parameter values for the rows, of the kinds that Kalinka compares in section 2.1.
//!
//! A grid would need more values in each parameter than the degree of the equation composed with
//! the map. Here no value repeats in any parameter, so about as many points as columns suffice.

use std::f64::consts::{PI, TAU};

use implicitize_algebra::float::Complex;
use implicitize_algebra::{Control, Random};
use rand::RngExt;
use rand::seq::SliceRandom;

use super::Sampling;

impl Sampling {
    /// Whether the values lie in [-1, 1] and stand for places in the domain.
    pub(crate) fn is_in_domain(self) -> bool {
        matches!(self, Self::Auto | Self::Chebyshev | Self::Uniform | Self::Rationals)
    }

    pub(super) fn is_complex(self) -> bool {
        matches!(self, Self::UnitCircle | Self::RootsOfUnity)
    }

    /// `count` tuples of `parameters` values.
    pub(super) fn nodes(
        self,
        count: usize,
        parameters: usize,
        control: &Control,
    ) -> Vec<Vec<Complex>> {
        let mut random = control.random(count as u64);
        let columns: Vec<_> =
            (0..parameters).map(|j| self.column(count, j, parameters, &mut random)).collect();
        (0..count).map(|i| columns.iter().map(|column| column[i]).collect()).collect()
    }

    fn column(
        self,
        count: usize,
        parameter: usize,
        parameters: usize,
        random: &mut Random,
    ) -> Vec<Complex> {
        let reach = (count as i64).pow(2).max(100);
        let step = spread_step(parameter, parameters, count);
        let spread = |i: usize| ((i as f64 + 0.5) * step).fract();
        let mut column: Vec<Complex> = (0..count)
            .map(|i| match self {
                Self::Auto | Self::Chebyshev => (-(PI * spread(i)).cos()).into(),
                Self::Uniform => (2.0 * spread(i) - 1.0).into(),
                Self::Rationals => {
                    let denominator = random.random_range(reach..=2 * reach);
                    (random.random_range(-denominator..=denominator) as f64 / denominator as f64)
                        .into()
                }
                Self::Integers => (random.random_range(-reach..=reach) as f64).into(),
                Self::UnitCircle => Complex::cis(random.random_range(0.0..TAU)),
                Self::RootsOfUnity => Complex::cis(TAU * i as f64 / count as f64),
            })
            .collect();
        if self == Self::RootsOfUnity {
            column.shuffle(random);
        }
        column
    }
}

/// The step of a Kronecker sequence, which fills the unit cube evenly: 1 / `count` in the first
/// parameter, and in the others the powers of 1 / φ, where φ^n = φ + 1 as for the golden ratio.
fn spread_step(parameter: usize, parameters: usize, count: usize) -> f64 {
    if parameter == 0 {
        return 1.0 / count as f64;
    }
    let ratio = (0..60).fold(2.0, |ratio: f64, _| (1.0 + ratio).powf(1.0 / parameters as f64));
    ratio.powi(-(parameter as i32))
}
