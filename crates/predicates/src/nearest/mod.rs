//! The nearest point: the least of |x - p| over the object, its ends and edges included.
//!
//! Patches are searched in floating point by branch and bound, and formulas through the exact
//! critical points of the squared distance.

pub(crate) mod critical;

use implicitize_algebra::roots::sqrt_f64;
use implicitize_algebra::{Certainty, Rational};

use self::critical::square_distance;
use crate::coordinate::{Coordinate, exact, nearest};
use crate::net::Search;
use crate::net::vector::{add, length, sub};
use crate::object::Source;
use crate::tolerance::{BEZIER_GAP, FARTHEST_QUERY};
use crate::{Error, Location, Object, Preimage};

/// The point of an object that is nearest to a given one.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Nearest {
    /// The distance between the two. From [`Object::signed_nearest`] it is negative inside.
    pub distance: f64,
    /// The point.
    pub point: Vec<f64>,
    /// Parameters that give or approach it; none on an object without parameters.
    pub preimage: Option<Preimage>,
    /// Whether other points are as near, as for the centre of a circle.
    pub is_tied: bool,
    /// That of the weakest step it rests on.
    pub certainty: Certainty,
}

impl Nearest {
    #[doc(hidden)]
    pub fn new(
        distance: f64,
        point: Vec<f64>,
        preimage: Option<Preimage>,
        is_tied: bool,
        certainty: Certainty,
    ) -> Self {
        Self { distance, point, preimage, is_tied, certainty }
    }
}

impl Object {
    /// The point of the object that is nearest to `point`: the global minimum within the domain.
    ///
    /// ```
    /// let circle: implicitize_predicates::Object = "x = 5 cos t, y = 5 sin t".parse()?;
    /// let nearest = circle.nearest(&[6, 8])?;
    /// assert_eq!((nearest.distance, nearest.point), (5.0, vec![3.0, 4.0]));
    /// assert!(circle.nearest(&[0, 0])?.is_tied);
    /// # Ok::<(), implicitize_predicates::Error>(())
    /// ```
    pub fn nearest(&self, point: &[impl Coordinate]) -> Result<Nearest, Error> {
        self.check_constants()?;
        self.check_dimension(point.len())?;
        if let Some(found) = self.nearest_floating(point)? {
            return Ok(found);
        }
        let point = exact(point)?;
        if let Some(locus) = &self.locus {
            return self.traced_nearest(locus, &point);
        }
        match self.nearest_in_bezier_form(&point)? {
            Some(found) => Ok(found),
            None => self.nearest_exact(&point, None),
        }
    }

    /// [`nearest`](Self::nearest), with a negative distance [`inside`](Self::inside) a closed object.
    pub fn signed_nearest(&self, point: &[impl Coordinate]) -> Result<Nearest, Error> {
        let inclusion = self.inside(point)?;
        let found = self.nearest(point)?;
        let distance = match inclusion.location {
            Location::Inside => -found.distance,
            Location::Boundary if inclusion.certainty < Certainty::Approximate => 0.0,
            _ => found.distance,
        };
        Ok(Nearest { distance, certainty: found.certainty.max(inclusion.certainty), ..found })
    }

    /// `None` unless the object is patches with a tolerance, and doubles hold the point.
    fn nearest_floating(&self, point: &[impl Coordinate]) -> Result<Option<Nearest>, Error> {
        let (target, size) = (self.anchor.offset(point), self.size());
        let is_floating = self.source == Source::Patches && self.options.tolerance != Some(0.0);
        if !(is_floating && length(target) < FARTHEST_QUERY * size) {
            return Ok(None);
        }
        let (mut search, mut left) =
            (Search::new(target, size + length(self.hierarchy.bounds().centre())), Vec::new());
        let net = |patch: usize| self.pieces[patch].net.as_ref().expect("a patch has a net");
        self.hierarchy.least_first(
            |bounds| bounds.distance(target),
            |patch| {
                if net(patch).approach(patch, &mut search).is_none() {
                    left.push(patch);
                }
                search.bound()
            },
        );
        let mut tied_on = Vec::new();
        for patch in left {
            let found = self.nearest_exact(&exact(point)?, Some(patch))?;
            let values = found.preimage.map(|preimage| preimage.parameters).unwrap_or_default();
            let parameters = [0, 1].map(|k| values.get(k).copied().unwrap_or(0.0));
            search.include(patch, parameters, sub(net(patch).point(parameters), target));
            tied_on.extend(found.is_tied.then_some(patch));
        }
        let foot = search.best();
        let place = add(net(foot.patch).point(foot.parameters), self.anchor.rounded());
        let parameters = foot.parameters[..net(foot.patch).parameters()].to_vec();
        Ok(Some(Nearest {
            distance: foot.distance,
            point: place[..point.len()].to_vec(),
            preimage: Some(Preimage::new(parameters, false).on(foot.patch)),
            is_tied: search.is_tied() || tied_on.contains(&foot.patch),
            certainty: Certainty::Approximate,
        }))
    }

    /// A formula's nearest point from its patches, unless it is a tie or too near for doubles.
    fn nearest_in_bezier_form(&self, point: &[Rational]) -> Result<Option<Nearest>, Error> {
        let (Some(bezier_form), Some(shape)) = (self.bezier_form(), self.pieces[0].shape()) else {
            return Ok(None);
        };
        let found = bezier_form.object.nearest_floating(point)?;
        let is_clear = |found: &Nearest| {
            !found.is_tied && found.distance > BEZIER_GAP * bezier_form.object.size()
        };
        Ok(found.filter(is_clear).and_then(|found| {
            // The distance is critical there, so an exact image gives it to every digit.
            let on_patch = found.preimage.as_ref()?;
            let image =
                bezier_form.object.pieces[on_patch.patch].shape()?.point(&on_patch.parameters)?;
            let preimage = Some(bezier_form.preimage(shape, on_patch)?);
            Some(Nearest {
                distance: sqrt_f64(&square_distance(&image, point)),
                point: nearest(&image),
                preimage,
                ..found
            })
        }))
    }
}
