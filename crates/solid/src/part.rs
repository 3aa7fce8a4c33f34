//! A part: the faces of one solid or sheet in their own coordinates, shared by all its instances.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use implicitize_algebra::Control;
use implicitize_predicates::boxes::{Bounds, Hierarchy};
use itertools::Itertools;
use rayon::prelude::*;
use smallvec::SmallVec;

use crate::brep::{self, Brep};
use crate::error::{Error, invalid};
use crate::face::{Edge, Face};
use crate::space::{Vector, along, corners};
use crate::span::Span;
use crate::surface::{Cell, Surface};
use crate::tolerance::Tolerance;

/// An analytic face, or one cell of a spline face.
#[derive(Debug)]
pub(crate) struct Sheet {
    pub(crate) face: usize,
    cell: Option<usize>,
    /// No trimming curve comes near it.
    pub(crate) is_whole: bool,
    pub(crate) bounds: Bounds,
}

/// An edge with the faces that use it; a seam's face is listed twice.
#[derive(Debug)]
pub(crate) struct Border {
    pub(crate) edge: Arc<Edge>,
    pub(crate) faces: SmallVec<[usize; 2]>,
}

#[derive(Debug)]
pub(crate) struct Part {
    pub(crate) faces: Vec<Arc<Face>>,
    /// The first patch number of each face, and then the number of patches.
    pub(crate) firsts: Vec<usize>,
    pub(crate) sheets: Vec<Sheet>,
    pub(crate) sheet_tree: Hierarchy,
    pub(crate) borders: Vec<Border>,
    /// The index of a border, and of one of its spans.
    spans: Vec<(usize, usize)>,
    pub(crate) span_tree: Option<Hierarchy>,
    pub(crate) tolerance: Tolerance,
    pub(crate) uncertainty: Option<f64>,
    /// The widest slack of a face.
    pub(crate) slack: f64,
    /// Whether the file calls it a solid, whose faces all face outwards.
    pub(crate) is_solid: bool,
    opening: OnceLock<Option<Vector>>,
}

/// A box of about the size of the faces, before they are built.
fn rough_bounds(brep: &Brep) -> Bounds {
    let edges = brep
        .edges
        .iter()
        .flat_map(|edge| edge.curve.extent(edge.vertices.map(|k| brep.vertices[k])));
    // A closed surface may be far larger than its few edges, and an open one than its face.
    let closed =
        brep.faces.iter().filter(|face| face.edges.len() <= 2).flat_map(|face| {
            match &face.surface {
                brep::Surface::Torus { frame, major, minor, .. } => [-1.0, 1.0]
                    .map(|side| along(frame.origin, [side; 3], major.abs() + minor))
                    .to_vec(),
                brep::Surface::Spline(spline) => corners(&spline.bounds()).to_vec(),
                brep::Surface::Revolution { curve, .. } => curve.extent([curve.point(0.0); 2]),
                _ => Vec::new(),
            }
        });
    Bounds::around(edges.chain(closed).chain(brep.vertices.iter().copied()))
}

/// The results in order, or the first error, whatever the number of threads.
pub(crate) fn in_parallel<T: Sync, U: Send>(
    items: &[T],
    control: &Control,
    build: impl Fn(&T) -> Result<U, Error> + Sync,
) -> Result<Vec<U>, Error> {
    const BATCH: usize = 256;
    let mut built = Vec::with_capacity(items.len());
    for batch in items.chunks(BATCH) {
        control.checkpoint()?;
        for result in batch.par_iter().map(&build).collect::<Vec<_>>() {
            built.push(result?);
        }
    }
    Ok(built)
}

impl Part {
    pub(crate) fn new(brep: &Brep, control: &Control) -> Result<Self, Error> {
        let tolerance = Tolerance::new(&rough_bounds(brep), brep.uncertainty);
        if !(1e-50..1e50).contains(&tolerance.size) {
            let first = brep
                .faces
                .iter()
                .take(1)
                .map(|face| format!(" with the face {}", face.label))
                .join("");
            return invalid(format!("the shell{first} has no size between 1e-50 and 1e50"));
        }
        let edges = in_parallel(&brep.edges, control, |edge| {
            Edge::new(brep, edge, tolerance).map(Arc::new)
        })?;
        let faces = in_parallel(&brep.faces, control, |face| {
            Face::new(brep, face, &edges, tolerance)
                .map_err(|error| error.within(format!("face {}", face.label)))
        })?;
        let mut gaps = vec![0.0; edges.len()];
        faces.iter().flat_map(|(_, own)| own).for_each(|&(edge, gap)| gaps[edge] += gap);
        let widened = |(face, own): (Face, Vec<(usize, f64)>)| {
            // The crack between two faces is at most the sum of their gaps, and wider seen aslant.
            let widest = own.iter().map(|&(edge, _)| gaps[edge]).fold(face.slack, f64::max);
            Arc::new(Face { slack: 2.0 * widest, ..face })
        };
        Self::of_faces(faces.into_iter().map(widened).collect(), brep.is_solid, brep.uncertainty)
    }

