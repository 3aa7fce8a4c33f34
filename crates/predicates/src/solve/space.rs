//! Systems in three or more variables, through a Gröbner basis.
//!
//! With finitely many solutions, all simple, the powers of a linear form that separates them span
//! the quotient ring. Each variable is then a polynomial in that form.

use implicitize_algebra::exact::Echelon;
use implicitize_algebra::roots::{RealRoot, real_roots};
use implicitize_algebra::rug::ops::Pow;
use implicitize_algebra::{Control, Integer, Monomial, Polynomial, Rational, Stop};
use itertools::Itertools;

use super::groebner::Basis;
use super::{Role, Solution, Solutions, between, fix};

pub(super) fn solve(
    equations: &[Polynomial],
    nonzero: &Polynomial,
    cuts: &[Vec<Rational>],
    control: &Control,
) -> Result<Solutions, Stop> {
    let count = cuts.len();
    // One more variable is the inverse of what must not vanish.
    let widen = |p: &Polynomial| p.embed(count + 1, &(0..count).collect_vec());
    let inverse = Polynomial::variable(count + 1, count) * widen(&nonzero.squarefree_part())
        - Polynomial::one(count + 1);
    let mut system = equations.iter().map(widen).chain([inverse]).collect_vec();
    let mut basis = Basis::new(&system, control)?;
    if !(0..=count).all(|variable| basis.bounds(variable)) {
        return sliced(equations, nonzero, cuts, control);
    }
    for attempt in 0.. {
        if let Some(points) = by_linear_form(&basis, count, attempt) {
            return Ok(Solutions { points, is_partial: false });
        }
        if attempt == 0 {
            system.extend((0..count).map(|variable| simple_eliminant(&basis, count, variable)));
            basis = Basis::new(&system, control)?;
        }
    }
    unreachable!("some linear form separates the solutions")
}

/// Samples of an infinite solution set, on slices across each variable in turn.
fn sliced(
    equations: &[Polynomial],
    nonzero: &Polynomial,
    cuts: &[Vec<Rational>],
    control: &Control,
) -> Result<Solutions, Stop> {
    let mut points = Vec::new();
    for variable in 0..cuts.len() {
        let mut others = cuts.to_vec();
        let marks =
            others.remove(variable).into_iter().chain([-4, -1, 0, 1, 4].map(Rational::from));
        for value in between(marks.sorted().dedup().map(RealRoot::from).collect()) {
            let slice = equations.iter().map(|p| fix(p, variable, &value)).collect_vec();
            let found =
                super::solve(&slice, &fix(nonzero, variable, &value), &others, control)?.points;
            points.extend(
                found
                    .into_iter()
                    .map(|p| p.with_coordinate(variable, &value).with_role(Role::Free)),
            );
        }
    }
    Ok(Solutions { points, is_partial: true })
}

/// The echelon form of the remainders of 1, form, ..., form^size and then of `more`, as columns.
fn relations(
    basis: &Basis,
    staircase: &[Monomial],
    form: &Polynomial,
    more: &[Polynomial],
) -> Echelon {
    let (form, one) = (form.to_rational(), Polynomial::one(form.variables()));
    let powers = std::iter::successors(Some(one), |power| Some(basis.remainder(power * &form)));
    let more = more.iter().map(|p| basis.remainder(p.to_rational()));
    let columns = powers.take(staircase.len() + 1).chain(more).collect_vec();
    let rows =
        staircase.iter().map(|monomial| columns.iter().map(|p| p.coefficient(monomial)).collect());
    Echelon::new(rows.collect(), columns.len())
}

/// The combination of the first `size` powers that equals a column.
fn expansion(relations: &Echelon, size: usize, column: usize) -> Polynomial<Rational> {
    Polynomial::univariate(relations.rows()[..size].iter().map(|row| row[column].clone()))
}

/// The number of independent powers, and the relation that the next one obeys.
fn minimal_polynomial(relations: &Echelon) -> Polynomial {
    let degree =
        relations.pivots().iter().enumerate().take_while(|(index, pivot)| index == *pivot).count();
    (Polynomial::variable(1, 0).pow(degree as u32) - expansion(relations, degree, degree))
        .normalized()
}

/// The squarefree polynomial of one variable's values. Adding these makes every solution simple.
fn simple_eliminant(basis: &Basis, count: usize, variable: usize) -> Polynomial {
    let relations = relations(
        basis,
        &basis.staircase(count + 1),
        &Polynomial::variable(count + 1, variable),
        &[],
    );
    minimal_polynomial(&relations).squarefree_part().embed(count + 1, &[variable])
}

fn by_linear_form(basis: &Basis, count: usize, attempt: u32) -> Option<Vec<Solution>> {
    let staircase = basis.staircase(count + 1);
    let size = staircase.len();
    let variables = (0..count).map(|index| Polynomial::variable(count + 1, index)).collect_vec();
    let weighted =
        (0u32..).zip(&variables).map(|(i, x)| x.scale(&Integer::from(attempt + 3).pow(i)));
    let relations = relations(basis, &staircase, &weighted.reduce(|a, b| a + b)?, &variables);
    let minimal = Some(minimal_polynomial(&relations)).filter(|p| p.degree() as usize == size)?;
    let parts = (0..count)
        .map(|i| expansion(&relations, size, size + 1 + i).clear_denominators())
        .collect_vec();
    let common = parts.iter().fold(Integer::from(1), |lcm, (_, denominator)| lcm.lcm(denominator));
    let numerators =
        parts.into_iter().map(|(p, denominator)| p.scale(&(&common / denominator))).collect_vec();
    let point =
        |root| Solution::new(root, numerators.clone(), Polynomial::constant(1, common.clone()));
    Some(real_roots(&minimal).into_iter().map(point).collect())
}
