//! Curves with curves, curves with surfaces, and surfaces with surfaces.

use std::f64::consts::PI;

use implicitize_predicates::Intersection;

use super::*;

fn curve(points: &str) -> Object {
    model(&[patch(&[points.split_whitespace().count() - 1], points)])
}

#[track_caller]
fn assert_points(first: &Object, second: &Object, expected: &[f64]) {
    for meeting in [first.intersect(second).unwrap(), second.intersect(first).unwrap()] {
        assert!(meeting.overlaps.is_empty(), "{meeting:?}");
        assert_close(
            &meeting.points.into_iter().flat_map(|crossing| crossing.point).collect::<Vec<_>>(),
            expected,
            1e-13,
        );
    }
}

fn overlaps(meeting: &Intersection) -> Vec<f64> {
    meeting.overlaps.iter().flat_map(|overlap| overlap.range.unwrap()).collect()
}

#[test]
fn degenerate_beziers() {
    let across = curve("-3,5 3,5");
    for upright in ["0,0 0,5 0,10", "0,0 0,0 0,10 0,10", "0,0 0,30 0,-20 0,10", "0,5 0,5 0,5"] {
        assert_points(&curve(upright), &across, &[0.0, 5.0]);
    }
    // A raised parabola, and one whose cubic term is 1e-14.
    let offset = 1.5f64.sqrt();
    for arch in ["-3,0 -1,8 1,8 3,0", "-3,0 -1,8 1,8 3,1e-14"] {
        assert_points(&curve(arch), &across, &[-offset, 5.0, offset, 5.0]);
    }
    assert_points(&curve("-3,0 -1,8 1,8 3,0"), &curve("-3,6 3,6"), &[0.0, 6.0]);
}

#[test]
fn two_cubics_meet_nine_times() {
    let meeting =
        object("x = t, y = 4t^3 - 3t").intersect(&object("x = 4s^3 - 3s, y = s")).unwrap();
    assert_eq!(meeting.points.len(), 9);
    for crossing in meeting.points {
        assert_eq!(crossing.preimages.map(|p| p[0].parameters[0]), crossing.point[..]);
    }
}

#[test]
fn overlap_is_told_from_touching() {
    let base = curve("0,0 4,4");
    assert_eq!(overlaps(&base.intersect(&curve("1,1 2,2 9,9")).unwrap()), [0.25, 1.0]);
    assert_points(&base, &curve("4,4 5,5"), &[4.0, 4.0]);
    assert_points(&base, &curve("5,5 6,6"), &[]);

    let arc = |range| bounded(CIRCLE, range);
    assert_close(
        &overlaps(&arc("0..4").intersect(&arc("3..7")).unwrap()),
        &[0.0, 7.0 - 2.0 * PI, 3.0, 4.0],
        1e-14,
    );
    assert_points(&arc("0..pi"), &arc("pi..2pi"), &[-1.0, 0.0, 1.0, 0.0]);
    let rational = object("x = (1-t^2)/(1+t^2), y = 2t/(1+t^2)");
    let same = object(CIRCLE).intersect(&rational).unwrap();
    assert!(same.points.is_empty() && overlaps(&same) == [-PI, PI]);
    assert_points(&rational, &object("x = -1, y = t"), &[-1.0, 0.0]);
}

#[test]
fn space_curves() {
    let twisted = object("t, t^2, t^3");
    assert_points(&twisted, &object("x = s, y = 1, z = s"), &[-1.0, 1.0, -1.0, 1.0, 1.0, 1.0]);
    assert_points(&twisted, &object("x = s, y = 2, z = s"), &[]);
}

