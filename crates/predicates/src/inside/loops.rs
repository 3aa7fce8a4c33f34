//! Joining the arcs of an object into closed loops, or finding where they are open.

use std::collections::BTreeMap;

use implicitize_algebra::Rational;
use implicitize_algebra::float::norm;
use implicitize_model::{Outline, Patch};
use itertools::Itertools;

use super::arc::Arc;
use super::region::{Figure, Region};
use super::{open, tuple};
use crate::coordinate::nearest;
use crate::shape::Shape;
use crate::tolerance::IRRATIONAL_GAP;
use crate::{Error, FillRule, Object};

fn distance(a: &[Rational], b: &[Rational]) -> f64 {
    norm(&nearest(&a.iter().zip(b).map(|(a, b)| Rational::from(a - b)).collect_vec()))
}

fn arc(patch: &Patch) -> Arc {
    Arc { points: patch.points().to_vec(), weights: patch.weights().to_vec() }
}

/// The arcs that end at each point, each with 0 if it starts there and 1 if it stops.
fn vertices(arcs: &[Arc]) -> BTreeMap<&Vec<Rational>, Vec<(usize, usize)>> {
    let mut vertices = BTreeMap::<_, Vec<_>>::new();
    for (index, side) in (0..arcs.len()).cartesian_product(0..2) {
        vertices.entry(arcs[index].ends()[side]).or_default().push((side, index));
    }
    vertices
}

/// Lines across the gaps of at most `tolerance` between loose ends.
fn bridges(arcs: &[Arc], tolerance: f64) -> Result<Vec<Arc>, Error> {
    let odd = vertices(arcs).into_iter().filter(|(_, ends)| ends.len() % 2 == 1);
    let mut loose =
        odd.map(|(point, ends)| (point, ends[0].1)).sorted_by_key(|&(_, arc)| !arc).collect_vec();
    let mut lines = Vec::new();
    while let Some((point, _)) = loose.pop() {
        let gap = |index: usize| distance(point, loose[index].0);
        let closest = (0..loose.len())
            .min_by(|&a, &b| gap(a).total_cmp(&gap(b)))
            .expect("loose ends come in pairs");
        if tolerance == 0.0 || gap(closest) > tolerance {
            return Err(open(format!(
                "the path has a loose end at {}, and the nearest other is at {}, {:.1e} away",
                tuple(&nearest(point)),
                tuple(&nearest(loose[closest].0)),
                gap(closest),
            )));
        }
        lines.push(Arc::line(point, loose.remove(closest).0));
    }
    Ok(lines)
}

/// Reverses arcs until each starts where another stops. Closed paths keep their directions.
fn orient(arcs: &mut [Arc]) {
    let (mut vertices, mut directions) = (vertices(arcs), vec![None; arcs.len()]);
    vertices.values_mut().for_each(|ends| ends.sort_by(|a, b| b.cmp(a)));
    for first in 0..arcs.len() {
        let mut next = directions[first].is_none().then_some((0, first));
        while let Some((side, index)) = next {
            directions[index] = Some(side);
            let end = arcs[index].ends()[1 - side];
            let onward = vertices.get_mut(end).filter(|_| end != arcs[first].ends()[0]);
            next = onward.and_then(|ends| {
                std::iter::from_fn(|| ends.pop()).find(|&(_, arc)| directions[arc].is_none())
            });
        }
    }
    arcs.iter_mut()
        .zip(directions)
        .filter(|(_, side)| *side == Some(1))
        .for_each(|(arc, _)| arc.reverse());
}

impl Object {
    pub(super) fn region(&self) -> Result<Region, Error> {
        let patches = self.pieces.iter().filter_map(|piece| piece.patch.as_ref()).collect_vec();
        let rule = self.options.fill_rule.unwrap_or_default();
        if !self.options.outlines.is_empty() {
            return self.drawing(&patches);
        } else if let (true, Some(shape)) = (patches.is_empty(), self.pieces[0].shape()) {
            let (arcs, is_bridged) = self.formula_arcs(shape)?;
            return Ok(Region::new(vec![Figure { arcs, rule }], is_bridged));
        }
        let mut arcs = patches.into_iter().map(arc).collect_vec();
        let lines = bridges(&arcs, self.options.tolerance.unwrap_or(0.0))?;
        let is_bridged = !lines.is_empty();
        arcs.extend(lines);
        orient(&mut arcs);
        Ok(Region::new(vec![Figure { arcs, rule }], is_bridged))
    }

