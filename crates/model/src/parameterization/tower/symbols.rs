//! Between the user's symbols and a tower's atoms, in floating point.

use std::f64::consts::PI;

use implicitize_algebra::RationalFunction;
use itertools::Itertools;

use super::{Tower, Variable, occurring};
use crate::formula::{Function, generic_value};

/// The relative error that a few roundings leave in a symbol that was solved for.
const ROUNDING: f64 = 16.0 * f64::EPSILON;
/// An argument is affine if its inverse, found as for an affine one, is right to this relative error.
const AGREEMENT: f64 = 1e-7;
/// Each period of an angle repeats a point; the queries on rational maps stop at as many.
const PERIODS: usize = 1000;

/// An atom, and the value it should have.
type Target = (usize, f64);

fn evaluate(function: &RationalFunction, values: &[f64]) -> f64 {
    let mut point = values.to_vec();
    point.resize(function.variables(), 0.0);
    function.numerator().to_f64().evaluate(&point)
        / function.denominator().to_f64().evaluate(&point)
}

impl Tower {
    /// Every variable, at these values of the symbols.
    pub fn values(&self, symbols: &[f64]) -> Vec<f64> {
        let mut values = symbols.to_vec();
        for variable in &self.variables[symbols.len()..] {
            let x = variable.argument().map_or(0.0, |argument| evaluate(argument, &values));
            values.push(match *variable {
                Variable::Symbol | Variable::Pi => PI,
                Variable::Tan(_) => x.tan(),
                Variable::Exp(_) => x.exp(),
                Variable::Log(_) => x.abs().ln(),
                Variable::Asin(_) => x.asin(),
                Variable::Atan(_) => x.atan(),
                Variable::Root(2, _) => x.sqrt(),
                Variable::Root(index, _) => x.abs().powf(f64::from(index).recip()).copysign(x),
                Variable::Sign(_) => Function::Sign.value(x),
                Variable::Cosine(q) => (PI / f64::from(q)).cos(),
            });
        }
        values
    }

    /// The ends of a symbol's range; either may be infinite.
    pub fn bounds(&self, symbol: usize) -> [f64; 2] {
        self.domain[symbol]
            .as_ref()
            .map_or([f64::NEG_INFINITY, f64::INFINITY], |range| range.bounds())
    }

    /// Whether the logarithms and inverse functions are real at these values of the symbols.
    pub fn admits(&self, symbols: &[f64]) -> bool {
        self.guards.is_empty() || {
            let values = self.values(symbols);
            self.guards.iter().all(|guard| evaluate(guard, &values) >= 0.0)
        }
    }

    /// Whether an atom's values are those between its values at the ends of one symbol's range, or are
    /// not bounded at all, and it moves one way.
    pub fn has_plain_range(&self, atom: usize) -> bool {
        let symbols = self.symbols_of(atom);
        let is_plain = match self.variables[atom] {
            Variable::Symbol | Variable::Exp(_) => symbols.len() == 1,
            Variable::Tan(_) => {
                symbols.len() == 1 || symbols.iter().all(|&s| self.domain[s].is_none())
            }
            _ => false,
        };
        let is_guarded = |guard| {
            occurring(guard).any(|v| self.symbols_of(v).iter().any(|s| symbols.contains(s)))
        };
        is_plain && !self.guards.iter().any(is_guarded)
    }

    /// Whether an atom's argument, which is affine, grows with the symbols.
    pub fn is_increasing(&self, atom: usize) -> bool {
        let at = |f, t: f64| evaluate(f, &self.values(&vec![t; self.symbols.len()]));
        self.variables[atom].argument().is_none_or(|f| at(f, 1.0) > at(f, 0.0))
    }

    /// Whether the atoms can be solved for the symbols one at a time, each from an affine argument.
    /// They are then independent, and [`symbols_at`](Self::symbols_at) finds every solution.
    pub fn is_invertible(&self) -> bool {
        let free =
            Self { domain: vec![None; self.symbols.len()], guards: Vec::new(), ..self.clone() };
        let atoms = self.atoms().into_iter().filter(|&atom| !self.symbols_of(atom).is_empty());
        !free.symbols_at(&atoms.map(|atom| (atom, generic_value(atom))).collect_vec()).is_empty()
    }

