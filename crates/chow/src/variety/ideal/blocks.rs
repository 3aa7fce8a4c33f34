//! The relations among monomials of one multidegree: the kernel of their values at random points.
//!
//! A block's kernel depends on nothing but the map, the prime, a seed and the block's columns, and
//! every block passes through [`kernels`].

use std::collections::HashMap;
use std::iter::{from_fn, once};
use std::time::Duration;

use implicitize_algebra::modular::sharing::share;
use implicitize_algebra::modular::{Field, Matrix, rows_for};
use implicitize_algebra::{Control, Fingerprint, Stop};
use implicitize_ideal::{Powers, Sparse};
use itertools::Itertools;
use rayon::prelude::*;

use super::dense::{self, Relation};
use super::extension::{Extension, LANES, Lanes};
use super::map::{ModularMap, degree};

/// Points are drawn from at least 2 to this power of values, as they are modulo the usual primes.
const FIELD_BITS: f64 = 22.0;
/// A check errs with probability under 2 to the minus this, which leaves room for a million checks.
const CHECK_BITS: f64 = 120.0;
/// A batch of less work, in nanoseconds, is solved sooner than a thread wakes.
const PARALLEL_WORK: f64 = 2e5;

/// Monomials of one degree in the coordinates, ascending.
pub(super) type Block = Vec<Powers>;

/// About how many nanoseconds a block of this many columns takes.
pub(super) fn work(columns: usize) -> f64 {
    let n = columns as f64;
    n * (200.0 + n * (2.0 + n / 75.0))
}

/// The memory that a block of this many columns takes, with its kernel.
pub(super) fn bytes(columns: usize) -> f64 {
    16.0 * rows_for(columns) as f64 * columns as f64
}

/// Values of some variables at points of an extension field, and those of their powers that are wanted.
struct Values<'a> {
    field: &'a Extension,
    variables: Vec<Vec<Lanes>>,
    powers: HashMap<(u32, u32), Vec<Lanes>>,
    one: Vec<Lanes>,
}

impl<'a> Values<'a> {
    fn new<'m>(
        field: &'a Extension,
        strips: usize,
        variables: Vec<Vec<Lanes>>,
        wanted: impl Iterator<Item = &'m Powers>,
    ) -> Self {
        let mut powers = HashMap::new();
        for &(j, exponent) in wanted.flatten().filter(|power| power.1 > 1) {
            powers
                .entry((j, exponent))
                .or_insert_with(|| field.power(&variables[j as usize], exponent));
        }
        Self { field, variables, powers, one: field.constant(strips, 1.0) }
    }

    /// Points of the cone over the image: the coordinates times the product of their denominators.
    fn of_image<'m>(
        map: &ModularMap,
        field: &'a Extension,
        strips: usize,
        seed: Fingerprint,
        wanted: impl Iterator<Item = &'m Powers>,
        control: &Control,
    ) -> Self {
        let mut random = control.random_for(seed.with(&map.modulus.prime()));
        let point = (0..map.parameters).map(|_| field.random(strips, &mut random)).collect();
        let terms = map.quotients.iter().flatten().flat_map(|part| &part.terms);
        let parameters = Self::new(field, strips, point, terms.map(|term| &term.0));
        let denominators = map.denominators();
        let values = denominators.iter().map(|q| parameters.polynomial(q)).collect_vec();
        // The product of all the denominators but each one, and then of all.
        let (mut cofactors, mut suffix) = (vec![parameters.one.clone()], parameters.one.clone());
        for (k, value) in values.iter().enumerate() {
            cofactors.push(cofactors[k].clone());
            field.multiply(&mut cofactors[k + 1], value);
        }
        for (cofactor, value) in cofactors.iter_mut().zip(&values).rev() {
            field.multiply(cofactor, &suffix);
            field.multiply(&mut suffix, value);
        }
        let places: HashMap<&Sparse, usize> = denominators.into_iter().zip(0..).collect();
        let coordinate = |[top, bottom]: &[Sparse; 2]| {
            let mut value = parameters.polynomial(top);
            field.multiply(&mut value, &cofactors[places.get(bottom).map_or(places.len(), |k| *k)]);
            value
        };
        Self::new(field, strips, map.quotients.iter().map(coordinate).collect(), wanted)
    }

    /// Writes the monomial's values at as many points as fit.
    fn monomial(&self, monomial: &Powers, values: &mut [Lanes]) {
        let mut factors = monomial.iter().map(|power| match power {
            &(j, 1) => &self.variables[j as usize],
            power => &self.powers[power],
        });
        values.copy_from_slice(&factors.next().unwrap_or(&self.one)[..values.len()]);
        factors.for_each(|factor| self.field.multiply(values, factor));
    }

    fn polynomial(&self, polynomial: &Sparse) -> Vec<Lanes> {
        let (mut sum, mut term) = (vec![[0.0; LANES]; self.one.len()], self.one.clone());
        for (monomial, coefficient) in &polynomial.terms {
            self.monomial(monomial, &mut term);
            self.field.add_multiple(&mut sum, *coefficient, &term);
        }
        sum
    }
}

