//! `member`, `side`, `invert`, `ray`, `intersect` and `plot`.

use std::fs;

use serde_json::json;

use crate::run::{run, run_with_input};

const CIRCLE: &str = "x = cos t, y = sin t";
const TORUS: &str = "x = (2 + cos v) cos u, y = (2 + cos v) sin u, z = sin v";

/// Two flat squares side by side.
const SQUARES: &str = "2\n1 1\n0 0 0\n0 1 0\n1 0 0\n1 1 0\n1 1\n1 0 0\n1 1 0\n2 0 0\n2 1 0\n";
const CLOUD: &str = "x,y\n5,0\n3,4\n0,5\n-4,3\n-3,-4\n4,-3\n-5,0\n";

#[test]
fn points_take_signs_and_fractions() {
    let points = ["--point", "-3/5,4/5", "--point", "0,0", "--point", "(1, 1e-40)"];
    assert_eq!(run(&[&["side", CIRCLE], &points[..]].concat()).answer(), "0\n-1\n1");
    assert_eq!(run(&[&["member", CIRCLE], &points[..]].concat()).answer(), "true\nfalse\nfalse");
    assert_eq!(
        run(&["member", "t, t^2, t^3", "--point", "2,4,8", "--point", "2,4,9"]).answer(),
        "true\nfalse"
    );
}

#[test]
fn membership_tells_the_variety_from_the_patch() {
    let answer =
        &run(&["member", CIRCLE, "--domain", "0..1", "--point", "-1,0", "--json"]).json()[0];
    assert_eq!(
        [&answer["member"], &answer["on_variety"], &answer["on_patch"]],
        [false, true, false]
    );
}

#[test]
fn a_batch_gives_a_line_for_each_row_until_a_bad_one() {
    let rows = "x;y\r\n".to_owned() + &"0,6;0,8\r\n2;0\r\n".repeat(3000);
    assert_eq!(
        run_with_input(&["side", CIRCLE, "--points", "-"], rows).stdout,
        "0\n1\n".repeat(3000)
    );
    let named = run_with_input(&["ray", CIRCLE, "--rays", "-"], "id,dx,dy,ox,oy\n7,2,0,0,0\n");
    assert_eq!(named.answer(), "t = 0.5 at (1, 0) [t = 0]");
    let broken = run_with_input(&["ray", CIRCLE, "--rays", "-"], "0,0,1,0\n5,5,1,0\n0,0,0,0\n");
    assert_eq!((broken.code, broken.stdout.as_str()), (Some(2), "t = 1 at (1, 0) [t = 0]\nnone\n"));
    assert!(broken.stderr.contains("line 3"), "{}", broken.stderr);
}

#[test]
fn inversion_speaks_of_angles_and_infinity() {
    assert_eq!(run(&["invert", CIRCLE, "--point", "-1,0"]).answer(), "t = 3.141592653589793");
    let folium = "x = 3t/(1+t^3), y = 3t^2/(1+t^3)";
    assert_eq!(
        run(&["invert", folium, "--point", "0,0", "--json"]).json()[0]["parameters"],
        json!([[0.0], ["inf"]])
    );
}

#[test]
fn every_method_finds_the_double_hit() {
    for method in ["auto", "interpolation", "syzygy"] {
        let arguments = [
            "ray",
            "x = s, y = t, z = s^2 t^2",
            "--origin",
            "-1,2,0",
            "--direction",
            "2,0,0",
            "--json",
            "--method",
            method,
        ];
        let hit = json!({ "t": 0.5, "point": [0.0, 2.0, 0.0], "multiplicity": 2, "parameters": [0.0, 2.0], "patch": 0 });
        assert_eq!(run(&arguments).json()[0]["hits"], json!([hit]));
    }
}

#[test]
fn patches_keep_their_numbers_and_share_a_seam() {
    let shoot = |more: &[&str]| {
        run_with_input(
            &[&["ray", "-", "--origin", "1,0.5,2", "--direction", "0,0,-1", "--json"], more]
                .concat(),
            SQUARES,
        )
        .json()
    };
    let hits = &shoot(&[])[0]["hits"];
    assert_eq!((hits.as_array().unwrap().len(), &hits[0]["also"][0]["patch"]), (1, &json!(1)));
    assert_eq!(shoot(&["--patch", "1"])[0]["hits"][0]["patch"], 1);
    assert_eq!(run_with_input(&["side", "-", "--point", "0,0,-1"], SQUARES).answer(), "-1 -1");
}

#[test]
fn clouds_answer_what_needs_no_parameters() {
    assert_eq!(run_with_input(&["member", "-", "--point", "0,-5"], CLOUD).answer(), "true");
    run_with_input(&["invert", "-", "--point", "0,-5"], CLOUD).fails(1, "no parameters");
}

#[test]
fn intersections() {
    assert_eq!(
        run(&["intersect", "M 0 0 Q 0 5 0 10", "M -3 5 L 3 5", "--json"]).json()[0]["points"],
        json!([[0.0, 5.0]])
    );
    assert_eq!(
        run(&["intersect", "M 0 0 L 4 4", "M 1 1 L 9 9"]).answer(),
        "overlap from 0.25 to 1"
    );
    let section = &run(&["intersect", "x = u, y = v, z = 0", TORUS, "--json"]).json()[0];
    assert_eq!(
        (&section["equations"], section["polylines"].as_array().unwrap().len()),
        (&json!(["sin(v)"]), 2)
    );
}

#[test]
fn mistakes_are_named() {
    run(&["side", CIRCLE, "--point", "1,2,3"]).fails(2, "3 coordinates");
    run(&["side", CIRCLE, "--point", "1,a"]).fails(2, "--point 1,a");
    run(&["side", "t, t^2, t^3", "--point", "1,2,3"]).fails(1, "no sides");
    run(&["ray", "x = a cos t, y = sin t", "--origin", "0,0", "--direction", "1,0"])
        .fails(2, "--set a=");
    run(&["ray", CIRCLE, "--origin", "0,0", "--direction", "1,0", "--method", "magic"])
        .fails(2, "interpolation, syzygy");
    run(&["intersect", CIRCLE, TORUS]).fails(2, "coordinates");
    run(&["plot", CIRCLE, "-o", "circle.jpg"]).fails(2, "circle.svg");
    run(&["plot", TORUS, "-o", "torus.svg"]).fails(2, ".png");
}

#[test]
fn a_drawing_has_sides_zero_set_and_arc() {
    let drawn = run(&["plot", CIRCLE, "--domain", "0..1", "--window", "-2..2,-2..2", "-o", "-"]);
    for part in [
        r#"<rect class="positive""#,
        r#"<path class="negative""#,
        "zero-set",
        r#"class="curve""#,
        "f = x^2 + y^2 - 1",
    ] {
        assert!(drawn.answer().contains(part), "{part}");
    }
    assert!(
        run_with_input(&["plot", "-", "-o", "-"], CLOUD).answer().matches("<circle").count() == 7
    );
}

#[test]
fn a_view_shows_the_torus_with_its_hole() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("torus.png");
    run(&["plot", TORUS, "--size", "40", "--view", "0,90", "-o", path.to_str().unwrap()]).answer();
    let mut reader =
        png::Decoder::new(std::io::Cursor::new(fs::read(path).unwrap())).read_info().unwrap();
    let mut pixels = vec![0; 40 * 40 * 3];
    reader.next_frame(&mut pixels).unwrap();
    let is_white = |x: usize| pixels[(20 * 40 + x) * 3] == 255;
    assert_eq!([0, 8, 20, 31, 39].map(is_white), [true, false, true, false, true]);
}
