//! Interpolation on a known support from values, in far less than quadratic time.
//!
//! Let `ω` have prime order `L`, and hash each exponent `e` to `U e` in `(Z/L)^k`. The Fourier transform
//! of the values at the `L^k` points `r_j ω^(κ . U_j)` is the value at `r` of each bucket's terms alone.
//! A few dozen such rounds leave one small linear system for each bucket.

use super::error::{EliminationError, Result};
use implicitize_algebra::modular::{Field, Matrix, rows_for};
use implicitize_algebra::{Control, Monomial, Random};
use itertools::Itertools;
use rand::RngExt;
use rayon::prelude::*;
use std::sync::atomic::{AtomicU64, Ordering};

/// The wanted number of monomials in a bucket: larger ones are filled more evenly but solved slower.
const BUCKET: usize = 48;
/// The greatest order, which bounds the transform's matrix.
const MAX_ORDER: usize = 2000;
/// The most axes of the transform. Three give enough buckets for any answer that fits in memory.
const MAX_AXES: usize = 3;
/// Up to this order, one axis costs less than the values do.
const SMALL_ORDER: usize = 200;
/// Well under half of the 23-bit primes. One in `L` - 1 of them holds the roots of unity.
const PRIME_SUPPLY: usize = 100_000;
/// The number of hash functions tried for the most even one.
const HASHES: usize = 8;
/// Points evaluated together; their coordinates stay in cache.
const BLOCK: usize = 1024;
/// Past this many monomials, trying another hash function takes longer than it saves.
const MANY_MONOMIALS: usize = 200_000;

pub(super) struct Buckets<'a> {
    monomials: &'a [Monomial],
    hash: Hash,
    /// For each value of the hash, the places of its monomials.
    buckets: Vec<Vec<usize>>,
}

/// The matrix `U`, and what it makes of the monomials.
struct Hash {
    order: usize,
    rows: Vec<Vec<usize>>,
    /// The size of the fullest bucket.
    rounds: usize,
}

impl Hash {
    fn random(monomials: &[Monomial], order: usize, axes: usize, random: &mut Random) -> Hash {
        let mut row = || monomials[0].iter().map(|_| random.random_range(0..order)).collect();
        let hash = Hash { order, rows: (0..axes).map(|_| row()).collect(), rounds: 0 };
        let mut sizes = vec![0; hash.size()];
        monomials.iter().for_each(|monomial| sizes[hash.of(monomial)] += 1);
        Hash { rounds: sizes.into_iter().fold(0, usize::max), ..hash }
    }

    fn size(&self) -> usize {
        self.order.pow(self.rows.len() as u32)
    }

    /// The digits of `U e` in base `L`, the first row lowest.
    fn of(&self, monomial: &Monomial) -> usize {
        self.rows.iter().rev().fold(0, |higher, row| {
            let sum: usize = monomial.iter().zip(row).map(|(&e, u)| e as usize * u).sum();
            higher * self.order + sum % self.order
        })
    }

    /// About how many operations the transform and the linear systems take for each prime.
    fn cost(&self) -> f64 {
        let each = self.rounds.pow(2) / 3 + self.order * self.rows.len();
        (self.rounds * self.size()) as f64 * each as f64
    }
}

impl<'a> Buckets<'a> {
    /// A plan for at least one monomial that leaves at least `fields` primes to work with.
    pub(super) fn new(monomials: &'a [Monomial], fields: usize, control: &Control) -> Buckets<'a> {
        let (mut random, size) = (control.random(3), control.threshold(BUCKET, 2));
        let wanted = (monomials.len() / size).max(1);
        let is_prime = |n: &usize| (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor));
        let order = |axes: usize| {
            let side = (wanted as f64).powf(1.0 / axes as f64).round() as usize;
            (side.min(MAX_ORDER).min(PRIME_SUPPLY / fields).max(1)..).find(is_prime).unwrap_or(1)
        };
        // More axes do not help if the monomials lie on a line, so each number of them is tried.
        let axes = if wanted <= control.threshold(SMALL_ORDER, 2) { 1 } else { MAX_AXES };
        let tries = if monomials.len() > MANY_MONOMIALS { 2 } else { HASHES };
        let hashes = (1..=axes).flat_map(|axes| std::iter::repeat_n(axes, tries));
        let hashes = hashes.map(|axes| Hash::random(monomials, order(axes), axes, &mut random));
        let hash = hashes.min_by(|a, b| a.cost().total_cmp(&b.cost())).expect("several are tried");
        let mut buckets = vec![Vec::new(); hash.size()];
        for (place, monomial) in monomials.iter().enumerate() {
            buckets[hash.of(monomial)].push(place);
        }
        Buckets { monomials, hash, buckets }
    }

