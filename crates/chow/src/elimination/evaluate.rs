//! Values of a resultant or discriminant modulo a prime.

use super::error::Result;
use super::koszul::Complex;
use super::recipe::{Factor, Recipe};
use implicitize_algebra::modular::Field;
use implicitize_algebra::{Control, Polynomial, Rational};
use itertools::Itertools;

/// The operations that a value costs beyond its arithmetic.
const OVERHEAD: f64 = 5000.0;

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
        let value = |k: usize| {
            control.checkpoint()?;
            let point = coefficients.iter().map(|values| values[k]).collect_vec();
            Ok(product.value(field, &point, control)?.map(|value| field.mul(value, scale)))
        };
        (0..coefficients[0].len()).map(value).collect()
    }

    /// About how many operations a value takes.
    pub(super) fn cost(&self) -> f64 {
        let resultant = |(factor, complex): &(Factor, Option<Complex>)| {
            OVERHEAD + complex.as_ref().map_or(f64::from(factor.degree()).powi(2), Complex::cost)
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
    fn value(&self, field: Field, point: &[f64], control: &Control) -> Result<Option<f64>> {
        if let Some(value) = self.quotient(field, point, control)? {
            return Ok(Some(value));
        }
        let direction = field.random_vector(point.len(), &mut control.random(field.prime().into()));
        let (mut samples, needed) = (Vec::new(), self.degree as usize + 1);
        let steps = (2 * needed + SPARE_STEPS).min(field.prime() as usize);
        for step in (1..steps).map(|step| step as f64) {
            let mut moved = point.to_vec();
            field.add_multiple(&mut moved, step, &direction);
            samples.extend(self.quotient(field, &moved, control)?.map(|value| (step, value)));
            if samples.len() == needed {
                return Ok(Some(at_zero(field, &samples)));
            }
        }
        Ok(None)
    }

    /// `None` if a factor with a negative power vanishes.
    fn quotient(&self, field: Field, point: &[f64], control: &Control) -> Result<Option<f64>> {
        let mut parts = [1.0, 1.0];
        for (factor, complex) in self.factors.iter().rev() {
            let scaled = |&(source, times): &(usize, i64)| {
                field.mul(point[source], field.reduce((times % i64::from(field.prime())) as f64))
            };
            let coefficients = factor.sources.iter().map(scaled).collect_vec();
            let value = match complex {
                Some(complex) => complex.evaluate(field, &coefficients, control)?,
                None => sylvester(field, factor, &coefficients),
            };
            let part = &mut parts[usize::from(factor.power < 0)];
            *part = field.mul(*part, field.pow(value, factor.power.unsigned_abs()));
            if parts[1] == 0.0 {
                return Ok(None);
            }
        }
        Ok(Some(field.mul(parts[0], field.inverse(parts[1]))))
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

/// The resultant of two polynomials in one variable.
fn sylvester(field: Field, factor: &Factor, coefficients: &[f64]) -> f64 {
    let mut values = coefficients.iter();
    let [f, g] = [0, 1].map(|index| {
        let mut dense = vec![0.0; factor.degrees[1 - index] as usize + 1];
        let terms = factor.supports[index].iter().zip(values.by_ref());
        terms.for_each(|(point, &value)| dense[point[0] as usize] = value);
        dense
    });
    field.resultant(f, g)
}
