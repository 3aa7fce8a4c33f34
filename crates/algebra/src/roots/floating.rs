//! Real roots in floating point, from a polynomial's values alone.
//!
//! The values at Chebyshev nodes give a Chebyshev series. It is monotonic between the roots of its
//! derivative, found the same way, so each stretch holds at most one root.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

/// The roots in `range`, in increasing order and with their multiplicities, of the polynomial of at most
/// this `degree` whose values `value` gives to within `noise`.
///
/// Roots that the noise could join are one multiple root. `None` if every value is within the noise of zero.
pub fn approximate_roots(
    degree: usize,
    range: RangeInclusive<f64>,
    noise: f64,
    mut value: impl FnMut(f64) -> f64,
) -> Option<Vec<(f64, u32)>> {
    let (middle, half) =
        (range.start().midpoint(*range.end()), (range.end() - range.start()) / 2.0);
    let count = degree + 1;
    let mut series = vec![0.0; count];
    let mut largest = 0f64;
    for index in 0..count {
        let node = (PI * (index as f64 + 0.5) / count as f64).cos();
        let sample = value(middle + half * node);
        largest = largest.max(sample.abs());
        let (mut previous, mut current) = (node, 1.0);
        for coefficient in &mut series {
            *coefficient += 2.0 * sample * current / count as f64;
            (previous, current) = (current, 2.0 * node * current - previous);
        }
    }
    series[0] /= 2.0;
    (largest > noise).then(|| {
        let roots = series_roots(&series, noise + 2.0 * count as f64 * f64::EPSILON * largest);
        roots.into_iter().map(|(x, multiplicity)| (middle + half * x, multiplicity)).collect()
    })
}

/// Clenshaw's recurrence.
fn evaluate(series: &[f64], x: f64) -> f64 {
    let (first, second) =
        series[1..].iter().rev().fold((0.0, 0.0), |(b1, b2), c| (2.0 * x * b1 + (c - b2), b1));
    x * first - second + series[0]
}

fn derivative(series: &[f64]) -> Vec<f64> {
    let mut slope = vec![0.0; series.len() + 1];
    for k in (1..series.len()).rev() {
        slope[k - 1] = slope[k + 1] + 2.0 * k as f64 * series[k];
    }
    slope[0] /= 2.0;
    slope.truncate(series.len() - 1);
    slope
}

fn series_roots(series: &[f64], noise: f64) -> Vec<(f64, u32)> {
    let length = series
        .iter()
        .rposition(|c| c.abs() > noise / series.len() as f64)
        .map_or(0, |last| last + 1);
    if length < 2 {
        return Vec::new();
    }
    let (series, slope) = (&series[..length], derivative(&series[..length]));
    let turns = series_roots(&slope, noise * length as f64);
    let mut roots: Vec<(f64, u32)> = Vec::new();
    let mut before: Option<(f64, f64)> = None;
    for (x, order) in [(-1.0, 0)].into_iter().chain(turns).chain([(1.0, 0)]) {
        let y = Some(evaluate(series, x)).filter(|y| y.abs() > noise).unwrap_or(0.0);
        match (before, roots.last_mut()) {
            (Some((_, 0.0)), Some(last)) if y == 0.0 => {
                let weight = f64::from(order) / f64::from((last.1 - 1 + order).max(1));
                *last = (last.0 + weight * (x - last.0), last.1 + order);
            }
            _ if y == 0.0 => roots.push((x, order + 1)),
            (Some((start, height)), _) if height != 0.0 && (height < 0.0) != (y < 0.0) => {
                let (negative, positive) = if y > 0.0 { (start, x) } else { (x, start) };
                roots.push((newton(series, &slope, negative, positive), 1));
            }
            _ => {}
        }
        before = Some((x, y));
    }
    roots
}

/// Newton's method, which falls back on bisection whenever it leaves the bracket.
fn newton(series: &[f64], slope: &[f64], mut negative: f64, mut positive: f64) -> f64 {
    let mut x = negative.midpoint(positive);
    for _ in 0..100 {
        let y = evaluate(series, x);
        *(if y < 0.0 { &mut negative } else { &mut positive }) = x;
        let next = x - y / evaluate(slope, x);
        if (next - x).abs() <= 2.0 * f64::EPSILON
            || (positive - negative).abs() <= 2.0 * f64::EPSILON
        {
            break;
        }
        x = if (next - negative) * (next - positive) < 0.0 {
            next
        } else {
            negative.midpoint(positive)
        };
    }
    x
}
