//! A matrix as text or JSON.

use std::fmt::{self, Display};

use implicitize_algebra::{Certainty, Coefficient, Monomial, Polynomial};
use implicitize_syzygy::{Degree, FloatMatrix, SquareMatrix, SyzygyMatrix};
use itertools::Itertools;
use serde_json::{Value, json};

use super::names::Names;
use crate::Answer;
use crate::answer::serialize_by_json;

/// A matrix representation, or what the option `show` asks of it.
#[derive(Clone, Debug)]
pub struct Matrix {
    lines: Vec<String>,
    object: Value,
    certainty: Certainty,
    /// What the lines mean, which the JSON object says by itself.
    legend: Option<String>,
    notes: Vec<String>,
}

impl Matrix {
    fn new<C: Coefficient>(
        entries: &[Vec<Polynomial<C>>],
        [degree, nu]: [&Degree; 2],
        basis: Vec<String>,
        names: &Names,
    ) -> Self {
        let rows = entries
            .iter()
            .map(|row| row.iter().map(|entry| names.write(entry)).collect_vec())
            .collect_vec();
        let number = |degree: &Degree| match degree {
            Degree::Total(bound) => json!(bound),
            _ => json!(degree.bounds()),
        };
        let shown =
            basis.iter().take(6).map(String::as_str).chain(basis.get(6).map(|_| "...")).join(", ");
        let legend = format!(
            "degree {degree}, syzygies of degree {nu}: {} by {}; the rows stand for {shown}",
            rows.len(),
            rows[0].len()
        );
        let object = json!({
            "degree": number(degree),
            "nu": number(nu),
            "variables": names.coordinates,
            "parameters": names.parameters,
            "rows": basis,
            "matrix": rows,
        });
        Self {
            lines: names.lines(&rows),
            object,
            certainty: Certainty::Proved,
            legend: Some(legend),
            notes: Vec::new(),
        }
    }

    pub(super) fn exact(matrix: &SyzygyMatrix, names: &Names) -> Self {
        Self::with_entries(&matrix.entries(), matrix, names)
    }

    pub(super) fn square(matrix: &SquareMatrix, names: &Names) -> Self {
        Self::with_entries(matrix.entries(), matrix.linear_part(), names)
    }

    fn with_entries(entries: &[Vec<Polynomial>], matrix: &SyzygyMatrix, names: &Names) -> Self {
        let report = Self::new(
            entries,
            [matrix.degree(), matrix.nu()],
            names.monomials(matrix.monomials()),
            names,
        );
        report.with_mu(matrix.mu()).with_certainty(Certainty::Proved)
    }

    pub(super) fn floating(matrix: &FloatMatrix, names: &Names) -> Self {
        let product = |m: &Monomial| {
            m.iter().zip(&names.parameters).map(|(k, name)| format!("T{k}({name})")).join("*")
        };
        let basis = matrix.monomials().iter().map(product).collect();
        let mut report = Self::new(&matrix.entries(), [matrix.degree(), matrix.nu()], basis, names);
        let ranges =
            matrix.domain().iter().map(|range| [*range.start(), *range.end()]).collect_vec();
        let domain = ranges.iter().map(|[low, high]| format!("{low}..{high}")).join(",");
        report.legend =
            report.legend.map(|legend| format!("{legend}: Chebyshev polynomials on {domain}"));
        report.with("domain", json!(ranges)).with_certainty(Certainty::Approximate)
    }

    pub(super) fn with_mu(self, mu: Option<Vec<u32>>) -> Self {
        mu.into_iter().fold(self, |report, mu| report.with("mu", mu))
    }

    /// Says whether the rank drops only on the object, as the exact matrix tells.
    pub(super) fn with_faithfulness(mut self, matrix: &SyzygyMatrix) -> Self {
        if !matrix.is_faithful() {
            let critical = matrix.degree().critical(matrix.map().parameters());
            self.note(format!(
                "the rank may also drop off the object: that is ruled out from the critical degree {critical} on, unless base points interfere"
            ));
        }
        self.with("faithful", matrix.is_faithful())
    }

    pub(super) fn of_patch(mut self, number: usize, is_rounded: bool) -> Self {
        if is_rounded {
            self = self.with_certainty(Certainty::Approximate);
        }
        self.with("patch", number)
    }

    /// Prints these lines in place of the matrix, and adds them to the JSON object.
    pub(super) fn showing(self, key: &str, lines: Vec<String>) -> Self {
        Self { lines: lines.clone(), legend: None, ..self }.with(key, lines)
    }

    pub(super) fn with(mut self, key: &str, value: impl Into<Value>) -> Self {
        self.object[key] = value.into();
        self
    }

    pub(super) fn note(&mut self, note: impl Display) {
        self.notes.push(note.to_string());
    }

    fn with_certainty(self, certainty: Certainty) -> Self {
        Self { certainty, ..self }.with("certainty", certainty.to_string())
    }

    /// Puts notes before the matrix's own.
    pub(super) fn after(mut self, notes: Vec<String>) -> Self {
        self.notes.splice(..0, notes);
        self
    }

    /// What the printed lines mean, which the JSON object says by itself.
    pub fn legend(&self) -> Option<&str> {
        self.legend.as_deref()
    }

    fn json(&self) -> &Value {
        &self.object
    }
}

impl Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.lines.iter().format("\n").fmt(f)
    }
}

serialize_by_json!(Matrix);

impl Answer for Matrix {
    fn certainty(&self) -> Certainty {
        self.certainty
    }

    fn notes(&self) -> &[String] {
        &self.notes
    }

    fn is_paragraph(&self) -> bool {
        true
    }
}
