//! Cones that cut out a variety of dimension k, codimension c and degree D.
//!
//! Split the homogeneous coordinates into k + 1 forms u and c forms y, so that the *axis* u = 0 misses
//! the variety. Then at most D of its points lie over each value of u. The cone whose vertex is the part
//! of the axis where l(y) = 0 holds a point exactly when l agrees there with one of those D. If any c of
//! the forms l are independent, a point on (c - 1) D + 1 cones agrees with the same one c times, and is it.

use implicitize_algebra::{Integer, Polynomial, Random, RationalMap};
use implicitize_interp::Error::NotHypersurface;
use itertools::Itertools;
use rand::RngExt;

use super::error::{Result, VarietyError};
use super::{ConeMethod, Equations, Variety, substitute_quotients};

/// Axes tried, with ever larger coefficients.
const TRIALS: i64 = 40;
/// Vertices that may be unlucky before their axis is given up.
const SPARE_VERTICES: usize = 4;
/// The bytes of one term of a cone, while it is expanded.
const TERM_BYTES: f64 = 200.0;

/// Cones over a variety whose intersection is the variety.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cones {
    /// The cones: irreducible, and each of the variety's degree.
    pub equations: Equations,
    /// For each cone, points that span its vertex, in homogeneous coordinates with the weight last.
    pub vertices: Vec<Vec<Vec<Integer>>>,
}

/// The linear space where each of the first k + 1 coordinates is this combination of the others and 1.
struct Axis(Vec<Vec<i64>>);

impl Axis {
    /// The point of the axis with these last homogeneous coordinates.
    fn point(&self, y: &[Integer]) -> Vec<Integer> {
        let combine = |row: &Vec<i64>| row.iter().zip(y).map(|(&a, y)| a * y.clone()).sum();
        self.0.iter().map(combine).chain(y.iter().cloned()).collect()
    }

    /// The point with `y` = (0, ..., 0, before, 1, 0, ..., 0), the 1 being at `place`.
    fn spanning_point(&self, place: usize, before: i64) -> Vec<Integer> {
        let entry = |j: usize| if j + 1 == place { before } else { i64::from(j == place) };
        self.point(&(0..self.0[0].len()).map(|j| entry(j).into()).collect_vec())
    }

    /// Points that span the vertex y_0 + λ y_1 + λ^2 y_2 + ... = 0.
    fn vertex(&self, lambda: i64) -> Vec<Vec<Integer>> {
        (1..self.0[0].len()).map(|place| self.spanning_point(place, -lambda)).collect()
    }

    /// The forms u and then l, of homogeneous coordinates with the weight last.
    fn projection(&self, lambda: i64, coordinates: &[Polynomial]) -> Vec<Polynomial> {
        let (first, y) = coordinates.split_at(self.0.len());
        let u = self.0.iter().zip(first).map(|(row, x)| {
            row.iter().zip(y).fold(x.clone(), |sum, (&a, y)| sum - y.scale(&a.into()))
        });
        let l = y.iter().rev().cloned().reduce(|sum, y| sum.scale(&lambda.into()) + y);
        u.chain(l).collect()
    }
}

impl Variety {
    /// Cones that cut out the variety: (c - 1) D + 1 of them in codimension c and degree D, and at least
    /// one more than there are coordinates. A hypersurface is its own cone.
    pub fn cones(&self) -> Result<Cones> {
        let method = match self.options.cone_method {
            ConeMethod::Projection => "projection",
            ConeMethod::Sylvester => self.require_space_curve().map(|()| "sylvester")?,
        };
        if self.codimension() == 1 {
            return Ok(Cones { equations: self.equations()?, vertices: vec![Vec::new()] });
        }
        let degree = self.degree()?;
        let count = ((self.codimension() - 1) * degree as usize).max(self.ambient()) + 1;
        let terms = implicitize_algebra::Monomial::count_up_to_degree(self.ambient(), degree);
        self.control()
            .reserve(terms * count as f64 * (TERM_BYTES + 2.0 * f64::from(degree)), "the cones")?;
        let mut random = self.control().random(4);
        for trial in 0..TRIALS {
            let axis = self.random_axis(1 + trial * trial / 8, &mut random);
            if let Some(found) = self.cones_along(&axis, degree, count)? {
                let (polynomials, vertices) =
                    found.into_iter().map(|(cone, lambda)| (cone, axis.vertex(lambda))).unzip();
                return Ok(Cones {
                    equations: self.checked(&self.family, polynomials, method)?,
                    vertices,
                });
            }
        }
        Err(VarietyError::Unverified)
    }

    fn random_axis(&self, reach: i64, random: &mut Random) -> Axis {
        let mut row =
            || (0..self.codimension()).map(|_| random.random_range(-reach..=reach)).collect();
        Axis((0..=self.dimension()).map(|_| row()).collect())
    }

    /// `count` cones with vertices on the axis, each with its λ; `None` if the axis is unlucky.
    fn cones_along(
        &self,
        axis: &Axis,
        degree: u32,
        count: usize,
    ) -> Result<Option<Vec<(Polynomial, i64)>>> {
        let off_vertices = &axis.spanning_point(0, 0)[..self.ambient()];
        let mut found = Vec::new();
        for (tried, lambda) in (0..).flat_map(|size: i64| [-size, size + 1]).enumerate() {
            self.control().report("cones", found.len() as u64, Some(count as u64))?;
            if found.len() == count || tried - found.len() > SPARE_VERTICES {
                break;
            }
            // A vertex that meets the variety, or sees each of its points twice, gives a lower degree.
            let Some(cone) = self.cone(axis, lambda)? else { continue };
            let general = self.specialize(&cone);
            if general.degree() != degree {
                continue;
            }
            // An axis that meets the variety lies in the cone.
            if general.homogeneous_part(degree).evaluate(off_vertices) == 0 {
                return Ok(None);
            }
            found.push((cone, lambda));
        }
        Ok((found.len() == count).then_some(found))
    }

    /// The cone with one vertex; `None` if it is no hypersurface.
    fn cone(&self, axis: &Axis, lambda: i64) -> Result<Option<Polynomial>> {
        if self.options.cone_method == ConeMethod::Sylvester {
            let vertex = &axis.vertex(lambda)[0];
            let moved =
                |along: usize| std::array::from_fn(|i| vertex[i].clone() + u32::from(i == along));
            return match self.sylvester_cone(&[3, 0, 1].map(moved)) {
                Err(VarietyError::Unlucky) => Ok(None),
                other => Ok(Some(other?.cone)),
            };
        }
        let (ambient, variables) = (self.ambient(), self.variables.len());
        let forms = self.family.project(&(0..ambient).collect_vec()).homogeneous();
        let mut numerators = axis.projection(lambda, &forms);
        let denominator = numerators.pop().expect("the form l is last");
        let Some(projected) = RationalMap::from_common_denominator(&numerators, &denominator)
        else {
            return Ok(None);
        };
        let coordinates = [projected.coordinates(), &self.family.coordinates()[ambient..]].concat();
        let equation =
            match self.hypersurface(&RationalMap::new(self.family.parameters(), coordinates)) {
                Err(NotHypersurface { .. }) => return Ok(None),
                other => other?,
            };
        let symbols = (0..ambient)
            .map(|i| Polynomial::variable(variables, i))
            .chain([Polynomial::one(variables)]);
        Ok(Some(substitute_quotients(&equation, &axis.projection(lambda, &symbols.collect_vec()))))
    }
}
