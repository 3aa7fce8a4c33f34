//! Rays in exact arithmetic.
//!
//! The equation along the line, f(o + t d), gives every t with its multiplicity. The parameters come from a second
//! system, which says that the image lies on the line; each of its solutions belongs to one root.

use implicitize_algebra::roots::{RealRoot, nearest_f64, real_roots};
use implicitize_algebra::{Control, Polynomial, Rational, RationalFunction, RationalMap};
use itertools::Itertools;

use super::Collector;
use crate::shape::{Found, Range, Shape, level, preimages, weight};
use crate::solve::{Role, Solution};
use crate::stretch::{is_within, marks, stretch_certainty, stretches};
use crate::tolerance::KNOWN_BITS;
use crate::{Error, Hit, Object, Preimage};

pub(super) struct Line {
    pub(super) origin: Vec<Rational>,
    pub(super) direction: Vec<Rational>,
    /// A coordinate that changes along the line.
    pivot: usize,
    /// The coordinates as polynomials in t over a common denominator, which comes last.
    pub(super) forms: Vec<Polynomial>,
}

impl Line {
    pub(super) fn new(origin: Vec<Rational>, direction: Vec<Rational>) -> Result<Self, Error> {
        let pivot = direction.iter().position(|step| *step != 0).ok_or(Error::ZeroDirection)?;
        let mut line = Self { origin, direction, pivot, forms: Vec::new() };
        line.forms = line.map().homogeneous();
        Ok(line)
    }

    fn map(&self) -> RationalMap {
        let coordinates = self
            .origin
            .iter()
            .zip(&self.direction)
            .map(|(o, d)| Polynomial::univariate([o.clone(), d.clone()]));
        RationalMap::new(1, coordinates.map(RationalFunction::from).collect())
    }

    /// The numerator and denominator of t, read from one coordinate of the forms' image.
    fn t_at(&self, forms: &[Polynomial], index: usize) -> [Polynomial; 2] {
        let (start, step) = (&self.origin[index], &self.direction[index]);
        [
            level(forms, index, start).scale(step.denom()),
            weight(forms).scale(&(start.denom().clone() * step.numer())),
        ]
    }

    /// Equations that put the image of the forms on the line.
    fn conditions(&self, forms: &[Polynomial]) -> Vec<Polynomial> {
        let offset = |index: usize| level(forms, index, &self.origin[index]);
        let pace = |index: usize| self.direction[index].clone() * self.origin[index].denom();
        let others = (0..self.origin.len()).filter(|&index| index != self.pivot);
        let condition = |index: usize| {
            let ratio = pace(index) / pace(self.pivot);
            offset(index).scale(ratio.denom()) - offset(self.pivot).scale(ratio.numer())
        };
        others.map(condition).collect()
    }

    /// The point at a root, each coordinate to `bits` significant bits.
    fn point(&self, root: &RealRoot, bits: u32) -> Vec<Rational> {
        let mut t = Solution::of_root(root.clone());
        self.forms[..self.origin.len()]
            .iter()
            .map(|form| t.ratio(form, weight(&self.forms), bits))
            .collect()
    }

    /// The index of the root that is this solution's t. Their intervals are disjoint, so precision tells.
    fn root_of(&self, found: &mut Found, roots: &[RealRoot]) -> Option<usize> {
        let [top, bottom] = self.t_at(found.forms(), self.pivot);
        let mut bits = 32;
        loop {
            let t = found.solution.ratio(&top, &bottom, bits);
            let error = t.clone().abs() >> (bits - 1);
            let (low, high) = (t.clone() - &error, t + &error);
            let overlaps = |root: &RealRoot| matches!(root.bounds(), [start, end] if start <= high && low <= end);
            match roots.iter().positions(overlaps).at_most_one() {
                Ok(index) => return index,
                Err(_) => bits *= 2,
            }
        }
    }

