//! Affine maps of the plane.

use rug::Rational;

use crate::Error;
use crate::error::Limit;

/// Each rounded rotation adds some 200 bits, and drawings nest a handful.
const BITS: Limit = Limit { quantity: "the length in bits of a combined transform", most: 20_000 };
/// A rounded square root has a little more than a double's precision.
const ROOT_BITS: i32 = 56;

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

pub(super) fn dot(a: &Point, b: &Point) -> Rational {
    Rational::from(&a[0] * &b[0]) + Rational::from(&a[1] * &b[1])
}

/// The square root, and whether it had to be rounded.
pub(super) fn square_root(value: Rational) -> (Rational, bool) {
    let (top, bottom) = (value.numer().clone(), value.denom().clone());
    if top.is_perfect_square() && bottom.is_perfect_square() {
        return ((top.sqrt(), bottom.sqrt()).into(), false);
    }
    let shift = ROOT_BITS - (top.significant_bits() as i32 - bottom.significant_bits() as i32) / 2;
    let scaled: Rational = value << (2 * shift);
    (Rational::from(scaled.floor().into_numer_denom().0.sqrt()) >> shift, true)
}

pub(super) fn bits(value: &Rational) -> usize {
    (value.numer().significant_bits() + value.denom().significant_bits()) as usize
}

#[derive(Clone)]
pub(super) struct Affine {
    /// The images of the two unit vectors, and the translation.
    columns: [Point; 3],
    pub(super) rounded: bool,
}

impl Affine {
    pub(super) fn new([a, b, c, d, e, f]: [Rational; 6]) -> Self {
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

    /// Slants the second axis towards the first by one angle, and the first by the other.
    pub(super) fn skew(degrees: &Point) -> Self {
        let [(x, x_rounded), (y, y_rounded)] = degrees.each_ref().map(tangent);
        let columns = [[1.into(), y], [x, 1.into()], Point::default()];
        Self { columns, rounded: x_rounded || y_rounded }
    }

    fn linear(&self, [x, y]: &Point) -> Point {
        add(&scale(&self.columns[0], x), &scale(&self.columns[1], y))
    }

    pub(super) fn apply(&self, point: &Point) -> Point {
        let is_identity = self.columns.as_flattened().iter().eq(&[1, 0, 0, 1, 0, 0]);
        if is_identity { point.clone() } else { add(&self.linear(point), &self.columns[2]) }
    }

    /// The map that applies `inner` first.
    pub(super) fn after(&self, inner: &Self) -> Self {
        let [first, second, shift] = &inner.columns;
        let columns = [self.linear(first), self.linear(second), self.apply(shift)];
        Self { columns, rounded: self.rounded || inner.rounded }
    }

    /// As [`after`](Self::after), for maps that a file may chain without end.
    pub(super) fn checked_after(&self, inner: &Self) -> Result<Self, Error> {
        let map = self.after(inner);
        map.columns.as_flattened().iter().try_for_each(|entry| BITS.check(bits(entry)))?;
        Ok(map)
    }

    /// The same map with `centre` in the role of the origin.
    pub(super) fn about(mut self, centre: &Point) -> Self {
        self.columns[2] = add(&self.columns[2], &subtract(centre, &self.linear(centre)));
        self
    }

    pub(super) fn is_invertible(&self) -> bool {
        !dot(&turn(&self.columns[0]), &self.columns[1]).is_zero()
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
