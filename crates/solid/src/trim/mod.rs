//! The region of a surface's parameters that a face covers.
//!
//! The loops form a cycle modulo 2 on the cylinder or torus of parameters, so the parity of the
//! crossings of a ray changes exactly on the loops. That needs no order, no direction, no outer loop
//! and no seam. One bit is left, which parity is the face, and [`outline`] settles it.
//! Files that draw their [`loops`] in the parameters may let them overlap, so those have weights instead.

mod loops;
mod outline;
mod piece;
mod trace;

use implicitize_predicates::boxes::{Bounds, Hierarchy};
use itertools::Itertools;

pub(crate) use self::outline::Outline;
use self::piece::Piece;
use crate::bezier::Parameters;
use crate::surface::Range;

/// Copies of the pieces are kept this share of a period past its ends, for tests of nearness.
const APRON: f64 = 0.01;

#[derive(Debug)]
pub(crate) struct Trim {
    domain: [Range; 2],
    /// Every translate by periods that meets the domain.
    pieces: Vec<Piece>,
    hierarchy: Option<Hierarchy>,
    /// The u of each point above the domain where the kept translates break off. Each counts as
    /// going on to the far left, which closes the cycle without entering the domain.
    loose_ends: Vec<f64>,
    /// Whether the face is where the parity is even.
    is_even: bool,
    /// If there is one for each piece, the face is where the weighted winding number is positive.
    weights: Vec<i32>,
}

/// The shifts by whole periods that bring an interval into a range.
fn shifts(range: &Range, low: f64, high: f64) -> impl Iterator<Item = f64> + Clone {
    let (period, mut turns) = (range.width(), 0..=0);
    if range.is_periodic {
        let first = ((range.ends[0] - high) / period - APRON).ceil();
        turns = first as i32..=((range.ends[1] - low) / period + APRON).floor() as i32;
    }
    turns.map(move |turn| if turn == 0 { 0.0 } else { f64::from(turn) * period })
}

impl Trim {
    /// The odd side of pieces that meet end to end, exactly but for whole periods.
    fn new(domain: [Range; 2], cycle: &[Piece]) -> Self {
        let translates = cycle.iter().flat_map(|piece| {
            let Bounds { low, high } = piece.bounds();
            let [down, across] = [0, 1].map(|k| shifts(&domain[k], low[k], high[k]));
            down.cartesian_product(across).map(|(u, v)| piece.shifted([u, v]))
        });
        let pieces = translates.collect_vec();
        let above = pieces.iter().flat_map(|piece| [piece.end(0), piece.end(1)]);
        let above = above.filter(|end| domain[1].is_periodic && end[1] > domain[1].ends[1]);
        let counted = above.map(|end| end[0]).sorted_by(f64::total_cmp).dedup_with_count();
        let loose_ends = counted.filter(|(count, _)| count % 2 == 1).map(|(_, u)| u).collect();
        let hierarchy =
            (!pieces.is_empty()).then(|| Hierarchy::new(pieces.iter().map(Piece::bounds)));
        Self { domain, pieces, hierarchy, loose_ends, is_even: false, weights: Vec::new() }
    }

    fn winding(&self, at @ [u, v]: Parameters) -> i32 {
        let mut sum = 0i32;
        if let Some(hierarchy) = &self.hierarchy {
            hierarchy.each(
                |bounds| bounds.low[0] <= u && u < bounds.high[0] && v < bounds.high[1],
                |piece| {
                    sum = sum.wrapping_add(
                        self.pieces[piece].crossings(at) * self.weights.get(piece).unwrap_or(&1),
                    )
                },
            );
        }
        sum
    }

    /// The parity at a point of the domain, or past an end of it that is no seam.
    fn is_odd(&self, at: Parameters) -> bool {
        let loose = self.loose_ends.iter().filter(|&&end| end > at[0]).count();
        (self.winding(at) % 2 == 0) != loose.is_multiple_of(2)
    }

    fn reduce(&self, [u, v]: Parameters) -> Parameters {
        [self.domain[0].reduce(u), self.domain[1].reduce(v)]
    }

    /// Whether the face holds the point. On a trimming curve either answer may come.
    pub(crate) fn contains(&self, at: Parameters) -> bool {
        let at = self.reduce(at);
        if self.weights.is_empty() { self.is_odd(at) != self.is_even } else { self.winding(at) > 0 }
    }

    /// Whether a trimming curve comes within these margins of the point.
    pub(crate) fn is_near(&self, at: Parameters, margins: [f64; 2]) -> bool {
        let ([u, v], mut is_near) = (self.reduce(at), false);
        let window @ [from, to] =
            [[u - margins[0], v - margins[1]], [u + margins[0], v + margins[1]]];
        if let Some(hierarchy) = &self.hierarchy {
            hierarchy.each(
                |Bounds { low, high }| {
                    low[0] <= to[0] && from[0] <= high[0] && low[1] <= to[1] && from[1] <= high[1]
                },
                |piece| is_near = is_near || self.pieces[piece].meets(window),
            );
        }
        is_near
    }

    /// Whether the face covers all of a rectangle or none; `None` if a curve enters it, once it is
    /// scaled by `factor` about its centre.
    pub(crate) fn covers(&self, ranges: [[f64; 2]; 2], factor: f64) -> Option<bool> {
        let centre = ranges.map(|[from, to]| from.midpoint(to));
        let margins = ranges.map(|[from, to]| factor * (to - from) / 2.0);
        (!self.is_near(centre, margins)).then(|| self.contains(centre))
    }
}
