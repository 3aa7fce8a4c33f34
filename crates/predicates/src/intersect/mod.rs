//! Intersections of two objects, patch by patch.

mod curves;
mod own;
mod surfaces;
mod trigonometric;

use itertools::Itertools;
use rayon::prelude::*;

use crate::answers::Steps;
use crate::contour::Contour;
use crate::net::vector::sub;
use crate::object::Source;
use crate::shape::{Range, Shape};
use crate::stretch::is_within;
use crate::tolerance::ROUNDING;
use crate::{Certainty, Crossing, Error, Intersection, Object, Outline, Preimage};

/// One piece of an object.
#[derive(Clone, Copy)]
struct Part<'a> {
    object: &'a Object,
    patch: usize,
}

impl<'a> Part<'a> {
    fn shape(self) -> Option<&'a Shape> {
        self.object.pieces[self.patch].shape()
    }

    /// Its shape, if that has this many parameters.
    fn with_parameters(self, count: usize) -> Option<&'a Shape> {
        self.shape().filter(|shape| shape.ranges.len() == count)
    }

    fn equations(self) -> Result<&'a crate::equations::Equations, Error> {
        self.object.pieces[self.patch].equations(&self.object.options.control)
    }
}

impl Object {
    /// What this object and another have in common.
    ///
    /// One of them must be a curve with one parameter; or both surfaces in space, of which at least
    /// one has parameters; or both equations that meet in points.
    pub fn intersect(&self, other: &Self) -> Result<Intersection, Error> {
        self.check_constants().and(other.check_constants())?;
        let (own, others) = (self.variables().len(), other.variables().len());
        if own != others {
            return Err(Error::Invalid(format!(
                "the first object has {own} coordinates, but the second has {others}"
            )));
        }
        if self.locus.is_some() || other.locus.is_some() {
            let mut steps = Steps::default();
            steps.approximate_if(self.irrational.is_some() || other.irrational.is_some());
            return Ok(self.traced_intersection(other)?.resting_on(steps.0));
        }
        let margin = self.resolution() + other.resolution();
        let shift = sub(self.anchor.rounded(), other.anchor.rounded());
        let pairs = self.pieces.iter().enumerate().flat_map(|(patch, piece)| {
            let near = match self.pieces.len() * other.pieces.len() {
                1 => vec![0],
                _ => other
                    .hierarchy
                    .select(|bounds| bounds.meets(&piece.bounds().shifted(shift), margin)),
            };
            near.into_iter().map(move |near| {
                [Part { object: self, patch }, Part { object: other, patch: near }]
            })
        });
        let parts: Vec<_> = pairs.collect_vec().into_par_iter().map(meet).collect();
        let mut whole = Intersection::of_parts(parts)?;
        whole.merge_points();
        let points = std::mem::take(&mut whole.points);
        whole.points = points.into_iter().filter(|point| !whole.runs_through(point)).collect();
        let mut steps = Steps::default();
        steps.approximate_if([self, other].iter().any(|object| object.source == Source::Fit));
        whole.points.iter().flat_map(|point| &point.preimages).for_each(|p| steps.add_preimages(p));
        Ok(whole.resting_on(steps.0))
    }

    /// The variety of one patch, or of an object that is one plane curve, between these bounds on x and on y.
    ///
    /// It is traced over a grid of at least `cells` cells each way.
    pub fn outline(
        &self,
        patch: usize,
        window: [[f64; 2]; 2],
        cells: usize,
    ) -> Result<Outline, Error> {
        self.check_constants()?;
        let is_proper = window.iter().all(|[low, high]| low < high && (high - low).is_finite());
        let piece = self.pieces.get(patch).filter(|_| is_proper && cells > 0);
        let piece = piece.ok_or_else(|| {
            Error::Invalid("an outline needs a patch, a rectangle and a grid".into())
        })?;
        match &piece.equations(&self.options.control)?.polynomials[..] {
            [curve] if curve.variables() == 2 => {
                Ok(Contour::new(curve, window.map(Range::plain), &self.options.control)?
                    .trace(cells))
            }
            _ => Err(Error::Inapplicable("only a plane curve has an outline".into())),
        }
    }
}

