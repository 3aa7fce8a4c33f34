//! An element's transform, from its attribute or from CSS (*CSS Transforms 1*, sections 3 to 6).

use std::f64::consts::PI;

use rug::Rational;

use super::affine::{Affine, Point, add};
use super::element::Element;
use super::length::{Axis, Units};
use super::scanner::Scanner;
use crate::Error;

/// The properties that move an element, outermost first.
const PROPERTIES: [&str; 4] = ["translate", "rotate", "scale", "transform"];

impl Element<'_> {
    pub(super) fn is_transformed(&self) -> bool {
        PROPERTIES.iter().any(|name| self.property(name).is_some())
    }

    /// Whether the transform refers to the element's own bounding box, and not to the viewport.
    pub(super) fn needs_bounds(&self) -> Result<bool, Error> {
        match self.keyword("transform-box").filter(|_| self.is_transformed()).as_deref() {
            Some("stroke-box" | "border-box") if self.inherited.is_stroked() => Err(self
                .source
                .error(self.node, "a transform about the stroke's box is not supported")),
            Some("fill-box" | "content-box" | "stroke-box" | "border-box") => Ok(true),
            _ => Ok(false),
        }
    }

    /// The transform in a reference box with this corner, whose size is that of `units`.
    pub(super) fn transform(&self, corner: &Point, units: &Units) -> Result<Affine, Error> {
        let mut map = Affine::identity();
        if !self.is_transformed() {
            return Ok(map);
        }
        for name in PROPERTIES {
            let Some(mut scanner) = self.property(name) else { continue };
            while !scanner.is_done() {
                let start = scanner.clone();
                let function = if name == "transform" { scanner.word() } else { name.to_owned() };
                if name == "transform" && !scanner.eat("(") {
                    return Err(start.expected("a transform"));
                }
                let (arguments, rounded) =
                    arguments(&function, &mut scanner, units, name == "transform")?;
                let count = arguments.len();
                let wrong = || {
                    start.error(format!(
                        "no transform of the plane is `{function}` of {count} numbers"
                    ))
                };
                let mut step = named(&function, &arguments).ok_or_else(wrong)?;
                step.rounded |= rounded;
                map = map.checked_after(&step)?;
            }
        }
        let origin =
            self.property("transform-origin").map(|text| origin(text, units)).transpose()?;
        Ok(map.about(&add(corner, &origin.unwrap_or_default())))
    }
}

/// The arguments in user units and degrees, and whether one is rounded.
fn arguments(
    function: &str,
    scanner: &mut Scanner,
    units: &Units,
    is_bracketed: bool,
) -> Result<(Vec<Rational>, bool), Error> {
    let (mut values, mut rounded) = (Vec::new(), false);
    while !if is_bracketed { scanner.eat(")") } else { scanner.is_done() } {
        if function.starts_with("translate") {
            let axis =
                if values.is_empty() && function != "translatey" { Axis::X } else { Axis::Y };
            values.push(units.length(scanner, axis)?);
            continue;
        }
        let start = scanner.clone();
        let (number, unit) = scanner.dimension()?;
        let is_angle = function.starts_with("rotate") || function.starts_with("skew");
        values.push(match (unit.to_ascii_lowercase().as_str(), is_angle) {
            ("", _) | ("deg", true) => number,
            ("%", false) => number / 100u32,
            ("turn", true) => number * 360u32,
            ("grad", true) => number * 9u32 / 10u32,
            ("rad", true) => {
                rounded |= !number.is_zero();
                number * Rational::from_f64(180.0 / PI).unwrap_or_default()
            }
            _ => return Err(start.expected(if is_angle { "an angle" } else { "a plain number" })),
        });
    }
    Ok((values, rounded))
}

/// Without a perspective, moving or scaling along z changes nothing.
fn named(function: &str, arguments: &[Rational]) -> Option<Affine> {
    let pair = |x: &Rational, y: &Rational| [x.clone(), y.clone()];
    let (zero, one) = (&Rational::new(), &Rational::from(1));
    Some(match (function, arguments) {
        ("matrix", _) => Affine::new(arguments.to_vec().try_into().ok()?),
        ("translate" | "translatex", [x]) => Affine::translation(pair(x, zero)),
        ("translatey", [y]) => Affine::translation(pair(zero, y)),
        ("translate", [x, y]) | ("translate3d", [x, y, _]) => Affine::translation(pair(x, y)),
        ("translatez" | "scalez", [_]) => Affine::identity(),
        ("scale", [x]) => Affine::scaling(pair(x, x)),
        ("scalex", [x]) => Affine::scaling(pair(x, one)),
        ("scaley", [y]) => Affine::scaling(pair(one, y)),
        ("scale", [x, y]) | ("scale3d", [x, y, _]) => Affine::scaling(pair(x, y)),
        ("rotate" | "rotatez", [angle]) => Affine::rotation(angle),
        ("rotate", [angle, x, y]) => Affine::rotation(angle).about(&pair(x, y)),
        ("skew" | "skewx", [x]) => Affine::skew(&pair(x, zero)),
        ("skewy", [y]) => Affine::skew(&pair(zero, y)),
        ("skew", [x, y]) => Affine::skew(&pair(x, y)),
        _ => return None,
    })
}

/// One or two lengths or keywords, and a depth that changes nothing. A missing one is `center`.
fn origin(mut scanner: Scanner, units: &Units) -> Result<Point, Error> {
    let start = scanner.clone();
    let share = |axis: Axis, halves: u32| match units.whole(axis) {
        _ if halves == 0 => Ok(Rational::new()),
        Some((whole, _)) => Ok(whole * halves / 2u32),
        None => Err(start.error("this origin depends on the window; give the <svg> a viewBox")),
    };
    let mut origin = [None, None];
    for (place, axis) in [Axis::X, Axis::Y].into_iter().enumerate() {
        let here = scanner.clone();
        let (place, value) = match scanner.word().as_str() {
            "" if here.is_done() => break,
            "" => (place, units.length(&mut scanner, axis)?),
            "center" => continue,
            "left" => (0, share(Axis::X, 0)?),
            "right" => (0, share(Axis::X, 2)?),
            "top" => (1, share(Axis::Y, 0)?),
            "bottom" => (1, share(Axis::Y, 2)?),
            _ => return Err(here.expected("a length or a side")),
        };
        if origin[place].replace(value).is_some() {
            return Err(here.expected("a position along the other axis"));
        }
    }
    if !scanner.is_done() {
        scanner.dimension()?;
    }
    scanner.finish()?;
    let [x, y] = origin;
    Ok([x.map_or_else(|| share(Axis::X, 1), Ok)?, y.map_or_else(|| share(Axis::Y, 1), Ok)?])
}
