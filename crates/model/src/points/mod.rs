//! Points, read one row at a time: tables, bracketed lists, and the vertices of meshes and scans.
//!
//! `kind` tells the format. `sniff` finds how a table is laid out, and the module of each other
//! format reads its header. Rows then come from a text `table` or binary `records`, and `columns`
//! and `pairs` choose among their numbers by what `header` makes of the names.

mod cell;
mod columns;
mod error;
mod header;
mod kind;
mod lines;
mod list;
mod obj;
mod off;
mod open;
mod pairs;
mod pcd;
mod ply;
mod preamble;
mod records;
mod sniff;
mod stl;
mod table;

use std::io::Read;

use implicitize_algebra::Rational;

pub use self::error::PointError;
pub(crate) use self::kind::Kind;
pub(crate) use self::list::listed_rows;

/// A column of numbers.
struct Column {
    /// Its place among the fields of a line or record.
    field: usize,
    name: Option<String>,
    /// Its values in the first rows, which tell an index, colours and normals.
    sample: Vec<f64>,
}

impl Column {
    /// Columns side by side, from the field `first`.
    fn named(first: usize, names: &[impl AsRef<str>]) -> Vec<Self> {
        let names = names.iter().map(|name| Some(name.as_ref().to_owned()));
        (first..).zip(names).map(|(field, name)| Self { field, name, sample: Vec::new() }).collect()
    }

    /// Whether it goes 0, 1, 2, ... or 1, 2, 3, ...
    fn counts_rows(&self) -> bool {
        matches!(self.sample[..], [0.0 | 1.0, _, ..])
            && self.sample.windows(2).all(|pair| pair[1] == pair[0] + 1.0)
    }
}

/// A source of rows.
trait Rows {
    /// Appends the next row's `columns`, all finite, to the empty `values`; `false` at the end.
    fn read(&mut self, columns: &[Column], values: &mut Vec<f64>) -> Result<bool, PointError>;

    /// The line or number of the row last read.
    fn line(&self) -> usize;

    /// The exact value of a cell in that row, unless that is its double.
    fn exact(&self, _: &Column) -> Option<Rational> {
        None
    }

    /// How many rows were skipped because the format marks them as holding no point.
    fn gaps(&self) -> usize {
        0
    }
}

type Opened<'a> = (Box<dyn Rows + 'a>, Vec<Column>);

/// Streams the rows of a point file in constant memory; only STL, whose vertices repeat, and
/// compressed PCD need more. The format is told from the content.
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
    /// `None` once it has ended.
    source: Option<Box<dyn Rows + 'a>>,
    columns: Vec<Column>,
    /// Whether the caller chose the columns, so that none is guessed to be a colour or a label.
    chosen: bool,
    values: Vec<f64>,
    notes: Vec<String>,
}

/// One row of a [`PointReader`].
pub struct Row<'r> {
    source: &'r dyn Rows,
    columns: &'r [Column],
    values: &'r [f64],
}

impl<'a> PointReader<'a> {
    /// Reads enough of `source`, which need not be buffered, to know its layout.
    pub fn new(source: impl Read + 'a) -> Result<Self, PointError> {
        let mut notes = Vec::new();
        let (source, columns) = open::file(Box::new(source), &mut notes)?;
        Ok(Self { source: Some(source), columns, chosen: false, values: Vec::new(), notes })
    }

    /// Reads rows of `width` doubles from memory. Every column counts, and rows are numbered from 1.
    pub fn from_doubles(values: &'a [f64], width: usize) -> Result<Self, PointError> {
        let (source, columns) = open::doubles(values, width)?;
        Ok(Self {
            source: Some(source),
            columns,
            chosen: true,
            values: Vec::new(),
            notes: Vec::new(),
        })
    }

    /// The number of values in a row.
    pub fn width(&self) -> usize {
        self.columns.len()
    }

    /// The columns' names as variables, without units; `None` unless the header gives each its own.
    pub fn names(&self) -> Option<Vec<String>> {
        header::variable_names(&self.columns)
    }

    /// What was skipped or guessed so far, one sentence each. The end of the file may add one.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The next row; `None` at the end of the file.
    pub fn next_row(&mut self) -> Result<Option<Row<'_>>, PointError> {
        self.values.clear();
        let Some(source) = &mut self.source else { return Ok(None) };
        if !source.read(&self.columns, &mut self.values)? {
            match source.gaps() {
                0 => {}
                1 => self.notes.push("1 point that is NaN was skipped".into()),
                gaps => self.notes.push(format!("{gaps} points that are NaN were skipped")),
            }
            self.source = None;
        }
        let (columns, values) = (&self.columns, &self.values);
        Ok(self.source.as_deref().map(|source| Row { source, columns, values }))
    }
}

impl Row<'_> {
    /// The line of the file, from 1; in a binary file, the number of the vertex.
    pub fn line(&self) -> usize {
        self.source.line()
    }

    /// The nearest doubles, all finite.
    pub fn values(&self) -> &[f64] {
        self.values
    }

    /// The numbers as written: `0.1` is one tenth. This is much slower than [`values`](Self::values).
    pub fn exact(&self) -> Vec<Rational> {
        let exact =
            |(column, &value)| self.source.exact(column).or_else(|| Rational::from_f64(value));
        self.columns.iter().zip(self.values).filter_map(exact).collect()
    }
}
