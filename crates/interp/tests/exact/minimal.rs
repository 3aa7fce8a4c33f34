//! Under every method the equation is irreducible: no multiple and no power.

use implicitize_interp::algebra::{Integer, Monomial, Polynomial, Random};
use implicitize_interp::{Control, Method, Options, Parameterization};
use itertools::Itertools;
use rand::RngExt;

use crate::reference::least_relation;
use crate::{all_methods, check, solve};

/// The equation on which all methods agree.
#[track_caller]
fn agreed(formula: &str) -> Polynomial {
    let plain = solve(formula, &Options::new().with_method(Method::Kernel)).unwrap();
    for options in all_methods() {
        let found = solve(formula, &options).unwrap();
        assert_eq!(found.polynomial(), plain.polynomial(), "{options:?} on {formula}");
    }
    plain.into_polynomial()
}

fn method(formula: &str) -> Method {
    solve(formula, &Options::new()).unwrap().method()
}

/// A polynomial in `names` with all the monomials of these degrees, as text.
fn dense(names: &[&str], degrees: std::ops::RangeInclusive<u32>, random: &mut Random) -> String {
    let support = degrees.flat_map(|degree| Monomial::of_degree(names.len(), degree));
    let terms = support.map(|m| (m, Integer::from(2 * random.random_range(-9..9) + 1)));
    format!("({})", Polynomial::from_terms(names.len(), terms).display(names))
}

fn formula(numerators: &[String], denominator: &str) -> String {
    numerators.iter().enumerate().map(|(i, top)| format!("x{i} = {top}/{denominator}")).join(", ")
}

#[test]
fn reducible_slices_and_constants_leave_no_factor() {
    for formula in [
        // Every slice across z is a pair of circles, of lines or of points.
        "x = (2 + cos v) cos u, y = (2 + cos v) sin u, z = sin v",
        "x = u v, y = u, z = v^2",
        "x = s^2, y = t, z = s t + s^3 t",
        // At some value of a constant the curve splits, drops in degree or is traced twice.
        "x = t^2, y = a t^3 + t^2",
        "x = (a - 1) t^2 + t, y = a t^2",
        "x = a cos t, y = b sin t",
        "x = a (t^2 + t), y = (t^2 + t)^2 + b",
        "x = a s, y = a t, z = a s t + s",
    ] {
        let (equation, map) =
            (agreed(formula), formula.parse::<Parameterization>().unwrap().extended_map());
        assert_eq!(least_relation(&map, &equation, 60), Some(equation), "{formula}");
    }
}

#[test]
fn maps_without_base_points_agree_with_the_kernel() {
    let random = &mut Control::new().random(1);
    for (names, degrees, is_rational, degree) in [
        (&["s", "t"][..], 0..=3, true, 9),
        (&["s", "t"], 0..=3, false, 9),
        (&["s", "t", "u"], 0..=2, true, 8),
        // A base point at the origin is a corner cut from the polytope.
        (&["s", "t"], 2..=3, true, 5),
        (&["s", "t", "u"], 2..=2, false, 4),
    ] {
        let tops = (0..=names.len()).map(|_| dense(names, degrees.clone(), random)).collect_vec();
        let bottom = if is_rational { dense(names, degrees, random) } else { "1".into() };
        let formula = formula(&tops, &bottom);
        assert_eq!(agreed(&formula).degree(), degree);
        let asked = solve(&formula, &Options::new().with_method(Method::Syzygy));
        assert_eq!(asked.unwrap().method(), Method::Syzygy);
    }
}

#[test]
fn base_points_and_several_sheets_do_not_deceive_the_determinants() {
    for seed in 0..3 {
        let random = &mut Control::new().random(seed);
        let mut surface = |names, degrees: std::ops::RangeInclusive<u32>| {
            let forms = [(); 4].map(|()| dense(names, degrees.clone(), random));
            formula(&forms[..3], &forms[3])
        };
        let with_base_point = surface(&["(s - 1)", "(t + 2)"], 1..=3);
        assert_eq!(agreed(&with_base_point).degree(), 8);
        let four_sheets = surface(&["(s^2 + t)", "(t^2 - s + 1)"], 0..=2);
        assert_eq!(agreed(&four_sheets).degree(), 4);
        let asked = solve(&four_sheets, &Options::new().with_method(Method::Syzygy));
        assert_eq!(asked.unwrap().method(), Method::Syzygy);

        let forms = [(); 3].map(|()| dense(&["(t^2 + t)"], 0..=4, random));
        assert_eq!(agreed(&formula(&forms[..2], &forms[2])).degree(), 4);
    }
}

#[test]
fn a_curve_of_high_degree_is_the_resultant_of_its_mu_basis() {
    let random = &mut Control::new().random(2);
    let forms = [(); 3].map(|()| dense(&["t"], 0..=35, random));
    // The second has a moving line of degree 1, and the third a remainder sequence with gaps.
    for formula in [
        formula(&forms[..2], &forms[2]),
        format!(
            "x = {0}/{1}, y = t {0}/{1}",
            dense(&["t"], 0..=33, random),
            dense(&["t"], 0..=34, random)
        ),
        "x = t^34 + t + 1, y = t^34 + 2 t^9".into(),
    ] {
        let by = |method| solve(&formula, &Options::new().with_method(method)).unwrap();
        let found = by(Method::Syzygy);
        assert_eq!(
            (found.method(), found.polynomial()),
            (Method::Syzygy, by(Method::Slices).polynomial())
        );
    }
}

#[test]
fn a_finite_symmetry_leaves_a_small_kernel() {
    for formula in [
        "x = u^4 + v, y = v^4 + u, z = u v",
        "x = 2u^3 - v^2, y = (u v + 1)/u^3, z = 3u v",
        "x = t^11 + t, y = t^13",
    ] {
        agreed(formula);
    }
    let large = "x = u^12 + v, y = v^12 + u, z = u v";
    assert_eq!(method(large), Method::Kernel);
    assert_eq!(solve(large, &Options::new()).unwrap().polynomial().degree_in(2), 144);
}

#[test]
fn a_coordinate_of_degree_one_gives_the_parameter() {
    check("x = t^3, y = t + 1", "y^3 - 3*y^2 - x + 3*y - 1");
    check("x = 2/t, y = t^2 + 1", "x^2*y - x^2 - 4");
    let random = &mut Control::new().random(3);
    for line in ["(2t - 3)/(5t + 7)", "t/(t - 1)", "1/(3t + 1)", "(t + 1)/t", "3t"] {
        let formula = format!(
            "x = {}/{}, y = {line}",
            dense(&["t"], 0..=6, random),
            dense(&["t"], 2..=4, random)
        );
        assert_eq!((agreed(&formula).degree_in(1), method(&formula)), (6, Method::Direct));
    }
}
