//! Bézier patches in floating point.

use implicitize_predicates::Control;

use super::*;

/// A closed surface of revolution in eight patches, with collapsed edges at (0, 0, ±1).
pub(crate) fn globe() -> Vec<Patch> {
    let quarter = [([1, 0], 1), ([1, 1], 1), ([0, 1], 2)];
    let octant = |signs: [i32; 3]| {
        let net = quarter.iter().flat_map(|&([radius, z], a)| {
            quarter.map(|([x, y], b)| {
                ([radius * x * signs[0], radius * y * signs[1], z * signs[2]], a * b)
            })
        });
        let (points, weights) =
            net.map(|(p, w)| (p.map(Rational::from).to_vec(), Rational::from(w))).unzip();
        Patch::rational(&[2, 2], points, weights).unwrap()
    };
    (0..8).map(|bits| octant([1, 2, 4].map(|bit| if bits & bit == 0 { 1 } else { -1 }))).collect()
}

pub(crate) fn random_patch(random: &mut Random) -> Patch {
    let degrees = [(); 2].map(|()| random.random_range(1..=3));
    let count = (degrees[0] + 1) * (degrees[1] + 1);
    let points = (0..count)
        .map(|_| (0..3).map(|_| Rational::from(random.random_range(-9..=9))).collect())
        .collect();
    Patch::rational(
        &degrees,
        points,
        (0..count).map(|_| random.random_range(1..=3).into()).collect(),
    )
    .unwrap()
}

fn image(patch: &Patch, parameters: &[f64]) -> Vec<f64> {
    let parameters: Vec<_> = parameters.iter().map(|&t| Rational::from_f64(t).unwrap()).collect();
    patch.map().evaluate(&parameters).unwrap().iter().map(Rational::to_f64).collect()
}

fn unit(vector: [f64; 3]) -> [f64; 3] {
    vector.map(|x| x / vector.iter().map(|x| x * x).sum::<f64>().sqrt())
}

/// Points of the sphere anywhere, on seams, at corners, and at or near the poles.
fn awkward_point(random: &mut Random) -> [f64; 3] {
    let [x, y, z] = random_vector(random);
    let tiny = 10f64.powi(-random.random_range(3..16));
    let choices = [
        [x, y, z],
        [0.0, y, z],
        [x, y, 0.0],
        [x, 0.0, 0.0],
        [0.0, 0.0, z],
        [x * tiny, y * tiny, 1.0],
        [x * tiny, y, z],
    ];
    unit(choices[random.random_range(0..choices.len())])
}

#[test]
fn chords_of_a_sphere_hit_exactly_twice() {
    let (sphere, mut random) = (model(&globe()), Control::new().random(0));
    for _ in 0..3000 {
        let (a, b) = (awkward_point(&mut random), awkward_point(&mut random));
        let direction = [0, 1, 2].map(|k| b[k] - a[k]);
        if direction.iter().any(|step| step.abs() > 1e-2) {
            let shot = sphere.ray(&[0, 1, 2].map(|k| a[k] - direction[k]), &direction).unwrap();
            assert_hits(&shot, &[(1.0, 1), (2.0, 1)], 1e-9);
        }
    }
}

#[test]
fn the_first_hit_is_the_first_of_all_hits() {
    let (sphere, mut random) = (model(&globe()), Control::new().random(12));
    for _ in 0..100 {
        let (target, direction) = (awkward_point(&mut random), random_vector(&mut random));
        let origin = [0, 1, 2].map(|k| target[k] - 2.0 * direction[k]);
        let all = sphere.ray(&origin, &direction).unwrap().hits;
        assert_eq!(sphere.first_hit(&origin, &direction).unwrap().hits, all[..1]);
    }
}

#[test]
fn tangents_of_a_sphere_are_one_double_hit() {
    let (sphere, mut random) = (model(&globe()), Control::new().random(1));
    for _ in 0..500 {
        let (p, q) = (awkward_point(&mut random), random_vector(&mut random));
        let direction = unit(
            [0, 1, 2].map(|k| p[(k + 1) % 3] * q[(k + 2) % 3] - p[(k + 2) % 3] * q[(k + 1) % 3]),
        );
        let at = |radius: f64| {
            sphere.ray(&[0, 1, 2].map(|k| radius * p[k] - 2.0 * direction[k]), &direction).unwrap()
        };
        assert_hits(&at(1.0), &[(2.0, 2)], 3e-6);
        assert_hits(&at(1.0 + 1e-10), &[], 0.0);
        let half = 2e-10f64.sqrt();
        assert_hits(&at(1.0 - 1e-10), &[(2.0 - half, 1), (2.0 + half, 1)], 1e-9);
    }
}

#[test]
fn floating_and_exact_rays_agree_on_random_patches() {
    let mut random = Control::new().random(2);
    for _ in 0..12 {
        let patch = [random_patch(&mut random)];
        let whole = Object::new(&patch[0].parameterization(), &Options::new()).unwrap();
        for _ in 0..5 {
            let [origin, direction] = [3.0, 9.0]
                .map(|size| random_vector(&mut random).map(|x| (x * size * 8.0).round() / 8.0));
            let exact = whole.ray(&origin, &direction).unwrap().hits;
            let inside = exact.iter().filter(|hit| {
                hit.preimages.iter().any(|p| p.parameters.iter().all(|t| (0.0..=1.0).contains(t)))
            });
            let expected: Vec<_> = inside.map(|hit| (hit.t, hit.multiplicity)).collect();
            assert_hits(&model(&patch).ray(&origin, &direction).unwrap(), &expected, 1e-10);
        }
    }
}