    /// The solutions in the shape's domain that belong to each root; `None` if some may be missing.
    fn solutions<'a>(
        &self,
        shape: &'a Shape,
        roots: &[RealRoot],
        control: &Control,
    ) -> Result<Option<Vec<Vec<Found<'a>>>>, Error> {
        let findings = shape.solve(|forms| self.conditions(forms), 0.0, control)?;
        let mut groups = roots.iter().map(|_| Vec::new()).collect_vec();
        for mut found in findings.points {
            if let Some(index) = self.root_of(&mut found, roots) {
                groups[index].push(found);
            }
        }
        Ok(Some(groups).filter(|_| !findings.is_partial))
    }

    /// The preimages of a root, from its point alone.
    fn invert(
        &self,
        shape: &Shape,
        root: &mut RealRoot,
        control: &Control,
    ) -> Result<Vec<Preimage>, Error> {
        match root.to_rational().and_then(|t| self.map().evaluate(&[t])) {
            Some(point) => shape.fibre_or_limit(&point, control),
            None => shape.fibre_of_rounded(&self.point(root, KNOWN_BITS), control),
        }
    }
}

/// Within a domain, only the sheets that the domain holds count towards a multiplicity.
fn multiplicity_in_domain(root: &RealRoot, solutions: &[Found]) -> u32 {
    let counts = solutions.iter().map(|found| {
        (found.solution.role == Role::Isolated).then(|| found.solution.multiplicity())
    });
    counts
        .sum::<Option<u32>>()
        .filter(|&sum| sum > 0)
        .map_or(root.multiplicity(), |sum| sum.min(root.multiplicity()))
}

impl Object {
    /// `along` is the equation on the line.
    pub(super) fn shoot_exact(
        &self,
        patch: usize,
        line: &Line,
        along: &Polynomial,
        collector: &mut Collector,
    ) -> Result<(), Error> {
        let (piece, control) = (&self.pieces[patch], &self.options.control);
        if along.is_zero() {
            return self.shoot_inside(patch, line, collector);
        }
        let mut roots = real_roots(along);
        let behind = roots
            .iter_mut()
            .map(|root| root.compare(&Rational::new()))
            .filter(|place| place.is_lt())
            .count();
        let shape = piece.shape().filter(|_| behind < roots.len());
        let groups =
            shape.map(|shape| line.solutions(shape, &roots, control)).transpose()?.flatten();
        for (index, root) in roots.iter_mut().enumerate().skip(behind) {
            let solutions = groups.as_ref().map_or(&[][..], |groups| &groups[index]);
            let preimages = match shape {
                Some(shape) if groups.is_none() => line.invert(shape, root, control)?,
                Some(shape) if solutions.is_empty() => {
                    shape.limit(&line.point(root, KNOWN_BITS), control)?
                }
                _ => preimages(solutions),
            };
            if shape.is_some() && preimages.is_empty() && !self.options.whole_variety {
                collector.shot.unreached += usize::from(self.is_variety());
                continue;
            }
            let multiplicity = if self.is_variety() {
                root.multiplicity()
            } else {
                multiplicity_in_domain(root, solutions)
            };
            let point = line.point(root, 64).iter().map(nearest_f64).collect();
            self.add_exact(
                patch,
                Hit { t: root.to_f64(), point, multiplicity, preimages },
                collector,
            );
        }
        Ok(())
    }

    /// The ray of a line that lies in the variety.
    fn shoot_inside(
        &self,
        patch: usize,
        line: &Line,
        collector: &mut Collector,
    ) -> Result<(), Error> {
        let control = &self.options.control;
        let Some(shape) = self.pieces[patch].shape().filter(|_| !self.is_variety()) else {
            collector.add_stretch(patch, [0.0, f64::INFINITY]);
            return Ok(());
        };
        let ray = Shape::new(line.map(), vec![Range::plain([0.0, f64::INFINITY])]);
        let marks = marks(&ray, shape, control)?;
        let stretches = stretches(&ray, shape, &marks, control)?;
        collector.steps.add(stretch_certainty(shape));
        for t in marks.into_iter().filter(|&t| !is_within(&stretches, t)) {
            let point = ray.point(&[t]).expect("a line has no poles");
            let preimages = shape.fibre_of_double(&point, control)?;
            self.add_exact(
                patch,
                Hit {
                    t,
                    point: point.iter().map(nearest_f64).collect(),
                    multiplicity: 1,
                    preimages,
                },
                collector,
            );
        }
        stretches.into_iter().for_each(|range| collector.add_stretch(patch, range));
        Ok(())
    }

    /// The hits on one piece are distinct even where their values of t round alike.
    fn add_exact(&self, patch: usize, hit: Hit, collector: &mut Collector) {
        if self.pieces.len() == 1 {
            collector.shot.hits.push(hit)
        } else {
            collector.add(patch, hit, 0.0)
        }
    }
}
