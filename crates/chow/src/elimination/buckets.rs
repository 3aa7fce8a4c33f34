//! Interpolation on a known support from values, in far less than quadratic time.
//!
//! Let `ω` have prime order `L`, and hash each exponent `e` to `u . e mod L`. The Fourier transform
//! of the values at the `L` points `r_j ω^(k u_j)` is the value at `r` of each bucket's terms alone.
//! A few dozen such rounds leave one small linear system for each bucket.

use super::error::{EliminationError, Result};
use implicitize_algebra::modular::{Field, Matrix};
use implicitize_algebra::{Control, Monomial};
use itertools::Itertools;
use rand::RngExt;
use rayon::prelude::*;
use std::sync::atomic::{AtomicU64, Ordering};

/// The wanted number of monomials in a bucket: larger ones are filled more evenly but solved slower.
const BUCKET: usize = 48;
/// The most buckets, which bounds the transform's matrix.
const MAX_ORDER: usize = 2000;
/// Well under half of the 23-bit primes. One in `L` - 1 of them holds the roots of unity.
const PRIME_SUPPLY: usize = 100_000;
/// The number of hash functions tried for the most even one.
const HASHES: usize = 8;

pub(super) struct Buckets<'a> {
    monomials: &'a [Monomial],
    hash: Vec<usize>,
    /// For each residue, the places of its monomials.
    buckets: Vec<Vec<usize>>,
    rounds: usize,
}

impl<'a> Buckets<'a> {
    /// A plan for at least one monomial that leaves at least `fields` primes to work with.
    pub(super) fn new(monomials: &'a [Monomial], fields: usize, control: &Control) -> Buckets<'a> {
        let (mut random, size) = (control.random(3), control.threshold(BUCKET, 2));
        let wanted = (monomials.len() / size).min(MAX_ORDER).min(PRIME_SUPPLY / fields).max(1);
        let is_prime = |n: &usize| (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor));
        let order = (wanted..).find(is_prime).unwrap_or(1);
        let plan = |_| {
            let hash = monomials[0].iter().map(|_| random.random_range(0..order)).collect_vec();
            let mut buckets = vec![Vec::new(); order];
            for (place, monomial) in monomials.iter().enumerate() {
                let sum: usize = monomial.iter().zip(&hash).map(|(&e, u)| e as usize * u).sum();
                buckets[sum % order].push(place);
            }
            let rounds = buckets.iter().map(Vec::len).fold(0, usize::max);
            Buckets { monomials, hash, buckets, rounds }
        };
        (0..HASHES).map(plan).min_by_key(|plan| plan.rounds).expect("several hashes are tried")
    }

    /// The number of values that each prime takes.
    pub(super) fn points(&self) -> usize {
        self.rounds * self.buckets.len()
    }

    /// About how many operations the linear systems take for each prime.
    pub(super) fn cost(&self) -> f64 {
        self.points() as f64 * (self.rounds.pow(2) / 3 + self.buckets.len()) as f64
    }

    /// The order `L` of the roots of unity that the fields must hold.
    pub(super) fn order(&self) -> u32 {
        self.buckets.len() as u32
    }

    /// The powers of an element of order `L`.
    fn roots(&self, field: Field) -> Vec<f64> {
        let order = self.buckets.len();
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
        let (order, roots) = (self.buckets.len(), self.roots(field));
        let mut random = control.random(u64::from(field.prime()) << 8);
        let bases =
            self.hash.iter().map(|_| field.random_vector(self.rounds, &mut random)).collect_vec();
        let done = AtomicU64::new(0);
        let round = |round: usize| {
            let count = done.fetch_add(1, Ordering::Relaxed);
            control.report("evaluating", count, Some(self.rounds as u64))?;
            let orbit = |(base, u): (&Vec<f64>, &usize)| {
                (0..order).map(|k| field.mul(base[round], roots[k * u % order])).collect_vec()
            };
            values(&bases.iter().zip(&self.hash).map(orbit).collect_vec())
        };
        let table: Result<Option<Vec<_>>> = (0..self.rounds).into_par_iter().map(round).collect();
        let Some(table) = table? else { return Ok(None) };
        let inverse = Matrix::from_fn(order, order, |k, h| roots[k * (order - h) % order]);
        let sums =
            Matrix::from_fn(self.rounds, order, |t, k| table[t][k]).multiply(&inverse, field);
        let solve = |(h, bucket): (usize, &Vec<usize>)| {
            let monomials = bucket.iter().map(|&place| self.monomials[place].clone()).collect_vec();
            let mut matrix = field.monomial_matrix(&bases, &monomials);
            matrix.append(&Matrix::from_fn(self.rounds, 1, |t, _| sums[(t, h)]));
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
        field.scale_all(&mut coefficients, -field.inverse(order as f64));
        Ok(Some(coefficients))
    }
}
