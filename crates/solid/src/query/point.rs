//! Questions about a point: whether and where it is on a face, whether it is inside, and what is nearest.

use implicitize_algebra::Certainty;
use implicitize_predicates::{Inclusion, Location, Nearest, Preimage};
use itertools::Itertools;

use super::check;
use super::feet::Site;
use crate::assembly::Assembly;
use crate::bezier::Foot;
use crate::brep::Instance;
use crate::error::Error;
use crate::space::{Vector, distance, nearest_first, written};

/// Distances that differ by this share of themselves and the size differ only by rounding.
const ROUNDING: f64 = 1e-13;

impl Assembly {
    /// Shows `visit` the feet within `bound` in each instance's coordinates, each with its true distance.
    /// It returns the next bound.
    fn each_foot<'a>(
        &'a self,
        point: Vector,
        mut bound: f64,
        mut visit: impl FnMut(usize, Foot, Site<'a>) -> f64,
    ) {
        nearest_first(&self.hierarchy, point, bound, |index| {
            let (placement, part) =
                (&self.instances[index].placement, &self.parts[self.instances[index].part]);
            part.each_foot(placement.local(point), bound / placement.scale, |foot, site| {
                bound =
                    visit(index, Foot { distance: foot.distance * placement.scale, ..foot }, site);
                bound / placement.scale
            });
            bound
        });
    }

    /// Whether a point is within the [tolerance](Self::tolerance) of a face.
    pub fn contains(&self, point: [f64; 3]) -> Result<bool, Error> {
        check(point)?;
        let mut is_found = false;
        self.each_foot(point, self.tolerance(), |_, _, _| {
            is_found = true;
            -1.0
        });
        Ok(is_found)
    }

    /// The parameters of a point on each face that is within the [tolerance](Self::tolerance).
    pub fn invert(&self, point: [f64; 3]) -> Result<Vec<Preimage>, Error> {
        check(point)?;
        let (tolerance, mut found) = (self.tolerance(), Vec::new());
        self.each_foot(point, tolerance, |index, foot, site| {
            let part = &self.parts[self.instances[index].part];
            found.extend(
                part.preimages(&foot, site)
                    .into_iter()
                    .map(|(face, at)| (foot.distance, index, face, at)),
            );
            tolerance
        });
        found.sort_by(|a, b| (a.1, a.2).cmp(&(b.1, b.2)).then(a.0.total_cmp(&b.0)));
        let nearest = found.into_iter().dedup_by(|a, b| (a.1, a.2) == (b.1, b.2));
        Ok(nearest
            .map(|(_, index, face, at)| {
                self.preimage(index, face, at, self.is_pole(index, face, at))
            })
            .collect())
    }

    fn is_pole(&self, instance: usize, face: usize, at: [f64; 2]) -> bool {
        let part = &self.parts[self.instances[instance].part];
        let surface = &part.faces[face].surface;
        let sweeps = surface.speeds(at).into_iter().zip(surface.domain());
        sweeps
            .into_iter()
            .any(|(speed, range)| speed * range.width() <= 10.0 * part.tolerance.accuracy())
    }

    /// Fails, saying where, if a solid is open or nothing is closed. Else it notes any open sheets.
    fn closure(&self) -> &Result<Vec<String>, Error> {
        self.closure.get_or_init(|| {
            let opening = |(index, instance): (usize, &Instance)| {
                let part = &self.parts[instance.part];
                Some((index, part.is_solid, instance.placement.point(part.opening()?)))
            };
            let open = self.instances.iter().enumerate().filter_map(opening).collect_vec();
            match open
                .iter()
                .find(|(_, is_solid, _)| *is_solid || open.len() == self.instances.len())
            {
                Some((.., point)) => Err(Error::Inapplicable(format!(
                    "the faces have no inside: they are open at {}",
                    written(*point)
                ))),
                None => Ok(open
                    .first()
                    .map(|(index, ..)| {
                        format!("open sheets, such as solid {index}, enclose nothing")
                    })
                    .into_iter()
                    .collect()),
            }
        })
    }

    /// What a reader of [`inside`](Self::inside)'s answers should know, one sentence each.
    pub fn closure_notes(&self) -> &[String] {
        self.closure().as_deref().unwrap_or_default()
    }

    /// Whether a point is inside some solid, or else within the [tolerance](Self::tolerance) of a face.
    pub fn inside(&self, point: [f64; 3]) -> Result<Inclusion, Error> {
        Ok(Inclusion::new(self.locate(point, self.tolerance())?, None, Certainty::Approximate))
    }

    fn locate(&self, point: Vector, tolerance: f64) -> Result<Location, Error> {
        check(point)?;
        self.closure().as_ref().map_err(Error::clone)?;
        let mut location = Location::Outside;
        self.hierarchy.each(
            |bounds| bounds.distance(point) <= tolerance,
            |index| {
                let (placement, part) =
                    (&self.instances[index].placement, &self.parts[self.instances[index].part]);
                let local = placement.local(point);
                if location == Location::Inside {
                    return;
                }
                if part.each_foot(local, tolerance / placement.scale, |_, _| -1.0) < 0.0 {
                    location = Location::Boundary;
                } else if part.opening().is_none() && part.encloses(local) {
                    location = Location::Inside;
                }
            },
        );
        Ok(location)
    }

    /// The nearest point of any face.
    pub fn nearest(&self, point: [f64; 3]) -> Result<Nearest, Error> {
        check(point)?;
        let (size, mut best, mut is_tied) =
            (self.scale().size, None::<(usize, Foot, Site, Vector)>, false);
        self.each_foot(point, f64::INFINITY, |index, foot, site| {
            let (place, noise) = (
                self.instances[index].placement.point(foot.point),
                ROUNDING * (size + foot.distance),
            );
            let least = best.map_or(f64::INFINITY, |(_, known, ..)| known.distance);
            if let Some((.., other)) = best.filter(|_| foot.distance >= least - noise) {
                // Around one minimum the distance is level to within the noise over its square root.
                is_tied |= distance(place, other).powi(2) > 100.0 * noise * (size + least);
            } else {
                (best, is_tied) = (Some((index, foot, site, place)), false);
            }
            least.min(foot.distance) + noise
        });
        let Some((index, foot, site, place)) = best else {
            return Err(Error::Inapplicable("the faces are empty".into()));
        };
        let (face, at) = match site {
            Site::Face(face) => (face, foot.parameters),
            Site::Edge(border) => {
                self.parts[self.instances[index].part].preimage(border.faces[0], foot.point)
            }
        };
        let preimage = self.preimage(index, face, at, self.is_pole(index, face, at));
        Ok(Nearest::new(
            foot.distance,
            place.to_vec(),
            Some(preimage),
            is_tied,
            Certainty::Approximate,
        ))
    }

    /// [`nearest`](Self::nearest), with a negative distance inside a solid, however close to its faces.
    pub fn signed_nearest(&self, point: [f64; 3]) -> Result<Nearest, Error> {
        let mut nearest = self.nearest(point)?;
        if self.locate(point, self.scale().rounding())? == Location::Inside {
            nearest.distance = -nearest.distance;
        }
        Ok(nearest)
    }
}
