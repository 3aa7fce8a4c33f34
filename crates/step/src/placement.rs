//! Points, directions and placements (ISO 10303-42).

use implicitize_solid::brep::{Frame, Placement, Vector};
use implicitize_solid::space::{dot, length, scaled, unit};

use crate::Error;
use crate::entity::{Entity, Fields};

fn triple(entity: Entity, name: &str, role: &str) -> Result<Vector, Error> {
    let list = entity.item(name, role)?.list(0)?;
    if list.len() != 3 {
        return Err(entity.error(format!("has {} coordinates where 3 are needed", list.len())));
    }
    Ok([list.number(0)?, list.number(1)?, list.number(2)?])
}

pub(crate) fn point(fields: Fields, position: usize) -> Result<Vector, Error> {
    triple(fields.entity(position)?, "CARTESIAN_POINT", "a point")
}

/// A unit vector, or zero if it is left out.
fn direction(fields: Fields, position: usize) -> Result<Vector, Error> {
    if !fields.is_set(position) {
        return Ok([0.0; 3]);
    }
    let entity = fields.entity(position)?;
    let ratios = unit(triple(entity, "DIRECTION", "a direction")?);
    if length(ratios) > 0.5 { Ok(ratios) } else { Err(entity.error("is zero")) }
}

/// A vector of length zero is taken as of length 1: exporters write such for lines that vertices bound.
pub(crate) fn vector(fields: Fields, position: usize) -> Result<Vector, Error> {
    let own = fields.entity(position)?.item("VECTOR", "a vector")?;
    own.entity(0)?;
    let magnitude = Some(own.number(1)?).filter(|magnitude| magnitude.abs() > 1e-50);
    Ok(scaled(direction(own, 0)?, magnitude.unwrap_or(1.0)))
}

pub(crate) fn frame(entity: Entity) -> Result<Frame, Error> {
    if !entity.is_any(&["AXIS2_PLACEMENT_3D", "AXIS1_PLACEMENT"]) {
        return entity.unsupported("a placement");
    }
    let axes = entity.own("AXIS2_PLACEMENT_3D", 2);
    Ok(Frame::new(point(entity.own("PLACEMENT", 1), 0)?, direction(axes, 0)?, direction(axes, 1)?))
}

/// The placement of an axis system or of a transformation operator, which may scale and mirror.
/// Lengths are multiplied by `factor`.
pub(crate) fn placement(entity: Entity, factor: f64) -> Result<Placement, Error> {
    let (frame, scale) = if entity.name() == "CARTESIAN_TRANSFORMATION_OPERATOR_3D" {
        // It inherits two names and a description, but some exporters write only one name.
        let fields = entity.own("", entity.own("", 0).len().saturating_sub(5));
        let mut frame = Frame::new(point(fields, 2)?, direction(fields, 4)?, direction(fields, 0)?);
        if dot(direction(fields, 1)?, frame.axes[1]) < 0.0 {
            frame.axes[1] = scaled(frame.axes[1], -1.0);
        }
        (frame, if fields.is_set(3) { fields.positive(3)? } else { 1.0 })
    } else {
        (frame(entity)?, 1.0)
    };
    Ok(Placement { frame: Frame { origin: scaled(frame.origin, factor), ..frame }, scale })
}
