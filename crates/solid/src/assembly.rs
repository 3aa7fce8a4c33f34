//! Parts, each placed any number of times.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use implicitize_algebra::Control;
use implicitize_predicates::boxes::Hierarchy;
use itertools::Itertools;

use crate::brep::{Brep, Instance};
use crate::error::{Error, invalid};
use crate::part::Part;
use crate::space::{Vector, corners, written};
use crate::tolerance::Tolerance;

/// Gaps up to this many times the stated uncertainty are usual, and need no note.
const USUAL_GAP: f64 = 20.0;

/// A unit of length.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Unit {
    /// Its name in lower case, such as `millimetre` or `inch`.
    pub name: String,
    /// Its size.
    pub metres: f64,
}

impl Unit {
    #[doc(hidden)]
    pub fn new(name: String, metres: f64) -> Self {
        Self { name, metres }
    }
}

/// One instance of a solid, or of a set of open shells.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solid {
    /// The name of its product, or else its own; it may be empty.
    pub name: String,
    /// The patch numbers of its faces.
    pub patches: Range<usize>,
    /// Whether its faces enclose a volume.
    pub is_closed: bool,
    /// The lowest and highest corner of a box that holds it, though not always tightly.
    pub bounds: [[f64; 3]; 2],
}

/// One face of one instance.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Face {
    /// Its number.
    pub patch: usize,
    /// Its surface: `plane`, `cylinder`, `cone`, `sphere`, `torus`, `spline`, `extrusion`, `revolution` or `offset`.
    pub surface: &'static str,
    /// The number of its edges, of which a seam is two.
    pub edges: usize,
    /// The number of its entity in a STEP file, and the line on which that starts.
    pub entity: Option<(u64, usize)>,
}

/// Solids and sheets of trimmed faces, ready for queries. Instances of one part share its geometry.
#[derive(Clone, Debug)]
pub struct Assembly {
    pub(crate) parts: Vec<Arc<Part>>,
    pub(crate) instances: Arc<[Instance]>,
    /// The first patch number of each instance.
    pub(crate) firsts: Arc<[usize]>,
    pub(crate) hierarchy: Arc<Hierarchy>,
    /// The widest slack of a face.
    pub(crate) slack: f64,
    /// The tolerance that the caller gave.
    pub(crate) given: Option<f64>,
    uncertainty: f64,
    /// The notes on `inside`, or why it has no answer.
    pub(crate) closure: OnceLock<Result<Vec<String>, Error>>,
    unit: Option<Unit>,
    pub(crate) notes: Vec<String>,
}

impl Assembly {
    /// Prepares what a reader found. There must be an instance.
    #[doc(hidden)]
    pub fn from_breps(
        breps: &[Brep],
        instances: Vec<Instance>,
        unit: Option<Unit>,
        notes: Vec<String>,
        control: &Control,
    ) -> Result<Self, Error> {
        let parts =
            breps.iter().map(|brep| Part::new(brep, control).map(Arc::new)).try_collect()?;
        let mut assembly = Self { unit, notes, ..Self::new(parts, instances, 0)? };
        let (mut widest, mut openings) = (0f64, Vec::new());
        for (index, instance) in
            assembly.instances.iter().enumerate().unique_by(|(_, own)| own.part)
        {
            let part = &assembly.parts[instance.part];
            if part.slack > USUAL_GAP * part.tolerance.closure() {
                widest = widest.max(part.slack / 2.0 * instance.placement.scale);
            }
            let opening = part.is_solid.then(|| part.opening()).flatten();
            openings.extend(opening.map(|point| (index, instance.placement.point(point))));
        }
        if widest > 0.0 {
            assembly.notes.push(format!(
                "edges miss their faces by up to {widest:.1e}, far more than the file states"
            ));
        }
        if let Some(&(index, point)) = openings.first() {
            assembly
                .notes
                .push(format!("solid {index} lacks a face: it is open at {}", written(point)));
        }
        Ok(assembly)
    }

    /// Numbers the patches from `first`.
    pub(crate) fn new(
        parts: Vec<Arc<Part>>,
        instances: Vec<Instance>,
        first: usize,
    ) -> Result<Self, Error> {
        let is_sound = |own: &Instance| {
            (1e-30..1e30).contains(&own.placement.scale)
                && own.placement.frame.origin.iter().all(|x| x.abs() < 1e80)
        };
        if instances.is_empty() || !instances.iter().all(is_sound) {
            return invalid(
                "the assembly has no instance, or one that is scaled or moved out of range",
            );
        }
        let hierarchy = Hierarchy::new(
            instances.iter().map(|own| own.placement.bounds(parts[own.part].bounds())),
        );
        let widest = |length: fn(&Part) -> f64| {
            instances
                .iter()
                .map(|own| own.placement.scale * length(&parts[own.part]))
                .fold(0.0, f64::max)
        };
        let (slack, uncertainty) =
            (widest(|part| part.slack), widest(|part| part.tolerance.uncertainty()));
        let counts = instances.iter().map(|own| parts[own.part].patches());
        let firsts = counts
            .scan(first, |next, count| Some(std::mem::replace(next, *next + count)))
            .collect();
        let (instances, hierarchy) = (instances.into(), Arc::new(hierarchy));
        Ok(Self {
            parts,
            instances,
            firsts,
            hierarchy,
            slack,
            given: None,
            uncertainty,
            closure: OnceLock::new(),
            unit: None,
            notes: Vec::new(),
        })
    }

