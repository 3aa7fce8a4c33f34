//! Resultants and discriminants.

use implicitize_chow::{
    self as chow, Eliminant, EliminationError, EliminationMethod, EliminationOptions, Polynomials,
};

use crate::input::expressions;
use crate::job::Job;
use crate::{Equation, Equations, Error, Input, Options, Result};

type Eliminate =
    fn(&Polynomials, &EliminationOptions) -> std::result::Result<Eliminant, EliminationError>;

/// The sparse resultant of n + 1 polynomials in the n symbols that the option `variables` names.
///
/// Each input is the text of one or more polynomials. It also takes the options `dense`, `prove`, `method`, `modulus` and `format`.
pub fn resultant(
    polynomials: impl IntoIterator<Item = impl Into<Input>>,
    options: &Options,
) -> Result<Equations> {
    solve("resultant", chow::resultant, &expressions(polynomials)?, options)
}

/// The A-discriminant of a polynomial, with the options of [`resultant`].
pub fn discriminant(polynomial: impl Into<Input>, options: &Options) -> Result<Equations> {
    solve("discriminant", chow::discriminant, &expressions([polynomial])?, options)
}

fn solve(command: &str, eliminate: Eliminate, text: &str, options: &Options) -> Result<Equations> {
    let job = Job::new(
        command,
        options,
        &[&["variables", "dense", "prove", "method", "format", "modulus"]],
    )?;
    if options.variables.is_empty() {
        return Err(Error::bad_input("name the symbols to eliminate with the option `variables`"));
    }
    let method = job.method(EliminationMethod::ALL.iter().map(|&m| (m.name(), m)))?;
    let chosen = EliminationOptions::new()
        .with_method(method.unwrap_or_default())
        .with_dense_supports(options.dense)
        .with_proof(options.prove)
        .with_control(job.control().clone());
    let mut polynomials = Polynomials::parse(text, &options.variables)?;
    if let Some(modulus) = options.modulus {
        polynomials = polynomials.modulo(modulus)?;
    }
    let found = eliminate(&polynomials, &chosen)?;
    job.note_all(found.notes());
    if polynomials.has_monomial_factor() && !found.is_classical() {
        job.note(
            "a variable divides a polynomial; such a factor is ignored unless the option `dense` is given",
        );
    }
    if *found.lattice_index() > 1 {
        job.note(format!(
            "the exponents generate a lattice of index {}, and the answer is for that lattice; \
             the option `dense` gives the classical one",
            found.lattice_index()
        ));
    }
    let (symbols, mut value) = (found.symbols(), found.polynomial().clone());
    if let Some(modulus) = options.modulus {
        // The generic polynomial has integer coefficients, and so has its value at integers.
        value = value.map_coefficients(|c| modulus.integer(c.numer()).into());
    }
    let dimension = symbols.len().saturating_sub(usize::from(!value.is_zero()));
    let (value, method) = ([Equation::Value(value)], found.method().name());
    Ok(Equations::new(&job, symbols, value, dimension, found.certainty(), method)
        .with_modulus(options))
}
