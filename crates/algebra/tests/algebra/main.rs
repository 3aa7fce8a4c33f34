//! Tests of the algebra crate against plain arithmetic and planted answers.

mod float;
mod lifting;
mod maps;
mod modular;
mod polynomials;

use implicitize_algebra::{Integer, Monomial, Polynomial};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

/// Nonzero polynomials with a few small terms.
fn polynomial(variables: usize, degree: u32) -> impl Strategy<Value = Polynomial> {
    let term = (prop::collection::vec(0..=degree, variables), -9i32..=9);
    prop::collection::vec(term, 1..6)
        .prop_map(move |terms| {
            let terms =
                terms.into_iter().map(|(powers, c)| (Monomial::new(&powers), Integer::from(c)));
            Polynomial::from_terms(variables, terms)
        })
        .prop_filter("nonzero", |polynomial| !polynomial.is_zero())
}
