//! Families of maps with many coordinates, from statistics, phylogenetics and tensor geometry.

use anyhow::{Context, Result, bail};
use implicitize_algebra::{Monomial, Polynomial, Random};
use itertools::Itertools;
use rand::RngExt;
use rand::seq::SliceRandom;

/// The coordinates of the model with a name such as `grassmannian-3-7`.
pub(super) fn model(name: &str, random: &mut Random) -> Result<Vec<Polynomial>> {
    let (family, sizes) = name.split_once('-').context("a model is a family and its sizes")?;
    let sizes: Vec<usize> = sizes.split('-').map(str::parse).try_collect()?;
    Ok(match (family, &sizes[..]) {
        ("monomials", &[parameters, count, highest]) => {
            let mut exponent = |_| random.random_range(1..=highest as u32);
            let monomial = |_| (0..parameters).map(&mut exponent).collect::<Monomial>();
            (0..count)
                .map(monomial)
                .map(|m| Polynomial::from_terms(parameters, [(m, 1.into())]))
                .collect()
        }
        ("factors", &[rank, size]) => {
            let entry = |[i, j]: [usize; 2]| {
                sum(rank * size, (0..rank).map(|k| vec![i * rank + k, j * rank + k]))
            };
            (0..size).array_combinations().map(entry).collect()
        }
        ("secant", &[rank, ref shape @ ..]) => {
            let width: usize = shape.iter().sum();
            let ranges = (0..shape.len())
                .map(|k| shape[..k].iter().sum::<usize>()..shape[..=k].iter().sum());
            ranges.multi_cartesian_product().map(|cell| mixture(rank, width, &cell)).collect()
        }
        ("powers", &[rank, width, degree]) => (0..width)
            .combinations_with_replacement(degree)
            .map(|cell| mixture(rank, width, &cell))
            .collect(),
        ("grassmannian", &[rank, size]) => {
            let minor =
                |columns: Vec<usize>| determinant(rank * size, rank, |i, j| i * size + columns[j]);
            (0..size).combinations(rank).map(minor).collect()
        }
        ("minors", &[size]) => {
            let count = 1 + size * (size + 1) / 2;
            let place = |i: usize, j: usize| 1 + i.max(j) * (i.max(j) + 1) / 2 + i.min(j);
            let minor =
                |rows: Vec<usize>| determinant(count, rows.len(), |i, j| place(rows[i], rows[j]));
            (0..size).powerset().map(|rows| minor(rows) * Polynomial::variable(count, 0)).collect()
        }
        ("sunlet", &[leaves]) => sunlet(leaves),
        _ => bail!("no model {name}"),
    })
}

/// The sum of the products of these parameters.
fn sum(count: usize, products: impl Iterator<Item = Vec<usize>>) -> Polynomial {
    let term = |factors: Vec<usize>| {
        let mut monomial = Monomial::one(count);
        factors.into_iter().for_each(|j| monomial[j] += 1);
        (monomial, 1.into())
    };
    Polynomial::from_terms(count, products.map(term))
}

/// One product, summed over `rank` copies of `width` parameters.
fn mixture(rank: usize, width: usize, factors: &[usize]) -> Polynomial {
    sum(rank * width, (0..rank).map(|k| factors.iter().map(|j| k * width + j).collect()))
}

/// The determinant of a matrix of parameters.
fn determinant(count: usize, size: usize, entry: impl Fn(usize, usize) -> usize) -> Polynomial {
    (0..size).permutations(size).fold(Polynomial::zero(count), |total, columns| {
        let term = sum(count, std::iter::once((0..size).map(|i| entry(i, columns[i])).collect()));
        let inversions = columns.iter().array_combinations().filter(|[a, b]| a > b).count();
        if inversions % 2 == 0 { total + term } else { total - term }
    })
}

/// Kimura's three-parameter model on a cycle with one reticulation, in Fourier coordinates.
fn sunlet(leaves: usize) -> Vec<Polynomial> {
    let total = |states: &[usize]| states.iter().fold(0, |sum, state| sum ^ state);
    let coordinate = |states: Vec<usize>| {
        // Each of the two trees leaves out one edge into the reticulation.
        let tree = |first: usize| {
            let cycle =
                (first..first + leaves - 1).map(|j| 4 * (leaves + j) + total(&states[first..=j]));
            (0..leaves).map(|i| 4 * i + states[i]).chain(cycle).collect()
        };
        sum(8 * leaves, (0..2).map(tree))
    };
    (0..leaves)
        .map(|_| 0..4)
        .multi_cartesian_product()
        .filter(|states| total(states) == 0)
        .map(coordinate)
        .collect()
}

/// The model as a formula. With `random`, its coordinates are shuffled, renamed and rescaled.
pub(super) fn formula(mut coordinates: Vec<Polynomial>, mut random: Option<&mut Random>) -> String {
    let stem = if random.is_some() { "alpha_" } else { "t" };
    let names = (1..=coordinates[0].variables()).map(|j| format!("{stem}{j}")).collect_vec();
    random.iter_mut().for_each(|random| coordinates.shuffle(&mut **random));
    let line = |(i, coordinate): (usize, &Polynomial)| match &mut random {
        Some(random) => {
            let [top, bottom] = [(); 2].map(|()| random.random_range(1..100));
            format!("cell{i} = {top}/{bottom} * ({})", coordinate.display(&names))
        }
        None => format!("p{i} = {}", coordinate.display(&names)),
    };
    coordinates.iter().enumerate().map(line).join("\n")
}
