//! The gradings of an image: the weights w for which its ideal is homogeneous.
//!
//! That is so exactly when the image is stable under x_i -> λ^(w_i) x_i, that is, when the field
//! (w_i x_i) is tangent to it. So at each point w lies in the row space of the logarithmic Jacobian
//! matrix (t_j / x_i) dx_i/dt_j. This finds the gradings that the parameterization hides, too.

use itertools::Itertools;
use rug::Integer;

use crate::modular::{Field, Lifting, Matrix};
use crate::{Control, Fingerprint, Polynomial, Random, RationalMap, Stop};

/// Points in a row that must add no condition. One fails to do so by chance about once in a prime's worth.
const IDLE_POINTS: usize = 2;
/// Points that may be special, for each one that is needed, before the prime is taken to be unlucky.
const TRIES: usize = 8;

impl RationalMap {
    /// A basis of the weights of the coordinates under which the ideal of the image is homogeneous.
    ///
    /// Each has coprime entries, and its last nonzero one is positive and at a place where the others
    /// are zero. One that is no grading is given with probability under 2^-100.
    pub fn gradings(&self, control: &Control) -> Result<Vec<Vec<Integer>>, Stop> {
        let (input, dimension) = (Fingerprint::new("gradings").with(self), self.dimension());
        let conditions = |field: Field| {
            self.conditions(dimension, field, &mut control.random(field.prime().into()))
        };
        let all = |dependent: &[usize]| (0..dependent.len()).collect();
        let hold = |weights: &[Vec<Integer>]| self.are_gradings(weights, dimension, control);
        let lifting = Lifting::new("finding the gradings", input, control);
        Ok(lifting.kernel(conditions, all, hold)?.unwrap_or_default())
    }

    /// Rows whose kernel is the gradings: the normals (x_i dF/dx_i) at random points.
    fn conditions(&self, dimension: usize, field: Field, random: &mut Random) -> Option<Matrix> {
        let mut normals = Matrix::zeros(self.coordinates().len(), 0);
        let mut idle = 0;
        while idle < IDLE_POINTS {
            let mut tangents = (0..TRIES).filter_map(|_| self.tangents(field, random));
            let expected = dimension + self.zero_coordinates().count();
            let rank = normals.columns();
            let echelon = tangents.find_map(|tangents| {
                Some(tangents.transpose().echelon(field)).filter(|found| found.rank() == expected)
            })?;
            normals.append(&echelon.kernel());
            let independent = normals.clone().echelon(field);
            let columns = independent.pivots().iter().map(|&j| normals.column(j));
            normals = Matrix::from_columns(normals.rows(), columns);
            idle = if normals.columns() == rank { idle + 1 } else { 0 };
        }
        Some(normals.transpose())
    }

    /// Whether the weights leave the rank of the tangents as it is, at random points modulo random primes.
    fn are_gradings(&self, weights: &[Vec<Integer>], dimension: usize, control: &Control) -> bool {
        // A false weight gives a nonzero minor, whose degree and height are at most these sums.
        let parts = || self.coordinates().iter().flat_map(|c| [c.numerator(), c.denominator()]);
        let degree: f64 = parts().map(|part| f64::from(part.degree())).sum();
        let heights = parts().map(|part| part.norm() * (part.degree() + 1) * self.parameters());
        let all = heights.chain(weights.iter().flatten().cloned());
        let bits = all.map(|height| f64::from(height.significant_bits() + 1)).sum();
        let input = Fingerprint::new("checking gradings").with(self);
        let (fields, mut random) =
            (control.random_fields(input), control.random_for(input.with(&0u32)));
        let expected = dimension + self.zero_coordinates().count();
        let trials = fields.filter_map(|field| {
            let mut matrix = self.tangents(field, &mut random)?;
            let entry = |i: usize, j: usize| field.integer(&weights[j][i]);
            matrix.append(&Matrix::from_fn(matrix.rows(), weights.len(), entry));
            Some(matrix.echelon(field).rank() <= expected)
        });
        trials.take(Field::trials(degree, bits)).all(|passed| passed)
    }

    /// The logarithmic Jacobian at a random point, with a row for each coordinate; `None` at a zero or a pole.
    ///
    /// A coordinate that is identically zero may have any weight, and gets a column of its own.
    fn tangents(&self, field: Field, random: &mut Random) -> Option<Matrix> {
        let point = field.random_vector(self.parameters(), random);
        let zeros = self.zero_coordinates().collect_vec();
        let mut matrix = Matrix::zeros(self.coordinates().len(), point.len() + zeros.len());
        for (i, coordinate) in self.coordinates().iter().enumerate() {
            if let Ok(k) = zeros.binary_search(&i) {
                matrix[(i, point.len() + k)] = 1.0;
                continue;
            }
            let top = logarithmic_gradient(coordinate.numerator(), field, &point)?;
            let bottom = logarithmic_gradient(coordinate.denominator(), field, &point)?;
            (0..point.len()).for_each(|j| matrix[(i, j)] = field.sub(top[j], bottom[j]));
        }
        Some(matrix)
    }

    fn zero_coordinates(&self) -> impl Iterator<Item = usize> {
        self.coordinates().iter().positions(|coordinate| coordinate.numerator().is_zero())
    }
}

/// The values of (t_j / f) df/dt_j; `None` if f vanishes.
fn logarithmic_gradient(f: &Polynomial, field: Field, point: &[f64]) -> Option<Vec<f64>> {
    let (mut value, mut gradient) = (0.0, vec![0.0; point.len()]);
    for (monomial, coefficient) in f.terms() {
        let powers = || monomial.iter().enumerate().filter(|(_, power)| **power > 0);
        let term = powers().fold(field.integer(coefficient), |product, (j, &power)| {
            field.mul(product, field.pow(point[j], power.into()))
        });
        value = field.add(value, term);
        for (j, &power) in powers() {
            gradient[j] = field.reduce(gradient[j] + field.reduce(power.into()) * term);
        }
    }
    field.scale_all(&mut gradient, field.inverse(value));
    (value != 0.0).then_some(gradient)
}
