//! The hits of a ray.

use std::fmt::{self, Display};
use std::ops::Deref;

use implicitize_algebra::{Certainty, Coefficient};
use implicitize_predicates::{Coordinate, Hit, Shot, Stretch};
use itertools::Itertools;
use serde_json::{Map, Value, json};

use super::report::{Notes, list, number, numbers, tuple};
use super::{Object, Query};
use crate::answer::serialize_by_json;
use crate::{Answer, Error, Input, Options, Result};

/// The query of [`Object::ray`]. A row is the origin, and then the direction.
#[derive(Clone, Copy, Debug)]
pub struct Ray;

/// Everything that a ray meets. It derefs to the hits and stretches.
#[derive(Clone, Debug)]
pub struct Hits {
    shot: Shot,
    notes: Notes,
    object: Object,
}

/// [`Object::ray`] for a single ray.
pub fn ray<C: Coordinate>(
    input: impl Into<Input>,
    origin: &[C],
    direction: &[C],
    options: &Options,
) -> Result<Hits> {
    Object::read("ray", input.into(), options)?.ray(origin, direction)
}

impl Object {
    /// Every hit at `origin + t * direction` with t ≥ 0, nearest first.
    pub fn ray<C: Coordinate>(&self, origin: &[C], direction: &[C]) -> Result<Hits> {
        let (own, other) = (origin.len(), direction.len());
        if own != other {
            return Err(Error::bad_input(format!(
                "the origin has {own} coordinates, but the direction has {other}"
            )));
        }
        let shot = self.geometry().ray(origin, direction)?;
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

impl Hits {
    fn json(&self) -> Value {
        let object = &self.object;
        let hit = |hit: &Hit| {
            let mut keys = Map::with_capacity(8);
            keys.extend([("t".into(), number(hit.t)), ("point".into(), numbers(&hit.point))]);
            keys.insert("multiplicity".into(), hit.multiplicity.into());
            keys.extend(object.keys(hit.preimages.first()));
            let more = hit.preimages.get(1..).filter(|more| !more.is_empty());
            keys.extend(more.map(|more| ("also".into(), object.preimages(more))));
            keys
        };
        let stretch = |stretch: &Stretch| json!({ "t": numbers(&stretch.range), "patch": object.number(stretch.patch) });
        let mut answer = Map::with_capacity(4);
        answer.insert("hits".into(), self.hits.iter().map(hit).collect());
        answer.insert("contained".into(), self.contained.into());
        answer.insert("stretches".into(), self.stretches.iter().map(stretch).collect());
        answer.insert("certainty".into(), self.shot.certainty.to_string().into());
        answer.into()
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

serialize_by_json!(Hits);

impl Answer for Hits {
    fn certainty(&self) -> Certainty {
        self.shot.certainty
    }

    fn notes(&self) -> &[String] {
        self.notes.of(&self.object)
    }
}
