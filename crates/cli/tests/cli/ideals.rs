//! `equation` with `--ideal`, `--max-degree` and `--modulus`.

use serde_json::{Value, json};

use crate::run::run;

const CURVE: &str = "x = t^3, y = t^4, z = t^5";

#[test]
fn json_counts_the_generators() {
    let whole = &run(&[CURVE, "--ideal", "--json"]).json()[0];
    assert_eq!((&whole["degrees"], &whole["complete"]), (&json!({"2": 1, "3": 2}), &json!(true)));
    let part = &run(&[CURVE, "--max-degree", "2", "--modulus", "5", "--json"]).json()[0];
    assert_eq!(part["equations"], json!(["x*z + 4*y^2"]));
    assert_eq!((part.get("complete"), &part["modulus"]), (Some(&Value::Null), &json!(5)));
}

#[test]
fn no_generator_is_an_answer() {
    let none = run(&[CURVE, "--max-degree", "1"]);
    assert_eq!((none.code, &none.stdout[..]), (Some(0), ""));
    assert!(none.stderr.contains("no equation has degree 1 or less"));
}

#[test]
fn a_limit_keeps_what_was_found() {
    let formula =
        "x = s + t^2, y = 2s + 2t^2 + 1, z = s^5 + t^4 + s t, w = s^3 t^2 + t^5 + s^2 - t";
    let stopped = run(&[formula, "--ideal", "--max-memory", "50K"]);
    assert_eq!((stopped.code, stopped.stdout.trim_end()), (Some(3), "2*x - y + 1"));
    assert!(stopped.stderr.contains("all there are up to degree"), "{}", stopped.stderr);
}

#[test]
fn a_modulus_is_a_small_prime() {
    for modulus in ["0", "1", "4", "2147483659", "p"] {
        run(&[CURVE, "--modulus", modulus]).fails(2, "a prime below 2^31");
    }
    run(&["x = t/2, y = t^2", "--modulus", "2"]).fails(2, "x is undefined modulo 2");
}

#[test]
fn eliminants_are_values_in_the_field() {
    let cubic = run(&["discriminant", "x^3 + p x + q", "--variables", "x", "--modulus", "5"]);
    assert_eq!(cubic.answer(), "p^3 + 3*q^2");
    // Modulo 3 the first polynomial is linear.
    let lines =
        run(&["resultant", "3x^2 + x + a", "x/2 + b", "--variables", "x", "--modulus", "3"]);
    assert_eq!(lines.answer(), "a + b");
}
