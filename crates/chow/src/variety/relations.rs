//! Polynomials on given monomials that vanish on the image of a map.

use std::collections::{BTreeMap, BTreeSet};

use implicitize_algebra::modular::{Field, Lifting, Matrix, rows_for};
use implicitize_algebra::{Control, Fingerprint, Integer, Monomial, Polynomial, RationalMap, Stop};
use itertools::Itertools;

/// The most monomials in a matrix that is factorised once: about a minute.
pub(super) const MAX_MONOMIALS: usize = 16_000;
/// The most monomials in one that is factorised for many primes.
pub(super) const MAX_LIFTED_MONOMIALS: usize = 6_000;
/// The most monomials in coordinates and constants that are sorted into blocks.
const MAX_CANDIDATES: f64 = 1e6;
/// The greatest sum of the cubes of the sizes of those blocks: about a minute.
const MAX_WORK: f64 = 1e12;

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

/// Random fields in which `map` is defined, for a rank that nothing else will check.
pub(super) fn fields<'a>(
    map: &'a RationalMap,
    purpose: &str,
    control: &Control,
) -> impl Iterator<Item = Field> + use<'a> {
    let fields = control.random_fields(Fingerprint::new(purpose).with(map));
    fields.filter(|field| field.map(map).is_some())
}

/// The fields to try in turn for a search whose findings are then lifted and checked.
pub(super) fn guides(map: &RationalMap, control: &Control) -> impl Iterator<Item = Field> {
    let lifting = Lifting::new("searching", Fingerprint::new("guides").with(map), control);
    lifting.guides(|field| field.map(map).is_some())
}

/// Random points of the image, enough for `count` monomials; `None` if the prime divides a denominator.
pub(super) fn sample(
    map: &RationalMap,
    count: usize,
    field: Field,
    control: &Control,
) -> Option<Vec<Vec<f64>>> {
    Some(field.map(map)?.sample(rows_for(count), &mut control.random(field.prime().into())))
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
    let lifting =
        Lifting::new("lifting a kernel", Fingerprint::new("relations").with(map), control);
    let vectors = lifting.kernel(image, |dependent| (0..dependent.len()).collect(), vanish)?;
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
    let (constants, gradings) =
        (map.coordinates().len() - monomials[0].len(), map.gradings(control)?);
    // The relation is homogeneous in every grading, so it lies in one block.
    let mut blocks: BTreeMap<Vec<Integer>, Vec<Monomial>> = BTreeMap::new();
    let mut work = 0.0;
    for degree in 0..if constants == 0 { 1 } else { u32::MAX } {
        control.report("interpolating coefficients", degree.into(), None)?;
        let mut grown = BTreeSet::new();
        let count = Monomial::count_up_to_degree(constants, degree) * monomials.len() as f64;
        for factor in (count <= MAX_CANDIDATES)
            .then(|| Monomial::of_degree(constants, degree))
            .ok_or_else(too_many_constants)?
        {
            for monomial in monomials {
                let product: Monomial = monomial.iter().chain(factor.iter()).copied().collect();
                let weights =
                    gradings.iter().map(|grading| weight(grading, &product)).collect_vec();
                blocks.entry(weights.clone()).or_default().push(product);
                grown.insert(weights);
            }
        }
        for block in grown.iter().map(|weights| &blocks[weights]) {
            work += (block.len() as f64).powi(3);
            if work > MAX_WORK {
                return Err(too_many_constants());
            }
            reserve(block.len() as f64, MAX_LIFTED_MONOMIALS, "the equations", control)?;
            let Some(image) = matrix(map, block, field, control) else { return Ok(None) };
            if let Some(relation) = image.first_dependency(field, control)? {
                let used = block.iter().zip(relation).filter(|(_, residue)| *residue != 0.0);
                let support = used.map(|(monomial, _)| monomial.clone()).collect_vec();
                return Ok(lift(map, &support, control)?.pop());
            }
        }
    }
    Ok(None)
}

fn too_many_constants() -> Stop {
    Stop::TooLarge(
        "the equations' degree in the constants is past the limit; give some of them numbers"
            .into(),
    )
}

fn weight(weights: &[Integer], monomial: &Monomial) -> Integer {
    weights.iter().zip(monomial.iter()).map(|(weight, exponent)| weight * exponent).sum()
}
