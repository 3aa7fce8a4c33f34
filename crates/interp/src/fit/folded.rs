//! The rows of points and of their tangents, folded into two triangular factors.

use implicitize_algebra::float::{Matrix, RunningQr, add_multiple, dot, norm, normalize};

use crate::float::columns::Columns;
use crate::float::taubin::{Candidate, Taubin, multiply};
use crate::float::tolerance::NORMAL_WEIGHTS;
use crate::matrix::tangents;

/// Until the errors are measured, an angle of one radian weighs like this share of the object's size.
const FIRST_WEIGHT: f64 = 0.02;

pub(super) struct Folding<'a> {
    columns: &'a Columns,
    values: RunningQr,
    slopes: Option<RunningQr>,
}

pub(super) struct Folded<'a> {
    pub(super) columns: &'a Columns,
    values: Matrix,
    slopes: Option<Matrix>,
    /// The length that an angle of one radian counts as, over the object's size.
    weight: f64,
}

impl<'a> Folding<'a> {
    pub(super) fn new(columns: &'a Columns, with_normals: bool) -> Self {
        let empty = || RunningQr::new(columns.len());
        Self { columns, values: empty(), slopes: with_normals.then(empty) }
    }

    /// Adds a point followed by its normal, if it has one.
    pub(super) fn push(&mut self, record: &[f64]) {
        let (point, normal) = record.split_at(self.columns.dimension());
        self.values.push(&self.columns.values(point));
        let Some(slopes) = &mut self.slopes else { return };
        let mut frame: Vec<Vec<f64>> = Vec::new();
        for mut tangent in tangents(normal) {
            normalize(&mut tangent);
            for earlier in &frame {
                let overlap = dot(&tangent, earlier);
                add_multiple(&mut tangent, -overlap, earlier);
            }
            normalize(&mut tangent);
            let step: Vec<f64> = tangent.iter().map(|x| x * self.columns.frame.size()).collect();
            slopes.push(&self.columns.slopes(point, &step));
            frame.push(tangent);
        }
    }

    pub(super) fn finish(self) -> Folded<'a> {
        Folded {
            columns: self.columns,
            values: self.values.finish(),
            slopes: self.slopes.map(RunningQr::finish),
            weight: FIRST_WEIGHT,
        }
    }
}

impl Folded<'_> {
    pub(super) fn problem(&self) -> Taubin<'_> {
        Taubin::new(
            self.columns,
            &self.values,
            self.slopes.as_ref().map(|slopes| (slopes, self.weight)),
        )
    }

    /// Weighs the normals against the points by the errors that `found` leaves in each.
    pub(super) fn reweigh(&mut self, found: &Candidate) {
        let Some(slopes) = &self.slopes else { return };
        let [points, normals] =
            [&self.values, slopes].map(|factor| norm(&multiply(factor, &found.coefficients)));
        let ratio = points / normals * ((self.columns.dimension() - 1) as f64).sqrt();
        if ratio.is_normal() {
            self.weight = ratio.clamp(NORMAL_WEIGHTS[0], NORMAL_WEIGHTS[1]);
        }
    }
}
