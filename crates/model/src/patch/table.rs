//! The two plain formats of the Utah teapot: `.bpt`, and Newell's indexed one.

use itertools::Itertools;
use rug::Rational;

use super::file::{CONTROL_POINTS, Collector};
use super::{Patch, check_degrees};
use crate::Error;
use crate::fields::{Field, Line, lines, numbers};

struct Table<'a, I: Iterator<Item = Line<'a>>> {
    text: &'a str,
    lines: std::iter::Peekable<I>,
}

fn table(text: &str) -> Table<'_, impl Iterator<Item = Line<'_>>> {
    Table { text, lines: lines(text).skip_while(Line::is_title).peekable() }
}

impl<'a, I: Iterator<Item = Line<'a>>> Table<'a, I> {
    /// The next line, which must have `length` fields.
    fn row(&mut self, length: usize, what: &str) -> Result<Vec<Field<'a>>, Error> {
        let Some(Line { fields, .. }) = self.lines.next() else {
            let problem = format!("the file ends before {what}");
            return Err(Error::syntax(self.text, self.text.trim_end().len(), problem));
        };
        if fields.len() != length {
            let problem =
                format!("expected {length} for {what}, but found {} numbers", fields.len());
            return Err(fields[0].error(problem));
        }
        Ok(fields)
    }

    fn count(&mut self, what: &str) -> Result<usize, Error> {
        self.row(1, what)?[0].count(what)
    }

    /// The points up to the next line that holds no whole points; a line may hold several.
    fn points(&mut self) -> Result<Vec<Vec<Rational>>, Error> {
        let mut points = Vec::new();
        while let Some(line) = self.lines.next_if(|line| line.fields.len().is_multiple_of(3)) {
            for point in line.fields.chunks(3) {
                points.push(numbers(point)?);
            }
            CONTROL_POINTS.check(points.len())?;
        }
        Ok(points)
    }

    /// The error for a run of `found` points that should have had `wanted`.
    fn wrong_count(&mut self, found: usize, wanted: usize, whose: &str, start: Field) -> Error {
        match self.lines.peek() {
            Some(line) if found < wanted => line.fields[0].error(format!(
                "expected point {} of {wanted} for {whose}, but found {} numbers",
                found + 1,
                line.fields.len()
            )),
            _ => start.error(format!("{wanted} points must follow for {whose}, not {found}")),
        }
    }

    fn finish(mut self, count: usize) -> Result<(), Error> {
        match self.lines.next() {
            Some(line) => {
                Err(line.fields[0].error(format!("more follows the {count} patches announced")))
            }
            None => Ok(()),
        }
    }
}

/// The number of patches, then for each its two degrees and its control points. Some files give
/// the numbers of rows and columns in place of the degrees; the first patch shows which.
pub(super) fn read_bpt(text: &str, collector: &mut Collector) -> Result<(), Error> {
    let mut table = table(text);
    let count = table.count("the number of patches")?;
    let mut gives_rows = false;
    for number in 0..count {
        let head = table.row(2, &format!("the degrees of patch {number} of {count}"))?;
        let sizes = [head[0].count("a degree")?, head[1].count("a degree")?];
        check_degrees(&sizes)?;
        let is_in_rows = table.lines.peek().is_some_and(|line| line.fields.len() > 3);
        let points = table.points()?;
        // Otherwise a lone patch with too few points was more likely cut short.
        let may_give_rows = is_in_rows || count > 1 || sizes == [4, 4];
        if number == 0 && may_give_rows && sizes[0] * sizes[1] == points.len().max(1) {
            gives_rows = true;
            collector.note(&format!(
                "read `{} {}` as rows and columns, not degrees",
                sizes[0], sizes[1]
            ));
        }
        let degrees = sizes.map(|size| size.saturating_sub(usize::from(gives_rows)));
        let wanted = (degrees[0] + 1) * (degrees[1] + 1);
        if points.len() != wanted {
            return Err(table.wrong_count(
                points.len(),
                wanted,
                &format!("patch {number}"),
                head[0],
            ));
        }
        collector.add_object(vec![Patch::polynomial(&degrees, points)?])?;
    }
    table.finish(count)
}

/// The number of patches, sixteen vertex numbers from 1 for each, the number of vertices, and those.
pub(super) fn read_newell(text: &str, collector: &mut Collector) -> Result<(), Error> {
    let mut table = table(text);
    let count = table.count("the number of patches")?;
    let row = |number| table.row(16, &format!("the vertices of patch {number} of {count}"));
    let rows: Vec<Vec<Field>> = (0..count).map(row).try_collect()?;
    let head = table.row(1, "the number of vertices")?[0];
    let (wanted, vertices) = (head.count("the number of vertices")?, table.points()?);
    if vertices.len() != wanted {
        return Err(table.wrong_count(vertices.len(), wanted, "the list of vertices", head));
    }
    let vertex = |field: &Field| {
        let found = field.count("a vertex number")?.checked_sub(1).and_then(|i| vertices.get(i));
        let missing =
            || field.error(format!("no vertex {}; they run from 1 to {wanted}", field.text));
        found.cloned().ok_or_else(missing)
    };
    for row in rows {
        let points = row.iter().map(vertex).try_collect()?;
        collector.add_object(vec![Patch::polynomial(&[3, 3], points)?])?;
    }
    table.finish(count)
}
