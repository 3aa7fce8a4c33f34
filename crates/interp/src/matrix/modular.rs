//! The kernel of exact rows modulo primes, and its first vector lifted to the integers.

use implicitize_algebra::modular::{Candidate, Field, Image, Lifting, Matrix, Problem};
use implicitize_algebra::{Control, Fingerprint, Monomial, Polynomial, Stop};
use itertools::Itertools;

use super::sample::{Sample, reduce, row_count};

/// Random primes that vote on the rank. One is wrong only if it divides a minor, about once in 2^22.
const WITNESSES: usize = 5;
/// Enough primes for coefficients of about ten thousand digits.
pub(crate) const MAX_PRIMES: usize = 2000;

fn fingerprint(samples: &[Sample]) -> Fingerprint {
    let add = |hash: Fingerprint, sample: &Sample| hash.with(&sample.point).with(&sample.tangents);
    samples.iter().fold(Fingerprint::new("interpolation matrix"), add)
}

/// The matrix modulo distinct random primes that divide no denominator.
fn images<'a>(
    samples: &'a [Sample],
    support: &'a [Monomial],
    control: &Control,
) -> Result<impl Iterator<Item = (Field, Matrix)> + use<'a>, Stop> {
    control.reserve(
        24.0 * row_count(samples) as f64 * support.len() as f64,
        "the interpolation matrix",
    )?;
    let fields = control.random_fields(fingerprint(samples)).unique_by(|field| field.prime());
    Ok(fields.filter_map(|field| Some((field, reduce(samples, support, field)?))))
}

/// The first monomial whose column depends on earlier ones modulo one prime. If none does, none does over the rationals.
pub(crate) fn first_dependent<'a>(
    samples: &[Sample],
    support: &'a [Monomial],
    control: &Control,
) -> Result<Option<&'a Monomial>, Stop> {
    let Some((field, matrix)) = images(samples, support, control)?.next() else {
        return Ok(None);
    };
    Ok(matrix.first_dependency(field, control)?.map(|relation| &support[relation.len() - 1]))
}

/// A kernel as a few primes see it. An unlucky prime has a larger one, or an earlier dependent column.
#[derive(Clone, Debug)]
pub(crate) struct ModularKernel {
    pub(crate) corank: usize,
    /// A random kernel vector modulo each lucky prime.
    probes: Vec<(Field, Vec<f64>)>,
    /// The relation that ends at the first dependent column, modulo each prime.
    relations: Vec<(Field, Vec<f64>)>,
}

impl ModularKernel {
    pub(crate) fn new(
        samples: &[Sample],
        support: &[Monomial],
        control: &Control,
    ) -> Result<Self, Stop> {
        let mut found = Self { corank: support.len(), probes: Vec::new(), relations: Vec::new() };
        for (field, matrix) in images(samples, support, control)?.take(WITNESSES) {
            let echelon = matrix.echelon_with(field, control)?;
            let kernel = echelon.kernel();
            if kernel.columns() < found.corank {
                (found.corank, found.probes) = (kernel.columns(), Vec::new());
            }
            let Some(&first) = echelon.dependent_columns().first() else { break };
            found.relations.push((field, kernel.column(0)[..=first].to_vec()));
            if kernel.columns() == found.corank {
                let mut random = control.random(field.prime().into());
                let weights = Matrix::from_fn(found.corank, 1, |_, _| field.random(&mut random));
                found.probes.push((field, kernel.multiply(&weights, field).column(0).to_vec()));
            }
        }
        Ok(found)
    }

    /// Whether no prime sees the rows of `sample` raise the rank.
    pub(crate) fn annihilates(&self, sample: &Sample, support: &[Monomial]) -> bool {
        self.probes.iter().all(|(field, probe)| {
            let rows =
                reduce(std::slice::from_ref(sample), support, *field).map(|rows| rows.transpose());
            rows.is_none_or(|rows| {
                (0..rows.columns()).all(|i| field.dot(rows.column(i), probe) == 0.0)
            })
        })
    }

    /// The polynomial with the lowest first term, once `accept` takes it; `None` if the kernel is zero or `primes` more are too few.
    pub(crate) fn lift(
        &self,
        samples: &[Sample],
        support: &[Monomial],
        primes: usize,
        control: &Control,
        accept: &(dyn Fn(&Polynomial) -> bool + Sync),
    ) -> Result<Option<Polynomial>, Stop> {
        if self.corank == 0 {
            return Ok(None);
        }
        Lifting::new("solving modulo primes", fingerprint(samples), control)
            .with_first_primes(self.relations.iter().map(|(field, _)| *field).collect())
            .with_max_primes(WITNESSES + primes)
            .run(&FirstRelation { known: &self.relations, samples, support, accept, control })
    }
}

struct FirstRelation<'a> {
    known: &'a [(Field, Vec<f64>)],
    samples: &'a [Sample],
    support: &'a [Monomial],
    accept: &'a (dyn Fn(&Polynomial) -> bool + Sync),
    control: &'a Control,
}

impl FirstRelation<'_> {
    /// The first relation modulo a prime, looked for among this many columns.
    fn among(&self, columns: usize, field: Field) -> Result<Option<Vec<f64>>, Stop> {
        if let Some((_, relation)) = self.known.iter().find(|(witness, _)| *witness == field) {
            return Ok(Some(relation.clone()));
        }
        let matrix = reduce(self.samples, &self.support[..columns], field);
        matrix.map_or(Ok(None), |matrix| matrix.first_dependency(field, self.control))
    }
}

impl Problem for FirstRelation<'_> {
    /// The length of the relation.
    type Plan = usize;
    type Answer = Polynomial;
    type Error = Stop;

    fn plan(&self, field: Field) -> Result<Option<(usize, Image)>, Stop> {
        Ok(self.among(self.support.len(), field)?.map(|relation| (relation.len(), vec![relation])))
    }

    fn image(&self, &length: &usize, field: Field) -> Result<Option<Image>, Stop> {
        let relation = self.among(length, field)?.filter(|relation| relation.len() == length);
        Ok(relation.map(|relation| vec![relation]))
    }

    fn check(&self, _: &usize, candidate: Candidate) -> Result<Option<Polynomial>, Stop> {
        let terms = self.support.iter().cloned().zip(candidate.vectors.into_iter().flatten());
        Ok(Some(Polynomial::from_terms(self.support[0].len(), terms)).filter(self.accept))
    }
}
