//! The papers' examples and their known equations.

use std::fs;

use anyhow::{Result, ensure};
use implicitize_algebra::Polynomial;
use implicitize_model::{Formula, Parameterization, parse_expressions};

use crate::harness::example_file;

pub(super) struct Example {
    pub(super) name: &'static str,
    pub(super) formula: Formula,
    pub(super) exact: Parameterization,
}

impl Example {
    pub(super) fn load(name: &'static str) -> Result<Self> {
        let formula: Formula = fs::read_to_string(example_file(&format!("{name}.txt")))?.parse()?;
        Ok(Self { name, exact: formula.parameterization()?, formula })
    }

    /// The equation on file, for a hypersurface.
    pub(super) fn expected(&self) -> Result<Polynomial> {
        let text = fs::read_to_string(example_file(&format!("{}.expected", self.name)))?;
        Ok(parse_expressions(&text, &self.exact.variables())?.1[0].numerator().clone())
    }

    /// Fails unless `found`, which `method` gave, is the equation on file.
    pub(super) fn check(&self, method: &str, found: &Polynomial) -> Result<()> {
        ensure!(*found == self.expected()?, "{method} gives a wrong equation for {}", self.name);
        Ok(())
    }
}
