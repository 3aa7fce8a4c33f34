//! A tower as a rational map in new parameters: its atoms, or `s` with `t = s^n` where `t` has roots.

use implicitize_algebra::{Monomial, RationalFunction, RationalMap};
use itertools::Itertools;
use rug::Integer;

use super::super::field::DEGREE;
use super::super::{Chart, Parameter, Parameterization};
use super::{Tower, Variable};

impl Tower {
    /// The rational map with the same image, if there is no condition and every root is that of a
    /// bare parameter.
    pub fn rational(&self) -> Option<Parameterization> {
        let (parameters, constants): (Vec<_>, Vec<_>) =
            self.atoms().into_iter().partition(|&v| self.varies(v));
        let constants = constants.into_iter().sorted_by_key(|&v| self.name(v)).collect_vec();
        let order = [&parameters[..], &constants].concat();
        let sources = self.used().into_iter().map(|v| Some((v, self.source(v)?)));
        let sources: Vec<(usize, (usize, u32))> =
            sources.collect::<Option<_>>().filter(|_| self.conditions.is_empty())?;
        let common = |atom: usize| {
            let indices =
                sources.iter().filter(|source| source.1.0 == atom).map(|source| source.1.1);
            indices.fold(Integer::from(1), Integer::lcm_u).to_u32()
        };
        let commons: Vec<u32> = order.iter().map(|&atom| common(atom)).collect::<Option<_>>()?;
        let degree = self.coordinates.iter().map(RationalFunction::degree).max()?;
        if u64::from(degree) * u64::from(commons.iter().copied().max().unwrap_or(1))
            > DEGREE.most as u64
        {
            return None;
        }
        let moved = |monomial: &Monomial| {
            let power = |(&atom, &common): (&usize, &u32)| {
                let own = sources.iter().filter(|source| source.1.0 == atom);
                own.map(|&(variable, (_, index))| monomial[variable] * (common / index))
                    .sum::<u32>()
            };
            order.iter().zip(&commons).map(power).collect()
        };
        let moved = |f: &RationalFunction| f.map_parts(|p| p.map_monomials(order.len(), moved));
        let parameter = |&v: &usize| Parameter { name: self.name(v), chart: Chart::Plain };
        Some(Parameterization {
            coordinates: self.names.clone(),
            parameters: parameters.iter().map(parameter).collect(),
            constants: constants.iter().map(|&v| self.name(v)).collect(),
            map: RationalMap::new(
                order.len(),
                self.coordinates.iter().map(moved).collect::<Option<_>>()?,
            ),
        })
    }

    /// The atom that a variable is a root of, and the index: 1 for the atom itself. A root counts only
    /// if it is that of a parameter that can be positive.
    fn source(&self, variable: usize) -> Option<(usize, u32)> {
        match &self.variables[variable] {
            Variable::Root(index, radicand) => {
                let (atom, inner) = self.source(radicand.as_variable()?)?;
                let is_positive = atom < self.parameters && self.bounds(atom)[1] > 0.0;
                Some((atom, inner.checked_mul(*index)?)).filter(|_| is_positive)
            }
            other => (!other.is_algebraic()).then_some((variable, 1)),
        }
    }
}
