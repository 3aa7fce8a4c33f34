//! ResPol's input format.

use crate::{Error, Result, System};
use std::str::FromStr;

/// The text still to read, and the whole for locating errors.
struct Reader<'a> {
    text: &'a str,
    rest: &'a str,
}

impl Reader<'_> {
    fn skip_blanks(&mut self) {
        loop {
            self.rest = self
                .rest
                .trim_start_matches(|c: char| c.is_whitespace() || ",;\u{feff}".contains(c));
            let Some(comment) = self.rest.strip_prefix('#') else { return };
            self.rest = comment.trim_start_matches(|c| c != '\n' && c != '\r');
        }
    }

    fn sees(&mut self, symbol: char) -> bool {
        self.skip_blanks();
        self.rest.starts_with(symbol)
    }

    fn take(&mut self, symbol: char) -> bool {
        let found = self.sees(symbol);
        if found {
            self.rest = &self.rest[symbol.len_utf8()..];
        }
        found
    }

    fn error(&self, problem: String) -> Error {
        let before = &self.text[..self.text.len() - self.rest.len()];
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        Error::Syntax { line: before.matches('\n').count() + 1, column, problem }
    }

    fn word(&self) -> &str {
        let ends = |c: char| c.is_whitespace() || ",;[]|#".contains(c);
        self.rest.split(ends).next().unwrap_or_default()
    }

    fn unexpected(&self, expected: &str) -> Error {
        let shown = self.rest.chars().take(self.word().chars().count().clamp(1, 24));
        let found = match shown.collect::<String>() {
            word if word.is_empty() => "the end of the input".into(),
            word => format!("'{}'", word.escape_debug()),
        };
        self.error(format!("expected {expected}, found {found}"))
    }

    fn expect(&mut self, symbol: char, expected: &str) -> Result<()> {
        if self.take(symbol) { Ok(()) } else { Err(self.unexpected(expected)) }
    }

    fn number<T: FromStr>(&mut self, expected: &str) -> Result<T> {
        self.skip_blanks();
        let value = self.word().parse().map_err(|_| self.unexpected(expected))?;
        self.rest = &self.rest[self.word().len()..];
        Ok(value)
    }

    fn point(&mut self, dimension: usize, place: usize, total: usize) -> Result<Vec<i64>> {
        self.expect('[', &format!("point {} of the {total} that the sizes announce", place + 1))?;
        let point = (0..dimension).map(|_| self.number("a 64-bit integer coordinate"));
        let point = point.collect::<Result<_>>()?;
        self.expect(']', &format!("']' after {dimension} coordinates"))?;
        Ok(point)
    }
}

impl System {
    /// Whether the text starts as ResPol's format does: whole numbers, then a bar or a bracket.
    pub fn is_respol(text: &str) -> bool {
        let mut reader = Reader { text, rest: text };
        let numbers = std::iter::from_fn(|| reader.number::<i64>("").ok()).count();
        numbers > 0 && (reader.sees('|') || reader.take('[') && reader.sees('['))
    }
}

impl FromStr for System {
    type Err = Error;

    /// Reads ResPol's format: the dimension `n`; the `n + 1` support sizes; which coefficients to
    /// keep; and all the points as one bracketed list.
    ///
    /// `| i j ...` keeps those coefficients, numbered from 0, and a bare `|` keeps all. Without a
    /// bar, the first of each support is kept.
    fn from_str(text: &str) -> Result<System> {
        let mut reader = Reader { text, rest: text };
        let dimension = reader.number::<u32>("the number of variables")? as usize;
        let expected = format!("{} positive support sizes", dimension + 1);
        let sizes = (0..=dimension).map(|_| reader.number::<std::num::NonZeroU32>(&expected));
        let sizes = sizes.collect::<Result<Vec<_>>>()?;
        let total = sizes.iter().map(|size| size.get() as usize).sum();

        let (has_bar, mut kept) = (reader.take('|'), Vec::new());
        while has_bar && !reader.sees('[') {
            kept.push(reader.number("a coefficient's number or '['")?);
        }
        reader.expect('[', &format!("'|' or '[' after {expected}"))?;
        let (mut supports, mut place) = (Vec::new(), 0);
        for size in sizes {
            if !has_bar {
                kept.push(place);
            }
            let places = place..place + size.get() as usize;
            place = places.end;
            let points = places.map(|place| reader.point(dimension, place, total));
            supports.push(points.collect::<Result<Vec<_>>>()?);
        }
        reader.expect(']', &format!("']' after the {total} points that the sizes announce"))?;
        reader.take('|');
        reader.skip_blanks();
        if !reader.rest.is_empty() {
            return Err(reader.unexpected("nothing after the points"));
        }
        if kept.is_empty() {
            System::generic(&supports)
        } else {
            System::projected(&supports, &kept)
        }
    }
}
