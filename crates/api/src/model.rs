//! Telling an input's kind, and reading it as the options say.

use implicitize_model::{Format, Formula, Interval, Outline, Patch, PatchFile, Symbols};

use crate::input::Data;
use crate::job::Job;
use crate::{Error, Input, Options, Result, wording};

/// The options that say how to read an input.
pub(crate) const READING: &[&str] = &["parameters", "constants", "domain", "patch"];

/// What an input turned out to be.
pub(crate) enum Model {
    /// A formula, whose `domain` takes the option into account.
    Formula(Box<Formula>),
    /// The chosen patches.
    Patches(Patches),
    /// A table of points, not yet parsed.
    Points(Input),
}

/// Patches, each with its number in the file. It derefs to the list of them.
pub(crate) struct Patches {
    pub(crate) numbered: Vec<(usize, Patch)>,
    /// How the elements of a whole SVG document are filled.
    pub(crate) outlines: Vec<Outline>,
}

impl std::ops::Deref for Patches {
    type Target = Vec<(usize, Patch)>;

    fn deref(&self) -> &Self::Target {
        &self.numbered
    }
}

impl IntoIterator for Patches {
    type Item = (usize, Patch);
    type IntoIter = std::vec::IntoIter<Self::Item>;

    fn into_iter(self) -> Self::IntoIter {
        self.numbered.into_iter()
    }
}

/// The values of the [`READING`] options for one input.
#[derive(Clone, Copy)]
pub(crate) struct Reading<'a> {
    pub(crate) parameters: &'a [String],
    pub(crate) constants: &'a [String],
    pub(crate) domain: &'a [Interval],
    pub(crate) patch: Option<usize>,
}

impl Model {
    /// Reads the input, and refuses options that do not apply to its kind.
    pub(crate) fn read(input: Input, job: &Job) -> Result<Self> {
        Reading::of(job.options).read(input, job)
    }
}

impl<'a> Reading<'a> {
    pub(crate) fn of(options: &'a Options) -> Self {
        let Options { parameters, constants, domain, patch, .. } = options;
        Self { parameters, constants, domain, patch: *patch }
    }

    pub(crate) fn read(self, input: Input, job: &Job) -> Result<Model> {
        let model = self.interpret(input, job)?;
        self.check(Some(&model))?;
        Ok(model)
    }

    /// Refuses options that do not apply to this model, or to an input of no kind known here.
    pub(crate) fn check(self, model: Option<&Model>) -> Result<()> {
        let Self { parameters, constants, domain, patch } = self;
        let for_formula = !(parameters.is_empty() && constants.is_empty() && domain.is_empty());
        if for_formula && !matches!(model, Some(Model::Formula(_))) {
            let names = wording::options(&["parameters", "constants", "domain"]);
            return Err(Error::bad_input(format!("{names} need a formula")));
        } else if patch.is_some() && !matches!(model, Some(Model::Patches(_))) {
            return Err(Error::bad_input("the option `patch` needs a file of patches"));
        }
        Ok(())
    }

    /// Parses `input` as what its content shows it to be, with the options that apply to that.
    pub(crate) fn interpret(self, input: Input, job: &Job) -> Result<Model> {
        match &input.data {
            Data::Formula(_) if !(self.parameters.is_empty() && self.constants.is_empty()) => {
                Err(Error::bad_input("a parsed formula already has its parameters and constants"))
            }
            Data::Formula(formula) => self.formula(Formula::clone(formula), job),
            Data::Patches(patches) => self.patches(patches.to_vec(), Vec::new()),
            Data::Rows(..) => Ok(Model::Points(input.clone())),
            Data::Bytes(_) | Data::Stream(_) => self.file(&input, job),
        }
        .map_err(|error| input.blame(error))
    }

    fn file(self, input: &Input, job: &Job) -> Result<Model> {
        let format = input.format()?;
        if format == Format::Points {
            return Ok(Model::Points(input.clone()));
        } else if format == Format::Step {
            return Err(Error::bad_input(
                "this command does not take a STEP file; the command `equation` gives the equation of each face",
            ));
        }
        let text = input.text()?;
        if implicitize_polytope::System::is_respol(&text) {
            return Err(Error::bad_input("this is a ResPol file; the command `polytope` takes it"));
        }
        if format == Format::Formula {
            let symbols = Symbols::default().with_parameters(self.parameters);
            return self.formula(
                Formula::parse_with(&text, &symbols.with_constants(self.constants))?,
                job,
            );
        }
        let file: PatchFile = text.parse()?;
        job.note_all(&file.notes);
        let is_document = text.trim_start().starts_with('<') && self.patch.is_none();
        self.patches(file.patches, if is_document { file.outlines } else { Vec::new() })
    }

    fn formula(self, mut formula: Formula, job: &Job) -> Result<Model> {
        job.note_all(formula.notes());
        if !formula.constants().is_empty() {
            let parameters = listing("parameter", formula.parameters());
            job.note(format!("{parameters}; {}", listing("constant", formula.constants())));
        }
        if !self.domain.is_empty() {
            formula = formula.with_domain(self.domain)?;
        }
        Ok(Model::Formula(Box::new(formula)))
    }

    fn patches(self, patches: Vec<Patch>, outlines: Vec<Outline>) -> Result<Model> {
        let last = patches.len().checked_sub(1).ok_or(Error::bad_input("there are no patches"))?;
        if let Some(wanted) = self.patch.filter(|&wanted| wanted > last) {
            return Err(Error::bad_input(format!("no patch {wanted}; they run from 0 to {last}")));
        }
        let is_chosen = |(number, _): &(usize, Patch)| self.patch.is_none_or(|k| k == *number);
        let numbered = patches.into_iter().enumerate().filter(is_chosen).collect();
        Ok(Model::Patches(Patches { numbered, outlines }))
    }
}

fn listing(role: &str, names: &[String]) -> String {
    match names {
        [] => format!("no {role}"),
        [name] => format!("{role} {name}"),
        _ => format!("{role}s {}", names.join(", ")),
    }
}
