//! A proof that the equations found generate a prime ideal J, which is then the whole ideal.
//!
//! Suppose the variables can be ordered so that each is either free or solved, from earlier ones, by
//! an equation a x + b with a outside the ideal. Once the coefficients a are inverted, the quotient
//! by J is a domain. So it is one anyway if no a is a zero divisor, which Hilbert series show.
//! The first equation may have any degree, because a minimal generator of a prime is irreducible.

use std::collections::HashMap;

use implicitize_algebra::{Control, Random, Stop};
use implicitize_ideal::{Basis, HilbertSeries, Modulus, Powers, Sparse};
use itertools::Itertools;
use rand::RngExt;

use super::map::{Tangents, total_degree};

/// Random orders tried, as one may fail or need more coefficients than another.
const ORDERS: usize = 24;

/// The search for an order of the variables.
struct Solver<'a> {
    generators: &'a [Sparse],
    modulus: Modulus,
    /// The variables of each generator, and the generators of each variable.
    variables: Vec<Vec<usize>>,
    uses: Vec<Vec<usize>>,
    /// The factors of a generator's coefficient of a variable; `None` unless it is linear in it.
    coefficients: HashMap<(usize, usize), Option<Vec<usize>>>,
    factors: HashMap<Sparse, usize>,
    /// The cost of testing each factor.
    costs: Vec<usize>,
}

impl<'a> Solver<'a> {
    fn new(generators: &'a [Sparse], modulus: Modulus, count: usize) -> Self {
        let of = |g: &Sparse| {
            g.terms.iter().flat_map(|t| &t.0).map(|p| p.0 as usize).sorted().dedup().collect()
        };
        let (variables, mut uses): (Vec<Vec<usize>>, _) =
            (generators.iter().map(of).collect(), vec![Vec::new(); count]);
        for (g, own) in variables.iter().enumerate() {
            own.iter().for_each(|&x| uses[x].push(g));
        }
        let (coefficients, factors) = (HashMap::new(), HashMap::new());
        Self { generators, modulus, variables, uses, coefficients, factors, costs: Vec::new() }
    }

    /// The variables that divide the coefficient, and the rest of it.
    ///
    /// Its monomials properly divide those of a reduced basis, so it is not in the ideal.
    fn factorize(&mut self, g: usize, x: usize) -> Option<Vec<usize>> {
        let mut terms: Vec<(Powers, u32)> = Vec::new();
        for (monomial, coefficient) in &self.generators[g].terms {
            let Some(place) = monomial.iter().position(|power| power.0 as usize == x) else {
                continue;
            };
            let mut rest = monomial.clone();
            (rest.remove(place).1 == 1).then(|| terms.push((rest, *coefficient)))?;
        }
        let mut factors = Vec::new();
        for (variable, _) in terms[0].0.clone() {
            let exponent = |m: &Powers| m.iter().find(|p| p.0 == variable).map_or(0, |p| p.1);
            let Some(least) = terms.iter().map(|term| exponent(&term.0)).min().filter(|&e| e > 0)
            else {
                continue;
            };
            factors.push(Sparse { terms: vec![(Powers::from_slice(&[(variable, 1)]), 1)] });
            for (monomial, _) in &mut terms {
                monomial.iter_mut().filter(|p| p.0 == variable).for_each(|p| p.1 -= least);
                monomial.retain(|p| p.1 > 0);
            }
        }
        let inverse = self.modulus.inverse(terms[0].1);
        terms.iter_mut().for_each(|term| term.1 = self.modulus.mul(term.1, inverse));
        factors.extend((terms.len() > 1).then_some(Sparse { terms }));
        let number = |factor: Sparse| {
            let cost = factor.terms.len() * total_degree(&factor) as usize;
            *self.factors.entry(factor).or_insert_with(|| {
                self.costs.push(cost);
                self.costs.len() - 1
            })
        };
        Some(factors.into_iter().map(number).collect())
    }

    fn coefficient(&mut self, g: usize, x: usize) -> Option<Vec<usize>> {
        if !self.coefficients.contains_key(&(g, x)) {
            let factors = self.factorize(g, x);
            self.coefficients.insert((g, x), factors);
        }
        self.coefficients[&(g, x)].clone()
    }

    fn cost(&self, factors: &[usize], paid: &[usize]) -> usize {
        factors
            .iter()
            .filter(|factor| !paid.contains(factor))
            .map(|&factor| self.costs[factor])
            .sum()
    }

