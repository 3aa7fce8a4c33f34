//! Formulas as people type them.
//!
//! Text becomes tokens (`lexer`), `pieces`, an `outline` of statements and ranges, and expressions
//! (`parser`, `tree`); `roles` tells coordinates from definitions, and `guess` parameters from
//! constants. `read` runs these in turn. Every token is used, reported in a note, or refused.

mod brackets;
mod characters;
mod function;
mod guess;
mod implied;
mod interval;
mod keywords;
mod latex;
mod lexer;
mod names;
mod outline;
mod parser;
mod pieces;
mod plots;
mod range;
mod read;
mod roles;
mod tree;
mod words;

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::str::FromStr;

use itertools::Itertools;
use rug::Rational;

pub(crate) use self::function::Function;
pub(crate) use self::guess::generic_value;
pub use self::interval::Interval;
pub use self::roles::default_names;
pub(crate) use self::tree::{Id, Operation, Tree};
use crate::Error;

/// Which symbols of a formula are parameters and which are constants.
///
/// Either list settles the other. With both empty, a head such as `x(u, v) =` decides. Without
/// one, all symbols are parameters if there are fewer than coordinates; otherwise
/// `s t u v w theta phi`, also numbered, are parameters and the rest constants, as far as that
/// leaves an equation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbols {
    /// The parameters, in order.
    pub parameters: Vec<String>,
    /// The constants.
    pub constants: Vec<String>,
}

impl Symbols {
    /// Names the parameters.
    pub fn with_parameters(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { parameters: names.into_iter().map(Into::into).collect(), ..self }
    }

    /// Names the constants.
    pub fn with_constants(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { constants: names.into_iter().map(Into::into).collect(), ..self }
    }

    /// The two lists with each name spelt as the lexer spells it, so that `θ` is `theta`.
    fn spelt(&self) -> Result<[Vec<String>; 2], Error> {
        let spell = |name: &String| match &lexer::tokenize(name)?[..] {
            [token] if let Some(word) = token.word() => Ok(word.to_owned()),
            _ => Err(Error::Invalid(format!("`{name}` is not a symbol's name"))),
        };
        let parameters: Vec<String> = self.parameters.iter().map(spell).try_collect()?;
        let constants: Vec<String> = self.constants.iter().map(spell).try_collect()?;
        if let Some(name) = parameters.iter().chain(&constants).duplicates().next() {
            return Err(Error::Invalid(format!("{name} is named twice as parameter or constant")));
        }
        Ok([parameters, constants])
    }
}

/// Coordinates as real functions of parameters and named constants.
///
/// A formula may use any supported function and is evaluated in floating point;
/// [`parameterization`](Self::parameterization) gives its exact form where there is one.
///
/// ```
/// let spiral: implicitize_model::Formula = "x = t cos t, y = t sin t".parse()?;
/// let (point, jacobian) = spiral.evaluate_with_derivatives(&[0.0]);
/// assert_eq!((point, jacobian), (vec![0.0, 0.0], vec![vec![1.0], vec![0.0]]));
/// # Ok::<(), implicitize_model::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Formula {
    pub(crate) text: String,
    /// Symbols are numbered parameters first, then constants.
    pub(crate) tree: Tree,
    pub(crate) roots: Vec<Id>,
    /// Expressions that the parameters make zero.
    pub(crate) conditions: Vec<Id>,
    coordinates: Vec<String>,
    parameters: Vec<String>,
    constants: Vec<String>,
    domain: Vec<Option<Interval>>,
    /// The ranges given to constants, as in `a > 0`.
    pub(crate) assumptions: Vec<Option<Interval>>,
    notes: Vec<String>,
}

impl Formula {
    /// Parses `text`, with `symbols` overriding what the formula says of its own.
    pub fn parse_with(text: &str, symbols: &Symbols) -> Result<Self, Error> {
        let formula = read::formula(text, symbols)?;
        let used: BTreeSet<usize> = formula.tree.symbols(&formula.roots).collect();
        if !symbols.parameters.is_empty()
            && used.first().is_some_and(|&s| s >= formula.parameters.len())
        {
            let (named, found) = (formula.parameters.join(", "), formula.constants.join(", "));
            return Err(Error::Invalid(format!("the formula has no {named}, only {found}")));
        }
        Ok(formula)
    }

