//! What the geometric commands share: the flags that prepare an object, and queries from flags or a file.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;

use super::context::Context;
use super::flags::{Values, transfer};
use super::input::InputArguments;
use super::{Result, files};
use crate::parts::model::parse_number;
use crate::query::Query;
use crate::{Answer, Error, Object, Options, Rational};

/// The INPUT and flags of the commands that ask about points and rays.
#[derive(Args)]
pub(crate) struct Preparation {
    #[command(flatten)]
    input: InputArguments,
    #[command(flatten)]
    values: Values,
    /// Count what is within this distance as on the object; 0 is exact [default: exact for
    /// formulas, and for patches 1e-9 of their size, or 1e-12 for rays]
    #[arg(long, value_name = "DISTANCE")]
    tolerance: Option<f64>,
}

impl Preparation {
    pub(crate) fn object(&self, mut options: Options) -> Result<Object> {
        self.values.apply(&mut options);
        transfer!(self => options; tolerance);
        Object::new(self.input.load(&mut options)?, &options)
    }
}

/// The flags that give the points.
#[derive(Args)]
#[group(required = true, multiple = false)]
pub(crate) struct Points {
    /// A point; may be repeated, and takes negative numbers and fractions
    #[arg(long, value_name = "X,Y,Z")]
    point: Vec<String>,
    /// A file with one point a row, or - for standard input
    #[arg(long, value_name = "FILE")]
    points: Option<PathBuf>,
}

impl Points {
    /// Prints the answer for each point.
    pub(crate) fn ask(&self, query: impl Query, object: &Object, context: &Context) -> Result {
        if let Some(path) = &self.points {
            return ask_file(query, object, path, context);
        }
        let points =
            self.point.iter().map(|text| vector("--point", text)).collect::<Result<Vec<_>>>()?;
        let answers = points
            .iter()
            .map(|point| query.ask(object.in_dimension(point.len()), point))
            .collect::<Result<Vec<_>>>()?;
        match &answers[..] {
            [alone] => context.answer(alone),
            all => all.iter().try_for_each(|answer| context.print(line(answer, object, context))),
        }
    }
}

/// The numbers given to a flag, such as `-1/3,0.5` or `(1, 2)`.
pub(crate) fn vector(flag: &str, text: &str) -> Result<Vec<Rational>> {
    let bare = text.trim().trim_start_matches(['(', '[']).trim_end_matches([')', ']']);
    let fields: Vec<&str> = if bare.contains(',') {
        bare.split(',').collect()
    } else {
        bare.split_whitespace().collect()
    };
    let number = |field: &str| {
        parse_number(field.trim())
            .map_err(|error| Error::from(error).within(format!("{flag} {text}")))
    };
    fields.into_iter().map(number).collect()
}

/// Prints the answer for each row of a file.
pub(crate) fn ask_file(
    query: impl Query,
    object: &Object,
    path: &Path,
    context: &Context,
) -> Result {
    let print = |lines: Vec<String>| {
        context.write(|output| {
            let mut parts = lines.iter().flat_map(|line| [line.as_bytes(), b"\n"]);
            parts.try_for_each(|part| output.write_all(part)).and_then(|()| output.flush())
        })
    };
    let notes =
        object.stream(query, files::open(path)?, |answer| line(&answer, object, context), print);
    context.note_all(&notes.map_err(|error| error.within(files::display_name(path)))?);
    Ok(())
}

/// One answer of a batch. Its notes start with the object's, which were given when that was read.
fn line(answer: &impl Answer, object: &Object, context: &Context) -> String {
    context.note_all(answer.notes().get(object.notes().len()..).unwrap_or_default());
    if context.wants_json() { answer.to_json() } else { answer.to_line() }
}
