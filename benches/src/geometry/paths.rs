//! `inside` and `nearest` on plane paths: their time beside kurbo's, and their answers on awkward paths.

#[path = "../../../crates/predicates/tests/predicates/paths.rs"]
mod awkward;

use std::f64::consts::TAU;

use anyhow::{Result, ensure};
use implicitize_algebra::roots::nearest_f64;
use implicitize_algebra::{Control, Polynomial, Random, Rational};
use implicitize_model::Patch;
use implicitize_predicates::{Location, Object, Options};
use itertools::Itertools;
use kurbo::{BezPath, ParamCurveNearest, Point, Shape};
use rand::RngExt;

use crate::harness::{Bench, Cell, Table};

/// The accuracy asked of kurbo, and that to which the distances must agree.
const ACCURACY: f64 = 1e-9;

/// Samples of each segment, none of which may be nearer than our nearest point.
const SAMPLES: u32 = 200;

/// The control points of a closed path of cubics: a jagged ring, or a scribble all over its square.
fn control_points(segments: usize, is_scribble: bool, random: &mut Random) -> Vec<[f64; 2]> {
    let mut point = |index: usize| {
        let (angle, radius) =
            (TAU * index as f64 / (3 * segments) as f64, random.random_range(0.6..1.0));
        if is_scribble {
            [(); 2].map(|()| random.random_range(-1.0..1.0))
        } else {
            [radius * angle.cos(), radius * angle.sin()]
        }
    };
    let points = (0..3 * segments).map(&mut point).collect_vec();
    [&points[..], &points[..1]].concat()
}

fn prepared(points: &[[f64; 2]]) -> Result<(Object, BezPath)> {
    let (mut theirs, at) = (BezPath::new(), |[x, y]: [f64; 2]| Point::new(x, y));
    theirs.move_to(at(points[0]));
    points[1..].chunks(3).for_each(|next| theirs.curve_to(at(next[0]), at(next[1]), at(next[2])));
    theirs.close_path();
    let exact = |point: &[f64; 2]| point.iter().filter_map(|&x| Rational::from_f64(x)).collect();
    let cubic = |four: &[[f64; 2]]| Patch::polynomial(&[3], four.iter().map(exact).collect());
    let patches: Vec<Patch> = points.windows(4).step_by(3).map(cubic).try_collect()?;
    Ok((Object::from_patches(&patches, &Options::new())?, theirs))
}

pub(super) fn kurbo(bench: &Bench) -> Result<Vec<Table>> {
    let mut table = Table::new(
        "Paths beside kurbo",
        "Random points of the square around a closed path of cubics, in process and on one thread. \
         The ring is jagged but simple; the scribble's segments cross the whole square. Our first \
         query, which builds a hierarchy, is not timed. The last column counts different answers.",
        &["path", "segments", "query", "time", "kurbo", "kurbo / ours", "differ"],
    );
    let mut random = Control::new().with_seed(bench.seed).random(0);
    for ((name, is_scribble), segments) in
        [("ring", false), ("scribble", true)].into_iter().cartesian_product([10, 1000])
    {
        let (ours, theirs) = prepared(&control_points(segments, is_scribble, &mut random))?;
        let points = (0..200 + 20_000 / segments)
            .map(|_| [(); 2].map(|()| random.random_range(-1.1..1.1)))
            .collect_vec();
        ours.inside(&points[0])?;
        let time = |ask: &dyn Fn([f64; 2]) -> f64| {
            bench.time(|| points.iter().map(|&point| ask(point)).collect_vec())
        };
        let winding = |point: [f64; 2]| {
            ours.inside(&point).ok().and_then(|found| found.winding).map_or(f64::NAN, f64::from)
        };
        let distance =
            |point: [f64; 2]| ours.nearest(&point).map_or(f64::NAN, |found| found.distance);
        let their_distance = |[x, y]: [f64; 2]| {
            let squares = theirs
                .segments()
                .map(|segment| segment.nearest(Point::new(x, y), ACCURACY).distance_sq);
            squares.fold(f64::INFINITY, f64::min).sqrt()
        };
        let runs = [
            ("inside", time(&winding), time(&|[x, y]| theirs.winding(Point::new(x, y)).into())),
            ("nearest", time(&distance), time(&their_distance)),
        ];
        for (query, (own, seconds), (other, their_seconds)) in runs {
            let agree = own.iter().zip(other).filter(|(a, b)| (*a - b).abs() <= ACCURACY).count();
            let [each, their_each] =
                [seconds, their_seconds].map(|all| Cell::Seconds(all / points.len() as f64));
            table.push([
                name.into(),
                segments.into(),
                query.into(),
                each,
                their_each,
                Cell::Ratio(their_seconds / seconds),
                (points.len() - agree).into(),
            ]);
        }
    }
    Ok(vec![table])
}

pub(super) fn awkward(bench: &Bench) -> Result<Vec<Table>> {
    let mut table = Table::new(
        "Awkward paths",
        "Paths with small integer coordinates and degenerate segments, and points on and next to them. \
         Every winding number is that of the Cauchy index by Sturm's chain, and no sample of the path \
         is nearer than the nearest point.",
        &["queries", "outside", "boundary", "inside", "wrong"],
    );
    let (mut random, mut seen) = (Control::new().with_seed(bench.seed).random(1), [0usize; 3]);
    for _ in 0..if bench.quick { 200 } else { 4000 } {
        let path = awkward::awkward_path(&mut random);
        let object = Object::from_patches(&path, &Options::new())?;
        let forms = path
            .iter()
            .map(|patch| patch.map().homogeneous().iter().map(Polynomial::to_f64).collect_vec());
        let samples = forms.cartesian_product(0..=SAMPLES).map(|(forms, step)| {
            let at = |k: usize| forms[k].evaluate(&[f64::from(step) / f64::from(SAMPLES)]);
            [at(0) / at(2), at(1) / at(2)]
        });
        let samples = samples.collect_vec();
        for _ in 0..25 {
            let point = awkward::awkward_point(&path, &mut random);
            let (found, distance) = (object.inside(&point)?, object.nearest(&point)?.distance);
            ensure!(
                found.winding == awkward::winding(&path, &point),
                "{found:?} is wrong at {point:?} for {path:?}"
            );
            let [x, y] = [0, 1].map(|k| nearest_f64(&point[k]));
            let least = samples
                .iter()
                .map(|[a, b]| (a - x).powi(2) + (b - y).powi(2))
                .fold(f64::INFINITY, f64::min);
            let least = if found.location == Location::Boundary { 0.0 } else { least.sqrt() };
            ensure!(
                distance <= least + 1e-13,
                "a sample is nearer to {point:?} than {distance} on {path:?}"
            );
            seen[(found.location as i8 + 1) as usize] += 1;
        }
    }
    table.push([seen.iter().sum(), seen[0], seen[1], seen[2], 0].map(Cell::from));
    Ok(vec![table])
}
