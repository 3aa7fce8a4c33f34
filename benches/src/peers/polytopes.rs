//! ResPol's resultant polytopes beside Gfan.

use std::fs;

use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use serde_json::Value;

use crate::harness::{Bench, Cell, Outcome, Peer, Table};

/// Each file, its number of vertices by ResPol, and whether Gfan ends within a minute.
const FILES: [(&str, usize, bool); 8] = [
    ("cayley4_small.tmp", 19, true),
    ("cayley4_special.tmp", 23, true),
    ("input15_9", 108, true),
    ("cayley4.tmp", 119, true),
    ("bicubic_cayley.tmp", 6, false),
    ("all_points_4.tmp", 20, false),
    ("input20_9", 280, false),
    ("input25_9", 1017, false),
];

pub(super) fn run(bench: &Bench) -> Result<Vec<Table>> {
    let mut table = Table::new(
        "Resultant polytopes",
        "Whole processes on one thread, on ResPol's inputs. The vertex counts agree with ResPol's \
         and Gfan's. Gfan is not run where it takes over a minute.",
        &["file", "vertices", "time", "memory", "Gfan", "Gfan memory", "Gfan / ours"],
    );
    for (name, vertices, is_feasible) in FILES {
        let Some(path) = bench.data_file(&format!("polytopes/{name}")) else { continue };
        let ours = bench.ours(&["polytope", &path, "--json", "--threads", "1"])?;
        let found =
            serde_json::from_str::<Value>(&ours.output)?["vertices"].as_array().map(Vec::len);
        ensure!(found == Some(vertices), "{name} has {found:?} vertices");
        let peer =
            if is_feasible { gfan(bench, &fs::read_to_string(&path)?)? } else { Outcome::Missing };
        if let Some(run) = peer.run() {
            let counts = run.output.lines().skip_while(|&line| line != "F_VECTOR").nth(1);
            let cones = counts.and_then(|line| line.split_whitespace().last()?.parse().ok());
            ensure!(cones == Some(vertices), "Gfan finds {cones:?} vertices for {name}");
        }
        let own = [
            name.into(),
            vertices.into(),
            Cell::Seconds(ours.seconds),
            Cell::Bytes(ours.peak_bytes),
        ];
        table.push(own.into_iter().chain([peer.time(), peer.memory(), peer.ratio(ours.seconds)]));
    }
    Ok(vec![table])
}

/// Runs Gfan on a ResPol file that keeps the first coefficient of each support.
fn gfan(bench: &Bench, text: &str) -> Result<Outcome> {
    let words = text.split(|c: char| !c.is_ascii_digit()).filter(|word| !word.is_empty());
    let numbers: Vec<usize> = words.map(str::parse).try_collect()?;
    let (&dimension, rest) = numbers.split_first().context("the file is empty")?;
    let (sizes, coordinates) = rest.split_at(dimension + 1);
    let mut points =
        coordinates.chunks(dimension).map(|point| format!("({})", point.iter().join(",")));
    let supports =
        sizes.iter().map(|&size| format!("{{{}}}", points.by_ref().take(size).join(","))).join(",");
    let special =
        sizes.iter().flat_map(|&size| (0..size).map(|place| u8::from(place > 0))).join(",");
    let start = special.replace('1', "0");
    let input = bench.file("gfan", format!("{{{supports}}} ({special}) ({start})\n"))?;
    bench.peer(
        Peer::Gfan,
        &["_resultantfan", "--vectorinput", "--special", "--projection", "--stdin", &input],
    )
}
