//! Where the equation's monomials may lie, and whether the job fits in memory.

use implicitize_algebra::modular::Field;
use implicitize_algebra::{Control, Monomial, RationalMap, Stop};
use implicitize_polytope::Polytope;
use itertools::Itertools;

use super::solver::Cost;
use crate::Error;

/// Larger polytopes are not listed point by point.
const MAX_LISTED: u64 = 300_000;
/// A prediction can be far too large. One past the memory limit is still searched this far, which takes about a second.
const HOPEFUL_COLUMNS: usize = 3000;
/// The most multiplications a job may take: about half a day of one core.
const MAX_WORK: f64 = 1e15;
/// The bytes of a term without its digits, and those that each prime adds to its images, its integer and its text.
const TERM_BYTES: f64 = 100.0;
const RESIDUE_BYTES: f64 = 14.0;

/// The predicted polytope, which holds a monomial multiple of the equation. The equation itself lies *below* it.
pub(super) struct Region {
    variables: usize,
    /// The lattice points, ascending, unless they are too many.
    pub(super) points: Option<Vec<Monomial>>,
    /// Inequalities `weights . m <= bound` with no negative weight, which hold below the polytope too.
    ceilings: Vec<(Vec<i64>, i128)>,
    pub(super) size: Size,
}

/// Estimates of an equation's terms, and of the primes that its coefficients need.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub(super) terms: f64,
    primes: f64,
}

impl Size {
    /// As in a resultant, the equation's `degree` in a coordinate is its degree in that coordinate's coefficients.
    pub(super) fn new(map: &RationalMap, terms: f64, degree: impl Fn(usize) -> f64) -> Self {
        let bits = map.coordinates().iter().enumerate().map(|(i, coordinate)| {
            let norm = coordinate.numerator().norm() + coordinate.denominator().norm();
            degree(i) * f64::from(norm.significant_bits() - 1)
        });
        Self { terms, primes: 1.0 + bits.sum::<f64>() / f64::from(Field::BITS) }
    }

    /// For an equation with this many terms in `polytope`.
    pub(super) fn within(map: &RationalMap, terms: f64, polytope: &Polytope) -> Self {
        Self::new(map, terms, |i| polytope.vertices().iter().map(|v| v[i]).fold(0, i64::max) as f64)
    }

    /// Fails if the equation would not fit in memory.
    pub(super) fn reserve_answer(&self, control: &Control) -> Result<(), Stop> {
        control.reserve(
            self.terms * (TERM_BYTES + RESIDUE_BYTES * self.primes),
            format_args!("an equation of about {:.0} terms", self.terms),
        )
    }

    /// Fails if all the primes, at this `cost` each, would take hopelessly long.
    pub(super) fn reserve_work(&self, cost: Cost) -> Result<(), Stop> {
        let work = cost.work * self.primes;
        if work <= MAX_WORK {
            return Ok(());
        }
        Err(Stop::TooLarge(format!(
            "this equation would take about {work:.0e} multiplications, and the limit is {MAX_WORK:e}; \
             lower the degree or use the option `approximate`"
        )))
    }

    /// Whether neither the answer nor the work is past its limit.
    pub(super) fn fits(&self, cost: Cost, control: &Control) -> bool {
        self.reserve_answer(control).and(self.reserve_work(cost)).is_ok()
    }
}

/// The monomials to search, ascending, and the refusal that is due if they are only the first of too many.
pub(super) struct Search {
    pub(super) candidates: Vec<Monomial>,
    pub(super) refusal: Option<Stop>,
}

fn weigh(weights: &[i64], point: impl IntoIterator<Item = i64>) -> i128 {
    weights.iter().zip(point).map(|(&w, x)| i128::from(w) * i128::from(x)).sum()
}

/// The lattice points of a polytope in the nonnegative orthant, ascending.
pub(super) fn monomials_in(polytope: &Polytope, control: &Control) -> Result<Vec<Monomial>, Error> {
    let monomial = |point: Vec<i64>| point.into_iter().map(|exponent| exponent as u32).collect();
    Ok(polytope.lattice_points(control)?.into_iter().map(monomial).sorted_unstable().collect())
}

impl Region {
    pub(super) fn new(
        map: &RationalMap,
        polytope: &Polytope,
        control: &Control,
    ) -> Result<Self, Error> {
        let (points, size) = match polytope.count_lattice_points_up_to(MAX_LISTED, control)? {
            Some(count) => (Some(monomials_in(polytope, control)?), count as f64),
            None => (None, polytope.estimate_lattice_points(control)?.max(MAX_LISTED as f64)),
        };
        let variables = polytope.ambient();
        let axes = (0..variables).map(|i| (0..variables).map(|j| i64::from(i == j)).collect());
        let facets =
            polytope.facets().into_iter().chain(polytope.equations()).filter_map(|facet| {
                facet
                    .normal
                    .iter()
                    .map(|weight| weight.to_i32().map(|weight| weight.max(0).into()))
                    .collect()
            });
        let ceiling = |weights: Vec<i64>| {
            let highest = polytope
                .vertices()
                .iter()
                .map(|vertex| weigh(&weights, vertex.iter().copied()))
                .max();
            (weights, highest.unwrap_or(0))
        };
        let ceilings: Vec<_> =
            axes.chain([vec![1; variables]]).chain(facets).unique().map(ceiling).collect();
        Ok(Self { variables, points, ceilings, size: Size::within(map, size, polytope) })
    }

    /// Whether `monomial` may lie below the polytope.
    pub(super) fn admits(&self, monomial: &Monomial) -> bool {
        let exponents = || monomial.iter().map(|&exponent| i64::from(exponent));
        self.ceilings.iter().all(|(weights, bound)| weigh(weights, exponents()) <= *bound)
    }

    /// The candidates for the equation, or for its slice across `axis`.
    pub(super) fn search(&self, axis: Option<usize>, control: &Control) -> Search {
        let fitting = (control.max_memory() as f64 / Cost::of_kernel(1).bytes).sqrt() as usize;
        let mut candidates = match (&self.points, axis) {
            (Some(points), None) => points.clone(),
            (Some(points), Some(axis)) => points
                .iter()
                .map(|point| point.with_exponent(axis, 0))
                .sorted_unstable()
                .dedup()
                .collect(),
            (None, _) => self.first_below(axis, fitting.min(MAX_LISTED as usize)),
        };
        let columns = if axis.is_none() {
            candidates.len().max(self.size.terms as usize)
        } else {
            candidates.len()
        };
        let purpose = format_args!("an interpolation matrix of {columns} columns");
        let refusal = self
            .size
            .reserve_answer(control)
            .and(control.reserve(Cost::of_kernel(columns).bytes, purpose))
            .err();
        if refusal.is_some() {
            candidates.truncate(HOPEFUL_COLUMNS.min(fitting));
        }
        Search { candidates, refusal }
    }

    /// The monomials below the polytope and free of `axis`, ascending, until they pass `enough`.
    fn first_below(&self, axis: Option<usize>, enough: usize) -> Vec<Monomial> {
        let variables = self.variables;
        let (mut all, mut level) = (Vec::new(), vec![Monomial::one(variables)]);
        while !level.is_empty() && all.len() <= enough {
            let raise =
                |(monomial, i): (&Monomial, usize)| monomial.with_exponent(i, monomial[i] + 1);
            let higher = level
                .iter()
                .cartesian_product((0..variables).filter(|&i| Some(i) != axis))
                .map(raise);
            let next =
                higher.sorted_unstable().dedup().filter(|monomial| self.admits(monomial)).collect();
            all.append(&mut std::mem::replace(&mut level, next));
        }
        all
    }
}
