//! Generic discriminants and resultants beside FLINT and Macaulay2.

use anyhow::{Result, ensure};
use implicitize_algebra::{Monomial, Polynomial};
use itertools::Itertools;

use crate::harness::{Bench, Cell, Outcome, Peer, Run, Table};

pub(super) fn run(bench: &Bench) -> Result<Vec<Table>> {
    let mut table = Table::new(
        "Generic discriminants and resultants",
        "Whole processes, ours on two threads. FLINT's answers agree up to sign. Macaulay2 takes \
         longer to print its answers than to find them, so it prints only their numbers of terms, \
         which agree.",
        &["problem", "terms", "time", "memory", "peer", "peer time", "peer memory", "peer / ours"],
    );
    let ours = |command: &str, polynomials: &[String], variables: &str| {
        bench.ours(&[command, &polynomials.join(", "), "--variables", variables, "--threads", "2"])
    };
    for degree in 8..if bench.quick { 9 } else { 10 } {
        let names = (0..=degree).map(|power| format!("a{power}")).collect_vec();
        let polynomial =
            names.iter().zip(0..).map(|(name, k)| format!("{name}*x**{k}")).join(" + ");
        let script = format!(
            "import flint\n\
             x, {} = flint.fmpz_mpoly_ctx.get(['x'] + {names:?}, 'lex').gens()\n\
             print(({polynomial}).discriminant('x'))",
            names.join(", ")
        );
        let (ours, peer) =
            (ours("discriminant", &[polynomial], "x")?, bench.peer(Peer::Flint, &["-c", &script])?);
        table.push(row(&format!("discriminant of degree {degree}"), &ours, "FLINT", &peer)?);
    }
    for (problem, command, letters, degree) in [
        ("discriminant of a ternary cubic", "discriminant", "a", 3),
        ("resultant of three ternary quadrics", "resultant", "abc", 2),
    ] {
        let (names, forms): (Vec<_>, Vec<_>) =
            letters.chars().map(|letter| ternary_form(letter, degree)).unzip();
        let argument = if let [form] = &forms[..] {
            form.clone()
        } else {
            format!("{{{}}}", forms.join(", "))
        };
        let script = format!(
            "needsPackage \"Resultants\"\nR = QQ[{}][x, y, z]\nprint size {command}({argument})\n",
            names.join(", ")
        );
        let peer =
            bench.peer(Peer::Macaulay2, &["--script", &bench.file("resultant.m2", script)?])?;
        table.push(row(problem, &ours(command, &forms, "x,y,z")?, "Macaulay2", &peer)?);
    }
    Ok(vec![table])
}

/// The coefficients' names, and the generic form in x, y and z.
fn ternary_form(letter: char, degree: u32) -> (String, String) {
    let term = |(monomial, place): (Monomial, usize)| {
        let (name, monomial) = (format!("{letter}{place}"), <Polynomial>::one(3).shift(&monomial));
        let term = format!("{name}*{}", monomial.display(&["x", "y", "z"]));
        (name, term)
    };
    let (names, terms): (Vec<_>, Vec<_>) =
        Monomial::of_degree(3, degree).into_iter().zip(0..).map(term).unzip();
    (names.join(", "), terms.join(" + "))
}

fn row(problem: &str, ours: &Run, name: &str, peer: &Outcome) -> Result<Vec<Cell>> {
    let own = terms(&ours.output);
    let agrees =
        |run: &Run| run.output.trim() == own.len().to_string() || terms(&run.output) == own;
    ensure!(peer.run().is_none_or(agrees), "{name} has another {problem}");
    let cells = [
        problem.into(),
        own.len().into(),
        Cell::Seconds(ours.seconds),
        Cell::Bytes(ours.peak_bytes),
    ];
    Ok(cells
        .into_iter()
        .chain([name.into(), peer.time(), peer.memory(), peer.ratio(ours.seconds)])
        .collect())
}

/// The sorted terms of an expanded polynomial, each with whether its sign is that of the first.
fn terms(text: &str) -> Vec<(String, bool)> {
    let text = text.replace(char::is_whitespace, "").replace('-', "+-");
    let signed = |term: &str| (term.trim_start_matches('-').to_owned(), term.starts_with('-'));
    let terms = text.split('+').filter(|term| !term.is_empty()).map(signed).sorted().collect_vec();
    terms.iter().map(|(term, negative)| (term.clone(), *negative == terms[0].1)).collect()
}
