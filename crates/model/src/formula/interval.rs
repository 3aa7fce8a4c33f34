//! Ranges of a parameter.

use std::fmt;
use std::str::FromStr;

use rug::Rational;

use super::outline::Outline;
use super::parser::Parser;
use super::tree::Id;
use super::words::Vocabulary;
use super::{brackets, lexer};
use crate::Error;
use crate::number::nearest_f64;
use crate::parameterization::pi_multiple;

pub(super) const INFINITY: [&str; 5] = ["inf", "Inf", "infinity", "Infinity", "oo"];

/// A closed range of real numbers, such as `0..1`, `-1/3..2pi` or `0..inf`.
///
/// ```
/// let interval: implicitize_model::Interval = "-1/3..2pi".parse()?;
/// assert_eq!(interval.bounds(), [-1.0 / 3.0, std::f64::consts::TAU]);
/// assert!(matches!(interval.exact_bounds(), [Some(_), None]));
/// # Ok::<(), implicitize_model::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Interval {
    bounds: [f64; 2],
    exact: [Option<Rational>; 2],
    pi_multiples: [Option<Rational>; 2],
}

impl Interval {
    /// The range from `low` to `high`; `None` unless `low < high`.
    pub fn new(low: Rational, high: Rational) -> Option<Self> {
        let bounds = [&low, &high].map(nearest_f64);
        let pi_multiples = [&low, &high].map(|end| end.is_zero().then(Rational::new));
        (low < high).then_some(Self { bounds, exact: [Some(low), Some(high)], pi_multiples })
    }

    /// The lower and upper end, rounded; either may be infinite.
    pub fn bounds(&self) -> [f64; 2] {
        self.bounds
    }

    /// The lower and upper end, where they are rational.
    pub fn exact_bounds(&self) -> [Option<&Rational>; 2] {
        self.exact.each_ref().map(Option::as_ref)
    }

    /// The lower and upper end divided by pi, where that is rational.
    pub fn pi_multiples(&self) -> [Option<&Rational>; 2] {
        self.pi_multiples.each_ref().map(Option::as_ref)
    }

    /// The range between two parsed expressions; `None` if one contains a symbol.
    pub(super) fn between(parser: &Parser, ends: [Id; 2]) -> Result<Option<Self>, Error> {
        let value = |name: &&str| match *name {
            "e" | "E" if !parser.vocabulary.is_declared(name) => Some(std::f64::consts::E),
            _ => INFINITY.contains(name).then_some(f64::INFINITY),
        };
        let symbols: Vec<Option<f64>> = parser.symbols.iter().map(value).collect();
        if parser.tree.symbols(&ends).any(|symbol| symbols[symbol].is_none()) {
            return Ok(None);
        }
        let symbols: Vec<f64> = symbols.into_iter().map(Option::unwrap_or_default).collect();
        let values = parser.tree.values(&symbols);
        let [low, high] = ends.map(|end| values[end]);
        let exact = ends.map(|end| parser.tree.number(end).cloned());
        if low < high || matches!(&exact, [Some(low), Some(high)] if low < high) {
            let pi_multiples = ends.map(|end| pi_multiple(&parser.tree, end));
            return Ok(Some(Self { bounds: [low, high], exact, pi_multiples }));
        }
        Err(Error::Invalid(format!("the range from {low} to {high} is empty or a single point")))
    }
}

impl FromStr for Interval {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let malformed = || Error::Invalid("a range is two numbers, as in 0..1 or -pi..pi".into());
        let tokens = lexer::tokenize(text)?;
        brackets::check(text, &tokens)?;
        let [low, high] = brackets::split(&tokens, "…")[..] else { return Err(malformed()) };
        let vocabulary = Vocabulary::new(&Outline::default(), Vec::new(), Vec::new());
        let mut parser = Parser::new(text, &[], &vocabulary);
        let ends = [parser.expression(low, Vec::new())?, parser.expression(high, Vec::new())?];
        Self::between(&parser, ends)?.ok_or_else(malformed)
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}..{}", self.bounds[0], self.bounds[1])
    }
}
