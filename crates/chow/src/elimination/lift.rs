//! From values modulo primes to a checked polynomial with integer coefficients.

use super::buckets::Buckets;
use super::error::{EliminationError, Result, within};
use super::evaluate::Evaluator;
use super::recipe::Recipe;
use super::support::candidates;
use implicitize_algebra::modular::{Field, Lifter};
use implicitize_algebra::{Certainty, Control, Monomial, Polynomial, Random, Stop};
use itertools::Itertools;
use rand::RngExt;
use rayon::prelude::*;
use std::sync::atomic::{AtomicU64, Ordering};

/// The most bits of a coefficient, which take a sixth of the primes.
pub(super) const MAX_BITS: f64 = 1e6;
/// The most monomials of an answer.
const MAX_MONOMIALS: usize = 3_000_000;
/// The most operations of a job: about an hour of one core.
const MAX_WORK: f64 = 3e13;
/// Every prime has at least this many bits.
const PRIME_BITS: f64 = (Field::BITS - 1) as f64;

/// The field of a uniformly random 23-bit prime.
pub(super) fn random_field(random: &mut Random) -> Field {
    loop {
        if let Some(field) =
            Field::new(random.random_range(1 << (Field::BITS - 1)..1 << Field::BITS))
        {
            return field;
        }
    }
}

/// How many random points modulo random primes a nonzero polynomial of this degree and height
/// passes with probability under 2^-110.
pub(super) fn checks_needed(degree: u32, bits: f64) -> usize {
    let chance = (f64::from(degree) + 1.0) / PRIME_BITS.exp2() + bits / PRIME_BITS / 268_000.0;
    (110.0 / -chance.min(0.9).log2()).ceil() as usize
}

/// The monomials that the answer can have, or an error if they are past the limits.
pub(super) fn support(
    recipe: &Recipe,
    coefficients: &[Polynomial],
    control: &Control,
) -> Result<Vec<Monomial>> {
    let size = 160 + 12 * coefficients[0].variables();
    let cap = MAX_MONOMIALS.min(usize::try_from(control.max_memory()).unwrap_or(usize::MAX) / size);
    candidates(recipe, coefficients, cap, control)?.ok_or_else(|| {
        let limit = if cap < MAX_MONOMIALS { "what --max-memory allows" } else { "the limit" };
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
        let (height, mut random) = (self.recipe.height(self.coefficients) + 2.0, control.random(3));
        if monomials.is_empty() {
            let zero = Polynomial::zero(length);
            let confirmed = self.agrees(&zero, height, &mut random)?;
            return confirmed
                .then_some((zero, Certainty::Proved))
                .ok_or(EliminationError::Unverified);
        }
        within("the bits of a coefficient", height, MAX_BITS)?;
        let needed = (height / PRIME_BITS).ceil() as usize;
        let plan = Buckets::new(monomials, needed + 8, &mut random);
        let work = plan.points() as f64 * self.evaluator.cost() + plan.cost();
        within("the number of operations", work * needed as f64, MAX_WORK)?;
        control.reserve(monomials.len() as f64 * height / 2.0, "the coefficients")?;

        let (mut fields, mut lifter) = (plan.fields(), Lifter::new(monomials.len()));
        let (mut tried, done) = (0, AtomicU64::new(0));
        while tried < 2 * needed + 8 {
            let batch = fields.by_ref().take(1 + tried / 4).collect_vec();
            tried += 1 + tried / 4;
            let image = |&field: &Field| {
                plan.interpolate(field, control, |points| {
                    let count = done.fetch_add(points[0].len() as u64, Ordering::Relaxed);
                    control.report(
                        "evaluating",
                        count,
                        Some((tried.max(needed) * plan.points()) as u64),
                    )?;
                    self.values(field, points)
                })
            };
            let images = batch.par_iter().map(image).collect::<Result<Vec<_>>>()?;
            for (field, image) in batch.into_iter().zip(images) {
                image.inspect(|image| lifter.push(field, image));
            }
            let bits = f64::from(lifter.modulus().significant_bits() - 1);
            // A small job is proved unasked.
            let finish = prove || work * needed as f64 <= 1e7;
            if bits < height && (finish || bits == 0.0) {
                continue;
            }
            let candidate =
                Polynomial::from_terms(length, monomials.iter().cloned().zip(lifter.integers()));
            if self.agrees(&candidate, height.max(bits), &mut random)? {
                return Ok((
                    candidate,
                    if bits < height { Certainty::Probable } else { Certainty::Proved },
                ));
            } else if bits >= height {
                break;
            }
        }
        Err(EliminationError::Unverified)
    }

    /// Whether a candidate has the right values at random points modulo random primes.
    fn agrees(&self, candidate: &Polynomial, bits: f64, random: &mut Random) -> Result<bool> {
        let inner = self.coefficients.iter().map(Polynomial::degree).fold(0, u32::max);
        let needed = checks_needed(inner.saturating_mul(self.recipe.degree()), bits + 1.0);
        let mut passed = 0;
        for _ in 0..2 * needed + 8 {
            let field = random_field(random);
            let point =
                (0..candidate.variables()).map(|_| field.random_vector(1, random)).collect_vec();
            let Some(value) = self.values(field, &point)? else { continue };
            if field.sub(value[0], field.polynomial(candidate).evaluate(&point)[0]) != 0.0 {
                return Ok(false);
            }
            passed += 1;
            if passed == needed {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
