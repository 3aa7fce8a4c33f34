//! Telling a file's kind from its content.

pub(crate) mod foreign;
mod formula;

use crate::fields::{Line, lines, raw_lines};
use crate::points::Kind;
use crate::{Error, decode_text, parse_number};

/// The kinds of input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A formula.
    Formula,
    /// Bézier patches, each with its degrees and control points.
    Bpt,
    /// Newell's bicubic patches, as indices into a list of vertices.
    Newell,
    /// Wavefront OBJ.
    Obj,
    /// The JSON of geomdl (NURBS-Python).
    Geomdl,
    /// An SVG document.
    Svg,
    /// Bare SVG path data.
    SvgPath,
    /// Rows or bracketed lists of numbers, or the vertices of PLY, PCD, OFF, STL or polygonal OBJ.
    Points,
    /// Not text.
    Binary,
    /// A STEP file (ISO 10303-21).
    Step,
}

/// How much of a file is looked at: enough to get past any licence or metadata above the data.
const SAMPLE_BYTES: usize = 1 << 20;
/// Every format shows itself within this many lines that are not comments.
const SAMPLE_LINES: usize = 40;
/// A line shows its kind within this many bytes; path data may be one line of any length.
const LINE_BYTES: usize = 1 << 14;
/// Instruments write many lines of settings above a table; it must be the most of this many.
const TABLE_LINES: usize = 1000;

impl Format {
    /// The kind of a file, in any encoding. One of another or no known kind is an error that says
    /// what to export instead, so a file is a formula only if it looks like one.
    ///
    /// ```
    /// use implicitize_model::Format;
    ///
    /// assert_eq!(Format::of_file(b"v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3")?, Format::Points);
    /// assert!(Format::of_file(b"0\nSECTION\n2\nENTITIES").unwrap_err().to_string().contains("DXF"));
    /// # Ok::<(), implicitize_model::Error>(())
    /// ```
    pub fn of_file(bytes: &[u8]) -> Result<Self, Error> {
        let start = &bytes[..bytes.len().min(SAMPLE_BYTES)];
        let text = decode_text(start);
        match Kind::of(start, &text).map_err(Error::Invalid)? {
            Kind::Obj | Kind::Table => {}
            _ => return Ok(Self::Points),
        }
        let unknown = |what: &str| {
            Err(Error::Invalid(format!(
                "the file is {what} of no known kind; give a formula such as x = t^2, y = t^3, \
                 curves and surfaces as SVG, STEP, OBJ or .bpt, or points as CSV, PLY or STL"
            )))
        };
        match Self::of(&text) {
            Self::Binary => unknown("binary data"),
            Self::Obj if !decode_text(bytes).lines().any(is_free_form) => Ok(Self::Points),
            Self::Formula if is_table(&text) => Ok(Self::Points),
            Self::Formula if !formula::is_plausible(&text) => unknown("text"),
            format => Ok(format),
        }
    }

    /// The kind of a text that was typed, which is a formula unless it is something else.
    pub fn of(text: &str) -> Self {
        let text = text[..text.floor_char_boundary(SAMPLE_BYTES)].trim_start();
        let sample = sample(text);
        let Some(first) = sample.first() else { return Self::Formula };
        let after =
            |open: &[char]| text.strip_prefix(open).map(str::trim_start).unwrap_or_default();
        if Kind::of_header(text).is_some() {
            Self::Points
        } else if text.contains('\0') {
            Self::Binary
        } else if is_step(text) {
            Self::Step
        } else if crate::points::listed_rows(text) > 1 {
            Self::Points
        } else if after(&['<']).starts_with(['?', '!'])
            || text.contains("<svg")
            || text.starts_with("<path ")
        {
            Self::Svg
        } else if after(&['{']).starts_with('"') {
            Self::Geomdl
        } else if is_path_data(first.text) {
            Self::SvgPath
        } else if sample.iter().any(is_obj) {
            Self::Obj
        } else if let Some(format) = patch_table(&sample) {
            format
        } else if sample.iter().filter(|line| is_point(line)).count() * 2 > sample.len().max(2) {
            Self::Points
        } else {
            Self::Formula
        }
    }
}

/// The first lines that are not comments, each cut short.
fn sample(text: &str) -> Vec<Line<'_>> {
    let starts = raw_lines(text).map(|line| &line[..line.floor_char_boundary(LINE_BYTES)]);
    starts.flat_map(lines).take(SAMPLE_LINES).collect()
}

/// The standard's name comes first, but for comments.
pub(crate) fn is_step(text: &str) -> bool {
    let mut text = text.trim_start();
    while let Some((_, rest)) = text.strip_prefix("/*").and_then(|rest| rest.split_once("*/")) {
        text = rest.trim_start();
    }
    text.starts_with("ISO-10303-21")
}

/// Whether the text is OBJ, with polygons or with free-form curves.
pub(crate) fn has_obj_statements(text: &str) -> bool {
    sample(text).iter().any(is_obj)
}

fn is_free_form(line: &str) -> bool {
    let keyword = line.trim_start().split([' ', '\t', ',', ';']).next();
    matches!(keyword, Some("cstype" | "curv" | "surf"))
}

/// Whether at least half of the lines are only numbers, or most are points.
fn is_table(text: &str) -> bool {
    let sample: Vec<Line> = lines(text).take(TABLE_LINES).collect();
    let is_numeric = |line: &&Line| {
        let brackets = ['(', ')', '[', ']', '{', '}'];
        let mut cells = line.fields.iter().map(|field| field.text.trim_matches(brackets));
        line.fields.len() > 1 && cells.all(|cell| parse_number(&cell.replace(',', ".")).is_ok())
    };
    let numeric = sample.iter().filter(is_numeric).count();
    let points = sample.iter().filter(|line| is_point(line)).count();
    let is_defined =
        sample.len() < SAMPLE_LINES && sample.iter().any(|line| line.text.contains(['=', '^']));
    numeric > 0 && 2 * numeric >= sample.len() && !is_defined || 2 * points > sample.len().max(2)
}

fn has_operator(line: &Line) -> bool {
    line.text.contains(['=', '^', '*', '(', '['])
        || line.fields.iter().any(|field| ["+", "-"].contains(&field.text))
}

fn is_path_data(line: &str) -> bool {
    let start = line.trim_start().strip_prefix(['M', 'm']).unwrap_or_default().trim_start();
    let is_number =
        start.trim_start_matches(['-', '+', '.']).starts_with(|c: char| c.is_ascii_digit());
    is_number && !line.contains(['=', '^', '*', '(', '/'])
}

fn is_point(line: &Line) -> bool {
    let numbers = line.fields.iter().filter(|field| field.is_number()).count();
    numbers >= 2 && !has_operator(line)
}

fn is_obj(line: &Line) -> bool {
    line.fields[0].text == "cstype" || ["v", "vn"].contains(&line.fields[0].text) && is_point(line)
}

/// A count, then either two degrees and points in space, or sixteen indices.
fn patch_table(sample: &[Line]) -> Option<Format> {
    let mut data = sample.iter().skip_while(|line| line.is_title());
    let whole_numbers = |line: &Line| {
        let all = line.fields.iter().all(|field| field.text.bytes().all(|b| b.is_ascii_digit()));
        all.then_some(line.fields.len())
    };
    match (whole_numbers(data.next()?)?, whole_numbers(data.next()?)?) {
        (1, 2) if data.next().is_none_or(|line| line.fields.len() != 2) => Some(Format::Bpt),
        (1, 4..) => Some(Format::Newell),
        _ => None,
    }
}
