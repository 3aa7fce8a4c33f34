//! The polynomials of the columns, in coordinates scaled to the points' box.

use std::ops::{Add, Mul, Sub};

use implicitize_algebra::Monomial;
use implicitize_algebra::float::norm;
use itertools::Itertools;

/// A real or complex double.
pub(crate) trait Scalar:
    Copy + From<f64> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
}
impl<T: Copy + From<f64> + Add<Output = T> + Sub<Output = T> + Mul<Output = T>> Scalar for T {}

/// A box. Local coordinates (x - centre) / radius map it to the cube [-1, 1]^n.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Frame {
    pub(crate) centre: Vec<f64>,
    pub(crate) radius: Vec<f64>,
}

impl Frame {
    pub(crate) fn unit(dimension: usize) -> Self {
        Self { centre: vec![0.0; dimension], radius: vec![1.0; dimension] }
    }

    /// A box slightly larger than `bounds`, with short binary numbers so that exact expansion is cheap.
    pub(crate) fn around(bounds: &[[f64; 2]]) -> Self {
        let half = |[low, high]: [f64; 2]| high / 2.0 - low / 2.0;
        let widest = bounds.iter().copied().map(half).fold(0.0, f64::max);
        let side = |&[low, high]: &[f64; 2]| {
            let (middle, mut radius) = (low / 2.0 + high / 2.0, half([low, high]));
            // An extent at rounding level is noise, which scaling would blow up.
            if radius <= (4.0 * f64::EPSILON * middle.abs()).max(1e-100 * widest).max(1e-300) {
                radius = if widest > 1e-300 { widest.max(radius) } else { middle.abs().max(1.0) };
            }
            let grain = (radius.log2().floor() - 5.0).exp2();
            let centre =
                Some((middle / grain).round() * grain).filter(|x| x.is_finite()).unwrap_or(middle);
            (centre, ((radius + (centre - middle).abs()) / grain).ceil() * grain)
        };
        let (centre, radius) = bounds.iter().map(side).unzip();
        Self { centre, radius }
    }

    /// The box of `points`. Along an axis where a few run off towards a pole, it holds only the bulk.
    pub(crate) fn of_bulk(points: &[Vec<f64>]) -> Self {
        /// Past this ratio of the full extent to that of the middle 70 percent, there is a pole.
        const RUNAWAY: f64 = 30.0;
        let sorted = |axis: usize| {
            points.iter().map(|point| point[axis]).sorted_by(f64::total_cmp).collect_vec()
        };
        let axes = (0..points[0].len()).map(sorted).collect_vec();
        let trimmed = |values: &Vec<f64>, cut: usize| [values[cut], values[values.len() - 1 - cut]];
        let cut = points.len() * 15 / 100;
        let bulk = axes
            .iter()
            .map(|values| trimmed(values, cut))
            .map(|[low, high]| high - low)
            .fold(0.0, f64::max);
        let bounds = axes.iter().map(|values| match (trimmed(values, 0), trimmed(values, cut)) {
            ([least, most], [low, high]) if bulk > 0.0 && most - least > RUNAWAY * bulk => {
                [least.max(low - bulk), most.min(high + bulk)]
            }
            (all, _) => all,
        });
        Self::around(&bounds.collect_vec())
    }

    /// The smallest box about the origin that holds this one.
    pub(crate) fn about_origin(&self) -> Self {
        let radius = self
            .centre
            .iter()
            .zip(&self.radius)
            .map(|(centre, radius)| centre.abs() + radius)
            .collect();
        Self { centre: vec![0.0; self.centre.len()], radius }
    }

    /// The length of the diagonal.
    pub(crate) fn size(&self) -> f64 {
        2.0 * norm(&self.radius)
    }

    /// The distance between neighbouring doubles at the far corner.
    pub(crate) fn resolution(&self) -> f64 {
        f64::EPSILON * self.about_origin().size() / 2.0
    }

    /// Whether the point lies in the box enlarged by a tenth.
    pub(crate) fn is_near(&self, point: &[f64]) -> bool {
        itertools::izip!(point, &self.centre, &self.radius)
            .all(|(x, centre, radius)| (x - centre).abs() <= 1.1 * radius)
    }
}

