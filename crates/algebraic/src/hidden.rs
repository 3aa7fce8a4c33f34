//! Algebraic numbers that a formula hides in its roots, as `sqrt(2 t^2)` hides `sqrt(2)`.

use implicitize_algebra::modular::Field;
use implicitize_algebra::{Integer, Monomial, Polynomial};
use itertools::Itertools;

use crate::error::{Error, Result};
use crate::lift::Union;
use crate::number::without_powers;
use crate::relation::minimal_polynomial;
use crate::residues::power_product;
use crate::series::Sites;
use crate::support::{Search, Support, unless_unlucky};

/// Primes searched for one with every conjugate of a point; four nested square roots need 32,768.
const SPLITTING_SEARCH: usize = 4000;
/// The integers whose square roots are tried, which covers the coefficients that people write.
const SMALL_RADICANDS: u32 = 10_000;
/// Each prime halves the chance that one of those passes for a square by accident.
const WITNESSES: usize = 48;

impl Union<'_> {
    /// The index and radicand of a root that the first germ's equations need and the numbers lack,
    /// as those of `y = sqrt(2 t^2)` need `sqrt(2)`.
    ///
    /// Conjugates of the point then lie on other varieties. The root is a product of the point's values
    /// that is the same at the conjugates on this variety, and not at all of them.
    pub(crate) fn hidden_root(&self, dimension: usize) -> Result<Option<(u32, Polynomial)>> {
        let (system, germ) = (self.system, &self.germs[0]);
        let count = germ.degree() / self.numbers.degree();
        if germ.is_generic() || count == 1 {
            return Ok(None);
        }
        let candidates = self.fresh_sites("conjugates").take(SPLITTING_SEARCH).map(|sites| {
            (
                sites.field,
                germ.embeddings(sites.field, &sites.points[0].1[..system.numbers], self.control),
            )
        });
        let best = candidates
            .take_while_inclusive(|pair| pair.1.len() < count)
            .max_by_key(|pair| pair.1.len());
        self.control.checkpoint()?;
        let Some((field, conjugates)) = best else { return Ok(None) };
        let sites = |point: &Vec<f64>| Sites {
            system,
            field,
            points: vec![(germ, point.clone())],
            control: self.control,
        };
        let first = sites(&conjugates[0]);
        let solve = |support: Support| Ok((first.coefficients(&support)?, support));
        let equations: Search<Vec<_>> =
            first.supports(dimension).and_then(|all| all.into_iter().map(solve).collect());
        let Some(equations) = unless_unlucky(equations)? else { return Ok(None) };
        let is_on = |point: &&Vec<f64>| {
            equations.iter().all(|(c, support)| sites(point).satisfy(support, c) != Some(false))
        };
        let same = conjugates.iter().filter(is_on).collect_vec();
        if same.len() == conjugates.len() {
            return Ok(None);
        }
        let value = |z: &Monomial, point: &Vec<f64>| field.to_u32(power_product(field, z, point));
        for z in germ.basis(system.width()) {
            let degree = conjugates.iter().map(|point| value(&z, point)).unique().count();
            if degree > 1 && same.iter().map(|point| value(&z, point)).all_equal() {
                let basis = self.numbers.basis(system.width());
                let found = minimal_polynomial(
                    system,
                    &germ.point,
                    &z,
                    &basis,
                    degree..degree + 1,
                    self.control,
                )?;
                if let Some(root) = found.and_then(|coefficients| radical(&coefficients)) {
                    return Ok(Some(root));
                }
            }
        }
        let radicand = self.small_square_root().ok_or_else(|| Error::Unsupported(
            "the equation's coefficients hold an algebraic number that the formula does not show; write it out, or use the option `approximate`".into(),
        ))?;
        Ok(Some((2, Polynomial::constant(system.width(), radicand.into()))))
    }

    /// A small integer whose square root lies in the germ's field and not in that of the numbers, as
    /// `sqrt(2)` does for `sqrt(t + sqrt(2t - 1))`: it is a square modulo every prime that holds the germ.
    fn small_square_root(&self) -> Option<u32> {
        let with_germ =
            self.fresh_sites("square roots").map(|sites| sites.field).take(WITNESSES).collect_vec();
        let fields = self.control.random_fields(self.system.fingerprint("square roots"));
        let with_numbers =
            fields.filter(|&field| !self.numbers.embeddings(field, &[], self.control).is_empty());
        let with_numbers = with_numbers.take(WITNESSES).collect_vec();
        let is_square = |d: u32, fields: &[Field]| {
            fields.iter().all(|f| f.pow(d.into(), (f.prime() / 2).into()) > 0.0)
        };
        (2..SMALL_RADICANDS).find(|&d| is_square(d, &with_germ) && !is_square(d, &with_numbers))
    }
}

/// A root of prime index that lies in the field of a real root of a quadratic or a binomial.
fn radical(coefficients: &[Polynomial]) -> Option<(u32, Polynomial)> {
    let (index, radicand) = match coefficients {
        [c, b, a] => (2, b.pow(2) - (a * c).scale(&Integer::from(4))),
        [c, middle @ .., a] if middle.iter().all(Polynomial::is_zero) => {
            let degree = coefficients.len() as u32 - 1;
            let index = (2..=degree).find(|&prime| degree.is_multiple_of(prime))?;
            (index, -(c * &a.pow(index - 1)))
        }
        _ => return None,
    };
    let inside =
        without_powers(radicand.content(), index).1 * radicand.leading_coefficient().signum();
    Some((index, radicand.normalized().scale(&inside)))
}
