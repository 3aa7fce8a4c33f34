//! The real zeros of a polynomial in two parameters, traced over a grid.
//!
//! The vertices are exact roots on the grid's lines, joined within each cell. For a polynomial of
//! moderate degree the grid is refined around every turning and singular point, and otherwise across
//! a point inside each loop, so no loop is missed.

mod arcs;
mod loops;

use std::collections::BTreeMap;

use implicitize_algebra::roots::{nearest_f64, real_roots, real_roots_between};
use implicitize_algebra::{Control, Polynomial};
use itertools::Itertools;
use rayon::prelude::*;

use self::arcs::{chain, join};
use crate::shape::Range;
use crate::solve::{common_factor, fix, quotient, solve, without_variable};
use crate::tolerance::FINEST_GRID;
use crate::{Error, Outline};

/// Turning points are found up to this total degree; beyond it their resultant takes seconds.
const HIGHEST_ANALYSED: u32 = 12;

/// Grid lines between one turning point and the next.
const LINES_BETWEEN: usize = 8;

type Point = [f64; 2];

pub(crate) struct Contour {
    /// The factor with no line parallel to an axis.
    curve: Polynomial,
    /// The factors in each variable alone.
    lines: [Polynomial; 2],
    ranges: [Range; 2],
    landmarks: Vec<Point>,
    /// Further values of each parameter between which the grid is refined.
    marks: [Vec<f64>; 2],
    /// Grid lines that cross the loops.
    seeds: [Vec<f64>; 2],
    doubts: Vec<Point>,
}

fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// The point with `value` as its coordinate `axis`.
fn point_at(axis: usize, value: f64, other: f64) -> Point {
    if axis == 0 { [value, other] } else { [other, value] }
}

/// The user's values in range at which a polynomial in the chart's variable vanishes.
fn zeros(polynomial: &Polynomial, range: &Range) -> Vec<(f64, u32)> {
    let roots = match range.fractions() {
        Some([low, high]) => real_roots_between(polynomial, low, high),
        _ => real_roots(polynomial),
    };
    let values = roots.into_iter().flat_map(|mut root| {
        let multiplicity = root.multiplicity();
        range
            .admit(root.to_f64(), 0.0, |p| root.sign_of(p))
            .into_iter()
            .map(move |t| (t, multiplicity))
    });
    values.filter(|(t, _)| t.is_finite()).collect()
}

impl Contour {
    /// The zeros of a squarefree polynomial. A range without an end is given one beyond the curve's features.
    pub(crate) fn new(
        polynomial: &Polynomial,
        ranges: [Range; 2],
        control: &Control,
    ) -> Result<Self, Error> {
        let factors = [1, 0].map(|other| common_factor(&polynomial.coefficients_in(other)));
        let curve = factors
            .iter()
            .fold(polynomial.clone(), |rest, factor| quotient(&rest, &factor.clone().normalized()));
        let lines = [0, 1].map(|axis| without_variable(&factors[axis], 1 - axis));
        let mut contour = Self {
            curve,
            lines,
            ranges,
            landmarks: Vec::new(),
            marks: Default::default(),
            seeds: Default::default(),
            doubts: Vec::new(),
        };
        if (1..=HIGHEST_ANALYSED).contains(&contour.curve.degree()) {
            contour.landmarks = contour.turning_points(control)?;
        } else if !contour.curve.is_constant() {
            contour.mark_loops();
        }
        contour.ranges = [0, 1].map(|axis| contour.closed_range(axis));
        Ok(contour)
    }

