//! Any formula as rational functions of new variables: roots, and transcendental *atoms*.
//!
//! The atoms are tangents, exponentials, logarithms and inverse functions of arguments that are
//! linearly independent over the rationals. By Ax's theorem (*On Schanuel's conjectures*, 1971) such
//! functions have no algebraic relation beyond what their number forces, so where they are no more
//! than the parameters they serve as new parameters.

mod build;
mod logarithms;
mod rational;
mod symbols;
mod waves;

use std::collections::BTreeSet;

use implicitize_algebra::{Polynomial, RationalFunction};
use itertools::Itertools;

use super::Parameterization;
use crate::Interval;

/// One variable of a [`Tower`], as a real function of the earlier ones.
#[derive(Clone, Debug, PartialEq)]
pub enum Variable {
    /// A parameter or constant of the formula.
    Symbol,
    /// The number pi.
    Pi,
    /// The tangent.
    Tan(RationalFunction),
    /// The exponential.
    Exp(RationalFunction),
    /// The logarithm of the absolute value.
    Log(RationalFunction),
    /// The arcsine.
    Asin(RationalFunction),
    /// The arctangent.
    Atan(RationalFunction),
    /// The real root of a prime index; a square root is not negative.
    Root(u32, RationalFunction),
    /// The sign.
    Sign(RationalFunction),
    /// `cos(pi/q)`, for a power `q` of an odd prime.
    Cosine(u32),
}

impl Variable {
    /// Whether the variable is algebraic over the earlier ones. The others are the atoms.
    pub fn is_algebraic(&self) -> bool {
        matches!(self, Self::Root(..) | Self::Sign(_) | Self::Cosine(_))
    }

    fn argument(&self) -> Option<&RationalFunction> {
        match self {
            Self::Symbol | Self::Pi | Self::Cosine(_) => None,
            Self::Tan(f) | Self::Exp(f) | Self::Log(f) | Self::Asin(f) | Self::Atan(f) => Some(f),
            Self::Root(_, f) | Self::Sign(f) => Some(f),
        }
    }
}

/// A formula as rational functions of [`Variable`]s, of which its symbols are the first.
///
/// The functions may have further variables, which do not occur.
#[derive(Clone, Debug)]
pub struct Tower {
    /// The variables, each after those it depends on.
    pub variables: Vec<Variable>,
    /// The coordinates.
    pub coordinates: Vec<RationalFunction>,
    /// The functions that the parameters make zero.
    pub conditions: Vec<RationalFunction>,
    /// The coordinates' names.
    pub names: Vec<String>,
    /// The names of the parameters, then of the constants.
    pub symbols: Vec<String>,
    /// How many symbols are parameters.
    pub parameters: usize,
    /// The range of each symbol.
    pub domain: Vec<Option<Interval>>,
    /// Where one of these is negative the formula is not real, though its coordinates may be.
    guards: Vec<RationalFunction>,
}

/// The variables that occur in a function.
pub fn occurring(function: &RationalFunction) -> impl Iterator<Item = usize> {
    (0..function.variables()).filter(|&variable| function.degree_in(variable) > 0)
}

/// Marks `start` and what it depends on, looking into the variables that `enter` accepts.
fn reach(
    variables: &[Variable],
    start: impl IntoIterator<Item = usize>,
    enter: impl Fn(&Variable) -> bool,
) -> BTreeSet<usize> {
    let mut reached: BTreeSet<usize> = start.into_iter().collect();
    for (index, variable) in variables.iter().enumerate().rev() {
        if reached.contains(&index) && enter(variable) {
            reached.extend(variable.argument().into_iter().flat_map(occurring));
        }
    }
    reached
}

impl Tower {
    /// The variables of the coordinates and conditions, and those under their roots.
    pub fn used(&self) -> BTreeSet<usize> {
        let functions = self.coordinates.iter().chain(&self.conditions);
        reach(&self.variables, functions.flat_map(occurring), Variable::is_algebraic)
    }

    /// The atoms among the [`used`](Self::used) variables.
    pub fn atoms(&self) -> Vec<usize> {
        self.used().into_iter().filter(|&v| !self.variables[v].is_algebraic()).collect()
    }

    /// The symbols that a variable depends on, ascending.
    pub fn symbols_of(&self, variable: usize) -> Vec<usize> {
        reach(&self.variables, [variable], |_| true).range(..self.symbols.len()).copied().collect()
    }

    /// Whether a variable depends on a parameter.
    pub fn varies(&self, variable: usize) -> bool {
        self.symbols_of(variable).first().is_some_and(|&symbol| symbol < self.parameters)
    }

    /// A variable as an expression in the symbols, such as `tan(a/2)`.
    pub fn name(&self, variable: usize) -> String {
        let function = match &self.variables[variable] {
            Variable::Symbol => return self.symbols[variable].clone(),
            Variable::Pi => return "pi".to_owned(),
            Variable::Cosine(q) => return format!("cos(pi/{q})"),
            Variable::Root(index @ 3.., f) => {
                return format!("({})^(1/{index})", self.expression(f));
            }
            Variable::Root(..) => "sqrt",
            Variable::Tan(_) => "tan",
            Variable::Exp(_) => "exp",
            Variable::Log(_) => "log",
            Variable::Asin(_) => "asin",
            Variable::Atan(_) => "atan",
            Variable::Sign(_) => "sign",
        };
        let argument = self.variables[variable].argument().map(|f| self.expression(f));
        format!("{function}({})", argument.unwrap_or_default())
    }

    fn expression(&self, function: &RationalFunction) -> String {
        let mut names = vec![String::new(); function.variables()];
        occurring(function).for_each(|variable| names[variable] = self.name(variable));
        let (top, bottom) = (function.numerator(), function.denominator());
        let written = |part: &Polynomial, is_bare: bool| match part.display(&names) {
            text if is_bare => text.to_string(),
            text => format!("({text})"),
        };
        if *bottom == Polynomial::one(bottom.variables()) {
            return written(top, true);
        }
        format!(
            "{}/{}",
            written(top, top.terms().len() == 1),
            written(bottom, bottom.is_constant())
        )
    }
}

impl From<&Parameterization> for Tower {
    /// The map, with its chart variables for parameters.
    fn from(exact: &Parameterization) -> Self {
        let parameters = exact.parameters.iter().map(|p| p.chart.expression(&p.name));
        let symbols = parameters.chain(exact.constants.iter().cloned()).collect_vec();
        Self {
            variables: vec![Variable::Symbol; symbols.len()],
            coordinates: exact.map.coordinates().to_vec(),
            conditions: Vec::new(),
            names: exact.coordinates.clone(),
            parameters: exact.parameters.len(),
            domain: vec![None; symbols.len()],
            symbols,
            guards: Vec::new(),
        }
    }
}
