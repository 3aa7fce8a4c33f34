//! `implicitize fit`.

use std::fs::File;
use std::io::{self, Seek};
use std::path::{Path, PathBuf};

use clap::Args;
use implicitize_interp::{Cloud, FitEquation, FitOptions, InterpolationError, fit};
use implicitize_model::PointReader;

use super::approximate::floating_answer;
use crate::answer::{Answer, Printing};
use crate::context::Context;
use crate::failure::Failure;
use crate::files;

const EXAMPLES: &str = "\
Examples:
  implicitize fit scan.ply
  implicitize fit rim.csv --degree 2 --json
  implicitize fit scan.xyz --normals
  implicitize fit log.csv --columns speed,drag
  printf '5,0\\n3,4\\n0,5\\n-4,3\\n-3,-4\\n4,-3\\n' | implicitize fit -";

/// Find an equation through exact points, or near noisy ones
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Fit {
    /// A CSV, TSV, XYZ or PLY file, or - for standard input
    points: PathBuf,
    /// The degree of the equation [default: the lowest that fits]
    #[arg(long, value_name = "D", value_parser = clap::value_parser!(u32).range(1..))]
    degree: Option<u32>,
    /// Use the normals too: the columns nx, ny, nz, or the second half of each row
    #[arg(long)]
    normals: bool,
    /// Read only these columns, by name or by number from 1
    #[arg(long, value_name = "x,y,z", value_delimiter = ',')]
    columns: Vec<String>,
    /// Stay in floating point even if the points have an exact equation
    #[arg(long)]
    approximate: bool,
    #[command(flatten)]
    printing: Printing,
}

impl Fit {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Failure> {
        let approximate = context.method([("taubin", ())])?.is_some() || self.approximate;
        let options = self.degree.into_iter().fold(FitOptions::new(), FitOptions::with_degree);
        let options = options.with_approximation(approximate).with_control(context.control());
        let file = rereadable(&self.points)?;
        let open = || {
            (&file).rewind()?;
            let mut reader = PointReader::new(&file)?;
            if !self.columns.is_empty() {
                reader.select_columns(&self.columns)?;
            }
            Ok(reader)
        };
        let blame = |error: InterpolationError| {
            Failure::from(error).within(files::display_name(&self.points))
        };
        let found = Cloud::read(open, self.normals)
            .and_then(|cloud| fit(cloud, &options))
            .map_err(blame)?;
        self.answer(&found).print(context)
    }

    fn answer(&self, found: &implicitize_interp::Fit) -> Answer {
        let answer = match &found.equation {
            FitEquation::Exact(polynomial) => {
                let dimension = found.variables.len() - 1;
                self.printing.answer(
                    &found.variables,
                    [polynomial],
                    dimension,
                    found.certainty(),
                    "kernel",
                )
            }
            FitEquation::Approximate(equation) => {
                floating_answer(equation, self.printing, "taubin").with_note(format!(
                    "degree {}; the {} points lie {:.1e} from it in the mean, and at most {:.1e}",
                    found.degree, found.points, found.residual, found.max_distance
                ))
            }
        };
        let answer = answer
            .with("degree", found.degree)
            .with("residual", found.residual)
            .with("max_distance", found.max_distance)
            .with("unique", found.unique)
            .with("points", found.points);
        found.notes.iter().fold(answer, Answer::with_note)
    }
}

/// The file itself, or a temporary copy of a pipe: a fit reads its points more than once.
fn rereadable(path: &Path) -> Result<File, Failure> {
    if path != "-" && path.is_file() {
        return File::open(path).map_err(|error| files::unreadable(path, error));
    }
    let mut source = files::open(path)?;
    let mut copy = || {
        let mut file = tempfile::tempfile()?;
        io::copy(&mut source, &mut file).map(|_| file)
    };
    copy().map_err(|error| {
        files::unreadable(path, format!("no temporary copy could be made: {error}"))
    })
}
