//! Tests of equations, cones and Chow forms against known ideals, exact substitution and point counts.

mod chow_form;
mod cones;
mod equations;
mod ideals;

use implicitize_chow::algebra::modular::Field;
use implicitize_chow::algebra::{Monomial, RationalMap};
use implicitize_chow::{Control, Parameterization, Polynomial, Variety, VarietyOptions};
use itertools::Itertools;
use rand::RngExt;

const TWISTED_CUBIC: &str = include_str!("../../../interp/tests/corpus/twisted-cubic.txt");
const TWO_CYLINDERS: &str = include_str!("../../../interp/tests/corpus/two-cylinders.txt");
const VIVIANI: &str = include_str!("../../../interp/tests/corpus/viviani.txt");

fn parse(formula: &str) -> Parameterization {
    formula.parse().unwrap()
}

fn variety(formula: &str) -> Variety {
    Variety::new(&parse(formula), VarietyOptions::new().with_proof(true)).unwrap()
}

/// A dense rational map of this degree with small coefficients.
fn dense(parameters: usize, ambient: usize, degree: u32, seed: u64) -> Parameterization {
    let mut random = Control::new().random(seed);
    let mut form = || {
        let terms = Monomial::up_to_degree(parameters, degree)
            .into_iter()
            .map(|m| (m, random.random_range(-30..=30).into()));
        Polynomial::from_terms(parameters, terms)
    };
    let numerators = (0..ambient).map(|_| form()).collect_vec();
    let map = RationalMap::from_common_denominator(&numerators, &form()).unwrap();
    let names =
        |letter: &str, count: usize| (0..count).map(|i| format!("{letter}{i}")).collect_vec();
    Parameterization::new(&names("x", ambient), &names("t", parameters), map)
}

/// Every point modulo a small prime at which all the polynomials vanish.
fn zeros(polynomials: &[Polynomial], prime: u32) -> Vec<Vec<u32>> {
    let (field, variables) = (Field::new(prime).unwrap(), polynomials[0].variables());
    let mut points = (0..variables).map(|_| 0..prime).multi_cartesian_product().collect_vec();
    for polynomial in polynomials {
        let axes = (0..variables)
            .map(|i| points.iter().map(|point| point[i].into()).collect())
            .collect_vec();
        let mut values = field.polynomial(polynomial).evaluate(&axes).into_iter();
        points.retain(|_| values.next() == Some(0.0));
    }
    points
}
