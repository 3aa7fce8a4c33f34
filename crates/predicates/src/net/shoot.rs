//! A line against a surface patch.
//!
//! Seen along the line, the patch is a map of the unit square to the plane, and the hits are its
//! zeros. A cell is dropped only when its control points prove that it keeps the tolerance away
//! from zero. One on which the map is provably injective has at most one zero, left to Newton's
//! method. The rest shrink until they are flat, and are then [contacts](super::contact). Most lines
//! need no contact, and take the [short way](super::transversal).

use implicitize_algebra::modular::vectorized;

use super::contact::Contacts;
use super::subdivision::{Cell, Window, range};
use super::vector::{Vector, cross, dot, length, nearest_in_square, scaled, sub, unit};
use super::{NEWTON_STEPS, Net, transversal};
use crate::tolerance::{BLUR, STEP_NOISE};

/// A zero on a cell's border can draw a step or two past it; one that draws more lies outside.
const MOST_EXITS: usize = 4;

/// A line, with the frame in which it is the third axis and the model has size 1.
pub struct Axis {
    /// The point of the line nearest to the model's centre, and its t.
    foot: Vector,
    foot_t: f64,
    rows: [Vector; 3],
    /// The change in t along one unit of the third coordinate.
    pace: f64,
    tolerance: f64,
    /// The uncertainty that rounding the ray and the control points leaves.
    noise: f64,
}

/// A place where a line meets a patch.
#[derive(Clone, Copy, Debug)]
pub struct NetHit {
    pub t: f64,
    /// The values of t around it between which the line is within the tolerance of the patch.
    pub reach: [f64; 2],
    pub parameters: [f64; 2],
    /// `None` if the line lies in the patch all along its reach.
    pub multiplicity: Option<u32>,
    /// How far rounding may have moved the parameters; infinite unless the hit is proved simple.
    pub uncertainty: f64,
    /// Whether the line comes within the tolerance of the patch's edge here, or may do.
    pub is_on_edge: bool,
    /// Whether the line only comes within the tolerance, and rounding does not explain the gap.
    pub is_near_miss: bool,
    /// Whether a whole parameter line gives this point.
    pub is_collapsed: bool,
}

impl Axis {
    /// The line `origin + t direction`, for a model of this centre and size.
    pub fn new(
        origin: Vector,
        direction: Vector,
        centre: Vector,
        size: f64,
        tolerance: f64,
    ) -> Self {
        let (along, speed) = (unit(direction), length(direction));
        let other = if along[0].abs() < 0.6 { [1.0, 0.0, 0.0] } else { [0.0, 1.0, 0.0] };
        let first = unit(cross(other, along));
        let rows = [
            scaled(first, 1.0 / size),
            scaled(cross(along, first), 1.0 / size),
            scaled(along, 1.0 / size),
        ];
        let foot_t = dot(sub(centre, origin), along) / speed;
        let noise = 2.0 * f64::EPSILON * ((length(origin) + length(centre)) / size + 2.0);
        let foot = sub(origin, scaled(direction, -foot_t));
        Self {
            foot,
            foot_t,
            rows,
            pace: size / speed,
            tolerance: (tolerance / size).max(4.0 * noise),
            noise,
        }
    }

    /// The distance within which the line counts as meeting a patch, for a model of size 1.
    #[inline]
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// The same line, with t larger by `lead` at every point.
    pub fn later(self, lead: f64) -> Self {
        Self { foot_t: self.foot_t + lead, ..self }
    }

    /// Whether the line and the model are within the range of doubles.
    pub fn is_finite(&self) -> bool {
        self.noise.is_finite() && self.foot_t.is_finite() && self.pace.is_normal()
    }

    /// Whether doubles can aim the line at the model.
    pub fn is_sharp(&self) -> bool {
        self.noise < BLUR
    }
}

pub(super) fn is_near_edge(parameters: [f64; 2], distance: f64) -> bool {
    parameters.iter().any(|t| !(distance..1.0 - distance).contains(t))
}

/// The unit vector across the axis at right angles to this one; zero if it is too short to have one.
fn square_to([x, y, _]: Vector) -> Vector {
    let square = x * x + y * y;
    let factor = if square.is_normal() { square.sqrt().recip() } else { 0.0 };
    [-y * factor, x * factor, 0.0]
}

