//! Random queries on STEP files, and the same queries in Open CASCADE.

use std::path::Path;

use anyhow::{Context, Result, bail};
use implicitize_algebra::Control;
use implicitize_algebra::float::normalize;
use itertools::Itertools;
use rand::RngExt;
use serde_json::{Value, json};

use crate::harness::{Bench, Cell, Peer, Table, repository_file};

const KINDS: [&str; 3] = ["ray", "inside", "nearest"];

fn numbers(list: &Value) -> Vec<f64> {
    list.as_array().into_iter().flatten().filter_map(Value::as_f64).collect()
}

/// A file, with its unit and tolerance in millimetres, which Open CASCADE uses.
struct Subject<'a> {
    bench: &'a Bench,
    path: &'a str,
    unit: f64,
    tolerance: f64,
}

/// The points on which the two disagree.
#[derive(Default)]
struct Disputes {
    /// We say that these are on a face, and Open CASCADE does not find them.
    ours: Vec<Vec<f64>>,
    /// The reverse.
    theirs: Vec<Vec<f64>>,
    queries: usize,
}

impl Subject<'_> {
    /// Our answers to rows in millimetres, and the time of the whole process.
    fn ask(&self, kind: &str, rows: &[Vec<f64>]) -> Result<(Vec<Value>, f64)> {
        let line = |row: &Vec<f64>| row.iter().map(|x| x / self.unit).join(",") + "\n";
        let file = self.bench.file("rows.csv", rows.iter().map(line).collect::<String>())?;
        let flag = if kind == "ray" { "--rays" } else { "--points" };
        let run = self.bench.ours(&[kind, self.path, flag, &file, "--json", "--threads", "1"])?;
        Ok((run.output.lines().map(serde_json::from_str).try_collect()?, run.seconds))
    }

    fn peer(&self, argument: &str) -> Result<Option<Value>> {
        let driver = repository_file("benches/drivers/open_cascade_solids.py");
        let outcome = self.bench.peer(Peer::OpenCascade, &[&driver, self.path, argument])?;
        Ok(outcome
            .run()
            .and_then(|run| run.output.lines().last())
            .map(serde_json::from_str)
            .transpose()?)
    }

    fn compare(
        &self,
        kind: &str,
        row: &[f64],
        [ours, theirs]: [&Value; 2],
        disputes: &mut Disputes,
    ) -> Result<()> {
        let before = disputes.ours.len() + disputes.theirs.len();
        if kind == "ray" {
            let hits = ours["hits"].as_array().context("no hits")?;
            let [ours, theirs] =
                [hits.iter().filter_map(|hit| hit["t"].as_f64()).collect(), numbers(theirs)];
            let unmatched = |own: &[f64], other: &[f64]| {
                let alone =
                    own.iter().filter(|t| other.iter().all(|s| (*t - s).abs() > self.tolerance));
                alone.map(|t| (0..3).map(|k| row[k] + t * row[k + 3]).collect()).collect_vec()
            };
            disputes.ours.extend(unmatched(&ours, &theirs));
            disputes.theirs.extend(unmatched(&theirs, &ours));
        } else if kind == "inside" {
            let expected = if theirs == 1 { "inside" } else { "outside" };
            if ours["location"] != expected && ours["location"] != "boundary" {
                bail!(
                    "{}: {row:?} is {} here, and {expected} in Open CASCADE",
                    self.path,
                    ours["location"]
                );
            }
        } else if let [distance, point @ ..] = &numbers(theirs)[..] {
            match ours["distance"].as_f64().context("no distance")? * self.unit - distance {
                excess if excess > self.tolerance => {
                    bail!("{}: {point:?} is nearer to {row:?}", self.path)
                }
                excess if excess < -self.tolerance => disputes
                    .ours
                    .push(numbers(&ours["point"]).iter().map(|x| x * self.unit).collect()),
                _ => {}
            }
        }
        disputes.queries += usize::from(disputes.ours.len() + disputes.theirs.len() > before);
        Ok(())
    }

    /// Each disputed point must be on a face by the other side's own distance.
    fn settle(&self, disputes: &Disputes) -> Result<()> {
        let mut gaps = Vec::new();
        if !disputes.ours.is_empty() {
            let file = self.bench.file("disputed.json", json!(disputes.ours).to_string())?;
            gaps.extend(numbers(&self.peer(&file)?.context("Open CASCADE gave no distances")?));
        }
        if !disputes.theirs.is_empty() {
            let answers = self.ask("nearest", &disputes.theirs)?.0;
            gaps.extend(
                answers.iter().filter_map(|answer| Some(answer["distance"].as_f64()? * self.unit)),
            );
        }
        match gaps.into_iter().find(|&gap| gap > self.tolerance) {
            Some(gap) => bail!("{}: a disputed point is {gap:e} mm from the faces", self.path),
            None => Ok(()),
        }
    }
}

