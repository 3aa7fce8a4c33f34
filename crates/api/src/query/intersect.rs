//! What two objects have in common.

use std::fmt::{self, Display};
use std::ops::Deref;

use implicitize_algebra::{Certainty, Coefficient, Syntax};
use implicitize_predicates::{Crossing, Intersection, Overlap, Section};
use itertools::Itertools;
use serde_json::{Value, json};

use super::report::{list, numbers, tuple};
use super::{Object, object_options};
use crate::answer::serialize_by_json;
use crate::implicit::Subject;
use crate::job::Job;
use crate::model::{Model, READING, Reading};
use crate::{Answer, Input, Options, Result};

/// What two objects have in common. It derefs to the points, overlaps and sections.
#[derive(Clone, Debug)]
pub struct Meeting {
    found: Intersection,
    objects: [Object; 2],
    syntax: Syntax,
    notes: Vec<String>,
}

/// The intersection of two curves, a curve and a surface, or two surfaces.
///
/// The options for reading belong to the first input, and `second_domain` and `second_patch` to the
/// second. It also takes `set`, `degree` and `format`.
pub fn intersect(
    first: impl Into<Input>,
    second: impl Into<Input>,
    options: &Options,
) -> Result<Meeting> {
    run(first.into(), second.into(), options)
}

/// Where a curve or path crosses, touches or retraces itself. It takes `set` and the options for reading.
pub fn intersect_self(input: impl Into<Input>, options: &Options) -> Result<Meeting> {
    let job = Job::new("intersect", options, &[READING, &["set"]])?;
    let model = Model::read(input.into(), &job)?;
    let meeting =
        Object::of_model(model, &object_options(&job, |_| true), &job)?.intersect_self()?;
    Ok(Meeting { notes: job.notes(), ..meeting })
}

fn run(first: Input, second: Input, options: &Options) -> Result<Meeting> {
    let used = ["second_domain", "second_patch", "set", "degree", "format", "method"];
    let job = Job::new("intersect", options, &[READING, &used])?;
    job.method::<()>([])?;
    let (domain, patch) = (&options.second_domain, options.second_patch);
    let reading = Reading { parameters: &[], constants: &[], domain, patch };
    let first = Subject::read(first, Reading::of(options), &job)
        .map_err(|cause| cause.within("first input"))?;
    let second =
        Subject::read(second, reading, &job).map_err(|cause| cause.within("second input"))?;
    // A name that neither has goes to the first, which says so.
    let for_first = object_options(&job, |name| {
        !first.sets(name) && (first.has_constant(name) || !second.has_constant(name))
    });
    let for_second = object_options(&job, |name| !second.sets(name) && second.has_constant(name));
    let prepare = |subject, options| match subject {
        Subject::Model(model) => Ok((Object::of_model(model, options, &job)?, None)),
        Subject::Equations(implicit) => Object::of_equations(&implicit, options, &job)
            .map(|object| (object, Some((implicit, options)))),
    };
    let ((first, left), (second, right)) =
        (prepare(first, &for_first)?, prepare(second, &for_second)?);
    let dimension = first.variables().len().max(second.variables().len());
    let mut objects = [first, second].map(|object| object.in_dimension(dimension).clone());
    // Two surfaces meet in a curve, which is found in the parameters of one.
    if let (Some(left), Some(right), 3) = (left, right, dimension)
        && left.0.is_single()
        && right.0.is_single()
    {
        for (side, (implicit, options)) in [(1, right), (0, left)] {
            if let Some(graph) = implicit.graph(options, &job)? {
                objects[side] = Object::of_geometry(graph, &job);
                break;
            }
        }
    }
    let meeting = objects[0].intersect(&objects[1])?;
    job.note_all(&meeting.notes);
    Ok(Meeting { syntax: options.format, notes: job.notes(), ..meeting })
}

impl Object {
    /// What this object and another have in common.
    pub fn intersect(&self, other: &Self) -> Result<Meeting> {
        Ok(self.meeting(
            other,
            self.geometry().whole("intersect")?.intersect(other.geometry().whole("intersect")?)?,
        ))
    }

