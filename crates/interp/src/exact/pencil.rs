//! The equation as the determinant of a square matrix of moving lines or planes.
//!
//! A plane curve of degree d has d moving lines of degree d - 1, and a patch of bidegree (a, b)
//! without base points has 2ab moving planes of bidegree (2a - 1, b - 1). Either way they form a
//! square pencil sum x_i A_i whose determinant is the equation to the power of the map's degree
//! (Cox, Goldman and Zhang). If one A_i is invertible, the determinant on each line along x_i is a
//! characteristic polynomial. Finding it as a *minimal* polynomial of full degree, and squarefree,
//! shows that the power is 1.

use implicitize_algebra::modular::{Field, Matrix};
use implicitize_algebra::{Monomial, Polynomial, RationalMap, Stop};
use itertools::Itertools;

use super::newton::{self, distinct_nodes};
use super::recurrence::minimal_polynomials;
use super::solver::{Cost, Image, Solver, Start, Trial, twice};
use crate::Method;

/// Lines whose Krylov sequences advance together; their vectors stay in cache.
const LINES_AT_ONCE: usize = 96;

/// The shape of the pencil of a map that may have one.
pub(super) struct Pencil {
    /// The map's numerators and common denominator.
    forms: Vec<Polynomial>,
    /// The number of powers of each parameter in a moving plane, and in its product with a form.
    moving: [usize; 2],
    products: [usize; 2],
    /// The forms in the pencil's order: the eigenvalue, the one set to 1, then those on the grid.
    order: Vec<usize>,
    support: Vec<Monomial>,
}

impl Pencil {
    /// `None` if the map is no plane curve or surface, or plainly has a base point.
    pub(super) fn new(map: &RationalMap) -> Option<Self> {
        let forms = (map.parameters() <= 2).then(|| map.homogeneous())?;
        let degree = |j| forms.iter().map(|form| form.degree_in(j)).max().unwrap_or(0);
        let degrees: Vec<u32> = (0..map.parameters()).map(degree).collect();
        let mut corners = degrees.iter().map(|&degree| [0, degree]).multi_cartesian_product();
        if !corners
            .all(|corner| forms.iter().any(|form| form.coefficient(&Monomial::new(&corner)) != 0))
        {
            return None;
        }
        let (moving, products) = match degrees.iter().map(|&degree| degree as usize).collect_vec()[..]
        {
            [d] => ([d, 1], [2 * d, 1]),
            [a, b] => ([2 * a, b], [3 * a, 2 * b]),
            _ => return None,
        };
        Some(Self {
            order: (0..forms.len()).collect(),
            forms,
            moving,
            products,
            support: Vec::new(),
        })
    }

    /// The size of the matrix, which is the degree of its determinant.
    pub(super) fn size(&self) -> usize {
        self.moving[0] * self.moving[1]
    }

    /// The number of coefficients in the determinant.
    pub(super) fn terms(&self) -> f64 {
        Monomial::count_up_to_degree(self.forms.len() - 1, self.size() as u32)
    }

    /// `None` if there is a base point, the map is many-to-one, or no A_i is invertible.
    pub(super) fn start(mut self, trial: &mut Trial) -> Result<Option<Start>, Stop> {
        trial.control.reserve(self.cost().bytes, "the matrix of moving planes")?;
        let Some(planes) = self.moving_planes(trial)? else { return Ok(None) };
        let (size, field) = (self.size(), trial.field);
        let invertible = |i: &usize| {
            planes.block(i * size..(i + 1) * size, 0..size).echelon(field).rank() == size
        };
        let Some(eigenvalue) = (0..self.forms.len()).find(invertible) else { return Ok(None) };
        self.order.swap(0, eigenvalue);
        self.support = self.monomials();
        let image = twice(|| self.determinant(trial, &planes))?;
        Ok(image.map(|image| Start { method: Method::Syzygy, solver: Box::new(self), image }))
    }

    /// The kernel of (h_i) -> sum h_i f_i. That map is onto exactly when there is no base point.
    fn moving_planes(&self, trial: &Trial) -> Result<Option<Matrix>, Stop> {
        let (size, stride) = (self.size(), self.products[1]);
        let mut matrix = Matrix::zeros(self.products[0] * stride, self.forms.len() * size);
        for (i, form) in self.forms.iter().enumerate() {
            for (monomial, coefficient) in form.terms() {
                let (s, t) = (monomial[0] as usize, monomial.get(1).map_or(0, |&t| t as usize));
                let residue = trial.field.integer(coefficient);
                for k in 0..size {
                    let row = (s + k / self.moving[1]) * stride + t + k % self.moving[1];
                    matrix[(row, i * size + k)] = residue;
                }
            }
        }
        let kernel = matrix.echelon_with(trial.field, trial.control)?.kernel();
        Ok((kernel.columns() == size).then_some(kernel))
    }

    /// The grid indices (i, j) with i + j <= `degree`; a curve has only j = 0.
    fn triangle(&self, degree: usize) -> impl Iterator<Item = (usize, usize)> + use<> {
        let top = if self.forms.len() == 4 { degree } else { 0 };
        (0..=top).flat_map(move |j| (0..=degree - j).map(move |i| (i, j)))
    }

    /// The monomials in the order that [`Self::determinant`] gives their coefficients.
    fn monomials(&self) -> Vec<Monomial> {
        let monomial = |degree: usize, (i, j): (usize, usize)| {
            let mut exponents = [0; 4];
            let powers = [self.size() - degree, degree - i - j, i, j];
            self.order.iter().zip(powers).for_each(|(&form, power)| exponents[form] = power as u32);
            Monomial::new(&exponents[..self.forms.len() - 1])
        };
        (0..=self.size()).flat_map(|k| self.triangle(k).map(move |at| monomial(k, at))).collect()
    }

