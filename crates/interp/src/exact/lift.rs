//! The equation as a problem for the loop over primes: the guide picks the method and the support.

use implicitize_algebra::modular::{Candidate, Field, Image, Lifting, Problem, primes_at_once};
use implicitize_algebra::{Control, Fingerprint, Polynomial, RationalMap};

use super::solver::{Solver, Start, Trial};
use crate::{Error, Method};

/// Lifts the equation that `start` finds modulo a prime, or fails to find if that prime is unlucky.
pub(super) fn lift(
    map: &RationalMap,
    control: &Control,
    start: impl Fn(&mut Trial) -> Result<Option<Start>, Error> + Sync,
) -> Result<(Polynomial, Method), Error> {
    let input = Fingerprint::new("equation").with(map);
    let lifting = Lifting::new("solving modulo primes", input, control);
    lifting.run(&Hypersurface { map, control, start })?.ok_or(Error::Unverified)
}

struct Hypersurface<'a, S> {
    map: &'a RationalMap,
    control: &'a Control,
    start: S,
}

impl<S: Fn(&mut Trial) -> Result<Option<Start>, Error>> Problem for Hypersurface<'_, S> {
    type Plan = (Method, Box<dyn Solver>);
    type Answer = (Polynomial, Method);
    type Error = Error;

    fn admits(&self, field: Field) -> bool {
        Trial::keeps_shape(self.map, field)
    }

    fn plan(&self, field: Field) -> Result<Option<(Self::Plan, Image)>, Error> {
        let Some(mut trial) = Trial::new(self.map, field, self.control) else { return Ok(None) };
        let start = (self.start)(&mut trial)?;
        Ok(start.map(|Start { method, solver, image }| ((method, solver), vec![image])))
    }

    fn image(&self, (_, solver): &Self::Plan, field: Field) -> Result<Option<Image>, Error> {
        let Some(mut trial) = Trial::new(self.map, field, self.control) else { return Ok(None) };
        Ok(solver.image(&mut trial)?.map(|image| vec![image]))
    }

    fn check(
        &self,
        (method, solver): &Self::Plan,
        candidate: Candidate,
    ) -> Result<Option<Self::Answer>, Error> {
        let terms = solver.support().iter().cloned().zip(candidate.vectors.into_iter().flatten());
        let multiple = Polynomial::from_terms(self.map.coordinates().len(), terms);
        let vanishes = !multiple.is_zero() && self.map.satisfies(&multiple, self.control);
        let equation = |multiple: Polynomial| match multiple.monomial_content().degree() {
            0 => multiple.normalized(),
            _ => multiple.without_monomial_content().normalized(),
        };
        Ok(vanishes.then(|| (equation(multiple), *method)))
    }

    fn batch(&self, (_, solver): &Self::Plan, _: usize) -> usize {
        let cost = solver.cost();
        primes_at_once(cost.work, cost.bytes, self.control)
    }
}
