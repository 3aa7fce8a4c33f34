//! Points that can be read several times, so that none need be stored.

use implicitize_algebra::roots::nearest_f64;
use implicitize_algebra::{Control, Rational};
use implicitize_model::{PointError, PointReader, default_names};
use itertools::Itertools;

use super::Outliers;
use crate::matrix::dimension;
use crate::{Expansion, InterpolationError};

/// Points read between two reports of progress.
const REPORTED_POINTS: usize = 1 << 14;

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
    /// The strays, which readings pass over.
    pub(super) outliers: Option<Outliers>,
    /// The equation by which the next reading will find them.
    screen: Option<Expansion>,
}

/// A point followed by its normal, and a way to get the same numbers exactly.
pub(super) struct Record<'r> {
    pub(super) values: &'r [f64],
    pub(super) exact: &'r dyn Fn() -> Vec<Rational>,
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
        let notes = reader.notes().to_vec();
        let cloud = Self::of(Source::File(Box::new(open)), variables.len(), normals);
        Ok(Self { variables, notes, ..cloud })
    }

    fn of(source: Source<'a>, dimension: usize, has_normals: bool) -> Self {
        let variables = default_names(dimension, &[]);
        Self { source, variables, has_normals, notes: Vec::new(), outliers: None, screen: None }
    }

    /// The numbers in a record.
    pub(super) fn width(&self) -> usize {
        self.variables.len() * (1 + usize::from(self.has_normals))
    }

    /// From now on, leaves out the points further than `cutoff` from the zero set of `equation`.
    pub(super) fn pass_over(&mut self, equation: Expansion, cutoff: f64) {
        (self.screen, self.outliers) = (Some(equation), Some(Outliers::beyond(cutoff)));
    }

    /// Shows each record that is no stray to `visit`.
    pub(super) fn scan(
        &mut self,
        stage: &'static str,
        total: Option<usize>,
        control: &Control,
        visit: &mut dyn FnMut(Record<'_>),
    ) -> Result<(), InterpolationError> {
        let (width, screen, mut done) = (self.width(), self.screen.take(), 0);
        let total =
            total.map(|total| (total + self.outliers.as_ref().map_or(0, Outliers::len)) as u64);
        let mut show = |values: &[f64], exact: &dyn Fn() -> Vec<Rational>| {
            done += 1;
            if done % REPORTED_POINTS == 0 {
                control.report(stage, done as u64, total)?;
            }
            if values.len() != width || !values.iter().all(|x| x.is_finite()) {
                return Err(InterpolationError::Invalid(format!(
                    "point {done} does not have {width} finite numbers"
                )));
            }
            if let Some(outliers) = &mut self.outliers {
                if screen.as_ref().is_some_and(|near| {
                    near.offset(values).abs().min(f64::MAX) > outliers.threshold()
                }) {
                    outliers.insert(done - 1);
                }
                if outliers.contains(done - 1) {
                    return Ok(());
                }
            }
            visit(Record { values, exact });
            Ok(())
        };
        match &mut self.source {
            Source::Doubles(points, normals) => joined(points, normals, |values| {
                show(values, &|| values.iter().filter_map(|&x| Rational::from_f64(x)).collect())
            }),
            Source::Fractions(points, normals) => joined(points, normals, |exact| {
                show(&exact.iter().map(nearest_f64).collect_vec(), &|| exact.to_vec())
            }),
            Source::File(open) => {
                let mut reader = open()?;
                reader.select_points(self.has_normals)?;
                while let Some(row) = reader.next_row()? {
                    show(row.values(), &|| row.exact())?;
                }
                // Rows that were skipped are known only now.
                self.notes = reader.notes().to_vec();
                Ok(())
            }
        }
    }
}

/// Shows each point, followed by its normal, to `visit`.
fn joined<T: Clone>(
    points: &[Vec<T>],
    normals: &[Vec<T>],
    mut visit: impl FnMut(&[T]) -> Result<(), InterpolationError>,
) -> Result<(), InterpolationError> {
    let normals = normals.iter().map(Vec::as_slice).chain(std::iter::repeat(&[][..]));
    points.iter().zip(normals).try_for_each(|(point, normal)| match normal {
        [] => visit(point),
        _ => visit(&[point, normal].concat()),
    })
}
