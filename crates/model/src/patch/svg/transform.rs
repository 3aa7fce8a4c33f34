//! Affine maps of the plane, and SVG's `transform` attribute.

use rug::Rational;

use super::scanner::Scanner;
use crate::Error;
use crate::error::Limit;

const BITS: Limit = Limit { quantity: "the length in bits of a combined transform", most: 20_000 };

pub(super) type Point = [Rational; 2];

pub(super) fn add(a: &Point, b: &Point) -> Point {
    [0, 1].map(|axis| Rational::from(&a[axis] + &b[axis]))
}

pub(super) fn subtract(a: &Point, b: &Point) -> Point {
    [0, 1].map(|axis| Rational::from(&a[axis] - &b[axis]))
}

pub(super) fn scale(point: &Point, factor: &Rational) -> Point {
    point.each_ref().map(|coordinate| Rational::from(coordinate * factor))
}

/// A quarter turn from the first axis towards the second.
pub(super) fn turn([x, y]: &Point) -> Point {
    [-y.clone(), x.clone()]
}

#[derive(Clone)]
pub(super) struct Affine {
    /// The images of the two unit vectors, and the translation.
    columns: [Point; 3],
    pub(super) rounded: bool,
}

impl Affine {
    fn new([a, b, c, d, e, f]: [Rational; 6]) -> Self {
        Self { columns: [[a, b], [c, d], [e, f]], rounded: false }
    }

    pub(super) fn identity() -> Self {
        Self::new([1, 0, 0, 1, 0, 0].map(Rational::from))
    }

    pub(super) fn translation(shift: Point) -> Self {
        let mut map = Self::identity();
        map.columns[2] = shift;
        map
    }

    pub(super) fn scaling([x, y]: Point) -> Self {
        Self::new([x, 0.into(), 0.into(), y, 0.into(), 0.into()])
    }

    /// Always a true rotation, so circles stay circles; only the angle is rounded, through its half tangent.
    pub(super) fn rotation(degrees: &Rational) -> Self {
        let (rest, quarters) = Rational::from(degrees / 90).fract_round(rug::Integer::new());
        let (half, rounded) = tangent(&(rest * 45));
        let square = half.clone().square();
        let mut image = scale(&[1 - square.clone(), half * 2], &(square + 1u32).recip());
        (0..quarters.mod_u(4)).for_each(|_| image = turn(&image));
        Self { columns: [image.clone(), turn(&image), Point::default()], rounded }
    }

    fn skew(axis: usize, degrees: &Rational) -> Self {
        let mut map = Self::identity();
        (map.columns[1 - axis][axis], map.rounded) = tangent(degrees);
        map
    }

    fn linear(&self, [x, y]: &Point) -> Point {
        add(&scale(&self.columns[0], x), &scale(&self.columns[1], y))
    }

    pub(super) fn apply(&self, point: &Point) -> Point {
        add(&self.linear(point), &self.columns[2])
    }

    /// The map that applies `inner` first.
    pub(super) fn after(&self, inner: &Self) -> Self {
        let [first, second, shift] = &inner.columns;
        let columns = [self.linear(first), self.linear(second), self.apply(shift)];
        Self { columns, rounded: self.rounded || inner.rounded }
    }

    /// This map after the list of transforms in `scanner`.
    pub(super) fn after_list(mut self, mut scanner: Scanner) -> Result<Self, Error> {
        const NAMES: [&str; 6] = ["matrix", "translate", "scale", "rotate", "skewX", "skewY"];
        while !scanner.is_done() && !scanner.eat("none") {
            let name = NAMES.into_iter().find(|name| scanner.eat(name));
            let name =
                name.filter(|_| scanner.eat("(")).ok_or_else(|| scanner.expected("a transform"))?;
            let mut arguments = Vec::new();
            while !scanner.eat(")") {
                arguments.push(scanner.number()?);
            }
            let wrong =
                || scanner.error(format!("{name} does not take {} numbers", arguments.len()));
            self = self.after(&Self::named(name, &arguments).ok_or_else(wrong)?);
            for entry in self.columns.as_flattened() {
                BITS.check(
                    (entry.numer().significant_bits() + entry.denom().significant_bits()) as usize,
                )?;
            }
        }
        Ok(self)
    }

    fn named(name: &str, arguments: &[Rational]) -> Option<Self> {
        let pair = |x: &Rational, y: &Rational| [x.clone(), y.clone()];
        Some(match (name, arguments) {
            ("matrix", _) => Self::new(arguments.to_vec().try_into().ok()?),
            ("translate", [x]) => Self::translation(pair(x, &Rational::new())),
            ("translate", [x, y]) => Self::translation(pair(x, y)),
            ("scale", [x]) => Self::scaling(pair(x, x)),
            ("scale", [x, y]) => Self::scaling(pair(x, y)),
            ("rotate", [angle]) => Self::rotation(angle),
            ("rotate", [angle, x, y]) => {
                let (rotation, centre) = (Self::rotation(angle), pair(x, y));
                Self::translation(subtract(&centre, &rotation.apply(&centre))).after(&rotation)
            }
            ("skewX", [angle]) => Self::skew(0, angle),
            ("skewY", [angle]) => Self::skew(1, angle),
            _ => return None,
        })
    }
}

/// The tangent, and whether it is rounded.
fn tangent(degrees: &Rational) -> (Rational, bool) {
    let eighths = Rational::from(degrees / 180).rem_round() * 4u32;
    if eighths.is_integer() && eighths.clone().abs() <= 1 {
        return (eighths, false);
    }
    let value = (eighths.to_f64() * std::f64::consts::FRAC_PI_4).tan();
    (Rational::from_f64(value).unwrap_or_default(), true)
}
