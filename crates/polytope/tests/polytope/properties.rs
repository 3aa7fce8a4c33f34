//! Identities that hold for all polytopes, on seeded random ones.

use implicitize_polytope::algebra::{Control, Integer, Random};
use implicitize_polytope::{Lattice, System, mixed_volume};
use itertools::Itertools;
use rand::RngExt;

use crate::{hull, random_points};

/// The points after a few random shears and a shift, which preserve the lattice.
fn sheared(sets: &[Vec<Vec<i64>>], random: &mut Random) -> Vec<Vec<Vec<i64>>> {
    let (mut sets, length) = (sets.to_vec(), sets[0][0].len());
    for (i, j) in (0..length).cartesian_product(0..length).filter(|(i, j)| i != j) {
        let (factor, shift) = (random.random_range(-2..=2), random.random_range(-9..9));
        sets.iter_mut().flatten().for_each(|point| point[i] += factor * point[j] + shift);
    }
    sets
}

#[test]
fn counts_do_not_depend_on_the_basis_of_the_lattice() {
    let control = Control::new();
    for seed in 0..40 {
        let random = &mut control.random(seed);
        let points = random_points(random.random_range(2..9), 2 + seed as usize % 3, 3, random);
        let counts = |points: &[Vec<i64>]| {
            let polytope = hull(points);
            let volume = polytope.normalized_volume(&control).unwrap();
            let inside = polytope.count_lattice_points(&control).unwrap();
            (polytope.vertices().len(), polytope.facets().len(), volume, inside)
        };
        assert_eq!(counts(&points), counts(&sheared(std::slice::from_ref(&points), random)[0]));
    }
}

#[test]
fn mixed_volume_is_symmetric_and_additive() {
    let control = Control::new();
    for seed in 0..30 {
        let (random, length) = (&mut control.random(seed), 2 + seed as usize % 2);
        let all = (0..=length).map(|_| hull(&random_points(4, length, 3, random))).collect_vec();
        let with = |first| {
            let mut polytopes = [&[first][..], &all[2..]].concat();
            let volume = mixed_volume(&polytopes, &control).unwrap();
            polytopes.reverse();
            assert_eq!(mixed_volume(&polytopes, &control).unwrap(), volume);
            volume
        };
        let sum = all[0].minkowski_sum(&all[1], &control).unwrap();
        assert_eq!(with(sum), with(all[0].clone()) + with(all[1].clone()));
    }
}

#[test]
fn a_resultant_polytope_has_the_mixed_volumes_as_degrees() {
    let (control, mut essential) = (Control::new(), 0);
    for seed in 0..30 {
        let random = &mut control.random(seed);
        let draw = |_| random_points(3, 2, 2, random).into_iter().unique().collect_vec();
        let supports = (0..3).map(draw).collect_vec();
        let polytope = |supports| System::generic(supports)?.resultant_polytope(&control);
        let (moved, Ok(found)) = (sheared(&supports, random), polytope(&supports)) else {
            continue;
        };
        assert_eq!(polytope(&moved).unwrap().vertices(), found.vertices());
        let edges = supports
            .iter()
            .flat_map(|own| own.iter().map(|p| vec![p[0] - own[0][0], p[1] - own[0][1]]));
        let (index, mut start) = (Lattice::new(&edges.collect_vec()).unwrap().index(), 0);
        for (i, own) in supports.iter().enumerate() {
            let others = [1, 2].map(|step| hull(&supports[(i + step) % 3]));
            let degree: Integer = mixed_volume(&others, &control).unwrap() / &index;
            assert!(
                found
                    .vertices()
                    .iter()
                    .all(|v| v[start..][..own.len()].iter().sum::<i64>() == degree)
            );
            start += own.len();
        }
        essential += 1;
    }
    assert!(essential > 15);
}