    /// Where this curve or path meets itself. Joints between segments do not count.
    pub fn intersect_self(&self) -> Result<Meeting> {
        Ok(self.meeting(self, self.geometry().whole("intersect")?.self_intersection()?))
    }

    fn meeting(&self, other: &Self, found: Intersection) -> Meeting {
        let doubt = "the curve's degree is too high to rule out a point of contact or a tiny loop that is not listed";
        let notes = (!found.is_complete).then(|| doubt.to_owned()).into_iter().collect();
        Meeting { found, objects: [self.clone(), other.clone()], syntax: Syntax::Plain, notes }
    }
}

impl Meeting {
    fn patches(&self, patches: [usize; 2]) -> [usize; 2] {
        [0, 1].map(|side| self.objects[side].number(patches[side]))
    }

    /// Names the two patches, if there is a choice of them.
    fn label(&self, patches: [usize; 2]) -> String {
        let [first, second] = self.patches(patches);
        let has_choice = self.objects.iter().any(|object| object.0.patches.len() > 1);
        if has_choice { format!("patches {first} and {second}: ") } else { String::new() }
    }

    fn equation(&self, section: &Section) -> String {
        section.equation.display_as(&section.variables, self.syntax).to_string()
    }

    fn json(&self) -> Value {
        let Intersection { points, overlaps, sections, certainty, .. } = &self.found;
        let preimages = |crossing: &Crossing| {
            [0, 1].map(|side| self.objects[side].preimages(&crossing.preimages[side]))
        };
        let overlap = |Overlap { patches, range, .. }: &Overlap| json!({ "patches": self.patches(*patches), "range": range.map(|ends| numbers(&ends)) });
        let section = |Section { patches, variables, polylines, .. }: &Section| {
            let (patches, branches) = (self.patches(*patches), polylines.len());
            json!({ "patches": patches, "variables": variables, "branches": branches })
        };
        let polyline = |line: &Vec<[f64; 3]>| line.iter().map(|point| numbers(point)).collect_vec();
        json!({
            "points": points.iter().map(|crossing| numbers(&crossing.point)).collect_vec(),
            "preimages": points.iter().map(preimages).collect_vec(),
            "overlap": !overlaps.is_empty(),
            "overlaps": overlaps.iter().map(overlap).collect_vec(),
            "variables": sections.first().map_or(&[][..], |section| &section.variables),
            "equations": sections.iter().map(|section| self.equation(section)).collect_vec(),
            "polylines": sections.iter().flat_map(|s| &s.polylines).map(polyline).collect_vec(),
            "sections": sections.iter().map(section).collect_vec(),
            "complete": self.is_complete,
            "certainty": certainty.to_string(),
        })
    }
}

impl Deref for Meeting {
    type Target = Intersection;

    fn deref(&self) -> &Intersection {
        &self.found
    }
}

impl Display for Meeting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let point = |crossing: &Crossing| {
            let sides =
                self.objects.iter().zip(&crossing.preimages).filter(|(_, all)| !all.is_empty());
            let sides = sides.map(|(object, all)| {
                format!(" [{}]", all.iter().map(|preimage| object.describe(preimage)).format("; "))
            });
            format!("{}{}", tuple(&crossing.point), sides.format(""))
        };
        let overlap = |Overlap { patches, range, .. }: &Overlap| {
            let range =
                range.map(|[from, to]| format!(" from {} to {}", from.literal(), to.literal()));
            format!("{}overlap{}", self.label(*patches), range.unwrap_or_default())
        };
        let section = |section: &Section| self.label(section.patches) + &self.equation(section);
        let shared = self.sections.iter().map(section).chain(self.overlaps.iter().map(overlap));
        list(shared.chain(self.points.iter().map(point))).fmt(f)
    }
}

serialize_by_json!(Meeting);

impl Answer for Meeting {
    fn certainty(&self) -> Certainty {
        self.found.certainty
    }

    fn notes(&self) -> &[String] {
        &self.notes
    }
}
