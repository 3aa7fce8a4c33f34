//! The point of a Bézier curve D/w that is nearest to the origin.
//!
//! The squared distance has the derivative 2g/w³, where g = D · (D'w - Dw'). The signs of g's
//! Bernstein coefficients change at least as often as g does, so one change is one critical point.

use smallvec::{SmallVec, smallvec};

use super::squares::Squares;
use super::subdivision::Cell;
use super::vector::{Vector, add, dot, scaled, sub};
use super::{Net, Search};
use crate::tolerance::LAST_STEP;

/// Bisection alone would reach the last bit in this many steps.
const MOST_STEPS: usize = 64;

/// Roots are seldom closer than this, so only narrower cells are tested for being level.
const SUSPECT_WIDTH: f64 = 0.2;

pub(super) type Row = SmallVec<[f64; 8]>;

/// The binomial coefficients of this degree.
pub(super) fn binomials(degree: usize) -> Row {
    const SMALL: [&[f64]; 4] = [&[1.0], &[1.0, 1.0], &[1.0, 2.0, 1.0], &[1.0, 3.0, 3.0, 1.0]];
    if let Some(row) = SMALL.get(degree) {
        return Row::from_slice(row);
    }
    let mut row: Row = smallvec![1.0; degree + 1];
    (1..=degree).for_each(|k| row[k] = row[k - 1] * (degree + 1 - k) as f64 / k as f64);
    row
}

/// The coefficients of tᵏ (1 - t)ⁿ⁻ᵏ in a positive multiple of g.
fn slope(cell: &Cell, is_polynomial: bool) -> Row {
    let (degree, points) = (cell.degrees[0], cell.points);
    let (choose, at) = (binomials(degree), |i: usize| [points[i][0], points[i][1], points[i][2]]);
    let count = if is_polynomial { degree } else { 2 * degree - 1 };
    let mut tangent: SmallVec<[Vector; 5]> = smallvec![[0.0; 3]; count];
    for i in 0..degree {
        if is_polynomial {
            tangent[i] = scaled(sub(at(i + 1), at(i)), choose[i] * (degree - i) as f64);
            continue;
        }
        for j in i + 1..=degree {
            let step = sub(scaled(at(j), points[i][3]), scaled(at(i), points[j][3]));
            tangent[i + j - 1] =
                add(tangent[i + j - 1], scaled(step, (j - i) as f64 * choose[i] * choose[j]));
        }
    }
    let mut product: Row = smallvec![0.0; degree + count];
    for (i, &factor) in choose.iter().enumerate() {
        product[i..]
            .iter_mut()
            .zip(&tangent)
            .for_each(|(sum, &step)| *sum += factor * dot(at(i), step));
    }
    product
}

/// The one root in [0, 1], at which the polynomial turns from negative to positive: Newton's method
/// within a bracket.
fn root(coefficients: &[f64]) -> f64 {
    let (first, last) = (coefficients[0], coefficients[coefficients.len() - 1]);
    let (mut low, mut high) = (0.0, 1.0);
    let mut t = Some(first / (first - last)).filter(|t| 0.0 < *t && *t < 1.0).unwrap_or(0.5);
    for _ in 0..MOST_STEPS {
        let ([mut value, mut rate], [mut power, mut growth]) = ([first, 0.0], [1.0, 0.0]);
        for &coefficient in &coefficients[1..] {
            (power, growth) = (power * t, growth * t + power);
            rate = rate * (1.0 - t) - value + coefficient * growth;
            value = value * (1.0 - t) + coefficient * power;
        }
        *(if value < 0.0 { &mut low } else { &mut high }) = t;
        let next = t - value / rate;
        if (next - t).abs() <= LAST_STEP && rate > 0.0 {
            return next.clamp(low, high);
        }
        t = if low < next && next < high { next } else { low.midpoint(high) };
    }
    t
}

/// Whether the distance varies by less than `slack` over the cell.
fn is_level(cell: &Cell, slack: f64) -> bool {
    let [near, far] = Squares::new(cell, false).distances();
    far - near <= slack
}

impl Net {
    /// `place` gives the patch's parameters at the curve's.
    pub(super) fn approach_curve(
        &self,
        search: &mut Search,
        place: impl Fn(f64) -> [f64; 2],
    ) -> Option<()> {
        let (degree, is_polynomial) = (self.degrees[0], self.is_polynomial());
        self.subdivide(|cell| {
            if search.excludes(cell) {
                return None;
            }
            let at = |own: f64| cell.window.parameters([own, 0.0])[0];
            search.offer_corner(place(at(0.0)), cell.points[0]);
            search.offer_corner(place(at(1.0)), cell.points[degree]);
            if degree == 0 {
                return None;
            }
            let slope = slope(cell, is_polynomial);
            let mut signs = slope.iter().filter(|&&c| c != 0.0).map(|&c| c > 0.0);
            let first = signs.next()?;
            let (changes, _) = signs
                .fold((0, first), |(count, last), next| (count + u32::from(last != next), next));
            if changes == 1 && !first {
                let t = at(root(&slope));
                search.offer(place(t), self.point([t, 0.0]), true);
            }
            // Where rounding alone makes the signs, as at a circle's centre, halving would never end.
            let is_deep = at(1.0) - at(0.0) < SUSPECT_WIDTH;
            (changes > 1 && !(is_deep && is_level(cell, search.slack)))
                .then(|| cell.longest(3))
                .flatten()
        })
    }
}
