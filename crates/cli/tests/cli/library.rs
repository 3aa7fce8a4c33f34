//! The library says what the program says.

use std::sync::{Arc, Mutex};

use implicitize::{Answer, Certainty, ErrorKind, Input, Object, Options, query};

use crate::run::{run, run_with_input};

const DOME: &str = "1\n2 1\n0 0 0\n0 1 0\n1 0 2\n1 1 2\n2 0 0\n2 1 0\n";
const RIM: &str = "x;y\n5;0\n3;4,01\n-4;3\n0;-5\n-3;-4\n4;-3\n-5;0\n0;5\n4;3\n-3;4\n3;-4\n-4;-3\n";

/// The program, with this standard input, prints the answer: as text, and as JSON.
#[track_caller]
fn agrees(arguments: &[&str], input: &str, answer: &impl Answer) {
    assert_eq!(run_with_input(arguments, input).answer(), answer.to_string());
    assert_eq!(
        run_with_input(&[arguments, &["--json"]].concat(), input).answer(),
        answer.to_json()
    );
}

#[test]
fn each_command_is_one_call() -> Result<(), implicitize::Error> {
    let (plain, in_x) = (&Options::new(), &Options::new().with_variables(["x"]));
    let (curve, path) = ("x = t, y = t^2, z = t^3", "M 0 0 Q 1 2 2 0 L 0 0");
    agrees(&[curve], "", &implicitize::equation(curve, plain)?);
    agrees(&[path], "", &implicitize::equation(path, plain)?);
    agrees(&["chow", curve], "", &implicitize::chow(curve, plain)?);
    agrees(&["matrix", path], "", &implicitize::matrix(path, plain)?);
    agrees(&["polytope", path], "", &implicitize::polytope([path], plain)?);
    agrees(&["fit", "-"], RIM, &implicitize::fit(RIM, plain)?);
    let pair = ["a x + 1", "x^2 - b"];
    agrees(
        &["resultant", pair[0], pair[1], "--variables", "x"],
        "",
        &implicitize::resultant(pair, in_x)?,
    );
    agrees(&["side", path, "--point", "1,2"], "", &implicitize::side(path, &[1, 2], plain)?);
    agrees(&["member", path, "--point", "1,1"], "", &implicitize::member(path, &[1, 1], plain)?);
    agrees(&["invert", path, "--point", "2,0"], "", &implicitize::invert(path, &[2, 0], plain)?);
    agrees(
        &["intersect", path, "M 1 -1 V 3"],
        "",
        &implicitize::intersect(path, "M 1 -1 V 3", plain)?,
    );
    let hits = implicitize::ray(DOME, &[-1.0, 0.5, 0.5], &[1.0, 0.0, 0.0], plain)?;
    agrees(&["ray", "-", "--origin", "-1,0.5,0.5", "--direction", "1,0,0"], DOME, &hits);
    assert_eq!((hits.hits.len(), hits.certainty()), (2, Certainty::Approximate));
    assert_eq!(
        run(&["plot", path, "-o", "-"]).stdout.as_bytes(),
        implicitize::plot(path, plain)?.bytes
    );
    Ok(())
}

#[test]
fn control_points_in_doubles_are_the_patch_of_the_file() {
    let net = [[0, 0, 0], [0, 1, 0], [1, 0, 2], [1, 1, 2], [2, 0, 0], [2, 1, 0]]
        .map(|p| p.map(f64::from));
    let dome = implicitize::equation(Input::bezier(&[2, 1], &net, &[]).unwrap(), &Options::new());
    agrees(&["-"], DOME, &dome.unwrap());
    assert!(Input::bezier(&[1], &[[0.0, 0.0], [f64::NAN, 1.0]], &[]).is_err());
}

#[test]
fn a_batch_answers_in_order_and_names_a_bad_row() {
    let circle = Object::new("x = 70 cos t, y = 70 sin t", &Options::new()).unwrap();
    let mut rows: Vec<_> = (0..5000).map(|k| [f64::from(k % 100), 0.0]).collect();
    let signs = circle.batch_with(query::Side, &rows, |sides| sides.signs[0]).unwrap();
    assert!(rows.iter().zip(signs).all(|([x, _], sign)| x.total_cmp(&70.0) as i8 == sign));
    rows[4321][1] = f64::NAN;
    assert!(circle.batch(query::Side, &rows).unwrap_err().to_string().starts_with("row 4321: "));
}

#[test]
fn only_the_program_names_flags() {
    let wave = "x = t, y = sin t";
    let error = implicitize::equation(wave, &Options::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NoAnswer);
    assert!(
        error.to_string().contains("the option `approximate`") && !error.to_string().contains("--")
    );
    run(&[wave]).fails(1, "--approximate");
}

#[test]
fn an_option_that_would_go_unused_is_refused() {
    for options in [Options::new().with_dense_supports(true), Options::new().with_degree(2)] {
        let error = implicitize::equation("x = t, y = t^2", &options).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::BadInput, "{error}");
    }
}

#[test]
fn notes_reach_the_listener_and_the_answer() {
    let heard = Arc::new(Mutex::new(Vec::new()));
    let ear = heard.clone();
    let options =
        Options::new().with_listener(move |note| ear.lock().unwrap().push(note.to_owned()));
    let found = implicitize::equation("x = a cos t, y = sin t", &options).unwrap();
    assert_eq!(found.notes(), ["parameter t; constant a"]);
    assert_eq!(*heard.lock().unwrap(), found.notes());
}

#[test]
fn a_shader_rescales_an_equation_but_not_a_resultant() {
    let line = run(&["x = t, y = 10^25 t", "--format", "glsl"]);
    assert!(line.answer().len() < 20, "{}", line.answer());
    let value =
        run(&["resultant", "x - 10^25", "x + 10^25", "--variables", "x", "--format", "glsl"]);
    assert_eq!(value.answer().parse(), Ok(2e25));
}
