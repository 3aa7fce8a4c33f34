//! Questions about one point: membership, side and parameters.

use std::cmp::Ordering;

use implicitize_algebra::Rational;
use itertools::Itertools;

use crate::answers::Steps;
use crate::boxes::Bounds;
use crate::coordinate::{Coordinate, exact};
use crate::matrix::Matrix;
use crate::net::vector::length;
use crate::object::Source;
use crate::tolerance::{POINT, ROUNDING};
use crate::{Certainty, Certified, Error, Object, Preimage};

impl Object {
    /// The distance within which a point counts as lying on the object; 0 if the test is exact.
    pub fn tolerance(&self) -> f64 {
        self.options.tolerance.unwrap_or_else(|| match self.source {
            Source::Formula => 0.0,
            Source::Patches => POINT * self.size() + self.resolution(),
            Source::Fit => self.validity.as_ref().map_or(0.0, |validity| validity.tolerance),
        })
    }

    /// A distance that covers the rounding of the control points.
    pub(crate) fn rounding(&self) -> f64 {
        let bounds = self.hierarchy.bounds();
        ROUNDING * length(bounds.low).max(length(bounds.high))
    }

    /// A distance that covers the rounding of a point of the model, measured from the origin.
    pub(crate) fn resolution(&self) -> f64 {
        self.rounding() + ROUNDING * length(self.anchor.rounded())
    }

    /// Whether membership is that of the variety, as it is unless a domain or patch bounds the parameters.
    pub fn is_variety(&self) -> bool {
        let is_bounded = self.source == Source::Patches
            || self.locus.is_some()
            || self.pieces[0].shape().is_some_and(|s| s.is_restricted());
        self.options.whole_variety || !is_bounded
    }

    /// Whether the point lies on a patch, or on a formula within its domain. For an object without
    /// such bounds, whether it lies on the variety.
    pub fn contains(&self, point: &[impl Coordinate]) -> Result<bool, Error> {
        Ok(self.membership(point)?.value)
    }

    /// [`contains`](Self::contains), with its certainty.
    pub fn membership(&self, point: &[impl Coordinate]) -> Result<Certified<bool>, Error> {
        if let Some(locus) = &self.locus {
            return self.traced_membership(locus, &exact(point)?, self.is_variety());
        }
        let is_quick =
            self.source == Source::Formula && self.pieces.len() == 1 && self.tolerance() == 0.0;
        Steps::certify(|steps| match self.is_variety() {
            true => self.any_variety_holds(point, steps),
            false => Ok((!is_quick || self.any_variety_holds(point, steps)?)
                && !self.preimages(point, self.tolerance(), steps)?.is_empty()),
        })
    }

    /// Whether the point lies on the variety, or for patches on that of any.
    pub fn on_variety(&self, point: &[impl Coordinate]) -> Result<bool, Error> {
        Ok(self.variety_membership(point)?.value)
    }

    /// [`on_variety`](Self::on_variety), with its certainty.
    pub fn variety_membership(&self, point: &[impl Coordinate]) -> Result<Certified<bool>, Error> {
        if let Some(locus) = &self.locus {
            return self.traced_membership(locus, &exact(point)?, true);
        }
        Steps::certify(|steps| self.any_variety_holds(point, steps))
    }

    fn any_variety_holds(
        &self,
        point: &[impl Coordinate],
        steps: &mut Steps,
    ) -> Result<bool, Error> {
        self.check_dimension(point.len())?;
        let (point, tolerance) = (exact(point)?, self.tolerance());
        (0..self.pieces.len())
            .map(|patch| self.variety_holds(patch, &point, tolerance, steps))
            .process_results(|mut all| all.any(|is_on| is_on))
    }

