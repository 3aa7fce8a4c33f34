//! Solids written here, checked against their signed distance functions.

mod assemblies;
mod errors;
mod shapes;
mod writer;

use implicitize_predicates::Location;
use implicitize_step::Assembly;
use implicitize_step::solid::Form;

type Point = [f64; 3];

const CLOSE: f64 = 1e-7;

fn norm(vector: &[f64]) -> f64 {
    vector.iter().map(|x| x * x).sum::<f64>().sqrt()
}

/// The signed distance of a box, from that of each pair of its walls.
fn boxed(walls: &[f64]) -> f64 {
    let outer: Vec<f64> = walls.iter().map(|wall| wall.max(0.0)).collect();
    norm(&outer) + walls.iter().copied().fold(f64::MIN, f64::max).min(0.0)
}

/// Checks every query at evenly spread points within `reach` of the origin, and the equation of each face that is hit.
fn check(solid: &Assembly, reach: f64, field: impl Fn(Point) -> f64) {
    let spread = |k: u32, roots: Point| {
        roots.map(|root| reach * (2.0 * (f64::from(k) * root.sqrt()).fract() - 1.0))
    };
    let (mut hits, mut inner) = (0, 0);
    for k in 1..=120 {
        let (point, aim) = (spread(k, [2.0, 3.0, 5.0]), spread(k, [7.0, 11.0, 13.0]));
        let nearest = solid.signed_nearest(point).unwrap();
        assert!(
            (nearest.distance - field(point)).abs() < CLOSE,
            "{point:?}: {nearest:?}, not {}",
            field(point)
        );
        let location = if field(point) < 0.0 { Location::Inside } else { Location::Outside };
        assert_eq!(solid.inside(point).unwrap().location, location, "{point:?}");
        assert!(!solid.contains(point).unwrap());
        let direction = [0, 1, 2].map(|k| aim[k] / 2.0 - point[k]);
        let shot = solid.ray(point, direction).unwrap();
        // Each hit changes the sign of the field, and no other place does.
        for t in (0..100).map(|step| f64::from(step) / 25.0).chain([1e3]) {
            let passed = shot.hits.iter().filter(|hit| hit.t < t).count();
            let there = field([0, 1, 2].map(|k| point[k] + t * direction[k]));
            assert_eq!(passed % 2 == 1, there * field(point) < 0.0, "{point:?} at {t}: {shot:?}");
        }
        for hit in &shot.hits {
            let (place, patch) = (Point::try_from(&hit.point[..]).unwrap(), hit.preimages[0].patch);
            assert!(field(place).abs() < CLOSE && hit.multiplicity == 1, "{hit:?}");
            assert_eq!(solid.inside(place).unwrap().location, Location::Boundary);
            assert!(solid.invert(place).unwrap().iter().any(|preimage| preimage.patch == patch));
            let has_form = k <= 20 && solid.face(patch).unwrap().surface != "offset";
            if let Some(Form::Equation(equation)) = has_form.then(|| solid.form(patch).unwrap()) {
                let equation = equation.to_f64();
                let gradient = [0, 1, 2].map(|k| equation.derivative(k).evaluate(&place));
                assert!(equation.evaluate(&place).abs() < CLOSE * norm(&gradient), "{hit:?}");
            }
        }
        (hits, inner) = (hits + shot.hits.len(), inner + usize::from(field(point) < 0.0));
    }
    assert!(hits > 20 && inner > 0, "the samples miss the solid");
}
