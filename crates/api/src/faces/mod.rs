//! Inputs of trimmed faces: STEP files, and the trimmed surfaces of OBJ and geomdl files.

mod equation;
mod list;

use implicitize_model::{Format, Patch};
use implicitize_solid::Assembly;

pub(crate) use self::equation::equations;
pub use self::list::{Listing, list};
use crate::input::Data;
use crate::job::Job;
use crate::{Input, Result};

/// The options of formulas, points and exact methods.
const INAPPLICABLE: &[&str] = &[
    "parameters",
    "constants",
    "domain",
    "set",
    "variety",
    "fill_rule",
    "ideal",
    "max_degree",
    "modulus",
    "offset",
];

#[cfg(feature = "step")]
fn parse(input: &Input, job: &Job) -> Result<Assembly> {
    Ok(implicitize_step::read_with(&input.text()?, job.control())?)
}

#[cfg(not(feature = "step"))]
fn parse(_: &Input, _: &Job) -> Result<Assembly> {
    Err(crate::Error::bad_input("this is a STEP file, and this build lacks the feature `step`"))
}

/// The faces of a STEP file, or the one that the option `patch` names; `None` for any other input.
pub(crate) fn read(input: &Input, job: &Job) -> Result<Option<Assembly>> {
    let is_file = matches!(input.data, Data::Bytes(_) | Data::Stream(_));
    if !is_file || !input.format().is_ok_and(|format| format == Format::Step) {
        return Ok(None);
    }
    job.options.refuse(INAPPLICABLE, "another kind of input than a STEP file")?;
    let whole = parse(input, job).map_err(|error| input.blame(error))?;
    job.note_all(whole.notes());
    Ok(Some(job.options.patch.map_or(Ok(whole.clone()), |patch| whole.only(patch))?))
}

pub(crate) fn is_trimmed(patches: &[(usize, Patch)]) -> bool {
    patches.iter().any(|(_, patch)| !patch.trimming().is_empty())
}

/// The surfaces among patches of which some are trimmed, as faces. The curves are removed.
pub(crate) fn of_patches(patches: &mut Vec<(usize, Patch)>, job: &Job) -> Result<Assembly> {
    let count = patches.len();
    patches.retain(|(_, patch)| patch.degrees().len() == 2);
    if patches.len() < count {
        job.note("the file's curves are left out; choose one with the option `patch`");
    }
    let bare: Vec<Patch> = patches.iter().map(|(_, patch)| patch.clone()).collect();
    Ok(Assembly::from_patches(&bare, job.control())?)
}
