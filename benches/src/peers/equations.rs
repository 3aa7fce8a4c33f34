//! The papers' hypersurfaces beside msolve and Singular.

use std::fs;

use anyhow::{Result, ensure};
use itertools::Itertools;

use super::elimination::Solved;
use crate::harness::{Bench, Cell, Outcome, Table, example_file};

pub(super) fn run(bench: &Bench) -> Result<Vec<Table>> {
    let mut table = Table::new(
        "The papers' examples",
        "Whole processes on one thread. The peers are handed the expanded rational map; Singular's \
         time is the better of plain and Hilbert-driven elimination. All answers agree.",
        &[
            "example",
            "degree",
            "terms",
            "time",
            "memory",
            "msolve",
            "msolve memory",
            "msolve / ours",
            "Singular",
            "Singular memory",
            "Singular / ours",
        ],
    );
    for name in examples()? {
        let solved = Solved::new(bench, &example_file(&format!("{name}.txt")), "1")?;
        let (ours, equation) = (&solved.run, &solved.equation);
        let expected = fs::read_to_string(example_file(&format!("{name}.expected")))?;
        ensure!(ours.output.trim() == expected.trim(), "{name} has another equation");
        let is_hopeless = bench.quick && name == "bicubic";
        let singular = if is_hopeless { Outcome::Missing } else { solved.singular(bench)? };
        let own = [name.into(), equation.degree().into(), equation.terms().len().into()];
        let cost = [Cell::Seconds(ours.seconds), Cell::Bytes(ours.peak_bytes)];
        let peers = [solved.msolve(bench)?, singular]
            .map(|p| [p.time(), p.memory(), p.ratio(ours.seconds)]);
        table.push(own.into_iter().chain(cost).chain(peers.into_iter().flatten()));
    }
    Ok(vec![table])
}

/// The names of the examples that have one equation.
fn examples() -> Result<Vec<String>> {
    let entries: Vec<_> = fs::read_dir(example_file(""))?.try_collect()?;
    let name = |entry: &fs::DirEntry| {
        Some(entry.file_name().to_str()?.strip_suffix(".expected")?.to_owned())
    };
    Ok(entries.iter().filter_map(name).sorted().collect())
}
