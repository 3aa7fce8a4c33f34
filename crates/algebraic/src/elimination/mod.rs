//! Eliminating symbols from equations, and envelopes.
//!
//! The answer cuts out the closure of the projection of the complex solutions at which no denominator
//! is zero (Cox, Little and O'Shea, *Ideals, Varieties, and Algorithms*, chapter 3). The envelope of
//! `F = 0` is that projection for `F = ∂F/∂t = 0`.

mod arithmetic;
mod polynomials;

use implicitize_algebra::{Certainty, Control, Polynomial, RationalFunction};
use implicitize_ideal::Modulus;
use implicitize_model::{Chart, Formula, Parameterization};
use itertools::Itertools;

use self::arithmetic::Arithmetic;
use self::polynomials::Polynomials;
use crate::error::{Error, Result};

/// A note spells out polynomials of up to this many terms in all.
const NOTED_TERMS: usize = 24;

/// Equations, and the symbols to eliminate from them.
///
/// ```
/// use implicitize_algebraic::Elimination;
///
/// let ladder = Elimination::parse("x/t + y/(1 - t) = 1", &["t"])?.envelope()?;
/// let parabola = ladder.polynomials[0].display(&ladder.variables).to_string();
/// assert_eq!(parabola, "x^2 - 2*x*y + y^2 - 2*x - 2*y + 1");
/// # Ok::<(), implicitize_algebraic::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Elimination {
    /// Its coordinates are the left sides minus the right, and its parameters are eliminated.
    exact: Parameterization,
    notes: Vec<String>,
    modulus: Option<Modulus>,
    is_proving: bool,
    control: Control,
}

/// What an [`Elimination`] leaves.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Eliminated {
    /// The symbols that are left, in byte order.
    pub variables: Vec<String>,
    /// One squarefree polynomial for a hypersurface, and just 1 if there is no solution.
    pub polynomials: Vec<Polynomial>,
    /// The dimension of their zeros, among all the variables.
    pub dimension: usize,
    /// How they were checked.
    pub certainty: Certainty,
    /// How the input was read and what was left out, a sentence each.
    pub notes: Vec<String>,
}

impl Elimination {
    /// Reads equations that are rational in their symbols and in trigonometric and exponential functions of them.
    pub fn parse(text: &str, variables: &[impl AsRef<str>]) -> Result<Self> {
        let formula = Formula::parse_equations(text, variables)?;
        let exact = formula.parameterization().map_err(|cause| match cause.kind() {
            implicitize_algebra::ErrorKind::NoAnswer => Error::Unsupported(format!(
                "{cause}; write a new symbol for it, with its own equation if it has one"
            )),
            _ => cause.into(),
        })?;
        let is_absent =
            |index: &usize| exact.map().coordinates().iter().all(|f| f.degree_in(*index) == 0);
        if let Some(index) = (0..exact.parameters().len()).find(is_absent) {
            return Err(Error::Invalid(format!(
                "no equation depends on {}",
                exact.parameters()[index].name
            )));
        }
        let notes = formula.notes().to_vec();
        Ok(Self { exact, notes, modulus: None, is_proving: false, control: Control::new() })
    }

    /// Works over the field of this prime, if one is given.
    pub fn with_modulus(self, modulus: Option<Modulus>) -> Self {
        Self { modulus, ..self }
    }

    /// Works in exact fractions throughout, which is slower.
    pub fn with_proof(self, is_proving: bool) -> Self {
        Self { is_proving, ..self }
    }

    /// Sets the seed, memory limit, progress observer and cancellation flag.
    pub fn with_control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// The equations that hold among the other symbols.
    pub fn eliminate(&self) -> Result<Eliminated> {
        let (hypersurface, rest) = self.project(self.exact.map().coordinates())?;
        if hypersurface.is_constant() && rest[0].is_constant() {
            return self.answer(rest, Some("the equations have no common solution".into()));
        }
        let is_mixed = !hypersurface.is_constant() && !rest[0].is_constant();
        let note = is_mixed.then(|| {
            "the equations' common factor is a hypersurface; they also hold on a smaller set".into()
        });
        self.answer(
            rest.iter().map(|p| self.arithmetic().normalized(p * &hypersurface)).collect(),
            note,
        )
    }

