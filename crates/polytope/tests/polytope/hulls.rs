//! Hulls, lattice points and volumes.

use crate::{hull, random_points};
use implicitize_polytope::algebra::{ErrorKind, Integer, Rational, exact::Echelon};
use implicitize_polytope::{Constraint, Control, Error, Polytope, mixed_volume};
use itertools::Itertools;
use rand::RngExt;

/// Carathéodory: the point is a convex combination of affinely independent points.
fn is_combination(point: &[i64], points: &[Vec<i64>]) -> bool {
    (1..=point.len() + 1).flat_map(|size| points.iter().combinations(size)).any(|subset| {
        let columns = subset.iter().map(|p| &p[..]).chain([point]).collect_vec();
        let row = |i| columns.iter().map(|p| Rational::from(*p.get(i).unwrap_or(&1))).collect();
        let echelon = Echelon::new((0..=point.len()).map(row).collect(), columns.len());
        echelon.pivots() == (0..subset.len()).collect_vec()
            && echelon.rows()[..subset.len()].iter().all(|row| row[subset.len()] >= 0)
    })
}

fn excess(constraint: &Constraint, point: &[i64]) -> Integer {
    let terms = constraint.normal.iter().zip(point).map(|(a, &x)| Integer::from(a * x));
    terms.sum::<Integer>() - &constraint.offset
}

fn dilated(polytope: &Polytope, factor: i64) -> Polytope {
    let scale = |vertex: &Vec<i64>| vertex.iter().map(|x| x * factor).collect();
    hull(&polytope.vertices().iter().map(scale).collect_vec())
}

/// Hulls of few small points, every other one pushed into a space of one more dimension.
fn samples() -> impl Iterator<Item = Vec<Vec<i64>>> {
    (0..120).map(|seed| {
        let random = &mut Control::new().random(seed);
        let (count, length) = (random.random_range(1..8), random.random_range(1..4));
        let mut points = random_points(count, length, if length == 3 { 2 } else { 3 }, random);
        if seed % 2 == 1 {
            let place = random.random_range(0..=length);
            points.iter_mut().for_each(|p| p.insert(place, 2 * p[0] - p[length - 1] - 1));
        }
        points
    })
}

#[test]
fn vertices_and_lattice_points_agree_with_brute_force() {
    let control = Control::new();
    for points in samples() {
        let polytope = hull(&points);
        let distinct = points.iter().cloned().sorted().dedup().collect_vec();
        let is_vertex = |point: &&Vec<i64>| {
            !is_combination(point, &distinct.iter().filter(|p| p != point).cloned().collect_vec())
        };
        assert!(distinct.iter().filter(is_vertex).eq(polytope.vertices()), "{points:?}");

        let range = |axis: usize| {
            let (low, high) = points.iter().map(|p| p[axis]).minmax().into_option().unwrap();
            low..=high
        };
        let (facets, equations) = (polytope.facets(), polytope.equations());
        let mut inside = Vec::new();
        for point in (0..polytope.ambient()).map(range).multi_cartesian_product() {
            let flat = equations.iter().all(|equation| excess(equation, &point) == 0);
            let expected = flat && is_combination(&point, polytope.vertices());
            assert_eq!(polytope.contains(&point), expected);
            assert_eq!(flat && facets.iter().all(|f| excess(f, &point) <= 0), expected);
            inside.extend(expected.then_some(point));
        }
        assert!(points.iter().all(|point| inside.contains(point)));
        assert_eq!(equations.len() + polytope.dimension(), polytope.ambient());
        assert_eq!(polytope.lattice_points(&control).unwrap(), inside);
        let count = inside.len() as u64;
        assert_eq!(polytope.count_lattice_points_up_to(count, &control), Ok(Some(count)));
        assert_eq!(polytope.count_lattice_points_up_to(count - 1, &control), Ok(None));
    }
}

#[test]
fn every_facet_is_a_distinct_face_of_one_dimension_less() {
    for seed in 0..30 {
        let length = 3 + seed as usize % 4;
        let points = random_points(40, length, 2, &mut Control::new().random(seed));
        let facets = hull(&points).facets();
        assert!(facets.iter().map(|facet| &facet.normal).all_unique());
        for facet in facets {
            assert!(points.iter().all(|point| excess(&facet, point) <= 0));
            let tight = points.iter().filter(|point| excess(&facet, point) == 0);
            assert_eq!(hull(&tight.cloned().collect_vec()).dimension(), length - 1);
        }
    }
}

