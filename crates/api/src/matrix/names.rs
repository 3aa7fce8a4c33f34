//! A matrix's parts as text, in the user's names and the chosen language.

use implicitize_algebra::{
    Coefficient, Monomial, Polynomial, RationalFunction, RationalMap, Syntax,
};
use implicitize_syzygy::MuBasis;

/// The names of the parameters and coordinates, and the language to write them in.
pub(super) struct Names {
    pub(super) parameters: Vec<String>,
    pub(super) coordinates: Vec<String>,
    syntax: Syntax,
}

impl Names {
    pub(super) fn new(parameters: Vec<String>, coordinates: Vec<String>, syntax: Syntax) -> Self {
        Self { parameters, coordinates, syntax }
    }

    /// The names in a table's header, or else `t` or `u, v`, then `x, y, z` or `x1, x2, ...`.
    pub(super) fn of_columns(
        header: Option<Vec<String>>,
        parameters: usize,
        width: usize,
        syntax: Syntax,
    ) -> Self {
        let default = |column: usize| match column.checked_sub(parameters) {
            None => ["t", "u", "v"][parameters - 1 + column].to_owned(),
            Some(i) if width <= parameters + 3 => ["x", "y", "z"][i].to_owned(),
            Some(i) => format!("x{}", i + 1),
        };
        let mut names = header.unwrap_or_else(|| (0..width).map(default).collect());
        let coordinates = names.split_off(parameters.min(width));
        Self::new(names, coordinates, syntax)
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

    pub(super) fn monomials(&self, monomials: &[Monomial]) -> Vec<String> {
        let write = |m: &Monomial| {
            Polynomial::<f64>::one(m.len()).shift(m).display(&self.parameters).to_string()
        };
        monomials.iter().map(write).collect()
    }

    /// The lines of a matrix in the chosen language.
    pub(super) fn lines(&self, rows: &[Vec<String>]) -> Vec<String> {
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
