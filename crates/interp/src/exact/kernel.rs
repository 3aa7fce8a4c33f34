//! The equation as the kernel of the interpolation matrix (Geometric operations, section 3).
//!
//! On the lattice points of a polytope, the kernel is spanned by monomial multiples of the equation.
//! With the columns in a monomial order, the first dependent column therefore gives one of them,
//! whatever the corank.

use implicitize_algebra::modular::rows_for;
use implicitize_algebra::{Monomial, Stop};

use super::solver::{Cost, Image, Solver, Start, Trial, nonzero_terms};
use crate::Method;

/// The search starts with at most this many columns, which cost little more than sampling them.
const FIRST_COLUMNS: usize = 96;

/// A relation among monomials: its support, ascending, and its coefficients.
pub(super) type Relation = (Vec<Monomial>, Vec<f64>);

/// The first relation among `candidates`, which ascend, at the points that `sample` draws.
///
/// The columns double until one is dependent, so a loose prediction costs little more than a tight one.
pub(super) fn first_relation(
    trial: &mut Trial,
    candidates: &[Monomial],
    mut sample: impl FnMut(&mut Trial, usize) -> Option<Vec<Vec<f64>>>,
) -> Result<Option<Relation>, Stop> {
    let halvings = candidates
        .len()
        .div_ceil(trial.control.threshold(FIRST_COLUMNS, 4))
        .next_power_of_two()
        .ilog2();
    for columns in (0..=halvings).rev().map(|k| &candidates[..candidates.len() >> k]) {
        let purpose = format_args!("an interpolation matrix of {} columns", columns.len());
        trial.control.reserve(Cost::of_kernel(columns.len()).bytes, purpose)?;
        let Some(points) = sample(trial, rows_for(columns.len())) else { break };
        let matrix = trial.field.monomial_matrix(&points, columns);
        if let Some(relation) = matrix.first_dependency(trial.field, trial.control)? {
            return Ok(Some(nonzero_terms(columns, &relation)));
        }
    }
    Ok(None)
}

/// Searches `candidates` at the first prime; later primes need only the terms that it finds.
pub(super) fn start(trial: &mut Trial, candidates: &[Monomial]) -> Result<Option<Start>, Stop> {
    let relation = first_relation(trial, candidates, |trial, count| Some(trial.sample(count)))?;
    Ok(relation.map(|relation| on_known_support(relation, Method::Kernel)))
}

/// Continues by kernels from a relation that `method` found.
pub(super) fn on_known_support((support, image): Relation, method: Method) -> Start {
    Start { method, solver: Box::new(Kernel { support }), image }
}

struct Kernel {
    support: Vec<Monomial>,
}

impl Solver for Kernel {
    fn support(&self) -> &[Monomial] {
        &self.support
    }

    fn image(&self, trial: &mut Trial) -> Image {
        let points = trial.sample(rows_for(self.support.len()));
        let matrix = trial.field.monomial_matrix(&points, &self.support);
        let kernel = matrix.echelon_with(trial.field, trial.control)?.kernel();
        Ok((kernel.columns() == 1).then(|| kernel.column(0).to_vec()))
    }

    fn cost(&self) -> Cost {
        Cost::of_kernel(self.support.len())
    }
}
