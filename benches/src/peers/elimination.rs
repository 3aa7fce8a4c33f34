//! Implicitization by msolve, Singular and PARI, checked against our equation.

use anyhow::{Context, Result, ensure};
use implicitize_algebra::{Polynomial, Rational, RationalMap};
use implicitize_model::{Parameterization, parse_expressions};
use itertools::Itertools;

use crate::harness::{Bench, Outcome, Peer, Run};

/// A hypersurface with our equation for it.
pub(super) struct Solved {
    pub(super) run: Run,
    pub(super) equation: Polynomial,
    graph: Graph,
}

impl Solved {
    /// Times our command on a formula file, and checks its equation by exact substitution.
    pub(super) fn new(bench: &Bench, path: &str, threads: &str) -> Result<Self> {
        let input: Parameterization = std::fs::read_to_string(path)?.parse()?;
        let run = bench.ours(&[path, "--threads", threads])?;
        let equation = checked_equation(&run.output, &input).with_context(|| path.to_owned())?;
        Ok(Self { run, equation, graph: Graph::of(input.map()) })
    }

    pub(super) fn msolve(&self, bench: &Bench) -> Result<Outcome> {
        let outcome = self.graph.msolve(bench)?;
        self.compare("msolve", outcome)
    }

    /// The faster of plain and Hilbert-driven elimination.
    pub(super) fn singular(&self, bench: &Bench) -> Result<Outcome> {
        let plain = self.compare("Singular", self.graph.singular(bench, false)?)?;
        let driven = self.compare("Singular", self.graph.singular(bench, true)?)?;
        Ok(if plain.seconds() <= driven.seconds() { plain } else { driven })
    }

    /// Sylvester's resultant, for a plane curve that is traced once.
    pub(super) fn pari(&self, bench: &Bench) -> Result<Outcome> {
        let [f, g, ..] = &self.graph.generators[..] else { anyhow::bail!("not a plane curve") };
        let script =
            bench.file("input.gp", format!("print(polresultant({f}, {g}, t0)); quit\n"))?;
        self.compare("PARI", bench.peer(Peer::Pari, &["-q", "-f", "-s", "1G", &script])?)
    }

    fn compare(&self, peer: &str, outcome: Outcome) -> Result<Outcome> {
        if let Some(run) = outcome.run() {
            let variables = &self.graph.variables[self.graph.eliminated..];
            let (symbols, basis) = parse_expressions(&run.output, variables)?;
            let agrees =
                symbols == variables && basis[0].numerator().clone().normalized() == self.equation;
            ensure!(agrees && basis.len() == 1, "{peer} found another equation");
        }
        Ok(outcome)
    }
}

/// Reads `text` as a nonzero polynomial that vanishes at a point of `input`.
pub(super) fn checked_equation(text: &str, input: &Parameterization) -> Result<Polynomial> {
    let (_, functions) = parse_expressions(text, &input.variables())?;
    let equation = functions[0].numerator().clone();
    let parameters = (0..input.map().parameters()).map(|i| Rational::from(1009 + 114 * i * i));
    let point =
        input.map().evaluate(&parameters.collect_vec()).context("the test point is a pole")?;
    ensure!(
        !equation.is_zero() && equation.evaluate_rational(&point) == 0,
        "the equation is wrong"
    );
    Ok(equation)
}

/// The ideal of a map's graph: `denominator * x - numerator` for each coordinate, and for a
/// rational map `w0 * denominators - 1`, which removes the base points.
pub(super) struct Graph {
    /// Those to eliminate come first.
    pub(super) variables: Vec<String>,
    pub(super) eliminated: usize,
    pub(super) generators: Vec<String>,
}

impl Graph {
    pub(super) fn of(map: &RationalMap) -> Self {
        let poles = map.homogeneous()[map.coordinates().len()].squarefree_part();
        let eliminated = map.parameters() + usize::from(!poles.is_constant());
        let variables = (0..map.parameters())
            .map(|i| format!("t{i}"))
            .chain((!poles.is_constant()).then(|| "w0".to_owned()))
            .chain((0..map.coordinates().len()).map(|i| format!("x{i}")))
            .collect_vec();
        let positions = (0..map.parameters()).collect_vec();
        let generator = |index: usize, factor: &Polynomial, value: &Polynomial| {
            let [factor, value] =
                [factor, value].map(|part| part.embed(variables.len(), &positions));
            (factor * Polynomial::variable(variables.len(), index) - value)
                .display(&variables)
                .to_string()
        };
        let coordinates = map.coordinates().iter().zip(eliminated..);
        let mut generators =
            coordinates.map(|(c, i)| generator(i, c.denominator(), c.numerator())).collect_vec();
        if !poles.is_constant() {
            generators.push(generator(eliminated - 1, &poles, &Polynomial::one(map.parameters())));
        }
        Self { variables, eliminated, generators }
    }

    pub(super) fn msolve(&self, bench: &Bench) -> Result<Outcome> {
        let system = format!("{}\n0\n{}\n", self.variables.join(","), self.generators.join(",\n"));
        let (file, eliminated) =
            (bench.file("input.ms", system.replace(' ', ""))?, self.eliminated);
        bench
            .peer(Peer::Msolve, &["-t", "1", "-e", &eliminated.to_string(), "-g", "2", "-f", &file])
    }

    pub(super) fn singular(&self, bench: &Bench, hilbert_driven: bool) -> Result<Outcome> {
        let (variables, product) =
            (self.variables.join(","), self.variables[..self.eliminated].join("*"));
        let elimination = if hilbert_driven {
            format!(
                "i = homog(i, h); i = std(subst(eliminate(i, {product}, hilb(std(i), 1)), h, 1));"
            )
        } else {
            format!("i = eliminate(i, {product});")
        };
        let generators = self.generators.join(",\n");
        let script = format!(
            "ring r = 0, ({variables}, h), dp;\nideal i = {generators};\n{elimination}\nprint(string(i));\nquit;\n"
        );
        bench.peer(Peer::Singular, &["-q", "--no-rc", &bench.file("input.sing", script)?])
    }
}
