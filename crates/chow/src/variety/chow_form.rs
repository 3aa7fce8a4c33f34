//! The Chow form: the condition that k + 1 hyperplanes meet on a variety of dimension k.

use implicitize_algebra::modular::normalized_determinant;
use implicitize_algebra::{Monomial, Polynomial, RationalMap, Stop};
use itertools::Itertools;

use super::brackets::{Brackets, minor};
use super::error::{Result, VarietyError};
use super::relations::{self, MAX_LIFTED_MONOMIALS};
use super::{Equations, Variety, substitute_quotients};

/// The most Plücker coordinates.
const MAX_BRACKETS: usize = 500;

impl Variety {
    /// The Chow form, as the one polynomial of the answer.
    ///
    /// Write k + 1 hyperplanes u_0 + u_1 x_1 + ... + u_n x_n as the rows of a matrix. The variable `p02`
    /// is its minor on columns 0 and 2, and likewise for more rows. The form has the variety's degree, is
    /// irreducible, and vanishes when the hyperplanes meet on the variety, perhaps at infinity. It is written in
    /// *standard* products, whose factors can be listed so that no index falls; so `p03*p12` never occurs.
    pub fn chow_form(&self) -> Result<Equations> {
        let (rows, columns) = (self.dimension() + 1, self.ambient() + 1);
        if (0..columns).combinations(rows).nth(MAX_BRACKETS).is_some() {
            let message = format!(
                "a Chow form in more than {MAX_BRACKETS} Plücker coordinates is past the limit"
            );
            return Err(Stop::TooLarge(message).into());
        }
        let brackets = Brackets::new(rows, columns);
        let incidence = self.incidence(&brackets);
        let forms = self.member().homogeneous();
        let is_traced_once = || forms.iter().all(|form| form.degree() <= self.curve_degree());
        let (form, method) = if self.codimension() == 1 {
            (self.dual_equation(&brackets)?, "equation")
        } else if self.dimension() == 1 && self.values.is_empty() && is_traced_once() {
            (self.bezout_resultant(&brackets)?, "bezout")
        } else {
            (self.interpolated_form(&brackets, &incidence)?, "interpolation")
        };
        let constants = self.variables[self.ambient()..].iter().cloned();
        let variables = brackets.names().into_iter().chain(constants).collect();
        Ok(Equations { variables, ..self.checked(&incidence, vec![form], method)? })
    }

    /// The brackets of general hyperplanes through a general point of the variety, then the constants.
    ///
    /// Hyperplane i is x_i plus a free combination of the last coordinates, less its value at the point.
    fn incidence(&self, brackets: &Brackets) -> RationalMap {
        let (rows, ambient, first) =
            (self.dimension() + 1, self.ambient(), self.family.parameters());
        let parameters = first + rows * (ambient - rows);
        let embed =
            |polynomial: &Polynomial| polynomial.embed(parameters, &(0..first).collect_vec());
        let point = self
            .family
            .project(&(0..ambient).collect_vec())
            .homogeneous()
            .iter()
            .map(embed)
            .collect_vec();
        let hyperplane = |i: usize| {
            let slope = |j: usize| match j.checked_sub(rows) {
                Some(free) => Polynomial::variable(parameters, first + free * rows + i),
                None => Polynomial::constant(parameters, u32::from(i == j).into()),
            };
            let offset = (0..ambient)
                .fold(Polynomial::zero(parameters), |sum, j| sum - &slope(j) * &point[j]);
            [offset].into_iter().chain((0..ambient).map(slope)).collect_vec()
        };
        // The offsets lack the denominator, so the brackets without them take it as a factor.
        let matrix = (0..rows).map(hyperplane).collect_vec();
        let bracket = |columns: &Vec<usize>| match minor(&matrix, columns) {
            value if columns[0] == 0 => value,
            value => &value * &point[ambient],
        };
        let constants = self.family.coordinates()[ambient..].iter().map(|c| embed(c.numerator()));
        RationalMap::new(
            parameters,
            brackets.all().iter().map(bracket).chain(constants).map_into().collect(),
        )
    }

    /// For a hypersurface: its equation at the point where the hyperplanes meet, by Cramer's rule.
    fn dual_equation(&self, brackets: &Brackets) -> Result<Polynomial> {
        let (ambient, variables) = (self.ambient(), brackets.all().len() + self.values.len());
        // The bracket that omits column i is the i-th from the end.
        let coordinate =
            |i: usize| Polynomial::variable(variables, ambient - i).scale(&[1, -1][i % 2].into());
        let point = (1..=ambient).chain([0]).map(coordinate).collect_vec();
        Ok(substitute_quotients(&self.hypersurface(&self.family)?, &point))
    }

    /// For a curve traced once: the determinant of Bézout's matrix of the two hyperplanes on the curve.
    ///
    /// The matrix holds the coefficients of (U(s) V(t) - U(t) V(s)) / (s - t), which is linear in the brackets.
    fn bezout_resultant(&self, brackets: &Brackets) -> Result<Polynomial> {
        let mut forms = self.member().homogeneous();
        forms.rotate_right(1);
        let degree = self.curve_degree();
        let [in_s, in_t] =
            [0, 1].map(|place| forms.iter().map(|form| form.embed(2, &[place])).collect_vec());
        let difference = Polynomial::variable(2, 0) - Polynomial::variable(2, 1);
        let bezoutian = |pair: &Vec<usize>| {
            let cross = &in_s[pair[0]] * &in_t[pair[1]] - &in_t[pair[0]] * &in_s[pair[1]];
            cross.divide(&difference).expect("it vanishes at s = t")
        };
        let bezoutians = brackets.all().iter().map(bezoutian).collect_vec();
        // The last bracket is 1 until the determinant is made homogeneous again.
        let free = bezoutians.len() - 1;
        let symbols = (0..free)
            .map(|b| Monomial::variable(free, b))
            .chain([Monomial::one(free)])
            .collect_vec();
        let entry = |i: u32, j: u32| {
            let coefficients = bezoutians.iter().map(|b| b.coefficient(&Monomial::new(&[i, j])));
            Polynomial::from_terms(free, symbols.iter().cloned().zip(coefficients))
        };
        let rows = (0..degree).map(|i| (0..degree).map(|j| entry(i, j)).collect()).collect_vec();
        let form =
            brackets.straighten(&normalized_determinant(&rows, self.control())?.homogenize(degree));
        if form.is_zero() { Err(VarietyError::Unverified) } else { Ok(form.normalized()) }
    }

    /// The one relation between the standard products of the variety's degree on the incidence map.
    fn interpolated_form(
        &self,
        brackets: &Brackets,
        incidence: &RationalMap,
    ) -> Result<Polynomial> {
        let products = brackets.standard_products(self.degree()?, MAX_LIFTED_MONOMIALS);
        relations::reserve(
            products.len() as f64,
            MAX_LIFTED_MONOMIALS,
            "the Chow form",
            self.control(),
        )?;
        for field in relations::guides(incidence, self.control()) {
            if let Some(form) =
                relations::lift_over_constants(incidence, &products, field, self.control())?
            {
                return Ok(form);
            }
        }
        Err(VarietyError::Unverified)
    }
}
