//! Special objects, and samples that have no answer.

use implicitize_syzygy::{Error, ErrorKind, Options, Search};

use super::*;

#[test]
fn lines_planar_curves_and_multiple_covers() {
    let random = &mut generator(6);
    for (formula, mu) in [
        ("2t + 1, 3t", &[0, 1][..]),
        ("t^3, 2t^3 + 1", &[0, 3]),
        ("t, 2t, 3t + 1", &[0, 0, 1]),
        ("t^2, t^3, t^2 + t^3", &[0, 1, 2]),
        ("t^2, t^4, t^6", &[2, 2, 2]),
        ("8388593t, t^2/8388587", &[1, 1]),
    ] {
        let curve = map(formula);
        for search in [Search::Doubling, Search::Slopes] {
            assert_eq!(
                samples(&curve, 14, random).recover(&Options::new().with_search(search)).as_ref(),
                Ok(&curve)
            );
        }
        let matrix = SyzygyMatrix::new(&curve).unwrap();
        assert_eq!(matrix.mu().unwrap(), mu, "{formula}");
        assert_represents(&matrix, random);
    }
}

#[test]
fn base_points_give_a_matrix_or_a_message() {
    let random = &mut generator(7);
    let torus = "(2 + cos s) cos t, (2 + cos s) sin t, sin s";
    for formula in [
        SPHERE,
        ENNEPER,
        torus,
        "s*t, s, t^2",
        "s, t, s^2 + t^2",
        "s^2, s*t + t^3, s^2 + 1",
        "s, t, s*t, s^2",
    ] {
        let surface = map(formula);
        assert_eq!(
            samples(&surface, 60, random).recover(&Options::new()).as_ref(),
            Ok(&surface),
            "{formula}"
        );
        assert_represents(&SyzygyMatrix::new(&surface).unwrap(), random);
    }
    // At the origin these generate the square of the maximal ideal, which brings the plane z = 0.
    let fat = map("s^2/(t^2 + s^3), s*t/(t^2 + s^3), (t^3 + s^2*t + s^3)/(t^2 + s^3)");
    assert_eq!(SyzygyMatrix::new(&fat).unwrap_err(), Error::BasePoints);
    let forced =
        SyzygyMatrix::with_options(&fat, &Options::new().with_nu(Degree::Total(4))).unwrap();
    assert!(!forced.is_faithful() && forced.contains(&[5, 7, 0].map(Rational::from)));
}

#[test]
fn a_low_degree_is_not_called_faithful() {
    let faithful = |formula, nu| {
        SyzygyMatrix::with_options(&map(formula), &Options::new().with_nu(Degree::Total(nu)))
            .unwrap()
            .is_faithful()
    };
    assert_eq!([1, 2].map(|nu| faithful(FOLIUM, nu)), [false, true]);
    assert_eq!([1, 2].map(|nu| faithful(VIVIANI, nu)), [false, true]);
    assert_eq!([1, 2].map(|nu| faithful(STEINER, nu)), [false, true]);
    assert_eq!(SyzygyMatrix::new(&map("s, t")).unwrap_err(), Error::FillsSpace { ambient: 2 });
    let huge =
        SyzygyMatrix::with_options(&map(STEINER), &Options::new().with_nu(Degree::Total(900)));
    assert_eq!(huge.unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn too_few_samples_say_how_many_are_needed() {
    let random = &mut generator(8);
    for (formula, given, degree, needed) in
        [(FOLIUM, 7, 3, 8), (VIVIANI, 8, 4, 10), (FOLIUM, 1, 0, 2), (STEINER, 15, 2, 16)]
    {
        let error = samples(&map(formula), given, random).recover(&Options::new()).unwrap_err();
        assert_eq!(error, Error::TooFewSamples { given, degree: Degree::Total(degree), needed });
    }
    let grid = (0..40).map(|k| [k / 10, k % 10].map(Rational::from).to_vec());
    let coarse = grid.map(|t| [t.clone(), map(STEINER).evaluate(&t).unwrap()].concat()).collect();
    let error = Samples::new(coarse, 2).unwrap().recover(&Options::new());
    assert!(matches!(error, Err(Error::SpecialSamples { .. })), "{error:?}");
}

#[test]
fn bad_samples_are_named() {
    let random = &mut generator(9);
    let mut table = rows(&map(FOLIUM), 30, random);
    table[17][2] += 1;
    let error = Samples::new(table.clone(), 1).unwrap().recover(&Options::new()).unwrap_err();
    assert_eq!(error, Error::Stray { degree: Degree::Total(3), count: 1, first: 17 });
    table[20][0] = table[4][0].clone();
    assert_eq!(Samples::new(table, 1).unwrap_err(), Error::Conflict { first: 4, second: 20 });
    for (parameters, count, limit) in [(1, 300, 100), (2, 500, 10)] {
        let junk = (0..count)
            .map(|k| [vec![k.into()], random_point(2 * parameters, random)].concat())
            .collect();
        assert_eq!(
            Samples::new(junk, parameters).unwrap().recover(&Options::new()),
            Err(Error::NoDegree { limit })
        );
    }
}
