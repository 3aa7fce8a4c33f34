//! The loop over primes: find the shape of the equation at one, then add images until a lift passes the check.

use implicitize_algebra::modular::{Field, Lifter, primes};
use implicitize_algebra::{Control, Polynomial, RationalMap, Stop};
use rayon::prelude::*;

use super::solver::{Cost, Solver, Start, Trial};
use crate::{Error, Method};

/// Primes skipped before each fresh start. Coefficients can be built to spoil many primes in a row.
const SKIPS: [usize; 8] = [0, 0, 2, 16, 128, 1024, 8192, 65536];
/// After this many failures in a row, it is the first prime that was unlucky.
const MAX_FAILURES: usize = 4;
/// Less work than this for one prime does not pay for waking a thread.
const PARALLEL_WORK: f64 = 3e6;
/// Past this much memory for one prime, threads share one elimination.
const SHARED_BYTES: f64 = 2e8;

/// Lifts the equation that `start` finds modulo a prime, or fails to find if that prime is unlucky.
pub(super) fn lift(
    map: &RationalMap,
    control: &Control,
    mut start: impl FnMut(&mut Trial) -> Result<Option<Start>, Error>,
) -> Result<(Polynomial, Method), Error> {
    let mut fields = primes();
    for skip in SKIPS {
        let mut usable =
            fields.by_ref().skip(skip).filter_map(|field| Trial::new(map, field, control));
        let Some(mut trial) = usable.next() else { break };
        let Some(Start { method, solver, image }) = start(&mut trial)? else { continue };
        let mut lifter = Lifter::new(image.len());
        lifter.push(trial.field, &image);
        if let Some(equation) = add_primes(map, &*solver, lifter, &mut fields, control)? {
            return Ok((equation, method));
        }
    }
    Err(Error::Unverified)
}

fn add_primes(
    map: &RationalMap,
    solver: &dyn Solver,
    mut lifter: Lifter,
    fields: &mut impl Iterator<Item = Field>,
    control: &Control,
) -> Result<Option<Polynomial>, Stop> {
    let (support, batch) = (solver.support(), primes_at_once(solver.cost(), control));
    let (mut used, mut failures) = (1, 0);
    let (mut rejected, mut repeats) = (None, 0);
    while failures < MAX_FAILURES {
        control.report("solving modulo primes", used, None)?;
        control.reserve(bytes_of_answer(support.len() as f64, used as f64), "the equation")?;
        if let Some(coefficients) = lifter.direction() {
            let terms = support.iter().cloned().zip(coefficients);
            let candidate = Polynomial::from_terms(map.coordinates().len(), terms);
            if map.satisfies(&candidate, control) {
                return Ok(Some(candidate.without_monomial_content().normalized()));
            }
            repeats = if rejected.as_ref() == Some(&candidate) { repeats + 1 } else { 0 };
            if repeats == MAX_FAILURES {
                break;
            }
            rejected = Some(candidate);
        }
        let trials: Vec<Trial> =
            fields.filter_map(|field| Trial::new(map, field, control)).take(batch).collect();
        let solve = |mut trial: Trial| Ok((trial.field, solver.image(&mut trial)?));
        let images: Result<Vec<_>, Stop> = match trials.len() {
            0 => break,
            1 => trials.into_iter().map(solve).collect(),
            _ => trials.into_par_iter().map(solve).collect(),
        };
        for (field, image) in images? {
            failures += 1;
            if let Some(image) = image {
                lifter.push(field, &image);
                (used, failures) = (used + 1, 0);
            }
        }
    }
    Ok(None)
}

fn primes_at_once(cost: Cost, control: &Control) -> usize {
    if cost.work < PARALLEL_WORK || cost.bytes > SHARED_BYTES {
        return 1;
    }
    let fitting = (control.max_memory() as f64 / 2.0 / cost.bytes) as usize;
    fitting.clamp(1, rayon::current_num_threads())
}

/// The images, the integers and their text.
pub(super) fn bytes_of_answer(terms: f64, primes: f64) -> f64 {
    terms * (100.0 + 14.0 * primes)
}
