//! What answers an object's queries: whole formulas and patches, or trimmed faces.

use std::cmp::Ordering;
use std::sync::LazyLock;

use implicitize_algebra::Certainty;
use implicitize_predicates::{
    self as predicates, Certified, Coordinate, Inclusion, Nearest, Preimage, Shot,
};
use implicitize_solid::Assembly;

use crate::{Error, Result};

static NAMES: LazyLock<[String; 5]> = LazyLock::new(|| ["x", "y", "z", "u", "v"].map(String::from));

#[derive(Debug)]
pub(super) enum Geometry {
    Whole(predicates::Object),
    /// Trimmed patches keep their whole selves, for questions about their equations.
    Faces(Box<Assembly>, Option<predicates::Object>),
}

fn vector(point: &[impl Coordinate]) -> Result<[f64; 3]> {
    match point {
        [x, y, z] => Ok([x, y, z].map(Coordinate::rounded)),
        _ => {
            Err(predicates::Error::Dimension { found: point.len(), variables: NAMES[..3].to_vec() }
                .into())
        }
    }
}

fn approximate<T>(value: T) -> Certified<T> {
    Certified::new(value, Certainty::Approximate)
}

/// Defines queries that both kinds answer. Faces take each argument as three doubles.
macro_rules! queries {
    ($($name:ident($($point:ident),*) -> $answer:ty = $faces:ident => $call:expr;)*) => {$(
        pub(super) fn $name(&self, $($point: &[impl Coordinate]),*) -> Result<$answer> {
            match self {
                Self::Whole(object) => Ok(object.$name($($point),*)?),
                Self::Faces($faces, _) => {
                    $(let $point = vector($point)?;)*
                    Ok($call)
                }
            }
        }
    )*};
}

impl Geometry {
    queries! {
        membership(point) -> Certified<bool> = faces => approximate(faces.contains(point)?);
        inversion(point) -> Certified<Vec<Preimage>> = faces => approximate(faces.invert(point)?);
        ray(origin, direction) -> Shot = faces => faces.ray(origin, direction)?;
        first_hit(origin, direction) -> Shot = faces => faces.first_hit(origin, direction)?;
        inside(point) -> Inclusion = faces => faces.inside(point)?;
        nearest(point) -> Nearest = faces => faces.nearest(point)?;
        signed_nearest(point) -> Nearest = faces => faces.signed_nearest(point)?;
    }

    /// The object without its trimming, unless it is a STEP file's.
    pub(super) fn untrimmed(&self) -> Option<&predicates::Object> {
        match self {
            Self::Whole(object) => Some(object),
            Self::Faces(_, object) => object.as_ref(),
        }
    }

    /// The object for a command that cannot respect trimming.
    pub(super) fn whole(&self, command: &str) -> Result<&predicates::Object> {
        match self {
            Self::Whole(object) => Ok(object),
            Self::Faces(..) => Err(Error::no_answer(format!(
                "the command `{command}` does not take trimmed faces"
            ))),
        }
    }

    pub(super) fn sides(&self, point: &[impl Coordinate]) -> Result<Vec<Certified<Ordering>>> {
        let object = self.untrimmed().ok_or_else(|| {
            Error::no_answer("a solid has no one equation to give a sign; use the command `inside`")
        })?;
        (0..object.patches()).map(|patch| Ok(object.sidedness(patch, point)?)).collect()
    }

    pub(super) fn variables(&self) -> &[String] {
        self.untrimmed().map_or(&NAMES[..3], predicates::Object::variables)
    }

    pub(super) fn parameters(&self) -> &[String] {
        self.untrimmed().map_or(&NAMES[3..], predicates::Object::parameters)
    }

    pub(super) fn tolerance(&self) -> f64 {
        match self {
            Self::Whole(object) => object.tolerance(),
            Self::Faces(faces, _) => faces.tolerance(),
        }
    }

    /// Whether a query's numbers need not be read exactly.
    pub(super) fn is_floating(&self) -> bool {
        match self {
            Self::Whole(object) => object.is_floating(),
            Self::Faces(..) => true,
        }
    }

    pub(super) fn closure_notes(&self) -> &[String] {
        match self {
            Self::Whole(object) => object.closure_notes(),
            Self::Faces(faces, _) => faces.closure_notes(),
        }
    }
}
