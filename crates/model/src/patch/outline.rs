//! How the segments of a drawing join into regions.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use crate::Error;
use crate::number::excerpt;

/// One drawn element of an SVG file, or bare path data.
///
/// ```
/// let file: implicitize_model::PatchFile = "M 0 0 H 2 V 2 Z M 5 5 H 6".parse()?;
/// let [triangle, line] = &file.outlines[0].subpaths[..] else { unreachable!() };
/// assert_eq!((triangle.patches.clone(), triangle.closed), (0..3, true));
/// assert_eq!((line.patches.clone(), line.closed), (3..4, false));
/// # Ok::<(), implicitize_model::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outline {
    /// Its subpaths, at least one.
    pub subpaths: Vec<Subpath>,
    /// Its computed `fill-rule`.
    pub fill_rule: FillRule,
    /// Whether a browser paints its inside: not for `fill: none`, nor for a `line`.
    pub filled: bool,
}

/// A run of segments, each starting exactly where the one before ends.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Subpath {
    /// Their numbers among the file's patches; never empty.
    pub patches: Range<usize>,
    /// Whether the last ends where the first starts. A browser fills an open subpath as if a line closed it.
    pub closed: bool,
}

/// Which winding numbers count as inside.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FillRule {
    /// All but 0.
    #[default]
    NonZero,
    /// The odd ones.
    EvenOdd,
}

impl FillRule {
    /// Whether a point with this winding number is inside.
    pub fn fills(self, winding: i32) -> bool {
        match self {
            Self::NonZero => winding != 0,
            Self::EvenOdd => winding % 2 != 0,
        }
    }
}

impl FromStr for FillRule {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.trim().to_ascii_lowercase().replace(['-', '_'], "").as_str() {
            "nonzero" => Ok(Self::NonZero),
            "evenodd" => Ok(Self::EvenOdd),
            _ => Err(Error::Invalid(format!(
                "a fill rule is nonzero or evenodd, not `{}`",
                excerpt(text)
            ))),
        }
    }
}

impl fmt::Display for FillRule {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::NonZero => "nonzero",
            Self::EvenOdd => "evenodd",
        })
    }
}
