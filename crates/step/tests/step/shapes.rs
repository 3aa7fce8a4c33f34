//! Each kind of surface and loop.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2};

use implicitize_predicates::Location;
use implicitize_step::Assembly;
use implicitize_step::solid::Form;

use crate::writer::{EAST, MILLIMETRE, UP, Writer};
use crate::{Point, boxed, check, norm};

fn radius([x, y, _]: Point) -> f64 {
    x.hypot(y)
}

fn equation(solid: &Assembly, patch: usize) -> String {
    match solid.form(patch).unwrap() {
        Form::Equation(equation) => equation.display(&["x", "y", "z"]).to_string(),
        Form::Patches(patches) => format!("{} patches", patches.len()),
    }
}

/// A tube with radii 1 and 3 from z = -2 to 2, without seams, whose outer wall is on `wall`.
pub(crate) fn tube(file: &mut Writer, wall: &str) -> Vec<String> {
    let [a, b, c, d] =
        [(3.0, -2.0), (3.0, 2.0), (1.0, -2.0), (1.0, 2.0)].map(|(r, z)| file.ring(r, z));
    let bore = file.upright("CYLINDRICAL_SURFACE", 0.0, ",1.");
    vec![
        file.face(wall, true, &[(&a, true), (&b, false)]),
        file.face(&bore, false, &[(&c, false), (&d, true)]),
        file.lid(-2.0, false, &[(&c, true), (&a, false)]),
        file.lid(2.0, true, &[(&b, true), (&d, false)]),
    ]
}

fn tube_with(wall: impl Fn(&mut Writer) -> String) -> Assembly {
    let mut file = Writer::default();
    let wall = wall(&mut file);
    let faces = tube(&mut file, &wall);
    let solid = file.finish(&faces).read();
    check(&solid, 4.0, |p| boxed(&[(radius(p) - 2.0).abs() - 1.0, p[2].abs() - 2.0]));
    solid
}

/// The nine control points of a circle about the z axis, and their weights.
fn circle_net(file: &mut Writer, r: f64, z: f64) -> [String; 2] {
    let corners = [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1], [1, 0]];
    let points = corners.map(|[x, y]| file.point([r * f64::from(x), r * f64::from(y), z]));
    let weights = (0..9).map(|k| if k % 2 == 1 { FRAC_1_SQRT_2 } else { 1.0 }.to_string());
    [points.join(","), weights.collect::<Vec<_>>().join(",")]
}

fn spline_wall(file: &mut Writer, r: f64) -> String {
    let [[top, weights], [bottom, _]] = [3.0, -2.0].map(|z| circle_net(file, r, z));
    file.add(format!(
        "(B_SPLINE_SURFACE(1,2,(({top}),({bottom})),.UNSPECIFIED.,.F.,.F.,.F.) \
         B_SPLINE_SURFACE_WITH_KNOTS((2,2),(3,2,2,2,3),(0.,1.),(0.,1.,2.,3.,4.),.UNSPECIFIED.) \
         RATIONAL_B_SPLINE_SURFACE((({weights}),({weights}))) REPRESENTATION_ITEM(''))"
    ))
}

fn revolved(file: &mut Writer, curve: &str) -> String {
    let (origin, up) = (file.point([0.0; 3]), file.direction(UP));
    let axis = file.add(format!("AXIS1_PLACEMENT('',{origin},{up})"));
    file.add(format!("SURFACE_OF_REVOLUTION('',{curve},{axis})"))
}

#[test]
fn a_tube_has_holes_and_no_seams() {
    let solid = tube_with(|file| file.upright("CYLINDRICAL_SURFACE", 7.0, ",3."));
    assert_eq!(
        [0, 1, 2].map(|patch| equation(&solid, patch)),
        ["x^2 + y^2 - 9", "x^2 + y^2 - 1", "z + 2"]
    );
    let found = solid.invert([0.0, 3.0, 1.0]).unwrap();
    assert_eq!((found.len(), &found[0].parameters[..]), (1, &[FRAC_PI_2, -6.0][..]));
    assert_eq!(solid.invert([0.0, 3.0, 2.0]).unwrap().len(), 2);
    assert!(
        solid.nearest([0.0; 3]).unwrap().is_tied
            && !solid.nearest([0.5, 0.0, 0.0]).unwrap().is_tied
    );
    let only = solid.only(3).unwrap();
    assert_eq!(only.nearest([2.0, 0.0, -2.0]).unwrap().distance, 4.0);
    assert!(only.inside([0.0; 3]).unwrap_err().to_string().contains("open at"));
}

