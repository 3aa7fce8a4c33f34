//! The points at which a function of the coordinates can be extreme on a locus.
//!
//! The domain falls into faces on which the formula is analytic. Their edges are the ends of ranges, the
//! zeros of radicands and of signs' arguments, and the angles whose tangent is infinite. On a face with
//! the conditions `g = 0`, an extreme of `f` makes the Jacobian matrix of `(f, g)` lose rank (Lagrange).

use implicitize_algebra::exact::minor;
use implicitize_algebra::{Control, Integer, Polynomial, Rational, RationalFunction};
use implicitize_model::tower::{Tower, Variable};
use itertools::Itertools;

use crate::cells::ends;
use crate::error::{Error, Result};
use crate::locus::Locus;
use crate::meet::{Preimage, is_close};
use crate::point::enclose;
use crate::projection::coprime;
use crate::solve::{Solution, vanishing_at};
use crate::system::{Step, System};

/// An edge 2^-128 from a pole or a jump, or 2^128 away, stands for the limits there.
const PUSH_BITS: u32 = 128;
/// The tangent of a multiple of pi/4, or its reciprocal, is an integer to this error in doubles.
const SNAP: f64 = 1e-14;

/// How an edge stands for what it bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fidelity {
    Exact,
    /// It is the end of a range, in doubles.
    Rounded,
    /// It lies beside points that are only approached.
    Limit,
}

/// A critical point on one face.
#[derive(Clone, Debug)]
pub(crate) struct Extreme {
    pub(crate) value: Rational,
    pub(crate) point: Vec<f64>,
    pub(crate) preimage: Preimage,
    pub(crate) fidelity: Fidelity,
}

#[derive(Clone)]
struct Edge {
    equation: Polynomial,
    fidelity: Fidelity,
    /// The atom whose symbol is infinite there.
    far: Option<usize>,
}

impl Edge {
    fn new(equation: Polynomial, fidelity: Fidelity) -> Self {
        Self { equation, fidelity, far: None }
    }
}

/// The minors of a positive size.
pub(crate) fn minors(matrix: &[Vec<RationalFunction>], size: usize) -> Vec<RationalFunction> {
    let columns = (0..matrix.first().map_or(0, Vec::len)).combinations(size);
    let choices = matrix.iter().combinations(size).cartesian_product(columns);
    let is_zero = |f: &RationalFunction| f.numerator().is_zero();
    choices.map(|(rows, columns)| minor::<RationalFunction>(&rows, &columns, is_zero)).collect()
}

impl System {
    /// The system with 0 for each root and sign whose argument a condition makes zero, so that
    /// derivatives along the edge do not divide by it. `None` if the formula does.
    fn flattened(mut self) -> Option<Self> {
        for variable in self.numbers..self.width() {
            let Some(argument) = self.steps[variable].argument() else { continue };
            let divides = |condition: &RationalFunction| {
                let edge = condition.numerator();
                !edge.is_zero() && argument.numerator().divide(&edge.clone().normalized()).is_some()
            };
            if argument.numerator().is_zero() || self.conditions.iter().any(divides) {
                for function in self.functions_mut() {
                    *function = function.map_parts(|p| p.substitute(variable, &Integer::new()))?;
                }
            }
        }
        Some(self)
    }

    /// The derivatives of each function by the parameters; a function of the constants alone has no row.
    fn jacobian(&self, functions: &[RationalFunction]) -> Vec<Vec<RationalFunction>> {
        let columns = self.parameters().into_iter().map(|v| self.derivatives(functions, v));
        let columns = columns.collect_vec();
        let row = |k: usize| columns.iter().map(|column| column[k].clone()).collect_vec();
        let rows = (0..functions.len()).map(row);
        rows.filter(|row| row.iter().any(|f| !f.numerator().is_zero())).collect()
    }

