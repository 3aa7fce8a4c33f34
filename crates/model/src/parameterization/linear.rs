//! Arguments of trigonometric and exponential functions, as linear forms.

use std::collections::BTreeMap;

use rug::Rational;

use crate::formula::{Id, Operation, Tree};

/// A longer form is taken as not linear; this bounds the work on any node.
const MAX_TERMS: usize = 32;
/// So is one with a longer coefficient, which no chart of bounded degree could serve.
const MAX_BITS: u32 = 1 << 12;

/// A product of at most one symbol and a power of pi.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Unit {
    pub(super) symbol: Option<usize>,
    pub(super) pi_power: i8,
}

/// A sum of nonzero rational multiples of units.
pub(super) type Linear = BTreeMap<Unit, Rational>;

/// The linear form of each node that is `wanted` and has one.
pub(super) fn linear_forms(tree: &Tree, wanted: &[bool]) -> Vec<Option<Linear>> {
    let mut forms = Vec::with_capacity(tree.nodes.len());
    for (node, &wanted) in tree.nodes.iter().zip(wanted) {
        forms.push(if wanted { form(&node.operation, &forms) } else { None });
    }
    forms
}

/// The value of a node divided by pi, if that is rational.
pub(crate) fn pi_multiple(tree: &Tree, id: Id) -> Option<Rational> {
    let mut form = linear_forms(tree, &tree.reach(&[id], |_| true)).swap_remove(id)?;
    let multiple = form.remove(&Unit { symbol: None, pi_power: 1 }).unwrap_or_default();
    form.is_empty().then_some(multiple)
}

fn form(operation: &Operation, forms: &[Option<Linear>]) -> Option<Linear> {
    let term = |symbol, pi_power, factor| sum([(Unit { symbol, pi_power }, factor)]);
    let of = |id: usize| forms[id].as_ref();
    match *operation {
        Operation::Number(ref value, _) => term(None, 0, value.clone()),
        Operation::Pi => term(None, 1, 1.into()),
        Operation::Symbol(symbol) => term(Some(symbol), 0, 1.into()),
        Operation::Negate(a) => product(of(a)?, &term(None, 0, (-1).into())?),
        Operation::Add(a, b) => sum(of(a)?.clone().into_iter().chain(of(b)?.clone())),
        Operation::Multiply(a, b) => product(of(a)?, of(b)?),
        Operation::Divide(a, b) => match of(b).filter(|b| b.len() == 1)?.first_key_value()? {
            (Unit { symbol: None, pi_power }, factor) => {
                product(of(a)?, &term(None, pi_power.checked_neg()?, factor.clone().recip())?)
            }
            _ => None,
        },
        _ => None,
    }
}

fn sum(terms: impl IntoIterator<Item = (Unit, Rational)>) -> Option<Linear> {
    let mut sum = Linear::new();
    for (unit, factor) in terms {
        *sum.entry(unit).or_default() += factor;
    }
    sum.retain(|_, factor| !factor.is_zero());
    let bits =
        |factor: &Rational| factor.numer().significant_bits() + factor.denom().significant_bits();
    (sum.len() <= MAX_TERMS && sum.values().all(|factor| bits(factor) <= MAX_BITS)).then_some(sum)
}

fn product(left: &Linear, right: &Linear) -> Option<Linear> {
    let mut terms = Vec::new();
    for ((a, p), (b, q)) in itertools::iproduct!(left, right) {
        if a.symbol.is_some() && b.symbol.is_some() {
            return None;
        }
        let pi_power = a.pi_power.checked_add(b.pi_power)?;
        terms.push((Unit { symbol: a.symbol.or(b.symbol), pi_power }, (p * q).into()));
    }
    sum(terms)
}