#[test]
fn rays_along_faces_and_through_edges() {
    for solid in [
        tube_with(|file| file.upright("CYLINDRICAL_SURFACE", 0.0, ",3.")),
        tube_with(|file| spline_wall(file, 3.0)),
    ] {
        let rounded = |t: f64| (t * 1e5).round() / 1e5;
        let shoot = |origin, direction| {
            let shot = solid.ray(origin, direction).unwrap();
            let hits: Vec<_> =
                shot.hits.iter().map(|hit| (rounded(hit.t), hit.multiplicity)).collect();
            (
                hits,
                shot.stretches
                    .iter()
                    .map(|own| (own.patch, own.range.map(rounded)))
                    .collect::<Vec<_>>(),
            )
        };
        assert_eq!(
            shoot([-5.0, 0.0, 0.0], EAST),
            (vec![(2.0, 1), (4.0, 1), (6.0, 1), (8.0, 1)], vec![])
        );
        assert_eq!(shoot([-5.0, 3.0, 0.0], EAST).0, [(5.0, 2)]);
        assert_eq!(shoot([4.0, 0.0, 3.0], [-1.0, 0.0, -1.0]).0, [(1.0, 1), (3.0, 1), (5.0, 2)]);
        assert_eq!(shoot([-5.0, 0.0, 2.0], EAST).1, [(3, [2.0, 4.0]), (3, [6.0, 8.0])]);
        assert_eq!(shoot([1.8, 2.4, -5.0], UP).1, [(0, [3.0, 7.0])]);
        assert_eq!(shoot([0.0, 0.0, -5.0], UP), (vec![], vec![]));
    }
}

#[test]
fn swept_and_offset_walls() {
    let extruded = tube_with(|file| {
        let ([points, weights], up) = (circle_net(file, 3.0, 9.0), file.direction(UP));
        let curve = file.add(format!(
            "(B_SPLINE_CURVE(2,({points}),.UNSPECIFIED.,.T.,.F.) BEZIER_CURVE() RATIONAL_B_SPLINE_CURVE(({weights})))"
        ));
        let vector = file.add(format!("VECTOR('',{up},1.)"));
        file.add(format!("SURFACE_OF_LINEAR_EXTRUSION('',{curve},{vector})"))
    });
    assert_eq!(equation(&extruded, 0), "4 patches");
    let turned = tube_with(|file| {
        let points = [-4.0, 0.5, 2.0].map(|z| file.point([0.0, 3.0, z])).join(",");
        let curve = file.add(format!("POLYLINE('',({points}))"));
        revolved(file, &curve)
    });
    assert!(
        (turned.invert([-1.8, 2.4, 0.5]).unwrap()[0].parameters[0] - 0.6f64.asin()).abs() < 1e-9
    );
    tube_with(|file| {
        let basis = spline_wall(file, 2.5);
        file.add(format!("OFFSET_SURFACE('',{basis},0.5,.F.)"))
    });
}

#[test]
fn whole_spheres_and_tori() {
    let mut file = Writer::default();
    let ball = file.ball(3.0);
    check(&file.finish(&[ball]).read(), 4.0, |p| norm(&p) - 3.0);
    let ring = |file: &mut Writer| file.upright("TOROIDAL_SURFACE", 0.0, ",3.,1.");
    let turned = |file: &mut Writer| {
        let frame = file.frame([3.0, 0.0, 0.0], [0.0, -1.0, 0.0], EAST);
        let circle = file.add(format!("CIRCLE('',{frame},1.)"));
        revolved(file, &circle)
    };
    for surface in [ring, turned] {
        let mut file = Writer::default();
        let surface = surface(&mut file);
        let face = file.whole(&surface, [4.0, 0.0, 0.0]);
        let solid = file.finish(&[face]).read();
        check(&solid, 4.0, |p| norm(&[radius(p) - 3.0, p[2]]) - 1.0);
        assert!(equation(&solid, 0).ends_with("- 20*x^2 - 20*y^2 + 16*z^2 + 64"));
    }
}

#[test]
fn the_direction_of_a_loop_through_the_poles_chooses_the_hemisphere() {
    for side in [1.0, -1.0] {
        let mut file = Writer::default();
        let frame = file.frame([0.0; 3], EAST, [0.0, 0.6, 0.8]);
        let (circle, plane) =
            (file.add(format!("CIRCLE('',{frame},3.)")), file.add(format!("PLANE('',{frame})")));
        let (edge, sphere) = (
            file.closed_edge(&circle, [0.0, 1.8, 2.4]),
            file.upright("SPHERICAL_SURFACE", 0.0, ",3."),
        );
        let faces = [
            file.face(&sphere, true, &[(&edge, side > 0.0)]),
            file.face(&plane, side < 0.0, &[(&edge, side < 0.0)]),
        ];
        check(&file.finish(&faces).read(), 4.0, |p @ [x, y, z]| match side * x > 0.0 {
            true => (norm(&p) - 3.0).max(-side * x),
            false => norm(&[x, (y.hypot(z) - 3.0).max(0.0)]),
        });
    }
}

