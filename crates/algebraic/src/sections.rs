//! Sections of a locus by general flats of the complementary dimension, and what they show.
//!
//! Let `h` be a general linear function. The number of points of a curve on `h = c` changes only where `c`
//! passes a critical value of `h` on some face, so one section between each two of those shows every loose
//! end and every retraced arc. On a closed object each line has an even number, and those on one side of a
//! point tell whether it is inside.

use std::cmp::Ordering;

use implicitize_algebra::float::magnitude;
use implicitize_algebra::roots::Ball;
use implicitize_algebra::{Rational, RationalFunction};
use itertools::Itertools;
use rand::RngExt;

use crate::error::{Error, Result};
use crate::extremes::{Extreme, Fidelity};
use crate::locus::Locus;
use crate::point::enclose;
use crate::system::System;

/// The entries of a general direction are below this: a special point is on a given line once in as many tries.
const DIRECTION_SIZE: i32 = 1 << 20;
/// Ends that are this near, relative to the coordinates, are one: a range of angles is known in doubles.
pub(crate) const GAP: f64 = 1e-12;
/// A limit this many times farther out than every other mark is infinite; `t^(1/12)` gets there by 2^128.
const ESCAPE: f64 = 1e3;
/// Lines tried through one point, each of which fails once in a million.
const CASTS: u64 = 4;

/// Whether a locus has an inside.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Closure {
    /// It is a closed path in the plane, which has winding numbers.
    Directed,
    /// It is closed as a set of points.
    Undirected,
    /// It has a loose end or a free edge near this point.
    Open(Vec<f64>),
    /// It runs off to infinity at these parameters.
    Unbounded(Vec<f64>),
}

/// One point of a section.
pub(crate) struct Cut {
    /// The value of a general linear function, which tells the points apart.
    place: Ball,
    /// On a path, whether `h` rises there, for each parameter value that gives the point.
    passes: Vec<bool>,
}

/// The points' number, and their passes counted with signs.
fn tally<'a>(cuts: impl Iterator<Item = &'a Cut>) -> (usize, i32) {
    let signed = |cut: &Cut| cut.passes.iter().map(|&up| if up { 1 } else { -1 }).sum::<i32>();
    cuts.fold((0, 0), |(count, sum), cut| (count + 1, sum + signed(cut)))
}

impl System {
    /// A linear function of the coordinates, which is zero at `origin`.
    fn height(&self, direction: &[i32], origin: &[Rational]) -> RationalFunction {
        let constant = |value: i32| RationalFunction::constant(self.width(), value.into());
        let terms = self.offsets(origin).zip(direction).map(|(x, &weight)| &x * &constant(weight));
        terms.fold(constant(0), |sum, term| &sum + &term)
    }
}

/// General directions: the first tells points apart, the second gives `h`, and a surface needs a third.
pub(crate) type Directions = [Vec<i32>; 3];

impl Locus {
    pub(crate) fn directions(&self, cast: u64) -> Directions {
        let mut random = self.control.random_for(self.system.fingerprint("directions").with(&cast));
        let mut entry = |_| random.random_range(-DIRECTION_SIZE..DIRECTION_SIZE);
        [(); 3].map(|()| self.system.coordinates.iter().map(&mut entry).collect())
    }

    /// The variable of the one parameter, and whether it grows with it; `None` if there are conditions.
    fn path(&self) -> Option<(usize, bool)> {
        let ([variable], tower) = (&self.system.parameters()[..], &self.trace.tower) else {
            return None;
        };
        let atom = self.system.atoms[*variable].filter(|_| tower.conditions.is_empty())?;
        (tower.parameters == 1).then(|| (*variable, tower.is_increasing(atom)))
    }

    /// The distinct points at which general `conditions` hold, with their values of `place`.
    pub(crate) fn cut(
        &self,
        conditions: Vec<RationalFunction>,
        place: &RationalFunction,
    ) -> Result<Vec<Cut>> {
        let mut system = self.system.clone();
        let slope = self.path().map(|(variable, is_increasing)| {
            (system.derivatives(&conditions[..1], variable).remove(0), is_increasing)
        });
        system.conditions.extend(conditions);
        let mut cuts: Vec<Cut> = Vec::new();
        for solution in system.solve(&[], &self.control)? {
            let mut preimages = self.parameters_at(&solution.point.seeds, |_| false);
            // A point within rounding of both ends of a closed range is passed once.
            if let [first, .., last] = &preimages[..]
                && self.path().is_some()
                && [first, last].iter().any(|t| self.trace.tower.bounds(0).contains(&t[0]))
            {
                preimages.pop();
            }
            let balls = system.balls(&solution.point, 0).filter(|_| !preimages.is_empty());
            let Some((balls, place)) = balls.and_then(|b| enclose(place, &b).map(|p| (b, p)))
            else {
                continue;
            };
            let rises = slope.as_ref().and_then(|(slope, is_increasing)| {
                Some(enclose(slope, &balls)?.sign()?.is_gt() == *is_increasing)
            });
            let passes = preimages.iter().filter_map(|_| rises);
            let is_same = |known: &&mut Cut| {
                (known.place.centre() - place.centre()).abs()
                    <= known.place.radius() + place.radius()
            };
            match cuts.iter_mut().find(is_same) {
                Some(known) => known.passes.extend(passes),
                None => cuts.push(Cut { place, passes: passes.collect() }),
            }
        }
        Ok(cuts)
    }

    /// A general linear function that is zero at `origin`.
    pub(crate) fn place(&self, directions: &Directions, origin: &[Rational]) -> RationalFunction {
        self.system.height(&directions[0], origin)
    }

