//! Making the problem smaller before solving it: idle coordinates, redundant parameters and gradings.

use implicitize_algebra::{Monomial, Polynomial, RationalFunction, RationalMap};
use itertools::Itertools;

use super::constants::others;
use super::grading::Grading;
use super::lift::lift;
use super::{bezout, choose, direct};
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
    if options.method == Method::Auto
        && map.parameters() == 1
        && map.coordinates().iter().all(|coordinate| coordinate.degree() > 1)
        && let Some(equation) = bezout::equation(map)
    {
        return Ok((equation, Method::Syzygy));
    }
    // A coordinate is in the equation exactly when the others are independent.
    let without = |i: usize| map.project(&others(map, i));
    let used = (0..variables).filter(|&i| without(i).dimension() == variables - 1).collect_vec();
    let (equation, method) =
        solve_essential(&map.project(&used).without_redundant_parameters(), options)?;
    Ok((if used.len() == variables { equation } else { equation.embed(variables, &used) }, method))
}

/// Here there is one coordinate more than parameters, and the equation has them all.
fn solve_essential(map: &RationalMap, options: &Options) -> Result<(Polynomial, Method), Error> {
    let control = &options.control;
    if matches!(options.method, Method::Auto | Method::Direct)
        && let Some(equation) = direct::equation(map, control)?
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
    if map.parameters() > 2
        && let Some(base) = base_of_cone(map)
    {
        let (equation, method) = solve(&base, options)?;
        return Ok((equation.homogenize(equation.degree()).normalized(), method));
    }
    lift(map, control, |trial| choose::start(trial, options.method))
}

/// If all coordinates are homogeneous of one degree, the image is the cone over that of their ratios to the last.
fn base_of_cone(map: &RationalMap) -> Option<RationalMap> {
    let of_part = |part: &Polynomial| part.support().map(Monomial::degree).all_equal_value().ok();
    let degree = |c: &RationalFunction| {
        Some(i64::from(of_part(c.numerator())?) - i64::from(of_part(c.denominator())?))
    };
    map.coordinates().iter().map(degree).all_equal_value().ok()?.filter(|&degree| degree != 0)?;
    let mut forms = map.homogeneous();
    forms.pop();
    let (last, others) = forms.split_last()?;
    RationalMap::from_common_denominator(others, last)
}
