//! Tables, as Markdown or JSON.

use std::fmt;

use itertools::Itertools;
use serde_json::{Map, Value, json};

/// One entry. JSON gets the bare number, Markdown three digits and a unit.
pub(crate) enum Cell {
    Empty,
    Text(String),
    Count(u64),
    Real(f64),
    Seconds(f64),
    Bytes(u64),
    Ratio(f64),
    /// More than this.
    Over(Box<Cell>),
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Self::Count(count as u64)
    }
}

impl From<u32> for Cell {
    fn from(count: u32) -> Self {
        Self::Count(count.into())
    }
}

impl Cell {
    fn json(&self) -> Value {
        match self {
            Self::Empty => Value::Null,
            Self::Text(text) => json!(text),
            Self::Count(count) | Self::Bytes(count) => json!(count),
            Self::Real(value) | Self::Seconds(value) | Self::Ratio(value) => json!(value),
            Self::Over(bound) => json!({ "over": bound.json() }),
        }
    }
}

fn three_digits(value: f64) -> String {
    match value.abs() {
        0.0 => "0".to_owned(),
        size @ 1e-3..1e6 => format!("{value:.*}", (2.0 - size.log10().floor()).max(0.0) as usize),
        _ => format!("{value:.1e}"),
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Empty => Ok(()),
            Self::Text(ref text) => f.write_str(&text.replace('|', "\\|")),
            Self::Count(count) => write!(f, "{count}"),
            Self::Real(value) => f.write_str(&three_digits(value)),
            Self::Seconds(seconds) => {
                let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
                let (scale, unit) =
                    units.into_iter().find(|u| seconds >= u.0).unwrap_or((1e-9, "ns"));
                write!(f, "{} {unit}", three_digits(seconds / scale))
            }
            Self::Bytes(bytes) => write!(f, "{} MB", three_digits(bytes as f64 / 1e6)),
            Self::Ratio(ratio) => write!(f, "{}×", three_digits(ratio)),
            Self::Over(ref bound) => write!(f, "> {bound}"),
        }
    }
}

pub(crate) struct Table {
    title: String,
    caption: String,
    columns: Vec<String>,
    rows: Vec<Vec<Cell>>,
}

impl Table {
    /// The columns' names must differ, as they are the keys in JSON.
    pub(crate) fn new(title: &str, caption: &str, columns: &[&str]) -> Self {
        assert!(columns.iter().all_unique(), "{title} repeats a column");
        let columns = columns.iter().map(|&column| column.to_owned()).collect();
        Self { title: title.to_owned(), caption: caption.to_owned(), columns, rows: Vec::new() }
    }

    pub(crate) fn push(&mut self, row: impl IntoIterator<Item = Cell>) {
        let row: Vec<Cell> = row.into_iter().collect();
        assert_eq!(row.len(), self.columns.len(), "a row of {} has the wrong length", self.title);
        self.rows.push(row);
    }

    pub(crate) fn markdown(&self) -> String {
        let (head, rule) = (self.columns.join(" | "), "---|".repeat(self.columns.len()));
        let rows = self.rows.iter().map(|row| format!("| {} |\n", row.iter().join(" | "))).join("");
        format!("## {}\n\n{}\n\n| {head} |\n|{rule}\n{rows}", self.title, self.caption)
    }

    pub(crate) fn json(&self, benchmark: &str) -> String {
        let object = |row: &Vec<Cell>| -> Map<String, Value> {
            self.columns.iter().cloned().zip(row.iter().map(Cell::json)).collect()
        };
        let rows = self.rows.iter().map(object).collect_vec();
        json!({ "benchmark": benchmark, "title": self.title, "caption": self.caption, "rows": rows })
            .to_string()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markdown_rounds_and_json_does_not() {
        let mut table = Table::new("Title", "Caption.", &["time", "ratio"]);
        table.push([Cell::Seconds(0.012345), Cell::Over(Box::new(Cell::Ratio(1234.6)))]);
        assert!(table.markdown().ends_with("|---|---|\n| 12.3 ms | > 1235× |\n"));
        assert!(table.json("name").ends_with(r#"[{"time":0.012345,"ratio":{"over":1234.6}}]}"#));
    }
}
