//! Finding the part of space where the zero set of a polynomial is worth seeing.
//!
//! For `f = f_d + f_(d-1) + ...` the centre `c` makes `f_(d-1) + c · grad f_d` least, as a quadric's
//! centre makes it zero. About there, `max (|f_k| / |f_d|)^(1/(d-k))` is the size of the roots along
//! most lines (Fujiwara's bound). Rays from within that size then find real points.

use implicitize_algebra::float::magnitude;
use implicitize_algebra::roots::nearest_f64;
use implicitize_algebra::{Integer, Polynomial, Rational};
use implicitize_predicates::Object;
use itertools::Itertools;

use crate::{Error, Frame};

/// Rays that outline a small equation; a large one gets as many as this much work allows, in terms
/// times degree, but never fewer than the least.
const MOST_RAYS: usize = 600;
const FEWEST_RAYS: usize = 48;
const RAY_WORK: usize = 300_000;
/// Rounds of Gauss and Seidel for the centre. The system is tiny, and only a rough answer is needed.
const ROUNDS: usize = 200;
/// The root bound is generous for high degrees, so rays start from boxes of these shares of it.
const SHARES: [f64; 3] = [1.0, 0.4, 0.1];
/// Their fractional multiples fill a cube evenly, since they are linearly independent roots.
const STRIDES: [f64; 6] = [2.0, 3.0, 5.0, 7.0, 11.0, 13.0];

/// Points of the object's hypersurface, and the window or else a frame for them.
pub(crate) fn survey(
    object: &Object,
    window: Option<Frame>,
) -> Result<(Vec<Vec<f64>>, Frame), Error> {
    let polynomial = &object.equations(0)?[0];
    let region = window.clone().unwrap_or_else(|| region(polynomial));
    let work = polynomial.terms().len() * polynomial.degree().max(1) as usize;
    let (centre, mut points) = (region.centre(), Vec::new());
    for ray in 1..=(RAY_WORK / work).clamp(FEWEST_RAYS, MOST_RAYS) {
        // Short fractions keep the exact arithmetic quick.
        let spread = |index: usize| {
            ((ray as f64 * STRIDES[index].sqrt()).fract() * 4096.0).round() / 4096.0 - 0.5
        };
        let along =
            |axis: usize, index: usize| (region.0[axis][1] - region.0[axis][0]) * spread(index);
        let origin = (0..centre.len())
            .map(|axis| centre[axis] + SHARES[ray % SHARES.len()] * along(axis, axis));
        let direction = (0..centre.len()).map(|axis| along(axis, axis + 3)).collect_vec();
        points.extend(
            object.ray(&origin.collect_vec(), &direction)?.hits.into_iter().map(|hit| hit.point),
        );
    }
    points.retain(|point| point.iter().all(|x| x.is_finite()));
    if window.is_some() || points.is_empty() {
        return Ok((points, region));
    }
    let reach = region.widened(0.25);
    let near = points.iter().filter(|point| reach.holds(point)).cloned().collect_vec();
    let (frame, is_whole) = Frame::of_samples(&points, &near);
    Ok((points, if is_whole && centre.len() == 3 { frame.widened(0.05) } else { frame }))
}

fn dot(a: &Polynomial, b: &Polynomial) -> Integer {
    a.terms().iter().map(|(monomial, value)| b.coefficient(monomial) * value).sum()
}

fn region(polynomial: &Polynomial) -> Frame {
    let (count, degree) = (polynomial.variables(), polynomial.degree().max(1));
    let top = polynomial.homogeneous_part(degree);
    let size = dot(&top, &top).max(1.into());
    let share = |a: &Polynomial, b: &Polynomial| nearest_f64(&Rational::from((dot(a, b), &size)));
    let slopes = (0..count).map(|axis| top.derivative(axis)).collect_vec();
    let next = polynomial.homogeneous_part(degree - 1);
    let rows = slopes
        .iter()
        .map(|a| slopes.iter().chain([&next]).map(|b| share(a, b)).collect_vec())
        .collect_vec();
    let mut centre = vec![0.0; count];
    for axis in (0..ROUNDS * count).map(|step| step % count).filter(|&axis| rows[axis][axis] > 0.0)
    {
        let excess: f64 =
            rows[axis].iter().zip(centre.iter().chain(&[1.0])).map(|(a, c)| a * c).sum();
        centre[axis] -= excess / rows[axis][axis];
    }
    let shift = |(axis, &centre): (usize, &f64)| {
        Polynomial::univariate([Rational::from_f64(centre).unwrap_or_default(), 1.into()])
            .embed(count, &[axis])
    };
    let local = polynomial
        .to_rational()
        .compose(&centre.iter().enumerate().map(shift).collect_vec())
        .normalized();
    let norm = |degree: u32| local.homogeneous_part(degree).norm();
    let bound = |k: u32| {
        nearest_f64(&Rational::from((norm(k), norm(degree).max(1.into()))))
            .powf(f64::from(degree - k).recip())
    };
    // A cone has no size of its own, but for the rounding of its centre.
    let blur = f64::EPSILON.sqrt() * magnitude(&centre);
    let radius = Some((0..degree).map(bound).fold(0.0, f64::max)).filter(|radius| *radius > blur);
    let radius = 2.0 * radius.unwrap_or(1.0);
    Frame(centre.iter().map(|c| [c - radius, c + radius]).collect())
}
