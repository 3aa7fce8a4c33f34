//! `inside`, `nearest`, `intersect --self` and `ray --first`.

use serde_json::json;

use crate::run::{run, run_with_input};

const NESTED: &str = "M 0 0 H 6 V 6 H 0 Z M 2 2 H 4 V 4 H 2 Z";

#[test]
fn inside_follows_the_fill_rule_in_batches() {
    let table = "x,y\n3,3\n1,1\n2,3\n6.00000000000000000001,3\n";
    let located = |more: &[&str]| {
        run_with_input(&[&["inside", NESTED, "--points", "-"], more].concat(), table)
    };
    assert_eq!(located(&[]).answer(), "inside\ninside\nboundary\noutside");
    assert_eq!(located(&["--fill-rule", "evenodd"]).answer(), "outside\ninside\nboundary\noutside");
    assert_eq!(
        located(&["--json"]).json()[0],
        json!({"location": "inside", "winding": 2, "certainty": "proved"})
    );
    run(&["inside", "M 0 0 H 6 V 6", "--point", "5,1"]).fails(1, "(6, 6)");
}

#[test]
fn a_drawing_is_filled_as_a_browser_fills_it() {
    let drawing = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg"><path style="fill-rule:evenodd" d="{NESTED}"/>
        <polyline points="10,0 16,0 16,6"/><line x1="20" x2="30"/></svg>"#
    );
    let found = run_with_input(
        &["inside", "-", "--point", "3,3", "--point", "15,1", "--point", "25,0"],
        drawing,
    );
    assert_eq!(found.answer(), "outside\ninside\noutside");
    assert!(
        found.stderr.contains("closed by a line") && found.stderr.contains("left out"),
        "{}",
        found.stderr
    );
}

#[test]
fn nearest_is_signed_and_tells_of_ties() {
    let found =
        run(&["nearest", NESTED, "--point", "1,3", "--point", "9,10", "--signed", "--json"]).json();
    assert_eq!([&found[0]["distance"], &found[0]["tied"]], [&json!(-1.0), &json!(true)]);
    assert_eq!([&found[1]["distance"], &found[1]["point"]], [&json!(5.0), &json!([6.0, 6.0])]);
    assert!(run(&["nearest", "x = 2 cos t, y = 2 sin t", "--point", "0,0"]).stderr.contains("tie"));
    run(&["nearest", "x = t, y = t^2", "--point", "0,1", "--signed"]).fails(1, "closed");
}

#[test]
fn a_curve_meets_itself_without_a_second_input() {
    assert_eq!(
        run(&["intersect", "x = t^2 - 1, y = t^3 - t", "--self"]).answer(),
        "(0, 0) [t = -1] [t = 1]"
    );
    assert_eq!(run(&["intersect", NESTED, "--self"]).answer(), "none");
    run(&["intersect", NESTED, NESTED, "--self"]).fails(2, "--self");
    run(&["intersect", NESTED]).fails(2, "INPUT");
}

#[test]
fn a_ray_can_stop_at_its_first_hit() {
    let found = run(&["ray", NESTED, "--origin", "1,3", "--direction", "1,0", "--first"]);
    assert_eq!(found.answer(), "t = 1 at (2, 3) [t = 0.5 on patch 7]");
}
