//! The vertices of a PLY file, in text or in binary of either byte order.

use std::io::Read;

use itertools::Itertools;

use super::lines::Lines;
use super::records::{Element, Property, Records, Scalar, ends_within};
use super::table::{Announced, Dialect, Table};
use super::{Opened, PointError, Rows};
use crate::number::excerpt;

/// The header is held in memory; the longest in use have a few hundred lines.
const MAX_HEADER_LINES: usize = 100_000;

/// Reads the header from `lines`, and passes the elements before the vertices there or in the binary `body`.
pub(super) fn open<'a>(
    mut lines: Lines<'a>,
    body: Option<Box<dyn Read + 'a>>,
) -> Result<Opened<'a>, PointError> {
    let (format, mut earlier, end) = header(&mut lines)?;
    let place = earlier.iter().position(|element| element.name == "vertex");
    earlier.truncate(place.map_or(0, |place| place + 1));
    let vertices = earlier
        .pop()
        .ok_or_else(|| PointError::syntax(end, "the header has no `element vertex`"))?;
    let columns = vertices.columns();
    if columns.is_empty() || vertices.count == 0 {
        return Err(PointError::Empty);
    }
    let source: Box<dyn Rows> = match (format.as_str(), body) {
        ("ascii", _) => Box::new(text_table(lines, &earlier, &vertices)?),
        ("binary_little_endian" | "binary_big_endian", Some(body)) => {
            Box::new(Records::new(body, format == "binary_big_endian", &earlier, vertices)?)
        }
        _ => {
            return Err(PointError::syntax(
                end,
                format!("cannot read the PLY format `{}`", excerpt(&format)),
            ));
        }
    };
    Ok((source, columns))
}

/// The format, the elements, and the line of `end_header`.
fn header(lines: &mut Lines<'_>) -> Result<(String, Vec<Element>, usize), PointError> {
    let (mut format, mut elements, mut text, mut line) =
        (String::new(), Vec::<Element>::new(), String::new(), 1);
    while line < MAX_HEADER_LINES
        && let Some(number) = lines.next(&mut text)?
    {
        line = number;
        let malformed = || {
            PointError::syntax(line, format!("`{}` is not a line of a PLY header", excerpt(&text)))
        };
        let scalar = |name| self::scalar(name).ok_or_else(malformed);
        let (name, scalar, length) = match text.split_whitespace().collect_vec()[..] {
            ["end_header"] => return Ok((format, elements, line)),
            [word] if word.eq_ignore_ascii_case("ply") => continue,
            ["comment" | "obj_info", ..] => continue,
            ["format", name, _] => {
                format = name.to_owned();
                continue;
            }
            ["element", name, count] => {
                let count = count.parse().map_err(|_| malformed())?;
                elements.push(Element {
                    name: name.to_owned(),
                    line,
                    count,
                    properties: Vec::new(),
                });
                continue;
            }
            ["property", "list", length, kind, name] => {
                (name, scalar(kind)?, Some(scalar(length)?))
            }
            ["property", kind, name] => (name, scalar(kind)?, None),
            _ => return Err(malformed()),
        };
        let property = Property { name: name.to_owned(), scalar, length };
        elements.last_mut().ok_or_else(malformed)?.properties.push(property);
    }
    Err(PointError::syntax(line, "the PLY header has no `end_header`"))
}

fn text_table<'a>(
    mut lines: Lines<'a>,
    earlier: &[Element],
    vertices: &Element,
) -> Result<Table<'a>, PointError> {
    let required =
        vertices.properties.iter().take_while(|property| property.length.is_none()).count();
    if vertices.properties[required..].iter().any(|property| property.length.is_none()) {
        return Err(PointError::syntax(
            vertices.line,
            "a list must come after the other properties of a vertex",
        ));
    }
    let mut text = String::new();
    for element in earlier.iter().filter(|element| !element.properties.is_empty()) {
        for _ in 0..element.count {
            lines.next(&mut text)?.ok_or_else(|| ends_within(element))?;
        }
    }
    let width = if required == vertices.properties.len() { required } else { usize::MAX };
    let announced =
        Some(Announced { line: vertices.line, rows: vertices.count, more_follows: true });
    Ok(Table::new(lines, Dialect { announced, ..Dialect::spaced(required, width) }))
}

fn scalar(name: &str) -> Option<Scalar> {
    Some(match name {
        "char" | "int8" => Scalar::Signed(1),
        "short" | "int16" => Scalar::Signed(2),
        "int" | "int32" => Scalar::Signed(4),
        "int64" => Scalar::Signed(8),
        "uchar" | "uint8" => Scalar::Unsigned(1),
        "ushort" | "uint16" => Scalar::Unsigned(2),
        "uint" | "uint32" => Scalar::Unsigned(4),
        "uint64" => Scalar::Unsigned(8),
        "float" | "float32" => Scalar::Float(4),
        "double" | "float64" => Scalar::Float(8),
        _ => return None,
    })
}
