//! A face: a surface, and the region of its parameters within its edges.

use std::sync::Arc;

use implicitize_predicates::boxes::Bounds;
use itertools::Itertools;

use crate::bezier::Parameters;
use crate::brep::{self, Brep, Label};
use crate::error::{Error, invalid};
use crate::space::{Frame, Vector, distance, scaled, union};
use crate::span::Span;
use crate::surface::{Chosen, Source, Surface};
use crate::tolerance::Tolerance;
use crate::trim::{Outline, Trim};

/// A cell counts as wholly in or out if no trimming curve enters it when it is scaled by this much.
const CELL_MARGIN: f64 = 1.01;

#[derive(Debug)]
pub(crate) struct Edge {
    pub(crate) spans: Vec<Span>,
    pub(crate) bounds: Bounds,
}

#[derive(Debug)]
pub(crate) struct Face {
    pub(crate) label: Option<Label>,
    pub(crate) kind: &'static str,
    pub(crate) surface: Surface,
    pub(crate) trim: Trim,
    /// Whether the surface's normal points out of the solid.
    pub(crate) is_forward: bool,
    /// A seam is listed twice.
    pub(crate) edges: Vec<Arc<Edge>>,
    /// How far past its edges a neighbour may begin.
    pub(crate) slack: f64,
}

impl Edge {
    pub(crate) fn of_spans(spans: Vec<Span>) -> Self {
        Self { bounds: union(spans.iter().map(Span::bounds)), spans }
    }

    pub(crate) fn new(brep: &Brep, edge: &brep::Edge, tolerance: Tolerance) -> Result<Self, Error> {
        let ends = edge.vertices.map(|vertex| brep.vertices[vertex]);
        let spans = edge.curve.spans(ends, edge.is_forward, tolerance);
        let reached = spans.first().zip(spans.last()).map(|(a, b)| [a.point(0.0), b.point(1.0)]);
        let reached = reached.unwrap_or([ends[0]; 2]);
        match [0, 1].map(|k| distance(ends[k], reached[k])) {
            gaps if gaps.iter().all(|&gap| gap <= tolerance.widest_gap()) => {
                Ok(Self::of_spans(spans))
            }
            [a, b] => invalid(format!(
                "edge {}: a vertex is {:.1e} away from its curve",
                edge.label,
                a.max(b)
            )),
        }
    }

    /// Points spread along it, ends apart.
    pub(crate) fn samples(&self) -> impl Iterator<Item = Vector> {
        self.spans.iter().flat_map(|span| [0.5, 0.05, 0.27, 0.73, 0.95].map(|t| span.point(t)))
    }
}

fn kind(surface: &brep::Surface) -> &'static str {
    match surface {
        brep::Surface::Plane(_) => "plane",
        brep::Surface::Cone { slope: 0.0, .. } => "cylinder",
        brep::Surface::Cone { .. } => "cone",
        brep::Surface::Torus { major: 0.0, .. } => "sphere",
        brep::Surface::Torus { .. } => "torus",
        brep::Surface::Spline(_) => "spline",
        brep::Surface::Extrusion { .. } => "extrusion",
        brep::Surface::Revolution { .. } => "revolution",
        brep::Surface::Offset { .. } => "offset",
    }
}

