//! A first pass over a formula: whether it can be made rational, and how each symbol is used.

use std::collections::HashMap;

use rug::{Integer, Rational};

use super::linear::{Linear, Unit, linear_forms};
use crate::formula::{Function, Id, Operation};
use crate::number::excerpt;
use crate::{Error, Formula, Place};

/// A trigonometric or exponential function of `sum(multiple * symbol) + phase * pi`.
pub(super) struct Wave {
    pub(super) function: Function,
    pub(super) multiples: Vec<(usize, Rational)>,
    pub(super) phase: Rational,
}

#[derive(Clone)]
pub(super) enum Use {
    Plain,
    /// Inside `function` or its kin, at integer multiples of `step`, times pi if `has_pi`.
    Inside {
        function: Function,
        step: Rational,
        has_pi: bool,
    },
}

pub(super) struct Survey {
    /// The nodes to expand: those reached from a coordinate by arithmetic alone.
    pub(super) expanded: Vec<bool>,
    pub(super) waves: HashMap<Id, Wave>,
    pub(super) uses: Vec<Use>,
}

impl Survey {
    pub(super) fn of(formula: &Formula) -> Result<Self, Error> {
        let tree = &formula.tree;
        let expanded =
            tree.reach(&formula.roots, |operation| !matches!(operation, Operation::Call(..)));
        let nodes = || tree.nodes.iter().enumerate().filter(|(id, _)| expanded[*id]);
        let calls = nodes().filter(|(_, node)| matches!(node.operation, Operation::Call(..)));
        let calls: Vec<Id> = calls.map(|(id, _)| id).collect();
        let forms = linear_forms(tree, &tree.reach(&calls, |_| true));
        let mut uses = vec![None; formula.parameters().len() + formula.constants().len()];
        let mut waves = HashMap::new();
        for (id, node) in nodes() {
            match node.operation {
                Operation::Symbol(symbol) => record(formula, id, symbol, Use::Plain, &mut uses)?,
                Operation::Call(function, argument) => {
                    let found = forms[argument].as_ref().and_then(|form| wave(function, form));
                    let (wave, pi) = found.ok_or_else(|| formula.irrational(id))?;
                    for ((symbol, multiple), has_pi) in wave.multiples.iter().zip(pi) {
                        let used = Use::Inside { function, step: multiple.clone().abs(), has_pi };
                        record(formula, id, *symbol, used, &mut uses)?;
                    }
                    waves.insert(id, wave);
                }
                Operation::Power(_, power)
                    if !tree.number(power).is_some_and(Rational::is_integer) =>
                {
                    return Err(formula.irrational(id));
                }
                Operation::Pi | Operation::E => return Err(formula.irrational(id)),
                _ => {}
            }
        }
        let uses = uses.into_iter().map(|used| used.unwrap_or(Use::Plain)).collect();
        Ok(Self { expanded, waves, uses })
    }
}

/// The wave, and whether each of its multiples carries pi.
fn wave(function: Function, argument: &Linear) -> Option<(Wave, Vec<bool>)> {
    if !function.is_circular() && !function.is_exponential() {
        return None;
    }
    let mut wave = Wave { function, multiples: Vec::new(), phase: Rational::new() };
    let mut pi = Vec::new();
    for (unit, factor) in argument {
        match *unit {
            Unit { symbol: Some(symbol), pi_power: power @ (0 | 1) } => {
                wave.multiples.push((symbol, factor.clone()));
                pi.push(power == 1);
            }
            Unit { symbol: None, pi_power: 1 } if function.is_circular() => {
                wave.phase = factor.clone();
            }
            _ => return None,
        }
    }
    Some((wave, pi))
}

/// Merges a use of `symbol` at node `id` with the earlier ones.
fn record(
    formula: &Formula,
    id: Id,
    symbol: usize,
    new: Use,
    uses: &mut [Option<Use>],
) -> Result<(), Error> {
    let conflict = match (uses[symbol].get_or_insert_with(|| new.clone()), &new) {
        (Use::Plain, Use::Plain) => return Ok(()),
        (Use::Plain, &Use::Inside { function, .. })
        | (&mut Use::Inside { function, .. }, Use::Plain) => {
            format!("both inside and outside {}", function.name())
        }
        (
            Use::Inside { function, step, has_pi },
            Use::Inside { function: other, step: other_step, has_pi: other_pi },
        ) => {
            if function.is_circular() != other.is_circular() {
                format!("inside both {} and {}", function.name(), other.name())
            } else if has_pi != other_pi {
                format!("inside {} both with and without a factor pi", function.name())
            } else {
                *step = common_step(step, other_step);
                return Ok(());
            }
        }
    };
    let place = formula.place(id);
    Err(match formula.parameters().get(symbol) {
        Some(name) => Error::Transcendental {
            place,
            symbol: name.clone(),
            uses: conflict,
            is_only_parameter: formula.parameters().len() == 1,
        },
        None => {
            let name = &formula.constants()[symbol - formula.parameters().len()];
            let problem = format!("the constant {name} stands {conflict}; give each its own name");
            Error::Syntax { place, problem }
        }
    })
}

/// The greatest rational of which both are integer multiples.
pub(super) fn common_step(a: &Rational, b: &Rational) -> Rational {
    (Integer::from(a.numer().gcd_ref(b.numer())), Integer::from(a.denom().lcm_ref(b.denom())))
        .into()
}

impl Formula {
    pub(super) fn place(&self, id: Id) -> Place {
        Place::of(&self.text, self.tree.nodes[id].span.start)
    }

    pub(super) fn irrational(&self, id: Id) -> Error {
        let span = self.tree.nodes[id].span;
        let (place, expression) = (self.place(id), excerpt(&self.text[span.start..span.end]));
        match self.tree.symbols(&[id]).next() {
            Some(_) => Error::IrrationalFunction { place, expression },
            None => Error::IrrationalNumber { place, expression },
        }
    }
}
