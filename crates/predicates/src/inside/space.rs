//! Inside a closed surface, a ray crosses it an odd number of times.
//!
//! A ray that touches the surface, or meets an edge of a patch, is cast again in another direction.

use implicitize_algebra::Rational;
use itertools::Itertools;

use super::Location;
use crate::answers::Steps;
use crate::coordinate::{Coordinate, exact};
use crate::net::NetHit;
use crate::object::Source;
use crate::tolerance::RAY;
use crate::{Error, Hit, Object};

/// Rays in floating point before the slower ones. A point off the surface seldom needs a second.
const FLOATING_RAYS: usize = 6;

/// Rays in all. If so many are unclear, the surface is degenerate.
const MOST_RAYS: usize = 64;

/// Where patches leave gaps, a ray may slip through, so one verdict must lead by this many rays.
const LEAD: i32 = 3;

/// Small integer vectors that follow no axis or diagonal.
pub(super) fn directions() -> impl Iterator<Item = [Rational; 3]> {
    (0..).map(|k: i64| {
        let residues =
            [(619 + 389 * k) % 1009, (287 + 41 * k + 173 * k * k) % 1013, (941 + 677 * k) % 1019];
        residues.map(|residue| Rational::from(2 * residue - 1013))
    })
}

impl Object {
    /// The places where a ray crosses the patches, each covered `sheets` times; `None` unless
    /// every crossing is proved simple, and is `tolerance` clear of the edges and of the origin.
    fn floating_crossings(
        &self,
        origin: &[impl Coordinate],
        direction: &[Rational],
        tolerance: f64,
        sheets: usize,
    ) -> Option<usize> {
        let aim = self.aim(origin, direction, tolerance.max(RAY * self.size()));
        if self.source != Source::Patches || !aim.axis.is_finite() {
            return None;
        }
        let (chord, mut hits) = (aim.chord(), Vec::new());
        for patch in self.hierarchy.select(|bounds| chord(bounds).is_sorted()) {
            let net = self.pieces[patch].net.as_ref().filter(|_| aim.axis.is_sharp())?;
            hits.extend(net.hits(&aim.axis)?);
        }
        let is_clear =
            |hit: &NetHit| hit.uncertainty.is_finite() && !hit.is_on_edge && hit.reach[0] > 0.0;
        hits.sort_by(|a, b| a.t.total_cmp(&b.t));
        let places = hits.chunk_by(|a, b| sheets > 0 && b.reach[0] <= a.reach[1]).collect_vec();
        (hits.iter().all(is_clear) && places.iter().all(|same| same.len() == sheets.max(1)))
            .then_some(places.len())
    }

    /// The number of crossings in floating point. Patches that coincide count each, as where two
    /// solids touch, but a formula's surface counts once however often its parameters cover it.
    fn quick_crossings(
        &self,
        origin: &[impl Coordinate],
        direction: &[Rational],
        gap: f64,
    ) -> Option<usize> {
        match self.bezier_form() {
            Some(bezier_form) => bezier_form.object.floating_crossings(
                origin,
                direction,
                0.0,
                bezier_form.sheets.max(1),
            ),
            None => self.floating_crossings(origin, direction, gap, 0),
        }
    }

    /// The number of crossings by the ray that the object would give any caller; `None` if it is unclear.
    fn shot_crossings(
        &self,
        origin: &[Rational],
        direction: &[Rational],
        steps: &mut Steps,
    ) -> Result<Option<usize>, Error> {
        let shot = self.ray(origin, direction)?;
        steps.add(shot.certainty);
        let is_formula = self.pieces[0].patch.is_none();
        let sheets = |hit: &Hit| {
            let is_inner =
                hit.preimages.iter().flat_map(|p| &p.parameters).all(|t| 0.0 < *t && *t < 1.0);
            let simple = if is_formula { 1 } else { hit.preimages.len() };
            (hit.t > 0.0 && hit.multiplicity as usize == simple && (is_formula || is_inner))
                .then_some(simple)
        };
        Ok(shot.hits.iter().map(sheets).sum::<Option<usize>>().filter(|_| !shot.contained))
    }

    /// The number of crossings by the fastest method that is clear.
    pub(super) fn crossings(
        &self,
        origin: &[Rational],
        direction: &[Rational],
    ) -> Result<Option<usize>, Error> {
        match self.quick_crossings(origin, direction, 0.0) {
            Some(count) => Ok(Some(count)),
            None => self.shot_crossings(origin, direction, &mut Steps::default()),
        }
    }

    pub(super) fn locate_in_space(
        &self,
        gap: f64,
        point: &[impl Coordinate],
        steps: &mut Steps,
    ) -> Result<Location, Error> {
        let (point, tolerance) = (exact(point)?, self.tolerance().max(gap));
        if tolerance > 0.0 && !self.preimages(&point, tolerance, steps)?.is_empty() {
            return Ok(Location::Boundary);
        }
        let mut rays = directions().take(MOST_RAYS);
        if let Some(count) = rays
            .by_ref()
            .take(FLOATING_RAYS)
            .find_map(|way| self.quick_crossings(&point, &way, gap))
        {
            return Ok(Location::of(count % 2 == 1));
        } else if tolerance == 0.0 && !self.preimages(&point, 0.0, steps)?.is_empty() {
            return Ok(Location::Boundary);
        }
        let (mut lead, needed) = (0, if gap > 0.0 { LEAD } else { 1 });
        for way in rays {
            lead += self
                .shot_crossings(&point, &way, steps)?
                .map_or(0, |count| if count % 2 == 1 { 1 } else { -1 });
            if i32::abs(lead) >= needed {
                return Ok(Location::of(lead > 0));
            }
        }
        Err(Error::Inapplicable(
            "no ray from the point crosses the surface cleanly, so its side cannot be told".into(),
        ))
    }
}
