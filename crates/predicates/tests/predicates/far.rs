//! Models far from the origin, rays from far away, and slivers.

use implicitize_predicates::Control;

use super::*;

fn thousandths(random: &mut Random) -> Vec<Rational> {
    (0..3).map(|_| Rational::from((random.random_range(-1000..=1000), 1000))).collect()
}

fn along(start: &[Rational], t: &Rational, step: &[Rational]) -> Vec<Rational> {
    start.iter().zip(step).map(|(x, step)| t.clone() * step + x).collect()
}

fn power_of_ten(exponent: i32) -> Rational {
    parse_number(&format!("1e{exponent}")).unwrap()
}

#[test]
fn planted_hits_are_found_at_any_offset_and_scale() {
    let mut random = Control::new().random(4);
    for case in 0..300 {
        let offset = vec![power_of_ten(random.random_range(-1..=8)); 3];
        let scale = power_of_ten(random.random_range(-6..=6));
        let degrees = [(); 2].map(|()| random.random_range(1..=3));
        let mut points: Vec<_> = (0..(degrees[0] + 1) * (degrees[1] + 1))
            .map(|_| along(&offset, &scale, &thousandths(&mut random)))
            .collect();
        if case % 3 == 0 {
            let apex = points[0].clone();
            points[..=degrees[1]].fill(apex);
        }
        let patch = Patch::polynomial(&degrees, points).unwrap();
        let (map, surface) = (patch.map(), model(&[patch]));
        for lead in [2, 2, 2, 2, 1_000_000_000] {
            let planted =
                [(); 2].map(|()| (random.random_range(-20..=120).clamp(0, 100), 100).into());
            let target = map.evaluate(&planted).unwrap();
            let direction = along(&point("0,0,0"), &scale, &thousandths(&mut random));
            let origin = along(&target, &(-lead).into(), &direction);
            let shot = surface.ray(&origin, &direction).unwrap();
            let allowed = 1e-8 + 1e-15 * f64::from(lead);
            assert!(
                shot.hits.iter().any(|hit| (hit.t - f64::from(lead)).abs() < allowed),
                "{case}: {shot:?}"
            );
            assert!(surface.contains(&target).unwrap());
        }
    }
}

#[test]
fn rays_stay_in_a_flat_patch_at_any_offset() {
    let mut random = Control::new().random(5);
    for case in 0..90 {
        let corner = vec![power_of_ten(case % 9); 3];
        let (one, [a, b]) = (Rational::from(1), [(); 2].map(|()| thousandths(&mut random)));
        let (second, third) = (along(&corner, &one, &a), along(&corner, &one, &b));
        let fourth = along(&second, &one, &b);
        let origin = along(&along(&corner, &(-1).into(), &a), &(3, 10).into(), &b);
        let flat =
            model(&[Patch::polynomial(&[1, 1], vec![corner, second, third, fourth]).unwrap()]);
        let shot = flat.ray(&origin, &along(&a, &(1, 7).into(), &b)).unwrap();
        assert_eq!((shot.stretches.len(), shot.hits.len()), (1, 0), "{case}: {shot:?}");
        assert_close(&shot.stretches[0].range, &[1.0, 2.0], 1e-9);
    }
}

#[test]
fn a_ray_in_a_sliver_is_contained() {
    let sliver = "v 0 0 0 4\nv 1 1 1 3\nv -1e-8 0 0 1\nv 1 0.99999999 0.99999999 2\n\
        cstype rat bezier\ndeg 1 1\nsurf 0 1 0 1 1 2 3 4\nparm u 0 1\nparm v 0 1\nend\n";
    let sliver = model(&path(sliver));
    let shot = shoot(&sliver, "0.499999999,0.499999998,0.499999998", "1,0.9999999884,0.9999999884");
    assert!(shot.contained, "{shot:?}");
}

#[test]
fn far_models_with_different_anchors_intersect() {
    let far = |points: [&str; 2]| model(&points.map(|points| patch(&[1], points)));
    let first = far(["1e8,0 100000002,2", "100000002,2 100000004,0"]);
    let second = far(["100000004,1 100000002,1", "100000002,1 1e8,1"]);
    let points = first.intersect(&second).unwrap().points;
    assert_eq!(points.iter().map(|p| p.point[0] - 1e8).collect::<Vec<_>>(), [1.0, 3.0]);
}
