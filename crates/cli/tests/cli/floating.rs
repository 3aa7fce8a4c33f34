//! `fit` and `equation --approximate`.

use crate::run::{run, run_with_input};

#[test]
fn exact_points_give_an_exact_equation_in_their_own_names() {
    let file = "Rim\nu;v\n1;0\n0,6;0,8\n0;1\n-4/5;3/5\n-5/13;-12/13\n0;-1\n";
    assert_eq!(run_with_input(&["fit", "-"], file).answer(), "u^2 + v^2 - 1");
    let object = &run_with_input(&["fit", "-", "--json", "--approximate"], file).json()[0];
    assert_eq!(object["equations"][0], "u^2 + v^2 - 1");
    assert!(
        object["certainty"] == "approximate" && object["degree"] == 2 && object["unique"] == true
    );
    assert!(object["residual"].as_f64().unwrap() < 1e-14);
}

#[test]
fn degenerate_points_are_not_unique() {
    let found =
        run_with_input(&["fit", "-", "--degree", "2", "--json"], "1,1\n2,2\n3,3\n4,4\n0,5\n");
    assert_eq!(found.json()[0]["unique"], false);
    assert!(found.stderr.contains("not unique"));
}

#[test]
fn bad_points_are_named() {
    run_with_input(&["fit", "-"], "1,2\n3,NaN\n5,6\n").fails(2, "line 2, column 2");
    run_with_input(&["fit", "-", "--normals"], "1,2\n3,4\n").fails(2, "no normals");
    run_with_input(&["fit", "-"], "1e308,2\n3,4\n").fails(3, "change the unit");
    run_with_input(&["fit", "-", "--degree", "500"], "1,2\n3,4\n").fails(3, "degree 75 or less");
}

#[test]
fn approximations_report_their_distance_and_expansion() {
    assert_eq!(run(&["x = sqrt(2) cos t, y = sin t", "--approximate"]).answer(), "x^2 + 2*y^2 - 2");
    let arguments =
        ["x = t, y = sin t", "--approximate", "--degree", "3", "--domain", "0..pi", "--json"];
    let object = &run(&arguments).json()[0];
    assert!(object["degree"] == 3 && object["expansion"]["basis"] == "chebyshev");
    assert!((1e-6..1e-2).contains(&object["distance"].as_f64().unwrap()));
    let papers =
        ["--approximate", "--sampling", "unit-circle", "--basis", "monomial", "--method", "plu"];
    assert_eq!(run(&[&["x = t^2, y = t^3"], &papers[..]].concat()).answer(), "x^3 - y^2");
    run(&["x = t, y = t^2", "--degree", "2"]).fails(2, "--approximate");
}
