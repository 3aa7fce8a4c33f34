//! Systems in three or more variables, through a Gröbner basis.
//!
//! With finitely many solutions, all simple, the powers of a linear form that separates them span
//! the quotient ring. Each variable is then a polynomial in that form.

use implicitize_algebra::exact::Echelon;
use implicitize_algebra::roots::{RealRoot, real_roots};
use implicitize_algebra::rug::ops::Pow;
use implicitize_algebra::{Control, Integer, Monomial, Polynomial, Rational, Stop};
use implicitize_ideal::RationalBasis;
use itertools::Itertools;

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
    let Some(mut quotient) = Quotient::new(&system, control)? else {
        return sliced(equations, nonzero, cuts, control);
    };
    for attempt in 0.. {
        if let Some(points) = quotient.by_linear_form(attempt)? {
            return Ok(Solutions { points, is_partial: false });
        }
        if attempt == 0 {
            for variable in 0..count {
                system.push(quotient.simple_eliminant(variable)?);
            }
            quotient = Quotient::new(&system, control)?.unwrap_or(quotient);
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

/// The quotient ring of a system with finitely many solutions. Its last variable is the auxiliary one.
struct Quotient<'a> {
    basis: RationalBasis<'a>,
    /// The monomials that remainders consist of.
    staircase: Vec<Monomial>,
    variables: usize,
}

impl<'a> Quotient<'a> {
    /// `None` if a variable takes infinitely many values: then no power of it leads an element.
    fn new(system: &[Polynomial], control: &'a Control) -> Result<Option<Self>, Stop> {
        let (basis, variables) = (RationalBasis::new(system, control)?, system[0].variables());
        let leads = basis.leading_monomials();
        if !(0..variables).all(|i| leads.iter().any(|lead| lead[i] == lead.degree())) {
            return Ok(None);
        }
        let is_standard = |m: &Monomial| leads.iter().all(|lead| m.divide(lead).is_none());
        let layers = (0..).map(|degree| -> Vec<_> {
            Monomial::of_degree(variables, degree).into_iter().filter(is_standard).collect()
        });
        let staircase = layers.take_while(|layer| !layer.is_empty()).flatten().collect();
        Ok(Some(Self { basis, staircase, variables }))
    }

    /// The echelon form of the remainders of 1, form, ..., form^size and then of `more`, as columns.
    fn relations(&self, form: &Polynomial, more: &[Polynomial]) -> Result<Echelon, Stop> {
        let (form, mut columns) = (form.to_rational(), vec![Polynomial::one(self.variables)]);
        for power in 0..self.staircase.len() {
            columns.push(self.basis.normal_form(&(&columns[power] * &form))?);
        }
        for polynomial in more {
            columns.push(self.basis.normal_form(&polynomial.to_rational())?);
        }
        let row = |monomial| columns.iter().map(|p| p.coefficient(monomial)).collect();
        Ok(Echelon::new(self.staircase.iter().map(row).collect(), columns.len()))
    }

    /// The squarefree polynomial of one variable's values. Adding these makes every solution simple.
    fn simple_eliminant(&self, variable: usize) -> Result<Polynomial, Stop> {
        let relations = self.relations(&Polynomial::variable(self.variables, variable), &[])?;
        Ok(minimal_polynomial(&relations).squarefree_part().embed(self.variables, &[variable]))
    }

    /// The real solutions; `None` unless this attempt's linear form separates all, and all are simple.
    fn by_linear_form(&self, attempt: u32) -> Result<Option<Vec<Solution>>, Stop> {
        let (size, count) = (self.staircase.len(), self.variables - 1);
        let variables = (0..count).map(|i| Polynomial::variable(count + 1, i)).collect_vec();
        let weighted =
            (0u32..).zip(&variables).map(|(i, x)| x.scale(&Integer::from(attempt + 3).pow(i)));
        let form = weighted.fold(Polynomial::zero(count + 1), |a, b| a + b);
        let relations = self.relations(&form, &variables)?;
        let minimal = minimal_polynomial(&relations);
        if minimal.degree() as usize != size {
            return Ok(None);
        }
        let parts = (0..count)
            .map(|i| expansion(&relations, size, size + 1 + i).clear_denominators())
            .collect_vec();
        let common = parts.iter().fold(Integer::from(1), |lcm, (_, own)| lcm.lcm(own));
        let numerators = parts.into_iter().map(|(p, own)| p.scale(&(&common / own))).collect_vec();
        let point =
            |root| Solution::new(root, numerators.clone(), Polynomial::constant(1, common.clone()));
        Ok(Some(real_roots(&minimal).into_iter().map(point).collect()))
    }
}
