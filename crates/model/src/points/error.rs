//! What can be wrong with a point file.

use std::io;

use implicitize_algebra::ErrorKind;

use crate::NumberError;

/// Why a point file could not be read. Lines and columns count from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PointError {
    /// The source failed.
    #[error("cannot read the points: {0}")]
    Io(String),
    /// No row holds numbers.
    #[error("there are no points; write one point a line, as in 1.5,-2")]
    Empty,
    /// A cell is not a finite number.
    #[error("line {line}, column {column}: {cause}")]
    Number {
        /// The line.
        line: usize,
        /// The column of the table.
        column: usize,
        /// What is wrong with the cell.
        cause: NumberError,
    },
    /// A row has more or fewer cells than the others.
    #[error("line {line}: the row has {found} {}, but the others have {expected}", if *found == 1 { "value" } else { "values" })]
    Ragged {
        /// The line.
        line: usize,
        /// Its number of cells.
        found: usize,
        /// The table's number of columns.
        expected: usize,
    },
    /// A line breaks the rules of its format.
    #[error("line {line}: {problem}")]
    Syntax {
        /// The line.
        line: usize,
        /// What is wrong there.
        problem: String,
    },
    /// A vertex of a binary file is missing or not finite.
    #[error("vertex {vertex}: {problem}")]
    Vertex {
        /// The number of the vertex.
        vertex: usize,
        /// What is wrong with it.
        problem: String,
    },
    /// The file does not have the columns asked for, or is of another format.
    #[error("{0}")]
    Layout(String),
    /// A line or a number is past a limit.
    #[error("line {line}: {quantity} is past the limit of {limit}")]
    Limit {
        /// The line.
        line: usize,
        /// What is too large.
        quantity: &'static str,
        /// The most allowed.
        limit: &'static str,
    },
}

impl PointError {
    /// The class of this error.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Number { cause, .. } => cause.kind(),
            Self::Limit { .. } => ErrorKind::Limit,
            _ => ErrorKind::BadInput,
        }
    }

    pub(super) fn syntax(line: usize, problem: impl Into<String>) -> Self {
        Self::Syntax { line, problem: problem.into() }
    }
}

impl From<io::Error> for PointError {
    fn from(error: io::Error) -> Self {
        Self::Io(error.to_string())
    }
}
