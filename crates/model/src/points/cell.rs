//! Numbers as spreadsheets write them: decimal commas and grouped digits.

use std::borrow::Cow;

use crate::number::short_decimal;
use crate::parse_number;

/// Spaces and apostrophes that group digits.
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// The decimal marks that a file is known to use.
#[derive(Clone, Copy, Default)]
pub(super) struct Marks {
    pub(super) point: bool,
    pub(super) comma: bool,
}

impl Marks {
    /// Takes note of a cell that can be read in only one way.
    pub(super) fn learn(&mut self, cell: &str) {
        let Some(last) = last_mark(cell).filter(|_| is_number(cell)) else { return };
        if !is_ambiguous(cell) {
            let groups = is_grouped(cell, last);
            self.point |= (last == '.') != groups;
            self.comma |= (last == ',') != groups;
        }
    }

    /// The cell as [`parse_number`] reads it; `None` if its mark could be decimal or group digits.
    pub(super) fn plain(self, cell: &str) -> Option<Cow<'_, str>> {
        let mut text = Cow::Borrowed(cell.strip_prefix('\'').unwrap_or(cell));
        if let Some(spacer) = SPACERS.into_iter().find(|&spacer| text.contains(spacer)) {
            let whole = text.split(['.', ',']).next().unwrap_or_default();
            if is_grouped(whole, spacer) && !text[whole.len()..].contains(spacer) {
                return Some(text.replace(spacer, "").replace(',', ".").into());
            }
        }
        let Some(last) = last_mark(&text) else { return Some(text) };
        let other = if last == '.' { ',' } else { '.' };
        let (used, other_used) =
            if last == '.' { (self.point, self.comma) } else { (self.comma, self.point) };
        let decimal = match (is_ambiguous(&text), used, other_used) {
            (false, ..) => !is_grouped(&text, last),
            (true, false, false) if last == '.' => true,
            (true, ..) if used == other_used => return None,
            (true, ..) => used,
        };
        if !decimal {
            return Some(text.replace(last, "").into());
        }
        if text.contains(other) {
            if !text.rsplit_once(last).is_some_and(|(whole, _)| is_grouped(whole, other)) {
                return Some(text);
            }
            text = text.replace(other, "").into();
        }
        let single_marks = text.split('/').all(|part| part.matches(',').count() <= 1);
        Some(if last == ',' && single_marks { text.replace(',', ".").into() } else { text })
    }
}

fn last_mark(cell: &str) -> Option<char> {
    cell.chars().rfind(|c| matches!(c, '.' | ','))
}

/// Whether the text is an integer with `mark` between groups of three digits.
fn is_grouped(text: &str, mark: char) -> bool {
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let Some((head, tail)) = text.trim_start_matches(['-', '+', '−']).split_once(mark) else {
        return false;
    };
    (1..=3).contains(&head.len())
        && digits(head)
        && !head.starts_with('0')
        && tail.split(mark).all(|group| group.len() == 3 && digits(group))
}

/// Whether the cell is like `1,234` or `1.234`.
pub(super) fn is_ambiguous(cell: &str) -> bool {
    last_mark(cell).is_some_and(|mark| is_grouped(cell, mark) && cell.matches(mark).count() == 1)
}

/// Whether the cell is a number under some convention.
pub(super) fn is_number(cell: &str) -> bool {
    short_decimal(cell).is_some()
        || Marks::default().plain(cell).is_none_or(|text| parse_number(&text).is_ok())
}

/// Whether the cell is a number, or what programs write in place of one.
pub(super) fn is_numeric(cell: &str) -> bool {
    if short_decimal(cell).is_some() {
        return true;
    }
    let word = cell.trim_start_matches(['-', '+']).to_ascii_lowercase();
    let failed = ["nan", "inf", "infinity", "na", "n/a", "null", "none"].contains(&word.as_str());
    let malformed = matches!(parse_number(cell), Err(crate::NumberError::Malformed(_)));
    failed || !malformed || is_number(cell)
}
