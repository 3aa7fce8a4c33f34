//! The interpolation matrix made block triangular.
//!
//! Write the coefficient of each monomial in the other variables in Newton's basis of x, at nodes
//! c_0, c_1, .... On the slice x = c_k only the first k + 1 basis polynomials are not zero, so each
//! slice brings one *layer* of new unknowns. For a dense surface of degree D the cost falls from
//! D^9 / 648 to D^7 / 168. A slice may leave several solutions; all are carried on, and points off
//! the slices decide at the end.

use std::collections::BTreeMap;

use implicitize_algebra::modular::{Field, Matrix, rows_for};
use implicitize_algebra::{Integer, Monomial, RationalMap, Stop};

use super::MONOMIAL_BYTES;
use super::sample::{Sampler, easiest_parameter};
use crate::exact::solver::{Cost, Image, Solver, Trial, distinct_nodes};

/// Solutions that may be carried, beyond the size of the first layer, before giving up.
const SPARE_SOLUTIONS: usize = 64;

pub(in crate::exact) struct Layers {
    axis: usize,
    /// The equation's powers of x beside one monomial differ by multiples of this.
    stride: u32,
    /// The monomials free of x, those with most powers of x first, and the lowest power of each.
    columns: Vec<Monomial>,
    lowest: Vec<u32>,
    /// Layer k has the first `sizes[k]` columns.
    sizes: Vec<usize>,
    /// Layer after layer.
    support: Vec<Monomial>,
    cost: Cost,
}

impl Layers {
    /// Layers that cover `support`; `None` if slices along `axis` cannot be sampled.
    pub(super) fn new(map: &RationalMap, support: &[Monomial], axis: usize) -> Option<Self> {
        let degree = f64::from(easiest_parameter(map, axis)?.1);
        let mut ranges: BTreeMap<Monomial, (u32, u32)> = BTreeMap::new();
        let mut stride = Integer::new();
        for monomial in support {
            let power = monomial[axis];
            let (low, high) =
                ranges.entry(monomial.with_exponent(axis, 0)).or_insert((power, power));
            stride.gcd_u_mut(power.abs_diff(*low));
            (*low, *high) = (power.min(*low), power.max(*high));
        }
        let stride = stride.to_u32()?.max(1);
        let mut runs: Vec<_> = ranges
            .into_iter()
            .map(|(m, (low, high))| (m, low, (high - low) / stride + 1))
            .collect();
        runs.sort_by_key(|(_, _, length)| std::cmp::Reverse(*length));
        let sizes: Vec<usize> =
            (0..runs.first()?.2).map(|k| runs.partition_point(|run| run.2 > k)).collect();
        let layer = |(&size, k): (&usize, u32)| {
            runs[..size]
                .iter()
                .map(move |(monomial, low, _)| monomial.with_exponent(axis, low + k * stride))
        };
        let support: Vec<Monomial> = sizes.iter().zip(0..).flat_map(layer).collect();
        // Fitted to timings: a row's monomials, its point, and the root that puts the point on its slice.
        let each_row = 20.0 * runs.len() as f64 + 3000.0 + 500.0 * degree * (degree - 1.0);
        let work = sizes.iter().map(|&size| Cost::of_kernel(size).work + 1e5).sum::<f64>()
            + support.len() as f64 * each_row;
        let cost = Cost {
            work,
            bytes: 1.1 * Cost::of_kernel(runs.len()).bytes + MONOMIAL_BYTES * support.len() as f64,
        };
        let (columns, lowest) = runs.into_iter().map(|(monomial, low, _)| (monomial, low)).unzip();
        Some(Self { axis, stride, columns, lowest, sizes, support, cost })
    }

    pub(super) fn axis(&self) -> usize {
        self.axis
    }

    /// For each layer, the Newton coefficients (rows) of the solutions on all slices (columns).
    fn solve_slices(
        &self,
        trial: &mut Trial,
        levels: &[f64],
        nodes: &[f64],
    ) -> Result<Option<Vec<Matrix>>, Stop> {
        let field = trial.field;
        let Some(sampler) = Sampler::new(trial, self.axis) else { return Ok(None) };
        let wanted: Vec<_> =
            levels.iter().zip(&self.sizes).map(|(&c, &size)| (c, rows_for(size + 1))).collect();
        let Some(slices) = sampler.points(trial, &wanted) else { return Ok(None) };
        let mut layers: Vec<Matrix> = Vec::new();
        for (k, mut points) in slices.into_iter().enumerate() {
            let (size, carried) = (self.sizes[k], layers.first().map_or(0, Matrix::columns));
            if carried > 1 {
                let Some(more) = sampler.points(trial, &[(levels[k], carried - 1)]) else {
                    return Ok(None);
                };
                points.iter_mut().zip(&more[0]).for_each(|(values, more)| values.extend(more));
            }
            // The unknowns are the slice's own coefficients in this layer, and a mix of the carried solutions.
            let (known, newest) = self.on_slice(field, &layers, levels[k], &nodes[..=k]);
            let finished = field.monomial_matrix(&points, &self.columns[size..]);
            let right_side = finished.multiply(&known.block(size..known.rows(), 0..carried), field);
            drop(finished);
            let mut system = field.monomial_matrix(&points, &self.columns[..size]);
            system.append(&right_side);
            let kernel = system.echelon_with(field, trial.control)?.kernel();
            if !(1..=self.sizes[0] + SPARE_SOLUTIONS).contains(&kernel.columns()) {
                return Ok(None);
            }
            let mix = kernel.block(size..size + carried, 0..kernel.columns());
            let earlier = known.block(0..size, 0..carried).multiply(&mix, field);
            let mut layer = kernel.block(0..size, 0..kernel.columns());
            for j in 0..layer.columns() {
                field.add_multiple(layer.column_mut(j), -1.0, earlier.column(j));
                field.multiply_all(layer.column_mut(j), &newest);
            }
            if mix != Matrix::from_fn(1, 1, |_, _| 1.0) {
                layers.iter_mut().for_each(|layer| *layer = layer.multiply(&mix, field));
            }
            layers.push(layer);
        }
        Ok(Some(layers))
    }

