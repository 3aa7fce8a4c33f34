//! The discriminant of a circuit, which is a binomial (Gelfand, Kapranov and Zelevinsky).
//!
//! If the points of the (Cayley) configuration have just one relation b, the Horn-Kapranov
//! parameterization gives c^b = b^b. So the answer is b^(b-) c^(b+) - b^(b+) c^(b-), without its content.

use super::error::{Result, within};
use super::lift::MAX_BITS;
use super::recipe::Recipe;
use super::terms::cayley;
use implicitize_algebra::rug::ops::Pow;
use implicitize_algebra::{Integer, Monomial, Polynomial};
use implicitize_polytope::Lattice;
use itertools::Itertools;

/// The value, if the supports are a circuit and each coefficient has one term, so that powers are cheap.
pub(super) fn value(recipe: &Recipe, coefficients: &[Polynomial]) -> Result<Option<Polynomial>> {
    let configuration = cayley(&recipe.supports);
    let (count, rank) = (configuration.len(), configuration[0].len());
    if count != rank + 1 || coefficients.iter().any(|c| c.terms().len() > 1) {
        return Ok(None);
    }
    let rows =
        (0..rank).map(|i| configuration.iter().map(|point| point[i]).collect()).collect_vec();
    let [relation] = &Lattice::new(&rows)?.orthogonal().basis()?[..] else { return Ok(None) };
    let bits = relation
        .iter()
        .zip(coefficients)
        .map(|(&b, c)| b.abs() as f64 * f64::from((c.norm() * b).significant_bits() + c.degree()));
    within("the bits of a coefficient", bits.sum::<f64>() / 2.0, MAX_BITS)?;
    let [above, below] = [1, -1].map(|sign| {
        let powers: Monomial = relation.iter().map(|b| (sign * b).max(0) as u32).collect();
        let factors =
            relation.iter().zip(powers.iter()).map(|(&b, &power)| Integer::from(b).pow(power));
        let value: Integer = factors.product();
        (powers, value)
    });
    let generic =
        Polynomial::from_terms(count, [(above.0, below.1), (below.0, -above.1)]).normalized();
    let at = |coefficients: &[Polynomial]| {
        let variables = coefficients[0].variables();
        generic.terms().iter().fold(Polynomial::zero(variables), |sum, (monomial, value)| {
            let powers = coefficients.iter().zip(monomial.iter()).map(|(c, &power)| c.pow(power));
            sum + powers.fold(Polynomial::constant(variables, value.clone()), |a, b| a * b)
        })
    };
    let reference = recipe.sign_points().map(|point| at(&point)).find(|value| !value.is_zero());
    let is_negative = reference.is_some_and(|value| value.leading_coefficient() < 0);
    let value = at(coefficients);
    Ok(Some(if is_negative == recipe.negative_at_reference { value } else { -&value }))
}
