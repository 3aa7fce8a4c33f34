//! Gathering a face's edges into a closed cycle, and choosing its side.

use itertools::Itertools;

use super::Trim;
use super::piece::Piece;
use super::trace::trace;
use crate::bezier::{Foot, Parameters, mix};
use crate::error::{Error, invalid};
use crate::space::{Vector, distance, written};
use crate::span::Span;
use crate::surface::{Range, Surface};
use crate::tolerance::Tolerance;

/// Ends that no vertex pairs are paired by distance, in quadratic time; a sound face has none.
const MOST_STRAY_ENDS: usize = 4096;

/// A share of a range that no symmetry of a part singles out.
const GENERIC: f64 = 0.381_966_011_250_105;

/// The index of a piece, and 0 for its start or 1 for its end.
type End = (usize, usize);

/// The trimming curves of a face as they are gathered.
pub(crate) struct Outline<'a> {
    surface: &'a Surface,
    domain: [Range; 2],
    tolerance: Tolerance,
    pieces: Vec<Piece>,
    /// For each traced piece, whether the face is on its left in the parameter plane.
    is_left: Vec<bool>,
    /// Ends that must meet.
    joints: Vec<[End; 2]>,
    /// The ends of edges, each with its vertex.
    ends: Vec<(usize, End)>,
    /// Parameters known to be in the face.
    witness: Option<Parameters>,
}

/// The spacing of a grid on which adding a few periods is exact.
fn grid(range: &Range) -> f64 {
    let largest = range.ends[0].abs().max(range.ends[1].abs());
    2f64.powi(largest.log2().ceil() as i32 - 48)
}

fn snapped(range: &Range, t: f64) -> f64 {
    if range.is_periodic { (t / grid(range)).round() * grid(range) } else { t }
}

