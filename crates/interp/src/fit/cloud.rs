//! Points that can be read several times, so that none need be stored.

use implicitize_algebra::float::Frame;
use implicitize_algebra::roots::nearest_f64;
use implicitize_algebra::{Control, Rational, Stop};
use implicitize_model::{PointError, PointReader, default_names};
use itertools::Itertools;
use rand::RngExt;

use crate::InterpolationError;
use crate::matrix::dimension;
use crate::matrix::sample::Sample;

/// This many points, drawn evenly, are kept to choose the degree.
const SAMPLE_SIZE: usize = 4096;
/// Within this size and its inverse, distances and their rounding errors are still doubles.
const MAX_REACH: f64 = 1e280;

type Open<'a> = Box<dyn FnMut() -> Result<PointReader<'a>, PointError> + 'a>;

enum Source<'a> {
    Doubles(&'a [Vec<f64>], &'a [Vec<f64>]),
    Fractions(&'a [Vec<Rational>], &'a [Vec<Rational>]),
    File(Open<'a>),
}

/// The input of [`fit`](crate::fit): points, each with a normal or none with one.
///
/// Only the direction of a normal counts, not its length or its sense.
pub struct Cloud<'a> {
    source: Source<'a>,
    pub(super) variables: Vec<String>,
    pub(super) has_normals: bool,
    pub(super) notes: Vec<String>,
}

/// A point followed by its normal, and a way to get the same numbers exactly.
pub(super) struct Record<'r> {
    pub(super) values: &'r [f64],
    pub(super) exact: &'r dyn Fn() -> Vec<Rational>,
}

/// What one reading tells of a cloud.
pub(super) struct Survey {
    pub(super) count: usize,
    pub(super) frame: Frame,
    /// Distinct records, exactly and rounded.
    pub(super) exact: Vec<Sample>,
    pub(super) rounded: Vec<Vec<f64>>,
}

impl Survey {
    pub(super) fn is_complete(&self) -> bool {
        self.count <= SAMPLE_SIZE
    }
}

impl<'a> Cloud<'a> {
    /// Points in doubles. `normals` is empty, or has one for each point.
    pub fn new(
        points: &'a [Vec<f64>],
        normals: &'a [Vec<f64>],
    ) -> Result<Self, InterpolationError> {
        Ok(Self::of(
            Source::Doubles(points, normals),
            dimension(points, normals)?,
            !normals.is_empty(),
        ))
    }

    /// Points in fractions. `normals` is empty, or has one for each point.
    pub fn exact(
        points: &'a [Vec<Rational>],
        normals: &'a [Vec<Rational>],
    ) -> Result<Self, InterpolationError> {
        Ok(Self::of(
            Source::Fractions(points, normals),
            dimension(points, normals)?,
            !normals.is_empty(),
        ))
    }

    /// The points of a file, which `open` starts afresh for each of up to a few readings.
    pub fn read(
        mut open: impl FnMut() -> Result<PointReader<'a>, PointError> + 'a,
        normals: bool,
    ) -> Result<Self, InterpolationError> {
        let mut reader = open()?;
        let variables = reader.select_points(normals)?;
        Ok(Self {
            source: Source::File(Box::new(open)),
            variables,
            has_normals: normals,
            notes: reader.notes().to_vec(),
        })
    }

    fn of(source: Source<'a>, dimension: usize, has_normals: bool) -> Self {
        Self { source, variables: default_names(dimension, &[]), has_normals, notes: Vec::new() }
    }

    /// Shows each record to `visit`.
    pub(super) fn scan(
        &mut self,
        stage: &'static str,
        total: Option<usize>,
        control: &Control,
        visit: &mut dyn FnMut(Record<'_>),
    ) -> Result<(), InterpolationError> {
        let (width, mut done) = (self.variables.len() * (1 + usize::from(self.has_normals)), 0u64);
        let mut show = |values: &[f64], exact: &dyn Fn() -> Vec<Rational>| {
            done += 1;
            if done % (1 << 14) == 0 {
                control.report(stage, done, total.map(|total| total as u64))?;
            }
            if values.len() != width || !values.iter().all(|x| x.is_finite()) {
                return Err(InterpolationError::Invalid(format!(
                    "point {done} does not have {width} finite numbers"
                )));
            }
            visit(Record { values, exact });
            Ok(())
        };
        match &mut self.source {
            Source::Doubles(points, normals) => joined(points, normals).try_for_each(|values| {
                show(&values, &|| values.iter().filter_map(|&x| Rational::from_f64(x)).collect())
            }),
            Source::Fractions(points, normals) => joined(points, normals).try_for_each(|exact| {
                show(&exact.iter().map(nearest_f64).collect_vec(), &|| exact.clone())
            }),
            Source::File(open) => {
                let mut reader = open()?;
                reader.select_points(self.has_normals)?;
                while let Some(row) = reader.next_row()? {
                    show(row.values(), &|| row.exact())?;
                }
                Ok(())
            }
        }
    }

    /// Counts and bounds the points, and draws a sample by Vitter's reservoir.
    pub(super) fn survey(&mut self, control: &Control) -> Result<Survey, InterpolationError> {
        let dimension = self.variables.len();
        let mut bounds = vec![[f64::INFINITY, f64::NEG_INFINITY]; dimension];
        let (mut count, mut kept, mut random) = (0, Vec::new(), control.random(0));
        self.scan("reading points", None, control, &mut |record| {
            for ([low, high], &x) in bounds.iter_mut().zip(record.values) {
                (*low, *high) = (low.min(x), high.max(x));
            }
            count += 1;
            if count <= SAMPLE_SIZE {
                kept.push((record.exact)());
            } else if let Some(slot) = kept.get_mut(random.random_range(0..count)) {
                *slot = (record.exact)();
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
        let kept = kept.into_iter().unique().collect_vec();
        let exact = kept
            .iter()
            .map(|record| Sample::new(&record[..dimension], &record[dimension..]))
            .collect();
        let rounded = kept.iter().map(|record| record.iter().map(nearest_f64).collect()).collect();
        Ok(Survey { count, frame: Frame::around(&bounds), exact, rounded })
    }
}

fn joined<T: Clone>(points: &[Vec<T>], normals: &[Vec<T>]) -> impl Iterator<Item = Vec<T>> {
    let normals = normals.iter().map(Vec::as_slice).chain(std::iter::repeat(&[][..]));
    points.iter().zip(normals).map(|(point, normal)| [point, normal].concat())
}
