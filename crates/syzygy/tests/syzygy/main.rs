//! Tests of the syzygy crate against the paper's examples, planted answers and exact substitution.

mod floating;
mod paper;
mod random;
mod special;

use implicitize_syzygy::algebra::Random;
use implicitize_syzygy::{
    Degree, Parameterization, Polynomial, Rational, RationalMap, Samples, SyzygyMatrix,
};
use rand::RngExt;

const FOLIUM: &str = "3t/(t^3 + 1), 3t^2/(t^3 + 1)";
const VIVIANI: &str = "(2t - 2t^3)/(1 + t^2)^2, 4t^2/(1 + t^2)^2, (1 - t^4)/(1 + t^2)^2";
const STEINER: &str = "2s*t/(s^2 + t^2 + 1), 2t/(s^2 + t^2 + 1), 2s/(s^2 + t^2 + 1)";
const ENNEPER: &str = "(s - s^3/3 + s*t^2)/3, (-t + t^3/3 - s^2*t)/3, (s^2 - t^2)/3";
const SPHERE: &str = "2s/(s^2 + t^2 + 1), 2t/(s^2 + t^2 + 1), (s^2 + t^2 - 1)/(s^2 + t^2 + 1)";

fn map(formula: &str) -> RationalMap {
    formula.parse::<Parameterization>().unwrap().map().clone()
}

fn generator(seed: u64) -> Random {
    implicitize_syzygy::Control::new().random(seed)
}

fn random_map(
    degree: &Degree,
    parameters: usize,
    ambient: usize,
    random: &mut Random,
) -> RationalMap {
    let mut form = || {
        let terms = degree
            .monomials(parameters)
            .into_iter()
            .map(|m| (m, random.random_range(-99..=99).into()));
        Polynomial::from_terms(parameters, terms)
    };
    let numerators: Vec<_> = (0..ambient).map(|_| form()).collect();
    RationalMap::from_common_denominator(&numerators, &form()).unwrap()
}

fn random_point(dimension: usize, random: &mut Random) -> Vec<Rational> {
    (0..dimension).map(|_| Rational::from((random.random_range(-9999..=9999), 101))).collect()
}

/// Rows of distinct parameter values and their points.
fn rows(map: &RationalMap, count: usize, random: &mut Random) -> Vec<Vec<Rational>> {
    let mut rows = Vec::new();
    while rows.len() < count {
        let parameters = random_point(map.parameters(), random);
        let row = map.evaluate(&parameters).map(|point| [parameters, point].concat());
        rows.extend(row.filter(|row| !rows.contains(row)));
    }
    rows
}

fn samples(map: &RationalMap, count: usize, random: &mut Random) -> Samples {
    Samples::new(rows(map, count, random), map.parameters()).unwrap()
}

/// The rank drops at points of the object, and not at points moved off it.
fn assert_represents(matrix: &SyzygyMatrix, random: &mut Random) {
    assert!(matrix.is_faithful());
    for row in rows(matrix.map(), 2, random) {
        let point = &row[matrix.map().parameters()..];
        assert!(matrix.contains(point));
        let moved: Vec<_> =
            random_point(point.len(), random).into_iter().zip(point).map(|(a, b)| a + b).collect();
        assert!(!matrix.contains(&moved));
    }
}
