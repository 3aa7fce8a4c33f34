//! Real points of a formula: a few at random, and one in each cell on which it is analytic.
//!
//! The formula is analytic wherever no radicand, argument of a sign, or discriminant of a condition
//! vanishes. The norms of these cut the free variables' space into cells, and the open cells of a
//! cylindrical decomposition (McCallum, *Solving polynomial strict inequalities*, 1993) meet them all.

use implicitize_algebra::roots::RealRoot;
use implicitize_algebra::{Control, Integer, Polynomial, Random, Rational};
use implicitize_model::tower::Tower;
use itertools::Itertools;
use rand::RngExt;

use crate::error::Result;
use crate::point::{Point, specialized, zeros};
use crate::solve::vanishing_at;
use crate::system::System;

/// A sample has this many random bits: enough to miss every special point, and short for lattice reduction.
const SAMPLE_BITS: i32 = 16;
/// A transcendental number such as pi is stood in for by this many of its bits.
const NUMBER_BITS: i32 = 48;
/// A sample this near an end of its range, relative to the range, may owe its side to rounding.
const MARGIN: f64 = 1e-13;
/// Unbounded symbols are drawn from 2 to these powers, which covers the units that people use.
const SCALES: std::ops::Range<f64> = -4.0..8.0;
/// Each cell costs a fraction of a millisecond.
const MOST_CELLS: usize = 4000;

/// Values of the free variables.
pub(crate) type Sample = Vec<(usize, Rational)>;

/// Random values of a tower's symbols, in its domain.
pub(crate) fn random_symbols(tower: &Tower, random: &mut Random) -> Vec<f64> {
    let draw = |symbol| {
        let size = random.random_range(SCALES).exp2();
        match tower.bounds(symbol) {
            [low, high] if (high - low).is_finite() => low + (high - low) * random.random::<f64>(),
            [low, _] if low.is_finite() => low + size,
            [_, high] if high.is_finite() => high - size,
            _ => {
                if random.random() {
                    size
                } else {
                    -size
                }
            }
        }
    };
    (0..tower.symbols.len()).map(draw).collect()
}

/// A double cut to its first `bits` bits.
fn shortened(value: f64, bits: i32) -> Option<Rational> {
    let unit = (value.abs().log2().floor() - f64::from(bits)).exp2();
    Rational::from_f64(if value == 0.0 { value } else { (value / unit).round() * unit })
}

pub(crate) struct Sampler<'a> {
    pub(crate) system: &'a System,
    pub(crate) tower: &'a Tower,
    pub(crate) numbers: &'a Point,
    pub(crate) is_invertible: bool,
    pub(crate) control: &'a Control,
}