    /// Marks the width and height of each loop, as seen from a point inside it.
    fn mark_loops(&mut self) {
        let [Some(across), Some(down)] = self.ranges.each_ref().map(Range::fractions) else {
            return self.doubts.push([f64::NAN; 2]);
        };
        let found = loops::search(&self.curve, [across, down]);
        self.doubts = found.doubts;
        for (seed, axis) in found.seeds.into_iter().cartesian_product(0..2) {
            let roots = self.section(1 - axis, seed[1 - axis]);
            let after = roots.partition_point(|&(t, _)| t < seed[axis]);
            if let Some([(low, _), (high, _)]) = roots.get(after.wrapping_sub(1)..=after) {
                self.marks[axis].extend([low, high]);
                if high - low
                    < FINEST_GRID * (self.ranges[axis].ends[1] - self.ranges[axis].ends[0])
                {
                    self.doubts.push(seed);
                }
                self.seeds[axis].push(seed[axis]);
            }
        }
    }

    /// Where an isolated zero or a tiny loop may have been missed; not a number for anywhere.
    pub(crate) fn doubts(&self) -> &[Point] {
        &self.doubts
    }

    fn turning_points(&self, control: &Control) -> Result<Vec<Point>, Error> {
        let (one, mut points) = (Polynomial::one(2), Vec::new());
        for variable in 0..2 {
            let system = [self.curve.clone(), self.curve.derivative(variable)];
            for mut point in solve(&system, &one, &[Vec::new(), Vec::new()], control)?.points {
                let [us, vs] = [0, 1].map(|axis| {
                    let value = nearest_f64(&point.ratio(&Polynomial::variable(2, axis), &one, 64));
                    self.ranges[axis].admit(value, f64::MIN_POSITIVE, |_| std::cmp::Ordering::Equal)
                });
                points.extend(us.into_iter().cartesian_product(vs).map(Point::from));
            }
        }
        points.retain(|point| point.iter().all(|t| t.is_finite()));
        Ok(points.into_iter().unique_by(|point| point.map(f64::to_bits)).collect())
    }

    fn closed_range(&self, axis: usize) -> Range {
        let range = &self.ranges[axis];
        let [low, high] = range.window();
        if low.is_finite() && high.is_finite() {
            return range.closed([low, high]);
        }
        let across = self.ranges[1 - axis].window();
        let crossings =
            self.section(1 - axis, 0.1f64.clamp(across[0], across[1])).into_iter().map(|(t, _)| t);
        let features = crossings.chain(zeros(&self.lines[axis], range).into_iter().map(|(t, _)| t));
        let features =
            features.chain(self.landmarks.iter().map(|point| point[axis])).chain([low, high]);
        let reach = features.filter(|t| t.is_finite()).fold(1.0, |most, t| t.abs().max(most));
        let ends = [low.max(-2.0 * reach.ceil()), high.min(2.0 * reach.ceil())];
        range.closed(ends)
    }

    /// The rectangle that is traced.
    pub(crate) fn window(&self) -> [[f64; 2]; 2] {
        [self.ranges[0].ends, self.ranges[1].ends]
    }

    /// The zeros, with their multiplicities, on the line where parameter `axis` has this value.
    fn section(&self, axis: usize, value: f64) -> Vec<(f64, u32)> {
        zeros(&fix(&self.curve, axis, &self.ranges[axis].near(value)), &self.ranges[1 - axis])
    }

    /// A point of the curve between two neighbouring vertices.
    pub(crate) fn midway(&self, a: Point, b: Point) -> Point {
        let middle = [0, 1].map(|k| a[k].midpoint(b[k]));
        if a[0] == b[0] || a[1] == b[1] {
            return middle;
        }
        let on_line = |axis: usize| {
            self.section(axis, middle[axis])
                .into_iter()
                .map(move |(t, _)| point_at(axis, middle[axis], t))
        };
        let axis = usize::from((a[1] - b[1]).abs() > (a[0] - b[0]).abs());
        on_line(axis)
            .min_by(|p, q| distance(*p, middle).total_cmp(&distance(*q, middle)))
            .unwrap_or(middle)
    }

