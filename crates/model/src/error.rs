//! What can be wrong with a formula or a patch file.

use std::fmt;

use implicitize_algebra::ErrorKind;

use crate::NumberError;

/// A position in a text. Lines and columns count characters from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

impl Place {
    /// The place of the byte at `offset`.
    pub(crate) fn of(text: &str, offset: usize) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let line_start = before.rfind('\n').map_or(0, |index| index + 1);
        Self {
            line: before.matches('\n').count() + 1,
            column: before[line_start..].chars().count() + 1,
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "line {}, column {}", self.line, self.column)
    }
}

/// Why a formula or a patch could not be read or made rational.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text breaks the rules of its format.
    #[error("{place}: {problem}")]
    Syntax {
        /// Where.
        place: Place,
        /// What is wrong there.
        problem: String,
    },
    /// A number cannot be read.
    #[error("{place}: {cause}")]
    Number {
        /// Where.
        place: Place,
        /// What is wrong with it.
        cause: NumberError,
    },
    /// The parts are well formed but do not describe a curve or surface together.
    #[error("{0}")]
    Invalid(String),
    /// Nothing says which symbols are the parameters.
    #[error("cannot tell which of {} are parameters", .symbols.join(", "))]
    UnclearParameters {
        /// The formula's symbols.
        symbols: Vec<String>,
    },
    /// The text is an equation in the coordinates, such as `x^2 + y^2 = 1`, and has no parameters.
    #[error(
        "this is an implicit equation or one expression, not a parameterization; give each coordinate, as in x = t^2, y = t^3"
    )]
    Implicit,
    /// The parameters are tied by conditions, so the formula is not a map.
    #[error("this needs free parameters, and the formula ties its own by a condition")]
    Conditions,
    /// A division by an expression that is zero for all parameter values.
    #[error("{place}: the denominator of {coordinate} is zero")]
    ZeroDenominator {
        /// The division.
        place: Place,
        /// The coordinate it belongs to.
        coordinate: String,
    },
    /// A number such as `sqrt(2)` or `pi`.
    #[error("{place}: {expression} is not rational")]
    IrrationalNumber {
        /// Where.
        place: Place,
        /// The number as written.
        expression: String,
    },
    /// A function such as `log(t)` or `sin(t^2)`, which no change of parameter here makes rational.
    #[error("{place}: {expression} cannot be made rational")]
    IrrationalFunction {
        /// Where.
        place: Place,
        /// The function as written.
        expression: String,
    },
    /// A symbol is used in two algebraically independent ways, as in `x = t, y = sin(t)`.
    #[error("{place}: {symbol} stands {uses}, so there is no polynomial equation{}", if *is_only_parameter { "" } else { " unless a change of parameters separates the two" })]
    Transcendental {
        /// The second use.
        place: Place,
        /// The symbol.
        symbol: String,
        /// The two uses, in words.
        uses: String,
        /// Otherwise an equation may still exist, as for the cylinder `(cos(u + v), sin(u + v), v)`.
        is_only_parameter: bool,
    },
    /// The input is past a limit.
    #[error("{}{quantity} is past the limit of {limit}", prefix(.place))]
    Limit {
        /// Where, if one place is to blame.
        place: Option<Place>,
        /// What is too large.
        quantity: &'static str,
        /// The most allowed.
        limit: usize,
    },
}

fn prefix(place: &Option<Place>) -> String {
    place.map(|place| format!("{place}: ")).unwrap_or_default()
}

impl Error {
    /// The class of this error.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Number { cause, .. } => cause.kind(),
            Self::Limit { .. } => ErrorKind::Limit,
            Self::Conditions
            | Self::IrrationalNumber { .. }
            | Self::IrrationalFunction { .. }
            | Self::Transcendental { .. } => ErrorKind::NoAnswer,
            _ => ErrorKind::BadInput,
        }
    }

    pub(crate) fn syntax(text: &str, offset: usize, problem: impl Into<String>) -> Self {
        Self::Syntax { place: Place::of(text, offset), problem: problem.into() }
    }

    pub(crate) fn number(text: &str, offset: usize, cause: NumberError) -> Self {
        Self::Number { place: Place::of(text, offset), cause }
    }
}

/// A bound on some quantity of the input.
#[derive(Clone, Copy)]
pub(crate) struct Limit {
    pub(crate) quantity: &'static str,
    pub(crate) most: usize,
}

impl Limit {
    pub(crate) fn check(self, value: usize) -> Result<(), Error> {
        if value > self.most { Err(self.passed(None)) } else { Ok(()) }
    }

    pub(crate) fn check_at(self, value: usize, text: &str, offset: usize) -> Result<(), Error> {
        if value > self.most { Err(self.passed(Some(Place::of(text, offset)))) } else { Ok(()) }
    }

    pub(crate) fn passed(self, place: Option<Place>) -> Error {
        Error::Limit { place, quantity: self.quantity, limit: self.most }
    }
}

/// The recursive parser boxes its errors to keep its stack frames small.
impl From<Box<Error>> for Error {
    fn from(error: Box<Error>) -> Self {
        *error
    }
}
