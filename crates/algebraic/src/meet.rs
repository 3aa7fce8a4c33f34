//! Where two loci meet: the real solutions of their two systems with equal coordinates.

use implicitize_algebra::roots::{RealRoot, nearest_f64};
use implicitize_algebra::{Monomial, Polynomial, RationalFunction};
use implicitize_model::tower::Variable;
use itertools::Itertools;

use crate::cells::ends;
use crate::error::Result;
use crate::locus::Locus;
use crate::point::{Point, enclose};
use crate::solve::vanishing_at;
use crate::system::System;

/// Two results of exact arithmetic that agree to this relative error, once rounded, are one.
const ROUNDING: f64 = 1e-14;

/// Values of a formula's parameters that give a point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Preimage {
    /// The user's own parameters.
    pub parameters: Vec<f64>,
    /// They are a sample of infinitely many.
    pub is_free: bool,
}

/// An isolated point of two loci.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Crossing {
    /// The point.
    pub point: Vec<f64>,
    /// Its parameters on the first locus and on the second, ascending.
    pub preimages: [Vec<Preimage>; 2],
    /// The first locus's first free variable, exactly.
    pub(crate) lead: Option<RealRoot>,
}

/// What two loci have in common.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Meeting {
    /// The isolated points, in the order of the first locus's parameters.
    pub points: Vec<Crossing>,
    /// The arcs of the first locus that lie in the second, with their ranges if its parameter is plain.
    pub overlaps: Vec<Option<[f64; 2]>>,
}

impl System {
    /// This system beside another, with their coordinates set equal.
    fn joined(&self, other: &Self) -> Self {
        let (own, others) = (self.width(), other.width());
        let left =
            self.rearranged(&(0..own + others).map(|v| (v < own).then_some(v)).collect_vec());
        let right = other.rearranged(&(0..own + others).map(|v| v.checked_sub(own)).collect_vec());
        let differences = left.coordinates.iter().zip(&right.coordinates).map(|(a, b)| a - b);
        Self {
            steps: [&left.steps[..own], &right.steps[own..]].concat(),
            atoms: [&self.atoms[..], &other.atoms].concat(),
            numbers: 0,
            constants: Vec::new(),
            conditions: differences.chain(left.conditions).chain(right.conditions).collect(),
            coordinates: left.coordinates,
        }
    }

    /// The system where a variable is infinite: with its reciprocal in its place, and that zero.
    pub(crate) fn at_infinity(mut self, variable: usize) -> Self {
        let z = RationalFunction::from(self.variable(variable));
        for function in self.functions_mut() {
            let degree = function.degree_in(variable);
            let reflect = |m: &Monomial| m.with_exponent(variable, degree - m[variable]);
            let reflected =
                function.map_parts(|part| part.map_monomials(part.variables(), reflect));
            *function = reflected.expect("a reflected denominator is not zero");
        }
        self.conditions.push(z);
        self
    }

    /// The coordinates at a point, rounded.
    pub(crate) fn position(&self, point: &Point) -> Option<Vec<f64>> {
        let balls = self.balls(point, 0)?;
        let rounded = |f| {
            enclose(f, &balls).map(|ball| ball.sign().map_or(0.0, |_| nearest_f64(&ball.centre())))
        };
        self.coordinates.iter().map(rounded).collect()
    }
}

pub(crate) fn is_close(a: &[f64], b: &[f64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a == b || (a - b).abs() <= ROUNDING * a.abs().min(b.abs()))
}

impl Locus {
    /// The ends of the atoms' ranges, in a system that has this one's variables from `first` on.
    pub(crate) fn cuts(&self, system: &System, first: usize) -> Vec<Polynomial> {
        let atoms =
            self.system.atoms.iter().zip(first..).filter_map(|(atom, v)| Some(((*atom)?, v)));
        let cuts = atoms.flat_map(|(atom, v)| {
            let all = ends(&self.trace.tower, atom).into_iter();
            all.map(move |end| vanishing_at(&end).embed(system.width(), &[v]))
        });
        cuts.collect()
    }

