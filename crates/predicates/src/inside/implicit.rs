//! Whether the zero set of an equation is bounded. Its inside is then where the sign is not the one far away.

use std::cmp::Ordering;

use implicitize_algebra::rug::ops::Pow;
use implicitize_algebra::{Control, Polynomial, Rational};

use super::open;
use crate::Error;
use crate::solve::{fix, solve};

/// The sign far from the origin.
pub(super) fn sign_outside(
    equation: &Polynomial,
    variables: &[String],
    control: &Control,
) -> Result<Ordering, Error> {
    let (count, degree) = (variables.len(), equation.degree());
    let has_zero = |polynomial: &Polynomial, variable: usize, value: &Rational| {
        let (slice, cuts) = ([fix(polynomial, variable, value)], vec![Vec::new(); count - 1]);
        solve(&slice, &Polynomial::one(count - 1), &cuts, control)
            .map(|found| !found.points.is_empty())
    };
    // In the plane this is beyond the roots of the discriminant, so only an unbounded branch gets there.
    let far = Rational::from((equation.norm() * 2u32 * degree).pow(2 * degree));
    let top = equation.homogeneous_part(degree);
    for (variable, name) in variables.iter().enumerate() {
        // A coordinate cannot be the largest far away if the highest terms have no zero with it.
        if has_zero(&top, variable, Rational::ONE)?
            && (has_zero(equation, variable, &far)? || has_zero(equation, variable, &-far.clone())?)
        {
            return Err(open(format!("it runs off to infinity in {name}")));
        }
    }
    Ok(equation.evaluate_rational(&vec![far; count]).cmp0())
}
