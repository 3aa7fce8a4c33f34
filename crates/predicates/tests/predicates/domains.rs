//! The ends of a domain, and loops too small for the tracing grid.

use super::*;

#[test]
fn ends_are_decided_exactly() {
    let exponential = "x = exp(t), y = exp(2t)";
    let turn = "x = cos(pi t), y = sin(pi t)";
    for (formula, range, at, count) in [
        (CIRCLE, "1e-16..1", "1,0", 0),
        (CIRCLE, "-1e-40..1", "1,0", 1),
        (CIRCLE, "0..2pi", "1,0", 2),
        (CIRCLE, "0..6.28318530717958647692", "1,0", 1),
        (CIRCLE, "0..6.28318530717958647693", "1,0", 2),
        (CIRCLE, "0..pi", "-1,0", 1),
        (CIRCLE, "0..3.14159265358979323846", "-1,0", 0),
        (CIRCLE, "0..3.14159265358979323847", "-1,0", 1),
        (CIRCLE, "3.14159265358979323847..4", "-1,0", 0),
        (CIRCLE, "0..0.92729521800161223242", "3/5,4/5", 0),
        (CIRCLE, "0..0.92729521800161223243", "3/5,4/5", 1),
        ("x = cos t, y = cos 2t", "0..pi/3", "1/2,-1/2", 1),
        ("x = cos t, y = cos 2t", "pi/3..1.5", "1/2,-1/2", 1),
        (turn, "0..1/2", "0,1", 1),
        (turn, "0..0.49999999999999999999", "0,1", 0),
        (exponential, "1e-30..1", "1,1", 0),
        (exponential, "0..0.69314718055994530941", "2,4", 0),
        (exponential, "0..0.69314718055994530942", "2,4", 1),
        (exponential, "-0.69314718055994530941..0", "1/2,1/4", 0),
        ("x = t, y = 0", "0..pi", "3.14159265358979323846,0", 1),
        ("x = t, y = 0", "0..pi", "3.14159265358979323847,0", 0),
    ] {
        let found = bounded(formula, range).invert(&point(at)).unwrap();
        assert_eq!(found.len(), count, "{formula} on {range} at {at}: {found:?}");
    }
}

#[test]
fn a_tiny_loop_of_high_degree_is_found_and_a_touch_is_admitted() {
    let plane = object("x = u, y = v, z = 0");
    let bowl = |depth: &str| {
        let height = format!("((u - 0.3)^2 + (v - 0.7)^2) (2 + u^7 v^6) - {depth}");
        plane.intersect(&bounded(&format!("x = u, y = v, z = {height}"), "0..1,0..1")).unwrap()
    };
    let dip = bowl("2e-10");
    let [circle] = &dip.sections[0].polylines[..] else { panic!("{dip:?}") };
    assert!(dip.is_complete && circle.len() > 8 && circle.first() == circle.last());
    circle.iter().for_each(|p| assert_close(&[(p[0] - 0.3).hypot(p[1] - 0.7)], &[1e-5], 1e-9));
    assert!(!bowl("0").is_complete);
    let clear = bowl("(-1e-9)");
    assert!(clear.is_complete && clear.sections[0].polylines.is_empty());
}
