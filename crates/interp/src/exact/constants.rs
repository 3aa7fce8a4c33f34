//! Equations with named constants, found one constant at a time.
//!
//! In many variables an equation fills little of its predicted polytope. So, as in Zippel's sparse
//! interpolation, fix a constant at a random value and solve the smaller problem: its terms are the
//! only ones to look for at any other value. The cost then follows the true number of terms.

use implicitize_algebra::modular::Matrix;
use implicitize_algebra::{Integer, Polynomial, RationalMap};
use itertools::Itertools;

use super::assemble::{self, Assembly, assemble};
use super::slices;
use super::solver::{Start, Trial};
use crate::Error;

/// Values of the constant that may fail in a row before the first one is taken to be the unlucky one.
const MAX_FAILURES: usize = 4;

/// The coordinates that are bare parameters, as named constants are.
pub(super) fn bare_coordinates(
    map: &RationalMap,
) -> impl DoubleEndedIterator<Item = usize> + Clone {
    (0..map.coordinates().len()).filter(|&i| map.coordinates()[i].as_variable().is_some())
}

/// The map of the slice on which the bare coordinate `axis` is `value`; `None` if it degenerates there.
pub(super) fn slice_at(map: &RationalMap, axis: usize, value: Integer) -> Option<RationalMap> {
    let parameter = map.coordinates()[axis].as_variable()?;
    let values =
        (0..map.parameters()).map(|j| (j == parameter).then(|| value.clone())).collect_vec();
    let slice = map.project(&others(map, axis)).specialize(&values)?;
    let varies = slice.coordinates().iter().all(|coordinate| coordinate.degree() > 0);
    (varies && slice.dimension() == slice.parameters()).then_some(slice)
}

/// The positions of the coordinates other than `axis`.
pub(super) fn others(map: &RationalMap, axis: usize) -> Vec<usize> {
    (0..map.coordinates().len()).filter(|&i| i != axis).collect()
}

/// Adds slices across the bare coordinate `axis` until they determine the equation; `start_slice` solves the first.
pub(super) fn start(
    trial: &mut Trial,
    axis: usize,
    start_slice: impl FnOnce(&mut Trial) -> Result<Option<Start>, Error>,
) -> Result<Option<Start>, Error> {
    let (field, map, control) = (trial.field, trial.map, trial.control);
    let level = field.random(&mut trial.random);
    let slice_map = |level: f64| slice_at(map, axis, Integer::from(level as i32));
    let first = slice_map(level).and_then(|slice| Some(start_slice(&mut trial.branch(&slice)?)));
    let Some(Start { solver, image, .. }) = first.transpose()?.flatten() else { return Ok(None) };
    let widen = |monomial: &[u32]| {
        [&monomial[..axis], &[0], &monomial[axis..]].concat().into_iter().collect()
    };
    let columns = solver.support().iter().map(|monomial| widen(monomial)).collect_vec();

    let (mut levels, mut images, mut failures) = (vec![level], vec![image], 0);
    let mut count: usize = 2;
    let coefficients = loop {
        while levels.len() < count {
            control.report("adding a constant", levels.len() as u64, None)?;
            let level = field.random(&mut trial.random);
            let slice = slice_map(level).filter(|_| !levels.contains(&level));
            let image = slice.and_then(|slice| Some(solver.image(&mut trial.branch(&slice)?)));
            match image.transpose()?.flatten() {
                Some(image) => {
                    levels.push(level);
                    images.push(image);
                    failures = 0;
                }
                None if failures == MAX_FAILURES => return Ok(None),
                None => failures += 1,
            }
        }
        let slices = Matrix::from_columns(columns.len(), &images[..count]).transpose();
        count = match assemble(trial, axis, &levels[..count], &columns, slices)? {
            Assembly::TooFew if count < levels.len() => return Ok(None),
            Assembly::TooFew => count + 1 + count / 8,
            Assembly::Enough(count) => count,
            Assembly::Equation(coefficients) => break coefficients,
        };
    };
    let terms = assemble::support(&columns, axis, count).into_iter().zip(coefficients);
    Ok(slices::resume(
        map,
        &Polynomial::from_terms(map.coordinates().len(), terms),
        bare_coordinates(map),
    ))
}
