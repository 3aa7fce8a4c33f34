//! Solutions that lie in a domain.

use implicitize_algebra::{Polynomial, Rational};

use super::{Stratum, weight};
use crate::Preimage;
use crate::solve::{Role, Solution};

/// A solution in the domain.
pub(crate) struct Found<'a> {
    pub(crate) solution: Solution,
    pub(super) stratum: &'a Stratum,
    /// In the user's terms; there are several when an angle's range passes a period.
    pub(crate) parameters: Vec<Vec<f64>>,
}

/// The solutions in the domain, and whether some may be missing from an infinite set.
pub(crate) struct Findings<'a> {
    pub(crate) points: Vec<Found<'a>>,
    pub(crate) is_partial: bool,
}

impl Found<'_> {
    /// The forms on the stratum of this solution.
    pub(crate) fn forms(&self) -> &[Polynomial] {
        &self.stratum.forms
    }

    /// The image, each coordinate to `bits` significant bits.
    pub(crate) fn point(&mut self, bits: u32) -> Vec<Rational> {
        let forms = &self.stratum.forms;
        forms[..forms.len() - 1]
            .iter()
            .map(|form| self.solution.ratio(form, weight(forms), bits))
            .collect()
    }

    /// The image, if the solution is rational.
    pub(crate) fn rational_point(&mut self) -> Option<Vec<Rational>> {
        let (forms, parameters) = (&self.stratum.forms, self.solution.rational_coordinates()?);
        let denominator = weight(forms).evaluate_rational(&parameters);
        Some(
            forms[..forms.len() - 1]
                .iter()
                .map(|form| form.evaluate_rational(&parameters) / &denominator)
                .collect(),
        )
    }

    pub(crate) fn preimages(&self) -> impl Iterator<Item = Preimage> {
        self.parameters
            .iter()
            .map(|values| Preimage::new(values.clone(), self.solution.role == Role::Free))
    }
}
