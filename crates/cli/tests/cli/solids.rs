//! STEP files and trimmed surfaces as inputs.

use crate::run::{Run, run_with_input};

/// The upper half of a ball of radius 5.
const DOME: &str = "ISO-10303-21; HEADER; ENDSEC; DATA;
#1=CARTESIAN_POINT('',(0.,0.,0.)); #2=AXIS2_PLACEMENT_3D('',#1,$,$); #3=CIRCLE('',#2,5.);
#4=CARTESIAN_POINT('',(5.,0.,0.)); #5=VERTEX_POINT('',#4); #6=EDGE_CURVE('',#5,#5,#3,.T.);
#7=ORIENTED_EDGE('',*,*,#6,.T.); #8=EDGE_LOOP('',(#7));
#9=FACE_BOUND('',#8,.T.); #10=SPHERICAL_SURFACE('',#2,5.); #11=ADVANCED_FACE('',(#9),#10,.T.);
#12=FACE_BOUND('',#8,.F.); #13=PLANE('',#2); #14=ADVANCED_FACE('',(#12),#13,.F.);
#15=CLOSED_SHELL('',(#11,#14)); #16=MANIFOLD_SOLID_BREP('dome',#15);
#17=(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.CENTI.,.METRE.)); #18=GLOBAL_UNIT_ASSIGNED_CONTEXT('','',(#17));
#19=ADVANCED_BREP_SHAPE_REPRESENTATION('',(#16),#18); ENDSEC; END-ISO-10303-21;";

/// The unit square at z = 0, cut down to the triangle x + y <= 1.
const TRIANGLE: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\nvp 0 0\nvp 1 0\nvp 0 1\ncstype bezier\ndeg 1
curv2 1 2 3 1\nparm u 0 1 2 3\nend\ndeg 1 1\nsurf 0 1 0 1 1 2 3 4\nparm u 0 1\nparm v 0 1\ntrim 0 3 1\nend";

fn ask(command: &str, file: &str) -> Run {
    let mut arguments: Vec<&str> = command.split(' ').collect();
    arguments.insert(1, "-");
    run_with_input(&arguments, file)
}

#[test]
fn a_step_file_is_an_input() {
    assert_eq!(ask("equation", DOME).answer(), "x^2 + y^2 + z^2 - 25\nz");
    assert_eq!(ask("equation --patch 1 --json", DOME).json()[0]["surface"], "plane");
    let points = "--point 0,0,1 --point 3,0,4 --point 3,0,-4";
    assert_eq!(ask(&format!("inside {points}"), DOME).answer(), "inside\nboundary\noutside");
    assert_eq!(ask(&format!("member {points}"), DOME).answer(), "false\ntrue\nfalse");
    assert_eq!(ask("invert --point 1,2,0", DOME).answer(), "u = 1, v = 2 on patch 1");
    let nearest = &ask("nearest --point 1,2,1 --signed --json", DOME).json()[0];
    assert_eq!((nearest["distance"].as_f64(), nearest["patch"].as_u64()), (Some(-1.0), Some(1)));
    let shot = &ask("ray --origin 3,0,9 --direction 0,0,-1 --patch 1 --json", DOME).json()[0];
    assert_eq!((shot["hits"].as_array().unwrap().len(), &shot["hits"][0]["patch"]), (1, &1.into()));
    ask("side --point 0,0,0", DOME).fails(1, "inside");
    ask("chow", DOME).fails(2, "STEP");
    ask("equation", &DOME[..400]).fails(2, "cut off");
}

#[test]
fn solids_and_faces_are_listed() {
    let listing = ask("list", DOME);
    let lines: Vec<&str> = listing.answer().lines().collect();
    assert!(lines[0].starts_with("1 solid, 2 faces; unit centimetre"));
    assert_eq!(
        lines[1..3],
        [
            "solid 0 \"dome\": closed, within (-5, -5, 0) to (5, 5, 5)",
            "  patch 0: sphere, 1 edge, #11 on line 5"
        ]
    );
    assert_eq!(ask("list --json", DOME).json()[0]["solids"][0]["faces"][1]["entity"], 14);
}

#[test]
fn trimming_is_respected() {
    let member = ask("member --point 0.2,0.2,0 --point 0.8,0.8,0", TRIANGLE);
    assert_eq!((member.answer(), member.stderr.as_str()), ("true\nfalse", ""));
    assert_eq!(ask("ray --origin 0.8,0.8,1 --direction 0,0,-1", TRIANGLE).answer(), "none");
    assert_eq!(ask("side --point 0.8,0.8,1", TRIANGLE).answer(), "1");
}
