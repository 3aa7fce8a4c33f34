//! The outline of one SVG element.

use roxmltree::Node;
use rug::Rational;

use super::path;
use super::pen::{Arc, Pen};
use super::scanner::Scanner;
use super::transform::{Point, add, subtract};
use crate::Error;

pub(super) struct Element<'a> {
    pub(super) file: &'a str,
    pub(super) node: Node<'a, 'a>,
    /// Where the XML starts in the file.
    pub(super) offset: usize,
}

impl<'a> Element<'a> {
    pub(super) fn attribute(&self, name: &str) -> Option<Scanner<'a>> {
        let attribute = self.node.attribute_node(name)?;
        Some(Scanner::new(
            self.file,
            attribute.value(),
            self.offset + attribute.range_value().start,
        ))
    }

    fn length(&self, name: &str) -> Result<Option<Rational>, Error> {
        const PIXELS: [(&str, (u16, u16)); 6] = [
            ("px", (1, 1)),
            ("in", (96, 1)),
            ("cm", (4800, 127)),
            ("mm", (480, 127)),
            ("pt", (4, 3)),
            ("pc", (16, 1)),
        ];
        let Some(mut scanner) = self.attribute(name) else { return Ok(None) };
        let value = scanner.number()?;
        let unit = PIXELS.into_iter().find(|(unit, _)| scanner.eat(unit)).unwrap_or(PIXELS[0]);
        if !scanner.is_done() {
            return Err(scanner.expected("an absolute unit"));
        }
        Ok(Some(value * Rational::from(unit.1)))
    }

    pub(super) fn point(&self, x: &str, y: &str) -> Result<Point, Error> {
        Ok([self.length(x)?.unwrap_or_default(), self.length(y)?.unwrap_or_default()])
    }

    /// One radius stands for both.
    fn radii(&self) -> Result<Point, Error> {
        let (rx, ry) = (self.length("rx")?, self.length("ry")?);
        Ok([rx.clone().or(ry.clone()).unwrap_or_default(), ry.or(rx).unwrap_or_default()])
    }

    pub(super) fn draw(&self, pen: &mut Pen) -> Result<(), Error> {
        match self.node.tag_name().name() {
            "path" => self.attribute("d").map_or(Ok(()), |data| path::draw(data, pen)),
            "line" => {
                pen.position = self.point("x1", "y1")?;
                pen.bezier(vec![self.point("x2", "y2")?])
            }
            name @ ("polyline" | "polygon") => {
                let Some(mut points) = self.attribute("points").filter(|points| !points.is_done())
                else {
                    return Ok(());
                };
                let first = points.pair()?;
                pen.position = first.clone();
                while !points.is_done() {
                    pen.bezier(vec![points.pair()?])?;
                }
                if name == "polygon" { pen.bezier(vec![first]) } else { Ok(()) }
            }
            "circle" => {
                rounded_box(pen, self.point("cx", "cy")?, Point::default(), self.point("r", "r")?)
            }
            "ellipse" => rounded_box(pen, self.point("cx", "cy")?, Point::default(), self.radii()?),
            "rect" => {
                let half = self.point("width", "height")?.map(|side| side / 2u32);
                let mut radii = self.radii()?;
                if radii.iter().any(|radius| !radius.is_positive()) {
                    radii = Point::default();
                }
                let radii = [0, 1].map(|axis| radii[axis].clone().min(half[axis].clone()));
                let straight = subtract(&half, &radii);
                rounded_box(pen, add(&self.point("x", "y")?, &half), straight, radii)
            }
            _ => Ok(()),
        }
    }
}

/// Four quarter ellipses about the corners of a box with half sides `half`, joined by lines.
fn rounded_box(pen: &mut Pen, centre: Point, half: Point, radii: Point) -> Result<(), Error> {
    let at = |corner: [i32; 2], outward: [i32; 2]| {
        [0, 1].map(|i| half[i].clone() * corner[i] + radii[i].clone() * outward[i] + &centre[i])
    };
    let arc =
        Arc { radii: radii.clone(), degrees: Rational::new(), is_large: false, is_positive: true };
    pen.position = at([1, -1], [1, 0]);
    for (corner, from, to) in [
        ([1, 1], [1, 0], [0, 1]),
        ([-1, 1], [0, 1], [-1, 0]),
        ([-1, -1], [-1, 0], [0, -1]),
        ([1, -1], [0, -1], [1, 0]),
    ] {
        pen.bezier(vec![at(corner, from)])?;
        pen.arc(&arc, at(corner, to))?;
    }
    Ok(())
}
