//! The search for the point of an object that is furthest from an equation's zero set.
//!
//! Where a second sheet of the zero set crosses the object, ∇f passes through 0, and an error e in f opens
//! a gap of width √e. No grid is fine enough to fall into it. But ∇f reverses across it, so it is found as
//! a root on the grid's edges. The worst places are then searched again on finer grids.

use std::f64::consts::PI;

use implicitize_algebra::float::{Frame, dot, norm, normalize};
use itertools::Itertools;

use super::Expansion;
use crate::{InterpolationError, Shape};

/// About this many points of the domain are measured: 64 by 64 on a surface, five to a wave of the error.
const PROBES: f64 = 4200.0;
/// A formula that is undefined at more than this share of them gets a note; a lone pole does not.
const NOTABLE_GAP: f64 = 0.1;
/// The most crossings located on one grid, evenly chosen.
const CROSSINGS: usize = 400;
/// Steps of the secant method, which from a grid's edge reach the last digit.
const SECANT_STEPS: usize = 7;
/// The most estimates of one grid that are confirmed by a search in all directions.
const CONFIRMED: usize = 12;
/// The places that are searched again, and how often their grid's step is halved.
const PEAKS: usize = 3;
const ZOOMS: usize = 4;
/// The side of such a grid, and the most points that it may have.
const ZOOM_SIDE: usize = 5;
const ZOOM_PROBES: usize = 125;

/// A place in the cube [0, 1]^n that stands for the domain, and the object's point there.
#[derive(Clone)]
struct Probe {
    place: Vec<f64>,
    point: Vec<f64>,
}

/// The probes of a grid, with the last parameter running fastest; `None` where the object has no point.
struct Grid {
    side: usize,
    probes: Vec<Option<Probe>>,
}

/// Points of an object, on a grid that reaches the ends of the domain and is densest there.
pub(super) struct Probes<'a> {
    shape: &'a Shape<'a>,
    domain: &'a [[f64; 2]],
    grid: Grid,
    /// The box of their bulk.
    pub(super) frame: Frame,
    pub(super) points: Vec<Vec<f64>>,
}

fn probe(shape: &Shape<'_>, domain: &[[f64; 2]], place: Vec<f64>) -> Option<Probe> {
    let nodes = place.iter().map(|share| -(PI * share).cos()).collect_vec();
    Some(Probe { point: shape.at(domain, &nodes)?.0, place })
}

impl Grid {
    fn new(sides: &[[f64; 2]], side: usize, probe: impl Fn(Vec<f64>) -> Option<Probe>) -> Self {
        let nodes = |&[low, high]: &[f64; 2]| {
            (0..side).map(move |k| low + (high - low) * (k as f64 / (side - 1) as f64))
        };
        let places = sides.iter().map(nodes).multi_cartesian_product();
        Self { side, probes: places.take(2 * PROBES as usize).map(probe).collect() }
    }

    /// The pairs of neighbours.
    fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        let count = self.probes.len();
        let strides = std::iter::successors(Some(1), |stride| Some(stride * self.side));
        strides.take_while(move |&stride| stride < count).flat_map(move |stride| {
            let starts =
                (0..count - stride).filter(move |k| k / stride % self.side + 1 < self.side);
            starts.map(move |k| (k, k + stride))
        })
    }
}

impl<'a> Probes<'a> {
    pub(super) fn new(
        shape: &'a Shape<'a>,
        domain: &'a [[f64; 2]],
        notes: &mut Vec<String>,
    ) -> Result<Self, InterpolationError> {
        let side = (PROBES.powf(1.0 / domain.len() as f64) as usize).max(2);
        let cube = vec![[0.0, 1.0]; domain.len()];
        let mut grid = Grid::new(&cube, side, |place| probe(shape, domain, place));
        let mut points =
            grid.probes.iter().flatten().map(|probe| probe.point.clone()).collect_vec();
        if points.is_empty() {
            return Err(InterpolationError::Undefined);
        }
        if (points.len() as f64) < (1.0 - NOTABLE_GAP) * grid.probes.len() as f64 {
            notes.push(
                "the formula has no real value on a part of the domain, which was left out".into(),
            );
        }
        let (frame, count) = (Frame::of_bulk(&points), points.len());
        points.retain(|point| frame.is_near(point));
        if points.len() < count {
            grid.probes.iter_mut().for_each(|slot| _ = slot.take_if(|p| !frame.is_near(&p.point)));
            notes.push(format!(
                "the object runs off towards a pole; the distance holds for its part of size {:.1e}",
                frame.size()
            ));
        }
        Ok(Self { shape, domain, grid, frame, points })
    }