impl<'a> Outline<'a> {
    pub(crate) fn new(surface: &'a Surface, tolerance: Tolerance) -> Self {
        let domain = surface
            .domain()
            .map(|range| Range { ends: range.ends.map(|t| snapped(&range, t)), ..range });
        let (pieces, is_left, joints, ends) = Default::default();
        Self { surface, domain, tolerance, pieces, is_left, joints, ends, witness: None }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    /// Adds an edge in space, and returns how far it strays from the face.
    pub(crate) fn add_edge(
        &mut self,
        spans: &[Span],
        vertices: [usize; 2],
        is_left: bool,
    ) -> Result<f64, Error> {
        let (surface, accuracy, first) =
            (self.surface, self.tolerance.accuracy(), self.pieces.len());
        let (mut last, mut widest) = (None::<Foot>, 0f64);
        for span in spans {
            // An arc is taken in quarters, so that its samples cannot skip a period.
            let parts = if let Span::Arc { sweep, .. } = span { (sweep / 1.6).ceil() } else { 1.0 };
            for part in 0..parts as usize {
                let foot = |t: f64| {
                    let enough = last
                        .map_or(0.0, |last| (2.0 * last.distance).min(self.tolerance.closure()));
                    let (target, hint) =
                        (span.point((part as f64 + t) / parts), last.map(|last| last.parameters));
                    *last.insert(surface.project(target, hint, enough.max(10.0 * accuracy)))
                };
                widest = widest.max(trace(surface, accuracy, foot, &mut self.pieces));
                if widest > self.tolerance.widest_gap() || widest.is_nan() {
                    return invalid(format!("it is {widest:.1e} away from the face's surface"));
                }
            }
        }
        self.chain(first, vertices, is_left);
        Ok(widest)
    }

    /// Notes a point that is in the face: one on a seam, or a loop of one vertex.
    pub(crate) fn add_witness(&mut self, point: Vector) {
        self.witness.get_or_insert_with(|| self.surface.project(point, None, 0.0).parameters);
    }

    /// Records the pieces from `first` on as one edge.
    fn chain(&mut self, first: usize, [start, end]: [usize; 2], is_left: bool) {
        let count = self.pieces.len();
        self.is_left.resize(count, is_left);
        self.joints.extend((first + 1..count).map(|piece| [(piece - 1, 1), (piece, 0)]));
        if count > first {
            self.ends.extend([(start, (first, 0)), (end, (count - 1, 1))]);
        }
    }

    fn position(&self, (piece, which): End) -> Vector {
        self.surface.point(self.pieces[piece].end(which))
    }

    /// Pairs the ends of edges at each vertex, and those left over by distance.
    fn pair_ends(&mut self) -> Result<(), Error> {
        self.ends.sort_unstable();
        let mut strays = Vec::new();
        for at_vertex in self.ends.chunk_by(|a, b| a.0 == b.0) {
            for pair in at_vertex.chunks(2) {
                match *pair {
                    [(_, a), (_, b)] => self.joints.push([a, b]),
                    _ => strays.push((pair[0].1, self.position(pair[0].1))),
                }
            }
        }
        while let Some((end, point)) = strays.pop() {
            let nearest = strays
                .iter()
                .map(|(_, other)| distance(*other, point))
                .position_min_by(f64::total_cmp);
            match nearest.filter(|_| strays.len() < MOST_STRAY_ENDS) {
                Some(index) => self.joints.push([end, strays.swap_remove(index).0]),
                None => return invalid(format!("a loop is open at {}", written(point))),
            }
        }
        Ok(())
    }

    /// Makes two ends meet, by moving one a little or with a further piece, and returns their distance.
    fn join(&mut self, [own, other]: [End; 2]) -> Result<f64, Error> {
        let [from, to] = [own, other].map(|(piece, which)| self.pieces[piece].end(which));
        let lifted = [0, 1].map(|k| self.domain[k].lift(to[k], from[k]));
        if lifted == from {
            return Ok(0.0);
        }
        let [start, middle, end] =
            [0.0, 0.5, 1.0].map(|t| self.surface.point(mix(from, lifted, t)));
        let gap = distance(start, end).max(distance(start, middle));
        if gap > self.tolerance.widest_gap() {
            return invalid(format!("a loop is open at {}", written(start)));
        }
        let piece = &mut self.pieces[own.0];
        let speeds = self.surface.speeds(piece.at(0.5));
        if (0..2)
            .all(|k| (lifted[k] - from[k]).abs() * speeds[k] <= 2.0 * self.tolerance.accuracy())
        {
            let last = piece.points().len() - 1;
            piece.points_mut()[own.1 * last] = lifted;
        } else {
            self.pieces.push(Piece::Straight([from, lifted]));
        }
        Ok(gap)
    }

    /// The region, and the widest gap between two edges that should meet.
    pub(crate) fn finish(mut self) -> Result<(Trim, f64), Error> {
        for point in self.pieces.iter_mut().flat_map(Piece::points_mut) {
            *point = [0, 1].map(|k| snapped(&self.domain[k], point[k]));
        }
        self.pair_ends()?;
        let mut widest = 0f64;
        for joint in std::mem::take(&mut self.joints) {
            widest = widest.max(self.join(joint)?);
        }
        let mut trim = Trim::new(self.domain, &self.pieces);
        trim.is_even = self.is_face_even(&trim)?;
        Ok((trim, widest))
    }

    /// What lies past an open end of the surface is not in the face. A surface with no such end goes
    /// by a witness, or last by the direction of the edges.
    fn is_face_even(&self, trim: &Trim) -> Result<bool, Error> {
        let domain = &self.domain;
        let is_bounded = domain.iter().all(|range| range.width().is_finite());
        if self.pieces.is_empty() {
            return if is_bounded { Ok(true) } else { invalid("no loop bounds it") };
        }
        let inner = [0, 1].map(|k| match domain[k] {
            Range { ends: [low, high], .. } if (high - low).is_finite() => {
                low + GENERIC * (high - low)
            }
            _ => self.pieces[0].at(GENERIC)[k],
        });
        let is_odd_at =
            |k: usize, t: f64| trim.is_odd(if k == 0 { [t, inner[1]] } else { [inner[0], t] });
        let open_ends = (0..2)
            .cartesian_product(0..2)
            .filter(|&(k, end)| !domain[k].is_periodic && !domain[k].has_pole[end]);
        let outside =
            open_ends.map(|(k, end)| is_odd_at(k, [f64::MIN, f64::MAX][end])).collect_vec();
        let is_periodic = |k: usize| domain[k].ends.map(|t| is_odd_at(k, t)).iter().all_equal();
        let is_on_seam = |k: usize| {
            let mut at = inner;
            at[k] = domain[k].ends[0];
            trim.is_near(at, [0, 1].map(|k| 1e-6 * domain[k].width()))
        };
        let is_torus = domain.iter().all(|range| range.is_periodic);
        // A spline that ends of itself may lack the loop there, as where it nearly shrinks to a point.
        let is_agreed = outside.iter().all_equal();
        if !is_agreed && !is_bounded || is_torus && !(0..2).all(|k| is_on_seam(k) || is_periodic(k))
        {
            return invalid("its loops do not enclose a region");
        }
        Ok(match (outside.first().filter(|_| is_agreed), self.witness) {
            (Some(&is_odd), _) => is_odd,
            (None, Some(witness)) => !trim.contains(witness),
            (None, None) => self.vote(trim) < 0.0,
        })
    }

    /// The length of the pieces that have the odd side where the face should be, less that of the others.
    fn vote(&self, trim: &Trim) -> f64 {
        /// The step to the side, as a share of the piece.
        const STEP: f64 = 1e-3;
        let ballot = |(piece, &is_left): (&Piece, &bool)| {
            let [here, ahead] = [GENERIC, GENERIC + STEP].map(|t| piece.at(t));
            let speeds = self.surface.speeds(here).map(|speed| speed.max(f64::MIN_POSITIVE));
            let [x, y] = [0, 1].map(|k| (ahead[k] - here[k]) * speeds[k]);
            let [left, right] = [1.0, -1.0].map(|side| {
                trim.contains([here[0] - side * y / speeds[0], here[1] + side * x / speeds[1]])
            });
            x.hypot(y) * (f64::from(left == is_left) - f64::from(right == is_left))
        };
        self.pieces.iter().zip(&self.is_left).map(ballot).sum()
    }
}
