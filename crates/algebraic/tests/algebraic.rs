//! Equations of formulas with roots, against hand-derived answers and floating evaluation.

use implicitize_algebra::{Certainty, Control, Polynomial, Rational, Syntax};
use implicitize_algebraic::{Error, Found, Locus, Options, Trace, eliminate, with_real_domain};
use implicitize_model::{Formula, parse_expressions, parse_number};
use itertools::Itertools;
use rand::RngExt;

fn formula(text: &str) -> Formula {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn find(text: &str, offset: Option<&str>, prove: bool) -> Result<Found, Error> {
    let mut options = Options::new();
    (options.offset, options.prove) = (offset.map(str::parse).transpose()?, prove);
    Trace::new(&formula(text))?.equations(&options)
}

fn written(found: &Found, syntax: Syntax) -> String {
    found.equations.iter().map(|equation| equation.display_as(&found.variables, syntax)).join("; ")
}

/// Checks each formula's proved equations, and reports all that are wrong.
fn check(offset: Option<&str>, cases: &[(&str, &str)]) {
    let wrong = cases.iter().filter_map(|&(text, expected)| {
        let found = find(text, offset, true)
            .map_or_else(|error| error.to_string(), |found| written(&found, Syntax::Plain));
        (found != expected).then(|| format!("{text} gives {found}"))
    });
    assert_eq!(wrong.collect_vec(), [""; 0]);
}

#[test]
fn roots_give_the_traced_branch_alone() {
    check(
        None,
        &[
            ("x = t, y = sqrt(1 - t^2)", "x^2 + y^2 - 1"),
            ("x = t^(1/3), y = t + t^(2/3)", "x^3 + x^2 - y"),
            ("x = t, y = sqrt(t^2), 0 <= t <= 1", "x - y"),
            ("x = t, y = sqrt(t^2), t <= 0", "x + y"),
            ("x = t, y = sqrt(t^2)", "x^2 - y^2"),
            ("x = t, y = |t - 1e-9|, 0 <= t <= 1e-10", "1000000000*x + 1000000000*y - 1"),
            ("x = cos t, y = |cos t|, pi/2 <= t <= pi", "x + y"),
            ("x = cos(omega t), y = |cos(omega t)|, 0 <= t <= 1", "x^2 - y^2"),
            ("x = t, y = sqrt(t) sqrt(4t)", "2*x - y"),
            ("x = sqrt(t - 1), y = sqrt(t + 2 sqrt(t - 1))", "x - y + 1"),
            ("x = t, y = sqrt(|t| - t), t > 0", "y"),
            ("x = t^(1/2), y = t^(1/6) + t^(1/3) - t^(1/6)", "y^3 - x^2"),
            ("x = t, y = sqrt((t - 1000)(1001 - t))", "x^2 + y^2 - 2001*x + 1001000"),
            ("x = t, y = sqrt(a) t", "x^2*a - y^2"),
            ("x = t, y = |a| t, a > 0", "x*a - y"),
            ("x = u, y = v, z = sqrt(1 - u^2 - v^2)", "x^2 + y^2 + z^2 - 1"),
            ("x = t, y = sqrt(t), z = t sqrt(t)", "y^2 - x; x*y - z"),
            ("x = t, y = cos(2 acos(t)) + sin(acos(t))^2", "x^2 - y"),
        ],
    );
}

#[test]
fn coefficients_lie_in_the_smallest_field() {
    check(
        None,
        &[
            ("x = t, y = sqrt(2) t", "2*x - sqrt(2)*y"),
            ("x = sqrt(2) cos t, y = sin t", "x^2 + 2*y^2 - 2"),
            ("x = sqrt(6) t, y = sqrt(2) sqrt(3) t", "x - y"),
            ("x = t, y = sqrt(3 + 2 sqrt(2)) t - sqrt(2) t", "x - y"),
            ("x = sqrt(2t), y = sqrt(3t)", "3*x - sqrt(6)*y"),
            ("x = sqrt(2t - 1), y = sqrt(t + sqrt(2t - 1))", "x - sqrt(2)*y + 1"),
            ("x = t, y = sqrt(2t^2)", "2*x^2 - y^2"),
            ("x = sin(t/2), y = sqrt(1 - cos t), 0 <= t <= pi", "2*x - sqrt(2)*y"),
            ("x = cbrt(-2) t, y = t", "x + 2^(1/3)*y"),
            ("x = cos t, y = cos(t - pi/3)", "4*x^2 - 4*x*y + 4*y^2 - 3"),
            ("x = sin t, y = sin(t + pi/4)", "2*x^2 - 2*sqrt(2)*x*y + 2*y^2 - 1"),
            ("x = cos t, y = cos(t + pi/7)", "x^2 - 2*cos(pi/7)*x*y + y^2 - 1 + cos(pi/7)^2"),
            ("x = cos(t + 20°), y = sin(t + 20°)", "x^2 + y^2 - 1"),
        ],
    );
}

#[test]
fn conditions_are_solved_over_the_reals() {
    check(
        None,
        &[
            ("x = a + b, y = a b, a^2 + b^2 = 1", "x^2 - 2*y - 1"),
            ("r^2 = cos(2 theta)", "x^4 + 2*x^2*y^2 + y^4 - x^2 + y^2"),
            ("x = a, y = b, (a^2 + b^2 + 1)(b - a^2) = 0", "x^2 - y"),
            ("x = a, y = b, a^2 = 2 b^2, a > 0, b > 0", "x - sqrt(2)*y"),
            ("x - 1 = cos t, y/2 = sin t", "4*x^2 + y^2 - 8*x"),
        ],
    );
    assert_eq!(find("x = a, y = b, a^2 + b^2 = -1", None, false).unwrap_err(), Error::NotReal);
}

#[test]
fn offsets_have_both_sides() {
    check(
        Some("1"),
        &[
            ("x = 2 cos t, y = 2 sin t", "x^4 + 2*x^2*y^2 + y^4 - 10*x^2 - 10*y^2 + 9"),
            ("x = t, y = t", "x^2 - 2*x*y + y^2 - 2"),
            ("x = u, y = v, z = 0", "z^2 - 1"),
            ("x = t, y = sqrt(4 - t^2)", "x^4 + 2*x^2*y^2 + y^4 - 10*x^2 - 10*y^2 + 9"),
        ],
    );
    let found = find("x = a cos t, y = b sin t", Some("d"), false).unwrap();
    let equation = found.equations[0].rational().unwrap();
    // The normal at the end (4, 0) of the long axis is that axis.
    assert_eq!(equation.evaluate(&[6, 0, 4, 3, 2].map(Into::into)), 0);
    assert_ne!(equation.evaluate(&[7, 0, 4, 3, 2].map(Into::into)), 0);
    assert_eq!((equation.degree_in(0), found.pieces), (8, 1));
}

#[test]
fn a_change_of_parameter_gives_a_rational_map() {
    for (text, expected) in [
        ("x = a cos(omega t), y = a sin(omega t)", "x^2 + y^2 - a^2"),
        ("x = cos(u + v), y = sin(u + v), z = v", "x^2 + y^2 - 1"),
        ("x = t^0.37, y = t^(1/2)", "x^50 - y^37"),
        ("x = cbrt(t) + 1/sqrt(t), y = t^(1/6)", "x y^3 - y^5 - 1"),
        ("x = 2^t, y = 8^t + 1", "x^3 - y + 1"),
        ("x = log t, y = log(2t^2) - log 2", "2*x - y"),
        ("x = sin(t^2), y = cos(t^2)", "x^2 + y^2 - 1"),
        ("x = t + sin t, y = (t + sin t)^2", "x^2 - y"),
    ] {
        let exact = Trace::new(&formula(text)).unwrap().rational().unwrap().expect(text);
        let equation = parse_expressions(expected, &exact.variables()).unwrap().1.remove(0);
        assert!(exact.extended_map().satisfies(equation.numerator(), &Control::new()), "{text}");
    }
    for text in [
        "x = t, y = 2^t",
        "x = sqrt(t), y = sin t",
        "x = cos t, y = sin t, z = t",
        "x = t, y = exp(k t)",
        "x = t, y = |cos(omega t)|",
    ] {
        assert!(matches!(find(text, None, false), Err(Error::Transcendental(_))), "{text}");
    }
}

#[test]
fn each_language_gets_its_own_roots() {
    let found = find("x = (cbrt(2) + sqrt(3)) t, y = t", None, true).unwrap();
    assert_eq!(found.certainty, Certainty::Proved);
    assert_eq!(written(&found, Syntax::Latex), r"x - \sqrt{3} y - \sqrt[3]{2} y");
    assert_eq!(written(&found, Syntax::Mathematica), "x - Sqrt[3]*y - 2^(1/3)*y");
}

#[test]
fn random_equations_vanish_on_their_formulas() {
    let random = &mut Control::new().random(0);
    for _ in 0..12 {
        let [a, b, c, d] = [(); 4].map(|()| random.random_range(1..6));
        let text = match d % 3 {
            0 => format!("x = sqrt({a} + sqrt(t + {b})), y = t + sqrt({c})"),
            1 => format!("x = cos(t + {a}pi/12), y = sin(2t + {b}pi/{c})"),
            _ => format!("x = sqrt({a}t^2) + cbrt(t - {b}), y = {c}t"),
        };
        let equation = find(&text, None, false).expect(&text).equations[0].to_f64();
        for t in [-0.7, 0.4, 2.3] {
            let point = formula(&text).evaluate(&[t]);
            let size =
                equation.map_coefficients(|c| c.abs()).evaluate(&[point[0].abs(), point[1].abs()]);
            assert!(equation.evaluate(&point).abs() < 1e-12 * size, "{text}");
        }
    }
}

#[test]
fn elimination_saturates() {
    let polynomials = |text| -> Vec<Polynomial> {
        parse_expressions(text, &["t", "x", "y"])
            .unwrap()
            .1
            .iter()
            .map(|f| f.numerator().clone())
            .collect()
    };
    let found =
        eliminate(&polynomials("t (x - t^2), t (y - 3t^3)"), &polynomials("t"), 1, &Control::new());
    assert_eq!(
        found.unwrap().iter().map(|p| p.display(&["x", "y"]).to_string()).collect_vec(),
        ["9*x^3 - y^2"]
    );
}

fn point(text: &str) -> Vec<Rational> {
    text.split(',').map(|part| parse_number(part).unwrap()).collect()
}

fn locus(text: &str) -> Locus {
    Locus::new(&formula(text), &Control::new()).unwrap()
}

#[test]
fn preimages_respect_the_branch_and_the_domain() {
    let pi = std::f64::consts::PI;
    for (text, at, expected) in [
        ("x = t, y = sqrt(1 - t^2)", "3/5,4/5", &[0.6][..]),
        ("x = t, y = sqrt(1 - t^2)", "3/5,-4/5", &[]),
        ("x = t, y = sqrt(1 - t^2)", "1,0", &[1.0]),
        ("x = t, y = sqrt(1 - t^2), t <= 1/2", "3/5,4/5", &[]),
        ("x = cos t, y = sqrt(2) sin t", "-1,0", &[pi]),
        ("x = cos(t + 1), y = sin(t + 1), 0 <= t <= 7", "0,1", &[pi / 2.0 - 1.0, 2.5 * pi - 1.0]),
        ("x = 2^t, y = 8^t", "2,8", &[1.0]),
        ("x = 2^t, y = 8^t", "-2,-8", &[]),
        ("x = a^2, y = b, a^2 + b^2 = 1", "16/25,3/5", &[-0.8, 0.8]),
    ] {
        let found = locus(text).preimages(&point(at), 0.0).unwrap();
        assert_eq!(found.len(), expected.len(), "{text} at {at}: {found:?}");
        assert!(
            found.iter().zip(expected).all(|(p, t)| (p.parameters[0] - t).abs() < 1e-14),
            "{text}: {found:?}"
        );
    }
}

#[test]
fn rays_miss_the_conjugates() {
    let shoot = |text, origin, direction| {
        let locus = locus(text);
        let (meeting, multiplicities) =
            locus.shoot(&locus, &point(origin), &point(direction)).unwrap();
        let hits = meeting.points.iter().map(|hit| hit.preimages[0][0].parameters[0]);
        (hits.zip(multiplicities).collect_vec(), meeting.overlaps)
    };
    assert_eq!(
        shoot("x = u, y = v, z = sqrt(9 - u^2 - v^2)", "1,2,-5", "0,0,1"),
        (vec![(7.0, 1)], vec![])
    );
    assert_eq!(shoot("x = t, y = sqrt(1 - t^2)", "-2,1", "1,0"), (vec![(2.0, 2)], vec![]));
    assert_eq!(shoot("x = t, y = |t|", "-1,-1", "1,1"), (vec![], vec![Some([1.0, f64::INFINITY])]));
}

#[test]
fn the_real_part_of_the_domain_is_found() {
    for (text, [low, high]) in [
        ("x = sin t, y = sqrt((t - 1000)(1000.5 - t))", [1000.0, 1000.5]),
        ("x = t, y = sin(sqrt(25 - (t - 9)^2))", [4.0, 14.0]),
    ] {
        let found = with_real_domain(&formula(text), &Control::new()).expect(text);
        let [a, b] = found.domain()[0].as_ref().unwrap().bounds();
        assert!((a - low).abs() < 1e-9 && (b - high).abs() < 1e-9, "{text}: {a}..{b}");
    }
}
