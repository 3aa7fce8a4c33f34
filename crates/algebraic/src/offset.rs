//! Offsets: `P + d N / s`, where `N` is any normal and `s` either square root of `N . N`.

use std::str::FromStr;

use implicitize_algebra::{Polynomial, Rational, RationalFunction, RationalMap};
use implicitize_model::tower::Tower;
use implicitize_model::{Formula, parse_number};
use itertools::Itertools;

use crate::error::{Error, Result};
use crate::system::{Step, System};

/// The distance of an offset.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Offset {
    /// A number.
    Number(Rational),
    /// A constant, which may be one of the formula's.
    Name(String),
}

impl FromStr for Offset {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = || {
            let formula = Formula::parse_equations(text, &[""; 0]).ok()?;
            let exact = formula.parameterization().ok()?;
            let is_lone =
                matches!(exact.map().coordinates(), [only] if only.as_variable().is_some());
            formula
                .constants()
                .first()
                .filter(|_| is_lone && exact.constants() == formula.constants())
                .cloned()
        };
        let offset = parse_number(text).map(Self::Number).ok().or_else(|| name().map(Self::Name));
        offset.ok_or_else(|| {
            Error::Invalid("an offset is a number or a name, such as 0.5 or d".into())
        })
    }
}

impl System {
    /// The system of the offsets on both sides.
    pub(crate) fn offset(&self, tower: &Tower, distance: &Offset) -> Result<Self> {
        let mut system = self.clone();
        if let Offset::Name(name) = distance {
            system = self.with_constant(tower, name)?;
        }
        let side = system.width();
        system = system.with_variable(side);
        let distance = match distance {
            Offset::Number(value) => RationalFunction::constant(side + 1, value.clone()),
            Offset::Name(name) => {
                let place = system.constants.partition_point(|constant| constant.0 < *name);
                system.variable(system.constants[place].1).into()
            }
        };
        let parameters = system.parameters().into_iter().filter(|&parameter| parameter != side);
        let tangents = parameters.map(|parameter| system.tangent(parameter)).collect_vec();
        let normal = match (&tangents[..], system.coordinates.len()) {
            ([a], 2) => vec![-&a[1], a[0].clone()],
            ([a, b], 3) => {
                [(1, 2), (2, 0), (0, 1)].map(|(i, j)| &a[i] * &b[j] - &a[j] * &b[i]).to_vec()
            }
            _ => Vec::new(),
        };
        let normal = without_common_factor(normal);
        let Some(square) = normal.iter().map(|n| n.pow(2)).reduce(|a, b| a + b) else {
            return Err(Error::Invalid(
                "an offset needs a curve in the plane or a surface in space".into(),
            ));
        };
        for (index, n) in normal.into_iter().enumerate() {
            let unit =
                RationalFunction::new(n, system.variable(side)).expect("a variable is not zero");
            system.coordinates[index] = &system.coordinates[index] + &(&unit * &distance);
        }
        system.steps[side] = Step::Root { index: 2, radicand: square.into(), is_two_sided: true };
        Ok(system)
    }

    /// The system with a constant of this name.
    fn with_constant(&self, tower: &Tower, name: &String) -> Result<Self> {
        if self.constants.iter().any(|constant| constant.0 == *name) {
            return Ok(self.clone());
        } else if tower.names.contains(name) || tower.symbols[..tower.parameters].contains(name) {
            return Err(Error::Invalid(format!(
                "the offset {name} is a coordinate or parameter; give it another name"
            )));
        }
        let variable = self.numbers + self.constants.len();
        let mut system = self.with_variable(variable);
        system.constants.push((name.clone(), variable));
        system.constants.sort();
        Ok(system)
    }

    /// A multiple of the coordinates' derivatives by a free variable.
    fn tangent(&self, parameter: usize) -> Vec<Polynomial> {
        let derivatives = self.derivatives(&self.coordinates, parameter);
        let mut forms = RationalMap::new(self.width(), derivatives).homogeneous();
        forms.pop();
        forms
    }
}

/// The quotients by the gcd; none if all are zero.
fn without_common_factor(polynomials: Vec<Polynomial>) -> Vec<Polynomial> {
    let common = polynomials.iter().cloned().reduce(|a, b| a.gcd(&b));
    polynomials.iter().filter_map(|polynomial| polynomial.divide(common.as_ref()?)).collect()
}
