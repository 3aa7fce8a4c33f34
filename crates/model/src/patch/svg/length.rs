//! Lengths with units and percentages (SVG 2, section 8.9).

use std::rc::Rc;

use rug::Rational;

use super::affine::{Point, dot, square_root};
use super::scanner::Scanner;
use crate::Error;

/// User units in each absolute unit; CSS fixes 96 to the inch.
const ABSOLUTE: [(&str, (u16, u16)); 8] = [
    ("", (1, 1)),
    ("px", (1, 1)),
    ("in", (96, 1)),
    ("cm", (4800, 127)),
    ("mm", (480, 127)),
    ("q", (120, 127)),
    ("pt", (4, 3)),
    ("pc", (16, 1)),
];
/// The size of `medium` in every browser.
const DEFAULT_FONT_SIZE: u32 = 16;
/// A longer font size counts as unknown, so that nested ones cannot multiply into huge numbers.
const MAX_FONT_BITS: u32 = 1024;

/// What a percentage is of: the viewport's width, its height, or the root of their mean square.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Axis {
    X,
    Y,
    Diagonal,
}

/// What relative lengths refer to; `None` where that depends on the window or the font.
#[derive(Clone)]
pub(super) struct Units {
    pub(super) viewport: Rc<[Option<Rational>; 2]>,
    /// The font sizes of the element and of the root.
    fonts: [Option<Rc<Rational>>; 2],
}

impl Default for Units {
    fn default() -> Self {
        let font = Some(Rc::new(DEFAULT_FONT_SIZE.into()));
        Self { viewport: Rc::default(), fonts: [font.clone(), font] }
    }
}

impl Units {
    /// These units with percentages of a box of this size.
    pub(super) fn within(&self, size: Point) -> Self {
        Self { viewport: Rc::new(size.map(Some)), ..self.clone() }
    }

    pub(super) fn set_font_size(&mut self, text: &str, is_root: bool) {
        let size = match Scanner::new(text, text, 0).dimension() {
            Ok((number, "%")) => self.unit("em").map(|size| size * number / 100u32),
            Ok((number, unit)) => self.unit(unit).map(|size| size * number),
            Err(_) => ["medium", "initial"].contains(&text).then(|| DEFAULT_FONT_SIZE.into()),
        };
        let is_short = |size: &Rational| {
            size.numer().significant_bits() + size.denom().significant_bits() <= MAX_FONT_BITS
        };
        self.fonts[0] = size.filter(is_short).map(Rc::new);
        if is_root {
            self.fonts[1] = self.fonts[0].clone();
        }
    }

    fn unit(&self, unit: &str) -> Option<Rational> {
        match unit.to_ascii_lowercase().as_str() {
            "em" => self.fonts[0].as_deref().cloned(),
            "rem" => self.fonts[1].as_deref().cloned(),
            unit => ABSOLUTE.iter().find(|(name, _)| *name == unit).map(|(_, size)| (*size).into()),
        }
    }

    /// The length that is 100%, and whether it is rounded.
    pub(super) fn whole(&self, axis: Axis) -> Option<(Rational, bool)> {
        let [width, height] = (*self.viewport).clone();
        Some(match axis {
            Axis::X => (width?, false),
            Axis::Y => (height?, false),
            Axis::Diagonal => {
                let size = [width?, height?];
                square_root(dot(&size, &size) / 2u32)
            }
        })
    }

    pub(super) fn length(&self, scanner: &mut Scanner, axis: Axis) -> Result<Rational, Error> {
        let start = scanner.clone();
        let (number, unit) = scanner.dimension()?;
        let (size, problem) = match unit {
            _ if number.is_zero() => return Ok(number),
            "%" => (
                self.whole(axis).map(|(whole, _)| whole / 100u32),
                "this percentage depends on the window; give the <svg> a viewBox",
            ),
            _ => (self.unit(unit), "this unit depends on the font or the window; use px or mm"),
        };
        size.map(|size| size * number).ok_or_else(|| start.error(problem))
    }
}
