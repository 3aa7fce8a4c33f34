//! The vertices of a PLY file, in text or in binary of either byte order.

use std::io::{self, BufReader, Read};

use itertools::Itertools;

use super::cell::Marks;
use super::lines::Lines;
use super::table::{Announced, Dialect, Table};
use super::{Column, PointError, Source};
use crate::number::excerpt;

#[derive(Clone, Copy)]
enum Scalar {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

impl Scalar {
    fn named(name: &str) -> Option<Self> {
        Some(match name {
            "char" | "int8" => Self::Signed(1),
            "short" | "int16" => Self::Signed(2),
            "int" | "int32" => Self::Signed(4),
            "int64" => Self::Signed(8),
            "uchar" | "uint8" => Self::Unsigned(1),
            "ushort" | "uint16" => Self::Unsigned(2),
            "uint" | "uint32" => Self::Unsigned(4),
            "uint64" => Self::Unsigned(8),
            "float" | "float32" => Self::Float(4),
            "double" | "float64" => Self::Float(8),
            _ => return None,
        })
    }

    fn size(self) -> usize {
        let (Self::Signed(size) | Self::Unsigned(size) | Self::Float(size)) = self;
        size
    }

    fn read(self, source: &mut impl Read, big_endian: bool) -> io::Result<f64> {
        let mut bytes = [0; 8];
        source.read_exact(&mut bytes[..self.size()])?;
        if big_endian {
            bytes[..self.size()].reverse();
        }
        let (bits, unused) = (u64::from_le_bytes(bytes), 64 - 8 * self.size());
        Ok(match self {
            Self::Signed(_) => ((bits << unused).cast_signed() >> unused) as f64,
            Self::Unsigned(_) => bits as f64,
            Self::Float(4) => f32::from_bits(bits as u32).into(),
            Self::Float(_) => f64::from_bits(bits),
        })
    }
}

struct Property {
    name: String,
    scalar: Scalar,
    /// For a list, the type of its length.
    length: Option<Scalar>,
}

struct Element {
    name: String,
    line: usize,
    count: usize,
    properties: Vec<Property>,
}

/// The length of the header, if `prefix` starts a binary PLY file.
pub(super) fn binary_header_length(prefix: &[u8]) -> Option<usize> {
    let find =
        |text: &[u8], word: &[u8]| text.windows(word.len()).position(|window| window == word);
    const END: &[u8] = b"\nend_header";
    let end = find(prefix.strip_prefix(b"ply")?, END)? + 3 + END.len();
    find(&prefix[..end], b"\nformat binary")?;
    Some(end + find(&prefix[end..], b"\n")? + 1)
}

/// Reads the header from `lines`, and passes the elements before the vertices there or in the binary `body`.
pub(super) fn open<'a>(
    mut lines: Lines<'a>,
    body: Option<Box<dyn Read + 'a>>,
) -> Result<(Source<'a>, Vec<Column>), PointError> {
    let (format, mut earlier, end) = header(&mut lines)?;
    let place = earlier.iter().position(|element| element.name == "vertex");
    earlier.truncate(place.map_or(0, |place| place + 1));
    let vertices = earlier
        .pop()
        .ok_or_else(|| PointError::syntax(end, "the header has no `element vertex`"))?;
    let scalars =
        vertices.properties.iter().enumerate().filter(|(_, property)| property.length.is_none());
    let column = |(field, property): (usize, &Property)| Column {
        field,
        name: Some(property.name.clone()),
        sample: Vec::new(),
    };
    let columns = scalars.map(column).collect_vec();
    if columns.is_empty() || vertices.count == 0 {
        return Err(PointError::Empty);
    }
    let source = match (format.as_str(), body) {
        ("ascii", _) => Source::Text(text_table(lines, &earlier, &vertices)?),
        ("binary_little_endian" | "binary_big_endian", Some(body)) => {
            Source::Binary(Records::new(body, format == "binary_big_endian", &earlier, vertices)?)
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
    const MAX_LINES: usize = 100_000;
    let (mut format, mut elements, mut text, mut line) =
        (String::new(), Vec::<Element>::new(), String::new(), 1);
    while line < MAX_LINES
        && let Some(number) = lines.next(&mut text)?
    {
        line = number;
        let malformed = || {
            PointError::syntax(line, format!("`{}` is not a line of a PLY header", excerpt(&text)))
        };
        let scalar = |name| Scalar::named(name).ok_or_else(malformed);
        let (name, scalar, length) = match text.split_whitespace().collect_vec()[..] {
            ["end_header"] => return Ok((format, elements, line)),
            ["ply" | "PLY"] | ["comment" | "obj_info", ..] => continue,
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
    let marks = Marks::default();
    Ok(Table::new(
        lines,
        Dialect { delimiter: b' ', marks, width, required, header: None, announced },
    ))
}

fn ends_within(element: &Element) -> PointError {
    PointError::syntax(element.line, "the file ends within this element, before the vertices")
}

/// The vertices of a binary file.
pub(super) struct Records<'a> {
    body: BufReader<Box<dyn Read + 'a>>,
    big_endian: bool,
    vertices: Element,
    number: usize,
    fields: Vec<f64>,
}

impl<'a> Records<'a> {
    fn new(
        body: Box<dyn Read + 'a>,
        big_endian: bool,
        earlier: &[Element],
        vertices: Element,
    ) -> Result<Self, PointError> {
        let (mut body, mut fields) = (BufReader::with_capacity(1 << 16, body), Vec::new());
        for element in earlier.iter().filter(|element| !element.properties.is_empty()) {
            for _ in 0..element.count {
                read_record(&mut body, element, big_endian, &mut fields)
                    .map_err(|_| ends_within(element))?;
            }
        }
        Ok(Self { body, big_endian, vertices, number: 0, fields })
    }

    pub(super) fn number(&self) -> usize {
        self.number
    }

    /// Appends the next vertex's `columns` to `values`; `false` at the end.
    pub(super) fn read(
        &mut self,
        columns: &[Column],
        values: &mut Vec<f64>,
    ) -> Result<bool, PointError> {
        let Element { line, count, .. } = self.vertices;
        if self.number == count {
            return Ok(false);
        }
        self.number += 1;
        let fault = |problem| Err(PointError::Vertex { vertex: self.number, problem });
        match read_record(&mut self.body, &self.vertices, self.big_endian, &mut self.fields) {
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
                return fault(format!(
                    "the file ends here, but line {line} announces {count} vertices"
                ));
            }
            other => other?,
        }
        for column in columns {
            let value = self.fields[column.field];
            if !value.is_finite() {
                return fault(format!(
                    "{} is {value}",
                    excerpt(&self.vertices.properties[column.field].name)
                ));
            }
            values.push(value);
        }
        Ok(true)
    }
}

/// Reads one value for each property; of a list, only its length is kept.
fn read_record(
    body: &mut impl Read,
    element: &Element,
    big_endian: bool,
    fields: &mut Vec<f64>,
) -> io::Result<()> {
    fields.clear();
    for property in &element.properties {
        let value = property.length.unwrap_or(property.scalar).read(body, big_endian)?;
        if property.length.is_some() {
            let bytes = (value * property.scalar.size() as f64) as u64;
            if io::copy(&mut body.by_ref().take(bytes), &mut io::sink())? < bytes {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
        }
        fields.push(value);
    }
    Ok(())
}
