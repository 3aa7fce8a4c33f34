//! Inside, boundary or outside.

use implicitize_predicates::Location::{self, Boundary, Inside, Outside};
use implicitize_predicates::{Certainty, Control, FillRule, Polynomial};

use super::patches::globe;
use super::paths::{awkward_path, awkward_point, winding};
use super::*;

const TORUS: &str = "x = (3 + cos v) cos u, y = (3 + cos v) sin u, z = sin v";

#[track_caller]
fn assert_locations(object: &Object, expected: &[(&str, Location)]) {
    for (at, location) in expected {
        assert_eq!(object.inside(&point(at)).unwrap().location, *location, "{at}");
    }
}

#[track_caller]
fn assert_open(object: &Object, place: &str) {
    let message = object.inside(&vec![7; object.variables().len()]).unwrap_err().to_string();
    assert!(message.contains("closed") && message.contains(place), "{message}");
}

#[test]
fn awkward_paths_agree_with_the_cauchy_index() {
    let (mut random, mut seen) = (Control::new().random(6), [0; 3]);
    for _ in 0..150 {
        let path = awkward_path(&mut random);
        let object = model(&path);
        for _ in 0..12 {
            let at = awkward_point(&path, &mut random);
            let found = object.inside(&at).unwrap();
            assert_eq!(
                (found.winding, found.certainty),
                (winding(&path, &at), Certainty::Proved),
                "{at:?} {path:?}"
            );
            seen[(found.location as i8 + 1) as usize] += 1;
        }
    }
    assert!(seen.iter().all(|&count| count > 100), "{seen:?}");
}

#[test]
fn fill_rules_directions_and_gaps() {
    let nested = path("M 0 0 H 6 V 6 H 0 Z M 2 2 H 4 V 4 H 2 Z");
    assert_eq!(model(&nested).inside(&[3, 3]).unwrap().winding, Some(2));
    let odd =
        Object::from_patches(&nested, &Options::new().with_fill_rule(FillRule::EvenOdd)).unwrap();
    assert_locations(&odd, &[("3,3", Outside), ("1,2", Inside), ("2,3", Boundary)]);
    assert_locations(
        &model(&path("M 0 0 H 4 M 0 4 L 4 0 M 0 0 V 4")),
        &[("1,1", Inside), ("3,3", Outside), ("-1,0", Outside)],
    );
    let ajar = path("M 0 0 H 4 V 4 L 0 0.001");
    assert_open(&model(&ajar), "(0, 0.001)");
    let loose = Object::from_patches(&ajar, &Options::new().with_tolerance(0.01)).unwrap();
    assert_locations(&loose, &[("3,1", Inside), ("4.005,1", Boundary), ("-1,0.0005", Outside)]);
    assert_locations(
        &model(&path("M 1e200 0 H 2e200 V 1e-200 Z")),
        &[("1.9e200,1e-201", Inside), ("1.5e200,5e-201", Boundary)],
    );
    assert!(model(&nested).inside(&[f64::NAN, 0.0]).is_err());
}

#[test]
fn each_element_of_a_drawing_has_its_own_rule() {
    let file: PatchFile = r#"<svg xmlns="http://www.w3.org/2000/svg">
        <path fill-rule="evenodd" d="M 0 0 H 6 V 6 H 0 Z M 2 2 H 4 V 4 H 2 Z"/>
        <path d="M 10 0 h 6 v 6 h -6 Z M 12 2 h 2 v 2 h -2 Z"/>
        <path d="M 5 0 V 6 H 8"/>
        <path fill="none" d="M 20 0 H 26 V 6"/></svg>"#
        .parse()
        .unwrap();
    let drawing =
        Object::from_patches(&file.patches, &Options::new().with_outlines(file.outlines)).unwrap();
    assert_locations(
        &drawing,
        &[
            ("3,3", Outside),
            ("13,3", Inside),
            ("5.5,5", Inside),
            ("6,5", Inside),
            ("6.5,3", Boundary),
            ("25,1", Outside),
        ],
    );
}

