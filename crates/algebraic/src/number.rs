//! Real algebraic numbers as they are written: products of roots, cosines and sines.

use std::f64::consts::PI;

use implicitize_algebra::{Integer, Polynomial, Rational, Syntax};
use itertools::Itertools;
use rug::ops::Pow;

use crate::system::{Step, System};

/// Powers of primes up to here leave a radicand by trial; a larger one only if it is all that is left.
const SMALL_PRIMES: u32 = 10_000;

/// A positive number: the root of an integer, times powers of other bases.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Number {
    factors: Vec<(Base, Rational)>,
}

#[derive(Clone, Debug, PartialEq)]
enum Base {
    Integer(Integer),
    /// Of `pi` over this.
    Cosine(u32),
    Sine(u32),
    /// A numerator and a denominator, which is empty for 1.
    Quotient(Sum, Sum),
}

pub(crate) type Sum = Vec<(Rational, Number)>;

/// `a` and `b` with `n = a^index b`, and `b` as small as is easy to find.
pub(crate) fn without_powers(mut n: Integer, index: u32) -> (Integer, Integer) {
    let (mut outside, mut inside) = (Integer::from(1), Integer::from(1));
    for prime in 2..SMALL_PRIMES {
        if n < prime {
            break;
        } else if n.is_divisible_u(prime) {
            let count = n.remove_factor_mut(&prime.into());
            outside *= Integer::from(prime).pow(count / index);
            inside *= Integer::from(prime).pow(count % index);
        }
    }
    match n.clone().root_rem(Integer::new(), index) {
        (root, rest) if rest == 0 => (outside * root, inside),
        _ => (outside, inside * n),
    }
}

fn value(sum: &Sum) -> f64 {
    sum.iter().map(|(multiple, number)| multiple.to_f64() * number.value()).sum()
}

impl System {
    /// A polynomial in the numbers, with like terms collected.
    fn sum(&self, polynomial: &Polynomial, scale: &Rational) -> Sum {
        let mut sum = Sum::new();
        for (monomial, coefficient) in polynomial.terms() {
            let (multiple, number) = self.number(&monomial[..self.numbers]);
            match sum.iter_mut().find(|term| term.1 == number) {
                Some(term) => term.0 += multiple * coefficient * scale,
                None => sum.push((multiple * coefficient * scale, number)),
            }
        }
        sum.retain(|term| term.0 != 0);
        sum
    }

    /// A product of powers of the numbers, as a rational multiple of one in its simplest form.
    pub(crate) fn number(&self, exponents: &[u32]) -> (Rational, Number) {
        // The roots of rationals are gathered as radicand^(1/order).
        let (mut multiple, mut radicand, mut order) = (Rational::from(1), Rational::from(1), 1);
        let mut factors = Vec::new();
        for (step, &power) in self.steps.iter().zip(exponents).filter(|pair| *pair.1 > 0) {
            let Some(argument) = step.argument() else {
                factors.extend(if let Step::Cosine(q) = step {
                    Some((Base::Cosine(*q), power.into()))
                } else {
                    None
                });
                continue;
            };
            let (top, bottom) = (argument.numerator(), argument.denominator());
            let scale =
                Rational::from((1, if bottom.is_constant() { bottom.content() } else { 1.into() }));
            let under = if bottom.is_constant() { Sum::new() } else { self.sum(bottom, &scale) };
            let is_negative = (value(&self.sum(top, &scale)) < 0.0) != (value(&under) < 0.0);
            let over = self.sum(top, &if is_negative { -scale } else { scale });
            multiple *= if is_negative && power % 2 == 1 { -1 } else { 1 };
            let Step::Root { index, .. } = *step else { continue };
            let plain = match &over[..] {
                [(factor, number)] if under.is_empty() => {
                    number.as_root().map(|(n, m)| (factor.clone().pow(m) * n, m * index))
                }
                _ => None,
            };
            if let Some((inner, m)) = plain {
                let common = Integer::from(order).lcm_u(m).to_u32_wrapping();
                (radicand, order) =
                    (radicand.pow(common / order) * inner.pow(common / m * power), common);
            } else if let Some(q) = sine_of(&over).filter(|_| index == 2 && under.is_empty()) {
                factors.push((Base::Sine(q), power.into()));
            } else {
                factors.push((Base::Quotient(over, under), (power, index).into()));
            }
        }
        let (top, bottom) = radicand.into_numer_denom();
        let (outside, mut inside) = without_powers(top * bottom.clone().pow(order - 1), order);
        for divisor in (2..=order).rev() {
            if order.is_multiple_of(divisor)
                && let (root, rest) = inside.clone().root_rem(Integer::new(), divisor)
                && rest == 0
            {
                (inside, order) = (root, order / divisor);
            }
        }
        factors.splice(..0, (inside > 1).then(|| (Base::Integer(inside), (1, order).into())));
        (multiple * Rational::from((outside, bottom)), Number { factors })
    }
}