    fn at(&self, place: Vec<f64>) -> Option<Probe> {
        probe(self.shape, self.domain, place).filter(|probe| self.frame.is_near(&probe.point))
    }

    /// The greatest distance found from the object to the zero set.
    pub(super) fn greatest_distance(&self, equation: &Expansion) -> f64 {
        let step = ((self.grid.side - 1) as f64).recip();
        let can_zoom = ZOOM_SIDE.saturating_pow(self.domain.len() as u32) <= ZOOM_PROBES;
        let zoomed = |mut peak: (f64, Probe)| {
            for zoom in 0..if can_zoom { ZOOMS } else { 0 } {
                let reach = step / f64::from(1 << zoom);
                let side = |x: &f64| [(x - reach).max(0.0), (x + reach).min(1.0)];
                let sides = peak.1.place.iter().map(side).collect_vec();
                let grid = Grid::new(&sides, ZOOM_SIDE, |place| self.at(place));
                peak = self.peaks(&grid, equation, peak.0, 1).pop().unwrap_or(peak);
            }
            peak.0
        };
        self.peaks(&self.grid, equation, 0.0, PEAKS).into_iter().map(zoomed).fold(0.0, f64::max)
    }

    /// The `wanted` furthest probes of a grid and of its crossings, if they are further than `known`.
    fn peaks(
        &self,
        grid: &Grid,
        equation: &Expansion,
        known: f64,
        wanted: usize,
    ) -> Vec<(f64, Probe)> {
        let jet = |probe: &Option<Probe>| Some(equation.jet(&probe.as_ref()?.point));
        let mut jets = grid.probes.iter().map(jet).collect_vec();
        // From here on, a jet is the first-order distance and the unit normal.
        jets.iter_mut().flatten().for_each(|(value, gradient)| *value /= normalize(gradient));
        let reverses = |&(a, b): &(usize, usize)| {
            jets[a].as_ref().zip(jets[b].as_ref()).is_some_and(|(a, b)| dot(&a.1, &b.1) < 0.0)
        };
        let edges = grid.edges().filter(reverses).collect_vec();
        let crossings = edges.iter().step_by(edges.len().div_ceil(CROSSINGS).max(1));
        let crossings = crossings.filter_map(|&(a, b)| {
            self.crossing(equation, grid.probes[a].as_ref()?, grid.probes[b].as_ref()?)
        });
        let nodes = jets.iter().zip(&grid.probes).filter_map(|(jet, probe)| {
            Some((jet.as_ref()?.0.abs(), probe.as_ref()?)).filter(|(first, _)| !first.is_nan())
        });
        let nodes = nodes.k_largest_by(wanted * CONFIRMED, |a, b| a.0.total_cmp(&b.0));
        let estimates = (nodes.map(|(_, probe)| probe.clone()).chain(crossings))
            .map(|probe| (equation.second_order_distance(&probe.point), probe))
            .k_largest_by(CONFIRMED, |a, b| a.0.total_cmp(&b.0));
        let mut peaks: Vec<(f64, Probe)> = Vec::new();
        for (estimate, probe) in estimates {
            let bar = peaks.get(wanted - 1).map_or(known, |peak| peak.0);
            let distance = if estimate > bar { equation.true_distance(&probe.point) } else { 0.0 };
            if distance > bar {
                peaks.insert(peaks.partition_point(|peak| peak.0 >= distance), (distance, probe));
                peaks.truncate(wanted);
            }
        }
        peaks
    }

    /// The place between two probes where the gradient reverses, by the Illinois method.
    fn crossing(&self, equation: &Expansion, from: &Probe, to: &Probe) -> Option<Probe> {
        let reference = equation.jet(&from.point).1;
        let length = norm(&reference);
        let slope = |probe: &Probe| {
            equation.jet(&probe.point).1.iter().zip(&reference).map(|(a, b)| a * (b / length)).sum()
        };
        let (mut old, mut new): ((f64, f64), (f64, f64)) = ((0.0, length), (1.0, slope(to)));
        let mut found = None;
        for _ in 0..SECANT_STEPS {
            let share = new.0 - new.1 * (new.0 - old.0) / (new.1 - old.1);
            let place = from.place.iter().zip(&to.place).map(|(a, b)| a + share * (b - a));
            let Some(probe) = self.at(place.collect()) else { break };
            let next = (share, slope(&probe));
            old = if (next.1 > 0.0) == (new.1 > 0.0) { (old.0, old.1 / 2.0) } else { new };
            (new, found) = (next, Some(probe));
        }
        found
    }
}
