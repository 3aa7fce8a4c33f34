//! INPUT: a formula, a file or standard input, and the flags that say how to read it.

use std::ffi::OsString;
use std::io::Read;
use std::path::{Path, PathBuf};

use clap::Args;
use implicitize_algebra::ErrorKind;
use implicitize_model::{Format, Formula, Interval, Patch, PatchFile, Symbols, decode_text};

use crate::context::Context;
use crate::failure::Failure;
use crate::{files, shorthand};

const MAX_FILE_BYTES: u64 = 256 << 20;

/// One INPUT with its flags.
#[derive(Args)]
pub(crate) struct InputArguments {
    /// A formula, a file (formula, .bpt, Newell, OBJ, geomdl JSON, SVG), or - for standard input
    #[arg(value_parser = clap::builder::OsStringValueParser::new())]
    pub(crate) input: OsString,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

/// The flags that say how to read an INPUT.
#[derive(Args)]
pub(crate) struct Reading {
    /// The formula's parameters, in order; its other symbols are constants
    #[arg(long, value_name = "u,v", value_delimiter = ',')]
    pub(crate) parameters: Vec<String>,
    /// The formula's constants; its other symbols are parameters
    #[arg(long, value_name = "a,b", value_delimiter = ',')]
    pub(crate) constants: Vec<String>,
    /// The range of each parameter of a formula
    #[arg(long, value_name = "0..1,0..2pi", value_delimiter = ',')]
    pub(crate) domain: Vec<Interval>,
    /// Take only this patch or segment of a file, counted from 0
    #[arg(long, value_name = "K")]
    pub(crate) patch: Option<usize>,
}

/// What an INPUT turned out to be.
pub(crate) enum Input {
    /// A formula, whose `domain` takes `--domain` into account.
    Formula(Box<Formula>),
    /// The chosen patches, each with its number in the file.
    Patches(Vec<(usize, Patch)>),
    /// A point file, not yet parsed.
    Points(Source),
}

/// The contents of an INPUT.
pub(crate) struct Source {
    /// The file's name; `None` if the argument itself was the text.
    pub(crate) name: Option<String>,
    pub(crate) bytes: Vec<u8>,
}

impl Source {
    pub(crate) fn read(argument: impl AsRef<Path>) -> Result<Self, Failure> {
        let text = argument.as_ref().to_str().map(shorthand::unescape);
        let path = text.map_or_else(|| argument.as_ref().to_owned(), PathBuf::from);
        if let Some(text) = text.filter(|text| !path.exists() && !looks_like_path(text)) {
            return Ok(Self { name: None, bytes: text.into() });
        }
        let (mut bytes, name) = (Vec::new(), files::display_name(&path));
        let mut file = files::open(&path)?.take(MAX_FILE_BYTES + 1);
        file.read_to_end(&mut bytes).map_err(|error| files::unreadable(&path, error))?;
        if file.limit() == 0 {
            let message = format!("{name} is past the limit of {} MiB", MAX_FILE_BYTES >> 20);
            return Err(Failure::new(ErrorKind::Limit, message));
        }
        Ok(Self { name: Some(name), bytes })
    }

    /// The expressions of several arguments, each a text, a file or `-`, one argument a line.
    pub(crate) fn read_expressions(arguments: &[OsString]) -> Result<String, Failure> {
        let text = |argument: &OsString| {
            let word = shorthand::unescape(argument.to_str().unwrap_or("-"));
            let has_suffix = Path::new(word).extension().is_some_and(|suffix| {
                suffix.as_encoded_bytes().iter().all(u8::is_ascii_alphabetic)
            });
            let is_file = word == "-" || has_suffix || Path::new(word).is_file();
            if is_file { Ok(Self::read(argument)?.text()) } else { Ok(word.to_owned()) }
        };
        Ok(arguments.iter().map(text).collect::<Result<Vec<_>, Failure>>()?.join("\n,"))
    }