/// `q`, if the sum is `1 - cos(pi/q)^2`.
fn sine_of(sum: &Sum) -> Option<u32> {
    let [(minus, square), (plus, one)] = &sum[..] else { return None };
    match &square.factors[..] {
        [(Base::Cosine(q), power)] if *power == 2 && *minus == -1 && *plus == 1 && one.is_one() => {
            Some(*q)
        }
        _ => None,
    }
}

impl Number {
    pub(crate) fn is_one(&self) -> bool {
        self.factors.is_empty()
    }

    /// The integer and the index, if this is a root of an integer.
    fn as_root(&self) -> Option<(Integer, u32)> {
        match &self.factors[..] {
            [] => Some((1.into(), 1)),
            [(Base::Integer(n), power)] => Some((n.clone(), power.denom().to_u32()?)),
            _ => None,
        }
    }

    pub(crate) fn value(&self) -> f64 {
        let base = |base: &Base| match base {
            Base::Integer(n) => n.to_f64(),
            Base::Cosine(q) => (PI / f64::from(*q)).cos(),
            Base::Sine(q) => (PI / f64::from(*q)).sin(),
            Base::Quotient(over, under) => {
                value(over) / if under.is_empty() { 1.0 } else { value(under) }
            }
        };
        self.factors.iter().map(|(b, power)| base(b).powf(power.to_f64())).product()
    }

    /// The factors in a language, none for 1. Singular has no roots, so there each is a name.
    pub(crate) fn written(&self, syntax: Syntax) -> Vec<String> {
        let name = |(base, power): &(Base, Rational)| {
            let plain = base
                .power(power, Syntax::Plain)
                .replace('+', "plus")
                .replace('-', "minus")
                .replace('/', " over ");
            let words = plain
                .split(|c: char| !c.is_ascii_alphanumeric())
                .filter(|word| !word.is_empty())
                .join("_");
            if words.starts_with(char::is_alphabetic) { words } else { format!("power_{words}") }
        };
        let factor = |pair: &(Base, Rational)| match syntax {
            Syntax::Singular if pair.1.is_integer() && pair.1 > 1 => {
                format!("{}^{}", name(&(pair.0.clone(), 1.into())), pair.1)
            }
            Syntax::Singular => name(pair),
            _ => pair.0.power(&pair.1, syntax),
        };
        self.factors.iter().map(factor).collect()
    }
}

pub(crate) fn literal(value: &Rational, syntax: Syntax) -> String {
    match syntax {
        // A quotient of integers would be rounded there.
        Syntax::Python if !value.is_integer() => {
            format!("Rational({}, {})", value.numer(), value.denom())
        }
        _ => Polynomial::constant(0, value.clone()).display_as(&[""; 0], syntax).to_string(),
    }
}

/// A sum of terms, each a rational multiple of a product of written factors.
pub(crate) fn written_sum<'a>(
    terms: impl Iterator<Item = (&'a Rational, Vec<String>)>,
    syntax: Syntax,
) -> String {
    let term = |(position, (multiple, mut factors)): (usize, (&Rational, Vec<String>))| {
        let size = multiple.clone().abs();
        if size != 1 || factors.is_empty() {
            factors.insert(0, literal(&size, syntax));
        }
        let sign =
            [["", "-"], [" + ", " - "]][usize::from(position > 0)][usize::from(*multiple < 0)];
        format!("{sign}{}", factors.join(if syntax == Syntax::Latex { " " } else { "*" }))
    };
    terms.enumerate().map(term).collect()
}

impl Base {
    fn written(&self, syntax: Syntax) -> String {
        let sum = |sum: &Sum| {
            written_sum(sum.iter().map(|(c, number)| (c, number.written(syntax))), syntax)
        };
        match self {
            Self::Integer(n) => literal(&n.into(), syntax),
            Self::Cosine(q) => syntax.name(&format!("cos(pi/{q})")),
            Self::Sine(q) => syntax.name(&format!("sin(pi/{q})")),
            Self::Quotient(over, under) if under.is_empty() => sum(over),
            Self::Quotient(over, under) => format!("({})/({})", sum(over), sum(under)),
        }
    }

    fn power(&self, power: &Rational, syntax: Syntax) -> String {
        let (base, (top, index)) = (self.written(syntax), (power.numer(), power.denom()));
        let is_square_root = *top == 1 && *index == 2;
        let enclosed =
            if matches!(self, Self::Quotient(..)) { format!("({base})") } else { base.clone() };
        match syntax {
            _ if *power == 1 => enclosed,
            Syntax::Latex if is_square_root => format!("\\sqrt{{{base}}}"),
            Syntax::Latex if *top == 1 => format!("\\sqrt[{index}]{{{base}}}"),
            Syntax::Latex => format!("{enclosed}^{{{power}}}"),
            Syntax::Mathematica if is_square_root => format!("Sqrt[{base}]"),
            _ if is_square_root => format!("sqrt({base})"),
            Syntax::Glsl => format!("pow({base}, {})", literal(power, syntax)),
            Syntax::Python => format!("{enclosed}**{}", literal(power, syntax)),
            _ if power.is_integer() => format!("{enclosed}^{power}"),
            _ => format!("{enclosed}^({power})"),
        }
    }
}
