//! What benchmarks share: settings, timing of calls and of whole processes, peers and tables.

pub(crate) mod launcher;
mod peer;
mod table;

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use anyhow::{Context, Result};
use clap::Args;
use tempfile::TempDir;

pub(crate) use self::launcher::Run;
pub(crate) use self::peer::{Outcome, Peer};
pub(crate) use self::table::{Cell, Table};

/// A name and what it runs.
pub(crate) type Benchmark = (&'static str, fn(&Bench) -> Result<Vec<Table>>);

/// Our own runs get this many seconds, whatever the peers' limit.
const OWN_LIMIT: f64 = 600.0;

#[derive(Args)]
pub(crate) struct Settings {
    /// Leave out the slow rows and repeat less
    #[arg(long)]
    quick: bool,
    /// Stop each run of a peer after this long [default: 60, or 10 with --quick]
    #[arg(long, value_name = "SECONDS")]
    limit: Option<u32>,
    /// Seed the random inputs [default: a new seed each run]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// A folder with other people's inputs, such as teaset/teapot.bpt [env: IMPLICITIZE_DATA]
    #[arg(long, value_name = "FOLDER")]
    data: Option<PathBuf>,
    /// Where to write the chart [default: beside this program]
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
}

pub(crate) struct Bench {
    /// Whether to leave out slow rows.
    pub(crate) quick: bool,
    pub(crate) seed: u64,
    pub(crate) chart: PathBuf,
    limit: f64,
    data: Option<PathBuf>,
    scratch: TempDir,
    programs: RefCell<HashMap<Peer, Option<PathBuf>>>,
}

impl Bench {
    pub(crate) fn new(settings: Settings) -> Result<Self> {
        let now = std::time::UNIX_EPOCH.elapsed()?.as_secs();
        let chart = env::current_exe()?.with_file_name("time-against-degree.svg");
        Ok(Self {
            quick: settings.quick,
            seed: settings.seed.unwrap_or(now),
            chart: settings.chart.unwrap_or(chart),
            limit: settings.limit.unwrap_or(if settings.quick { 10 } else { 60 }).into(),
            data: settings.data.or_else(|| env::var_os("IMPLICITIZE_DATA").map(PathBuf::from)),
            scratch: TempDir::new()?,
            programs: RefCell::default(),
        })
    }

    /// Writes a temporary file and returns its path.
    pub(crate) fn file(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<String> {
        let path = self.scratch.path().join(name);
        fs::write(&path, contents)?;
        Ok(path.display().to_string())
    }

    /// The path of `name`, such as `teaset/teapot.bpt`, in the data folder or directly inside it.
    /// If it is not there, says so and returns `None`.
    pub(crate) fn data_file(&self, name: &str) -> Option<String> {
        let places = [name, name.rsplit('/').next()?];
        let mut paths = self.data.iter().flat_map(|folder| places.map(|place| folder.join(place)));
        let found = paths.find(|path| path.is_file());
        if found.is_none() {
            eprintln!("Skipping {name}: give its folder with --data or IMPLICITIZE_DATA");
        }
        found.map(|path| path.display().to_string())
    }

    /// Times the `implicitize` beside this program as a whole process.
    pub(crate) fn ours(&self, arguments: &[&str]) -> Result<Run> {
        let mut command = Command::new(env::current_exe()?.with_file_name("implicitize"));
        self.process(command.args(arguments), OWN_LIMIT)?.context("implicitize ran out of time")
    }

    /// Times a peer as a whole process. A missing peer gets a hint, once.
    pub(crate) fn peer(&self, peer: Peer, arguments: &[&str]) -> Result<Outcome> {
        self.peer_within(peer, arguments, self.limit)
    }

    /// Runs a script that does its own timing, with the limit of our own runs.
    pub(crate) fn driver(&self, peer: Peer, arguments: &[&str]) -> Result<Outcome> {
        self.peer_within(peer, arguments, OWN_LIMIT)
    }

    fn peer_within(&self, peer: Peer, arguments: &[&str], limit: f64) -> Result<Outcome> {
        let program =
            self.programs.borrow_mut().entry(peer).or_insert_with(|| peer.locate()).clone();
        let Some(program) = program else { return Ok(Outcome::Missing) };
        let run = self.process(Command::new(program).args(arguments), limit)?;
        Ok(run.map_or(Outcome::TimedOut(limit), Outcome::Finished))
    }

    /// The median run; `None` if one passes `limit` seconds.
    fn process(&self, command: &Command, limit: f64) -> Result<Option<Run>> {
        let (started, mut runs) = (Instant::now(), Vec::new());
        while self.wants_another(runs.len(), started) {
            let Some(run) = launcher::measure(command, limit, self.scratch.path())? else {
                return Ok(None);
            };
            runs.push(run);
        }
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        Ok(Some(runs.swap_remove((runs.len() - 1) / 2)))
    }

    /// The result of `call`, and its median time in seconds.
    pub(crate) fn time<T>(&self, mut call: impl FnMut() -> T) -> (T, f64) {
        let (started, mut times) = (Instant::now(), Vec::new());
        loop {
            let start = Instant::now();
            let result = std::hint::black_box(call());
            times.push(start.elapsed().as_secs_f64());
            if !self.wants_another(times.len(), started) {
                times.sort_by(f64::total_cmp);
                return (result, times[(times.len() - 1) / 2]);
            }
        }
    }

    fn wants_another(&self, done: usize, started: Instant) -> bool {
        let (most, seconds) = if self.quick { (3, 0.05) } else { (21, 0.5) };
        done == 0 || done < most && started.elapsed().as_secs_f64() < seconds
    }
}

/// The path of a file in the repository, such as `benches/inputs/curve-30.txt`.
pub(crate) fn repository_file(name: &str) -> String {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name).display().to_string()
}

/// The path of one of the papers' examples, such as `folium.txt` or `folium.expected`.
pub(crate) fn example_file(name: &str) -> String {
    repository_file(&format!("crates/interp/tests/corpus/{name}"))
}
