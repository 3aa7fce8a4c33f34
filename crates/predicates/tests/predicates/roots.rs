//! Formulas with roots and conditions: nearest points, insides and self-crossings, against closed
//! forms and dense samples.

use std::f64::consts::{SQRT_2, TAU};

use implicitize_predicates::model::{FillRule, Formula};
use implicitize_predicates::{Certainty, Control, Location};

use super::*;

const SQUIRCLE: &str = "x = sign(cos t) sqrt(|cos t|), y = sign(sin t) sqrt(|sin t|)";
const LEMNISCATE: &str = "r^2 = cos 2θ";
const ELLIPSOID: &str = "x = sqrt(2) cos u sin v, y = sin u sin v, z = cos v";
const DOME: &str = "x = u, y = v, z = sqrt(1 - u^2 - v^2)";

#[test]
fn the_nearest_point_keeps_to_the_branch() {
    let cases = [
        ("x = t, y = sqrt(1 - t^2)", "3,4", 4.0, false),
        ("x = t, y = sqrt(1 - t^2)", "1/2,-2", 4.25f64.sqrt(), false),
        ("x = t, y = sqrt(1 - t^2)", "0,-1", SQRT_2, true),
        ("x = t, y = sqrt(1 - t^2)", "0,0", 1.0, true),
        ("x = t, y = sqrt(t), 1 <= t <= 4", "0,0", SQRT_2, false),
        ("x = t, y = |t|", "0,-3", 3.0, false),
        ("x = t, y = |t|", "0,2", SQRT_2, true),
        ("x = sqrt(2) cos t, y = sin t", "-3,0", 3.0 - SQRT_2, false),
        ("x = sqrt(2) cos t, y = sin t, 0 <= t <= pi/2", "-3,1", 3.0, false),
        ("x = a^3, y = b^3, a^2 + b^2 = 1", "3,0", 2.0, false),
        (LEMNISCATE, "2,0", 1.0, false),
        (DOME, "0,3,-4", 20f64.sqrt(), false),
        (DOME, "0,0,3", 2.0, false),
        ("x = u, y = v, z = sqrt(u^2 + v^2)", "0,0,-2", 2.0, false),
        (ELLIPSOID, "0,0,-3", 2.0, false),
    ];
    for (formula, at, distance, is_tied) in cases {
        let found = object(formula).nearest(&point(at));
        let found = found.unwrap_or_else(|error| panic!("{formula} from {at}: {error}"));
        assert_close(&[found.distance], &[distance], 1e-15);
        assert_eq!((found.is_tied, found.certainty), (is_tied, Certainty::Probable), "{formula}");
    }
}

#[test]
fn a_point_that_is_only_approached_is_a_limit() {
    for (formula, at, distance) in [
        ("x = t, y = sign(t)", "-1/2,2", 1.25f64.sqrt()),
        ("x = t/sqrt(1 + t^2), y = 1/sqrt(1 + t^2)", "1,-1", 1.0),
        ("x = exp(t), y = sqrt(2) exp(t)", "-3,-4", 5.0),
    ] {
        let found = object(formula).nearest(&point(at)).unwrap();
        assert_close(&[found.distance], &[distance], 1e-15);
        assert!(found.preimage.unwrap().is_limit, "{formula}");
        assert_eq!(found.certainty, Certainty::Approximate);
    }
}

