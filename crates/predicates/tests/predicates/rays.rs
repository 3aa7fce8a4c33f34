//! Rays at formulas.

use implicitize_predicates::{Control, Formula, Polynomial};

use super::*;

#[test]
fn a_tangent_is_one_double_hit() {
    let shot = shoot(&object("x = s, y = t, z = s^2 t^2"), "-1,2,0", "1,0,0");
    assert_hits(&shot, &[(1.0, 2)], 0.0);
    assert_eq!(shot.hits[0].preimages[0].parameters, [0.0, 2.0]);
    assert_hits(&shoot(&object(CIRCLE), "-2,1", "1,0"), &[(2.0, 2)], 0.0);
    assert_hits(&shoot(&object("x = t, y = t^3"), "-2,0", "4,0"), &[(0.5, 3)], 0.0);
}

#[test]
fn rays_a_hair_from_tangent_hit_twice_or_never() {
    let sphere = object(SPHERE);
    assert_hits(
        &shoot(&sphere, "-2,0.9999999999999999999999999999999999999999,0", "1,0,0"),
        &[(2.0, 1), (2.0, 1)],
        0.0,
    );
    assert_hits(
        &shoot(&sphere, "-2,1.0000000000000000000000000000000000000001,0", "1,0,0"),
        &[],
        0.0,
    );
}

#[test]
fn the_origin_counts_and_what_is_behind_it_does_not() {
    assert_hits(&shoot(&object(CIRCLE), "1,0", "-1,0"), &[(0.0, 1), (2.0, 1)], 0.0);
    assert_hits(&shoot(&object(CIRCLE), "1,0", "1,0"), &[(0.0, 1)], 0.0);
}

#[test]
fn poles_and_points_at_infinite_parameters_are_hit() {
    let shot = shoot(&object(STEREOGRAPHIC), "0,0,5", "0,0,-1");
    assert_hits(&shot, &[(4.0, 1), (6.0, 1)], 0.0);
    assert!(
        shot.hits[0].preimages[0].is_limit && shot.hits[1].preimages[0].parameters == [0.0, 0.0]
    );
    let shot = shoot(&object(SPHERE), "0,0,5", "0,0,-2");
    assert_hits(&shot, &[(2.0, 1), (3.0, 1)], 0.0);
    assert!(shot.hits.iter().all(|hit| hit.preimages[0].is_free));
    assert_hits(&shoot(&object(CONOID), "-1,0,1/2", "1,0,0"), &[(1.0, 2)], 0.0);
}

#[test]
fn sheets_that_cross_add_up_unless_the_domain_drops_one() {
    let node = "x = t^2 - 1, y = t^3 - t";
    let shot = shoot(&object(node), "0,-1", "0,1");
    assert_hits(&shot, &[(1.0, 2)], 0.0);
    assert_eq!(shot.hits[0].preimages.len(), 2);
    assert_hits(&shoot(&bounded(node, "0..2"), "0,-1", "0,1"), &[(1.0, 1)], 0.0);
}

#[test]
fn points_of_the_variety_alone_are_counted_apart() {
    let shot = shoot(&object(UMBRELLA), "-1,0,-1", "1,0,0");
    assert_eq!((shot.hits.len(), shot.unreached), (0, 1));
    let whole = prepared(UMBRELLA, &Options::new().with_whole_variety(true));
    assert_hits(&shoot(&whole, "-1,0,-1", "1,0,0"), &[(1.0, 2)], 0.0);
}

