//! Where a curve or path meets itself.

use super::*;

#[track_caller]
fn assert_own(object: &Object, points: &[[f64; 2]], overlaps: &[[f64; 2]]) {
    let found = object.self_intersection().unwrap();
    let places: Vec<f64> =
        found.points.iter().flat_map(|crossing| crossing.point.clone()).collect();
    assert_close(&places, points.as_flattened(), 1e-14);
    let ranges: Vec<f64> =
        found.overlaps.iter().flat_map(|overlap| overlap.range.unwrap()).collect();
    assert_close(&ranges, overlaps.as_flattened(), 1e-14);
}

#[test]
fn paths_cross_and_touch_but_joints_do_not_count() {
    for (data, points) in [
        ("M 0 0 C 3 2 -1 2 2 0", &[[1.0, 6.0 / 7.0]][..]),
        ("M 0 0 L 2 2 L 2 0 L 0 2 Z", &[[1.0, 1.0]]),
        ("M 0 0 Q 1 2 2 0 T 4 0", &[]),
        ("M 0 0 Q 1 2 2 0 Z", &[]),
        ("M 0 0 C 3 3 -3 3 0 0", &[]),
        ("M 0 0 C 2 2 0 2 2 0", &[]),
        ("M 0 0 L 1 0 L 1 0 L 1 1 Z", &[]),
        ("M 0 0 Q 1 2 2 0 L 3 1 L -1 1", &[[1.0, 1.0]]),
        ("M 0 0 L 2 0 L 1 1 L 1 0", &[[1.0, 0.0]]),
        ("M 0 0 L 1 1 L 2 0 L 2 2 L 1 1 L 0 2 Z", &[[1.0, 1.0]]),
        ("M 0 0 H 1 M 0 0 V 1 M 0 0 L -1 -1", &[[0.0, 0.0]]),
    ] {
        assert_own(&model(&path(data)), points, &[]);
    }
}

#[test]
fn retraced_parts_are_overlaps() {
    assert_own(&model(&path("M 0 0 H 2 H 1 V 1")), &[], &[[0.5, 1.0]]);
    assert_own(&model(&path("M 0 0 Q 2 0 1 0")), &[], &[[1.0 / 3.0, 1.0]]);
    let pi = std::f64::consts::PI;
    assert_own(&bounded(CIRCLE, "0..3pi"), &[], &[[0.0, pi], [2.0 * pi, 3.0 * pi]]);
}

#[test]
fn formulas_cross_also_at_the_angle_pi() {
    assert_own(&object("x = t^2 - 1, y = t^3 - t"), &[[0.0, 0.0]], &[]);
    assert_own(&bounded("x = t^2 - 1, y = t^3 - t", "-1..1"), &[], &[]);
    assert_own(&object("x = sin t, y = sin 2t"), &[[0.0, 0.0]], &[]);
    assert_own(&bounded("x = sin t, y = sin 2t", "0..2pi"), &[[0.0, 0.0]], &[]);
    assert_own(&bounded(CIRCLE, "0..2pi"), &[], &[]);
    // A Lissajous figure with frequencies p and q has 2pq - p - q nodes.
    assert_eq!(object("x = sin 2t, y = sin 3t").self_intersection().unwrap().points.len(), 7);
}

#[test]
fn polygons_agree_with_orientation_tests() {
    let mut random = implicitize_predicates::Control::new().random(11);
    for _ in 0..20 {
        let corners: Vec<[i64; 2]> =
            (0..7).map(|_| [(); 2].map(|()| random.random_range(0..100_000))).collect();
        let at = |index: usize| corners[index % 7];
        let turn = |a: [i64; 2], b: [i64; 2], c: [i64; 2]| {
            ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).signum()
        };
        let splits = |i: usize, j: usize| {
            turn(at(i), at(i + 1), at(j)) * turn(at(i), at(i + 1), at(j + 1)) < 0
        };
        let expected = (0..49).filter(|k| splits(k / 7, k % 7) && splits(k % 7, k / 7)).count() / 2;
        let data: String = corners.iter().map(|[x, y]| format!(" {x} {y}")).collect();
        assert_eq!(
            model(&path(&format!("M{data} Z"))).self_intersection().unwrap().points.len(),
            expected
        );
    }
}
