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

/// A circle of radius 5 about (1, 1), with a stray in row 3.
const RIM: &str = "x,y\n6,1\n4,5\n1,6\n9,9\n-3,4\n-2,-3\n5,-2\n";

#[test]
fn a_shape_comes_with_its_dimensions_and_strays() {
    for flag in ["--outliers", "--threshold=0.1"] {
        let found = run_with_input(&["fit", "-", "--shape", "Circle", flag, "--json"], RIM);
        let object = &found.json()[0];
        assert_eq!(object["equations"][0], "x^2 + y^2 - 2*x - 2*y - 23");
        assert_eq!((object["outliers"].to_string(), &object["points"]), ("[3]".into(), &7.into()));
        assert!((object["shape"]["radii"][0].as_f64().unwrap() - 5.0).abs() < 1e-12);
        assert!(found.stderr.contains("circle: centre (1, 1), radius 5"), "{}", found.stderr);
    }
    let ring = "5,0,7\n3,4,7\n0,5,7\n-4,3,7\n";
    let object = &run_with_input(&["fit", "-", "--shape", "circle", "--json"], ring).json()[0];
    assert!(object["dimension"] == 1 && object["equations"][1] == "z - 7");
    run_with_input(&["fit", "-", "--shape", "sphere"], RIM).fails(2, "3 coordinates");
    run_with_input(&["fit", "-", "--shape", "square"], RIM).fails(2, "torus");
    run_with_input(&["fit", "-", "--threshold", "0"], RIM).fails(2, "positive");
}

#[test]
fn a_picture_parts_the_points_from_the_strays() {
    let drawn = run_with_input(&["plot", "-", "--shape", "circle", "--outliers", "-o", "-"], RIM);
    let picture = drawn.answer();
    let dots = |class: &str| {
        let group = picture.lines().find(|line| line.contains(&format!("class=\"{class}\"")));
        group.unwrap().matches("<circle").count()
    };
    assert_eq!((dots("points"), dots("strays")), (6, 1));
    assert!(picture.contains("class=\"zero-set\""));
    run(&["plot", "x = t, y = t^2", "--outliers", "-o", "-"]).fails(2, "a file of points");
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
