//! Implicit equations as the input of queries and pictures.

use serde_json::json;

use crate::run::{run, run_with_input};

#[track_caller]
fn assert_answers(command: &str, equation: &str, flags: &str, expected: &str) {
    let arguments: Vec<&str> = [command, equation].into_iter().chain(flags.split(' ')).collect();
    assert_eq!(run(&arguments).answer().replace('\n', " "), expected, "{equation}");
}

#[test]
fn points_are_placed_exactly() {
    assert_answers(
        "side",
        "x^2 + y^2 = 1",
        "--point 1/2,1/2 --point 3/5,4/5 --point 1,1",
        "-1 0 1",
    );
    assert_answers("member", "x^2 + y^2 = r^2", "--set r=5 --point 3,4 --point 3,5", "true false");
    assert_answers("member", "x^2 + y^2 = r^2, r = 5", "--point 3,4", "true");
    assert_answers("member", "x^2 + y^2 - 25", "--point 3,4,7", "true");
    assert_answers("side", "(x - y)^2 = 0", "--point 0,1", "-1");
    assert_answers("member", "u v = 6", "--point 2,3", "true");
    run(&["member", "sin(x) = y^2", "--point", "0,0"]).fails(1, "must be polynomial");
    run(&["side", "x^2 + y^2 = 1, x z = 1", "--point", "0,0,0"]).fails(1, "no sides");
}

#[test]
fn our_own_output_is_an_input() {
    for (formula, on, off) in [
        ("x = t^2, y = t^3", "4,8", "4,7"),
        ("x = t, y = t^2, z = t^3", "2,4,8", "2,4,9"),
        ("x = sin t, y = sin(t + pi/6)", "0,1/2", "0,1"),
    ] {
        let equation = run(&[formula]).stdout;
        let answers = run_with_input(&["member", "-", "--point", on, "--point", off], equation);
        assert_eq!(answers.answer(), "true\nfalse", "{formula}");
    }
}

#[test]
fn irrational_coefficients_have_no_conjugates() {
    // The fractions are neighbours of the root of 2 that no double tells apart.
    let points = "--point 1,10812186007/7645370045 --point 1,26102926097/18457556052 --point 0,0 --point 1,-2";
    assert_answers("side", "sqrt(2) y = 2x", points, "1 -1 0 1");
    let hits = |equation, origin| {
        let shot =
            run(&["ray", equation, "--origin", origin, "--direction", "1,0", "--json"]).json();
        let hits = shot[0]["hits"].as_array().unwrap().iter();
        hits.map(|hit| (hit["t"].as_f64().unwrap(), hit["multiplicity"].as_u64().unwrap()))
            .collect::<Vec<_>>()
    };
    assert_eq!(hits("2*x - sqrt(2)*y", "-2,2"), [(2.0 + 2f64.sqrt(), 1)]);
    assert_eq!(hits("(x - sqrt(3))^2 + y^2 = 1", "-2,1"), [(2.0 + 3f64.sqrt(), 2)]);
    let [(t, 1)] = hits("x^2 + sqrt(2) y^2 + sqrt(3) x y = cos(pi/7)", "0,0")[..] else { panic!() };
    assert!((t * t - (std::f64::consts::PI / 7.0).cos()).abs() < 1e-14);
    for other in ["M -9 2 H 9", "y^3 = 8"] {
        let found = run(&["intersect", "2*x - sqrt(2)*y", other, "--json"]).json();
        assert_eq!(
            found[0]["points"].to_string(),
            json!([[2f64.sqrt(), 2.0]]).to_string(),
            "{other}"
        );
    }
}

#[test]
fn equations_meet_curves_and_each_other() {
    for (first, second, points) in [
        ("x^2 + y^2 = 2", "M 0 0 L 3 3", "[[1.0,1.0]]"),
        ("x^2 + y^2 = 5", "x y = 2", "[[-2.0,-1.0],[-1.0,-2.0],[1.0,2.0],[2.0,1.0]]"),
        ("x^2 + y^2 = 2", "x = t, y = t, z = 3t", "[[-1.0,-1.0,-3.0],[1.0,1.0,3.0]]"),
    ] {
        assert_eq!(
            run(&["intersect", first, second, "--json"]).json()[0]["points"].to_string(),
            points
        );
    }
    assert!(run(&["intersect", "x y = 0", "x (x + y - 1) = 0"]).answer().contains("overlap"));
    assert_eq!(run(&["intersect", "x^2 + y^2 + z^2 = 25", "z - 3 = 0"]).answer(), "x^2 + y^2 - 16");
}

#[test]
fn a_picture_finds_a_small_curve_far_away() {
    let picture = run(&["plot", "(x - 300)^2 + (y + 70)^2 = 1", "-o", "-"]);
    assert!(["zero-set", ">300<", ">-70<"].iter().all(|part| picture.answer().contains(part)));
}
