//! Formulas with roots, phases or conditions. Their queries concern the points that real parameters give,
//! and are answered by a [`Locus`]; other parts of the variety are conjugates that the formula does not trace.

use std::cmp::Ordering;

use implicitize_algebra::{Certainty, Rational};
use implicitize_algebraic::{self as algebraic, Locus};
use implicitize_model::{Formula, Interval};
use itertools::Itertools;

use crate::equations::Equations;
use crate::{
    Certified, Crossing, Error, Hit, Intersection, Method, Nearest, Object, Options, Overlap,
    Preimage, Shot, Stretch,
};

/// The formula with the options' domain and values of constants.
fn configured(formula: &Formula, options: &Options) -> Result<Formula, Error> {
    if options.domain.len() != formula.parameters().len() {
        let names = formula.parameters().join(", ");
        return Err(Error::Invalid(format!(
            "the domain needs one range for each parameter ({names})"
        )));
    }
    options.constants.iter().try_fold(
        formula.clone().with_ranges(options.domain.clone()),
        |formula, (name, value)| {
            let unknown = || Error::Invalid(format!("{name} is not a constant that needs a value"));
            formula.with_value(name, value).ok_or_else(unknown)
        },
    )
}

fn preimages(found: &[algebraic::Preimage], patch: usize) -> Vec<Preimage> {
    found
        .iter()
        .map(|found| Preimage::new(found.parameters.clone(), found.is_free).on(patch))
        .collect()
}

impl Object {
    /// Prepares a formula that is no rational map. The options hold its domain.
    pub(crate) fn traced(formula: &Formula, options: &Options) -> Result<Self, Error> {
        if options.method != Method::Auto {
            return Err(Error::Invalid("a matrix method needs a rational formula".into()));
        }
        let formula = configured(formula, options)?;
        let locus = Locus::new(&formula, &options.control)?;
        // A constant such as the frequency in `cos(omega t)` only matters to where a range ends.
        let hidden = formula.constants().iter().filter(|name| !locus.constants().contains(name));
        let hidden = hidden.cloned().collect_vec();
        if !hidden.is_empty() && formula.domain().iter().any(Option::is_some) {
            return Err(Error::UnsetConstants(hidden));
        }
        let constants = locus.constants();
        let plain = Options { domain: Vec::new(), constants: Vec::new(), ..options.clone() };
        let variables = [formula.coordinates(), &constants].concat();
        if options.whole_variety
            && let Some(polynomials) =
                locus.equations()?.iter().map(|equation| equation.rational()).collect()
        {
            let certainty =
                if locus.is_rounded() { Certainty::Approximate } else { Certainty::Probable };
            let object =
                Self::implicit(Equations::new(polynomials, certainty), &variables, &plain)?;
            return Ok(object.with_names(Vec::new(), constants.len()));
        }
        Ok(Self::of_locus(locus, variables, &plain)?
            .with_names(formula.parameters().to_vec(), constants.len()))
    }

    pub(crate) fn certainty_of(&self, locus: &Locus) -> Certainty {
        if locus.is_rounded() || self.tolerance() > 0.0 {
            Certainty::Approximate
        } else {
            Certainty::Probable
        }
    }

    pub(crate) fn traced_inversion(
        &self,
        locus: &Locus,
        point: &[Rational],
    ) -> Result<Certified<Vec<Preimage>>, Error> {
        self.check_dimension(point.len())?;
        let value = preimages(&locus.preimages(point, self.tolerance())?, 0);
        Ok(Certified { value, certainty: self.certainty_of(locus) })
    }

    /// Whether the point lies on the formula, or if `is_variety` on its variety.
    pub(crate) fn traced_membership(
        &self,
        locus: &Locus,
        point: &[Rational],
        is_variety: bool,
    ) -> Result<Certified<bool>, Error> {
        self.check_dimension(point.len())?;
        let value = match is_variety {
            true if locus.signs(point)?.iter().all(|sign| sign.is_eq()) => true,
            true if self.tolerance() == 0.0 => false,
            _ => !locus.preimages(point, self.tolerance())?.is_empty(),
        };
        Ok(Certified { value, certainty: self.certainty_of(locus) })
    }

    pub(crate) fn traced_side(
        &self,
        locus: &Locus,
        point: &[Rational],
    ) -> Result<Certified<Ordering>, Error> {
        self.check_dimension(point.len())?;
        let [sign] = locus.signs(point)?[..] else {
            return Err(Error::Inapplicable(
                "the object is no hypersurface, so it has no sides; ask for membership instead"
                    .into(),
            ));
        };
        let is_near = self.tolerance() > 0.0 && self.traced_membership(locus, point, true)?.value;
        Ok(Certified {
            value: if is_near { Ordering::Equal } else { sign },
            certainty: self.certainty_of(locus),
        })
    }

