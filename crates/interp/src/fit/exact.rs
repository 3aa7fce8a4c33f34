//! The exact equation of exact points, if they have one.

use implicitize_algebra::{Control, Monomial, Polynomial, Rational};
use itertools::Itertools;

use super::cloud::Cloud;
use super::sketch::Survey;
use crate::InterpolationError;
use crate::matrix::modular::{MAX_PRIMES, ModularKernel, first_dependent};
use crate::matrix::sample::{Sample, gradient, row_count};

/// Enough points always lie on some equation. It is worth giving only if this few further primes lift it.
const PRIMES_WHEN_FORCED: usize = 8;

pub(super) struct Relation {
    pub(super) polynomial: Polynomial,
    /// The dimension of the relations of the degree asked for, or else of this one's.
    pub(super) corank: usize,
    /// Whether there are more rows than it takes to fix that many relations.
    pub(super) is_confirmed: bool,
}

/// The lowest relation of degree at most `highest` that holds at every point.
pub(super) fn relation(
    cloud: &mut Cloud<'_>,
    survey: &Survey,
    highest: u32,
    degree_is_given: bool,
    control: &Control,
) -> Result<Option<Relation>, InterpolationError> {
    let (mut samples, variables) = (survey.exact.clone(), cloud.variables.len());
    let all = Monomial::up_to_degree(variables, highest);
    loop {
        // A few more rows than columns nearly always settle that there is none.
        let few = &samples[..samples.len().min(all.len() + 8)];
        let first = match first_dependent(few, &all, control)? {
            Some(_) if few.len() < samples.len() => first_dependent(&samples, &all, control)?,
            settled => settled,
        };
        let Some(first) = first else { return Ok(None) };
        let degree = if degree_is_given { highest } else { first.degree() };
        let support = &all[..all.partition_point(|monomial| monomial.degree() <= degree)];
        let kernel = ModularKernel::new(&samples, support, control)?;
        let is_confirmed = row_count(&samples) > all.partition_point(|monomial| monomial < first);
        let primes = if is_confirmed { MAX_PRIMES } else { PRIMES_WHEN_FORCED };
        let holds = |candidate: &Polynomial| Sample::all_satisfy(&samples, candidate);
        let Some(polynomial) = kernel.lift(&samples, support, primes, control, &holds)? else {
            return Ok(None);
        };
        let mut outside = Vec::new();
        if !survey.sketch.is_complete() {
            let gradient = gradient(&polynomial);
            cloud.scan("checking points", Some(survey.sketch.count), control, &mut |record| {
                if outside.len() < all.len() {
                    let record = (record.exact)();
                    let sample = Sample::new(&record[..variables], &record[variables..]);
                    let fits = sample.satisfies(&polynomial, &gradient)
                        && (kernel.corank == 1 || kernel.annihilates(&sample, support));
                    outside.extend((!fits && !outside.contains(&sample)).then_some(sample));
                }
            })?;
        }
        if outside.is_empty() {
            return Ok(Some(Relation { polynomial, corank: kernel.corank, is_confirmed }));
        }
        // Each round raises the rank, so the loop ends.
        samples.extend(outside);
    }
}

fn coordinates(survey: &Survey) -> impl Iterator<Item = &Rational> {
    survey.exact.iter().flat_map(|sample| &sample.point)
}

/// The last place that most coordinates are written to; 0 if some are fractions that no decimal gives.
pub(super) fn rounding_unit(survey: &Survey) -> f64 {
    let is_decimal =
        |x: &Rational| x.denom().clone().remove_factor(&2.into()).0.remove_factor(&5.into()).0 == 1;
    if !coordinates(survey).all(is_decimal) {
        return 0.0;
    }
    let units = coordinates(survey)
        .map(|x| x.denom().to_f64().recip())
        .sorted_by(f64::total_cmp)
        .collect_vec();
    units[units.len() / 4]
}

impl Relation {
    /// Whether rounding, and not the object, may have made this relation.
    ///
    /// Rounded points take few values along a thin axis, and symmetric ones satisfy the equation that
    /// interpolates one point of each orbit, whose coefficients are longer than the coordinates.
    pub(super) fn may_be_accidental(&self, survey: &Survey, rounding_explains: bool) -> bool {
        let variables =
            (0..self.polynomial.variables()).filter(|&i| self.polynomial.degree_in(i) > 0).count();
        !self.is_confirmed || variables == 1 || (rounding_explains && self.is_long(survey))
    }

    /// Whether a coefficient is longer than any coordinate.
    pub(super) fn is_long(&self, survey: &Survey) -> bool {
        let length = coordinates(survey)
            .map(|x| x.numer().significant_bits().max(x.denom().significant_bits()))
            .max();
        self.polynomial.terms().iter().map(|(_, c)| c.significant_bits()).max() > length
    }
}
