//! Planted shapes: our fits against SciPy's minimum, among strays, and beside other libraries' fits.

use anyhow::{Context, Result};
use implicitize_algebra::float::{norm, quantile};
use implicitize_interp::{Cloud, Fit, FitEquation, FitOptions, ShapeKind, fit};
use itertools::Itertools;
use serde_json::Value;

use crate::harness::{Bench, Cell, Peer, Table, repository_file};

/// A residual this near SciPy's is the same minimum.
const SAME_MINIMUM: f64 = 1.01;
/// Among strays, a shape is found if its radii are off by at most this many times the noise.
const FOUND: f64 = 5.0;
/// The driver runs this many shapes at a time, to stay within the peers' limit.
const BATCH: usize = 25;

/// A planted shape, the peers' results, and ours.
struct Trial {
    planted: Value,
    found: Fit,
    seconds: f64,
}

impl Trial {
    fn noise(&self) -> f64 {
        self.planted["noise"].as_f64().unwrap_or(f64::NAN)
    }

    /// The root mean square distance of the true points from our shape.
    fn error(&self) -> f64 {
        let FitEquation::Approximate(equation) = &self.found.equation else { return f64::NAN };
        let clean = rows(&self.planted["clean"]);
        let distances =
            clean.iter().map(|point| equation.expansion().distance(point)).collect_vec();
        norm(&distances) / (distances.len() as f64).sqrt()
    }

    /// Whether the radii are right; for a shape without any, whether its points are.
    fn is_found(&self) -> bool {
        let radii = self.found.shape.iter().flat_map(|shape| &shape.radii);
        let planted = numbers(&self.planted["radii"]);
        let errors = radii.zip(planted).map(|(ours, planted)| (ours - planted).abs());
        errors.chain([self.error()]).all(|error| error <= FOUND * self.noise())
    }
}

fn numbers(list: &Value) -> Vec<f64> {
    list.as_array().into_iter().flatten().filter_map(Value::as_f64).collect()
}

fn rows(table: &Value) -> Vec<Vec<f64>> {
    table.as_array().into_iter().flatten().map(numbers).collect()
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    quantile(&mut values.collect_vec(), 0.5)
}

/// The driver's shapes for a job, each with our fit; none if the peers are missing.
fn trials(
    bench: &Bench,
    job: &str,
    kind: ShapeKind,
    count: usize,
    points: usize,
) -> Result<Vec<Trial>> {
    let options =
        FitOptions::new().with_shape(kind).with_outliers(matches!(job, "strays" | "robust"));
    let (driver, mut trials) = (repository_file("benches/drivers/shapes.py"), Vec::new());
    for first in (0..count).step_by(BATCH) {
        let numbers =
            [BATCH.min(count - first) as u64, points as u64, bench.seed.wrapping_add(first as u64)];
        let [count, points, seed] = numbers.map(|number| number.to_string());
        let outcome =
            bench.peer(Peer::Fitters, &[&driver, job, kind.name(), &count, &points, &seed])?;
        for line in outcome.run().iter().flat_map(|run| run.output.lines()) {
            let planted: Value = serde_json::from_str(line)?;
            let points = rows(&planted["points"]);
            // The peers are timed on one call too.
            let started = std::time::Instant::now();
            let found = fit(Cloud::new(&points, &[])?, &options)?;
            trials.push(Trial { planted, found, seconds: started.elapsed().as_secs_f64() });
        }
    }
    Ok(trials)
}

pub(super) fn planted(bench: &Bench) -> Result<Vec<Table>> {
    let caption = "Shapes in any pose, 10^4 from the origin and partly covered, with noise of 0.2% to 2% of the least radius. \
        First 200 points, against SciPy's fit started at the truth; then 500 points of which 40% are strays.";
    let columns = [
        "shape",
        "shapes",
        "within 1% of SciPy",
        "time",
        "radii within 5 noise",
        "time with strays",
    ];
    let (mut table, count) =
        (Table::new("Planted shapes", caption, &columns), if bench.quick { 10 } else { 100 });
    for &kind in ShapeKind::FITTED {
        let (plain, strayed) =
            (trials(bench, "scipy", kind, count, 200)?, trials(bench, "strays", kind, count, 500)?);
        if plain.is_empty() || strayed.is_empty() {
            continue;
        }
        let is_minimal = |trial: &&Trial| {
            let theirs = trial.planted["peers"]["SciPy"]["residual"].as_f64();
            theirs.is_some_and(|theirs| trial.found.residual <= SAME_MINIMUM * theirs)
        };
        let time =
            |trials: &[Trial]| Cell::Seconds(median(trials.iter().map(|trial| trial.seconds)));
        table.push([
            kind.name().into(),
            plain.len().into(),
            plain.iter().filter(is_minimal).count().into(),
            time(&plain),
            strayed.iter().filter(|trial| trial.is_found()).count().into(),
            time(&strayed),
        ]);
    }
    Ok(vec![table])
}

pub(super) fn beside_peers(bench: &Bench) -> Result<Vec<Table>> {
    use ShapeKind::{Circle, Cylinder, Ellipse, Line, Plane, Sphere};
    let caption = "Planted shapes of 1000 points, as library calls on one thread; medians. The error is the distance of the true \
        points from the fit, over the noise. With 40% strays, peers are told a threshold of three times the noise, and we are not.";
    let columns =
        ["shape", "strays", "peer", "our error", "its error", "our time", "its time", "speed-up"];
    let mut table = Table::new("Fits beside other libraries", caption, &columns);
    let robust = [Line, Circle, Ellipse, Plane, Sphere, Cylinder].map(|kind| ("robust", kind));
    for (job, kind) in [("direct", Ellipse)].into_iter().chain(robust) {
        // These two peers take seconds for each shape.
        let is_slow = job == "robust" && matches!(kind, Ellipse | Cylinder);
        let trials = trials(bench, job, kind, if bench.quick || is_slow { 5 } else { 25 }, 1000)?;
        let Some(first) = trials.first() else { continue };
        let seconds = median(trials.iter().map(|trial| trial.seconds));
        for peer in first.planted["peers"].as_object().context("no peers")?.keys() {
            let figure = |trial: &Trial, key: &str| {
                trial.planted["peers"][peer][key].as_f64().unwrap_or(f64::NAN)
            };
            let theirs = median(trials.iter().map(|trial| figure(trial, "seconds")));
            table.push([
                kind.name().into(),
                if job == "robust" { "40%" } else { "none" }.into(),
                peer.as_str().into(),
                Cell::Real(median(trials.iter().map(|trial| trial.error() / trial.noise()))),
                Cell::Real(median(
                    trials.iter().map(|trial| figure(trial, "error") / trial.noise()),
                )),
                Cell::Seconds(seconds),
                Cell::Seconds(theirs),
                Cell::Ratio(theirs / seconds),
            ]);
        }
    }
    Ok(vec![table])
}
