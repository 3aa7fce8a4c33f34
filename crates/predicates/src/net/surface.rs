//! The point of a Bézier surface that is nearest to the origin: on an edge, or a critical point.
//!
//! A cell is dropped when its [squared distance](super::squares) is too large, or monotonic. Where
//! that is convex it has at most one critical point, left to Newton's method.

use super::squares::Squares;
use super::{NEWTON_STEPS, Net, Search};
use crate::tolerance::{LAST_STEP, ROUNDING};

/// The critical point that Newton's method finds without leaving the cell, in the cell's parameters.
/// Rounding alone makes steps of up to `jitter`.
fn newton(squares: &Squares, jitter: f64) -> Option<[f64; 2]> {
    let (mut own, last) = ([0.5; 2], jitter.clamp(LAST_STEP, LAST_STEP.sqrt()));
    for _ in 0..NEWTON_STEPS {
        let step = squares.step(own);
        let next = [0, 1].map(|k| (own[k] + step[k]).clamp(0.0, 1.0));
        if step[0].abs() + step[1].abs() <= last {
            return Some(next);
        } else if (0..2).any(|k| next[k] == own[k] && step[k].abs() > last) {
            // It is held at the border.
            break;
        }
        own = next;
    }
    None
}

impl Net {
    /// The four edges as curves, each with the parameter that is fixed along it, and its value.
    pub(crate) fn edges(&self) -> [(Self, usize, f64); 4] {
        let strides = [self.degrees[1] + 1, 1];
        [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(fixed, side)| {
            let (first, degree) =
                (side * self.degrees[fixed] * strides[fixed], self.degrees[1 - fixed]);
            let points = (0..=degree).map(|step| self.points[first + step * strides[1 - fixed]]);
            (Self { degrees: [degree, 0], points: points.collect() }, fixed, side as f64)
        })
    }

    pub(super) fn approach_surface(&self, search: &mut Search) -> Option<()> {
        let (is_polynomial, mut edges) = (self.is_polynomial(), None);
        self.subdivide(|cell| {
            if search.excludes(cell) {
                return None;
            }
            edges.get_or_insert_with(|| {
                self.edges().into_iter().try_for_each(|(edge, fixed, value)| {
                    edge.approach_curve(
                        search,
                        |t| if fixed == 0 { [value, t] } else { [t, value] },
                    )
                })
            });
            let squares = Squares::new(cell, is_polynomial);
            let levels = squares.levels();
            let near = (levels[0] - ROUNDING * levels[1]).max(0.0).sqrt();
            if near > search.reach() || self.degrees[0] == 0 {
                return None;
            }
            let differences = squares.differences(&levels[..if is_polynomial { 1 } else { 2 }]);
            let heaviest = super::range(cell.points.iter().map(|point| point[3]))[1];
            let noise = search.slack * levels[1].sqrt() * heaviest * heaviest;
            if differences.slopes.iter().any(|&[least, most]| least > noise || most < -noise) {
                return None;
            }
            if let Some(convexity) = squares.convexity(&differences, noise)
                && let Some(own) = newton(&squares, noise / convexity)
            {
                let parameters = cell.window.parameters(own);
                search.offer(parameters, self.point(parameters), true);
                return None;
            }
            let (last, row) = (cell.points.len() - 1, self.degrees[1]);
            for (own, index) in
                [([0.0, 0.0], 0), ([0.0, 1.0], row), ([1.0, 0.0], last - row), ([1.0, 1.0], last)]
            {
                search.offer_corner(cell.window.parameters(own), cell.points[index]);
            }
            // The coefficients are off from the values by the second differences.
            let [down, across] = differences.bends.map(|[least, most]| most.max(-least));
            let parameter = usize::from(across > down);
            (!search.is_settled(near) && cell.can_halve(parameter)).then_some(parameter)
        })?;
        edges.unwrap_or(Some(()))
    }
}
