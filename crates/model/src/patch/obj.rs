//! Free-form curves and surfaces of Wavefront OBJ.

use std::iter::repeat_n;

use itertools::Itertools;
use rug::Rational;

use super::file::Collector;
use super::spline::{Direction, split};
use super::{Patch, check_degrees};
use crate::Error;
use crate::fields::{Field, lines, numbers};

/// A `curv` or `surf` statement and the `parm` statements after it.
struct Body<'a> {
    keyword: Field<'a>,
    ranges: Vec<[Rational; 2]>,
    /// Positions in the list of vertices; the first parameter goes with the faster index.
    vertices: Vec<usize>,
    knots: [Vec<Rational>; 2],
}

#[derive(Default)]
struct Reader<'a> {
    vertices: Vec<(Vec<Rational>, Rational)>,
    basis: Option<Field<'a>>,
    is_rational: bool,
    degrees: Vec<usize>,
    body: Option<Body<'a>>,
}

pub(super) fn read(text: &str, collector: &mut Collector) -> Result<(), Error> {
    let mut reader = Reader::default();
    let mut statement = Vec::new();
    for mut line in lines(text) {
        let continues = line.text.trim_end().ends_with('\\');
        line.fields.iter_mut().for_each(|field| field.text = field.text.trim_end_matches('\\'));
        statement.extend(line.fields.into_iter().filter(|field| !field.text.is_empty()));
        if !continues && let [keyword, arguments @ ..] = &std::mem::take(&mut statement)[..] {
            reader
                .statement(*keyword, arguments, collector)
                .map_err(|error| keyword.locate(error))?;
        }
    }
    match reader.body.map(|body| body.keyword).or(statement.first().copied()) {
        Some(keyword) => {
            Err(keyword.error(format!("the file ends inside this `{}`", keyword.text)))
        }
        None => Ok(()),
    }
}

impl<'a> Reader<'a> {
    fn statement(
        &mut self,
        keyword: Field<'a>,
        arguments: &[Field<'a>],
        collector: &mut Collector,
    ) -> Result<(), Error> {
        match (keyword.text, arguments) {
            ("v", [_, _, _, rest @ ..]) => {
                // Three further numbers are a colour.
                let weight = if let [weight] = rest { weight.number()? } else { Rational::from(1) };
                self.vertices.push((numbers(&arguments[..3])?, weight));
            }
            ("cstype", [modifiers @ .., basis]) => {
                (self.is_rational, self.basis) = (!modifiers.is_empty(), Some(*basis));
            }
            ("deg", [_, ..]) => {
                self.degrees =
                    arguments.iter().map(|field| field.count("a degree")).try_collect()?;
                check_degrees(&self.degrees)?;
            }
            ("curv", [_, _, _, ..]) => self.begin(keyword, arguments.split_at(2))?,
            ("surf", [_, _, _, _, _, ..]) => self.begin(keyword, arguments.split_at(4))?,
            ("parm", [axis, knots @ ..]) if ["u", "v"].contains(&axis.text) => {
                // Without a body these belong to a trimming curve.
                if let Some(body) = &mut self.body {
                    body.knots[usize::from(axis.text == "v")] = numbers(knots)?;
                }
            }
            ("end", _) => {
                if let Some(body) = self.body.take() {
                    let start = body.keyword;
                    collector
                        .add_object(self.pieces(body).map_err(|error| start.locate(error))?)?;
                }
            }
            ("v" | "cstype" | "deg" | "curv" | "surf" | "parm", _) => {
                return Err(keyword.error(format!("this `{}` is incomplete", keyword.text)));
            }
            ("trim" | "hole", _) => collector.note("trimming curves are ignored"),
            ("f" | "l", _) => {
                collector.note("polygons are ignored; only `curv` and `surf` are read")
            }
            _ => {}
        }
        Ok(())
    }

    fn begin(
        &mut self,
        keyword: Field<'a>,
        (ends, indices): (&[Field], &[Field]),
    ) -> Result<(), Error> {
        if let Some(open) = &self.body {
            return Err(open.keyword.error("this has no `end`"));
        }
        let count = self.vertices.len() as i64;
        let position = |field: &Field| match field
            .text
            .split('/')
            .next()
            .and_then(|i| i.parse::<i64>().ok())
        {
            Some(index) if (1..=count).contains(&index) => Ok((index - 1) as usize),
            Some(index) if (-count..0).contains(&index) => Ok((count + index) as usize),
            _ => Err(field.error(format!("expected the number of one of the {count} vertices"))),
        };
        let ranges = numbers(ends)?.into_iter().tuples().map(|(low, high)| [low, high]).collect();
        let vertices = indices.iter().map(position).try_collect()?;
        self.body = Some(Body { keyword, ranges, vertices, knots: Default::default() });
        Ok(())
    }

    fn pieces(&self, body: Body) -> Result<Vec<Patch>, Error> {
        let (Some(basis), true) = (self.basis, self.degrees.len() >= body.ranges.len()) else {
            return Err(body.keyword.error("`cstype` and `deg` must come before this"));
        };
        let mut directions = Vec::new();
        for ((range, knots), &degree) in body.ranges.into_iter().zip(body.knots).zip(&self.degrees)
        {
            let knots = match basis.text {
                _ if knots.is_empty() => return Err(body.keyword.error("a `parm` is missing")),
                "bspline" => knots,
                "bezier" => bezier_knots(&knots, degree),
                _ => return Err(basis.error("only the types bezier and bspline are supported")),
            };
            directions.push(Direction { degree, knots, range: Some(range) });
        }
        let columns = directions[0].size()?;
        let order = (0..body.vertices.len()).sorted_by_key(|index| index % columns);
        let (points, mut weights): (Vec<_>, Vec<_>) =
            order.map(|index| self.vertices[body.vertices[index]].clone()).unzip();
        if !self.is_rational {
            weights.fill(Rational::from(1));
        }
        split(&directions, &points, &weights)
    }
}

/// The knots of Bézier segments joined at `breaks`.
fn bezier_knots(breaks: &[Rational], degree: usize) -> Vec<Rational> {
    let repeated = breaks.iter().flat_map(|knot| repeat_n(knot, degree));
    breaks.first().into_iter().chain(repeated).chain(breaks.last()).cloned().collect()
}
