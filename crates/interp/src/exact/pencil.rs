//! The equation as the determinant of a square matrix of moving lines or planes.
//!
//! A plane curve of degree d has d moving lines of degree d - 1, and a patch of bidegree (a, b)
//! without base points has 2ab moving planes of bidegree (2a - 1, b - 1). Either way they form a
//! square pencil sum x_i A_i whose determinant is the equation to the power of the map's degree
//! (Cox, Goldman and Zhang). If one A_i is invertible, that is a characteristic polynomial, and
//! finding it squarefree shows that the power is 1. Times the minor that the kernel's basis leaves,
//! the determinant is a resultant, with integer coefficients: those need the fewest primes.

use implicitize_algebra::modular::Matrix;
use implicitize_algebra::{Monomial, Polynomial, RationalMap, Stop};
use itertools::Itertools;

use super::characteristic::characteristic;
use super::solver::{Cost, Image, Solver, Start, Trial, twice};
use crate::Method;

/// A basis of the moving planes, in columns, and the minor that makes their determinant a resultant.
type Planes = (Matrix, f64);

/// The shape of the pencil of a map that may have one.
pub(super) struct Pencil {
    map: RationalMap,
    /// The map's numerators and common denominator.
    forms: Vec<Polynomial>,
    /// The number of powers of each parameter in a moving plane, and in its product with a form.
    moving: [usize; 2],
    products: [usize; 2],
    /// The forms in the pencil's order: the eigenvalue, the one set to 1, then the others.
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
            map: map.clone(),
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
            planes.0.block(i * size..(i + 1) * size, 0..size).echelon(field).rank() == size
        };
        let Some(eigenvalue) = (0..self.forms.len()).find(invertible) else { return Ok(None) };
        self.order.swap(0, eigenvalue);
        self.support = self.powers().map(|powers| self.monomial(powers)).collect();
        let image = twice(|| self.determinant(trial, &planes))?;
        Ok(image.map(|image| Start { method: Method::Syzygy, solver: Box::new(self), image }))
    }

    /// The kernel of (h_i) -> sum h_i f_i. That map is onto exactly when there is no base point.
    fn moving_planes(&self, trial: &Trial) -> Result<Option<Planes>, Stop> {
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
        let echelon = matrix.echelon_with(trial.field, trial.control)?;
        Ok((echelon.dependent_columns().len() == size).then(|| (echelon.kernel(), echelon.minor())))
    }

    /// The powers (k, i, j) of the eigenvalue and of the last two forms in the pencil's order.
    fn powers(&self) -> impl Iterator<Item = (usize, usize, usize)> + use<> {
        let (size, is_surface) = (self.size(), self.forms.len() == 4);
        (0..=size).flat_map(move |k| {
            let top = if is_surface { size - k } else { 0 };
            (0..=top).flat_map(move |j| (0..=size - k - j).map(move |i| (k, i, j)))
        })
    }

    fn monomial(&self, (k, i, j): (usize, usize, usize)) -> Monomial {
        let mut exponents = [0; 4];
        let powers = [k, self.size() - k - i - j, i, j];
        self.order.iter().zip(powers).for_each(|(&form, power)| exponents[form] = power as u32);
        Monomial::new(&exponents[..self.forms.len() - 1])
    }

    fn determinant(&self, trial: &mut Trial, (planes, minor): &Planes) -> Image {
        let (size, field) = (self.size(), trial.field);
        let side_by_side = Matrix::from_fn(size, self.forms.len() * size, |row, column| {
            planes[(self.order[column / size] * size + column % size, row)]
        });
        let lead = side_by_side.block(0..size, 0..size).echelon(field).determinant();
        let Some(solved) = side_by_side.eliminate_square(field) else { return Ok(None) };
        let matrices =
            (0..self.forms.len() - 1).map(|i| solved.block(0..size, i * size..(i + 1) * size));
        let Some(tables) = characteristic(trial, &matrices.collect_vec())? else { return Ok(None) };
        let mut image = Vec::with_capacity(self.support.len());
        self.powers().for_each(|(k, i, j)| image.push(tables[k][(i, j)]));
        field.scale_all(&mut image, field.mul(lead, *minor));
        Ok(Some(image))
    }
}

impl Solver for Pencil {
    fn support(&self) -> &[Monomial] {
        &self.support
    }

    fn image(&self, trial: &mut Trial) -> Image {
        let other = (*trial.map != self.map).then(|| Self::new(trial.map));
        let source = other.as_ref().map_or(Some(self), Option::as_ref);
        let Some(source) = source.filter(|source| source.moving == self.moving) else {
            return Ok(None);
        };
        source.moving_planes(trial)?.map_or(Ok(None), |planes| self.determinant(trial, &planes))
    }

    fn cost(&self) -> Cost {
        // Fitted to timings: the products for each degree and their divisions, then the moving planes.
        let (size, terms) = (self.size() as f64, self.terms());
        let products = (self.forms.len() - 2) as f64 * size + 60.0;
        let work = size * (terms * products + 100.0 * size * size);
        Cost { work, bytes: 60.0 * terms + 600.0 * size * size }
    }
}
