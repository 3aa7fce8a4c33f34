//! The queries against planted answers, the papers' results, and one another.

mod certainty;
mod crossings;
mod domains;
mod far;
mod inside;
mod intersections;
mod inversion;
mod methods;
mod nearest;
mod patches;
mod paths;
mod rays;
mod roots;
mod sides;

use implicitize_predicates::algebra::Random;
use implicitize_predicates::model::{PatchFile, parse_number};
use implicitize_predicates::{Interval, Object, Options, Patch, Rational, Shot};
use rand::RngExt;

const BICUBIC: &str = "x = 3t(t-1)^2 + (s-1)^3 + 3s, y = 3s(s-1)^2 + t^3 + 3t,
    z = -3s(s^2 - 5s + 5)t^3 - 3(s^3 + 6s^2 - 9s + 1)t^2 + t(6s^3 + 9s^2 - 18s + 3) - 3s(s-1)";
const CIRCLE: &str = "x = cos t, y = sin t";
const SPHERE: &str = "x = cos u sin v, y = sin u sin v, z = cos v";
const STEREOGRAPHIC: &str = "x = 2s/(1+s^2+t^2), y = 2t/(1+s^2+t^2), z = (s^2+t^2-1)/(1+s^2+t^2)";
const MOEBIUS: &str = "x = (1 + s cos t) cos 2t, y = (1 + s cos t) sin 2t, z = s sin t";
const CONOID: &str = "x = s, y = t, z = 2st/(s^2+t^2)";
const UMBRELLA: &str = "x = uv, y = u, z = v^2";
const BOURGAIN: &str = "x0 = s, x1 = 2t - 2ws - wt, x2 = wt - t + ws, x3 = w";

fn prepared(formula: &str, options: &Options) -> Object {
    Object::from_formula(&formula.parse().unwrap(), options).unwrap()
}

fn object(formula: &str) -> Object {
    prepared(formula, &Options::new())
}

fn domain(ranges: &str) -> Options {
    Options::new().with_domain(ranges.split(',').map(|range| range.parse::<Interval>().unwrap()))
}

fn bounded(formula: &str, ranges: &str) -> Object {
    prepared(formula, &domain(ranges))
}

fn point(text: &str) -> Vec<Rational> {
    text.split(',').map(|number| parse_number(number.trim()).unwrap()).collect()
}

/// A patch from control points such as `0,0 1,2 3,0`.
fn patch(degrees: &[usize], points: &str) -> Patch {
    Patch::polynomial(degrees, points.split_whitespace().map(point).collect()).unwrap()
}

fn model(patches: &[Patch]) -> Object {
    Object::from_patches(patches, &Options::new()).unwrap()
}

/// The segments of SVG path data.
fn path(data: &str) -> Vec<Patch> {
    data.parse::<PatchFile>().unwrap().patches
}

fn shoot(object: &Object, origin: &str, direction: &str) -> Shot {
    object.ray(&point(origin), &point(direction)).unwrap()
}

fn random_vector(random: &mut Random) -> [f64; 3] {
    [(); 3].map(|()| random.random_range(-1.0..1.0))
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    let agree = found.iter().zip(expected).all(|(a, b)| a == b || (a - b).abs() <= tolerance);
    assert!(agree && found.len() == expected.len(), "{found:?} is not {expected:?}");
}

#[track_caller]
fn assert_hits(shot: &Shot, expected: &[(f64, u32)], tolerance: f64) {
    let agree = shot
        .hits
        .iter()
        .zip(expected)
        .all(|(hit, (t, m))| (hit.t - t).abs() <= tolerance && hit.multiplicity == *m);
    assert!(agree && shot.hits.len() == expected.len(), "{shot:?} is not {expected:?}");
}
