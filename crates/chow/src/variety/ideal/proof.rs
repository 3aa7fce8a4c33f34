//! Deterministic proofs that generators vanish.

use implicitize_algebra::{Control, Monomial, Polynomial, Stop};
use rayon::prelude::*;

use crate::variety::{Generator, Variety};

/// Up to this many parameters, a grid of values is smaller than an expansion.
const GRID_PARAMETERS: usize = 3;
/// The most terms in an expansion.
const MAX_TERMS: f64 = 3e7;

impl Variety {
    /// Whether the generators vanish, if the options ask for a proof.
    pub(super) fn prove_all(
        &self,
        generators: &[Generator],
        control: &Control,
    ) -> Result<bool, Stop> {
        if !self.options.prove {
            return Ok(true);
        }
        let verdicts: Vec<_> = generators.par_iter().map(|g| self.prove(g, control)).collect();
        verdicts.into_iter().try_fold(true, |all, verdict| Ok(all & verdict?))
    }

    fn prove(&self, generator: &Generator, control: &Control) -> Result<bool, Stop> {
        control.checkpoint()?;
        let (map, polynomial) = (self.family.project(generator.indices()), generator.compact());
        let (forms, modulus) = (map.homogeneous(), self.options.modulus);
        let homogeneous = polynomial.homogenize(polynomial.degree());
        let products = |monomial: &Monomial| -> f64 {
            let choices = |(form, &exponent): (&Polynomial, &u32)| {
                Monomial::count_up_to_degree(form.terms().len().max(1) - 1, exponent)
            };
            forms.iter().zip(monomial.iter()).map(choices).product()
        };
        let degree = polynomial.degree() * forms.iter().map(Polynomial::degree).fold(0, u32::max);
        let all = Monomial::count_up_to_degree(map.parameters(), degree);
        let terms = homogeneous.support().map(products).sum::<f64>().min(all);
        if modulus.is_none() && (map.parameters() <= GRID_PARAMETERS || terms > MAX_TERMS) {
            return map.prove(polynomial, control);
        }
        if terms > MAX_TERMS {
            return Err(Stop::TooLarge(format!(
                "a proof would expand {terms:.1e} terms, which is past the limit; \
                 without the option `prove` the answer is wrong with probability under 2^-100"
            )));
        }
        control.reserve(terms * (100 + 4 * map.parameters()) as f64, "a proof")?;
        let expansion = homogeneous.compose(&forms);
        Ok(expansion.terms().iter().all(|(_, c)| modulus.is_some_and(|p| p.integer(c) == 0)))
    }
}
