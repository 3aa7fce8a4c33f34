//! The distance from a point p to the zero set of a polynomial f: the least |s| with f(p + s) = 0.
//!
//! The estimate |f| / |∇f| holds only while the gradient stays the same along s. Where two sheets nearly
//! cross it does not: an error e in f parts them by √e. There the osculating quadric shows the way, and a
//! change of sign confirms that the zero set is met.

use std::f64::consts::TAU;

use implicitize_algebra::Monomial;
use implicitize_algebra::float::{Matrix, add_multiple, dot, norm, normalize};
use itertools::Itertools;

use super::Expansion;
use super::quadric::shortest_step;
use super::tolerance::{DIFFERENCE_STEP, FIRST_ORDER, SETTLED_FOOT, STEADY_GRADIENT};

/// Newton's steps towards the zero set; at a double root each only halves the way.
const NEWTON_STEPS: usize = 30;
/// Steps along the zero set towards the foot, failed ones included.
const SLIDES: usize = 16;
/// Directions in which a change of sign is sought: 15 degrees apart in the plane, about 40 in space.
const DIRECTIONS: usize = 24;
/// The first sphere searched, over the estimate. After two doublings it lies just past the estimate.
const FIRST_SPHERE: f64 = 0.26;
/// No zero is sought further away than this many times the object's size.
const HORIZON: f64 = 8.0;
/// Halvings of a bracket, which leave a thousandth of it.
const BISECTIONS: usize = 10;

fn moved(point: &[f64], factor: f64, step: &[f64]) -> Vec<f64> {
    point.iter().zip(step).map(|(x, step)| x + factor * step).collect()
}

fn scaled(factor: f64, vector: &[f64]) -> Vec<f64> {
    vector.iter().map(|x| factor * x).collect()
}

impl Expansion {
    /// An estimate of the distance from `point` to the zero set: |f| / |∇f|, refined by Newton's method when it is large.
    pub fn distance(&self, point: &[f64]) -> f64 {
        let first = self.offset(point).abs();
        if first <= FIRST_ORDER * self.size {
            return first;
        }
        let start = vec![0.0; point.len()];
        self.projected(point, start).map_or(first, |step| norm(&step))
    }

    /// The distance to the nearest zero that a search in all directions finds.
    pub(crate) fn true_distance(&self, point: &[f64]) -> f64 {
        self.foot(point).map_or_else(|| self.distance(point).min(self.size), |step| norm(&step))
    }

    /// The step to the nearest point of the zero set; `None` if none is found.
    pub(crate) fn foot(&self, point: &[f64]) -> Option<Vec<f64>> {
        if let Some(step) = self.steady_foot(point) {
            return Some(step);
        }
        let guess = self.osculating_foot(point);
        if self.columns.support.iter().map(Monomial::degree).all(|degree| degree <= 2) {
            return guess;
        }
        let newton = self.projected(point, vec![0.0; point.len()]);
        let crossing = self.nearest_sign_change(point, guess.as_deref().or(newton.as_deref()));
        let feet = newton.into_iter().chain(crossing).map(|step| self.slid(point, step));
        feet.min_by(|a, b| norm(a).total_cmp(&norm(b)))
    }

    /// The distance to the osculating quadric, which unlike |f| / |∇f| holds where two sheets cross.
    pub(super) fn second_order_distance(&self, point: &[f64]) -> f64 {
        let step = self.steady_foot(point).or_else(|| self.osculating_foot(point));
        step.map_or_else(|| self.offset(point).abs().min(self.size), |step| norm(&step))
    }

    /// The foot, if the gradient hardly changes on the way to it.
    fn steady_foot(&self, point: &[f64]) -> Option<Vec<f64>> {
        let (value, first) = self.jet(point);
        if value == 0.0 {
            return Some(vec![0.0; point.len()]);
        }
        let (mut mean, mut direction) = (first.clone(), first.clone());
        for _ in 0..NEWTON_STEPS {
            // The trapezoid rule: f(p + s) = f(p) + s · (∇f(p) + ∇f(p + s)) / 2, with s along ∇f(p + s).
            normalize(&mut direction);
            let step = scaled(-value / dot(&direction, &mean), &direction);
            let (_, last) = self.jet(&moved(point, 1.0, &step));
            let change = norm(&moved(&last, -1.0, &first)) / norm(&first);
            if change.is_nan() || change > STEADY_GRADIENT {
                return None;
            }
            let next = scaled(0.5, &moved(&first, 1.0, &last));
            let is_settled = norm(&moved(&next, -1.0, &mean)) <= SETTLED_FOOT * norm(&mean);
            (mean, direction) = (next, last);
            if is_settled {
                normalize(&mut direction);
                return Some(scaled(-value / dot(&direction, &mean), &direction));
            }
        }
        None
    }

