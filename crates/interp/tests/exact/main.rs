//! Tests of exact equations: known answers, hard inputs, and random maps against a plain reference.

mod control;
mod known;
mod random;
mod reference;

use implicitize_interp::{Equation, Error, Method, Options, implicitize_with};

fn solve(formula: &str, options: &Options) -> Result<Equation, Error> {
    implicitize_with(&formula.parse().unwrap(), options)
}

/// Checks that every method proves `expected`.
#[track_caller]
fn check(formula: &str, expected: &str) {
    for &method in Method::ALL {
        let equation = solve(formula, &Options::new().with_method(method).with_proof(true));
        assert_eq!(
            equation.map(|found| found.to_string()).as_deref(),
            Ok(expected),
            "{method} on {formula}"
        );
    }
}
