//! Damaged and unusual files.

use implicitize_step::read;

use crate::shapes::tube;
use crate::writer::{EAST, MILLIMETRE, UP, Writer};

/// A tube whose outer wall is entity 5, on line 6.
fn text() -> String {
    let mut file = Writer::default();
    let wall = file.upright("CYLINDRICAL_SURFACE", 0.0, ",3.");
    let faces = tube(&mut file, &wall);
    file.finish(&faces).text()
}

fn error(text: &str) -> String {
    read(text).unwrap_err().to_string()
}

#[test]
fn a_file_that_is_cut_off_says_so() {
    let text = text();
    for end in (20..text.len() - 3).step_by(23) {
        assert!(error(&text[..end]).contains("cut off"), "{end}: {}", error(&text[..end]));
    }
}

#[test]
fn layout_does_not_matter() {
    let text = text();
    let wrapped =
        text.as_bytes().chunks(17).map(String::from_utf8_lossy).collect::<Vec<_>>().join("\r\n");
    for variant in [
        wrapped,
        text.to_lowercase(),
        text.replace(',', " /* ; */ , "),
        format!("\u{feff}{}", text.replace('\n', "\r")),
    ] {
        assert_eq!(read(&variant).unwrap().ray([-5.0, 0.0, 0.0], EAST).unwrap().hits.len(), 4);
    }
}

#[test]
fn faults_are_named_with_their_place() {
    let wall = "CYLINDRICAL_SURFACE('',#4,3.)";
    for (replacement, expected) in [
        ("SURFACE_REPLICA('',#4,#4)", "line 6: #5 (SURFACE_REPLICA) is not supported as a surface"),
        (
            "CYLINDRICAL_SURFACE('',#999,3.)",
            "line 6: #5 (CYLINDRICAL_SURFACE) refers to #999, which the file lacks",
        ),
        ("CYLINDRICAL_SURFACE('',#4,-3.)", "where a positive number is needed"),
        ("CYLINDRICAL_SURFACE('',#4)", "too few attributes"),
        ("CYLINDRICAL_SURFACE('',#4 3.)", "line 6: expected `,` or `)`"),
        ("CYLINDRICAL_SURFACE('',#4,3.); #5 = X()", "#5 is defined twice"),
        ("CYLINDRICAL_SURFACE('',#4,4.)", "is 1.0e0 away from the face's surface"),
        (
            "OFFSET_SURFACE('',#5,1.,.F.)",
            "line 6: #5 (OFFSET_SURFACE) is in a circle of references",
        ),
        (&format!("X{}", "(".repeat(1000)), "nested past the limit"),
    ] {
        let found = error(&text().replace(wall, replacement));
        assert!(found.contains(expected), "{found}");
    }
}

#[test]
fn a_solid_that_lacks_a_face_says_so() {
    let mut file = Writer::default();
    let faces = file.cube(1.0);
    let solid = file.finish(&faces[1..]).read();
    assert!(
        solid.notes()[0].contains("FACE (#11 on line 12)")
            && solid.notes()[1].contains("solid 0 lacks a face")
    );
    assert!(solid.inside([0.0; 3]).unwrap_err().to_string().contains("open at"));
    assert_eq!(solid.ray([0.0, 0.0, -5.0], UP).unwrap().hits.len(), 1);
}

#[test]
fn a_face_needs_loops_that_enclose_something() {
    let mut file = Writer::default();
    let (wall, rim) = (file.upright("CYLINDRICAL_SURFACE", 0.0, ",3."), file.ring(3.0, 0.0));
    let face = file.face(&wall, true, &[(&rim, true)]);
    assert!(error(&file.finish(&[face]).text()).ends_with("its loops do not enclose a region"));
}

#[test]
fn an_assembly_cannot_hold_itself() {
    let mut file = Writer::default();
    let origin = file.frame([0.0; 3], UP, EAST);
    let item = file.add(format!("MAPPED_ITEM('',#100,{origin})"));
    let whole = file.representation(&[&item], MILLIMETRE);
    let text = file.text().replace(
        "ENDSEC;\nEND",
        &format!("#100 = REPRESENTATION_MAP({origin},{whole}); ENDSEC; END"),
    );
    assert!(error(&text).contains("the references form a circle"));
}
