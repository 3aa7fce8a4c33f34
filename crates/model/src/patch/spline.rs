//! NURBS, split into rational Bézier pieces by exact knot insertion.

use rug::Rational;

use super::file::CONTROL_POINTS;
use super::{Patch, check_degrees, check_net};
use crate::Error;
use crate::error::Limit;

const WORK: Limit = Limit { quantity: "the number of steps to split a spline", most: 20_000_000 };

/// One parameter of a spline.
pub(super) struct Direction {
    pub(super) degree: usize,
    pub(super) knots: Vec<Rational>,
    /// The part to keep, if not all.
    pub(super) range: Option<[Rational; 2]>,
}

/// The part of one knot span that is kept, and the first control point it depends on.
struct Span {
    first: usize,
    ends: [Rational; 2],
}

impl Direction {
    /// The number of control points.
    pub(super) fn size(&self) -> Result<usize, Error> {
        let (found, least) = (self.knots.len(), 2 * self.degree + 2);
        if found < least {
            let problem =
                format!("degree {} needs at least {least} knots, not {found}", self.degree);
            return Err(Error::Invalid(problem));
        } else if !self.knots.is_sorted() {
            return Err(Error::Invalid("knots must not decrease".into()));
        }
        Ok(found - self.degree - 1)
    }

    fn spans(&self) -> Vec<Span> {
        let span = |first: usize| {
            let mut ends = [0, 1].map(|end| &self.knots[first + self.degree + end]);
            if let Some([low, high]) = &self.range {
                ends = [ends[0].max(low.min(high)), ends[1].min(low.max(high))];
            }
            (ends[0] < ends[1]).then(|| Span { first, ends: ends.map(Clone::clone) })
        };
        (0..self.knots.len() - 2 * self.degree - 1).filter_map(span).collect()
    }

    /// The Bézier rows over `span`, from all the spline's `rows` in homogeneous coordinates.
    ///
    /// Row j is the blossom at the local knots j..j + p. Inserting a, p times, makes it the
    /// blossom at a^(p - j) and knots p..p + j; inserting b then makes it that at a^(p - j) b^j.
    fn extract<'a>(
        &self,
        span: &Span,
        rows: impl Iterator<Item = &'a [Rational]>,
    ) -> Vec<Vec<Rational>> {
        let (p, knots, [a, b]) = (self.degree, &self.knots[span.first + 1..], &span.ends);
        let mut rows: Vec<_> = rows.skip(span.first).take(p + 1).map(<[_]>::to_vec).collect();
        for round in 1..=p {
            for j in 0..=p - round {
                rows[j] = blend(&rows[j], &rows[j + 1], a, [&knots[j + round - 1], &knots[j + p]]);
            }
        }
        for round in 1..=p {
            for j in (round..=p).rev() {
                rows[j] = blend(&rows[j - 1], &rows[j], b, [a, &knots[p + j - round]]);
            }
        }
        rows
    }
}

/// The value at `at` of the affine function that is `left` at `low` and `right` at `high`.
fn blend(
    left: &[Rational],
    right: &[Rational],
    at: &Rational,
    [low, high]: [&Rational; 2],
) -> Vec<Rational> {
    let share = Rational::from(at - low) / Rational::from(high - low);
    left.iter().zip(right).map(|(l, r)| Rational::from(r - l) * &share + l).collect()
}

impl Patch {
    /// The Bézier pieces of a NURBS curve or surface, the first parameter's spans outermost.
    ///
    /// Each parameter has a degree and a full knot vector, clamped or not. Points and weights are
    /// as in [`rational`](Self::rational).
    pub fn split_spline(
        parameters: &[(usize, Vec<Rational>)],
        points: &[Vec<Rational>],
        weights: &[Rational],
    ) -> Result<Vec<Self>, Error> {
        let direction = |(degree, knots): &(usize, Vec<Rational>)| Direction {
            degree: *degree,
            knots: knots.clone(),
            range: None,
        };
        split(&parameters.iter().map(direction).collect::<Vec<_>>(), points, weights)
    }
}

pub(super) fn split(
    directions: &[Direction],
    points: &[Vec<Rational>],
    weights: &[Rational],
) -> Result<Vec<Patch>, Error> {
    let degrees: Vec<usize> = directions.iter().map(|direction| direction.degree).collect();
    check_degrees(&degrees)?;
    let sizes: Vec<usize> = directions.iter().map(Direction::size).collect::<Result<_, _>>()?;
    check_net(sizes.iter().product(), points, weights)?;
    let spans: Vec<Vec<Span>> = directions.iter().map(Direction::spans).collect();
    let total: usize =
        spans.iter().zip(&degrees).map(|(s, degree)| s.len() * (degree + 1)).product();
    if total == 0 {
        return Err(Error::Invalid("the knots leave no interval to draw".into()));
    }
    CONTROL_POINTS.check(total)?;
    WORK.check(total * degrees.iter().sum::<usize>() * points[0].len() / 3)?;
    let lift = |(point, weight): (&Vec<Rational>, &Rational)| {
        point.iter().map(|c| Rational::from(c * weight)).chain([weight.clone()]).collect::<Vec<_>>()
    };
    let net: Vec<Rational> = points.iter().zip(weights).flat_map(lift).collect();
    let width = points[0].len() + 1;
    let mut pieces = Vec::new();
    for outer in &spans[0] {
        let strip = directions[0].extract(outer, net.chunks(net.len() / sizes[0]));
        let Some(inner_spans) = spans.get(1) else {
            pieces.push(piece(&degrees, strip, &[outer])?);
            continue;
        };
        for inner in inner_spans {
            let net = strip.iter().flat_map(|row| directions[1].extract(inner, row.chunks(width)));
            pieces.push(piece(&degrees, net.collect(), &[outer, inner])?);
        }
    }
    Ok(pieces)
}

/// The patch with these homogeneous control points. Their weights are averages of positive ones.
fn piece(degrees: &[usize], mut net: Vec<Vec<Rational>>, spans: &[&Span]) -> Result<Patch, Error> {
    let weights: Vec<Rational> = net.iter_mut().filter_map(Vec::pop).collect();
    for (point, weight) in net.iter_mut().zip(&weights) {
        point.iter_mut().for_each(|coordinate| *coordinate /= weight);
    }
    let knot_intervals = spans.iter().map(|span| span.ends.clone()).collect();
    Ok(Patch { knot_intervals, ..Patch::rational(degrees, net, weights)? })
}
