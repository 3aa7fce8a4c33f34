//! Fits of planted shapes.

use std::f64::consts::TAU;

use implicitize_interp::algebra::{Random, Rational};
use implicitize_interp::model::{Formula, PointReader};
use implicitize_interp::{Certainty, Cloud, Control, Fit, FitEquation, FitOptions, fit};
use rand::RngExt;

use crate::approximate::printed_distance;
use crate::{corpus, exact};

const TORUS: &str = "x = 1e5 + (3 + cos v) cos u, y = (3 + cos v) sin u - 2e5, z = 5e4 + sin v";

pub(crate) fn gaussian(random: &mut Random) -> f64 {
    (0..12).map(|_| random.random_range(-0.5..0.5)).sum()
}

fn noisy(formula: &str, count: usize, noise: f64, seed: u64) -> Vec<Vec<f64>> {
    let (formula, mut random): (Formula, _) =
        (formula.parse().unwrap(), Control::new().random(seed));
    let mut point = || {
        let parameters: Vec<f64> =
            formula.parameters().iter().map(|_| random.random_range(0.0..TAU)).collect();
        formula.evaluate(&parameters).iter().map(|x| x + noise * gaussian(&mut random)).collect()
    };
    (0..count).map(|_| point()).collect()
}

pub(crate) fn fit_points(points: &[Vec<f64>], options: &FitOptions) -> Fit {
    fit(Cloud::new(points, &[]).unwrap(), options).unwrap()
}

fn fit_text(text: &str, normals: bool, options: &FitOptions) -> Fit {
    fit(Cloud::read(|| PointReader::new(text.as_bytes()), normals).unwrap(), options).unwrap()
}

#[test]
fn noisy_shapes_get_their_degree_and_lie_nearer_than_the_noise() {
    for (formula, count, noise, degree) in [
        (TORUS, 5000, 1e-3, 4),
        ("x = (10 + 0.2 cos v) cos u, y = (10 + 0.2 cos v) sin u, z = 0.2 sin v", 1500, 1e-3, 4),
        ("x = 5000 + 0.02 cos t + 0.005 sin t, y = 0.01 sin t - 7000", 500, 1e-5, 2),
        ("x = cos(t/3), y = sin(t/3)", 150, 1e-3, 2),
        ("x = t, y = 2t + 1", 200, 1e-2, 1),
        ("x = u, y = v, z = 7", 700, 1e-2, 1),
        ("x = cos t, y = sin t + 0.6 cos 2t", 600, 1e-5, 4),
    ] {
        let found = fit_points(&noisy(formula, count, noise, 1), &FitOptions::new());
        assert_eq!((found.degree, found.unique), (degree, true), "{formula}: {:?}", found.notes);
        assert!((0.6..1.5).contains(&(found.residual / noise)), "{formula}: {}", found.residual);
        assert!(
            printed_distance(&found.to_string(), &noisy(formula, 20, 0.0, 2)) < noise,
            "{formula}"
        );
    }
}

#[test]
fn curves_with_singular_points_get_their_degree() {
    for (formula, degree) in [
        ("x = cos 3t, y = sin 2t", 6),
        ("x = cos(t)^3, y = sin(t)^3", 6),
        ("x = cos t, y = sin 2t", 4),
    ] {
        assert_eq!(
            fit_points(&noisy(formula, 600, 1e-5, 1), &FitOptions::new()).degree,
            degree,
            "{formula}"
        );
    }
}

#[test]
fn offset_and_scale_change_nothing() {
    let points = noisy("x = 2 cos t, y = sin t + cos 2t", 300, 1e-3, 3);
    let plain = fit_points(&points, &FitOptions::new());
    for (scale, offset) in [(1e-3, 700.0), (1e150, -3e152), (1e-150, 0.0)] {
        let moved: Vec<Vec<f64>> =
            points.iter().map(|p| p.iter().map(|x| scale * x + offset).collect()).collect();
        let found = fit_points(&moved, &FitOptions::new());
        assert_eq!(found.degree, plain.degree);
        assert!((found.residual / scale / plain.residual - 1.0).abs() < 1e-6, "{scale}");
        assert!(printed_distance(&found.to_string(), &moved[..5]) <= 1.01 * found.max_distance);
    }
}