    /// The step to the zero set of Taylor's quadric.
    fn osculating_foot(&self, point: &[f64]) -> Option<Vec<f64>> {
        let (dimension, (value, gradient)) = (point.len(), self.jet(point));
        // Lengths count in sizes here, so that their squares stay in range.
        let row = |axis: usize| {
            let [mut before, mut after] = [point.to_vec(), point.to_vec()];
            before[axis] -= DIFFERENCE_STEP * self.size;
            after[axis] += DIFFERENCE_STEP * self.size;
            let change = moved(&self.jet(&after).1, -1.0, &self.jet(&before).1);
            scaled(self.size / (after[axis] - before[axis]), &scaled(self.size, &change))
        };
        let rows = (0..dimension).map(row).collect_vec();
        let hessian = Matrix::from_fn(dimension, dimension, |i, j| (rows[i][j] + rows[j][i]) / 2.0);
        let (curvatures, axes) = hessian.symmetric_eigen();
        let slopes = axes.apply_transpose(&scaled(self.size, &gradient));
        let mut step = vec![0.0; dimension];
        shortest_step(value, &slopes, &curvatures, &mut step)
            .then(|| scaled(self.size, &axes.apply(&step)))
    }

    /// Newton's method from `point` + `step`: the step from `point` to the zero that it reaches.
    fn projected(&self, point: &[f64], mut step: Vec<f64>) -> Option<Vec<f64>> {
        let longest = self.size / HORIZON;
        for _ in 0..NEWTON_STEPS {
            let (value, mut gradient) = self.jet(&moved(point, 1.0, &step));
            let length = (value / normalize(&mut gradient)).clamp(-longest, longest);
            add_multiple(&mut step, -length, &gradient);
            if length.abs() <= SETTLED_FOOT * norm(&step) && length.abs() < longest {
                return Some(step);
            }
        }
        None
    }

    /// Moves the end of `step` along the zero set for as long as that shortens it.
    fn slid(&self, point: &[f64], mut step: Vec<f64>) -> Vec<f64> {
        let mut share = 1.0;
        for _ in 0..SLIDES {
            let mut normal = self.jet(&moved(point, 1.0, &step)).1;
            normalize(&mut normal);
            let sideways = moved(&step, -dot(&step, &normal), &normal);
            if share * norm(&sideways) <= SETTLED_FOOT * norm(&step) {
                break;
            }
            match self.projected(point, moved(&step, -share, &sideways)) {
                Some(next) if norm(&next) < norm(&step) => step = next,
                _ => share /= 2.0,
            }
        }
        step
    }

    /// The step to the nearest change of sign on growing spheres, sought along `guess` too.
    fn nearest_sign_change(&self, point: &[f64], guess: Option<&[f64]>) -> Option<Vec<f64>> {
        let (value, gradient) = self.jet(point);
        let mut directions = fan(point.len());
        directions
            .extend([scaled(-value.signum(), &gradient)].into_iter().chain(guess.map(Vec::from)));
        directions.iter_mut().for_each(|direction| _ = normalize(direction));
        let has_changed = |direction: &[f64], radius: f64| {
            self.evaluate(&moved(point, radius, direction)) * value.signum() <= 0.0
        };
        let estimate = guess.map_or((value / norm(&gradient)).abs(), norm);
        let first = FIRST_SPHERE * estimate.min(self.size).max(f64::EPSILON * self.size);
        let radii = std::iter::successors(Some(first), |radius| Some(2.0 * radius));
        let mut high = radii
            .take_while(|&radius| radius <= HORIZON * self.size)
            .find(|&radius| directions.iter().any(|direction| has_changed(direction, radius)))?;
        directions.retain(|direction| has_changed(direction, high));
        let mut low = 0.0;
        while high - low > high / f64::from(1 << BISECTIONS) && high > f64::EPSILON * self.size {
            let middle = low / 2.0 + high / 2.0;
            let nearer =
                directions.iter().filter(|d| has_changed(d, middle)).cloned().collect_vec();
            if nearer.is_empty() { low = middle } else { (high, directions) = (middle, nearer) }
        }
        Some(scaled(high, &directions[0]))
    }
}

/// Directions spread over the sphere.
fn fan(dimension: usize) -> Vec<Vec<f64>> {
    let turn = |k: usize| TAU * k as f64 / DIRECTIONS as f64;
    if dimension == 2 {
        return (0..DIRECTIONS).map(|k| vec![turn(k).cos(), turn(k).sin()]).collect();
    }
    // The axes, and in space the diagonals of the cube and of its faces.
    let axis = |(i, sign)| (0..dimension).map(|j| if i == j { sign } else { 0.0 }).collect();
    match dimension {
        3 => ([[-1.0, 0.0, 1.0]; 3].into_iter().multi_cartesian_product())
            .filter(|direction| norm(direction) > 0.0)
            .collect(),
        _ => (0..dimension).cartesian_product([1.0, -1.0]).map(axis).collect(),
    }
}
