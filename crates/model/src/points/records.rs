//! Rows of binary numbers, laid out as a header says.

use std::io::{self, BufReader, Read};

use super::{Column, PointError, Rows};
use crate::number::excerpt;

#[derive(Clone, Copy)]
pub(super) enum Scalar {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

impl Scalar {
    fn size(self) -> usize {
        let (Self::Signed(size) | Self::Unsigned(size) | Self::Float(size)) = self;
        size
    }

    pub(super) fn read(self, source: &mut impl Read, big_endian: bool) -> io::Result<f64> {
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

pub(super) struct Property {
    pub(super) name: String,
    pub(super) scalar: Scalar,
    /// For a list, the type of its length.
    pub(super) length: Option<Scalar>,
}

pub(super) struct Element {
    pub(super) name: String,
    pub(super) line: usize,
    pub(super) count: usize,
    pub(super) properties: Vec<Property>,
}

impl Element {
    /// The properties that are no lists.
    pub(super) fn columns(&self) -> Vec<Column> {
        let scalars =
            self.properties.iter().enumerate().filter(|(_, property)| property.length.is_none());
        scalars.flat_map(|(field, property)| Column::named(field, &[&property.name])).collect()
    }
}

pub(super) fn ends_within(element: &Element) -> PointError {
    PointError::syntax(element.line, "the file ends within this element, before the vertices")
}

/// The vertices of a binary file.
pub(super) struct Records<'a> {
    body: BufReader<Box<dyn Read + 'a>>,
    big_endian: bool,
    vertices: Element,
    number: usize,
    fields: Vec<f64>,
    /// How many vertices were skipped for a NaN; `None` where that is an error.
    gaps: Option<usize>,
}

impl<'a> Records<'a> {
    pub(super) fn new(
        body: Box<dyn Read + 'a>,
        big_endian: bool,
        earlier: &[Element],
        vertices: Element,
    ) -> Result<Self, PointError> {
        let (mut body, mut fields) = (BufReader::new(body), Vec::new());
        for element in earlier.iter().filter(|element| !element.properties.is_empty()) {
            for _ in 0..element.count {
                read_record(&mut body, element, big_endian, &mut fields)
                    .map_err(|_| ends_within(element))?;
            }
        }
        Ok(Self { body, big_endian, vertices, number: 0, fields, gaps: None })
    }

    pub(super) fn with_gaps(self) -> Self {
        Self { gaps: Some(0), ..self }
    }
}

impl Rows for Records<'_> {
    fn read(&mut self, columns: &[Column], values: &mut Vec<f64>) -> Result<bool, PointError> {
        let Element { line, count, .. } = self.vertices;
        while self.number < count {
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
            let fields = columns.iter().map(|column| (column.field, self.fields[column.field]));
            match (fields.clone().find(|(_, value)| !value.is_finite()), &mut self.gaps) {
                (Some((_, value)), Some(gaps)) if value.is_nan() => *gaps += 1,
                (Some((field, value)), _) => {
                    return fault(format!(
                        "{} is {value}",
                        excerpt(&self.vertices.properties[field].name)
                    ));
                }
                (None, _) => {
                    values.extend(fields.map(|(_, value)| value));
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn line(&self) -> usize {
        self.number
    }

    fn gaps(&self) -> usize {
        self.gaps.unwrap_or(0)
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
