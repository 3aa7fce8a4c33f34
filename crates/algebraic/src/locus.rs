//! Geometric questions about the points that real parameters in the domain give, and no conjugate's.

use std::cmp::Ordering;
use std::sync::OnceLock;

use implicitize_algebra::roots::{Ball, RealRoot};
use implicitize_algebra::{
    Control, Integer, Monomial, Polynomial, Rational, RationalFunction, RationalMap,
};
use implicitize_model::tower::Variable;
use implicitize_model::{Formula, Interval, Parameterization};
use itertools::Itertools;

use crate::cells::Sampler;
use crate::equation::Equation;
use crate::error::{Error, Result};
use crate::meet::{Meeting, Preimage, tidy};
use crate::point::specialized;
use crate::system::{System, moved};
use crate::trace::{Options, Trace};

/// The most samples kept of a locus; a test of closure solves a system for each.
const SAMPLES: usize = 16;

/// A real formula, or any simpler object, prepared for exact questions.
///
/// Constants without a value count as further coordinates.
#[derive(Debug)]
pub struct Locus {
    pub(crate) trace: Trace,
    pub(crate) system: System,
    pub(crate) control: Control,
    /// Each constant's rounded value, if it is a transcendental number such as pi.
    rounded: Vec<Option<Rational>>,
    variety: OnceLock<Result<Variety>>,
    samples: OnceLock<Result<Vec<Vec<f64>>>>,
}

/// The equations of a locus, in its variables and then the numbers of `system`.
#[derive(Debug)]
pub(crate) struct Variety {
    pub(crate) system: System,
    equations: Vec<Polynomial>,
    dimension: usize,
}

impl Locus {
    /// Prepares a formula, with its domain.
    pub fn new(formula: &Formula, control: &Control) -> Result<Self> {
        let trace = Trace::new(formula)?;
        if trace.rank.is_some() {
            trace.pieces(&Options { control: control.clone(), ..Options::new() })?;
            let problem = "a query needs each function's argument to be linear in the parameters; make that argument a parameter";
            return Err(Error::Unsupported(problem.into()));
        }
        Ok(Self::of(trace, control))
    }

    /// The image of a rational map, with a range or none for each of its variables.
    pub fn of_map(map: RationalMap, domain: Vec<Option<Interval>>, control: &Control) -> Self {
        let names = |count: usize| vec![""; count];
        let exact =
            Parameterization::new(&names(map.coordinates().len()), &names(map.parameters()), map);
        let mut trace = Trace::from(&exact);
        trace.tower.domain = domain;
        Self::of(trace, control)
    }

    /// The common real zeros of polynomials in `variables` variables.
    pub fn of_equations(equations: &[Polynomial], variables: usize, control: &Control) -> Self {
        let identity = (0..variables).map(|v| RationalFunction::variable(variables, v)).collect();
        let mut locus =
            Self::of_map(RationalMap::new(variables, identity), vec![None; variables], control);
        locus.system.conditions = equations.iter().cloned().map(Into::into).collect();
        locus
    }

    fn of(trace: Trace, control: &Control) -> Self {
        let (tower, mut system) = (&trace.tower, System::of(&trace.tower));
        let values = tower.values(&vec![1.0; tower.symbols.len()]);
        let mut rounded = Vec::new();
        for (_, variable) in system.constants.clone() {
            let atom = system.atoms[variable].filter(|&atom| tower.symbols_of(atom).is_empty());
            let (value, z) = (
                atom.and_then(|atom| Rational::from_f64(values[atom])),
                system.variable(variable).into(),
            );
            match &value {
                Some(value) => system
                    .conditions
                    .push(&z - &RationalFunction::constant(system.width(), value.clone())),
                None => system.coordinates.push(z),
            }
            rounded.push(value);
        }
        let (variety, samples) = (OnceLock::new(), OnceLock::new());
        Self { trace, system, control: control.clone(), rounded, variety, samples }
    }

    /// The names of the constants that count as coordinates.
    pub fn constants(&self) -> Vec<String> {
        let constants = self.system.constants.iter().zip(&self.rounded);
        constants.filter(|pair| pair.1.is_none()).map(|pair| pair.0.0.clone()).collect()
    }

    /// Whether a transcendental number had to be rounded.
    pub fn is_rounded(&self) -> bool {
        self.rounded.iter().any(Option::is_some)
    }

