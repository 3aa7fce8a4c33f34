//! Values of a resultant or discriminant modulo a prime.

use super::error::Result;
use super::koszul::Complex;
use super::recipe::{Factor, Recipe};
use implicitize_algebra::modular::Field;
use implicitize_algebra::{Control, Polynomial, Rational};
use itertools::Itertools;

/// The operations that a value costs beyond its arithmetic.
const OVERHEAD: f64 = 5000.0;
/// The same for one that is found in a vector lane.
const LANE_OVERHEAD: f64 = 1000.0;
/// Points evaluated together; their coefficients stay in cache.
const BLOCK: usize = 256;

/// Further points tried on a line. A denominator vanishes at few of them, unless the prime is unfit.
const SPARE_STEPS: usize = 100;

/// A polynomial in the coefficients that can be evaluated.
pub(super) enum Evaluator {
    /// Written out.
    Expanded(Polynomial),
    /// A number times a product of powers of resultants.
    Product(Product),
}

pub(super) struct Product {
    pub(super) scale: Rational,
    /// Two polynomials in one variable need no complex.
    factors: Vec<(Factor, Option<Complex>)>,
    degree: u32,
}

impl Evaluator {
    /// The values where the coefficients take these lists of values; `None` if the prime is unfit.
    pub(super) fn values(
        &self,
        field: Field,
        coefficients: &[Vec<f64>],
        control: &Control,
    ) -> Result<Option<Vec<f64>>> {
        let product = match self {
            Self::Expanded(generic) => {
                return Ok(Some(field.polynomial(generic).evaluate(coefficients)));
            }
            Self::Product(product) => product,
        };
        let Some(scale) = field.rational(&product.scale).filter(|&scale| scale != 0.0) else {
            return Ok(None);
        };
        let (count, mut values) = (coefficients[0].len(), Vec::new());
        for start in (0..count).step_by(BLOCK) {
            let block = coefficients.iter().map(|values| &values[start..count.min(start + BLOCK)]);
            let block = block.collect_vec();
            for (k, quotient) in product.quotients(field, &block, control)?.into_iter().enumerate()
            {
                let point = || block.iter().map(|values| values[k]).collect_vec();
                let value = quotient
                    .map_or_else(|| product.limit(field, &point(), control), |v| Ok(Some(v)));
                let Some(value) = value? else { return Ok(None) };
                values.push(field.mul(value, scale));
            }
        }
        Ok(Some(values))
    }

    /// About how many operations a value takes.
    pub(super) fn cost(&self) -> f64 {
        let resultant = |(factor, complex): &(Factor, Option<Complex>)| {
            let euclid = f64::from(factor.degree()).powi(2);
            complex.as_ref().map_or(LANE_OVERHEAD + euclid, |complex| OVERHEAD + complex.cost())
        };
        match self {
            Self::Expanded(generic) => (generic.terms().len() * generic.variables()) as f64,
            Self::Product(product) => product.factors.iter().map(resultant).sum(),
        }
    }

    pub(super) fn negate(&mut self) {
        match self {
            Self::Expanded(generic) => *generic = -&*generic,
            Self::Product(product) => product.scale *= -1,
        }
    }
}

impl Product {
    pub(super) fn new(recipe: &Recipe, control: &Control) -> Result<Product> {
        let prepare = |factor: &Factor| {
            let complex =
                (factor.supports.len() != 2).then(|| Complex::new(&factor.supports, control));
            Ok((factor.clone(), complex.transpose()?))
        };
        let factors = recipe.factors.iter().map(prepare).collect::<Result<_>>()?;
        Ok(Product { scale: (1, recipe.divisor.clone()).into(), factors, degree: recipe.degree() })
    }

    /// The product is a polynomial, so where it reads 0/0 its values on a line give its value.
    fn limit(&self, field: Field, point: &[f64], control: &Control) -> Result<Option<f64>> {
        let direction = field.random_vector(point.len(), &mut control.random(field.prime().into()));
        let (mut samples, needed) = (Vec::new(), self.degree as usize + 1);
        let mut steps = 1..(2 * needed + SPARE_STEPS).min(field.prime() as usize);
        while samples.len() < needed {
            let missing = BLOCK.min(needed - samples.len());
            let steps = steps.by_ref().take(missing).map(|step| step as f64).collect_vec();
            if steps.is_empty() {
                return Ok(None);
            }
            let along = |(x, dx): (&f64, &f64)| {
                steps.iter().map(|s| field.reduce(x + s * dx)).collect_vec()
            };
            let moved = point.iter().zip(&direction).map(along).collect_vec();
            let values =
                self.quotients(field, &moved.iter().map(Vec::as_slice).collect_vec(), control)?;
            samples.extend(
                steps.into_iter().zip(values).filter_map(|(step, value)| Some((step, value?))),
            );
        }
        Ok(Some(at_zero(field, &samples)))
    }

    /// The value at each point; `None` where a factor with a negative power vanishes.
    fn quotients(
        &self,
        field: Field,
        points: &[&[f64]],
        control: &Control,
    ) -> Result<Vec<Option<f64>>> {
        let count = points[0].len();
        let mut parts = [vec![1.0; count], vec![1.0; count]];
        for (factor, complex) in self.factors.iter().rev() {
            control.checkpoint()?;
            let scaled = |&(source, times): &(usize, i64)| {
                let mut values = points[source].to_vec();
                field.scale_all(
                    &mut values,
                    field.reduce((times % i64::from(field.prime())) as f64),
                );
                values
            };
            let coefficients = factor.sources.iter().map(scaled).collect_vec();
            let at = |k: usize| coefficients.iter().map(|values| values[k]).collect_vec();
            let values = match complex {
                Some(complex) => {
                    let value = |k: usize| match parts[1][k] == 0.0 {
                        true => Ok(0.0),
                        false => complex.evaluate(field, &at(k), control),
                    };
                    (0..count).map(value).try_collect()?
                }
                None => sylvester(field, factor, &coefficients),
            };
            for (part, value) in parts[usize::from(factor.power < 0)].iter_mut().zip(values) {
                *part = field.mul(*part, field.pow(value, factor.power.unsigned_abs()));
            }
        }
        let [above, mut below] = parts;
        field.invert_all(&mut below);
        Ok(above.into_iter().zip(below).map(|(a, b)| (b != 0.0).then(|| field.mul(a, b))).collect())
    }
}

/// Lagrange's formula at zero for (node, value) pairs.
fn at_zero(field: Field, samples: &[(f64, f64)]) -> f64 {
    samples.iter().fold(0.0, |sum, &(node, value)| {
        let others = samples.iter().map(|sample| sample.0).filter(|&other| other != node);
        let (above, below) = others.fold((value, 1.0), |(above, below), other| {
            (field.mul(above, other), field.mul(below, other - node))
        });
        field.reduce(sum + above * field.inverse(below))
    })
}

/// The resultants of two polynomials in one variable, at each point.
fn sylvester(field: Field, factor: &Factor, coefficients: &[Vec<f64>]) -> Vec<f64> {
    let mut values = coefficients.iter();
    let [f, g] = [0, 1].map(|index| {
        let mut dense = vec![&[][..]; factor.degrees[1 - index] as usize + 1];
        let terms = factor.supports[index].iter().zip(values.by_ref());
        terms.for_each(|(point, values)| dense[point[0] as usize] = values);
        dense
    });
    field.resultants(&f, &g, coefficients[0].len())
}
