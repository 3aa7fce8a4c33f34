//! The determinant of a matrix of polynomials, from its values on a simplex of integer points.

use rayon::prelude::*;

use super::{Candidate, Field, Image, Lifting, Matrix, Problem, Simplex, WideField};
use crate::{Control, Fingerprint, Monomial, Polynomial, Stop};

/// Points evaluated together.
const BLOCK: usize = 256;
/// The bytes for a point of the grid with its long coefficient, and for each of its coordinates.
const POINT_BYTES: f64 = 400.0;
const VARIABLE_BYTES: f64 = 32.0;
/// The most multiplications for one prime: some seconds.
const MAX_WORK: f64 = 2e10;

/// The normalised determinant of a square matrix of polynomials, given by its rows.
///
/// The result is wrong with probability under 2^-100.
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
    control.reserve(
        points * (POINT_BYTES + VARIABLE_BYTES * variables as f64),
        "a symbolic determinant",
    )?;
    if points * (size as f64).powi(3) / 3.0 > MAX_WORK {
        return Err(Stop::TooLarge(format!(
            "a determinant of size {size} with up to {points:.0} terms is past the limit"
        )));
    }
    let (grid, input) =
        (Simplex::new(variables, degree), Fingerprint::new("determinant").with(rows));
    let lifting = Lifting::new("expanding a determinant", input, control);
    let determinant = lifting.run(&Determinant { rows, grid, input, control })?;
    determinant.ok_or_else(|| Stop::TooLarge("no determinant passed the final check".into()))
}

struct Determinant<'a> {
    rows: &'a [Vec<Polynomial>],
    grid: Simplex,
    input: Fingerprint,
    control: &'a Control,
}

impl Problem for Determinant<'_> {
    type Plan = ();
    type Answer = Polynomial;
    type Error = Stop;

    fn admits(&self, field: Field) -> bool {
        field.prime() > self.grid.degree()
    }

    fn plan(&self, field: Field) -> Result<Option<((), Image)>, Stop> {
        Ok(self.image(&(), field)?.map(|image| ((), image)))
    }

    fn image(&self, (): &(), field: Field) -> Result<Option<Image>, Stop> {
        let mut values = values(self.rows, self.grid.monomials(), field, self.control)?;
        let nodes = (0..=self.grid.degree()).map(|node| field.reduce(node.into())).collect();
        self.grid.interpolate(field, &vec![nodes; self.rows[0][0].variables()], &mut values);
        Ok(Some(vec![values]))
    }

    /// A nonzero C is proportional to D exactly when C(a) D(b) = C(b) D(a) for all points a and b.
    fn check(&self, (): &(), candidate: Candidate) -> Result<Option<Polynomial>, Stop> {
        let variables = self.rows[0][0].variables();
        let terms =
            self.grid.monomials().iter().cloned().zip(candidate.vectors.into_iter().flatten());
        let polynomial = Polynomial::from_terms(variables, terms).normalized();
        let bits = |p: &Polynomial| f64::from(p.norm().significant_bits() + 1);
        let height = bits(&polynomial) + self.rows.iter().flatten().map(bits).sum::<f64>();
        let mut random = self.control.random_for(self.input);
        let mut trials = 0..WideField::trials(2.0 * f64::from(self.grid.degree()) + height);
        let agrees = trials.all(|_| {
            let field = WideField::random(&mut random);
            let [(c_a, d_a), (c_b, d_b)] = [(); 2].map(|()| {
                let point = field.random_point(variables, &mut random);
                let value = |entry| field.evaluate(entry, &point);
                let rows = self.rows.iter().map(|row| row.iter().map(value).collect());
                (value(&polynomial), field.determinant(rows.collect()))
            });
            if polynomial.is_zero() { d_a == 0 } else { field.mul(c_a, d_b) == field.mul(c_b, d_a) }
        });
        Ok(agrees.then_some(polynomial))
    }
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
