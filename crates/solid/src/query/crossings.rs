//! Where a line meets the faces of a part, face by face.

use implicitize_predicates::boxes::Bounds;
use implicitize_predicates::net::Axis;
use itertools::Itertools;
use smallvec::SmallVec;

use crate::bezier::Parameters;
use crate::face::Face;
use crate::part::{Part, Sheet};
use crate::space::{Frame, Vector, along, cross, dot, length, sub};
use crate::surface::{Cell, Surface};
use crate::tolerance::Margins;

/// A hit's place along a grazing line is uncertain by at most this many times its place on the face.
const MOST_SLANT: f64 = 50.0;

/// Where on a face a point is, the surest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Place {
    Interior,
    /// In it, within its slack of an edge.
    Rim,
    Edge,
    /// Out of it, within its slack of an edge.
    Beyond,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Crossing {
    pub(crate) t: f64,
    /// How far along the line another face may report the same crossing.
    pub(crate) reach: f64,
    pub(crate) face: usize,
    pub(crate) parameters: Parameters,
    pub(crate) multiplicity: u32,
    /// The cosine between the line and the outward normal.
    pub(crate) cosine: f64,
    pub(crate) place: Place,
    /// At a pole.
    pub(crate) is_free: bool,
}

/// The line `origin + t direction` with a unit direction.
#[derive(Clone, Copy)]
pub(crate) struct Line {
    pub(crate) origin: Vector,
    pub(crate) direction: Vector,
}

#[derive(Default)]
pub(crate) struct Crossings {
    pub(crate) points: SmallVec<[Crossing; 8]>,
    /// Faces that the line runs in, with a point there and the range of t.
    pub(crate) stretches: Vec<(usize, Parameters, [f64; 2])>,
    /// The line runs so close along a sliver that subdivision gave up.
    pub(crate) is_undecided: bool,
}

struct Search<'a> {
    part: &'a Part,
    /// Starts no further from the part than its size, which is at t = `shift` on the caller's line.
    line: Line,
    shift: f64,
    margins: Margins,
    found: Crossings,
}

impl Face {
    pub(crate) fn place(&self, at: Parameters, speeds: [f64; 2], rim: f64) -> Option<Place> {
        let is_near = |margin: f64| self.trim.is_near(at, speeds.map(|speed| margin / speed));
        if !is_near(self.slack.max(rim)) {
            self.trim.contains(at).then_some(Place::Interior)
        } else if is_near(rim) {
            self.trim.reaches(at, speeds.map(|speed| rim / speed)).then_some(Place::Edge)
        } else {
            Some(if self.trim.contains(at) { Place::Rim } else { Place::Beyond })
        }
    }
}

impl Part {
    /// The crossings from about t = `from` on, in no order.
    pub(crate) fn crossings(&self, line: Line, from: f64, margins: Margins) -> Crossings {
        let margin = self.slack.max(margins.rim);
        let closest = dot(sub(self.bounds().centre(), line.origin), line.direction);
        let shift = from.max(closest - margins.size) - 2.0 * margin;
        let line = Line { origin: along(line.origin, line.direction, shift), ..line };
        let mut search = Search { part: self, line, shift, margins, found: Crossings::default() };
        let slowness = line.direction.map(f64::recip);
        let chord = |bounds: &Bounds| bounds.chord(line.origin, slowness, margin);
        self.sheet_tree.each(
            |bounds| matches!(chord(bounds), [enter, leave] if enter <= leave),
            |index| {
                let sheet = &self.sheets[index];
                match self.cell(sheet) {
                    Some(cell) => search.cell(sheet, cell),
                    None => search.analytic(sheet, chord(&sheet.bounds)),
                }
            },
        );
        search.found
    }
}

