//! Ideals of maps with many coordinates, beside Singular, Macaulay2 and msolve.

use anyhow::{Context, Result, ensure};
use implicitize_algebra::{Control, RationalMap};
use implicitize_model::{Formula, Parameterization};
use itertools::Itertools;
use serde_json::Value;

use super::elimination::{Graph, Solved};
use super::models::{formula, model};
use crate::harness::{Bench, Cell, Outcome, Peer, Table, example_file};

/// Names more models for the first table, such as `grassmannian-2-9,secant-2-4-5`.
const MORE: &str = "IMPLICITIZE_MODELS";

/// Models whose whole ideal is found, the quick ones first.
const WHOLE: [&str; 16] = [
    "monomials-2-5-10",
    "factors-1-5",
    "secant-2-3-4",
    "grassmannian-2-6",
    "powers-2-3-3",
    "secant-2-4-4",
    "factors-2-6",
    "grassmannian-3-6",
    "grassmannian-3-7",
    "factors-1-8",
    "grassmannian-2-9",
    "secant-2-4-5",
    "secant-2-2-2-2-2",
    "powers-3-3-3",
    "factors-2-7",
    "powers-5-3-4",
];
const QUICK_WHOLE: usize = 9;

/// A model, a degree, the known counts of generators up to it, and the target in U.
const PARTS: [(&str, u32, &str, f64); 12] = [
    ("factors-2-6", 5, "3: 5, 5: 6", 0.25),
    ("powers-3-3-3", 4, "4: 1", 0.25),
    ("secant-2-2-2-2-2", 3, "3: 32", 0.25),
    ("secant-2-3-3-3", 3, "3: 222", 0.25),
    ("powers-5-3-4", 6, "6: 1", 0.25),
    ("minors-4", 4, "4: 20", 0.25),
    ("sunlet-4", 3, "2: 12, 3: 64", 0.25),
    ("secant-3-3-3-3", 4, "4: 27", 0.25),
    ("grassmannian-3-7", 2, "2: 140", 0.25),
    ("factors-2-7", 5, "3: 35, 5: 21", 0.25),
    ("sunlet-5", 3, "2: 648, 3: 18560", 3.0),
    ("secant-4-4-4-4", 5, "5: 1728", 60.0),
];

/// A model's file, as generated and in disguise.
fn files(bench: &Bench, name: &str) -> Result<[String; 2]> {
    let mut random = Control::new().with_seed(bench.seed).random(0);
    let coordinates = model(name, &mut random)?;
    let plain = bench.file("plain.txt", formula(coordinates.clone(), None))?;
    Ok([plain, bench.file("disguised.txt", formula(coordinates, Some(&mut random)))?])
}

/// Our time and memory on two threads, and the JSON answer.
fn ours(bench: &Bench, path: &str, flags: &[&str]) -> Result<(f64, u64, Value)> {
    let run = bench.ours(&[&[path, "--threads", "2", "--json", "--quiet"][..], flags].concat())?;
    Ok((run.seconds, run.peak_bytes, serde_json::from_str(&run.output)?))
}

fn counts(answer: &Value) -> Result<String> {
    let degrees = answer["degrees"].as_object().context("the answer has no degrees")?;
    Ok(degrees.iter().map(|(degree, count)| format!("{degree}: {count}")).join(", "))
}

