//! The degree of noisy samples: the least at which the matrix of a [`Fit`] loses numerical rank.
//!
//! This is the search by corank of Emiris, Gavriil and Konaxis, "Interpolation of syzygies", section 4.1,
//! with the noise in place of zero.

use std::ops::RangeInclusive;

use itertools::Itertools;

use super::FloatMatrix;
use super::chart::{Chart, frame_of};
use super::fit::{Fit, Sample};
use super::tolerance::{
    CLEAR_GAP, MAX_NOISE, NOISE_PIVOT, ODDS, PRECISION, ROUNDING, SLACK, TRAIL_PRECISION,
    UNEVEN_NOISE,
};
use crate::relations::reserve;
use crate::{Degree, Error, Options, Samples};

/// The highest degree tried by default, for curves and for surfaces.
const LIMITS: [u32; 2] = [24, 7];
/// The most samples used to compare degrees, and to fit the chosen one.
const MOST_SAMPLES: [usize; 2] = [800, 50_000];
/// One sample in this many is kept back to confirm the degree.
const KEPT_BACK: usize = 5;

/// A parameterization fitted to floating samples, with the evidence for its degree.
#[derive(Clone, Debug)]
pub struct Estimate {
    chart: Chart,
    fit: Fit,
    gap: f64,
}

impl Samples<f64> {
    /// Finds the degree and the parameterization, and confirms them on samples that were kept back.
    pub fn estimate(&self, options: &Options) -> Result<Estimate, Error> {
        let limit = options.degree_limit(self.parameters(), LIMITS)?;
        let (chart, samples) = self.localized(options)?;
        let (unused, training) = samples.split_at(samples.len().div_ceil(KEPT_BACK));
        let training = &training[..training.len().min(MOST_SAMPLES[0])];
        let default = if self.is_trail() { TRAIL_PRECISION } else { PRECISION };
        let tolerance = options.tolerance.unwrap_or(default).max(PRECISION);
        let (mut fits, mut untried) = (Vec::new(), None);
        for (done, degree) in (0..).zip(Degree::up_to(limit, self.parameters())) {
            options.control.report("fitting degrees", done, None)?;
            let enough = self.len() >= self.needed(&degree);
            match enough.then(|| Fit::new(training, &degree)).flatten() {
                Some(fit) => fits.push(fit),
                None => untried = untried.or(Some(degree)),
            }
            if fits.last().is_some_and(|fit| fit.noise <= tolerance) {
                break;
            }
        }
        let failure = || match &untried {
            Some(degree) => self.shortage(degree, self.needed(degree)),
            None => Error::NoDegree { limit },
        };
        let (chosen, gap) = self.choose(&fits, tolerance).ok_or_else(failure)?;
        // Unused samples outside the others, or by a pole, may be far off; the fit to all must then be as close as before.
        let expected = chance(chosen.freedom) * chosen.noise.max(tolerance);
        let allowed =
            if chosen.error(unused) <= SLACK * expected { SLACK * expected } else { expected };
        let fit = Fit::new(&samples[..samples.len().min(MOST_SAMPLES[1])], &chosen.degree);
        let fit = fit.filter(|fit| fit.error(&samples) <= allowed).ok_or_else(failure)?;
        Ok(Estimate { chart, fit, gap })
    }

    /// The first fit that is within the tolerance or that no other beats by more than chance, and its gap.
    fn choose<'a>(&self, fits: &'a [Fit], tolerance: f64) -> Option<(&'a Fit, f64)> {
        let floor =
            fits.iter().map(|fit| fit.noise * chance(fit.freedom)).fold(f64::INFINITY, f64::min);
        let place = fits.iter().position(|fit| fit.noise <= floor.max(tolerance))?;
        let fit = &fits[place];
        let gap = fits[..place].iter().map(|lower| lower.noise).fold(1.0, f64::min)
            / fit.noise.max(f64::EPSILON);
        // The error is known to be noise only if a higher degree, on ample samples, leaves it as it is.
        let higher = fit.degree.map(|_, bound| bound + 1);
        let level =
            fits.iter().any(|other| other.degree == higher && chance(other.freedom) < SLACK);
        let settled = level || gap >= CLEAR_GAP || self.is_trail();
        (fit.noise <= tolerance || (settled && fit.noise <= MAX_NOISE)).then_some((fit, gap))
    }

    /// The samples that leave two to spare for a degree, once some are kept back.
    fn needed(&self, degree: &Degree) -> usize {
        let unknowns = degree.count(self.parameters()) * (self.ambient() + 1) - 1;
        ((unknowns.div_ceil(self.ambient()) + 2) * KEPT_BACK).div_ceil(KEPT_BACK - 1)
    }

    /// The chart of the samples, and the samples in it, shuffled.
    fn localized(&self, options: &Options) -> Result<(Chart, Vec<Sample>), Error> {
        let range = |j: usize| {
            let values = self.iter().map(|(parameters, _)| parameters[j]);
            let (low, high) = values.minmax().into_option().unwrap_or_default();
            if low < high { low..=high } else { low - 1.0..=high + 1.0 }
        };
        let domain: Vec<RangeInclusive<f64>> = (0..self.parameters()).map(range).collect();
        if !frame_of(&domain).radius.iter().all(|radius| radius.is_normal()) {
            return Err(Error::Numerical);
        }
        let chart =
            Chart::around(domain, &self.iter().map(|(_, point)| point.to_vec()).collect_vec())?;
        let local = |index: usize| {
            let (parameters, point) = self.get(index);
            Sample {
                parameters: chart.parameters.local(parameters),
                point: chart.space.local(point),
            }
        };
        let samples = self.shuffled(&options.control).into_iter().map(local).collect();
        Ok((chart, samples))
    }
}

