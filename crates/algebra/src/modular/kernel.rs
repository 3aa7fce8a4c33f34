//! Integer kernel vectors of a matrix that is known modulo primes.

use std::cmp::Reverse;

use rug::Integer;

use super::{Field, Lifter, Matrix, primes};
use crate::exact::without_content;
use crate::{Control, Stop};

/// A refused candidate that this many primes confirm is final.
const CONFIRMATIONS: usize = 4;

/// Lifts vectors of the basis [`Echelon::kernel`](super::Echelon::kernel) to coprime integers,
/// the last nonzero one positive.
///
/// `matrix` gives the image modulo a prime, or `None` to skip it; only its kernel matters, so the rows
/// may differ between primes. `wanted` sees the dependent columns in ascending order, and picks one
/// by returning its position in that list. `accept` checks a candidate; if it keeps refusing the
/// same one the result is `None`.
pub fn lift_kernel(
    mut matrix: impl FnMut(Field) -> Option<Matrix>,
    wanted: impl Fn(&[usize]) -> Vec<usize>,
    mut accept: impl FnMut(&[Vec<Integer>]) -> bool,
    control: &Control,
) -> Result<Option<Vec<Vec<Integer>>>, Stop> {
    let mut best = None;
    let mut lifter = Lifter::new(0);
    let mut refused = (Vec::new(), 0);
    for (done, field) in (0..).zip(primes()) {
        control.report("lifting a kernel", done, None)?;
        let Some(image) = matrix(field) else { continue };
        let (length, echelon) = (image.columns(), image.echelon_with(field, control)?);
        let dependent = echelon.dependent_columns();
        let picked = wanted(dependent);
        if picked.is_empty() {
            return Ok(Some(Vec::new()));
        }
        // An unlucky prime makes more columns dependent, or earlier ones.
        let profile = Some((Reverse(dependent.len()), dependent.to_vec()));
        if profile < best {
            continue;
        }
        if profile > best {
            (best, lifter) = (profile, Lifter::new(length * picked.len()));
        }
        // The denominators of all the vectors divide one minor, so they are lifted as one.
        let kernel = echelon.kernel();
        let residues: Vec<f64> = picked.iter().flat_map(|&j| kernel.column(j)).copied().collect();
        lifter.push(field, &residues);
        let Some(joined) = lifter.direction() else { continue };
        let vectors: Vec<_> = joined.chunks(length).map(|v| without_content(v.to_vec())).collect();
        if vectors == refused.0 {
            refused.1 += 1;
        } else if accept(&vectors) {
            return Ok(Some(vectors));
        } else {
            refused = (vectors, 0);
        }
        if refused.1 == CONFIRMATIONS {
            return Ok(None);
        }
    }
    Err(Stop::TooLarge("the coefficients are too long for the supply of primes".into()))
}
