//! Curves and surfaces (ISO 10303-42).

use std::collections::HashMap;
use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

use implicitize_algebra::Stop;
use implicitize_solid::brep::{Curve, Spline, Surface};
use implicitize_solid::space::distance;

use crate::Error;
use crate::entity::{Entity, Fields};
use crate::placement::{frame, point, vector};
use crate::spline::{self, is_spline};
use crate::units::Units;

/// Composite curves copy their segments, so nesting them could double the memory at each level.
const MOST_COPIED_PIECES: usize = 200_000;

const CURVES_ON_SURFACES: [&str; 4] =
    ["SURFACE_CURVE", "SEAM_CURVE", "INTERSECTION_CURVE", "BOUNDED_SURFACE_CURVE"];
const COMPOSITE_CURVES: [&str; 4] =
    ["COMPOSITE_CURVE", "COMPOSITE_CURVE_ON_SURFACE", "BOUNDARY_CURVE", "OUTER_BOUNDARY_CURVE"];

/// A curve of the file, as a part of a basic one.
#[derive(Clone)]
pub(crate) struct Trimmed {
    pub(crate) curve: Curve,
    /// From its start to its end.
    pub(crate) range: Option<[f64; 2]>,
    /// Whether it runs the way of the basic curve.
    pub(crate) is_forward: bool,
}

/// The curves and surfaces read so far, which many edges and faces may share.
pub(crate) struct Geometry {
    pub(crate) units: Units,
    curves: HashMap<usize, Trimmed>,
    splines: HashMap<usize, Arc<Spline>>,
    copied_pieces: usize,
}

impl Geometry {
    pub(crate) fn new() -> Self {
        Self {
            units: Units::UNKNOWN,
            curves: HashMap::new(),
            splines: HashMap::new(),
            copied_pieces: 0,
        }
    }

    pub(crate) fn curve(&mut self, entity: Entity) -> Result<Trimmed, Error> {
        if let Some(known) = self.curves.get(&entity.index) {
            return Ok(known.clone());
        }
        let found = if entity.is_any(&CURVES_ON_SURFACES) {
            self.curve(entity.own("SURFACE_CURVE", 1).entity(0)?)?
        } else if entity.is("TRIMMED_CURVE") {
            self.trimmed(entity.own("TRIMMED_CURVE", 1))?
        } else {
            let curve = self.basic_curve(entity)?;
            Trimmed { range: curve.range(), curve, is_forward: true }
        };
        if let Curve::Spline(_) = found.curve {
            self.curves.insert(entity.index, found.clone());
        }
        Ok(found)
    }

    fn basic_curve(&mut self, entity: Entity) -> Result<Curve, Error> {
        let fields = entity.own("", 1);
        let position = || frame(fields.entity(0)?);
        let radii = || Ok::<_, Error>([fields.positive(1)?, fields.positive(2)?]);
        Ok(match entity.name() {
            "LINE" => Curve::Line { origin: point(fields, 0)?, velocity: vector(fields, 1)? },
            "CIRCLE" => Curve::Ellipse { frame: position()?, radii: [fields.positive(1)?; 2] },
            "ELLIPSE" => Curve::Ellipse { frame: position()?, radii: radii()? },
            "HYPERBOLA" => Curve::Hyperbola { frame: position()?, radii: radii()? },
            "PARABOLA" if fields.number(1)? == 0.0 => {
                return Err(entity.error("has no focal distance"));
            }
            "PARABOLA" => Curve::Parabola { frame: position()?, focal: fields.number(1)? },
            _ if entity.is("POLYLINE") => Curve::spline(&spline::polyline(entity)?),
            _ if is_spline(entity, "CURVE") => Curve::spline(&spline::curve(entity)?),
            _ if entity.is_any(&COMPOSITE_CURVES) => self.composite(entity)?,
            _ => return entity.unsupported("a curve"),
        })
    }

    /// A point says where a trimmed curve ends more surely than a parameter, whose unit exporters mistake.
    fn trimmed(&mut self, fields: Fields) -> Result<Trimmed, Error> {
        let basis = self.curve(fields.entity(0)?)?;
        let unit = if let Curve::Ellipse { .. } = basis.curve { self.units.angle } else { 1.0 };
        let end = |position: usize| {
            let choices = fields.list(position)?;
            match (0..choices.len()).find(|&choice| choices.is_reference(choice)) {
                Some(choice) => point(choices, choice).map(|point| basis.curve.parameter(point)),
                None => choices.number(0).map(|t| t * unit),
            }
        };
        let is_forward = fields.flag(3)? == basis.is_forward;
        let range = basis.curve.directed([end(1)?, end(2)?], is_forward, self.gap(&basis.curve));
        Ok(Trimmed { range: Some(range), is_forward, ..basis })
    }

