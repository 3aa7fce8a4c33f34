//! Tables of points, read one row at a time: CSV, TSV, XYZ and PLY.
//!
//! `sniff` finds how a text table is laid out and `ply` reads a PLY header. Rows then come from
//! `table` or `ply`, and `columns` says which of their numbers are coordinates and normals.

mod cell;
mod columns;
mod error;
mod lines;
mod ply;
mod sniff;
mod table;

use std::io::{Cursor, Read};

use implicitize_algebra::Rational;

pub use self::error::PointError;
use self::lines::Lines;
use self::ply::Records;
use self::table::Table;

/// The start of the file that is searched for the header of a binary PLY file.
const PREFIX_BYTES: u64 = 1 << 16;

/// A column of numbers.
struct Column {
    /// Its place among the fields of a line or record.
    field: usize,
    name: Option<String>,
    /// Its values in the first rows, which tell colours and normals in a file without a header.
    sample: Vec<f64>,
}

enum Source<'a> {
    Text(Table<'a>),
    Binary(Records<'a>),
}

/// Streams the rows of a point file in constant memory. The format is told from the content.
///
/// A row holds every column of numbers until one of the `select` methods narrows it.
///
/// ```
/// use implicitize_model::{PointReader, Rational};
///
/// let file = "Scan of a rim\n\nid;X (mm);Y (mm)\n1;0,6;4/5\n2;-1;0\n";
/// let mut reader = PointReader::new(file.as_bytes())?;
/// assert_eq!(reader.select_points(false)?, ["X", "Y"]);
/// let row = reader.next_row()?.unwrap();
/// assert_eq!((row.line(), row.values()), (4, &[0.6, 0.8][..]));
/// assert_eq!(row.exact(), [Rational::from((3, 5)), Rational::from((4, 5))]);
/// # Ok::<(), implicitize_model::PointError>(())
/// ```
pub struct PointReader<'a> {
    source: Source<'a>,
    columns: Vec<Column>,
    /// Whether the caller chose the columns, so that none is guessed to be a colour or a label.
    chosen: bool,
    values: Vec<f64>,
    notes: Vec<String>,
}

/// One row of a [`PointReader`].
pub struct Row<'r>(&'r PointReader<'r>);

impl<'a> PointReader<'a> {
    /// Reads enough of `source`, which need not be buffered, to know its layout.
    pub fn new(mut source: impl Read + 'a) -> Result<Self, PointError> {
        let mut prefix = Vec::new();
        source.by_ref().take(PREFIX_BYTES).read_to_end(&mut prefix)?;
        Self::open(prefix, Box::new(source))
    }

    fn open(mut prefix: Vec<u8>, rest: Box<dyn Read + 'a>) -> Result<Self, PointError> {
        refuse_other_formats(&prefix)?;
        let mut notes = Vec::new();
        let (source, columns) = if let Some(length) = ply::binary_header_length(&prefix) {
            let body = Cursor::new(prefix.split_off(length)).chain(rest);
            ply::open(Lines::new(Box::new(Cursor::new(prefix))), Some(Box::new(body)))?
        } else {
            let mut lines = Lines::new(Box::new(Cursor::new(prefix).chain(rest)));
            if lines
                .peek(1)?
                .first()
                .is_some_and(|(_, text)| text.trim().eq_ignore_ascii_case("ply"))
            {
                ply::open(lines, None)?
            } else {
                let (table, columns) = sniff::open(lines, &mut notes)?;
                (Source::Text(table), columns)
            }
        };
        Ok(Self { source, columns, chosen: false, values: Vec::new(), notes })
    }

    /// The number of values in a row.
    pub fn width(&self) -> usize {
        self.columns.len()
    }

    /// The columns' names as variables, without units; `None` unless the header gives each its own.
    pub fn names(&self) -> Option<Vec<String>> {
        columns::variable_names(&self.columns)
    }

    /// What was skipped or guessed so far, one sentence each.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The next row; `None` at the end of the file.
    pub fn next_row(&mut self) -> Result<Option<Row<'_>>, PointError> {
        self.values.clear();
        let found = match &mut self.source {
            Source::Text(table) => table.read(&self.columns, &mut self.values)?,
            Source::Binary(records) => records.read(&self.columns, &mut self.values)?,
        };
        Ok(found.then_some(Row(self)))
    }
}

impl Row<'_> {
    /// The line of the file, from 1; in a binary file, the number of the vertex.
    pub fn line(&self) -> usize {
        match &self.0.source {
            Source::Text(table) => table.line(),
            Source::Binary(records) => records.number(),
        }
    }

    /// The nearest doubles, all finite.
    pub fn values(&self) -> &[f64] {
        &self.0.values
    }

    /// The numbers as written: `0.1` is one tenth. This is much slower than [`values`](Self::values).
    pub fn exact(&self) -> Vec<Rational> {
        match &self.0.source {
            Source::Text(table) => {
                self.0.columns.iter().map(|column| table.exact(column)).collect()
            }
            Source::Binary(_) => {
                self.values().iter().filter_map(|&x| Rational::from_f64(x)).collect()
            }
        }
    }
}

fn refuse_other_formats(prefix: &[u8]) -> Result<(), PointError> {
    let format = match prefix {
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => "a spreadsheet or archive",
        [0x1F, 0x8B, ..] => "compressed",
        [b'L', b'A', b'S', b'F', ..] => "a LAS scan",
        [0x93, b'N', b'U', b'M', ..] => "a NumPy array",
        _ => return Ok(()),
    };
    Err(PointError::Layout(format!("the file is {format}; save the points as CSV, XYZ or PLY")))
}
