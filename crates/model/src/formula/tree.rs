//! Expressions as one list of nodes, each after its operands, so that no walk recurses.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::function::Function;
use super::lexer::Span;
use crate::number::nearest_f64;

/// Arithmetic on plain numbers is done while parsing, as long as they stay this short.
const MAX_FOLDED_BITS: u64 = 1 << 17;

/// A node's position in its [`Tree`].
pub(crate) type Id = usize;

#[derive(Clone, Debug)]
pub(crate) enum Operation {
    /// An exact number and the double nearest to it.
    Number(Rational, f64),
    Pi,
    E,
    Symbol(usize),
    Negate(Id),
    Add(Id, Id),
    Multiply(Id, Id),
    Divide(Id, Id),
    Power(Id, Id),
    Call(Function, Id),
}

use Operation::*;

impl Operation {
    pub(crate) fn number(value: Rational) -> Self {
        let nearest = nearest_f64(&value);
        Number(value, nearest)
    }

    pub(crate) fn operands(&self) -> impl Iterator<Item = Id> {
        let pair = match *self {
            Number(..) | Pi | E | Symbol(_) => [None, None],
            Negate(a) | Call(_, a) => [Some(a), None],
            Add(a, b) | Multiply(a, b) | Divide(a, b) | Power(a, b) => [Some(a), Some(b)],
        };
        pair.into_iter().flatten()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(crate) operation: Operation,
    pub(crate) span: Span,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    pub(crate) nodes: Vec<Node>,
}

impl Tree {
    /// Adds a node; an operation on numbers with a rational result becomes that number.
    pub(crate) fn push(&mut self, operation: Operation, span: Span) -> Id {
        let operation = self.fold(&operation).map_or(operation, Operation::number);
        self.nodes.push(Node { operation, span });
        self.nodes.len() - 1
    }

    pub(crate) fn number(&self, id: Id) -> Option<&Rational> {
        match &self.nodes[id].operation {
            Number(value, _) => Some(value),
            _ => None,
        }
    }

    /// Marks what `roots` depend on, looking only into the operations that `enter` accepts.
    pub(crate) fn reach(&self, roots: &[Id], enter: impl Fn(&Operation) -> bool) -> Vec<bool> {
        let mut reached = vec![false; self.nodes.len()];
        roots.iter().for_each(|&root| reached[root] = true);
        for (id, node) in self.nodes.iter().enumerate().rev() {
            if reached[id] && enter(&node.operation) {
                node.operation.operands().for_each(|operand| reached[operand] = true);
            }
        }
        reached
    }

    /// The symbols that `roots` depend on, with repeats.
    pub(crate) fn symbols(&self, roots: &[Id]) -> impl Iterator<Item = usize> {
        let reached = self.nodes.iter().zip(self.reach(roots, |_| true));
        reached.filter_map(|(node, reached)| match node.operation {
            Symbol(symbol) if reached => Some(symbol),
            _ => None,
        })
    }

    /// Replaces every symbol's node.
    pub(crate) fn replace_symbols(&mut self, replacement: impl Fn(usize) -> Operation) {
        for node in &mut self.nodes {
            if let Symbol(symbol) = node.operation {
                node.operation = replacement(symbol);
            }
        }
    }

    fn fold(&self, operation: &Operation) -> Option<Rational> {
        let number = |id| self.number(id).filter(|value| bits(value) <= MAX_FOLDED_BITS);
        match *operation {
            Negate(a) => Some(-number(a)?.clone()),
            Add(a, b) => Some((number(a)? + number(b)?).into()),
            Multiply(a, b) => Some((number(a)? * number(b)?).into()),
            Divide(a, b) => Some((number(a)? / number(b).filter(|b| !b.is_zero())?).into()),
            Power(a, b) => exact_power(number(a)?, number(b)?),
            Call(Function::Sqrt, a) => exact_power(number(a)?, &(1, 2).into()),
            Call(Function::Cbrt, a) => exact_power(number(a)?, &(1, 3).into()),
            Call(Function::Abs, a) => Some(number(a)?.clone().abs()),
            Call(Function::Sign, a) => Some(number(a)?.clone().signum()),
            Call(Function::Log, a) => (*number(a)? == 1).then(Rational::new),
            _ => None,
        }
    }

    /// The value of every node. A point outside a function's domain gives NaN.
    pub(crate) fn values(&self, symbols: &[f64]) -> Vec<f64> {
        let mut values: Vec<f64> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            values.push(match node.operation {
                Number(_, nearest) => nearest,
                Pi => std::f64::consts::PI,
                E => std::f64::consts::E,
                Symbol(symbol) => symbols[symbol],
                Negate(a) => -values[a],
                Add(a, b) => values[a] + values[b],
                Multiply(a, b) => values[a] * values[b],
                Divide(a, b) => values[a] / values[b],
                Power(a, b) => self.real_power(values[a], values[b], b, false),
                Call(function, a) => function.value(values[a]),
            });
        }
        values
    }

    /// The derivative of every node by `symbol`, from the nodes' `values`.
    pub(crate) fn slopes(&self, values: &[f64], symbol: usize) -> Vec<f64> {
        // An operand that does not vary adds nothing, even where its factor is not finite.
        let chain = |slope: f64, factor: f64| if slope == 0.0 { 0.0 } else { slope * factor };
        let mut slopes: Vec<f64> = Vec::with_capacity(self.nodes.len());
        for (node, &value) in self.nodes.iter().zip(values) {
            slopes.push(match node.operation {
                Number(..) | Pi | E => 0.0,
                Symbol(other) => f64::from(other == symbol),
                Negate(a) => -slopes[a],
                Add(a, b) => slopes[a] + slopes[b],
                Multiply(a, b) => slopes[a] * values[b] + values[a] * slopes[b],
                Divide(a, b) => (slopes[a] - value * slopes[b]) / values[b],
                Power(a, b) => {
                    let lowered = self.real_power(values[a], values[b] - 1.0, b, true);
                    chain(slopes[a], chain(values[b], lowered))
                        + chain(slopes[b], value * values[a].ln())
                }
                Call(function, a) => chain(slopes[a], function.slope(values[a], value)),
            });
        }
        slopes
    }

    /// `base^power`, where `power` is node `exponent`, less one if `lowered`. A fraction with an
    /// odd denominator takes the real root of a negative base, as in `cos(t)^(2/3)`.
    fn real_power(&self, base: f64, power: f64, exponent: Id, lowered: bool) -> f64 {
        match self.number(exponent) {
            Some(exact) if base < 0.0 && exact.denom().is_odd() => {
                let magnitude = (-base).powf(power);
                if exact.numer().is_odd() == lowered { magnitude } else { -magnitude }
            }
            _ => base.powf(power),
        }
    }
}

fn bits(value: &Rational) -> u64 {
    u64::from(value.numer().significant_bits().max(value.denom().significant_bits()))
}

/// The real power, if it is rational and short.
fn exact_power(base: &Rational, exponent: &Rational) -> Option<Rational> {
    let (power, index) = (exponent.numer().to_i32()?, exponent.denom().to_u32()?);
    let too_long = bits(base) * u64::from(power.unsigned_abs()) > MAX_FOLDED_BITS;
    if too_long || base.is_zero() && power < 0 || base.is_negative() && index.is_multiple_of(2) {
        return None;
    }
    let root = |value: &Integer| {
        let (root, remainder) = value.clone().root_rem(Integer::new(), index);
        remainder.is_zero().then_some(root)
    };
    Some(Rational::from((root(base.numer())?, root(base.denom())?)).pow(power))
}