    /// The envelope of the family that one equation gives.
    pub fn envelope(&self) -> Result<Eliminated> {
        let [family] = self.exact.map().coordinates() else {
            let count = self.exact.map().coordinates().len();
            return Err(Error::Invalid(format!("an envelope takes one equation, not {count}")));
        };
        let count = family.variables();
        // An angle's tangent has the derivative 1 + T^2, up to a number; it matters where T is infinite.
        let slope =
            |(index, parameter): (usize, &implicitize_model::Parameter)| match parameter.chart {
                Chart::Angle(_) => {
                    let rate = Polynomial::one(count) + Polynomial::variable(count, index).pow(2);
                    let slope = family.derivative(index);
                    RationalFunction::new(slope.numerator() * &rate, slope.denominator().clone())
                }
                _ => Some(family.derivative(index)),
            };
        let slopes = self.exact.parameters().iter().enumerate().filter_map(slope);
        let (hypersurface, rest) =
            self.project(&[family.clone()].into_iter().chain(slopes).collect_vec())?;
        let (hypersurface, degenerate) = self.without_constant_factor(hypersurface)?;
        if hypersurface.is_constant() && rest[0].is_constant() {
            return Err(Error::Unsupported("the family has no envelope".into()));
        } else if hypersurface.is_constant() {
            return self.answer(
                rest,
                Some("the members share these points, and touch no hypersurface".into()),
            );
        }
        let left_out = [&[degenerate][..], &rest]
            .into_iter()
            .filter(|part| !part[0].is_constant())
            .map(|part| match part.iter().map(|p| p.terms().len()).sum::<usize>() {
                0..=NOTED_TERMS => format!(
                    "the set {} = 0",
                    part.iter().map(|p| p.display(self.exact.constants())).format(" = ")
                ),
                _ => "a smaller set".to_owned(),
            })
            .join(" and ");
        self.answer(
            vec![hypersurface],
            (!left_out.is_empty())
                .then(|| format!("left out {left_out}, where the derivative vanishes too")),
        )
    }

    fn arithmetic(&self) -> Arithmetic<'_> {
        Arithmetic { modulus: self.modulus, is_proving: self.is_proving, control: &self.control }
    }

    /// The squarefree hypersurface in the projection of the functions' zeros, and the equations of
    /// what lies off it. Each is 1 if it is empty.
    fn project(&self, functions: &[RationalFunction]) -> Result<(Polynomial, Vec<Polynomial>)> {
        if let Some(modulus) = self.modulus {
            let divides = |p: &Polynomial| modulus.integer(&p.content()) == 0;
            let has_angle =
                self.exact.parameters().iter().any(|p| matches!(p.chart, Chart::Angle(_)));
            if functions.iter().any(|f| divides(f.denominator()))
                || has_angle && modulus.prime() == 2
            {
                return Err(Error::Invalid(format!(
                    "the equations divide by the modulus {}",
                    modulus.prime()
                )));
            }
        }
        let (arithmetic, names) = (self.arithmetic(), self.exact.constants());
        let found = arithmetic
            .eliminate(Polynomials::new(functions, self.exact.parameters()).without_linear())?;
        let Some((first, others)) = found.split_first() else {
            return Err(Error::Unsupported(match names {
                [] => "the equations have a solution, and no symbol is left".into(),
                _ => format!(
                    "there is a solution for almost all values of {}, so no equation is left",
                    names.join(", ")
                ),
            }));
        };
        let common = arithmetic.gcd(first, others)?;
        if common.is_constant() {
            return Ok((common, found));
        }
        let hypersurface = arithmetic.squarefree(&common)?;
        let rest = match others {
            [] => vec![Polynomial::one(names.len())],
            _ => {
                let equations = found.iter().map(|p| arithmetic.quotient(p, &common)).collect();
                arithmetic.eliminate(Polynomials {
                    equations,
                    nonzero: vec![hypersurface.clone()],
                    unknowns: 0,
                })?
            }
        };
        Ok((hypersurface, rest))
    }

    /// Splits off the factor free of x, y and z: values of the constants for which the family degenerates.
    fn without_constant_factor(&self, polynomial: Polynomial) -> Result<(Polynomial, Polynomial)> {
        let axes = self
            .exact
            .constants()
            .iter()
            .positions(|name| ["x", "y", "z"].contains(&name.as_str()))
            .collect_vec();
        if axes.len() < 2 {
            return Ok((polynomial, Polynomial::one(self.exact.constants().len())));
        }
        let split = |parts: Vec<Polynomial>, &axis: &usize| {
            parts.iter().flat_map(|p| p.coefficients_in(axis)).filter(|p| !p.is_zero()).collect()
        };
        let parts = axes
            .iter()
            .fold(vec![polynomial.clone()], split)
            .into_iter()
            .sorted_by_key(|p| p.terms().len())
            .collect_vec();
        let arithmetic = self.arithmetic();
        let content = arithmetic.gcd(&arithmetic.normalized(parts[0].clone()), &parts[1..])?;
        Ok((arithmetic.quotient(&polynomial, &content), content))
    }

    fn answer(&self, polynomials: Vec<Polynomial>, note: Option<String>) -> Result<Eliminated> {
        let is_exact = self.is_proving || self.modulus.is_some();
        Ok(Eliminated {
            variables: self.exact.constants().to_vec(),
            dimension: self.arithmetic().dimension(&polynomials)?,
            polynomials,
            certainty: if is_exact { Certainty::Proved } else { Certainty::Probable },
            notes: self.notes.iter().cloned().chain(note).collect(),
        })
    }
}
