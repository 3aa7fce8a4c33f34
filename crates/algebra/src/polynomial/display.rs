//! Writing polynomials for people and for other systems.

use std::fmt::{self, Display};
use std::ops::Range;

use itertools::Itertools;
use rayon::prelude::*;
use rug::{Integer, Rational};

use super::{Coefficient, PARALLEL_TERMS, Polynomial};

/// The language an expression is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Syntax {
    /// `x^3 - 3*x*y`, which the formula reader, Maple, Sage and Macaulay2 accept.
    #[default]
    Plain,
    /// `x^{3} - 3 x y`.
    Latex,
    /// `x**3 - 3*x*y`, over one denominator so that exact values stay exact.
    Python,
    /// `x^3 - 3*x*y`, with `*^` in floating literals and no underscore in names.
    Mathematica,
    /// `x^3 - 3*x*y`.
    Singular,
    /// `x*x*x - 3.0*x*y`; `pow` is undefined there for a negative base.
    Glsl,
}

/// Python and shader compilers recurse once for each term of a sum, and Python gives up near 1000.
/// Longer sums are put in parentheses this many at a time, and so are those groups in turn.
const GROUP: usize = 200;
/// Python refuses a decimal literal of more digits than this, but no hexadecimal one.
const PYTHON_DIGITS: usize = 4300;
/// A fraction with more digits may have a part that overflows a shader's floats.
const SHADER_DIGITS: usize = 38;

impl Syntax {
    pub(super) fn number(self, literal: String) -> String {
        if self == Self::Plain {
            return literal;
        }
        match (self, literal.split_once('/'), literal.split_once('e')) {
            (Self::Latex, Some((top, bottom)), _) => format!("\\frac{{{top}}}{{{bottom}}}"),
            (Self::Latex, _, Some((digits, power))) => format!("{digits} \\cdot 10^{{{power}}}"),
            (Self::Mathematica, _, Some((digits, power))) => {
                format!("{digits}{}*^{power}", if digits.contains('.') { "" } else { "." })
            }
            // Singular reads `1e16` as a power of a variable e.
            (Self::Singular, _, Some((digits, power))) => {
                let point = if digits.contains('.') { "" } else { ".0" };
                format!("{digits}{point}e{}{power}", if power.starts_with('-') { "" } else { "+" })
            }
            (Self::Python, None, None) if literal.len() > PYTHON_DIGITS => {
                literal.parse::<Integer>().map_or(literal, |value| format!("{value:#x}"))
            }
            (Self::Glsl, Some(_), _) if literal.len() > SHADER_DIGITS => {
                literal.parse::<Rational>().map_or(literal, |value| format!("{:e}", value.to_f64()))
            }
            (Self::Glsl, Some((top, bottom)), _) => format!("{top}.0/{bottom}.0"),
            (Self::Glsl, None, None) if !literal.contains('.') => literal + ".0",
            _ => literal,
        }
    }

    fn write_power(self, f: &mut fmt::Formatter<'_>, name: &str, exponent: u32) -> fmt::Result {
        match self {
            _ if exponent == 1 => f.write_str(name),
            Self::Latex => write!(f, "{name}^{{{exponent}}}"),
            Self::Python => write!(f, "{name}**{exponent}"),
            Self::Glsl => write!(f, "{}", (0..exponent).map(|_| name).format("*")),
            _ => write!(f, "{name}^{exponent}"),
        }
    }
}

impl<C: Coefficient> Polynomial<C> {
    /// The expanded polynomial in [`Syntax::Plain`], with one name for each variable.
    pub fn display(&self, names: &[impl AsRef<str>]) -> impl Display {
        self.display_as(names, Syntax::Plain)
    }