/// The bits of the highest degree that a monomial in the coordinates has in the parameters.
fn degree_bits<'m>(map: &ModularMap, monomials: impl Iterator<Item = &'m Powers>) -> f64 {
    (f64::from(monomials.map(|monomial| degree(monomial)).fold(1, u32::max)) * map.cleared_degree())
        .log2()
}

/// The relations of each block. They include all true ones, and seldom a false one.
pub(super) fn kernels(
    map: &ModularMap,
    seed: u64,
    blocks: &[Block],
    control: &Control,
) -> Result<Vec<Vec<Relation>>, Stop> {
    // One point in 16 at most is a zero of a given polynomial.
    let bits =
        FIELD_BITS.max(4.0 + degree_bits(map, blocks.iter().filter_map(|block| block.first())));
    let (modulus, field) = (map.modulus, Extension::new(map.modulus, bits));
    // Each point gives as many rows as the field's degree.
    let strips = |columns: usize| rows_for(columns.div_ceil(field.degree)).div_ceil(LANES);
    let widest = blocks.iter().map(Vec::len).max().unwrap_or(0);
    control.reserve(bytes(widest), format_args!("a block of {widest} monomials"))?;
    let seed = Fingerprint::new("a block").with(&seed);
    let values =
        Values::of_image(map, &field, strips(widest), seed, blocks.iter().flatten(), control);
    let fast = Field::new(modulus.prime());
    let solve = |block: &Block| {
        let mut matrix = Matrix::zeros(strips(block.len()) * field.degree * LANES, block.len());
        for (j, monomial) in block.iter().enumerate() {
            values.monomial(monomial, matrix.column_mut(j).as_chunks_mut().0);
        }
        dense::kernel(matrix, modulus, fast, control)
    };
    // A thread that waits inside one block may start another, hence the factor.
    let is_crowded =
        4.0 * bytes(widest) * rayon::current_num_threads() as f64 > control.max_memory() as f64;
    let total: f64 = blocks.iter().map(|block| work(block.len())).sum();
    if is_crowded || total < PARALLEL_WORK {
        blocks.iter().map(solve).collect()
    } else {
        let site = || {
            let terms = map.quotients.iter().flatten().flat_map(|part| &part.terms);
            let site =
                terms.fold(seed.with(&modulus.prime()), |site, (m, c)| site.with(&m[..]).with(c));
            blocks.iter().flatten().fold(site, |site, monomial| site.with(&monomial[..]))
        };
        // Every relation opens with its number of entries.
        let encode = |relation: &Relation| {
            once(relation.len() as u32)
                .chain(relation.iter().flat_map(|&(j, c)| [j, c]))
                .collect_vec()
        };
        let decode = |words: Vec<u32>| {
            let mut words = words.into_iter();
            from_fn(|| {
                words.next().map(|count| words.by_ref().tuples().take(count as usize).collect())
            })
            .collect()
        };
        let part = |k: usize| Ok(solve(&blocks[k])?.iter().flat_map(encode).collect());
        let parts = share(control, site, Duration::from_nanos(total as u64), blocks.len(), part)?;
        Ok(parts.into_iter().map(decode).collect())
    }
}

/// Whether the forms all vanish on the image; `true` is wrong with probability under 2^-100.
pub(super) fn vanish(map: &ModularMap, forms: &[Sparse], control: &Control) -> bool {
    let monomials = || forms.iter().flat_map(|form| &form.terms).map(|term| &term.0);
    let degree_bits = degree_bits(map, monomials());
    let field = Extension::new(map.modulus, degree_bits + CHECK_BITS / LANES as f64);
    let strips =
        (CHECK_BITS / (field.bits() - degree_bits).max(1.0) / LANES as f64).ceil() as usize;
    let values =
        Values::of_image(map, &field, strips, Fingerprint::new("a check"), monomials(), control);
    forms
        .par_iter()
        .with_min_len(64)
        .all(|form| values.polynomial(form).as_flattened().iter().all(|&v| v == 0.0))
}
