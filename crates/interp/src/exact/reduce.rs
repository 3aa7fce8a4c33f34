//! Making the problem smaller before solving it: idle coordinates, redundant parameters and gradings.

use implicitize_algebra::{Polynomial, RationalMap};
use itertools::Itertools;

use super::choose;
use super::constants::others;
use super::grading::Grading;
use super::lift::lift;
use crate::{Error, Method, Options};

/// The normalised equation of a map whose image is a hypersurface, and the method that found it.
pub(super) fn solve(map: &RationalMap, options: &Options) -> Result<(Polynomial, Method), Error> {
    let (variables, control) = (map.coordinates().len(), &options.control);
    if let Some(monomial) =
        options.support.iter().flatten().find(|monomial| monomial.len() != variables)
    {
        return Err(Error::SupportShape { expected: variables, found: monomial.len() });
    }
    if let Some((i, value)) =
        (0..variables).find_map(|i| Some((i, map.coordinates()[i].as_constant()?)))
    {
        let plane = Polynomial::variable(variables, i) - Polynomial::constant(variables, value);
        return Ok((plane.normalized(), Method::Direct));
    }
    if let Some(support) = &options.support {
        return lift(map, control, |trial| choose::start_on_support(trial, support));
    }
    // A coordinate is in the equation exactly when the others are independent.
    let without = |i: usize| map.project(&others(map, i));
    let used = (0..variables).filter(|&i| without(i).dimension() == variables - 1).collect_vec();
    let (equation, method) =
        solve_essential(&map.project(&used).without_redundant_parameters(), options)?;
    Ok((equation.embed(variables, &used), method))
}

/// Here there is one coordinate more than parameters, and the equation has them all.
fn solve_essential(map: &RationalMap, options: &Options) -> Result<(Polynomial, Method), Error> {
    let control = &options.control;
    if matches!(options.method, Method::Auto | Method::Direct)
        && let Some(equation) = graph(map)
    {
        return Ok((equation, Method::Direct));
    }
    if map.parameters() > 1
        && let Some(grading) = Grading::find(map, control)?
    {
        let (equation, method) = solve(&grading.slice, options)?;
        if let Some(equation) = grading.restore(&equation, map, control) {
            return Ok((equation, method));
        }
    }
    lift(map, control, |trial| choose::start(trial, options.method))
}

/// If each parameter is a coordinate and the last coordinate is z = p / q, then q z - p is irreducible.
fn graph(map: &RationalMap) -> Option<Polynomial> {
    let coordinates = map.coordinates();
    let place = |parameter| coordinates.iter().position(|c| c.as_variable() == Some(parameter));
    let places: Vec<usize> = (0..map.parameters()).map(place).collect::<Option<_>>()?;
    let last = (0..coordinates.len()).find(|i| !places.contains(i))?;
    let parts = [coordinates[last].numerator(), coordinates[last].denominator()];
    let [p, q] = parts.map(|part| part.embed(coordinates.len(), &places));
    Some((q * Polynomial::variable(coordinates.len(), last) - p).normalized())
}
