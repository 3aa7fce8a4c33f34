//! The points of a part near a given one. A nearest point of a face is on an edge, or else it is a
//! foot on the surface that the trimming keeps.

use smallvec::{SmallVec, smallvec};

use crate::bezier::{Foot, Parameters};
use crate::part::{Border, Part};
use crate::space::{Vector, nearest_first};
use crate::surface::Surface;

/// What a foot is on.
#[derive(Clone, Copy)]
pub(crate) enum Site<'a> {
    Face(usize),
    Edge(&'a Border),
}

impl Part {
    /// Shows `visit` the feet within `bound`, which it may lower, and returns the last bound.
    pub(crate) fn each_foot<'a>(
        &'a self,
        target: Vector,
        mut bound: f64,
        mut visit: impl FnMut(Foot, Site<'a>) -> f64,
    ) -> f64 {
        if let Some(tree) = &self.span_tree {
            nearest_first(tree, target, bound, |index| {
                let (span, border) = self.span(index);
                span.each_foot(target, |foot| {
                    if foot.distance <= bound {
                        bound = visit(foot, Site::Edge(border));
                    }
                });
                bound
            });
        }
        nearest_first(&self.sheet_tree, target, bound, |index| {
            let (sheet, start) = (&self.sheets[index], bound);
            let face = &self.faces[sheet.face];
            let mut offer = |foot: Foot| {
                if foot.distance <= bound && (sheet.is_whole || face.trim.contains(foot.parameters))
                {
                    bound = visit(foot, Site::Face(sheet.face));
                }
            };
            match (&face.surface, self.cell(sheet)) {
                (_, Some(cell)) => cell.each_foot(target, start, offer),
                (Surface::Revolved(revolved), _) if revolved.clearance(target) > start => {}
                (Surface::Revolved(revolved), _) => revolved.each_foot(target, offer),
                (plane, _) => offer(plane.project(target, None, 0.0)),
            }
            bound
        });
        bound
    }

    /// The faces through a foot, each with the foot's parameters.
    pub(crate) fn preimages(&self, foot: &Foot, site: Site) -> SmallVec<[(usize, Parameters); 2]> {
        match site {
            Site::Face(face) => smallvec![(face, foot.parameters)],
            Site::Edge(border) => {
                border.faces.iter().map(|&face| self.preimage(face, foot.point)).collect()
            }
        }
    }

    pub(crate) fn preimage(&self, face: usize, point: Vector) -> (usize, Parameters) {
        (face, self.faces[face].surface.project(point, None, 0.0).parameters)
    }
}
