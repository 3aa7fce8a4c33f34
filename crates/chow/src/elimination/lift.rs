//! From values modulo primes to a checked polynomial with integer coefficients.

use super::buckets::Buckets;
use super::error::{EliminationError, Result, within};
use super::evaluate::Evaluator;
use super::recipe::Recipe;
use super::support::candidates;
use implicitize_algebra::modular::{Candidate, Field, Image, Lifting, Problem};
use implicitize_algebra::{Certainty, Control, Fingerprint, Monomial, Polynomial, Stop};
use itertools::Itertools;
use rayon::prelude::*;

/// The most bits of a coefficient, which take a sixth of the primes.
pub(super) const MAX_BITS: f64 = 1e6;
/// The most monomials of an answer: about a minute of work.
const MAX_MONOMIALS: usize = 12_000_000;
/// The bytes for a monomial, with its values and its coefficient, and for each symbol in its copies and its text.
const TERM_BYTES: usize = 160;
const SYMBOL_BYTES: usize = 12;
/// The most operations of a job: about an hour of one core.
const MAX_WORK: f64 = 3e13;
/// A job of fewer operations than this takes a few milliseconds, and is proved unasked.
const SMALL_WORK: f64 = 1e7;
/// Primes, or trials of a check, that may be unfit, beyond as many as are needed.
const SPARE_PRIMES: usize = 8;
/// A candidate of fewer terms is checked sooner than a thread wakes.
const PARALLEL_TERMS: usize = 1000;
/// Every prime has at least this many bits.
const PRIME_BITS: f64 = (Field::BITS - 1) as f64;

/// The monomials that the answer can have, or an error if they are past the limits.
pub(super) fn support(
    recipe: &Recipe,
    coefficients: &[Polynomial],
    control: &Control,
) -> Result<Vec<Monomial>> {
    let size = TERM_BYTES + SYMBOL_BYTES * coefficients[0].variables();
    let cap = MAX_MONOMIALS.min(usize::try_from(control.max_memory()).unwrap_or(usize::MAX) / size);
    candidates(recipe, coefficients, cap, control)?.ok_or_else(|| {
        let limit =
            if cap < MAX_MONOMIALS { "what the option `max_memory` allows" } else { "the limit" };
        let advice = "give numbers for some of the symbols";
        Stop::TooLarge(format!("the answer may have over {cap} terms, which is {limit}; {advice}"))
            .into()
    })
}

/// A generic polynomial and the coefficients to substitute in it.
pub(super) struct Substitution<'a> {
    pub(super) recipe: &'a Recipe,
    pub(super) evaluator: &'a Evaluator,
    pub(super) coefficients: &'a [Polynomial],
    pub(super) control: &'a Control,
}

impl Substitution<'_> {
    fn values(&self, field: Field, points: &[Vec<f64>]) -> Result<Option<Vec<f64>>> {
        let at_points = self.coefficients.iter().map(|c| field.polynomial(c).evaluate(points));
        self.evaluator.values(field, &at_points.collect_vec(), self.control)
    }

    /// The result, whose monomials are among these. It is proved once the primes pass the bound
    /// on its coefficients, and may be returned earlier unless `prove` is set.
    pub(super) fn expand(
        &self,
        monomials: &[Monomial],
        prove: bool,
    ) -> Result<(Polynomial, Certainty)> {
        let (control, length) = (self.control, self.coefficients[0].variables());
        let height = self.recipe.height(self.coefficients) + 2.0;
        if monomials.is_empty() {
            let zero = Polynomial::zero(length);
            let confirmed = self.agrees(&zero, height)?;
            return confirmed
                .then_some((zero, Certainty::Proved))
                .ok_or(EliminationError::Unverified);
        }
        within("the bits of a coefficient", height, MAX_BITS)?;
        let needed = (height / PRIME_BITS).ceil() as usize;
        let buckets = Buckets::new(monomials, needed + SPARE_PRIMES, control);
        let work =
            needed as f64 * (buckets.points() as f64 * self.evaluator.cost() + buckets.cost());
        within("the number of operations", work, MAX_WORK)?;
        control.reserve(monomials.len() as f64 * height / 2.0, "the coefficients")?;

        let least = if prove || work <= control.threshold(SMALL_WORK, 0.0) { height } else { 0.0 };
        let lifting = Lifting::new("interpolating modulo primes", self.fingerprint(), control)
            .with_exact_scale(least..height)
            .with_roots_of_unity(buckets.order());
        let expansion = Expansion { job: self, monomials, buckets, height };
        lifting.run(&expansion)?.ok_or(EliminationError::Unverified)
    }

    fn fingerprint(&self) -> Fingerprint {
        Fingerprint::new("eliminant").with(&self.recipe.supports).with(self.coefficients)
    }

    /// Whether a candidate has the right values at random points modulo random primes.
    fn agrees(&self, candidate: &Polynomial, bits: f64) -> Result<bool> {
        let inner = self.coefficients.iter().map(Polynomial::degree).fold(0, u32::max);
        let degree =
            (f64::from(inner) * f64::from(self.recipe.degree())).max(candidate.degree().into());
        let (needed, input) = (Field::trials(degree, bits + 1.0), self.fingerprint());
        let (mut trials, mut random) = (Vec::new(), self.control.random_for(input.with(&0u32)));
        for field in self.control.random_fields(input).take(2 * needed + SPARE_PRIMES) {
            let point = (0..candidate.variables()).map(|_| field.random_vector(1, &mut random));
            let point = point.collect_vec();
            let Some(value) = self.values(field, &point)? else { continue };
            trials.push((field, point.concat(), value[0]));
            if trials.len() == needed {
                let agrees = |(field, point, value): &(Field, Vec<f64>, f64)| {
                    field.sub(*value, field.value(candidate, point)) == 0.0
                };
                return Ok(match candidate.terms().len() < PARALLEL_TERMS {
                    true => trials.iter().all(agrees),
                    false => trials.par_iter().all(agrees),
                });
            }
        }
        Ok(false)
    }
}

/// The coefficients on known monomials, of at most `height` bits.
struct Expansion<'a> {
    job: &'a Substitution<'a>,
    monomials: &'a [Monomial],
    buckets: Buckets<'a>,
    height: f64,
}

impl Problem for Expansion<'_> {
    type Plan = ();
    type Answer = (Polynomial, Certainty);
    type Error = EliminationError;

    fn plan(&self, field: Field) -> Result<Option<((), Image)>> {
        Ok(self.image(&(), field)?.map(|image| ((), image)))
    }

    fn image(&self, (): &(), field: Field) -> Result<Option<Image>> {
        let values = |points: &[Vec<f64>]| self.job.values(field, points);
        Ok(self.buckets.interpolate(field, self.job.control, values)?.map(|image| vec![image]))
    }

    fn check(&self, (): &(), candidate: Candidate) -> Result<Option<Self::Answer>> {
        let bits = f64::from(candidate.bits);
        let terms = self.monomials.iter().zip(candidate.vectors.into_iter().flatten());
        let terms = terms.filter(|(_, value)| *value != 0).map(|(m, value)| (m.clone(), value));
        let polynomial = Polynomial::from_terms(self.job.coefficients[0].variables(), terms);
        let certainty = if bits < self.height { Certainty::Probable } else { Certainty::Proved };
        let agrees = self.job.agrees(&polynomial, self.height.max(bits))?;
        Ok(agrees.then_some((polynomial, certainty)))
    }

    /// Batches grow, so that few candidates are built. The certainty depends on them, so they ignore the threads.
    fn batch(&self, (): &(), used: usize) -> usize {
        1 + used / 4
    }
}
