//! The nearest point of a quadric.
//!
//! About a point, and along its principal axes, a quadric is f + Σ g_i s_i + ½ Σ λ_i s_i² = 0, where f > 0
//! after a change of sign. The shortest step is s_i = -t g_i / (1 + t λ_i), at the one root of the secular
//! equation φ(t) = f - Σ g_i² t (1 + t λ_i / 2) / (1 + t λ_i)² for which every 1 + t λ_i is positive. There φ falls.

use super::tolerance::{LAST_NEWTON_STEP, NEAR_POLE};

/// Bisection alone reaches the last digit in half as many steps.
const MAX_STEPS: usize = 120;

/// Fills `step` with the way to the nearest point; `false` if the quadric has no real point.
#[inline]
pub(crate) fn shortest_step(
    value: f64,
    slopes: &[f64],
    curvatures: &[f64],
    step: &mut [f64],
) -> bool {
    if value == 0.0 {
        step.fill(0.0);
        return true;
    }
    let (sign, value) = (value.signum(), value.abs());
    let axes = || slopes.iter().zip(curvatures).map(|(g, curvature)| (sign * g, sign * curvature));
    let lower =
        |least: (usize, f64), (i, (_, other))| if other < least.1 { (i, other) } else { least };
    let (steepest, least) = axes().enumerate().fold((0, 0.0), lower);
    let pole = if least < 0.0 { -least.recip() } else { f64::INFINITY };
    let (mut low, mut high) = (0.0, pole);
    let mut t = (value / axes().map(|(g, _)| g * g).sum::<f64>()).min(pole / 2.0);
    let is_found = (0..MAX_STEPS).any(|_| {
        let (rest, fall) = axes().fold((value, 0.0), |(rest, fall), (g, curvature)| {
            let shrink = (1.0 + t * curvature).recip();
            let square = (g * shrink) * (g * shrink);
            (rest - square * t * (1.0 + t * curvature / 2.0), fall + square * shrink)
        });
        *(if rest > 0.0 { &mut low } else { &mut high }) = t;
        let change = rest / fall;
        let is_last = change.abs() <= LAST_NEWTON_STEP * t.min(pole - t);
        let is_inside = is_last || (low < t + change && t + change < high);
        t = if is_inside { t + change } else { low / 2.0 + high / 2.0 };
        is_last || high - low <= 4.0 * f64::EPSILON * low
    });
    if !is_found || !t.is_finite() {
        return false;
    }
    for (step, (g, curvature)) in step.iter_mut().zip(axes()) {
        *step = -t * g / (1.0 + t * curvature).max(f64::EPSILON);
    }
    // On a plane of symmetry the root is the pole, and the quadric itself gives the step across that plane.
    if 1.0 + t * least < NEAR_POLE {
        step[steepest] = 0.0;
        let rest = value + axes().zip(&*step).map(|((g, c), s)| s * (g + c * s / 2.0)).sum::<f64>();
        let g = sign * slopes[steepest];
        if rest > 0.0 {
            step[steepest] = -2.0 * rest / (g + (g * g - 2.0 * least * rest).sqrt().copysign(g));
        }
    }
    true
}
