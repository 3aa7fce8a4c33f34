//! The F4 loop (Faugère, *A new efficient algorithm for computing Gröbner bases*).
//!
//! Tasks are taken by ascending degree. Those of one degree and multidegree share a matrix, and
//! matrices are independent jobs.

use std::collections::BTreeMap;

use implicitize_algebra::{Control, Polynomial, Stop};
use rayon::prelude::*;

use crate::elements::Elements;
use crate::matrix::{Halt, Limits, Matrix};
use crate::packed::{Layout, Packed, degree};
use crate::reduce::Reduction;
use crate::{HilbertSeries, Modulus, Order, Sparse, pairs};

/// Matrices solved side by side. It is fixed, so that the work counted is the same on any machine.
const ROUND: usize = 128;
/// A round of fewer terms is solved sooner than a thread wakes.
const PARALLEL_TERMS: usize = 1000;
/// The work that a Hilbert series may take before any is done on the basis: a millisecond.
const SERIES_WORK: u64 = 1_000_000;

/// The Gröbner basis of `polynomials`.
pub fn groebner(
    modulus: Modulus,
    order: Order,
    polynomials: &[Polynomial],
    control: &Control,
) -> Result<Basis, Stop> {
    let mut basis = Basis::new(modulus, order);
    polynomials.iter().try_for_each(|polynomial| basis.add(polynomial))?;
    basis.complete(control)?;
    Ok(basis)
}

/// The tasks of one degree and multidegree.
#[derive(Clone, Debug, Default)]
struct Tasks {
    /// Pairs of elements, the earlier first.
    pairs: Vec<[u32; 2]>,
    /// Polynomials given, each with its number.
    inputs: Vec<(usize, Packed)>,
}

/// What one matrix gave: polynomials, each with the input it came from, if any; and its work.
type Solved = (Vec<(Option<usize>, Packed)>, u64);

/// A Gröbner basis modulo a prime, which can be computed in stages.
#[derive(Clone, Debug)]
pub struct Basis {
    pub(crate) modulus: Modulus,
    pub(crate) elements: Elements,
    pub(crate) essential: Vec<usize>,
    /// The series of the leading monomials so far, and the one that they are to reach.
    pub(crate) series: Option<HilbertSeries>,
    goal: Option<HilbertSeries>,
    queue: BTreeMap<(u32, u64), Tasks>,
    /// A hash of each variable's multidegree that adds over products.
    keys: Vec<u64>,
    inputs: usize,
    work: u64,
    /// The part of the work that went into `series`.
    series_work: u64,
    /// Elements of this degree or more get no pairs.
    pub(crate) ceiling: u32,
}

impl Basis {
    /// The basis of the zero ideal.
    pub fn new(modulus: Modulus, order: Order) -> Self {
        Self {
            modulus,
            keys: vec![0; order.variables()],
            elements: Elements::new(Layout::new(order)),
            essential: Vec::new(),
            series: None,
            goal: None,
            queue: BTreeMap::new(),
            inputs: 0,
            work: 0,
            series_work: 0,
            ceiling: u32::MAX,
        }
    }

    /// Splits the matrices by these gradings, each a weight for every variable.
    ///
    /// Every polynomial added must be homogeneous in them. Panics if one has been added already.
    pub fn with_grading(mut self, gradings: &[Vec<i64>]) -> Self {
        const MULTIPLIER: u64 = 0x5851_f42d_4c95_7f2d;
        assert_eq!(self.inputs, 0, "the grading comes before the polynomials");
        for weights in gradings {
            for (key, &weight) in self.keys.iter_mut().zip(weights) {
                *key = key.wrapping_mul(MULTIPLIER).wrapping_add_signed(weight);
            }
        }
        self
    }

    /// Skips the pairs that `series` shows to reduce to zero (Traverso, *Hilbert functions and the
    /// Buchberger algorithm*).
    ///
    /// The ideal must be homogeneous in the order's weights, with a Hilbert function nowhere under this one.
    pub fn with_hilbert_series(mut self, series: HilbertSeries) -> Self {
        self.track_hilbert_series(SERIES_WORK + self.work);
        self.goal = Some(series);
        self
    }

    /// Adds a polynomial to the ideal. Panics unless it has the order's variables.
    pub fn add(&mut self, polynomial: &Polynomial) -> Result<(), Stop> {
        assert_eq!(polynomial.variables(), self.keys.len(), "the order has other variables");
        self.add_sparse(&Sparse::new(polynomial, self.modulus))
    }