fn meet([first, second]: [Part; 2]) -> Result<Intersection, Error> {
    if let Some(found) = first.object.meet_equations(first.patch, second.object)? {
        return Ok(found);
    } else if let Some(found) = second.object.meet_equations(second.patch, first.object)? {
        return Ok(found.swapped());
    }
    [first, second]
        .iter()
        .filter(|_| first.with_parameters(1).or(second.with_parameters(1)).is_none())
        .try_for_each(|part| {
            part.object.refuse_system("intersections only with curves and equations")
        })?;
    let is_in_space = first.object.variables().len() == 3;
    let is_surface =
        |part: Part| is_in_space && part.shape().is_none_or(|shape| shape.ranges.len() == 2);
    match (first.with_parameters(1), second.with_parameters(1)) {
        (Some(a), Some(b)) => curves::with_curve([a, b], [first.patch, second.patch], &first.object.options.control),
        (Some(curve), None) => curves::with_variety(curve, first.patch, second),
        (None, Some(curve)) => Ok(curves::with_variety(curve, second.patch, first)?.swapped()),
        _ if is_surface(first) && is_surface(second) && second.shape().is_some() => surfaces::meet(first, second),
        _ if is_surface(first) && is_surface(second) && first.shape().is_some() => Ok(surfaces::meet(second, first)?.swapped()),
        _ => Err(Error::Inapplicable(
            "one object must be a curve with one parameter, or both surfaces in space, at least one with parameters".into(),
        )),
    }
}

/// Whether two rounded points may be the same.
fn is_one_point(a: &[f64], b: &[f64]) -> bool {
    let size = implicitize_algebra::float::magnitude(a);
    a.iter().zip(b).all(|(a, b)| (a - b).abs() <= ROUNDING * size)
}

impl Intersection {
    fn of_parts(parts: Vec<Result<Self, Error>>) -> Result<Self, Error> {
        let mut whole = Self::default();
        for part in parts {
            let part = part?;
            whole.certainty = whole.certainty.max(part.certainty);
            whole.is_complete &= part.is_complete;
            whole.points.extend(part.points);
            whole.overlaps.extend(part.overlaps);
            whole.sections.extend(part.sections);
        }
        Ok(whole)
    }

    fn resting_on(self, step: Certainty) -> Self {
        Self { certainty: self.certainty.max(step), ..self }
    }

    fn swapped(mut self) -> Self {
        self.points.iter_mut().for_each(|point| point.preimages.reverse());
        self.overlaps.iter_mut().for_each(|overlap| overlap.patches.reverse());
        self.sections.iter_mut().for_each(|section| section.patches.reverse());
        self
    }

    /// Lists each point once, in order.
    pub(crate) fn merge_points(&mut self) {
        let mut points: Vec<Crossing> = Vec::new();
        self.points
            .sort_by(|a, b| a.point.partial_cmp(&b.point).unwrap_or(std::cmp::Ordering::Equal));
        for next in self.points.drain(..) {
            match points.iter_mut().rev().take(64).find(|old| is_one_point(&old.point, &next.point))
            {
                Some(old) => old
                    .preimages
                    .iter_mut()
                    .zip(next.preimages)
                    .for_each(|(old, new)| old.extend(new)),
                None => points.push(next),
            }
        }
        for preimages in points.iter_mut().flat_map(|point| &mut point.preimages) {
            preimages.sort_by(Preimage::order);
            preimages.dedup();
        }
        self.points = points;
    }

    /// Whether an overlap or a section holds the point, which is then not isolated.
    fn runs_through(&self, crossing: &Crossing) -> bool {
        let is_curve = |side: &usize| {
            crossing.preimages[*side].first().is_some_and(|p| p.parameters.len() == 1)
        };
        let in_overlap = (0..2).find(is_curve).is_some_and(|side| {
            self.overlaps.iter().cartesian_product(&crossing.preimages[side]).any(
                |(overlap, preimage)| {
                    overlap.patches[side] == preimage.patch
                        && is_within(overlap.range.as_slice(), preimage.parameters[0])
                },
            )
        });
        let mut vertices =
            self.sections.iter().flat_map(|section| section.polylines.iter().flatten());
        in_overlap || vertices.any(|vertex| is_one_point(vertex, &crossing.point))
    }
}
