//! Queries from flags or from a file of any length, answered in parallel and printed in order.

use std::io::Read;
use std::path::{Path, PathBuf};

use clap::Args;
use implicitize_algebra::Rational;
use implicitize_model::{PointReader, Row, parse_number};
use implicitize_predicates::Coordinate;
use itertools::Itertools;
use rayon::prelude::*;

use crate::context::Context;
use crate::failure::Failure;
use crate::files;

/// Rows held in memory at a time.
const BATCH_ROWS: usize = 2048;

/// The flags that give the points.
#[derive(Args)]
#[group(required = true, multiple = false)]
pub(crate) struct Points {
    /// A point; may be repeated, and takes negative numbers and fractions
    #[arg(long, value_name = "X,Y,Z")]
    point: Vec<String>,
    /// A file with one point a row, or - for standard input
    #[arg(long, value_name = "FILE")]
    points: Option<PathBuf>,
}

/// What a command asks about each row of numbers.
pub(crate) trait Question: Sync {
    /// The answer's text, which is one line unless the query is `alone`.
    fn answer(&self, row: &[impl Coordinate], alone: bool) -> Result<String, Failure>;
}

/// Where the rows come from.
pub(crate) enum Queries<'a> {
    Given(Vec<Vec<Rational>>),
    /// A file, and the columns to take from it if they have names.
    Points(&'a Path, &'a [String]),
    /// A file of origins and directions in these coordinates.
    Rays(&'a Path, &'a [String]),
}

/// The numbers given to a flag, such as `-1/3,0.5` or `(1, 2)`.
pub(crate) fn vector(flag: &str, text: &str) -> Result<Vec<Rational>, Failure> {
    let bare = text.trim().trim_start_matches(['(', '[']).trim_end_matches([')', ']']);
    let fields: Vec<&str> = if bare.contains(',') {
        bare.split(',').collect()
    } else {
        bare.split_whitespace().collect()
    };
    let numbers = fields.into_iter().map(|field| parse_number(field.trim()));
    numbers
        .collect::<Result<_, _>>()
        .map_err(|error| Failure::from(error).within(format!("{flag} {text}")))
}

impl Points {
    pub(crate) fn queries<'a>(&'a self, variables: &'a [String]) -> Result<Queries<'a>, Failure> {
        Ok(match &self.points {
            Some(path) => Queries::Points(path, variables),
            None => Queries::Given(
                self.point.iter().map(|text| vector("--point", text)).collect::<Result<_, _>>()?,
            ),
        })
    }
}

impl Queries<'_> {
    /// Prints each answer. With `is_floating`, a file's numbers are rounded as they are read.
    pub(crate) fn answer(
        self,
        question: &impl Question,
        is_floating: bool,
        context: &Context,
    ) -> Result<(), Failure> {
        let (Self::Points(path, _) | Self::Rays(path, _)) = self else {
            let Self::Given(rows) = self else { return Ok(()) };
            let answers: Vec<_> = rows
                .iter()
                .map(|row| question.answer(row, rows.len() == 1))
                .collect::<Result<_, _>>()?;
            return answers.iter().try_for_each(|answer| context.print(answer));
        };
        let outcome = self.open(files::open(path)?).and_then(|mut reader| {
            match is_floating {
                true => stream(&mut reader, |row| row.values().to_vec(), question, context)?,
                false => stream(&mut reader, |row| row.exact(), question, context)?,
            }
            reader.notes().iter().for_each(|note| context.note(note));
            Ok(())
        });
        outcome.map_err(|failure| failure.within(files::display_name(path)))
    }

    fn open(&self, file: impl Read + 'static) -> Result<PointReader<'static>, Failure> {
        let mut reader = PointReader::new(file)?;
        match *self {
            Self::Points(_, variables) => reader.select_coordinates(variables)?,
            Self::Rays(_, variables) => select_rays(&mut reader, variables)?,
            Self::Given(_) => {}
        }
        Ok(reader)
    }
}

/// Takes columns named like `ox, oy, dx, dy` wherever they stand, and otherwise all of them in order.
fn select_rays(reader: &mut PointReader, variables: &[String]) -> Result<(), Failure> {
    let prefixes = [["o", "d"], ["", "d"], ["origin_", "direction_"], ["origin_", "dir_"]];
    let names = |prefixes: [&str; 2]| {
        prefixes.iter().cartesian_product(variables).map(|(a, b)| format!("{a}{b}")).collect_vec()
    };
    let (needed, found) = (2 * variables.len(), reader.width());
    if prefixes.into_iter().any(|prefixes| reader.select_columns(&names(prefixes)).is_ok())
        || found == needed
    {
        return Ok(());
    }
    Err(Failure::bad_input(format!(
        "a ray is {needed} numbers, the origin and then the direction, but a row has {found}"
    )))
}

fn stream<C: Coordinate + Sync>(
    reader: &mut PointReader,
    read: impl Fn(&Row) -> Vec<C>,
    question: &impl Question,
    context: &Context,
) -> Result<(), Failure> {
    // The first row goes alone, so that all threads can help to prepare the object.
    for size in [1].into_iter().chain(std::iter::repeat(BATCH_ROWS)) {
        let rows = std::iter::from_fn(|| {
            reader.next_row().map(|row| row.map(|row| (row.line(), read(&row)))).transpose()
        });
        let mut batch = Vec::with_capacity(size);
        let reading = rows.take(size).try_for_each(|row| row.map(|row| batch.push(row)));
        let answer = |(line, row): &(usize, Vec<C>)| {
            question.answer(row, false).map_err(|cause| cause.within(format!("line {line}")))
        };
        let answers: Vec<_> = if size == 1 {
            batch.iter().map(answer).collect()
        } else {
            batch.par_iter().map(answer).collect()
        };
        answers.into_iter().try_for_each(|answer| context.print(answer?))?;
        context.flush()?;
        reading?;
        if batch.len() < size {
            break;
        }
    }
    Ok(())
}
