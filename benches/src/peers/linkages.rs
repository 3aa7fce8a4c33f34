//! The coupler curve of the general four-bar linkage, beside Singular and msolve.

use anyhow::{Result, ensure};
use implicitize_algebra::Polynomial;
use implicitize_model::parse_expressions;
use itertools::Itertools;

use crate::harness::{Bench, Cell, Outcome, Peer, Table};

/// The joints (a, b) and (c, d) turn about (0, 0) and (g, 0), and the coupler between them has length l.
const BARS: &str = "a^2 + b^2 - r^2, (c - g)^2 + d^2 - s^2, (c - a)^2 + (d - b)^2 - l^2";

/// How the traced point is fixed to the coupler.
const POINTS: [(&str, &str); 4] = [
    ("at the middle", "a + c - 2*x, b + d - 2*y"),
    ("in coupler lengths", "a + p*(c - a) - q*(d - b) - x, b + p*(d - b) + q*(c - a) - y"),
    ("by its offsets", "l*a + p*(c - a) - q*(d - b) - l*x, l*b + p*(d - b) + q*(c - a) - l*y"),
    ("by two distances", "(x - a)^2 + (y - b)^2 - m^2, (x - c)^2 + (y - d)^2 - n^2"),
];

pub(super) fn run(bench: &Bench) -> Result<Vec<Table>> {
    let mut table = Table::new(
        "The four-bar coupler curve with symbolic lengths",
        "Whole processes on one thread, over the rationals. The peers' equations are ours, up to a factor in the lengths alone.",
        &["point", "terms", "time", "Singular", "Singular / ours", "msolve", "msolve / ours"],
    );
    for (name, point) in &POINTS[..POINTS.len() - usize::from(bench.quick)] {
        let system = format!("{BARS}, {point}");
        let (symbols, functions) = parse_expressions(&system, &["a", "b", "c", "d"])?;
        let expanded = functions.iter().map(|f| f.numerator().display(&symbols)).join(",\n");
        let ours =
            bench.ours(&["eliminate", &system, "--variables", "a,b,c,d", "--threads", "1"])?;
        let read = |text: &str| -> Result<Vec<_>> {
            let (_, functions) = parse_expressions(text, &symbols[4..])?;
            Ok(functions.iter().map(|f| f.numerator().clone().normalized()).collect())
        };
        let (equations, ring) = (read(&ours.output)?, symbols.join(","));
        let script = format!(
            "ring R = 0, ({ring}), dp;\nshort = 0;\nideal I = {expanded};\nprint(string(eliminate(I, a*b*c*d)));\nquit;\n"
        );
        let listing =
            bench.file("input.ms", format!("{ring}\n0\n{expanded}\n").replace(' ', ""))?;
        let peers: [Outcome; 2] = [
            bench.peer(Peer::Singular, &["-q", "--no-rc", &bench.file("input.sing", script)?])?,
            bench.peer(Peer::Msolve, &["-t", "1", "-e", "4", "-g", "2", "-f", &listing])?,
        ];
        for run in peers.iter().filter_map(Outcome::run) {
            // They may keep a factor in the lengths alone, such as l for a coupler of no length.
            let is_ours = |theirs: &Polynomial| {
                let [x, y] = ["x", "y"].map(|name| symbols[4..].iter().position(|s| s == name));
                let is_idle =
                    |rest: Polynomial| x.into_iter().chain(y).all(|v| rest.degree_in(v) == 0);
                theirs.divide(&equations[0]).is_some_and(is_idle)
            };
            let theirs = read(&run.output)?;
            ensure!(
                equations.len() == 1 && !theirs.is_empty() && theirs.iter().all(is_ours),
                "a peer has another curve for the point {name}"
            );
        }
        let cells =
            [(*name).into(), equations[0].terms().len().into(), Cell::Seconds(ours.seconds)];
        let compared = peers.iter().flat_map(|peer| [peer.time(), peer.ratio(ours.seconds)]);
        table.push(cells.into_iter().chain(compared).collect::<Vec<_>>());
    }
    Ok(vec![table])
}
