//! The vertices of a polygonal Wavefront OBJ file.

use super::lines::Lines;
use super::table::{Dialect, Statements, Table};
use super::{Column, Opened};

/// `v`, the point, and at most a weight or a colour with its opacity.
const MAX_CELLS: usize = 8;

const STATEMENTS: Statements = Statements {
    row: "v",
    refusal: |keyword| {
        ["curv", "surf"].contains(&keyword).then_some(
            "the vertices of this OBJ file are control points, which do not lie on its curves and \
             surfaces; the command `equation` takes it",
        )
    },
    last: None,
};

pub(super) fn open(lines: Lines<'_>) -> Opened<'_> {
    let dialect = Dialect { statements: Some(STATEMENTS), ..Dialect::spaced(4, MAX_CELLS) };
    (Box::new(Table::new(lines, dialect)), Column::named(1, &["x", "y", "z"]))
}