    /// The grid's values of one parameter. They are short numbers, but off the places tidy input favours.
    fn grid(&self, axis: usize, cells: usize) -> Vec<f64> {
        let ([low, high], offset) = (self.ranges[axis].ends, [0.4373, 0.5719][axis]);
        let spread = move |a: f64, b: f64, count: usize| {
            let unit = ((b - a) / count as f64 / 4096.0).log2().floor().exp2();
            let odd = move |t: f64| ((t / unit / 2.0).floor() * 2.0 + 1.0) * unit;
            (0..count).map(move |step| odd(a + (b - a) * (step as f64 + offset) / count as f64))
        };
        let marks = self
            .landmarks
            .iter()
            .map(|point| point[axis])
            .chain(self.marks[axis].iter().copied())
            .chain([low, high])
            .sorted_by(f64::total_cmp);
        let narrow = marks.tuple_windows().filter(|(a, b)| {
            (FINEST_GRID..2.0 * LINES_BETWEEN as f64 / cells as f64)
                .contains(&((b - a) / (high - low)))
        });
        let inner =
            narrow.flat_map(|(a, b)| spread(a, b, LINES_BETWEEN)).chain(spread(low, high, cells));
        inner
            .chain(self.seeds[axis].iter().copied())
            .filter(|t| low < *t && *t < high)
            .chain([low, high])
            .sorted_by(f64::total_cmp)
            .dedup()
            .collect()
    }

    /// The line across the window on which parameter `axis` has this value.
    pub(crate) fn straight(&self, axis: usize, value: f64, cells: usize) -> Vec<Point> {
        self.grid(1 - axis, cells).into_iter().map(|t| point_at(axis, value, t)).collect()
    }

    /// Traces the zeros over a grid of at least this many cells each way.
    pub(crate) fn trace(&self, cells: usize) -> Outline {
        let grids = [0, 1].map(|axis| self.grid(axis, cells));
        let cell_of = |axis: usize, t: f64| {
            grids[axis].partition_point(|&line| line <= t).clamp(1, grids[axis].len() - 1) - 1
        };
        let mut crossings: BTreeMap<[usize; 2], Vec<Point>> = BTreeMap::new();
        for (axis, grid) in grids.iter().enumerate() {
            let sections: Vec<_> =
                grid.par_iter().map(|&value| self.section(axis, value)).collect();
            for (line, section) in sections.into_iter().enumerate() {
                let is_border = line == 0 || line + 1 == grid.len();
                for (t, _) in section
                    .into_iter()
                    .filter(|(_, multiplicity)| is_border || multiplicity % 2 == 1)
                {
                    for side in line.saturating_sub(1)..=line.min(grid.len() - 2) {
                        let cell =
                            if axis == 0 { [side, cell_of(1, t)] } else { [cell_of(0, t), side] };
                        crossings.entry(cell).or_default().push(point_at(axis, grid[line], t));
                    }
                }
            }
        }
        let landmarks = self
            .landmarks
            .iter()
            .copied()
            .into_group_map_by(|p| [cell_of(0, p[0]), cell_of(1, p[1])]);
        let pieces = crossings.iter().flat_map(|(cell, points)| {
            let centre =
                [0, 1].map(|axis| grids[axis][cell[axis]].midpoint(grids[axis][cell[axis] + 1]));
            join(points, centre, landmarks.get(cell).map_or(&[], Vec::as_slice))
        });
        let mut polylines = chain(pieces.collect());
        for axis in 0..2 {
            let values = zeros(&self.lines[axis], &self.ranges[axis]).into_iter();
            polylines.extend(values.map(|(value, _)| self.straight(axis, value, cells)));
        }
        let is_alone = |p: &Point| !crossings.contains_key(&[cell_of(0, p[0]), cell_of(1, p[1])]);
        let touches = polylines.extract_if(.., |line| line.len() == 1).flatten().collect_vec();
        Outline {
            points: self.landmarks.iter().copied().filter(is_alone).chain(touches).collect(),
            polylines,
            is_complete: self.doubts.is_empty(),
        }
    }
}
