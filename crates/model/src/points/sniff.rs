//! Finding the delimiter, titles, header and numeric columns of a text table from its first lines.
//!
//! A line is skipped as a title only if it cannot be a damaged row of data, which must be reported.

use itertools::Itertools;

use super::cell::{Marks, is_ambiguous, is_number, is_numeric};
use super::columns::has_axes;
use super::lines::{Lines, is_comment, split};
use super::table::{Announced, Dialect, Table};
use super::{Column, PointError};

/// Lines looked at together; a longer run of titles and comments is passed in steps of this size.
const WINDOW: usize = 200;
/// Past this many lines without data, the file is not a table.
const MAX_PREAMBLE: usize = 10_000;
/// In order of preference.
const DELIMITERS: [u8; 5] = *b"\t;,| ";

struct Line<'t> {
    number: usize,
    text: &'t str,
    cells: Vec<&'t str>,
    numeric: Vec<bool>,
}

impl<'t> Line<'t> {
    fn new(number: usize, text: &'t str, delimiter: u8) -> Self {
        let mut ranges = Vec::new();
        split(text, delimiter, &mut ranges);
        let cells: Vec<&str> = ranges.into_iter().map(|range| &text[range]).collect();
        // In `1,5 234,5` the space divides the cells; it does not group the digits of one.
        let numeric = cells.iter().map(|cell| {
            is_numeric(cell) && !(delimiter == b',' && cell.contains(' ') && !cell.contains('/'))
        });
        Self { number, text, numeric: numeric.collect(), cells }
    }

    fn numbers(&self) -> usize {
        self.numeric.iter().filter(|&&numeric| numeric).count()
    }

    fn has_number(&self, field: usize) -> bool {
        self.numeric.get(field) == Some(&true)
    }

    /// The share of numbers among the cells, for a line that could be a point.
    fn score(&self) -> f64 {
        let filled = self.cells.iter().filter(|cell| !cell.is_empty()).count();
        if self.numbers() < 2 { 0.0 } else { self.numbers() as f64 / filled as f64 }
    }
}

pub(super) fn open<'a>(
    mut lines: Lines<'a>,
    notes: &mut Vec<String>,
) -> Result<(Table<'a>, Vec<Column>), PointError> {
    let has_digits = |(_, text): &&(usize, String)| {
        !is_comment(text) && text.contains(|c: char| c.is_ascii_digit())
    };
    let mut count = WINDOW;
    while count < MAX_PREAMBLE && lines.peek(count)?.iter().filter(has_digits).count() < WINDOW / 2
    {
        count += WINDOW;
    }
    let (dialect, columns, first) = survey(lines.peek(count)?, notes)?;
    lines.skip_to(first);
    Ok((Table::new(lines, dialect), columns))
}

/// The dialect, the columns of numbers, and the line where the data start.
fn survey(
    window: &[(usize, String)],
    notes: &mut Vec<String>,
) -> Result<(Dialect, Vec<Column>, usize), PointError> {
    let (delimiter, lines) = divide(window);
    let rows = lines.iter().filter(|line| line.numbers() >= 2).collect_vec();
    if rows.is_empty() {
        return Err(no_rows(&lines));
    }
    let (usual, rows) = of_usual_width(rows);
    let mostly_numbers =
        |&field: &usize| 2 * rows.iter().filter(|row| row.has_number(field)).count() >= rows.len();
    let mut fields = (0..usual).filter(mostly_numbers).collect_vec();

    let (header, announced, first) = preamble(window, &lines, &rows, &fields, delimiter, notes);
    let names = header.as_ref().map(|header| names(header, usual, &fields));
    // A coordinate that the header names is read even where it holds no numbers, to report that.
    let is_axis = |name: &String| ["x", "y", "z"].contains(&name.to_lowercase().as_str());
    fields.extend(names.iter().flatten().positions(is_axis));
    fields = fields.into_iter().sorted().dedup().collect();
    let marks = marks(&rows, &fields, delimiter);
    let column = |&field: &usize| Column {
        field,
        name: names.as_ref().map(|names| names.get(field).cloned().unwrap_or_default()),
        sample: rows
            .iter()
            .filter_map(|row| marks.plain(row.cells.get(field)?)?.parse().ok())
            .collect(),
    };
    let columns = fields.iter().map(column).collect();
    let width = names.map_or(usual, |names| usual.max(names.len()));
    let required = fields.last().map_or(usual, |last| last + 1);
    let header = header.map(|header| header.text.to_owned());
    Ok((Dialect { delimiter, marks, width, required, header, announced }, columns, first))
}

/// The commonest number of cells, and the rows that have it.
fn of_usual_width<'l, 't>(rows: Vec<&'l Line<'t>>) -> (usize, Vec<&'l Line<'t>>) {
    let widths = rows.iter().map(|row| row.cells.len()).counts();
    let usual =
        rows.iter().rev().map(|row| row.cells.len()).max_by_key(|width| widths[width]).unwrap_or(0);
    (usual, rows.into_iter().filter(|row| row.cells.len() == usual).collect())
}

