//! Fits of named shapes, against planted ones and distances found by brute force.

use std::f64::consts::{PI, TAU};

use implicitize_interp::ShapeKind::{self, *};
use implicitize_interp::algebra::Random;
use implicitize_interp::algebra::float::{Matrix, dot, norm};
use implicitize_interp::model::PointReader;
use implicitize_interp::{Cloud, Control, ErrorKind, Fit, FitEquation, FitOptions, fit};
use rand::RngExt;

use crate::approximate::printed_distance;
use crate::fit::{fit_points, gaussian};

const NOISE: f64 = 0.004;
const HALF_ANGLE: f64 = 0.5;

/// A shape in a random pose far from the origin, over about two thirds of each of its turns.
struct Planted {
    kind: ShapeKind,
    centre: Vec<f64>,
    axes: Matrix,
    random: Random,
}

impl Planted {
    fn new(kind: ShapeKind, dimension: usize, seed: u64) -> Self {
        let mut random = Control::new().random(seed);
        let axes =
            Matrix::from_fn(dimension, dimension, |_, _| gaussian(&mut random)).pivoted_qr().q(0);
        let centre = (0..dimension).map(|_| 1e4 * gaussian(&mut random)).collect();
        Self { kind, centre, axes, random }
    }

    fn radii(&self) -> &'static [f64] {
        match self.kind {
            Circle | Sphere | Cylinder => &[2.0],
            Ellipse => &[3.0, 1.0],
            Ellipsoid => &[3.0, 2.0, 1.0],
            Torus => &[3.0, 1.0],
            _ => &[],
        }
    }

    fn at(&self, u: f64, v: f64) -> Vec<f64> {
        let around = |radius: f64, height: f64| [radius * u.cos(), radius * u.sin(), height];
        let local = match self.kind {
            Line => [u, 0.0, 0.0],
            Plane => [u, v, 0.0],
            Circle => around(2.0, 0.0),
            Ellipse => [3.0 * u.cos(), u.sin(), 0.0],
            Sphere => around(2.0 * (v / 2.0).sin(), 2.0 * (v / 2.0).cos()),
            Ellipsoid => {
                [3.0 * u.cos() * (v / 2.0).sin(), 2.0 * u.sin() * (v / 2.0).sin(), (v / 2.0).cos()]
            }
            Cylinder => around(2.0, v),
            Cone => around((1.0 + v) * HALF_ANGLE.tan(), 1.0 + v),
            _ => around(3.0 + v.cos(), v.sin()),
        };
        let turned = self.axes.apply(&local[..self.centre.len()]);
        turned.iter().zip(&self.centre).map(|(x, centre)| x + centre).collect()
    }

    fn points(&mut self, count: usize, noise: f64) -> Vec<Vec<f64>> {
        let mut point = || {
            let [u, v] = [(); 2].map(|()| self.random.random_range(0.0..4.2));
            self.at(u, v).iter().map(|x| x + noise * gaussian(&mut self.random)).collect()
        };
        (0..count).map(|_| point()).collect()
    }

    /// Replaces every second point by one anywhere nearby.
    fn spoil(&mut self, points: &mut [Vec<f64>]) {
        for point in points.iter_mut().step_by(2) {
            *point = self.centre.iter().map(|x| x + self.random.random_range(-5.0..5.0)).collect();
        }
    }

    /// Asserts that the dimensions are the planted ones within five standard errors, and that those are small.
    #[track_caller]
    fn check(&mut self, found: &Fit) {
        let shape = found.shape.as_ref().unwrap();
        let errors = shape.errors.as_ref().unwrap();
        let is_near = |found: f64, planted: f64, error: f64| {
            (found - planted).abs() < 5.0 * error && error < 5.0 * NOISE
        };
        assert_eq!((shape.kind, shape.radii.len()), (self.kind, self.radii().len()));
        assert!(
            (0..shape.radii.len()).all(|i| is_near(
                shape.radii[i],
                self.radii()[i],
                errors.radii[i]
            )),
            "{shape}"
        );
        if !matches!(self.kind, Line | Plane | Cylinder) {
            assert!(
                (0..self.centre.len()).all(|i| is_near(
                    shape.centre[i],
                    self.centre[i],
                    errors.centre[i]
                )),
                "{shape}"
            );
        }
        let planted = self.axes.column(if matches!(self.kind, Line | Ellipse | Ellipsoid) {
            0
        } else {
            self.centre.len() - 1
        });
        assert!(
            shape.axes.first().is_none_or(|axis| is_near(
                dot(axis, planted).abs().min(1.0).acos(),
                0.0,
                errors.axes[0]
            )),
            "{shape}"
        );
        if self.kind == Cone {
            assert!(
                is_near(shape.angle.unwrap(), HALF_ANGLE, errors.angle.unwrap())
                    && dot(&shape.axes[0], planted) > 0.0
            );
        }
        let (text, clean) = (found.to_string(), self.points(4, 0.0));
        assert!(text.lines().all(|line| printed_distance(line, &clean) < 2.0 * NOISE), "{text}");
        assert_eq!(
            text.lines().count(),
            if self.centre.len() == 3 && matches!(self.kind, Line | Circle | Ellipse) {
                2
            } else {
                1
            }
        );
    }
}