#[test]
fn closed_formulas_in_the_plane() {
    assert_locations(
        &object(CIRCLE),
        &[
            ("-1,0", Boundary),
            ("3/5,4/5", Boundary),
            ("0,0.99999999999999999999999", Inside),
            ("-2,0", Outside),
        ],
    );
    assert_eq!(bounded(CIRCLE, "0..6pi").inside(&[0, 0]).unwrap().winding, Some(3));
    assert_eq!(object("x = sin t, y = cos t").inside(&[0, 0]).unwrap().winding, Some(-1));
    let eight = object("x = sin t, y = sin 2t");
    assert_eq!([-0.5, 0.5].map(|x| eight.inside(&[x, 0.0]).unwrap().winding), [Some(1), Some(-1)]);
    assert_locations(
        &object("x = (1 - t^2)/(1 + t^2), y = 2t/(1 + t^2)"),
        &[("-1,0", Boundary), ("0,0", Inside)],
    );
    assert_locations(
        &bounded("x = t^2 - 1, y = t^3 - t", "-1..1"),
        &[("-1/2,0", Inside), ("0,0", Boundary), ("3,6", Outside)],
    );
    assert_locations(
        &bounded("x = cos 3t cos t, y = cos 3t sin t", "-pi/6..pi/6"),
        &[("1/2,0", Inside), ("0,0", Boundary), ("-1/4,0.4", Outside)],
    );
    assert_open(&object("x = t, y = t^2"), "t = inf");
    assert_open(&bounded("x = 1/t, y = t", "-1..1"), "t = 0");
    assert_open(&bounded(CIRCLE, "0..pi"), "(-1, 0)");
}

#[test]
fn equations_must_be_bounded() {
    let [x, y]: [Polynomial; 2] = [0, 1].map(|k| Polynomial::variable(2, k));
    let zeros = |p: Polynomial| {
        Object::from_equation(&(p - Polynomial::one(2)), &["x", "y"], &Options::new()).unwrap()
    };
    assert_locations(
        &zeros(x.pow(4) + y.pow(2)),
        &[("0,0", Inside), ("1,0", Boundary), ("1,1", Outside)],
    );
    assert_open(&zeros(x.pow(2) - y.clone()), "infinity");
    assert_open(&zeros(x.pow(2) * y.pow(2)), "infinity");
}

#[test]
fn closed_formulas_in_space() {
    assert_locations(
        &object(TORUS),
        &[
            ("3,0,0", Inside),
            ("0,0,0", Outside),
            ("0,4,0", Boundary),
            ("0,3.99999999999999999999,0", Inside),
        ],
    );
    for ball in [
        object(SPHERE),
        bounded(SPHERE, "0..2pi,0..pi"),
        bounded(SPHERE, "0..pi,0..2pi"),
        object(STEREOGRAPHIC),
    ] {
        assert_locations(
            &ball,
            &[("0,0,0", Inside), ("0,0,1", Boundary), ("0,0,1.001", Outside), ("9,9,9", Outside)],
        );
    }
    assert_open(&bounded(SPHERE, "0..2pi,0.001..pi"), "v = 0.001");
    assert_open(&bounded(TORUS, "0..6,0..2pi"), "u = 0");
    assert_open(&object("x = u, y = v, z = u v"), "infinity");
    assert_open(&object("x = cos u, y = sin u, z = sin v"), "hole");
}

#[test]
fn patches_that_close() {
    let (ball, mut random) = (model(&globe()), Control::new().random(7));
    for _ in 0..300 {
        let at = random_vector(&mut random).map(|x| (x * 6.0).round() / 4.0);
        let expected = 1f64.total_cmp(&at.iter().map(|x| x * x).sum());
        assert_eq!(ball.inside(&at).unwrap().location as i8, expected as i8, "{at:?}");
    }
    assert_open(&model(&globe()[1..]), "of patch 0");
    // A tetrahedron with one face in two halves, and a corner off by 1e-7.
    let faces = [
        "0,0,0 0,0,0 1,0,0 0,1,0",
        "0,0,0 0,0,0 1,0,0 0,0,1",
        "0,0,1e-7 0,0,1e-7 0,1,0 0,0,1",
        "0,0,1 0,0,1 1,0,0 .5,.5,0",
        "0,0,1 0,0,1 .5,.5,0 0,1,0",
    ];
    let tetrahedron = model(&faces.map(|points| patch(&[1, 1], points)));
    assert_locations(
        &tetrahedron,
        &[(".2,.2,.2", Inside), (".4,.4,.4", Outside), (".2,.2,0", Boundary)],
    );
}
