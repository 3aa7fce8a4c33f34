//! The rows of a text table whose layout is known.

use std::ops::Range;

use implicitize_algebra::Rational;
use implicitize_algebra::roots::nearest_f64;

use super::cell::Marks;
use super::lines::{Lines, is_comment, split};
use super::{Column, PointError, Rows};
use crate::number::excerpt;
use crate::parse_number;

/// Longer cells go to the exact parser, which enforces the limits on digits.
const MAX_QUICK_LENGTH: usize = 400;

/// How a table is written.
pub(super) struct Dialect {
    pub(super) delimiter: u8,
    pub(super) marks: Marks,
    /// The most cells in a row.
    pub(super) width: usize,
    /// The fewest: optional text at the end may be missing.
    pub(super) required: usize,
    /// The header, which joined files repeat.
    pub(super) header: Option<String>,
    pub(super) announced: Option<Announced>,
    pub(super) statements: Option<Statements>,
    /// Whether a NaN marks a row to skip, and not a fault.
    pub(super) has_gaps: bool,
}

impl Dialect {
    /// Plain numbers between white space, from `required` to `width` in a row.
    pub(super) fn spaced(required: usize, width: usize) -> Self {
        let marks = Marks::default();
        Self {
            delimiter: b' ',
            marks,
            width,
            required,
            header: None,
            announced: None,
            statements: None,
            has_gaps: false,
        }
    }
}

/// A format in which each line starts with a keyword.
pub(super) struct Statements {
    /// The keyword of the lines that are rows.
    pub(super) row: &'static str,
    /// What is wrong with a line of another keyword, if anything.
    pub(super) refusal: fn(&str) -> Option<&'static str>,
    /// The keyword of a whole file's last line.
    pub(super) last: Option<&'static str>,
}

/// A number of rows that the file states.
#[derive(Clone, Copy)]
pub(super) struct Announced {
    pub(super) line: usize,
    pub(super) rows: usize,
    /// Whether other data may follow them.
    pub(super) more_follows: bool,
}

pub(super) struct Table<'a> {
    lines: Lines<'a>,
    dialect: Dialect,
    text: String,
    line: usize,
    cells: Vec<Range<usize>>,
    rows: usize,
    gaps: usize,
}

impl<'a> Table<'a> {
    pub(super) fn new(lines: Lines<'a>, dialect: Dialect) -> Self {
        let line = dialect.announced.map_or(0, |announced| announced.line);
        Self { lines, dialect, text: String::new(), line, cells: Vec::new(), rows: 0, gaps: 0 }
    }

    /// Moves to the next row and checks its length; `false` at the end.
    fn next_row(&mut self) -> Result<bool, PointError> {
        let announced = self.dialect.announced;
        if announced.is_some_and(|count| count.more_follows && count.rows == self.rows) {
            return Ok(false);
        }
        if !self.advance()? {
            let Some(Announced { line, rows, .. }) =
                announced.filter(|count| count.rows != self.rows)
            else {
                return Ok(false);
            };
            let problem = format!(
                "the file ends after {} points, but line {line} announces {rows}",
                self.rows
            );
            return Err(PointError::syntax(self.line, problem));
        }
        let (found, expected) = (self.cells.len(), self.dialect.width);
        if !(self.dialect.required..=expected).contains(&found) {
            return Err(PointError::Ragged { line: self.line, found, expected });
        }
        self.rows += 1;
        Ok(true)
    }

    fn advance(&mut self) -> Result<bool, PointError> {
        let last = self.dialect.statements.as_ref().and_then(|statements| statements.last);
        let mut is_whole = false;
        while let Some(line) = self.lines.next(&mut self.text)? {
            self.line = line;
            if is_comment(&self.text) || self.dialect.header.as_ref() == Some(&self.text) {
                continue;
            }
            split(&self.text, self.dialect.delimiter, &mut self.cells);
            let Some(first) = self.cells.first().map(|cell| &self.text[cell.clone()]) else {
                continue;
            };
            match &self.dialect.statements {
                None if is_summary(first) => {}
                Some(statements) if !first.eq_ignore_ascii_case(statements.row) => {
                    if let Some(problem) = (statements.refusal)(first) {
                        return Err(PointError::syntax(line, problem));
                    }
                    is_whole = last.is_some_and(|last| first.eq_ignore_ascii_case(last));
                }
                _ => return Ok(true),
            }
        }
        match last.filter(|_| !is_whole) {
            Some(last) => {
                Err(PointError::syntax(self.line, format!("the file ends before `{last}`")))
            }
            None => Ok(false),
        }
    }

    fn value(&self, field: usize) -> Result<f64, PointError> {
        let cell = &self.text[self.cells[field].clone()];
        let quick = match self.dialect.marks.comma {
            _ if cell.len() > MAX_QUICK_LENGTH => None,
            false => cell.parse::<f64>().ok(),
            true => self.dialect.marks.plain(cell).and_then(|text| text.parse().ok()),
        };
        if let Some(value) =
            quick.filter(|&x| x.is_normal() || (x == 0.0 && !cell.contains(['e', 'E'])))
        {
            return Ok(value);
        }
        let too_large =
            PointError::Limit { line: self.line, quantity: "a number's size", limit: "1.7e308" };
        Some(nearest_f64(&self.parse(field)?)).filter(|value| value.is_finite()).ok_or(too_large)
    }

    fn parse(&self, field: usize) -> Result<Rational, PointError> {
        let (cell, line, column) = (&self.text[self.cells[field].clone()], self.line, field + 1);
        if cell.is_empty() {
            return Err(PointError::syntax(line, format!("column {column} is empty")));
        }
        let Some(text) = self.dialect.marks.plain(cell) else {
            let problem = format!(
                "`{}` in column {column} could have decimals or thousands; \
                 save the file with decimal points and no thousands separators",
                excerpt(cell)
            );
            return Err(PointError::syntax(line, problem));
        };
        parse_number(&text).map_err(|cause| PointError::Number { line, column, cause })
    }
}

impl Rows for Table<'_> {
    fn read(&mut self, columns: &[Column], values: &mut Vec<f64>) -> Result<bool, PointError> {
        while self.next_row()? {
            let is_nan = |column: &Column| {
                self.text[self.cells[column.field].clone()].parse().is_ok_and(f64::is_nan)
            };
            if self.dialect.has_gaps && columns.iter().any(is_nan) {
                self.gaps += 1;
                continue;
            }
            for column in columns {
                values.push(self.value(column.field)?);
            }
            return Ok(true);
        }
        Ok(false)
    }

    fn line(&self) -> usize {
        self.line
    }

    fn exact(&self, column: &Column) -> Option<Rational> {
        Some(self.parse(column.field).expect("the cell was read before"))
    }

    fn gaps(&self) -> usize {
        self.gaps
    }
}

/// Whether a row's first cell marks it as a spreadsheet's total, which is no point.
fn is_summary(label: &str) -> bool {
    const LABELS: [&str; 9] =
        ["total", "totals", "grand total", "subtotal", "sum", "summe", "mean", "average", "median"];
    label.starts_with(|c: char| c.is_ascii_alphabetic())
        && LABELS.iter().any(|known| label.trim_end_matches(':').eq_ignore_ascii_case(known))
}
