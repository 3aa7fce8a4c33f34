//! Free-form curves and surfaces of Wavefront OBJ.

use std::iter::repeat_n;

use itertools::Itertools;
use rug::Rational;

use super::file::{CONTROL_POINTS, Collector};
use super::spline::{Direction, split};
use super::trimming::trimmed;
use super::{Patch, TrimmingLoop, check_degrees};
use crate::Error;
use crate::fields::{Field, lines, numbers};

/// A control point and its weight.
type Vertex = (Vec<Rational>, Rational);

/// What the last `cstype` and `deg` said.
#[derive(Clone, Default)]
struct Style<'a> {
    basis: Option<Field<'a>>,
    is_rational: bool,
    degrees: Vec<usize>,
}

/// A `curv`, `curv2` or `surf` statement and the statements up to its `end`.
struct Body<'a> {
    keyword: Field<'a>,
    ranges: Vec<[Rational; 2]>,
    /// Positions in the list of vertices; the first parameter goes with the faster index.
    vertices: Vec<usize>,
    knots: [Vec<Rational>; 2],
    loops: Vec<TrimmingLoop>,
}

#[derive(Default)]
struct Reader<'a> {
    vertices: Vec<Vertex>,
    /// The control points of trimming curves.
    parameter_vertices: Vec<Vertex>,
    style: Style<'a>,
    body: Option<Body<'a>>,
    trimming_curves: Vec<(Body<'a>, Style<'a>)>,
    /// The control points that loops have drawn on, however often.
    trimming_points: usize,
}

/// The position in a list of `count` things that an index names; a negative one counts from the end.
fn position(field: &Field, count: usize, things: &str) -> Result<usize, Error> {
    let count = count as i64;
    match field.text.split('/').next().and_then(|index| index.parse::<i64>().ok()) {
        Some(index) if (1..=count).contains(&index) => Ok((index - 1) as usize),
        Some(index) if (-count..0).contains(&index) => Ok((count + index) as usize),
        _ => Err(field.error(format!("expected the number of one of the {count} {things}"))),
    }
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
            ("vp", [_, ..]) => {
                let mut point = numbers(arguments)?;
                let weight = point.get(2).cloned().unwrap_or_else(|| Rational::from(1));
                point.resize(2, Rational::new());
                self.parameter_vertices.push((point, weight));
            }
            ("cstype", [modifiers @ .., basis]) => {
                (self.style.is_rational, self.style.basis) = (!modifiers.is_empty(), Some(*basis));
            }
            ("deg", [_, ..]) => {
                self.style.degrees =
                    arguments.iter().map(|field| field.count("a degree")).try_collect()?;
                check_degrees(&self.style.degrees)?;
            }
            ("curv", [_, _, _, ..]) => self.begin(keyword, arguments.split_at(2))?,
            ("curv2", [_, _, ..]) => self.begin(keyword, (&[], arguments))?,
            ("surf", [_, _, _, _, _, ..]) => self.begin(keyword, arguments.split_at(4))?,
            ("parm", [axis, knots @ ..]) if ["u", "v"].contains(&axis.text) => {
                if let Some(body) = &mut self.body {
                    body.knots[usize::from(axis.text == "v")] = numbers(knots)?;
                }
            }
            ("trim" | "hole", [_, _, _, ..]) if arguments.len().is_multiple_of(3) => {
                self.add_loop(keyword, arguments)?;
            }
            ("end", _) => match self.body.take() {
                Some(body) if body.ranges.is_empty() => {
                    self.trimming_curves.push((body, self.style.clone()))
                }
                Some(body) => {
                    let pieces = self.style.pieces(&body, &body.ranges, &self.vertices);
                    let pieces = pieces.map_err(|error| body.keyword.locate(error))?;
                    collector.add_object(trimmed(pieces, body.loops))?;
                }
                None => {}
            },
            (
                "v" | "vp" | "cstype" | "deg" | "curv" | "curv2" | "surf" | "parm" | "trim"
                | "hole",
                _,
            ) => {
                return Err(keyword.error(format!("this `{}` is incomplete", keyword.text)));
            }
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
        let count = if ends.is_empty() { &self.parameter_vertices } else { &self.vertices }.len();
        let ranges = numbers(ends)?.into_iter().tuples().map(|(low, high)| [low, high]).collect();
        let vertices =
            indices.iter().map(|field| position(field, count, "vertices")).try_collect()?;
        self.body =
            Some(Body { keyword, ranges, vertices, knots: Default::default(), loops: Vec::new() });
        Ok(())
    }

    /// Each three arguments are a range and the number of a `curv2`.
    fn add_loop(&mut self, keyword: Field<'a>, arguments: &[Field<'a>]) -> Result<(), Error> {
        let mut curves = Vec::new();
        for [from, to, index] in arguments.as_chunks().0 {
            let (body, style) = &self.trimming_curves
                [position(index, self.trimming_curves.len(), "curves `curv2`")?];
            let pieces =
                style.pieces(body, &[[from.number()?, to.number()?]], &self.parameter_vertices)?;
            self.trimming_points +=
                body.vertices.len().max(pieces.len() * pieces[0].points().len());
            CONTROL_POINTS.check(self.trimming_points)?;
            curves.push(pieces);
        }
        let Some(surface) = self.body.as_mut().filter(|body| body.ranges.len() == 2) else {
            return Err(
                keyword.error(format!("a `{}` belongs between `surf` and `end`", keyword.text))
            );
        };
        surface
            .loops
            .push(TrimmingLoop { curves, weight: if keyword.text == "trim" { 1 } else { -1 } });
        Ok(())
    }
}

impl Style<'_> {
    fn pieces(
        &self,
        body: &Body,
        ranges: &[[Rational; 2]],
        vertices: &[Vertex],
    ) -> Result<Vec<Patch>, Error> {
        let (Some(basis), true) = (self.basis, self.degrees.len() >= ranges.len()) else {
            return Err(body.keyword.error("`cstype` and `deg` must come before this"));
        };
        let mut directions = Vec::new();
        for ((range, knots), &degree) in ranges.iter().zip(&body.knots).zip(&self.degrees) {
            let knots = match basis.text {
                _ if knots.is_empty() => return Err(body.keyword.error("a `parm` is missing")),
                "bspline" => knots.clone(),
                "bezier" => bezier_knots(knots, degree),
                _ => return Err(basis.error("only the types bezier and bspline are supported")),
            };
            directions.push(Direction { degree, knots, range: Some(range.clone()) });
        }
        let columns = directions[0].size()?;
        let order = (0..body.vertices.len()).sorted_by_key(|index| index % columns);
        let (points, mut weights): (Vec<_>, Vec<_>) =
            order.map(|index| vertices[body.vertices[index]].clone()).unzip();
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
