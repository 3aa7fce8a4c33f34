//! Large inputs in units of U, msolve's one-thread time on the bicubic.

use std::fs;

use anyhow::{Result, ensure};
use implicitize_algebra::{Control, Random};
use implicitize_model::{Parameterization, PatchFile};
use itertools::Itertools;
use rand::RngExt;

use super::elimination::{Solved, checked_equation};
use super::{families, large};
use crate::harness::{Bench, Cell, Run, Table, example_file, repository_file};

/// The family's file, our threads, and the target in units of U.
const TARGETS: [(&str, &str, f64); 9] = [
    ("bicubic", "1", 1.0 / 100.0),
    ("curve-30", "2", 1.0 / 50.0),
    ("tensor-3", "2", 1.0 / 30.0),
    ("triangle-4", "2", 1.0 / 10.0),
    ("tensor-4", "2", 1.0 / 2.0),
    ("curve-100", "2", 1.0),
    ("tensor-5", "2", 4.0),
    ("triangle-6", "2", 1.0 / 6.0),
    ("cocoa-es8", "2", 10.0),
];
const TEAPOT_TARGET: f64 = 1.0 / 2.0;
const DRAWING_TARGET: f64 = 1.0 / 4.0;
const MEMORY_TARGET: u64 = 2_000_000_000;
/// For the families in `large`.
const LARGE_MEMORY_TARGET: u64 = 4_000_000_000;

pub(super) fn run(bench: &Bench) -> Result<Vec<Table>> {
    let msolve = Solved::new(bench, &example_file("bicubic.txt"), "1")?.msolve(bench)?;
    let unit = msolve.run().map(|run| run.seconds);
    let caption = format!(
        "Whole processes. U is msolve's time for the bicubic on one thread: {}. Each file is \
         followed by a random member of its family, from seed {}; rows without a degree are only such \
         members. A target includes 2 GB of memory, or for those 4 GB.",
        unit.map_or("not measured".into(), Cell::Seconds),
        bench.seed
    );
    let columns =
        ["input", "threads", "degree", "terms", "time", "memory", "in U", "target in U", "met"];
    let mut table = Table::new("Large inputs", &caption, &columns);
    let mut random = Control::new().with_seed(bench.seed).random(0);
    for (name, threads, target) in TARGETS.into_iter().filter(|row| !bench.quick || row.2 < 1.0) {
        let path = match name {
            "bicubic" => example_file("bicubic.txt"),
            _ => repository_file(&format!("benches/inputs/{name}.txt")),
        };
        let member = bench.file("member.txt", random_member(name, &path, &mut random)?)?;
        for (label, path) in [(name.to_owned(), path), (format!("{name}, random"), member)] {
            let Solved { run, equation, .. } = Solved::new(bench, &path, threads)?;
            let input = [
                label.into(),
                threads.into(),
                equation.degree().into(),
                equation.terms().len().into(),
            ];
            table.push(input.into_iter().chain(cost(&run, unit, target, MEMORY_TARGET)));
        }
    }
    for (family, target) in large::TARGETS.into_iter().filter(|row| !bench.quick || row.1 < 1.0) {
        let (run, terms) = large::run(bench, family, &mut random)?;
        let input = [family.into(), "2".into(), Cell::Empty, terms.into()];
        table.push(input.into_iter().chain(cost(&run, unit, target, LARGE_MEMORY_TARGET)));
    }
    let mut runs = vec![("path of 20,000 cubics", cubics(bench, &mut random)?, DRAWING_TARGET)];
    if let Some(path) = bench.data_file("teaset/teapot.bpt") {
        let picture = bench.file("teapot.png", "")?;
        let drawn = bench.ours(&["plot", &path, "-o", &picture, "--threads", "2"])?;
        runs.push(("teapot, all patches", segments(bench, &path)?, TEAPOT_TARGET));
        runs.push(("teapot's picture", drawn, DRAWING_TARGET));
    }
    for (name, run, target) in runs {
        let input = [name.into(), "2".into(), Cell::Empty, Cell::Empty];
        table.push(input.into_iter().chain(cost(&run, unit, target, MEMORY_TARGET)));
    }
    Ok(vec![table])
}

fn random_member(name: &str, path: &str, random: &mut Random) -> Result<String> {
    Ok(match name.split_once('-') {
        Some(("curve", degree)) => families::curve(degree.parse()?, random),
        Some(("tensor", degree)) => families::tensor(degree.parse()?, random),
        Some(("triangle", degree)) => families::triangle(degree.parse()?, random),
        _ => families::like(&fs::read_to_string(path)?.parse::<Parameterization>()?, random),
    })
}

/// A path of cubic segments with coordinates of three decimals, as drawing programs write them.
fn cubics(bench: &Bench, random: &mut Random) -> Result<Run> {
    let mut number = |_| format!("{:.3}", random.random_range(0.0..1000.0));
    let data = (0..20_000).map(|_| format!(" C {}", (0..6).map(&mut number).join(" "))).join("");
    segments(bench, &bench.file("path.txt", format!("M 0 0{data}"))?)
}

/// The equation of every patch of a file, each checked.
fn segments(bench: &Bench, path: &str) -> Result<Run> {
    let run = bench.ours(&[path, "--threads", "2"])?;
    let patches = fs::read_to_string(path)?.parse::<PatchFile>()?.patches;
    ensure!(run.output.lines().count() == patches.len(), "a patch has no equation");
    for (line, patch) in run.output.lines().zip(patches) {
        checked_equation(line, &patch.parameterization())?;
    }
    Ok(run)
}

fn cost(run: &Run, unit: Option<f64>, target: f64, memory: u64) -> [Cell; 5] {
    let units = unit.map(|unit| run.seconds / unit);
    let verdict = |units| if units <= target && run.peak_bytes < memory { "yes" } else { "no" };
    [
        Cell::Seconds(run.seconds),
        Cell::Bytes(run.peak_bytes),
        units.map_or(Cell::Empty, Cell::Real),
        Cell::Real(target),
        units.map_or(Cell::Empty, |units| verdict(units).into()),
    ]
}
