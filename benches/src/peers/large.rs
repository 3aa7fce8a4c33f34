//! Random members of families whose answers are too long to parse, and are checked as printed.

use std::collections::HashMap;

use anyhow::{Context, Result, ensure};
use implicitize_algebra::modular::WideField;
use implicitize_algebra::{Integer, Monomial, Polynomial, Random};
use implicitize_model::Parameterization;
use itertools::Itertools;

use super::families;
use crate::harness::{Bench, Run};

/// Each family, and its target on two threads in units of U.
pub(super) const TARGETS: [(&str, f64); 12] = [
    ("triangle-8", 2.0),
    ("threefold-3", 4.0),
    ("quadrics-5", 3.0),
    ("tensor-7", 4.0),
    ("curve-200", 1.0),
    ("x = u^20 + v, y = v^20 + u, z = u v", 0.1),
    ("x = s^5, y = s^3 t^2 - t, z = s t - s, w = t^5", 0.5),
    ("x = t^10000, y = t + 1", 2.0),
    ("x = t^301, y = t^370 + t, z = t^411", 2.0),
    ("discriminant of a x^100 + b y^77 + c x y + d", 2.0),
    ("discriminant of degree 11", 5.0),
    ("discriminant of degree 12", 40.0),
];

/// Runs a member of the family, and checks that each line printed vanishes at a random zero. Also counts the terms.
pub(super) fn run(bench: &Bench, family: &str, random: &mut Random) -> Result<(Run, usize)> {
    let field = WideField::random(random);
    let (run, zero) = match family.strip_prefix("discriminant of ") {
        Some(kind) => {
            let (polynomial, variables, zero) = singular(kind, field, random)?;
            (
                bench.ours(&[
                    "discriminant",
                    &polynomial,
                    "--variables",
                    variables,
                    "--threads",
                    "2",
                ])?,
                zero,
            )
        }
        None => {
            let formula = member(family, random)?;
            let input: Parameterization = formula.parse()?;
            let parameters = field.random_point(input.map().parameters(), random);
            let value = |part: &Polynomial| field.evaluate(part, &parameters);
            let point = input.map().coordinates().iter();
            let point = point
                .map(|c| field.mul(value(c.numerator()), field.inverse(value(c.denominator()))));
            let run = bench.ours(&[&bench.file("member.txt", formula)?, "--threads", "2"])?;
            (run, input.variables().into_iter().zip(point).collect())
        }
    };
    let mut count = 0;
    for line in run.output.lines() {
        let terms = line.replace(" - ", " + -");
        let values: Vec<u64> =
            terms.split(" + ").map(|term| value(term, &zero, field)).try_collect()?;
        let sum = values.iter().fold(0, |sum, &value| field.add(sum, value));
        ensure!(values.len() > 1 && sum == 0, "the answer for {family} is wrong");
        count += values.len();
    }
    ensure!(count > 0, "{family} has no answer");
    Ok((run, count))
}

fn member(family: &str, random: &mut Random) -> Result<String> {
    Ok(match family {
        "triangle-8" => families::triangle(8, random),
        "tensor-7" => families::tensor(7, random),
        "curve-200" => families::curve(200, random),
        "threefold-3" => {
            families::dense_in(&["x", "y", "z", "w"], &Monomial::up_to_degree(3, 3), random)
        }
        "quadrics-5" => {
            let quadric =
                ["s", "t", "u", "v", "w"].map(|a| format!("{a} * (s + t + u + v + w)")).join(" + ");
            families::like(
                &(1..=6).map(|i| format!("x{i} = {quadric}")).join(", ").parse()?,
                random,
            )
        }
        formula => families::like(&formula.parse()?, random),
    })
}

type Zero = HashMap<String, u64>;

/// A generic polynomial, its variables, and coefficients that make it singular at (1, ..., 1).
fn singular(
    kind: &str,
    field: WideField,
    random: &mut Random,
) -> Result<(String, &'static str, Zero)> {
    let Some(degree) = kind.strip_prefix("degree ") else {
        let values = [77, 100, -7700, 7523].map(|value| field.integer(&value.into()));
        return Ok((
            kind.into(),
            "x,y",
            ["a", "b", "c", "d"].map(String::from).into_iter().zip(values).collect(),
        ));
    };
    let degree: usize = degree.parse()?;
    let cofactor = Polynomial::univariate(
        field.random_point(degree - 1, random).into_iter().map(Integer::from),
    );
    let product = cofactor * Polynomial::univariate([1, -2, 1].map(Integer::from));
    let values = product.dense_coefficients().into_iter().map(|value| field.integer(&value));
    let polynomial = (0..=degree).map(|k| format!("a{k}*x^{k}")).join(" + ");
    Ok((polynomial, "x", (0..).map(|k| format!("a{k}")).zip(values).collect()))
}

/// The value of a term such as `-3*x^2*y`.
fn value(term: &str, point: &Zero, field: WideField) -> Result<u64> {
    let (sign, term) = term.strip_prefix('-').map_or((1, term), |rest| (field.sub(0, 1), rest));
    term.split('*').try_fold(sign, |product, factor| {
        let (base, power) = factor.split_once('^').unwrap_or((factor, "1"));
        let base = match point.get(base) {
            Some(&value) => value,
            None => field.integer(&base.parse().ok().context("a factor cannot be read")?),
        };
        Ok(field.mul(product, field.pow(base, power.parse()?)))
    })
}