/// Each kind in space, and the curves in the plane too.
fn all_kinds() -> impl Iterator<Item = (ShapeKind, usize)> {
    [Line, Circle, Ellipse]
        .map(|kind| (kind, 2))
        .into_iter()
        .chain(ShapeKind::FITTED.iter().map(|&kind| (kind, 3)))
}

fn shaped(kind: ShapeKind) -> FitOptions {
    FitOptions::new().with_shape(kind)
}

fn table(text: &str) -> Vec<Vec<f64>> {
    text.split(' ').map(|row| row.split(',').map(|x| x.parse().unwrap()).collect()).collect()
}

#[test]
fn every_kind_gets_its_dimensions() {
    for (kind, dimension) in all_kinds() {
        let mut planted = Planted::new(kind, dimension, 1);
        let found = fit_points(&planted.points(200, NOISE), &shaped(kind));
        planted.check(&found);
        assert!(found.unique && found.outliers.is_none(), "{kind}");
        let exact = fit_points(&planted.points(30, 0.0), &shaped(kind));
        assert!(exact.max_distance < 1e-10, "{kind}: {}", exact.max_distance);
    }
}

#[test]
fn half_of_the_points_may_be_strays() {
    // The draws for larger samples are too slow without optimisation; the benchmarks have them.
    for (kind, dimension) in
        all_kinds().filter(|(kind, _)| !matches!(kind, Ellipsoid | Cone | Torus))
    {
        let mut planted = Planted::new(kind, dimension, 2);
        let mut points = planted.points(240, NOISE);
        planted.spoil(&mut points);
        let found = fit_points(&points, &shaped(kind).with_outliers(true));
        planted.check(&found);
        let (wrong, right): (Vec<usize>, _) =
            found.outliers.unwrap().iter().partition(|place| place % 2 == 1);
        assert!(
            wrong.len() <= 2 && right.len() >= 116 && found.residual < 1.7 * NOISE,
            "{kind}: {wrong:?}"
        );
    }
}

#[test]
fn clean_points_have_no_strays() {
    for (kind, count) in [(Line, 12), (Circle, 20), (Ellipse, 40), (Circle, 1000)] {
        let points = Planted::new(kind, 2, 3).points(count, NOISE);
        let found = fit_points(&points, &shaped(kind).with_outliers(true));
        assert!(found.outliers.unwrap().is_empty(), "{kind}, {count}");
        assert!((found.residual / fit_points(&points, &shaped(kind)).residual - 1.0).abs() < 1e-6);
    }
    let pixels: Vec<_> =
        (0..90).map(|x| vec![f64::from(x), (f64::from(x) / 30.0).round()]).collect();
    assert!(fit_points(&pixels, &shaped(Line).with_outliers(true)).outliers.unwrap().is_empty());
}

#[test]
fn points_beyond_the_sample_count_too() {
    let mut planted = Planted::new(Circle, 2, 4);
    let mut points = planted.points(12_000, NOISE);
    points[11_999][0] += 1e9;
    let text: String = points.iter().map(|p| format!("{},{}\n", p[0], p[1])).collect();
    let options = shaped(Circle).with_threshold(10.0 * NOISE);
    let found =
        fit(Cloud::read(|| PointReader::new(text.as_bytes()), false).unwrap(), &options).unwrap();
    planted.check(&found);
    assert!(found.outliers.as_ref().unwrap().iter().eq([11_999]) && found.points == 12_000);
    // At the minimum, the radius is the mean distance from the centre.
    let shape = found.shape.unwrap();
    let reach =
        points[..11_999].iter().map(|p| (p[0] - shape.centre[0]).hypot(p[1] - shape.centre[1]));
    assert!(
        (reach.sum::<f64>() / 11_999.0 - shape.radii[0]).abs()
            < 0.2 * shape.errors.unwrap().radii[0]
    );
}