    /// The parameters in the domain at which the atoms have these values.
    pub(crate) fn parameters_at(
        &self,
        seeds: &[RealRoot],
        is_infinite: impl Fn(usize) -> bool,
    ) -> Vec<Vec<f64>> {
        let tower = &self.trace.tower;
        let mut targets = Vec::new();
        for (variable, atom) in
            self.system.atoms.iter().enumerate().filter_map(|(v, atom)| Some((v, (*atom)?)))
        {
            let mut seed = seeds[variable].clone();
            let range =
                tower.domain.get(atom).filter(|_| tower.variables[atom] == Variable::Symbol);
            let ends = range.and_then(Option::as_ref).map_or([None; 2], Interval::exact_bounds);
            if ends
                .into_iter()
                .zip([Ordering::Less, Ordering::Greater])
                .any(|(end, past)| end.is_some_and(|end| seed.compare(end) == past))
            {
                return Vec::new();
            }
            targets.push((atom, if is_infinite(variable) { f64::INFINITY } else { seed.to_f64() }));
        }
        tower
            .symbols_at(&targets)
            .into_iter()
            .map(|symbols| symbols[..tower.parameters].to_vec())
            .collect()
    }

    /// Some points of the locus, from cells all over its domain.
    pub(crate) fn samples(&self) -> Result<&[Vec<f64>]> {
        let find = || {
            let (tower, control) = (&self.trace.tower, &self.control);
            let system = &System::of(tower).solved(control)?;
            let numbers = &system.number_point().ok_or(Error::NotReal)?;
            let sampler = Sampler { system, tower, numbers, is_invertible: true, control };
            let cells = sampler.cells(&mut control.random(0))?.0;
            let points = cells.iter().flat_map(|sample| sampler.points(sample)).collect_vec();
            let spread = points.iter().step_by(points.len().div_ceil(SAMPLES).max(1));
            Ok(spread.filter_map(|point| system.position(point)).collect())
        };
        self.samples.get_or_init(find).as_deref().map_err(Clone::clone)
    }

    pub(crate) fn variety(&self) -> Result<&Variety> {
        let find = || {
            let (system, pieces) =
                self.trace.pieces(&Options { control: self.control.clone(), ..Options::new() })?;
            let first = system.coordinates.len();
            let values = self
                .rounded
                .iter()
                .zip(first..)
                .filter_map(|(value, v)| Some((v, value.clone()?)))
                .collect_vec();
            let set = |equation: &Polynomial| {
                let kept =
                    (0..equation.variables()).filter(|v| values.iter().all(|pair| pair.0 != *v));
                moved(&specialized(equation, &values), &kept.map(Some).collect_vec())
            };
            let equations = pieces
                .equations
                .iter()
                .map(|e| if values.is_empty() { e.clone() } else { set(e) })
                .collect();
            Ok(Variety { equations, dimension: pieces.dimension - system.constants.len(), system })
        };
        self.variety.get_or_init(find).as_ref().map_err(Clone::clone)
    }

    /// The dimension, for fixed constants.
    pub fn dimension(&self) -> Result<usize> {
        Ok(self.variety()?.dimension)
    }

    /// The equations of the smallest variety that holds the locus.
    pub fn equations(&self) -> Result<Vec<Equation>> {
        let Variety { system, equations, .. } = self.variety()?;
        Ok(equations.iter().map(|equation| Equation::new(system, equation)).collect())
    }

    /// That variety, as a locus whose parameters are the coordinates.
    pub fn whole(&self) -> Result<Self> {
        let (variety, count) = (self.variety()?, self.system.coordinates.len());
        let numbers = variety.system.numbers;
        let mut locus = Self::of_equations(&[], count, &self.control);
        let (steps, atoms) = (variety.system.steps[..numbers].to_vec(), vec![None; numbers]);
        let bare = System {
            steps,
            atoms,
            numbers,
            constants: Vec::new(),
            coordinates: Vec::new(),
            conditions: Vec::new(),
        };
        let mut system = bare
            .rearranged(&(0..numbers + count).map(|v| (v < numbers).then_some(v)).collect_vec());
        let positions = (numbers..numbers + count).chain(0..numbers).collect_vec();
        system.atoms = (0..numbers + count).map(|v| v.checked_sub(numbers)).collect();
        system.coordinates =
            positions[..count].iter().map(|&v| system.variable(v).into()).collect();
        system.conditions =
            variety.equations.iter().map(|e| e.embed(numbers + count, &positions).into()).collect();
        locus.system = system;
        Ok(locus)
    }

