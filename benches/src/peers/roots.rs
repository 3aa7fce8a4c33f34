//! Formulas with roots and phases, and offsets, against Singular's elimination.

use std::env;

use anyhow::{Result, ensure};
use itertools::Itertools;

use crate::harness::{Bench, Cell, Outcome, Peer, Table, repository_file};

/// Formulas for one run of the driver, which must end within a peer's time limit.
const BATCH: usize = 10;
const FORMULAS: usize = 300;

/// The foot (u, v) is on the ellipse, on the normal through (x, y), and at the distance d.
const ELLIPSE: &str = "ring r = 0, (u, v, w, x, y, a, b, d), dp;
ideal i = b^2*u^2 + a^2*v^2 - a^2*b^2, a^2*v*(x - u) - b^2*u*(y - v), (x - u)^2 + (y - v)^2 - d^2, w*a*b - 1;
ideal j = eliminate(i, u*v*w);
short = 0;";

pub(super) fn run(bench: &Bench) -> Result<Vec<Table>> {
    Ok(vec![offset(bench)?, random(bench)?])
}

fn offset(bench: &Bench) -> Result<Table> {
    let mut table = Table::new(
        "The offset of an ellipse",
        "With symbolic axes and distance, as whole processes. Singular confirms that the two equations agree.",
        &["terms", "implicitize", "Singular", "ratio"],
    );
    let ours = bench.ours(&["x = a cos t, y = b sin t", "--offset", "d", "--quiet"])?;
    let script = format!(
        "{ELLIPSE}\nprint(size(j) == 1 && simplify(j[1], 1) == simplify({}, 1));\nquit;\n",
        ours.output.trim()
    );
    let theirs =
        bench.peer(Peer::Singular, &["-q", "--no-rc", &bench.file("offset.sing", script)?])?;
    if let Outcome::Finished(run) = &theirs {
        ensure!(run.output.trim() == "1", "Singular disagrees on the offset: {}", run.output);
    }
    let terms = ours.output.matches(['+', '-']).count() + 1;
    table.push([
        terms.into(),
        Cell::Seconds(ours.seconds),
        theirs.time(),
        theirs.ratio(ours.seconds),
    ]);
    Ok(table)
}

fn random(bench: &Bench) -> Result<Table> {
    let mut table = Table::new(
        "Random formulas with roots and phases",
        "Each equation vanishes to 50 digits at real samples. It agrees if it is the product of the traced \
         factors of Singular's elimination; for the others Singular took over 5 s. Times are medians.",
        &["formulas", "agree", "implicitize", "slowest", "Singular"],
    );
    let binary = env::current_exe()?.with_file_name("implicitize").display().to_string();
    let (driver, seed) = (repository_file("benches/drivers/roots.py"), bench.seed.to_string());
    let (mut agreeing, mut times) = (0usize, [Vec::new(), Vec::new()]);
    for first in (0..if bench.quick { BATCH } else { FORMULAS }).step_by(BATCH) {
        let arguments = [&driver, &binary, &seed, &first.to_string(), &BATCH.to_string()];
        let Outcome::Finished(run) = bench.peer(Peer::Mpmath, &arguments.map(String::as_str))?
        else {
            continue;
        };
        for (verdict, ours, theirs, formula) in
            run.output.lines().filter_map(|line| line.splitn(4, ' ').collect_tuple())
        {
            ensure!(
                ["agrees", "vanishes"].contains(&verdict),
                "the verdict is `{verdict}` on {formula}"
            );
            agreeing += usize::from(verdict == "agrees");
            times[0].push(ours.parse::<f64>()?);
            times[1].push(theirs.parse::<f64>()?);
        }
    }
    times.iter_mut().for_each(|all| all.sort_by(f64::total_cmp));
    let count = times[0].len();
    let time = |side: usize, place: usize| {
        times[side].get(place).map_or(Cell::Empty, |&seconds| Cell::Seconds(seconds))
    };
    table.push([
        count.into(),
        agreeing.into(),
        time(0, count / 2),
        time(0, count.saturating_sub(1)),
        time(1, count / 2),
    ]);
    Ok(table)
}
