//! Time against degree on random plane curves, as a table and a chart.

use anyhow::{Context, Result};
use implicitize_algebra::Control;

use super::chart::{self, Series};
use super::elimination::Solved;
use super::families;
use crate::harness::{Bench, Cell, Outcome, Table};

const DEGREES: [u32; 12] = [3, 6, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100];
const TITLE: &str = "Dense rational plane curves, one thread";

type Method = fn(&Solved, &Bench) -> Result<Outcome>;
const PEERS: [(&str, Method); 3] =
    [("PARI", Solved::pari), ("msolve", Solved::msolve), ("Singular", Solved::singular)];

pub(super) fn run(bench: &Bench) -> Result<Vec<Table>> {
    let caption = format!(
        "Whole processes, from seed {}. PARI takes a resultant; the others eliminate. A peer is \
         dropped once it passes the time limit. All answers agree.",
        bench.seed
    );
    let names = ["implicitize", PEERS[0].0, PEERS[1].0, PEERS[2].0];
    let mut table = Table::new(TITLE, &caption, &[&["degree"], &names[..]].concat());
    let mut series = names.map(|name| Series { name, points: Vec::new() });
    let mut random = Control::new().with_seed(bench.seed).random(1);
    for (row, degree) in
        DEGREES.into_iter().take(if bench.quick { 3 } else { usize::MAX }).enumerate()
    {
        let path = bench.file("curve.txt", families::curve(degree, &mut random))?;
        let solved = Solved::new(bench, &path, "1")?;
        series[0].points.push([degree.into(), solved.run.seconds]);
        let mut cells = vec![degree.into(), Cell::Seconds(solved.run.seconds)];
        for ((_, method), series) in PEERS.iter().zip(&mut series[1..]) {
            let outcome =
                if series.points.len() == row { method(&solved, bench)? } else { Outcome::Missing };
            series.points.extend(outcome.run().map(|run| [degree.into(), run.seconds]));
            cells.push(outcome.time());
        }
        table.push(cells);
    }
    let path = bench.chart.display();
    std::fs::write(&bench.chart, chart::svg(TITLE, &series))
        .with_context(|| format!("cannot write {path}"))?;
    eprintln!("Wrote {path}");
    Ok(vec![table])
}