    /// The section through `origin` of a curve or surface.
    fn section(&self, directions: &Directions, origin: &[Rational]) -> Result<Vec<Cut>> {
        let normals = directions[1..].iter().take(self.dimension()?);
        let conditions = normals.map(|normal| self.system.height(normal, origin)).collect();
        self.cut(conditions, &self.place(directions, origin))
    }

    /// The critical points of `h`, from the lowest up: among them are all ends, corners and turning points.
    pub(crate) fn marks(&self, directions: &Directions) -> Result<Vec<Extreme>> {
        let origin = vec![Rational::new(); self.system.coordinates.len()];
        let mut marks = self.extremes(|face| face.height(&directions[1], &origin))?;
        marks.sort_by(|a, b| a.value.cmp(&b.value));
        Ok(marks)
    }

    /// A section above each mark but the last, with that mark.
    fn sections_between<'a>(
        &'a self,
        directions: &'a Directions,
        marks: &'a [Extreme],
    ) -> impl Iterator<Item = Result<(&'a Extreme, Vec<Cut>)>> {
        let (random, extent) = (&mut self.control.random(0), extent(marks));
        let origin = |(low, high): (&'a Extreme, &'a Extreme)| {
            let rise =
                Rational::from(&high.value - &low.value).to_f64() / f64::from(DIRECTION_SIZE);
            // The middle may be a special point, and this much noise keeps `h` between the two.
            let noise = rise / (4 * low.point.len()) as f64;
            let mut middle = |(a, b): (&f64, &f64)| {
                Rational::from_f64(a.midpoint(*b) + noise * random.random_range(-1.0..1.0))
            };
            let middle: Option<Vec<_>> =
                low.point.iter().zip(&high.point).map(&mut middle).collect();
            let is_wide = rise > GAP * magnitude(&low.point).max(magnitude(&high.point))
                && rise > GAP * extent;
            Some((low, middle.filter(|_| is_wide)?))
        };
        let origins = marks.iter().tuple_windows().filter_map(origin).collect_vec();
        origins.into_iter().map(|(mark, origin)| Ok((mark, self.section(directions, &origin)?)))
    }

    /// Whether a path runs through some arc more than once.
    pub(crate) fn is_retraced(&self, directions: &Directions, marks: &[Extreme]) -> Result<bool> {
        let sections =
            self.sections_between(directions, marks).take_while(|_| self.path().is_some());
        sections.process_results(|all| all.flat_map(|pair| pair.1).any(|cut| cut.passes.len() > 1))
    }

    /// Whether a curve in the plane or a surface in space is closed. A surface is tested along lines
    /// between the extreme points of its edges, and through samples.
    pub fn closure(&self) -> Result<Closure> {
        let (directions, samples) = (self.directions(0), self.samples()?);
        let marks = self.marks(&directions)?;
        let size = samples.iter().map(|sample| magnitude(sample)).fold(extent(&marks), f64::max);
        if let Some(far) = marks.iter().find(|mark| magnitude(&mark.point) > ESCAPE * size) {
            return Ok(Closure::Unbounded(far.preimage.parameters.clone()));
        }
        let (mut is_directed, mut loose) = (self.path().is_some(), None);
        for section in self.sections_between(&directions, &marks) {
            let (mark, cuts) = section?;
            let (count, signed) = tally(cuts.iter());
            is_directed &= signed == 0;
            loose = loose.or((count % 2 == 1).then_some(&mark.point));
        }
        for sample in samples.iter().filter(|sample| sample.len() > 2) {
            let origin = sample.iter().filter_map(|&x| Rational::from_f64(x)).collect_vec();
            // A sample with short coordinates may lie on a seam, so a second line must agree.
            let is_odd = |cast| {
                Ok::<_, Error>(self.section(&self.directions(cast), &origin)?.len() % 2 == 1)
            };
            if loose.is_none() && is_odd(0)? && is_odd(1)? {
                loose = Some(sample);
            }
        }
        Ok(match loose {
            _ if is_directed => Closure::Directed,
            None => Closure::Undirected,
            Some(point) => Closure::Open(point.clone()),
        })
    }

    /// The winding number around a point that is off a closed locus; 0 or 1 unless it is a directed one.
    pub fn winding(&self, point: &[Rational], closure: &Closure) -> Result<i32> {
        for directions in (0..CASTS).map(|cast| self.directions(cast)) {
            let cuts = self.section(&directions, point)?;
            let [behind, ahead] = [Ordering::Less, Ordering::Greater]
                .map(|side| tally(cuts.iter().filter(|cut| cut.place.sign() == Some(side))));
            if behind.0 + ahead.0 < cuts.len() {
                continue;
            } else if *closure == Closure::Directed && behind.1 + ahead.1 == 0 {
                let product =
                    |i: usize| i64::from(directions[0][i]) * i64::from(directions[1][1 - i]);
                return Ok(ahead.1 * product(0).cmp(&product(1)) as i32);
            } else if *closure != Closure::Directed && cuts.len() % 2 == 0 {
                return Ok((ahead.0 % 2) as i32);
            }
        }
        Err(Error::Unsupported(
            "lines through the point show that the object is not closed there".into(),
        ))
    }
}

/// The largest coordinate of the marks that are reached.
pub(crate) fn extent(marks: &[Extreme]) -> f64 {
    let reached = marks.iter().filter(|mark| mark.fidelity != Fidelity::Limit);
    reached.map(|mark| magnitude(&mark.point)).fold(0.0, f64::max)
}
