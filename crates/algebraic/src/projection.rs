//! Projection for a cylindrical decomposition into open cells: norms remove the roots, and leading
//! coefficients, discriminants and resultants each free variable in turn.

use implicitize_algebra::{Control, Monomial, Polynomial};
use itertools::Itertools;

use crate::error::Result;
use crate::resultant::{leading, resultant};
use crate::system::{Step, System};

/// A resultant with more possible terms than these takes over a second.
const MOST_TERMS: f64 = 20_000.0;
/// The roots of a polynomial of higher degree take over a second to isolate.
const MOST_DEGREE: u32 = 600;

impl System {
    /// For each free variable, the polynomials in it and the earlier ones whose zeros bound the cells,
    /// which are cut at the zeros of `cuts` too. They have one variable to spare. Also whether none was left out for its size.
    pub(crate) fn projection(
        &self,
        cuts: &[Polynomial],
        control: &Control,
    ) -> Result<(Vec<Vec<Polynomial>>, bool)> {
        let (system, spare) = (&self.with_variable(self.width()), self.width());
        let arguments = system.steps[system.numbers..].iter().filter_map(Step::argument);
        let mut pending =
            arguments.flat_map(|f| [f.numerator().clone(), f.denominator().clone()]).collect_vec();
        let positions = (0..spare).collect_vec();
        pending.extend(cuts.iter().map(|cut| cut.embed(spare + 1, &positions)));
        let mut levels = vec![Vec::new(); spare];
        let mut is_complete = true;
        let mut eliminated = |a: &Polynomial, b: &Polynomial, variable: usize| {
            let found = is_affordable(a, b, variable).then(|| resultant(a, b, variable));
            is_complete &= found.is_some();
            found
        };
        let free = self.free();
        for variable in (0..spare)
            .rev()
            .filter(|variable| !free.contains(variable))
            .chain(free.iter().copied().rev())
        {
            control.checkpoint()?;
            let (own, others): (Vec<_>, Vec<_>) =
                pending.into_iter().partition(|p| p.degree_in(variable) > 0);
            pending = others;
            let own = own.iter().map(Polynomial::squarefree_part).unique().collect_vec();
            let projected = if let Some(defining) = system.defining(variable) {
                // Where the norm is zero, the lowest coefficient of the characteristic polynomial serves.
                for polynomial in &own {
                    let norm = eliminated(&defining, polynomial, variable).and_then(|norm| {
                        match norm.is_zero() {
                            true => eliminated(
                                &defining,
                                &(polynomial - &system.variable(spare)),
                                variable,
                            ),
                            false => Some(norm),
                        }
                    });
                    pending.extend(
                        norm.and_then(|p| {
                            p.coefficients_in(spare).into_iter().find(|c| !c.is_zero())
                        }),
                    );
                }
                Vec::from_iter(matches!(system.steps[variable], Step::Zero(_)).then_some(defining))
            } else {
                levels[variable] = coprime(own);
                // Under the first free variable there is nothing to cut.
                if variable == free[0] { Vec::new() } else { levels[variable].clone() }
            };
            let (projected, lower): (Vec<_>, Vec<_>) =
                projected.into_iter().partition(|p| p.degree_in(variable) > 0);
            pending.extend(lower);
            for (index, polynomial) in projected.iter().enumerate() {
                pending.push(leading(polynomial, variable));
                pending.extend(eliminated(polynomial, &polynomial.derivative(variable), variable));
                pending.extend(
                    projected[..index]
                        .iter()
                        .filter_map(|other| eliminated(polynomial, other, variable)),
                );
            }
        }
        Ok((levels, is_complete))
    }
}

fn is_affordable(a: &Polynomial, b: &Polynomial, variable: usize) -> bool {
    let (m, n) = (a.degree_in(variable), b.degree_in(variable));
    let others = (0..a.variables()).filter(|&other| other != variable);
    let degrees = others
        .map(|other| a.degree_in(other) * n + b.degree_in(other) * m)
        .filter(|&degree| degree > 0)
        .collect_vec();
    let in_box: f64 = degrees.iter().map(|&degree| f64::from(degree + 1)).product();
    let in_simplex = Monomial::count_up_to_degree(degrees.len(), a.degree() * b.degree());
    in_box.min(in_simplex) * f64::from(m.min(n)) <= MOST_TERMS
        && degrees.iter().all(|&degree| degree <= MOST_DEGREE)
}

/// Pairwise coprime polynomials with the same zeros as these squarefree ones.
pub(crate) fn coprime(mut pending: Vec<Polynomial>) -> Vec<Polynomial> {
    let mut base: Vec<Polynomial> = Vec::new();
    while let Some(next) = pending.pop() {
        let shared =
            base.iter().map(|known| known.gcd(&next)).find_position(|common| !common.is_constant());
        match shared {
            Some((index, common)) => {
                let parts =
                    [base.swap_remove(index), next].into_iter().filter_map(|p| p.divide(&common));
                pending.extend(parts.filter(|part| !part.is_constant()));
                base.push(common);
            }
            None => base.push(next),
        }
    }
    base
}
