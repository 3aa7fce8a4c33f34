//! Lines of numbers in patch files, with the place of each for messages.

use rug::Rational;

use crate::number::excerpt;
use crate::{Error, parse_number};

/// A line that holds more than a comment.
pub(crate) struct Line<'a> {
    pub(crate) text: &'a str,
    /// Never empty.
    pub(crate) fields: Vec<Field<'a>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Field<'a> {
    pub(crate) text: &'a str,
    file: &'a str,
}

/// Fields are split by spaces, semicolons and commas. Where spaces or semicolons already split a
/// line, as in `1,5 0 2,25`, a comma inside a field is a decimal comma.
pub(crate) fn lines(file: &str) -> impl Iterator<Item = Line<'_>> {
    raw_lines(file).filter_map(move |line| {
        let text = line.split('#').next().unwrap_or_default();
        let split = |commas: bool| {
            let splits = move |c: char| c.is_whitespace() || c == ';' || commas && c == ',';
            text.split(splits).map(|part| part.trim_matches('"')).filter(|part| !part.is_empty())
        };
        let is_one_number =
            |part: &str| part.trim_matches(',') == part && part.matches([',', '.']).count() < 2;
        let splits_at_commas = split(false).count() < 2 || !split(false).all(is_one_number);
        let fields: Vec<_> = split(splits_at_commas).map(|text| Field { text, file }).collect();
        (!fields.is_empty()).then_some(Line { text, fields })
    })
}

/// The text between line ends of either kind.
pub(crate) fn raw_lines(file: &str) -> impl Iterator<Item = &str> {
    let ends = memchr::memchr2_iter(b'\n', b'\r', file.as_bytes()).chain([file.len()]);
    ends.scan(0, |start, end| Some(&file[std::mem::replace(start, end + 1)..end]))
}

impl Line<'_> {
    /// Whether this is a heading above the data.
    pub(crate) fn is_title(&self) -> bool {
        !self.fields[0].is_number()
    }
}

impl Field<'_> {
    fn offset(&self) -> usize {
        self.text.as_ptr().addr() - self.file.as_ptr().addr()
    }

    pub(crate) fn error(&self, problem: impl Into<String>) -> Error {
        Error::syntax(self.file, self.offset(), problem)
    }

    /// Gives this field's place to an error that has none.
    pub(crate) fn locate(&self, error: Error) -> Error {
        match error {
            Error::Invalid(problem) => self.error(problem),
            placed => placed,
        }
    }

    pub(crate) fn is_number(&self) -> bool {
        parse_number(&self.text.replace(',', ".")).is_ok()
    }

    pub(crate) fn number(&self) -> Result<Rational, Error> {
        let value = parse_number(&self.text.replace(',', "."));
        value.map_err(|cause| Error::number(self.file, self.offset(), cause))
    }

    /// A whole number, which a message calls `what`.
    pub(crate) fn count(&self, what: &str) -> Result<usize, Error> {
        let count = self.text.parse::<u32>().map(|count| count as usize);
        count.map_err(|_| self.error(format!("expected {what}, not `{}`", excerpt(self.text))))
    }
}

pub(crate) fn numbers(fields: &[Field]) -> Result<Vec<Rational>, Error> {
    fields.iter().map(Field::number).collect()
}