    /// Adds a polynomial to the ideal. Panics unless it is homogeneous in the gradings.
    pub fn add_sparse(&mut self, polynomial: &Sparse) -> Result<(), Stop> {
        let packed = loop {
            match Packed::new(&polynomial.terms, &self.elements.layout) {
                Ok(packed) => break packed,
                Err(_) => self.widen()?,
            }
        };
        let monomials = || packed.monomials.chunks(self.elements.layout.words);
        if let Some(place) = monomials().map(|m| (degree(m), self.key(m))).max() {
            assert!(
                monomials().all(|m| self.key(m) == place.1),
                "the polynomial is not homogeneous"
            );
            self.queue.entry(place).or_default().inputs.push((self.inputs, packed));
        }
        self.inputs += 1;
        Ok(())
    }

    /// Finishes the basis.
    pub fn complete(&mut self, control: &Control) -> Result<(), Stop> {
        self.advance(u32::MAX, control)
    }

    /// Works up to this weighted degree. For a homogeneous ideal the basis is then right up to there.
    pub fn advance(&mut self, degree: u32, control: &Control) -> Result<(), Stop> {
        self.advance_within(degree, u64::MAX, control).map(drop)
    }

    /// Like [`complete`](Self::complete), but gives up after about `work` and returns false.
    pub fn complete_within(&mut self, work: u64, control: &Control) -> Result<bool, Stop> {
        self.advance_within(u32::MAX, work, control)
    }

    /// Like [`advance`](Self::advance), but gives up after about `work` and returns false.
    ///
    /// A later call carries on. A unit of work takes about a nanosecond, and is the same on every machine.
    pub fn advance_within(
        &mut self,
        limit: u32,
        work: u64,
        control: &Control,
    ) -> Result<bool, Stop> {
        let end = self.work.saturating_add(work);
        while let Some(degree) = self.next_degree().filter(|&degree| degree <= limit) {
            control.report("Gröbner basis in degree", degree.into(), None)?;
            if self.work >= end {
                return Ok(false);
            }
            match self.step(degree, Limits { work: end - self.work, control }) {
                Ok(()) => {}
                Err(Halt::Overflow) => self.widen()?,
                Err(Halt::OutOfWork) => self.work = self.work.max(end),
                Err(Halt::Stop(stop)) => return Err(stop),
            }
        }
        Ok(true)
    }

    /// The least degree with work left; `None` once the basis is complete.
    pub fn next_degree(&self) -> Option<u32> {
        self.queue.first_key_value().map(|(&(degree, _), _)| degree)
    }

    /// The work done so far, in the units of [`advance_within`](Self::advance_within).
    pub fn work(&self) -> u64 {
        self.work
    }

    fn key(&self, monomial: &[u64]) -> u64 {
        let mut key = 0u64;
        self.elements.layout.for_each_power(monomial, |variable, exponent| {
            key = key.wrapping_add(self.keys[variable].wrapping_mul(exponent.into()));
        });
        key
    }

    pub(crate) fn widen(&mut self) -> Result<(), Stop> {
        let too_large = || Stop::TooLarge("a degree in the Gröbner basis is past 2^31".into());
        let layout = self.elements.layout.widened().ok_or_else(too_large)?;
        let inputs = self.queue.values_mut().flat_map(|tasks| &mut tasks.inputs);
        inputs.for_each(|(_, input)| input.repack(&self.elements.layout, &layout));
        self.elements.repack(layout);
        Ok(())
    }

    /// At most how many elements of this degree are missing, the lower degrees being finished.
    fn missing(&self, degree: u32) -> usize {
        let (Some(series), Some(goal)) = (&self.series, &self.goal) else { return usize::MAX };
        match series.first_excess(goal) {
            Some((first, count)) if first == u64::from(degree) => {
                count.try_into().unwrap_or(usize::MAX)
            }
            Some((first, _)) if first < u64::from(degree) => usize::MAX,
            _ => 0,
        }
    }

