//! Points along a curve whose parameters are tied by conditions, for pictures.

use std::f64::consts::PI;

use implicitize_algebra::Rational;
use itertools::Itertools;

use crate::cells::Sampler;
use crate::error::{Error, Result};
use crate::locus::Locus;
use crate::point::zeros;

/// Points on each arc of a picture: a half circle then strays by under a thousandth of its radius.
const ARC_POINTS: usize = 200;

impl Locus {
    /// A curve as lines through its points, one for each stretch on which it is analytic.
    pub fn polylines(&self) -> Result<Vec<Vec<Vec<f64>>>> {
        let (system, control) = (&self.variety()?.system, &self.control);
        let ([variable], numbers) =
            (&system.free()[..], system.number_point().ok_or(Error::NotReal)?)
        else {
            return Err(Error::Unsupported(
                "only a curve is drawn from conditions; draw its equation instead".into(),
            ));
        };
        let sampler = Sampler {
            system,
            tower: &self.trace.tower,
            numbers: &numbers,
            is_invertible: true,
            control,
        };
        let cuts = sampler.projection()?.0.swap_remove(*variable);
        let cuts = cuts
            .iter()
            .flat_map(zeros)
            .map(|mut root| root.to_f64().atan())
            .sorted_by(f64::total_cmp);
        let mut lines = Vec::new();
        for (low, high) in [-PI / 2.0].into_iter().chain(cuts).chain([PI / 2.0]).tuple_windows() {
            // Chebyshev's nodes crowd at the ends, where the curve moves as a square root.
            let node = |k: usize| {
                (low + (high - low)
                    * (PI * (k as f64 + 0.5) / ARC_POINTS as f64 / 2.0).sin().powi(2))
                .tan()
            };
            let mut sheets: Vec<Vec<Vec<f64>>> = Vec::new();
            for value in (0..ARC_POINTS).filter_map(|k| Rational::from_f64(node(k))) {
                control.checkpoint()?;
                let points = sampler.points(&vec![(*variable, value)]);
                sheets.resize(sheets.len().max(points.len()), Vec::new());
                sheets
                    .iter_mut()
                    .zip(&points)
                    .for_each(|(sheet, point)| sheet.extend(system.position(point)));
            }
            lines.extend(sheets.into_iter().filter(|sheet| sheet.len() > 1));
        }
        Ok(lines)
    }
}
