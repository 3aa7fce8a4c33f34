//! The choice of method, made at the first prime by estimated cost.

use implicitize_algebra::{Control, Monomial, Stop};
use implicitize_polytope::Polytope;
use itertools::Itertools;

use super::fibres::Fibres;
use super::pencil::Pencil;
use super::region::{Region, monomials_in};
use super::solver::{Cost, Solver, Start, Trial, nonzero_terms};
use super::{kernel, slices};
use crate::{Error, Method};

/// Up to this size a pencil is cheap enough to try before predicting the support.
const SMALL_PENCIL: usize = 32;
/// A pencil finds every coefficient up to its degree, which is a waste on much sparser equations.
const PENCIL_DENSITY: f64 = 0.1;

/// Starts the method asked for, or the fastest. `region` gives the prediction, which may not be needed.
pub(super) fn start<'a>(
    trial: &mut Trial,
    method: Method,
    region: impl Fn() -> Result<&'a Region, Error>,
) -> Result<Option<Start>, Error> {
    let wants_pencil = matches!(method, Method::Auto | Method::Syzygy);
    if let Some(pencil) = wants_pencil.then(|| Pencil::new(trial.map)).flatten()
        && (pencil.size() <= SMALL_PENCIL || suits(&pencil, region()?, method, trial.control))
        && let Some(start) = pencil.start(trial)?
    {
        return Ok(Some(cheaper_later(start, method)));
    }
    let region = region()?;
    if matches!(method, Method::Auto | Method::Slices)
        && let Some(start) = by_slices(trial, region, method == Method::Slices)?
    {
        return Ok(Some(cheaper_later(start, method)));
    }
    let search = region.search(None, trial.control);
    match (kernel::start(trial, &search.candidates)?, search.refusal) {
        (None, Some(refusal)) => Err(refusal.into()),
        (start, _) => Ok(start),
    }
}

fn suits(pencil: &Pencil, region: &Region, method: Method, control: &Control) -> bool {
    let dense = region.size >= PENCIL_DENSITY * pencil.terms();
    (dense || method == Method::Syzygy) && region.reserve_answer(control).is_ok()
}

fn by_slices(trial: &mut Trial, region: &Region, forced: bool) -> Result<Option<Start>, Stop> {
    let pays = |cost: Cost| forced || cost.work < Cost::of_kernel(region.size as usize).work;
    if trial.map.parameters() == 1 {
        // A curve's polygon is exact, so there is no hope of a smaller equation.
        region.reserve_answer(trial.control)?;
        let fibres = Fibres::new(trial.map);
        return if pays(fibres.cost()) { fibres.start(trial) } else { Ok(None) };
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
