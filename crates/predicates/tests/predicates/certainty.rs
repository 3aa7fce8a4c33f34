//! Each answer is as certain as its weakest step, whatever was asked before.

use implicitize_predicates::Certainty::{Approximate, Probable, Proved};
use implicitize_predicates::Method;

use super::*;

#[test]
fn a_patch_has_exact_sides_and_approximate_points() {
    let saddle = [patch(&[1, 1], "0,0,0 0,1,0 1,0,0 1,1,1")];
    let (floating, at) = (model(&saddle), [0.5, 0.5, 0.25]);
    assert!(floating.is_floating());
    assert_eq!(floating.membership(&at).unwrap().certainty, Approximate);
    assert_eq!(floating.inversion(&at).unwrap().certainty, Approximate);
    assert_eq!(shoot(&floating, "9,9,9", "1,0,0").certainty, Approximate);
    assert!(floating.sidedness(0, &at).unwrap().certainty < Approximate);

    let exact = Object::from_patches(&saddle, &Options::new().with_tolerance(0.0)).unwrap();
    assert_eq!(exact.inversion(&at).unwrap().certainty, Proved);
    assert!(shoot(&exact, "0,0,1", "0,0,-1").certainty < Approximate);
}

#[test]
fn an_earlier_query_does_not_weaken_a_later_one() {
    let circle = prepared(CIRCLE, &Options::new().with_method(Method::Interpolation));
    assert_eq!(circle.membership(&[1, 0]).unwrap().certainty, Probable);
    assert_eq!(circle.intersect(&object("x = t, y = t")).unwrap().certainty, Proved);
}

#[test]
fn tolerances_and_limits_at_base_points_are_approximate() {
    let loose = prepared(CIRCLE, &Options::new().with_tolerance(1e-3));
    assert_eq!(loose.sidedness(0, &[2, 0]).unwrap().certainty, Approximate);
    assert!(shoot(&loose, "0,0", "1,0").certainty < Approximate);
    let conoid = object(CONOID);
    assert_eq!(conoid.inversion(&point("0,0,1/2")).unwrap().certainty, Approximate);
    assert_eq!(conoid.inversion(&[1, 1, 1]).unwrap().certainty, Proved);
}
