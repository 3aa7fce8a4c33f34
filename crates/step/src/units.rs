//! The units and the uncertainty of a representation's context (ISO 10303-41).

use std::f64::consts::PI;

use crate::Error;
use crate::entity::Entity;

const PREFIXES: [(&str, i32); 16] = [
    ("EXA", 18),
    ("PETA", 15),
    ("TERA", 12),
    ("GIGA", 9),
    ("MEGA", 6),
    ("KILO", 3),
    ("HECTO", 2),
    ("DECA", 1),
    ("DECI", -1),
    ("CENTI", -2),
    ("MILLI", -3),
    ("MICRO", -6),
    ("NANO", -9),
    ("PICO", -12),
    ("FEMTO", -15),
    ("ATTO", -18),
];

/// Files round the size of a degree to as few as six digits.
const ROUNDED_DEGREE: f64 = 1e-5;

#[derive(Clone, Debug)]
pub(crate) struct Units {
    /// The name of the unit of length, and its size in metres.
    pub(crate) length: Option<(String, f64)>,
    /// The size of the unit of angles in radians.
    pub(crate) angle: f64,
    /// In the unit of length.
    pub(crate) uncertainty: Option<f64>,
}

/// A unit's name, and its size in the SI unit.
fn unit(entity: Entity) -> Result<(String, f64), Error> {
    if entity.is("SI_UNIT") {
        let fields = entity.own("SI_UNIT", 1);
        let prefix = fields.word(0).unwrap_or_default();
        let power = match PREFIXES.iter().find(|(name, _)| *name == prefix) {
            Some(&(_, power)) => power,
            None if prefix.is_empty() => 0,
            None => return Err(entity.error("has an unknown prefix")),
        };
        Ok(((prefix + &fields.word(1).unwrap_or_default()).to_lowercase(), 10f64.powi(power)))
    } else if entity.is("CONVERSION_BASED_UNIT") {
        let fields = entity.own("CONVERSION_BASED_UNIT", 1);
        let measure = fields.entity(1)?.own("MEASURE_WITH_UNIT", 0);
        let size = measure.positive(0)? * unit(measure.entity(1)?)?.1;
        match (1e-20..1e20).contains(&size) {
            true => Ok((fields.text(0).to_lowercase(), size)),
            false => Err(entity.error("is too large or too small for a unit")),
        }
    } else {
        entity.unsupported("a unit")
    }
}

/// Whether a unit is marked as of this kind, or is the kind's SI unit.
fn measures(entity: Entity, kind: &str, base: &str) -> bool {
    entity.is(kind)
        || entity.is("SI_UNIT") && entity.own("SI_UNIT", 1).word(1).is_some_and(|name| name == base)
}

impl Units {
    pub(crate) const UNKNOWN: Self = Self { length: None, angle: 1.0, uncertainty: None };

    pub(crate) fn of_context(context: Entity) -> Result<Self, Error> {
        let assigned = |name: &str| match context.is(name) {
            true => context.own(name, 2).entities(0),
            false => Ok(Vec::new()),
        };
        let mut units = Self::UNKNOWN;
        for entity in assigned("GLOBAL_UNIT_ASSIGNED_CONTEXT")? {
            if measures(entity, "LENGTH_UNIT", "METRE") {
                units.length = Some(unit(entity)?);
            } else if measures(entity, "PLANE_ANGLE_UNIT", "RADIAN") {
                let size = unit(entity)?.1;
                let is_degree = (size * 180.0 / PI - 1.0).abs() < ROUNDED_DEGREE;
                units.angle = if is_degree { PI / 180.0 } else { size };
            }
        }
        for entity in assigned("GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT")? {
            let measure = entity.own("MEASURE_WITH_UNIT", 0);
            let Ok(own) = measure.entity(1) else { continue };
            if units.uncertainty.is_none() && measures(own, "LENGTH_UNIT", "METRE") {
                let ratio =
                    unit(own)?.1 / units.length.as_ref().map_or(unit(own)?.1, |length| length.1);
                units.uncertainty = Some(measure.number(0)? * ratio).filter(|&value| value > 0.0);
            }
        }
        Ok(units)
    }
}
