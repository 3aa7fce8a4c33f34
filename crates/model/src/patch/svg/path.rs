//! SVG path data (SVG 2, chapter 9).

use super::affine::{Point, add, subtract};
use super::pen::{Arc, Pen};
use super::scanner::Scanner;
use crate::Error;

pub(super) fn draw(mut scanner: Scanner, pen: &mut Pen) -> Result<(), Error> {
    let mut subpath_start = Point::default();
    // The command that further numbers repeat.
    let mut repeated = None;
    // The last segment's number of control points, and the one before its end.
    let mut handle: Option<(usize, Point)> = None;
    if !scanner.is_done() && scanner.clone().one_of("Mm").is_none() {
        return Err(scanner.expected("the command M"));
    }
    while !scanner.is_done() {
        let command = scanner.one_of("MmLlHhVvCcSsQqTtAaZz").or(repeated);
        let command = command.ok_or_else(|| scanner.expected("a path command"))?;
        let origin = if command.is_lowercase() { pen.position().clone() } else { Point::default() };
        let point = |scanner: &mut Scanner| scanner.pair().map(|offset| add(&origin, &offset));
        let previous = handle.take();
        let mirrored = |count: usize| match &previous {
            Some((last, handle)) if *last == count => {
                add(pen.position(), &subtract(pen.position(), handle))
            }
            _ => pen.position().clone(),
        };
        repeated = Some(command);
        let points = match command.to_ascii_uppercase() {
            'M' => {
                subpath_start = point(&mut scanner)?;
                pen.move_to(subpath_start.clone())?;
                repeated = Some(if command == 'M' { 'L' } else { 'l' });
                continue;
            }
            'A' => {
                let (radii, degrees) = (scanner.pair()?, scanner.number()?);
                let arc =
                    Arc { radii, degrees, is_large: scanner.flag()?, is_positive: scanner.flag()? };
                pen.arc(&arc, point(&mut scanner)?)?;
                continue;
            }
            'L' => vec![point(&mut scanner)?],
            'H' => vec![[scanner.number()? + &origin[0], pen.position()[1].clone()]],
            'V' => vec![[pen.position()[0].clone(), scanner.number()? + &origin[1]]],
            'Q' => vec![point(&mut scanner)?, point(&mut scanner)?],
            'T' => vec![mirrored(2), point(&mut scanner)?],
            'C' => vec![point(&mut scanner)?, point(&mut scanner)?, point(&mut scanner)?],
            'S' => vec![mirrored(3), point(&mut scanner)?, point(&mut scanner)?],
            _ => {
                repeated = None;
                pen.bezier(vec![subpath_start.clone()])?;
                pen.move_to(subpath_start.clone())?;
                continue;
            }
        };
        handle = points.iter().nth_back(1).map(|handle| (points.len(), handle.clone()));
        pen.bezier(points)?;
    }
    Ok(())
}
