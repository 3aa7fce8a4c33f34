//! The exact equation: reduce the problem, solve it modulo primes, lift, and check.
//!
//! Each method finds a polynomial that is *minimal* by construction, so it has no extraneous factor
//! and is no power; the check then shows that it *vanishes* on the image.

mod assemble;
mod bezout;
mod characteristic;
mod choose;
mod constants;
mod direct;
mod fibres;
mod grading;
mod kernel;
mod lift;
mod mu_basis;
mod norm;
mod pencil;
mod recurrence;
mod reduce;
mod region;
mod slices;
mod solver;
mod symmetry;
mod toric;

use implicitize_algebra::RationalMap;
use implicitize_model::Parameterization;

use crate::{Equation, Error, Options};

/// The implicit equation of a plane curve, a surface in space, or any hypersurface.
pub fn implicitize(input: &Parameterization) -> Result<Equation, Error> {
    implicitize_with(input, &Options::new())
}

/// [`implicitize`] with options.
pub fn implicitize_with(input: &Parameterization, options: &Options) -> Result<Equation, Error> {
    equation(&input.extended_map(), input.variables(), input.constants().len(), options)
}

/// [`implicitize_with`] for a bare map. Its variables are named `x0`, `x1` and so on.
pub fn implicitize_map(map: &RationalMap, options: &Options) -> Result<Equation, Error> {
    equation(map, (0..map.coordinates().len()).map(|i| format!("x{i}")).collect(), 0, options)
}

/// The last `constants` coordinates of `map` are named constants.
fn equation(
    map: &RationalMap,
    variables: Vec<String>,
    constants: usize,
    options: &Options,
) -> Result<Equation, Error> {
    let (dimension, ambient) = (map.dimension() - constants, variables.len() - constants);
    Error::unless_hypersurface(dimension, ambient)?;
    let (polynomial, method) = reduce::solve(map, options)?;
    let certainty =
        map.check(&polynomial, options.prove, &options.control)?.ok_or(Error::Unverified)?;
    Ok(Equation { polynomial, variables, dimension, certainty, method })
}
