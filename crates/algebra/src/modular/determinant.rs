//! The determinant of a matrix of polynomials, from its values on a simplex of integer points.

use std::collections::HashMap;

use rayon::prelude::*;

use super::{Field, Lifter, Matrix, primes};
use crate::{Control, Monomial, Polynomial, Stop};

/// Points evaluated together.
const BLOCK: usize = 256;
/// Primes that must leave a candidate unchanged.
const CONFIRMATIONS: usize = 5;
/// The most multiplications for one prime: some seconds.
const MAX_WORK: f64 = 2e10;

/// The normalised determinant of a square matrix of polynomials, given by its rows.
///
/// The result agrees with the determinant, up to a factor, modulo five more primes than it was lifted from.
/// Panics if the matrix is empty or not square.
pub fn normalized_determinant(
    rows: &[Vec<Polynomial>],
    control: &Control,
) -> Result<Polynomial, Stop> {
    let size = rows.len();
    assert!(size > 0 && rows.iter().all(|row| row.len() == size), "the matrix is not square");
    let variables = rows[0][0].variables();
    let degree = (0..size).filter_map(|j| rows.iter().map(|row| row[j].degree()).max()).sum();
    let points = Monomial::count_up_to_degree(variables, degree);
    control.reserve(points * (400.0 + 32.0 * variables as f64), "a symbolic determinant")?;
    if points * (size as f64).powi(3) / 3.0 > MAX_WORK {
        return Err(Stop::TooLarge(format!(
            "a determinant of size {size} with up to {points:.0} terms is past the limit"
        )));
    }
    let grid = Simplex::new(variables, degree);
    let mut lifter = Lifter::new(grid.points.len());
    let (mut candidate, mut unchanged) = (Some(Vec::new()), 0);
    for (done, field) in (0..).zip(primes()) {
        control.report("expanding a determinant", done, None)?;
        let mut values = values(rows, &grid.points, field, control)?;
        // A zero image leaves the candidate as it is, which at the start is the zero polynomial.
        if values.iter().any(|&value| value != 0.0) {
            grid.interpolate(&mut values, field);
            lifter.push(field, &values);
            let lifted = lifter.direction();
            if lifted.is_none() || lifted != candidate {
                (candidate, unchanged) = (lifted, 0);
                continue;
            }
        }
        unchanged += 1;
        if let Some(coefficients) = candidate.take_if(|_| unchanged >= CONFIRMATIONS) {
            let terms = grid.points.into_iter().zip(coefficients);
            return Ok(Polynomial::from_terms(variables, terms).normalized());
        }
    }
    Err(Stop::TooLarge("the coefficients are too long for the supply of primes".into()))
}

/// The determinant at each point.
fn values(
    rows: &[Vec<Polynomial>],
    points: &[Monomial],
    field: Field,
    control: &Control,
) -> Result<Vec<f64>, Stop> {
    let size = rows.len();
    let entries: Vec<_> = rows.iter().flatten().map(|entry| field.polynomial(entry)).collect();
    let of_block = |block: &[Monomial]| {
        let axis =
            |j: usize| block.iter().map(|point| point.get(j).map_or(0.0, |&x| x.into())).collect();
        let axes: Vec<Vec<f64>> = (0..block[0].len().max(1)).map(axis).collect();
        let table: Vec<_> = entries.iter().map(|entry| entry.evaluate(&axes)).collect();
        let at = |k: usize| Matrix::from_fn(size, size, |i, j| table[i * size + j][k]);
        (0..block.len()).map(|k| Ok(at(k).echelon_with(field, control)?.determinant())).collect()
    };
    let blocks: Result<Vec<Vec<f64>>, Stop> = points.par_chunks(BLOCK).map(of_block).collect();
    Ok(blocks?.concat())
}

/// The points with nonnegative integer coordinates of bounded sum; each is also a monomial.
struct Simplex {
    degree: u32,
    points: Vec<Monomial>,
    /// The positions of the points on each line parallel to an axis, one axis after another.
    lines: Vec<Vec<usize>>,
}

impl Simplex {
    fn new(variables: usize, degree: u32) -> Self {
        let points = Monomial::up_to_degree(variables, degree);
        let position: HashMap<&Monomial, usize> = points.iter().zip(0..).collect();
        let mut lines = Vec::new();
        for axis in 0..variables {
            for start in points.iter().filter(|point| point[axis] == 0 && point.degree() < degree) {
                let steps = 0..=degree - start.degree();
                lines.push(steps.map(|step| position[&start.with_exponent(axis, step)]).collect());
            }
        }
        Self { degree, points, lines }
    }

    /// Turns values into coefficients: divided differences along every axis, then Newton's form expanded.
    fn interpolate(&self, values: &mut [f64], field: Field) {
        let mut inverses: Vec<f64> = (0..=self.degree).map(f64::from).collect();
        field.invert_all(&mut inverses);
        for line in &self.lines {
            for (order, &inverse) in inverses[..line.len()].iter().enumerate().skip(1) {
                for k in (order..line.len()).rev() {
                    let difference = field.sub(values[line[k]], values[line[k - 1]]);
                    values[line[k]] = field.mul(difference, inverse);
                }
            }
        }
        for line in &self.lines {
            for node in (1..line.len() - 1).rev() {
                for k in node..line.len() - 1 {
                    let lowered = values[line[k]] - node as f64 * values[line[k + 1]];
                    values[line[k]] = field.reduce(lowered);
                }
            }
        }
    }
}
