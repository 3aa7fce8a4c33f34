//! Files of patches.

use std::str::FromStr;

use super::{FillRule, Outline, Patch, Subpath, geomdl, obj, svg, table};
use crate::error::Limit;
use crate::{Error, Format};

/// Exact control points take some 200 bytes each.
pub(super) const CONTROL_POINTS: Limit =
    Limit { quantity: "the number of control points in all patches", most: 2_000_000 };

/// The patches of a file in any supported [`Format`], which is told from the content.
///
/// ```
/// let drawing: implicitize_model::PatchFile = "M 0 0 Q 1 2 2 0 Z".parse()?;
/// let degrees: Vec<_> = drawing.patches.iter().map(|patch| patch.degrees()).collect();
/// assert_eq!(degrees, [[2], [1]]);
/// # Ok::<(), implicitize_model::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PatchFile {
    /// The patches, at least one, in the file's order. Splines are split into their Bézier pieces.
    pub patches: Vec<Patch>,
    /// What was ignored or assumed, one sentence each.
    pub notes: Vec<String>,
    /// For SVG and path data, how the patches join: one for each [`Patch::object`]. Otherwise empty.
    pub outlines: Vec<Outline>,
}

/// Collects the patches of a file, object by object.
#[derive(Default)]
pub(super) struct Collector {
    file: PatchFile,
    objects: usize,
    control_points: usize,
}

impl Collector {
    pub(super) fn add_object(&mut self, pieces: Vec<Patch>) -> Result<(), Error> {
        self.control_points += pieces.iter().map(|piece| piece.points.len()).sum::<usize>();
        let object = self.objects;
        self.objects += usize::from(!pieces.is_empty());
        self.file.patches.extend(pieces.into_iter().map(|piece| Patch { object, ..piece }));
        CONTROL_POINTS.check(self.control_points)
    }

    /// Adds a drawn element, unless it has no subpath. Each subpath has a segment.
    pub(super) fn add_outline(
        &mut self,
        runs: Vec<Vec<Patch>>,
        fill_rule: FillRule,
        filled: bool,
    ) -> Result<(), Error> {
        let mut next = self.file.patches.len();
        let subpath = |run: &Vec<Patch>| {
            next += run.len();
            let closed = run[0].points.first() == run[run.len() - 1].points.last();
            Subpath { patches: next - run.len()..next, closed }
        };
        let subpaths: Vec<Subpath> = runs.iter().map(subpath).collect();
        if !subpaths.is_empty() {
            self.file.outlines.push(Outline { subpaths, fill_rule, filled });
        }
        self.add_object(runs.into_iter().flatten().collect())
    }

    pub(super) fn note(&mut self, note: &str) {
        if !self.file.notes.iter().any(|known| known == note) {
            self.file.notes.push(note.to_owned());
        }
    }
}

impl FromStr for PatchFile {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let invalid = |problem: &str| Err(Error::Invalid(problem.to_owned()));
        let mut collector = Collector::default();
        match Format::of(text) {
            Format::Bpt => table::read_bpt(text, &mut collector),
            Format::Newell => table::read_newell(text, &mut collector),
            Format::Obj => obj::read(text, &mut collector),
            Format::Geomdl => geomdl::read(text, &mut collector),
            Format::Svg => svg::read_document(text, &mut collector),
            Format::SvgPath => svg::read_path_data(text, &mut collector),
            Format::Binary => invalid("this is not a text file"),
            Format::Formula | Format::Points | Format::Step => {
                invalid("this is not a .bpt, Newell, OBJ, geomdl or SVG file")
            }
        }?;
        if collector.file.patches.is_empty() {
            let notes: String =
                collector.file.notes.iter().map(|note| format!("; {note}")).collect();
            return Err(Error::Invalid(format!("the file has no curve or surface{notes}")));
        }
        Ok(collector.file)
    }
}
