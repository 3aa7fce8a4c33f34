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
    // Another sheet crosses the patch, where the rounding of f moves the zero set by its square root.
    assert!(found.distance < 4.0 * f64::EPSILON.sqrt() * found.size, "{}", found.distance);
    for k in (0..200).map(f64::from) {
        let point = bicubic.evaluate(&[(k * 0.618).fract(), k / 199.0]);
        assert!(found.equation.expansion().distance(&point) < 1e-8 * found.size);
    }
}

/// The greatest distance of a plane curve over 0..3: at each peak of |f| / |∇f|, the first circle on which the sign changes.
fn worst_by_circles(formula: &Formula, found: &Approximation) -> f64 {
    let value = |point: &[f64], x: f64, y: f64| {
        found.equation.expansion().evaluate(&[point[0] + x, point[1] + y])
    };
    let estimate = |t: f64| {
        let (point, h) = (formula.evaluate(&[t.clamp(0.0, 3.0)]), 2f64.powi(-20));
        let slope = |x, y| (value(&point, x, y) - value(&point, -x, -y)) / (2.0 * h);
        value(&point, 0.0, 0.0).abs() / slope(h, 0.0).hypot(slope(0.0, h))
    };
    let measure = |mut t: f64| {
        for step in [1e-3, 1e-4, 1e-5, 1e-6] {
            let near = (-10..=10).map(|k| t + step * f64::from(k)).map(|t| (estimate(t), t));
            t = near.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap().1;
        }
        let point = formula.evaluate(&[t.clamp(0.0, 3.0)]);
        let meets = |radius: &f64| {
            let mut around = (0..355).map(|k| f64::from(k).sin_cos());
            around.any(|(y, x)| {
                value(&point, radius * x, radius * y) * value(&point, 0.0, 0.0) <= 0.0
            })
        };
        (-5..6).map(|k| found.distance * 1.1f64.powi(k)).find(meets).unwrap_or(f64::INFINITY)
    };
    let places = (0..=300).map(|k| f64::from(k) / 100.0);
    let peaks = places.filter(|t| estimate(*t) >= estimate(t - 0.01).max(estimate(t + 0.01)));
    peaks.map(measure).fold(0.0, f64::max)
}

#[test]
fn lower_degrees_come_with_an_honest_distance() {
    // A second branch crosses the last curve.
    for text in
        ["x = t, y = sin t, 0 <= t <= 3", "x = 1e6 + sqrt(t), y = exp(t) - 3e5, 0 <= t <= 3"]
    {
        let formula: Formula = text.parse().unwrap();
        let mut previous = f64::INFINITY;
        for degree in 1..=4 {
            let found = approximate(&formula, &MatrixOptions::new().with_degree(degree)).unwrap();
            let share = worst_by_circles(&formula, &found) / found.distance;
            assert!((0.7..1.3).contains(&share), "{text}, {degree}: {share} of {}", found.distance);
            assert!(found.distance < previous && found.equation.degree() == degree);
            previous = found.distance;
        }
    }
}

/// A second sheet of this equation crosses the object, and opens a gap far narrower than any grid.
#[test]
fn the_distance_is_that_of_the_worst_point() {
    let formula: Formula = "x = u, y = v, z = sin(2u) cos(v)".parse().unwrap();
    let found = approximate(&formula, &MatrixOptions::new().with_domain([[-3.0, 3.0]; 2])).unwrap();
    let value = |point: &[f64]| found.equation.expansion().evaluate(point);
    let shifted = |u: f64, v: f64, step: [f64; 3]| {
        let point = formula.evaluate(&[u, v]);
        value(&[0, 1, 2].map(|i| point[i] + step[i]))
    };
    let rises = |u: f64, v: f64| shifted(u, v, [0.0, 0.0, 1e-6]) > shifted(u, v, [0.0, 0.0, -1e-6]);
    let meets = |u: f64, v: f64, radius: f64| {
        (0..1000).map(f64::from).any(|k| {
            let (z, (sine, cosine)) = ((k + 0.5) / 500.0 - 1.0, (2.399_963 * k).sin_cos());
            let step = [cosine * (1.0 - z * z).sqrt(), sine * (1.0 - z * z).sqrt(), z];
            shifted(u, v, step.map(|x| radius * x)) * shifted(u, v, [0.0; 3]) <= 0.0
        })
    };
    let mut crossings = Vec::new();
    for (i, j) in (0..60).flat_map(|i| (0..60).map(move |j| (f64::from(i), f64::from(j)))) {
        let (u, mut low, mut high) = (0.05 * i + 0.025, 0.1 * j - 3.0, 0.1 * j - 2.9);
        if rises(u, low) != rises(u, high) {
            while high - low > 1e-8 {
                let middle = (low + high) / 2.0;
                *(if rises(u, middle) == rises(u, low) { &mut low } else { &mut high }) = middle;
            }
            crossings.push((u, low));
        }
    }
    let is_within = |radius: f64| crossings.iter().all(|&(u, v)| meets(u, v, radius));
    assert!(is_within(1.5 * found.distance), "{}", found.distance);
    assert!(!is_within(found.distance / 2.0), "{}", found.distance);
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
