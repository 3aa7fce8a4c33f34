//! Predicted supports, judged by the kernel of the interpolation matrix on them.

use crate::{hull, random_points};
use implicitize_polytope::algebra::modular::primes;
use implicitize_polytope::algebra::{Monomial, Polynomial, Random, RationalFunction, RationalMap};
use implicitize_polytope::{Control, Error, predict};
use itertools::Itertools;
use rand::RngExt;

fn monomial(point: &[i64]) -> Monomial {
    point.iter().map(|&power| u32::try_from(power).unwrap()).collect()
}

fn on_support(support: &[Vec<i64>], random: &mut Random) -> Polynomial {
    let terms = support.iter().map(|point| (monomial(point), random.random_range(1..99).into()));
    Polynomial::from_terms(support[0].len(), terms)
}

fn sparse(terms: usize, parameters: usize, reach: i64, random: &mut Random) -> Polynomial {
    on_support(&random_points(terms, parameters, reach, random), random)
}

fn quotient(above: Polynomial, below: Polynomial) -> RationalFunction {
    RationalFunction::new(above, below).unwrap()
}

/// The supports of a basis of the polynomials on these exponents that vanish on the map.
fn vanishing(map: &RationalMap, points: &[Vec<i64>]) -> Vec<Vec<Vec<i64>>> {
    let field = primes().next().unwrap();
    let samples = field.map(map).unwrap().sample(points.len() + 5, &mut Control::new().random(0));
    let monomials = points.iter().map(|point| monomial(point)).collect_vec();
    let kernel = field.monomial_matrix(&samples, &monomials).echelon(field).kernel();
    let support = |j| kernel.column(j).iter().positions(|&c| c != 0.0).map(|i| points[i].clone());
    (0..kernel.columns()).map(|j| support(j).collect()).collect()
}

fn assert_exact(map: &RationalMap) {
    let polytope = predict(map, &Control::new()).unwrap();
    let kernel = vanishing(map, &polytope.lattice_points(&Control::new()).unwrap());
    assert_eq!(kernel.len(), 1, "{map:?}");
    assert_eq!(hull(&kernel[0]), polytope, "{map:?}");
}

#[test]
fn plane_curves_get_their_exact_polygon() {
    for seed in 0..80 {
        let random = &mut Control::new().random(seed);
        let [a, b, c, d] = [2, 3, 2, 2].map(|terms| sparse(terms, 1, 3, random));
        let mut curve = vec![quotient(&a * &b, c.clone()), quotient(a.pow(2), c * d)];
        if seed % 2 == 1 {
            let cover = quotient(sparse(3, 1, 3, random), sparse(2, 1, 2, random));
            let cover = std::slice::from_ref(&cover);
            curve = curve.iter().map(|f| f.compose(cover).unwrap()).collect();
        }
        let map = RationalMap::new(1, curve);
        if map.dimension() == 1 {
            assert_exact(&map);
        }
    }
}

#[test]
fn hypersurfaces_have_an_equation_on_the_prediction() {
    let control = Control::new();
    let mut tested = 0;
    for seed in 0..300 {
        let (random, parameters) = (&mut control.random(seed), 2 + seed as usize % 2);
        let reach = if parameters == 2 { 2 } else { 1 };
        let pool = (0..4).map(|i| sparse(1 + i % 3, parameters, reach, random)).collect_vec();
        let coordinate = |_| match random.random_range(0..6) {
            0 => RationalFunction::variable(parameters, random.random_range(0..parameters)),
            1 => sparse(2, parameters, reach, random).into(),
            2 => (&pool[1] * &sparse(2, parameters, 1, random)).into(),
            _ => quotient(
                sparse(2, parameters, reach, random),
                pool[random.random_range(0..4)].clone(),
            ),
        };
        let map = RationalMap::new(parameters, (0..=parameters).map(coordinate).collect());
        let polytope = match predict(&map, &control) {
            Err(Error::NotHypersurface { .. }) => continue,
            result => result.unwrap(),
        };
        if polytope.count_lattice_points_up_to(400, &control).unwrap().is_some() {
            tested += 1;
            assert!(
                !vanishing(&map, &polytope.lattice_points(&control).unwrap()).is_empty(),
                "{map:?}"
            );
        }
    }
    assert!(tested > 200, "{tested}");
}

#[test]
fn dense_rational_patches_get_a_simplex() {
    let random = &mut Control::new().random(0);
    let grid = (0..2).map(|_| 0..=5).multi_cartesian_product().collect_vec();
    let below = on_support(&grid, random);
    let patch = (0..3).map(|_| quotient(on_support(&grid, random), below.clone())).collect();
    let polytope = predict(&RationalMap::new(2, patch), &Control::new()).unwrap();
    assert_eq!(polytope.vertices(), [[0, 0, 0], [0, 0, 50], [0, 50, 0], [50, 0, 0]]);
}

#[test]
fn degenerate_families_are_exact() {
    let [s, t] = [0, 1].map(|index| RationalFunction::variable(2, index));
    let number = |value: i32| RationalFunction::constant(2, value.into());
    let (s2, t2) = (s.pow(2), t.pow(2));
    for coordinates in [
        [&s2 + &s, s.pow(3), &t2 + &s],
        [number(3), &s + &t, t2.clone()],
        [&s2 + &t2, &s2 * &t2, &s2.pow(2) + &number(1)],
        [s.clone(), t.clone(), &s2 * &t2],
        [s.clone(), s.clone(), t2.clone()],
        [number(0), s.clone(), t.clone()],
    ] {
        assert_exact(&RationalMap::new(2, coordinates.to_vec()));
    }
}

#[test]
fn symbolic_coefficients_keep_the_gradings() {
    let symbol = |index| RationalFunction::variable(9, index);
    let cubic = |first: usize| {
        (1..4).fold(symbol(first), |sum, i| &(&sum * &symbol(0)) + &symbol(first + i))
    };
    let map =
        RationalMap::new(9, [cubic(1), cubic(5)].into_iter().chain((1..9).map(symbol)).collect());
    assert_eq!(predict(&map, &Control::new()).unwrap().dimension(), 7);
    assert_exact(&map);
}
