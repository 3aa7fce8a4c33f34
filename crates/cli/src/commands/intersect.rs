//! `implicitize intersect`.

use std::ffi::OsString;

use clap::Args;
use implicitize_algebra::Coefficient;
use implicitize_predicates::{Crossing, Intersection, Overlap, Section};
use itertools::Itertools;
use serde_json::{Value, json};

use crate::answer::Printing;
use crate::context::Context;
use crate::failure::Failure;
use crate::input::{Input, InputArguments, Reading};
use crate::query::{Subject, Values, list, numbers, tuple};

const EXAMPLES: &str = "\
Examples:
  implicitize intersect \"M 0 0 Q 0 5 0 10\" \"M -3 5 L 3 5\"
  implicitize intersect \"x = cos t, y = sin t\" \"x = t, y = t^2\" --domain 0..pi --second-domain 0..2
  implicitize intersect teapot.bpt \"x = u, y = v, z = 2\" --json

--domain and --patch belong to the first INPUT. For two surfaces the equation is in the
parameters of the second, and --json adds the traced polylines.";

/// Intersect two curves, a curve and a surface, or two surfaces
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Intersect {
    #[command(flatten)]
    first: InputArguments,
    /// The second formula or file
    #[arg(value_name = "INPUT")]
    second: OsString,
    /// The range of each parameter of the second formula
    #[arg(long, value_name = "0..1,0..2pi", value_delimiter = ',')]
    second_domain: Vec<implicitize_model::Interval>,
    /// Take only this patch or segment of the second file
    #[arg(long, value_name = "K")]
    second_patch: Option<usize>,
    #[command(flatten)]
    values: Values,
    #[command(flatten)]
    printing: Printing,
}

fn constants(input: &Input) -> &[String] {
    if let Input::Formula(formula) = input { formula.constants() } else { &[] }
}

impl Intersect {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Failure> {
        context.method::<()>([])?;
        let (domain, patch) = (self.second_domain.clone(), self.second_patch);
        let reading = Reading { parameters: Vec::new(), constants: Vec::new(), domain, patch };
        let second = InputArguments { input: self.second.clone(), reading };
        let first = self.first.load(context).map_err(|cause| cause.within("first input"))?;
        let second = second.load(context).map_err(|cause| cause.within("second input"))?;
        // A name that neither has goes to the first, which says so.
        let for_first = self.values.options(context, |name| {
            constants(&first).contains(name) || !constants(&second).contains(name)
        })?;
        let for_second = self.values.options(context, |name| constants(&second).contains(name))?;
        let subjects = [
            Subject::new(first, &for_first, &self.values, context)?,
            Subject::new(second, &for_second, &self.values, context)?,
        ];
        let meeting = subjects[0].object.intersect(&subjects[1].object)?;
        let report = Report { subjects: &subjects, printing: self.printing };
        if context.wants_json() {
            return context.print(report.json(&meeting));
        }
        let branches: usize = meeting.sections.iter().map(|section| section.polylines.len()).sum();
        if !meeting.sections.is_empty() && meeting.overlaps.is_empty() {
            context.note(format!("traced branches: {branches}; --json gives their points"));
        }
        context.print(report.text(&meeting))
    }
}

struct Report<'a> {
    subjects: &'a [Subject; 2],
    printing: Printing,
}

impl Report<'_> {
    fn patches(&self, patches: [usize; 2]) -> [usize; 2] {
        [0, 1].map(|side| self.subjects[side].number(patches[side]))
    }

    /// Names the two patches, if there is a choice of them.
    fn label(&self, patches: [usize; 2]) -> String {
        let [first, second] = self.patches(patches);
        let has_choice = self.subjects.iter().any(|subject| subject.patches.len() > 1);
        if has_choice { format!("patches {first} and {second}: ") } else { String::new() }
    }

    fn equation(&self, section: &Section) -> String {
        section.equation.display_as(&section.variables, self.printing.syntax()).to_string()
    }

    fn text(&self, meeting: &Intersection) -> String {
        let point = |crossing: &Crossing| {
            let sides = self
                .subjects
                .iter()
                .zip(&crossing.preimages)
                .filter(|(_, preimages)| !preimages.is_empty());
            let sides = sides.map(|(subject, all)| {
                format!(" [{}]", all.iter().map(|p| subject.describe(p)).format("; "))
            });
            format!("{}{}", tuple(&crossing.point), sides.format(""))
        };
        let overlap = |overlap: &Overlap| {
            let range = overlap
                .range
                .map(|[from, to]| format!(" from {} to {}", from.literal(), to.literal()));
            format!("{}overlap{}", self.label(overlap.patches), range.unwrap_or_default())
        };
        let section = |section: &Section| {
            format!("{}{}", self.label(section.patches), self.equation(section))
        };
        let sections = meeting.sections.iter().map(section);
        list(
            sections
                .chain(meeting.overlaps.iter().map(overlap))
                .chain(meeting.points.iter().map(point)),
            true,
        )
    }

    fn json(&self, meeting: &Intersection) -> Value {
        let Intersection { points, overlaps, sections, .. } = meeting;
        let preimages = |crossing: &Crossing| {
            [0, 1].map(|side| self.subjects[side].preimages(&crossing.preimages[side]))
        };
        let overlap = |overlap: &Overlap| json!({ "patches": self.patches(overlap.patches), "range": overlap.range.map(|range| numbers(&range)) });
        let section = |section: &Section| json!({ "patches": self.patches(section.patches), "variables": section.variables, "branches": section.polylines.len() });
        let polylines = sections.iter().flat_map(|section| &section.polylines);
        let certainty = self.subjects.iter().map(|subject| subject.object.certainty()).max();
        json!({
            "points": points.iter().map(|crossing| numbers(&crossing.point)).collect_vec(),
            "preimages": points.iter().map(preimages).collect_vec(),
            "overlap": !overlaps.is_empty(),
            "overlaps": overlaps.iter().map(overlap).collect_vec(),
            "variables": sections.first().map_or(&[][..], |section| &section.variables),
            "equations": sections.iter().map(|section| self.equation(section)).collect_vec(),
            "polylines": polylines.map(|line| line.iter().map(|point| numbers(point)).collect_vec()).collect_vec(),
            "sections": sections.iter().map(section).collect_vec(),
            "certainty": certainty.map(|certainty| certainty.to_string()),
        })
    }
}