#[test]
fn standard_errors_are_the_scatter_of_the_dimensions() {
    let mut planted = Planted::new(Ellipse, 2, 5);
    let mut scores = Vec::new();
    for _ in 0..60 {
        let shape = fit_points(&planted.points(40, NOISE), &shaped(Ellipse)).shape.unwrap();
        let errors = shape.errors.unwrap();
        scores.extend([
            (shape.radii[0] - 3.0) / errors.radii[0],
            (shape.centre[1] - planted.centre[1]) / errors.centre[1],
        ]);
    }
    assert!((0.8..1.25).contains(&(norm(&scores) / (scores.len() as f64).sqrt())));
}

#[test]
fn without_a_nearest_member_one_is_given_with_a_note() {
    let arc = |k: i32| vec![(0.1 * f64::from(k)).cosh(), (0.1 * f64::from(k)).sinh()];
    let hyperbola: Vec<_> = (-10..=10).map(arc).collect();
    let found = fit_points(&hyperbola, &shaped(Ellipse));
    let shape = found.shape.unwrap();
    assert!(
        shape.kind == Ellipse && shape.radii[0] < 200.0 && found.residual < 0.01 && !found.unique,
        "{shape}"
    );
    assert!(found.notes[0].contains("a hyperbola fits better"));
    for (kind, on) in
        [(Circle, Line), (Ellipse, Line), (Sphere, Plane), (Cone, Cylinder), (Torus, Cylinder)]
    {
        let found = fit_points(
            &Planted::new(on, if on == Line { 2 } else { 3 }, 6).points(30, 0.0),
            &shaped(kind),
        );
        assert!(
            found.shape.unwrap().kind == kind && !found.unique && !found.notes.is_empty(),
            "{kind}"
        );
        assert!(found.residual < 0.01, "{kind}: {}", found.residual);
    }
}

#[test]
fn normals_settle_what_the_points_leave_open() {
    let turns = (0..12).map(|k| (TAU * f64::from(k) / 17.0).sin_cos());
    let (sine, cosine) = HALF_ANGLE.sin_cos();
    let (ring, normals): (Vec<_>, Vec<_>) =
        turns.map(|(y, x)| (vec![x, y, 7.0], vec![cosine * x, cosine * y, -sine])).unzip();
    assert!(!fit_points(&ring, &shaped(Cone)).unique);
    let cone = fit(Cloud::new(&ring, &normals).unwrap(), &shaped(Cone)).unwrap().shape.unwrap();
    assert!(
        (cone.angle.unwrap() - HALF_ANGLE).abs() < 1e-7
            && (cone.centre[2] - 7.0 + cosine / sine).abs() < 1e-6,
        "{cone}"
    );
    let (two, outward) = (table("6,1 4,5"), table("1,0 3,4"));
    let circle = fit(Cloud::new(&two, &outward).unwrap(), &shaped(Circle)).unwrap();
    assert!((circle.shape.unwrap().radii[0] - 5.0).abs() < 1e-7);
}

#[test]
fn impossible_requests_are_refused() {
    let square = table("0,0 0,1 1,0 1,1 1,1");
    for (options, kind, word) in [
        (shaped(Ellipse), ErrorKind::BadInput, "needs 5 distinct points, and there are 4"),
        (shaped(Sphere), ErrorKind::BadInput, "3 coordinates"),
        (shaped(Hyperbola), ErrorKind::BadInput, "cannot be fitted"),
        (shaped(Circle).with_degree(2), ErrorKind::BadInput, "a shape or a degree"),
        (shaped(Circle).with_threshold(f64::NAN), ErrorKind::BadInput, "positive"),
    ] {
        let error = fit(Cloud::new(&square, &[]).unwrap(), &options).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(word), "{error}");
    }
}

