//! The titles, header and count above a table's data.
//!
//! A line is skipped as a title only if it cannot be a damaged row of data, which must be reported.

use itertools::Itertools;

use super::header::has_axes;
use super::lines::is_comment;
use super::sniff::Line;
use super::table::Announced;

/// A title of as many words as there are columns is no header, unless all are this short.
const TERSE_LETTERS: usize = 3;
/// Below this many rows of decimals, `0,1` is likelier a point than the numbers of the columns.
const DECIMAL_ROWS: usize = 10;

/// What stands above the data: the header and the announced count. Then the line where the data start.
pub(super) fn read<'t>(
    window: &'t [(usize, String)],
    lines: &[Line<'t>],
    rows: &[&Line<'t>],
    fields: &[usize],
    delimiter: u8,
    notes: &mut Vec<String>,
) -> (Option<Line<'t>>, Option<Announced>, usize) {
    let sound = rows
        .iter()
        .find(|row| fields.iter().all(|&field| row.has_number(field)))
        .unwrap_or(&rows[0]);
    let before = &lines[..lines.partition_point(|line| line.number < sound.number)];
    let header = header(before, rows, fields, delimiter)
        .or_else(|| commented_header(window, sound, delimiter));
    let after_header = &before
        [before.partition_point(|line| header.as_ref().is_some_and(|h| line.number <= h.number))..];
    let announced = after_header.first().filter(|_| header.is_none()).and_then(announcement);
    let mut rest = after_header.iter().skip(usize::from(announced.is_some()));
    let first =
        rest.find(|line| is_damaged_row(line, fields, header.is_some())).unwrap_or(sound).number;
    let titles = before.iter().filter(|line| {
        line.number < first
            && (line.numbers() > 0 || header.is_none() && has_axes(&line.cells))
            && announced.is_none_or(|count| count.line != line.number)
    });
    notes.extend(titles.map(|line| line.number).minmax().into_option().map(|ends| match ends {
        (first, last) if first == last => format!("line {first} was skipped as a title"),
        (first, last) => format!("lines {first} to {last} were skipped as titles"),
    }));

    (header, announced, first)
}

/// Whether the first line is the header `,0,1,2` that pandas gives to columns without names. With
/// no index before it, it shows by being the only line without decimals.
pub(super) fn column_numbers(lines: &[Line<'_>]) -> bool {
    let [first, rest @ ..] = lines else { return false };
    let has_index = first.cells[0].is_empty();
    let numbers = &first.cells[usize::from(has_index)..];
    let has_decimals = |line: &Line| line.cells.iter().all(|cell| cell.contains(['.', ',', 'e']));
    numbers.len() > 1
        && numbers.iter().enumerate().all(|(place, cell)| *cell == place.to_string())
        && (has_index || rest.len() >= DECIMAL_ROWS && rest.iter().all(has_decimals))
}

/// The line of names: one that names x and y, or else the last that fits the columns.
fn header<'t>(
    before: &[Line<'t>],
    rows: &[&Line<'t>],
    fields: &[usize],
    delimiter: u8,
) -> Option<Line<'t>> {
    let width = rows[0].cells.len();
    let worded = before.iter().rev().filter(|line| line.numbers() == 0);
    let fits = |line: &&Line| {
        let terse = delimiter != b' '
            || line.cells.iter().all(|cell| cell.chars().count() <= TERSE_LETTERS);
        let named = fields.iter().filter_map(|&field| line.cells.get(field));
        terse && line.cells.len() >= width && named.clone().all_unique()
    };
    let with_axes = worded
        .clone()
        .find(|line| has_axes(&line.cells) && names(line, rows, fields).len() >= width);
    with_axes
        .or_else(|| worded.clone().find(fits))
        .map(|line| Line::new(line.number, line.text, delimiter))
}

/// A header such as `# x y z` or `//X,Y,Z`.
fn commented_header<'t>(
    window: &'t [(usize, String)],
    row: &Line<'_>,
    delimiter: u8,
) -> Option<Line<'t>> {
    let (number, text) = window.iter().take_while(|(_, text)| is_comment(text)).last()?;
    let line = Line::new(*number, text.trim_start_matches(['#', '/', '%', ' ']), delimiter);
    (line.cells.len() == row.cells.len() && has_axes(&line.cells)).then_some(line)
}

/// The header's cells, one for each field.
pub(super) fn names(header: &Line<'_>, rows: &[&Line<'_>], fields: &[usize]) -> Vec<String> {
    let width = rows[0].cells.len();
    // Divided by white space, a unit such as `(mm)` is a cell of its own.
    let is_unit = |cell: &&&str| header.cells.len() > width && cell.starts_with(['(', '[']);
    let mut names = header
        .cells
        .iter()
        .filter(|cell| !is_unit(cell))
        .map(|&cell| cell.to_owned())
        .collect_vec();
    // An index may come last, under an empty name that `split` has dropped.
    if names.len() + 1 == width
        && header.text.trim_end_matches([' ', '"']).ends_with([',', ';', '\t', '|'])
        && has_axes(&names)
    {
        names.push(String::new());
    }
    // R writes no name over its row labels, and pandas prints none.
    let labels = rows.iter().map(|row| row.cells[0].parse::<u64>().ok());
    let is_rising = rows.len() > 1 && labels.tuple_windows().all(|(a, b)| a.is_some() && a < b);
    if names.len() + 1 == width
        && (fields.first() != Some(&0) || header.text.starts_with('"') || is_rising)
    {
        names.insert(0, String::new());
    }
    names
}

/// A lone integer before the data counts the points, as in PTS files.
fn announcement(line: &Line<'_>) -> Option<Announced> {
    let [count] = line.cells[..] else { return None };
    Some(Announced { line: line.number, rows: count.parse().ok()?, more_follows: false })
}

fn is_damaged_row(line: &Line<'_>, fields: &[usize], under_header: bool) -> bool {
    let in_place = fields.iter().filter(|&&field| line.has_number(field)).count();
    let starts_with_number = fields.first().is_some_and(|&field| line.has_number(field));
    in_place > 0
        && (under_header
            || starts_with_number
            || line.cells[0].is_empty()
            || in_place + 1 == fields.len())
}
