//! Tests of exact equations: known answers, hard inputs, and random maps against a plain reference.

mod control;
mod known;
mod minimal;
mod random;
mod reference;

use implicitize_interp::{Control, Equation, Error, Method, Options, implicitize_with};
use itertools::Itertools;

fn solve(formula: &str, options: &Options) -> Result<Equation, Error> {
    implicitize_with(&formula.parse().unwrap(), options)
}

/// Every method, modulo the usual primes and modulo tiny ones. `Direct` adds nothing to `Auto` and `Kernel`.
fn all_methods() -> impl Iterator<Item = Options> {
    let controls = [Control::new(), Control::new().with_stress()];
    let options = |(&method, control)| Options::new().with_method(method).with_control(control);
    Method::ALL
        .iter()
        .filter(|&&method| method != Method::Direct)
        .cartesian_product(controls)
        .map(options)
}

/// Checks that every method proves `expected`.
#[track_caller]
fn check(formula: &str, expected: &str) {
    for options in all_methods() {
        let equation = solve(formula, &options.clone().with_proof(true));
        assert_eq!(
            equation.map(|found| found.to_string()).as_deref(),
            Ok(expected),
            "{options:?} on {formula}"
        );
    }
}
