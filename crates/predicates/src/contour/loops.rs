//! A point inside every loop of a curve f(u, v) = 0 of high degree.
//!
//! Within a loop f has an extremum that is not zero. Subdividing f's Bernstein form rules extrema out
//! where a derivative keeps its sign or the Hessian is indefinite. What is left are boxes where f
//! keeps its sign, which are the seeds, and boxes around singular points.

use implicitize_algebra::roots::nearest_f64;
use implicitize_algebra::{Polynomial, Rational, bernstein};

use super::Point;
use crate::net::range;
use crate::tolerance::FINEST_GRID;

/// The work allowed, in coefficients of the boxes visited: about a second.
const MOST_WORK: usize = 30_000_000;

/// A coefficient, and the same combination of the first coefficients' absolute values, which bounds its error.
type Entry = [f64; 2];

#[derive(Default)]
pub(super) struct Loops {
    /// Every loop holds one of these, or else meets a box around one of the doubts.
    pub(super) seeds: Vec<Point>,
    pub(super) doubts: Vec<Point>,
}

/// Bounds on a positive multiple of the derivative with these orders in u and v.
fn derivative(net: &[Entry], degrees: [usize; 2], orders: [usize; 2], error: f64) -> [f64; 2] {
    if (0..2).any(|k| orders[k] > degrees[k]) {
        return [0.0; 2];
    }
    let (mut net, columns) = (net.to_vec(), degrees[1] + 1);
    let mut factor = 1.0;
    for (k, stride) in [columns, 1].into_iter().enumerate() {
        for order in 0..orders[k] {
            factor *= (degrees[k] - order) as f64;
            for index in 0..net.len() - stride {
                let (a, b) = (net[index], net[index + stride]);
                net[index] = [b[0] - a[0], b[1] + a[1]];
            }
        }
    }
    let rows = net.chunks_exact(columns).take(degrees[0] + 1 - orders[0]);
    let entries = rows.flat_map(|row| &row[..columns - orders[1]]);
    range(entries.flat_map(|[x, size]| [x - error * size, x + error * size])).map(|x| x * factor)
}

/// The seeds within a window with these exact ends.
pub(super) fn search(curve: &Polynomial, window: [[&Rational; 2]; 2]) -> Loops {
    let degrees = [0, 1].map(|k| curve.degree_in(k) as usize);
    let exact =
        bernstein::coefficients(curve, &degrees, &window.map(|ends| ends.map(Clone::clone)));
    let largest = exact.iter().map(|c| c.clone().abs()).max().unwrap_or_default();
    let entry = |c: Rational| nearest_f64(&(c / &largest));
    let net = exact.into_iter().map(entry).map(|c| [c, c.abs() + f64::MIN_POSITIVE]);
    let window = window.map(|ends| ends.map(nearest_f64));
    let (mut loops, mut work) = (Loops::default(), 0);
    let mut pending = vec![(net.collect::<Vec<Entry>>(), [0.0; 2], 0)];
    while let Some((mut net, corner, depth)) = pending.pop() {
        work += net.len();
        // Each halving averages once for each degree, and the differences round twice more.
        let error = (depth as usize * degrees[0].max(degrees[1]) + 4) as f64 * f64::EPSILON;
        let bounds = |orders| derivative(&net, degrees, orders, error);
        let least = |[low, high]: [f64; 2]| low.max(-high).max(0.0);
        if least(bounds([1, 0])) > 0.0 || least(bounds([0, 1])) > 0.0 {
            continue;
        }
        let widths = [(depth + 1) / 2, depth / 2].map(|halvings| 0.5f64.powi(halvings));
        let centre = [0, 1]
            .map(|k| window[k][0] + (corner[k] + widths[k] / 2.0) * (window[k][1] - window[k][0]));
        if least(bounds([0, 0])) > 0.0 {
            loops.seeds.push(centre);
            continue;
        }
        let [uu, uv, vv] = [[2, 0], [1, 1], [0, 2]].map(bounds);
        if range(uu.iter().flat_map(|a| vv.map(|b| a * b)))[1] < least(uv).powi(2) {
            continue;
        }
        let is_noise = net.iter().all(|[x, size]| x.abs() <= 2.0 * error * size);
        if is_noise || widths[1] < FINEST_GRID || work > MOST_WORK {
            loops.doubts.push(if work > MOST_WORK { [f64::NAN; 2] } else { centre });
            continue;
        }
        let (parameter, mut lower, mut middle) = (depth as usize % 2, net.clone(), corner);
        bernstein::halve(degrees, parameter, &mut net, &mut lower);
        middle[parameter] += widths[parameter] / 2.0;
        pending.extend([(net, middle, depth + 1), (lower, corner, depth + 1)]);
    }
    loops
}