#[test]
fn exact_conics_and_quadrics_are_named() {
    type Equation = fn(f64, f64, f64) -> f64;
    let cases: [(usize, Equation, ShapeKind, &[f64]); 13] = [
        (2, |x, y, _| x * x + y * y - 25.0, Circle, &[5.0]),
        (2, |x, y, _| x * x + 4.0 * y * y - 100.0, Ellipse, &[10.0, 5.0]),
        (2, |x, y, _| x * y - 8.0, Hyperbola, &[4.0, 4.0]),
        (2, |x, y, _| x * x - 4.0 * y, Parabola, &[2.0]),
        (2, |x, y, _| x * x - 4.0 * y * y, IntersectingLines, &[]),
        (2, |x, _, _| x * x - 9.0, ParallelLines, &[3.0]),
        (3, |x, y, z| x * x + y * y + z * z - 81.0, Sphere, &[9.0]),
        (3, |x, _, z| x * x + z * z - 25.0, Cylinder, &[5.0]),
        (3, |x, y, z| x * x + y * y - z * z, Cone, &[]),
        (3, |x, y, z| x * x + y * y - 4.0 * z * z - 4.0, HyperboloidOfOneSheet, &[2.0, 2.0, 1.0]),
        (3, |x, y, z| x * x - y * y - z * z - 4.0, HyperboloidOfTwoSheets, &[2.0, 2.0, 2.0]),
        (3, |x, y, z| x * x + 2.0 * y * y - 4.0 * z, EllipticParaboloid, &[2.0, 1.0]),
        (3, |x, y, z| x * y - z, HyperbolicParaboloid, &[1.0, 1.0]),
    ];
    for (dimension, equation, kind, radii) in cases {
        let lattice = (0..21i32.pow(dimension as u32))
            .map(|k| [k % 21, k / 21 % 21, k / 441].map(|x| f64::from(x - 10)));
        let points = lattice
            .filter(|&[x, y, z]| equation(x, y, z) == 0.0)
            .map(|p| p[..dimension].iter().map(|x| x + 700.0).collect());
        let found = fit_points(&points.collect::<Vec<_>>(), &FitOptions::new().with_degree(2));
        let shape = found.shape.unwrap();
        assert!(
            matches!(found.equation, FitEquation::Exact(_)) && shape.kind == kind,
            "{kind}: {shape}"
        );
        assert!(
            shape.radii.len() == radii.len()
                && shape.radii.iter().zip(radii).all(|(a, b)| (a - b).abs() < 1e-9),
            "{shape}"
        );
        assert!(shape.centre.iter().all(|x| (x - 700.0).abs() < 1e-9), "{shape}");
        assert!(
            !matches!(kind, Hyperbola | Cone) || (shape.angle.unwrap() - PI / 4.0).abs() < 1e-12
        );
    }
}

#[test]
fn a_plain_fit_ignores_strays_too() {
    let mut planted = Planted::new(Ellipse, 2, 7);
    let mut points = planted.points(200, NOISE);
    planted.spoil(&mut points);
    let found = fit_points(&points, &FitOptions::new().with_outliers(true));
    planted.check(&found);
    assert!((96..=102).contains(&found.outliers.unwrap().len()) && found.points == 200);
    let lattice = table(
        "5,0 3,4 0,5 1,1 -4,3 -3,-4 4,-3 -5,0 0,-5 4,3 9,2 -3,4 3,-4 -4,-3 -7,-7 -1,2 2,-2 8,8",
    );
    let found = fit_points(&lattice, &FitOptions::new().with_outliers(true));
    assert_eq!(found.to_string(), "x^2 + y^2 - 25");
    assert!(found.outliers.unwrap().iter().eq([3, 10, 14, 15, 16, 17]));
}

#[test]
fn few_points_get_a_sound_degree() {
    for seed in 0..6 {
        for (kind, count, degree) in
            [(Ellipse, 9, 2), (Ellipse, 14, 2), (Ellipse, 60, 2), (Line, 9, 1)]
        {
            let found = fit_points(
                &Planted::new(kind, 2, seed).points(count, 3.0 * NOISE),
                &FitOptions::new(),
            );
            assert_eq!(found.degree, degree, "{kind}, {count} points, seed {seed}");
        }
    }
}

#[test]
fn distances_are_to_the_nearest_point_of_the_zero_set() {
    let mut random = Control::new().random(8);
    let mut blot = |k: i32| {
        vec![3.0 * f64::from(k).cos() + 0.4 * gaussian(&mut random), (2.0 * f64::from(k)).sin()]
    };
    let points: Vec<_> = (0..30).map(&mut blot).collect();
    for degree in [2, 3, 4] {
        let found = fit_points(&points, &FitOptions::new().with_degree(degree));
        let FitEquation::Approximate(equation) = &found.equation else { panic!("{found}") };
        let by_circles = |point: &Vec<f64>| {
            let value =
                |x: f64, y: f64| equation.expansion().evaluate(&[point[0] + x, point[1] + y]);
            let (here, around) = (value(0.0, 0.0), (0..44).map(|k| f64::from(k).sin_cos()));
            let meets = |radius: &f64| {
                around.clone().any(|(y, x)| value(radius * x, radius * y) * here <= 0.0)
            };
            (0..).map(|k| (f64::from(k) + 0.5) * found.max_distance / 50.0).find(meets).unwrap()
                - found.max_distance / 100.0
        };
        let distances: Vec<f64> = points.iter().map(by_circles).collect();
        let greatest = distances.iter().copied().fold(0.0, f64::max);
        assert!((norm(&distances) / 30f64.sqrt() / found.residual - 1.0).abs() < 0.02, "{degree}");
        assert!((greatest / found.max_distance - 1.0).abs() < 0.03, "{degree}");
    }
}