    /// The symbols in the domain at which atoms have given values. A symbol that they leave free gets
    /// one value, and an angle with no bounds one period.
    pub fn symbols_at(&self, targets: &[Target]) -> Vec<Vec<f64>> {
        let start = (0..self.symbols.len()).map(|symbol| match self.bounds(symbol) {
            [low, high] if low < 1.0 && 1.0 < high => 1.0,
            [low, high] if (low + high).is_finite() => low.midpoint(high),
            [low, high] => {
                if low.is_finite() {
                    low + 1.0
                } else {
                    high - 1.0
                }
            }
        });
        let targets = targets.iter().filter(|target| !self.symbols_of(target.0).is_empty());
        let mut pending = targets.copied().collect_vec();
        let (mut found, mut known) = (vec![start.collect_vec()], Vec::new());
        while !pending.is_empty() {
            let unknown = |target: &Target| {
                self.symbols_of(target.0)
                    .into_iter()
                    .filter(|symbol| !known.contains(symbol))
                    .collect_vec()
            };
            let next = pending.iter().position_min_by_key(|target| unknown(target).len());
            let target = pending.remove(next.unwrap_or(0));
            let open = unknown(&target);
            // The parameter with the most room is solved for, and the other symbols stay as they are.
            // Where its range is too short, as for `cos(omega t)`, the next symbol is.
            let room = |&symbol: &usize| self.bounds(symbol)[1] - self.bounds(symbol)[0];
            let order = |a: &usize, b: &usize| {
                (*a < self.parameters)
                    .cmp(&(*b < self.parameters))
                    .then(room(a).total_cmp(&room(b)))
                    .then(b.cmp(a))
            };
            let solutions = |symbol: usize| {
                let all = found.iter().flat_map(|symbols| self.solve(target, symbol, symbols));
                Some(all.take(PERIODS).collect_vec()).filter(|all| !all.is_empty())
            };
            let next = open.iter().copied().sorted_by(order).rev().find_map(solutions);
            found = next.unwrap_or_default();
            known.extend(open);
        }
        found.retain(|symbols| self.admits(symbols));
        found
    }

    /// `symbols`, with one of them changed in each way that meets the target.
    fn solve(&self, (atom, value): Target, symbol: usize, symbols: &[f64]) -> Vec<Vec<f64>> {
        let with = |t: f64| {
            let mut changed = symbols.to_vec();
            changed[symbol] = t;
            changed
        };
        let variable = &self.variables[atom];
        let inner = |t: f64| variable.argument().map_or(t, |f| evaluate(f, &self.values(&with(t))));
        let (shift, slope) = (inner(0.0), inner(1.0) - inner(0.0));
        let [low, high] = self.bounds(symbol);
        let arguments = match variable {
            Variable::Tan(_) => {
                let [a, b] = [low, high].map(|t| (shift + slope * t - value.atan()) / PI);
                let (first, last) = match (a.min(b), a.max(b)) {
                    (a, b) if (a + b).is_finite() => (a.floor(), b.ceil()),
                    (a, _) if a.is_finite() => (a.floor(), a.floor() + 1.0),
                    (_, b) if b.is_finite() => (b.ceil() - 1.0, b.ceil()),
                    _ => (0.0, 0.0),
                };
                let turns = (0..PERIODS).map(|k| first + k as f64).take_while(|&k| k <= last);
                turns.map(|k| value.atan() + k * PI).collect()
            }
            Variable::Exp(_) => vec![value.ln()],
            Variable::Log(_) => vec![-value.exp(), value.exp()],
            Variable::Asin(_) if value.abs() <= PI / 2.0 => vec![value.sin()],
            Variable::Atan(_) if value.abs() < PI / 2.0 => vec![value.tan()],
            Variable::Symbol => vec![value],
            _ => Vec::new(),
        };
        let solution = |argument: f64| {
            let (t, size) = ((argument - shift) / slope, argument.abs() + shift.abs());
            let slack = ROUNDING * size / slope.abs();
            let is_right = (inner(t) - argument).abs() <= AGREEMENT * size;
            (t.is_finite() && is_right && (low - slack..=high + slack).contains(&t))
                .then(|| with(t.clamp(low, high)))
        };
        arguments.into_iter().filter_map(solution).collect()
    }
}
