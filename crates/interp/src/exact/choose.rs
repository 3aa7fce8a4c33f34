//! The choice of method, made at the first prime by estimated cost.

use std::cell::OnceCell;

use implicitize_algebra::{Monomial, Stop};
use implicitize_polytope::Polytope;
use itertools::Itertools;

use super::fibres::Fibres;
use super::pencil::Pencil;
use super::region::{Region, monomials_in};
use super::solver::{Cost, Solver, Start, Trial, nonzero_terms};
use super::{constants, kernel, slices};
use crate::matrix::degree_within;
use crate::{Error, Method};

/// Up to this size a pencil is cheap enough to try before predicting the support.
const SMALL_PENCIL: usize = 32;
/// A kernel of this size costs less than a prediction.
const FEW_MONOMIALS: usize = 60;
/// A pencil finds every coefficient up to its degree, which is a waste on much sparser equations.
const PENCIL_DENSITY: f64 = 0.1;

/// Starts the method asked for, or the fastest; the kernel is the last resort.
pub(super) fn start(trial: &mut Trial, method: Method) -> Result<Option<Start>, Error> {
    let allows = |one: Method| method == one || method == Method::Auto;
    let (map, control, prediction) = (trial.map, trial.control, OnceCell::new());
    let region =
        || prediction.get_or_init(|| Region::new(map, control)).as_ref().map_err(Error::clone);
    if let Some(pencil) = allows(Method::Syzygy).then(|| Pencil::new(map)).flatten()
        && (pencil.size() <= SMALL_PENCIL || suits(&pencil, trial, region()?, method))
        && let Some(start) = pencil.start(trial)?
    {
        return Ok(Some(cheaper_later(start, method)));
    }
    if method == Method::Auto
        && let Some(start) = of_low_degree(trial)?
    {
        return Ok(Some(start));
    }
    if allows(Method::Slices) {
        let constant =
            constants::bare_coordinates(map).next_back().filter(|_| map.parameters() > 2);
        let mut found = match constant {
            Some(axis) => constants::start(trial, axis, |slice| start(slice, method))?,
            None => None,
        };
        if found.is_none() {
            found = by_slices(trial, region()?, method == Method::Slices)?;
        }
        if let Some(start) = found {
            return Ok(Some(cheaper_later(start, method)));
        }
    }
    let search = region()?.search(None, control);
    match (kernel::start(trial, &search.candidates)?, search.refusal) {
        (None, Some(refusal)) => Err(refusal.into()),
        (start, _) => Ok(start),
    }
}

/// Most everyday equations lie among the first few monomials, and then need no prediction.
fn of_low_degree(trial: &mut Trial) -> Result<Option<Start>, Stop> {
    let variables = trial.map.coordinates().len();
    kernel::start(
        trial,
        &Monomial::up_to_degree(
            variables,
            degree_within(variables, trial.control.threshold(FEW_MONOMIALS, 1)),
        ),
    )
}

fn suits(pencil: &Pencil, trial: &Trial, region: &Region, method: Method) -> bool {
    let beaten =
        trial.map.parameters() == 1 && Fibres::new(trial.map).cost().work < pencil.cost().work;
    let fastest = !beaten && region.size >= PENCIL_DENSITY * pencil.terms();
    (fastest || method == Method::Syzygy)
        && region.reserve_answer(trial.control).and(region.reserve_work(pencil.cost())).is_ok()
}

fn by_slices(trial: &mut Trial, region: &Region, forced: bool) -> Result<Option<Start>, Stop> {
    let pays = |cost: Cost| forced || cost.work < Cost::of_kernel(region.size as usize).work;
    if trial.map.parameters() == 1 {
        // A curve's polygon is exact, so there is no hope of a smaller equation.
        region.reserve_answer(trial.control)?;
        let fibres = Fibres::new(trial.map);
        if !pays(fibres.cost()) {
            return Ok(None);
        }
        region.reserve_work(fibres.cost())?;
        return fibres.start(trial);
    }
    let axes = 0..trial.map.coordinates().len();
    let predicted =
        region.points.as_ref().and_then(|points| slices::cheapest(trial.map, points, axes));
    if predicted.as_ref().is_some_and(|layers| !pays(layers.cost())) {
        return Ok(None);
    }
    slices::start(trial, region, predicted)
}

/// An equation with few terms is found fastest, once they are known, as a small kernel.
fn cheaper_later(start: Start, method: Method) -> Start {
    let terms = start.image.iter().filter(|value| **value != 0.0).count();
    if method != Method::Auto || start.solver.cost().work <= Cost::of_kernel(terms).work {
        return start;
    }
    kernel::on_known_support(nonzero_terms(start.solver.support(), &start.image), start.method)
}

/// Starts on the caller's monomials.
///
/// They may have gaps, so the first relation may be any multiple of the equation. Its Newton
/// polytope has none, and holds a monomial multiple.
pub(super) fn start_on_support(
    trial: &mut Trial,
    support: &[Monomial],
) -> Result<Option<Start>, Error> {
    let candidates = support.iter().cloned().sorted().dedup().collect_vec();
    let Some(multiple) = kernel::start(trial, &candidates)? else {
        return Err(Error::SupportTooSmall { monomials: candidates.len() });
    };
    let exponents =
        |monomial: &Monomial| monomial.iter().map(|&exponent| exponent.into()).collect();
    let hull = Polytope::from_points(
        &multiple.solver.support().iter().map(exponents).collect_vec(),
        trial.control,
    )?;
    Ok(kernel::start(trial, &monomials_in(&hull, trial.control)?)?)
}