/// Cubes are found from outside and their duals from inside.
#[test]
fn cubes_and_cross_polytopes_in_high_dimensions() {
    let control = Control::new();
    let cube = hull(&(0..8).map(|_| [-1, 1]).multi_cartesian_product().collect_vec());
    assert_eq!((cube.vertices().len(), cube.facets().len()), (256, 16));
    assert_eq!(cube.volume(&control).unwrap(), 256);
    assert_eq!(cube.count_lattice_points(&control).unwrap(), 6561);
    let normal = |facet: &Constraint| facet.normal.iter().map(|x| x.to_i64().unwrap()).collect();
    let dual = hull(&cube.facets().iter().map(normal).collect_vec());
    assert_eq!(dual.facets().iter().map(normal).collect::<Vec<Vec<_>>>(), cube.vertices());
}

#[test]
fn volume_is_the_leading_ehrhart_coefficient() {
    let control = Control::new();
    let wide = (0..6).map(|seed| random_points(12, 4, 2, &mut control.random(seed)));
    for polytope in samples().chain(wide).map(|points| hull(&points)) {
        let count = |k| dilated(&polytope, k).count_lattice_points(&control).unwrap();
        let mut counts = (0..=polytope.dimension() as i64).map(count).collect_vec();
        while counts.len() > 1 {
            counts = counts.windows(2).map(|pair| Integer::from(&pair[1] - &pair[0])).collect();
        }
        assert_eq!(polytope.normalized_volume(&control).unwrap(), counts[0]);
    }
}

#[test]
fn mixed_volume_is_the_alternating_sum_of_volumes() {
    let control = Control::new();
    for seed in 0..60 {
        let (random, length) = (&mut control.random(seed), 1 + seed as usize % 4);
        let mut draw = |_| hull(&random_points(random.random_range(1..5), length, 3, random));
        let polytopes = (0..length).map(&mut draw).collect_vec();
        let mut expected = Rational::new();
        for subset in polytopes.iter().cloned().powerset().skip(1) {
            let sign = if (length - subset.len()) % 2 == 0 { 1 } else { -1 };
            let sum = subset.into_iter().reduce(|a, b| a.minkowski_sum(&b, &control).unwrap());
            if let Some(sum) = sum.filter(|sum| sum.dimension() == length) {
                expected += sum.volume(&control).unwrap() * sign;
            }
        }
        assert_eq!(mixed_volume(&polytopes, &control).unwrap(), expected);
    }
}

#[test]
fn huge_coordinates_stay_exact() {
    let control = Control::new();
    let small = hull(&random_points(12, 3, 7, &mut control.random(1)));
    let huge = dilated(&small, 1 << 60);
    let volume: Integer = small.normalized_volume(&control).unwrap() << 180;
    assert_eq!(huge.vertices().len(), small.vertices().len());
    assert_eq!(huge.normalized_volume(&control).unwrap(), volume);
    assert_eq!(mixed_volume(&vec![huge.clone(); 3], &control).unwrap(), volume);
    assert_eq!(huge.minkowski_sum(&huge, &control), Err(Error::Overflow));
    assert_eq!(huge.count_lattice_points(&control).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(huge.lattice_points(&control).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(huge.count_lattice_points_up_to(1000, &control), Ok(None));
    let ratio = huge.estimate_lattice_points(&control).unwrap() / (volume.to_f64() / 6.0);
    assert!((0.7..1.3).contains(&ratio), "{ratio}");
}

#[test]
fn bad_input_and_cancellation_are_errors() {
    let control = Control::new();
    assert_eq!(Polytope::from_points(&[], &control), Err(Error::Empty));
    let ragged = Polytope::from_points(&[vec![1], vec![1, 2]], &control);
    assert_eq!(ragged, Err(Error::UnequalLengths { expected: 1, found: 2 }));
    control.cancel();
    let cancelled = Polytope::from_points(&[vec![1], vec![2]], &control);
    assert_eq!(cancelled.unwrap_err().kind(), ErrorKind::Cancelled);
}
