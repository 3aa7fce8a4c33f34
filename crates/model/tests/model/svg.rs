use std::f64::consts::TAU;

use implicitize_model::{Patch, PatchFile, Rational};
use proptest::prelude::*;

use crate::{assert_refused, patches};

fn document(body: &str) -> String {
    format!("<?xml version=\"1.0\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\">\n{body}</svg>")
}

fn at(patch: &Patch, t: (i32, i32)) -> Vec<Rational> {
    patch.map().evaluate(&[t.into()]).unwrap()
}

#[test]
fn shorthands_mean_their_long_forms() {
    for (short, long) in [
        ("m1.5.5-1e0,2h1v-.5z", "M 1.5 0.5 L 0.5 2.5 L 1.5 2.5 L 1.5 2 L 1.5 0.5"),
        ("M0 0q1 1 2 0t2 0 2 0", "M 0 0 Q 1 1 2 0 Q 3 -1 4 0 Q 5 1 6 0"),
        ("M0 0c0 1 1 1 1 0s1-1 1 0T3 1", "M 0 0 C 0 1 1 1 1 0 C 1 -1 2 -1 2 0 Q 2 0 3 1"),
        ("M0 0H1V1H0V0Zl2 2", "M 0 0 L 1 0 1 1 0 1 0 0 2 2"),
        ("M0 0a1 1 0 012 0a0 1 0 001 1", "M 0 0 A 0.5 0.5 30 1 1 2 0 L 3 1"),
    ] {
        assert_eq!(patches(short), patches(long), "{short}");
    }
}

#[test]
fn elements_and_transforms_mean_their_paths() {
    for (body, path) in [
        (r#"<polygon points="0,0 1,0 0,1"/>"#, "M0 0H1L0 1Z"),
        (r#"<line x2="1in" y2="2px"/>"#, "M0 0L96 2"),
        (r#"<rect x="1" width="2" height="3"/>"#, "M1 0H3V3H1Z"),
        (r#"<circle cx="1" r="2"/>"#, "M3 0A2 2 0 0 1-1 0A2 2 0 0 1 3 0"),
        (r#"<defs><path d="M0 0H5"/></defs><path d="M0 0H1"/>"#, "M0 0H1"),
        (
            r#"<g transform="translate(0.1) scale(2,3)"><path transform="rotate(90 1 0)" d="M0 0H2"/></g>"#,
            "M2.1-3V3",
        ),
        (r#"<path transform="matrix(1 2 3 4 5 6),skewX(45)" d="M0 0V1"/>"#, "M5 6L9 12"),
    ] {
        assert_eq!(patches(&document(body)), patches(path), "{body}");
    }
}

#[test]
fn rational_arcs_are_exact() {
    for piece in patches("M 9 5 A 5 10 90 1 1 -5 4") {
        assert!(!piece.is_rounded());
        let [x, y] = <[Rational; 2]>::try_from(at(&piece, (3, 11))).unwrap();
        // Of the two ellipses through these ends, the flags choose the one about (1, 8).
        assert_eq!(((x - 1u32) / 10u32).square() + ((y - 8u32) / 5u32).square(), 1);
    }
}

#[test]
fn damage_is_named_and_placed() {
    assert_refused("M 0 0 C 1 1 2", "line 1, column 14: expected a number, but the data ends");
    assert_refused("M 0 0 A 1 1 0 2 0 1 1", "expected a flag");
    assert_refused("M 0 0 H 1 Z 2", "expected a path command");
    assert_refused(&document(r#"<path d="M 0 0 X"/>"#), "line 3, column 16");
    assert_refused(&document("<path"), "line 3, column 6: not XML");
    assert_refused(&document("<text>a</text>"), "no curve or surface; <text> is ignored");
    assert_refused(&document(&"<g>".repeat(100_000)), "past the limit");
}

proptest! {
    #![proptest_config(crate::seeded(200))]

    #[test]
    fn arcs_follow_a_planted_ellipse(
        radii in [0.5..3.0f64, 0.5..3.0f64],
        degrees in -400..400i32,
        start in 0.0..TAU,
        sweep in prop_oneof![0.1..3.0f64, 3.3..6.2f64, -3.0..-0.1f64, -6.2..-3.3f64],
    ) {
        let ((sin, cos), [rx, ry]) = (f64::from(degrees).to_radians().sin_cos(), radii);
        let point = |angle: f64| {
            let (x, y) = (rx * angle.cos(), ry * angle.sin());
            format!("{} {}", cos * x - sin * y, sin * x + cos * y)
        };
        let flags = [sweep.abs() > TAU / 2.0, sweep > 0.0].map(u8::from);
        let (from, to) = (point(start), point(start + sweep));
        let path = format!("M {from} A {rx} {ry} {degrees} {} {} {to}", flags[0], flags[1]);
        let mut angle = start;
        for piece in path.parse::<PatchFile>().unwrap().patches {
            for t in [(1, 2), (1, 1)] {
                let [x, y] = [0, 1].map(|axis| at(&piece, t)[axis].to_f64());
                let (u, v) = ((cos * x + sin * y) / rx, (cos * y - sin * x) / ry);
                prop_assert!((u.hypot(v) - 1.0).abs() < 1e-10);
                angle += (v.atan2(u) - angle + TAU / 2.0).rem_euclid(TAU) - TAU / 2.0;
            }
        }
        prop_assert!((angle - start - sweep).abs() < 1e-10);
    }
}