impl Face {
    /// The face, and how far each of its edges strays from it.
    pub(crate) fn new(
        brep: &Brep,
        face: &brep::Face,
        edges: &[Arc<Edge>],
        tolerance: Tolerance,
    ) -> Result<(Self, Vec<(usize, f64)>), Error> {
        let mut own = face.edges.iter().map(|&(edge, _)| edges[edge].clone()).collect_vec();
        let ends = face.edges.iter().flat_map(|&(edge, _)| brep.edges[edge].vertices);
        let vertices =
            ends.chain(face.vertices.iter().copied()).map(|vertex| brep.vertices[vertex]);
        let points = match face.surface {
            brep::Surface::Plane(_) | brep::Surface::Spline(_) => Vec::new(),
            _ => own.iter().flat_map(|edge| edge.samples()).chain(vertices).collect(),
        };
        let mut chosen = Chosen::new(&face.surface, &points, tolerance)?;
        // Both sheets pass through the poles, so without edges only the normal tells which is meant.
        let is_named = matches!(face.surface, brep::Surface::Torus { is_outer: Some(_), .. });
        if face.edges.is_empty() && !is_named && chosen.is_forward != face.is_forward {
            chosen = chosen.other_sheet().unwrap_or(chosen);
        }
        let Chosen { surface, is_forward } = chosen;
        let is_forward = is_forward == face.is_forward;
        let (mut outline, mut gaps) = (Outline::new(&surface, tolerance), Vec::new());
        let uses = face.edges.iter().copied().sorted().dedup_by_with_count(|a, b| a.0 == b.0);
        for (count, (index, is_left)) in uses {
            let (edge, source) = (&edges[index], &brep.edges[index]);
            if count % 2 == 1 {
                let gap = outline.add_edge(&edge.spans, source.vertices, is_left == is_forward);
                gaps.push((
                    index,
                    gap.map_err(|error| error.within(format!("edge {}", source.label)))?,
                ));
            } else if let Some(span) = edge.spans.get(edge.spans.len() / 2) {
                outline.add_witness(span.point(0.5));
            }
        }
        face.vertices.iter().for_each(|&vertex| outline.add_witness(brep.vertices[vertex]));
        if let (true, Surface::Spline(spline)) = (outline.is_empty(), &surface) {
            own.extend(
                spline.open_ends().map(|nets| Arc::new(Edge::of_spans(Span::of_nets(nets)))),
            );
        }
        let (trim, slack) = outline.finish()?;
        let (label, kind) = (Some(face.label), kind(&face.surface));
        Ok((Self { label, kind, surface, trim, is_forward, edges: own, slack }, gaps))
    }

    /// For a spline, the cells that the face reaches, each with whether it covers all of it.
    pub(crate) fn cells(&self) -> Vec<(usize, bool)> {
        let Surface::Spline(spline) = &self.surface else { return Vec::new() };
        let covered = spline.cells.iter().map(|cell| self.trim.covers(cell.ranges, CELL_MARGIN));
        let reached = covered.enumerate().filter(|(_, covered)| *covered != Some(false));
        reached.map(|(cell, covered)| (cell, covered.is_some())).collect()
    }

    /// The box of an analytic face: that of its edges, poles and highest points along the axes.
    pub(crate) fn bounds(&self) -> Bounds {
        let mut boxes = self.edges.iter().map(|edge| edge.bounds).collect_vec();
        if let Surface::Revolved(revolved) = &self.surface {
            let directions =
                Frame::WORLD.axes.into_iter().flat_map(|axis| [axis, scaled(axis, -1.0)]);
            let summits = directions.filter_map(|direction| revolved.summit(direction));
            let held = summits.chain(revolved.poles()).filter(|&at| self.trim.contains(at));
            boxes.extend(held.map(|at| Bounds::around([self.surface.point(at)])));
        }
        union(boxes.into_iter().filter(|bounds| bounds.low[0] <= bounds.high[0]))
    }

    /// The outward unit normal.
    pub(crate) fn normal(&self, at: Parameters) -> Vector {
        scaled(self.surface.normal(at), if self.is_forward { 1.0 } else { -1.0 })
    }

    /// How many patch numbers it takes: one, but each of its own for a spline of an OBJ or geomdl file.
    pub(crate) fn patches(&self) -> usize {
        match &self.surface {
            Surface::Spline(spline) if matches!(spline.source, Source::Patches) => {
                spline.nets.len()
            }
            _ => 1,
        }
    }

    /// Which of those a point is on, and its parameters as the user knows them.
    pub(crate) fn reported(&self, at: Parameters) -> (usize, Parameters) {
        match &self.surface {
            Surface::Spline(spline) if matches!(spline.source, Source::Patches) => {
                spline.patch_at(at)
            }
            surface => (0, surface.reported(at)),
        }
    }
}
