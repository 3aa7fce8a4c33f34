//! Equations over the field of a system's numbers, from their images under its embeddings.
//!
//! A prime serves if the field has all its embeddings there. A coefficient's images are then its
//! coordinates in the field's basis, times the matrix of that basis's images.

use implicitize_algebra::modular::{Candidate, Field, Image, Lifting, Matrix, Problem};
use implicitize_algebra::{Control, Integer, Monomial, Polynomial};
use itertools::Itertools;

use crate::error::{Error, Result};
use crate::germ::Germ;
use crate::residues::power_product;
use crate::series::Sites;
use crate::support::{Miss, Search, Support, unless_unlucky};
use crate::system::{Step, System};

/// Primes for coefficients of 10,000 digits. Images that never agree end the search here too.
const MOST_PRIMES: usize = 2000;
/// A wrong candidate vanishes modulo a fresh prime with probability about 2^-22.
const CHECKS: usize = 5;
/// The Jacobian's rank drops at a point modulo a prime with probability about 2^-15.
const RANK_TRIALS: usize = 2;

/// Some germs of a system, whose varieties have one dimension.
pub(crate) struct Union<'a> {
    pub(crate) system: &'a System,
    pub(crate) numbers: &'a Germ,
    pub(crate) germs: &'a [Germ],
    pub(crate) control: &'a Control,
}

struct Lift<'a> {
    union: &'a Union<'a>,
    dimension: usize,
    basis: Vec<Monomial>,
}

impl Union<'_> {
    /// Points of the germs at primes that nothing else uses.
    pub(crate) fn fresh_sites(&self, purpose: &str) -> impl Iterator<Item = Sites<'_>> {
        let fields = self.control.random_fields(self.system.fingerprint(purpose));
        fields.take_while(|_| self.control.checkpoint().is_ok()).filter_map(|field| {
            let numbers = self.numbers.embeddings(field, &[], self.control);
            numbers.iter().find_map(|numbers| {
                Sites::new(self.system, self.germs, field, numbers, self.control)
            })
        })
    }

    /// The dimension of the first germ's variety, the constants included.
    pub(crate) fn dimension(&self) -> usize {
        self.fresh_sites("dimension")
            .filter_map(|sites| sites.dimension())
            .take(RANK_TRIALS)
            .max()
            .unwrap_or(0)
    }

    /// The equations, in the coordinates, the constants and the numbers.
    pub(crate) fn equations(&self, dimension: usize) -> Result<Vec<Polynomial>> {
        let lift = Lift { union: self, dimension, basis: self.numbers.basis(self.system.width()) };
        let lifting = Lifting::new("lifting", self.system.fingerprint("branch"), self.control);
        // A root has all its conjugates only beside the roots of unity of its index.
        let indices = self.system.steps[..self.system.numbers].iter().zip(&self.numbers.relations);
        let indices = indices.filter_map(|(step, relation)| match step {
            Step::Root { index, .. } if relation.degree() > 1 => Some(*index),
            _ => None,
        });
        let lifting = lifting.with_roots_of_unity(indices.unique().product());
        let found = lifting.with_max_primes(MOST_PRIMES).run(&lift)?;
        found.ok_or_else(|| {
            Error::too_large(format!("the coefficients need over {MOST_PRIMES} primes"))
        })
    }
}

impl Lift<'_> {
    /// The germs' points over each embedding of the numbers, if the prime has them all.
    fn sites(&self, field: Field) -> Option<Vec<Sites<'_>>> {
        let Union { system, numbers, germs, control } = *self.union;
        let embeddings = numbers.embeddings(field, &[], control);
        let sites =
            embeddings.iter().map(|numbers| Sites::new(system, germs, field, numbers, control));
        (embeddings.len() == self.basis.len()).then(|| sites.collect())?
    }

    fn solve(&self, sites: &[Sites], supports: &[Support]) -> Search<Image> {
        let (field, size) = (sites[0].field, self.basis.len());
        let coordinates = |support: &Support| {
            let images: Vec<_> =
                sites.iter().map(|sites| sites.coefficients(support)).try_collect()?;
            let entry = |row: usize, column: usize| match self.basis.get(column) {
                Some(monomial) => power_product(field, monomial, &sites[row].points[0].1),
                None => -images[row][column - size],
            };
            let solved = Matrix::from_fn(size, size + support.len(), entry).eliminate_square(field);
            let solved = solved.ok_or(Miss::UnluckyPrime)?;
            Ok((0..support.len()).flat_map(|term| solved.column(term)).copied().collect())
        };
        supports.iter().map(coordinates).collect()
    }
}

impl Problem for Lift<'_> {
    type Plan = Vec<Support>;
    type Answer = Vec<Polynomial>;
    type Error = Error;

    fn admits(&self, field: Field) -> bool {
        let Union { numbers, germs, control, .. } = *self.union;
        let embeddings = numbers.embeddings(field, &[], control);
        let has_point = |(germ, numbers): (&Germ, &Vec<f64>)| {
            germ.is_generic() || germ.residues(field, numbers, &mut control.random(0)).is_some()
        };
        embeddings.len() == self.basis.len()
            && germs.iter().cartesian_product(&embeddings).all(has_point)
    }

    fn plan(&self, field: Field) -> Result<Option<(Self::Plan, Image)>> {
        let Some(sites) = self.sites(field) else { return Ok(None) };
        let supports = sites[0].supports(self.dimension);
        unless_unlucky(
            supports
                .and_then(|supports| self.solve(&sites, &supports).map(|image| (supports, image))),
        )
    }

    fn image(&self, supports: &Self::Plan, field: Field) -> Result<Option<Image>> {
        self.sites(field).map_or(Ok(None), |sites| unless_unlucky(self.solve(&sites, supports)))
    }

    fn check(&self, supports: &Self::Plan, candidate: Candidate) -> Result<Option<Self::Answer>> {
        let Union { system, germs, .. } = *self.union;
        let equation = |(support, vector): (&Support, &Vec<Integer>)| {
            let joined = |(m, b): (&Monomial, &Monomial)| {
                m.iter().chain(&b[..system.numbers]).copied().collect()
            };
            let monomials = support.iter().cartesian_product(&self.basis).map(joined);
            Polynomial::from_terms(
                support[0].len() + system.numbers,
                monomials.zip(vector.iter().cloned()),
            )
        };
        let equations = supports.iter().zip(&candidate.vectors).map(equation).collect_vec();
        let vanishes = |sites: Sites| {
            let field = sites.field;
            let basis = self
                .basis
                .iter()
                .map(|b| power_product(field, b, &sites.points[0].1))
                .collect_vec();
            let image = |parts: &[Integer]| {
                field.dot(&parts.iter().map(|c| field.integer(c)).collect_vec(), &basis)
            };
            supports.iter().zip(&candidate.vectors).try_fold(true, |all, (support, vector)| {
                Some(
                    all && sites
                        .satisfy(support, &vector.chunks(basis.len()).map(image).collect_vec())?,
                )
            })
        };
        let is_right = germs.iter().all(|germ| system.satisfies(&germ.point, &equations))
            && self.union.fresh_sites("check").filter_map(vanishes).take(CHECKS).all(|holds| holds);
        self.union.control.checkpoint()?;
        Ok(is_right.then_some(equations))
    }
}
