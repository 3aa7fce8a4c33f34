//! Chow forms.

use implicitize_chow::algebra::exact::{Echelon, primitive};
use implicitize_chow::{ErrorKind, Rational};

use super::*;

fn text(formula: &str) -> String {
    variety(formula).chow_form().unwrap().to_string()
}

#[test]
fn small_forms() {
    assert_eq!(text("2, 3, 5"), "p0 + 2*p1 + 3*p2 + 5*p3");
    assert_eq!(text("t, 0, 0"), "p01");
    assert_eq!(text("t, t^2"), "p01*p12 - p02^2");
    assert_eq!(text("x = a t, y = b, z = 0"), "p12*b - p01");
}

#[test]
fn bezout_and_interpolation_agree() {
    // A double cover has the same Chow form, and is interpolated.
    for formula in ["t, t^2, t^3", "t^3, t^4/(1 + t), t^2", "t, t^2 + 1/t, t^3, 1/t"] {
        let forms = [formula.to_owned(), formula.replace('t', "(t^2)")]
            .map(|f| variety(&f).chow_form().unwrap());
        assert_eq!(forms.each_ref().map(|form| form.method()), ["bezout", "interpolation"]);
        assert_eq!(forms[0].polynomials(), forms[1].polynomials());
    }
}

#[test]
fn the_form_vanishes_exactly_on_hyperplanes_that_meet_the_variety() {
    let mut random = Control::new().random(0);
    for (input, degree) in [
        (parse(VIVIANI), 4),
        (dense(1, 3, 7, 3), 7),
        (dense(1, 5, 3, 4), 3),
        (parse("s*t, s, t^2"), 3),
        (parse("s, t, s*t, s^2"), 3),
        (dense(2, 4, 2, 5), 4),
    ] {
        let variety = Variety::new(&input, VarietyOptions::new()).unwrap();
        let form = variety.chow_form().unwrap().polynomials()[0].clone();
        assert_eq!((form.degree(), variety.degree()), (degree, Ok(degree)));
        let mut point = input.map().evaluate(&vec![(3, 7).into(); variety.dimension()]).unwrap();
        for is_on in [true, false] {
            let mut hyperplane = || {
                let normal = point
                    .iter()
                    .map(|_| Rational::from(random.random_range(-999..999)))
                    .collect_vec();
                let offset: Rational = normal.iter().zip(&point).map(|(a, x)| -a.clone() * x).sum();
                [vec![offset], normal].concat()
            };
            let rows = (0..=variety.dimension()).map(|_| hyperplane()).collect_vec();
            let minor = |columns: Vec<usize>| {
                let block =
                    rows.iter().map(|row| columns.iter().map(|&j| row[j].clone()).collect());
                Echelon::new(block.collect(), columns.len()).determinant()
            };
            let brackets = (0..=point.len()).combinations(rows.len()).map(minor).collect_vec();
            assert_eq!(form.evaluate(&primitive(&brackets)) == 0, is_on);
            point[0] += 1;
        }
    }
}

#[test]
fn a_form_too_large_is_refused() {
    let variety = Variety::new(&dense(2, 5, 3, 6), VarietyOptions::new()).unwrap();
    assert_eq!(variety.chow_form().unwrap_err().kind(), ErrorKind::Limit);
}
