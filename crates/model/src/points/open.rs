//! Handing a source to the reader of its kind.

use std::io::{Cursor, Read};

use super::lines::{Division, Lines};
use super::list::List;
use super::{Column, Kind, Opened, PointError, Rows, obj, off, pcd, ply, sniff, stl};
use crate::decode_text;
use crate::format::is_step;

/// The start of a file that tells its kind, and must hold the header of a binary one.
const PREFIX_BYTES: u64 = 1 << 16;

pub(super) fn file<'a>(
    mut rest: Box<dyn Read + 'a>,
    notes: &mut Vec<String>,
) -> Result<Opened<'a>, PointError> {
    let mut prefix = Vec::new();
    rest.by_ref().take(PREFIX_BYTES).read_to_end(&mut prefix)?;
    let text = decode_text(&prefix);
    let kind = Kind::of(&prefix, &text).map_err(PointError::Layout)?;
    let is_svg = text.trim_start().starts_with('<') && text.contains("<svg");
    if kind == Kind::Table && (is_svg || is_step(&text)) {
        return Err(PointError::Layout(format!(
            "the file is {}, which holds no points; the command `equation` takes it",
            if is_svg { "SVG" } else { "STEP" }
        )));
    }
    let (head, body): (Box<dyn Read>, Option<Box<dyn Read>>) = match binary_start(kind, &prefix) {
        Some(start) => {
            let body = Cursor::new(prefix.split_off(start)).chain(rest);
            (Box::new(Cursor::new(prefix)), Some(Box::new(body)))
        }
        None => (Box::new(Cursor::new(prefix).chain(rest)), None),
    };
    let division = match kind {
        Kind::Table => Division::Record,
        Kind::List => Division::Bracket(List::default()),
        Kind::BinaryStl => return stl::open_binary(head),
        _ => Division::Line,
    };
    let lines = Lines::new(head, division);
    match kind {
        Kind::Ply => ply::open(lines, body),
        Kind::Pcd => pcd::open(lines, body),
        Kind::Off => off::open(lines, body),
        Kind::Stl => Ok(stl::open_text(lines)),
        Kind::Obj => Ok(obj::open(lines)),
        _ => sniff::open(lines, notes).map(|(table, columns)| (Box::new(table) as _, columns)),
    }
}

/// Where binary data follow a text header.
fn binary_start(kind: Kind, prefix: &[u8]) -> Option<usize> {
    let after = |start: usize, word: &[u8]| {
        let at = prefix[start..].windows(word.len()).position(|window| window == word)?;
        Some(start + at + word.len())
    };
    let last_line = match kind {
        Kind::Ply => after(after(0, b"\nformat binary")?, b"\nend_header")?,
        Kind::Pcd => after(0, b"\nDATA binary")?,
        Kind::Off => after(0, b"OFF BINARY")?,
        _ => return None,
    };
    after(last_line, b"\n")
}

pub(super) fn doubles(values: &[f64], width: usize) -> Result<Opened<'_>, PointError> {
    if width == 0 || !values.len().is_multiple_of(width) {
        return Err(PointError::Layout(format!(
            "{} numbers do not make rows of {width}",
            values.len()
        )));
    }
    let columns = (0..width).map(|field| Column { field, name: None, sample: Vec::new() });
    Ok((Box::new(Doubles { rows: values.chunks_exact(width), number: 0 }), columns.collect()))
}

struct Doubles<'a> {
    rows: std::slice::ChunksExact<'a, f64>,
    number: usize,
}

impl Rows for Doubles<'_> {
    fn read(&mut self, columns: &[Column], values: &mut Vec<f64>) -> Result<bool, PointError> {
        let Some(row) = self.rows.next() else { return Ok(false) };
        self.number += 1;
        values.extend(columns.iter().map(|column| row[column.field]));
        match values.iter().find(|value| !value.is_finite()) {
            Some(value) => Err(PointError::Layout(format!(
                "row {} (counted from 1) holds {value}",
                self.number
            ))),
            None => Ok(true),
        }
    }

    fn line(&self) -> usize {
        self.number
    }
}
