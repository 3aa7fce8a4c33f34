//! Formulas, parameterizations and patches behind one floating evaluation.

use std::borrow::Cow;
use std::f64::consts::TAU;

use implicitize_algebra::float::{Complex, Matrix, add_multiple, norm};
use implicitize_algebra::roots::nearest_f64;
use implicitize_algebra::{Control, Polynomial, RationalMap, bernstein};
use implicitize_model::{Formula, Parameterization, Patch};
use itertools::Itertools;

use super::{InterpolationError, MatrixOptions, Sampling};
use crate::float::tolerance::{CANCELLED, JACOBIAN_RANK, PERIODIC};

/// A point, and the derivative there along each parameter.
pub(crate) type Jet<T> = (Vec<T>, Vec<Vec<T>>);

/// Something to sample: made with `into` from a reference to a [`Formula`], a [`Parameterization`] or a [`Patch`].
#[derive(Clone, Debug)]
pub struct Shape<'a> {
    source: Source<'a>,
    exact: Option<Cow<'a, Parameterization>>,
    /// For each coordinate of the exact map, its numerator and denominator, then their derivatives.
    quotients: Vec<Vec<[Polynomial<f64>; 2]>>,
}

#[derive(Clone, Debug)]
enum Source<'a> {
    Formula(&'a Formula),
    Map(&'a Parameterization),
    /// The degrees, and the control points times their weights, each followed by its weight.
    Net(&'a [usize], Vec<Vec<f64>>),
}

impl<'a> From<&'a Formula> for Shape<'a> {
    fn from(formula: &'a Formula) -> Self {
        Self::new(Source::Formula(formula), formula.parameterization().ok().map(Cow::Owned))
    }
}

impl<'a> From<&'a Parameterization> for Shape<'a> {
    fn from(map: &'a Parameterization) -> Self {
        Self::new(Source::Map(map), Some(Cow::Borrowed(map)))
    }
}

impl<'a> From<&'a Patch> for Shape<'a> {
    fn from(patch: &'a Patch) -> Self {
        let weighted = patch.points().iter().zip(patch.weights()).map(|(point, weight)| {
            let weight = nearest_f64(weight);
            point.iter().map(|x| nearest_f64(x) * weight).chain([weight]).collect()
        });
        Self::new(
            Source::Net(patch.degrees(), weighted.collect()),
            Some(Cow::Owned(patch.parameterization())),
        )
    }
}

impl<'a> Shape<'a> {
    fn new(source: Source<'a>, exact: Option<Cow<'a, Parameterization>>) -> Self {
        let map = exact.as_ref().map(|exact| exact.extended_map());
        let quotients = map.iter().flat_map(RationalMap::coordinates).map(|coordinate| {
            let parts = [coordinate.numerator(), coordinate.denominator()].map(Polynomial::to_f64);
            let derivatives = (0..coordinate.variables())
                .map(|j| parts.each_ref().map(|part| part.derivative(j)));
            [parts.clone()].into_iter().chain(derivatives).collect()
        });
        Self { source, quotients: quotients.collect(), exact }
    }

    /// The exact map, with the constants as further parameters and coordinates.
    pub(crate) fn map(&self) -> Option<RationalMap> {
        self.exact.as_ref().map(|exact| exact.extended_map())
    }

    pub(crate) fn variables(&self) -> Vec<String> {
        match (&self.exact, &self.source) {
            (None, Source::Formula(formula)) => formula.coordinates().to_vec(),
            (exact, _) => exact.iter().flat_map(|exact| exact.variables()).collect(),
        }
    }

    pub(crate) fn constants(&self) -> &[String] {
        match self.source {
            Source::Formula(formula) => formula.constants(),
            Source::Map(map) => map.constants(),
            Source::Net(..) => &[],
        }
    }

    /// The range of each parameter, then [-1, 1] for each constant.
    pub(crate) fn domain(
        &self,
        options: &MatrixOptions,
    ) -> Result<Vec<[f64; 2]>, InterpolationError> {
        if self.exact.is_none() && !self.constants().is_empty() {
            return Err(InterpolationError::Constants(self.constants().to_vec()));
        }
        let period = |j: usize| {
            self.exact.as_ref()?.parameters()[j].chart.period().map(|period| [0.0, period])
        };
        let mut domain = match self.source {
            Source::Net(degrees, _) => vec![[0.0, 1.0]; degrees.len()],
            Source::Map(map) => {
                (0..map.parameters().len()).map(|j| period(j).unwrap_or([-1.0, 1.0])).collect()
            }
            Source::Formula(formula) => (formula.domain().iter().enumerate())
                .map(|(j, given)| {
                    given
                        .as_ref()
                        .map(|range| range.bounds())
                        .or(period(j))
                        .unwrap_or_else(|| natural_range(formula, j))
                })
                .collect(),
        };
        if let Some(given) = &options.domain {
            if given.len() != domain.len() || !given.iter().all(|[low, high]| low < high) {
                let problem = format!(
                    "the domain needs one increasing range for each of the {} parameters",
                    domain.len()
                );
                return Err(InterpolationError::Invalid(problem));
            }
            domain.clone_from(given);
        }
        domain.extend(self.constants().iter().map(|_| [-1.0, 1.0]));
        Ok(domain)
    }

