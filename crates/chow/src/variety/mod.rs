//! The image of a parameterization in any codimension: its equations, cones and Chow form.

mod answer;
mod brackets;
mod chow_form;
mod cones;
mod degree;
mod equations;
mod error;
mod ideal;
mod options;
mod relations;
mod sylvester;

use std::sync::OnceLock;

use implicitize_algebra::{Certainty, Control, Fingerprint, Integer, Polynomial, RationalMap};
use implicitize_model::Parameterization;
use rand::RngExt;

pub use self::answer::{Equations, Generator};
pub use self::cones::Cones;
pub use self::equations::{equations, equations_with, stream_equations};
use self::error::Result;
pub use self::error::VarietyError;
pub use self::options::{ConeMethod, EquationOptions, VarietyOptions};
pub use self::sylvester::SylvesterCone;

/// The closure of the image of a parameterization, over the complex numbers.
///
/// With named constants it is a family, and answers hold for all their values outside a hypersurface.
#[derive(Clone, Debug)]
pub struct Variety {
    /// The coordinates and then the constants, as functions of the parameters and the constants.
    family: RationalMap,
    variables: Vec<String>,
    ambient: usize,
    /// Random values of the constants, so long that they are general. A small modulus has none.
    values: Vec<Integer>,
    /// The map at those values, or under a modulus the family; and the dimension of its image.
    general: RationalMap,
    general_dimension: usize,
    member: OnceLock<RationalMap>,
    options: VarietyOptions,
}

impl Variety {
    /// Fails if the image fills its space.
    pub fn new(parameterization: &Parameterization, options: VarietyOptions) -> Result<Self> {
        let variety = Self::any(parameterization, options);
        if variety.codimension() == 0 { Err(variety.fills_space()) } else { Ok(variety) }
    }

    fn any(parameterization: &Parameterization, options: VarietyOptions) -> Self {
        let (family, map) = (parameterization.extended_map(), parameterization.map());
        let (values, general) = if parameterization.constants().is_empty()
            || options.modulus.is_some()
        {
            (Vec::new(), family.clone())
        } else {
            let mut random = options.control.random_for(Fingerprint::new("constants").with(map));
            loop {
                let draw = |_| Integer::from(random.random::<u128>());
                let values: Vec<Integer> = parameterization.constants().iter().map(draw).collect();
                let free = parameterization.parameters().iter().map(|_| None);
                let fixed: Vec<_> = free.chain(values.iter().cloned().map(Some)).collect();
                if let Some(general) = map.specialize(&fixed) {
                    break (values, general);
                }
            }
        };
        Self {
            variables: parameterization.variables(),
            ambient: map.coordinates().len(),
            general_dimension: general.dimension(),
            member: OnceLock::new(),
            family,
            values,
            general,
            options,
        }
    }

    fn fills_space(&self) -> VarietyError {
        implicitize_interp::Error::FillsSpace { ambient: self.ambient }.into()
    }

    /// The general map, with as many parameters as its image has dimensions.
    fn member(&self) -> &RationalMap {
        self.member.get_or_init(|| self.general.without_redundant_parameters())
    }

    /// The dimension: 0 for a point, 1 for a curve.
    pub fn dimension(&self) -> usize {
        self.general_dimension + self.ambient - self.general.coordinates().len()
    }

    /// The number of coordinates.
    pub fn ambient(&self) -> usize {
        self.ambient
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
        let generator = |polynomial: Polynomial| {
            let degree = polynomial.degree();
            Generator::dense(polynomial, degree)
        };
        Ok(self.answer(polynomials.into_iter().map(generator).collect(), certainty, method))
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
