//! Sets of points that agree on one fit: random sample consensus, with local optimisation.
//!
//! If a share w of the points is good, a sample of m is all good once in w^-m draws. The best draws are
//! refitted to their nearer half until that settles (Rousseeuw's concentration steps).

use implicitize_algebra::{Control, Stop};
use itertools::Itertools;
use rand::RngExt;

use super::noise::{Noise, within};

/// A draw is scored on this many points, one for each bit of a mask, after a glance at a quarter of them.
const SCORED: usize = 128;
const GLANCE: usize = 32;
/// A fit as good as the last of the best has 16 of the glanced points as near; it has under 10 once in a hundred times.
const GLANCE_PASS: usize = 10;
/// Enough draws for this many good samples at half strays, since noise spoils most minimal fits.
const GOOD_SAMPLES: f64 = 16.0;
/// The most draws times the square of their size: a tenth of a second, and still four good samples for a torus.
const WORK: f64 = 5.6e6;
/// A search looks at this many points for each one of a sample.
const SEARCHED_EACH: usize = 48;
/// Two fits whose nearer halves share more than this are one. Unrelated halves share a half.
const SAME: f64 = 0.75;
/// A fit is wider than another if it keeps more than one further point for this many; fewer are the tails of one noise.
const WIDER: usize = 8;
/// The most concentration steps. From a poor start each gains little.
const STEPS: usize = 12;
/// The most refits to the points within the noise, which grow by a factor at first, and then change by a point or two.
const ROUNDS: usize = 12;
/// The refits end once fewer than one point in this many changes sides; the last reading settles those.
const UNSETTLED: usize = 200;

struct Leader<H> {
    hypothesis: H,
    score: f64,
    /// The greatest distance in its nearer half, and that half of the scored points.
    edge: f64,
    near: u128,
}

/// The search among `count` points in random order.
pub(super) struct Consensus<'a> {
    pub(super) count: usize,
    /// Its free points are the size of a sample.
    pub(super) noise: Noise,
    /// The most sets to return.
    wanted: usize,
    control: &'a Control,
}

impl<'a> Consensus<'a> {
    pub(super) fn new(count: usize, noise: Noise, wanted: usize, control: &'a Control) -> Self {
        Self { count, noise, wanted, control }
    }

    /// The search among only as many of the first points as it takes to tell good fits from bad.
    pub(super) fn narrowed(&self) -> Self {
        Self { count: self.count.min((SEARCHED_EACH * self.noise.free).max(SCORED)), ..*self }
    }

    /// The points near each of the best fits. `fit` takes a sample or more, and `distance` measures one point.
    pub(super) fn search<H>(
        &self,
        fit: impl Fn(&[usize]) -> Option<H>,
        distance: impl Fn(&H, usize) -> f64,
    ) -> Result<Vec<Vec<usize>>, Stop> {
        let (size, scored) = (self.noise.free, self.count.min(SCORED));
        if self.count <= size + 1 {
            return Ok(Vec::new());
        }
        let distances = |hypothesis: &H, count: usize| {
            (0..count).map(|point| distance(hypothesis, point).min(f64::MAX)).collect_vec()
        };
        let (mut random, mut order) = (self.control.random(2), (0..self.count).collect_vec());
        let mut leaders: Vec<Leader<H>> = Vec::new();
        for _ in 0..(GOOD_SAMPLES * (size as f64).exp2()).min(WORK / (size * size) as f64) as usize
        {
            self.control.checkpoint()?;
            (0..size).for_each(|k| order.swap(k, random.random_range(k..self.count)));
            let Some(hypothesis) = fit(&order[..size]) else { continue };
            if let Some(last) = leaders.get(self.wanted - 1).filter(|_| scored > GLANCE) {
                let near = (0..GLANCE).filter(|&point| distance(&hypothesis, point) <= last.edge);
                if near.count() < GLANCE_PASS {
                    continue;
                }
            }
            self.enter(&mut leaders, &distances(&hypothesis, scored), hypothesis);
        }
        let concentrate = |start: H| {
            self.concentrate(start, |one| distances(one, self.count), |_, near| fit(near))
        };
        let mut finalists = Vec::new();
        for hypothesis in leaders.into_iter().map(|leader| concentrate(leader.hypothesis)) {
            self.enter(&mut finalists, &distances(&hypothesis, scored), hypothesis);
        }
        Ok(finalists.iter().map(|one| self.core(&distances(&one.hypothesis, self.count))).collect())
    }

