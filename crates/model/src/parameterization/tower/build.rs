//! Expanding a formula's tree into a [`Tower`].

use implicitize_algebra::{Polynomial, RationalFunction};
use itertools::Itertools;
use rug::{Integer, Rational};

use super::super::expand::zero_denominator;
use super::super::field::{Field, Obstacle, Value, within};
use super::super::survey::Use;
use super::{Tower, Variable};
use crate::error::Limit;
use crate::formula::{Function, Id, Operation};
use crate::{Error, Formula};

/// The variables beyond the symbols at the first try; most formulas need fewer.
const FIRST_ROOM: usize = 8;
/// Each root can double the degree of the equation, so far fewer than these are ever solved.
const VARIABLES: Limit = Limit { quantity: "the number of roots and functions", most: 64 };
/// A root's index is a lower bound on the degree of the equation, and none past this is in reach.
const INDEX: Limit = Limit { quantity: "the index of a root", most: 100 };

pub(super) type Built<T = RationalFunction> = Result<T, Obstacle>;

/// A circular or exponential function whose argument is known, waiting for the others of its kind.
pub(super) struct Wave {
    pub(super) id: Id,
    pub(super) function: Function,
    pub(super) argument: RationalFunction,
}

pub(super) struct Builder {
    field: Field,
    pub(super) variables: Vec<Variable>,
    pub(super) parameters: usize,
    pub(super) guards: Vec<RationalFunction>,
    /// Coprime squarefree polynomials, with the logarithms of their absolute values.
    pub(super) logarithms: Vec<(Polynomial, RationalFunction)>,
}

impl Formula {
    /// The formula as rational functions of roots and of transcendental functions.
    #[doc(hidden)]
    pub fn tower(&self) -> Result<Tower, Error> {
        let symbols = [self.parameters(), self.constants()].concat();
        let mut room = FIRST_ROOM;
        loop {
            let mut builder = Builder {
                field: Field::new(&vec![Use::Plain; symbols.len() + room]),
                variables: vec![Variable::Symbol; symbols.len()],
                parameters: self.parameters().len(),
                guards: Vec::new(),
                logarithms: Vec::new(),
            };
            let mut coordinates = match builder.expand(self) {
                Ok(functions) => functions,
                Err((_, Obstacle::Past(limit)))
                    if limit.quantity == VARIABLES.quantity && room < VARIABLES.most =>
                {
                    room *= 2;
                    continue;
                }
                Err((id, Obstacle::Past(limit))) => return Err(limit.passed(Some(self.place(id)))),
                Err((id, Obstacle::ZeroDivisor)) => return Err(zero_denominator(self, id)),
                Err((id, _)) => return Err(self.irrational(id)),
            };
            let mut tower = Tower {
                variables: builder.variables,
                conditions: coordinates.split_off(self.roots.len()),
                coordinates,
                names: self.coordinates().to_vec(),
                symbols,
                parameters: self.parameters().len(),
                domain: [self.domain(), &self.assumptions].concat(),
                guards: builder.guards,
            };
            tower.conditions.retain(|condition| !condition.numerator().is_zero());
            let used = tower.used();
            for (index, variable) in tower.variables.iter().enumerate() {
                if let (Variable::Root(2, radicand), false) = (variable, used.contains(&index)) {
                    tower.guards.push(radicand.clone());
                }
            }
            return Ok(tower);
        }
    }
}

impl Builder {
    /// The coordinates, then the conditions. Each round goes as far as the next layer of waves.
    fn expand(&mut self, formula: &Formula) -> Result<Vec<RationalFunction>, (Id, Obstacle)> {
        let roots = [&formula.roots[..], &formula.conditions].concat();
        let needed = formula.tree.reach(&roots, |_| true);
        let mut values: Vec<Option<RationalFunction>> = vec![None; needed.len()];
        loop {
            let mut waves = Vec::new();
            for (id, node) in formula.tree.nodes.iter().enumerate() {
                let operands: Option<Vec<_>> =
                    node.operation.operands().map(|a| values[a].as_ref()).collect();
                if let (Some(operands), None, true) = (operands, &values[id], needed[id]) {
                    let mut wait = |function, argument| waves.push(Wave { id, function, argument });
                    let value = self.node(&node.operation, &operands, &mut wait);
                    values[id] = value.map_err(|cause| (id, cause))?;
                }
            }
            if waves.is_empty() {
                return Ok(roots.iter().filter_map(|&root| values[root].clone()).collect());
            }
            let (circular, exponential): (Vec<_>, Vec<_>) =
                waves.into_iter().partition(|wave| wave.function.is_circular());
            for family in [circular, exponential] {
                let results = self.waves(&family)?;
                family.iter().zip(results).for_each(|(wave, value)| values[wave.id] = Some(value));
            }
        }
    }