    /// Parses a list of expressions or equations, each on its own, as the coordinates of a formula
    /// whose parameters are `variables`. An equation `left = right` stands for left minus right.
    pub fn parse_equations(text: &str, variables: &[impl AsRef<str>]) -> Result<Self, Error> {
        read::equations(
            text,
            &Symbols::default().with_parameters(variables.iter().map(AsRef::as_ref)),
        )
    }

    /// Whether equations tie the parameters, as in `x = a^3, y = b^3, a^2 + b^2 = 1`.
    /// [`evaluate`](Self::evaluate) takes no notice of them.
    pub fn has_conditions(&self) -> bool {
        !self.conditions.is_empty()
    }

    /// The coordinates' names, as written; `x, y, z` or `x1, x2, ...` if they have none.
    pub fn coordinates(&self) -> &[String] {
        &self.coordinates
    }

    /// The parameters' names.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// The constants' names, in byte order.
    pub fn constants(&self) -> &[String] {
        &self.constants
    }

    /// Each parameter's range, where the formula gives one, as in `0 <= t <= 2pi`.
    pub fn domain(&self) -> &[Option<Interval>] {
        &self.domain
    }

    /// Sets the parameters' ranges: one for each, or one for all.
    pub fn with_domain(self, ranges: &[Interval]) -> Result<Self, Error> {
        let count = self.parameters.len();
        if ranges.len() != count && ranges.len() != 1 {
            let (given, names) = (ranges.len(), self.parameters.join(", "));
            let problem = format!("the domain needs one range for each of ({names}), not {given}");
            return Err(Error::Invalid(problem));
        }
        Ok(Self { domain: ranges.iter().cycle().take(count).cloned().map(Some).collect(), ..self })
    }

    /// Sets or clears each parameter's range. Panics unless there is one entry for each.
    #[doc(hidden)]
    pub fn with_ranges(self, domain: Vec<Option<Interval>>) -> Self {
        assert_eq!(domain.len(), self.parameters.len(), "each parameter needs an entry");
        Self { domain, ..self }
    }

    /// What was skipped, and how ambiguous spellings such as `at` and `1/2t` were read, one sentence each.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The point at `values`: those of the parameters, then those of the constants.
    ///
    /// Outside a function's domain a coordinate is NaN. Panics unless each symbol has one value.
    pub fn evaluate(&self, values: &[f64]) -> Vec<f64> {
        self.at_roots(&self.node_values(values))
    }

    /// The point as from [`evaluate`](Self::evaluate), and its Jacobian matrix: a row for each
    /// coordinate and a column for each parameter.
    pub fn evaluate_with_derivatives(&self, values: &[f64]) -> (Vec<f64>, Vec<Vec<f64>>) {
        let values = self.node_values(values);
        let slopes = (0..self.parameters.len()).map(|j| self.tree.slopes(&values, j)).collect_vec();
        let row = |&root: &Id| slopes.iter().map(|column| column[root]).collect();
        (self.at_roots(&values), self.roots.iter().map(row).collect())
    }

    /// The rank of the Jacobian matrix at `values`, in floating point; `None` where the formula is not real.
    #[doc(hidden)]
    pub fn rank_at(&self, values: &[f64]) -> Option<usize> {
        let (point, jacobian) = self.evaluate_with_derivatives(values);
        let column = |j: usize| jacobian.iter().map(|row| row[j]).collect();
        let rank = guess::rank((0..self.parameters.len()).map(column).collect());
        rank.filter(|_| point.iter().all(|x| x.is_finite()))
    }

    /// The formula with a number in place of a constant; `None` if it has no such constant.
    pub fn with_value(mut self, name: &str, value: &Rational) -> Option<Self> {
        let index = self.constants.iter().position(|constant| constant == name)?;
        self.constants.remove(index);
        self.assumptions.remove(index);
        self.tree.replace_symbols(|symbol| match symbol.cmp(&(self.parameters.len() + index)) {
            Ordering::Less => Operation::Symbol(symbol),
            Ordering::Equal => Operation::number(value.clone()),
            Ordering::Greater => Operation::Symbol(symbol - 1),
        });
        Some(self)
    }

    fn node_values(&self, values: &[f64]) -> Vec<f64> {
        let count = self.parameters.len() + self.constants.len();
        assert_eq!(values.len(), count, "each parameter and constant needs a value");
        self.tree.values(values)
    }

    fn at_roots(&self, values: &[f64]) -> Vec<f64> {
        self.roots.iter().map(|&root| values[root]).collect()
    }
}

impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse_with(text, &Symbols::default())
    }
}
