//! Rays: the pieces a ray may meet, each by the fitting method, and their hits as one list.

mod approximate;
mod exact;
mod floating;

use itertools::Itertools;

use self::exact::Line;
use crate::answers::Steps;
use crate::coordinate::{Coordinate, exact};
use crate::solve::common_factor;
use crate::tolerance::MATRIX_EDGE;
use crate::{Error, Hit, Object, Shot, Stretch};

/// A hit on one piece.
struct Candidate {
    hit: Hit,
    /// The values of t that cannot be told from the hit's.
    reach: [f64; 2],
    /// On the edge of a patch, where a neighbour may report the same crossing.
    is_on_edge: bool,
    /// Within the tolerance of the ray, but not on it.
    is_near_miss: bool,
}

/// What the pieces have reported so far.
#[derive(Default)]
struct Collector {
    candidates: Vec<Candidate>,
    shot: Shot,
    steps: Steps,
    /// Whether only the first hit is wanted.
    is_first: bool,
}

impl Object {
    /// Every point `origin + t * direction` with t ≥ 0 on the object.
    pub fn ray(
        &self,
        origin: &[impl Coordinate],
        direction: &[impl Coordinate],
    ) -> Result<Shot, Error> {
        self.cast(origin, direction, Collector::default())
    }

    /// The first hit or stretch of [`ray`](Self::ray) alone. The patches behind it are not searched.
    pub fn first_hit(
        &self,
        origin: &[impl Coordinate],
        direction: &[impl Coordinate],
    ) -> Result<Shot, Error> {
        let mut shot =
            self.cast(origin, direction, Collector { is_first: true, ..Collector::default() })?;
        let entry = shot.stretches.first().map_or(f64::INFINITY, |stretch| stretch.range[0]);
        let is_hit = shot.hits.first().is_some_and(|hit| hit.t < entry);
        shot.hits.truncate(usize::from(is_hit));
        shot.stretches.truncate(usize::from(!is_hit));
        shot.contained &= !is_hit;
        Ok(shot)
    }

    fn cast(
        &self,
        origin: &[impl Coordinate],
        direction: &[impl Coordinate],
        mut collector: Collector,
    ) -> Result<Shot, Error> {
        self.check_constants()?;
        self.check_dimension(origin.len())?;
        self.check_dimension(direction.len())?;
        if let Some(locus) = &self.locus {
            return self.traced_ray(locus, &exact(origin)?, &exact(direction)?);
        }
        if let Some(irrational) = self.solvable() {
            let line = Line::new(exact(origin)?, exact(direction)?)?;
            return irrational.shoot(&line.forms, &self.options.control);
        }
        collector.steps.approximate_if(self.has_floating_rays());
        let left = self.shoot_floating(origin, direction, &mut collector);
        if !left.is_empty() {
            let line = Line::new(exact(origin)?, exact(direction)?)?;
            left.into_iter().try_for_each(|patch| self.shoot(patch, &line, &mut collector))?;
        }
        let mut shot = collector.finish();
        if let Some(validity) = self.validity.as_ref().filter(|_| !self.options.whole_variety) {
            shot.hits.retain(|hit| validity.covers(&hit.point));
        }
        Ok(shot)
    }

    /// Finds t by the chosen method.
    fn shoot(&self, patch: usize, line: &Line, collector: &mut Collector) -> Result<(), Error> {
        let is_floating = self.options.tolerance.is_some_and(|tolerance| tolerance > 0.0);
        let matrix = self.matrix(patch, is_floating, &mut collector.steps)?;
        let along = match matrix.map(|matrix| (matrix, matrix.along(&line.forms))) {
            Some((_, Some(along))) => along,
            Some((matrix, None)) if self.shoot_approximate(patch, matrix, line, collector)? => {
                return Ok(());
            }
            _ => common_factor(&self.variety(patch, &mut collector.steps)?.on(&line.forms)),
        };
        self.shoot_exact(patch, line, &along, collector)
    }
}

impl Collector {
    /// Records a hit that another patch may report too, with a t up to `slack` away.
    fn add(&mut self, patch: usize, mut hit: Hit, slack: f64) {
        hit.preimages.iter_mut().for_each(|preimage| preimage.patch = patch);
        let margin = if slack > 0.0 { MATRIX_EDGE } else { 0.0 };
        let is_on_edge =
            hit.preimages.iter().flat_map(|p| &p.parameters).any(|t| t.min(1.0 - t) <= margin);
        self.candidates.push(Candidate {
            reach: [hit.t - slack, hit.t + slack],
            hit,
            is_on_edge,
            is_near_miss: false,
        });
    }

    /// The greatest t that can still matter.
    fn horizon(&self) -> f64 {
        let stretches = self.shot.stretches.iter().map(|stretch| stretch.range[1]);
        let ends = self.candidates.iter().map(|candidate| candidate.reach[1]).chain(stretches);
        ends.filter(|_| self.is_first).fold(f64::MAX, f64::min)
    }

    fn add_stretch(&mut self, patch: usize, range: [f64; 2]) {
        self.shot.contained = true;
        self.shot.stretches.push(Stretch { patch, range });
    }

    fn finish(mut self) -> Shot {
        self.candidates.sort_by(|a, b| a.reach[0].total_cmp(&b.reach[0]));
        let mut rest = self.candidates.into_iter().peekable();
        while let Some(first) = rest.next() {
            let mut end = first.reach[1];
            let same = rest.peeking_take_while(|next| {
                let is_same = next.reach[0] <= end;
                end = if is_same { end.max(next.reach[1]) } else { end };
                is_same
            });
            let others = same.collect_vec();
            self.shot.hits.push(if others.is_empty() { first.hit } else { merged(first, others) });
        }
        self.shot
            .stretches
            .sort_by(|a, b| a.range[0].total_cmp(&b.range[0]).then(a.patch.cmp(&b.patch)));
        self.shot.hits.iter().for_each(|hit| self.steps.add_preimages(&hit.preimages));
        Shot { certainty: self.steps.0, ..self.shot }
    }
}

/// One hit for candidates at one place. Patches that end there are parts of one sheet; the others add up.
fn merged(first: Candidate, mut all: Vec<Candidate>) -> Hit {
    all.push(first);
    let multiplicities = |is_on_edge| {
        all.iter().filter(move |c| c.is_on_edge == is_on_edge).map(|c| c.hit.multiplicity)
    };
    let multiplicity = multiplicities(true).max().unwrap_or(0) + multiplicities(false).sum::<u32>();
    all.sort_by_key(|c| {
        (
            std::cmp::Reverse(c.hit.multiplicity),
            c.is_near_miss,
            c.hit.preimages.first().map(|p| p.patch),
        )
    });
    let mut hit = all.remove(0).hit;
    hit.preimages.extend(all.into_iter().flat_map(|candidate| candidate.hit.preimages));
    Hit { multiplicity, ..hit }
}
