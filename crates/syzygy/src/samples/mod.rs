//! Points of an unknown parameterization, with their parameter values.

mod ranks;
mod recover;
mod search;

use std::cmp::Ordering;

use implicitize_algebra::float::norm;
use implicitize_algebra::{Coefficient, Control, Rational};
use rand::seq::SliceRandom;

use crate::{Degree, Error};

/// Pairs of parameter values and a point, exact ([`Rational`]) or floating (`f64`).
#[derive(Clone, Debug)]
pub struct Samples<C = Rational> {
    parameters: usize,
    /// Each distinct row, after its index among those given.
    rows: Vec<(usize, Vec<C>)>,
    trail: bool,
}

impl<C: Coefficient> Samples<C> {
    /// Samples from rows that hold `parameters` parameter values (1 or 2), then a point. Repeats are dropped.
    pub fn new(rows: Vec<Vec<C>>, parameters: usize) -> Result<Self, Error> {
        if !(1..=2).contains(&parameters) {
            return Err(Error::Invalid(format!(
                "samples have 1 parameter (a curve) or 2 (a surface), not {parameters}"
            )));
        }
        check_rows(&rows, 2 * parameters + 1)?;
        let mut rows: Vec<(usize, Vec<C>)> = rows.into_iter().enumerate().collect();
        rows.sort_by(|a, b| {
            a.1[..parameters].partial_cmp(&b.1[..parameters]).unwrap_or(Ordering::Equal)
        });
        rows.dedup_by(|later, kept| later.1 == kept.1);
        let repeats =
            rows.windows(2).filter(|pair| pair[0].1[..parameters] == pair[1].1[..parameters]);
        match repeats.min_by_key(|pair| pair[1].0) {
            Some(pair) => Err(Error::Conflict { first: pair[0].0, second: pair[1].0 }),
            None => Ok(Self { parameters, rows, trail: false }),
        }
    }

    /// The number of parameters.
    pub fn parameters(&self) -> usize {
        self.parameters
    }

    /// The number of coordinates.
    pub fn ambient(&self) -> usize {
        self.rows[0].1.len() - self.parameters
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn is_trail(&self) -> bool {
        self.trail
    }

    /// The parameter values and the point of one sample.
    pub(crate) fn get(&self, index: usize) -> (&[C], &[C]) {
        self.rows[index].1.split_at(self.parameters)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&[C], &[C])> {
        (0..self.len()).map(|index| self.get(index))
    }

    /// All indices in a seeded order, so that any prefix is spread over the samples.
    pub(crate) fn shuffled(&self, control: &Control) -> Vec<usize> {
        let mut indices: Vec<usize> = (0..self.len()).collect();
        indices.shuffle(&mut control.random(0));
        indices
    }

    /// Why these samples cannot settle a degree for which `needed` scattered ones would do.
    pub(crate) fn shortage(&self, degree: &Degree, needed: usize) -> Error {
        let (given, degree) = (self.len(), degree.clone());
        match (given < needed, self.parameters) {
            (true, _) => Error::TooFewSamples { given, degree, needed },
            (false, 1) => Error::NoDegree { limit: degree.in_parameter(0).saturating_sub(1) },
            (false, _) => Error::SpecialSamples { degree, needed },
        }
    }
}

impl Samples<f64> {
    /// Samples of a curve from its points in order. The parameter is the share of the chords' total length.
    pub fn trail(points: Vec<Vec<f64>>) -> Result<Self, Error> {
        check_rows(&points, 2)?;
        let mut lengths = vec![0.0];
        for (k, pair) in points.windows(2).enumerate() {
            let chord: Vec<f64> = pair[0].iter().zip(&pair[1]).map(|(a, b)| b - a).collect();
            lengths.push(lengths[k] + norm(&chord));
        }
        let total = lengths[points.len() - 1].max(f64::MIN_POSITIVE);
        if !total.is_finite() {
            return Err(Error::Numerical);
        }
        let row = |(length, point): (f64, Vec<f64>)| [vec![length / total], point].concat();
        let mut rows: Vec<_> = lengths.into_iter().zip(points).map(row).collect();
        rows.dedup_by(|later, kept| later[0] == kept[0]);
        Ok(Self { trail: true, ..Self::new(rows, 1)? })
    }
}

/// Requires rows of one length, at least `least`, with no NaN or infinity.
fn check_rows<C: Coefficient>(rows: &[Vec<C>], least: usize) -> Result<(), Error> {
    let width = rows.first().ok_or_else(|| Error::Invalid("there are no samples".into()))?.len();
    if width < least {
        return Err(Error::Invalid(format!(
            "the samples need at least {least} columns and have {width}: the parameters, then more \
             coordinates than the object has dimensions; for points in order with no parameter column \
             use the option `parameters 0`"
        )));
    }
    let finite = |value: &C| (value.clone() * C::zero()).is_zero();
    match rows.iter().position(|row| row.len() != width || !row.iter().all(finite)) {
        Some(index) => {
            Err(Error::Invalid(format!("sample {} is not {width} finite numbers", index + 1)))
        }
        None => Ok(()),
    }
}
