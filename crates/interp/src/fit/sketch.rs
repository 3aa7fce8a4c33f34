//! What one reading keeps of a cloud: its count, its box and an even sample.

use implicitize_algebra::float::Frame;
use implicitize_algebra::roots::nearest_f64;
use implicitize_algebra::{Control, Rational, Stop};
use implicitize_model::PointError;
use itertools::Itertools;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::cloud::{Cloud, Record};
use super::noise::Noise;
use crate::InterpolationError;
use crate::matrix::sample::Sample;

/// This many points, drawn evenly, are kept to choose the degree and to start from.
const SAMPLE_SIZE: usize = 4096;
/// Within this size and its inverse, distances and their rounding errors are still doubles.
const MAX_REACH: f64 = 1e280;
/// The share of the points that sets the unit of length among strays, which may be half of them.
const BULK: f64 = 0.4;
/// The points that are enough to place that bulk and to show a grid.
const BULK_SAMPLE: usize = 256;

/// A sample in doubles. If it is complete, it holds all records in their order.
pub(super) struct Sketch {
    pub(super) count: usize,
    pub(super) frame: Frame,
    pub(super) mean: Vec<f64>,
    width: usize,
    values: Vec<f64>,
    shuffle: Vec<usize>,
}

/// A sketch, and its distinct records, exactly and rounded.
pub(super) struct Survey {
    pub(super) sketch: Sketch,
    pub(super) exact: Vec<Sample>,
    pub(super) rounded: Vec<Vec<f64>>,
}

impl Sketch {
    pub(super) fn is_complete(&self) -> bool {
        self.count <= SAMPLE_SIZE
    }

    pub(super) fn records(&self) -> impl Iterator<Item = &[f64]> {
        self.values.chunks_exact(self.width)
    }

    /// The records in random order, so that the first few stand for all.
    pub(super) fn shuffled(&self) -> impl Iterator<Item = &[f64]> {
        self.shuffle.iter().map(|place| &self.values[place * self.width..][..self.width])
    }

    /// A cube about the points that strays do not sway, and what is known of their noise.
    pub(super) fn bulk(&self, dimension: usize, threshold: Option<f64>) -> (Frame, Noise) {
        let points =
            self.shuffled().take(BULK_SAMPLE).map(|record| &record[..dimension]).collect_vec();
        let frame = Frame::about_median(&points, BULK);
        let noise = Noise::new(&points, &frame, self.count, threshold);
        (frame, noise)
    }
}

impl Cloud<'_> {
    pub(super) fn sketch(&mut self, control: &Control) -> Result<Sketch, InterpolationError> {
        self.draw(control, &mut |_, _| ())
    }

    pub(super) fn survey(&mut self, control: &Control) -> Result<Survey, InterpolationError> {
        let (dimension, mut kept) = (self.variables.len(), Vec::<Vec<Rational>>::new());
        let sketch = self.draw(control, &mut |slot, record| match kept.get_mut(slot) {
            Some(old) => *old = (record.exact)(),
            None => kept.push((record.exact)()),
        })?;
        let kept = kept.into_iter().unique().collect_vec();
        let exact = kept
            .iter()
            .map(|record| Sample::new(&record[..dimension], &record[dimension..]))
            .collect();
        let rounded = kept.iter().map(|record| record.iter().map(nearest_f64).collect()).collect();
        Ok(Survey { sketch, exact, rounded })
    }

    /// Counts and bounds the points, and draws a sample by Vitter's reservoir. `taken` sees each record that gets a slot.
    fn draw(
        &mut self,
        control: &Control,
        taken: &mut dyn FnMut(usize, &Record<'_>),
    ) -> Result<Sketch, InterpolationError> {
        let (dimension, width) = (self.variables.len(), self.width());
        let mut bounds = vec![[f64::INFINITY, f64::NEG_INFINITY]; dimension];
        let (mut count, mut values, mut random) = (0, Vec::new(), control.random(0));
        let mut sums = vec![0.0; dimension];
        self.scan("reading points", None, control, &mut |record| {
            for (([low, high], sum), &x) in bounds.iter_mut().zip(&mut sums).zip(record.values) {
                (*low, *high, *sum) = (low.min(x), high.max(x), *sum + x);
            }
            count += 1;
            if count <= SAMPLE_SIZE {
                values.extend_from_slice(record.values);
                taken(count - 1, &record);
            } else if let slot @ ..SAMPLE_SIZE = random.random_range(0..count) {
                values[slot * width..][..width].copy_from_slice(record.values);
                taken(slot, &record);
            }
        })?;
        if count == 0 {
            return Err(PointError::Empty.into());
        }
        let reach = bounds.iter().flatten().map(|x| x.abs()).fold(0.0, f64::max);
        if reach > MAX_REACH || (reach > 0.0 && reach < MAX_REACH.recip()) {
            let problem = format!(
                "coordinates of size {reach:.0e} are past the limits of 1e-280 and 1e280; change the unit"
            );
            return Err(Stop::TooLarge(problem).into());
        }
        let mut shuffle = (0..count.min(SAMPLE_SIZE)).collect_vec();
        shuffle.shuffle(&mut random);
        let mean = sums.iter().map(|sum| sum / count as f64).collect();
        Ok(Sketch { count, frame: Frame::around(&bounds), mean, width, values, shuffle })
    }

    /// Shows every record to `visit`, from memory if the sample holds them all.
    pub(super) fn each(
        &mut self,
        sketch: &Sketch,
        stage: &'static str,
        control: &Control,
        visit: &mut dyn FnMut(&[f64]),
    ) -> Result<(), InterpolationError> {
        if sketch.is_complete() {
            sketch.records().for_each(visit);
            return Ok(control.checkpoint()?);
        }
        self.scan(stage, Some(sketch.count), control, &mut |record| visit(record.values))
    }
}
