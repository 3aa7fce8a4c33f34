//! Ranks of the interpolation matrix H, whose kernel is the syzygies (Syzygies, sections 4 and 5).
//!
//! H has a row for each sample (t, x), and a column for each product of a monomial in t with a
//! coordinate or 1. A higher degree only adds columns, so one growing elimination gives every rank.

use implicitize_algebra::modular::{Field, Matrix};
use implicitize_algebra::{Control, Monomial, Stop};

use super::Samples;

/// Some of the samples modulo a prime, as one vector for each parameter and coordinate.
pub(super) struct Residues {
    pub(super) field: Field,
    parameters: Vec<Vec<f64>>,
    coordinates: Vec<Vec<f64>>,
}

impl Residues {
    /// `None` if the prime divides a denominator.
    pub(super) fn new(samples: &Samples, indices: &[usize], field: Field) -> Option<Self> {
        let column =
            |j: usize| indices.iter().map(|&k| field.rational(&samples.rows[k].1[j])).collect();
        let mut parameters: Vec<Vec<f64>> =
            (0..samples.rows[0].1.len()).map(column).collect::<Option<_>>()?;
        let coordinates = parameters.split_off(samples.parameters);
        Some(Self { field, parameters, coordinates })
    }

    fn len(&self) -> usize {
        self.parameters[0].len()
    }

    /// For each monomial in turn, its column and then its products with the chosen coordinates.
    pub(super) fn products(&self, monomials: &[Monomial], coordinates: &[usize]) -> Matrix {
        let (plain, width) =
            (self.field.monomial_matrix(&self.parameters, monomials), coordinates.len() + 1);
        let mut matrix =
            Matrix::from_fn(self.len(), monomials.len() * width, |i, j| plain[(i, j / width)]);
        for m in 0..monomials.len() {
            for (place, &i) in (m * width + 1..).zip(coordinates) {
                self.field.multiply_all(matrix.column_mut(place), &self.coordinates[i]);
            }
        }
        matrix
    }
}

/// The ranks of H in each total degree, found as they are asked for.
pub(super) struct Ranks<'a> {
    residues: &'a Residues,
    control: &'a Control,
    /// Independent columns, each 1 at its pivot row and 0 at those of the earlier ones.
    basis: Vec<(usize, Vec<f64>)>,
    known: Vec<usize>,
}

impl<'a> Ranks<'a> {
    pub(super) fn new(residues: &'a Residues, control: &'a Control) -> Self {
        Self { residues, control, basis: Vec::new(), known: Vec::new() }
    }

    pub(super) fn at(&mut self, nu: u32) -> Result<usize, Stop> {
        let coordinates: Vec<usize> = (0..self.residues.coordinates.len()).collect();
        for degree in self.known.len() as u32..=nu {
            self.control.report("finding the degree", degree.into(), None)?;
            let monomials = Monomial::of_degree(self.residues.parameters.len(), degree);
            let added = self.residues.products(&monomials, &coordinates);
            (0..added.columns()).for_each(|j| self.add(added.column(j).to_vec()));
            self.known.push(self.basis.len());
        }
        Ok(self.known[nu as usize])
    }

    /// Whether the rank is that of the rows, so that it says nothing about the object.
    pub(super) fn is_saturated(&mut self, nu: u32) -> Result<bool, Stop> {
        Ok(self.at(nu)? == self.residues.len())
    }

    fn add(&mut self, mut column: Vec<f64>) {
        let field = self.residues.field;
        for (pivot, earlier) in &self.basis {
            let factor = -column[*pivot];
            field.add_multiple(&mut column[*pivot..], factor, &earlier[*pivot..]);
        }
        if let Some(pivot) = column.iter().position(|&entry| entry != 0.0) {
            let inverse = field.inverse(column[pivot]);
            field.scale_all(&mut column, inverse);
            self.basis.push((pivot, column));
        }
    }
}