/// By how much chance alone, once in [`ODDS`] times, lowers an estimate of the noise (Chernoff's bound).
fn chance(freedom: usize) -> f64 {
    let share = ODDS.ln() / freedom as f64;
    UNEVEN_NOISE * (share.sqrt() + share).exp()
}

impl Estimate {
    /// The degree of the parameterization.
    pub fn degree(&self) -> &Degree {
        &self.fit.degree
    }

    /// The least singular value at the best lower degree, over that at this one.
    ///
    /// Under 10 or so, the samples are approximated by this degree, and need not come from it.
    pub fn gap(&self) -> f64 {
        self.gap
    }

    /// The root mean square error of one coordinate of the samples.
    pub fn noise(&self) -> f64 {
        self.fit.noise * self.chart.scale()
    }

    /// The degrees of the μ-basis of a curve, from the numerical dimensions of its syzygies.
    ///
    /// `None` for a surface, or if no tolerance between the noise and rounding gives degrees with the right sum.
    pub fn mu(&self) -> Option<Vec<u32>> {
        let (&[_], &Degree::Total(degree)) = (&self.chart.domain[..], self.degree()) else {
            return None;
        };
        let at_tolerance = |tolerance: f64| {
            let mut mu: Vec<u32> = Vec::new();
            for nu in 0..=degree {
                let value = |unit: &[f64]| self.fit.homogeneous(unit);
                let matrix = FloatMatrix::interpolate(
                    self.chart.clone(),
                    value,
                    Degree::Total(degree),
                    Degree::Total(nu),
                    tolerance,
                )
                .ok()?;
                let multiples: usize = mu.iter().map(|mu| (nu + 1 - mu) as usize).sum();
                mu.resize(mu.len() + matrix.columns().checked_sub(multiples)?, nu);
            }
            (mu.len() == self.chart.space.centre.len() && mu.iter().sum::<u32>() == degree)
                .then_some(mu)
        };
        [NOISE_PIVOT * self.fit.noise, 0.0]
            .into_iter()
            .find_map(|noise| at_tolerance(noise.max(ROUNDING)))
    }

    /// The point at these parameter values. Panics unless there is one for each parameter.
    pub fn evaluate(&self, parameters: &[f64]) -> Vec<f64> {
        assert_eq!(parameters.len(), self.chart.domain.len(), "each parameter needs a value");
        let value = self.fit.homogeneous(&self.chart.parameters.local(parameters));
        let scale = self.chart.scale() / value[value.len() - 1];
        self.chart
            .space
            .centre
            .iter()
            .zip(&value)
            .map(|(center, top)| center + top * scale)
            .collect()
    }

    /// The matrix of the parameterization, over the box of the samples' parameters.
    pub fn matrix(&self, options: &Options) -> Result<FloatMatrix, Error> {
        let (parameters, width) = (self.chart.domain.len(), self.chart.space.centre.len() + 1);
        let (degree, nu) = options.degrees(std::slice::from_ref(self.degree()), parameters)?;
        reserve(width, parameters, &degree, &nu, &options.control)?;
        // Noise hides the base points of a surface, and the syzygies they bring; a curve has none.
        let tolerance = if parameters == 1 { ROUNDING } else { ROUNDING.max(self.fit.noise) };
        let value = |unit: &[f64]| self.fit.homogeneous(unit);
        FloatMatrix::interpolate(self.chart.clone(), value, degree, nu, tolerance)
    }
}