    /// The jet at a `place` in the cube [-1, 1]^n that stands for `domain`; `None` unless the point is finite.
    pub(crate) fn at(&self, domain: &[[f64; 2]], place: &[f64]) -> Option<Jet<f64>> {
        let values = domain.iter().zip(place).map(|(&range, &x)| stretch(range, x)).collect_vec();
        let (point, tangents) = match (&self.source, &self.exact) {
            (Source::Net(degrees, net), _) => bezier(degrees, net, &values),
            (Source::Formula(formula), _) if formula.constants().is_empty() => {
                let (point, jacobian) = formula.evaluate_with_derivatives(&values);
                (
                    point,
                    (0..values.len())
                        .map(|j| jacobian.iter().map(|row| row[j]).collect())
                        .collect(),
                )
            }
            (_, exact) => {
                let parameters = exact.as_ref()?.parameters();
                let in_chart = |(j, &t): (usize, &f64)| {
                    parameters.get(j).map_or(t, |p| p.chart.to_chart(t)).into()
                };
                let (point, tangents) =
                    self.at_complex(&values.iter().enumerate().map(in_chart).collect_vec())?;
                let real = |vector: &Vec<Complex>| vector.iter().map(|z| z.re).collect_vec();
                (real(&point), tangents.iter().map(real).collect())
            }
        };
        point.iter().all(|x| x.is_finite()).then_some((point, tangents))
    }

    /// The jet of the exact map at values of its own variables; `None` at or next to a pole.
    pub(crate) fn at_complex(&self, values: &[Complex]) -> Option<Jet<Complex>> {
        let (mut point, mut tangents) = (Vec::new(), vec![Vec::new(); values.len()]);
        for quotient in &self.quotients {
            let at = |part: &Polynomial<f64>| terms_at(part, values).sum::<Complex>();
            let [top, bottom] = quotient[0].each_ref().map(at);
            let size: f64 = terms_at(&quotient[0][1], values).map(|term| term.norm()).sum();
            let value = Some(top.fdiv(bottom))
                .filter(|value| value.is_finite() && bottom.norm() > CANCELLED * size)?;
            point.push(value);
            for (tangent, [top, slope]) in tangents.iter_mut().zip(&quotient[1..]) {
                tangent.push((at(top) - value * at(slope)).fdiv(bottom));
            }
        }
        Some((point, tangents))
    }

    /// The dimension of the image; for a formula that is not rational, the greatest numerical rank of a Jacobian.
    pub(crate) fn dimension(&self, domain: &[[f64; 2]]) -> Result<usize, InterpolationError> {
        if let Some(map) = self.map() {
            return Ok(map.dimension());
        }
        let rank = |place: Vec<Complex>| {
            let (point, tangents) = self.at(domain, &place.iter().map(|z| z.re).collect_vec())?;
            Some(Matrix::from_rows(&tangents, point.len()).svd()?.rank(JACOBIAN_RANK))
        };
        let places = Sampling::Uniform.nodes(64, domain.len(), &Control::new());
        places.into_iter().filter_map(rank).max().ok_or(InterpolationError::Undefined)
    }
}

fn terms_at(polynomial: &Polynomial<f64>, values: &[Complex]) -> impl Iterator<Item = Complex> {
    polynomial.terms().iter().map(move |(monomial, coefficient)| {
        monomial.iter().zip(values).map(|(&power, value)| value.powu(power)).product::<Complex>()
            * coefficient
    })
}

/// Maps [-1, 1] onto a range whose ends may be infinite.
fn stretch([low, high]: [f64; 2], x: f64) -> f64 {
    match (low.is_finite(), high.is_finite()) {
        (true, true) => low * ((1.0 - x) / 2.0) + high * ((1.0 + x) / 2.0),
        (true, false) => low + (1.0 + x) / (1.0 - x),
        (false, true) => high - (1.0 - x) / (1.0 + x),
        (false, false) => x / (1.0 - x * x),
    }
}

/// A period of parameter `j` if it has one; otherwise [-1, 1], or [0, 1] if negative values are out of bounds.
fn natural_range(formula: &Formula, j: usize) -> [f64; 2] {
    let count = formula.parameters().len() + formula.constants().len();
    let at = |t: f64| {
        formula.evaluate(
            &(0..count).map(|k| if k == j { t } else { 0.31 / (k + 1) as f64 }).collect_vec(),
        )
    };
    let probes = [0.137, 0.593, 0.871];
    let repeats = |&period: &f64| {
        probes.iter().all(|&t| {
            let (here, mut change) = (at(t), at(t + period));
            add_multiple(&mut change, -1.0, &here);
            norm(&change) <= PERIODIC * norm(&here)
        })
    };
    let periods = (1..=12).map(|turns| TAU * f64::from(turns)).chain([1.0, 2.0, 4.0, 360.0]);
    let is_real = |t: f64| at(t).iter().all(|x| x.is_finite());
    match periods.into_iter().find(repeats) {
        Some(period) => [0.0, period],
        None if !probes.iter().any(|&t| is_real(-t)) => [0.0, 1.0],
        None => [-1.0, 1.0],
    }
}

/// The jet of a rational patch, by the quotient rule.
fn bezier(degrees: &[usize], net: &[Vec<f64>], values: &[f64]) -> Jet<f64> {
    let columns =
        (0..net[0].len()).map(|k| net.iter().map(|point| point[k]).collect_vec()).collect_vec();
    let reduce = |differentiated: Option<usize>| {
        let value =
            |column: &Vec<f64>| bernstein::evaluate(column, degrees, values, differentiated);
        let mut point = columns.iter().map(value).collect_vec();
        (point.pop().unwrap_or(1.0), point)
    };
    let (weight, mut point) = reduce(None);
    point.iter_mut().for_each(|x| *x /= weight);
    let tangent = |j| {
        let (slope, moved) = reduce(Some(j));
        moved.iter().zip(&point).map(|(moved, x)| (moved - x * slope) / weight).collect()
    };
    let tangents = (0..degrees.len()).map(tangent).collect();
    (point, tangents)
}
