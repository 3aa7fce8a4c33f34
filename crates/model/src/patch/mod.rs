//! Rational Bézier curves and tensor-product surfaces, and the files they come in.

mod file;
mod geomdl;
mod obj;
mod outline;
mod spline;
mod svg;
mod table;
mod trimming;

use std::sync::Arc;

use implicitize_algebra::{Monomial, Polynomial, RationalMap};
use itertools::Itertools;
use rug::{Integer, Rational};

pub use self::file::PatchFile;
pub use self::outline::{FillRule, Outline, Subpath};
pub use self::trimming::TrimmingLoop;
use crate::error::Limit;
use crate::{Error, Parameterization};

/// CAD systems stop at about 25, and changing the basis costs the cube of the degree.
const DEGREE: Limit = Limit { quantity: "a patch's degree", most: 100 };

/// A rational Bézier curve or tensor-product surface with exact control points.
///
/// Each parameter runs over `[0, 1]`. A surface's control points are listed row by row: the first
/// parameter goes with the slower index.
///
/// ```
/// use implicitize_model::{Patch, Rational};
///
/// let points = [[1, 0], [1, 1], [0, 1]].map(|point| point.map(Rational::from).to_vec());
/// let weights = [1, 1, 2].map(Rational::from);
/// let quarter_circle = Patch::rational(&[2], points.to_vec(), weights.to_vec())?;
/// let middle = quarter_circle.map().evaluate(&[(1, 2).into()]);
/// assert_eq!(middle, Some(vec![(3, 5).into(), (4, 5).into()]));
/// # Ok::<(), implicitize_model::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Patch {
    degrees: Vec<usize>,
    points: Vec<Vec<Rational>>,
    weights: Vec<Rational>,
    knot_intervals: Vec<[Rational; 2]>,
    object: usize,
    rounded: bool,
    trimming: Option<Arc<[TrimmingLoop]>>,
}

impl Patch {
    /// A polynomial curve (one degree) or surface (two degrees).
    pub fn polynomial(degrees: &[usize], points: Vec<Vec<Rational>>) -> Result<Self, Error> {
        let weights = vec![Rational::from(1); points.len()];
        Self::rational(degrees, points, weights)
    }

    /// A rational curve or surface. The points are not multiplied by their weights, which must be
    /// positive.
    pub fn rational(
        degrees: &[usize],
        points: Vec<Vec<Rational>>,
        weights: Vec<Rational>,
    ) -> Result<Self, Error> {
        check_degrees(degrees)?;
        check_net(degrees.iter().map(|degree| degree + 1).product(), &points, &weights)?;
        let knot_intervals = vec![[0, 1].map(Rational::from); degrees.len()];
        let degrees = degrees.to_vec();
        Ok(Self {
            degrees,
            points,
            weights,
            knot_intervals,
            object: 0,
            rounded: false,
            trimming: None,
        })
    }

    /// The degree in each parameter: one for a curve, two for a surface.
    pub fn degrees(&self) -> &[usize] {
        &self.degrees
    }

    /// The number of coordinates.
    pub fn dimension(&self) -> usize {
        self.points[0].len()
    }

    /// The control points. The patch lies in their convex hull.
    pub fn points(&self) -> &[Vec<Rational>] {
        &self.points
    }

    /// The control points' positive weights.
    pub fn weights(&self) -> &[Rational] {
        &self.weights
    }

    /// For a piece of a spline, the knots that 0 and 1 stand for in each parameter; else `[0, 1]`.
    pub fn knot_intervals(&self) -> &[[Rational; 2]] {
        &self.knot_intervals
    }

    /// Which spline, path or patch of its file this is a piece of, from 0.
    pub fn object(&self) -> usize {
        self.object
    }

    /// Whether the file describes irrational control points, which were rounded: some SVG arcs
    /// and rotations.
    pub fn is_rounded(&self) -> bool {
        self.rounded
    }

