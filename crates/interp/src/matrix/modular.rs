//! The kernel of exact rows modulo primes, and its first vector lifted to the integers.

use implicitize_algebra::modular::{Field, Lifter, Matrix, primes};
use implicitize_algebra::{Control, Monomial, Polynomial, Stop};
use itertools::Itertools;

use super::sample::{Sample, reduce, row_count};

/// Primes that vote on the rank. One is wrong only if it divides a minor, about once in 2^22.
const WITNESSES: usize = 5;
/// Enough primes for coefficients of about ten thousand digits.
pub(crate) const MAX_PRIMES: usize = 2000;

/// The matrix modulo each prime, from number `start` on, that divides no denominator.
fn images<'a>(
    samples: &'a [Sample],
    support: &'a [Monomial],
    start: usize,
    control: &Control,
) -> Result<impl Iterator<Item = (usize, Field, Matrix)> + use<'a>, Stop> {
    control.reserve(
        24.0 * row_count(samples) as f64 * support.len() as f64,
        "the interpolation matrix",
    )?;
    let fields = primes().enumerate().skip(start);
    Ok(fields.filter_map(|(index, field)| Some((index, field, reduce(samples, support, field)?))))
}

/// The first monomial whose column depends on earlier ones modulo one prime. If none does, none does over the rationals.
pub(crate) fn first_dependent<'a>(
    samples: &[Sample],
    support: &'a [Monomial],
    control: &Control,
) -> Result<Option<&'a Monomial>, Stop> {
    let Some((_, field, matrix)) = images(samples, support, 0, control)?.next() else {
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
    /// The relation that ends at the first dependent column, and its length.
    relation: (Lifter, usize),
    primes_used: usize,
}

impl ModularKernel {
    pub(crate) fn new(
        samples: &[Sample],
        support: &[Monomial],
        control: &Control,
    ) -> Result<Self, Stop> {
        let mut found = Self {
            corank: support.len(),
            probes: Vec::new(),
            relation: (Lifter::new(0), 0),
            primes_used: 0,
        };
        for (index, field, matrix) in images(samples, support, 0, control)?.take(WITNESSES) {
            let echelon = matrix.echelon_with(field, control)?;
            let kernel = echelon.kernel();
            if kernel.columns() < found.corank {
                (found.corank, found.probes) = (kernel.columns(), Vec::new());
            }
            let Some(length) = echelon.dependent_columns().first().map(|column| column + 1) else {
                break;
            };
            if length > found.relation.1 {
                found.relation = (Lifter::new(length), length);
            }
            if length == found.relation.1 {
                found.relation.0.push(field, &kernel.column(0)[..length]);
            }
            if kernel.columns() == found.corank {
                let mut random = control.random(index as u64);
                let weights = Matrix::from_fn(found.corank, 1, |_, _| field.random(&mut random));
                found.probes.push((field, kernel.multiply(&weights, field).column(0).to_vec()));
            }
            found.primes_used = index + 1;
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

    /// The polynomial with the lowest first term, once `accept` takes it; `None` if the kernel is zero or `primes` are too few.
    pub(crate) fn lift(
        &self,
        samples: &[Sample],
        support: &[Monomial],
        primes: usize,
        control: &Control,
        accept: &dyn Fn(&Polynomial) -> bool,
    ) -> Result<Option<Polynomial>, Stop> {
        if self.corank == 0 {
            return Ok(None);
        }
        let (mut lifter, support) = (self.relation.0.clone(), &support[..self.relation.1]);
        let mut images = images(samples, support, self.primes_used, control)?.take(primes);
        loop {
            let terms =
                lifter.direction().map(|vector| support.iter().cloned().zip(vector).collect_vec());
            if let Some(found) =
                terms.map(|terms| Polynomial::from_terms(support[0].len(), terms)).filter(accept)
            {
                return Ok(Some(found));
            }
            let Some((index, field, matrix)) = images.next() else { return Ok(None) };
            control.report("solving modulo primes", index as u64, None)?;
            let relation = matrix.first_dependency(field, control)?;
            if let Some(relation) = relation.filter(|relation| relation.len() == support.len()) {
                lifter.push(field, &relation);
            }
        }
    }
}
