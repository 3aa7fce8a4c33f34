//! Deciding when the search may stop.
//!
//! Interpolation cannot tell that it has every generator, so two proofs run beside it: that the
//! generators so far give a prime ideal, and the elimination of the parameters. Each gets a share of
//! the work that interpolation has done or is about to do. Work is counted, not timed, so the same
//! one wins on every machine.

use implicitize_algebra::{Control, Stop};
use implicitize_ideal::HilbertSeries;

use super::elimination::{Elimination, essential};
use super::map::total_degree;
use super::primality::Primality;
use super::search::Search;

/// The most work, in about nanoseconds, for one degree of a search with no end given: about two minutes.
const MAX_OPEN_WORK: f64 = 1.2e11;
/// The most for one degree that was asked for: about an hour.
const MAX_WORK: f64 = 4e12;
/// The most for each proof.
const MAX_PROOF_WORK: f64 = 6e10;
/// What the proofs get when the answer does not need them: at the last degree, and past a limit.
const LAST_WORK: f64 = 3e6;
const RESCUE_WORK: f64 = 1e9;
/// The work charged for each degree, however few its monomials, and the least that is worth a turn.
const DEGREE_WORK: f64 = 3e4;
const TURN_WORK: f64 = 2e5;
/// Primality's share, against 1 for interpolation. It runs only when it is likely to succeed.
const PRIMALITY_SHARE: f64 = 16.0;
/// Elimination's share starts at the first, and doubles up to the second with each degree that brings nothing.
const ELIMINATION_SHARES: [f64; 2] = [0.25, 4.0];

/// When to stop.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    /// Whether equations that cut the image out are enough.
    pub(super) is_set: bool,
    pub(super) max_degree: Option<u32>,
    /// A degree by which the equations are known to generate the ideal.
    pub(super) sufficient: Option<u32>,
    /// The most work in all, for a search that has a rival; it then runs without proofs.
    pub(super) budget: Option<f64>,
}

/// Why a search ended.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    /// The generators generate the ideal. Some may pass the highest degree asked for.
    Complete,
    /// They cut the image out, or the highest degree is reached.
    Enough,
}

/// A proof, and the work that it has been given.
struct Runner<T> {
    state: Option<T>,
    given: f64,
}

impl<T> Runner<T> {
    /// The work for a turn that brings the total to `due`. Turns double, as an unfinished matrix is lost.
    fn turn(&mut self, due: f64) -> Option<u64> {
        let work = due.min(MAX_PROOF_WORK) - self.given;
        let is_due = work >= self.given.max(TURN_WORK) || due >= MAX_PROOF_WORK && work > 0.0;
        self.given += if is_due { work } else { 0.0 };
        is_due.then_some(work as u64)
    }

    /// Ends a proof that has passed a limit; only cancellation ends the search.
    fn absorb<R>(&mut self, outcome: Result<Option<R>, Stop>) -> Result<Option<R>, Stop> {
        if matches!(outcome, Err(Stop::Memory { .. } | Stop::TooLarge(_))) {
            *self = Self { state: None, given: MAX_PROOF_WORK };
            return Ok(None);
        }
        outcome
    }
}

pub(super) struct Race<'a> {
    pub(super) search: Search<'a>,
    /// The dimension of the cone over the image, once an elimination has shown it.
    pub(super) dimension: Option<usize>,
    pub(super) goal: Goal,
    spent: f64,
    share: f64,
    primality: Runner<Primality>,
    elimination: Runner<Elimination>,
}

impl<'a> Race<'a> {
    pub(super) fn new(search: Search<'a>, goal: Goal) -> Self {
        let primality = Runner { state: None, given: 0.0 };
        let elimination = Runner { state: None, given: 0.0 };
        let share = ELIMINATION_SHARES[0];
        Self { search, dimension: None, goal, spent: 0.0, share, primality, elimination }
    }

    /// Finds the generators of one more degree, or the end.
    pub(super) fn step(
        &mut self,
        curve_degree: impl FnOnce() -> Option<u32>,
        control: &Control,
    ) -> Result<Option<End>, Stop> {
        let (search, goal) = (&mut self.search, self.goal);
        let control = &control.searching(search.reached + 1, search.generators.len());
        if goal.sufficient.is_some_and(|degree| search.reached >= degree)
            || search.is_complete(curve_degree, control)?
        {
            return Ok(Some(End::Complete));
        }
        if goal.max_degree.is_some_and(|degree| search.reached >= degree) {
            let is_proved = self.prove(PRIMALITY_SHARE * LAST_WORK / 4.0, LAST_WORK, control)?;
            return Ok(Some(if is_proved { End::Complete } else { End::Enough }));
        }
        // The cones of the image's degree cut it out. That degree passes its codimension in its span.
        if goal.is_set
            && search.reached as usize + search.linear_count() > search.codimension()
            && search
                .degree_bound(control)?
                .is_some_and(|degree| degree <= u128::from(search.reached))
        {
            return Ok(Some(End::Enough));
        }
        match self.advance(control) {
            Err(limit @ (Stop::Memory { .. } | Stop::TooLarge(_))) => {
                let mut work = self.spent.max(TURN_WORK);
                let most = if goal.max_degree.is_some() { RESCUE_WORK } else { MAX_PROOF_WORK };
                while !self.prove(work.min(most), work.min(most), control)? {
                    if work >= most {
                        return Err(limit);
                    }
                    work *= 2.0;
                }
                Ok(Some(End::Complete))
            }
            outcome => Ok(outcome?.then_some(End::Complete)),
        }
    }

