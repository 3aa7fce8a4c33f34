//! Polynomials on given monomials that vanish on the image of a map.

use implicitize_algebra::modular::{Field, Matrix, lift_kernel};
use implicitize_algebra::{Control, Integer, Monomial, Polynomial, RationalMap, Stop};
use itertools::Itertools;

/// Samples beyond the number of monomials, against a chance dependency.
const SPARE_ROWS: usize = 4;
/// The most monomials in a matrix that is factorised once: about a minute.
pub(super) const MAX_MONOMIALS: usize = 16_000;
/// The most monomials in one that is factorised for many primes.
pub(super) const MAX_LIFTED_MONOMIALS: usize = 6_000;

/// Refuses an interpolation matrix of `count` monomials past `limit` or the memory limit.
pub(super) fn reserve(
    count: f64,
    limit: usize,
    purpose: &str,
    control: &Control,
) -> Result<(), Stop> {
    if count > limit as f64 {
        return Err(Stop::TooLarge(format!(
            "{purpose} would take more than {limit} monomials, which is the limit; lower the degree, \
             or the number of coordinates or constants"
        )));
    }
    control.reserve(8.0 * count * count, purpose)
}

/// The fields in which `map` is defined, from a place among the primes that the seed and `stream` pick.
pub(super) fn fields<'a>(
    map: &'a RationalMap,
    stream: u64,
    control: &Control,
) -> impl Iterator<Item = Field> + use<'a> {
    let start = rand::RngExt::random_range(&mut control.random(stream), 1 << 22..1 << 23);
    (3..start).rev().filter_map(Field::new).filter(|field| field.map(map).is_some())
}

/// Random points of the image, enough for `count` monomials; `None` if the prime divides a denominator.
pub(super) fn sample(
    map: &RationalMap,
    count: usize,
    field: Field,
    control: &Control,
) -> Option<Vec<Vec<f64>>> {
    Some(field.map(map)?.sample(count + SPARE_ROWS, &mut control.random(field.prime().into())))
}

/// The monomials at random points of the image.
pub(super) fn matrix(
    map: &RationalMap,
    monomials: &[Monomial],
    field: Field,
    control: &Control,
) -> Option<Matrix> {
    Some(field.monomial_matrix(&sample(map, monomials.len(), field, control)?, monomials))
}

/// The relation of each monomial that depends on earlier ones; none if they cannot be confirmed.
pub(super) fn lift(
    map: &RationalMap,
    monomials: &[Monomial],
    control: &Control,
) -> Result<Vec<Polynomial>, Stop> {
    reserve(monomials.len() as f64, MAX_LIFTED_MONOMIALS, "the equations", control)?;
    let polynomial = |vector: &Vec<Integer>| {
        let terms = monomials.iter().cloned().zip(vector.iter().cloned());
        Polynomial::from_terms(map.coordinates().len(), terms).normalized()
    };
    let image = |field| matrix(map, monomials, field, control);
    let vanish =
        |vectors: &[Vec<Integer>]| vectors.iter().all(|v| map.satisfies(&polynomial(v), control));
    let vectors = lift_kernel(image, |dependent| (0..dependent.len()).collect(), vanish, control)?;
    Ok(vectors.iter().flatten().map(polynomial).collect())
}

/// The one relation between `monomials` in the first coordinates, with coefficients that are
/// polynomials of least degree in the others. `None` if `field` is unlucky.
pub(super) fn lift_over_constants(
    map: &RationalMap,
    monomials: &[Monomial],
    field: Field,
    control: &Control,
) -> Result<Option<Polynomial>, Stop> {
    let constants = map.coordinates().len() - monomials[0].len();
    let mut columns: Vec<Monomial> = Vec::new();
    for degree in 0..if constants == 0 { 1 } else { u32::MAX } {
        let count = Monomial::count_up_to_degree(constants, degree) * monomials.len() as f64;
        reserve(count, MAX_LIFTED_MONOMIALS, "an equation with these constants", control)?;
        let factors = Monomial::of_degree(constants, degree);
        let products = factors.iter().cartesian_product(monomials);
        columns.extend(
            products
                .map(|(factor, monomial)| monomial.iter().chain(factor.iter()).copied().collect()),
        );
        // High degrees are tried in strides, or the eliminations would cost far more than the last one.
        if constants > 0 && degree > 8 && degree % (degree / 4) != 0 {
            continue;
        }
        let Some(image) = matrix(map, &columns, field, control) else { break };
        if let Some(relation) = image.first_dependency(field, control)? {
            let used = columns.into_iter().zip(relation).filter(|(_, residue)| *residue != 0.0);
            let support: Vec<Monomial> = used.map(|(monomial, _)| monomial).collect();
            return Ok(lift(map, &support, control)?.pop());
        }
    }
    Ok(None)
}