    /// Solves one round of matrices of this degree. Those that halt stay in the queue.
    fn step(&mut self, degree: u32, limits: Limits<'_>) -> Result<(), Halt> {
        let missing = self.missing(degree);
        let of_degree = self.queue.extract_if((degree, 0)..=(degree, u64::MAX), |_, _| true);
        if missing == 0 {
            of_degree.for_each(drop);
            return Ok(());
        }
        let round: Vec<_> = of_degree.take(ROUND).collect();
        let pairs = round.iter().flat_map(|(_, tasks)| tasks.pairs.iter().flatten());
        let solve = |(_, tasks): &(_, Tasks)| self.solve(tasks, missing, limits);
        let terms: usize = pairs.map(|&index| self.elements.length(index)).sum();
        let solved: Vec<_> = if terms < PARALLEL_TERMS || round.len() == 1 {
            round.iter().map(solve).collect()
        } else {
            round.par_iter().map(solve).collect()
        };
        let (mut found, mut outcome) = (Vec::new(), Ok(()));
        for ((place, tasks), solved) in round.into_iter().zip(solved) {
            match solved {
                Ok((polynomials, work)) => {
                    found.extend(polynomials);
                    self.work += work;
                }
                Err(halt) => {
                    self.queue.insert(place, tasks);
                    outcome = outcome.and(Err(halt));
                }
            }
        }
        // Descending, so that no leading monomial is a multiple of an earlier one.
        let layout = &self.elements.layout;
        found.sort_by(|a, b| layout.compare(b.1.lead(layout), a.1.lead(layout)));
        for (input, polynomial) in found {
            limits.control.checkpoint()?;
            self.essential.extend(input);
            self.insert(polynomial);
        }
        outcome
    }

    fn solve(&self, tasks: &Tasks, missing: usize, limits: Limits<'_>) -> Result<Solved, Halt> {
        let (elements, layout) = (&self.elements, &self.elements.layout);
        let mut lcms = vec![0; tasks.pairs.len() * layout.words];
        let mut halves = Vec::with_capacity(2 * tasks.pairs.len());
        for (&pair, lcm) in tasks.pairs.iter().zip(lcms.chunks_mut(layout.words)) {
            layout.lcm(elements.lead(pair[0]), elements.lead(pair[1]), lcm);
            if !pairs::is_chained(elements, pair, lcm) {
                let lcm = &*lcm;
                halves.extend(pair.map(|index| (lcm, (elements.length(index), index))));
            }
        }
        halves.sort_unstable_by(|a, b| layout.compare(a.0, b.0).then(a.1.cmp(&b.1)));
        halves.dedup();
        let mut matrix = Matrix::new(elements);
        for shared in halves.chunk_by(|a, b| a.0 == b.0) {
            limits.check(matrix.work(), matrix.bytes())?;
            matrix
                .add_pairs(shared[0].0, &shared.iter().map(|half| half.1.1).collect::<Vec<_>>())?;
        }
        let first_input = matrix.rows.len();
        tasks.inputs.iter().try_for_each(|(_, input)| matrix.add_polynomial(input))?;
        matrix.close(limits)?;
        let mut reduction = Reduction::new(&matrix, self.modulus);
        let input = |row: usize| row.checked_sub(first_input).map(|k| tasks.inputs[k].0);
        let found = reduction.echelon(missing, limits)?;
        Ok((found.into_iter().map(|(row, p)| (input(row), p)).collect(), reduction.work))
    }

    fn insert(&mut self, polynomial: Packed) {
        let (layout, index) = (&self.elements.layout, self.elements.polynomials.len() as u32);
        let lead = polynomial.lead(layout);
        if degree(lead) >= self.ceiling {
            return self.elements.push(polynomial);
        }
        let colon = pairs::colon(&self.elements, &self.elements.minimal, lead);
        let key = self.key(lead);
        for quotient in &colon {
            if let Some(partner) = quotient.partner {
                let shift = &quotient.monomial;
                let place = (degree(lead) + degree(shift), key.wrapping_add(self.key(shift)));
                self.queue.entry(place).or_default().pairs.push([partner, index]);
            }
        }
        if let Some(series) = self.series.take() {
            // The series only saves work, so it is given up once it has cost more than all the rest.
            let allowed = (self.work + SERIES_WORK).saturating_sub(2 * self.series_work);
            let (colon, mut left) = (colon.iter().map(|q| layout.powers(&q.monomial)), allowed);
            self.series = series.with_monomial(degree(lead), colon.collect(), &mut left);
            self.series_work += allowed - left;
            self.work += allowed - left;
        }
        if degree(lead) == 0 {
            self.queue.clear();
        }
        self.work += (2 * self.elements.minimal.len() * layout.words + 300 * colon.len()) as u64;
        self.elements.push(polynomial);
    }
}
