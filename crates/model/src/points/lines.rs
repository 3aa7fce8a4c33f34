//! Numbered lines of decoded text with look-ahead, and their division into cells.

use std::collections::VecDeque;
use std::io::{BufRead, Read};
use std::ops::Range;

use super::PointError;
use super::list::List;
use crate::TextReader;

/// Bounds the memory for a file with no line ends.
pub(super) const MAX_LINE_BYTES: usize = 1 << 20;
/// A quoted remark may have some lines; past this many the mark was a slip.
const MAX_QUOTED_LINES: usize = 100;

/// The lines of a text that are not blank.
pub(super) struct Lines<'a> {
    reader: TextReader<Box<dyn Read + 'a>>,
    read: usize,
    ahead: VecDeque<(usize, String)>,
    division: Division,
}

/// Where a row ends.
pub(super) enum Division {
    Line,
    /// At a line end outside quotation marks.
    Record,
    Bracket(List),
}

impl<'a> Lines<'a> {
    pub(super) fn new(source: Box<dyn Read + 'a>, division: Division) -> Self {
        Self { reader: TextReader::new(source), read: 0, ahead: VecDeque::new(), division }
    }

    /// The next `count` lines with their numbers, or all that are left; they are not consumed.
    pub(super) fn peek(&mut self, count: usize) -> Result<&[(usize, String)], PointError> {
        while self.ahead.len() < count {
            let mut text = String::new();
            let Some(number) = self.read_line(&mut text)? else { break };
            self.ahead.push_back((number, text));
        }
        Ok(self.ahead.make_contiguous())
    }

    /// Drops the lines seen by [`peek`](Self::peek) that come before `line`.
    pub(super) fn skip_to(&mut self, line: usize) {
        self.ahead.retain(|(number, _)| *number >= line);
    }

    /// Puts the next line in `text` and returns its number.
    pub(super) fn next(&mut self, text: &mut String) -> Result<Option<usize>, PointError> {
        let Some((number, waiting)) = self.ahead.pop_front() else { return self.read_line(text) };
        *text = waiting;
        Ok(Some(number))
    }

    fn read_line(&mut self, text: &mut String) -> Result<Option<usize>, PointError> {
        if let Division::Bracket(list) = &mut self.division {
            return list.next(&mut self.reader, text);
        }
        text.clear();
        while text.trim().is_empty() {
            text.clear();
            if !self.append_line(text)? {
                return Ok(None);
            }
        }
        let line = self.read;
        while matches!(self.division, Division::Record) && ends_inside_quotes(text) {
            if self.read > line + MAX_QUOTED_LINES || !self.append_line(text)? {
                return Err(PointError::syntax(line, "a quotation mark is never closed"));
            }
        }
        text.truncate(text.trim_end_matches('\n').len());
        Ok(Some(line))
    }

    fn append_line(&mut self, text: &mut String) -> Result<bool, PointError> {
        let (line, room) = (self.read + 1, MAX_LINE_BYTES - text.len());
        let mut limited = self.reader.by_ref().take(room as u64);
        let count = limited.read_line(text);
        if limited.limit() == 0 {
            return Err(PointError::Limit { line, quantity: "the row's length", limit: "1 MiB" });
        }
        self.read = line;
        Ok(count? > 0)
    }
}

/// Whether a quoted cell goes on in the next line. A mark inside a cell, as in `3" pipe`, opens none.
fn ends_inside_quotes(text: &str) -> bool {
    if !text.contains('"') || is_comment(text) {
        return false;
    }
    let (mut inside, mut previous) = (false, ',');
    for character in text.chars() {
        if character == '"' {
            inside = !inside && ",;\t|\"".contains(previous);
        }
        previous = character;
    }
    inside
}

pub(super) fn is_comment(text: &str) -> bool {
    let text = text.trim_start();
    // A spreadsheet's #N/A or #DIV/0! is a bad cell, which must not hide its row.
    let failed = ["#N/A", "#DIV/0", "#NUM!", "#VALUE!", "#REF!", "#NAME?", "#NULL!"];
    text.starts_with('#') && !failed.iter().any(|cell| text.starts_with(cell))
        || text.starts_with('%')
        || text.starts_with("//")
        || text.starts_with("```")
}

/// Finds the cells of a line, without their quotes and padding, and drops empty ones at the end.
///
/// A space as `delimiter` stands for any run of white space.
pub(super) fn split(text: &str, delimiter: u8, cells: &mut Vec<Range<usize>>) {
    if split_plain(text, delimiter, cells) {
        return;
    }
    let bytes = text.as_bytes();
    let is_delimiter = |byte: u8| byte == delimiter || (delimiter == b' ' && byte == b'\t');
    let Range { start: mut position, end } = content(text);
    cells.clear();
    while position < end {
        let (start, mut quoted) = (position, false);
        while position < end && (quoted || !is_delimiter(bytes[position])) {
            quoted ^= bytes[position] == b'"' && text[start..].trim_start().starts_with('"');
            position += 1;
        }
        let cell = trimmed(text, start..position);
        if delimiter != b' ' || !cell.is_empty() {
            cells.push(cell);
        }
        position += 1;
    }
    while cells.last().is_some_and(Range::is_empty) {
        cells.pop();
    }
}

/// [`split`] for a line of bare numbers with single delimiters, as nearly all are; false for any other.
fn split_plain(text: &str, delimiter: u8, cells: &mut Vec<Range<usize>>) -> bool {
    let is_plain =
        |byte: u8| (b'+'..=b'9').contains(&byte) | (byte | 0x20 == b'e') | (byte == delimiter);
    if !text.bytes().fold(true, |all, byte| all & is_plain(byte)) {
        return false;
    }
    cells.clear();
    let mut start = 0;
    for end in memchr::memchr_iter(delimiter, text.as_bytes()).chain([text.len()]) {
        cells.push(start..end);
        start = end + 1;
    }
    !cells.iter().any(Range::is_empty)
}

/// The line without a comment at its end, or the brackets of `(1, 2),`.
fn content(text: &str) -> Range<usize> {
    let comment = text.find('#').filter(|_| !text.contains('"'));
    let text = match comment.map(|at| text.split_at(at)) {
        Some((before, after))
            if before.ends_with([' ', '\t'])
                && is_comment(after)
                && before.bytes().any(|b| b.is_ascii_digit()) =>
        {
            before
        }
        _ => text,
    };
    let opened = text.trim_start().trim_start_matches(['(', '[', '{']);
    if opened.len() == text.trim_start().len() {
        return 0..text.len();
    }
    let closed = opened.trim_end_matches([' ', ',', ';']);
    let inside = closed.trim_end_matches([')', ']', '}']);
    if inside.len() == closed.len() || inside.contains([')', ']', '}']) {
        return 0..text.len();
    }
    let start = text.len() - opened.len();
    start..start + inside.len()
}

fn trimmed(text: &str, range: Range<usize>) -> Range<usize> {
    let padding = |c: char| c == '"' || c.is_whitespace();
    let cell = text[range.clone()].trim_start_matches(padding);
    let start = range.end - cell.len();
    start..start + cell.trim_end_matches(padding).len()
}
