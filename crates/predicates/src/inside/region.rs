//! Closed figures in the plane, and their winding numbers.
//!
//! Moving a path without sweeping over a point keeps its winding number. So doubles give the exact
//! number when every part of the path stays further from the point than rounding moves it.

use implicitize_algebra::Rational;
use smallvec::SmallVec;

use super::Location;
use super::arc::{Arc, HALVINGS, Rounded};
use crate::anchor::Anchor;
use crate::answers::Steps;
use crate::boxes::{Bounds, Hierarchy};
use crate::coordinate::{Coordinate, exact};
use crate::tolerance::{POINT, SIZES};
use crate::{Error, FillRule, Object};

/// Closed loops that are filled together.
pub(super) struct Figure {
    pub(super) arcs: Vec<Arc>,
    pub(super) rule: FillRule,
}

/// The union of some figures.
#[derive(Debug)]
pub(crate) struct Region {
    arcs: Vec<Arc>,
    /// Each with the number of its figure.
    rounded: Vec<(Rounded, usize)>,
    rules: Vec<FillRule>,
    anchor: Anchor,
    hierarchy: Hierarchy,
    /// The largest coordinate from the anchor; infinite if doubles do not hold the arcs.
    extent: f64,
    /// The rounding of a subdivided arc, relative to the largest coordinate.
    rounding: f64,
    /// Whether gaps were closed by lines.
    is_bridged: bool,
    /// What was done about open subpaths.
    pub(super) notes: Vec<String>,
}

/// For each arc near the ray, its figure and its count; `None` for an arc through the point.
type Counts = SmallVec<[(usize, Option<i32>); 16]>;

impl Region {
    pub(super) fn new(figures: Vec<Figure>, is_bridged: bool) -> Self {
        let rules = figures.iter().map(|figure| figure.rule).collect();
        let numbered = figures
            .into_iter()
            .zip(0..)
            .flat_map(|(figure, k)| figure.arcs.into_iter().map(move |arc| (arc, k)));
        let (arcs, numbers): (Vec<Arc>, Vec<usize>) = numbered.unzip();
        let anchor = Anchor::new(arcs.iter().flat_map(|arc| &arc.points));
        let rounded: Vec<_> = arcs.iter().map(|arc| arc.rounded(&anchor)).zip(numbers).collect();
        let is_sound = rounded.iter().all(|(arc, _)| arc.is_sound());
        let hierarchy = Hierarchy::new(
            rounded.iter().map(|(arc, _)| if is_sound { arc.bounds() } else { Bounds::EVERYTHING }),
        );
        let Bounds { low, high } = hierarchy.bounds();
        let extent = low.iter().chain(high).fold(SIZES.start, |most, x| x.abs().max(most));
        // Each level of each halving rounds once, and moving the net to the point a few times more.
        let degree = rounded.iter().map(|(arc, _)| arc.degree()).max().unwrap_or(0);
        let rounding = (degree * HALVINGS / 2 + 8) as f64 * f64::EPSILON;
        Self {
            arcs,
            rounded,
            rules,
            anchor,
            hierarchy,
            extent,
            rounding,
            is_bridged,
            notes: Vec::new(),
        }
    }

    fn counts(&self, point: &[impl Coordinate]) -> Result<Counts, Error> {
        let [x, y, _] = self.anchor.offset(point);
        let (at, margin) = match self.rounding * (self.extent + x.abs() + y.abs()) {
            margin if margin.is_finite() => ([x, y], margin),
            _ => ([0.0; 2], f64::INFINITY),
        };
        let is_near_ray = |Bounds { low, high }: &Bounds| {
            (low[1] - margin <= at[1]) & (at[1] <= high[1] + margin) & (at[0] <= high[0] + margin)
        };
        let (mut counts, mut is_settled) = (Counts::new(), margin.is_finite());
        self.hierarchy.each(is_near_ray, |index| {
            let (arc, figure) = &self.rounded[index];
            match is_settled.then(|| arc.crossings(at, arc.are_above(at), margin)).flatten() {
                Some(0) => {}
                Some(count) => counts.push((*figure, Some(count))),
                None => is_settled = false,
            }
        });
        if !is_settled {
            // An exact count needs its neighbours to class their common ends exactly too.
            let point: Vec<Rational> = exact(point)?;
            counts.clear();
            self.hierarchy.each(is_near_ray, |index| {
                let (arc, (rounded, figure)) = (&self.arcs[index], &self.rounded[index]);
                let quick = rounded.crossings(at, arc.are_above(&point), margin);
                counts.push((*figure, quick.or_else(|| arc.crossings(&point))));
            });
        }
        Ok(counts)
    }

    fn locate(&self, point: &[impl Coordinate]) -> Result<(Location, Option<i32>), Error> {
        let mut counts = self.counts(point)?;
        if self.rules.len() > 1 {
            counts.sort_unstable_by_key(|&(figure, _)| figure);
        }
        let verdicts = counts.chunk_by(|a, b| a.0 == b.0).map(|own| {
            let winding: Option<i32> = own.iter().map(|(_, count)| *count).sum();
            let rule = self.rules[own[0].0];
            (
                winding.map_or(Location::Boundary, |winding| Location::of(rule.fills(winding))),
                winding,
            )
        });
        let strongest = verdicts.max_by_key(|&(location, winding)| (location, winding != Some(0)));
        Ok(strongest.unwrap_or((Location::Outside, Some(0))))
    }
}

impl Object {
    pub(super) fn locate_in_plane(
        &self,
        region: &Region,
        point: &[impl Coordinate],
        steps: &mut Steps,
    ) -> Result<(Location, Option<i32>), Error> {
        let found = region.locate(point)?;
        let tolerance = self.options.tolerance.unwrap_or(0.0);
        steps.approximate_if(region.is_bridged || tolerance > 0.0);
        let is_on = if tolerance > 0.0 {
            self.nearest(point)?.distance <= tolerance
        } else {
            // The arcs of a formula stop just short of its irrational ends.
            let gap = || {
                region.rounded[region.rounded.len() - 1]
                    .0
                    .bounds()
                    .distance(region.anchor.offset(point))
            };
            region.is_bridged && gap() <= POINT * region.extent && !self.invert(point)?.is_empty()
        };
        Ok(if is_on { (Location::Boundary, None) } else { found })
    }
}