    /// Refits to the nearer half of the points, until that gains less than the score's own uncertainty.
    pub(super) fn concentrate<F>(
        &self,
        mut fitted: F,
        distances: impl Fn(&F) -> Vec<f64>,
        refit: impl Fn(&F, &[usize]) -> Option<F>,
    ) -> F {
        let mut score = f64::INFINITY;
        for _ in 0..STEPS {
            let distances = distances(&fitted);
            let last = std::mem::replace(&mut score, self.noise.score(&distances).0);
            if score > last - 0.5 / (self.count as f64).sqrt() {
                break;
            }
            fitted = refit(&fitted, &self.core(&distances)).unwrap_or(fitted);
        }
        fitted
    }

    /// The nearer half of the points, or fewer if the noise ends sooner.
    fn core(&self, distances: &[f64]) -> Vec<usize> {
        let near =
            within(distances, self.noise.score(distances).1.min(self.noise.cutoff(distances)));
        // A threshold that was given may be too tight for a rough fit.
        if near.len() > self.noise.free {
            near
        } else {
            within(distances, self.noise.score(distances).1)
        }
    }

    /// Adds a fit to the best ones, unless a better one agrees with it.
    fn enter<H>(&self, leaders: &mut Vec<Leader<H>>, distances: &[f64], hypothesis: H) {
        let (score, edge) = self.noise.score(distances);
        let near =
            distances.iter().fold(0, |mask, &distance| mask << 1 | u128::from(distance <= edge));
        let agrees = |other: &Leader<H>| {
            f64::from((near & other.near).count_ones()) > SAME * f64::from(near.count_ones())
        };
        let place = leaders.partition_point(|other| other.score <= score);
        if !leaders[..place].iter().any(agrees) {
            leaders.retain(|other| !agrees(other));
            leaders.insert(place, Leader { hypothesis, score, edge, near });
            leaders.truncate(self.wanted);
        }
    }

    /// Refits to the points within the noise, from those near `fitted`, until they stay the same.
    pub(super) fn settle<F>(
        &self,
        mut fitted: F,
        distances: impl Fn(&F) -> Vec<f64>,
        refit: impl Fn(&F, &[usize]) -> Option<F>,
    ) -> Settled<F> {
        let (mut kept, mut round) = (Vec::<usize>::new(), 0);
        loop {
            let distances = distances(&fitted);
            let cutoff = self.noise.cutoff(&distances);
            let next = within(&distances, cutoff);
            let changed =
                next.iter().merge_join_by(&kept, Ord::cmp).filter(|side| !side.is_both()).count();
            let is_open =
                round < ROUNDS && changed > next.len() / UNSETTLED && next.len() >= self.noise.free;
            match is_open.then(|| refit(&fitted, &next)).flatten() {
                Some(better) => (fitted, kept, round) = (better, next, round + 1),
                None => return Settled { fitted, distances, cutoff },
            }
        }
    }

    /// The best of several fits, compared by their squared distances up to one cutoff: that of the tightest.
    pub(super) fn best<F>(&self, fits: Vec<Settled<F>>) -> Option<Settled<F>> {
        let scores = fits.iter().map(|one| (self.noise.score(&one.distances).0, one.cutoff));
        let (_, cutoff) = scores.min_by(|a, b| a.0.total_cmp(&b.0))?;
        let cost = |one: &Settled<F>| -> f64 {
            one.distances.iter().map(|distance| (distance / cutoff).min(1.0).powi(2)).sum()
        };
        let tight = fits.iter().position_min_by(|a, b| cost(a).total_cmp(&cost(b)))?;
        // Among few points some majority is always tight, and a fit to it misses the rest.
        let kept = |one: &Settled<F>| chosen(&one.distances, &within(&one.distances, one.cutoff));
        let near = kept(&fits[tight]);
        let explains = |all: Vec<f64>| {
            let is_wider = all.len() > near.len() + near.len() / WIDER;
            2 * near.len() >= self.count && is_wider && self.noise.is_luck(&near, &all)
        };
        let wide = fits.iter().map(kept).position(explains);
        fits.into_iter().nth(wide.unwrap_or(tight))
    }
}

/// The items at these places.
pub(super) fn chosen<T: Copy>(all: &[T], places: &[usize]) -> Vec<T> {
    places.iter().map(|&place| all[place]).collect()
}

/// A fit, the distance of each point from it, and the distance beyond which a point is a stray.
pub(super) struct Settled<F> {
    pub(super) fitted: F,
    pub(super) distances: Vec<f64>,
    pub(super) cutoff: f64,
}
