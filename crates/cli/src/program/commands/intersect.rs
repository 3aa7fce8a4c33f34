//! `implicitize intersect`.

use std::ffi::OsString;

use clap::Args;

use crate::Interval;
use crate::program::Result;
use crate::program::context::Context;
use crate::program::flags::{Printing, Values, transfer};
use crate::program::input::{self, InputArguments};

const EXAMPLES: &str = "\
Examples:
  implicitize intersect \"M 0 0 Q 0 5 0 10\" \"M -3 5 L 3 5\"
  implicitize intersect \"x = cos t, y = sin t\" \"x = t, y = t^2\" --domain 0..pi --second-domain 0..2
  implicitize intersect teapot.bpt \"x = u, y = v, z = 2\" --json
  implicitize intersect \"M 0 0 C 3 2 -1 2 2 0\" --self

--domain and --patch belong to the first INPUT. For two surfaces the equation is in the
parameters of the second, and --json adds the traced polylines.";

/// Intersect two curves, a curve and a surface, two surfaces, or a curve with itself
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Intersect {
    #[command(flatten)]
    first: InputArguments,
    /// The second formula or file
    #[arg(value_name = "INPUT", required_unless_present = "own")]
    second: Option<OsString>,
    /// Find where one curve or path crosses, touches or retraces itself; joints do not count
    #[arg(long = "self", conflicts_with_all = ["second", "second_domain", "second_patch"])]
    own: bool,
    /// The range of each parameter of the second formula
    #[arg(long, value_name = "0..1,0..2pi", value_delimiter = ',')]
    second_domain: Vec<Interval>,
    /// Take only this patch or segment of the second file
    #[arg(long, value_name = "K")]
    second_patch: Option<usize>,
    #[command(flatten)]
    values: Values,
    #[command(flatten)]
    printing: Printing,
}

impl Intersect {
    pub(crate) fn run(&self, context: &Context) -> Result {
        let mut options = context.options().with_format(self.printing.format);
        self.values.apply(&mut options);
        transfer!(self => options; second_domain, second_patch);
        let Some(second) = &self.second else {
            return context
                .answer(&crate::query::intersect_self(self.first.load(&mut options)?, &options)?);
        };
        let first = self.first.load(&mut options).map_err(|cause| cause.within("first input"))?;
        let second = input::load(second).map_err(|cause| cause.within("second input"))?;
        let meeting = crate::intersect(first, second, &options)?;
        if !context.wants_json() && !meeting.sections.is_empty() && meeting.overlaps.is_empty() {
            let branches: usize =
                meeting.sections.iter().map(|section| section.polylines.len()).sum();
            context.note(&format!("traced branches: {branches}; --json gives their points"));
        }
        context.answer(&meeting)
    }
}
