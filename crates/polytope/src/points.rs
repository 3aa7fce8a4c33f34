//! Lattice points, listed one direction at a time.
//!
//! The directions are in echelon form, so a step along the k-th leaves the first k - 1 free
//! coordinates alone. The projection on the first k free coordinates bounds that step exactly.

use crate::hull::{Face, Hull};
use crate::int::{Int, add_multiple, dot};
use crate::lattice::pivot;
use crate::polytope::narrow;
use crate::{Polytope, Result};
use implicitize_algebra::{Control, Stop};
use itertools::Itertools;
use rand::RngExt;
use rug::Integer;
use std::cmp::Ordering;

/// An exact count takes at most this many steps, one for each line of points and facet: minutes.
const MAX_STEPS: f64 = 2e10;
/// The steps that a line takes besides those.
const LINE_STEPS: usize = 20;
/// The number of random descents behind an estimate.
const DESCENTS: usize = 200;

/// The facets of a projection that stop a walk backwards, and forwards, along its last direction;
/// each with the slack that one step uses up.
pub(crate) type Shadow = [Vec<(Face, Int)>; 2];

/// The lattice points `start + k direction` for `k` in `0..count`.
struct Run<'a> {
    start: Vec<Int>,
    direction: &'a [Int],
    count: Int,
}

struct Walk<'a> {
    polytope: &'a Polytope,
    shadows: &'a [Shadow],
    control: &'a Control,
}

impl<'a> Walk<'a> {
    fn new(polytope: &'a Polytope, control: &'a Control) -> Result<Walk<'a>> {
        if let Some(shadows) = polytope.shadows.get() {
            return Ok(Walk { polytope, shadows, control });
        }
        let mut shadows = Vec::new();
        let mut hull = polytope.hull.clone();
        for direction in polytope.directions.iter().rev() {
            let cut = hull.vertices.iter().map(|vertex| vertex[..pivot(direction)].to_vec());
            let lower = Hull::from_points(&cut.dedup().collect_vec(), control)?;
            let mut shadow = Shadow::default();
            for facet in std::mem::replace(&mut hull, lower).facets {
                let rate = dot(&facet.normal, direction);
                match rate.sign() {
                    Ordering::Greater => shadow[0].push((facet, rate)),
                    Ordering::Less => shadow[1].push((facet, -&rate)),
                    Ordering::Equal => {}
                }
            }
            shadows.insert(0, shadow);
        }
        Ok(Walk { polytope, shadows: polytope.shadows.get_or_init(|| shadows), control })
    }

    /// The steps along direction `depth` that keep `point` within that projection.
    fn run(&self, depth: usize, point: &[Int]) -> Run<'a> {
        let Some(direction) = self.polytope.directions.get(depth) else {
            return Run { start: point.to_vec(), direction: &[], count: Int::ONE };
        };
        let [back, forth] = self.shadows[depth].each_ref().map(|facets| {
            let mut steps = facets[0].0.slack(point).div_euclid(&facets[0].1);
            for (facet, speed) in &facets[1..] {
                let slack = facet.slack(point);
                if slack < &steps * speed {
                    steps = slack.div_euclid(speed);
                }
            }
            steps
        });
        let mut start = point.to_vec();
        add_multiple(&mut start, &-&back, direction);
        Run { start, direction, count: (&(&back + &forth) + &Int::ONE).max(Int::ZERO) }
    }

    /// Visits the runs along the last direction while `visit` says to go on.
    fn descend(
        &self,
        depth: usize,
        point: &[Int],
        visit: &mut impl FnMut(Run) -> Result<bool>,
    ) -> Result<bool> {
        self.control.checkpoint()?;
        let mut run = self.run(depth, point);
        if depth + 1 >= self.shadows.len() {
            return visit(run);
        }
        for _ in 0..run.count.to_i64().unwrap_or(i64::MAX) {
            if !self.descend(depth + 1, &run.start, visit)? {
                return Ok(false);
            }
            add_multiple(&mut run.start, &Int::ONE, run.direction);
        }
        Ok(true)
    }

    fn runs(&self, mut visit: impl FnMut(Run) -> Result<bool>) -> Result<bool> {
        self.descend(0, &self.polytope.hull.vertices[0], &mut visit)
    }

    /// The mean, over random descents through `levels` directions, of the product of the choices.
    fn estimate(&self, levels: usize) -> f64 {
        let mut random = self.control.random(0);
        let mut descent = || {
            let (mut point, mut product) = (self.polytope.hull.vertices[0].clone(), 1.0);
            for depth in 0..levels {
                let Run { start, direction, count } = self.run(depth, &point);
                if count.is_zero() {
                    return 0.0;
                }
                product *= count.to_integer().to_f64();
                let step = random.random_range(0..count.to_i64().unwrap_or(i64::MAX));
                point = start;
                add_multiple(&mut point, &step.into(), direction);
            }
            product
        };
        (0..DESCENTS).map(|_| descent()).sum::<f64>() / DESCENTS as f64
    }
}

impl Polytope {
    /// All lattice points, in lexicographic order. Fails before passing the memory limit.
    pub fn lattice_points(&self, control: &Control) -> Result<Vec<Vec<i64>>> {
        let size = (40 + 8 * self.ambient()) as f64;
        control.reserve(size * self.estimate_lattice_points(control)?, "the lattice points")?;
        let mut points = Vec::new();
        Walk::new(self, control)?.runs(|mut run| {
            let count = run.count.to_i64().unwrap_or(i64::MAX);
            control.reserve(size * (points.len() as f64 + count as f64), "the lattice points")?;
            for _ in 0..count {
                points.push(narrow(&run.start)?);
                add_multiple(&mut run.start, &Int::ONE, run.direction);
            }
            Ok(true)
        })?;
        Ok(points)
    }

    /// The number of lattice points. It takes a step for each line of them and each facet, and
    /// refuses a polytope that needs more than 2 * 10^10.
    pub fn count_lattice_points(&self, control: &Control) -> Result<Integer> {
        let walk = Walk::new(self, control)?;
        let lines = (0..self.dimension()).map(|levels| walk.estimate(levels)).fold(0.0, f64::max);
        if lines * (self.hull.facets.len() + LINE_STEPS) as f64 > MAX_STEPS {
            let size = self.estimate_lattice_points(control)?;
            let message = format!("there are about {size:.1e} lattice points, too many to count");
            return Err(Stop::TooLarge(message).into());
        }
        let (mut total, mut done) = (Int::ZERO, 0u64);
        walk.runs(|run| {
            (total, done) = (&total + &run.count, done + 1);
            if done.is_multiple_of(1 << 14) {
                control.report("counting lattice points", done, Some(done.max(lines as u64)))?;
            }
            Ok(true)
        })?;
        Ok(total.to_integer())
    }

    /// The number of lattice points, or `None` as soon as it is known to pass `cap`.
    pub fn count_lattice_points_up_to(&self, cap: u64, control: &Control) -> Result<Option<u64>> {
        let (mut total, cap) = (Int::ZERO, Int::from(Integer::from(cap)));
        let complete = Walk::new(self, control)?.runs(|run| {
            total = &total + &run.count;
            Ok(total <= cap)
        })?;
        Ok(total.to_integer().to_u64().filter(|_| complete))
    }

    /// The number of lattice points by Knuth's random descents, in a time that does not grow with
    /// that number. It is unbiased, and usually within 20% in up to four dimensions.
    pub fn estimate_lattice_points(&self, control: &Control) -> Result<f64> {
        Ok(Walk::new(self, control)?.estimate(self.dimension()).max(self.vertices().len() as f64))
    }
}
