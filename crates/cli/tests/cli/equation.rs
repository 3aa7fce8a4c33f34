use std::fs;

use serde_json::json;

use crate::run::{corpus, run, run_with_input};

#[test]
fn typed_formulas_give_their_results() {
    // For the rows that describe a message: the exit code, and what the message must hold.
    let mut refusals = [
        (1, "t stands both inside and outside sin, so there is no polynomial equation; --approximate fits one"),
        (1, "the image fills the plane, so no equation exists"),
        (2, "the denominator of x is zero"),
        (2, "line 1, column 5: unclosed bracket"),
        (3, "the degree is past the limit"),
    ]
    .into_iter();
    for row in fs::read_to_string(corpus("typed.tsv")).unwrap().lines().skip(1) {
        let (formula, expected) = row.split_once('\t').unwrap();
        if expected.starts_with("error:") {
            let (code, words) = refusals.next().unwrap();
            run(&[formula]).fails(code, words);
        } else {
            assert_eq!(run(&[formula]).answer(), expected, "{formula}");
        }
    }
    assert_eq!(refusals.next(), None);
}

#[test]
fn roots_and_offsets_reach_every_command() {
    let half = "x = t, y = sqrt(1 - t^2)";
    for (arguments, expected) in [
        (&["x = 2^t, y = 8^t + 1"][..], "x^3 - y + 1"),
        (&["x = t, y = sqrt(2) t", "--prove", "--format", "python"], "2*x - sqrt(2)*y"),
        (&["M 0 0 H 1 V 1", "--offset", "2"], "y^2 - 4\nx^2 - 2*x - 3"),
        (&["member", half, "--point", "3/5,4/5", "--point", "3/5,-4/5"], "true\nfalse"),
        (&["member", half, "--variety", "--point", "3/5,-4/5"], "true"),
        (&["side", "x = t, y = sqrt(2) t", "--point", "1,1.414", "--point", "1,1.415"], "1\n-1"),
        (&["ray", half, "--origin", "0,-2", "--direction", "0,1"], "t = 3 at (0, 1) [t = 0]"),
    ] {
        assert_eq!(run(arguments).answer(), expected, "{arguments:?}");
    }
    assert_eq!(
        run(&["intersect", half, "M 0 -2 V 2", "--json"]).json()[0]["points"],
        json!([[0.0, 1.0]])
    );
    run(&["x = t, y = 2^t"]).fails(1, "--approximate");
}

#[test]
fn a_file_gives_the_same_bytes_at_any_thread_count() {
    let expected = fs::read_to_string(corpus("bicubic.expected")).unwrap();
    for threads in ["1", "3"] {
        let path = corpus("bicubic.txt");
        assert_eq!(run(&[path.to_str().unwrap(), "--threads", threads]).answer(), expected.trim());
    }
}

#[test]
fn json_and_notes_describe_the_answer() {
    let arguments = ["x = a p^2, y = 2a p", "--parameters", "p", "--prove", "--method", "kernel"];
    let result = run(&[&arguments[..], &["--json"]].concat());
    let expected = json!({
        "variables": ["x", "y", "a"],
        "equations": ["4*x*a - y^2"],
        "dimension": 1,
        "certainty": "proved",
        "method": "kernel",
    });
    assert_eq!(result.json(), [expected]);
    assert_eq!(result.stderr, "note: parameter p; constant a\n");
    assert_eq!(run(&[&arguments[..], &["--quiet"]].concat()).stderr, "");
}

#[test]
fn formats_are_for_pasting() {
    for (format, expected) in [
        ("latex", "x^{2} - 2 y"),
        ("python", "x**2 - 2*y"),
        ("mathematica", "x^2 - 2*y"),
        ("singular", "x^2 - 2*y"),
        ("glsl", "x*x - 2.0*y"),
    ] {
        assert_eq!(run(&["t, t^2/2", "--format", format]).answer(), expected);
    }
}

#[test]
fn long_coefficients_are_scaled_for_shaders() {
    assert_eq!(
        run(&["x = t, y = t^2/3e40 + 1/2", "--format", "glsl"]).answer(),
        "1e-40*x*x - 3.0*y + 1.5"
    );
}

#[test]
fn a_twisted_cylinder_has_an_equation() {
    assert_eq!(run(&["x = cos(u + v), y = sin(u + v), z = v"]).answer(), "x^2 + y^2 - 1");
}

#[test]
fn a_constant_angle_is_written_in_each_language() {
    for (format, expected) in [
        ("plain", "x*tan(alpha/2) - y"),
        ("latex", r"x \tan(\alpha/2) - y"),
        ("mathematica", "x*Tan[alpha/2] - y"),
        ("singular", "x*tan_alpha_over_2 - y"),
        ("glsl", "x*tan(alpha/2.0) - y"),
    ] {
        let line = "x = t (1 + cos α), y = t sin α";
        assert_eq!(run(&[line, "--format", format]).answer(), expected);
    }
}

#[test]
fn a_hopeless_job_is_refused() {
    let path = corpus("bicubic.txt");
    run(&[path.to_str().unwrap(), "--max-memory", "1K"]).fails(3, "--max-memory");
}

#[test]
fn each_segment_gets_its_true_equation() {
    // A raised parabola, collinear and repeated control points, a half circle in two pieces.
    let path = "M 0 0 C 1 0 2 3 3 9 C 3 9 4 10 7 13 M 5 0 A 5 5 0 0 1 -5 0";
    let expected = ["x^2 - y", "x - y + 6", "x^2 + y^2 - 25", "x^2 + y^2 - 25"];
    assert_eq!(run(&[path]).answer(), expected.join("\n"));
    let chosen = run(&[path, "--patch", "1", "--json"]).json();
    assert_eq!((&chosen[0]["patch"], &chosen[0]["equations"]), (&json!(1), &json!([expected[1]])));
    run(&[path, "--patch", "4"]).fails(2, "they run from 0 to 3");
}

#[test]
fn a_rounded_arc_is_called_approximate() {
    let result = run(&["M 0 0 A 2 2 0 0 1 1 0", "--json"]);
    assert_eq!(result.json()[0]["certainty"], "approximate");
    assert!(result.stderr.contains("rounded"));
}

#[test]
fn degenerate_patches_get_their_true_equations() {
    // Each net is in tenths, as a function of the control point's indices.
    type Net = fn(i32, i32) -> [i32; 3];
    let cases: [(Net, &str); 4] = [
        (|i, j| [i, j, i * j], "10*x*y - z"),
        (|i, j| [i * i * i + j, j * j, 7 - i * i * i - j], "10*x + 10*z - 7"),
        // The edge i = 0 collapses to the apex of a cone over a raised parabola.
        (|i, j| [i * j, i * [0, 0, 3, 9][j as usize], i], "x^2 - y*z"),
        (|i, j| [i / 2, j * j, i / 2], "x - z"),
    ];
    let mut file = format!("{}\n", cases.len());
    for (net, _) in cases {
        file += "3 3\n";
        for [x, y, z] in (0..16).map(|k| net(k / 4, k % 4).map(|c| f64::from(c) / 10.0)) {
            file += &format!("{x} {y} {z}\n");
        }
    }
    assert_eq!(run_with_input(&["-"], file).answer(), cases.map(|case| case.1).join("\n"));
}
