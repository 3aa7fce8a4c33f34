//! The ray shooting examples of Matrix representations, by each method.

use std::fs;
use std::time::Instant;

use anyhow::{Result, ensure};
use implicitize_algebra::Control;
use implicitize_model::Formula;
use implicitize_predicates::{Method, Object, Options};
use itertools::Itertools;
use rand::RngExt;

use crate::harness::{Bench, Cell, Table, example_file};

/// The examples, each with the time that the paper's text gives.
const EXAMPLES: [(&str, Option<f64>); 3] =
    [("crossed", None), ("moebius", Some(2.0)), ("bicubic", None)];

const METHODS: [(&str, Method); 3] =
    [("auto", Method::Auto), ("interpolation", Method::Interpolation), ("syzygy", Method::Syzygy)];

pub(super) fn run(bench: &Bench) -> Result<Vec<Table>> {
    let mut table = Table::new(
        "Matrix representations: ray shooting",
        "Library calls in exact arithmetic, inversion included, on a ray aimed at a known point; all methods \
         agree. The first ray also builds the equation or matrix. The crossed surface and the Moebius strip are \
         textbook stand-ins. The paper's time is Maple on its hardware; our copy lacks the others.",
        &["example", "method", "hits", "first ray", "each further ray", "paper"],
    );
    let mut random = Control::new().with_seed(bench.seed).random(0);
    for (name, paper) in EXAMPLES {
        let formula: Formula = fs::read_to_string(example_file(&format!("{name}.txt")))?.parse()?;
        let known = formula.evaluate(&[(); 2].map(|()| random.random_range(0.1..0.9)));
        let direction = [(); 3].map(|()| f64::from(random.random_range(1..100)));
        let origin = known.iter().zip(direction).map(|(x, step)| x - step).collect_vec();
        let mut shots = Vec::new();
        for (label, method) in
            METHODS.into_iter().take(if bench.quick && name == "bicubic" { 1 } else { 3 })
        {
            let (object, started) = (
                Object::from_formula(&formula, &Options::new().with_method(method))?,
                Instant::now(),
            );
            let shot = object.ray(&origin, &direction)?;
            let times =
                [started.elapsed().as_secs_f64(), bench.time(|| object.ray(&origin, &direction)).1];
            ensure!(
                shot.hits.iter().any(|hit| (hit.t - 1.0).abs() < 1e-9),
                "{name}: {label} missed the known point"
            );
            let row = [name.into(), label.into(), shot.hits.len().into()]
                .into_iter()
                .chain(times.map(Cell::Seconds));
            table.push(row.chain([paper.map_or(Cell::Empty, Cell::Seconds)]));
            shots.push(shot);
        }
        ensure!(shots.iter().all_equal(), "{name}: the methods disagree");
    }
    Ok(vec![table])
}
