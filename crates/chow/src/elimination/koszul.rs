//! The value of a sparse resultant, as the determinant of a Koszul complex.
//!
//! Let `Q_i` be the Newton polytopes and `δ` a small generic shift. Level `k` of the complex has,
//! for each set `I` of `k` polynomials, the lattice points of `δ` plus the `Q_i` outside `I`; its
//! maps multiply by the polynomials. It is exact just when the resultant is not zero, and then the
//! resultant is an alternating product of minors. They are chosen afresh at each point, so unlike
//! Macaulay's quotient this never gives 0/0.

use super::error::Result;
use super::terms::Support;
use implicitize_algebra::modular::{Field, Matrix};
use implicitize_algebra::{Control, Integer};
use implicitize_polytope::{Constraint, Polytope};
use itertools::Itertools;
use std::collections::{BTreeMap, HashMap};

/// A matrix entry that is a coefficient or its negative.
struct Entry {
    row: usize,
    coefficient: usize,
    sign: f64,
}

/// For each set of polynomials at one level, its lattice points and their places in the level.
type Level = BTreeMap<Vec<usize>, HashMap<Vec<i64>, usize>>;

pub(super) struct Complex {
    /// The size of level 0.
    rows: usize,
    /// For each later level, the image of each of its basis vectors.
    maps: Vec<Vec<Vec<Entry>>>,
}

impl Complex {
    pub(super) fn new(supports: &[Support], control: &Control) -> Result<Complex> {
        let points = shifted_sum(supports, control)?;
        let rows = points.len();
        let mut level = Level::from([(Vec::new(), points.into_iter().zip(0..).collect())]);
        let mut maps = Vec::new();
        while !level.is_empty() {
            let (next, map) = next_level(&level, supports, control)?;
            let size = level.values().map(HashMap::len).sum::<usize>();
            control.reserve(16.0 * size as f64 * map.len() as f64, "the resultant matrix")?;
            maps.push(map);
            level = next;
        }
        maps.pop();
        Ok(Complex { rows, maps })
    }

    /// About how many operations a value takes.
    pub(super) fn cost(&self) -> f64 {
        let mut rows = self.rows as f64;
        let step = |map: &Vec<Vec<Entry>>| {
            let cost = rows * rows * map.len() as f64 / 2.0;
            rows = map.len() as f64 - rows;
            cost
        };
        self.maps.iter().map(step).sum()
    }

    /// The resultant at these coefficients, with a sign that depends only on the supports.
    pub(super) fn evaluate(
        &self,
        field: Field,
        coefficients: &[f64],
        control: &Control,
    ) -> Result<f64> {
        // The basis vectors of the level above that its own minor left unused.
        let mut places = (0..self.rows).map(Some).collect_vec();
        let (mut rows, mut parts) = (self.rows, [1.0, 1.0]);
        for (depth, map) in self.maps.iter().enumerate() {
            let mut matrix = Matrix::zeros(rows, map.len());
            for (column, entries) in map.iter().enumerate() {
                let column = matrix.column_mut(column);
                for entry in entries {
                    if let Some(row) = places[entry.row] {
                        column[row] = entry.sign * coefficients[entry.coefficient];
                    }
                }
            }
            let echelon = matrix.echelon_with(field, control)?;
            if echelon.rank() < rows {
                return Ok(0.0);
            }
            let unused = echelon.dependent_columns();
            let crossings: usize = unused.iter().enumerate().map(|(place, &j)| j - place).sum();
            let minor =
                if crossings.is_multiple_of(2) { echelon.minor() } else { -echelon.minor() };
            parts[depth % 2] = field.mul(parts[depth % 2], minor);
            (rows, places) = (unused.len(), vec![None; map.len()]);
            unused.iter().enumerate().for_each(|(place, &j)| places[j] = Some(place));
        }
        Ok(field.mul(parts[0], field.inverse(parts[1])))
    }
}

/// The lattice points of the Minkowski sum shifted by `ε (1, ..., 1) + ε^2 e_1 + ε^3 e_2 + ...`.
fn shifted_sum(supports: &[Support], control: &Control) -> Result<Support> {
    let mut sum = Polytope::from_points(&supports[0], control)?;
    for support in &supports[1..] {
        sum = sum.minkowski_sum(&Polytope::from_points(support, control)?, control)?;
    }
    let mut receding = sum.facets();
    receding.retain(|Constraint { normal, .. }| {
        let rates = [normal.iter().sum::<Integer>()].into_iter().chain(normal.iter().cloned());
        rates.map(|rate| rate.cmp0()).find(|sign| sign.is_ne()).is_some_and(|sign| sign.is_lt())
    });
    // A generic translate holds as many lattice points as its volume, on average.
    control.reserve(8.0 * sum.volume(control)?.to_f64().powi(2), "the resultant matrix")?;
    let mut points = sum.lattice_points(control)?;
    points.retain(|point| receding.iter().all(|facet| !facet.is_tight(point)));
    Ok(points)
}

/// The next level and its map to this one. Minkowski sums cancel, so a point belongs to a sum
/// without `Q_i` when adding each exponent of polynomial `i` puts it in the sum with `Q_i`.
fn next_level(
    level: &Level,
    supports: &[Support],
    control: &Control,
) -> Result<(Level, Vec<Vec<Entry>>)> {
    let moved = |point: &[i64], sign: i64, by: &[i64]| {
        point.iter().zip(by).map(|(a, b)| a + sign * b).collect_vec()
    };
    let offsets: Vec<usize> =
        (0..supports.len()).map(|i| supports[..i].iter().map(Vec::len).sum()).collect();
    let image = |set: &[usize], point: &[i64]| -> Option<Vec<Entry>> {
        let mut entries = Vec::new();
        for (place, &index) in set.iter().enumerate() {
            let targets = level.get(&[&set[..place], &set[place + 1..]].concat())?;
            let sign = if place % 2 == 0 { 1.0 } else { -1.0 };
            for (exponent, coefficient) in supports[index].iter().zip(offsets[index]..) {
                entries.push(Entry {
                    row: *targets.get(&moved(point, 1, exponent))?,
                    coefficient,
                    sign,
                });
            }
        }
        Some(entries)
    };
    let (mut next, mut map, mut stored) = (Level::new(), Vec::new(), 0);
    for (set, points) in level {
        for (index, support) in
            supports.iter().enumerate().skip(set.last().map_or(0, |last| last + 1))
        {
            control.checkpoint()?;
            let larger = [set, &[index][..]].concat();
            for point in points.keys().map(|point| moved(point, -1, &support[0])).sorted() {
                if let Some(entries) = image(&larger, &point) {
                    stored += size_of_val(&entries[..]);
                    control.reserve(stored as f64, "the resultant matrix")?;
                    next.entry(larger.clone()).or_default().insert(point, map.len());
                    map.push(entries);
                }
            }
        }
    }
    Ok((next, map))
}
