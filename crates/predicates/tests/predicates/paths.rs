//! Awkward closed paths, and a winding number that shares no code with the library's.
//!
//! The library counts crossings of a level ray. This takes the Cauchy index of Y/X by Sturm's chain,
//! which needs no roots: the turns around the point are half the index, negated.

use implicitize_predicates::algebra::{Polynomial, Random};
use implicitize_predicates::{Patch, Rational};
use rand::RngExt;

type Dense = Vec<Rational>;

/// Small integer coordinates make repeated points, level edges, cusps and overlaps common.
pub(crate) fn awkward_path(random: &mut Random) -> Vec<Patch> {
    let point =
        |random: &mut Random| [(); 2].map(|()| Rational::from(random.random_range(0..=4))).to_vec();
    let vertices: Vec<_> = (0..random.random_range(1..=6)).map(|_| point(random)).collect();
    let segment = |index: usize| {
        let (degree, mut points) = (random.random_range(1..=3), vec![vertices[index].clone()]);
        for _ in 1..degree {
            points.push(if random.random_bool(0.25) {
                points[points.len() - 1].clone()
            } else {
                point(random)
            });
        }
        points.push(vertices[(index + 1) % vertices.len()].clone());
        let heaviest = if random.random_bool(0.25) { 3 } else { 1 };
        let weights = (0..=degree).map(|_| random.random_range(1..=heaviest).into()).collect();
        Patch::rational(&[degree], points, weights).unwrap()
    };
    (0..vertices.len()).map(segment).collect()
}

/// A point of the half-integer grid, of the path, or a hair's breadth from either.
pub(crate) fn awkward_point(path: &[Patch], random: &mut Random) -> Vec<Rational> {
    let mut point = match random.random_bool(0.5) {
        true => (0..2).map(|_| (random.random_range(-1..=9), 2).into()).collect(),
        false => path[random.random_range(0..path.len())]
            .map()
            .evaluate(&[(random.random_range(0..=6), 6).into()])
            .unwrap(),
    };
    if random.random_bool(0.5) {
        let bits = random.random_range(20..90u32);
        point.iter_mut().for_each(|x| *x += Rational::from(random.random_range(-1..=1)) >> bits);
    }
    point
}

fn value(polynomial: &Dense, t: i32) -> Rational {
    polynomial.iter().rev().fold(Rational::new(), |sum, c| sum * t + c)
}

/// Sturm's chain, which ends in the gcd.
fn chain(first: Dense, second: Dense) -> Vec<Dense> {
    let (mut chain, mut next) = (vec![first], second);
    loop {
        next.truncate(next.iter().rposition(|c| *c != 0).map_or(0, |last| last + 1));
        let Some(leading) = next.last() else { return chain };
        let mut rest = chain[chain.len() - 1].clone();
        while rest.len() >= next.len() {
            let (factor, shift) = (rest[rest.len() - 1].clone() / leading, rest.len() - next.len());
            rest[shift..].iter_mut().zip(&next).for_each(|(c, d)| *c -= factor.clone() * d);
            rest.pop();
        }
        chain.push(std::mem::replace(&mut next, rest.into_iter().map(|c| -c).collect()));
    }
}

/// The Cauchy index over [0, 1] of the second of the chain over the first, which is not zero at the ends.
fn index(chain: &[Dense]) -> i32 {
    let changes = |t: i32| {
        let signs: Vec<_> =
            chain.iter().map(|p| value(p, t).cmp0()).filter(|s| s.is_ne()).collect();
        signs.windows(2).filter(|pair| pair[0] != pair[1]).count() as i32
    };
    changes(0) - changes(1)
}

/// `None` if the point is on the path.
pub(crate) fn winding(path: &[Patch], point: &[Rational]) -> Option<i32> {
    // No vertex lies on a line of this slope through the point.
    let slope = Rational::from((1_000_003, 7_000_001));
    let mut total = 0;
    for patch in path {
        let forms: Vec<_> = patch.map().homogeneous().iter().map(Polynomial::to_rational).collect();
        let [x, y] = [0, 1].map(|k| &forms[k] - &forms[2].scale(&point[k]));
        let [x, y] = [&x + &y.scale(&slope), &y - &x.scale(&slope)].map(|p| p.dense_coefficients());
        if [0, 1].iter().any(|&t| value(&x, t) == 0) {
            assert!([0, 1].iter().any(|&t| value(&x, t) == 0 && value(&y, t) == 0));
            return None;
        }
        let chain = chain(x, y);
        let common = chain[chain.len() - 1].clone();
        let derivative =
            common.iter().zip(0..).skip(1).map(|(c, power)| c.clone() * power).collect();
        if index(&self::chain(common, derivative)) > 0 {
            return None;
        }
        total += index(&chain);
    }
    Some(-total / 2)
}
