//! The reference back end: the papers' matrix at integer parameters, eliminated over the rationals.

use implicitize_interp::Control;
use implicitize_interp::algebra::exact::Echelon;
use implicitize_interp::algebra::rug::ops::Pow;
use implicitize_interp::algebra::{Monomial, Polynomial, Rational, RationalMap};
use rand::RngExt;

/// The least polynomial that vanishes on the image and is no larger than `bound` in any degree,
/// as every factor of `bound` is. `None` if there are more than `most` such monomials.
pub(crate) fn least_relation(
    map: &RationalMap,
    bound: &Polynomial,
    most: usize,
) -> Option<Polynomial> {
    let variables = bound.variables();
    let mut columns = Monomial::up_to_degree(variables, bound.degree());
    columns.retain(|monomial| (0..variables).all(|i| monomial[i] <= bound.degree_in(i)));
    if columns.len() > most {
        return None;
    }
    let mut random = Control::new().random(0);
    let mut parameters = || {
        (0..map.parameters())
            .map(|_| Rational::from(random.random_range(-150..150)))
            .collect::<Vec<_>>()
    };
    let points = std::iter::repeat_with(|| map.evaluate(&parameters())).flatten();
    let row = |point: Vec<Rational>| {
        let value = |monomial: &Monomial| {
            point.iter().zip(monomial.iter()).map(|(x, &e)| x.clone().pow(e)).product()
        };
        columns.iter().map(value).collect()
    };
    let rows = points.take(columns.len() * 3 / 2 + 5).map(row).collect();
    let least = Echelon::new(rows, columns.len()).kernel().swap_remove(0);
    Some(Polynomial::from_terms(variables, columns.into_iter().zip(least)).normalized())
}
