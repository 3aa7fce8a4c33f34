//! Batches of queries. The answers come back as one table of doubles, which Python cuts into arrays.

use std::fs::File;
use std::path::PathBuf;

use implicitize::parts::model::parse_number;
use implicitize::parts::predicates::Preimage;
use implicitize::query::{self, Query};
use implicitize::{Answer, Certainty, Error};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use smallvec::SmallVec;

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

/// The doubles of one answer. Two hits on a surface need no allocation.
type Records = SmallVec<[f64; 18]>;

/// What is kept of one answer.
struct Kept {
    records: Records,
    json: Option<String>,
    certainty: Certainty,
    notes: Vec<String>,
}

/// The answers to a batch: the Python type `Table`.
#[derive(Default, IntoPyObject)]
struct Table {
    /// Each row's records, all of one width.
    records: Vec<u8>,
    /// How many doubles each row has, as 64-bit words.
    lengths: Vec<u8>,
    json: Vec<String>,
    certainty: String,
    notes: Vec<String>,
}

impl Table {
    fn add(&mut self, one: Kept) {
        one.records.iter().for_each(|x| self.records.extend_from_slice(&x.to_ne_bytes()));
        self.lengths.extend_from_slice(&(one.records.len() as u64).to_ne_bytes());
        self.json.extend(one.json);
        for note in one.notes {
            if !self.notes.contains(&note) {
                self.notes.push(note);
            }
        }
    }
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
        let place = |records: &mut Records, preimage: Option<&Preimage>| {
            let end = records.len() + 1 + object.parameters().len();
            records.push(preimage.map_or(0, |preimage| object.number(preimage.patch)) as f64);
            records.extend_from_slice(preimage.map_or(&[], |preimage| &preimage.parameters));
            records.resize(end, f64::NAN);
        };
        let hits = |found: &query::Hits, records: &mut Records| {
            for hit in &found.hits {
                records.extend([hit.t, hit.t, hit.multiplicity.into()]);
                records.extend_from_slice(&hit.point);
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
        let foot = |found: &query::Projection, records: &mut Records| {
            records.extend([found.distance, flag(found.is_tied)]);
            records.extend_from_slice(&found.point);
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
        record: impl Fn(&Q::Answer, &mut Records) + Sync,
    ) -> Result<Table, Error> {
        let object = &self.object;
        let keep = |answer: Q::Answer| {
            let mut records = Records::new();
            record(&answer, &mut records);
            let notes = answer.notes().get(object.notes().len()..).unwrap_or_default().to_vec();
            Kept {
                records,
                json: self.json.then(|| answer.to_json()),
                certainty: answer.certainty(),
                notes,
            }
        };
        let (mut table, mut certainty) = (Table::default(), Certainty::Proved);
        let mut add = |one: Kept| {
            certainty = certainty.max(one.certainty);
            table.add(one);
        };
        match &self.rows {
            Rows::Doubles(bytes, width) => {
                let values = doubles(bytes);
                let rows: Vec<_> = values.chunks((*width).max(1)).collect();
                object.for_each(query, &rows, keep, add)?;
            }
            Rows::Exact(rows) => {
                let exact = |row: &Vec<String>| row.iter().map(|text| parse_number(text)).collect();
                let rows = rows.iter().map(exact).collect::<Result<Vec<Vec<_>>, _>>()?;
                object.for_each(query, &rows, keep, add)?;
            }
            Rows::File(path) => {
                let add_all = |batch: Vec<Kept>| {
                    batch.into_iter().for_each(&mut add);
                    Ok(())
                };
                let file = File::open(path).map_err(Error::bad_input);
                let read = file.and_then(|file| object.stream(query, file, keep, add_all));
                table.notes.splice(..0, read.map_err(|error| error.within(path.display()))?);
            }
        }
        let notes = table.notes.iter().map(|note| spelt(note)).collect();
        Ok(Table { certainty: certainty.to_string(), notes, ..table })
    }
}