impl Search<'_> {
    fn add(
        &mut self,
        face: usize,
        t: f64,
        at: Parameters,
        place: Place,
        multiplicity: u32,
        is_free: bool,
    ) -> &mut Crossing {
        let own = &self.part.faces[face];
        let cosine = dot(own.normal(at), self.line.direction);
        let margin = if place == Place::Interior {
            self.margins.gap
        } else {
            own.slack.max(self.margins.rim)
        };
        let (t, reach) = (t + self.shift, margin * cosine.abs().recip().min(MOST_SLANT));
        let points = &mut self.found.points;
        points.push(Crossing {
            t,
            reach,
            face,
            parameters: at,
            multiplicity,
            cosine,
            place,
            is_free,
        });
        let last = points.len() - 1;
        &mut points[last]
    }

    fn analytic(&mut self, sheet: &Sheet, range @ [enter, leave]: [f64; 2]) {
        let (face, Line { origin, direction }) = (&self.part.faces[sheet.face], self.line);
        let Margins { gap, rim, size } = self.margins;
        match &face.surface {
            Surface::Plane(frame) => {
                let (height, rise) =
                    (dot(frame.axes[2], sub(origin, frame.origin)), dot(frame.axes[2], direction));
                let t = -height / rise;
                if (height + enter * rise).abs() + size * rise.abs() <= gap {
                    self.stretch(sheet.face, range);
                } else if (enter..=leave).contains(&t) {
                    let [u, v, _] = frame.local(along(origin, direction, t));
                    if let Some(place) = face.place([u, v], [1.0; 2], rim) {
                        self.add(sheet.face, t, [u, v], place, 1, false);
                    }
                }
            }
            Surface::Revolved(revolved) => {
                let Some(roots) = revolved.roots(origin, direction, range, self.margins) else {
                    return self.stretch(sheet.face, range);
                };
                for (t, multiplicity) in
                    roots.into_iter().filter(|(t, _)| (enter..=leave).contains(t))
                {
                    let (at, speeds) = revolved.chart(along(origin, direction, t));
                    if let Some(place) = face.place(at, speeds, rim) {
                        self.add(sheet.face, t, at, place, multiplicity, speeds[0] <= rim);
                    }
                }
            }
            Surface::Spline(_) => {}
        }
    }

    fn cell(&mut self, sheet: &Sheet, cell: &Cell) {
        let (face, Line { origin, direction }) = (&self.part.faces[sheet.face], self.line);
        let Margins { gap, rim, size } = self.margins;
        let (slack, slowness) =
            (face.slack.max(rim), cell.frame.components(direction).map(f64::recip));
        let [enter, leave] = cell.slab.chord(cell.frame.local(origin), slowness, slack);
        if enter > leave {
            return;
        }
        let mut hits = |gap: f64| {
            let found = cell.net.hits(&Axis::new(origin, direction, cell.frame.origin, size, gap));
            self.found.is_undecided |= found.is_none();
            found.unwrap_or_default()
        };
        let mut found = hits(gap);
        // A spline that ends at an edge cannot be hit beyond it, so a near miss must do.
        let is_beyond = found.is_empty() && cell.is_outermost && !sheet.is_whole && slack > gap;
        if is_beyond {
            found = hits(slack);
        }
        for hit in found {
            let Some(multiplicity) = hit.multiplicity else {
                if !is_beyond {
                    self.stretch(sheet.face, hit.reach);
                }
                continue;
            };
            let at = cell.parameters(hit.parameters);
            let place = match sheet.is_whole {
                true => Some(Place::Interior),
                false => face.place(at, face.surface.speeds(at), rim),
            };
            let place = if is_beyond {
                place.filter(|&place| place != Place::Interior).and(Some(Place::Beyond))
            } else {
                place
            };
            if let Some(place) = place {
                let added = self.add(sheet.face, hit.t, at, place, multiplicity, hit.is_collapsed);
                added.reach = added.reach.max((hit.reach[1] - hit.reach[0]) / 2.0);
            }
        }
    }

    /// Adds the parts of a range, over which the line lies in a face's surface, that are in the face.
    ///
    /// They end where an edge meets the line, and so where it meets one of two planes through the line.
    fn stretch(&mut self, index: usize, [from, to]: [f64; 2]) {
        let (face, Line { origin, direction }) = (&self.part.faces[index], self.line);
        let Margins { gap, rim, .. } = self.margins;
        let ([first, second, _], slowness) =
            (Frame::new(origin, direction, [0.0; 3]).axes, direction.map(f64::recip));
        let near = 100.0 * face.slack.max(rim);
        let spans = face.edges.iter().flat_map(|edge| &edge.spans);
        let spans = spans.filter(|span| span.bounds().chord(origin, slowness, near).is_sorted());
        let points = spans.flat_map(|span| {
            let sections =
                [first, second].into_iter().flat_map(|normal| span.section(origin, normal, gap));
            sections.chain([span.point(0.0), span.point(1.0)])
        });
        let points = points.filter(|&point| length(cross(sub(point, origin), direction)) <= near);
        let cuts = points
            .map(|point| dot(sub(point, origin), direction))
            .filter(|t| (from..to).contains(t));
        let cuts = cuts.chain([from, to]).sorted_by(f64::total_cmp).dedup();
        for (start, end) in cuts.tuple_windows() {
            let foot =
                face.surface.project(along(origin, direction, start.midpoint(end)), None, 0.0);
            let place = face.place(foot.parameters, face.surface.speeds(foot.parameters), rim);
            // The box's margin leaves a stub past each end, which is within the rim too.
            let is_stub = place == Some(Place::Edge) && end - start <= 4.0 * rim;
            if foot.distance <= rim && place.is_some_and(|place| place != Place::Beyond) && !is_stub
            {
                self.found.stretches.push((
                    index,
                    foot.parameters,
                    [start + self.shift, end + self.shift],
                ));
            }
        }
    }
}
