//! The Python package beside the Rust calls, and one job on a local Dask cluster.

use anyhow::{Context, Result, ensure};
use implicitize_algebra::Control;
use implicitize_api::{Object, Options, query};
use itertools::Itertools;
use rand::RngExt;
use serde_json::Value;

use super::families;
use crate::harness::{Bench, Cell, Peer, Table, repository_file};

const RAYS: usize = 100_000;

/// A dense plane curve of this degree should take about 20 s on one Dask worker.
const DEGREE: u32 = 250;

/// The driver's figures; `None` if the package is not installed.
fn drive(bench: &Bench, arguments: &[&str]) -> Result<Option<impl Fn(&str) -> f64 + use<>>> {
    let driver = repository_file("benches/drivers/python_package.py");
    let outcome = bench.driver(Peer::OwnPackage, &[&[driver.as_str()], arguments].concat())?;
    let Some(run) = outcome.run() else { return Ok(None) };
    let figures: Value = serde_json::from_str(&run.output).context("the driver failed")?;
    Ok(Some(move |key: &str| figures[key].as_f64().unwrap_or(f64::NAN)))
}

pub(super) fn calls(bench: &Bench) -> Result<Vec<Table>> {
    let mut random = Control::new().with_seed(bench.seed).random(0);
    let point = |k: usize| format!("{} {} {}\n", k / 4, k % 4, random.random_range(-1.0..1.0));
    let patch = format!("1\n3 3\n{}", (0..16).map(point).join(""));
    let mut ray = || {
        let [x, y, a, b] = [3f64, 3.0, 1.0, 1.0].map(|most| random.random_range(0.0..most));
        [x - a, y - b, 2.0, a, b, -2.0]
    };
    let rays = (0..RAYS).map(|_| ray()).collect_vec();
    let bytes = rays.as_flattened().iter().flat_map(|x| x.to_ne_bytes()).collect_vec();
    let files = [bench.file("patch.bpt", &patch)?, bench.file("rays.bin", bytes)?];
    let Some(python) = drive(bench, &["calls", &files[0], &files[1]])? else {
        return Ok(Vec::new());
    };

    let (object, options) = (Object::new(patch, &Options::new())?, Options::new());
    let (hits, batch) = bench.time(|| object.batch(query::Ray, &rays));
    let hits: usize = hits?.iter().map(|found| found.hits.len()).sum();
    ensure!(hits as f64 == python("hits"), "Python finds other hits");
    let (_, small) = bench.time(|| implicitize_api::equation("x = t^2, y = t^3", &options));
    let columns = ["call", "Rust", "Python", "Python / Rust"];
    let mut table = Table::new("Calls from Python", "In process, on all threads.", &columns);
    for (name, rust, python) in [
        ("the cusp's equation", small, python("small")),
        ("100,000 rays at a patch", batch, python("rays")),
    ] {
        table.push([
            name.into(),
            Cell::Seconds(rust),
            Cell::Seconds(python),
            Cell::Ratio(python / rust),
        ]);
    }
    Ok(vec![table])
}

pub(super) fn cluster(bench: &Bench) -> Result<Vec<Table>> {
    let degree = if bench.quick { DEGREE / 4 } else { DEGREE };
    let curve = families::curve(degree, &mut Control::new().with_seed(bench.seed).random(0));
    let Some(seconds) = drive(bench, &["cluster", &bench.file("curve.txt", curve)?])? else {
        return Ok(Vec::new());
    };
    let caption = format!(
        "A dense plane curve of degree {degree} on one-thread Dask workers. The serial part is the \
         caller's time when every result is ready, and a worker's replay of the job's start."
    );
    let columns =
        ["tasks", "a task", "one worker", "two workers", "gain", "serial part", "its share"];
    let (one, two, serial) = (seconds("1"), seconds("2"), seconds("caller") + seconds("replay"));
    let mut table = Table::new("One job on a cluster", &caption, &columns);
    table.push([
        (seconds("tasks") as usize).into(),
        Cell::Seconds(seconds("task")),
        Cell::Seconds(one),
        Cell::Seconds(two),
        Cell::Ratio(one / two),
        Cell::Seconds(serial),
        Cell::Real(serial / one),
    ]);
    Ok(vec![table])
}
