//! The ideals of random small maps, compared with Singular's elimination.

use anyhow::{Result, ensure};
use implicitize_algebra::{Control, Monomial, Polynomial, Random, RationalFunction, RationalMap};
use implicitize_chow::{EquationOptions, Modulus, equations_with};
use implicitize_model::Parameterization;
use itertools::Itertools;
use rand::RngExt;

use crate::harness::{Bench, Cell, Peer, Table};

/// Characteristics, taken in turn.
const FIELDS: [u32; 10] = [0, 2, 0, 3, 0, 5, 0, 7, 32003, 2147483647];

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Monomials,
    Forms,
    Polynomials,
    Quotients,
}

const KINDS: [(Kind, &str); 4] = [
    (Kind::Monomials, "monomials"),
    (Kind::Forms, "forms of mixed degrees"),
    (Kind::Polynomials, "polynomials"),
    (Kind::Quotients, "rational functions"),
];

fn random_map(kind: Kind, random: &mut Random) -> RationalMap {
    let parameters =
        random.random_range(1..=2) + usize::from(matches!(kind, Kind::Monomials | Kind::Forms));
    let count = parameters + random.random_range(1..=3);
    let highest = if parameters == 1 || kind == Kind::Monomials { 5 } else { 3 };
    let mut part = |terms: usize, highest: u32| {
        let degree = random.random_range(1..=highest);
        let support = match kind {
            Kind::Monomials | Kind::Forms => Monomial::of_degree(parameters, degree),
            _ => Monomial::up_to_degree(parameters, degree),
        };
        let term = |_| {
            (
                support[random.random_range(0..support.len())].clone(),
                random.random_range(1..=6).into(),
            )
        };
        Polynomial::from_terms(parameters, (0..terms).map(term))
    };
    // A term of its own with coefficient 1 keeps a denominator nonzero modulo every prime.
    let square = Polynomial::variable(parameters, 0).pow(2);
    let denominators =
        [Polynomial::one(parameters), part(1, 1) + square.clone(), part(2, 1) + square];
    let coordinate = |i: usize| {
        let bottom = denominators[if kind == Kind::Quotients { i % 3 } else { 0 }].clone();
        RationalFunction::new(part(if kind == Kind::Monomials { 1 } else { 2 }, highest), bottom)
    };
    RationalMap::new(parameters, (0..count).filter_map(coordinate).collect())
}

/// A script that prints 1 if our generators give Singular's ideal, and for forms, if none is redundant.
fn comparison(map: RationalMap, kind: Kind, field: u32) -> Result<String> {
    let names = |stem: &str, count: usize| (0..count).map(|i| format!("{stem}{i}")).collect_vec();
    let (x, t) = (names("x", map.coordinates().len()), names("t", map.parameters()));
    let options = Modulus::new(field)
        .into_iter()
        .fold(EquationOptions::new().with_ideal(true), EquationOptions::with_modulus);
    let found = equations_with(&Parameterization::new(&x, &t, map.clone()), &options)?;
    ensure!(found.is_complete(), "an ideal is not known to be complete");
    let denominators =
        map.coordinates().iter().map(|c| format!("({})", c.denominator().display(&t)));
    let graph = x.iter().zip(map.coordinates()).map(|(x, c)| {
        format!("({})*{x} - ({})", c.denominator().display(&t), c.numerator().display(&t))
    });
    let is_graded = matches!(kind, Kind::Monomials | Kind::Forms);
    let weight = |c: &RationalFunction| if is_graded { c.degree() } else { 1 };
    let minimal = if is_graded { " && size(minbase(theirs)) == size(ours)" } else { "" };
    Ok(format!(
        "LIB \"elim.lib\";\nring r = {field}, (w, {t}, {x}), (dp({count}), wp({weights}));\nideal i = w*{poles} - 1, {graph};\n\
         ideal theirs = std(nselect(std(i), 1..{count}));\nideal ours = 0, {ours}0;\n\
         print(size(reduce(ours, theirs)) == 0 && size(reduce(theirs, std(ours))) == 0{minimal});\nquit;\n",
        t = t.join(","),
        x = x.join(","),
        count = t.len() + 1,
        weights = map.coordinates().iter().map(weight).join(","),
        poles = denominators.unique().join("*"),
        graph = graph.format(", "),
        ours = found.to_string().lines().map(|line| format!("{line}, ")).join(""),
    ))
}

pub(super) fn run(bench: &Bench) -> Result<Vec<Table>> {
    let mut table = Table::new(
        "Ideals of random small maps",
        "Two fifths are over the rationals, the others modulo 2, 3, 5, 7, 32003 or 2^31 - 1. Singular \
         eliminates the parameters, reduces each ideal by the other, and for forms counts minimal generators.",
        &["coordinates are", "maps", "same ideal", "Singular gave no answer"],
    );
    let maps = if bench.quick { 10 } else { 50 };
    for (stream, (kind, name)) in (0..).zip(KINDS) {
        let (mut random, mut agreed) =
            (Control::new().with_seed(bench.seed).random(stream), 0usize);
        for field in FIELDS.into_iter().cycle().take(maps) {
            let script = comparison(random_map(kind, &mut random), kind, field)?;
            let outcome = bench
                .peer(Peer::Singular, &["-q", "--no-rc", &bench.file("input.sing", &script)?])?;
            if let Some(run) = outcome.run() {
                ensure!(run.output.trim() == "1", "Singular printed {} for\n{script}", run.output);
                agreed += 1;
            }
        }
        table.push([Cell::from(name), maps.into(), agreed.into(), (maps - agreed).into()]);
    }
    Ok(vec![table])
}
