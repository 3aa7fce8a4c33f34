//! The nearest point in exact arithmetic.
//!
//! On each face of the domain, the critical points of ρ = |x(t) - p|² solve ∇ρ = 0. On the zero set of
//! f they are where x - p and ∇f are parallel, singular points included. Along a curve of critical
//! points ρ is constant, so a sample of it is enough.

use std::cmp::Ordering;

use implicitize_algebra::roots::sqrt_f64;
use implicitize_algebra::{
    Certainty, Integer, Polynomial, Rational, RationalFunction, RationalMap,
};
use implicitize_model::Chart;
use itertools::Itertools;

use super::Nearest;
use crate::answers::Steps;
use crate::boxes::Bounds;
use crate::coordinate::nearest;
use crate::shape::{Face, Found, Range, Shape, weight};
use crate::solve::linear;
use crate::tolerance::{DISTANCE_BITS, LIMIT_BITS, PUSH_BITS, ROUNDING};
use crate::{Error, Object};

pub(super) fn square_distance(a: &[Rational], b: &[Rational]) -> Rational {
    a.iter().zip(b).map(|(a, b)| Rational::from(a - b).square()).sum()
}

/// The numerator and denominator of ρ.
fn square(forms: &[Polynomial], point: &[Rational]) -> [Polynomial; 2] {
    let common = point.iter().fold(Integer::from(1), |lcm, x| lcm.lcm(x.denom()));
    let gaps = forms.iter().zip(point).map(|(form, x)| {
        form.scale(&common) - weight(forms).scale(&(Integer::from(&common / x.denom()) * x.numer()))
    });
    let sum = gaps.fold(Polynomial::zero(forms[0].variables()), |sum, gap| sum + gap.pow(2));
    [sum, weight(forms).scale(&common).pow(2)]
}

/// The numerators of ∇ρ.
fn gradient(forms: &[Polynomial], point: &[Rational]) -> Vec<Polynomial> {
    let [top, bottom] = square(forms, point);
    let rho = RationalFunction::new(top, bottom).expect("a stratum's weight is not zero");
    (0..rho.variables()).map(|k| rho.derivative(k).numerator().clone()).collect()
}

/// The equation, and the minors that make x - p and its gradient parallel.
fn lagrange(equation: &Polynomial, point: &[Rational]) -> Vec<Polynomial> {
    let term = |i: usize, j: usize| {
        linear(point.len(), i, &point[i]).scale(point[j].denom()) * equation.derivative(j)
    };
    let minors = (0..point.len()).array_combinations().map(|[i, j]| term(i, j) - term(j, i));
    minors.chain([equation.clone()]).collect()
}

/// A critical point.
struct Candidate<'a> {
    found: Found<'a>,
    patch: usize,
    /// `None` on the zero set of an equation.
    face: Option<&'a Face>,
    /// ρ as a quotient, and its value so far.
    square: [Polynomial; 2],
    value: Rational,
}

impl<'a> Candidate<'a> {
    fn new(found: Found<'a>, patch: usize, face: Option<&'a Face>, point: &[Rational]) -> Self {
        let square = square(found.forms(), point);
        let mut candidate = Self { found, patch, face, square, value: Rational::new() };
        candidate.sharpen(DISTANCE_BITS[0]);
        candidate
    }

    fn sharpen(&mut self, bits: u32) {
        self.value = self.found.solution.ratio(&self.square[0], &self.square[1], bits + 2);
    }

    fn is_estimated(&self) -> bool {
        self.face.is_some_and(|face| face.is_estimated)
    }
}

/// Keeps the candidates whose values are least to this many bits.
fn keep_least(candidates: &mut Vec<Candidate>, bits: u32) {
    let least =
        candidates.iter().map(|candidate| &candidate.value).min().cloned().unwrap_or_default();
    let limit = (least.clone() >> bits) + least;
    candidates.retain(|candidate| candidate.value <= limit);
}

/// Whether the candidates, all about as near, are at more than one place.
fn are_apart(candidates: &mut [Candidate]) -> bool {
    let [first, others @ ..] = candidates else { return false };
    if others.is_empty() || first.value == 0 {
        return false;
    }
    let (place, least) =
        (first.found.point(2 * DISTANCE_BITS[0]), first.value.clone() >> DISTANCE_BITS[0]);
    others
        .iter_mut()
        .any(|other| square_distance(&other.found.point(2 * DISTANCE_BITS[0]), &place) > least)
}

