//! Shells, faces, loops, edges and vertices (ISO 10303-42).

use std::collections::{HashMap, HashSet};

use implicitize_solid::brep::{Brep, Curve, Edge, Face, Frame, Surface, Vector};
use implicitize_solid::space::{along, cross, length, sub};
use itertools::Itertools;

use crate::Error;
use crate::entity::{Entity, Fields};
use crate::geometry::{Geometry, Trimmed};
use crate::placement::point;
use crate::spline::is_spline;

pub(crate) const SOLIDS: [&str; 3] = ["MANIFOLD_SOLID_BREP", "BREP_WITH_VOIDS", "FACETED_BREP"];
pub(crate) const FACES: [&str; 3] = ["ADVANCED_FACE", "FACE_SURFACE", "FACE"];

/// Gathers one boundary representation.
pub(crate) struct Builder<'a> {
    geometry: &'a mut Geometry,
    pub(crate) brep: Brep,
    /// The entities read as faces.
    pub(crate) faces: HashSet<usize>,
    vertices: HashMap<usize, usize>,
    edges: HashMap<usize, usize>,
    /// The sides of polygons, by their vertices in increasing order.
    sides: HashMap<[usize; 2], usize>,
}

/// Whether a member of a geometric set is a surface with bounds of its own.
pub(crate) fn is_bounded_surface(entity: Entity) -> bool {
    entity.name() == "CURVE_BOUNDED_SURFACE" || is_spline(entity, "SURFACE")
}

impl<'a> Builder<'a> {
    pub(crate) fn new(geometry: &'a mut Geometry, is_solid: bool) -> Self {
        let brep = Brep { is_solid, uncertainty: geometry.units.uncertainty, ..Brep::default() };
        let (faces, vertices, edges, sides) = Default::default();
        Self { geometry, brep, faces, vertices, edges, sides }
    }

    /// Adds the faces of a solid, a shell or a bounded surface.
    pub(crate) fn add(&mut self, entity: Entity) -> Result<(), Error> {
        if is_bounded_surface(entity) {
            return self.bounded_surface(entity);
        } else if !entity.is_any(&SOLIDS) {
            return self.shell(entity, true);
        }
        self.shell(entity.own("MANIFOLD_SOLID_BREP", 1).entity(0)?, true)?;
        if entity.is("BREP_WITH_VOIDS") {
            for void in entity.own("BREP_WITH_VOIDS", 2).entities(0)? {
                self.shell(void, true)?;
            }
        }
        Ok(())
    }

    fn shell(&mut self, entity: Entity, is_forward: bool) -> Result<(), Error> {
        if let "ORIENTED_CLOSED_SHELL" | "ORIENTED_OPEN_SHELL" = entity.name() {
            let fields = entity.own("", 2);
            return self.shell(fields.entity(0)?, is_forward == fields.flag(1)?);
        } else if !entity.is_any(&["CLOSED_SHELL", "OPEN_SHELL", "CONNECTED_FACE_SET"]) {
            return entity.unsupported("a shell");
        }
        let faces = entity.own("CONNECTED_FACE_SET", 1).entities(0)?;
        if faces.is_empty() {
            return Err(entity.error("has no faces"));
        }
        faces.into_iter().try_for_each(|face| self.face(face, is_forward))
    }

    fn face(&mut self, entity: Entity, is_forward: bool) -> Result<(), Error> {
        if entity.name() == "ORIENTED_FACE" {
            let fields = entity.own("", 2);
            return self.face(fields.entity(0)?, is_forward == fields.flag(1)?);
        } else if !entity.is_any(&FACES) {
            return entity.unsupported("a face");
        } else if !self.faces.insert(entity.index) {
            return Ok(());
        }
        let (mut edges, mut vertices) = (Vec::new(), Vec::new());
        for bound in entity.own("FACE", 1).entities(0)?.into_iter().unique_by(|bound| bound.index) {
            if !bound.is_any(&["FACE_BOUND", "FACE_OUTER_BOUND"]) {
                return bound.unsupported("the bound of a face");
            }
            let fields = bound.own("FACE_BOUND", 1);
            let (path, is_left) = (fields.entity(0)?, is_forward == fields.flag(1)?);
            if path.is("VERTEX_LOOP") {
                vertices.push(self.vertex(path.own("VERTEX_LOOP", 1).entity(0)?)?);
            } else if path.is("POLY_LOOP") {
                self.polygon(path, is_left, &mut edges)?;
            } else if path.is("EDGE_LOOP") {
                for edge in path.own("PATH", 1).entities(0)? {
                    edges.push(self.edge(edge, is_left)?);
                }
            } else {
                return path.unsupported("a loop");
            }
        }
        let (surface, is_forward) = if entity.name() == "FACE" {
            (self.plane(entity, &edges)?, true)
        } else {
            let fields = entity.own("FACE_SURFACE", 2);
            let (surface, is_same) = self.geometry.surface(fields.entity(0)?)?;
            (surface, is_forward == (is_same == fields.flag(1)?))
        };
        self.brep.faces.push(Face { label: entity.label(), surface, is_forward, edges, vertices });
        Ok(())
    }

