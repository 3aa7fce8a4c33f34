//! The shape that most points lie on, whatever the others do.
//!
//! Hypotheses are algebraic, since few points give those in one step: a quadric for a cylinder or a cone, and
//! a cyclide for a torus. The points near the best ones are then fitted by the shape itself.

use implicitize_algebra::float::{Frame, quantile};
use implicitize_algebra::{Control, Stop};
use itertools::Itertools;

use super::ShapeKind;
use super::quadric::{CYCLIDE, Family, Quadric, design};
use super::solve::{Observation, Solution};
use super::starts::Target;
use super::vector::Vector;
use crate::fit::consensus::{Consensus, Settled, chosen};
use crate::fit::design::Design;
use crate::fit::noise::{Noise, within};

/// A point's crowding is its distance to this nearest of so many others.
const NEIGHBOUR: usize = 4;
const NEIGHBOURS: usize = 256;
/// A point is isolated if that distance is this many times the usual one, which chance gives one good point in a hundred.
const ISOLATED: f64 = 2.5;
/// Each refit without the isolated points frees the shape to shed more of them.
const RELEASES: usize = 2;

/// The best shape for `observations`, which come in random order and whose bulk lies in the cube `frame`.
pub(super) fn solve(
    target: Target,
    observations: &[Observation],
    frame: &Frame,
    noise: Noise,
    control: &Control,
) -> Result<Option<Settled<Solution>>, Stop> {
    let terms = match target.kind {
        Some(ShapeKind::Torus) => CYCLIDE,
        _ if target.is_space_curve() => target.least_points() + 1,
        _ => target.family().terms(target.dimension),
    };
    // Larger samples give rougher hypotheses, so more of them are refined.
    let among = |count, free| Consensus::new(count, noise.with_free(free), terms / 2, control);
    let draws = among(observations.len(), terms - 1).narrowed();
    let searched = &observations[..draws.count];
    let sets = hypotheses(target, terms, searched, frame, &draws)?;
    let refit = |solution: &Solution, kept: &[usize]| {
        control.checkpoint().ok().and_then(|()| solution.refitted(&chosen(observations, kept)))
    };
    let (few, measure) =
        (among(searched.len(), target.least_points()), |one: &Solution| one.distances(searched));
    let whole = Solution::rough(target, searched);
    let starts = sets.iter().filter_map(|set| Solution::rough(target, &chosen(searched, set)));
    // Without strays, half of the points may be a poor guide to the rest.
    let starts = starts
        .chain(whole.clone().filter(|_| target.family() == Family::General))
        .map(|start| few.concentrate(start, measure, refit))
        .chain(whole);
    let Some(best) = few.best(starts.map(|start| few.settle(start, measure, refit)).collect())
    else {
        return Ok(None);
    };
    let search = among(observations.len(), target.least_points());
    let settle = |start| search.settle(start, |one| one.distances(observations), refit);
    let mut best = settle(best.fitted);
    // Where it has no points of its own, a supple shape bends to catch strays, which then hold it there.
    for _ in 0..if target.family() == Family::General { RELEASES } else { 0 } {
        let kept = within(&best.distances, best.cutoff);
        let crowded = crowded(observations, &kept, best.fitted.scale);
        let is_due = crowded.len() < kept.len() && kept.len() < observations.len();
        let Some(freed) = is_due.then(|| refit(&best.fitted, &crowded)).flatten() else { break };
        best = settle(freed);
    }
    let kept = chosen(observations, &within(&best.distances, best.cutoff));
    if kept.len() < target.least_points() {
        return Ok(Some(best));
    }
    let known = Some(best.fitted.model.clone());
    if let Some(solved) = best.fitted.clone().solved(&kept, known) {
        best.distances = solved.distances(observations);
        (best.cutoff, best.fitted) = (search.noise.cutoff(&best.distances), solved);
    }
    Ok(Some(best))
}

/// Those of the `kept` points that have others near them; all, if they are too few to tell.
fn crowded(observations: &[Observation], kept: &[usize], scale: f64) -> Vec<usize> {
    if kept.len() < NEIGHBOURS / NEIGHBOUR {
        return kept.to_vec();
    }
    let points = kept.iter().map(|&place| observations[place].point * scale.recip()).collect_vec();
    let reach = |&point: &Vector| {
        let others =
            points.iter().take(NEIGHBOURS).map(|&other| (other - point).dot(other - point));
        let nearest =
            others.filter(|&square| square > 0.0).k_smallest_by(NEIGHBOUR, f64::total_cmp);
        nearest.last().unwrap_or(0.0).sqrt()
    };
    let reaches = points.iter().map(reach).collect_vec();
    chosen(kept, &within(&reaches, ISOLATED * quantile(&mut reaches.clone(), 0.5)))
}

/// The design of Darboux's cyclides at points in space.
pub(in crate::fit) fn cyclides(points: &[Vec<f64>]) -> Design {
    design(&points.iter().map(|point| Vector::of(point)).collect_vec(), 3, CYCLIDE)
}

/// The sets of points near the best algebraic fits.
fn hypotheses(
    target: Target,
    terms: usize,
    observations: &[Observation],
    frame: &Frame,
    search: &Consensus<'_>,
) -> Result<Vec<Vec<usize>>, Stop> {
    let (centre, scale) = (Vector::of(&frame.centre), frame.radius[0]);
    let points = observations.iter().map(|one| (one.point - centre) * scale.recip()).collect_vec();
    if target.is_space_curve() {
        let fit =
            |places: &[usize]| target.starts(&chosen(&points, places), &[]).into_iter().next();
        return search.search(fit, |model, place| scale * model.distance(points[place]));
    }
    let design = design(&points, target.dimension, terms);
    // Two lines through strays would often beat an ellipse.
    let may_serve = |found: &Vec<f64>| {
        target.kind != Some(ShapeKind::Ellipse)
            || Quadric::new(2, Family::General, found).size().is_some()
    };
    let fit = |places: &[usize]| {
        design.fit(places).filter(|found| places.len() >= terms || may_serve(found))
    };
    search.search(fit, |found, place| scale * design.distance(found, place))
}