    /// Sets the distance within which a point or a ray counts as on a face.
    pub fn with_tolerance(self, tolerance: f64) -> Result<Self, Error> {
        match (0.0..f64::INFINITY).contains(&tolerance) {
            true => Ok(Self { given: Some(tolerance), ..self }),
            false => invalid(format!("the tolerance is a distance, so it cannot be {tolerance}")),
        }
    }

    /// The distance within which a point is on a face: by default the uncertainty that the file
    /// states, kept between 1e-9 and 1e-3 of the size. Rays go by 1e-12 of the size unless it is set.
    pub fn tolerance(&self) -> f64 {
        self.given.map_or(self.uncertainty, |given| given.max(self.scale().rounding()))
    }

    pub(crate) fn scale(&self) -> Tolerance {
        Tolerance::new(self.hierarchy.bounds(), None)
    }

    /// The unit of all lengths, if the file names one.
    pub fn unit(&self) -> Option<&Unit> {
        self.unit.as_ref()
    }

    /// What was skipped, converted or found amiss, one sentence each.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The numbers of all patches.
    pub fn patches(&self) -> Range<usize> {
        self.firsts[0]..self.patches_of(self.instances.len() - 1).end
    }

    fn patches_of(&self, instance: usize) -> Range<usize> {
        self.firsts[instance]
            ..self.firsts[instance] + self.parts[self.instances[instance].part].patches()
    }

    /// The instances, in the order of their patches.
    pub fn solids(&self) -> impl ExactSizeIterator<Item = Solid> {
        self.instances.iter().enumerate().map(|(index, instance)| {
            let part = &self.parts[instance.part];
            let bounds = instance.placement.bounds(part.bounds());
            let (name, is_closed) = (instance.name.to_string(), part.opening().is_none());
            Solid {
                name,
                patches: self.patches_of(index),
                is_closed,
                bounds: [bounds.low, bounds.high],
            }
        })
    }

    /// The instance of a patch, its part, and the index of its face there.
    pub(crate) fn find(&self, patch: usize) -> Result<(&Instance, &Part, usize), Error> {
        let Range { start, end } = self.patches();
        if !(start..end).contains(&patch) {
            return invalid(format!("no patch {patch}; they run from {start} to {}", end - 1));
        }
        let index = self.firsts.partition_point(|&first| first <= patch) - 1;
        let (instance, own) = (&self.instances[index], patch - self.firsts[index]);
        let part = &self.parts[instance.part];
        Ok((instance, part, part.firsts.partition_point(|&first| first <= own) - 1))
    }

    /// What a patch is.
    pub fn face(&self, patch: usize) -> Result<Face, Error> {
        let face = self.find(patch).map(|(_, part, face)| &part.faces[face])?;
        let entity = face.label.map(|label| (label.entity, label.line));
        Ok(Face { patch, surface: face.kind, edges: face.edges.len(), entity })
    }

    /// One face of a STEP file alone, which keeps its number.
    pub fn only(&self, patch: usize) -> Result<Self, Error> {
        let (instance, part, face) = self.find(patch)?;
        if part.faces[face].patches() > 1 {
            return invalid("a piece of a trimmed spline is chosen when its file is prepared");
        }
        let part = Part::of_faces(vec![part.faces[face].clone()], false, part.uncertainty)?;
        let alone =
            Self::new(vec![Arc::new(part)], vec![Instance { part: 0, ..instance.clone() }], patch)?;
        Ok(Self { given: self.given, unit: self.unit.clone(), notes: self.notes.clone(), ..alone })
    }

    /// Points whose convex hull holds every face, for framing a picture.
    pub fn hull(&self) -> Vec<Vector> {
        /// Past this many boxes, one for each instance must do.
        const MOST_BOXES: usize = 100_000;
        let is_fine =
            self.instances.iter().map(|own| self.parts[own.part].sheets.len()).sum::<usize>()
                <= MOST_BOXES;
        let points = self.instances.iter().flat_map(|own| {
            let part = &self.parts[own.part];
            let boxes = if is_fine {
                part.sheets.iter().map(|sheet| sheet.bounds).collect()
            } else {
                vec![*part.bounds()]
            };
            boxes
                .into_iter()
                .flat_map(|bounds| corners(&bounds))
                .map(|corner| own.placement.point(corner))
        });
        if self.instances.len() > MOST_BOXES {
            corners(self.hierarchy.bounds()).to_vec()
        } else {
            points.collect()
        }
    }
}
