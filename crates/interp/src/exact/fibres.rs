//! A plane curve from its fibres.
//!
//! Over x = c the curve's points are the values of y at the roots of x(t) = c, so the minimal
//! polynomial of y modulo that equation is F(c, y) up to a factor, even if the map is many-to-one.

use implicitize_algebra::modular::{Field, Matrix};
use implicitize_algebra::{Monomial, Polynomial, RationalMap, Stop};

use super::assemble::{self, Assembly, assemble};
use super::recurrence::minimal_polynomials;
use super::solver::{Cost, Image, Solver, Start, Trial, distinct_nodes, twice};
use crate::Method;

pub(super) struct Fibres {
    /// The coordinate that is fixed, called x here, and the other.
    axes: [usize; 2],
    /// The degrees of x(t) and y(t).
    degrees: [usize; 2],
    /// How many parameter values give each point.
    sheets: usize,
    support: Vec<Monomial>,
}

impl Fibres {
    pub(super) fn new(map: &RationalMap) -> Self {
        let degree = |i: usize| map.coordinates()[i].degree() as usize;
        let axes = if degree(0) <= degree(1) { [0, 1] } else { [1, 0] };
        Self { axes, degrees: axes.map(degree), sheets: 1, support: Vec::new() }
    }

    pub(super) fn start(mut self, trial: &mut Trial) -> Result<Option<Start>, Stop> {
        trial.control.reserve(self.cost().bytes, "the fibres of the curve")?;
        let probes = trial.field.random_vector(3, &mut trial.random);
        let Some(fibres) = self.polynomials(trial, &probes)?.filter(|found| found.columns() > 1)
        else {
            return Ok(None);
        };
        self.sheets = self.degrees[0] / (fibres.columns() - 1);
        self.support = assemble::support(&self.columns(), self.axes[0], self.sizes()[0]);
        let image = twice(|| self.image(trial))?;
        Ok(image.map(|image| Start { method: Method::Slices, solver: Box::new(self), image }))
    }

    /// The numbers of powers of x and of y in the equation.
    fn sizes(&self) -> [usize; 2] {
        [self.degrees[1], self.degrees[0]].map(|degree| degree / self.sheets + 1)
    }

    /// The powers of y.
    fn columns(&self) -> Vec<Monomial> {
        (0..self.sizes()[1] as u32)
            .map(|power| Monomial::one(2).with_exponent(self.axes[1], power))
            .collect()
    }

    /// The minimal polynomial of y over each node, in the rows.
    fn polynomials(&self, trial: &mut Trial, nodes: &[f64]) -> Result<Option<Matrix>, Stop> {
        let field = trial.field;
        let [x, y] = [0, 1].map(|k| {
            let coordinate = &trial.map.coordinates()[self.axes[k]];
            [coordinate.numerator(), coordinate.denominator()]
                .map(|part| dense(field, part, self.degrees[k]))
        });
        let mut terms = Matrix::zeros(2 * self.degrees[0], nodes.len());
        for (k, &node) in nodes.iter().enumerate() {
            trial.control.checkpoint()?;
            let mut equation = x[0].clone();
            field.add_multiple(&mut equation, -node, &x[1]);
            let functional = field.random_vector(self.degrees[0], &mut trial.random);
            let Some(value) = field.divide_modulo(&y[0], &y[1], &equation) else { return Ok(None) };
            terms
                .column_mut(k)
                .copy_from_slice(&project_powers(field, &equation, value, functional));
        }
        Ok(minimal_polynomials(field, &terms.transpose()))
    }
}

fn dense(field: Field, polynomial: &Polynomial, degree: usize) -> Vec<f64> {
    let mut residues: Vec<f64> =
        polynomial.dense_coefficients().iter().map(|c| field.integer(c)).collect();
    residues.resize(degree + 1, 0.0);
    residues
}

/// The matrix of multiplication by `value` modulo `modulus`.
fn multiplication(field: Field, modulus: &[f64], mut value: Vec<f64>) -> Matrix {
    let degree = modulus.len() - 1;
    let (mut matrix, scale) = (Matrix::zeros(degree, degree), -field.inverse(modulus[degree]));
    for j in 0..degree {
        matrix.column_mut(j).copy_from_slice(&value);
        value.rotate_right(1);
        let carry = field.mul(std::mem::take(&mut value[0]), scale);
        field.add_multiple(&mut value, carry, modulus);
    }
    matrix
}

/// `functional` at the first 2d powers of `value` modulo `modulus`, by Shoup's baby and giant steps.
fn project_powers(
    field: Field,
    modulus: &[f64],
    value: Vec<f64>,
    functional: Vec<f64>,
) -> Vec<f64> {
    let degree = modulus.len() - 1;
    let stride = (2 * degree).isqrt();
    let by_value = multiplication(field, modulus, value);
    let mut power = Matrix::from_fn(degree, 1, |i, _| f64::from(i == 0));
    let (mut babies, mut giants) =
        (Matrix::zeros(degree, stride), Matrix::zeros(degree, (2 * degree).div_ceil(stride)));
    for k in 0..stride {
        babies.column_mut(k).copy_from_slice(power.column(0));
        power = by_value.multiply(&power, field);
    }
    let by_stride = multiplication(field, modulus, power.column(0).to_vec());
    let mut functional = Matrix::from_columns(degree, [functional]);
    for k in 0..giants.columns() {
        giants.column_mut(k).copy_from_slice(functional.column(0));
        functional = by_stride.transpose_multiply(&functional, field);
    }
    let table = babies.transpose_multiply(&giants, field);
    (0..2 * degree).map(|k| table[(k % stride, k / stride)]).collect()
}

impl Solver for Fibres {
    fn support(&self) -> &[Monomial] {
        &self.support
    }

    fn image(&self, trial: &mut Trial) -> Image {
        let (field, [width, height]) = (trial.field, self.sizes());
        let draw = |count| field.random_vector(count, &mut trial.random);
        let Some(nodes) = distinct_nodes(width, draw, |node| field.to_u32(node)) else {
            return Ok(None);
        };
        let fibres = self.polynomials(trial, &nodes)?.filter(|found| found.columns() == height);
        let Some(fibres) = fibres else { return Ok(None) };
        Ok(match assemble(trial, self.axes[0], &nodes, &self.columns(), fibres)? {
            Assembly::Equation(coefficients) => Some(coefficients),
            _ => None,
        })
    }

    fn cost(&self) -> Cost {
        // Fitted to timings: baby and giant steps, then Euclid and the recurrence, then the overhead of short vectors.
        let [degree, lines] = self.degrees.map(|degree| degree as f64 + 1.0);
        let each_line = degree * (degree * (18.0 * degree.sqrt() + 60.0) + 6000.0);
        Cost { work: lines * (each_line + 3.0 * lines * lines), bytes: 120.0 * lines * lines }
    }
}