    fn determinant(&self, trial: &mut Trial, planes: &Matrix) -> Image {
        let (size, field) = (self.size(), trial.field);
        let Some(step) = self.normalized(field, planes) else { return Ok(None) };
        let draw = |count| field.random_vector(count, &mut trial.random);
        let Some(nodes) = distinct_nodes(size + 1, draw, |node| field.to_u32(node)) else {
            return Ok(None);
        };
        let lines = self.triangle(size).collect_vec();
        let mut grids = vec![Matrix::zeros(size + 1, lines[lines.len() - 1].1 + 1); size + 1];
        for batch in lines.chunks(LINES_AT_ONCE) {
            let places: [Vec<f64>; 2] =
                batch.iter().map(|&(i, j)| (nodes[i], nodes[j])).collect::<(_, _)>().into();
            let terms = krylov_terms(trial, &step, &places[..self.forms.len() - 2])?;
            let found =
                minimal_polynomials(field, &terms).filter(|found| found.columns() == size + 1);
            let Some(found) = found else { return Ok(None) };
            if batch[0] == (0, 0)
                && !field.is_squarefree(found.block(0..1, 0..size + 1).transpose().column(0))
            {
                return Ok(None);
            }
            for (k, grid) in grids.iter_mut().enumerate() {
                batch.iter().zip(found.column(size - k)).for_each(|(&at, &value)| grid[at] = value);
            }
        }
        Ok(Some(self.interpolate(field, &nodes, &grids)))
    }

    /// The matrices -A_e^-1 A_i, stacked, where e is the eigenvalue's form.
    fn normalized(&self, field: Field, planes: &Matrix) -> Option<Matrix> {
        let size = self.size();
        let side_by_side = Matrix::from_fn(size, self.forms.len() * size, |row, column| {
            planes[(self.order[column / size] * size + column % size, row)]
        });
        let echelon = side_by_side.echelon(field);
        echelon.pivots().iter().copied().eq(0..size).then(|| {
            let kernel = echelon.kernel();
            kernel.block(0..size, 0..kernel.columns()).transpose()
        })
    }

    /// Grid k holds values of a polynomial of degree k, which its triangle of that size determines.
    fn interpolate(&self, field: Field, nodes: &[f64], grids: &[Matrix]) -> Vec<f64> {
        let (differences, basis) =
            (newton::from_values(field, nodes), newton::to_monomials(field, nodes).transpose());
        let both_ways = |change: &Matrix, grid: &Matrix| {
            let [left, right] = [grid.rows(), grid.columns()].map(|n| change.block(0..n, 0..n));
            left.transpose_multiply(grid, field).multiply(&right, field)
        };
        let coefficients = |(k, grid): (usize, &Matrix)| {
            let square =
                both_ways(&differences, &grid.block(0..k + 1, 0..grid.columns().min(k + 1)));
            let inside = |i, j| if i + j <= k { square[(i, j)] } else { 0.0 };
            let expanded =
                both_ways(&basis, &Matrix::from_fn(square.rows(), square.columns(), inside));
            self.triangle(k).map(move |at| expanded[at])
        };
        grids.iter().enumerate().flat_map(coefficients).collect()
    }
}

/// For each line (x, y), a row of the terms u B^k v, where B = B_0 + x B_1 + y B_2 and `step` stacks the B_i.
fn krylov_terms(trial: &mut Trial, step: &Matrix, places: &[Vec<f64>]) -> Result<Matrix, Stop> {
    let (field, size, lines) = (trial.field, step.columns(), places[0].len());
    // One more column makes each product give the next term as well.
    let mut step = step.clone();
    let weights = Matrix::from_columns(size, [field.random_vector(size, &mut trial.random)]);
    step.append(&step.multiply(&weights, field));
    let start = field.random_vector(size, &mut trial.random);
    let mut vectors = Matrix::from_fn(lines, size, |_, j| start[j]);
    let (mut spread, mut terms) =
        (Matrix::zeros(lines, step.rows()), Matrix::zeros(lines, 2 * size));
    terms.column_mut(0).fill(field.dot(&start, weights.column(0)));
    for k in 1..2 * size {
        trial.control.checkpoint()?;
        for j in 0..size {
            spread.column_mut(j).copy_from_slice(vectors.column(j));
            for (block, place) in (1..).zip(places) {
                field.multiply_into(spread.column_mut(block * size + j), vectors.column(j), place);
            }
        }
        vectors = spread.multiply(&step, field);
        terms.column_mut(k).copy_from_slice(vectors.column(size));
    }
    Ok(terms)
}

impl Solver for Pencil {
    fn support(&self) -> &[Monomial] {
        &self.support
    }

    fn image(&self, trial: &mut Trial) -> Image {
        self.moving_planes(trial)?.map_or(Ok(None), |planes| self.determinant(trial, &planes))
    }

    fn cost(&self) -> Cost {
        let (size, blocks) = (self.size() as f64, self.forms.len() - 1);
        let lines = Monomial::count_up_to_degree(blocks - 1, self.size() as u32);
        let work = 2.0 * lines * size * size * blocks as f64 * (size + 8.0);
        Cost { work, bytes: 16.0 * lines * size + 200.0 * size * size }
    }
}
