//! Drawing lines, Bézier segments and elliptical arcs as patches.

use itertools::Itertools;
use rug::Rational;

use super::affine::{Affine, Point, add, bits, dot, scale, square_root, subtract, turn};
use crate::error::Limit;
use crate::patch::file::CONTROL_POINTS;
use crate::{Error, Patch};

/// An arc's ellipse, and which of the four arcs between two points is meant.
pub(super) struct Arc {
    pub(super) radii: Point,
    pub(super) degrees: Rational,
    pub(super) is_large: bool,
    pub(super) is_positive: bool,
}

/// Ample for as many ordinary coordinates as a file may have; a few seconds' work on long ones.
const ARITHMETIC: Limit =
    Limit { quantity: "the arithmetic on a drawing's exact coordinates", most: 40_000_000 };
/// Up to this many words, arithmetic on a fraction costs as its length; then as the square.
const SHORT_WORDS: usize = 16;

/// What a whole drawing has cost so far.
#[derive(Default)]
pub(super) struct Budget {
    control_points: usize,
    arithmetic: usize,
}

impl Budget {
    /// For style values, which one rule may give to any number of elements.
    pub(super) fn read(&mut self, bytes: usize) -> Result<(), Error> {
        self.arithmetic += bytes / 4;
        ARITHMETIC.check(self.arithmetic)
    }

    pub(super) fn spend(&mut self, point: &[Rational]) -> Result<(), Error> {
        let words = point.iter().map(|coordinate| bits(coordinate) / 64 + 1);
        self.arithmetic += words.map(|words| words + words * words / SHORT_WORDS).sum::<usize>();
        ARITHMETIC.check(self.arithmetic)
    }
}

pub(super) struct Pen<'a> {
    transform: &'a Affine,
    budget: &'a mut Budget,
    position: Point,
    /// The finished subpaths, and the one being drawn.
    subpaths: Vec<Vec<Patch>>,
    segments: Vec<Patch>,
    /// Whether the coordinates that it is given are rounded.
    pub(super) rounded: bool,
}

impl<'a> Pen<'a> {
    pub(super) fn new(transform: &'a Affine, budget: &'a mut Budget) -> Self {
        let (subpaths, segments) = (Vec::new(), Vec::new());
        Self { transform, budget, position: Point::default(), subpaths, segments, rounded: false }
    }

    pub(super) fn position(&self) -> &Point {
        &self.position
    }

    /// Starts a subpath.
    pub(super) fn move_to(&mut self, point: Point) -> Result<(), Error> {
        if !self.segments.is_empty() {
            self.subpaths.push(std::mem::take(&mut self.segments));
        }
        self.position = point;
        self.budget.spend(&self.position)
    }

    /// The subpaths that have segments.
    pub(super) fn finish(mut self) -> Vec<Vec<Patch>> {
        self.subpaths.extend(Some(self.segments).filter(|segments| !segments.is_empty()));
        self.subpaths
    }

    /// Draws the Bézier segment from the pen's position through these control points.
    pub(super) fn bezier(&mut self, mut points: Vec<Point>) -> Result<(), Error> {
        let end = points[points.len() - 1].clone();
        points.insert(0, std::mem::replace(&mut self.position, end));
        self.push(&points, vec![Rational::from(1); points.len()], self.transform)
    }

    /// A segment that is only a point is left out.
    fn push(
        &mut self,
        points: &[Point],
        weights: Vec<Rational>,
        map: &Affine,
    ) -> Result<(), Error> {
        let points = points.iter().map(|point| map.apply(point).to_vec()).collect_vec();
        points.iter().try_for_each(|point| self.budget.spend(point))?;
        if !points.iter().all_equal() {
            self.budget.control_points += points.len();
            let segment = Patch::rational(&[points.len() - 1], points, weights)?;
            self.segments.push(Patch { rounded: map.rounded || self.rounded, ..segment });
        }
        CONTROL_POINTS.check(self.budget.control_points)
    }

    /// Draws an arc in rational quadratic pieces: quarter turns, then one of at most 120 degrees.
    ///
    /// The work is done where the ellipse is a circle about the origin. Its centre needs a square
    /// root; where that is irrational it slides a little along the chord's bisector, so the pieces
    /// still share one ellipse and meet the given ends exactly.
    pub(super) fn arc(&mut self, arc: &Arc, end: Point) -> Result<(), Error> {
        let radii = arc.radii.clone().map(Rational::abs);
        if radii.iter().any(Rational::is_zero) || end == self.position {
            return self.bezier(vec![end]);
        }
        let degrees = if radii[0] == radii[1] { Rational::new() } else { arc.degrees.clone() };
        let (rotation, start) =
            (Affine::rotation(&degrees), std::mem::replace(&mut self.position, end));
        let half_chord = scale(&subtract(&start, &self.position), &(1, 2).into());
        let along = |axis: usize| {
            let unit = [0, 1].map(|index| Rational::from(u8::from(index == axis)));
            dot(&half_chord, &rotation.apply(&unit)) / &radii[axis]
        };
        let half = [along(0), along(1)];
        // Radii that are too short grow until the chord is a diameter.
        let (height, rounded) =
            square_root((dot(&half, &half).recip() - 1u32).max(Rational::new()));
        let centre =
            scale(&turn(&half), &if arc.is_large == arc.is_positive { height } else { -height });
        let mut map = Affine::translation(subtract(&start, &half_chord))
            .after(&rotation)
            .after(&Affine::scaling(radii))
            .after(&Affine::translation(centre.clone()));
        map.rounded |= rounded;
        let map = self.transform.after(&map);
        let (mut from, to) = (subtract(&half, &centre), scale(&add(&half, &centre), &(-1).into()));
        while from != to {
            let ahead = scale(&turn(&from), &(if arc.is_positive { 1 } else { -1 }).into());
            let is_near = dot(&ahead, &to) > 0 && dot(&from, &to) * -2 <= dot(&from, &from);
            let next = if is_near { to.clone() } else { ahead };
            // Weights 1, w, w with w = cos^2(angle/2) give the circle with no square root.
            let weight = (dot(&from, &next) / dot(&from, &from) + 1u32) / 2u32;
            let corner = scale(&add(&from, &next), &(weight.clone() * 2u32).recip());
            self.push(&[from, corner, next.clone()], vec![1.into(), weight.clone(), weight], &map)?;
            from = next;
        }
        Ok(())
    }
}
