//! The equations of any image: the choice between a hypersurface's methods and the search by degree.

use implicitize_algebra::{ErrorKind, Monomial};
use implicitize_interp::{self as interp, Method};
use implicitize_model::Parameterization;
use itertools::Itertools;

use super::error::{Result, VarietyError};
use super::ideal::Sink;
use super::{EquationOptions, Equations, Generator, Variety};

/// The cost of predicting a hypersurface's support soars with its coordinates. So from this many on,
/// the search by degree goes first, with work (in nanoseconds) that grows by a factor for each more.
const MANY_COORDINATES: usize = 5;
const SEARCH_WORK: f64 = 1e6;
const SEARCH_GROWTH: f64 = 6.0;
/// A search this short is tried before any closer look, and whenever the degree is bounded.
const QUICK_WORK: f64 = 3e7;

/// The fewest equations of lowest degree for the image, in any codimension.
pub fn equations(parameterization: &Parameterization) -> Result<Equations> {
    Variety::new(parameterization, Default::default())?.equations()
}

/// [`equations`] with options, which can ask for the whole ideal, a part of it, or a modulus.
///
/// A search that is stopped gives [`VarietyError::Unfinished`], with the equations so far.
pub fn equations_with(
    parameterization: &Parameterization,
    options: &EquationOptions,
) -> Result<Equations> {
    stream_equations(parameterization, options, |_| ())
}

/// [`equations_with`], also handing the equations to `sink`, in order, as soon as they are final.
pub fn stream_equations(
    parameterization: &Parameterization,
    options: &EquationOptions,
    mut sink: impl FnMut(&[Generator]),
) -> Result<Equations> {
    Variety::any(parameterization, options.0.clone()).solve(&mut sink)
}

impl Variety {
    /// The fewest equations of lowest degree that cut out the variety, lower degrees first.
    ///
    /// None is a combination of the others in its own degree. For a curve they generate its ideal.
    pub fn equations(&self) -> Result<Equations> {
        self.solve(&mut |_| ()).map_err(|error| match error {
            VarietyError::Unfinished { cause, .. } => cause.into(),
            other => other,
        })
    }

    fn solve(&self, sink: Sink<'_>) -> Result<Equations> {
        let options = &self.options;
        let found = match self.codimension() {
            1 if options.modulus.is_none() => self.principal(sink)?,
            _ => self.generators(None, sink)?,
        };
        let is_wanted =
            !found.generators.is_empty() || options.ideal || options.max_degree.is_some();
        if is_wanted { Ok(found) } else { Err(self.fills_space()) }
    }

    /// The one generator of a hypersurface's ideal.
    fn principal(&self, sink: Sink<'_>) -> Result<Equations> {
        let options = &self.options;
        let may_search = options.method == Method::Auto && self.values.is_empty();
        let mut search = |budget: Option<f64>| {
            Ok(Equations { method: Method::Kernel.name(), ..self.generators(budget, sink)? })
        };
        let is_limit = |outcome: &Result<Equations>| {
            outcome.as_ref().is_err_and(|e| e.kind() == ErrorKind::Limit)
        };
        if may_search && !self.is_explicit() {
            let quick = if options.max_degree.is_some() {
                QUICK_WORK
            } else {
                search_work(self.ambient).min(QUICK_WORK)
            };
            let longer = std::iter::once_with(|| self.longer_search());
            for budget in std::iter::once(quick).chain(longer).filter(|&budget| budget > 0.0) {
                let outcome = search(Some(budget));
                if !is_limit(&outcome) {
                    return outcome;
                }
            }
        }
        let outcome = self.interpolated();
        if is_limit(&outcome)
            && may_search
            && (options.max_degree.is_some() || self.ambient >= MANY_COORDINATES)
        {
            return search(None);
        }
        outcome.inspect(|found| sink(&found.generators))
    }

    /// Whether a coordinate is constant, or a function of the others, so that the equation can be read off.
    fn is_explicit(&self) -> bool {
        let coordinates = self.general.coordinates();
        coordinates.iter().any(|coordinate| coordinate.as_constant().is_some())
            || coordinates.iter().filter_map(|c| c.as_variable()).unique().count()
                == self.general.parameters()
    }

    /// The work for a second search, by the number of coordinates that the equation holds; or zero.
    fn longer_search(&self) -> f64 {
        if search_work(self.ambient) <= QUICK_WORK {
            return 0.0;
        }
        let is_held = |&i: &usize| {
            let others = (0..self.ambient).filter(|&j| j != i).collect_vec();
            self.general.project(&others).dimension() == self.dimension()
        };
        Some(search_work((0..self.ambient).filter(is_held).count()))
            .filter(|&work| work > QUICK_WORK)
            .unwrap_or(0.0)
    }

    /// A hypersurface's equation by the methods made for it.
    fn interpolated(&self) -> Result<Equations> {
        let (own, control) = (&self.options, self.control().clone());
        let options = interp::Options::new()
            .with_method(own.method)
            .with_proof(own.prove)
            .with_control(control);
        let equation = interp::implicitize_map(&self.family, &options)?;
        let of_term = |monomial: &Monomial| monomial[..self.ambient].iter().sum();
        let degree = equation.polynomial().support().map(of_term).fold(0, u32::max);
        let mut found = self.answer(Vec::new(), equation.certainty(), equation.method().name());
        found.reached = own.max_degree.filter(|&highest| highest < degree);
        found.is_complete = found.reached.is_none();
        found.generators.extend(
            found.is_complete.then(|| Generator::dense(equation.into_polynomial(), degree)),
        );
        Ok(found)
    }
}

fn search_work(coordinates: usize) -> f64 {
    let more = coordinates.checked_sub(MANY_COORDINATES);
    more.map_or(0.0, |more| SEARCH_WORK * SEARCH_GROWTH.powi(more as i32))
}
