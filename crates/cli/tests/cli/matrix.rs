//! `implicitize matrix`.

use serde_json::json;

use crate::run::{Run, run, run_with_input};

const FOLIUM: &str = "x = 3t/(1+t^3), y = 3t^2/(1+t^3)";

fn of_samples(rows: impl Iterator<Item = String>, flags: &[&str]) -> Run {
    run_with_input(
        &[&["matrix", "--samples", "-"], flags].concat(),
        rows.collect::<Vec<_>>().join("\n"),
    )
}

fn folium_rows(count: i32) -> impl Iterator<Item = String> {
    (0..count).map(|t| format!("{t},{}/{q},{}/{q}", 3 * t, 3 * t * t, q = 1 + t.pow(3)))
}

#[test]
fn a_formula_and_its_samples_give_one_matrix() {
    let matrix = "[-y, 0, x]\n[x, -y, -3]\n[0, x, y]";
    assert_eq!(run(&["matrix", FOLIUM]).answer(), matrix);
    for method in ["auto", "doubling", "slopes"] {
        assert_eq!(of_samples(folium_rows(8), &["--method", method]).answer(), matrix);
    }
    let object = &of_samples(folium_rows(8), &["--json"]).json()[0];
    assert_eq!(
        [&object["degree"], &object["nu"], &object["mu"]],
        [&json!(3), &json!(2), &json!([1, 2])]
    );
    assert_eq!(object["parameterization"], json!(["x = (3*t)/(t^3 + 1)", "y = (3*t^2)/(t^3 + 1)"]));
}

#[test]
fn other_things_can_be_shown() {
    assert_eq!(run(&["matrix", FOLIUM, "--show", "equation"]).answer(), "x^3 + y^3 - 3*x*y");
    assert_eq!(run(&["matrix", FOLIUM, "--show", "mu-basis"]).answer(), "x*t - y\ny*t^2 + x - 3*t");
    let low = &run(&["matrix", FOLIUM, "--nu", "1", "--json"]).json()[0];
    assert_eq!([&low["matrix"], &low["faithful"]], [&json!([["-y"], ["x"]]), &json!(false)]);
}

#[test]
fn surfaces_give_their_bidegree() {
    let rows = (0..64)
        .map(|k| (k / 8, k % 8))
        .map(|(u, v)| format!("{u} {v} {} {} {}", u + v, u * v, u * v * v + u));
    let object = &of_samples(rows, &["--parameters", "2", "--json"]).json()[0];
    assert_eq!([&object["degree"], &object["nu"]], [&json!([1, 2]), &json!([1, 1])]);
}

#[test]
fn rounded_decimals_and_trails_are_approximate() {
    let points = || (0..60).map(|k| f64::from(k) / 30.0).map(|t| (t, 3.0 * t / (1.0 + t.powi(3))));
    let rounded = points().map(|(t, x)| format!("{t:.8},{x:.8},{:.8}", t * x));
    let object = &of_samples(rounded, &["--json"]).json()[0];
    assert_eq!(
        [&object["degree"], &object["mu"], &object["certainty"]],
        [&json!(3), &json!([1, 2]), &json!("approximate")]
    );
    assert!(object["gap"].as_f64().unwrap() > 1e4);
    let trail = of_samples(
        points().map(|(t, x)| format!("{x},{}", t * x)),
        &["--parameters", "0", "--json"],
    );
    assert_eq!(trail.json()[0]["certainty"], "approximate");
}

#[test]
fn mistakes_are_explained() {
    of_samples(folium_rows(7), &[]).fails(1, "needs at least 8");
    of_samples(folium_rows(9).chain(["2,1,1".to_owned()]), &[]).fails(2, "lines 3 and 10");
    of_samples(folium_rows(20).chain(["30,1,1".to_owned()]), &[]).fails(1, "line 21");
    of_samples(folium_rows(20), &["--max-degree", "2"]).fails(1, "degree up to 2");
    of_samples(folium_rows(20), &["--parameters", "2"]).fails(2, "at least 5 columns");
    run(&["matrix", "x = a t, y = t^2"]).fails(1, "constants a");
    run(&["matrix", FOLIUM, "--nu", "100000"]).fails(3, "past the limit");
}
