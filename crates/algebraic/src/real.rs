//! Finding where a formula is real, for the floating methods, which need a range to sample.

use implicitize_algebra::float::magnitude;
use implicitize_algebra::{Control, Rational};
use implicitize_model::{Formula, Interval};
use itertools::Itertools;

use crate::cells::{Sampler, random_symbols};
use crate::system::System;

/// Random values tried for a real point, and afterwards for the extent of the real part.
const SAMPLES: usize = 2000;
/// Steps on the way out from a real point; a gap shorter than one of them is not seen.
const STEPS: usize = 64;
/// Halvings that bring an end within rounding of the boundary.
const BISECTIONS: usize = 52;
/// Each pass moves to the middle of the chords through the last point, which makes them longer.
const PASSES: usize = 3;
/// A range reaches at most this far each way from its real point, if that is near the origin.
const REACH: f64 = 1.0;
/// It reaches this many times farther if the real part ends there, so that a bounded part is taken whole.
const FARTHER: f64 = 8.0;

/// The formula with a range for each parameter that has none, on which it is real as far as a box allows.
///
/// `None` if it has constants or is real nowhere.
pub fn with_real_domain(formula: &Formula, control: &Control) -> Option<Formula> {
    let tower = formula.tower().ok().filter(|_| formula.constants().is_empty())?;
    let is_real = |symbols: &[f64]| formula.evaluate(symbols).iter().all(|x| x.is_finite());
    let random = &mut control.random(0);
    let mut seeds =
        (0..SAMPLES).map(|_| random_symbols(&tower, random)).filter(|s| is_real(s)).collect_vec();
    if seeds.is_empty() {
        let system = System::of(&tower);
        let numbers = system.number_point()?;
        let sampler = Sampler {
            system: &system,
            tower: &tower,
            numbers: &numbers,
            is_invertible: true,
            control,
        };
        for sample in sampler.cells(random).ok()?.0 {
            let targets =
                sample.iter().filter_map(|(v, value)| Some((system.atoms[*v]?, value.to_f64())));
            // Where the atoms are not independent, the symbols themselves come first.
            let plain =
                targets.clone().filter(|target| target.0 < tower.symbols.len()).collect_vec();
            let found = [targets.collect_vec(), plain]
                .into_iter()
                .flat_map(|targets| tower.symbols_at(&targets));
            seeds.extend(found.filter(|s| is_real(s)));
        }
    }
    let mut centre = seeds.into_iter().min_by(|a, b| magnitude(a).total_cmp(&magnitude(b)))?;
    let reach = REACH.max(magnitude(&centre));
    let mut domain = formula.domain().to_vec();
    for axis in (0..PASSES).flat_map(|_| formula.domain().iter().positions(Option::is_none)) {
        let holds = |t: f64| is_real(&[&centre[..axis], &[t], &centre[axis + 1..]].concat());
        let [low, high] = [-reach, reach].map(|way| {
            let end = |factor: f64| last_real(holds, centre[axis], factor * way);
            end(1.0).or_else(|| end(FARTHER)).unwrap_or(centre[axis] + way)
        });
        domain[axis] = Interval::new(Rational::from_f64(low)?, Rational::from_f64(high)?);
        centre[axis] =
            Some(low.midpoint(high)).filter(|&middle| holds(middle)).unwrap_or(centre[axis]);
    }
    Some(formula.clone().with_ranges(domain))
}

/// The last value that `holds` on the way from `start` to `start + way`; `None` if all do.
fn last_real(holds: impl Fn(f64) -> bool, start: f64, way: f64) -> Option<f64> {
    let at = |step: usize| start + way * step as f64 / STEPS as f64;
    let step = (1..=STEPS).find(|&step| !holds(at(step)))?;
    let halve = |[good, bad]: [f64; 2], _| {
        let middle = good.midpoint(bad);
        if holds(middle) { [middle, bad] } else { [good, middle] }
    };
    Some((0..BISECTIONS).fold([at(step - 1), at(step)], halve)[0])
}
