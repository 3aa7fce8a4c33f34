//! The points of a Point Cloud Library file: `ascii`, `binary` or `binary_compressed`.
//!
//! An organised cloud marks the pixels with no measurement by NaN; those rows are skipped.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use itertools::izip;

use super::lines::{Lines, is_comment};
use super::records::{Element, Property, Records, Scalar};
use super::table::{Announced, Dialect, Table};
use super::{Column, Opened, PointError};
use crate::number::excerpt;

const KEYWORDS: [&str; 10] = [
    "VERSION",
    "FIELDS",
    "SIZE",
    "TYPE",
    "COUNT",
    "WIDTH",
    "HEIGHT",
    "VIEWPOINT",
    "POINTS",
    "DATA",
];
/// The longest feature descriptors have some 2,000 numbers.
const MAX_NUMBERS: usize = 10_000;
/// Compressed data are stored field by field, so they must be unpacked whole.
const MAX_UNPACKED_BYTES: usize = 1 << 30;

/// Each keyword's line and words.
struct Header(HashMap<&'static str, (usize, Vec<String>)>);

impl Header {
    fn read(lines: &mut Lines<'_>) -> Result<Self, PointError> {
        let (mut entries, mut text, mut line) = (HashMap::new(), String::new(), 1);
        while !entries.contains_key("DATA") {
            line = lines
                .next(&mut text)?
                .ok_or_else(|| PointError::syntax(line, "the PCD header has no DATA"))?;
            let mut words = text.split_whitespace();
            let word = words.next().map(|word| if word == "COLUMNS" { "FIELDS" } else { word });
            if let Some(keyword) = KEYWORDS.into_iter().find(|&keyword| Some(keyword) == word) {
                entries.insert(keyword, (line, words.map(str::to_owned).collect()));
            } else if !is_comment(&text) {
                let problem = format!("`{}` is not a line of a PCD header", excerpt(&text));
                return Err(PointError::syntax(line, problem));
            }
        }
        Ok(Self(entries))
    }

    fn words(&self, keyword: &str) -> &[String] {
        self.0.get(keyword).map_or(&[], |(_, words)| words)
    }

    fn line(&self, keyword: &str) -> usize {
        self.0.get(keyword).unwrap_or(&self.0["DATA"]).0
    }

    /// The `length` whole numbers after a keyword, or the default for each if it is missing.
    fn counts(
        &self,
        keyword: &str,
        length: usize,
        default: Option<usize>,
    ) -> Result<Vec<usize>, PointError> {
        let counts = match self.words(keyword) {
            [] => default.map(|default| vec![default; length]),
            words => {
                words.iter().map(|word| word.parse::<u32>().ok().map(|n| n as usize)).collect()
            }
        };
        counts.filter(|counts| counts.len() == length).ok_or_else(|| {
            PointError::syntax(
                self.line(keyword),
                format!("{keyword} needs {length} whole numbers"),
            )
        })
    }

    /// One property for each number of a point, and the bytes of each field.
    fn properties(&self) -> Result<(Vec<Property>, Vec<usize>), PointError> {
        let (names, kinds) = (self.words("FIELDS"), self.words("TYPE"));
        let sizes = self.counts("SIZE", names.len(), None)?;
        let counts = self.counts("COUNT", names.len(), Some(1))?;
        if !(1..=MAX_NUMBERS).contains(&counts.iter().sum::<usize>()) {
            let problem = format!("a point must have from 1 to {MAX_NUMBERS} numbers");
            return Err(PointError::syntax(self.line("COUNT"), problem));
        }
        let mut properties = Vec::new();
        for (place, name, &size, &count) in izip!(0.., names, &sizes, &counts) {
            let scalar = match (kinds.get(place).map(String::as_str), size) {
                (Some("F"), 4 | 8) => Scalar::Float(size),
                (Some("I"), 1 | 2 | 4 | 8) => Scalar::Signed(size),
                (Some("U"), 1 | 2 | 4 | 8) => Scalar::Unsigned(size),
                _ => {
                    let problem = format!("the field {} has no known TYPE and SIZE", excerpt(name));
                    return Err(PointError::syntax(self.line("TYPE"), problem));
                }
            };
            // Padding and descriptors are no columns.
            let name = if count == 1 && name != "_" { name } else { "" };
            properties.extend((0..count).map(|_| Property {
                name: name.into(),
                scalar,
                length: None,
            }));
        }
        Ok((properties, sizes.iter().zip(counts).map(|(size, count)| size * count).collect()))
    }
}

/// Reads the header from `lines`, and the points there or in the binary `body`.
pub(super) fn open<'a>(
    mut lines: Lines<'a>,
    body: Option<Box<dyn Read + 'a>>,
) -> Result<Opened<'a>, PointError> {
    let header = Header::read(&mut lines)?;
    let (properties, field_bytes) = header.properties()?;
    let (line, count) = match header.words("POINTS") {
        [] => {
            let height = header.counts("HEIGHT", 1, Some(1))?[0];
            (header.line("WIDTH"), header.counts("WIDTH", 1, None)?[0].saturating_mul(height))
        }
        _ => (header.line("POINTS"), header.counts("POINTS", 1, None)?[0]),
    };
    let points = Element { name: String::new(), line, count, properties };
    let mut columns = points.columns();
    columns.retain(|column: &Column| column.name.as_deref() != Some(""));
    if count == 0 || columns.is_empty() {
        return Err(PointError::Empty);
    }
    let body: Box<dyn Read + 'a> = match (header.words("DATA").concat().as_str(), body) {
        ("ascii", _) => {
            let announced = Some(Announced { line, rows: count, more_follows: false });
            let width = points.properties.len();
            let dialect = Dialect { announced, has_gaps: true, ..Dialect::spaced(width, width) };
            return Ok((Box::new(Table::new(lines, dialect)), columns));
        }
        ("binary", Some(body)) => body,
        ("binary_compressed", Some(body)) => {
            Box::new(Cursor::new(unpack(body, count, &field_bytes, header.line("DATA"))?))
        }
        (other, _) => {
            let problem = format!("cannot read PCD data that are `{}`", excerpt(other));
            return Err(PointError::syntax(header.line("DATA"), problem));
        }
    };
    Ok((Box::new(Records::new(body, false, &[], points)?.with_gaps()), columns))
}

