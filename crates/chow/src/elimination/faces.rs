//! The A-discriminant as a product of resultants.
//!
//! The resultant of `f` and its derivatives `x_i df/dx_i` is the principal determinant `E_A`. By
//! Gelfand, Kapranov and Zelevinsky it is the product of the discriminants of all faces of `A`,
//! each to a known power. Inverting that triangular relation gives the discriminant of `A`.

use super::error::{EliminationError, Result, within};
use super::horn::is_defective;
use super::recipe::{Factor, Recipe};
use super::terms::{Support, cayley, in_own_lattice};
use implicitize_algebra::rug::ops::Pow;
use implicitize_algebra::{Control, Integer, Monomial};
use implicitize_polytope::{Lattice, Polytope};
use itertools::Itertools;
use std::collections::BTreeSet;

/// The most faces of a Newton polytope.
const MAX_FACES: f64 = 5000.0;

impl Recipe {
    pub(super) fn discriminant(support: Support, control: &Control) -> Result<Recipe> {
        if support[0].len() > 1 {
            // The matrix has several rows for each monomial; see that it fits before any work.
            control.reserve(128.0 * (support.len() as f64).powi(2), "the resultant matrix")?;
        }
        if is_defective(&support, control) {
            return Err(EliminationError::Defective);
        }
        let polytope = Polytope::from_points(&support, control)?;
        let degree = support.iter().map(|point| point.iter().sum::<i64>()).fold(0, i64::max);
        let dimension = polytope.dimension();
        let full =
            u32::try_from(degree).map(|d| Monomial::count_up_to_degree(dimension, d).round());
        let (factors, divisor) = if full == Ok(support.len() as f64) {
            form_factor(&support, degree, control)?
        } else {
            (face_factors(&support, &polytope, control)?, 1.into())
        };
        let vertices = support.iter().positions(|point| polytope.vertices().contains(point));
        let references = vec![vertices.collect(), vec![0, support.len() - 1]];
        // The classical discriminant of x^d + 1 has the sign (-1)^(d (d - 1) / 2).
        let negative_at_reference = dimension == 1 && degree % 4 >= 2;
        Ok(Recipe { supports: vec![support], factors, divisor, references, negative_at_reference })
    }
}

/// For all monomials of a degree `d` in `m` homogeneous variables, the resultant of the partial
/// derivatives is the discriminant times `d^(((d - 1)^m - (-1)^m) / d)`.
fn form_factor(
    support: &Support,
    degree: i64,
    control: &Control,
) -> Result<(Vec<Factor>, Integer)> {
    let count = support[0].len() + 1;
    let (mut supports, mut sources) = (vec![Vec::new(); count], Vec::new());
    for (axis, derivative) in supports.iter_mut().enumerate() {
        for (source, point) in support.iter().enumerate() {
            let power = point.get(axis).copied().unwrap_or(degree - point.iter().sum::<i64>());
            if power > 0 {
                let lowered = point.iter().enumerate().map(|(i, x)| x - i64::from(i == axis));
                derivative.push(lowered.collect());
                sources.push((source, power));
            }
        }
    }
    let factor = Factor::new(supports, sources, control)?;
    let exponent = ((degree - 1).pow(count as u32) - (-1i64).pow(count as u32)) / degree;
    Ok((vec![factor], Integer::from(degree).pow(exponent as u32)))
}

/// The principal determinants of the faces, with the powers that leave the discriminant.
fn face_factors(support: &Support, polytope: &Polytope, control: &Control) -> Result<Vec<Factor>> {
    let faces = faces(support, polytope)?;
    // The power of each face's discriminant that is still to be supplied.
    let mut owed = vec![0; faces.len()];
    owed[0] = 1;
    let mut factors = Vec::new();
    for (place, face) in faces.iter().enumerate() {
        let power = owed[place];
        if power == 0 {
            continue;
        }
        let (own, _) = in_own_lattice(&[face.iter().map(|&i| support[i].clone()).collect()])?;
        let mut factor = Factor { power, ..principal_determinant(face, &own, control)? };
        let cone = cayley(&own);
        for (smaller, owed) in faces.iter().zip(&mut owed).skip(place + 1) {
            let inside = smaller.iter().map(|point| face.binary_search(point).ok());
            if let Some(inside) = inside.collect::<Option<Vec<_>>>() {
                let (index, volume) = multiplicity(&cone, &inside, control)?;
                *owed -= power * (volume * &index).to_i64_wrapping();
                factor.suspects.lcm_mut(&index);
            }
        }
        factors.push(factor);
    }
    Ok(factors)
}

/// The points of every face, larger faces first.
fn faces(support: &Support, polytope: &Polytope) -> Result<Vec<Vec<usize>>> {
    let mut faces = BTreeSet::from([(0..support.len()).collect_vec()]);
    for facet in polytope.facets() {
        let tight = support.iter().map(|point| facet.is_tight(point)).collect_vec();
        let meets =
            faces.iter().map(|face| face.iter().copied().filter(|&i| tight[i]).collect_vec());
        faces.extend(meets.filter(|meet| !meet.is_empty()).collect_vec());
        within("the number of faces of the Newton polytope", faces.len() as f64, MAX_FACES)?;
    }
    Ok(faces.into_iter().sorted_by_key(|face| std::cmp::Reverse(face.len())).collect())
}

/// The resultant of `f` and the `x_i df/dx_i`, for a face with these coefficients and exponents.
fn principal_determinant(face: &[usize], own: &[Support], control: &Control) -> Result<Factor> {
    let cone = cayley(own);
    let row =
        |axis: usize| face.iter().zip(&cone).map(move |(&source, point)| (source, point[axis]));
    let count = cone[0].len();
    Factor::new(vec![own[0].clone(); count], (0..count).flat_map(row).collect(), control)
}

/// The two factors of the power of a face's discriminant in the principal determinant: the index
/// of its lattice, and the volume that the other points leave free at the apex of the quotient cone.
fn multiplicity(cone: &Support, face: &[usize], control: &Control) -> Result<(Integer, Integer)> {
    let lattice = Lattice::new(&face.iter().map(|&i| cone[i].clone()).collect_vec())?;
    let quotient = lattice.orthogonal().basis()?;
    let image = |point: &Vec<i64>| {
        let value = |form: &Vec<i64>| {
            let terms = form.iter().zip(point).map(|(&a, &x)| i128::from(a) * i128::from(x));
            i64::try_from(terms.sum::<i128>()).map_err(|_| implicitize_polytope::Error::Overflow)
        };
        quotient.iter().map(value).try_collect()
    };
    let mut images: Support = cone.iter().map(image).try_collect()?;
    let whole = Polytope::from_points(&images, control)?;
    images.retain(|point| point.iter().any(|&x| x != 0));
    let beyond = Polytope::from_points(&images, control)?;
    let mut volume = whole.normalized_volume(control)?;
    if beyond.dimension() == whole.dimension() {
        volume -= beyond.normalized_volume(control)?;
    }
    Ok((lattice.index(), volume))
}