    /// The value of a node, or `None` after telling `wait` of a wave.
    fn node(
        &mut self,
        operation: &Operation,
        operands: &[&RationalFunction],
        wait: &mut impl FnMut(Function, RationalFunction),
    ) -> Built<Option<RationalFunction>> {
        let mut waiting = |function, argument| {
            wait(function, argument);
            Ok(None)
        };
        Ok(Some(match *operation {
            Operation::Number(ref value, _) => self.number(value.clone()),
            Operation::Pi => self.adjoin(Variable::Pi)?,
            Operation::Symbol(symbol) => self.variable(symbol),
            Operation::Negate(_) => -operands[0],
            Operation::Add(..) => self.add(operands[0], operands[1])?,
            Operation::Multiply(..) => self.multiply(operands[0], operands[1])?,
            Operation::Divide(..) => self.divide(operands[0], operands[1])?,
            Operation::Power(..) if let Some(exponent) = operands[1].as_constant() => {
                self.power(operands[0], &exponent)?
            }
            Operation::Power(..) => {
                let logarithm = self.log(operands[0])?;
                return waiting(Function::Exp, self.multiply(&logarithm, operands[1])?);
            }
            Operation::E => return waiting(Function::Exp, self.number(1)),
            Operation::Call(f, _) if f.is_circular() || f.is_exponential() => {
                return waiting(f, operands[0].clone());
            }
            Operation::Call(function, _) => self.call(function, operands[0])?,
        }))
    }

    fn call(&mut self, function: Function, x: &RationalFunction) -> Built {
        let (one, half) = (self.number(1), Rational::from((1, 2)));
        match function {
            Function::Sqrt => self.power(x, &half),
            Function::Cbrt => self.power(x, &(1, 3).into()),
            Function::Abs => self.abs(x),
            Function::Sign => self.sign(x),
            Function::Log => self.log(x),
            Function::Log2 | Function::Log10 => {
                let base = self.number(if function == Function::Log2 { 2 } else { 10 });
                let (top, bottom) = (self.log(x)?, self.log(&base)?);
                self.divide(&top, &bottom)
            }
            Function::Atan => self.adjoin(Variable::Atan(x.clone())),
            Function::Asin | Function::Acos => {
                let square = self.multiply(x, x)?;
                self.guards.push(&one - &square);
                let arcsine = self.adjoin(Variable::Asin(x.clone()))?;
                if function == Function::Asin {
                    return Ok(arcsine);
                }
                Ok(&(&self.adjoin(Variable::Pi)? * &self.number(half)) - &arcsine)
            }
            Function::Atanh => {
                let ratio = self.divide(&(&one + x), &(&one - x))?;
                Ok(&self.log(&ratio)? * &self.number(half))
            }
            _ => {
                let shift = if function == Function::Asinh { one } else { -&one };
                let square = self.multiply(x, x)?;
                let root = self.power(&(&square + &shift), &half)?;
                self.log(&(x + &root))
            }
        }
    }

    pub(super) fn number(&self, value: impl Into<Rational>) -> RationalFunction {
        self.field.number(value).function
    }

    pub(super) fn variable(&self, index: usize) -> RationalFunction {
        RationalFunction::variable(self.field.variables(), index)
    }

    /// The variable, which is added unless it is there already.
    pub(super) fn adjoin(&mut self, variable: Variable) -> Built {
        let known = self.variables.iter().position(|known| *known == variable);
        let index = known.unwrap_or(self.variables.len());
        if index == self.field.variables() {
            return Err(Obstacle::Past(VARIABLES));
        }
        self.variables.extend(known.is_none().then_some(variable));
        Ok(self.variable(index))
    }

    fn priced(
        &mut self,
        operation: fn(&mut Field, &Value, &Value) -> Built<Value>,
        operands: [&RationalFunction; 2],
    ) -> Built {
        let [a, b] = operands.map(|operand| Value::from(operand.clone()));
        Ok(operation(&mut self.field, &a, &b)?.function)
    }

    pub(super) fn add(&mut self, a: &RationalFunction, b: &RationalFunction) -> Built {
        self.priced(Field::add, [a, b])
    }

    pub(super) fn multiply(&mut self, a: &RationalFunction, b: &RationalFunction) -> Built {
        self.priced(Field::multiply, [a, b])
    }

    pub(super) fn divide(&mut self, a: &RationalFunction, b: &RationalFunction) -> Built {
        self.priced(Field::divide, [a, b])
    }

    /// The real power: an odd root of a negative base is negative.
    pub(super) fn power(&mut self, base: &RationalFunction, exponent: &Rational) -> Built {
        within(INDEX, exponent.denom().to_f64())?;
        let mut root = base.clone();
        if !base.numerator().is_zero() && *base != self.number(1) {
            for (prime, count) in factors(exponent.denom().to_u32_wrapping()) {
                for _ in 0..count {
                    root = self.adjoin(Variable::Root(prime, root))?;
                }
            }
        }
        // The whole part of the exponent needs no root, which keeps the root's own power low.
        let (whole, rest) =
            <(Integer, Integer)>::from(exponent.numer().div_rem_ref(exponent.denom()));
        let whole = self.field.power(&base.clone().into(), &whole)?;
        let rest = self.field.power(&root.into(), &rest)?;
        Ok(self.field.multiply(&whole, &rest)?.function)
    }

    fn sign(&mut self, x: &RationalFunction) -> Built {
        match x.as_constant() {
            Some(value) => Ok(self.number(value.signum())),
            None => self.adjoin(Variable::Sign(x.clone())),
        }
    }

    pub(super) fn abs(&mut self, x: &RationalFunction) -> Built {
        let sign = self.sign(x)?;
        self.multiply(&sign, x)
    }
}

/// The primes of a small number, with their multiplicities.
pub(super) fn factors(mut number: u32) -> Vec<(u32, usize)> {
    let mut primes = Vec::new();
    while let Some(prime) = (2..=number).find(|&divisor| number.is_multiple_of(divisor)) {
        primes.push(prime);
        number /= prime;
    }
    primes.into_iter().dedup_with_count().map(|(count, prime)| (prime, count)).collect()
}