    /// The loops that trim the spline of which this is a piece; none if it is whole. The crate
    /// `implicitize-solid` respects them, and the others take the whole patch.
    pub fn trimming(&self) -> &[TrimmingLoop] {
        self.trimming.as_deref().unwrap_or_default()
    }

    /// The patch as a map in lowest terms, in the power basis.
    pub fn map(&self) -> RationalMap {
        // Over the product of two common denominators; lowest terms come afterwards.
        let common = |all: &mut dyn Iterator<Item = &Rational>| {
            all.fold(Integer::from(1), |lcm, c| lcm.lcm(c.denom()))
        };
        let cleared =
            |c: &Rational, common: &Integer| Integer::from(common / c.denom()) * c.numer();
        let (below, scale) =
            (common(&mut self.weights.iter()), common(&mut self.points.iter().flatten()));
        let weights = self.weights.iter().map(|weight| cleared(weight, &below)).collect_vec();
        let net = |axis: usize| {
            let value = |point: &Vec<Rational>| {
                point.get(axis).map_or_else(|| scale.clone(), |c| cleared(c, &scale))
            };
            self.points.iter().zip(&weights).map(|(point, weight)| value(point) * weight).collect()
        };
        let parts = (0..=self.dimension()).map(|axis| self.power_form(net(axis)));
        let parts = parts.collect_vec();
        RationalMap::from_common_denominator(&parts[..self.dimension()], &parts[self.dimension()])
            .expect("positive weights give a nonzero denominator")
    }

    /// [`map`](Self::map) with coordinates `x, y, z` and parameters `t` or `u, v`.
    pub fn parameterization(&self) -> Parameterization {
        let parameters: &[&str] = if self.degrees.len() == 1 { &["t"] } else { &["u", "v"] };
        let coordinates = crate::formula::default_names(self.dimension(), &[]);
        Parameterization::new(&coordinates, parameters, self.map())
    }

    /// The coefficient of `t^k` is `binomial(degree, k)` times the `k`-th forward difference.
    fn power_form(&self, mut net: Vec<Integer>) -> Polynomial {
        let mut stride = net.len();
        for &degree in &self.degrees {
            stride /= degree + 1;
            let position = |index: usize| index / stride % (degree + 1);
            for order in 1..=degree {
                for index in (0..net.len()).rev().filter(|&index| position(index) >= order) {
                    let (before, from) = net.split_at_mut(index);
                    from[0] -= &before[index - stride];
                }
            }
            for (index, value) in net.iter_mut().enumerate() {
                if position(index) % degree.max(1) != 0 && *value != 0 {
                    *value *= Integer::from(degree).binomial(position(index) as u32);
                }
            }
        }
        let exponents = self.degrees.iter().map(|&d| 0..=d as u32).multi_cartesian_product();
        Polynomial::from_terms(self.degrees.len(), exponents.map(Monomial::from_iter).zip(net))
    }
}

fn check_degrees(degrees: &[usize]) -> Result<(), Error> {
    if !(1..=2).contains(&degrees.len()) {
        return Err(Error::Invalid(format!(
            "a patch has 1 or 2 parameters, not {}",
            degrees.len()
        )));
    }
    degrees.iter().try_for_each(|&degree| DEGREE.check(degree))
}

fn check_net(count: usize, points: &[Vec<Rational>], weights: &[Rational]) -> Result<(), Error> {
    let problem = if points.len() != count {
        format!("{count} control points are needed, not {}", points.len())
    } else if weights.len() != count {
        format!("{count} weights are needed, not {}", weights.len())
    } else if !points.iter().map(Vec::len).all_equal() || points[0].len() < 2 {
        "control points need the same number of coordinates, at least 2".to_owned()
    } else if let Some(index) = weights.iter().position(|weight| !weight.is_positive()) {
        format!("weight {} is {}, but weights must be positive", index + 1, weights[index])
    } else {
        return Ok(());
    };
    Err(Error::Invalid(problem))
}