#[test]
fn exact_points_give_the_exact_equation() {
    for (name, count) in
        [("folium", 12), ("folium", 5000), ("enneper", 260), ("bourgain", 60), ("ranunculoid", 120)]
    {
        let (formula, mut random) = (corpus(name), Control::new().random(4));
        let map = formula.parameterization().unwrap().map().clone();
        let mut values = || {
            (0..map.parameters())
                .map(|_| Rational::from((random.random_range(-999..999), 97)))
                .collect::<Vec<_>>()
        };
        let points: Vec<_> = (0..count).filter_map(|_| map.evaluate(&values())).collect();
        let found = fit(Cloud::exact(&points, &[]).unwrap(), &FitOptions::new()).unwrap();
        assert_eq!(
            (found.equation, found.unique),
            (FitEquation::Exact(exact(&formula)), true),
            "{name}"
        );
    }
    let cubic: String = (-20..=20).map(|x: i32| format!("{x},{}\n", x.pow(3))).collect();
    assert_eq!(fit_text(&cubic, false, &FitOptions::new()).to_string(), "x^3 - y");
}

#[test]
fn a_point_outside_the_sample_still_counts() {
    let mut text: String = (0..30_000).map(|x| format!("{x},{x}\n")).collect();
    text.push_str("0,5\n1,7\n");
    let found = fit_text(&text, false, &FitOptions::new().with_degree(2));
    assert_eq!(
        (found.to_string().as_str(), found.unique),
        ("2*x^2 - 3*x*y + y^2 + 5*x - 5*y", true)
    );
}

#[test]
fn rounding_is_not_taken_for_geometry() {
    for (count, decimals) in [(36, 6), (24, 3), (360, 2), (100, 17)] {
        let row = |k: i32| (TAU * f64::from(k) / f64::from(count)).sin_cos();
        let text: String =
            (0..count).map(row).map(|(y, x)| format!("{x:.decimals$},{y:.decimals$}\n")).collect();
        let found = fit_text(&text, false, &FitOptions::new());
        assert_eq!(
            (found.degree, found.certainty(), found.unique),
            (2, Certainty::Approximate, true),
            "{count} points"
        );
    }
    let plane = noisy("x = u, y = v, z = 0", 900, 1e-3, 5);
    let text: String =
        plane.iter().map(|p| format!("{:.3} {:.3} {:.3}\n", p[0], p[1], p[2])).collect();
    assert_eq!(fit_text(&text, false, &FitOptions::new()).degree, 1);
}

#[test]
fn few_or_degenerate_points_are_not_unique() {
    let conic = FitOptions::new().with_degree(2);
    for text in
        ["1,1\n2,2\n3,3\n4,4\n0,5", "1,1\n2,2\n3,3\n4,4\n5,5\n6,6", "1,2\n3,5", "1,2\n1,2", "0,0"]
    {
        for approximate in [false, true] {
            let found = fit_text(text, false, &conic.clone().with_approximation(approximate));
            assert!(!found.unique && found.residual < 1e-12, "{text}: {found:?}");
            assert!(found.notes.iter().any(|note| note.contains("not unique")));
        }
    }
    assert!(!fit_points(&noisy("x = cos t, y = sin t, z = cos 2t", 400, 1e-4, 6), &conic).unique);
    assert!(
        !fit_points(
            &noisy("x = cos t, y = sin t", 400, 1e-3, 6),
            &FitOptions::new().with_degree(3)
        )
        .unique
    );
}

#[test]
fn normals_replace_points() {
    let three = "5,0,1,0\n3,4,-3,-4\n-4,3,-0.8,0.6";
    assert_eq!(fit_text(three, true, &FitOptions::new()).to_string(), "x^2 + y^2 - 25");
    for (count, noise, tilt) in [(14, 0.0, 0.0), (900, 1e-3, 1e-1), (900, 1e-3, 1e-5)] {
        let directions = noisy("x = cos v cos u, y = cos v sin u, z = sin v", count, tilt, 7);
        let torus = "x = (3 + cos v) cos u, y = (3 + cos v) sin u, z = sin v";
        let points = noisy(torus, count, noise, 7);
        let found = fit(Cloud::new(&points, &directions).unwrap(), &FitOptions::new()).unwrap();
        assert_eq!((found.degree, found.unique), (4, true), "{count}");
        let worst = printed_distance(&found.to_string(), &noisy(torus, 20, 0.0, 8));
        assert!(worst < noise + 1e-10, "{count}, {tilt}: {worst}");
    }
}