/// Products of powers, or of Chebyshev polynomials, of the local coordinates.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Columns {
    pub(crate) support: Vec<Monomial>,
    pub(crate) frame: Frame,
    pub(crate) chebyshev: bool,
    /// The length of one axis's part of a table.
    stride: usize,
    /// For each column and axis, the place of its factor in a table.
    places: Vec<usize>,
}

impl Columns {
    pub(crate) fn new(support: Vec<Monomial>, frame: Frame, chebyshev: bool) -> Self {
        let stride = support
            .iter()
            .flat_map(|monomial| monomial.iter())
            .max()
            .map_or(1, |&power| power as usize + 1);
        let places = support.iter().flat_map(|m| {
            m.iter().enumerate().map(|(axis, &power)| axis * stride + power as usize)
        });
        Self { places: places.collect(), support, frame, chebyshev, stride }
    }

    pub(crate) fn len(&self) -> usize {
        self.support.len()
    }

    pub(crate) fn dimension(&self) -> usize {
        self.frame.centre.len()
    }

    /// The number of leading columns of at most this degree.
    pub(crate) fn count_up_to(&self, degree: u32) -> usize {
        self.support.partition_point(|monomial| monomial.degree() <= degree)
    }

    /// The value of every column at `point`.
    pub(crate) fn values<T: Scalar>(&self, point: &[T]) -> Vec<T> {
        let table = self.table(point);
        self.factors()
            .map(|places| {
                places[1..]
                    .iter()
                    .fold(table[places[0]].0, |product, &place| product * table[place].0)
            })
            .collect()
    }

    /// The derivative of every column at `point` along `direction`.
    pub(crate) fn slopes<T: Scalar>(&self, point: &[T], direction: &[T]) -> Vec<T> {
        let table = self.table(point);
        let slope = |places: &[usize]| {
            let factors = places
                .iter()
                .zip(direction)
                .map(|(&place, &step)| (table[place].0, table[place].1 * step));
            factors
                .reduce(|(a, da), (b, db)| (a * b, a * db + da * b))
                .map_or(T::from(0.0), |(_, slope)| slope)
        };
        self.factors().map(slope).collect()
    }

    /// The value and the gradient at `point` of a combination of the leading columns.
    pub(crate) fn jet(&self, coefficients: &[f64], point: &[f64]) -> (f64, Vec<f64>) {
        let table = self.table(point);
        let (mut value, mut gradient) = (0.0, vec![0.0; point.len()]);
        let mut before = vec![0.0; point.len()];
        for (places, &coefficient) in self.factors().zip(coefficients) {
            let mut product = coefficient;
            for (before, &place) in before.iter_mut().zip(places) {
                (*before, product) = (product, product * table[place].0);
            }
            value += product;
            let mut after = 1.0;
            for ((slope, before), &place) in gradient.iter_mut().zip(&before).zip(places).rev() {
                *slope += before * table[place].1 * after;
                after *= table[place].0;
            }
        }
        (value, gradient)
    }

    fn factors(&self) -> impl Iterator<Item = &[usize]> {
        self.places.chunks_exact(self.dimension())
    }

    /// Each axis's polynomials of degree 0, 1, ... and their derivatives, from p(k+1) = a u p(k) - b p(k-1).
    fn table<T: Scalar>(&self, point: &[T]) -> Vec<(T, T)> {
        assert_eq!(point.len(), self.dimension(), "the point needs one value for each variable");
        let [a, b] = if self.chebyshev { [2.0, 1.0] } else { [1.0, 0.0] }.map(T::from);
        let mut table = Vec::with_capacity(point.len() * self.stride);
        for (&x, &centre, radius) in itertools::izip!(point, &self.frame.centre, &self.frame.radius)
        {
            let rate = T::from(radius.recip());
            let u = (x - centre.into()) * rate;
            let (mut current, mut next) = ((T::from(1.0), T::from(0.0)), (u, rate));
            for _ in 0..self.stride {
                table.push(current);
                (current, next) = (
                    next,
                    (
                        a * u * next.0 - b * current.0,
                        a * (u * next.1 + rate * next.0) - b * current.1,
                    ),
                );
            }
        }
        table
    }
}
