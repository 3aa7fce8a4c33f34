//! Nearest points, against dense samples and against the exact critical points.

use implicitize_predicates::{Certainty, Control, Nearest, Polynomial};

use super::patches::{globe, random_patch};
use super::paths::{awkward_path, awkward_point};
use super::*;

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
}

/// The patch in the power basis, which the search does not use.
fn sampler(patch: &Patch) -> impl Fn(&[f64]) -> Vec<f64> {
    let mut forms: Vec<_> = patch.map().homogeneous().iter().map(Polynomial::to_f64).collect();
    let weight = forms.pop().unwrap();
    move |at| forms.iter().map(|form| form.evaluate(at) / weight.evaluate(at)).collect()
}

fn exact(patches: &[Patch]) -> Object {
    Object::from_patches(patches, &Options::new().with_tolerance(0.0)).unwrap()
}

#[track_caller]
fn nearest(object: &Object, at: &str, distance: f64, is_tied: bool) -> Nearest {
    let found = object.nearest(&point(at)).unwrap();
    assert!(
        (found.distance - distance).abs() <= 1e-13 * distance && found.is_tied == is_tied,
        "{found:?}"
    );
    found
}

#[test]
fn floating_and_exact_agree_on_awkward_paths() {
    let mut random = Control::new().random(8);
    for _ in 0..60 {
        let path = awkward_path(&mut random);
        let (floating, exact) = (model(&path), exact(&path));
        for _ in 0..5 {
            let at = awkward_point(&path, &mut random);
            let (found, truth) = (floating.nearest(&at).unwrap(), exact.nearest(&at).unwrap());
            assert_close(&[found.distance], &[truth.distance], 1e-13);
            assert!(
                found.is_tied || !truth.is_tied || truth.distance < 1e-9,
                "{found:?} {truth:?}"
            );
            let preimage = found.preimage.unwrap();
            assert_close(
                &sampler(&path[preimage.patch])(&preimage.parameters),
                &found.point,
                1e-13,
            );
        }
    }
}

#[test]
fn no_sample_of_a_surface_is_nearer() {
    let mut random = Control::new().random(9);
    for case in 0..25 {
        let patch = [random_patch(&mut random)];
        let (surface, image) = (model(&patch), sampler(&patch[0]));
        let samples: Vec<_> =
            (0..41 * 41).map(|k| image(&[k / 41, k % 41].map(|i| f64::from(i) / 40.0))).collect();
        for spread in [12.0, 4.0, 1.0, 1e-2, 1e-9, 0.0] {
            let (near, offset) =
                (&samples[random.random_range(0..samples.len())], random_vector(&mut random));
            let at = [0, 1, 2].map(|k| near[k] + spread * offset[k]);
            let found = surface.nearest(&at).unwrap();
            assert_close(
                &[distance(&image(&found.preimage.unwrap().parameters), &at)],
                &[found.distance],
                1e-11,
            );
            assert!(
                samples.iter().all(|sample| distance(sample, &at) >= found.distance - 1e-12),
                "{case}, {spread}"
            );
            if patch[0].degrees().iter().sum::<usize>() == 2 && spread >= 1.0 {
                assert_close(
                    &[exact(&patch).nearest(&at).unwrap().distance],
                    &[found.distance],
                    1e-12,
                );
            }
        }
    }
}

#[test]
fn a_sphere_of_patches_with_its_poles_and_centre() {
    let (ball, mut random) = (model(&globe()), Control::new().random(10));
    for case in 0..120 {
        let [x, y, z] = random_vector(&mut random);
        let tiny = [1.0, 1e-3, 1e-7, 1e-12, 0.0][case % 5];
        let at = [x * tiny, y * tiny, 2.0 * z];
        let (found, radius) = (ball.signed_nearest(&at).unwrap(), distance(&at, &[0.0; 3]));
        assert_close(&[found.distance], &[radius - 1.0], 1e-13);
        assert_close(&found.point, &at.map(|x| x / radius), if tiny < 1e-3 { 1e-6 } else { 1e-9 });
        assert!(!found.is_tied, "{at:?}");
    }
    nearest(&ball, "0,0,0", 1.0, true);
    nearest(&model(&path("M 5 0 A 5 5 0 0 1 0 5")), "0,0", 5.0, true);
}

#[test]
fn formulas_with_their_ends_limits_and_ties() {
    assert_eq!(
        nearest(&object(CIRCLE), "-3,0", 2.0, false).preimage.unwrap().parameters,
        [std::f64::consts::PI]
    );
    nearest(&object(CIRCLE), "0,0", 1.0, true);
    assert_eq!(nearest(&object(CIRCLE), "1e-40,0", 1.0, false).point, [1.0, 0.0]);
    nearest(&object(CIRCLE), "1.000000000000000000000000000001,0", 1e-30, false);
    nearest(&bounded(CIRCLE, "0..pi/3"), "-1,0", 3f64.sqrt(), false);
    nearest(&object("x = t, y = t^2"), "0,3/2", 1.25f64.sqrt(), true);
    assert!(
        nearest(&object("x = exp(t), y = exp(2t)"), "-3,-4", 5.0, false).preimage.unwrap().is_limit
    );
    nearest(&object("x = u, y = v, z = u^2 + v^2"), "0,0,3/2", 1.25f64.sqrt(), true);
    nearest(&bounded("x = u, y = v, z = u + v", "0..1,0..1"), "3,2,4", 3.0, false);
    nearest(&object(STEREOGRAPHIC), "0,0,3", 2.0, false);
    nearest(&object("x = cos u, y = sin u, z = cos v, w = sin v"), "4,0,0,5", 5.0, false);
    let torus = object("x = (3 + cos v) cos u, y = (3 + cos v) sin u, z = sin v");
    assert_close(&nearest(&torus, "0,6,4", 4.0, false).point, &[0.0, 3.6, 0.8], 1e-14);
    assert_eq!(nearest(&torus, "0,0,4", 4.0, true).certainty, Certainty::Proved);
    // Only limits at the base point reach the axis.
    let limit = bounded(CONOID, "0..1,0..1");
    assert_close(&nearest(&limit, "-3,-4,1/2", 5.0, false).point, &[0.0, 0.0, 0.5], 1e-15);
}

#[test]
fn equations_in_the_plane_and_in_space() {
    let zeros = |formula: &str| {
        let source = object(formula);
        Object::from_equation(&source.equations(0).unwrap()[0], source.variables(), &Options::new())
            .unwrap()
    };
    nearest(&zeros("x = t^2, y = t^3"), "-2,0", 2.0, false);
    nearest(&zeros(CIRCLE), "0,0", 1.0, true);
    assert_eq!(zeros(SPHERE).signed_nearest(&[0.0, 0.25, 0.0]).unwrap().distance, -0.75);
    nearest(&zeros(SPHERE), "0,0,0", 1.0, true);
}
