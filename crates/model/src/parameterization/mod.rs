//! The exact form of a formula: a rational map, and how it relates to what the user wrote.

mod chart;
mod expand;
mod field;
mod linear;
mod survey;
pub mod tower;
mod wave;

use std::str::FromStr;

use implicitize_algebra::{RationalFunction, RationalMap};

pub use self::chart::{Chart, Rate};
pub(crate) use self::linear::pi_multiple;
use crate::{Error, Formula};

/// One of the user's parameters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Parameter {
    /// Its name.
    pub name: String,
    /// How the rational map's variable depends on it.
    pub chart: Chart,
}

/// A rational map with names for its coordinates, parameters and constants.
///
/// ```
/// use implicitize_model::Parameterization;
///
/// let ellipse: Parameterization = "x = a cos t, y = b sin t".parse()?;
/// assert_eq!(ellipse.variables(), ["x", "y", "a", "b"]);
/// assert_eq!(ellipse.parameters()[0].chart.expression("t"), "tan(t/2)");
/// # Ok::<(), implicitize_model::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Parameterization {
    coordinates: Vec<String>,
    parameters: Vec<Parameter>,
    constants: Vec<String>,
    map: RationalMap,
}

impl Parameterization {
    /// Names a map that has plain parameters and no constants.
    ///
    /// Panics unless each of its coordinates and parameters has one name.
    pub fn new(
        coordinates: &[impl AsRef<str>],
        parameters: &[impl AsRef<str>],
        map: RationalMap,
    ) -> Self {
        assert_eq!(coordinates.len(), map.coordinates().len(), "each coordinate needs a name");
        assert_eq!(parameters.len(), map.parameters(), "each parameter needs a name");
        let parameter = |name: &str| Parameter { name: name.to_owned(), chart: Chart::Plain };
        Self {
            coordinates: coordinates.iter().map(|name| name.as_ref().to_owned()).collect(),
            parameters: parameters.iter().map(|name| parameter(name.as_ref())).collect(),
            constants: Vec::new(),
            map,
        }
    }

    /// The coordinates' names.
    pub fn coordinates(&self) -> &[String] {
        &self.coordinates
    }

    /// The user's parameters.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// The constants' names. A constant `a` inside a trigonometric or exponential function is
    /// named by its chart, such as `tan(a/2)`.
    pub fn constants(&self) -> &[String] {
        &self.constants
    }

    /// The coordinates as functions of the parameters' chart variables, then of the constants.
    pub fn map(&self) -> &RationalMap {
        &self.map
    }

    /// [`map`](Self::map) with the constants appended as coordinates.
    pub fn extended_map(&self) -> RationalMap {
        let count = self.map.parameters();
        let constants =
            (self.parameters.len()..count).map(|i| RationalFunction::variable(count, i));
        RationalMap::new(count, self.map.coordinates().iter().cloned().chain(constants).collect())
    }

    /// The names of the coordinates of [`extended_map`](Self::extended_map).
    pub fn variables(&self) -> Vec<String> {
        [&self.coordinates[..], &self.constants].concat()
    }
}

impl Formula {
    /// The exact form, if the formula is rational or a chart makes it so.
    pub fn parameterization(&self) -> Result<Parameterization, Error> {
        if self.has_conditions() {
            return Err(Error::Conditions);
        }
        let (map, mut charts) = expand::expand(self)?;
        let constants = self.constants().iter().zip(charts.split_off(self.parameters().len()));
        let parameters = self.parameters().iter().cloned().zip(charts);
        Ok(Parameterization {
            coordinates: self.coordinates().to_vec(),
            parameters: parameters.map(|(name, chart)| Parameter { name, chart }).collect(),
            constants: constants.map(|(name, chart)| chart.expression(name)).collect(),
            map,
        })
    }
}

impl FromStr for Parameterization {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        text.parse::<Formula>()?.parameterization()
    }
}

/// Reads a list of rational expressions, such as the polynomials of a resultant. An equation
/// `left = right` stands for left minus right.
///
/// Returns the symbols, `variables` first and the others in byte order, and each expression as a
/// function of them all.
///
/// ```
/// let (symbols, functions) = implicitize_model::parse_expressions("ax^2 + bx + c", &["x"])?;
/// assert_eq!(functions[0].numerator().display(&symbols).to_string(), "x^2*a + x*b + c");
/// # Ok::<(), implicitize_model::Error>(())
/// ```
pub fn parse_expressions(
    text: &str,
    variables: &[impl AsRef<str>],
) -> Result<(Vec<String>, Vec<RationalFunction>), Error> {
    let exact = Formula::parse_equations(text, variables)?.parameterization()?;
    let variable = |Parameter { name, chart }| match chart {
        Chart::Plain => Ok(name),
        _ => Err(Error::Invalid(format!("{name} stands inside a function that is not rational"))),
    };
    let variables = exact.parameters.into_iter().map(variable);
    let names = variables.chain(exact.constants.into_iter().map(Ok)).collect::<Result<_, _>>()?;
    Ok((names, exact.map.coordinates().to_vec()))
}