    /// What `layers` add to each column's coefficient at x = `level`, and the inverse of the next layer's weight there.
    fn on_slice(
        &self,
        field: Field,
        layers: &[Matrix],
        level: f64,
        nodes: &[f64],
    ) -> (Matrix, Vec<f64>) {
        let mut known =
            Matrix::zeros(self.columns.len(), layers.first().map_or(0, Matrix::columns));
        let mut weight = 1.0;
        for (layer, &node) in layers.iter().zip(nodes) {
            (0..layer.columns())
                .for_each(|j| field.add_multiple(known.column_mut(j), weight, layer.column(j)));
            weight = field.mul(weight, field.sub(nodes[layers.len()], node));
        }
        let powers = field.powers(&[level], self.lowest.iter().copied().max().unwrap_or(0));
        let mut shifts: Vec<f64> =
            self.lowest.iter().map(|&low| powers[(0, low as usize)]).collect();
        (0..known.columns()).for_each(|j| field.multiply_all(known.column_mut(j), &shifts));
        field.scale_all(&mut shifts, weight);
        field.invert_all(&mut shifts);
        (known, shifts)
    }

    /// The solutions' coefficients on the support.
    fn expand(&self, field: Field, layers: &[Matrix], nodes: &[f64]) -> Matrix {
        let basis = field.newton_basis(nodes);
        let solution = |j: usize| {
            let mut coefficients = Vec::with_capacity(self.support.len());
            for (power, &size) in self.sizes.iter().enumerate() {
                let mut sum = vec![0.0; size];
                (power..layers.len()).for_each(|k| {
                    field.add_multiple(&mut sum, basis[(power, k)], layers[k].column(j))
                });
                coefficients.extend(sum);
            }
            coefficients
        };
        Matrix::from_columns(self.support.len(), (0..layers[0].columns()).map(solution))
    }

    /// Among `solutions`, the one that vanishes off the slices too and has the least leading monomial.
    fn least_solution(&self, trial: &mut Trial, solutions: Matrix) -> Option<Vec<f64>> {
        let field = trial.field;
        let points = trial.sample(rows_for(solutions.columns()));
        let values = field.monomial_matrix(&points, &self.support).multiply(&solutions, field);
        let solutions = solutions.multiply(&values.echelon(field).kernel(), field);
        let count = solutions.columns();
        if count <= 1 {
            return (count == 1).then(|| solutions.column(0).to_vec());
        }
        let mut descending: Vec<usize> = (0..self.support.len()).collect();
        descending.sort_by(|&a, &b| self.support[b].cmp(&self.support[a]));
        let by_monomial =
            Matrix::from_fn(count, descending.len(), |j, i| solutions[(descending[i], j)]);
        let leads = by_monomial.clone().echelon(field).pivots().to_vec();
        let higher = Matrix::from_fn(count - 1, count, |i, j| by_monomial[(j, leads[i])]);
        Some(solutions.multiply(&higher.echelon(field).kernel(), field).column(0).to_vec())
    }
}

impl Solver for Layers {
    fn support(&self) -> &[Monomial] {
        &self.support
    }

    fn image(&self, trial: &mut Trial) -> Image {
        let field = trial.field;
        let node = |level: f64| field.pow(level, self.stride.into());
        // A level that the coordinate takes has points over the prime field.
        let draw = |count| trial.sample(count).swap_remove(self.axis);
        let Some(levels) =
            distinct_nodes(self.sizes.len(), draw, |level| field.to_u32(node(level)))
        else {
            return Ok(None);
        };
        let nodes: Vec<f64> = levels.iter().map(|&level| node(level)).collect();
        let Some(layers) = self.solve_slices(trial, &levels, &nodes)? else { return Ok(None) };
        Ok(self.least_solution(trial, self.expand(field, &layers, &nodes)))
    }

    fn cost(&self) -> Cost {
        self.cost
    }
}
