//! `implicitize plot`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;

use super::fit::Fitting;
use crate::program::Result;
use crate::program::context::Context;
use crate::program::flags::{Values, choice, transfer};
use crate::program::input::InputArguments;
use crate::program::save;
use crate::{Camera, Error, Image, Interval, Setting, Size};

const EXAMPLES: &str = "\
Examples:
  implicitize plot \"x = 3t/(1+t^3), y = 3t^2/(1+t^3)\" --domain 0..9 -o folium.svg
  implicitize plot \"x = (2 + cos v) cos u, y = (2 + cos v) sin u, z = sin v\" -o torus.png
  implicitize plot rim.csv --shape ellipse --outliers -o rim.svg
  implicitize plot teapot.bpt --view -70,15 --size 1600x1200 -o teapot.png";

/// Draw a curve as SVG or PNG, or a surface as a shaded PNG
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Plot {
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    input: InputArguments,
    #[command(flatten)]
    values: Values,
    #[command(flatten)]
    fitting: Fitting,
    /// The range of each coordinate to show [default: all of the object, or its interesting part]
    #[arg(long, value_name = "-2..2,-1..1", value_delimiter = ',')]
    window: Vec<Interval>,
    /// The width and height in pixels
    #[arg(long, value_name = "WxH", default_value = "800x600")]
    size: Size,
    /// For objects in space, the viewer's azimuth and elevation in degrees; z is up
    #[arg(long, value_name = "AZIMUTH,ELEVATION", default_value = "-60,25")]
    view: Camera,
    /// The kind of file [default: as its name ends; else SVG for a curve and PNG for a surface]
    #[arg(long, value_name = "KIND", ignore_case = true, value_parser = choice::<Image>())]
    image: Option<Image>,
}

impl Plot {
    pub(crate) fn run(&self, context: &Context) -> Result {
        let mut options = context.options();
        self.values.apply(&mut options);
        self.fitting.apply(&mut options);
        transfer!(self => options; window, size, view);
        options.image = self.image()?;
        let picture = crate::plot(self.input.load(&mut options)?, &options)?;
        context.note_all(&picture.notes);
        if save::is_standard_output(&self.output) {
            return context.write(|output| output.write_all(&picture.bytes));
        }
        save::save(&self.output, &picture.bytes)?;
        if context.wants_json() {
            context.print(serde_json::json!({ "output": self.output.to_string_lossy() }))?;
        }
        Ok(())
    }

    /// The kind of file that the flag asks for, or else the ending of its name.
    fn image(&self) -> Result<Option<Image>> {
        let ending = self.output.extension().filter(|_| self.image.is_none());
        let Some(ending) = ending else { return Ok(self.image) };
        Image::parse(&ending.to_string_lossy()).map(Some).map_err(|_| {
            let names = ["svg", "png"].map(|ending| self.output.with_extension(ending));
            let [svg, png] = names.each_ref().map(|name| name.display());
            Error::bad_input(format!("a picture is SVG or PNG; try -o {svg} or -o {png}"))
        })
    }
}
