//! A formula or patch as a function on the unit interval or square, with ranges chosen where none are given.

use std::f64::consts::{FRAC_PI_2, PI};

use implicitize_algebra::bernstein;
use implicitize_algebra::roots::nearest_f64;
use implicitize_model::{Chart, Formula, Patch};
use itertools::Itertools;

use crate::Frame;
use crate::options::FARTHEST;

/// Samples from which a frame is chosen, in all.
const SAMPLES: usize = 4096;

/// The share of a quarter turn by which tangents stop short of infinity.
const SHORT: f64 = 1e-7;

/// Inner samples are moved by this share of a step, so as not to land on poles at round numbers.
const OFFSET: f64 = 0.0137;

/// Steps at a smooth turn are no longer than their neighbours, up to this factor; at a pole they grow.
const CALM: f64 = 1.2;

type Function<'a> = Box<dyn Fn(&[f64]) -> Vec<f64> + Sync + 'a>;

pub(crate) struct Sweep<'a> {
    function: Function<'a>,
    /// The range of each parameter. An infinite one is swept through the tangent.
    pub(crate) ranges: Vec<[f64; 2]>,
}

impl<'a> Sweep<'a> {
    pub(crate) fn of_patch(patch: &'a Patch) -> Self {
        let weights = patch.weights().iter().map(nearest_f64).collect_vec();
        let weighted = |axis: usize| {
            patch
                .points()
                .iter()
                .zip(&weights)
                .map(|(p, w)| nearest_f64(&p[axis]) * w)
                .collect_vec()
        };
        let nets = (0..patch.dimension()).map(weighted).collect_vec();
        let function = move |parameters: &[f64]| {
            let value =
                |net: &Vec<f64>| bernstein::evaluate(net, patch.degrees(), parameters, None);
            let weight = value(&weights);
            nets.iter().map(|net| value(net) / weight).collect()
        };
        Self { function: Box::new(function), ranges: vec![[0.0, 1.0]; patch.degrees().len()] }
    }

    /// A line through at least two points.
    pub(crate) fn of_points(points: Vec<Vec<f64>>) -> Self {
        let ranges = vec![[0.0, (points.len() - 1) as f64]];
        let function = move |place: &[f64]| {
            let step = (place[0] as usize).min(points.len() - 2);
            let between = |(a, b): (&f64, &f64)| a + (place[0] - step as f64) * (b - a);
            points[step].iter().zip(&points[step + 1]).map(between).collect()
        };
        Self { function: Box::new(function), ranges }
    }

    /// `charts` are the parameters', if the formula is rational. Without a range, an angle makes one
    /// turn, and a rational formula's plain parameter runs over all reals unless a surface is then unbounded.
    pub(crate) fn of_formula(
        formula: &'a Formula,
        constants: Vec<f64>,
        charts: Option<Vec<Chart>>,
    ) -> Self {
        let with_default = |plain: [f64; 2]| {
            let default = |index: usize| match charts.as_ref().map(|charts| &charts[index]) {
                Some(Chart::Plain) => plain,
                Some(chart) => {
                    chart.period().map_or([-2.0, 2.0], |period| [-period / 2.0, period / 2.0])
                }
                None if formula.parameters().len() == 1 => [-2.0 * PI, 2.0 * PI],
                None => [-PI, PI],
            };
            let given =
                formula.domain().iter().map(|range| range.as_ref().map(|range| range.bounds()));
            given
                .enumerate()
                .map(|(index, given)| given.unwrap_or_else(|| default(index)))
                .collect()
        };
        let function =
            move |parameters: &[f64]| formula.evaluate(&[parameters, &constants].concat());
        let mut sweep = Self {
            function: Box::new(function),
            ranges: with_default([f64::NEG_INFINITY, f64::INFINITY]),
        };
        if sweep.ranges.len() == 2 && !sweep.frame().is_some_and(|(_, is_bounded)| is_bounded) {
            sweep.ranges = with_default([-1.0, 1.0]);
        }
        sweep
    }

    /// The same sweep followed by a map of space.
    pub(crate) fn through(self, map: impl Fn(&[f64]) -> Vec<f64> + Sync + 'a) -> Self {
        Self {
            function: Box::new(move |parameters| map(&(self.function)(parameters))),
            ranges: self.ranges,
        }
    }

    /// The point at these shares of the ranges; `None` where it is not a real point.
    pub(crate) fn at(&self, shares: &[f64]) -> Option<Vec<f64>> {
        let tangent = |share: f64| (share * FRAC_PI_2 * (1.0 - SHORT)).tan();
        let parameters = self.ranges.iter().zip(shares).map(|(&[low, high], &share)| {
            match (low.is_finite(), high.is_finite()) {
                (true, true) => (1.0 - share) * low + share * high,
                (true, false) => low + tangent(share),
                (false, true) => high - tangent(1.0 - share),
                (false, false) => tangent(2.0 * share - 1.0),
            }
        });
        Some((self.function)(&parameters.collect_vec()))
            .filter(|point| point.iter().all(|x| x.abs() < FARTHEST))
    }

    /// The real points on a grid with about this many in all.
    pub(crate) fn samples(&self, count: usize) -> Vec<Vec<f64>> {
        let steps = (count as f64).powf(1.0 / self.ranges.len().max(1) as f64) as usize;
        let share = |step: usize| {
            if step.is_multiple_of(steps) {
                (step / steps) as f64
            } else {
                (step as f64 + OFFSET) / steps as f64
            }
        };
        let grid = self.ranges.iter().map(|_| (0..=steps).map(share)).multi_cartesian_product();
        grid.filter_map(|shares| self.at(&shares)).collect()
    }

    /// What to show, and whether that is everything; `None` if there is no real point.
    pub(crate) fn frame(&self) -> Option<(Frame, bool)> {
        let samples = Some(self.samples(SAMPLES)).filter(|samples| !samples.is_empty())?;
        // A curve's features are where a coordinate turns back smoothly, which it does not at a pole.
        let turns = samples.windows(7).filter(|_| self.ranges.len() == 1).filter(|near| {
            let step = |from: usize, axis: usize| near[from + 1][axis] - near[from][axis];
            let is_calm = |axis: usize| {
                step(2, axis).abs() + step(3, axis).abs()
                    <= CALM * (step(0, axis).abs() + step(5, axis).abs())
            };
            (0..near[0].len()).any(|axis| step(2, axis) * step(3, axis) < 0.0)
                && (0..near[0].len()).all(is_calm)
        });
        Some(Frame::of_samples(&samples, &turns.map(|near| near[3].clone()).collect_vec()))
    }
}
