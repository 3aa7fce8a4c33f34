//! The real solutions of a polynomial system, exactly.
//!
//! A solution set of positive dimension is represented by samples. The caller names *cuts*, values
//! of each variable where its domain begins or ends, and gets a sample on every piece between them.

mod plane;
mod solution;
mod space;
mod subresultant;

use implicitize_algebra::roots::{RealRoot, real_roots};
use implicitize_algebra::{Control, Polynomial, Rational, Stop};
use itertools::Itertools;
pub(crate) use solution::{Role, Solution};

/// What [`solve`] found.
#[derive(Default)]
pub(crate) struct Solutions {
    pub(crate) points: Vec<Solution>,
    /// The solution set is infinite in three or more variables, and was only sliced here and there.
    pub(crate) is_partial: bool,
}

/// The real common zeros of `equations` at which `nonzero` does not vanish. `cuts` has an entry for
/// each variable.
pub(crate) fn solve(
    equations: &[Polynomial],
    nonzero: &Polynomial,
    cuts: &[Vec<Rational>],
    control: &Control,
) -> Result<Solutions, Stop> {
    control.checkpoint()?;
    let equations =
        equations.iter().filter(|p| !p.is_zero()).map(|p| p.clone().normalized()).unique();
    let equations = equations.sorted_by_key(Polynomial::degree).collect_vec();
    if nonzero.is_zero() || equations.first().is_some_and(Polynomial::is_constant) {
        return Ok(Solutions::default());
    }
    let complete = |points| Solutions { points, is_partial: false };
    let mut found = match cuts.len() {
        0 => complete(vec![Solution::empty()]),
        _ if equations.is_empty() => complete(everywhere(cuts)),
        1 => complete(
            real_roots(&common_factor(&equations)).into_iter().map(Solution::of_root).collect(),
        ),
        2 => complete(plane::solve(&equations, cuts)),
        _ => space::solve(&equations, nonzero, cuts, control)?,
    };
    found.points.retain_mut(|point| point.sign(nonzero).is_ne());
    Ok(found)
}

/// A sample in each box between the cuts.
fn everywhere(cuts: &[Vec<Rational>]) -> Vec<Solution> {
    let values =
        cuts.iter().map(|cuts| between(cuts.iter().cloned().map(RealRoot::from).collect()));
    let sample = |values: Vec<Rational>| {
        values.iter().rev().fold(Solution::empty(), |point, value| point.with_coordinate(0, value))
    };
    values.multi_cartesian_product().map(|values| sample(values).with_role(Role::Free)).collect()
}

/// The gcd of a list that is not empty.
pub(crate) fn common_factor(polynomials: &[Polynomial]) -> Polynomial {
    polynomials[1..].iter().fold(polynomials[0].clone(), |common, next| common.gcd(next))
}

/// A value before, between and after roots in increasing order. The ratio is odd so that the values
/// avoid the special points of tidy input.
fn between(roots: Vec<RealRoot>) -> Vec<Rational> {
    let ratio = Rational::from((4001, 8192));
    let mut ends = roots.iter().flat_map(RealRoot::bounds).collect_vec();
    let (first, last) = (ends.first().cloned().unwrap_or_default(), ends.last().cloned());
    ends.insert(0, first - 1);
    ends.push(last.unwrap_or_default() + 2);
    ends.into_iter().tuples().map(|(low, high)| (high - &low) * &ratio + low).collect()
}

/// The polynomial whose root is `value`, in `variable` of `variables`.
pub(crate) fn linear(variables: usize, variable: usize, value: &Rational) -> Polynomial {
    Polynomial::univariate([-value.numer().clone(), value.denom().clone()])
        .embed(variables, &[variable])
}

/// A positive multiple of the polynomial with `variable` set to `value`, and removed.
pub(crate) fn fix(polynomial: &Polynomial, variable: usize, value: &Rational) -> Polynomial {
    let mut parts = polynomial.coefficients_in(variable).into_iter().rev();
    let (mut sum, mut power) =
        (parts.next().expect("there is a constant part"), value.denom().clone());
    for part in parts {
        sum = sum.scale(value.numer()) + part.scale(&power);
        power *= value.denom();
    }
    without_variable(&sum, variable)
}

/// Renumbers the variables of a polynomial that is free of `variable`.
pub(crate) fn without_variable(polynomial: &Polynomial, variable: usize) -> Polynomial {
    polynomial.map_monomials(polynomial.variables() - 1, |monomial| {
        monomial.iter().enumerate().filter(|(i, _)| *i != variable).map(|(_, &e)| e).collect()
    })
}

/// The quotient of a division that is known to be exact.
pub(crate) fn quotient(multiple: &Polynomial, divisor: &Polynomial) -> Polynomial {
    multiple.divide(divisor).expect("the division is exact")
}
