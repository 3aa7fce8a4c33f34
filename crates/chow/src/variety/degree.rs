//! The degree of a variety: the number of its points on a general linear space of complementary dimension.

use implicitize_algebra::modular::{Field, WideField};
use implicitize_algebra::{Fingerprint, Monomial, Polynomial, Random};

use super::Variety;
use super::error::{Result, VarietyError};
use super::relations::{self, MAX_MONOMIALS};

/// A random projection modulo a prime loses degree about once in 2^15 times or less, so this many must agree.
const PROJECTIONS: usize = 7;
/// Random primes that vote on a rank. Each lowers it about once in 2^20 times.
const WITNESSES: usize = 6;

impl Variety {
    /// The degree, by random choices that all fail with probability under 2^-100.
    pub fn degree(&self) -> Result<u32> {
        if self.dimension() == 1 {
            return Ok(self.curve_degree());
        }
        let (bound, mut degree) = (self.bezout_bound(), 1);
        for field in relations::fields(self.member(), "degree", self.control()).take(PROJECTIONS) {
            if f64::from(degree) < bound {
                degree = degree.max(self.projection_degree(field, degree)?);
            }
        }
        Ok(degree)
    }

    /// The dimension of the space of polynomials up to `degree` that vanish on the variety.
    pub fn kernel_dimension(&self, degree: u32) -> Result<usize> {
        let count = Monomial::count_up_to_degree(self.ambient(), degree);
        relations::reserve(count, MAX_MONOMIALS, "this degree", self.control())?;
        let monomials = Monomial::up_to_degree(self.ambient(), degree);
        let mut rank = 0;
        for field in relations::fields(self.member(), "rank", self.control()).take(WITNESSES) {
            let matrix = relations::matrix(self.member(), &monomials, field, self.control());
            rank = rank.max(
                matrix.ok_or(VarietyError::Unverified)?.echelon_with(field, self.control())?.rank(),
            );
        }
        Ok(monomials.len() - rank)
    }

    /// The degree of a curve's parameterization over the number of times it covers the curve.
    pub(super) fn curve_degree(&self) -> u32 {
        let forms = self.member().homogeneous();
        let mut random = self.control().random_for(Fingerprint::new("fibres").with(self.member()));
        let mut covers = [(); 3].map(|()| fibre_size(&forms, &mut random));
        covers.sort_unstable();
        forms.iter().map(Polynomial::degree).fold(0, u32::max) / covers[1].max(1)
    }

    /// The number of solutions of general equations with the forms' degrees.
    fn bezout_bound(&self) -> f64 {
        let forms = self.member().homogeneous();
        let highest = |degree: &dyn Fn(&Polynomial) -> u32| {
            f64::from(forms.iter().map(degree).fold(0, u32::max))
        };
        let tensor: f64 = (0..self.dimension())
            .map(|j| (j + 1) as f64 * highest(&|form| form.degree_in(j)))
            .product();
        tensor.min(highest(&Polynomial::degree).powi(self.dimension() as i32))
    }

    /// The degree of a random projection to a hypersurface, looked for from `guess` on.
    fn projection_degree(&self, field: Field, mut guess: u32) -> Result<u32> {
        let (variables, control) = (self.dimension() + 1, self.control());
        let mut random = control.random(!u64::from(field.prime()));
        loop {
            let count = Monomial::count_up_to_degree(variables, guess);
            relations::reserve(count, MAX_MONOMIALS, "finding the variety's degree", control)?;
            let monomials = Monomial::up_to_degree(variables, guess);
            let points = relations::sample(self.member(), monomials.len(), field, control)
                .ok_or(VarietyError::Unverified)?;
            let mut projected = vec![vec![0.0; points[0].len()]; variables];
            for sum in &mut projected {
                points
                    .iter()
                    .for_each(|values| field.add_multiple(sum, field.random(&mut random), values));
            }
            if let Some(relation) =
                field.monomial_matrix(&projected, &monomials).first_dependency(field, control)?
            {
                return Ok(monomials[relation.len() - 1].degree());
            }
            guess += guess.div_ceil(4);
        }
    }
}

/// The number of parameter values that share the point of a random one, modulo a random prime.
fn fibre_size(forms: &[Polynomial], random: &mut Random) -> u32 {
    let field = WideField::random(random);
    let parameter = field.random_point(1, random);
    let (denominator, numerators) = forms.split_last().expect("the denominator is last");
    let value = |form: &Polynomial| field.evaluate(form, &parameter).into();
    let gcd = numerators.iter().fold(Vec::new(), |gcd, numerator| {
        let cross = numerator.scale(&value(denominator)) - denominator.scale(&value(numerator));
        field.gcd(gcd, cross.dense_coefficients().iter().map(|c| field.integer(c)).collect())
    });
    gcd.len().saturating_sub(1) as u32
}