    fn variety_holds(
        &self,
        patch: usize,
        point: &[Rational],
        tolerance: f64,
        steps: &mut Steps,
    ) -> Result<bool, Error> {
        steps.approximate_if(tolerance > 0.0);
        match self.matrix(patch, tolerance > 0.0, steps)? {
            // Its least singular value can be far below the distance, so a preimage must confirm it.
            Some(Matrix::FloatSyzygy(_)) if !self.options.whole_variety => {
                return Ok(!self.fibre(patch, point, tolerance, steps)?.is_empty());
            }
            Some(matrix) => return Ok(matrix.holds(point, tolerance)),
            None => {}
        }
        if let Some(irrational) = self.irrational.as_ref().filter(|_| tolerance == 0.0) {
            return Ok(irrational.signs(point).all(Ordering::is_eq));
        }
        let equations = self.variety(patch, steps)?;
        Ok(match Rational::from_f64(tolerance).filter(|tolerance| *tolerance != 0) {
            Some(tolerance) => equations.nearly_vanish(point, &tolerance),
            None => equations.vanish(point),
        })
    }

    /// The sign at the point of the normalised equation, of an object that is one hypersurface.
    ///
    /// It is exact, except that a tolerance given in the options, or a noisy cloud's, widens the zero.
    pub fn side(&self, point: &[impl Coordinate]) -> Result<Ordering, Error> {
        match self.pieces.len() {
            1 => self.side_of_patch(0, point),
            count => Err(Error::Inapplicable(format!(
                "each of the {count} patches has its own sides; pick one"
            ))),
        }
    }

    /// As [`side`](Self::side), for one patch of several.
    pub fn side_of_patch(
        &self,
        patch: usize,
        point: &[impl Coordinate],
    ) -> Result<Ordering, Error> {
        Ok(self.sidedness(patch, point)?.value)
    }

    /// [`side_of_patch`](Self::side_of_patch), with its certainty.
    pub fn sidedness(
        &self,
        patch: usize,
        point: &[impl Coordinate],
    ) -> Result<Certified<Ordering>, Error> {
        if let Some(locus) = &self.locus {
            return self.traced_side(locus, &exact(point)?);
        }
        self.check_dimension(point.len())?;
        self.refuse_system("no sides; ask for membership instead")?;
        let piece = self.piece(patch)?;
        if let Some(shape) = piece.shape().filter(|shape| shape.dimension + 1 < point.len()) {
            let name =
                if self.pieces.len() > 1 { format!("patch {patch}") } else { "the object".into() };
            return Err(Error::Inapplicable(format!(
                "{name} has dimension {} in {}-space, so it has no sides; ask for membership instead",
                shape.dimension,
                point.len()
            )));
        }
        let tolerance = if self.source == Source::Patches {
            self.options.tolerance.unwrap_or(0.0)
        } else {
            self.tolerance()
        };
        Steps::certify(|steps| {
            let sign = match self.matrix(patch, tolerance > 0.0, steps)? {
                Some(matrix) => matrix.sign(&exact(point)?)?,
                None if let Some(irrational) = &self.irrational => {
                    irrational.signs(&exact(point)?).next().unwrap_or(Ordering::Equal)
                }
                None => self.variety(patch, steps)?.sign(point)?,
            };
            let is_on =
                tolerance > 0.0 && self.variety_holds(patch, &exact(point)?, tolerance, steps)?;
            Ok(if is_on { Ordering::Equal } else { sign })
        })
    }

    /// Every real parameter value in the domain that gives the point, in order.
    ///
    /// An angle without a domain lies within half a period of zero. Infinitely many values are
    /// represented by a [free](Preimage::is_free) one.
    pub fn invert(&self, point: &[impl Coordinate]) -> Result<Vec<Preimage>, Error> {
        Ok(self.inversion(point)?.value)
    }

    /// [`invert`](Self::invert), with its certainty.
    pub fn inversion(&self, point: &[impl Coordinate]) -> Result<Certified<Vec<Preimage>>, Error> {
        if let Some(locus) = &self.locus {
            return self.traced_inversion(locus, &exact(point)?);
        }
        Steps::certify(|steps| self.preimages(point, self.tolerance(), steps))
    }

