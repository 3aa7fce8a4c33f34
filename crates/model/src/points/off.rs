//! The vertices of a Geomview OFF file.
//!
//! After the keyword `[ST][C][N][4][n]OFF` come the dimension (with `n`), the numbers of vertices,
//! faces and edges, and for each vertex its point, normal (`N`), colour (`C`) and texture (`ST`).

use std::io::Read;

use super::lines::{Lines, is_comment};
use super::records::{Element, Property, Records, Scalar};
use super::table::{Announced, Dialect, Table};
use super::{Column, Opened, PointError};
use crate::default_names;
use crate::number::excerpt;

/// As many as a formula may have coordinates.
const MAX_DIMENSION: usize = 1000;

pub(super) struct Keyword<'a> {
    /// The most numbers after the point and its normal.
    extras: usize,
    has_normals: bool,
    is_homogeneous: bool,
    has_dimension: bool,
    /// Some files run the first count into the keyword.
    rest: &'a str,
}

impl<'a> Keyword<'a> {
    pub(super) fn parse(word: &'a str) -> Option<Self> {
        let (mut prefixes, rest) = word.split_once("OFF")?;
        let [texture, colour, has_normals, is_homogeneous, has_dimension] =
            ["ST", "C", "N", "4", "n"].map(|prefix| {
                prefixes.strip_prefix(prefix).map(|after| prefixes = after).is_some()
            });
        let extras = 2 * usize::from(texture) + 4 * usize::from(colour);
        (prefixes.is_empty() && rest.bytes().all(|byte| byte.is_ascii_digit())).then_some(Self {
            extras,
            has_normals,
            is_homogeneous,
            has_dimension,
            rest,
        })
    }
}

/// Reads the header from `lines`, and the vertices there or in the binary `body`.
pub(super) fn open<'a>(
    mut lines: Lines<'a>,
    mut body: Option<Box<dyn Read + 'a>>,
) -> Result<Opened<'a>, PointError> {
    let (mut line, first) = words(&mut lines)?;
    let keyword = first.first().and_then(|word| Keyword::parse(word)).ok_or(PointError::Empty)?;
    if keyword.is_homogeneous {
        return Err(PointError::syntax(
            line,
            "homogeneous vertices cannot be read; save as plain OFF",
        ));
    }
    let skipped = usize::from(keyword.has_dimension);
    let mut counts = first[1..].to_vec();
    counts.splice(..0, Some(keyword.rest.to_owned()).filter(|rest| !rest.is_empty()));
    if let Some(body) = &mut body {
        let count = |_| Scalar::Signed(4).read(body, true).map(|count| count.to_string());
        counts = (0..skipped + 3).map(count).collect::<Result<_, _>>()?;
    }
    // Some programs leave out the number of edges.
    while counts.len() < skipped + 2 {
        let more;
        (line, more) = words(&mut lines)?;
        counts.extend(more);
    }
    let count = |word: &String| {
        let problem = || format!("expected a count in the OFF header, not `{}`", excerpt(word));
        word.parse::<usize>().map_err(|_| PointError::syntax(line, problem()))
    };
    let counts: Vec<usize> = counts.iter().map(count).collect::<Result<_, _>>()?;
    let (dimension, rows) = (if keyword.has_dimension { counts[0] } else { 3 }, counts[skipped]);
    if !(2..=MAX_DIMENSION).contains(&dimension) {
        return Err(PointError::syntax(line, format!("points cannot have dimension {dimension}")));
    } else if rows == 0 {
        return Err(PointError::Empty);
    }
    let mut names = default_names(dimension, &[]);
    if keyword.has_normals {
        names.extend(names.clone().iter().map(|name| format!("n{name}")));
    }
    let (columns, width) = (Column::named(0, &names), names.len() + keyword.extras);
    let Some(body) = body else {
        let announced = Some(Announced { line, rows, more_follows: true });
        let dialect = Dialect { announced, ..Dialect::spaced(names.len(), width) };
        return Ok((Box::new(Table::new(lines, dialect)), columns));
    };
    names.resize(width, String::new());
    let property = |name| Property { name, scalar: Scalar::Float(4), length: None };
    let properties = names.into_iter().map(property).collect();
    let vertices = Element { name: String::new(), line, count: rows, properties };
    Ok((Box::new(Records::new(body, true, &[], vertices)?), columns))
}

/// The number and the words of the next line that is no comment.
fn words(lines: &mut Lines<'_>) -> Result<(usize, Vec<String>), PointError> {
    let mut text = String::new();
    loop {
        let line = lines.next(&mut text)?.ok_or(PointError::Empty)?;
        if !is_comment(&text) {
            let data = text.split(['#', '/']).next().unwrap_or_default();
            return Ok((line, data.split_whitespace().map(str::to_owned).collect()));
        }
    }
}