/// The rows, and after them more like them up to `count`: points in their box, and rays between such.
fn extended(rows: &[Vec<f64>], count: usize, seed: u64) -> Vec<Vec<f64>> {
    let mut random = Control::new().with_seed(seed).random(0);
    let ranges =
        [0, 1, 2].map(|k| rows.iter().map(|row| row[k]).minmax().into_option().unwrap_or_default());
    let mut point = |margin: f64| {
        ranges.map(|(low, high)| low + (high - low) * random.random_range(margin..1.0 - margin))
    };
    let row = || {
        let (origin, aim) = (point(0.0), point(1.0 / 12.0));
        let mut direction = [0, 1, 2].map(|k| aim[k] - origin[k]);
        normalize(&mut direction);
        [origin, direction].as_flattened()[..rows[0].len()].to_vec()
    };
    rows.iter().cloned().chain(std::iter::repeat_with(row)).take(count).collect()
}

pub(super) fn run(bench: &Bench) -> Result<Vec<Table>> {
    let (compared, batch) = (if bench.quick { 100 } else { 1000 }, 20_000);
    let mut table = Table::new(
        "Queries on STEP files",
        &format!(
            "Our time is that of a whole process for {batch} random queries on one thread, with loading, reading \
             CSV and writing JSON. Open CASCADE's is its loading and its time for the first {compared}, scaled up. \
             Those answers agree within the file's uncertainty, but for the queries counted. In these Open CASCADE \
             misses a point that its own distance puts on a face, or adds a hit past an edge but within the uncertainty."
        ),
        &[
            "file",
            "faces",
            "ray",
            "ray, peer / ours",
            "inside",
            "inside, peer / ours",
            "nearest",
            "nearest, peer / ours",
            "differ",
            "it misses",
            "it adds",
        ],
    );
    let Some(index) = bench.data_file("step/index.tsv") else { return Ok(Vec::new()) };
    let paths =
        Path::new(&index).with_file_name("").read_dir()?.flatten().map(|entry| entry.path());
    for path in paths
        .filter(|path| path.extension().is_some_and(|end| end == "step" || end == "stp"))
        .sorted()
    {
        let (name, path) = (
            path.file_stem().unwrap_or_default().display().to_string(),
            &path.display().to_string(),
        );
        let listing: Value = serde_json::from_str(&bench.ours(&["list", path, "--json"])?.output)?;
        let unit = 1e3 * listing["metres"].as_f64().unwrap_or(1e-3);
        let subject = Subject {
            bench,
            path,
            unit,
            tolerance: unit * listing["tolerance"].as_f64().context("no tolerance")?,
        };
        let Some(report) = subject.peer(&compared.to_string())? else { continue };
        let faces = listing["solids"]
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(|solid| solid["faces"].as_array());
        let (mut cells, mut disputes) =
            (vec![name.into(), faces.map(Vec::len).sum::<usize>().into()], Disputes::default());
        for kind in KINDS {
            let rows = report[kind]["rows"]
                .as_array()
                .context("no rows")?
                .iter()
                .map(numbers)
                .collect_vec();
            let (answers, seconds) = subject.ask(kind, &extended(&rows, batch, bench.seed))?;
            for (index, row) in rows.iter().enumerate() {
                subject.compare(
                    kind,
                    row,
                    [&answers[index], &report[kind]["answers"][index]],
                    &mut disputes,
                )?;
            }
            let [loading, asking] = [&report["loading"], &report[kind]["seconds"]]
                .map(|time| time.as_f64().unwrap_or(0.0));
            let theirs = loading + asking * batch as f64 / compared as f64;
            cells.extend([Cell::Seconds(seconds / batch as f64), Cell::Ratio(theirs / seconds)]);
        }
        subject.settle(&disputes)?;
        table.push(
            cells.into_iter().chain(
                [disputes.queries, disputes.ours.len(), disputes.theirs.len()].map(Cell::from),
            ),
        );
    }
    Ok(vec![table])
}