    /// The number of values that each prime takes.
    pub(super) fn points(&self) -> usize {
        self.hash.rounds * self.buckets.len()
    }

    /// About how many operations each prime takes, besides its values.
    pub(super) fn cost(&self) -> f64 {
        self.hash.cost()
    }

    /// The order `L` of the roots of unity that the fields must hold.
    pub(super) fn order(&self) -> u32 {
        self.hash.order as u32
    }

    /// The powers of an element of order `L`.
    fn roots(&self, field: Field) -> Vec<f64> {
        let order = self.hash.order;
        let cofactor = u64::from(field.prime() - 1) / order as u64;
        let mut roots = (2..field.prime()).map(|base| field.pow(base.into(), cofactor));
        let root = if order == 1 { 1.0 } else { roots.find(|&root| root != 1.0).unwrap_or(1.0) };
        std::iter::successors(Some(1.0), |&power| Some(field.mul(power, root)))
            .take(order)
            .collect()
    }

    /// The coefficients of the polynomial whose values at lists of points are given by `values`;
    /// `None` if that gives up or the random points are unlucky.
    pub(super) fn interpolate(
        &self,
        field: Field,
        control: &Control,
        values: impl Fn(&[Vec<f64>]) -> Result<Option<Vec<f64>>> + Sync,
    ) -> Result<Option<Vec<f64>>> {
        let (&Hash { order, rounds, .. }, roots) = (&self.hash, self.roots(field));
        let (variables, size) = (self.monomials[0].len(), self.buckets.len());
        let mut random = control.random(!u64::from(field.prime()));
        let bases = (0..variables).map(|_| field.random_vector(rounds, &mut random)).collect_vec();
        let orbit = |j: usize| {
            self.hash.rows.iter().fold(vec![1.0], |lower, row| {
                let pairs = (0..order).cartesian_product(&lower);
                pairs.map(|(k, &x)| field.mul(x, roots[k * row[j] % order])).collect()
            })
        };
        let (orbits, done) = ((0..variables).map(orbit).collect_vec(), AtomicU64::new(0));
        let round = |round: usize| {
            control.report(
                "evaluating",
                done.fetch_add(1, Ordering::Relaxed),
                Some(rounds as u64),
            )?;
            let mut all = Vec::with_capacity(size);
            for start in (0..size).step_by(BLOCK) {
                let scaled = |(orbit, base): (&Vec<f64>, &Vec<f64>)| {
                    let mut part = orbit[start..size.min(start + BLOCK)].to_vec();
                    field.scale_all(&mut part, base[round]);
                    part
                };
                let points = orbits.iter().zip(&bases).map(scaled).collect_vec();
                let Some(part) = values(&points)? else { return Ok(None) };
                all.extend(part);
            }
            Ok(Some(all))
        };
        let table: Result<Option<Vec<_>>> = (0..rounds).into_par_iter().map(round).collect();
        let Some(table) = table? else { return Ok(None) };
        // Each product transforms the fastest index and makes it the slowest, so the round ends up first.
        let inverse = Matrix::from_fn(order, order, |k, h| roots[k * (order - h) % order]);
        let transform = |data: Matrix, _| data.reshaped(order).transpose_multiply(&inverse, field);
        let sums = self
            .hash
            .rows
            .iter()
            .fold(Matrix::from_columns(size, table), transform)
            .reshaped(rounds);
        let solve = |(h, bucket): (usize, &Vec<usize>)| {
            let monomials = bucket.iter().map(|&place| self.monomials[place].clone()).collect_vec();
            let rows = rounds.min(rows_for(bucket.len()));
            let points = bases.iter().map(|base| base[..rows].to_vec()).collect_vec();
            let mut matrix = field.monomial_matrix(&points, &monomials);
            matrix.append(&sums.block(0..rows, h..h + 1));
            // Values that no combination explains would mean a monomial outside the prediction.
            let relation =
                matrix.first_dependency(field, control)?.ok_or(EliminationError::Unverified)?;
            Ok((relation.len() > bucket.len()).then_some(relation))
        };
        let relations: Result<Option<Vec<_>>> =
            self.buckets.par_iter().enumerate().map(solve).collect();
        let Some(relations) = relations? else { return Ok(None) };
        let mut coefficients = vec![0.0; self.monomials.len()];
        for (bucket, relation) in self.buckets.iter().zip(relations) {
            bucket.iter().zip(relation).for_each(|(&place, value)| coefficients[place] = value);
        }
        field.scale_all(&mut coefficients, -field.inverse(field.reduce(size as f64)));
        Ok(Some(coefficients))
    }
}