impl Sampler<'_> {
    /// The real points in the domain over a sample.
    pub(crate) fn points(&self, sample: &Sample) -> Vec<Point> {
        let mut points = self.system.points_over(self.numbers, sample);
        points.retain(|point| {
            let value =
                |(atom, seed): (&Option<usize>, &RealRoot)| Some(((*atom)?, seed.clone().to_f64()));
            let targets =
                self.system.atoms.iter().zip(&point.seeds).filter_map(value).collect_vec();
            !self.is_invertible
                || self.tower.symbols_at(&targets).iter().any(|s| self.is_interior(s))
        });
        points
    }

    fn is_interior(&self, symbols: &[f64]) -> bool {
        symbols.iter().enumerate().all(|(symbol, value)| {
            let ends = self.tower.bounds(symbol);
            let scale =
                ends.iter().filter(|end| end.is_finite()).map(|end| end.abs()).fold(0.0, f64::max);
            ends.iter()
                .all(|end| (value - end).abs() > MARGIN * if scale > 0.0 { scale } else { 1.0 })
        })
    }

    /// The sample that random symbols give, if they give one.
    pub(crate) fn random(&self, random: &mut Random) -> Option<Sample> {
        let symbols = random_symbols(self.tower, random);
        let values = self.tower.values(&symbols);
        let value = |variable: usize| {
            let value = match self.system.atoms[variable] {
                // Where the domain cannot be checked afterwards, the sample must stay close.
                Some(atom) if !self.is_invertible || self.tower.symbols_of(atom).is_empty() => {
                    shortened(values[atom], NUMBER_BITS)
                }
                Some(atom) => shortened(values[atom], SAMPLE_BITS),
                None => shortened(random.random_range(SCALES).exp2(), SAMPLE_BITS),
            };
            Some((variable, value?))
        };
        self.system
            .free()
            .into_iter()
            .map(value)
            .collect::<Option<_>>()
            .filter(|_| self.tower.admits(&symbols))
    }

    /// A sample in each cell, and whether the cells are all there.
    pub(crate) fn cells(&self, random: &mut Random) -> Result<(Vec<Sample>, bool)> {
        let (levels, mut is_complete) = self.projection()?;
        let numbers = self.tower.values(&vec![1.0; self.tower.symbols.len()]);
        let mut samples = vec![Sample::new()];
        for variable in self.system.free() {
            let fixed =
                self.system.atoms[variable].filter(|&atom| self.tower.symbols_of(atom).is_empty());
            let mut longer = Vec::new();
            for sample in samples {
                self.control.checkpoint()?;
                let values = match fixed {
                    Some(atom) => shortened(numbers[atom], NUMBER_BITS).into_iter().collect(),
                    None => {
                        let parts = levels[variable]
                            .iter()
                            .map(|p| specialized(p, &sample))
                            .filter(|p| !p.is_zero());
                        between(
                            zeros(
                                &parts.fold(Polynomial::one(self.system.width() + 1), |a, b| a * b),
                            ),
                            random,
                        )
                    }
                };
                longer.extend(
                    values.into_iter().map(|value| [&sample[..], &[(variable, value)]].concat()),
                );
            }
            let stride = longer.len().div_ceil(MOST_CELLS).max(1);
            is_complete &= stride == 1;
            samples = longer.into_iter().step_by(stride).collect();
        }
        Ok((samples, is_complete))
    }

    /// The polynomials that bound the cells, as [`System::projection`] gives them.
    pub(crate) fn projection(&self) -> Result<(Vec<Vec<Polynomial>>, bool)> {
        let atoms =
            self.system.atoms.iter().enumerate().filter_map(|(v, atom)| Some((v, (*atom)?)));
        let cuts =
            atoms.flat_map(|(v, atom)| ends(self.tower, atom).into_iter().map(move |end| (v, end)));
        let cuts = cuts.map(|(v, end)| vanishing_at(&end).embed(self.system.width(), &[v]));
        self.system.projection(&cuts.collect_vec(), self.control)
    }
}

/// The values of an atom of one symbol at the ends of that symbol's range.
pub(crate) fn ends(tower: &Tower, atom: usize) -> Vec<Rational> {
    let [symbol] = tower.symbols_of(atom)[..] else { return Vec::new() };
    let at = |end: f64| {
        let mut symbols = vec![1.0; tower.symbols.len()];
        symbols[symbol] = end;
        Rational::from_f64(tower.values(&symbols)[atom])
    };
    tower.bounds(symbol).into_iter().filter_map(at).collect()
}

/// A short random number in each interval between sorted roots, and beyond each end.
pub(crate) fn between(mut roots: Vec<RealRoot>, random: &mut Random) -> Vec<Rational> {
    let mut gaps = Vec::new();
    for index in 1..roots.len() {
        let gap = |roots: &[RealRoot]| {
            [roots[index - 1].bounds()[1].clone(), roots[index].bounds()[0].clone()]
        };
        let mut bits = SAMPLE_BITS as u32;
        while gap(&roots)[0] >= gap(&roots)[1] {
            roots[index - 1..=index].iter_mut().for_each(|root| root.refine(bits));
            bits *= 2;
        }
        gaps.push(gap(&roots));
    }
    let end = |root: Option<&RealRoot>, side: usize| {
        root.map_or_else(Rational::new, |root| root.bounds()[side].clone())
    };
    let (first, last) = (end(roots.first(), 0), end(roots.last(), 1));
    gaps.push([last.clone(), last + 1u32]);
    gaps.extend((!roots.is_empty()).then(|| [first.clone() - 1u32, first]));
    let inside = |[low, high]: [Rational; 2]| {
        let width = high - &low;
        let shift = SAMPLE_BITS + width.denom().significant_bits() as i32
            - width.numer().significant_bits() as i32;
        // The middle half of the gap.
        let part =
            Rational::from((Integer::from(random.random_range(1u32 << 30..3 << 30)), 1u64 << 32));
        ((low + width * part) << shift).round() >> shift
    };
    gaps.into_iter().map(inside).collect()
}