#[test]
fn closed_curves_agree_with_a_fine_polygon() {
    const SIDES: usize = 20_000;
    let mut random = Control::new().random(15);
    for text in [
        SQUIRCLE,
        "x = sin t, y = sin(2t + pi/4)",
        "x = cos t + sqrt(3) cos 2t, y = sin t + sqrt(3) sin 2t",
        "x = sin t, y = sqrt(2 + cos t)",
    ] {
        let (curve, formula) = (object(text), text.parse::<Formula>().unwrap());
        let corner = |k: usize| formula.evaluate(&[TAU * (k as f64 + 0.5) / SIDES as f64]);
        let polygon: Vec<_> = (0..=SIDES).map(corner).collect();
        for _ in 0..4 {
            let at = [(); 2].map(|()| f64::from(random.random_range(-24..24)) / 16.0 + 0.03125);
            let offsets: Vec<_> = polygon.iter().map(|p| [p[0] - at[0], p[1] - at[1]]).collect();
            let turn = |&[[a, b], [c, d]]: &[[f64; 2]; 2]| (a * d - b * c).atan2(a * c + b * d);
            let turns = offsets.array_windows().map(turn).sum::<f64>() / TAU;
            assert_eq!(
                curve.inside(&at).unwrap().winding,
                Some(turns.round() as i32),
                "{text} {at:?}"
            );
            let least = offsets.iter().map(|[x, y]| x.hypot(*y)).fold(f64::MAX, f64::min);
            let distance = curve.nearest(&at).unwrap().distance;
            assert!((least - 1e-3..=least + 1e-12).contains(&distance), "{text} {at:?}");
        }
    }
}

#[test]
fn a_closed_set_has_an_inside_and_an_open_one_says_why_not() {
    let locate = |formula: &str, at: &str| object(formula).inside(&point(at)).map(|i| i.location);
    assert_eq!(locate(LEMNISCATE, "1/2,0").unwrap(), Location::Inside);
    assert_eq!(locate(LEMNISCATE, "0,1/10").unwrap(), Location::Outside);
    assert_eq!(locate(LEMNISCATE, "0,0").unwrap(), Location::Boundary);
    assert_eq!(locate(ELLIPSOID, "7/5,0,0").unwrap(), Location::Inside);
    assert_eq!(locate(ELLIPSOID, "10/7,0,0").unwrap(), Location::Outside);
    for (formula, at, reason) in [
        ("x = t, y = sqrt(1 - t^2)", "0,1/2", "an end or edge"),
        ("x = sqrt(2) cos t, y = sin t, 0 <= t <= 6.28", "0,0", "an end or edge"),
        ("x = t, y = sqrt(1 + t^2)", "0,2", "infinity"),
        (DOME, "0,0,1/2", "an end or edge"),
    ] {
        let error = locate(formula, at).unwrap_err().to_string();
        assert!(error.contains(reason), "{formula}: {error}");
    }
    let twice = domain("0..4pi").with_fill_rule(FillRule::EvenOdd);
    let found = prepared("x = sqrt(2) cos t, y = -sin t", &twice).inside(&[0, 0]).unwrap();
    assert_eq!((found.location, found.winding), (Location::Outside, Some(-2)));
}

#[test]
fn only_traced_branches_cross() {
    let crossings = |formula: &str| {
        let found = object(formula).self_intersection().unwrap();
        (found.points.into_iter().map(|c| c.point).collect::<Vec<_>>(), found.overlaps.len())
    };
    let origin = vec![vec![0.0, 0.0]];
    assert_eq!(crossings(LEMNISCATE), (origin.clone(), 0));
    assert_eq!(crossings("x = t^2 - 1, y = sqrt(2) (t^3 - t)"), (origin.clone(), 0));
    assert_eq!(crossings("x = t^2 - 1, y = sqrt(2) (t^3 - t), -1 <= t <= 2"), (origin, 0));
    // One branch of a node, a loop that only closes, a corner and a cusp.
    assert_eq!(crossings("x = t, y = t sqrt(t + 1)"), (vec![], 0));
    assert_eq!(crossings("x = t^2 - 1, y = sqrt(2) (t^3 - t), -1 <= t <= 1"), (vec![], 0));
    assert_eq!(crossings("x = t, y = |t|"), (vec![], 0));
    assert_eq!(crossings("x = t^2, y = sqrt(2) t^3"), (vec![], 0));
    assert_eq!(crossings("x = cos t, y = |sin t|"), (vec![], 1));
    assert_eq!(crossings("x = t^2 - 1, y = t^3 - t, z = sqrt(1 + t^2)").0, [[0.0, 0.0, SQRT_2]]);
}