    /// The factors to be inverted for one greedy order; `None` if some variable is neither free nor solved.
    fn attempt(&mut self, mut tangents: Tangents, random: &mut Random) -> Option<Vec<usize>> {
        let (mut known, mut inverted) = (vec![false; self.uses.len()], Vec::new());
        let mut unknowns = self.variables.iter().map(Vec::len).collect_vec();
        let ranks = unknowns.iter().map(|_| random.random::<u32>()).collect_vec();
        let mut is_first = true;
        for _ in 0..known.len() {
            let mut solved = Vec::new();
            for g in unknowns.iter().positions(|&count| count == 1) {
                let x = *self.variables[g].iter().find(|&&x| !known[x])?;
                let factors = if is_first { Some(Vec::new()) } else { self.coefficient(g, x) };
                solved.extend(
                    factors.map(|factors| (self.cost(&factors, &inverted), ranks[g], x, factors)),
                );
            }
            let is_free = (0..known.len()).map(|x| !known[x] && tangents.is_free(x)).collect_vec();
            let free_in = |g: usize| self.variables[g].iter().copied().filter(|&x| is_free[x]);
            let x = if let Some((_, _, x, factors)) = solved.into_iter().min() {
                inverted = inverted.into_iter().chain(factors).unique().collect();
                is_first = false;
                x
            } else {
                // Work towards the equation that lacks the fewest variables.
                let open =
                    (0..unknowns.len()).filter(|&g| unknowns[g] > 1 && free_in(g).next().is_some());
                let choices = match open.min_by_key(|&g| (unknowns[g], ranks[g])) {
                    Some(g) => free_in(g).collect_vec(),
                    None => vec![is_free.iter().position(|&free| free)?],
                };
                choices[random.random_range(0..choices.len())]
            };
            tangents.take(x);
            known[x] = true;
            self.uses[x].iter().for_each(|&g| unknowns[g] -= 1);
        }
        Some(inverted)
    }
}

/// A proof in progress.
pub(super) struct Primality {
    basis: Basis,

    /// The factors still to be tested, and the basis of J with the last one added.
    factors: Vec<Sparse>,
    section: Option<(Basis, HilbertSeries)>,
}

impl Primality {
    /// About how many nanoseconds one order of the variables takes.
    pub(super) fn work(generators: &[Sparse], tangents: &Tangents, variables: usize) -> u64 {
        let terms: usize = generators.iter().map(|g| g.terms.len()).sum();
        (20 * generators.len() * variables + 50 * terms + tangents.work()) as u64
    }

    /// The factors to test, if an order of the variables is found within about `work`.
    pub(super) fn factors(
        generators: &[Sparse],
        modulus: Modulus,
        tangents: &Tangents,
        variables: usize,
        work: u64,
        control: &Control,
    ) -> Option<Vec<Sparse>> {
        let orders = (work / Self::work(generators, tangents, variables).max(1)) as usize;
        let (mut solver, mut random) =
            (Solver::new(generators, modulus, variables), control.random(0));
        let found = (0..orders.clamp(2, ORDERS))
            .filter_map(|_| solver.attempt(tangents.clone(), &mut random));
        let best =
            found.collect_vec().into_iter().min_by_key(|factors| solver.cost(factors, &[]))?;
        let chosen = solver.factors.into_iter().filter(|(_, number)| best.contains(number));
        Some(chosen.sorted_by_key(|entry| entry.1).map(|entry| entry.0).collect())
    }

    /// `basis` has had all the generators added.
    pub(super) fn new(basis: Basis, factors: Vec<Sparse>) -> Self {
        Self { basis, factors, section: None }
    }

    /// Works for about `work`. Gives whether J is prime, once that is decided.
    pub(super) fn run(&mut self, mut work: u64, control: &Control) -> Result<Option<bool>, Stop> {
        let mut finish = |basis: &mut Basis| {
            let (before, allowed) = (basis.work(), work);
            let is_complete = basis.complete_within(allowed, control)?;
            work = work.saturating_sub(basis.work() - before);
            Ok::<_, Stop>(is_complete.then(|| basis.track_hilbert_series(allowed)).flatten())
        };
        while let Some(factor) = self.factors.last() {
            let Some(series) = finish(&mut self.basis)? else { return Ok(None) };
            let (section, expected) = match &mut self.section {
                Some(section) => section,
                empty => {
                    // The quotient by a form is least, and has this series, when the form is no zero divisor.
                    let expected = series.cut(total_degree(factor));
                    let mut section = self.basis.clone().with_hilbert_series(expected.clone());
                    section.add_sparse(factor)?;
                    empty.insert((section, expected))
                }
            };
            let Some(found) = finish(section)? else { return Ok(None) };
            if found != *expected {
                return Ok(Some(false));
            }
            self.section = None;
            self.factors.pop();
        }
        Ok(Some(true))
    }
}
