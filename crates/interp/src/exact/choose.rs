//! The choice of method, made at the first prime by estimated cost.

use std::cell::OnceCell;

use implicitize_algebra::{Control, Monomial, RationalMap, Stop};
use implicitize_polytope::{Polytope, predict};
use itertools::Itertools;

use super::fibres::Fibres;
use super::mu_basis::MuBasis;
use super::norm::Norm;
use super::pencil::Pencil;
use super::region::{Region, Size, monomials_in};
use super::solver::{Cost, Solver, Start, Trial, nonzero_terms};
use super::{constants, kernel, slices, symmetry};
use crate::matrix::degree_within;
use crate::{Error, Method};

/// Up to this size a pencil is cheap enough to try before predicting the support.
const SMALL_PENCIL: usize = 32;
/// A kernel of this size costs less than a prediction.
const FEW_MONOMIALS: usize = 60;
/// A determinant has every coefficient up to its degree, which is a waste on much sparser equations.
const DENSE_EQUATION: f64 = 0.1;
/// Forms that use this share of their polytope have a dense equation, which needs no prediction.
const DENSE_FORMS: f64 = 0.6;
/// The most monomials of one degree under a symmetry; their kernel takes about a minute.
const MAX_HOMOGENEOUS: u64 = 16_000;

/// The predicted polytope and its lattice points, each found when a method first needs it.
struct Prediction<'a> {
    map: &'a RationalMap,
    control: &'a Control,
    polytope: OnceCell<Result<Polytope, Error>>,
    region: OnceCell<Result<Region, Error>>,
}

impl Prediction<'_> {
    fn polytope(&self) -> Result<&Polytope, Error> {
        let predict = || {
            self.control.report("predicting the support", 0, None)?;
            Ok(predict(self.map, self.control)?)
        };
        self.polytope.get_or_init(predict).as_ref().map_err(Error::clone)
    }

    fn region(&self) -> Result<&Region, Error> {
        let list = || Region::new(self.map, self.polytope()?, self.control);
        self.region.get_or_init(list).as_ref().map_err(Error::clone)
    }
}

/// Starts the method asked for, or the fastest; the kernel is the last resort.
pub(super) fn start(trial: &mut Trial, method: Method) -> Result<Option<Start>, Error> {
    let allows = |one: Method| method == one || method == Method::Auto;
    let (map, control) = (trial.map, trial.control);
    let prediction =
        Prediction { map, control, polytope: OnceCell::new(), region: OnceCell::new() };
    let region = || prediction.region();
    if allows(Method::Syzygy)
        && let Some(start) = by_pencil(trial, &prediction, method)?
    {
        return Ok(Some(cheaper_later(start, method)));
    }
    if method == Method::Auto
        && let Some(start) = of_low_degree(trial)?
    {
        return Ok(Some(start));
    }
    if allows(Method::Syzygy)
        && let Some(start) = by_norm(trial, &prediction, method)?
    {
        return Ok(Some(cheaper_later(start, method)));
    }
    // Named constants are added one at a time, and the whole map may be too large to predict.
    let constant = constants::bare_coordinates(map).next_back().filter(|_| map.parameters() > 2);
    if method == Method::Auto
        && constant.is_none()
        && let Some(start) = by_symmetry(trial, &prediction)?
    {
        return Ok(Some(start));
    }
    if allows(Method::Slices) {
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

/// The determinant of moving lines or planes, for a plane curve or a tensor-product patch.
fn by_pencil(
    trial: &mut Trial,
    prediction: &Prediction,
    method: Method,
) -> Result<Option<Start>, Error> {
    let (map, control) = (trial.map, trial.control);
    let Some(pencil) = Pencil::new(map) else { return Ok(None) };
    if pencil.size() <= control.threshold(SMALL_PENCIL, 2) {
        return Ok(pencil.start(trial)?);
    }
    let (size, degree) = (prediction.region()?.size, MuBasis::degree(map));
    let cost = degree.map_or(pencil.cost(), MuBasis::cost_at);
    let beaten = map.parameters() == 1 && Fibres::new(map).cost().work < cost.work;
    let fastest = !beaten && size.terms >= DENSE_EQUATION * pencil.terms();
    if !((fastest || method == Method::Syzygy) && size.fits(cost, control)) {
        return Ok(None);
    }
    Ok(match degree {
        Some(degree) => MuBasis::start(trial, degree)?,
        None => pencil.start(trial)?,
    })
}

/// The minimal polynomial of one form over the others, for any other map without base points.
fn by_norm(
    trial: &mut Trial,
    prediction: &Prediction,
    method: Method,
) -> Result<Option<Start>, Error> {
    let (map, control) = (trial.map, trial.control);
    let norm = (map.parameters() > 1).then(|| Norm::new(map, control)).transpose()?;
    let Some(norm) = norm.flatten() else { return Ok(None) };
    let dense = Size::new(map, norm.terms(), |_| norm.ring().volume().into());
    if !dense.fits(norm.cost(), control) {
        return Ok(None);
    }
    if method == Method::Auto && norm.ring().density() < DENSE_FORMS {
        let terms = prediction.polytope()?.estimate_lattice_points(control)?;
        if terms < DENSE_EQUATION * dense.terms || work_of_slices(terms, map) < norm.cost().work {
            return Ok(None);
        }
    }
    norm.start(trial)
}

/// The kernel on the few monomials that a finite symmetry leaves.
fn by_symmetry(trial: &mut Trial, prediction: &Prediction) -> Result<Option<Start>, Error> {
    let (map, control, polytope) = (trial.map, trial.control, prediction.polytope()?);
    let pays = |terms: f64, index: f64| {
        let cost = Cost::of_kernel(terms as usize);
        cost.work < work_of_slices(terms * index, map)
            && cost.bytes < control.max_memory() as f64
            && Size::within(map, terms, polytope).fits(cost, control)
    };
    let points = symmetry::homogeneous_points(map, polytope, MAX_HOMOGENEOUS, pays, control)?;
    Ok(points.map(|points| kernel::start(trial, &points)).transpose()?.flatten())
}

/// Roughly the work of slices on a round polytope with this many lattice points.
fn work_of_slices(terms: f64, map: &RationalMap) -> f64 {
    if map.parameters() == 1 {
        return Fibres::new(map).cost().work;
    }
    let layers = terms.powf(1.0 / map.coordinates().len() as f64);
    layers * Cost::of_kernel((terms / layers) as usize).work
}

fn by_slices(trial: &mut Trial, region: &Region, forced: bool) -> Result<Option<Start>, Stop> {
    let pays = |cost: Cost| forced || cost.work < Cost::of_kernel(region.size.terms as usize).work;
    if trial.map.parameters() == 1 {
        // A curve's polygon is exact, so there is no hope of a smaller equation.
        region.size.reserve_answer(trial.control)?;
        let fibres = Fibres::new(trial.map);
        if !pays(fibres.cost()) {
            return Ok(None);
        }
        region.size.reserve_work(fibres.cost())?;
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
