//! The equations of dense rational space curves, beside msolve and Singular.

use anyhow::{Context, Result, ensure};
use implicitize_algebra::{Control, Monomial};
use implicitize_model::Parameterization;
use itertools::Itertools;

use super::elimination::{Graph, checked_equation};
use super::families::dense_in;
use crate::harness::{Bench, Cell, Outcome, Table};

pub(super) fn run(bench: &Bench) -> Result<Vec<Table>> {
    let mut table = Table::new(
        "Dense rational space curves",
        "Whole processes on one thread. Singular's time is the better of plain and Hilbert-driven \
         elimination, each left out once it has passed the limit. The peers give a Gröbner basis; \
         its first element lies on the curve and has the degree of our first equation.",
        &["degree", "equations", "time", "msolve", "msolve / ours", "Singular", "Singular / ours"],
    );
    let mut stopped = [None; 3];
    for degree in 4..=if bench.quick { 7 } else { 12 } {
        let mut random = Control::new().with_seed(bench.seed).random(degree.into());
        let formula =
            dense_in(&["x0", "x1", "x2"], &Monomial::up_to_degree(1, degree), &mut random);
        let input: Parameterization = formula.parse()?;
        let ours = bench.ours(&[&formula, "--threads", "1", "--quiet"])?;
        let equations: Vec<_> =
            ours.output.lines().map(|line| checked_equation(line, &input)).try_collect()?;
        let graph = Graph::of(input.map());
        let mut outcomes = Vec::new();
        for (peer, stopped) in stopped.iter_mut().enumerate() {
            let outcome = match (*stopped, peer) {
                (Some(limit), _) => Outcome::TimedOut(limit),
                (None, 0) => graph.msolve(bench)?,
                (None, _) => graph.singular(bench, peer == 2)?,
            };
            match &outcome {
                Outcome::Finished(run) => {
                    let first = checked_equation(first_polynomial(&run.output)?, &input)?;
                    ensure!(
                        first.degree() == equations[0].degree(),
                        "a peer starts in another degree"
                    );
                }
                Outcome::TimedOut(limit) => *stopped = Some(*limit),
                Outcome::Missing => {}
            }
            outcomes.push(outcome);
        }
        let singular =
            outcomes.split_off(1).into_iter().min_by(|a, b| a.seconds().total_cmp(&b.seconds()));
        let peers = outcomes
            .iter()
            .chain(&singular)
            .flat_map(|peer| [peer.time(), peer.ratio(ours.seconds)]);
        table.push(
            [degree.into(), equations.len().into(), Cell::Seconds(ours.seconds)]
                .into_iter()
                .chain(peers),
        );
    }
    Ok(vec![table])
}

/// The first of a peer's list of polynomials, past its comments and brackets.
fn first_polynomial(output: &str) -> Result<&str> {
    let line = output.lines().find(|line| !line.starts_with('#') && line.contains('x'));
    line.and_then(|line| line.trim_start_matches('[').split(',').next())
        .context("a peer printed no polynomial")
}
