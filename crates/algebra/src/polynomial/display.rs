//! Writing polynomials for people and for other systems.

use std::fmt::{self, Display};

use itertools::Itertools;

use super::{Coefficient, Polynomial};

/// The language an expression is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Syntax {
    /// `x^3 - 3*x*y`, which the formula reader, Maple, Sage and Macaulay2 accept.
    #[default]
    Plain,
    /// `x^{3} - 3 x y`.
    Latex,
    /// `x**3 - 3*x*y`.
    Python,
    /// `x^3 - 3*x*y`, with `*^` in floating literals and no underscore in names.
    Mathematica,
    /// `x^3 - 3*x*y`.
    Singular,
    /// `x*x*x - 3.0*x*y`; `pow` is undefined there for a negative base.
    Glsl,
}

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi \
                     rho sigma tau upsilon phi chi psi omega";

impl Syntax {
    /// A variable's name as this language can read it.
    pub fn name(self, name: &str) -> String {
        if let Some((function, argument)) =
            name.strip_suffix(')').and_then(|call| call.split_once('('))
        {
            return self.call(function, argument);
        }
        match self {
            Self::Latex => latex_name(name),
            // An underscore makes a pattern there, and a dollar sign is an ordinary letter.
            Self::Mathematica if matches!(name, "C" | "D" | "E" | "I" | "K" | "N" | "O") => {
                format!("{name}$")
            }
            Self::Mathematica => name.replace('_', "$"),
            Self::Python if name == "lambda" => "lambda_".into(),
            _ => name.into(),
        }
    }

    /// A variable named by a function of a constant, such as `tan(3*a/2)`.
    fn call(self, function: &str, argument: &str) -> String {
        let respell = |piece: &str| {
            let (word, sign) = piece.split_at(piece.trim_end_matches(['*', '/']).len());
            match self {
                _ if word.starts_with(|c: char| c.is_ascii_digit()) => {
                    self.number(word.into()) + sign
                }
                Self::Mathematica if word == "pi" => format!("Pi{sign}"),
                _ => self.name(word) + sign,
            }
        };
        let argument: String = argument.split_inclusive(['*', '/']).map(respell).collect();
        match (self, function.split_at_checked(1)) {
            (Self::Latex, _) => format!("\\{function}({})", argument.replace('*', " ")),
            (Self::Mathematica, Some((initial, rest))) => {
                format!("{}{rest}[{argument}]", initial.to_uppercase())
            }
            (Self::Singular, _) => {
                format!("{function}_{}", argument.replace('*', "_").replace('/', "_over_"))
            }
            _ => format!("{function}({argument})"),
        }
    }

    fn number(self, literal: String) -> String {
        match (self, literal.split_once('/'), literal.split_once('e')) {
            (Self::Latex, Some((top, bottom)), _) => format!("\\frac{{{top}}}{{{bottom}}}"),
            (Self::Latex, _, Some((digits, power))) => format!("{digits} \\cdot 10^{{{power}}}"),
            (Self::Mathematica, _, Some((digits, power))) => {
                format!("{digits}{}*^{power}", if digits.contains('.') { "" } else { "." })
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

fn latex_name(name: &str) -> String {
    let split = name.find(|c: char| c == '_' || c.is_ascii_digit()).unwrap_or(name.len());
    let (stem, index) = name.split_at(split);
    let stem = match stem {
        _ if GREEK.split(' ').contains(&stem) => format!("\\{stem}"),
        _ if stem.chars().count() > 1 => format!("\\mathit{{{stem}}}"),
        _ => stem.into(),
    };
    match index.trim_matches('_') {
        "" => stem,
        index => format!("{stem}_{{{}}}", index.replace('_', ",")),
    }
}

impl<C: Coefficient> Polynomial<C> {
    /// The expanded polynomial in [`Syntax::Plain`], with one name for each variable.
    pub fn display(&self, names: &[impl AsRef<str>]) -> impl Display {
        self.display_as(names, Syntax::Plain)
    }

    /// The expanded polynomial as an expression of another language.
    pub fn display_as(&self, names: &[impl AsRef<str>], syntax: Syntax) -> impl Display {
        self.display_with(names, syntax, C::literal)
    }

    /// [`display_as`](Self::display_as) with each coefficient written by `literal`, as in `-1.5e7`.
    pub fn display_with(
        &self,
        names: &[impl AsRef<str>],
        syntax: Syntax,
        literal: impl Fn(&C) -> String,
    ) -> impl Display {
        assert_eq!(names.len(), self.variables, "each variable needs a name");
        let names: Vec<String> = names.iter().map(|name| syntax.name(name.as_ref())).collect();
        fmt::from_fn(move |f| self.write(f, &names, syntax, &literal))
    }

    fn write(
        &self,
        f: &mut fmt::Formatter<'_>,
        names: &[String],
        syntax: Syntax,
        literal: &dyn Fn(&C) -> String,
    ) -> fmt::Result {
        if self.is_zero() {
            return f.write_str(&syntax.number("0".into()));
        }
        let times = if syntax == Syntax::Latex { " " } else { "*" };
        for (position, (monomial, coefficient)) in self.terms.iter().enumerate() {
            let mut literal = literal(coefficient);
            let negative = literal.starts_with('-');
            literal.drain(..usize::from(negative));
            f.write_str(match (position, negative) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => " + ",
                (_, true) => " - ",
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
        Ok(())
    }
}