    /// What this locus, which is a curve or a point, has in common with another.
    pub fn meet(&self, other: &Self) -> Result<Meeting> {
        let (joint, split) = (self.system.joined(&other.system), self.system.width());
        let atoms = joint.atoms.iter().enumerate().filter_map(|(v, atom)| {
            Some((v, &[self, other][usize::from(v >= split)].trace.tower, (*atom)?))
        });
        let cuts = [self.cuts(&joint, 0), other.cuts(&joint, split)].concat();
        let angles = atoms.filter(|(_, tower, atom)| {
            matches!(tower.variables[*atom], Variable::Tan(_)) && tower.varies(*atom)
        });
        let lead = self
            .system
            .free()
            .into_iter()
            .find(|&v| self.system.atoms[v].is_some_and(|atom| self.trace.tower.varies(atom)));
        let is_plain = lead
            .and_then(|v| self.system.atoms[v])
            .is_some_and(|atom| atom < self.trace.tower.parameters);
        let (mut found, mut ranges) = (Vec::<Crossing>::new(), Vec::new());
        for infinite in angles.map(|angle| angle.0).powerset() {
            let system = infinite.iter().fold(joint.clone(), |system, &v| system.at_infinity(v));
            for solution in system.solve(&cuts, &self.control)? {
                let (seeds, free) =
                    (&solution.point.seeds, solution.stretch.map(|stretch| stretch.0));
                let preimages =
                    [(self, 0..split), (other, split..joint.width())].map(|(locus, own)| {
                        let is_infinite = |v: usize| infinite.contains(&(v + own.start));
                        let is_free = free.is_some_and(|v| own.contains(&v));
                        let all = locus.parameters_at(&seeds[own.clone()], is_infinite);
                        all.into_iter()
                            .map(|parameters| Preimage { parameters, is_free })
                            .collect_vec()
                    });
                let Some(point) = system
                    .position(&solution.point)
                    .filter(|_| !preimages.iter().any(Vec::is_empty))
                else {
                    continue;
                };
                if let Some((_, range)) = solution.stretch.filter(|_| free == lead) {
                    ranges.push(range);
                } else if let Some(same) =
                    found.iter_mut().find(|known| is_close(&known.point, &point))
                {
                    same.preimages
                        .iter_mut()
                        .zip(preimages)
                        .for_each(|(known, new)| known.extend(new));
                } else {
                    let lead = lead.filter(|v| !infinite.contains(v)).map(|v| seeds[v].clone());
                    found.push(Crossing { point, preimages, lead });
                }
            }
        }
        let ranges = merged(ranges);
        found.retain_mut(|crossing| {
            let value = crossing.lead.as_mut().map(RealRoot::to_f64);
            let holds = |[low, high]: &[f64; 2]| {
                value
                    .map_or(low.is_infinite() || high.is_infinite(), |v| (low..=high).contains(&&v))
            };
            crossing.preimages.iter_mut().for_each(tidy);
            !ranges.iter().any(holds)
        });
        let key = |crossing: &Crossing| {
            crossing.preimages[0][0].parameters.first().copied().unwrap_or(0.0)
        };
        found.sort_by(|a, b| key(a).total_cmp(&key(b)));
        let overlaps = ranges.into_iter().map(|range| is_plain.then_some(range)).dedup().collect();
        Ok(Meeting { points: found, overlaps })
    }
}

/// Sorts preimages, and keeps one sample where there are infinitely many.
pub(crate) fn tidy(preimages: &mut Vec<Preimage>) {
    preimages.sort_by(|a, b| {
        a.parameters.partial_cmp(&b.parameters).unwrap_or(std::cmp::Ordering::Equal)
    });
    preimages.dedup_by(|a, b| is_close(&a.parameters, &b.parameters));
    if let Some(sample) = preimages.iter().find(|preimage| preimage.is_free).cloned() {
        *preimages = vec![sample];
    }
}

fn merged(mut ranges: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    ranges.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let join = |a: [f64; 2], b: [f64; 2]| {
        if b[0] <= a[1] { Ok([a[0], a[1].max(b[1])]) } else { Err((a, b)) }
    };
    ranges.into_iter().coalesce(join).collect()
}
