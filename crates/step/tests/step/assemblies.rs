//! Placements and units.

use implicitize_algebra::ErrorKind;

use crate::writer::{EAST, MILLIMETRE, UP, Writer};
use crate::{boxed, check, norm};

const CENTIMETRE: &str = "(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.CENTI.,.METRE.))";

#[test]
fn components_are_placed_in_the_assemblys_unit_whichever_way_they_are_related() {
    for is_swapped in [false, true] {
        let mut file = Writer::default();
        let faces = file.cube(0.1);
        let (solid, own) = (file.solid(&faces), file.frame([0.1, 0.0, 0.0], UP, EAST));
        let part = file.representation(&[&solid, &own], CENTIMETRE);
        let places =
            [file.frame([3.0, 0.0, 0.0], UP, EAST), file.frame([-2.0, 0.0, 1.0], EAST, UP)];
        let whole = file.representation(&[&places[0], &places[1]], MILLIMETRE);
        let (component, assembly) =
            (file.product("W\\X2\\00FC\\X0\\rfel", &part), file.product("pair", &whole));
        for place in places {
            let [pair, items] = match is_swapped {
                false => [format!("{part},{whole}"), format!("{own},{place}")],
                true => [format!("{whole},{part}"), format!("{place},{own}")],
            };
            let change = file.add(format!("ITEM_DEFINED_TRANSFORMATION('','',{items})"));
            let link = file.add(format!(
                "(REPRESENTATION_RELATIONSHIP('','',{pair}) \
                 REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({change}) SHAPE_REPRESENTATION_RELATIONSHIP())"
            ));
            let usage = file
                .add(format!("NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',{assembly},{component},$)"));
            let shape = file.add(format!("PRODUCT_DEFINITION_SHAPE('','',{usage})"));
            file.add(format!("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({link},{shape})"));
        }
        let pair = file.read();
        check(&pair, 3.0, |[x, y, z]| boxed(&[x.abs() - 2.0, y, z].map(|x| x.abs() - 1.0)));
        assert_eq!(pair.unit().unwrap().name, "millimetre");
        let solids: Vec<_> = pair.solids().map(|solid| (solid.name, solid.patches)).collect();
        assert_eq!(solids, [("Würfel".into(), 0..6), ("Würfel".into(), 6..12)]);
    }
}

/// A representation with `inner` mapped onto each target.
fn mapped(file: &mut Writer, inner: &str, targets: &[String]) -> String {
    let origin = file.frame([0.0; 3], UP, EAST);
    let map = file.add(format!("REPRESENTATION_MAP({origin},{inner})"));
    let items: Vec<_> =
        targets.iter().map(|target| file.add(format!("MAPPED_ITEM('',{map},{target})"))).collect();
    file.representation(&[&items.join(",")], MILLIMETRE)
}

fn ball(file: &mut Writer) -> String {
    let face = file.ball(1.0);
    let solid = file.solid(&[face]);
    file.representation(&[&solid], MILLIMETRE)
}

#[test]
fn mapped_items_nest_and_may_scale_and_mirror() {
    let mut file = Writer::default();
    let (ball, place) = (ball(&mut file), file.frame([0.0, 0.5, 0.0], UP, EAST));
    let moved = mapped(&mut file, &ball, &[place]);
    let (south, origin) = (file.direction([0.0, -1.0, 0.0]), file.point([0.0, 0.0, 1.0]));
    let change =
        file.add(format!("CARTESIAN_TRANSFORMATION_OPERATOR_3D('','',$,$,{south},{origin},2.,$)"));
    mapped(&mut file, &moved, &[change]);
    check(&file.read(), 4.0, |[x, y, z]| norm(&[x, y + 1.0, z - 1.0]) - 2.0);
}

#[test]
fn instances_that_double_are_shared_and_then_refused() {
    let doubled = |levels: i32| {
        let mut file = Writer::default();
        (0..levels).fold(ball(&mut file), |inner, level| {
            let places = [0.0, 3.0 * 2f64.powi(level)].map(|x| file.frame([x, 0.0, 0.0], UP, EAST));
            mapped(&mut file, &inner, &places)
        });
        implicitize_step::read(&file.text())
    };
    assert_eq!(doubled(8).unwrap().ray([-2.0, 0.0, 0.0], EAST).unwrap().hits.len(), 512);
    assert_eq!(doubled(60).unwrap_err().kind(), ErrorKind::Limit);
}
