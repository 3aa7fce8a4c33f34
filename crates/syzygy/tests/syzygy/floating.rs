//! The floating matrix, and noisy samples.

use implicitize_syzygy::{Error, FloatMatrix, Options};

use super::*;

fn value(map: &RationalMap, parameters: &[f64]) -> Vec<f64> {
    let exact: Vec<_> = parameters.iter().map(|&t| Rational::from_f64(t).unwrap()).collect();
    map.evaluate(&exact).unwrap().iter().map(Rational::to_f64).collect()
}

fn noisy(map: &RationalMap, count: usize, noise: f64, random: &mut Random) -> Samples<f64> {
    let row = |_| {
        let parameters: Vec<f64> =
            (0..map.parameters()).map(|_| random.random_range(-1.0..1.0)).collect();
        let point =
            value(map, &parameters).into_iter().map(|x| x + noise * random.random_range(-1.7..1.7));
        parameters.into_iter().chain(point).collect()
    };
    Samples::new((0..count).map(row).collect(), map.parameters()).unwrap()
}

fn assert_inverts(matrix: &FloatMatrix, point: &[f64], expected: &[&[f64]], tolerance: f64) {
    let found = matrix.parameters(point, tolerance).unwrap();
    let close = found
        .concat()
        .iter()
        .zip(expected.concat())
        .all(|(a, b)| (a - b).abs() < 100.0 * tolerance);
    assert!(found.len() == expected.len() && close, "{found:?} is not {expected:?}");
}

#[test]
fn floating_matrices_match_exact_ones() {
    let random = &mut generator(10);
    let mut maps =
        [FOLIUM, VIVIANI, STEINER, ENNEPER, SPHERE, "2t, 3t + 1", "1e9 + t^2, t^3 - 1e9"]
            .map(map)
            .to_vec();
    maps.push(random_map(&Degree::Tensor(vec![3, 3]), 2, 3, random));
    for map in maps {
        let exact = SyzygyMatrix::with_options(&map, &Options::new().with_inversion()).unwrap();
        let matrix = FloatMatrix::new(&map, &vec![-1.0..=1.0; map.parameters()]).unwrap();
        assert_eq!((matrix.rows(), matrix.columns()), (exact.rows(), exact.columns()));
        let parameters = &[0.375, -0.625][..map.parameters()];
        let mut point = value(&map, parameters);
        assert!(matrix.residual(&point) < 1e-13);
        assert_inverts(&matrix, &point, &[parameters], 1e-10);
        point[0] += 0.3;
        assert!(matrix.residual(&point) > 1e-7);
    }
}

#[test]
fn singular_points_give_every_real_preimage() {
    let matrix = |formula| FloatMatrix::new(&map(formula), &[-2.0..=2.0]).unwrap();
    assert_inverts(&matrix("t^2 - 1, t^3 - t"), &[0.0, 0.0], &[&[-1.0], &[1.0]], 1e-10);
    assert_inverts(&matrix("t^2, t^3"), &[0.0, 0.0], &[&[0.0]], 1e-10);
    assert_inverts(&matrix("t^2 + 1, t^3 + t"), &[0.0, 0.0], &[], 1e-10);
    assert_inverts(&matrix(FOLIUM), &[0.0, 0.0], &[&[0.0]], 1e-10);
    let umbrella = FloatMatrix::new(&map("s*t, s, t^2"), &[-1.0..=1.0, -1.0..=1.0]).unwrap();
    let mut found = umbrella.parameters(&[0.0, 0.0, 0.25], 1e-10).unwrap();
    found.sort_by(|a, b| a[1].total_cmp(&b[1]));
    let rounded: Vec<_> = found.concat().iter().map(|t| (t * 1e8).round() / 1e8).collect();
    assert_eq!(rounded, [0.0, -0.5, 0.0, 0.5]);
}

#[test]
fn noise_leaves_the_degree_of_curves() {
    let random = &mut generator(11);
    for degree in (1..=6).map(Degree::Total) {
        let is_found = |trial: &usize| {
            let curve = random_map(&degree, 1, 2 + trial % 2, random);
            let mut options = Options::new();
            options.max_degree = Some(10);
            noisy(&curve, 60, 1e-6, random)
                .estimate(&options)
                .is_ok_and(|estimate| *estimate.degree() == degree)
        };
        let found = (0..100).filter(is_found).count();
        assert!(found >= 95, "degree {degree} was found {found} times");
    }
}

#[test]
fn noisy_surfaces_give_their_degree_and_matrix() {
    let (random, options) = (&mut generator(12), Options::new());
    for (formula, degree, columns) in [
        (STEINER, Degree::Total(2), 9),
        (SPHERE, Degree::Total(2), 11),
        ("s + t^2, t + s^3*t^2, s*t + s^2*t^2 - s^3", Degree::Tensor(vec![3, 2]), 12),
    ] {
        let surface = map(formula);
        let estimate = noisy(&surface, 150, 1e-7, random).estimate(&options).unwrap();
        assert_eq!(estimate.degree(), &degree);
        assert!(estimate.gap() > 1e3 && (3e-8..3e-7).contains(&estimate.noise()));
        let matrix = estimate.matrix(&options).unwrap();
        assert!(matrix.columns() >= columns, "{formula}");
        assert!(matrix.residual(&value(&surface, &[0.3, 0.4])) < 1e-6);
        assert!(matrix.residual(&[0.9, -0.8, 0.7]) > 1e-4);
    }
}

#[test]
fn a_trail_is_followed() {
    let point = |angle: f64| vec![3.0 * angle.cos(), 2.0 * angle.sin()];
    let trail = Samples::trail((0..200).map(|k| point(f64::from(k) / 100.0)).collect()).unwrap();
    let estimate = trail.estimate(&Options::new()).unwrap();
    let [x, y] = estimate.evaluate(&[0.4321])[..] else {
        panic!("a plane curve has two coordinates")
    };
    assert!((x * x / 9.0 + y * y / 4.0 - 1.0).abs() < 1e-4);
    assert!(estimate.matrix(&Options::new()).unwrap().residual(&point(1.005)) < 1e-5);
}

#[test]
fn junk_and_scarce_samples_are_refused() {
    let random = &mut generator(13);
    let junk = (0..300).map(|_| (0..3).map(|_| random.random_range(-1.0..1.0)).collect()).collect();
    assert_eq!(
        Samples::<f64>::new(junk, 1).unwrap().estimate(&Options::new()).unwrap_err(),
        Error::NoDegree { limit: 24 }
    );
    let curve = random_map(&Degree::Total(6), 1, 2, random);
    let error = noisy(&curve, 10, 1e-9, random).estimate(&Options::new());
    assert!(matches!(error, Err(Error::TooFewSamples { given: 10, .. })), "{error:?}");
    assert!(matches!(Samples::new(vec![vec![0.0, 1.0, f64::NAN]], 1), Err(Error::Invalid(_))));
}
