//! The equations in any codimension.

use implicitize_chow::{Certainty, ErrorKind, equations};

use super::*;

fn degrees(variety: &Variety) -> Vec<u32> {
    variety.equations().unwrap().polynomials().iter().map(Polynomial::degree).collect()
}

#[test]
fn known_ideals() {
    for (formula, expected) in [
        (TWISTED_CUBIC, "x^2 - y; x*y - z; x*z - y^2"),
        (TWO_CYLINDERS, "x^2 - z; y^2 + z - 1"),
        (VIVIANI, "x^2 + y^2 - y; z^2 + y - 1"),
        ("x = 1, y = 2/3, z = -5", "x - 1; 3*y - 2; z + 5"),
        ("x = t, y = 2t + 1, z = 3t", "3*x - z; 3*y - 2*z - 3"),
        ("x = cos t, y = sin t, z = 1", "z - 1; x^2 + y^2 - 1"),
        ("x = t^2, y = t^4, z = t^6", "x^2 - y; x*y - z; x*z - y^2"),
        ("x = s + t, y = (s + t)^2, z = (s + t)^3", "x^2 - y; x*y - z; x*z - y^2"),
        ("x = t^3, y = t^4, z = t^5", "x*z - y^2; x^3 - y*z; x^2*y - z^2"),
        ("x = cos s, y = sin s, z = cos t, w = sin t", "x^2 + y^2 - 1; z^2 + w^2 - 1"),
        ("x = 8388593t, y = t^2, z = t/8388587", "x - 70368442188091*z; 70368391856569*z^2 - y"),
        ("x = a t, y = b t^2, z = c t^3", "x^2*b - y*a^2; x*y*c - z*a*b; x*z*b^2 - y^2*a*c"),
        ("x(t) = a, y(t) = a b", "x - a; a*b - y"),
        ("x = t^2, y = t^3", "x^3 - y^2"),
    ] {
        let found = variety(formula).equations().unwrap();
        assert_eq!(found.to_string().replace('\n', "; "), expected, "{formula}");
        assert_eq!(found.certainty(), Certainty::Proved);
    }
}

#[test]
fn the_papers_kernels() {
    assert_eq!(variety(TWISTED_CUBIC).kernel_dimension(6), Ok(65));
    assert_eq!(variety(TWO_CYLINDERS).kernel_dimension(8), Ok(133));
}

#[test]
fn degrees_that_bring_nothing_do_not_end_the_search() {
    // Curves of type (1, d - 1) on a quadric need d - 1 more equations, all of degree d - 1.
    assert_eq!(degrees(&variety("t, t^6, t^7")), [2, 6, 6, 6, 6, 6, 6]);
    assert_eq!(degrees(&variety("t^2, t^9, t^2 + 1")), [1, 9]);
    assert_eq!(degrees(&variety("s, t, s*t, s^7 + t^7")), [2, 7]);
    assert_eq!(degrees(&variety("t, t^2, t^61")), [2, 31, 31]);
}

#[test]
fn dense_maps_have_the_generic_betti_numbers() {
    for (parameters, ambient, degree, expected) in [
        (1, 3, 4, vec![(1, 2), (3, 3)]),
        // The quintic's four cubics also hold its four-secant line.
        (1, 3, 5, vec![(4, 3), (1, 4)]),
        (1, 3, 12, vec![(11, 6)]),
        (1, 4, 4, vec![(6, 2)]),
        (1, 5, 5, vec![(10, 2)]),
        (2, 4, 2, vec![(7, 3)]),
        (2, 5, 2, vec![(6, 2)]),
    ] {
        let variety =
            Variety::new(&dense(parameters, ambient, degree, 1), VarietyOptions::new()).unwrap();
        assert_eq!(degrees(&variety).into_iter().dedup_with_count().collect_vec(), expected);
    }
}

#[test]
fn knots_and_base_points() {
    let knot = variety("x = (2 + cos 3t) cos 2t, y = (2 + cos 3t) sin 2t, z = sin 3t");
    let found = knot.equations().unwrap();
    assert_eq!(knot.degree(), Ok(10));
    // A rational curve has about as many points as its field.
    assert!((20..=44).contains(&zeros(found.polynomials(), 31).len()));
    assert_eq!(degrees(&variety("s, t, s*t, s^2")), [2, 2, 2]);
    let sphere = "2s/(1+s^2+t^2), 2t/(1+s^2+t^2), (s^2+t^2-1)/(1+s^2+t^2), s*t/(1+s^2+t^2)";
    assert_eq!(degrees(&variety(sphere)), [2, 2]);
}

#[test]
fn many_constants_are_split_by_their_gradings() {
    let found =
        equations(&parse("x = a t^3 + b t^2 + c t + d, y = e t^2 + f t, z = g t^3 + t")).unwrap();
    let values = [2, 3, 5, 7, 11, 13, 17];
    let fix = |p: &Polynomial| {
        (3..).zip(values).fold(p.clone(), |p, (j, value)| p.substitute(j, &value.into()))
    };
    let fixed = found
        .polynomials()
        .iter()
        .map(|p| fix(p).map_monomials(3, |m| Monomial::new(&m[..3])))
        .collect_vec();
    let member = equations(&parse("2t^3 + 3t^2 + 5t + 7, 11t^2 + 13t, 17t^3 + t")).unwrap();
    assert_eq!(fixed.into_iter().map(|p| p.normalized()).collect_vec(), member.polynomials());
}

#[test]
fn hopeless_jobs_are_refused() {
    assert_eq!(equations(&parse("x = s, y = t")).unwrap_err().kind(), ErrorKind::NoAnswer);
    let options = VarietyOptions::new().with_control(Control::new().with_max_memory(10_000));
    let error = Variety::new(&dense(1, 3, 12, 1), options).unwrap().equations().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}