/// What stands above the data: the header and the announced count. Then the line where the data start.
fn preamble<'t>(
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
    let header = header(before, sound.cells.len(), fields, delimiter)
        .or_else(|| commented_header(window, sound, delimiter));
    let after_header = &before
        [before.partition_point(|line| header.as_ref().is_some_and(|h| line.number <= h.number))..];
    let announced = after_header.first().filter(|_| header.is_none()).and_then(announcement);
    let mut rest = after_header.iter().skip(usize::from(announced.is_some()));
    let first =
        rest.find(|line| is_damaged_row(line, fields, header.is_some())).unwrap_or(sound).number;
    let titles = before.iter().filter(|line| {
        line.number < first
            && line.numbers() > 0
            && announced.is_none_or(|count| count.line != line.number)
    });
    notes.extend(titles.map(|line| line.number).minmax().into_option().map(|ends| match ends {
        (first, last) if first == last => format!("line {first} was skipped as a title"),
        (first, last) => format!("lines {first} to {last} were skipped as titles"),
    }));

    (header, announced, first)
}

/// The delimiter that turns the most cells into numbers, and the lines divided by it.
fn divide(window: &[(usize, String)]) -> (u8, Vec<Line<'_>>) {
    let divided = |delimiter| {
        let lines = window.iter().filter(|(_, text)| !is_comment(text));
        let lines = lines.map(|(number, text)| Line::new(*number, text, delimiter));
        let lines = lines.filter(|line| !line.cells.is_empty()).collect_vec();
        // White space must not win by cutting the number out of a label such as `Point 7`.
        let discounted =
            |score: f64| if delimiter == b' ' && score < 1.0 { 0.7 * score } else { score };
        (lines.iter().map(Line::score).map(discounted).sum::<f64>(), delimiter, lines)
    };
    let occurs = |delimiter: &u8| {
        *delimiter == b' ' || window.iter().any(|(_, text)| text.contains(char::from(*delimiter)))
    };
    let candidates = DELIMITERS.into_iter().filter(occurs).map(divided);
    let (_, delimiter, lines) = candidates
        .reduce(|best, next| if next.0 > best.0 { next } else { best })
        .expect("white space is always tried");
    (delimiter, lines)
}

fn no_rows(lines: &[Line<'_>]) -> PointError {
    if lines.iter().any(|line| line.text.contains('\0')) {
        return PointError::Layout("the file is neither text nor PLY".into());
    }
    match lines.iter().find(|line| line.numbers() > 0) {
        Some(line) => {
            PointError::syntax(line.number, "a point needs at least two numbers, as in 1.5,-2")
        }
        None => PointError::Empty,
    }
}

/// The line of names: one that names x and y, or else the last that fits the columns.
fn header<'t>(
    before: &[Line<'t>],
    width: usize,
    fields: &[usize],
    delimiter: u8,
) -> Option<Line<'t>> {
    let worded = before.iter().rev().filter(|line| line.numbers() == 0);
    let fits = |line: &&Line| {
        // A title of as many words as there are columns is no header.
        let terse = delimiter != b' ' || line.cells.iter().all(|cell| cell.chars().count() <= 3);
        let named = fields.iter().filter_map(|&field| line.cells.get(field));
        terse && line.cells.len() >= width && named.clone().all_unique()
    };
    let with_axes = worded
        .clone()
        .find(|line| has_axes(&line.cells) && names(line, width, fields).len() >= width);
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
fn names(header: &Line<'_>, width: usize, fields: &[usize]) -> Vec<String> {
    // Divided by white space, a unit such as `(mm)` is a cell of its own.
    let is_unit = |cell: &&&str| header.cells.len() > width && cell.starts_with(['(', '[']);
    let mut names = header
        .cells
        .iter()
        .filter(|cell| !is_unit(cell))
        .map(|&cell| cell.to_owned())
        .collect_vec();
    // R writes no name over its row labels.
    if names.len() + 1 == width && (fields.first() != Some(&0) || header.text.starts_with('"')) {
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

/// The decimal marks in use. Where no cell settles them, the custom of such files does.
fn marks(rows: &[&Line<'_>], fields: &[usize], delimiter: u8) -> Marks {
    let cells = rows.iter().flat_map(|row| fields.iter().filter_map(|&field| row.cells.get(field)));
    let mut marks = Marks::default();
    cells.clone().for_each(|cell| marks.learn(cell));
    if !marks.point && !marks.comma {
        let with_comma = |cell: &&str| cell.contains(',') && is_ambiguous(cell);
        let in_whole_column =
            |&field: &usize| rows.iter().all(|row| row.cells.get(field).is_some_and(with_comma));
        let with_point = cells.clone().any(|cell| cell.contains('.') && is_number(cell));
        let customary = delimiter == b';' || fields.iter().all(in_whole_column);
        marks.comma = customary && !with_point && cells.clone().any(with_comma);
    }
    marks
}
