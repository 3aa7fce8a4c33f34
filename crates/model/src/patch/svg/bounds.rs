//! The tight box around segments (SVG 2, section 8.10).
//!
//! A coordinate `p/w` is extreme at an end or where `p'w - pw' = 0`. For a polynomial cubic and
//! for a rational quadratic, which are all that SVG has, that is a quadratic equation.

use implicitize_algebra::bernstein;
use itertools::Itertools;
use rug::Rational;

use super::affine::{Point, square_root};
use crate::Patch;

#[derive(Default)]
pub(super) struct Bounds {
    pub(super) low: Point,
    pub(super) high: Point,
    pub(super) rounded: bool,
}

impl Bounds {
    pub(super) fn of<'a>(segments: impl Iterator<Item = &'a Patch> + Clone) -> Option<Self> {
        let mut bounds = Self::default();
        for axis in 0..2 {
            let values = segments.clone().flat_map(|segment| extremes(segment, axis));
            let (low, high) = values.minmax().into_option()?;
            bounds.rounded |= low.1 || high.1;
            (bounds.low[axis], bounds.high[axis]) = (low.0, high.0);
        }
        Some(bounds)
    }
}

/// The values of a coordinate that may be extreme, and whether each is rounded.
fn extremes(segment: &Patch, axis: usize) -> Vec<(Rational, bool)> {
    let (p, w) = (segment.points.iter().map(|point| &point[axis]).collect_vec(), &segment.weights);
    let rise = |i: usize, j: usize| Rational::from(p[j] - p[i]) * &w[i] * &w[j];
    let mut values =
        vec![(p[0].clone(), segment.rounded), (p[p.len() - 1].clone(), segment.rounded)];
    // The derivative's numerator is a (1 - t)^2 + 2b t (1 - t) + c t^2.
    let [a, b, c] = match p.len() {
        3 => [rise(0, 1), rise(0, 2) / 2u32, rise(1, 2)],
        4 => [rise(0, 1), rise(1, 2), rise(2, 3)],
        _ => return values,
    };
    let discriminant = b.clone().square() - a.clone() * &c;
    if discriminant.is_negative() {
        return values;
    }
    let (root, rounded) = square_root(discriminant);
    for denominator in [a.clone() - &b - &root, a.clone() - &b + &root] {
        // With a = 0 one root is the end t = 0, and this form loses the other.
        let (top, bottom) = match a.is_zero() {
            true => (b.clone() * 2u32, b.clone() * 2u32 - &c),
            false => (a.clone(), denominator),
        };
        if let Some(t) = (!bottom.is_zero()).then(|| top / bottom).filter(|t| *t > 0 && *t < 1) {
            let weighted = p.iter().zip(w).map(|(p, w)| Rational::from(*p * w)).collect();
            let value = casteljau(weighted, &t) / casteljau(w.clone(), &t);
            values.push((value, rounded || segment.rounded));
        }
    }
    values
}

fn casteljau(mut values: Vec<Rational>, t: &Rational) -> Rational {
    for count in (1..values.len()).rev() {
        bernstein::lower(&mut values, 1, count, |a, b| Rational::from(b - a) * t + a);
    }
    values.swap_remove(0)
}
