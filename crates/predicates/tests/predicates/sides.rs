//! Signs and membership.

use implicitize_predicates::{Control, Error, ErrorKind};

use super::*;

pub(crate) const PAPER_SIGNS: &[(&str, &[(&str, i8)])] = &[
    (
        "x = -(t^4 + 6t^2 - 3)/(3(1+t^2)^2), y = 8t/(3(1+t^2)^2)",
        &[("1,0", 0), ("0,0", -1), ("-1/3,1/3", -1)],
    ),
    (
        "x = t^2/2 - s^2/2 - t^4/4 + 3t^2s^2/2 - s^4/4, y = -ts - t^3s + ts^3, z = 2t^3/3 - 2ts^2",
        &[("-1,3,2", 1), ("10,-1/2,5", 1), ("2,-3,6", -1)],
    ),
    (
        "x = (s - s^3/3 + s*t^2)/3, y = (-t + t^3/3 - s^2*t)/3, z = (s^2 - t^2)/3",
        &[("2,2,0", 0), ("4,2,-12", -1), ("2,5,1", 1), ("-1,3,2", -1)],
    ),
    (BOURGAIN, &[("1,1,1,1", 0), ("2,-5,1,1", 1), ("-1,3,2,-4", -1)]),
    (
        "x0 = s + t + w, x1 = st - wt + ws, x2 = wts, x3 = s^4 + t^4 + w^4",
        &[("2,5,1,0", 1), ("-1,3,2,-4", 1)],
    ),
];

#[test]
fn the_papers_signs_are_reproduced() {
    for (formula, cases) in PAPER_SIGNS {
        let object = object(formula);
        for &(place, sign) in *cases {
            assert_eq!(object.side(&point(place)).unwrap() as i8, sign, "{formula} at {place}");
            assert_eq!(object.contains(&point(place)).unwrap(), sign == 0);
        }
    }
}

#[test]
fn points_a_hair_off_the_bicubic_lie_on_opposite_sides() {
    let (bicubic, map) =
        (object(BICUBIC), BICUBIC.parse::<implicitize_predicates::Parameterization>().unwrap());
    let on = map.map().evaluate(&point("1/3, 2/7")).unwrap();
    let side = |offset: &str| {
        let moved: Vec<Rational> = on.iter().zip(point(offset)).map(|(x, d)| d + x).collect();
        bicubic.side(&moved).unwrap()
    };
    assert!(side("0,0,0").is_eq() && side("0,0,1e-6").is_ne());
    assert_eq!(
        [side("0,0,1e-40"), side("0,0,-1e-40")],
        [side("0,0,1e-6"), side("0,0,1e-6").reverse()]
    );
}

#[test]
fn the_filter_never_contradicts_exact_arithmetic() {
    let formula = "x = cos(t)^3, y = sin(t)^3";
    let equation = implicitize_interp::implicitize(&formula.parse().unwrap()).unwrap();
    let (astroid, mut random) = (object(formula), Control::new().random(0));
    for _ in 0..3000 {
        let angle: f64 = random.random_range(0.0..6.3);
        let scale =
            [1.0, 1.0 + 1e-15, 1.0 - 1e-12, 1e-170, 1e170, 5e-324][random.random_range(0..6)];
        let place = [angle.cos().powi(3) * scale, angle.sin().powi(3) * scale];
        let exact =
            equation.polynomial().evaluate_rational(&place.map(|x| Rational::from_f64(x).unwrap()));
        assert_eq!(astroid.side(&place).unwrap(), exact.cmp0());
    }
    assert!(object("x = t, y = t^2").side(&point("1e-400, 0")).unwrap().is_gt());
}

#[test]
fn the_variety_is_told_from_the_patch() {
    let arc = bounded("x = t, y = t^2", "0..1");
    assert!(
        arc.contains(&[1, 1]).unwrap()
            && arc.on_variety(&[2, 4]).unwrap()
            && !arc.contains(&[2, 4]).unwrap()
    );
    assert!(!arc.contains(&point("-1e-40, 1e-80")).unwrap());

    let with_acnode = object("x = t^2 + 1, y = t^3 + t");
    assert!(
        with_acnode.contains(&[0, 0]).unwrap() && with_acnode.invert(&[0, 0]).unwrap().is_empty()
    );
}

#[test]
fn higher_codimension() {
    let (twisted, surface) = (object("t, t^2, t^3"), object("x = u, y = v, z = uv, w = u^2 + v^3"));
    assert!(twisted.contains(&[2, 4, 8]).unwrap() && !twisted.contains(&[2, 4, -8]).unwrap());
    assert!(surface.contains(&[1, 2, 2, 9]).unwrap() && !surface.contains(&[1, 2, 2, 8]).unwrap());
    assert_hits(&shoot(&twisted, "-2,1,-2", "1,0,1"), &[(1.0, 1), (3.0, 1)], 0.0);
    assert_hits(&shoot(&surface, "1,2,2,0", "0,0,0,3"), &[(3.0, 1)], 0.0);
}

#[test]
fn a_tolerance_admits_rounded_points() {
    let place = [0.3f64.cos(), 0.3f64.sin()];
    assert!(!object(CIRCLE).contains(&place).unwrap());
    let loose = prepared(CIRCLE, &Options::new().with_tolerance(1e-9));
    assert!(loose.contains(&place).unwrap() && loose.side(&place).unwrap().is_eq());
    assert!(!loose.contains(&[1.0 + 2e-9, 0.0]).unwrap());
    let found = loose.invert(&place).unwrap();
    assert_close(&found.iter().map(|p| p.parameters[0]).collect::<Vec<_>>(), &[0.3], 1e-9);
}

#[test]
fn constants_are_set_or_count_as_coordinates() {
    let ellipse = "x = a cos t, y = b sin t";
    assert!(object(ellipse).contains(&[2, 0, 2, 3]).unwrap());
    assert!(
        matches!(object(ellipse).side(&[1, 1]), Err(Error::UnsetConstants(names)) if names == ["a", "b"])
    );
    let set = prepared(ellipse, &Options::new().with_constant("b", (1, 2)).with_constant("a", 2));
    assert_hits(&shoot(&set, "0,-1", "0,1"), &[(0.5, 1), (1.5, 1)], 0.0);
}

#[test]
fn bad_queries_are_refused() {
    let circle = object(CIRCLE);
    assert!(matches!(circle.side(&[1, 2, 3]), Err(Error::Dimension { found: 3, .. })));
    assert!(matches!(circle.side(&[f64::NAN, 0.0]), Err(Error::NotFinite)));
    assert!(matches!(circle.ray(&[0, 0], &[0, 0]), Err(Error::ZeroDirection)));
    assert_eq!(object("t, t^2, t^3").side(&[0, 0, 0]).unwrap_err().kind(), ErrorKind::NoAnswer);
    let refusal =
        |options| Object::from_formula(&CIRCLE.parse().unwrap(), &options).unwrap_err().kind();
    assert_eq!(refusal(domain("0..1,0..1")), ErrorKind::BadInput);
    assert_eq!(refusal(domain("0..1e9")), ErrorKind::Limit);
}
