//! `implicitize resultant` and `implicitize discriminant`.

use crate::run::{run, run_with_input};

#[test]
fn values_keep_their_sign_and_content() {
    let resultant = |f, g| run(&["resultant", f, g, "--variables", "x"]);
    assert_eq!(resultant("a x + b", "-c x + d").answer(), "a*d + b*c");
    assert_eq!(resultant("x+1", "x-0.5").answer(), "-3/2");
    assert_eq!(resultant("x^2 - 1", "x - 1").answer(), "0");
    let found = run(&["discriminant", "x^3 + p x + q", "--variables", "x", "--json"]).json();
    assert_eq!(found[0]["equations"][0], "-4*p^3 - 27*q^2");
    assert_eq!(found[0]["variables"], serde_json::json!(["p", "q"]));
}

#[test]
fn a_sublattice_is_noted_and_dense_supports_avoid_it() {
    let text = "x^2 + 1\nx^2 - 1 # the second\n";
    let sparse = run_with_input(&["resultant", "-", "--variables", "x"], text);
    assert!(sparse.answer() == "-2" && sparse.stderr.contains("index 2"));
    assert_eq!(
        run_with_input(&["resultant", "-", "--variables", "x", "--dense"], text).answer(),
        "4"
    );
}

#[test]
fn a_monomial_factor_is_noted() {
    let arguments = ["resultant", "x^2 + x", "x - 3", "--variables", "x", "--dense"];
    let sparse = run(&arguments[..5]);
    assert!(sparse.answer() == "-4" && sparse.stderr.contains("ignored"));
    assert_eq!(run(&arguments).answer(), "12");
}

#[test]
fn mistakes_are_explained() {
    run(&["discriminant", "a x + b y + c", "--variables", "x,y"]).fails(1, "defective");
    run(&["resultant", "x + 1", "--variables", "x"]).fails(2, "takes 2 polynomials");
    run(&["resultant", "x + 1", "(x", "--variables", "x"]).fails(2, "line 2");
    run(&["resultant", "missing.txt", "--variables", "x"]).fails(2, "no such file");
    run(&["resultant", "x + 1", "x - 1"]).fails(2, "--variables");
}
