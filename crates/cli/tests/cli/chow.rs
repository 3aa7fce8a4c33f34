//! `implicitize chow`, and `equation` in higher codimension.

use crate::run::run;

const CUBIC: &str = "x = t, y = t^2, z = t^3";

#[test]
fn a_space_curve_has_several_equations_and_a_note() {
    let found = run(&[CUBIC]);
    assert_eq!(found.answer(), "x^2 - y\nx*y - z\nx*z - y^2");
    assert!(found.stderr.contains("no single equation"));
    let object = &run(&[CUBIC, "--prove", "--json"]).json()[0];
    assert_eq!((&object["dimension"], &object["certainty"]), (&1.into(), &"proved".into()));
    assert_eq!(run(&["x = 1, y = 2"]).answer(), "x - 1\ny - 2");
}

#[test]
fn chow_forms_and_cones() {
    assert_eq!(run(&["chow", "t, t^2"]).answer(), "p01*p12 - p02^2");
    let cones = run(&["chow", CUBIC, "--cones"]);
    assert_eq!(cones.answer().lines().count(), 4);
    assert_eq!(run(&["chow", CUBIC, "--cones", "--method", "sylvester"]).answer(), cones.answer());
    run(&["chow", "s, t, s*t, s^2", "--cones", "--method", "sylvester"])
        .fails(2, "curve in 3-space");
    run(&["chow", "x = s, y = t"]).fails(1, "fills the plane");
}
