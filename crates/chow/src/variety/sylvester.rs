//! The cone over a space curve as a resultant.
//!
//! Two planes through a vertex and a symbolic point meet the curve at one parameter value if the line
//! between those meets the curve, or if the planes coincide. So for a parameterization of degree d their
//! resultant, of degree 2d, is the cone times the d-th power of the plane in which they coincide.

use implicitize_algebra::modular::normalized_determinant;
use implicitize_algebra::{Integer, Monomial, Polynomial};

use super::Variety;
use super::brackets::minor;
use super::error::{Result, VarietyError};

/// The factors of Sylvester's resultant for a space curve; all are normalised.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SylvesterCone {
    /// The resultant: `plane` to the power `exponent`, times `cone` to the number of times it is covered.
    pub resultant: Polynomial,
    /// The extraneous plane, through the three points.
    pub plane: Polynomial,
    /// The degree of the parameterization.
    pub exponent: u32,
    /// The cone over the curve.
    pub cone: Polynomial,
}

impl Variety {
    /// The cone over a space curve with the first point as its vertex. Each other point fixes one of the planes.
    pub fn sylvester_cone(&self, points: &[[Integer; 3]; 3]) -> Result<SylvesterCone> {
        self.require_space_curve()?;
        let forms = self.member().homogeneous();
        let exponent = forms.iter().map(Polynomial::degree).fold(0, u32::max);
        let constant = |value: Integer| Polynomial::constant(3, value);
        let lifted = |point: &[Integer; 3]| {
            point.iter().cloned().chain([1.into()]).map(constant).collect::<Vec<_>>()
        };
        let symbolic: Vec<_> =
            (0..3).map(|i| Polynomial::variable(3, i)).chain([Polynomial::one(3)]).collect();
        // The plane through the symbolic point, the vertex and `point`, at `other`.
        let plane_at = |point: &[Integer; 3], other: Vec<Polynomial>| {
            minor(&[symbolic.clone(), lifted(&points[0]), lifted(point), other], &[0, 1, 2, 3])
        };
        let size = 2 * exponent as usize;
        let mut rows = vec![vec![Polynomial::zero(3); size]; size];
        for (block, point) in rows.chunks_mut(size / 2).zip(&points[1..]) {
            for power in 0..=exponent {
                let coefficients =
                    forms.iter().map(|form| constant(form.coefficient(&Monomial::new(&[power]))));
                let entry = plane_at(point, coefficients.collect());
                (power as usize..)
                    .zip(&mut *block)
                    .for_each(|(column, row)| row[column] = entry.clone());
            }
        }
        let resultant = normalized_determinant(&rows, self.control())?;
        if resultant.is_zero() {
            return Err(VarietyError::Unlucky);
        }
        let plane = plane_at(&points[1], lifted(&points[2])).normalized();
        let power = (0..exponent).try_fold(resultant.clone(), |rest, _| rest.divide(&plane));
        let cone = power.ok_or(VarietyError::Unverified)?.squarefree_part();
        if !self.family.satisfies(&cone, self.control()) {
            return Err(VarietyError::Unverified);
        }
        Ok(SylvesterCone { resultant, plane, exponent, cone })
    }

    pub(super) fn require_space_curve(&self) -> Result<()> {
        let is_space_curve = (self.dimension(), self.ambient(), self.values.len()) == (1, 3, 0);
        if is_space_curve { Ok(()) } else { Err(VarietyError::NotSpaceCurve) }
    }
}
