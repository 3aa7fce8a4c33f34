//! Approximate equations, measured against the exact ones and at fresh points.

use implicitize_interp::algebra::float::norm;
use implicitize_interp::algebra::{Coefficient, Polynomial, Rational};
use implicitize_interp::model::{Formula, Patch, parse_expressions};
use implicitize_interp::{Approximation, ErrorKind, MatrixOptions, approximate, coefficient_error};

use crate::{corpus, exact};

fn solve(formula: &str, options: &MatrixOptions) -> Approximation {
    approximate(&formula.parse::<Formula>().unwrap(), options).unwrap()
}

/// The greatest first-order distance from `points` to the zero set of printed text, in exact arithmetic.
pub(crate) fn printed_distance(text: &str, points: &[Vec<f64>]) -> f64 {
    let dimension = points[0].len();
    let (_, functions) = parse_expressions(text, &["x", "y", "z"][..dimension]).unwrap();
    let polynomial: &Polynomial = functions[0].numerator();
    let gradient: Vec<_> = (0..dimension).map(|i| polynomial.derivative(i)).collect();
    let distance = |point: &Vec<f64>| {
        let point: Vec<_> = point.iter().map(|&x| Rational::from_f64(x).unwrap()).collect();
        let value = polynomial.evaluate_rational(&point);
        let slope =
            |part: &Polynomial| Coefficient::to_f64(&(part.evaluate_rational(&point) / &value));
        if value == 0 { 0.0 } else { norm(&gradient.iter().map(slope).collect::<Vec<_>>()).recip() }
    };
    points.iter().map(distance).fold(0.0, f64::max)
}

#[test]
fn the_true_degree_gives_the_true_coefficients() {
    let conoids = ["pluecker-03", "pluecker-05", "pluecker-07", "pluecker-09", "pluecker-11"];
    for name in conoids.into_iter().chain([
        "folium",
        "sphere",
        "moebius",
        "talbot",
        "bourgain",
        "enneper",
        "tricuspoid",
    ]) {
        let formula = corpus(name);
        let found = approximate(&formula, &MatrixOptions::new()).unwrap();
        let error = coefficient_error(found.equation.polynomial(), &exact(&formula));
        assert!(error < 1e-12 && found.is_true_degree, "{name}: {error:e}");
    }
    assert_eq!(
        solve("x = cos t, y = sin t", &MatrixOptions::new().with_degree(5)).to_string(),
        "x^2 + y^2 - 1"
    );
}

#[test]
fn the_bicubic_stays_on_its_patch() {
    let bicubic = corpus("bicubic");
    let found = approximate(&bicubic, &MatrixOptions::new().with_domain([[0.0, 1.0]; 2])).unwrap();
    assert_eq!(found.equation.degree(), 18);
    assert!(found.distance < 1e-8 * found.size, "{}", found.distance);
    for k in (0..200).map(f64::from) {
        let point = bicubic.evaluate(&[(k * 0.618).fract(), k / 199.0]);
        assert!(found.equation.expansion().distance(&point) < 1e-8 * found.size);
    }
}

#[test]
fn lower_degrees_come_with_an_honest_distance() {
    // A second branch crosses the last curve, and the peak of the distance there is narrower than these samples.
    for (text, least_share) in [
        ("x = t, y = sin t, 0 <= t <= 3", 0.7),
        ("x = 1e6 + sqrt(t), y = exp(t) - 3e5, 0 <= t <= 3", 0.01),
    ] {
        let formula: Formula = text.parse().unwrap();
        let mut previous = f64::INFINITY;
        for degree in 1..=4 {
            let found = approximate(&formula, &MatrixOptions::new().with_degree(degree)).unwrap();
            let points: Vec<_> =
                (0..=300).map(|k| formula.evaluate(&[f64::from(k) / 100.0])).collect();
            let measured = printed_distance(&found.to_string(), &points);
            assert!(
                (least_share..1.3).contains(&(measured / found.distance)),
                "{text}: {measured} against {}",
                found.distance
            );
            assert!(found.distance < previous && found.equation.degree() == degree);
            previous = found.distance;
        }
    }
}

#[test]
fn irrational_formulas_find_their_degree() {
    for (formula, expected) in [
        ("x = sqrt(2) cos t, y = sin t", "x^2 + 2*y^2 - 2"),
        ("x = t, y = sqrt(t)", "y^2 - x"),
        ("x = u, y = v, z = sqrt(1 - u^2 - v^2)", "x^2 + y^2 + z^2 - 1"),
        ("x = pi t, y = 2", "y - 2"),
    ] {
        assert_eq!(solve(formula, &MatrixOptions::new()).to_string(), expected);
    }
    assert!(solve("x = t, y = sin t", &MatrixOptions::new()).distance < 1e-9);
}

#[test]
fn patches_are_evaluated_in_their_own_basis() {
    let points = [[1, 0], [1, 1], [0, 1]].map(|point| point.map(Rational::from).to_vec());
    let arc =
        Patch::rational(&[2], points.to_vec(), [1, 1, 2].map(Rational::from).to_vec()).unwrap();
    let net = [[0, 0, 0], [0, 1, 0], [1, 0, 0], [1, 1, 1]]
        .map(|point| point.map(Rational::from).to_vec());
    let saddle = Patch::polynomial(&[1, 1], net.to_vec()).unwrap();
    for normals in [false, true] {
        let options = MatrixOptions::new().with_normals(normals);
        assert_eq!(approximate(&arc, &options).unwrap().to_string(), "x^2 + y^2 - 1");
        assert_eq!(approximate(&saddle, &options).unwrap().to_string(), "x*y - z");
    }
}

#[test]
fn hopeless_inputs_are_refused() {
    for (formula, kind) in [
        ("x = sqrt(u), y = v", ErrorKind::NoAnswer),
        ("x = t, y = sin t, z = t^2", ErrorKind::NoAnswer),
        ("x = t, y = sqrt(-1 - t^2)", ErrorKind::NoAnswer),
        ("x = a t, y = sin t", ErrorKind::BadInput),
    ] {
        let error =
            approximate(&formula.parse::<Formula>().unwrap(), &MatrixOptions::new()).unwrap_err();
        assert_eq!(error.kind(), kind, "{formula}: {error}");
    }
}