/// The zero that Newton's method finds from the window's own parameters `start`, without leaving it.
#[inline(always)]
pub(super) fn newton(net: &Net, window: &Window, start: [f64; 2], axis: &Axis) -> Option<NetHit> {
    let (mut parameters, mut exits) = (window.parameters(start), 0);
    for _ in 0..NEWTON_STEPS {
        let jet = net.jet(parameters);
        let ([x, y, height], [a, b]) = (jet.point, jet.slopes);
        let area = a[0] * b[1] - a[1] * b[0];
        let step = [(y * b[0] - x * b[1]) / area, (x * a[1] - y * a[0]) / area];
        let free = [parameters[0] + step[0], parameters[1] + step[1]];
        let next = window.clamp(free);
        if x.abs() + y.abs() <= 2.0 * axis.noise {
            let t = height + a[2] * (next[0] - parameters[0]) + b[2] * (next[1] - parameters[1]);
            let spread = (axis.tolerance / jet.normal()[2].abs()).min(axis.tolerance.sqrt());
            let uncertainty = axis.noise
                * length([a[0].abs() + a[1].abs(), b[0].abs() + b[1].abs(), 0.0])
                / area.abs();
            let (reach, multiplicity) = ([t - spread, t + spread], Some(1));
            let hit = NetHit {
                t,
                reach,
                parameters: next,
                multiplicity,
                uncertainty,
                is_on_edge: is_near_edge(next, 4.0 * uncertainty * axis.tolerance / axis.noise),
                is_near_miss: false,
                is_collapsed: false,
            };
            return Some(hit).filter(|_| t.is_finite());
        }
        exits += usize::from(next != free);
        if next == parameters || exits > MOST_EXITS {
            break;
        }
        parameters = next;
    }
    None
}

/// Whether every derivative in u is independent of every derivative in v. `across[k]` is a direction
/// in which mainly parameter k moves the image.
fn is_injective(cell: &Cell, across: [Vector; 2]) -> bool {
    let [(own_u, other_u), (own_v, other_v)] = [0, 1].map(|k| {
        let (mut least, mut most, mut other) = (f64::INFINITY, f64::NEG_INFINITY, 0f64);
        cell.each_step(k, |step| {
            let (own, stray) = (dot(step, across[k]), dot(step, across[1 - k]).abs());
            least = if own < least { own } else { least };
            most = if own > most { own } else { most };
            other = if stray > other { stray } else { other };
        });
        (least.max(-most).max(0.0), other)
    });
    own_u * own_v > other_u * other_v + STEP_NOISE * (own_u + own_v + other_u + other_v)
}

impl Net {
    /// Every place with t at least about 0 where the line meets this surface, in no order.
    /// `None` if that takes too long.
    pub fn hits(&self, axis: &Axis) -> Option<Vec<NetHit>> {
        let mut hits = vectorized(
            #[inline(always)]
            || {
                let net = self.moved(axis.foot, axis.rows);
                match transversal::hits(&net, axis) {
                    Some(simple) if simple.len() < 2 => Some(simple),
                    Some(simple) => Contacts::new(&net, axis.tolerance, axis.noise).resolve(simple),
                    None => net.hits_and_contacts(axis),
                }
            },
        )?;
        for hit in &mut hits {
            for height in [&mut hit.t].into_iter().chain(&mut hit.reach) {
                *height = axis.foot_t + *height * axis.pace;
            }
        }
        hits.retain(|hit| hit.reach[1] >= 0.0);
        Some(hits)
    }

    /// The same for a net in the axis's frame, with heights for t.
    #[inline(never)]
    fn hits_and_contacts(&self, axis: &Axis) -> Option<Vec<NetHit>> {
        let tolerance = axis.tolerance;
        let start = -axis.foot_t / axis.pace - tolerance.sqrt();
        let mut simple: Vec<NetHit> = Vec::new();
        let mut contacts = Contacts::new(self, tolerance, axis.noise);
        self.subdivide(|cell| {
            if cell.avoids([1.0, 0.0, 0.0], tolerance) || cell.avoids([0.0, 1.0, 0.0], tolerance) {
                return None;
            }
            let chord = cell.chord(2);
            let across = [square_to(chord.slopes[1]), square_to(chord.slopes[0])];
            if across.iter().any(|&normal| cell.avoids(normal, tolerance)) {
                return None;
            }
            let heights = range(cell.points.iter().map(|point| point[2] / point[3]));
            if heights[1] < start || contacts.cover(heights) {
                return None;
            }
            if is_injective(cell, across)
                && let Some(hit) = newton(self, &cell.window, [0.5; 2], axis)
            {
                simple.push(hit);
                return None;
            }
            if !cell.follows(&chord, 2, 0.25 * tolerance * cell.least_weight())
                && let Some(parameter) = cell.longest(2)
            {
                return Some(parameter);
            }
            contacts.add(cell.window.parameters(nearest_in_square(
                chord.slopes,
                scaled(chord.centre, -1.0),
                [0.5; 2],
            )));
            None
        })?;
        contacts.resolve(simple)
    }
}
