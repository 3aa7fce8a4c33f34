//! Singular's confirmation that the equations and the cones cut out exactly the variety.

use anyhow::{Result, ensure};
use implicitize_algebra::{Control, Monomial, Random};
use implicitize_model::Parameterization;
use itertools::Itertools;
use rand::RngExt;

use super::elimination::Graph;
use super::families::dense_in;
use crate::harness::{Bench, Outcome, Peer, Table};

/// Over the rationals, saturating the cones of a curve in 5-space takes Singular too long.
const PRIME: u32 = (1 << 31) - 1;
const NAMES: [&str; 5] = ["x0", "x1", "x2", "x3", "x4"];

/// A family's name, and how to draw a member.
type Family = (&'static str, fn(&mut Random) -> String);

const FAMILIES: [Family; 10] = [
    ("dense space curve", |random| curve(3, random.random_range(3..=6), random)),
    ("line", |random| curve(3, 1, random)),
    ("planar curve", |random| dense_in(&NAMES[..3], &powers(&[0, 1, 4]), random)),
    ("singular curve", |random| dense_in(&NAMES[..3], &powers(&[0, 3, 4, 5]), random)),
    ("double cover", |random| dense_in(&NAMES[..3], &powers(&[0, 2, 4, 6, 8]), random)),
    ("trigonometric knot", knot),
    ("curve in 4-space", |random| curve(4, random.random_range(4..=5), random)),
    ("curve in 5-space", |random| curve(5, 5, random)),
    ("surface in 4-space with a base point", |random| {
        dense_in(&NAMES[..4], &Monomial::up_to_degree(2, 2)[1..], random)
    }),
    ("surface in 4-space", |random| dense_in(&NAMES[..4], &Monomial::up_to_degree(2, 2), random)),
];

fn curve(ambient: usize, degree: u32, random: &mut Random) -> String {
    dense_in(&NAMES[..ambient], &Monomial::up_to_degree(1, degree), random)
}

fn powers(exponents: &[u32]) -> Vec<Monomial> {
    exponents.iter().map(|&exponent| Monomial::new(&[exponent])).collect()
}

/// A trefoil with random proportions.
fn knot(random: &mut Random) -> String {
    let [a, b, c] = [(); 3].map(|()| random.random_range(2..=9));
    format!("x0 = sin(t) + {a}*sin(2*t), x1 = cos(t) - {b}*cos(2*t), x2 = {c}*sin(3*t)")
}

pub(super) fn run(bench: &Bench) -> Result<Vec<Table>> {
    let mut table = Table::new(
        "Equations and cones, checked by Singular",
        "Singular finds the true ideal by elimination modulo 2^31 - 1. Our polynomials lie in it, and \
         saturating them by it leaves no point.",
        &["input", "family", "equations", "cones", "left over"],
    );
    let inputs = FAMILIES.iter().cycle().take(if bench.quick { 6 } else { 30 });
    for (number, (family, draw)) in inputs.enumerate() {
        let formula = draw(&mut Control::new().with_seed(bench.seed).random(number as u64));
        let answers = [
            bench.ours(&[&formula, "--quiet"])?,
            bench.ours(&["chow", &formula, "--cones", "--quiet"])?,
        ];
        let [equations, cones] = answers.each_ref().map(|run| run.output.lines().collect_vec());
        let script =
            bench.file("saturation.sing", script(&formula.parse()?, &equations, &cones))?;
        let verdict = match bench.peer(Peer::Singular, &["-q", "--no-rc", &script])? {
            Outcome::Finished(run) => {
                ensure!(
                    run.output.split_whitespace().eq(["1", "1"]),
                    "Singular disagrees on {formula}: {}",
                    run.output
                );
                "nothing"
            }
            _ => "not checked",
        };
        table.push([
            number.into(),
            (*family).into(),
            equations.len().into(),
            cones.len().into(),
            verdict.into(),
        ]);
    }
    Ok(vec![table])
}

/// A script that prints 1 for each list that cuts out the image.
fn script(input: &Parameterization, equations: &[&str], cones: &[&str]) -> String {
    let Graph { variables, eliminated, generators } = Graph::of(input.map());
    let check = |list: &[&str]| {
        format!(
            "j = {};\nprint(size(reduce(j, i)) == 0 && dim(std(sat(j, i)[1])) == -1);",
            list.join(",\n")
        )
    };
    format!(
        "LIB \"elim.lib\";\nring graph = {PRIME}, ({}), dp;\nideal i = {};\ni = eliminate(i, {});\n\
         ring space = {PRIME}, ({}), dp;\nideal i = std(imap(graph, i));\nideal j;\n{}\n{}\nquit;\n",
        variables.join(","),
        generators.join(",\n"),
        variables[..eliminated].join("*"),
        variables[eliminated..].join(","),
        check(equations),
        check(cones),
    )
}
