//! A formula as Bézier patches: over a box, its forms in the Bernstein basis are the weighted points.
//!
//! A range that passes T = ∞ is covered by subranges, alternately in T and in -1/T, each between -1 and 1.

use std::f64::consts::FRAC_PI_2;

use implicitize_algebra::{Polynomial, Rational, bernstein};
use implicitize_model::{Chart, Patch};
use itertools::Itertools;

use super::{Range, Shape};

/// Above this degree in a parameter, nets are too ill-conditioned to settle many queries.
const HIGHEST_DEGREE: usize = 12;

/// A surface whose weights change sign after so many boxes has a pole or a base point, or nearly so.
const MOST_BOXES: usize = 128;

/// A part of a range.
#[derive(Clone, Debug)]
pub(crate) struct Subrange {
    /// Whether the variable is -1/T, which increases through T = ∞.
    is_reciprocal: bool,
    ends: [Rational; 2],
}

impl Subrange {
    /// The chart's variable at a share of the way.
    pub(crate) fn at(&self, share: f64) -> f64 {
        let [low, high] = self.ends.each_ref().map(implicitize_algebra::roots::nearest_f64);
        let value = (1.0 - share) * low + share * high;
        if self.is_reciprocal { -1.0 / value } else { value }
    }
}

/// The control points and positive weights over one subrange of each parameter.
pub(crate) struct Span {
    pub(crate) subranges: Vec<Subrange>,
    pub(crate) points: Vec<Vec<Rational>>,
    pub(crate) weights: Vec<Rational>,
}

impl Range {
    /// The subranges of the window, in order. They stop just short of an irrational end.
    fn subranges(&self) -> Vec<Subrange> {
        let (window, cuts) = (self.window(), [0, 1].map(|side| self.cut(side)));
        if let (None, [Some(low), Some(high)]) = (self.chart.period(), &cuts) {
            return vec![Subrange { is_reciprocal: false, ends: [low.clone(), high.clone()] }];
        }
        // Subrange k holds the angles, whose tangent is T, within an eighth of a turn of k right angles.
        let [(first, start), (last, end)] = [0, 1].map(|side| {
            let angle = match &self.chart {
                Chart::Angle(rate) => rate.value() * window[side],
                chart => chart.to_chart(window[side]).atan(),
            };
            let (parity, value) = match &cuts[side] {
                Some(cut) if cut.cmp_abs(Rational::ONE).is_le() => (0, cut.clone()),
                Some(cut) => (1, -cut.clone().recip()),
                None => (1, Rational::new()),
            };
            (2 * ((angle / FRAC_PI_2 - parity as f64) / 2.0).round() as i64 + parity, value)
        });
        let subrange = |k: i64| Subrange {
            is_reciprocal: k % 2 != 0,
            ends: [
                if k == first { start.clone() } else { (-1).into() },
                if k == last { end.clone() } else { 1.into() },
            ],
        };
        (first..=last)
            .map(subrange)
            .filter(|subrange| subrange.ends[0] < subrange.ends[1])
            .collect()
    }
}

impl Shape {
    /// The degree of the forms in each variable.
    fn degrees(&self) -> Vec<usize> {
        let degree =
            |k| self.forms.iter().map(|form| form.degree_in(k) as usize).max().unwrap_or(0);
        (0..self.ranges.len()).map(degree).collect()
    }

    /// `None` unless the weights have one sign.
    fn span(&self, subranges: &[Subrange]) -> Option<Span> {
        let (degrees, ends) =
            (self.degrees(), subranges.iter().map(|subrange| subrange.ends.clone()).collect_vec());
        let net = |form: &Polynomial| {
            let terms = form.terms().iter().map(|(monomial, coefficient)| {
                let turned = || (0..subranges.len()).filter(|&k| subranges[k].is_reciprocal);
                let is_odd = turned().map(|k| monomial[k]).sum::<u32>() % 2 == 1;
                let power = |k: usize| {
                    if subranges[k].is_reciprocal {
                        degrees[k] as u32 - monomial[k]
                    } else {
                        monomial[k]
                    }
                };
                (
                    (0..subranges.len()).map(power).collect(),
                    if is_odd { -coefficient.clone() } else { coefficient.clone() },
                )
            });
            bernstein::coefficients(
                &Polynomial::from_terms(subranges.len(), terms),
                &degrees,
                &ends,
            )
        };
        let (weight, forms) = self.forms.split_last()?;
        let weights = net(weight);
        weights.iter().map(Rational::cmp0).all_equal_value().ok().filter(|sign| sign.is_ne())?;
        let nets = forms.iter().map(net).collect_vec();
        let point =
            |index: usize| nets.iter().map(|net| net[index].clone() / &weights[index]).collect();
        Some(Span {
            subranges: subranges.to_vec(),
            points: (0..weights.len()).map(point).collect(),
            weights: weights.iter().map(|weight| weight.clone() / &weights[0]).collect(),
        })
    }

    /// Spans that cover the domain, for a curve in order; `None` after `most` halvings.
    pub(crate) fn spans(&self, most: usize) -> Option<Vec<Span>> {
        let boxes = self.ranges.iter().map(Range::subranges).multi_cartesian_product();
        let mut pending = boxes.map(|subranges| (subranges, 0)).collect_vec();
        pending.reverse();
        let (mut spans, mut left) = (Vec::new(), most);
        while let Some((subranges, depth)) = pending.pop() {
            if let Some(span) = self.span(&subranges) {
                spans.push(span);
                continue;
            }
            left = left.checked_sub(1)?;
            let parameter = depth % subranges.len();
            let middle = subranges[parameter].ends.iter().sum::<Rational>() / 2u32;
            pending.extend([0, 1].map(|side| {
                let mut half = subranges.clone();
                half[parameter].ends[side] = middle.clone();
                (half, depth + 1)
            }));
        }
        Some(spans)
    }

    fn suits_nets(&self) -> bool {
        (self.ranges.len(), self.dimension, self.forms.len()) == (2, 2, 4)
            && self.degrees().into_iter().all(|degree| degree <= HIGHEST_DEGREE)
    }

    /// The patch of a surface in space whose parameters are plain and have rational bounds.
    pub(crate) fn as_surface_patch(&self) -> Option<Patch> {
        let subrange = |range: &Range| {
            Some(Subrange { is_reciprocal: false, ends: range.fractions()?.map(Clone::clone) })
        };
        let subranges = self
            .ranges
            .iter()
            .map(subrange)
            .collect::<Option<Vec<_>>>()
            .filter(|_| self.suits_nets())?;
        let span = self.span(&subranges)?;
        Patch::rational(&self.degrees(), span.points, span.weights).ok()
    }

    /// Patches that make up a bounded surface in space without base points, and the subranges of each.
    pub(crate) fn as_surface_patches(&self) -> Option<(Vec<Patch>, Vec<Vec<Subrange>>)> {
        let spans = self.suits_nets().then(|| self.spans(MOST_BOXES))??.into_iter();
        let patch = |span: Span| {
            Some((
                Patch::rational(&self.degrees(), span.points, span.weights).ok()?,
                span.subranges,
            ))
        };
        spans.map(patch).collect()
    }
}
