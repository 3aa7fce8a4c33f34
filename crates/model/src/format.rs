//! Telling a file's kind from its content.

use crate::fields::{Line, lines};

/// The kinds of input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A formula, or at least nothing else.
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
    /// Rows of numbers, or PLY.
    Points,
    /// Not text.
    Binary,
}

/// How much of a text is looked at.
const SAMPLE_BYTES: usize = 1 << 20;
const SAMPLE_LINES: usize = 40;

impl Format {
    /// The kind of `text`, as decoded by [`decode_text`](crate::decode_text).
    pub fn of(text: &str) -> Self {
        let text = text[..text.floor_char_boundary(SAMPLE_BYTES)].trim_start();
        let sample: Vec<Line> = lines(text).take(SAMPLE_LINES).collect();
        let Some(first) = sample.first() else { return Self::Formula };
        let after =
            |open: &[char]| text.strip_prefix(open).map(str::trim_start).unwrap_or_default();
        if first.text.trim() == "ply" {
            Self::Points
        } else if text.contains('\0') {
            Self::Binary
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
    line.fields[0].text == "cstype" || line.fields[0].text == "v" && is_point(line)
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
