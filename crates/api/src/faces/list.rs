//! The solids and faces of a STEP file.

use std::fmt::{self, Display};

use implicitize_algebra::{Certainty, ErrorKind};
use implicitize_solid::{Face, Solid, Unit};
use itertools::Itertools;
use serde_json::{Value, json};

use crate::answer::serialize_by_json;
use crate::job::Job;
use crate::{Answer, Error, Input, Options, Result};

/// Each face takes a line, and about a kilobyte on its way into JSON.
const MOST_FACES: usize = 1_000_000;

/// What a STEP file holds. It prints a line for each solid, and under it one for each face.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Listing {
    /// The unit of all lengths, if the file names one.
    pub unit: Option<Unit>,
    /// The distance within which a point counts as on a face.
    pub tolerance: f64,
    /// Each placed instance of a solid or sheet, with its faces.
    pub solids: Vec<(Solid, Vec<Face>)>,
    notes: Vec<String>,
}

/// The solids of a STEP file where its assembly places them, and their faces. It takes the option `patch`.
pub fn list(input: impl Into<Input>, options: &Options) -> Result<Listing> {
    let (input, job) = (input.into(), Job::new("list", options, &[&["patch"]])?);
    let Some(faces) = super::read(&input, &job)? else {
        return Err(input.blame(Error::bad_input("the command `list` takes a STEP file")));
    };
    if faces.patches().len() > MOST_FACES {
        let message = format!(
            "{} faces are past the limit of {MOST_FACES} for a listing",
            faces.patches().len()
        );
        return Err(Error::new(ErrorKind::Limit, message));
    }
    let with_faces = |solid: Solid| {
        solid.patches.clone().map(|patch| faces.face(patch)).try_collect().map(|own| (solid, own))
    };
    let solids = faces.solids().map(with_faces).try_collect()?;
    Ok(Listing {
        unit: faces.unit().cloned(),
        tolerance: faces.tolerance(),
        solids,
        notes: job.notes(),
    })
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl Listing {
    fn json(&self) -> Value {
        let face = |face: &Face| {
            let (entity, line) = face.entity.unzip();
            json!({ "patch": face.patch, "surface": face.surface, "edges": face.edges, "entity": entity, "line": line })
        };
        let solid = |(solid, faces): &(Solid, Vec<Face>)| {
            let faces: Value = faces.iter().map(face).collect();
            json!({ "name": solid.name, "closed": solid.is_closed, "bounds": solid.bounds, "faces": faces })
        };
        json!({
            "unit": self.unit.as_ref().map(|unit| &unit.name),
            "metres": self.unit.as_ref().map(|unit| unit.metres),
            "tolerance": self.tolerance,
            "solids": self.solids.iter().map(solid).collect::<Value>(),
            "certainty": self.certainty().to_string(),
        })
    }
}

impl Display for Listing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let faces = self.solids.iter().map(|(_, faces)| faces.len()).sum();
        let unit = self.unit.as_ref().map_or("not stated", |unit| &unit.name);
        write!(
            f,
            "{}, {}; unit {unit}, tolerance {:.1e}",
            counted(self.solids.len(), "solid"),
            counted(faces, "face"),
            self.tolerance
        )?;
        for (number, (solid, faces)) in self.solids.iter().enumerate() {
            // Digits far below the solid's size are rounding.
            let size = solid.bounds.as_flattened().iter().fold(0f64, |most, x| most.max(x.abs()));
            let shown = |x: &f64| if x.abs() < 1e-9 * size { 0.0 } else { *x as f32 };
            let [low, high] = solid.bounds.map(|corner| corner.iter().map(shown).join(", "));
            let state = if solid.is_closed { "closed" } else { "open" };
            write!(f, "\nsolid {number} {:?}: {state}, within ({low}) to ({high})", solid.name)?;
            for Face { patch, surface, edges, entity, .. } in faces {
                write!(f, "\n  patch {patch}: {surface}, {}", counted(*edges, "edge"))?;
                entity
                    .iter()
                    .try_for_each(|(entity, line)| write!(f, ", #{entity} on line {line}"))?;
            }
        }
        Ok(())
    }
}

serialize_by_json!(Listing);

impl Answer for Listing {
    fn certainty(&self) -> Certainty {
        Certainty::Approximate
    }

    fn notes(&self) -> &[String] {
        &self.notes
    }
}
