//! The parameters of a point.

use std::f64::consts::{FRAC_PI_2, PI};

use implicitize_predicates::{Control, Parameterization, Preimage};

use super::*;

fn invert(object: &Object, place: &str) -> Vec<Preimage> {
    object.invert(&point(place)).unwrap()
}

#[track_caller]
fn assert_fibre(object: &Object, place: &str, expected: &[f64]) {
    let values: Vec<f64> = invert(object, place).into_iter().flat_map(|p| p.parameters).collect();
    assert_close(&values, expected, 1e-14);
}

#[test]
fn angles_keep_pi_and_follow_the_domain() {
    assert_fibre(&object(CIRCLE), "-1,0", &[PI]);
    assert_fibre(&object(CIRCLE), "0,-1", &[-FRAC_PI_2]);
    assert_fibre(&bounded(CIRCLE, "0..2pi"), "0,-1", &[1.5 * PI]);
    assert_fibre(&bounded(CIRCLE, "0..2pi"), "1,0", &[0.0, 2.0 * PI]);
    assert_fibre(&bounded(CIRCLE, "0..pi/2"), "0,1", &[FRAC_PI_2]);
    assert_fibre(&bounded(CIRCLE, "0..3"), "-1,0", &[]);
    assert_fibre(&object("x = sin 2t, y = sin t"), "0,0", &[0.0, PI]);
}

#[test]
fn infinite_parameters_are_limits() {
    let folium = object("x = 3t/(1+t^3), y = 3t^2/(1+t^3)");
    assert_fibre(&folium, "0,0", &[0.0, f64::INFINITY]);
    assert!(invert(&folium, "0,0")[1].is_limit);
    assert_fibre(&bounded("x = 1/t, y = 1/t^2", "-inf..-1"), "0,0", &[f64::NEG_INFINITY]);
    let pole = invert(&object(STEREOGRAPHIC), "0,0,1");
    assert!(!pole.is_empty() && pole.iter().all(|p| p.is_limit));
    assert_fibre(&bounded(STEREOGRAPHIC, "-9..9,-9..9"), "0,0,1", &[]);
}

#[test]
fn exponentials_reach_one_branch() {
    let hyperbola = object("x = cosh t, y = sinh t");
    assert_fibre(&hyperbola, "5/4,3/4", &[2f64.ln()]);
    assert_fibre(&hyperbola, "-5/4,3/4", &[]);
    assert_fibre(&object("x = exp(t), y = exp(2t)"), "0,0", &[f64::NEG_INFINITY]);
}

#[test]
fn limits_at_a_base_point_are_found_only_where_real() {
    let conoid = object(CONOID);
    for place in ["0,0,1/2", "0,0,1", "0,0,0"] {
        assert_fibre(&conoid, place, &[0.0, 0.0]);
        assert!(invert(&conoid, place)[0].is_limit);
    }
    assert_fibre(&conoid, "0,0,1.001", &[]);
    assert_fibre(&bounded(CONOID, "0..1,0..1"), "0,0,-1/2", &[]);
}

#[test]
fn sheets_and_infinite_fibres() {
    assert_fibre(&object(UMBRELLA), "0,0,2", &[0.0, -(2f64.sqrt()), 0.0, 2f64.sqrt()]);
    assert_fibre(&object(UMBRELLA), "0,0,-2", &[]);
    let pole = invert(&object(SPHERE), "0,0,-1");
    assert!(pole.len() == 1 && pole[0].is_free && pole[0].parameters[1] == PI);

    // The fibres are circles, a single point, or have no real point.
    let rings = "x = s^2 + t^2, y = (s^2 + t^2)^2";
    assert!(invert(&object(rings), "1e-20,1e-40")[0].is_free);
    assert_fibre(&object(rings), "0,0", &[0.0, 0.0]);
    assert_fibre(&object(rings), "-1,1", &[]);
    assert_fibre(&bounded(rings, "0..1,0..1"), "2,4", &[1.0, 1.0]);
}

#[test]
fn three_parameters() {
    assert_fibre(&object(BOURGAIN), "2,-15,12,3", &[2.0, 3.0, 3.0]);
    assert!(
        invert(&object("x = uv, y = u, z = w, t = u v^2 + w"), "0,0,1,1").iter().any(|p| p.is_free)
    );
    let symmetric = object("x0 = u + v + w, x1 = uv + vw + wu, x2 = uvw, x3 = u^2 + v^2 + w^2");
    assert_eq!(invert(&symmetric, "6,11,6,14").len(), 6);
    assert_fibre(&symmetric, "4,5,2,6", &[1.0, 1.0, 2.0, 1.0, 2.0, 1.0, 2.0, 1.0, 1.0]);
}

#[test]
fn planted_parameters_of_random_maps_come_back() {
    let mut random = Control::new().random(0);
    for _ in 0..40 {
        let mut polynomial = || {
            let terms = ["1", "s", "t", "s*t", "s^2", "t^2", "s^2*t"]
                .map(|m| format!("({})*{m}", random.random_range(-2..=2)));
            terms.join(" + ")
        };
        let formula = format!(
            "x(s,t) = {}, y(s,t) = {}, z(s,t) = ({})/(1 + s^2)",
            polynomial(),
            polynomial(),
            polynomial()
        );
        let planted = [(); 2].map(|()| Rational::from((random.random_range(-4..=4), 2)));
        let image = formula.parse::<Parameterization>().unwrap().map().evaluate(&planted).unwrap();
        let found = object(&formula).invert(&image).unwrap();
        assert!(
            found
                .iter()
                .any(|p| p.is_free || p.parameters == planted.each_ref().map(Rational::to_f64)),
            "{formula}"
        );
        for preimage in found.iter().filter(|p| !p.is_limit) {
            let back = formula
                .parse::<implicitize_predicates::Formula>()
                .unwrap()
                .evaluate(&preimage.parameters);
            assert_close(&back, &image.iter().map(Rational::to_f64).collect::<Vec<_>>(), 1e-9);
        }
    }
}
