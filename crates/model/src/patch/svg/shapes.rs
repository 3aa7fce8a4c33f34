//! The path that each basic shape stands for (SVG 2, chapter 10).

use rug::Rational;

use super::affine::{Point, add, subtract};
use super::element::Element;
use super::length::Axis;
use super::path;
use super::pen::{Arc, Pen};
use crate::Error;

pub(super) const SHAPES: [&str; 7] =
    ["path", "line", "polyline", "polygon", "circle", "ellipse", "rect"];

impl Element<'_> {
    /// One radius stands for both, and a negative one is in error, which makes it none.
    fn radii(&self) -> Result<Point, Error> {
        let radii = [self.length("rx", Axis::X)?, self.length("ry", Axis::Y)?];
        let [rx, ry] = radii.map(|radius| radius.filter(|radius| !radius.is_negative()));
        Ok([rx.clone().or(ry.clone()).unwrap_or_default(), ry.or(rx).unwrap_or_default()])
    }

    pub(super) fn draw(&self, pen: &mut Pen) -> Result<(), Error> {
        match self.name() {
            "path" => self.property("d").map_or(Ok(()), |data| path::draw(data.unwrapped(), pen)),
            "line" => {
                pen.move_to(self.point("x1", "y1")?)?;
                pen.bezier(vec![self.point("x2", "y2")?])
            }
            name @ ("polyline" | "polygon") => {
                let Some(mut points) = self.attribute("points").filter(|points| !points.is_done())
                else {
                    return Ok(());
                };
                let first = points.pair()?;
                pen.move_to(first.clone())?;
                while !points.is_done() {
                    pen.bezier(vec![points.pair()?])?;
                }
                if name == "polygon" { pen.bezier(vec![first]) } else { Ok(()) }
            }
            "circle" => {
                let radius = self.length("r", Axis::Diagonal)?.unwrap_or_default();
                pen.rounded = self.keyword("r").is_some_and(|text| text.ends_with('%'))
                    && self.inherited.units.whole(Axis::Diagonal).is_some_and(|whole| whole.1);
                self.ellipse(pen, [radius.clone(), radius])
            }
            "ellipse" => self.ellipse(pen, self.radii()?),
            _ => self.rectangle(pen),
        }
    }

    fn ellipse(&self, pen: &mut Pen, radii: Point) -> Result<(), Error> {
        if !radii.iter().all(Rational::is_positive) {
            return Ok(());
        }
        rounded_box(pen, self.point("cx", "cy")?, Point::default(), radii, 1)
    }

    fn rectangle(&self, pen: &mut Pen) -> Result<(), Error> {
        let half = self.point("width", "height")?.map(|side| side / 2u32);
        if !half.iter().all(Rational::is_positive) {
            return Ok(());
        }
        let radii = Some(self.radii()?).filter(|radii| radii.iter().all(Rational::is_positive));
        let radii = radii.unwrap_or_default();
        let radii = [0, 1].map(|axis| radii[axis].clone().min(half[axis].clone()));
        let straight = subtract(&half, &radii);
        rounded_box(pen, add(&self.point("x", "y")?, &half), straight, radii, 0)
    }
}

/// Four quarter ellipses about the corners of a box with half sides `half`, joined by lines.
/// It starts with the top side if `first` is 0, and with the right one if 1.
fn rounded_box(
    pen: &mut Pen,
    centre: Point,
    half: Point,
    radii: Point,
    first: usize,
) -> Result<(), Error> {
    const CORNERS: [[i32; 2]; 4] = [[-1, -1], [1, -1], [1, 1], [-1, 1]];
    const OUTWARD: [[i32; 2]; 4] = [[0, -1], [1, 0], [0, 1], [-1, 0]];
    let at = |corner: usize, side: usize| {
        let (corner, outward) = (CORNERS[corner % 4], OUTWARD[side % 4]);
        [0, 1].map(|i| half[i].clone() * corner[i] + radii[i].clone() * outward[i] + &centre[i])
    };
    let arc =
        Arc { radii: radii.clone(), degrees: Rational::new(), is_large: false, is_positive: true };
    pen.move_to(at(first, first))?;
    for side in first..first + 4 {
        pen.bezier(vec![at(side + 1, side)])?;
        pen.arc(&arc, at(side + 1, side + 1))?;
    }
    Ok(())
}