#[test]
fn curves_through_surfaces() {
    let (parabola, root) = (object("x = t, y = 0, z = t^2"), (5f64.sqrt() - 1.0) / 2.0);
    assert_points(&parabola, &object(SPHERE), &[-root.sqrt(), 0.0, root, root.sqrt(), 0.0, root]);
    assert_points(&parabola, &bounded(SPHERE, "0..pi/2,0..pi"), &[root.sqrt(), 0.0, root]);
    assert_points(
        &object("x = cos t, y = 0, z = sin t"),
        &object("x = -1, y = u, z = v"),
        &[-1.0, 0.0, 0.0],
    );

    let inside = parabola.intersect(&bounded("x = u, y = v, z = u^2 + v^2", "1..2,-1..1")).unwrap();
    assert!(inside.points.is_empty() && overlaps(&inside) == [1.0, 2.0]);
}

#[test]
fn a_plane_cuts_a_sphere_in_one_closed_curve() {
    let plane = object("x = u, y = v, z = 1/2");
    let section = object(STEREOGRAPHIC).intersect(&plane).unwrap().sections.remove(0);
    assert_eq!(section.equation.display(&section.variables).to_string(), "4*u^2 + 4*v^2 - 3");
    let [circle] = &section.polylines[..] else { panic!("{:?}", section.polylines) };
    assert!(circle.len() > 50 && circle.first() == circle.last());
    circle
        .iter()
        .for_each(|&[x, y, z]| assert_close(&[x.hypot(y), z], &[0.75f64.sqrt(), 0.5], 1e-12));

    let section = plane.intersect(&object(SPHERE)).unwrap().sections.remove(0);
    assert_eq!(section.equation.display(&section.variables).to_string(), "2*cos(v) - 1");
    let section = object("x = u, y = 0, z = v")
        .intersect(&object("x = cos u, y = sin u, z = v"))
        .unwrap()
        .sections
        .remove(0);
    assert_eq!(
        (section.equation.display(&section.variables).to_string(), section.polylines.len()),
        ("sin(u)".into(), 2)
    );
}

#[test]
fn a_surface_covered_twice_gives_each_branch_once() {
    let cylinder = object("x = cos u, y = sin u, z = v");
    assert_eq!(object(SPHERE).intersect(&cylinder).unwrap().sections[0].polylines.len(), 1);
    let viviani = object(SPHERE).intersect(&object("x = (1 + cos u)/2, y = sin(u)/2, z = v"));
    assert_eq!(viviani.unwrap().points, []);
}

#[test]
fn surfaces_that_touch_overlap_or_end() {
    assert_points(&object(STEREOGRAPHIC), &object("x = u, y = v, z = -1"), &[0.0, 0.0, -1.0]);
    let square =
        |x: i32| model(&[patch(&[1, 1], &format!("{x},0,0 {x},2,0 {0},0,0 {0},2,0", x + 2))]);
    assert_eq!(square(0).intersect(&square(1)).unwrap().overlaps.len(), 1);
    let apart = square(0).intersect(&square(3)).unwrap();
    assert!(apart.overlaps.is_empty() && apart.sections[0].polylines.is_empty());

    let wall = model(&[patch(&[1, 1], "1,1,-1 1,1,1 1,9,-1 1,9,1")]);
    let section = square(0).intersect(&wall).unwrap().sections.remove(0);
    let [line] = &section.polylines[..] else { panic!("{:?}", section.polylines) };
    assert_close(&[line[0], line[line.len() - 1]].concat(), &[1.0, 1.0, 0.0, 1.0, 2.0, 0.0], 1e-9);
}

#[test]
fn an_outline_has_its_node_and_its_isolated_point() {
    let window = [[-2.0, 3.0], [-2.0, 2.0]];
    let node = object("x = t^2 - 1, y = t^3 - t").outline(0, window, 40).unwrap();
    assert!(node.polylines.len() == 1 && node.points.is_empty());
    assert_eq!(node.polylines[0].iter().filter(|&&vertex| vertex == [0.0, 0.0]).count(), 2);
    assert_eq!(
        object("x = t^2 + 1, y = t^3 + t").outline(0, window, 40).unwrap().points,
        [[0.0, 0.0]]
    );
}
