//! What a drawing of plane curves holds, in pixels: the two sides, the zero set, arcs and points.

use implicitize_predicates::Object;
use itertools::Itertools;

use crate::{Error, Frame, Sweep};

/// The axes have one scale unless that would make the object this much thinner one way than the other.
const THINNEST: f64 = 8.0;

/// The side, in pixels, of the cells over which a zero set is traced.
const CELL: usize = 3;

/// The sign of a corner is taken this far inside, unequally, lest the zero set be a side or a diagonal.
const INSET: [f64; 2] = [1.3e-9, 0.7e-9];

/// Renderers fail on coordinates beyond this many pixels.
const OUTERMOST: f64 = 1e5;

/// A chord under this many pixels, the width of the line, passes for its arc.
const STEP: f64 = 3.0;

/// A step that is still long after this many halvings is a jump.
const DEEPEST: u32 = 24;

/// Bounds the file of a curve that fills the picture.
const MOST_POINTS: usize = 400_000;

pub(crate) type Pixel = [f64; 2];

pub(crate) struct Drawing {
    pub(crate) size: [usize; 2],
    /// The ranges of x and y.
    pub(crate) window: [[f64; 2]; 2],
    /// The axes' names; `None` for a projection, which has no axes.
    pub(crate) names: Option<[String; 2]>,
    pub(crate) caption: String,
    /// Whether the top left corner is on the positive side, and polygons that switch the side.
    pub(crate) sides: Option<(bool, Vec<Vec<Pixel>>)>,
    pub(crate) zero_set: Vec<Vec<Pixel>>,
    pub(crate) isolated: Vec<Pixel>,
    pub(crate) arcs: Vec<Vec<Pixel>>,
    pub(crate) dots: Vec<Pixel>,
    pub(crate) strays: Vec<Pixel>,
}

fn distance(a: Pixel, b: Pixel) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

impl Drawing {
    /// An empty drawing that shows the frame, and more of the plane unless the frame `is_exact`.
    pub(crate) fn new(frame: &Frame, is_exact: bool, size: [usize; 2]) -> Self {
        let mut window = [frame.0[0], frame.0[1]];
        if !is_exact {
            let (wide, centre) = (frame.widened(0.07), frame.centre());
            let pitches =
                [0, 1].map(|axis| (wide.0[axis][1] - wide.0[axis][0]) / size[axis] as f64);
            let common = Some(pitches[0].max(pitches[1]))
                .filter(|most| *most <= THINNEST * pitches[0].min(pitches[1]));
            window = [0, 1].map(|axis| {
                [-0.5, 0.5].map(|half| {
                    centre[axis] + half * common.unwrap_or(pitches[axis]) * size[axis] as f64
                })
            });
        }
        let (zero_set, isolated, arcs, dots, strays) = Default::default();
        Self {
            size,
            window,
            names: None,
            caption: String::new(),
            sides: None,
            zero_set,
            isolated,
            arcs,
            dots,
            strays,
        }
    }

    pub(crate) fn pixel(&self, point: &[f64]) -> Pixel {
        let [x, y] = [0, 1].map(|axis| {
            (point[axis] - self.window[axis][0]) / (self.window[axis][1] - self.window[axis][0])
        });
        [x * self.size[0] as f64, (1.0 - y) * self.size[1] as f64]
    }

    /// Adds the zero set of one patch's equation, and its sides if the object has no other patch.
    pub(crate) fn add_variety(&mut self, object: &Object, patch: usize) -> Result<(), Error> {
        let outline =
            object.outline(patch, self.window, self.size[0].max(self.size[1]) / CELL + 1)?;
        let polylines = outline
            .polylines
            .iter()
            .map(|line| line.iter().map(|point| self.pixel(point)).collect_vec())
            .collect_vec();
        if object.patches() == 1 {
            let [[left, right], [bottom, top]] = self.window;
            let corner = [left + INSET[0] * (right - left), top - INSET[1] * (top - bottom)];
            let polygons = polylines.iter().map(|line| self.closed(line)).collect();
            self.sides = Some((object.side(&corner)?.is_gt(), polygons));
        }
        self.isolated.extend(outline.points.iter().map(|point| self.pixel(point)).collect_vec());
        self.zero_set.extend(polylines);
        Ok(())
    }

    /// A polyline between two points of the border, closed along the border without passing the top left corner.
    fn closed(&self, line: &[Pixel]) -> Vec<Pixel> {
        let [width, height] = self.size.map(|pixels| pixels as f64);
        // The distance clockwise from that corner.
        let position = |[x, y]: Pixel| {
            if y == 0.0 || x == width { x + y } else { 2.0 * (width + height) - x - y }
        };
        let (from, to) = (position(line[line.len() - 1]), position(line[0]));
        let is_passed =
            |corner: &Pixel| from.min(to) < position(*corner) && position(*corner) < from.max(to);
        let mut corners = [[width, 0.0], [width, height], [0.0, height]]
            .into_iter()
            .filter(is_passed)
            .collect_vec();
        if from > to {
            corners.reverse();
        }
        [line, &corners].concat()
    }

    /// Adds a curve, starting from this many equal steps.
    pub(crate) fn add_arc(&mut self, sweep: &Sweep, steps: usize) {
        let sample = |share: f64| (share, sweep.at(&[share]).map(|point| self.pixel(&point)));
        let mut points = vec![sample(0.0).1];
        for (start, end) in
            (0..=steps).map(|step| sample(step as f64 / steps as f64)).tuple_windows()
        {
            self.follow(&sample, start, end, 0, &mut points);
        }
        points.iter_mut().for_each(|point| {
            *point = point.filter(|pixel| distance(*pixel, [0.0; 2]) < OUTERMOST)
        });
        let arcs =
            points.split(Option::is_none).map(|run| run.iter().flatten().copied().collect_vec());
        self.arcs.extend(arcs.filter(|arc| !arc.is_empty()));
    }

    /// Halves a step until it is short, and breaks the line where the curve jumps or leaves the picture.
    fn follow(
        &self,
        sample: &impl Fn(f64) -> (f64, Option<Pixel>),
        start: (f64, Option<Pixel>),
        end: (f64, Option<Pixel>),
        depth: u32,
        points: &mut Vec<Option<Pixel>>,
    ) {
        let beyond = |pixel: Pixel| {
            [0, 1].map(|k| (pixel[k] / self.size[k] as f64 * 0.9 + 0.05).floor().clamp(-1.0, 1.0))
        };
        let is_hidden = |a: Pixel, b: Pixel| {
            (0..2).any(|k| beyond(a)[k] != 0.0 && beyond(a)[k] == beyond(b)[k])
        };
        match (start.1, end.1) {
            (None, None) => points.push(None),
            (Some(a), Some(b)) if is_hidden(a, b) => points.push(None),
            (Some(a), Some(b)) if distance(a, b) < STEP => points.push(Some(b)),
            _ if depth == DEEPEST || points.len() > MOST_POINTS => points.push(None),
            _ => {
                let middle = sample(start.0.midpoint(end.0));
                self.follow(sample, start, middle, depth + 1, points);
                self.follow(sample, middle, end, depth + 1, points);
            }
        }
    }
}