/// The packed and the unpacked length, then LZF data that hold each field of all points in turn.
fn unpack(
    mut body: impl Read,
    count: usize,
    field_bytes: &[usize],
    line: usize,
) -> Result<Vec<u8>, PointError> {
    let damaged = || PointError::syntax(line, "the compressed data are damaged or cut short");
    let mut length = || Scalar::Unsigned(4).read(&mut body, false).map_err(|_| damaged());
    let (packed_length, length) = (length()? as u64, length()? as usize);
    if length > MAX_UNPACKED_BYTES {
        return Err(PointError::Limit { line, quantity: "the unpacked data", limit: "1 GiB" });
    } else if Some(length) != count.checked_mul(field_bytes.iter().sum()) {
        return Err(damaged());
    }
    let mut packed = Vec::new();
    body.take(packed_length).read_to_end(&mut packed)?;
    let fields = lzf(&packed, length).ok_or_else(damaged)?;
    let mut records = Vec::with_capacity(length);
    for point in 0..count {
        let mut start = 0;
        for &bytes in field_bytes.iter().filter(|&&bytes| bytes > 0) {
            records.extend_from_slice(&fields[start + point * bytes..][..bytes]);
            start += count * bytes;
        }
    }
    Ok(records)
}

/// Lehmann's LZF. A control byte `LLLddddd` with `L = 0` precedes `d + 1` literal bytes. Otherwise
/// `L + 2` bytes are copied from earlier output; a further byte adds to `L = 7`, and one ends `d`.
fn lzf(mut packed: &[u8], length: usize) -> Option<Vec<u8>> {
    let mut output = Vec::new();
    while let Some(&control) = packed.split_off_first().filter(|_| output.len() < length) {
        let (mut run, low) = (usize::from(control >> 5), usize::from(control & 31));
        if run == 0 {
            output.extend_from_slice(packed.split_off(..=low)?);
            continue;
        } else if run == 7 {
            run += usize::from(*packed.split_off_first()?);
        }
        let distance = (low << 8) + usize::from(*packed.split_off_first()?) + 1;
        let start = output.len().checked_sub(distance)?;
        // The source may overlap what is being written.
        (start..start + run + 2).for_each(|index| output.push(output[index]));
    }
    (output.len() == length).then_some(output)
}
