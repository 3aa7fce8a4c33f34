//! Flags that several commands take, and their way into the library's options.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::{Control, Error, Interval, Options, Rational, Setting, Syntax};

/// Copies fields of a struct of flags into the options of the same names.
macro_rules! transfer {
    ($flags:expr => $options:expr; $($name:ident),+) => {
        $($options.$name.clone_from(&$flags.$name);)+
    };
}
pub(crate) use transfer;

/// The parser of a value that is one of a few names, which the help then lists.
pub(crate) fn choice<T: Setting + Clone + Send + Sync + 'static>()
-> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(T::choices()).try_map(|name| T::parse(&name))
}

fn bytes(text: &str) -> Result<u64, &'static str> {
    let options = Options::new().with("max_memory", text);
    options
        .map(|options| options.control.max_memory())
        .or(Err("expected a size such as 500M or 16G"))
}

#[derive(Args)]
#[command(next_help_heading = "General options")]
pub(crate) struct Global {
    /// Write one JSON object a line
    #[arg(long, global = true)]
    pub(crate) json: bool,
    /// Use this algorithm in place of the fastest
    #[arg(long, global = true, value_name = "NAME")]
    pub(crate) method: Option<String>,
    /// Use N threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(crate) threads: Option<u16>,
    /// Seed the random choices
    #[arg(long, global = true, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Refuse a job that needs more memory, such as 500M or 16G
    #[arg(long, global = true, value_name = "SIZE", default_value = "4G", value_parser = bytes)]
    max_memory: u64,
    /// Print no notes and no progress
    #[arg(short, long, global = true)]
    pub(crate) quiet: bool,
}

impl Global {
    pub(crate) fn control(&self) -> Control {
        Control::new().with_seed(self.seed).with_max_memory(self.max_memory)
    }
}

/// The flag of the commands that print polynomials.
#[derive(Args)]
pub(crate) struct Printing {
    /// Write polynomials for pasting elsewhere
    #[arg(long, value_name = "LANGUAGE", default_value = "plain", ignore_case = true, value_parser = choice::<Syntax>())]
    pub(crate) format: Syntax,
}

/// The flags that say how to read an INPUT.
#[derive(Args)]
pub(crate) struct Reading {
    /// The formula's parameters, in order; its other symbols are constants
    #[arg(long, value_name = "u,v", value_delimiter = ',')]
    parameters: Vec<String>,
    /// The formula's constants; its other symbols are parameters
    #[arg(long, value_name = "a,b", value_delimiter = ',')]
    constants: Vec<String>,
    /// The range of each parameter of a formula
    #[arg(long, value_name = "0..1,0..2pi", value_delimiter = ',')]
    domain: Vec<Interval>,
    /// Take only this patch or segment of a file, counted from 0
    #[arg(long, value_name = "K")]
    patch: Option<usize>,
}

impl Reading {
    pub(crate) fn apply(&self, options: &mut Options) {
        transfer!(self => options; parameters, constants, domain, patch);
    }
}

/// The flags that complete an INPUT: values for its constants, or a degree for its points.
#[derive(Args)]
pub(crate) struct Values {
    /// Give the formula's constants these values
    #[arg(long, value_name = "a=1,b=2/3", value_delimiter = ',', value_parser = assignment)]
    set: Vec<(String, Rational)>,
    /// For a point file, the degree of the equation to fit [default: the lowest that fits]
    #[arg(long, value_name = "D")]
    degree: Option<u32>,
}

fn assignment(text: &str) -> Result<(String, Rational), Error> {
    Setting::parse(text)
}

impl Values {
    pub(crate) fn apply(&self, options: &mut Options) {
        transfer!(self => options; set, degree);
    }
}