    /// The sign of each equation at a point.
    pub fn signs(&self, point: &[Rational]) -> Result<Vec<Ordering>> {
        let Variety { system, equations, .. } = self.variety()?;
        let sign = |equation: &Polynomial| {
            let own = |term: &&(Monomial, _)| Monomial::new(&term.0[point.len()..]);
            let part = |terms: Vec<&(Monomial, _)>| {
                let terms = terms.into_iter().map(|(m, c): &(Monomial, Integer)| {
                    (Monomial::new(&m[..point.len()]), c.clone())
                });
                Polynomial::from_terms(point.len(), terms).evaluate_rational(point)
            };
            let parts = equation
                .terms()
                .iter()
                .into_group_map_by(own)
                .into_iter()
                .map(|(m, terms)| (m, part(terms)));
            let value = Polynomial::from_terms(system.numbers, parts).clear_denominators().0;
            if value.is_constant() {
                return Ok(value.leading_coefficient().cmp0());
            }
            // The numbers' monomials are independent, so the value is not zero and some precision shows its sign.
            let numbers = system.number_point().ok_or(Error::NotReal)?;
            let precisions = std::iter::successors(Some(numbers.bits), |bits| bits.checked_mul(2));
            let mut balls = precisions.filter_map(|bits| system.balls(&numbers, bits));
            balls
                .find_map(|balls| Ball::evaluate(&value, &balls[..system.numbers]).sign())
                .ok_or(Error::NotReal)
        };
        equations.iter().map(sign).collect()
    }

    /// The parameters that give a point; with a `tolerance`, those that give a point that near, with as
    /// many coordinates unchanged as the locus has dimensions.
    pub fn preimages(&self, point: &[Rational], tolerance: f64) -> Result<Vec<Preimage>> {
        let is_off = self.signs(point).is_ok_and(|signs| signs.iter().any(|sign| sign.is_ne()));
        let loose =
            if tolerance > 0.0 { self.trace.tower.names.len() - self.dimension()? } else { 0 };
        let exact = (!is_off).then(Vec::new);
        for free in exact
            .into_iter()
            .chain((0..self.trace.tower.names.len()).combinations(loose).filter(|_| loose > 0))
        {
            let coordinate =
                |(axis, value): (usize, &Rational)| match free.iter().position(|&f| f == axis) {
                    Some(variable) => RationalFunction::variable(free.len(), variable),
                    None => RationalFunction::constant(free.len(), value.clone()),
                };
            let flat =
                RationalMap::new(free.len(), point.iter().enumerate().map(coordinate).collect());
            let is_near = |found: &[f64]| {
                free.iter()
                    .map(|&axis| (found[axis] - point[axis].to_f64()).powi(2))
                    .sum::<f64>()
                    .sqrt()
                    <= tolerance
            };
            let meeting = Self::of_map(flat, vec![None; free.len()], &self.control).meet(self)?;
            let near = meeting.points.into_iter().filter(|crossing| is_near(&crossing.point));
            let mut found = near.flat_map(|crossing| crossing.preimages[1].clone()).collect_vec();
            if !found.is_empty() {
                tidy(&mut found);
                return Ok(found);
            }
        }
        Ok(Vec::new())
    }

    /// What a ray has in common with `target`, which is this locus or its [`whole`](Self::whole), and the
    /// multiplicity of each isolated point on the variety.
    pub fn shoot(
        &self,
        target: &Self,
        origin: &[Rational],
        direction: &[Rational],
    ) -> Result<(Meeting, Vec<u32>)> {
        let line = origin
            .iter()
            .zip(direction)
            .map(|(o, d)| Polynomial::univariate([o.clone(), d.clone()]))
            .collect_vec();
        let map = RationalMap::new(1, line.iter().cloned().map(Into::into).collect());
        let meeting =
            Self::of_map(map, vec![Some("0..inf".parse()?)], &self.control).meet(target)?;
        let multiplicity = |t: Option<RealRoot>| {
            let Variety { system, equations, .. } = self.variety().ok()?;
            let ([equation], width) = (&equations[..], 1 + system.numbers) else { return None };
            let values = line
                .iter()
                .map(|p| p.embed(width, &[0]))
                .chain((1..width).map(|v| Polynomial::variable(width, v)));
            let along = equation.to_rational().compose(&values.collect_vec()).normalized();
            let numbers = system.number_point()?;
            let bits = numbers.bits + 2 * along.norm().significant_bits();
            let balls =
                [vec![t?.enclose(bits)], system.balls(&numbers, bits)?[..system.numbers].to_vec()]
                    .concat();
            let derivatives =
                std::iter::successors(Some(along), |p| (!p.is_zero()).then(|| p.derivative(0)));
            derivatives
                .zip(0..)
                .find(|(p, _)| Ball::evaluate(p, &balls).sign().is_some())
                .map(|pair| pair.1)
        };
        let multiplicities = meeting
            .points
            .iter()
            .map(|hit| multiplicity(hit.lead.clone()).unwrap_or(1).max(1))
            .collect();
        Ok((meeting, multiplicities))
    }
}
