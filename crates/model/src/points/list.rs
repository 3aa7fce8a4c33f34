//! Points as programs print them: `(1, 2), (3, 4)`, `[[1, 2], [3, 4]]`, `[1 2; 3 4]`, or JSON's
//! `[{"x": 1, "y": 2}]`, with line breaks anywhere.
//!
//! Each innermost pair of brackets becomes one line of a table. The keys of objects become its header.

use std::io::BufRead;

use itertools::Itertools;

use super::PointError;
use super::cell::is_numeric;
use super::header::has_axes;
use super::lines::MAX_LINE_BYTES;
use crate::number::excerpt;

/// A formula that defines some points goes on to use them within this many.
const SAMPLE_ROWS: usize = 50;

/// How many rows, up to [`SAMPLE_ROWS`], a text starts with if it is a list of points; else 0.
pub(crate) fn listed_rows(text: &str) -> usize {
    if memchr::memchr3(b'(', b'[', b'{', text.as_bytes()).is_none() {
        return 0;
    }
    let (mut list, mut source, mut row, mut count) =
        (List::default(), text.as_bytes(), String::new(), 0);
    while count < SAMPLE_ROWS {
        match list.next(&mut source, &mut row) {
            Ok(Some(0)) => continue,
            Ok(Some(_)) => {}
            Ok(None) => break,
            // The text may be the start of a longer one.
            Err(_) if source.is_empty() && list.depth > 0 => break,
            Err(_) => return 0,
        }
        let cells = row.split([',', ';', ' ']).filter(|cell| !cell.is_empty()).collect_vec();
        let numbers = cells.iter().filter(|cell| is_numeric(cell.trim_matches('"'))).count();
        if numbers < 2 || list.keys.is_empty() && numbers < cells.len() {
            return 0;
        }
        count += 1;
    }
    count
}

#[derive(Default)]
pub(super) struct List {
    /// Line ends passed.
    line: usize,
    depth: usize,
    /// The last bracket, if it was an opening one.
    open: Option<u8>,
    /// The text between that bracket and the one before.
    label: String,
    /// The depth of the rows, once there is one.
    row_depth: Option<usize>,
    keys: Vec<String>,
    /// The first row and its line, held back while the header goes first.
    waiting: Option<(usize, String)>,
}

impl List {
    /// Puts the next row in `text` and returns its line, which is 0 for the header.
    pub(super) fn next(
        &mut self,
        source: &mut impl BufRead,
        text: &mut String,
    ) -> Result<Option<usize>, PointError> {
        if let Some((line, row)) = self.waiting.take() {
            *text = row;
            return Ok(Some(line));
        }
        loop {
            let (piece, end) = self.piece(source)?;
            let line = self.line + 1 - usize::from(end == Some(b'\n'));
            let bare = piece.trim_matches(|c: char| c.is_whitespace() || ",;".contains(c));
            let stray = |text: &str| {
                Err(PointError::syntax(
                    line,
                    format!("`{}` is not part of a list of points", excerpt(text)),
                ))
            };
            match (end, self.open) {
                (None, _) if self.depth > 0 => {
                    return Err(PointError::syntax(line, "a bracket is never closed"));
                }
                (None, _) => return if bare.is_empty() { Ok(None) } else { stray(bare) },
                (Some(bracket @ (b'(' | b'[' | b'{')), _) => {
                    let is_sound = match self.row_depth {
                        None => {
                            self.depth > 0 && !bare.contains(['*', '^', '+']) || is_preamble(bare)
                        }
                        Some(depth) => {
                            bare.is_empty()
                                || self.depth + 1 == depth && bracket == b'(' && is_label(bare)
                        }
                    };
                    if !is_sound {
                        return stray(bare);
                    }
                    (self.depth, self.open, self.label) =
                        (self.depth + 1, Some(bracket), bare.to_owned());
                }
                (Some(end), open) => {
                    let (depth, closes) = (self.depth, b")]}".contains(&end));
                    if closes {
                        let unopened = || PointError::syntax(line, "this bracket was never opened");
                        (self.depth, self.open) =
                            (depth.checked_sub(1).ok_or_else(unopened)?, None);
                    }
                    // `x = [1, 2, 3]` is a column.
                    let is_column = closes
                        && self.row_depth.is_none()
                        && open == Some(b'[')
                        && !self.label.is_empty();
                    if bare.is_empty() || open.is_none() && bare.starts_with("dtype=") {
                        continue;
                    } else if open.is_none()
                        || is_column
                        || *self.row_depth.get_or_insert(depth) != depth
                    {
                        return stray(bare);
                    }
                    return self.row(bare, line, text).map(Some);
                }
            }
        }
    }

    /// The text up to the next bracket, or to the end of a row as MATLAB writes it, without comments.
    fn piece(&mut self, source: &mut impl BufRead) -> Result<(String, Option<u8>), PointError> {
        let mut lacks_commas = true;
        let in_matrix = self.depth == 1 && self.open == Some(b'[');
        let (mut piece, mut in_comment, mut in_string) = (Vec::new(), false, false);
        while let Some(&byte) = source.fill_buf()?.first() {
            source.consume(1);
            self.line += usize::from(byte == b'\n');
            in_comment = byte != b'\n' && (in_comment || byte == b'#' && !in_string);
            in_string = byte != b'\n' && in_string != (byte == b'"');
            let ends_row = in_matrix && (byte == b';' || byte == b'\n' && lacks_commas);
            if in_comment {
                continue;
            } else if !in_string && (b"()[]{}".contains(&byte) || ends_row) {
                return Ok((String::from_utf8_lossy(&piece).into_owned(), Some(byte)));
            } else if piece.len() == MAX_LINE_BYTES {
                let line = self.line + 1;
                return Err(PointError::Limit {
                    line,
                    quantity: "the row's length",
                    limit: "1 MiB",
                });
            }
            // A row with commas may go on in the next line.
            lacks_commas &= byte != b',';
            piece.push(byte);
        }
        Ok((String::from_utf8_lossy(&piece).into_owned(), None))
    }

    fn row(&mut self, inside: &str, line: usize, text: &mut String) -> Result<usize, PointError> {
        *text = inside.replace(['\n', '\t'], " ");
        if !inside.contains(':') && self.keys.is_empty() {
            return Ok(line);
        }
        let entries = text.split(',').map(|entry| entry.split_once(':').unwrap_or(("", entry)));
        let (keys, values): (Vec<_>, Vec<_>) = entries
            .map(|(key, value)| (key.trim().trim_matches(['"', '\'']).to_owned(), value.trim()))
            .sorted()
            .unzip();
        *text = values.join(",");
        if self.keys.is_empty() && has_axes(&keys) {
            self.waiting = Some((line, std::mem::replace(text, keys.join(","))));
            self.keys = keys;
            return Ok(0);
        } else if self.keys != keys {
            return Err(PointError::syntax(
                line,
                "each point needs the same keys, with x and y among them",
            ));
        }
        Ok(line)
    }
}

/// Whether the text names a point, as `B =` and `Point` do.
fn is_label(text: &str) -> bool {
    text.trim_end_matches(['=', ':', ' ']).chars().all(|c| c.is_alphanumeric() || "_.'".contains(c))
}

/// Whether the text above a list is titles and names, and not a table's header or rows, nor algebra.
fn is_preamble(text: &str) -> bool {
    !text.contains(['*', '^', '+', '<'])
        && text.lines().all(|line| {
            let cells = line.split([',', ';', ' ', '\t']).collect_vec();
            !has_axes(&cells) && cells.iter().filter(|cell| is_numeric(cell)).count() < 2
        })
}
