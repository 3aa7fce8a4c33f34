//! The image of a parameterization in any codimension: its equations, cones and Chow form.

mod answer;
mod brackets;
mod chow_form;
mod cones;
mod degree;
mod error;
mod generators;
mod options;
mod relations;
mod staircase;
mod sylvester;

use implicitize_algebra::{Certainty, Control, Fingerprint, Integer, Polynomial, RationalMap};
use implicitize_model::Parameterization;
use rand::RngExt;

pub use self::answer::Equations;
pub use self::cones::Cones;
use self::error::Result;
pub use self::error::VarietyError;
pub use self::options::{ConeMethod, VarietyOptions};
pub use self::sylvester::SylvesterCone;

/// The fewest equations of lowest degree for the image, in any codimension.
pub fn equations(parameterization: &Parameterization) -> Result<Equations> {
    Variety::new(parameterization, VarietyOptions::new())?.equations()
}

/// The closure of the image of a parameterization, over the complex numbers.
///
/// With named constants it is a family, and answers hold for all their values outside a hypersurface.
#[derive(Clone, Debug)]
pub struct Variety {
    /// The coordinates and then the constants, as functions of the parameters and the constants.
    family: RationalMap,
    variables: Vec<String>,
    /// Random values of the constants, so long that they are general.
    values: Vec<Integer>,
    /// The map at those values, with as many parameters as its image has dimensions.
    member: RationalMap,
    options: VarietyOptions,
}

impl Variety {
    /// Fails if the image fills its space.
    pub fn new(parameterization: &Parameterization, options: VarietyOptions) -> Result<Self> {
        let mut random =
            options.control.random_for(Fingerprint::new("constants").with(parameterization.map()));
        let (values, member) = loop {
            let draw = |_| Integer::from(random.random::<u128>());
            let values: Vec<Integer> = parameterization.constants().iter().map(draw).collect();
            let free = parameterization.parameters().iter().map(|_| None);
            let fixed: Vec<_> = free.chain(values.iter().cloned().map(Some)).collect();
            if let Some(member) = parameterization.map().specialize(&fixed) {
                break (values, member.without_redundant_parameters());
            }
        };
        let ambient = member.coordinates().len();
        if member.parameters() == ambient {
            return Err(implicitize_interp::Error::FillsSpace { ambient }.into());
        }
        let (family, variables) = (parameterization.extended_map(), parameterization.variables());
        Ok(Self { family, variables, values, member, options })
    }

    /// The dimension: 0 for a point, 1 for a curve.
    pub fn dimension(&self) -> usize {
        self.member.parameters()
    }

    /// The number of coordinates.
    pub fn ambient(&self) -> usize {
        self.member.coordinates().len()
    }

    fn codimension(&self) -> usize {
        self.ambient() - self.dimension()
    }

    fn control(&self) -> &Control {
        &self.options.control
    }

    /// The equation of the image of `map`, which must be a hypersurface. It is checked, but not proved.
    fn hypersurface(
        &self,
        map: &RationalMap,
    ) -> std::result::Result<Polynomial, implicitize_interp::Error> {
        let options = implicitize_interp::Options::new().with_control(self.control().clone());
        Ok(implicitize_interp::implicitize_map(map, &options)?.into_polynomial())
    }

    /// A polynomial in the coordinates and constants, for the general member.
    fn specialize(&self, polynomial: &Polynomial) -> Polynomial {
        let fixed = (self.ambient()..).zip(&self.values);
        let fixed =
            fixed.fold(polynomial.clone(), |partial, (j, value)| partial.substitute(j, value));
        fixed.map_monomials(self.ambient(), |monomial| {
            monomial[..self.ambient()].iter().copied().collect()
        })
    }

    /// The polynomials as an answer, once each is checked to vanish on the image of `map`.
    fn checked(
        &self,
        map: &RationalMap,
        polynomials: Vec<Polynomial>,
        method: &'static str,
    ) -> Result<Equations> {
        let mut certainty = Certainty::Proved;
        for polynomial in &polynomials {
            let checked = map.check(polynomial, self.options.prove, self.control())?;
            certainty = certainty.max(checked.ok_or(VarietyError::Unverified)?);
        }
        let (variables, dimension) = (self.variables.clone(), self.dimension());
        Ok(Equations { polynomials, variables, dimension, certainty, method })
    }
}

/// Substitutes linear forms, the denominator last, for the first variables of `polynomial`, and clears
/// that denominator. Its other variables are constants, and become the last variables of the forms.
fn substitute_quotients(polynomial: &Polynomial, forms: &[Polynomial]) -> Polynomial {
    let (count, variables) = (forms.len() - 1, forms[0].variables());
    let partial_degree = |monomial: &[u32]| monomial[..count].iter().sum::<u32>();
    let degree = polynomial.support().map(|monomial| partial_degree(monomial)).fold(0, u32::max);
    let homogeneous = polynomial.map_monomials(polynomial.variables() + 1, |monomial| {
        let padding = [degree - partial_degree(monomial)];
        monomial[..count].iter().chain(&padding).chain(&monomial[count..]).copied().collect()
    });
    let constants = variables + count - polynomial.variables()..variables;
    let constants = constants.map(|j| Polynomial::variable(variables, j));
    homogeneous.compose(&forms.iter().cloned().chain(constants).collect::<Vec<_>>()).normalized()
}
