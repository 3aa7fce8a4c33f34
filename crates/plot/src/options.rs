//! What a picture shows, from where, and how large.

use std::ops::RangeInclusive;
use std::str::FromStr;

use implicitize_algebra::{Control, Rational};
use itertools::Itertools;

use crate::{Camera, Error, Frame, Image};

/// Under this no object shows; over it the pixels alone pass 200 MB.
const SIDES: RangeInclusive<usize> = 16..=8192;

/// Beyond this the squares of distances leave the range of doubles.
pub(crate) const FARTHEST: f64 = 1e100;

/// A width and height in pixels, each from 16 to 8192. It parses from text such as `800x600`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Size(pub(crate) [usize; 2]);

impl Size {
    /// `None` if a side is out of range.
    pub fn new(width: usize, height: usize) -> Option<Self> {
        (SIDES.contains(&width) && SIDES.contains(&height)).then_some(Self([width, height]))
    }
}

impl Default for Size {
    fn default() -> Self {
        Self([800, 600])
    }
}

impl FromStr for Size {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let sides = text.split(['x', 'X', ',']).map(|side| side.trim().parse().ok());
        let size = match sides.collect_vec()[..] {
            [Some(side)] => Self::new(side, side),
            [Some(width), Some(height)] => Self::new(width, height),
            _ => None,
        };
        size.ok_or_else(|| {
            Error::Invalid("expected a size such as 800x600, each side from 16 to 8192".into())
        })
    }
}

/// How a picture is made; the defaults suit most uses.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The range of each coordinate; empty for all of the object, or its interesting part.
    pub window: Vec<[f64; 2]>,
    /// The picture's size.
    pub size: Size,
    /// From where an object in space is seen.
    pub view: Camera,
    /// The kind of file; `None` for SVG of a curve and PNG of a surface.
    pub image: Option<Image>,
    /// The values of a formula's constants.
    pub constants: Vec<(String, Rational)>,
    /// The seed, memory limit, progress observer and cancellation flag.
    pub control: Control,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn of_object(&self) -> implicitize_predicates::Options {
        let options = implicitize_predicates::Options::new().with_control(self.control.clone());
        self.constants.iter().fold(options, |all, (name, value)| all.with_constant(name, value))
    }

    /// Checks that an object of these dimensions can be drawn as asked, and gives the chosen window.
    pub(crate) fn frame(&self, dimension: usize, ambient: usize) -> Result<Option<Frame>, Error> {
        let kind = match (dimension, ambient) {
            (1, 2 | 3) => "curve",
            (2, 3) if self.image == Some(Image::Svg) => {
                return Err(Error::Invalid(
                    "a surface is drawn as PNG; try a name that ends in .png".into(),
                ));
            }
            (2, 3) => "surface",
            _ => {
                return Err(Error::Invisible(format!(
                    "only curves in the plane or in space and surfaces in space can be drawn, not {dimension} parameters in {ambient} coordinates"
                )));
            }
        };
        let is_range = |&[low, high]: &[f64; 2]| -FARTHEST < low && low < high && high < FARTHEST;
        let needed = dimension + 1;
        match &self.window[..] {
            [] => Ok(None),
            ranges if ranges.len() == needed && ranges.iter().all(is_range) => {
                Ok(Some(Frame(ranges.to_vec())))
            }
            _ => Err(Error::Invalid(format!(
                "the option `window` needs {needed} finite ranges for a {kind}"
            ))),
        }
    }
}
