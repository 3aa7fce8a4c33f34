//! Solving conditions for some of the parameters, each as a zero of a polynomial in the others.

use std::collections::BTreeSet;

use implicitize_algebra::{Control, Polynomial};
use implicitize_model::tower::occurring;
use itertools::Itertools;

use crate::eliminate::eliminate;
use crate::error::{Error, Result};
use crate::system::{Step, System, moved};

/// Choices of the parameters to solve for that are tried; the first nearly always serves.
const MOST_CHOICES: usize = 64;

impl System {
    /// The same system, in which each parameter that the conditions determine is a [`Step::Zero`].
    pub(crate) fn solved(&self, control: &Control) -> Result<Self> {
        if self.conditions.is_empty() {
            return Ok(self.clone());
        }
        let mut tied: BTreeSet<usize> = self.conditions.iter().flat_map(occurring).collect();
        for variable in (0..self.width()).rev() {
            if tied.contains(&variable) {
                tied.extend(self.steps[variable].argument().into_iter().flat_map(occurring));
            }
        }
        // A parameter of low degree leaves few conjugates.
        let degree = |&v: &usize| {
            self.conditions
                .iter()
                .map(|c| c.numerator().degree_in(v))
                .max()
                .filter(|&d| d > 0)
                .unwrap_or(u32::MAX)
        };
        let candidates = self
            .parameters()
            .into_iter()
            .rev()
            .filter(|v| tied.contains(v))
            .sorted_by_key(degree)
            .collect_vec();
        let sizes = (1..=self.conditions.len().min(candidates.len())).rev();
        for chosen in
            sizes.flat_map(|size| candidates.iter().copied().combinations(size).take(MOST_CHOICES))
        {
            let mut solved = self.clone();
            for &variable in &chosen {
                let Some(polynomial) = self.polynomial_of(variable, &chosen, &tied, control)?
                else {
                    break;
                };
                solved.steps[variable] = Step::Zero(polynomial);
            }
            if solved.free().len() + chosen.len() == self.free().len() {
                let class = |&v: &usize| {
                    (
                        v >= self.numbers,
                        !matches!(self.steps[v], Step::Free) && v >= self.numbers,
                        chosen.contains(&v),
                    )
                };
                return Ok(solved
                    .rearranged(&(0..self.width()).sorted_by_key(class).map(Some).collect_vec()));
            }
        }
        Err(Error::Unsupported(
            "the conditions cannot be solved for the parameters; they must not tie the constants, and a product is given one factor at a time".into(),
        ))
    }

    /// The polynomial that the conditions leave in `variable` and the free variables but `chosen`;
    /// `None` unless it determines that variable on every component.
    fn polynomial_of(
        &self,
        variable: usize,
        chosen: &[usize],
        tied: &BTreeSet<usize>,
        control: &Control,
    ) -> Result<Option<Polynomial>> {
        let is_kept = |&v: &usize| {
            v == variable || matches!(self.steps[v], Step::Free) && !chosen.contains(&v)
        };
        let (kept, gone): (Vec<usize>, Vec<usize>) = tied.iter().copied().partition(is_kept);
        let order = gone.iter().chain(&kept).copied().map(Some).collect_vec();
        let equations = self
            .conditions
            .iter()
            .map(|c| c.numerator().clone())
            .chain(tied.iter().filter_map(|&v| self.defining(v)));
        let arguments = tied.iter().filter_map(|&v| self.steps[v].argument());
        let nonzero =
            self.conditions.iter().chain(arguments).map(|f| moved(f.denominator(), &order));
        let equations = equations.map(|p| moved(&p, &order)).collect_vec();
        let found = match &equations[..] {
            [only] if gone.is_empty() => vec![only.squarefree_part()],
            _ => eliminate(&equations, &nonzero.collect_vec(), gone.len(), control)?,
        };
        if found.iter().any(Polynomial::is_constant) {
            return Err(Error::NotReal);
        }
        let gcd =
            |all: &[Polynomial]| all.iter().fold(Polynomial::zero(kept.len()), |gcd, p| gcd.gcd(p));
        let (common, place) =
            (gcd(&found).squarefree_part(), kept.iter().position(|&v| v == variable).unwrap_or(0));
        // A factor in the constants alone only excludes special values of them.
        let content = gcd(&common.coefficients_in(place));
        let is_harmless = self
            .parameters()
            .iter()
            .all(|v| kept.iter().position(|k| k == v).is_none_or(|k| content.degree_in(k) == 0));
        let primitive = common.divide(&content).filter(|p| is_harmless && p.degree_in(place) > 0);
        Ok(primitive.map(|p| p.embed(self.width(), &kept)))
    }
}
