//! Many queries at once, from memory or from a table of any length: answered in parallel, delivered in order.

use std::io::Read;

use implicitize_model::{PointReader, Row};
use implicitize_predicates::Coordinate;
use rayon::prelude::*;

use super::Object;
use crate::{Answer, Error, Result};

/// Rows between two deliveries: their answers fit in the cache, and still keep the threads busy.
const BATCH_ROWS: usize = 2048;

/// A kind of question that one row of numbers asks, such as [`Member`](super::Member) or [`Ray`](super::Ray).
pub trait Query: Sync {
    /// The answer to one row.
    type Answer: Answer + Send;

    /// Whether a row is an origin followed by a direction, and not a point.
    const IS_RAY: bool = false;

    /// The answer to one row.
    fn ask(&self, object: &Object, row: &[impl Coordinate]) -> Result<Self::Answer>;

    /// Whether the answer is found in floating point, so that a table's numbers may be rounded as they are read.
    fn is_floating(&self, object: &Object) -> bool {
        object.geometry().is_floating()
    }
}

impl Object {
    /// The answer for each row.
    pub fn batch<Q: Query, C: Coordinate>(
        &self,
        query: Q,
        rows: &[impl AsRef<[C]> + Sync],
    ) -> Result<Vec<Q::Answer>> {
        self.batch_with(query, rows, |answer| answer)
    }

    /// What `keep` makes of the answer for each row. It runs in parallel too.
    pub fn batch_with<Q: Query, C: Coordinate, T: Send>(
        &self,
        query: Q,
        rows: &[impl AsRef<[C]> + Sync],
        keep: impl Fn(Q::Answer) -> T + Sync,
    ) -> Result<Vec<T>> {
        let mut kept = Vec::with_capacity(rows.len());
        self.for_each(query, rows, keep, |one| kept.push(one))?;
        Ok(kept)
    }

    /// As [`Self::batch_with`], but hands each result to `sink`, in order, and stores none.
    pub fn for_each<Q: Query, C: Coordinate, T: Send>(
        &self,
        query: Q,
        rows: &[impl AsRef<[C]> + Sync],
        keep: impl Fn(Q::Answer) -> T + Sync,
        mut sink: impl FnMut(T),
    ) -> Result<()> {
        let (mut done, total) = (0, rows.len());
        for size in sizes() {
            if done == total {
                break;
            }
            self.0.control.report("queries", done as u64, Some(total as u64))?;
            let batch = &rows[done..total.min(done + size)];
            let ask =
                |row: &[C]| query.ask(self.in_dimension(row.len() >> usize::from(Q::IS_RAY)), row);
            for result in in_parallel(batch, |row| ask(row.as_ref()).map(&keep)) {
                let place = |cause: Error| cause.within(format!("row {done}"));
                sink(result.map_err(|cause| if total > 1 { place(cause) } else { cause })?);
                done += 1;
            }
        }
        Ok(())
    }

    /// Answers each row of a CSV or other table, in constant memory, and returns the notes on the table.
    ///
    /// `keep` runs in parallel, and `sink` gets its results batch by batch. A bad row is an error,
    /// after the answers before it.
    pub fn stream<Q: Query, T: Send>(
        &self,
        query: Q,
        table: impl Read,
        keep: impl Fn(Q::Answer) -> T + Sync,
        sink: impl FnMut(Vec<T>) -> Result<()>,
    ) -> Result<Vec<String>> {
        let mut reader = PointReader::new(table)?;
        // An equation in x and y is a cylinder if the header has a z, or if only that fits.
        let (mut object, mut other) = (self, self.in_dimension(3));
        if reader.names().is_some() {
            std::mem::swap(&mut object, &mut other);
        }
        let mut select = |object: &Self| match Q::IS_RAY {
            true => reader.select_rays(object.variables()),
            false => reader.select_coordinates(object.variables()),
        };
        let object = select(object).map(|()| object).or_else(|_| select(other).map(|()| other))?;
        if query.is_floating(self) {
            let ask = |row: &[f64]| query.ask(object, row).map(&keep);
            self.pump(&mut reader, |row| row.values().to_vec(), ask, sink)?;
        } else {
            self.pump(
                &mut reader,
                |row| row.exact(),
                |row| query.ask(object, row).map(&keep),
                sink,
            )?;
        }
        Ok(reader.notes().to_vec())
    }

    fn pump<C: Sync, T: Send>(
        &self,
        reader: &mut PointReader,
        read: impl Fn(&Row) -> Vec<C>,
        ask: impl Fn(&[C]) -> Result<T> + Sync,
        mut sink: impl FnMut(Vec<T>) -> Result<()>,
    ) -> Result<()> {
        for size in sizes() {
            self.0.control.checkpoint()?;
            let rows = std::iter::from_fn(|| {
                reader.next_row().map(|row| row.map(|row| (row.line(), read(&row)))).transpose()
            });
            let (mut batch, mut kept) = (Vec::with_capacity(size), Vec::with_capacity(size));
            let reading = rows.take(size).try_for_each(|row| row.map(|row| batch.push(row)));
            let results = in_parallel(&batch, |(line, row)| {
                ask(row).map_err(|cause| cause.within(format!("line {line}")))
            });
            let asking =
                results.into_iter().try_for_each(|result| result.map(|one| kept.push(one)));
            sink(kept).and(asking)?;
            reading?;
            if batch.len() < size {
                break;
            }
        }
        Ok(())
    }
}

/// The first row goes alone, so that all threads can help to prepare the object.
fn sizes() -> impl Iterator<Item = usize> {
    [1].into_iter().chain(std::iter::repeat(BATCH_ROWS))
}

/// A single row starts no thread.
fn in_parallel<R: Sync, T: Send>(rows: &[R], ask: impl Fn(&R) -> T + Sync) -> Vec<T> {
    match rows {
        [] | [_] => rows.iter().map(ask).collect(),
        _ => rows.par_iter().map(&ask).collect(),
    }
}
