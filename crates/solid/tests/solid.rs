//! The trimmed surfaces of OBJ and geomdl files.

use implicitize_algebra::Control;
use implicitize_model::PatchFile;
use implicitize_predicates::Location;
use implicitize_solid::Assembly;

/// The square from 0 to 4 at z = 0 in two pieces, whose knots are x and y, and a circle of radius 1 about (2, 2).
const PLATE: &str = "
v 0 0 0\nv 2 0 0\nv 4 0 0\nv 0 4 0\nv 2 4 0\nv 4 4 0
vp 3 2\nvp 3 3 1\nvp 2 3 2\nvp 1 3 1\nvp 1 2\nvp 1 1 1\nvp 2 1 2\nvp 3 1 1
vp 0 0\nvp 8 0\nvp 0 8\nvp 2 2\nvp 6 2\nvp 2 6
cstype rat bezier\ndeg 2\ncurv2 1 2 3 4 5 6 7 8 1\nparm u 0 1 2 3 4\nend
cstype bspline\ndeg 1\ncurv2 9 10 11 9\nparm u 0 0 1 2 3 3\nend
curv2 12 13 14 12\nparm u 0 0 1 2 3 3\nend
deg 1 1\nsurf 0 4 0 4 1 2 3 4 5 6\nparm u 0 0 2 4 4\nparm v 0 0 4 4\n";

fn patches(text: &str) -> Vec<implicitize_model::Patch> {
    text.parse::<PatchFile>().unwrap().patches
}

fn faces(text: &str) -> Assembly {
    Assembly::from_patches(&patches(text), &Control::new()).unwrap()
}

/// Checks a region of the plane z = 0 against its distance function, which is zero on it.
fn check(faces: &Assembly, distance: impl Fn(f64, f64) -> f64) {
    for k in (1..=150).map(f64::from) {
        let [x, y] = [2f64, 3.0].map(|root| 5.0 * (k * root.sqrt()).fract() - 0.5);
        let hits = faces.ray([x, y, 1.0], [0.0, 0.0, -1.0]).unwrap().hits;
        assert_eq!(hits.len(), usize::from(distance(x, y) == 0.0), "({x}, {y})");
        assert_eq!(faces.contains([x, y, 0.0]).unwrap(), distance(x, y) == 0.0, "({x}, {y})");
        let found = faces.nearest([x, y, 0.0]).unwrap().distance;
        assert!(
            (found - distance(x, y)).abs() < 1e-6,
            "({x}, {y}): {found}, not {}",
            distance(x, y)
        );
    }
}

fn to_rectangle(x: f64, y: f64, [left, right]: [f64; 2], [bottom, top]: [f64; 2]) -> f64 {
    (x - x.clamp(left, right)).hypot(y - y.clamp(bottom, top))
}

#[test]
fn a_hole_and_an_outer_loop() {
    let from_centre = |x: f64, y: f64| (x - 2.0).hypot(y - 2.0);
    let holed = faces(&format!("{PLATE}hole 0 4 1\nend"));
    check(&holed, |x, y| to_rectangle(x, y, [0.0, 4.0], [0.0, 4.0]).max(1.0 - from_centre(x, y)));
    let found = &holed.invert([3.5, 1.0, 0.0]).unwrap()[0];
    assert_eq!((found.patch, &found.parameters[..]), (1, &[0.75, 0.25][..]));
    // Two ranges of one curve, the second backwards.
    let disc = faces(&format!("{PLATE}trim 0 1 1 4 1 -3\nend"));
    check(&disc, |x, y| (from_centre(x, y) - 1.0).max(0.0));
}

#[test]
fn loops_may_leave_the_surface() {
    let notched = format!("{PLATE}trim 0 3 2\nhole 0 3 3\nend");
    let bottom = |x, y, right| to_rectangle(x, y, [0.0, right], [0.0, 2.0]);
    check(&faces(&notched), |x, y| {
        bottom(x, y, 4.0).min(to_rectangle(x, y, [0.0, 2.0], [0.0, 4.0]))
    });
    let half = Assembly::from_patches(&patches(&notched)[1..], &Control::new()).unwrap();
    check(&half, |x, y| to_rectangle(x, y, [2.0, 4.0], [0.0, 2.0]));
}

/// A bilinear patch with these corners, and polygons as its trims.
fn geomdl(corners: [[f64; 3]; 4], trims: &[(&[[f64; 2]], u8)]) -> String {
    let trim = |(points, sense): &(&[[f64; 2]], u8)| {
        format!(r#"{{"type": "freeform", "points": {points:?}, "reversed": {sense}}}"#)
    };
    format!(
        r#"{{"degree_u": 1, "degree_v": 1, "knotvector_u": [0, 0, 1, 1], "knotvector_v": [0, 0, 1, 1],
            "control_points": {{"points": {corners:?}}}, "trims": {{"data": [{}]}}}}"#,
        trims.iter().map(trim).collect::<Vec<_>>().join(",")
    )
}

fn shape(surfaces: &[String]) -> String {
    format!(r#"{{"shape": {{"type": "surface", "data": [{}]}}}}"#, surfaces.join(","))
}

#[test]
fn geomdls_holes_may_overlap() {
    let strip = |from: f64, to: f64| [[from, -1.0], [to, -1.0], [to, 2.0], [from, 2.0]];
    let corners = [[0.0, 0.0, 0.0], [0.0, 4.0, 0.0], [4.0, 0.0, 0.0], [4.0, 4.0, 0.0]];
    let file = shape(&[geomdl(corners, &[(&strip(0.25, 0.6), 0), (&strip(0.75, 0.5), 0)])]);
    check(&faces(&file), |x, y| {
        to_rectangle(x, y, [0.0, 1.0], [0.0, 4.0]).min(to_rectangle(x, y, [3.0, 4.0], [0.0, 4.0]))
    });
}

#[test]
fn four_trimmed_triangles_enclose_a_tetrahedron() {
    let vertices = [[0.0, 0.0, 0.0], [3.0, 0.0, 0.0], [0.0, 3.0, 0.0], [0.0, 0.0, 3.0]];
    let triangles = [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]].map(|own| {
        let [a, b, c] = own.map(|k| vertices[k]);
        geomdl(
            [a, b, c, [0, 1, 2].map(|k| b[k] + c[k] - a[k])],
            &[(&[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]], 1)],
        )
    });
    let solid = faces(&shape(&triangles));
    let locations = [0.9, 1.0, 1.1].map(|t| solid.inside([t; 3]).unwrap().location);
    assert_eq!(locations, [Location::Inside, Location::Boundary, Location::Outside]);
    assert!(
        faces(&shape(&triangles[1..]))
            .inside([0.5; 3])
            .unwrap_err()
            .to_string()
            .contains("open at")
    );
}
