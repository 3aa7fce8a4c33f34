//! A rational map with its domain, and the parameters at which its coordinates obey given equations.
//!
//! Each parameter runs over the projective line, so that neither the angle pi nor a point reached
//! only at infinity is lost. The domain falls into *strata*, by which parameters are infinite.

mod bezier;
mod end;
mod faces;
mod fibre;
mod found;
mod range;

use std::sync::OnceLock;

pub(crate) use bezier::Subrange;
pub(crate) use faces::Face;
pub(crate) use fibre::preimages;
pub(crate) use found::{Findings, Found};
use implicitize_algebra::roots::nearest_f64;
use implicitize_algebra::{Control, Polynomial, Rational, RationalFunction, RationalMap};
use implicitize_model::Parameterization;
use itertools::Itertools;
pub(crate) use range::Range;

use crate::Error;
use crate::solve::{Solution, solve, without_variable};

/// The number of strata doubles with each parameter.
const MOST_PARAMETERS: usize = 10;

#[derive(Debug)]
pub(crate) struct Shape {
    pub(crate) map: RationalMap,
    pub(crate) ranges: Vec<Range>,
    /// The numerators, then their common denominator.
    pub(crate) forms: Vec<Polynomial>,
    pub(crate) dimension: usize,
    strata: OnceLock<Vec<Stratum>>,
    has_base_points: OnceLock<bool>,
    faces: OnceLock<Vec<Face>>,
}

#[derive(Debug)]
pub(crate) struct Stratum {
    /// The parameters that are finite here, and are the variables of the forms.
    finite: Vec<usize>,
    forms: Vec<Polynomial>,
    cuts: Vec<Vec<Rational>>,
}

/// The coefficients of the highest power of a variable among the forms: their values where it is infinite.
fn at_infinity(forms: &[Polynomial], variable: usize) -> Vec<Polynomial> {
    let degree = forms.iter().map(|form| form.degree_in(variable)).max().unwrap_or(0) as usize;
    let top = |form: &Polynomial| form.coefficients_in(variable).get(degree).cloned();
    forms
        .iter()
        .map(|form| top(form).unwrap_or_else(|| Polynomial::zero(form.variables())))
        .collect()
}

/// The function with one variable set to `value`, and removed; `None` if it has a pole all along there.
pub(crate) fn fixed(
    function: &RationalFunction,
    variable: usize,
    value: &Rational,
) -> Option<RationalFunction> {
    let [top, bottom] = [function.numerator(), function.denominator()]
        .map(|p| p.to_rational().substitute(variable, value).clear_denominators());
    let crosswise = |p: &Polynomial, factor| without_variable(&p.scale(factor), variable);
    RationalFunction::new(crosswise(&top.0, &bottom.1), crosswise(&bottom.0, &top.1))
}

/// The denominator among the forms.
pub(crate) fn weight(forms: &[Polynomial]) -> &Polynomial {
    &forms[forms.len() - 1]
}

/// Vanishes where the coordinate `index` of the forms has this value.
pub(crate) fn level(forms: &[Polynomial], index: usize, value: &Rational) -> Polynomial {
    forms[index].scale(value.denom()) - weight(forms).scale(value.numer())
}

impl Shape {
    pub(crate) fn new(map: RationalMap, ranges: Vec<Range>) -> Self {
        let (forms, dimension) = (map.homogeneous(), map.dimension());
        Self {
            map,
            ranges,
            forms,
            dimension,
            strata: OnceLock::new(),
            has_base_points: OnceLock::new(),
            faces: OnceLock::new(),
        }
    }

    /// The map with names, as the other crates take it.
    pub(crate) fn named(&self) -> Parameterization {
        let names = |letter: char, count: usize| {
            (0..count).map(|index| format!("{letter}{index}")).collect_vec()
        };
        Parameterization::new(
            &names('x', self.forms.len() - 1),
            &names('t', self.ranges.len()),
            self.map.clone(),
        )
    }

    pub(crate) fn is_restricted(&self) -> bool {
        self.ranges.iter().any(Range::is_restricted)
    }

    /// The exact point at, or very near, the user's parameter values; `None` at a pole.
    pub(crate) fn point(&self, parameters: &[f64]) -> Option<Vec<Rational>> {
        self.map.evaluate(
            &self.ranges.iter().zip(parameters).map(|(range, &t)| range.near(t)).collect_vec(),
        )
    }

    /// The map of all the parameters of both shapes to the coordinates of both.
    pub(crate) fn product(&self, other: &Self) -> Self {
        let ranges = [&self.ranges[..], &other.ranges].concat();
        let coordinates =
            [(self, 0), (other, self.ranges.len())].into_iter().flat_map(|(shape, first)| {
                let (count, positions) =
                    (ranges.len(), (first..first + shape.ranges.len()).collect_vec());
                shape
                    .map
                    .coordinates()
                    .iter()
                    .filter_map(move |f| f.map_parts(|p| p.embed(count, &positions)))
            });
        Self::new(RationalMap::new(ranges.len(), coordinates.collect()), ranges)
    }