    /// The edges of the domain, where the tangents `infinite` have been replaced by their reciprocals.
    fn edges(&self, tower: &Tower, infinite: &[usize]) -> Vec<Edge> {
        let (width, huge) = (self.width(), Integer::from(1) << PUSH_BITS);
        let mut edges = Vec::new();
        let mut poles = self.functions().map(|f| f.denominator().squarefree_part()).collect_vec();
        for variable in self.parameters() {
            let Some(atom) = self.atoms[variable] else { continue };
            let at = |value: &Rational| vanishing_at(value).embed(width, &[variable]);
            let far = |value: Rational| Edge {
                far: Some(atom),
                ..Edge::new(at(&value), Fidelity::Limit)
            };
            let range = tower.domain.get(atom).and_then(Option::as_ref);
            let rounded = ends(tower, atom);
            match &tower.variables[atom] {
                Variable::Tan(_) => {
                    let positive = self.variable(variable).pow(2) + Polynomial::one(width);
                    poles.iter_mut().for_each(|p| *p = p.divide(&positive).unwrap_or(p.clone()));
                    let finite =
                        rounded.into_iter().filter(|end| end.to_f64().abs() < SNAP.recip());
                    edges.extend(finite.filter(|_| !infinite.contains(&variable)).map(|end| {
                        let integer = end.clone().round();
                        match (end.to_f64() - integer.to_f64()).abs() < SNAP {
                            true => Edge::new(at(&integer), Fidelity::Exact),
                            false => Edge::new(at(&end), Fidelity::Rounded),
                        }
                    }));
                }
                Variable::Exp(_) => {
                    let positive = rounded.iter().filter(|&end| *end > 0);
                    edges.extend(positive.map(|end| Edge::new(at(end), Fidelity::Rounded)));
                    edges.extend(
                        [(1.into(), huge.clone()), (huge.clone(), 1.into())]
                            .map(|ratio: (Integer, Integer)| far(ratio.into())),
                    );
                }
                _ => {
                    let exact = range.map_or([None; 2], |range| range.exact_bounds());
                    for ((exact, end), sign) in
                        exact.into_iter().zip(tower.bounds(atom)).zip([-1i32, 1])
                    {
                        edges.push(match (exact, Rational::from_f64(end)) {
                            (Some(end), _) => Edge::new(at(end), Fidelity::Exact),
                            (None, Some(end)) => Edge::new(at(&end), Fidelity::Rounded),
                            (None, None) => far((huge.clone() * Integer::from(sign)).into()),
                        });
                    }
                }
            }
        }
        let arguments = self.steps[self.numbers..].iter().filter_map(|step| step.argument());
        let mut zeros = arguments.map(|f| f.numerator().squarefree_part()).collect_vec();
        poles.extend(self.jumps());
        let (exact, mut edges): (Vec<_>, Vec<_>) =
            edges.into_iter().partition(|edge| edge.fidelity == Fidelity::Exact);
        zeros.extend(exact.into_iter().map(|edge| edge.equation));
        let [zeros, poles] = [zeros, poles].map(|mut all| {
            all.retain(|p| !p.is_constant());
            coprime(all)
        });
        edges.extend(zeros.into_iter().map(|zero| Edge::new(zero, Fidelity::Exact)));
        for (pole, side) in poles.iter().cartesian_product([-1, 1]) {
            let beside = pole.scale(&huge) + Polynomial::constant(width, side.into());
            edges.push(Edge::new(beside, Fidelity::Limit));
        }
        edges
    }

    /// The arguments of the signs at whose zeros the formula may jump. An absolute value does not:
    /// there the sign's two values give one point.
    fn jumps(&self) -> Vec<Polynomial> {
        let jump = |(variable, step): (usize, &Step)| {
            let Step::Sign(argument) = step else { return None };
            let edge = argument.numerator().squarefree_part();
            let is_continuous = |f: &RationalFunction| {
                let parts = f.numerator().coefficients_in(variable);
                f.denominator().degree_in(variable) == 0
                    && parts.iter().skip(1).all(|part| part.divide(&edge).is_some())
            };
            (!self.functions().all(is_continuous)).then_some(edge)
        };
        self.steps.iter().enumerate().skip(self.numbers).filter_map(jump).collect()
    }
}

