//! Deciding that the rank of a matrix drops nowhere but on the object.
//!
//! From the critical degree on, it drops at a point p exactly when all the syzygies vanish at p for
//! some parameter value, possibly complex or infinite. Away from base points that makes p the image
//! of the value. Over a base point of a surface such p fill a line, which lies on the surface, or else
//! a plane or more, which is extraneous; the first case is that of a local complete intersection.

use implicitize_algebra::modular::{Field, Matrix};
use implicitize_algebra::{Control, Fingerprint, Polynomial, Random};

use crate::relations::{Products, positions};
use crate::{Degree, Error, SyzygyMatrix};

/// Random primes tried before a failed test is believed. One that passes is a proof.
const TRIALS: usize = 3;

impl SyzygyMatrix {
    /// Whether the rank is proved to drop only on the object, whose dimension is given.
    pub(crate) fn certify(
        &self,
        forms: &[Polynomial],
        dimension: usize,
        control: &Control,
    ) -> Result<bool, Error> {
        if let Some(mu) = self.mu() {
            return Ok(self.nu().in_parameter(0) + 1 >= mu.iter().rev().take(2).sum::<u32>());
        }
        if self.is_linear(forms, dimension, control)? {
            return Ok(true);
        }
        if !self.reaches_critical_degree() {
            return Ok(false);
        }
        if self.base_points() == 0 {
            return Ok(true);
        }
        let mut random = control.random(0);
        let fields = control.random_fields(Fingerprint::new("base points").with(forms));
        for field in fields.take(if self.map().parameters() == 2 { TRIALS } else { 0 }) {
            let matrix = self.base_point_test(forms, field, &mut random, control)?;
            if matrix.rows() == matrix.echelon_with(field, control)?.rank() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether hyperplanes cut the object out; each then stands in the matrix, times the identity.
    pub(crate) fn is_linear(
        &self,
        forms: &[Polynomial],
        dimension: usize,
        control: &Control,
    ) -> Result<bool, Error> {
        let constant = Products::new(forms, self.degree(), &self.nu().map(|_, _| 0), control)?;
        Ok(constant.all_syzygies(control)?.len() + dimension + 1 == forms.len())
    }

    /// How far the forms' multiples are from filling their degree; from the critical degree on, the number of base points.
    pub(crate) fn base_points(&self) -> usize {
        let products = self.degree().plus(self.nu()).count(self.map().parameters());
        self.columns() + products - self.rows() * (self.map().coordinates().len() + 1)
    }

    fn reaches_critical_degree(&self) -> bool {
        let reaches = |degree: &Degree, nu: &Degree| {
            let critical = degree.critical(self.map().parameters());
            nu.bounds().iter().zip(critical.bounds()).all(|(given, least)| given >= least)
        };
        let reversed = |d: &Degree| d.map(|j, _| d.bounds()[d.bounds().len() - 1 - j]);
        reaches(self.degree(), self.nu()) || reaches(&reversed(self.degree()), &reversed(self.nu()))
    }

    /// A matrix whose rows are dependent if some base point has a plane over it.
    ///
    /// That plane meets the span of n - 1 random points. So the syzygies restricted to the span, and
    /// the forms times each of the points, have a common zero, and their multiples cannot fill a degree.
    fn base_point_test(
        &self,
        forms: &[Polynomial],
        field: Field,
        random: &mut Random,
        control: &Control,
    ) -> Result<Matrix, Error> {
        let (width, span) = (forms.len(), forms.len() - 2);
        let products = Products::new(forms, self.degree(), self.nu(), control)?.matrix(field);
        let rows = positions(&self.degree().plus(self.nu()).monomials(2));
        let points: Vec<_> = (0..span).map(|_| field.random_vector(width, random)).collect();
        let shifts = self.degree().monomials(2);
        // Random combinations of the syzygies' multiples span as much, with far fewer columns.
        let syzygies = Matrix::from_fn(self.rows() * width, self.columns(), |i, j| {
            field.integer(&self.syzygy(j)[i])
        });
        let height = rows.len() * span;
        let mut matrix = Matrix::zeros(height, height);
        for shift in &shifts {
            let weights = Matrix::from_fn(self.columns(), height, |_, _| field.random(random));
            let combined = syzygies.multiply(&weights, field);
            for (m, monomial) in self.monomials().iter().enumerate() {
                let row = rows[&(monomial * shift)] * span;
                for j in 0..height {
                    let plane = &combined.column(j)[m * width..][..width];
                    for (entry, point) in matrix.column_mut(j)[row..].iter_mut().zip(&points) {
                        *entry = field.add(*entry, field.dot(plane, point));
                    }
                }
            }
        }
        matrix.append(&Matrix::from_fn(height, products.columns() * span, |i, j| {
            if i % span == j % span { products[(i / span, j / span)] } else { 0.0 }
        }));
        Ok(matrix)
    }
}
