//! Cones, and Sylvester's construction.

use implicitize_chow::{ConeMethod, Integer, VarietyError};

use super::*;

#[test]
fn cones_have_the_zeros_of_the_equations() {
    for (formula, degree, count, prime) in [
        (TWISTED_CUBIC, 3, 4, 41),
        (TWO_CYLINDERS, 4, 5, 41),
        (VIVIANI, 4, 5, 41),
        ("1, 2, 3", 1, 4, 41),
        ("t, 2t, 3", 1, 4, 41),
        ("t^2, t^3, 0", 3, 4, 41),
        ("t^2, t^4, t^6", 3, 4, 41),
        ("t^3, t^4, t^5", 5, 6, 41),
        ("cos 2t, sin 3t, cos t", 6, 7, 41),
        ("t, t^2, t^3, t^4", 4, 9, 19),
        ("s, t, s*t, s^2", 3, 5, 19),
        ("cos s, sin s, cos t, sin t", 4, 5, 19),
    ] {
        let variety = variety(formula);
        let cones = variety.cones().unwrap();
        let polynomials = cones.equations.polynomials();
        assert_eq!(
            polynomials.iter().map(Polynomial::degree).collect_vec(),
            vec![degree; count],
            "{formula}"
        );
        assert_eq!(
            zeros(polynomials, prime),
            zeros(variety.equations().unwrap().polynomials(), prime),
            "{formula}"
        );
        for (cone, vertex) in polynomials.iter().zip(&cones.vertices) {
            // Euler: a form is a cone with vertex v exactly when its derivative along v is zero.
            let form = cone.homogenize(degree);
            for point in vertex {
                let parts = point.iter().enumerate().map(|(i, v)| form.derivative(i).scale(v));
                assert!(parts.reduce(|a, b| a + b).unwrap().is_zero());
            }
        }
    }
}

#[test]
fn both_methods_give_the_same_cones() {
    for input in [
        parse(VIVIANI),
        parse("t^2, t^4, t^6"),
        parse("t, 2t, 3"),
        parse("t, t^2, 1"),
        dense(1, 3, 5, 2),
    ] {
        let cones = [ConeMethod::Projection, ConeMethod::Sylvester].map(|method| {
            Variety::new(&input, VarietyOptions::new().with_cone_method(method))
                .unwrap()
                .cones()
                .unwrap()
        });
        assert_eq!(cones[0].equations.polynomials(), cones[1].equations.polynomials());
    }
}

#[test]
fn the_resultant_is_the_cone_times_a_power_of_a_plane() {
    let points = [[2, -1, 5], [1, 3, 0], [-4, 1, 2]].map(|point| point.map(Integer::from));
    for (formula, degree) in [(TWISTED_CUBIC, 3), (TWO_CYLINDERS, 4), (VIVIANI, 4)] {
        let found = variety(formula).sylvester_cone(&points).unwrap();
        assert_eq!(
            [found.resultant.degree(), found.cone.degree(), found.plane.degree()],
            [2 * degree, degree, 1]
        );
        assert_eq!(found.resultant, &found.cone * &found.plane.pow(degree));
        assert!(points.iter().all(|point| found.plane.evaluate(point) == 0));
        assert_eq!(parse(formula).map().prove(&found.cone, &Control::new()), Ok(true));
    }
    let on_curve = [[2, 4, 8], [1, 3, 0], [-4, 1, 2]].map(|point| point.map(Integer::from));
    assert_eq!(variety(TWISTED_CUBIC).sylvester_cone(&on_curve), Err(VarietyError::Unlucky));
    assert_eq!(variety("t, t^2").sylvester_cone(&points), Err(VarietyError::NotSpaceCurve));
}

#[test]
fn constants_stay_symbolic() {
    let cones = variety("x = a cos t, y = a sin t, z = b").cones().unwrap().equations;
    let at = |cone: &Polynomial| {
        cone.substitute(3, &5.into()).substitute(4, &7.into()).embed(3, &[0, 1, 2, 0, 0])
    };
    let circle = variety("5cos t, 5sin t, 7").equations().unwrap();
    assert_eq!(
        zeros(&cones.polynomials().iter().map(at).collect_vec(), 41),
        zeros(circle.polynomials(), 41)
    );
}
