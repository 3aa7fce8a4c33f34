//! NURBS in doubles, split into rational Bézier pieces by blossoming.

use implicitize_algebra::Stop;
use implicitize_predicates::net::Net;

use crate::bezier::{Weighted, mix, unweighted, weighted};
use crate::error::{Error, invalid};
use crate::space::Vector;

/// CAD systems stop at 25 or 32.
const HIGHEST_DEGREE: usize = 40;

/// The Bézier pieces of one spline may hold this many control points: 128 MiB.
const MOST_POINTS: usize = 4_000_000;

/// A B-spline curve or surface. A surface's points are listed row by row.
#[derive(Clone, Debug)]
pub struct Nurbs {
    /// The degree and the full knot vector of each parameter.
    parameters: Vec<(usize, Vec<f64>)>,
    pub(crate) points: Vec<Vector>,
    weights: Vec<f64>,
}

/// The index of the first control point of each knot span that is not empty.
fn spans((degree, knots): &(usize, Vec<f64>)) -> impl Iterator<Item = usize> {
    (0..knots.len() - 2 * degree - 1).filter(move |k| knots[k + degree] < knots[k + degree + 1])
}

/// The Bézier points over a span, from the spline's `degree + 1` points that bear on it.
fn extract(
    (degree, knots): &(usize, Vec<f64>),
    first: usize,
    point: impl Fn(usize) -> Weighted,
) -> Vec<Weighted> {
    let (p, knots) = (*degree, &knots[first + 1..]);
    let (start, end) = (knots[p - 1], knots[p]);
    let mut row: Vec<Weighted> = (first..=first + p).map(point).collect();
    for round in 1..=p {
        for j in 0..=p - round {
            let low = knots[j + round - 1];
            row[j] = mix(row[j], row[j + 1], (start - low) / (knots[j + p] - low));
        }
    }
    for round in 1..=p {
        for j in (round..=p).rev() {
            row[j] = mix(row[j - 1], row[j], (end - start) / (knots[p + j - round] - start));
        }
    }
    row
}

impl Nurbs {
    /// Checks that the counts agree, that knots do not decrease and that weights are positive.
    pub fn new(
        parameters: Vec<(usize, Vec<f64>)>,
        points: Vec<Vector>,
        weights: Option<Vec<f64>>,
    ) -> Result<Self, Error> {
        let (mut needed, mut split) = (1usize, 1usize);
        for parameter @ (degree, knots) in &parameters {
            if !(1..=HIGHEST_DEGREE).contains(degree) {
                return invalid(format!("the degree {degree} is not from 1 to {HIGHEST_DEGREE}"));
            } else if knots.len() < 2 * degree + 2 {
                return invalid(format!("{} knots are too few for degree {degree}", knots.len()));
            } else if !knots.is_sorted() || spans(parameter).next().is_none() {
                return invalid("the knots do not increase");
            }
            needed = needed.saturating_mul(knots.len() - degree - 1);
            split = split.saturating_mul(spans(parameter).count() * (degree + 1));
        }
        let weights = weights.unwrap_or_else(|| vec![1.0; points.len()]);
        if points.len() != needed {
            return invalid(format!(
                "the knots need {needed} control points, not {}",
                points.len()
            ));
        } else if weights.len() != needed {
            return invalid(format!("{needed} weights are needed, not {}", weights.len()));
        } else if !weights.iter().all(|weight| (1e-100..1e100).contains(weight)) {
            return invalid("the weights must be positive");
        } else if split > MOST_POINTS {
            let problem = format!("a spline's pieces are past the limit of {MOST_POINTS} points");
            return Err(Stop::TooLarge(problem).into());
        }
        Ok(Self { parameters, points, weights })
    }

    /// The distinct knots of one parameter's range.
    pub(crate) fn breaks(&self, parameter: usize) -> Vec<f64> {
        let (degree, knots) = &self.parameters[parameter];
        let mut breaks = knots[*degree..knots.len() - degree].to_vec();
        breaks.dedup();
        breaks
    }

    /// The Bézier pieces, the first parameter's spans outermost.
    pub(crate) fn nets(&self) -> Vec<Net> {
        let down = &self.parameters[0];
        let columns = self.points.len() / (down.1.len() - down.0 - 1);
        let point = |index: usize| weighted(self.points[index], self.weights[index]);
        let mut nets = Vec::new();
        for first in spans(down) {
            let strip: Vec<Vec<Weighted>> = (0..columns)
                .map(|column| extract(down, first, |row| point(row * columns + column)))
                .collect();
            let Some(across) = self.parameters.get(1) else {
                nets.push(Net::new([down.0, 0], strip[0].iter().copied().map(unweighted)));
                continue;
            };
            for start in spans(across) {
                let rows = (0..=down.0).flat_map(|row| extract(across, start, |k| strip[k][row]));
                nets.push(Net::new([down.0, across.0], rows.map(unweighted)));
            }
        }
        nets
    }
}