    /// Interpolates the next degree, unless a proof ends the search first; true if one does.
    fn advance(&mut self, control: &Control) -> Result<bool, Stop> {
        if self.spend(DEGREE_WORK + self.search.planning_work(control)?, control)? {
            return Ok(true);
        }
        let plan = self.search.plan(self.goal.max_degree.unwrap_or(u32::MAX), control)?;
        plan.reserve(control)?;
        if self.spend(plan.work(), control)? {
            return Ok(true);
        }
        let before = self.search.generators.len();
        self.search.solve(&plan, control)?;
        if self.search.generators.len() > before {
            self.primality = Runner { state: None, given: 0.0 };
        } else if self.search.reached > 1 && self.search.tangents.rank > 2 {
            // A curve's search knows its own end.
            self.share = (2.0 * self.share).min(ELIMINATION_SHARES[1]);
        }
        Ok(false)
    }

    /// Gives the proofs their shares before interpolation does this much work; true if one succeeds.
    fn spend(&mut self, work: f64, control: &Control) -> Result<bool, Stop> {
        let limit = if self.goal.max_degree.is_some() { MAX_WORK } else { MAX_OPEN_WORK };
        if self.spent + work > self.goal.budget.unwrap_or(limit) {
            let degree = self.search.reached + 1;
            let minutes = (work / 6e10).ceil();
            let advice = if self.goal.max_degree.is_some() {
                ""
            } else {
                "; the option `max_degree` allows more"
            };
            return Err(Stop::TooLarge(format!(
                "degree {degree} would take about {minutes:.0} min more, which is past the limit{advice}"
            )));
        }
        self.spent += work;
        // Up to a given degree, a proof can only save the rest of the search.
        let due = match self.goal.max_degree {
            Some(degree) if degree <= self.search.reached + 1 => 0.0,
            Some(_) => self.spent / 4.0,
            None => self.spent,
        };
        self.prove(due * PRIMALITY_SHARE, due * self.share, control)
    }

    /// Runs each proof until it has had this much work in all; true if one succeeds.
    fn prove(&mut self, primality: f64, elimination: f64, control: &Control) -> Result<bool, Stop> {
        if self.goal.budget.is_some() {
            return Ok(false);
        }
        // Interpolation and the other proof hold memory too.
        let control = &control.clone().with_max_memory(control.max_memory() / 3);
        let outcome = self.test_primality(primality, control);
        if self.primality.absorb(outcome)?.is_some() {
            return Ok(true);
        }
        let outcome = self.eliminate(elimination, control);
        Ok(self.elimination.absorb(outcome)?.is_some())
    }

    fn test_primality(&mut self, due: f64, control: &Control) -> Result<Option<()>, Stop> {
        let (variables, search) = (self.search.ring.variables(), &mut self.search);
        let is_affordable = |search: &Search| {
            due >= 2.0 * Primality::work(&search.generators, &search.tangents, variables) as f64
        };
        if search.generators.len() < search.codimension() || !is_affordable(search) {
            return Ok(None);
        }
        let Some(work) = self.primality.turn(due) else { return Ok(None) };
        if self.primality.state.is_none() {
            let (modulus, tangents) = (search.map.modulus, &search.tangents);
            let factors = Primality::factors(
                &search.generators,
                modulus,
                tangents,
                variables,
                work / PRIMALITY_SHARE as u64,
                control,
            );
            let Some(factors) = factors else { return Ok(None) };
            self.primality.state = Some(Primality::new(search.basis(control)?.clone(), factors));
        }
        let Some(proof) = &mut self.primality.state else { return Ok(None) };
        let verdict = proof.run(work, control)?;
        if verdict == Some(false) {
            self.primality = Runner { state: None, given: MAX_PROOF_WORK };
        }
        Ok((verdict == Some(true)).then_some(()))
    }

    fn eliminate(&mut self, due: f64, control: &Control) -> Result<Option<()>, Stop> {
        let (ring, map) = (self.search.ring, &self.search.map);
        let Some(work) = self.elimination.turn(due) else { return Ok(None) };
        let elimination = match &mut self.elimination.state {
            Some(elimination) => elimination,
            empty => empty.insert(Elimination::new(ring, map)?),
        };
        let Some(mut basis) = elimination.run(ring, work, control)? else { return Ok(None) };
        if !self.search.has_full_rank {
            let leads = basis.iter().map(|g| g.terms[0].0.clone()).collect();
            self.dimension =
                HilbertSeries::of_monomials(vec![1; ring.variables()], leads).dimension();
        }
        basis.retain(|g| total_degree(g) <= self.goal.sufficient.unwrap_or(u32::MAX));
        let is_graded = basis.iter().all(|g| ring.is_homogeneous(g));
        let gradings = if is_graded { &ring.gradings } else { &Vec::new() };
        let chosen = essential(&basis, vec![1; ring.variables()], gradings, map.modulus, control)?;
        self.search.generators =
            chosen.into_iter().map(|k| std::mem::take(&mut basis[k])).collect();
        Ok(Some(()))
    }
}
