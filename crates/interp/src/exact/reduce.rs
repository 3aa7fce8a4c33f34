//! Making the problem smaller before solving it: idle coordinates, redundant parameters and gradings.

use std::cell::OnceCell;

use implicitize_algebra::{Control, Integer, Polynomial, RationalMap};
use itertools::Itertools;

use super::choose;
use super::lift::lift;
use super::region::Region;
use crate::{Error, Method, Options};

/// A grading is not worth a second prediction below this many monomials.
const GRADED_SIZE: f64 = 400.0;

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
        return Ok((plane.normalized(), Method::Kernel));
    }
    if let Some(support) = &options.support {
        return lift(map, control, |trial| choose::start_on_support(trial, support));
    }
    // A coordinate is in the equation exactly when the others are independent.
    let without = |i: usize| map.project(&(0..variables).filter(|&j| j != i).collect_vec());
    let used = (0..variables).filter(|&i| without(i).dimension() == variables - 1).collect_vec();
    let (equation, method) =
        solve_essential(&map.project(&used).without_redundant_parameters(), options)?;
    Ok((equation.embed(variables, &used), method))
}

/// Here there is one coordinate more than parameters, and the equation has them all.
fn solve_essential(map: &RationalMap, options: &Options) -> Result<(Polynomial, Method), Error> {
    let (control, prediction) = (&options.control, OnceCell::new());
    let region =
        || prediction.get_or_init(|| Region::new(map, control)).as_ref().map_err(Error::clone);
    if map.parameters() > 2
        && region()?.size > GRADED_SIZE
        && let Some(grading) = Grading::find(map, region()?)
    {
        let (equation, method) = solve(&grading.slice, options)?;
        if let Some(equation) = grading.restore(&equation, map, control) {
            return Ok((equation, method));
        }
    }
    lift(map, control, |trial| choose::start(trial, options.method, region))
}

/// Weights that make the equation homogeneous, and a coordinate, such as a named constant, that they let us set to 1.
struct Grading {
    weights: Vec<i64>,
    coordinate: usize,
    slice: RationalMap,
}

impl Grading {
    fn find(map: &RationalMap, region: &Region) -> Option<Self> {
        let variables = map.coordinates().len();
        let equations = region.polytope.equations();
        equations.iter().cartesian_product((0..variables).rev()).find_map(
            |(equation, coordinate)| {
                let parameter = map.coordinates()[coordinate]
                    .as_variable()
                    .filter(|_| equation.normal[coordinate] != 0)?;
                let values = (0..map.parameters())
                    .map(|j| (j == parameter).then(|| Integer::from(1)))
                    .collect_vec();
                let others = (0..variables).filter(|&i| i != coordinate).collect_vec();
                let slice = map
                    .project(&others)
                    .specialize(&values)
                    .filter(|slice| slice.dimension() == variables - 2)?;
                let weights = equation
                    .normal
                    .iter()
                    .map(|weight| weight.to_i32().map(i64::from))
                    .collect::<Option<_>>()?;
                Some(Self { weights, coordinate, slice })
            },
        )
    }

    /// The least homogeneous polynomial that is `equation` on the slice, if that vanishes on the image.
    fn restore(
        &self,
        equation: &Polynomial,
        map: &RationalMap,
        control: &Control,
    ) -> Option<Polynomial> {
        let variables = self.weights.len();
        let equation = equation
            .embed(variables, &(0..variables).filter(|&i| i != self.coordinate).collect_vec());
        let unit = self.weights[self.coordinate];
        let weight = |monomial: &[u32]| {
            unit.signum()
                * monomial.iter().zip(&self.weights).map(|(&e, w)| i64::from(e) * w).sum::<i64>()
        };
        let heaviest = equation.support().map(|monomial| weight(monomial)).max()?;
        let restored = equation.map_monomials(variables, |monomial| {
            monomial
                .with_exponent(self.coordinate, ((heaviest - weight(monomial)) / unit.abs()) as u32)
        });
        map.satisfies(&restored, control).then(|| restored.normalized())
    }
}