    pub(crate) fn preimages(
        &self,
        point: &[impl Coordinate],
        tolerance: f64,
        steps: &mut Steps,
    ) -> Result<Vec<Preimage>, Error> {
        self.check_dimension(point.len())?;
        let point = exact(point)?;
        steps.approximate_if(tolerance > 0.0);
        let rounded = self.anchor.offset(&point);
        let mut preimages = Vec::new();
        for patch in self
            .hierarchy
            .select(|bounds| bounds.meets(&Bounds::around([rounded]), tolerance + self.rounding()))
        {
            let found = self.fibre(patch, &point, tolerance, steps)?;
            preimages.extend(found.into_iter().map(|preimage| preimage.on(patch)));
        }
        // The unset constants are parameters of the map, but not the user's.
        preimages
            .iter_mut()
            .for_each(|preimage| preimage.parameters.truncate(self.parameters().len()));
        preimages.sort_by(Preimage::order);
        Ok(preimages)
    }

    /// The preimages on one patch, read from the chosen matrix where it tells them.
    pub(crate) fn fibre(
        &self,
        patch: usize,
        point: &[Rational],
        tolerance: f64,
        steps: &mut Steps,
    ) -> Result<Vec<Preimage>, Error> {
        if let Some(matrix) = self.matrix(patch, tolerance > 0.0, steps)?
            && let Some(shape) = self.pieces[patch].shape()
        {
            if !matrix.holds(point, tolerance) {
                return Ok(Vec::new());
            }
            let read = matrix.parameters(point, tolerance).into_iter().flatten();
            let preimages =
                read.flat_map(|values| shape.confirm(&values, point, tolerance)).collect_vec();
            if !preimages.is_empty() {
                return Ok(preimages);
            }
        }
        match self.passes(patch, point, tolerance) {
            Some(found) => Ok(found),
            None => self.exact_fibre(patch, point, tolerance, steps),
        }
    }

    /// The preimages on one patch in floating point; `None` where that does not reach the
    /// tolerance, or takes too long.
    pub(crate) fn passes(
        &self,
        patch: usize,
        point: &[Rational],
        tolerance: f64,
    ) -> Option<Vec<Preimage>> {
        let is_floating = self.source == Source::Patches && tolerance > self.rounding();
        let net = self.pieces[patch].net.as_ref().filter(|_| is_floating)?;
        let passes = net.passes(self.anchor.offset(point), tolerance, self.size())?.into_iter();
        Some(
            passes
                .map(|(values, is_free)| {
                    Preimage::new(values[..net.parameters()].to_vec(), is_free)
                })
                .collect(),
        )
    }

    fn exact_fibre(
        &self,
        patch: usize,
        point: &[Rational],
        tolerance: f64,
        steps: &mut Steps,
    ) -> Result<Vec<Preimage>, Error> {
        let control = &self.options.control;
        let shape = self.pieces[patch].shape().ok_or_else(|| {
            Error::Inapplicable("points and equations have no parameters to find".into())
        })?;
        let mut preimages = shape.fibre(point, control)?;
        if preimages.is_empty()
            && let Some(within) = Rational::from_f64(tolerance).filter(|within| *within != 0)
        {
            preimages = shape.fibre_near(point, &within, tolerance, control)?;
        }
        if preimages.is_empty()
            && shape.has_base_points(control)?
            && self.variety(patch, steps)?.vanish(point)
        {
            steps.add(Certainty::Approximate);
            preimages = shape.limit(point, control)?;
        }
        Ok(preimages)
    }

    /// The unit normal of a surface patch at a preimage that one of this object's queries gave.
    ///
    /// It is the cross product of the derivatives in the first and second parameter. `None` for other objects.
    pub fn normal(&self, preimage: &Preimage) -> Option<[f64; 3]> {
        let net = self
            .pieces
            .get(preimage.patch)?
            .net
            .as_ref()
            .filter(|_| self.source == Source::Patches)?;
        Some(net.normal(preimage.parameters[..].try_into().ok()?))
    }
}