    /// The plane of a polygon that names none, whose normal is the sum of its sides' cross products.
    fn plane(&self, entity: Entity, edges: &[(usize, bool)]) -> Result<Surface, Error> {
        let ends =
            |edge: usize| self.brep.edges[edge].vertices.map(|vertex| self.brep.vertices[vertex]);
        let origin = edges.first().map_or([0.0; 3], |&(edge, _)| ends(edge)[0]);
        let normal = edges.iter().fold([0.0; 3], |sum, &(edge, is_left)| {
            let [from, to] = ends(edge).map(|end| sub(end, origin));
            along(sum, cross(from, to), if is_left { 1.0 } else { -1.0 })
        });
        match length(normal) > 0.0 {
            true => Ok(Surface::Plane(Frame::new(origin, normal, [0.0; 3]))),
            false => Err(entity.error("has no surface, and its loops span no plane")),
        }
    }

    fn add_vertex(&mut self, key: usize, point: Vector) -> usize {
        *self.vertices.entry(key).or_insert_with(|| {
            self.brep.vertices.push(point);
            self.brep.vertices.len() - 1
        })
    }

    fn vertex(&mut self, entity: Entity) -> Result<usize, Error> {
        Ok(self.add_vertex(entity.index, point(entity.item("VERTEX_POINT", "a vertex")?, 0)?))
    }

    fn add_edge(
        &mut self,
        entity: Entity,
        curve: Curve,
        vertices: [usize; 2],
        is_forward: bool,
    ) -> usize {
        self.brep.edges.push(Edge { label: entity.label(), curve, vertices, is_forward });
        self.brep.edges.len() - 1
    }

    /// The index of an edge, and whether the face is on its left.
    fn edge(&mut self, entity: Entity, is_left: bool) -> Result<(usize, bool), Error> {
        if entity.is_any(&["ORIENTED_EDGE", "SEAM_EDGE"]) {
            let fields = entity.own("ORIENTED_EDGE", 3);
            return self.edge(fields.entity(0)?, is_left == fields.flag(1)?);
        } else if !entity.is("EDGE_CURVE") {
            return entity.unsupported("an edge");
        } else if let Some(&known) = self.edges.get(&entity.index) {
            return Ok((known, is_left));
        }
        let (ends, fields) = (entity.own("EDGE", 1), entity.own("EDGE_CURVE", 3));
        let vertices = [self.vertex(ends.entity(0)?)?, self.vertex(ends.entity(1)?)?];
        let Trimmed { curve, is_forward, .. } = self.geometry.curve(fields.entity(0)?)?;
        let index = self.add_edge(entity, curve, vertices, is_forward == fields.flag(1)?);
        self.edges.insert(entity.index, index);
        Ok((index, is_left))
    }

    fn polygon(
        &mut self,
        entity: Entity,
        is_left: bool,
        edges: &mut Vec<(usize, bool)>,
    ) -> Result<(), Error> {
        let corner = |list: Fields, k| Ok(self.add_vertex(list.entity(k)?.index, point(list, k)?));
        let corners = entity.own("POLY_LOOP", 1).list(0)?.each(corner)?;
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let vertices = [from.min(to), from.max(to)];
            let [origin, end] = vertices.map(|vertex| self.brep.vertices[vertex]);
            if origin != end {
                let line = Curve::Line { origin, velocity: sub(end, origin) };
                let known = self.sides.get(&vertices).copied();
                let index = known.unwrap_or_else(|| self.add_edge(entity, line, vertices, true));
                self.sides.insert(vertices, index);
                edges.push((index, is_left == (from < to)));
            }
        }
        Ok(())
    }

    /// A face from a surface without topology: each boundary is one closed edge.
    fn bounded_surface(&mut self, entity: Entity) -> Result<(), Error> {
        let (mut edges, fields) = (Vec::new(), entity.own("", 1));
        if entity.name() == "CURVE_BOUNDED_SURFACE" {
            if fields.flag(2)? {
                return Err(entity.error("has an implicit outer boundary, which is not supported"));
            }
            for boundary in fields.entities(1)? {
                let Trimmed { curve, range: Some([start, _]), is_forward } =
                    self.geometry.curve(boundary)?
                else {
                    return boundary.unsupported("a boundary");
                };
                let vertex = self.add_vertex(boundary.index, curve.point(start));
                edges.push((self.add_edge(boundary, curve, [vertex; 2], is_forward), true));
            }
        }
        let (surface, is_forward) = self.geometry.surface(entity)?;
        self.brep.faces.push(Face {
            label: entity.label(),
            surface,
            is_forward,
            edges,
            vertices: Vec::new(),
        });
        Ok(())
    }
}