    pub(crate) fn text(&self) -> String {
        decode_text(&self.bytes)
    }

    /// `error` with the file's name before it.
    pub(crate) fn blame(&self, error: impl Into<Failure>) -> Failure {
        self.name.iter().fold(error.into(), Failure::within)
    }
}

/// Formulas have separators and no file extension.
fn looks_like_path(text: &str) -> bool {
    let is_extension = |end: &str| end.len() > 2 && end.bytes().all(|b| b.is_ascii_alphabetic());
    let has_extension = text.rsplit_once('.').is_some_and(|(_, end)| is_extension(end));
    let has_separator =
        text.contains([',', ';', '=', '\n', '^', '*', '[', '<', '{']) || text.contains(" + ");
    has_extension
        || !has_separator && !text.trim().is_empty() && Format::of(text) != Format::SvgPath
}

impl InputArguments {
    /// Reads the input, and refuses flags that do not apply to its kind.
    pub(crate) fn load(&self, context: &Context) -> Result<Input, Failure> {
        let input = self.reading.interpret(Source::read(&self.input)?, context)?;
        self.reading.check_flags(Some(&input))?;
        Ok(input)
    }
}

impl Reading {
    /// Refuses flags that do not apply to this input, or to one of no kind known here.
    pub(crate) fn check_flags(&self, input: Option<&Input>) -> Result<(), Failure> {
        let Reading { parameters, constants, domain, patch } = self;
        let for_formula = !(parameters.is_empty() && constants.is_empty() && domain.is_empty());
        if for_formula && !matches!(input, Some(Input::Formula(_))) {
            return Err(Failure::bad_input(
                "--parameters, --constants and --domain need a formula",
            ));
        } else if patch.is_some() && !matches!(input, Some(Input::Patches(_))) {
            return Err(Failure::bad_input("--patch needs a file of patches"));
        }
        Ok(())
    }

    /// Parses `source` as what its content shows it to be, with the flags that apply to that.
    pub(crate) fn interpret(&self, source: Source, context: &Context) -> Result<Input, Failure> {
        let text = source.text();
        match Format::of(&text) {
            Format::Points => return Ok(Input::Points(source)),
            Format::Formula => self.formula(&text, context),
            _ => self.patches(&text, context),
        }
        .map_err(|failure| source.blame(failure))
    }

    fn formula(&self, text: &str, context: &Context) -> Result<Input, Failure> {
        let symbols =
            Symbols::default().with_parameters(&self.parameters).with_constants(&self.constants);
        let mut formula = Formula::parse_with(text, &symbols)?;
        formula.notes().iter().for_each(|note| context.note(note));
        if !formula.constants().is_empty() {
            let parameters = listing("parameter", formula.parameters());
            context.note(format!("{parameters}; {}", listing("constant", formula.constants())));
        }
        if !self.domain.is_empty() {
            formula = formula.with_domain(&self.domain)?;
        }
        Ok(Input::Formula(Box::new(formula)))
    }

    fn patches(&self, text: &str, context: &Context) -> Result<Input, Failure> {
        let file: PatchFile = text.parse()?;
        file.notes.iter().for_each(|note| context.note(note));
        let last = file.patches.len() - 1;
        if let Some(wanted) = self.patch.filter(|&wanted| wanted > last) {
            return Err(Failure::bad_input(format!(
                "no patch {wanted}; they run from 0 to {last}"
            )));
        }
        let is_chosen = |(number, _): &(usize, Patch)| self.patch.is_none_or(|k| k == *number);
        Ok(Input::Patches(file.patches.into_iter().enumerate().filter(is_chosen).collect()))
    }
}

fn listing(role: &str, names: &[String]) -> String {
    match names {
        [] => format!("no {role}"),
        [name] => format!("{role} {name}"),
        _ => format!("{role}s {}", names.join(", ")),
    }
}
