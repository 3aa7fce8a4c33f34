//! The monomials of the columns.

use std::collections::BTreeSet;

use implicitize_algebra::modular::primes;
use implicitize_algebra::{Control, Monomial, RationalMap};

use super::{InterpolationError, MatrixOptions};

/// Floating factorisations of this many columns take about half a minute.
pub(crate) const MAX_COLUMNS: usize = 3000;

/// The highest degree that has at most `columns` monomials.
pub(crate) fn degree_within(variables: usize, columns: usize) -> u32 {
    let fits = |&degree: &u32| Monomial::count_up_to_degree(variables, degree) <= columns as f64;
    (0..columns as u32).take_while(fits).last().unwrap_or(0)
}

impl InterpolationError {
    pub(crate) fn too_many_monomials(cause: impl Into<String>, variables: usize) -> Self {
        Self::TooManyMonomials {
            cause: cause.into(),
            limit: MAX_COLUMNS,
            highest: degree_within(variables, MAX_COLUMNS),
        }
    }
}

/// All monomials up to `degree`, ascending.
pub(crate) fn simplex(variables: usize, degree: u32) -> Result<Vec<Monomial>, InterpolationError> {
    if degree == 0 {
        return Err(InterpolationError::Invalid("the degree must be at least 1".into()));
    }
    if degree > degree_within(variables, MAX_COLUMNS) {
        return Err(InterpolationError::too_many_monomials(
            format!("degree {degree} in {variables} variables"),
            variables,
        ));
    }
    Ok(Monomial::up_to_degree(variables, degree))
}

/// The support that `options` ask for, or else the one predicted for `map`; ascending.
pub(super) fn choose(
    variables: usize,
    map: Option<&RationalMap>,
    options: &MatrixOptions,
) -> Result<Vec<Monomial>, InterpolationError> {
    let support: BTreeSet<Monomial> = match (&options.support, options.degree, map) {
        (Some(support), ..) => support.iter().cloned().collect(),
        (_, Some(degree), _) => return simplex(variables, degree),
        (.., Some(map)) => predicted(map, &options.control)?,
        _ => {
            return Err(InterpolationError::Invalid(
                "without a rational formula, a support or a degree must be given".into(),
            ));
        }
    };
    if let Some(monomial) = support.iter().find(|monomial| monomial.len() != variables) {
        return Err(
            crate::Error::SupportShape { expected: variables, found: monomial.len() }.into()
        );
    }
    // Rows are built from tables of all powers up to the highest.
    match support.last().map(Monomial::degree) {
        None | Some(0) => Err(InterpolationError::Invalid(
            "the support needs a monomial that is not constant".into(),
        )),
        Some(degree) if support.len().max(degree as usize) > MAX_COLUMNS => {
            Err(InterpolationError::too_many_monomials("the support", variables))
        }
        Some(_) => Ok(support.into_iter().collect()),
    }
}

fn predicted(
    map: &RationalMap,
    control: &Control,
) -> Result<BTreeSet<Monomial>, InterpolationError> {
    let lattice_points = || {
        let polytope = implicitize_polytope::predict(map, control)?;
        let count = polytope.count_lattice_points_up_to(MAX_COLUMNS as u64, control)?;
        Ok::<_, crate::Error>(count.map(|_| polytope.lattice_points(control)).transpose()?)
    };
    let too_many =
        || InterpolationError::too_many_monomials("the predicted support", map.coordinates().len());
    let points = lattice_points()?.ok_or_else(too_many)?;
    Ok(points.iter().map(|point| point.iter().map(|&exponent| exponent as u32).collect()).collect())
}

/// The monomials that divide one of `support`, ascending.
pub(super) fn with_divisors(support: &[Monomial]) -> Result<Vec<Monomial>, InterpolationError> {
    let (mut closed, mut waiting) = (BTreeSet::new(), support.to_vec());
    while let Some(monomial) = waiting.pop() {
        if closed.len() > MAX_COLUMNS {
            return Err(InterpolationError::too_many_monomials(
                "the Chebyshev basis",
                monomial.len(),
            ));
        }
        if closed.insert(monomial.clone()) {
            let lowered = |i| Some(monomial.with_exponent(i, monomial[i].checked_sub(1)?));
            waiting.extend((0..monomial.len()).filter_map(lowered));
        }
    }
    Ok(closed.into_iter().collect())
}

/// The support of a hypersurface's equation, found modulo one prime, if its degree is at most `highest`.
///
/// Rounding hides the true degree: over a patch, far lower degrees vanish to sixteen digits.
pub(crate) fn lowest_support(
    map: &RationalMap,
    highest: u32,
    control: &Control,
) -> Result<Option<Vec<Monomial>>, InterpolationError> {
    // The first primes are the ones that inputs are built around.
    let mut fields = primes().skip(100 + (control.seed() % 100) as usize);
    let (field, reduced) =
        fields.find_map(|field| Some((field, field.map(map)?))).ok_or(crate::Error::Unverified)?;
    let mut degree = highest.min(4);
    loop {
        let monomials = Monomial::up_to_degree(map.coordinates().len(), degree);
        control.reserve(8.0 * (monomials.len() as f64).powi(2), "the search for the degree")?;
        let points = reduced.sample(monomials.len() + 8, &mut control.random(0));
        if let Some(relation) =
            field.monomial_matrix(&points, &monomials).first_dependency(field, control)?
        {
            return Ok(Some(
                monomials
                    .into_iter()
                    .zip(relation)
                    .filter(|(_, c)| *c != 0.0)
                    .map(|(m, _)| m)
                    .collect(),
            ));
        }
        if degree == highest {
            return Ok(None);
        }
        degree = highest.min(degree + degree / 2);
    }
}