    /// The expanded polynomial as an expression of another language.
    pub fn display_as(&self, names: &[impl AsRef<str>], syntax: Syntax) -> impl Display {
        // In Python a quotient of two integers is a float, so no fraction may stand alone.
        let fractions = self.terms.iter().filter_map(|(_, value)| value.as_fraction());
        let common = fractions
            .take_while(|_| syntax == Syntax::Python && !self.is_constant())
            .fold(Integer::from(1), |lcm, value| lcm.lcm(value.denom()));
        let divisor = (common > 1).then(|| syntax.number(common.to_string()));
        let literal = move |value: &C| match value.as_fraction().filter(|_| common > 1) {
            Some(fraction) => Rational::from(fraction * &common).to_string(),
            None => value.literal(),
        };
        let numerator = self.display_with(names, syntax, literal);
        fmt::from_fn(move |f| match &divisor {
            Some(divisor) => write!(f, "({numerator})/{divisor}"),
            None => numerator.fmt(f),
        })
    }

    /// [`display_as`](Self::display_as) with each coefficient written by `literal`, as in `-1.5e7`.
    pub fn display_with(
        &self,
        names: &[impl AsRef<str>],
        syntax: Syntax,
        literal: impl Fn(&C) -> String,
    ) -> impl Display {
        assert_eq!(names.len(), self.variables, "each variable needs a name");
        let names = syntax.names(names);
        fmt::from_fn(move |f| self.write(f, 0..self.terms.len(), &names, syntax, &literal))
    }

    /// The text of [`display_as`](Self::display_as). A long one is written by several threads.
    pub fn to_text(&self, names: &[impl AsRef<str>], syntax: Syntax) -> String {
        /// Terms written by one task.
        const RUN: usize = 1024;
        let count = self.terms.len();
        let has_divisor = syntax == Syntax::Python
            && self
                .terms
                .iter()
                .any(|(_, value)| value.as_fraction().is_some_and(|f| !f.is_integer()));
        if count < PARALLEL_TERMS || has_divisor {
            return self.display_as(names, syntax).to_string();
        }
        assert_eq!(names.len(), self.variables, "each variable needs a name");
        let names = syntax.names(names);
        let run = |start: usize| {
            let places = start..count.min(start + RUN);
            fmt::from_fn(|f| self.write(f, places.clone(), &names, syntax, &C::literal)).to_string()
        };
        (0..count).into_par_iter().step_by(RUN).map(run).collect::<Vec<_>>().concat()
    }

    /// Writes the terms at these places.
    fn write(
        &self,
        f: &mut fmt::Formatter<'_>,
        places: Range<usize>,
        names: &[String],
        syntax: Syntax,
        literal: &dyn Fn(&C) -> String,
    ) -> fmt::Result {
        if self.is_zero() {
            return f.write_str(&syntax.number("0".into()));
        }
        let times = if syntax == Syntax::Latex { " " } else { "*" };
        let is_grouped = matches!(syntax, Syntax::Python | Syntax::Glsl);
        let sizes = std::iter::successors(Some(GROUP), |size| size.checked_mul(GROUP));
        let sizes = sizes.take_while(|&size| is_grouped && size < self.terms.len()).collect_vec();
        for (position, (monomial, coefficient)) in places.clone().zip(&self.terms[places.clone()]) {
            let mut literal = literal(coefficient);
            let negative = literal.starts_with('-');
            literal.drain(..usize::from(negative));
            let groups = sizes.iter().filter(|&size| position % size == 0).count();
            if position > 0 && groups > 0 {
                write!(f, "{} + ", ")".repeat(groups))?;
            }
            (0..groups).try_for_each(|_| f.write_str("("))?;
            f.write_str(match (position == 0 || groups > 0, negative) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            })?;
            let mut separator = "";
            if literal != "1" || monomial.degree() == 0 {
                f.write_str(&syntax.number(literal))?;
                separator = times;
            }
            for (name, &exponent) in names.iter().zip(monomial.iter()).filter(|(_, e)| **e > 0) {
                f.write_str(separator)?;
                syntax.write_power(f, name, exponent)?;
                separator = times;
            }
        }
        f.write_str(&")".repeat(if places.end == self.terms.len() { sizes.len() } else { 0 }))
    }
}
