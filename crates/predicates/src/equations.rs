//! The polynomials that cut out a variety, and what they tell about points and curves.

use std::cmp::Ordering;

use implicitize_algebra::{Certainty, Control, Polynomial, Rational};
use implicitize_chow::{Variety, VarietyOptions};

use crate::Error;
use crate::coordinate::{Coordinate, exact};
use crate::filter::Filter;
use crate::shape::Shape;
use crate::solve::linear;

#[derive(Debug)]
pub(crate) struct Equations {
    /// One for a hypersurface, and otherwise more.
    pub(crate) polynomials: Vec<Polynomial>,
    pub(crate) certainty: Certainty,
    /// For the first polynomial.
    filter: Filter,
}

impl Equations {
    pub(crate) fn new(polynomials: Vec<Polynomial>, certainty: Certainty) -> Self {
        Self { filter: Filter::new(&polynomials[0]), polynomials, certainty }
    }

    pub(crate) fn of_shape(shape: &Shape, control: &Control) -> Result<Self, Error> {
        let coordinates = shape.map.coordinates();
        if let Some(point) = coordinates.iter().map(|f| f.as_constant()).collect::<Option<Vec<_>>>()
        {
            let levels = point.iter().enumerate().map(|(index, x)| linear(point.len(), index, x));
            return Ok(Self::new(levels.collect(), Certainty::Proved));
        }
        let options = VarietyOptions::new().with_control(control.clone());
        let equations = Variety::new(&shape.named(), options)?.equations()?;
        Ok(Self::new(equations.polynomials().to_vec(), equations.certainty()))
    }

    /// The sign of the first polynomial, if floating point proves it.
    pub(crate) fn quick_sign(&self, point: &[impl Coordinate]) -> Option<Ordering> {
        self.filter
            .sign(&point.iter().map(Coordinate::rounded).collect::<smallvec::SmallVec<[f64; 4]>>())
    }

    /// The exact sign of the first polynomial.
    pub(crate) fn sign(&self, point: &[impl Coordinate]) -> Result<Ordering, Error> {
        match self.quick_sign(point) {
            Some(sign) => Ok(sign),
            None => Ok(self.polynomials[0].evaluate_rational(&exact(point)?).cmp0()),
        }
    }

    pub(crate) fn vanish(&self, point: &[Rational]) -> bool {
        self.quick_sign(point).is_none()
            && self.polynomials.iter().all(|p| p.evaluate_rational(point) == 0)
    }

    /// Whether each polynomial has a zero within `tolerance` of the point, to first order.
    pub(crate) fn nearly_vanish(&self, point: &[Rational], tolerance: &Rational) -> bool {
        self.polynomials.iter().all(|polynomial| {
            let slopes = (0..point.len())
                .map(|i| polynomial.derivative(i).evaluate_rational(point).square());
            polynomial.evaluate_rational(point).square()
                <= slopes.sum::<Rational>() * tolerance * tolerance
        })
    }

    /// The polynomials on the image of a map with these numerators and denominator, cleared of fractions.
    pub(crate) fn on(&self, forms: &[Polynomial]) -> Vec<Polynomial> {
        self.polynomials.iter().map(|p| p.homogenize(p.degree()).compose(forms)).collect()
    }
}
