//! The numbers and names inside SVG attributes. They are read here, not through doubles, to stay exact.

use rug::Rational;

use crate::number::excerpt;
use crate::{Error, parse_number};

#[derive(Clone)]
pub(super) struct Scanner<'a> {
    file: &'a str,
    rest: &'a str,
    /// Where the scanned text ends in the file.
    end: usize,
}

impl<'a> Scanner<'a> {
    /// Scans `text`, which starts at `offset` in `file`.
    pub(super) fn new(file: &'a str, text: &'a str, offset: usize) -> Self {
        let mut scanner = Self { file, rest: text, end: offset + text.len() };
        scanner.skip(0);
        scanner
    }

    /// Moves past `length` bytes and the separators and comments after them.
    fn skip(&mut self, length: usize) {
        self.rest = &self.rest[length..];
        loop {
            self.rest = self.rest.trim_start_matches(|c: char| c.is_whitespace() || c == ',');
            let Some(comment) = self.rest.strip_prefix('#') else { return };
            self.rest = comment.trim_start_matches(|c| c != '\n');
        }
    }

    pub(super) fn is_done(&self) -> bool {
        self.rest.is_empty()
    }

    pub(super) fn finish(&self) -> Result<(), Error> {
        if self.is_done() { Ok(()) } else { Err(self.expected("the end of the value")) }
    }

    /// The text of CSS's `path("...")`, or else all that is left.
    pub(super) fn unwrapped(mut self) -> Self {
        let call = self.rest.trim_end().strip_suffix(')').filter(|_| self.eat("path("));
        if let Some(call) = call {
            let inside = call["path(".len()..].trim().trim_matches(['"', '\'']);
            let start = self.rest.find(inside).unwrap_or(0);
            return Self::new(self.file, inside, self.end - self.rest.len() + start);
        }
        self
    }

    /// The next name, in lower case; empty if there is none.
    pub(super) fn word(&mut self) -> String {
        let after = match self.rest.starts_with(|c: char| c.is_ascii_alphabetic()) {
            true => self.rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric()),
            false => self.rest,
        };
        let word = self.rest[..self.rest.len() - after.len()].to_ascii_lowercase();
        self.skip(word.len());
        word
    }

    pub(super) fn error(&self, problem: impl Into<String>) -> Error {
        Error::syntax(self.file, self.end - self.rest.len(), problem)
    }

    pub(super) fn expected(&self, what: &str) -> Error {
        match self.rest.split_whitespace().next() {
            Some(found) => self.error(format!("expected {what}, not `{}`", excerpt(found))),
            None => self.error(format!("expected {what}, but the data ends")),
        }
    }

    pub(super) fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest.starts_with(prefix);
        if found {
            self.skip(prefix.len());
        }
        found
    }

    /// The next character, if it is one of `choices`.
    pub(super) fn one_of(&mut self, choices: &str) -> Option<char> {
        let found = self.rest.chars().next().filter(|&next| choices.contains(next))?;
        self.skip(found.len_utf8());
        Some(found)
    }

    pub(super) fn flag(&mut self) -> Result<bool, Error> {
        self.one_of("01").map(|flag| flag == '1').ok_or_else(|| self.expected("a flag 0 or 1"))
    }

    pub(super) fn number(&mut self) -> Result<Rational, Error> {
        let value = self.digits()?;
        self.skip(0);
        Ok(value)
    }

    /// A number and the unit or `%` that touches it.
    pub(super) fn dimension(&mut self) -> Result<(Rational, &'a str), Error> {
        let value = self.digits()?;
        let after = self.rest.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '%');
        let unit = &self.rest[..self.rest.len() - after.len()];
        self.skip(unit.len());
        Ok((value, unit))
    }

    /// A number ends wherever it cannot go on, so `1.5.5-2` is three.
    fn digits(&mut self) -> Result<Rational, Error> {
        let digits = |text: &'a str| text.trim_start_matches(|c: char| c.is_ascii_digit());
        let unsigned = |text: &'a str| text.strip_prefix(['+', '-', '−']).unwrap_or(text);
        let mut after = digits(unsigned(self.rest));
        after = after.strip_prefix('.').map_or(after, digits);
        let exponent = after.strip_prefix(['e', 'E']).map(unsigned);
        after = exponent.filter(|text| digits(text) != *text).map_or(after, digits);
        let length = self.rest.len() - after.len();
        if length == 0 {
            return Err(self.expected("a number"));
        }
        let value = parse_number(&self.rest[..length])
            .map_err(|cause| Error::number(self.file, self.end - self.rest.len(), cause))?;
        self.rest = after;
        Ok(value)
    }

    pub(super) fn pair(&mut self) -> Result<[Rational; 2], Error> {
        Ok([self.number()?, self.number()?])
    }
}
