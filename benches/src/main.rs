//! The program behind `cargo xtask bench`.
//!
//! A benchmark is a function from a [`Bench`] to tables, listed in `papers`, `peers` or `geometry`. It checks
//! its answers and returns an error for a wrong one, which fails the run.

mod geometry;
mod harness;
mod papers;
mod peers;

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::Parser;
use itertools::Itertools;

use crate::harness::{Bench, Benchmark, Settings, launcher};

const EXAMPLES: &str = "\
Examples:
  cargo xtask bench --quick
  cargo xtask bench peers --data ~/data
  cargo xtask bench peers equations --json";

/// Reproduces the papers' tables, or with `peers` compares with other systems.
#[derive(Parser)]
#[command(bin_name = "cargo xtask bench", after_help = EXAMPLES)]
struct Arguments {
    /// `peers` for the comparisons; any other word keeps the benchmarks whose name contains it
    #[arg(value_name = "peers | NAME")]
    words: Vec<String>,
    /// Write one JSON object for each table, not Markdown
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    settings: Settings,
}

fn main() -> ExitCode {
    run().unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::FAILURE
    })
}

fn run() -> Result<ExitCode> {
    if let Some(outcome) = launcher::serve() {
        return outcome.map(|()| ExitCode::SUCCESS);
    }
    let arguments = Arguments::parse();
    let chosen = choose(&arguments.words)?;
    let bench = Bench::new(arguments.settings)?;
    let mut code = ExitCode::SUCCESS;
    for (name, benchmark) in chosen {
        eprintln!("Running {name}");
        match benchmark(&bench) {
            Ok(tables) => {
                for table in tables {
                    let text = if arguments.json { table.json(name) } else { table.markdown() };
                    writeln!(io::stdout(), "{text}")?;
                }
            }
            Err(error) => {
                eprintln!("error: {name}: {error:#}");
                code = ExitCode::FAILURE;
            }
        }
    }
    Ok(code)
}

fn choose(words: &[String]) -> Result<Vec<Benchmark>> {
    let (all, filters) = match words {
        [first, filters @ ..] if first == "peers" => {
            ([peers::ALL, geometry::ALL].concat(), filters)
        }
        filters => (papers::ALL.to_vec(), filters),
    };
    for filter in filters {
        let names = || all.iter().map(|(name, _)| name);
        let is_known = names().any(|name| name.contains(filter));
        ensure!(is_known, "no benchmark is called {filter}; there are {}", names().join(", "));
    }
    let is_chosen =
        |name: &str| filters.is_empty() || filters.iter().any(|part| name.contains(part));
    Ok(all.iter().copied().filter(|(name, _)| is_chosen(name)).collect())
}