#[test]
fn rays_inside_the_surface() {
    let saddle = "x = s, y = t, z = st";
    assert!(shoot(&object(saddle), "-5,1,-5", "1,0,1").contained);
    let stretch = |object: &Object, origin, direction| {
        shoot(object, origin, direction)
            .stretches
            .into_iter()
            .flat_map(|s| s.range)
            .collect::<Vec<_>>()
    };
    assert_eq!(stretch(&bounded(saddle, "0..1,0..2"), "-5,1,-5", "1,0,1"), [5.0, 6.0]);
    assert!(!shoot(&bounded(saddle, "0..1,2..3"), "-5,1,-5", "1,0,1").contained);
    assert_close(
        &stretch(&bounded("x = s^2, y = t, z = 0", "-1..2,0..1"), "-1,1/2,0", "1,0,0"),
        &[1.0, 5.0],
        1e-13,
    );
    let touch = shoot(&bounded("x = s, y = t, z = 0", "0..1,0..1"), "-1,1,0", "1,-1,0");
    assert!(
        !touch.contained
            && touch.hits.len() == 1
            && touch.hits[0].preimages[0].parameters == [0.0, 0.0]
    );
}

/// Rays aimed at known points find them, and each hit's parameters give its point.
#[test]
fn aimed_rays_hit_in_spite_of_base_points() {
    let mut random = Control::new().random(0);
    for text in [MOEBIUS, CONOID, STEREOGRAPHIC, UMBRELLA, BOURGAIN] {
        let (formula, object) = (text.parse::<Formula>().unwrap(), object(text));
        for _ in 0..6 {
            let target =
                formula.evaluate(&random_vector(&mut random)[..formula.parameters().len()]);
            let direction: Vec<f64> =
                target.iter().map(|_| f64::from(random.random_range(1..50))).collect();
            let origin: Vec<f64> = target.iter().zip(&direction).map(|(x, d)| x - d).collect();
            let hits = object.ray(&origin, &direction).unwrap().hits;
            assert!(hits.iter().any(|hit| (hit.t - 1.0).abs() < 1e-9), "{text}");
            hits.iter().for_each(|hit| {
                assert_close(&formula.evaluate(&hit.preimages[0].parameters), &hit.point, 1e-8)
            });
        }
    }
}

/// The bounded formula goes through the floating filter, the unbounded one through exact arithmetic.
#[test]
fn floating_rays_at_the_bicubic_agree_with_exact_ones() {
    let (exact, filtered, mut random) =
        (object(BICUBIC), bounded(BICUBIC, "0..1,0..1"), Control::new().random(1));
    let formula: Formula = BICUBIC.parse().unwrap();
    for _ in 0..25 {
        let target = formula.evaluate(&random_vector(&mut random).map(f64::abs)[..2]);
        let direction = random_vector(&mut random);
        let origin = [0, 1, 2].map(|k| target[k] - 3.0 * direction[k]);
        let numbers = |object: &Object| -> Vec<f64> {
            let hits = object.ray(&origin, &direction).unwrap().hits.into_iter();
            let inside = hits
                .filter(|hit| hit.preimages[0].parameters.iter().all(|t| (0.0..=1.0).contains(t)));
            inside
                .flat_map(|hit| [&[hit.t], &hit.point[..], &hit.preimages[0].parameters].concat())
                .collect()
        };
        assert!(!numbers(&filtered).is_empty());
        assert_close(&numbers(&filtered), &numbers(&exact), 1e-10);
    }
}

#[test]
fn a_hypersurface_in_three_parameters() {
    let text = "x0 = u + v + w, x1 = uv - wv + wu, x2 = uvw, x3 = u^4 + v^4 + w^4";
    let shot = shoot(&object(text), "6,-1,5,96", "0,0,1,2");
    let known = shot.hits.iter().find(|hit| hit.t == 1.0).unwrap();
    assert_eq!(
        known.preimages.iter().map(|p| &p.parameters[..]).collect::<Vec<_>>(),
        [[1.0, 2.0, 3.0], [1.0, 3.0, 2.0]]
    );
}

#[test]
fn an_equation_needs_no_parameters() {
    let [x, y] = [0, 1].map(|index| Polynomial::variable(2, index));
    let elliptic =
        Object::from_equation(&(y.pow(2) - x.pow(3) + x), &["x", "y"], &Options::new()).unwrap();
    assert_hits(&shoot(&elliptic, "-2,0", "1,0"), &[(1.0, 1), (2.0, 1), (3.0, 1)], 0.0);
    assert!(elliptic.invert(&[0, 0]).is_err());
}
