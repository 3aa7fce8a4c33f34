//! Writes the entities of small solids.

use std::fmt::Write;

use implicitize_step::Assembly;

use crate::Point;

pub(crate) const MILLIMETRE: &str = "(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.))";
pub(crate) const UP: Point = [0.0, 0.0, 1.0];
pub(crate) const EAST: Point = [1.0, 0.0, 0.0];

/// The entities so far, one a line. Methods return references such as `#7`.
#[derive(Default)]
pub(crate) struct Writer {
    data: String,
    count: usize,
}

pub(crate) fn flag(value: bool) -> &'static str {
    if value { ".T." } else { ".F." }
}

impl Writer {
    pub(crate) fn add(&mut self, entity: impl AsRef<str>) -> String {
        self.count += 1;
        writeln!(self.data, "#{} = {};", self.count, entity.as_ref()).unwrap();
        format!("#{}", self.count)
    }

    pub(crate) fn point(&mut self, [x, y, z]: Point) -> String {
        self.add(format!("CARTESIAN_POINT('',({x:?},{y:?},{z:?}))"))
    }

    pub(crate) fn direction(&mut self, [x, y, z]: Point) -> String {
        self.add(format!("DIRECTION('',({x:?},{y:?},{z:?}))"))
    }

    pub(crate) fn frame(&mut self, origin: Point, axis: Point, reference: Point) -> String {
        let parts = [self.point(origin), self.direction(axis), self.direction(reference)];
        self.add(format!("AXIS2_PLACEMENT_3D('',{})", parts.join(",")))
    }

    /// An entity of this type about the z axis at a height, with further attributes.
    pub(crate) fn upright(&mut self, name: &str, z: f64, rest: &str) -> String {
        let frame = self.frame([0.0, 0.0, z], UP, EAST);
        self.add(format!("{name}('',{frame}{rest})"))
    }

    pub(crate) fn vertex(&mut self, point: Point) -> String {
        let point = self.point(point);
        self.add(format!("VERTEX_POINT('',{point})"))
    }

    pub(crate) fn closed_edge(&mut self, curve: &str, start: Point) -> String {
        let vertex = self.vertex(start);
        self.add(format!("EDGE_CURVE('',{vertex},{vertex},{curve},.T.)"))
    }

    /// A circle about the z axis as an edge.
    pub(crate) fn ring(&mut self, radius: f64, z: f64) -> String {
        let circle = self.upright("CIRCLE", z, &format!(",{radius:?}"));
        self.closed_edge(&circle, [radius, 0.0, z])
    }

    /// A face whose loops are each one closed edge, taken forwards or backwards.
    pub(crate) fn face(
        &mut self,
        surface: &str,
        is_forward: bool,
        edges: &[(&str, bool)],
    ) -> String {
        let mut bound = |&(edge, is_left): &(&str, bool)| {
            let used = self.add(format!("ORIENTED_EDGE('',*,*,{edge},{})", flag(is_left)));
            let path = self.add(format!("EDGE_LOOP('',({used}))"));
            self.add(format!("FACE_BOUND('',{path},.T.)"))
        };
        let bounds = edges.iter().map(&mut bound).collect::<Vec<_>>().join(",");
        self.add(format!("ADVANCED_FACE('',({bounds}),{surface},{})", flag(is_forward)))
    }

    /// A level face that looks up or down.
    pub(crate) fn lid(&mut self, z: f64, is_up: bool, edges: &[(&str, bool)]) -> String {
        let plane = self.upright("PLANE", z, "");
        self.face(&plane, is_up, edges)
    }

    /// The whole of a closed surface, bounded by one vertex.
    pub(crate) fn whole(&mut self, surface: &str, point: Point) -> String {
        let vertex = self.vertex(point);
        let path = self.add(format!("VERTEX_LOOP('',{vertex})"));
        let bound = self.add(format!("FACE_BOUND('',{path},.T.)"));
        self.add(format!("ADVANCED_FACE('',({bound}),{surface},.T.)"))
    }

    pub(crate) fn ball(&mut self, radius: f64) -> String {
        let sphere = self.upright("SPHERICAL_SURFACE", 0.0, &format!(",{radius:?}"));
        self.whole(&sphere, [0.0, 0.0, -radius])
    }

    /// The polygons of the cube from -`half` to `half`, which name no surface.
    pub(crate) fn cube(&mut self, half: f64) -> Vec<String> {
        let corner = |bits: usize| [0, 1, 2].map(|k| if bits >> k & 1 == 1 { half } else { -half });
        let points: Vec<String> = (0..8).map(|bits| self.point(corner(bits))).collect();
        let sides =
            [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
        let face = |side: [usize; 4]| {
            let path = self.add(format!("POLY_LOOP('',({}))", side.map(|k| &*points[k]).join(",")));
            let bound = self.add(format!("FACE_OUTER_BOUND('',{path},.T.)"));
            self.add(format!("FACE('',({bound}))"))
        };
        sides.map(face).to_vec()
    }

    pub(crate) fn shell(&mut self, faces: &[String]) -> String {
        self.add(format!("CLOSED_SHELL('',({}))", faces.join(",")))
    }

    pub(crate) fn solid(&mut self, faces: &[String]) -> String {
        let shell = self.shell(faces);
        self.add(format!("MANIFOLD_SOLID_BREP('',{shell})"))
    }

    /// A representation with this unit of length, and angles in degrees.
    pub(crate) fn representation(&mut self, items: &[&str], length: &str) -> String {
        let (length, radian) =
            (self.add(length), self.add("(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))"));
        let measure = self.add(format!(
            "PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(0.01745329),{radian})"
        ));
        let degree = self.add(format!(
            "(CONVERSION_BASED_UNIT('DEGREE',{measure}) NAMED_UNIT(*) PLANE_ANGLE_UNIT())"
        ));
        let doubt = self
            .add(format!("UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.E-6),{length},'','')"));
        let context = self.add(format!(
            "(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({doubt})) \
             GLOBAL_UNIT_ASSIGNED_CONTEXT(({length},{degree})) REPRESENTATION_CONTEXT('',''))"
        ));
        self.add(format!("SHAPE_REPRESENTATION('',({}),{context})", items.join(",")))
    }

    /// Makes a representation a product's, and returns the product's definition.
    pub(crate) fn product(&mut self, name: &str, representation: &str) -> String {
        let product = self.add(format!("PRODUCT('','{name}','',())"));
        let formation = self.add(format!("PRODUCT_DEFINITION_FORMATION('','',{product})"));
        let definition = self.add(format!("PRODUCT_DEFINITION('','',{formation},$)"));
        let shape = self.add(format!("PRODUCT_DEFINITION_SHAPE('','',{definition})"));
        self.add(format!("SHAPE_DEFINITION_REPRESENTATION({shape},{representation})"));
        definition
    }

    /// The file, in which entity n is on line n + 1.
    pub(crate) fn text(&self) -> String {
        format!(
            "ISO-10303-21; HEADER; FILE_NAME('it''s; /* not */ a comment'); ENDSEC; DATA;\n{}ENDSEC;\nEND-ISO-10303-21;\n",
            self.data
        )
    }

    pub(crate) fn read(&self) -> Assembly {
        implicitize_step::read(&self.text()).unwrap()
    }

    /// Ends the file with one solid of these faces.
    pub(crate) fn finish(&mut self, faces: &[String]) -> &Self {
        let solid = self.solid(faces);
        self.representation(&[&solid], MILLIMETRE);
        self
    }
}
