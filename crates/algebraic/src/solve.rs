//! The real solutions of a system's conditions.
//!
//! Elimination leaves a polynomial in each free variable, and balls pick the combinations of their real
//! roots at which the real formula meets the conditions. Where none is left the solutions may be
//! infinitely many, and the cells of that variable are tried one at a time.

use implicitize_algebra::roots::RealRoot;
use implicitize_algebra::{Control, Polynomial, Rational};
use itertools::Itertools;

use crate::cells::between;
use crate::eliminate::eliminate;
use crate::error::{Error, Result};
use crate::point::{Point, zeros};
use crate::system::{System, moved};

/// One real solution.
#[derive(Clone)]
pub(crate) struct Solution {
    pub(crate) point: Point,
    /// A variable and an interval, if there are such solutions all along it.
    pub(crate) stretch: Option<(usize, [f64; 2])>,
}

impl System {
    /// Every isolated real solution, and a sample of each stretch of them. Stretches are cut at the
    /// zeros of `ends`, and run along the earliest variable that can vary.
    pub(crate) fn solve(&self, ends: &[Polynomial], control: &Control) -> Result<Vec<Solution>> {
        let mut choices = Vec::new();
        let free = self.free();
        for variable in 0..self.width() {
            let seeds = match free.contains(&variable) {
                true if let Some(eliminant) = self.eliminant(variable, control)? => {
                    zeros(&eliminant)
                }
                true => return self.solve_along(variable, ends, control),
                false => self.seeds(variable, &[]),
            };
            if seeds.is_empty() {
                return Ok(Vec::new());
            }
            choices.push(seeds);
        }
        let points =
            choices.into_iter().multi_cartesian_product().filter_map(|seeds| self.settle(seeds));
        Ok(points.map(|point| Solution { point, stretch: None }).collect())
    }

    /// A polynomial in one variable that vanishes at every solution, complex ones too.
    fn eliminant(&self, variable: usize, control: &Control) -> Result<Option<Polynomial>> {
        let order = (0..self.width())
            .filter(|&other| other != variable)
            .chain([variable])
            .map(Some)
            .collect_vec();
        let conditions = self.conditions.iter().map(|condition| condition.numerator().clone());
        let equations = conditions.chain((0..self.width()).filter_map(|v| self.defining(v)));
        let equations = equations.map(|equation| moved(&equation, &order)).collect_vec();
        let nonzero = self.functions().map(|f| moved(f.denominator(), &order)).collect_vec();
        Ok(eliminate(&equations, &nonzero, self.width() - 1, control)?.pop())
    }

    fn solve_along(
        &self,
        variable: usize,
        ends: &[Polynomial],
        control: &Control,
    ) -> Result<Vec<Solution>> {
        let others = (0..self.width()).filter(|&other| other != variable);
        let order = [variable].into_iter().chain(others).map(Some).collect_vec();
        let cuts = self.conditions.iter().map(|condition| condition.numerator()).chain(ends);
        let cuts = cuts.map(|cut| moved(cut, &order)).collect_vec();
        let (levels, is_complete) = self.rearranged(&order).projection(&cuts, control)?;
        if !is_complete {
            return Err(Error::Unsupported(
                "the answer may be a whole curve, and the formula is too large to decide".into(),
            ));
        }
        let product = levels[0].iter().map(|cut| Polynomial::univariate(cut.dense_coefficients()));
        let product = product.fold(Polynomial::one(1), |a, b| a * b);
        let with = |condition: Polynomial| {
            let mut system = self.clone();
            system.conditions.push(condition.embed(self.width(), &[variable]).into());
            system.solve(ends, control)
        };
        let mut roots = zeros(&product);
        let mut found = if roots.is_empty() { Vec::new() } else { with(product)? };
        let samples = between(roots.clone(), &mut control.random(0)).into_iter().sorted();
        let cuts = roots.iter_mut().map(RealRoot::to_f64);
        let bounds = [f64::NEG_INFINITY].into_iter().chain(cuts).chain([f64::INFINITY]);
        for (sample, (low, high)) in samples.zip(bounds.tuple_windows()) {
            let stretch = Some((variable, [low, high]));
            found.extend(
                with(vanishing_at(&sample))?
                    .into_iter()
                    .map(|solution| Solution { stretch, ..solution }),
            );
        }
        Ok(found)
    }
}

/// The linear polynomial in one variable with this root.
pub(crate) fn vanishing_at(value: &Rational) -> Polynomial {
    Polynomial::univariate([-value.numer().clone(), value.denom().clone()])
}
