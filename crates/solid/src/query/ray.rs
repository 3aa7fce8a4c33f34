//! Rays through an assembly.

use implicitize_algebra::{Certainty, Stop};
use implicitize_predicates::{Hit, Shot, Stretch};
use itertools::Itertools;

use super::check;
use super::crossings::{Crossings, Line};
use super::passages::Passages;
use crate::assembly::Assembly;
use crate::error::{Error, invalid};
use crate::space::{Vector, along, length, scaled, unit};
use crate::tolerance::Margins;

impl Assembly {
    /// Shows `visit` what a ray with a unit direction meets in each instance, with t in that one's units.
    fn shoot(
        &self,
        origin: Vector,
        direction: Vector,
        mut visit: impl FnMut(usize, Margins, Crossings, Passages),
    ) {
        let (given, slowness) = (self.given.unwrap_or(0.0), direction.map(f64::recip));
        let margin = self.slack.max(Margins::new(self.scale(), given).rim);
        self.hierarchy.each(
            |bounds| matches!(bounds.chord(origin, slowness, margin), [enter, leave] if enter <= leave),
            |index| {
                let (placement, part) = (&self.instances[index].placement, &self.parts[self.instances[index].part]);
                let line = Line { origin: placement.local(origin), direction: placement.frame.components(direction) };
                let margins = Margins::new(part.tolerance, given / placement.scale);
                let (found, passages) = part.passages(line, margins);
                visit(index, margins, found, passages);
            },
        );
    }

    /// Every point `origin + t * direction` with t ≥ 0 on a face. A hit on an edge is listed once, and
    /// so is one where two solids touch, with multiplicity 2.
    pub fn ray(&self, origin: [f64; 3], direction: [f64; 3]) -> Result<Shot, Error> {
        [origin, direction].into_iter().try_for_each(check)?;
        let speed = length(direction);
        if speed < 1e-100 {
            return invalid("the direction is zero, so there is no ray");
        }
        let (mut shot, mut stretches, mut is_undecided) = (Shot::default(), Vec::new(), false);
        self.shoot(origin, scaled(direction, 1.0 / speed), |index, margins, found, passages| {
            is_undecided |= found.is_undecided;
            let pace = self.instances[index].placement.scale / speed;
            for passage in passages {
                let members = &found.points[passage.members];
                if members[0].t >= -margins.rim {
                    let t = members[0].t.max(0.0) * pace;
                    let faces = members.iter().enumerate().filter(|(k, own)| {
                        members[..*k].iter().all(|other| other.face != own.face)
                    });
                    let preimages = faces.map(|(_, own)| {
                        self.preimage(index, own.face, own.parameters, own.is_free)
                    });
                    let point = along(origin, direction, t).to_vec();
                    shot.hits.push(Hit::new(t, point, passage.multiplicity, preimages.collect()));
                }
            }
            let ahead = found.stretches.into_iter().filter(|(_, _, [_, end])| *end > margins.rim);
            stretches.extend(ahead.map(|(face, at, range)| {
                (self.preimage(index, face, at, false).patch, range.map(|t| t.max(0.0) * pace))
            }));
        });
        if is_undecided {
            let problem = "the ray runs too close along a degenerate face to be decided; try a wider tolerance";
            return Err(Stop::TooLarge(problem.into()).into());
        }
        let same = self.scale().accuracy().max(self.given.unwrap_or(0.0)) / speed;
        shot.hits.sort_by(|a, b| a.t.total_cmp(&b.t));
        shot.hits.dedup_by(|later, first| {
            let is_same = self.instances.len() > 1 && later.t - first.t <= same;
            if is_same {
                first.multiplicity += later.multiplicity;
                first.preimages.append(&mut later.preimages);
            }
            is_same
        });
        stretches.sort_by(|a, b| a.0.cmp(&b.0).then(a.1[0].total_cmp(&b.1[0])));
        let joined = stretches.into_iter().coalesce(|a, b| {
            match a.0 == b.0 && b.1[0] <= a.1[1] + 4.0 * same {
                true => Ok((a.0, [a.1[0], a.1[1].max(b.1[1])])),
                false => Err((a, b)),
            }
        });
        shot.stretches.extend(joined.map(|(patch, range)| Stretch::new(patch, range)));
        shot.stretches.sort_by(|a, b| a.range[0].total_cmp(&b.range[0]));
        (shot.contained, shot.certainty) = (!shot.stretches.is_empty(), Certainty::Approximate);
        Ok(shot)
    }

    /// The first hit or stretch of [`ray`](Self::ray) alone.
    pub fn first_hit(&self, origin: [f64; 3], direction: [f64; 3]) -> Result<Shot, Error> {
        let mut shot = self.ray(origin, direction)?;
        let starts = shot.hits.first().zip(shot.stretches.first());
        let is_hit_first = starts.map(|(hit, stretch)| hit.t < stretch.range[0]);
        shot.hits.truncate(usize::from(is_hit_first != Some(false)));
        shot.stretches.truncate(usize::from(is_hit_first != Some(true)));
        shot.contained = !shot.stretches.is_empty();
        Ok(shot)
    }

    /// The distance to the first hit of a ray, and the unit normal there, which for a solid points outwards.
    pub fn sight(&self, origin: [f64; 3], direction: [f64; 3]) -> Option<(f64, [f64; 3])> {
        let mut first = None::<(f64, usize, usize, [f64; 2])>;
        self.shoot(origin, unit(direction), |index, _, found, passages| {
            for own in passages.iter().map(|passage| &found.points[passage.members.start]) {
                let t = own.t * self.instances[index].placement.scale;
                if t >= 0.0 && first.is_none_or(|(least, ..)| t < least) {
                    first = Some((t, index, own.face, own.parameters));
                }
            }
        });
        first.map(|(t, index, face, at)| {
            let instance = &self.instances[index];
            (
                t,
                instance
                    .placement
                    .frame
                    .direction(self.parts[instance.part].faces[face].normal(at)),
            )
        })
    }
}