    /// A figure for each element. As in a browser, a line closes each open subpath of one that is filled.
    fn drawing(&self, patches: &[&Patch]) -> Result<Region, Error> {
        let (mut figures, mut strokes, mut closed) = (Vec::new(), Vec::new(), 0);
        for Outline { subpaths, fill_rule, filled, .. } in &self.options.outlines {
            let mut arcs = Vec::new();
            for subpath in subpaths {
                let mismatch =
                    || Error::Invalid("the outlines do not belong to these patches".into());
                let mut run = patches
                    .get(subpath.patches.clone())
                    .filter(|run| !run.is_empty())
                    .ok_or_else(mismatch)?
                    .iter()
                    .map(|patch| arc(patch))
                    .collect_vec();
                if run.iter().tuple_windows().any(|(a, b)| a.ends()[1] != b.ends()[0]) {
                    return Err(mismatch());
                }
                let (start, stop) = (run[0].ends()[0], run[run.len() - 1].ends()[1]);
                let line = (start != stop).then(|| Arc::line(stop, start));
                let into = if line.is_none() || *filled { &mut arcs } else { &mut strokes };
                closed += usize::from(line.is_some() && *filled);
                run.extend(line.filter(|_| *filled));
                into.extend(run);
            }
            figures.push(Figure { arcs, rule: self.options.fill_rule.unwrap_or(*fill_rule) });
        }
        // Drawing programs also write an outline as separate strokes that meet end to end.
        let has_others = figures.iter().any(|figure| !figure.arcs.is_empty());
        let (mut is_bridged, mut notes) = (false, Vec::new());
        if closed > 0 {
            notes.push(format!(
                "open subpaths of filled elements, each closed by a line as in a browser: {closed}"
            ));
        }
        match bridges(&strokes, self.options.tolerance.unwrap_or(0.0)) {
            Ok(lines) => {
                is_bridged = !lines.is_empty();
                strokes.extend(lines);
                orient(&mut strokes);
                figures.push(Figure {
                    arcs: strokes,
                    rule: self.options.fill_rule.unwrap_or(FillRule::EvenOdd),
                });
            }
            Err(error) if !has_others => return Err(error),
            Err(_) => notes.push(format!(
                "segments of open, unfilled strokes that were left out: {}",
                strokes.len()
            )),
        }
        let mut region = Region::new(figures, is_bridged);
        region.notes = notes;
        Ok(region)
    }

    /// The arcs of a bounded formula, and whether a line had to close them.
    fn formula_arcs(&self, shape: &Shape) -> Result<(Vec<Arc>, bool), Error> {
        let spans = shape.spans(usize::MAX).unwrap_or_default().into_iter();
        let mut arcs =
            spans.map(|span| Arc { points: span.points, weights: span.weights }).collect_vec();
        let (Some(first), Some(last)) = (arcs.first(), arcs.last()) else {
            return Err(open("its domain is too short"));
        };
        let (start, stop, range) = (first.ends()[0], last.ends()[1], &shape.ranges[0]);
        if start == stop {
            return Ok((arcs, false));
        }
        let size = arcs
            .iter()
            .flat_map(|arc| &arc.points)
            .map(|point| distance(point, start))
            .fold(0.0, f64::max);
        let allowed = if range.has_rational_cuts() { 0.0 } else { IRRATIONAL_GAP * size }
            .max(self.tolerance());
        if allowed == 0.0 || distance(start, stop) > allowed {
            let [from, to] = range.window().map(|end| self.named(&[end]));
            let [start, stop] = [start, stop].map(|point| tuple(&nearest(point)));
            return Err(open(format!(
                "it starts at {start} for {from}, and stops at {stop} for {to}"
            )));
        }
        arcs.push(Arc::line(stop, start));
        Ok((arcs, true))
    }
}