pub(super) fn whole(bench: &Bench) -> Result<Vec<Table>> {
    let mut table = Table::new(
        "Whole ideals of maps with many coordinates",
        "Whole processes; ours on two threads. A second row has the coordinates shuffled, renamed and \
         rescaled. Singular and Macaulay2 weigh each coordinate by its degree, and find as many minimal \
         generators as we do. The ratio is of the faster of those two to the slower of our two times.",
        &["model", "generators", "--ideal", "equation", "Singular", "Macaulay2", "msolve", "ratio"],
    );
    let more = std::env::var(MORE).unwrap_or_default();
    let names = WHOLE.into_iter().take(if bench.quick { QUICK_WHOLE } else { usize::MAX });
    for name in names.chain(more.split_terminator(',')) {
        for (path, label) in files(bench, name)?.iter().zip([name, "disguised"]) {
            let (seconds, _, answer) = ours(bench, path, &["--ideal"])?;
            let plain = ours(bench, path, &[])?.0;
            ensure!(answer["complete"] == true, "{name} is not known to be complete");
            let input: Parameterization =
                std::fs::read_to_string(path)?.parse::<Formula>()?.parameterization()?;
            let map = input.map();
            let peers = [singular(bench, map)?, macaulay2(bench, map)?];
            let count = answer["equations"].as_array().map(|all| all.len().to_string());
            for run in peers.iter().filter_map(Outcome::run) {
                ensure!(
                    run.output.lines().last() == count.as_deref(),
                    "{name}: a peer counts {}",
                    run.output
                );
            }
            let best = peers.iter().min_by(|a, b| a.seconds().total_cmp(&b.seconds()));
            table.push([
                label.into(),
                counts(&answer)?.into(),
                Cell::Seconds(seconds),
                Cell::Seconds(plain),
                peers[0].time(),
                peers[1].time(),
                Graph::of(map).msolve(bench)?.time(),
                best.map_or(Cell::Empty, |best| best.ratio(seconds.max(plain))),
            ]);
        }
    }
    Ok(vec![table])
}

/// The degree of each variable of a homogeneous map's graph.
fn weights(map: &RationalMap) -> String {
    let degrees = map.coordinates().iter().map(|coordinate| coordinate.degree());
    std::iter::repeat_n(1, map.parameters()).chain(degrees).join(",")
}

fn singular(bench: &Bench, map: &RationalMap) -> Result<Outcome> {
    let graph = Graph::of(map);
    let script = format!(
        "ring r = 0, ({}), wp({});\nideal i = {};\nprint(size(minbase(eliminate(i, {}))));\nquit;\n",
        graph.variables.join(","),
        weights(map),
        graph.generators.join(",\n"),
        graph.variables[..graph.eliminated].join("*"),
    );
    bench.peer(Peer::Singular, &["-q", "--no-rc", &bench.file("input.sing", script)?])
}

fn macaulay2(bench: &Bench, map: &RationalMap) -> Result<Outcome> {
    let Graph { variables, eliminated, .. } = Graph::of(map);
    let (parameters, coordinates) = variables.split_at(eliminated);
    let value = |c: &implicitize_algebra::RationalFunction| {
        format!("({})/{}", c.numerator().display(parameters), c.denominator().display(parameters))
    };
    let script = format!(
        "T = QQ[{}];\nX = QQ[{}, Degrees => {{{}}}];\nprint numgens trim ker map(T, X, {{{}}});\n",
        parameters.join(","),
        coordinates.join(","),
        map.coordinates().iter().map(|coordinate| coordinate.degree()).join(","),
        map.coordinates().iter().map(value).join(", "),
    );
    bench.peer(Peer::Macaulay2, &["--script", &bench.file("input.m2", script)?])
}

pub(super) fn parts(bench: &Bench) -> Result<Vec<Table>> {
    let unit = Solved::new(bench, &example_file("bicubic.txt"), "1")?.msolve(bench)?;
    let mut table = Table::new(
        "Generators up to a degree",
        &format!(
            "Whole processes on two threads; the slower of the model as generated and with its coordinates \
             shuffled, renamed and rescaled. U is msolve's time for the bicubic on one thread, here {}.",
            unit.time()
        ),
        &["model", "degree", "generators", "time", "memory", "in U", "target in U"],
    );
    for &(name, degree, expected, target) in &PARTS[..PARTS.len() - usize::from(bench.quick)] {
        let (mut seconds, mut bytes) = (0.0f64, 0);
        for path in files(bench, name)? {
            let run = ours(bench, &path, &["--max-degree", &degree.to_string()])?;
            ensure!(counts(&run.2)? == expected, "{name} has generators {}", counts(&run.2)?);
            (seconds, bytes) = (seconds.max(run.0), bytes.max(run.1));
        }
        table.push([
            name.into(),
            degree.into(),
            expected.into(),
            Cell::Seconds(seconds),
            Cell::Bytes(bytes),
            unit.run().map_or(Cell::Empty, |unit| Cell::Real(seconds / unit.seconds)),
            Cell::Real(target),
        ]);
    }
    Ok(vec![table])
}
