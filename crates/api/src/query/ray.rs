//! The hits of a ray.

use std::fmt::{self, Display};
use std::ops::Deref;

use implicitize_algebra::{Certainty, Coefficient};
use implicitize_predicates::{Coordinate, Hit, Shot, Stretch};
use itertools::Itertools;
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::report::{Notes, Number, Numbers, On, Text, list, tuple};
use super::{Object, Query};
use crate::{Answer, Error, Input, Options, Result};

/// The query of [`Object::ray`]. A row is the origin, and then the direction.
#[derive(Clone, Copy, Debug)]
pub struct Ray;

/// The query of [`Object::first_hit`], with the same rows.
#[derive(Clone, Copy, Debug)]
pub struct FirstHit;

/// Everything that a ray meets. It derefs to the hits and stretches.
#[derive(Clone, Debug)]
pub struct Hits {
    shot: Shot,
    notes: Notes,
    object: Object,
}

/// [`Object::ray`] for a single ray, or with the option `first` [`Object::first_hit`].
pub fn ray<C: Coordinate>(
    input: impl Into<Input>,
    origin: &[C],
    direction: &[C],
    options: &Options,
) -> Result<Hits> {
    Object::read_with("ray", &["first"], input.into(), options)?.shoot(
        origin,
        direction,
        options.first,
    )
}

impl Object {
    /// Every hit at `origin + t * direction` with t ≥ 0, nearest first.
    pub fn ray<C: Coordinate>(&self, origin: &[C], direction: &[C]) -> Result<Hits> {
        self.shoot(origin, direction, false)
    }

    /// The first hit or stretch of [`ray`](Self::ray) alone, which is faster.
    pub fn first_hit<C: Coordinate>(&self, origin: &[C], direction: &[C]) -> Result<Hits> {
        self.shoot(origin, direction, true)
    }

    fn shoot<C: Coordinate>(&self, origin: &[C], direction: &[C], is_first: bool) -> Result<Hits> {
        let (own, other) = (origin.len(), direction.len());
        if own != other {
            return Err(Error::bad_input(format!(
                "the origin has {own} coordinates, but the direction has {other}"
            )));
        }
        let shot = match is_first {
            true => self.geometry().first_hit(origin, direction)?,
            false => self.geometry().ray(origin, direction)?,
        };
        let note = (shot.unreached > 0).then_some(
            "the ray also meets the variety where no real parameters lead; the option `variety` lists those hits",
        );
        Ok(Hits { shot, notes: Notes::new(self, note), object: self.clone() })
    }
}

impl Query for Ray {
    type Answer = Hits;

    const IS_RAY: bool = true;

    fn ask(&self, object: &Object, row: &[impl Coordinate]) -> Result<Hits> {
        let (origin, direction) = row.split_at(row.len() / 2);
        object.ray(origin, direction)
    }
}

impl Query for FirstHit {
    type Answer = Hits;

    const IS_RAY: bool = true;

    fn ask(&self, object: &Object, row: &[impl Coordinate]) -> Result<Hits> {
        let (origin, direction) = row.split_at(row.len() / 2);
        object.first_hit(origin, direction)
    }
}

impl Serialize for On<'_, Hit> {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let (On(object, hit), mut keys) = (self, serializer.serialize_map(None)?);
        keys.serialize_entry("t", &Number(hit.t))?;
        keys.serialize_entry("point", &Numbers(&hit.point))?;
        keys.serialize_entry("multiplicity", &hit.multiplicity)?;
        object.write_keys(hit.preimages.first(), &mut keys)?;
        if let Some(more) = hit.preimages.get(1..).filter(|more| !more.is_empty()) {
            keys.serialize_entry("also", &On(object, more))?;
        }
        keys.end()
    }
}

impl Serialize for On<'_, Stretch> {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let mut keys = serializer.serialize_map(None)?;
        keys.serialize_entry("t", &Numbers(&self.1.range))?;
        keys.serialize_entry("patch", &self.0.number(self.1.patch))?;
        keys.end()
    }
}

impl Serialize for Hits {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let mut keys = serializer.serialize_map(None)?;
        keys.serialize_entry("hits", &On(&self.object, &self.hits[..]))?;
        keys.serialize_entry("contained", &self.contained)?;
        keys.serialize_entry("stretches", &On(&self.object, &self.stretches[..]))?;
        keys.serialize_entry("certainty", &Text(self.shot.certainty))?;
        keys.end()
    }
}

impl Deref for Hits {
    type Target = Shot;

    fn deref(&self) -> &Shot {
        &self.shot
    }
}

impl Display for Hits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let object = &self.object;
        let hit = |hit: &Hit| {
            let multiplicity = match hit.multiplicity {
                0 | 1 => String::new(),
                more => format!(", multiplicity {more}"),
            };
            let sheets = hit.preimages.iter().map(|sheet| format!(" [{}]", object.describe(sheet)));
            format!(
                "t = {} at {}{multiplicity}{}",
                hit.t.literal(),
                tuple(&hit.point),
                sheets.format("")
            )
        };
        let stretch = |Stretch { patch, range: [from, to], .. }: &Stretch| {
            let place =
                object.has_patches().then(|| format!(" in patch {}", object.number(*patch)));
            let place = place.unwrap_or_default();
            format!("contained{place} from t = {} to {}", from.literal(), to.literal())
        };
        list(self.hits.iter().map(hit).chain(self.stretches.iter().map(stretch))).fmt(f)
    }
}

impl Answer for Hits {
    fn certainty(&self) -> Certainty {
        self.shot.certainty
    }

    fn notes(&self) -> &[String] {
        self.notes.of(&self.object)
    }
}