/// The nearest candidate; `None` if there is none.
fn choose(mut candidates: Vec<Candidate>, mut steps: Steps) -> Option<Nearest> {
    // A line beside a base point only counts where it comes clearly nearer than all the rest.
    let least = |all: &[Candidate], is_estimated| {
        all.iter().filter(|c| c.is_estimated() == is_estimated).map(|c| c.value.clone()).min()
    };
    let is_limit = match [false, true].map(|kind| least(&candidates, kind)) {
        [Some(real), Some(limit)] => limit < real.clone() - (real >> (2 * LIMIT_BITS)),
        [real, _] => real.is_none(),
    };
    candidates.retain(|candidate| candidate.is_estimated() == is_limit);
    steps.approximate_if(is_limit);
    keep_least(&mut candidates, if is_limit { 2 * LIMIT_BITS } else { DISTANCE_BITS[0] });
    if !is_limit && are_apart(&mut candidates) {
        candidates.iter_mut().for_each(|candidate| candidate.sharpen(DISTANCE_BITS[1]));
        keep_least(&mut candidates, DISTANCE_BITS[1]);
    }
    let is_tied = are_apart(&mut candidates);
    let placed = candidates.into_iter().map(|candidate| {
        let preimage = candidate
            .face
            .map(|face| face.preimage(&candidate.found.parameters[0]).on(candidate.patch));
        (preimage, candidate)
    });
    let (preimage, mut best) = placed.min_by(|(a, _), (b, _)| {
        a.as_ref().zip(b.as_ref()).map_or(Ordering::Equal, |(a, b)| a.order(b))
    })?;
    let point = nearest(&best.found.point(f64::MANTISSA_DIGITS + 11));
    Some(Nearest { distance: sqrt_f64(&best.value), point, preimage, is_tied, certainty: steps.0 })
}

impl Object {
    /// The nearest point of one patch, or of all.
    pub(super) fn nearest_exact(
        &self,
        point: &[Rational],
        only: Option<usize>,
    ) -> Result<Nearest, Error> {
        if let Some(found) = self.nearest_critical(point, only)? {
            return Ok(found);
        }
        // Infinitely many critical points in three variables come from a symmetry, which a push
        // breaks. It changes the distance by no more than its own length.
        let pushed = |sign: i32| {
            let step = |k: usize| Rational::from(sign * (2 * k * k + 3) as i32) >> PUSH_BITS;
            self.nearest_critical(
                &point.iter().enumerate().map(|(k, x)| step(k) + x).collect_vec(),
                only,
            )
        };
        let (Some(one), Some(other)) = (pushed(1)?, pushed(-1)?) else {
            return Err(Error::Inapplicable(
                "the distance has infinitely many critical points in three or more variables, as along a \
                 singular curve, and they cannot be searched; give a parameterization with at most two parameters".into(),
            ));
        };
        let is_apart = |(a, b): (&f64, &f64)| (a - b).abs() > ROUNDING * (one.distance + a.abs());
        let is_tied = one.is_tied || one.point.iter().zip(&other.point).any(is_apart);
        Ok(Nearest { is_tied, certainty: Certainty::Approximate, ..one })
    }

    /// `None` if some critical points may be missing.
    fn nearest_critical(
        &self,
        point: &[Rational],
        only: Option<usize>,
    ) -> Result<Option<Nearest>, Error> {
        let (control, mut steps) = (&self.options.control, Steps::default());
        let (mut candidates, mut is_partial, space) = (Vec::new(), false, whole_space(point.len()));
        let mut search = |patch: usize| -> Result<Option<f64>, Error> {
            let Some(shape) = self.pieces[patch].shape() else {
                self.refuse_system("no nearest point here; give the curve by parameters")?;
                let equation = &self.variety(patch, &mut steps)?.polynomials[0];
                let findings = space.solve(|_| lagrange(equation, point), 0.0, control)?;
                is_partial |= findings.is_partial;
                candidates.extend(
                    findings
                        .points
                        .into_iter()
                        .map(|found| Candidate::new(found, patch, None, point)),
                );
                return Ok(None);
            };
            for face in shape.faces(control)? {
                let findings = face.shape.solve(|forms| gradient(forms, point), 0.0, control)?;
                is_partial |= findings.is_partial;
                candidates.extend(
                    findings
                        .points
                        .into_iter()
                        .map(|found| Candidate::new(found, patch, Some(face), point)),
                );
            }
            Ok(candidates.iter().map(|candidate| &candidate.value).min().map(sqrt_f64))
        };
        match only.or((self.pieces.len() == 1).then_some(0)) {
            Some(patch) => _ = search(patch)?,
            None => {
                let (target, mut outcome) = (self.anchor.offset(point), Ok(None));
                let key = |bounds: &Bounds| {
                    Some(bounds.distance(target)).filter(|d| d.is_finite()).unwrap_or(0.0)
                };
                self.hierarchy.least_first(key, |patch| {
                    outcome = search(patch);
                    let widened =
                        |least: f64| least * (1.0 + 2.0 * ROUNDING) + 2.0 * self.rounding();
                    outcome.as_ref().map_or(-1.0, |least| least.map_or(f64::MAX, widened))
                });
                outcome?;
            }
        }
        if is_partial {
            return Ok(None);
        }
        let empty = || Error::Inapplicable("the object has no real points".into());
        choose(candidates, steps).map(Some).ok_or_else(empty)
    }
}

/// The identity map, whose preimages are points.
pub(crate) fn whole_space(dimension: usize) -> Shape {
    let coordinates = (0..dimension).map(|k| RationalFunction::variable(dimension, k));
    Shape::new(
        RationalMap::new(dimension, coordinates.collect()),
        vec![Range::new(Chart::Plain, None); dimension],
    )
}