    /// The images of the ends of each parameter's range.
    pub(crate) fn edges(&self) -> Vec<Self> {
        let mut edges = Vec::new();
        for (variable, range) in self.ranges.iter().enumerate() {
            let at = |cut: &Rational| {
                self.map
                    .coordinates()
                    .iter()
                    .map(|f| fixed(f, variable, cut))
                    .collect::<Option<Vec<_>>>()
            };
            let finite = range.cuts().into_iter().filter_map(|cut| at(&cut));
            let finite =
                finite.map(|coordinates| RationalMap::new(self.ranges.len() - 1, coordinates));
            let top = at_infinity(&self.forms, variable)
                .iter()
                .map(|p| without_variable(p, variable))
                .collect_vec();
            let infinite =
                RationalMap::from_common_denominator(&top[..top.len() - 1], weight(&top));
            let mut others = self.ranges.clone();
            others.remove(variable);
            let maps = finite.chain(infinite.filter(|_| range.reaches_infinity()));
            edges.extend(maps.map(|map| Self::new(map, others.clone())));
        }
        edges
    }

    fn strata(&self) -> Result<&[Stratum], Error> {
        let count = self.ranges.len();
        if count > MOST_PARAMETERS {
            return Err(Error::TooManyParameters { found: count, limit: MOST_PARAMETERS });
        }
        let open = (0..count).filter(|&index| self.ranges[index].reaches_infinity());
        Ok(self
            .strata
            .get_or_init(|| open.powerset().map(|infinite| self.stratum(&infinite)).collect()))
    }

    fn stratum(&self, infinite: &[usize]) -> Stratum {
        let degrees = infinite
            .iter()
            .map(|&i| (i, self.forms.iter().map(|p| p.degree_in(i)).max().unwrap_or(0)));
        let degrees = degrees.collect_vec();
        let finite = (0..self.ranges.len()).filter(|index| !infinite.contains(index)).collect_vec();
        let top = |form: &Polynomial| {
            let terms = form
                .terms()
                .iter()
                .filter(|(m, _)| degrees.iter().all(|&(i, degree)| m[i] == degree));
            let terms = terms.map(|(m, c)| (finite.iter().map(|&i| m[i]).collect(), c.clone()));
            Polynomial::from_terms(finite.len(), terms)
        };
        let cuts = finite.iter().map(|&index| self.ranges[index].cuts()).collect();
        Stratum { forms: self.forms.iter().map(top).collect(), finite, cuts }
    }

    /// The points of the domain, poles aside, that solve the equations which `system` makes of the forms.
    /// `slack` is as in [`Range::admit`].
    pub(crate) fn solve(
        &self,
        system: impl Fn(&[Polynomial]) -> Vec<Polynomial>,
        slack: f64,
        control: &Control,
    ) -> Result<Findings<'_>, Error> {
        let mut findings = Findings { points: Vec::new(), is_partial: false };
        for stratum in self.strata()?.iter().filter(|stratum| !weight(&stratum.forms).is_zero()) {
            let solutions =
                solve(&system(&stratum.forms), weight(&stratum.forms), &stratum.cuts, control)?;
            findings.is_partial |= solutions.is_partial;
            findings.points.extend(
                solutions.points.into_iter().filter_map(|point| self.admit(stratum, point, slack)),
            );
        }
        Ok(findings)
    }

    fn admit<'a>(
        &self,
        stratum: &'a Stratum,
        mut solution: Solution,
        slack: f64,
    ) -> Option<Found<'a>> {
        let count = stratum.finite.len();
        let mut values = Vec::new();
        for (index, range) in self.ranges.iter().enumerate() {
            let variable = stratum.finite.iter().position(|&finite| finite == index);
            let value = variable.map_or(f64::INFINITY, |variable| {
                nearest_f64(&solution.ratio(
                    &Polynomial::variable(count, variable),
                    &Polynomial::one(count),
                    64,
                ))
            });
            let admitted = range.admit(value, slack, |polynomial| {
                solution.sign(&polynomial.embed(count, &[variable.unwrap_or(0)]))
            });
            values.push(Some(admitted).filter(|admitted| !admitted.is_empty())?);
        }
        Some(Found {
            solution,
            stratum,
            parameters: values.into_iter().multi_cartesian_product().collect(),
        })
    }

    /// The points of a surface's domain where all its forms vanish. Near them it has further limits.
    fn base_points(&self, control: &Control) -> Result<Vec<Found<'_>>, Error> {
        let (strata, mut points) = (self.strata()?, Vec::new());
        for stratum in strata.iter().filter(|_| self.ranges.len() == 2) {
            let one = Polynomial::one(stratum.finite.len());
            let found = solve(&stratum.forms, &one, &stratum.cuts, control)?.points;
            points.extend(found.into_iter().filter_map(|point| self.admit(stratum, point, 0.0)));
        }
        Ok(points)
    }

    pub(crate) fn has_base_points(&self, control: &Control) -> Result<bool, Error> {
        if let Some(&known) = self.has_base_points.get() {
            return Ok(known);
        }
        let has_any = !self.base_points(control)?.is_empty();
        Ok(*self.has_base_points.get_or_init(|| has_any))
    }
}
