//! The time and memory of `fit` against the number of points.

use std::f64::consts::TAU;
use std::fmt::Write;

use anyhow::{Context, Result, ensure};
use implicitize_algebra::Control;
use rand::RngExt;
use serde_json::Value;

use crate::harness::{Bench, Cell, Table};

const NOISE: f64 = 1e-3;
const STRAY_SHARE: f64 = 0.4;

pub(super) fn run(bench: &Bench) -> Result<Vec<Table>> {
    let caption = "A CSV file of points on a torus of radii 3 and 1, centred at (1000, -2000, 500), with noise of deviation \
        0.001. Whole processes, reading included; the degree must come out as 4, and the residual as the noise. \
        Then 40% of the points are strays, and the fit is `--shape torus --outliers`.";
    let columns = [
        "points",
        "--degree 4",
        "memory",
        "degree found",
        "memory then",
        "with strays",
        "memory with them",
        "residual",
    ];
    let mut table = Table::new("Fitting a noisy torus", caption, &columns);
    for count in [10_000, 100_000, 1_000_000].into_iter().take(if bench.quick { 2 } else { 3 }) {
        let file = bench.file("torus.csv", torus(count, 0.0, bench.seed)?)?;
        let strayed = bench.file("strayed.csv", torus(count, STRAY_SHARE, bench.seed)?)?;
        let (mut row, mut residual) = (vec![Cell::from(count)], 0.0);
        for input in
            [&[&file, "--degree", "4"][..], &[&file], &[&strayed, "--shape", "torus", "--outliers"]]
        {
            let run = bench.ours(&[&["fit", "--json", "--quiet"], input].concat())?;
            let answer: Value = serde_json::from_str(&run.output)?;
            residual = answer["residual"].as_f64().context("no residual")?;
            ensure!(
                answer["degree"] == 4 && (residual / NOISE - 1.0).abs() < 0.1,
                "a wrong fit of {count} points"
            );
            row.extend([Cell::Seconds(run.seconds), Cell::Bytes(run.peak_bytes)]);
        }
        table.push(row.into_iter().chain([Cell::Real(residual)]));
    }
    Ok(vec![table])
}

fn torus(count: usize, strays: f64, seed: u64) -> Result<String> {
    let (mut text, mut random) =
        (String::from("x,y,z\n"), Control::new().with_seed(seed).random(0));
    for _ in 0..count {
        let [u, v]: [f64; 2] = [(); 2].map(|()| random.random_range(0.0..TAU));
        let ring = 3.0 + v.cos();
        let exact = [1000.0 + ring * u.cos(), ring * u.sin() - 2000.0, 500.0 + v.sin()];
        let anywhere = [(1000.0, 5.0), (-2000.0, 5.0), (500.0, 2.0)];
        let exact = match random.random_bool(strays) {
            true => anywhere
                .map(|(centre, reach): (f64, f64)| centre + random.random_range(-reach..reach)),
            false => exact,
        };
        // Three uniform numbers in [-1, 1] add up to variance 1.
        let [x, y, z] =
            exact.map(|x| x + NOISE * (0..3).map(|_| random.random_range(-1.0..1.0)).sum::<f64>());
        writeln!(text, "{x:.6},{y:.6},{z:.6}")?;
    }
    Ok(text)
}