#[test]
fn points_of_random_patches_are_found_and_hit() {
    let mut random = Control::new().random(3);
    for _ in 0..150 {
        let patch = random_patch(&mut random);
        let surface = model(std::slice::from_ref(&patch));
        let planted = [(); 2].map(|()| random.random_range(-0.2..1.2f64).clamp(0.0, 1.0));
        let (target, direction) = (image(&patch, &planted), random_vector(&mut random));
        let found = surface.invert(&target).unwrap();
        assert!(
            found
                .iter()
                .any(|p| p.is_free || (0..2).all(|k| (p.parameters[k] - planted[k]).abs() < 1e-6)),
            "{found:?}"
        );
        let hits = surface
            .ray(&[0, 1, 2].map(|k| target[k] - 9.0 * direction[k]), &direction)
            .unwrap()
            .hits;
        assert!(hits.iter().any(|hit| (hit.t - 9.0).abs() < 1e-8));
        hits.iter().for_each(|hit| {
            assert_close(&image(&patch, &hit.preimages[0].parameters), &hit.point, 1e-10)
        });
    }
}

#[test]
fn orders_of_contact() {
    let cubic = model(&[patch(&[3, 1], "-3,0,-1 -3,1,-1 -1,0,1 -1,1,1 1,0,-1 1,1,-1 3,0,1 3,1,1")]);
    assert_hits(&shoot(&cubic, "-5,1/3,0", "1,0,0"), &[(5.0, 3)], 1e-6);
    let quartic = model(&[patch(
        &[4, 1],
        "-2,0,1 -2,1,1 -1,0,-1 -1,1,-1 0,0,1 0,1,1 1,0,-1 1,1,-1 2,0,1 2,1,1",
    )]);
    assert_hits(&shoot(&quartic, "-5,1/3,0", "1,0,0"), &[(5.0, 4)], 1e-4);
}

#[test]
fn rays_inside_flat_and_ruled_patches() {
    let range = |patch: &Patch, origin, direction| {
        let shot = shoot(&model(std::slice::from_ref(patch)), origin, direction);
        assert!(shot.contained && shot.hits.is_empty(), "{shot:?}");
        shot.stretches.into_iter().flat_map(|stretch| stretch.range).collect::<Vec<_>>()
    };
    let flat = patch(&[2, 1], "0,0,0 0,1,0 0.2,0,0 0.9,1,0 1,0,0 1,1,0");
    assert_close(&range(&flat, "-1,0.3,0", "2,0.1,0"), &[0.5, 1.0], 1e-10);
    assert_close(&range(&flat, "0.5,0,0", "1,0,0"), &[0.0, 0.5], 1e-10);
    assert_close(
        &range(&patch(&[1, 1], "0,0,0 0,1,0 1,0,0 1,1,1"), "0.3,-1,-0.3", "0,1,0.3"),
        &[1.0, 2.0],
        1e-10,
    );
    let square = patch(&[1, 1], "0,0,0 0,1,0 1,0,0 1,1,0");
    assert_close(&range(&square, "-1,-0.0013,0", "1,0.001,0"), &[1.3, 2.0], 1e-8);
    // On z = x^2 - y^2 the rulings run diagonally through the parameters.
    let saddle = patch(&[2, 2], "-1,-1,0 -1,0,2 -1,1,0 0,-1,-2 0,0,0 0,1,-2 1,-1,0 1,0,2 1,1,0");
    assert_close(&range(&saddle, "-2,-2,0", "1,1,0"), &[1.0, 3.0], 1e-10);
}

#[test]
fn membership_has_a_tolerance_and_poles_are_infinite_fibres() {
    let sphere = model(&globe());
    assert!(
        sphere.contains(&[0.6, 0.0, 0.8 + 1e-10]).unwrap()
            && !sphere.contains(&[0.6, 0.0, 0.8 + 1e-7]).unwrap()
    );
    assert_eq!(
        sphere.invert(&[0.6, 0.0, 0.8]).unwrap().iter().map(|p| p.patch).collect::<Vec<_>>(),
        [0, 2]
    );
    let pole = sphere.invert(&[0, 0, 1]).unwrap();
    assert!(pole.len() == 4 && pole.iter().all(|p| p.is_free), "{pole:?}");

    let exact = Object::from_patches(&globe()[..1], &Options::new().with_tolerance(0.0)).unwrap();
    assert!(
        exact.contains(&point("0.6,0,0.8")).unwrap()
            && !exact.contains(&point("0.6,0,0.80000000000000000001")).unwrap()
    );
    assert!(exact.on_variety(&[-1, 0, 0]).unwrap() && !exact.contains(&[-1, 0, 0]).unwrap());
    assert!(exact.side(&[0, 0, 0]).unwrap().is_lt());
}

#[test]
fn a_joint_of_two_curves_is_hit_once() {
    let path = model(&[patch(&[2], "0,0 1,0 1,1"), patch(&[3], "1,1 1,2 1,2 0,2")]);
    let shot = shoot(&path, "-1,1", "1,0");
    assert_hits(&shot, &[(2.0, 1)], 0.0);
    assert_eq!(shot.hits[0].preimages.len(), 2);
    assert!(path.contains(&[0.75, 0.25]).unwrap() && !path.contains(&[0.0, 4.0]).unwrap());
}
