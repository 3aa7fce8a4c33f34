//! A matrix as text or JSON.

use std::fmt::Display;

use implicitize_algebra::{
    Certainty, Coefficient, Monomial, Polynomial, RationalFunction, RationalMap, Syntax,
};
use implicitize_syzygy::{Degree, FloatMatrix, MuBasis, SquareMatrix, SyzygyMatrix};
use itertools::Itertools;
use serde_json::{Value, json};

use crate::answer::Printing;
use crate::context::Context;
use crate::failure::Failure;

/// The names of the parameters and coordinates, and the language to write them in.
pub(super) struct Names {
    pub(super) parameters: Vec<String>,
    coordinates: Vec<String>,
    syntax: Syntax,
}

impl Names {
    pub(super) fn new(
        parameters: Vec<String>,
        coordinates: Vec<String>,
        printing: Printing,
    ) -> Self {
        Self { parameters, coordinates, syntax: printing.syntax() }
    }

    /// The names in a table's header, or else `t` or `u, v`, then `x, y, z` or `x1, x2, ...`.
    pub(super) fn of_columns(
        header: Option<Vec<String>>,
        parameters: usize,
        width: usize,
        printing: Printing,
    ) -> Self {
        let default = |column: usize| match column.checked_sub(parameters) {
            None => ["t", "u", "v"][parameters - 1 + column].to_owned(),
            Some(i) if width <= parameters + 3 => ["x", "y", "z"][i].to_owned(),
            Some(i) => format!("x{}", i + 1),
        };
        let mut names = header.unwrap_or_else(|| (0..width).map(default).collect());
        let coordinates = names.split_off(parameters.min(width));
        Self::new(names, coordinates, printing)
    }

    /// A polynomial in the coordinates.
    pub(super) fn write<C: Coefficient>(&self, polynomial: &Polynomial<C>) -> String {
        polynomial.display_as(&self.coordinates, self.syntax).to_string()
    }

    /// One line for each coordinate, which the formula reader accepts.
    pub(super) fn formula(&self, map: &RationalMap) -> Vec<String> {
        let line = |(name, value): (&String, &RationalFunction)| {
            let parts = [value.numerator(), value.denominator()];
            let [top, bottom] =
                parts.map(|part| part.display_as(&self.parameters, self.syntax).to_string());
            let enclose = |text: &str| {
                if text.contains([' ', '*']) { format!("({text})") } else { text.to_owned() }
            };
            match self.syntax {
                _ if bottom == "1" => format!("{name} = {top}"),
                Syntax::Latex => format!("{name} = \\frac{{{top}}}{{{bottom}}}"),
                _ => format!("{name} = {}/{}", enclose(&top), enclose(&bottom)),
            }
        };
        self.coordinates.iter().zip(map.coordinates()).map(line).collect()
    }

    /// Each generator as a polynomial in the coordinates and the parameter.
    pub(super) fn moving_hyperplanes(&self, basis: &MuBasis) -> Vec<String> {
        let (n, names) =
            (self.coordinates.len(), [&self.coordinates[..], &self.parameters].concat());
        let factor =
            |i: usize| if i < n { Polynomial::variable(n + 1, i) } else { Polynomial::one(n + 1) };
        let write = |generator: Vec<Polynomial>| {
            let terms = generator.iter().enumerate().map(|(i, h)| h.embed(n + 1, &[n]) * factor(i));
            let sum = terms.fold(Polynomial::zero(n + 1), |sum, term| sum + term);
            sum.normalized().display_as(&names, self.syntax).to_string()
        };
        basis.generators().into_iter().map(write).collect()
    }

    fn monomials(&self, monomials: &[Monomial]) -> Vec<String> {
        let write = |m: &Monomial| {
            Polynomial::<f64>::one(m.len()).shift(m).display(&self.parameters).to_string()
        };
        monomials.iter().map(write).collect()
    }

    /// The lines of a matrix in the chosen language.
    fn lines(&self, rows: &[Vec<String>]) -> Vec<String> {
        let ([first, last], [open, close], between, after) = match self.syntax {
            Syntax::Latex => (["\\begin{pmatrix} ", " \\end{pmatrix}"], ["", ""], " & ", " \\\\"),
            Syntax::Python => (["[", "]"], ["[", "]"], ", ", ","),
            Syntax::Mathematica => (["{", "}"], ["{", "}"], ", ", ","),
            Syntax::Singular | Syntax::Glsl => (["", ""], ["", ""], ", ", ","),
            _ => (["", ""], ["[", "]"], ", ", ""),
        };
        let line = |(i, row): (usize, &Vec<String>)| {
            let (start, end) =
                (if i == 0 { first } else { "" }, if i + 1 == rows.len() { last } else { after });
            format!("{start}{open}{}{close}{end}", row.join(between))
        };
        rows.iter().enumerate().map(line).collect()
    }
}

/// What is printed for one object.
pub(super) struct Report {
    lines: Vec<String>,
    object: Value,
    /// What the lines mean, which the JSON object says by itself.
    legend: Option<String>,
    notes: Vec<String>,
}

impl Report {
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
        Self { lines: names.lines(&rows), object, legend: Some(legend), notes: Vec::new() }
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
        report.with_mu(matrix.mu()).with("certainty", Certainty::Proved.to_string())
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
        report.with("domain", json!(ranges)).with("certainty", Certainty::Approximate.to_string())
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
            self = self.with("certainty", Certainty::Approximate.to_string());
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

    pub(super) fn print(self, context: &Context) -> Result<(), Failure> {
        let legend = self.legend.filter(|_| !context.wants_json());
        self.notes.iter().chain(&legend).for_each(|note| context.note(note));
        if context.wants_json() {
            return context.print(self.object);
        }
        self.lines.iter().try_for_each(|line| context.print(line))
    }
}