    pub(crate) fn of_faces(
        faces: Vec<Arc<Face>>,
        is_solid: bool,
        uncertainty: Option<f64>,
    ) -> Result<Self, Error> {
        let (mut sheets, mut borders, mut known) =
            (Vec::new(), Vec::<Border>::new(), HashMap::new());
        let mut firsts = vec![0];
        for (index, face) in faces.iter().enumerate() {
            firsts.push(firsts[index] + face.patches());
            if let Surface::Spline(spline) = &face.surface {
                sheets.extend(face.cells().into_iter().map(|(cell, is_whole)| Sheet {
                    face: index,
                    cell: Some(cell),
                    is_whole,
                    bounds: spline.cells[cell].bounds(),
                }));
            } else {
                sheets.push(Sheet {
                    face: index,
                    cell: None,
                    is_whole: false,
                    bounds: face.bounds(),
                });
            }
            for edge in &face.edges {
                let border = *known.entry(Arc::as_ptr(edge)).or_insert(borders.len());
                if border == borders.len() {
                    borders.push(Border { edge: edge.clone(), faces: SmallVec::new() });
                }
                borders[border].faces.push(index);
            }
        }
        if sheets.is_empty() {
            return invalid("the trimming leaves nothing of the surface");
        }
        let spans = borders
            .iter()
            .enumerate()
            .flat_map(|(k, border)| (0..border.edge.spans.len()).map(move |span| (k, span)));
        let spans = spans.collect_vec();
        let boxes = spans.iter().map(|&(border, span)| borders[border].edge.spans[span].bounds());
        let span_tree = (!spans.is_empty()).then(|| Hierarchy::new(boxes));
        let sheet_tree = Hierarchy::new(sheets.iter().map(|sheet| sheet.bounds));
        let tolerance = Tolerance::new(sheet_tree.bounds(), uncertainty);
        let slack = faces.iter().map(|face| face.slack).fold(0.0, f64::max);
        let opening = OnceLock::new();
        Ok(Self {
            faces,
            firsts,
            sheets,
            sheet_tree,
            borders,
            spans,
            span_tree,
            tolerance,
            uncertainty,
            slack,
            is_solid,
            opening,
        })
    }

    pub(crate) fn bounds(&self) -> &Bounds {
        self.sheet_tree.bounds()
    }

    pub(crate) fn patches(&self) -> usize {
        self.firsts[self.faces.len()]
    }

    pub(crate) fn cell(&self, sheet: &Sheet) -> Option<&Cell> {
        match &self.faces[sheet.face].surface {
            Surface::Spline(spline) => sheet.cell.map(|cell| &spline.cells[cell]),
            _ => None,
        }
    }

    /// A leaf of the tree of spans, and its border.
    pub(crate) fn span(&self, index: usize) -> (&Span, &Border) {
        let (border, span) = self.spans[index];
        (&self.borders[border].edge.spans[span], &self.borders[border])
    }

    /// A point of an edge that has a face on one side only, unless the faces close up within `gap`.
    pub(crate) fn opening_within(&self, gap: f64) -> Option<Vector> {
        let is_free = |border: &Border| border.faces.len() % 2 == 1;
        let has_partner = |own: &Border, point: Vector| {
            let mut is_found = false;
            self.span_tree.iter().for_each(|tree| {
                tree.each(
                    |bounds| bounds.distance(point) <= gap,
                    |index| {
                        let (span, other) = self.span(index);
                        is_found |= is_free(other)
                            && !std::ptr::eq(own, other)
                            && span.foot(point).distance <= gap;
                    },
                );
            });
            is_found
        };
        let free = self
            .borders
            .iter()
            .filter(|border| is_free(border) && border.edge.bounds.diagonal() > gap);
        free.flat_map(|border| {
            border.edge.samples().filter(move |&point| !has_partner(border, point))
        })
        .next()
    }

    /// The same for the gap that the file allows.
    pub(crate) fn opening(&self) -> Option<Vector> {
        *self.opening.get_or_init(|| self.opening_within(self.tolerance.closure().max(self.slack)))
    }
}
