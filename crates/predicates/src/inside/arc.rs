//! How often a Bézier curve crosses the ray from a point towards +x, upwards less downwards.
//!
//! With positive weights only the signs of (X, Y) = Σ wᵢ (Pᵢ - p) Bᵢ(t) matter. A point counts as above
//! the ray only if Y > 0, so a vertex or a level edge on the ray needs no rule of its own, and the
//! counts of a closed path add up to its winding number.

use implicitize_algebra::roots::{nearest_f64, real_roots};
use implicitize_algebra::{Integer, Polynomial, Rational, bernstein};
use smallvec::SmallVec;

use crate::anchor::Anchor;
use crate::boxes::Bounds;
use crate::net::range;
use crate::tolerance::SIZES;

/// After this many halvings a part is as small as its rounding.
pub(super) const HALVINGS: usize = 46;

type Net = SmallVec<[[f64; 2]; 4]>;

/// A plane curve with exact control points and positive weights.
#[derive(Clone, Debug)]
pub(super) struct Arc {
    pub(super) points: Vec<Vec<Rational>>,
    pub(super) weights: Vec<Rational>,
}

/// An arc in doubles: each point measured from an anchor, and then its weight, which is at most 1.
#[derive(Debug)]
pub(super) struct Rounded(SmallVec<[[f64; 3]; 4]>);

impl Arc {
    pub(super) fn line(from: &[Rational], to: &[Rational]) -> Self {
        Self { points: vec![from.to_vec(), to.to_vec()], weights: vec![1.into(); 2] }
    }

    pub(super) fn ends(&self) -> [&Vec<Rational>; 2] {
        [&self.points[0], &self.points[self.points.len() - 1]]
    }

    pub(super) fn reverse(&mut self) {
        self.points.reverse();
        self.weights.reverse();
    }

    pub(super) fn rounded(&self, anchor: &Anchor) -> Rounded {
        let heaviest = self.weights.iter().max().expect("an arc has a point");
        let entry = |(point, weight): (&Vec<Rational>, &Rational)| {
            let [x, y, _] = anchor.place(point);
            [x, y, if weight == heaviest { 1.0 } else { nearest_f64(&(weight.clone() / heaviest)) }]
        };
        Rounded(self.points.iter().zip(&self.weights).map(entry).collect())
    }

    /// Whether each end is above the point.
    pub(super) fn are_above(&self, point: &[Rational]) -> [bool; 2] {
        self.ends().map(|end| end[1] > point[1])
    }

    /// The count in exact arithmetic; `None` if the point is on the arc.
    pub(super) fn crossings(&self, point: &[Rational]) -> Option<i32> {
        if self.ends().iter().any(|end| end[..] == *point) {
            return None;
        }
        // In s = t / (1 - t), which is positive within the arc.
        let [x, y] = [0, 1].map(|axis| {
            let terms =
                self.points.iter().zip(&self.weights).zip(0u32..).map(|((control, weight), i)| {
                    Rational::from(&control[axis] - &point[axis])
                        * weight
                        * Integer::from(self.points.len() - 1).binomial(i)
                });
            Polynomial::univariate(terms).clear_denominators().0
        });
        let within = |polynomial: &Polynomial| {
            let mut roots = real_roots(polynomial);
            roots.retain_mut(|root| root.compare(Rational::ZERO).is_gt());
            roots
        };
        let Some((_, lowest)) = y.terms().last() else { return within(&x).is_empty().then_some(0) };
        let (mut is_above, [starts_above, ends_above]) = (*lowest > 0, self.are_above(point));
        let [starts_right, ends_right] = self.ends().map(|end| end[0] > point[0]);
        let change = |is_right: bool, from: bool, to: bool| {
            i32::from(is_right) * (i32::from(to) - i32::from(from))
        };
        let mut count = change(starts_right, starts_above, is_above);
        for mut root in within(&y) {
            let side = Some(root.sign_of(&x)).filter(|side| side.is_ne())?;
            let after = is_above != (root.multiplicity() % 2 == 1);
            count += change(side.is_gt(), is_above, after);
            is_above = after;
        }
        Some(count + change(ends_right, is_above, ends_above))
    }
}

impl Rounded {
    pub(super) fn degree(&self) -> usize {
        self.0.len() - 1
    }

    pub(super) fn bounds(&self) -> Bounds {
        Bounds::around(self.0.iter().map(|&[x, y, _]| [x, y, 0.0]))
    }

    /// Whether doubles hold it.
    pub(super) fn is_sound(&self) -> bool {
        self.0
            .iter()
            .all(|&[x, y, weight]| x.abs().max(y.abs()) < SIZES.end && weight > SIZES.start)
    }

    pub(super) fn are_above(&self, point: [f64; 2]) -> [bool; 2] {
        [self.0[0][1] > point[1], self.0[self.degree()][1] > point[1]]
    }

    /// The count, if every part of the arc keeps `margin` away from the point. The ends may be
    /// classed either way when they are within the margin of the ray, if their neighbours agree.
    pub(super) fn crossings(
        &self,
        point: [f64; 2],
        are_above: [bool; 2],
        margin: f64,
    ) -> Option<i32> {
        let mut net: Net =
            self.0.iter().map(|&[x, y, w]| [(x - point[0]) * w, (y - point[1]) * w]).collect();
        halved(&mut net, are_above, margin, HALVINGS)
    }
}

fn halved(net: &mut [[f64; 2]], [from, to]: [bool; 2], margin: f64, depth: usize) -> Option<i32> {
    let ([left, right], [bottom, top]) =
        (range(net.iter().map(|p| p[0])), range(net.iter().map(|p| p[1])));
    if right < -margin || bottom > margin || top < -margin {
        return Some(0);
    } else if left > margin {
        return Some(i32::from(to) - i32::from(from));
    }
    let (depth, mut first) = (depth.checked_sub(1)?, Net::from_slice(net));
    bernstein::halve([net.len() - 1, 0], 0, net, &mut first);
    let middle = net[0][1] > 0.0;
    Some(
        halved(&mut first, [from, middle], margin, depth)?
            + halved(net, [middle, to], margin, depth)?,
    )
}
