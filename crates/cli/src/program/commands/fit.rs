//! `implicitize fit`.

use std::path::PathBuf;

use clap::Args;

use crate::program::Result;
use crate::program::context::Context;
use crate::program::files;
use crate::program::flags::{Printing, choice, transfer};
use crate::{Options, ShapeKind};

const EXAMPLES: &str = "\
Examples:
  implicitize fit scan.ply
  implicitize fit rim.csv --degree 2 --json
  implicitize fit rim.csv --shape ellipse
  implicitize fit pipe.xyz --shape cylinder --outliers --normals
  implicitize fit log.csv --columns speed,drag
  printf '5,0\\n3,4\\n0,5\\n-4,3\\n-3,-4\\n4,-3\\n' | implicitize fit -";

/// The flags that say what to fit to a point file.
#[derive(Args)]
pub(crate) struct Fitting {
    /// Fit the nearest shape of this kind to a point file, and give its dimensions
    #[arg(long, value_name = "KIND", conflicts_with = "degree", ignore_case = true, value_parser = choice::<ShapeKind>())]
    shape: Option<ShapeKind>,
    /// Ignore stray points, which may be half of all
    #[arg(long)]
    outliers: bool,
    /// Ignore the points further than this from the fit [default: as the noise tells]
    #[arg(long, alias = "tolerance", value_name = "DISTANCE")]
    threshold: Option<f64>,
    /// Use the normals too: the columns nx, ny, nz, or the second half of each row
    #[arg(long)]
    normals: bool,
    /// Read only these columns, by name or by number from 1
    #[arg(long, value_name = "x,y,z", value_delimiter = ',')]
    columns: Vec<String>,
}

impl Fitting {
    pub(crate) fn apply(&self, options: &mut Options) {
        transfer!(self => options; shape, outliers, threshold, normals, columns);
    }
}

/// Find an equation or a shape through exact points, or near noisy ones
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Fit {
    /// A CSV, TSV, XYZ or PLY file, or - for standard input
    points: PathBuf,
    /// The degree of the equation [default: the lowest that fits]
    #[arg(long, value_name = "D", value_parser = clap::value_parser!(u32).range(1..))]
    degree: Option<u32>,
    #[command(flatten)]
    fitting: Fitting,
    /// Stay in floating point even if the points have an exact equation
    #[arg(long)]
    approximate: bool,
    #[command(flatten)]
    printing: Printing,
}

impl Fit {
    pub(crate) fn run(&self, context: &Context) -> Result {
        let mut options = context.options().with_format(self.printing.format);
        transfer!(self => options; degree, approximate);
        self.fitting.apply(&mut options);
        context.answer(&crate::fit(files::table(&self.points)?, &options)?)
    }
}
