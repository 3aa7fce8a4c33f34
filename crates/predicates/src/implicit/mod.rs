//! Objects that are only equations, perhaps with irrational coefficients.

mod irrational;
mod meet;

use implicitize_algebra::{Certainty, Polynomial};

pub(crate) use self::irrational::Irrational;
use crate::equations::Equations;
use crate::{Error, Object, Options};

impl Object {
    /// Prepares the common zeros of squarefree polynomials in variables with these
    /// names. The last `constants` of those are no coordinates, and must be set for most queries.
    ///
    /// The polynomials have a further variable for each of `numbers`, which are polynomials in those
    /// variables alone: each number is the largest real root of its own, given the earlier ones.
    /// Membership and sides stay exact, as do rays and intersections in points unless there are
    /// several numbers of high degree; other queries round them.
    pub fn from_equations(
        polynomials: &[Polynomial],
        numbers: &[Polynomial],
        variables: &[impl AsRef<str>],
        constants: usize,
        options: &Options,
    ) -> Result<Self, Error> {
        let count = variables.len() + numbers.len();
        let is_sound = |p: &Polynomial| p.variables() == count && !p.is_zero();
        if polynomials.is_empty()
            || !polynomials.iter().all(is_sound)
            || numbers.iter().any(|p| p.variables() != numbers.len())
            || constants >= variables.len()
        {
            return Err(Error::Invalid("an equation needs a variable, and a name for each".into()));
        }
        let irrational = (!numbers.is_empty())
            .then(|| Irrational::new(polynomials, numbers, &options.control))
            .transpose()?;
        let equations = match &irrational {
            Some(exact) => Equations::new(exact.rounded(), Certainty::Approximate),
            None => Equations::new(
                polynomials.iter().cloned().map(<Polynomial>::normalized).collect(),
                Certainty::Proved,
            ),
        };
        let mut object = Self::implicit(equations, variables, options)?;
        object.irrational = irrational.map(Box::new);
        Ok(object.with_names(Vec::new(), constants))
    }

    /// The exact form of irrational equations, unless solving it is so slow that the rounded one must serve.
    pub(crate) fn solvable(&self) -> Option<&Irrational> {
        self.irrational.as_deref().filter(|exact| exact.is_solvable())
    }

    /// Refuses several equations without parameters, which are no hypersurface.
    pub(crate) fn refuse_system(&self, lack: &str) -> Result<(), Error> {
        match self.pieces[0].shape().is_none() && self.equations(0).is_ok_and(|all| all.len() > 1) {
            true => Err(Error::Inapplicable(format!("several equations have {lack}"))),
            false => Ok(()),
        }
    }
}
