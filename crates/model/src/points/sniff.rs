//! Finding the delimiter, titles, header and numeric columns of a text table from its first lines.

use itertools::Itertools;

use super::cell::{Marks, is_ambiguous, is_number, is_numeric};
use super::header::position_places;
use super::lines::{Lines, is_comment, split};
use super::preamble::{self, column_numbers, names};
use super::table::{Dialect, Table};
use super::{Column, PointError};

/// Lines looked at together; a longer run of titles and comments is passed in steps of this size.
const WINDOW: usize = 200;
/// Past this many lines without data, the file is not a table.
const MAX_PREAMBLE: usize = 10_000;
/// White space must not win by cutting the number out of a label such as `Point 7`.
const SPACE_DISCOUNT: f64 = 0.7;
/// In order of preference.
const DELIMITERS: [u8; 5] = *b"\t;,| ";

pub(super) struct Line<'t> {
    pub(super) number: usize,
    pub(super) text: &'t str,
    pub(super) cells: Vec<&'t str>,
    numeric: Vec<bool>,
}

impl<'t> Line<'t> {
    pub(super) fn new(number: usize, text: &'t str, delimiter: u8) -> Self {
        let mut ranges = Vec::new();
        split(text, delimiter, &mut ranges);
        let cells: Vec<&str> = ranges.into_iter().map(|range| &text[range]).collect();
        // In `1,5 234,5` the space divides the cells; it does not group the digits of one.
        let numeric = cells.iter().map(|cell| {
            is_numeric(cell) && !(delimiter == b',' && cell.contains(' ') && !cell.contains('/'))
        });
        Self { number, text, numeric: numeric.collect(), cells }
    }

    pub(super) fn numbers(&self) -> usize {
        self.numeric.iter().filter(|&&numeric| numeric).count()
    }

    pub(super) fn has_number(&self, field: usize) -> bool {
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
    let (delimiter, mut lines) = divide(window);
    let numbering = column_numbers(&lines).then(|| lines.remove(0));
    let rows = lines.iter().filter(|line| line.numbers() >= 2).collect_vec();
    if rows.is_empty() {
        return Err(no_rows(&lines));
    }
    if let Some(row) = rows.iter().find(|row| row.cells.iter().any(|cell| opens_list(cell))) {
        let problem = "these brackets make no list of points; write one point a line, or as in [[1, 2], [3, 4]]";
        return Err(PointError::syntax(row.number, problem));
    }
    let (usual, rows) = of_usual_width(rows);
    let mostly_numbers =
        |&field: &usize| 2 * rows.iter().filter(|row| row.has_number(field)).count() >= rows.len();
    let mut fields = (0..usual).filter(mostly_numbers).collect_vec();
    if let Some(line) = numbering {
        let has_index = line.cells[0].is_empty();
        fields.retain(|&field| field > 0 || !has_index);
        let index = if has_index { ", and column 1 the rows" } else { "" };
        notes.push(format!("line {} only numbers the columns{index}", line.number));
    }

    let (header, announced, first) =
        preamble::read(window, &lines, &rows, &fields, delimiter, notes);
    let names = header.as_ref().map(|header| names(header, &rows, &fields));
    // A coordinate that the header names is read even where it holds no numbers, to report that.
    let is_axis = |name: &String| ["x", "y", "z"].contains(&name.to_lowercase().as_str());
    fields.extend(names.iter().flatten().positions(is_axis));
    fields.extend(names.iter().flat_map(|names| position_places(names)));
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
    let dialect =
        Dialect { delimiter, marks, header, announced, ..Dialect::spaced(required, width) };
    Ok((dialect, columns, first))
}

/// Whether the cell ends like `[1`. As a mere label, it would drop a coordinate unnoticed.
fn opens_list(cell: &str) -> bool {
    cell.rsplit_once(['(', '[', '{']).is_some_and(|(_, inside)| is_number(inside.trim()))
}

/// The commonest number of cells, and the rows that have it.
fn of_usual_width<'l, 't>(rows: Vec<&'l Line<'t>>) -> (usize, Vec<&'l Line<'t>>) {
    let widths = rows.iter().map(|row| row.cells.len()).counts();
    let usual =
        rows.iter().rev().map(|row| row.cells.len()).max_by_key(|width| widths[width]).unwrap_or(0);
    (usual, rows.into_iter().filter(|row| row.cells.len() == usual).collect())
}

/// The delimiter that turns the most cells into numbers, and the lines divided by it.
fn divide(window: &[(usize, String)]) -> (u8, Vec<Line<'_>>) {
    let divided = |delimiter| {
        let lines = window.iter().filter(|(_, text)| !is_comment(text));
        let lines = lines.map(|(number, text)| Line::new(*number, text, delimiter));
        let lines = lines.filter(|line| !line.cells.is_empty()).collect_vec();
        let discounted = |score: f64| {
            if delimiter == b' ' && score < 1.0 { SPACE_DISCOUNT * score } else { score }
        };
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
        return PointError::Layout(
            "the file is binary data of no known kind; export the points as CSV, XYZ or PLY".into(),
        );
    }
    match lines.iter().find(|line| line.numbers() > 0) {
        Some(line) => {
            PointError::syntax(line.number, "a point needs at least two numbers, as in 1.5,-2")
        }
        None => PointError::Empty,
    }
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
