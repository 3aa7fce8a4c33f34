//! The vertices of an STL file, in text or binary.
//!
//! A binary file is 80 free bytes, the number of facets, and for each twelve floats (the normal and
//! three vertices) and two more bytes, all little-endian.

use std::collections::HashSet;
use std::io::{self, BufReader, Read};

use super::lines::Lines;
use super::table::{Dialect, Statements, Table};
use super::{Column, Opened, PointError, Rational, Rows};

const HEADER_BYTES: usize = 84;
const FACET_BYTES: usize = 50;
/// Its top byte is below a tab, so no text can pass for a number of facets.
const MAX_FACETS: usize = 9 << 24;
/// Random bytes make a plausible float 7 times in 10, and the 72 of this many facets almost never.
const SAMPLE_FACETS: usize = 8;
/// Larger than any part in any unit.
const MAX_PLAUSIBLE: f32 = 1e15;

const STATEMENTS: Statements = Statements {
    row: "vertex",
    refusal: |keyword| {
        let known = ["solid", "facet", "outer", "endloop", "endfacet", "endsolid", "color"];
        let is_known = known.iter().any(|known| keyword.eq_ignore_ascii_case(known));
        (!is_known).then_some("this is not a line of an STL file")
    },
    last: Some("endsolid"),
};

fn announced(bytes: &[u8]) -> Option<usize> {
    let count = u32::from_le_bytes(*bytes.get(..HEADER_BYTES)?.last_chunk()?) as usize;
    (1..MAX_FACETS).contains(&count).then_some(count)
}

fn coordinates(facet: &[u8]) -> impl Iterator<Item = f32> {
    facet[12..48].as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes))
}

pub(super) fn has_announced_length(bytes: &[u8]) -> bool {
    announced(bytes).is_some_and(|count| {
        (bytes.len() - HEADER_BYTES) as u64 == count as u64 * FACET_BYTES as u64
    })
}

/// Whether the start of a file looks like binary STL, which has no signature.
pub(super) fn has_binary_facets(bytes: &[u8]) -> bool {
    let Some(count) = announced(bytes) else { return false };
    let facets = bytes[HEADER_BYTES..].chunks_exact(FACET_BYTES).take(SAMPLE_FACETS.min(count));
    let values: Vec<f32> = facets.flat_map(coordinates).collect();
    // UTF-16 and small integers make floats that are not normal.
    values.iter().any(|x| x.is_normal())
        && values.iter().all(|&x| x == 0.0 || x.is_normal() && x.abs() < MAX_PLAUSIBLE)
}

pub(super) fn open_text(lines: Lines<'_>) -> Opened<'_> {
    let dialect = Dialect { statements: Some(STATEMENTS), ..Dialect::spaced(4, 4) };
    (Distinct::of(Table::new(lines, dialect)), Column::named(1, &["x", "y", "z"]))
}

pub(super) fn open_binary<'a>(source: impl Read + 'a) -> Result<Opened<'a>, PointError> {
    let (mut body, mut header) = (BufReader::new(source), [0; HEADER_BYTES]);
    body.read_exact(&mut header)?;
    let count = announced(&header).unwrap_or(0);
    let facets = Facets { body, count, number: 0, facet: [0; FACET_BYTES] };
    Ok((Distinct::of(facets), Column::named(0, &["x", "y", "z"])))
}

struct Facets<R> {
    body: R,
    count: usize,
    /// Of the vertices read, with repeats.
    number: usize,
    facet: [u8; FACET_BYTES],
}

impl<R: Read> Rows for Facets<R> {
    fn read(&mut self, columns: &[Column], values: &mut Vec<f64>) -> Result<bool, PointError> {
        let (corner, vertex, count) = (self.number % 3, self.number + 1, self.count);
        let fault = |problem| Err(PointError::Vertex { vertex, problem });
        if self.number == 3 * count {
            // Padding is harmless, but a whole facet more would be lost.
            let has_more = self.body.read_exact(&mut self.facet).is_ok()
                && coordinates(&self.facet).any(f32::is_normal);
            return if has_more {
                fault(format!("more follows the {count} facets announced"))
            } else {
                Ok(false)
            };
        } else if corner == 0 {
            match self.body.read_exact(&mut self.facet) {
                Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
                    return fault(format!("the STL file ends here, but announces {count} facets"));
                }
                other => other?,
            }
        }
        self.number = vertex;
        let cell = |column: &Column| coordinates(&self.facet).nth(3 * corner + column.field);
        values.extend(columns.iter().filter_map(cell).map(f64::from));
        match values.iter().find(|value| !value.is_finite()) {
            Some(value) => fault(format!("a coordinate is {value}")),
            None => Ok(true),
        }
    }

    fn line(&self) -> usize {
        self.number
    }
}

/// Each vertex once: STL repeats it in every facet around it, which would weight a fit by the mesh.
struct Distinct<R> {
    rows: R,
    seen: HashSet<[u64; 3]>,
}

impl<'a, R: Rows + 'a> Distinct<R> {
    fn of(rows: R) -> Box<dyn Rows + 'a> {
        Box::new(Self { rows, seen: HashSet::new() })
    }
}

impl<R: Rows> Rows for Distinct<R> {
    fn read(&mut self, columns: &[Column], values: &mut Vec<f64>) -> Result<bool, PointError> {
        while self.rows.read(columns, values)? {
            // Adding zero makes -0 the same as 0.
            let key = [0, 1, 2].map(|axis| values.get(axis).map_or(0, |x| (x + 0.0).to_bits()));
            if self.seen.insert(key) {
                return Ok(true);
            }
            values.clear();
        }
        Ok(false)
    }

    fn line(&self) -> usize {
        self.rows.line()
    }

    fn exact(&self, column: &Column) -> Option<Rational> {
        self.rows.exact(column)
    }
}
