//! Random members of the families of dense and sparse maps, as formulas.

use std::fmt::Display;

use implicitize_algebra::{Monomial, Polynomial, Random};
use itertools::Itertools;
use rand::RngExt;

/// A formula whose coordinates are random on `support` over one such denominator.
fn dense(support: &[Monomial], random: &mut Random) -> String {
    dense_in(&["x", "y", "z"][..=support[0].len()], support, random)
}

/// As [`dense`], with any coordinates.
pub(super) fn dense_in(
    coordinates: &[impl Display],
    support: &[Monomial],
    random: &mut Random,
) -> String {
    let names = &["s", "t", "u"][..support[0].len()];
    let mut part = || on_support(support.iter(), random).display(names).to_string();
    let denominator = part();
    coordinates.iter().map(|x| format!("{x} = ({})/({denominator})", part())).join("\n")
}

/// Coefficients are nonzero and have one digit, as in the fixed inputs.
fn on_support<'a>(support: impl Iterator<Item = &'a Monomial>, random: &mut Random) -> Polynomial {
    let mut digit = || random.random_range(1..=9) * if random.random() { 1 } else { -1 };
    let terms = support.map(|monomial| (monomial.clone(), digit().into())).collect_vec();
    Polynomial::from_terms(terms[0].0.len(), terms)
}

pub(super) fn curve(degree: u32, random: &mut Random) -> String {
    dense(&Monomial::up_to_degree(1, degree), random)
}

pub(super) fn triangle(degree: u32, random: &mut Random) -> String {
    dense(&Monomial::up_to_degree(2, degree), random)
}

pub(super) fn tensor(degree: u32, random: &mut Random) -> String {
    let square = (0..=degree).cartesian_product(0..=degree).map(|(i, j)| Monomial::new(&[i, j]));
    dense(&square.collect_vec(), random)
}

/// A polynomial map with the monomials of `model` and new coefficients.
pub(super) fn like(model: &implicitize_model::Parameterization, random: &mut Random) -> String {
    let names = model.parameters().iter().map(|parameter| &parameter.name).collect_vec();
    let coordinates = model.coordinates().iter().zip(model.map().coordinates());
    coordinates
        .map(|(x, c)| {
            format!("{x} = {}", on_support(c.numerator().support(), random).display(&names))
        })
        .join("\n")
}
