//! Point clouds, through the equation fitted to them.

use implicitize_algebra::Certainty;
use implicitize_algebra::float::norm;
use implicitize_interp::{Cloud, Fit, FitEquation, FitOptions, fit};

use crate::equations::Equations;
use crate::object::Source;
use crate::tolerance::{CLOUD_MARGIN, HORIZON, POINT, ROUNDING};
use crate::{Error, Object, Options};

/// Where, and how well, a fitted equation stands for its points.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Validity {
    pub(crate) tolerance: f64,
    centre: Vec<f64>,
    horizon: f64,
}

impl Validity {
    pub(crate) fn covers(&self, point: &[f64]) -> bool {
        norm(&point.iter().zip(&self.centre).map(|(x, centre)| x - centre).collect::<Vec<_>>())
            <= self.horizon
    }
}

impl Object {
    /// Prepares the hypersurface of lowest degree through or near the points.
    pub fn from_points(points: &[Vec<f64>], options: &Options) -> Result<Self, Error> {
        let fitting = FitOptions::new().with_control(options.control.clone());
        Self::from_fit(&fit(Cloud::new(points, &[])?, &fitting)?, options)
    }

    /// Prepares the hypersurface of a fit, which must be unique.
    ///
    /// An approximate one has a default tolerance that takes in all its points.
    pub fn from_fit(fit: &Fit, options: &Options) -> Result<Self, Error> {
        if !fit.unique {
            return Err(Error::Inapplicable(format!(
                "several equations of degree {} fit the points equally well, so they do not define a \
                 hypersurface; give more points, or a lower degree",
                fit.degree
            )));
        }
        let equation = match &fit.equation {
            FitEquation::Exact(polynomial) => {
                return Self::from_equation(polynomial, &fit.variables, options);
            }
            FitEquation::Approximate(equation) => equation.expansion(),
        };
        let size = norm(equation.radius());
        let rounding = POINT * size + ROUNDING * norm(equation.centre());
        let validity = Validity {
            tolerance: (CLOUD_MARGIN * fit.max_distance).max(rounding),
            centre: equation.centre().to_vec(),
            horizon: HORIZON * size,
        };
        // Clearing denominators keeps the sign of the printed equation.
        let equations = Equations::new(
            vec![equation.expanded().clear_denominators().0],
            Certainty::Approximate,
        );
        let mut object = Self::implicit(equations, &fit.variables, options)?;
        (object.source, object.validity) = (Source::Fit, Some(validity));
        Ok(object)
    }
}
