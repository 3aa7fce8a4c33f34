//! The faces of a domain. A function's least value over the domain is at a critical point of one of them.
//!
//! Near a base point the image tends to whole curves, which no parameters give. Lines that pass it
//! very closely stand for those.

use implicitize_algebra::{Control, Polynomial, Rational, RationalFunction, RationalMap};
use itertools::Itertools;

use super::{Range, Shape, fixed, weight};
use crate::tolerance::PUSH_BITS;
use crate::{Error, Preimage};

/// The shape with some parameters fixed.
#[derive(Debug)]
pub(crate) struct Face {
    pub(crate) shape: Shape,
    /// The user's value of each parameter that is fixed.
    values: Vec<Option<f64>>,
    /// Whether it stands for limits at a base point.
    pub(crate) is_estimated: bool,
}

impl Face {
    /// The preimage with these values of the parameters that are not fixed.
    pub(crate) fn preimage(&self, own: &[f64]) -> Preimage {
        let mut own = own.iter().copied();
        let all = self.values.iter().filter_map(|value| value.or_else(|| own.next()));
        let preimage = Preimage::new(all.collect(), false);
        Preimage {
            is_limit: preimage.is_limit || self.is_estimated,
            is_estimated: self.is_estimated,
            ..preimage
        }
    }
}

/// The chart's variable and the user's value at which a parameter is fixed.
type Setting = Option<(Rational, f64)>;

impl Shape {
    /// `None` if it lies at infinity.
    fn face(&self, settings: &[Setting], is_estimated: bool) -> Option<Face> {
        let (mut coordinates, mut ranges) = (self.map.coordinates().to_vec(), self.ranges.clone());
        for (variable, setting) in settings.iter().enumerate().rev() {
            if let Some((value, _)) = setting {
                coordinates =
                    coordinates.iter().map(|f| fixed(f, variable, value)).collect::<Option<_>>()?;
                ranges.remove(variable);
            }
        }
        let values = settings.iter().map(|setting| Some(setting.as_ref()?.1)).collect();
        Some(Face {
            shape: Self::new(RationalMap::new(ranges.len(), coordinates), ranges),
            values,
            is_estimated,
        })
    }

    /// The domain itself and its faces of every dimension, but for those where a parameter is
    /// infinite, which are strata of the others.
    pub(crate) fn faces(&self, control: &Control) -> Result<&[Face], Error> {
        if let Some(known) = self.faces.get() {
            return Ok(known);
        }
        let mut faces = Vec::new();
        for mut base in self.base_points(control)? {
            for (variable, range) in self.ranges.iter().enumerate() {
                let (push, count) = (Rational::from(1) >> PUSH_BITS, base.stratum.finite.len());
                let sides = match base.stratum.finite.iter().position(|&finite| finite == variable)
                {
                    None => [-push.clone().recip(), push.recip()],
                    Some(own) => {
                        let (value, one) =
                            (Polynomial::variable(count, own), Polynomial::one(count));
                        let value = base.solution.ratio(&value, &one, 2 * PUSH_BITS);
                        [value.clone() - &push, value + push]
                    }
                };
                for side in sides.into_iter().filter(|side| range.holds(side)) {
                    let mut settings = vec![None; 2];
                    settings[variable] = Some((side, base.parameters[0][variable]));
                    faces.extend(self.face(&settings, true));
                }
            }
        }
        let choices = |range: &Range| {
            let ends = (0..2).filter_map(|side| Some((range.cut(side)?, range.window()[side])));
            [None].into_iter().chain(ends.map(Some)).collect_vec()
        };
        let settings = self.ranges.iter().map(choices).multi_cartesian_product();
        faces.extend(settings.filter_map(|settings| self.face(&settings, false)));
        Ok(self.faces.get_or_init(|| faces))
    }

    /// Parameters near which the image is unbounded: a zero of 1 / (1 + |x|²).
    pub(crate) fn escape(&self, control: &Control) -> Result<Option<Vec<f64>>, Error> {
        let squares = self.forms.iter().map(|form| form.pow(2)).reduce(|a, b| a + b);
        let nearness =
            squares.and_then(|sum| RationalFunction::new(weight(&self.forms).pow(2), sum));
        let map = RationalMap::new(self.ranges.len(), nearness.into_iter().collect());
        let found = Self::new(map, self.ranges.clone()).fibre(&[Rational::new()], control)?;
        Ok(found.into_iter().next().map(|preimage| preimage.parameters))
    }
}