#[test]
fn a_band_of_a_torus_may_cross_its_seam() {
    let mut file = Writer::default();
    let (top, bottom, torus) = (
        file.ring(3.0, 1.0),
        file.ring(3.0, -1.0),
        file.upright("TOROIDAL_SURFACE", 0.0, ",3.,1."),
    );
    let faces = [
        file.face(&torus, true, &[(&bottom, true), (&top, false)]),
        file.lid(1.0, true, &[(&top, true)]),
        file.lid(-1.0, false, &[(&bottom, false)]),
    ];
    check(&file.finish(&faces).read(), 4.0, |p| norm(&[(radius(p) - 3.0).max(0.0), p[2]]) - 1.0);
}

#[test]
fn a_torus_that_cuts_itself_has_two_sheets() {
    let mut file = Writer::default();
    let surface = file.upright("DEGENERATE_TOROIDAL_SURFACE", 0.0, ",3.,5.,.F.");
    let face = file.whole(&surface, [0.0, 0.0, 4.0]);
    check(&file.finish(&[face]).read(), 4.5, |p| {
        match 3.0 * p[2].abs() > 4.0 * (radius(p) + 3.0) {
            true => norm(&[radius(p), p[2].abs() - 4.0]),
            false => norm(&[radius(p) + 3.0, p[2]]) - 5.0,
        }
    });
}

#[test]
fn a_cone_in_degrees_reaches_an_apex_that_no_loop_marks() {
    let mut file = Writer::default();
    let (rim, cone) = (file.ring(4.0, 2.0), file.upright("CONICAL_SURFACE", 0.0, ",2.,45."));
    let faces = [file.face(&cone, true, &[(&rim, false)]), file.lid(2.0, true, &[(&rim, true)])];
    let solid = file.finish(&faces).read();
    check(&solid, 4.0, |p @ [_, _, z]| {
        let share = ((radius(p) + z + 2.0) / 2.0).clamp(0.0, 4.0);
        let distance = norm(&[radius(p) - share, z + 2.0 - share])
            .min(norm(&[(radius(p) - 4.0).max(0.0), z - 2.0]));
        if z < 2.0 && radius(p) < z + 2.0 { -distance } else { distance }
    });
    assert_eq!(equation(&solid, 0), "x^2 + y^2 - z^2 - 4*z - 4");
    assert_eq!(solid.inside([0.0, 0.0, -2.0]).unwrap().location, Location::Boundary);
}

#[test]
fn a_void_is_outside() {
    let mut file = Writer::default();
    let (cube, ball) = (file.cube(3.0), file.ball(2.0));
    let (outer, inner) = (file.shell(&cube), file.shell(&[ball]));
    let void = file.add(format!("ORIENTED_CLOSED_SHELL('',*,{inner},.F.)"));
    let solid = file.add(format!("BREP_WITH_VOIDS('',{outer},({void}))"));
    file.representation(&[&solid], MILLIMETRE);
    let solid = file.read();
    check(&solid, 4.0, |p| boxed(&p.map(|x| x.abs() - 3.0)).max(2.0 - norm(&p)));
    let diagonal = solid.ray([-4.0; 3], [1.0; 3]).unwrap();
    assert_eq!(
        diagonal.hits.iter().map(|hit| hit.preimages.len()).collect::<Vec<_>>(),
        [3, 1, 1, 3]
    );
}

/// Half a ball of radius 3, whose faces miss their common edge by 1e-5.
fn cracked_dome() -> Assembly {
    let mut file = Writer::default();
    let (rim, sphere) = (file.ring(3.0, 0.0), file.upright("SPHERICAL_SURFACE", 0.0, ",3.00001"));
    let faces =
        [file.face(&sphere, true, &[(&rim, true)]), file.lid(-1e-5, false, &[(&rim, false)])];
    file.finish(&faces).read()
}

#[test]
fn a_ray_that_clips_a_loose_edge_leaves_again() {
    let solid = cracked_dome();
    let passes = |step: i32| -> u32 {
        let shot = solid.ray([2.0 + 1e-6 * f64::from(step), 0.0, -1.0], [1.0, 0.0, 1.0]).unwrap();
        shot.hits.iter().map(|hit| hit.multiplicity).sum()
    };
    let mut totals: Vec<_> = (-60..60).map(passes).collect();
    totals.dedup();
    assert_eq!(totals, [2, 0]);
}

#[test]
fn no_ray_slips_through_a_crack() {
    let solid = cracked_dome();
    for step in -20..20 {
        let shot = solid.ray([4.0 + 1e-6 * f64::from(step), 0.0, -1.0], [-1.0, 0.0, 1.0]).unwrap();
        assert_eq!(
            shot.hits.iter().map(|hit| hit.multiplicity).collect::<Vec<_>>(),
            [1, 1],
            "{step}"
        );
    }
}
