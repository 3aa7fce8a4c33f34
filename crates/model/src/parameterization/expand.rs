//! Expanding a formula into rational functions, in the coarsest charts that allow it.

use std::collections::BTreeSet;

use implicitize_algebra::{RationalFunction, RationalMap};

use super::chart::{Chart, Rate};
use super::field::{Field, Obstacle, Value};
use super::survey::{Survey, Use};
use crate::formula::{Id, Operation};
use crate::{Error, Formula};

/// The formula's map and each symbol's chart.
///
/// Every step starts as large as the arguments allow. Where a root fails to cancel the step is
/// halved, after which that symbol's counts are even and its root is gone.
pub(super) fn expand(formula: &Formula) -> Result<(RationalMap, Vec<Chart>), Error> {
    let mut survey = Survey::of(formula)?;
    let mut field = Field::new(&survey.uses);
    loop {
        match coordinates(formula, &survey, &mut field) {
            Ok(coordinates) => {
                let map = RationalMap::new(survey.uses.len(), coordinates);
                return Ok((map, survey.uses.into_iter().map(chart).collect()));
            }
            Err((_, Obstacle::Roots(symbols))) => {
                for symbol in symbols {
                    if let Use::Inside { step, .. } = &mut survey.uses[symbol] {
                        *step /= 2;
                    }
                }
            }
            Err((id, Obstacle::Irrational)) => return Err(formula.irrational(id)),
            Err((id, Obstacle::Past(limit))) => return Err(limit.passed(Some(formula.place(id)))),
            Err((id, Obstacle::ZeroDivisor)) => return Err(zero_denominator(formula, id)),
        }
    }
}

fn chart(used: Use) -> Chart {
    match used {
        Use::Plain => Chart::Plain,
        Use::Inside { function, step, has_pi } if function.is_circular() => {
            Chart::Angle(Rate { factor: step, has_pi })
        }
        Use::Inside { step, has_pi, .. } => Chart::Exponential(Rate { factor: step * 2, has_pi }),
    }
}

pub(super) fn zero_denominator(formula: &Formula, id: Id) -> Error {
    let contains = |root: &Id| formula.tree.reach(&[*root], |_| true)[id];
    let coordinate = formula.roots.iter().position(contains).unwrap_or_default();
    let coordinate = formula.coordinates()[coordinate].clone();
    Error::ZeroDenominator { place: formula.place(id), coordinate }
}

fn coordinates(
    formula: &Formula,
    survey: &Survey,
    field: &mut Field,
) -> Result<Vec<RationalFunction>, (Id, Obstacle)> {
    let nodes = &formula.tree.nodes;
    let mut last_use = vec![0; nodes.len()];
    for (id, node) in nodes.iter().enumerate() {
        node.operation.operands().for_each(|operand| last_use[operand] = id);
    }
    formula.roots.iter().for_each(|&root| last_use[root] = usize::MAX);
    let mut values: Vec<Option<Box<Value>>> = vec![None; nodes.len()];
    for (id, node) in nodes.iter().enumerate().filter(|(id, _)| survey.expanded[*id]) {
        let value = node_value(formula, id, &values, survey, field).map_err(|cause| (id, cause))?;
        values[id] = Some(Box::new(value));
        for finished in node.operation.operands().filter(|&operand| last_use[operand] == id) {
            values[finished] = None;
        }
    }
    let results = formula.roots.iter().filter_map(|&root| values[root].as_deref());
    let left: BTreeSet<usize> = results.clone().flat_map(|value| value.roots.clone()).collect();
    if !left.is_empty() {
        return Err((0, Obstacle::Roots(left)));
    }
    Ok(results.map(|value| value.function.clone()).collect())
}

fn node_value(
    formula: &Formula,
    id: Id,
    values: &[Option<Box<Value>>],
    survey: &Survey,
    field: &mut Field,
) -> Result<Value, Obstacle> {
    let of = |operand: Id| values[operand].as_deref().expect("operands come first");
    match formula.tree.nodes[id].operation {
        Operation::Number(ref value, _) => Ok(field.number(value.clone())),
        Operation::Symbol(symbol) => {
            Ok(RationalFunction::variable(field.variables(), symbol).into())
        }
        Operation::Negate(a) => Ok(of(a).negated()),
        Operation::Add(a, b) => field.add(of(a), of(b)),
        Operation::Multiply(a, b) => field.multiply(of(a), of(b)),
        Operation::Divide(a, b) => field.divide(of(a), of(b)),
        Operation::Power(a, b) => {
            field.power(of(a), formula.tree.number(b).ok_or(Obstacle::Irrational)?.numer())
        }
        Operation::Call(..) => survey.waves[&id].expand(field, &survey.uses),
        Operation::Pi | Operation::E => Err(Obstacle::Irrational),
    }
}