    /// How far apart the ends of a closed curve may be.
    fn gap(&self, curve: &Curve) -> f64 {
        let across =
            |[from, to]: [f64; 2]| distance(curve.point(from), curve.point(from.midpoint(to)));
        self.units.uncertainty.unwrap_or(0.0).max(1e-6 * curve.range().map_or(0.0, across))
    }

    fn composite(&mut self, entity: Entity) -> Result<Curve, Error> {
        let mut parts = Vec::new();
        for segment in entity.own("COMPOSITE_CURVE", 1).entities(0)? {
            let fields = segment.own("COMPOSITE_CURVE_SEGMENT", 0);
            let Trimmed { curve, range: Some([from, to]), .. } = self.curve(fields.entity(2)?)?
            else {
                return Err(segment.error("has a curve without ends"));
            };
            self.copied_pieces += curve.pieces();
            if self.copied_pieces > MOST_COPIED_PIECES {
                let problem =
                    format!("composite curves are past the limit of {MOST_COPIED_PIECES} pieces");
                return Err(Stop::TooLarge(problem).into());
            }
            parts.push((curve, if fields.flag(1)? { [from, to] } else { [to, from] }));
        }
        Curve::joined(&parts).ok_or_else(|| entity.error("is empty"))
    }

    /// A basic surface, and whether the entity's normal is that surface's.
    pub(crate) fn surface(&mut self, entity: Entity) -> Result<(Surface, bool), Error> {
        let fields = entity.own("", 1);
        let position = || frame(fields.entity(0)?);
        let surface = match entity.name() {
            "PLANE" => Surface::Plane(position()?),
            "CYLINDRICAL_SURFACE" => {
                Surface::Cone { frame: position()?, radius: fields.positive(1)?, slope: 0.0 }
            }
            "CONICAL_SURFACE" => {
                let angle = fields.number(2)? * self.units.angle;
                if angle.abs() >= FRAC_PI_2 || angle == 0.0 && fields.number(1)? <= 0.0 {
                    return Err(entity.error("needs an angle between zero and a right angle"));
                }
                Surface::Cone { frame: position()?, radius: fields.number(1)?, slope: angle.tan() }
            }
            "SPHERICAL_SURFACE" => Surface::Torus {
                frame: position()?,
                major: 0.0,
                minor: fields.positive(1)?,
                is_outer: None,
            },
            "TOROIDAL_SURFACE" | "DEGENERATE_TOROIDAL_SURFACE" => {
                let is_outer = (fields.len() > 3).then(|| fields.flag(3)).transpose()?;
                Surface::Torus {
                    frame: position()?,
                    major: fields.number(1)?,
                    minor: fields.positive(2)?,
                    is_outer,
                }
            }
            "SURFACE_OF_LINEAR_EXTRUSION" => {
                let Trimmed { curve, range, is_forward } = self.curve(fields.entity(0)?)?;
                return Ok((
                    Surface::Extrusion { curve, range, vector: vector(fields, 1)? },
                    is_forward,
                ));
            }
            "SURFACE_OF_REVOLUTION" => {
                let Trimmed { curve, range, is_forward } = self.curve(fields.entity(0)?)?;
                return Ok((
                    Surface::Revolution { curve, range, frame: frame(fields.entity(1)?)? },
                    is_forward,
                ));
            }
            "OFFSET_SURFACE" => {
                let (basis, is_forward) = self.surface(fields.entity(0)?)?;
                let distance = fields.number(1)? * if is_forward { 1.0 } else { -1.0 };
                let surface = match basis {
                    Surface::Offset { basis, distance: own } => {
                        Surface::Offset { basis, distance: own + distance }
                    }
                    basis => Surface::Offset { basis: Box::new(basis), distance },
                };
                return Ok((surface, is_forward));
            }
            // A face's own loops bound it, so only the basis of these matters.
            "RECTANGULAR_TRIMMED_SURFACE" => {
                let (basis, is_forward) = self.surface(fields.entity(0)?)?;
                return Ok((basis, is_forward == (fields.flag(5)? == fields.flag(6)?)));
            }
            "CURVE_BOUNDED_SURFACE" => return self.surface(fields.entity(0)?),
            _ if is_spline(entity, "SURFACE") => Surface::Spline(self.spline(entity)?),
            _ => return entity.unsupported("a surface"),
        };
        Ok((surface, true))
    }

    fn spline(&mut self, entity: Entity) -> Result<Arc<Spline>, Error> {
        if let Some(known) = self.splines.get(&entity.index) {
            return Ok(known.clone());
        }
        let spline = Arc::new(Spline::of_nurbs(&spline::surface(entity)?, self.units.uncertainty));
        self.splines.insert(entity.index, spline.clone());
        Ok(spline)
    }
}
