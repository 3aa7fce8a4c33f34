//! The coordinates that `svg` and `symbol` set up (SVG 2, section 8.2).

use std::rc::Rc;

use rug::Rational;

use super::affine::{Affine, Point, subtract};
use super::element::Element;
use super::length::{Axis, Units};
use super::xml;
use crate::Error;

pub(super) struct Viewport {
    /// The corner and size in the parent's coordinates.
    pub(super) corner: Point,
    pub(super) size: Point,
    /// From the children's coordinates to the parent's.
    pub(super) map: Affine,
    /// The children's units.
    pub(super) units: Units,
}

impl Element<'_> {
    /// The corner and size. One of negative size is in error, which makes it none.
    fn view_box(&self) -> Result<Option<[Point; 2]>, Error> {
        let Some(mut scanner) = self.attribute("viewBox").filter(|text| !text.is_done()) else {
            return Ok(None);
        };
        let view = [scanner.pair()?, scanner.pair()?];
        scanner.finish()?;
        Ok(Some(view).filter(|[_, size]| !size.iter().any(Rational::is_negative)))
    }

    /// The units inside the outermost element. A size that cannot be read matters only to percentages.
    pub(super) fn outermost_units(&self) -> Units {
        let side = |name, axis| self.length(name, axis).ok().flatten();
        let mut units = self.inherited.units.clone();
        units.viewport = Rc::new(match self.view_box() {
            Ok(Some([_, size])) => size.map(Some),
            _ => [side("width", Axis::X), side("height", Axis::Y)],
        });
        units
    }

    /// `None` if it is empty, so that nothing is drawn. The size of `user` overrides the element's.
    pub(super) fn viewport(&self, user: Option<&Element>) -> Result<Option<Viewport>, Error> {
        let side = |name, axis| -> Result<Option<Rational>, Error> {
            let given = user.map(|user| user.length(name, axis)).transpose()?.flatten();
            let whole = || self.inherited.units.whole(axis).map(|(whole, _)| whole);
            Ok(given.or(self.length(name, axis)?).or_else(whole))
        };
        let (corner, sides) =
            (self.point("x", "y")?, [side("width", Axis::X)?, side("height", Axis::Y)?]);
        let view = self.view_box()?;
        if sides
            .iter()
            .flatten()
            .chain(view.iter().flat_map(|[_, size]| size))
            .any(|s| !s.is_positive())
        {
            return Ok(None);
        }
        let mut units = self.inherited.units.clone();
        let Some([origin, extent]) = view else {
            // A side that only the window decides is taken to hold everything.
            let size = sides.clone().map(|side| side.unwrap_or_else(|| u64::MAX.into()));
            units.viewport = Rc::new(sides);
            return Ok(Some(Viewport {
                map: Affine::translation(corner.clone()),
                corner,
                size,
                units,
            }));
        };
        let [Some(width), Some(height)] = sides else {
            let problem = "this element's size depends on the window; give it a width and a height";
            return Err(self.source.error(self.node, problem));
        };
        let size = [width, height];
        let mut factors = [0, 1].map(|axis| Rational::from(&size[axis] / &extent[axis]));
        let fit = xml::value(self.node, "preserveAspectRatio").unwrap_or_default();
        if !fit.contains("none") {
            let [x, y] = factors;
            let factor = if fit.contains("slice") { x.max(y) } else { x.min(y) };
            factors = [factor.clone(), factor];
        }
        let start = [(0, "xMin", "xMax"), (1, "YMin", "YMax")].map(|(axis, low, high)| {
            let halves = 1 + u32::from(fit.contains(high)) - u32::from(fit.contains(low));
            (size[axis].clone() - extent[axis].clone() * &factors[axis]) * halves / 2u32
                + &corner[axis]
        });
        let map = Affine::translation(start)
            .after(&Affine::scaling(factors))
            .after(&Affine::translation(subtract(&Point::default(), &origin)));
        Ok(Some(Viewport { corner, size, map, units: units.within(extent) }))
    }
}
