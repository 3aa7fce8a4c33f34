//! Eliminating symbols from equations, and envelopes.

use implicitize_algebraic::{self as algebraic, Eliminated, Elimination};

use crate::input::expressions;
use crate::job::Job;
use crate::{Equation, Equations, Error, Input, Options, Result};

/// The equations that are left among the other symbols, without those that the option `variables` names.
///
/// Each input is the text of one or more equations. It also takes the options `prove`, `modulus` and `format`.
pub fn eliminate(
    equations: impl IntoIterator<Item = impl Into<Input>>,
    options: &Options,
) -> Result<Equations> {
    solve("eliminate", Elimination::eliminate, &expressions(equations)?, options)
}

/// The envelope of a family of curves or surfaces, whose parameters the option `variables` names.
///
/// It takes the options of [`eliminate`].
pub fn envelope(family: impl Into<Input>, options: &Options) -> Result<Equations> {
    solve("envelope", Elimination::envelope, &expressions([family])?, options)
}

fn solve(
    command: &str,
    find: fn(&Elimination) -> std::result::Result<Eliminated, algebraic::Error>,
    text: &str,
    options: &Options,
) -> Result<Equations> {
    let job =
        Job::new(command, options, &[&["variables", "prove", "modulus", "method", "format"]])?;
    job.method([("groebner", ())])?;
    if options.variables.is_empty() {
        return Err(Error::bad_input("name the symbols to eliminate with the option `variables`"));
    }
    let problem = Elimination::parse(text, &options.variables)?
        .with_modulus(options.modulus)
        .with_proof(options.prove)
        .with_control(job.control().clone());
    let Eliminated { variables, polynomials, dimension, certainty, notes, .. } = find(&problem)?;
    job.note_all(&notes);
    let equations = polynomials.into_iter().map(Equation::Exact);
    Ok(Equations::new(&job, &variables, equations, dimension, certainty, "groebner")
        .with_modulus(options))
}
