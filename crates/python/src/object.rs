//! Batches of queries. The answers come back as one table of doubles, which Python cuts into arrays.

use std::fs::File;
use std::path::PathBuf;

use implicitize::parts::model::parse_number;
use implicitize::parts::predicates::Preimage;
use implicitize::query::{self, Query};
use implicitize::{Answer, Certainty, Error};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::errors::spelt;
use crate::input::{Input, doubles};
use crate::job::{Settings, Watch};

#[derive(FromPyObject)]
enum Rows {
    /// A buffer, and the width of a row.
    Doubles(PyBackedBytes, usize),
    File(PathBuf),
    /// Numbers as text, which are read exactly.
    Exact(Vec<Vec<String>>),
}

/// What is kept of one answer.
struct Kept {
    records: Vec<f64>,
    json: Option<String>,
    certainty: Certainty,
    notes: Vec<String>,
}

/// The answers to a batch: the Python type `Table`.
#[derive(IntoPyObject)]
struct Table {
    /// Each row's records, all of one width.
    records: Vec<u8>,
    /// How many doubles each row has, as 64-bit words.
    lengths: Vec<u8>,
    json: Vec<String>,
    certainty: String,
    notes: Vec<String>,
}

#[pyclass(frozen)]
pub(crate) struct Object {
    object: implicitize::Object,
    watch: Watch,
}

#[pymethods]
impl Object {
    #[new]
    fn new(py: Python<'_>, input: Input, settings: Settings) -> PyResult<Self> {
        let watch = Watch::new(&settings);
        let options = settings.options(py, &watch)?;
        let object =
            watch.run(py, &settings, move |_| implicitize::Object::new(input.0, &options))?;
        Ok(Self { object, watch })
    }

    #[getter]
    fn variables(&self) -> Vec<String> {
        self.object.variables().to_vec()
    }

    #[getter]
    fn parameters(&self) -> Vec<String> {
        self.object.parameters().to_vec()
    }

    #[getter]
    fn notes(&self) -> Vec<String> {
        self.object.notes().iter().map(|note| spelt(note)).collect()
    }

    /// An interrupted object answers no more.
    #[getter]
    fn is_cancelled(&self) -> bool {
        self.watch.is_cancelled()
    }

    fn ask(
        &self,
        py: Python<'_>,
        query: String,
        rows: Rows,
        json: bool,
        settings: Settings,
    ) -> PyResult<Table> {
        let batch = Batch { object: self.object.clone(), rows, json };
        self.watch.run(py, &settings, move |_| batch.answer(&query))
    }
}

struct Batch {
    object: implicitize::Object,
    rows: Rows,
    json: bool,
}

impl Batch {
    /// `_queries.py` names the columns of each query's records.
    fn answer(&self, name: &str) -> Result<Table, Error> {
        let (object, space) = (&self.object, self.object.variables().len());
        let flag = |is_set: bool| f64::from(u8::from(is_set));
        // The patch and the parameters; NaN where there are none.
        let place = |records: &mut Vec<f64>, preimage: Option<&Preimage>| {
            let end = records.len() + 1 + object.parameters().len();
            records.push(preimage.map_or(0, |preimage| object.number(preimage.patch)) as f64);
            records.extend(preimage.iter().flat_map(|preimage| &preimage.parameters));
            records.resize(end, f64::NAN);
        };
        let hits = |found: &query::Hits, records: &mut Vec<f64>| {
            for hit in &found.hits {
                records.extend([hit.t, hit.t, hit.multiplicity.into()].iter().chain(&hit.point));
                place(records, hit.preimages.first());
            }
            // A stretch has multiplicity 0. In a variety that no parameters reach, it has no ends.
            let ranges = found.stretches.iter().map(|stretch| (stretch.range, stretch.patch));
            let unreached =
                (found.contained && found.stretches.is_empty()).then_some(([f64::NAN; 2], 0));
            for ([from, to], patch) in ranges.chain(unreached) {
                records.extend([from, to, 0.0].into_iter().chain((0..space).map(|_| f64::NAN)));
                records.push(object.number(patch) as f64);
                records.extend(object.parameters().iter().map(|_| f64::NAN));
            }
        };
        let foot = |found: &query::Projection, records: &mut Vec<f64>| {
            records.extend([found.distance, flag(found.is_tied)].iter().chain(&found.point));
            place(records, found.preimage.as_ref());
        };
        match name {
            "member" => {
                self.table(query::Member, |found, records| records.push(flag(found.is_member)))
            }
            "side" => self.table(query::Side, |found, records| {
                records.extend(found.signs.iter().map(|&sign| f64::from(sign)))
            }),
            "invert" => self.table(query::Invert, |found, records| {
                for preimage in found.iter() {
                    records.extend([flag(preimage.is_limit), flag(preimage.is_free)]);
                    place(records, Some(preimage));
                }
            }),
            "ray" => self.table(query::Ray, hits),
            "first" => self.table(query::FirstHit, hits),
            "inside" => self.table(query::Inside, |found, records| {
                records.push(f64::from(found.location as i8))
            }),
            "nearest" => self.table(query::Nearest, foot),
            "signed" => self.table(query::SignedNearest, foot),
            _ => Err(Error::bad_input(format!("there is no query `{name}`"))),
        }
    }

    fn table<Q: Query>(
        &self,
        query: Q,
        record: impl Fn(&Q::Answer, &mut Vec<f64>) + Sync,
    ) -> Result<Table, Error> {
        let (object, mut notes) = (&self.object, Vec::new());
        let keep = |answer: Q::Answer| {
            let mut records = Vec::new();
            record(&answer, &mut records);
            let notes = answer.notes().get(object.notes().len()..).unwrap_or_default().to_vec();
            Kept {
                records,
                json: self.json.then(|| answer.to_json()),
                certainty: answer.certainty(),
                notes,
            }
        };
        let kept = match &self.rows {
            Rows::Doubles(bytes, width) => object.batch_with(
                query,
                &doubles(bytes).chunks((*width).max(1)).collect::<Vec<_>>(),
                keep,
            )?,
            Rows::Exact(rows) => {
                let exact = |row: &Vec<String>| row.iter().map(|text| parse_number(text)).collect();
                object.batch_with(
                    query,
                    &rows.iter().map(exact).collect::<Result<Vec<Vec<_>>, _>>()?,
                    keep,
                )?
            }
            Rows::File(path) => {
                let mut kept = Vec::new();
                let add = |batch| {
                    kept.extend(batch);
                    Ok(())
                };
                let file = File::open(path).map_err(Error::bad_input);
                let read = file.and_then(|file| object.stream(query, file, keep, add));
                notes = read.map_err(|error| error.within(path.display()))?;
                kept
            }
        };
        for note in kept.iter().flat_map(|one| &one.notes) {
            if !notes.contains(note) {
                notes.push(note.clone());
            }
        }
        let mut records = Vec::with_capacity(kept.iter().map(|one| one.records.len()).sum());
        kept.iter().for_each(|one| records.extend(one.records.iter().map(|x| x.to_ne_bytes())));
        Ok(Table {
            records: records.into_flattened(),
            lengths: kept.iter().flat_map(|one| (one.records.len() as u64).to_ne_bytes()).collect(),
            certainty: kept
                .iter()
                .map(|one| one.certainty)
                .fold(Certainty::Proved, Certainty::max)
                .to_string(),
            json: kept.into_iter().filter_map(|one| one.json).collect(),
            notes: notes.iter().map(|note| spelt(note)).collect(),
        })
    }
}