impl Locus {
    /// The critical points, on every face, of the function that `objective` makes of the coordinates.
    /// A curve of them is given by samples.
    pub(crate) fn extremes(
        &self,
        objective: impl Fn(&System) -> RationalFunction,
    ) -> Result<Vec<Extreme>> {
        let (tower, whole) = (&self.trace.tower, &self.system);
        let atoms = whole.parameters().into_iter().filter_map(|v| Some((v, whole.atoms[v]?)));
        let atoms = atoms.collect_vec();
        if !atoms.iter().all(|&(_, atom)| tower.has_plain_range(atom)) {
            return Err(Error::Unsupported(
                "this query needs each logarithm, inverse function and sum of bounded angles to be a parameter of its own".into(),
            ));
        }
        let angles =
            atoms.iter().filter(|pair| matches!(tower.variables[pair.1], Variable::Tan(_)));
        let dimension = atoms.len().saturating_sub(whole.jacobian(&whole.conditions).len());
        let mut found = Vec::new();
        for infinite in angles.map(|angle| angle.0).powerset() {
            let chart = infinite.iter().fold(whole.clone(), |system, &v| system.at_infinity(v));
            let (Some(room), Some(chart)) =
                (dimension.checked_sub(infinite.len()), chart.flattened())
            else {
                continue;
            };
            let edges = chart.edges(tower, &infinite);
            for chosen in (0..=room).flat_map(|count| edges.iter().combinations(count)) {
                let mut face = chart.clone();
                face.conditions.extend(chosen.iter().map(|edge| edge.equation.clone().into()));
                if let Some(face) = face.flattened() {
                    found.extend(self.critical(face, &objective, &infinite, &chosen)?);
                }
            }
        }
        Ok(found)
    }

    fn critical(
        &self,
        mut face: System,
        objective: &impl Fn(&System) -> RationalFunction,
        infinite: &[usize],
        edges: &[&Edge],
    ) -> Result<Vec<Extreme>> {
        let (tower, function) = (&self.trace.tower, objective(&face));
        let mut jacobian = face.jacobian(&face.conditions);
        let size = jacobian.len() + 1;
        jacobian.extend(face.jacobian(std::slice::from_ref(&function)));
        face.conditions.extend(minors(&jacobian, size));
        let extreme = |solution: &Solution| {
            let passes = self.parameters_at(&solution.point.seeds, |v| infinite.contains(&v));
            let mut parameters = passes.into_iter().next()?;
            for symbol in edges.iter().filter_map(|edge| edge.far).flat_map(|a| tower.symbols_of(a))
            {
                parameters[symbol] *= f64::INFINITY;
            }
            Some(Extreme {
                value: enclose(&function, &face.balls(&solution.point, 0)?)?.centre(),
                point: face.position(&solution.point)?,
                preimage: Preimage { parameters, is_free: solution.stretch.is_some() },
                fidelity: edges.iter().map(|edge| edge.fidelity).max().unwrap_or(Fidelity::Exact),
            })
        };
        let cuts = self.cuts(&face, 0);
        let solve = |control: &Control| -> Result<Vec<Extreme>> {
            Ok(face.solve(&cuts, control)?.iter().filter_map(extreme).collect())
        };
        let mut found = solve(&self.control)?;
        if found.iter().any(|extreme| extreme.preimage.is_free) {
            // Along a curve of critical points the function is constant, unless that curve is singular.
            let others = solve(&self.control.clone().with_seed(!self.control.seed()))?;
            let is_known = |other: &Extreme| {
                found.iter().any(|known| is_close(&[known.value.to_f64()], &[other.value.to_f64()]))
            };
            if !others.iter().all(is_known) {
                return Err(Error::Unsupported(
                    "the conditions are singular along a curve; leave out those that follow from the others".into(),
                ));
            }
            found.extend(others);
        }
        Ok(found)
    }
}