    pub(crate) fn traced_ray(
        &self,
        locus: &Locus,
        origin: &[Rational],
        direction: &[Rational],
    ) -> Result<Shot, Error> {
        if direction.iter().all(Rational::is_zero) {
            return Err(Error::ZeroDirection);
        }
        let whole = self.options.whole_variety.then(|| locus.whole()).transpose()?;
        let (meeting, multiplicities) =
            locus.shoot(whole.as_ref().unwrap_or(locus), origin, direction)?;
        let hit = |(crossing, multiplicity): (&algebraic::Crossing, u32)| Hit {
            t: crossing.preimages[0][0].parameters[0],
            point: crossing.point.clone(),
            multiplicity,
            preimages: if whole.is_some() {
                Vec::new()
            } else {
                preimages(&crossing.preimages[1], 0)
            },
        };
        let stretches = meeting
            .overlaps
            .iter()
            .flatten()
            .map(|&range| Stretch { patch: 0, range })
            .collect_vec();
        Ok(Shot {
            hits: meeting.points.iter().zip(multiplicities).map(hit).collect(),
            contained: !stretches.is_empty(),
            stretches,
            certainty: self.certainty_of(locus),
            ..Shot::default()
        })
    }

    pub(crate) fn traced_nearest(
        &self,
        locus: &Locus,
        point: &[Rational],
    ) -> Result<Nearest, Error> {
        let foot = locus.nearest(point)?;
        let preimage = Preimage::new(foot.preimage.parameters, foot.preimage.is_free);
        let is_rounded = foot.is_approximate || locus.is_rounded();
        Ok(Nearest {
            distance: foot.distance,
            point: foot.point,
            preimage: Some(Preimage { is_limit: foot.is_limit, ..preimage }),
            is_tied: foot.is_tied,
            certainty: if is_rounded { Certainty::Approximate } else { Certainty::Probable },
        })
    }

    pub(crate) fn traced_self_intersection(&self, locus: &Locus) -> Result<Intersection, Error> {
        let meeting = locus.self_meeting()?;
        let crossing = |found: algebraic::Crossing| {
            let mut first = preimages(&found.preimages[1], 0);
            let later = first.split_off(1);
            Crossing { point: found.point, preimages: [first, later] }
        };
        let overlap = |range| Overlap { patches: [0; 2], range };
        Ok(Intersection {
            points: meeting.points.into_iter().map(crossing).collect(),
            overlaps: meeting.overlaps.into_iter().map(overlap).collect(),
            certainty: self.certainty_of(locus),
            ..Intersection::default()
        })
    }

    /// One piece of an object that has no locus of its own, as one.
    fn locus_of(&self, patch: usize) -> Result<Locus, Error> {
        let (piece, control) = (&self.pieces[patch], &self.options.control);
        match (&self.formula, &piece.patch) {
            (Some(formula), _) => Ok(Locus::new(&configured(formula, &self.options)?, control)?),
            (_, Some(patch)) => {
                let domain = vec![Interval::new(0.into(), 1.into()); patch.degrees().len()];
                Ok(Locus::of_map(patch.map(), domain, control))
            }
            _ if piece.shape().is_some() => {
                Err(Error::Inapplicable("give this object as a formula".into()))
            }
            _ => Ok(Locus::of_equations(
                &piece.equations(control)?.polynomials,
                self.variables().len(),
                control,
            )),
        }
    }

    /// The intersection, where one object has a locus.
    pub(crate) fn traced_intersection(&self, other: &Self) -> Result<Intersection, Error> {
        let objects = [self, other];
        let mut whole = Intersection { certainty: Certainty::Probable, ..Intersection::default() };
        for (first, second) in (0..self.pieces.len()).cartesian_product(0..other.pieces.len()) {
            let patches = [first, second];
            let made = [0, 1].map(|side| {
                objects[side]
                    .locus
                    .is_none()
                    .then(|| objects[side].locus_of(patches[side]))
                    .transpose()
            });
            let made: Vec<Option<Locus>> = made.into_iter().try_collect()?;
            let loci = objects
                .iter()
                .zip(&made)
                .filter_map(|(object, made)| object.locus.as_deref().or(made.as_ref()));
            let loci = loci.collect_vec();
            let is_curve = |&side: &usize| match &objects[side].locus {
                Some(locus) => objects[side].parameters().len() == 1 || locus.dimension() == Ok(1),
                None => objects[side].pieces[patches[side]].parameters() == 1,
            };
            let Some(lead) = (0..2).find(is_curve) else {
                let problem = "where a formula has roots or conditions, one of the two objects must be a curve";
                return Err(Error::Inapplicable(problem.into()));
            };
            let meeting = loci[lead].meet(loci[1 - lead])?;
            whole.certainty = loci
                .iter()
                .map(|locus| self.certainty_of(locus))
                .fold(whole.certainty, Certainty::max);
            whole.overlaps.extend(meeting.overlaps.iter().map(|&range| Overlap { patches, range }));
            for crossing in meeting.points {
                let own = |side: usize| match objects[side].parameters() {
                    [] => Vec::new(),
                    _ => preimages(&crossing.preimages[side ^ lead], patches[side]),
                };
                whole
                    .points
                    .push(Crossing { preimages: [own(0), own(1)], point: crossing.point.clone() });
            }
        }
        whole.merge_points();
        Ok(whole)
    }
}
