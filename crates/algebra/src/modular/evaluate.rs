//! Evaluating polynomials and maps at many points modulo a prime.
//!
//! A batch of points is one vector of residues for each coordinate, so every loop runs across points.

use super::{Field, Matrix, plus_product, vectorized};
use crate::{Monomial, Polynomial, Random, RationalMap};

/// Points evaluated together; their tables of powers stay in cache.
const STRIP: usize = 32;

/// How many random points determine `unknowns` unknowns.
///
/// A curve has only a prime's worth of points, so the spare ones grow to make up for repeats.
pub fn rows_for(unknowns: usize) -> usize {
    unknowns + 4 + unknowns / 64
}

/// The image of an integer polynomial in a [`Field`].
#[derive(Clone, Debug)]
pub struct ReducedPolynomial {
    field: Field,
    degrees: Vec<u32>,
    /// Each run is a monomial free of the last variable, and that variable's powers and coefficients.
    runs: Vec<(Monomial, Vec<(u32, f64)>)>,
}

/// The image of a rational map in a [`Field`].
#[derive(Clone, Debug)]
pub struct ReducedMap {
    field: Field,
    parameters: usize,
    quotients: Vec<[ReducedPolynomial; 2]>,
}

impl Field {
    /// The image of a polynomial.
    pub fn polynomial(self, polynomial: &Polynomial) -> ReducedPolynomial {
        let mut terms: Vec<_> =
            polynomial.terms().iter().map(|(m, c)| (m, self.integer(c))).collect();
        terms.retain(|(_, residue)| *residue != 0.0);
        terms.sort_unstable_by(|a, b| a.0[..].cmp(&b.0[..]));
        let last = polynomial.variables().saturating_sub(1);
        let runs = terms
            .chunk_by(|a, b| a.0[..last] == b.0[..last])
            .flat_map(|run| run.chunks(Self::MAX_PRODUCTS))
            .map(|run| {
                let inner = run.iter().map(|(m, residue)| (m.last().map_or(0, |e| *e), *residue));
                (Monomial::new(&run[0].0[..last]), inner.collect())
            })
            .collect();
        let degrees = (0..polynomial.variables()).map(|i| polynomial.degree_in(i)).collect();
        ReducedPolynomial { field: self, degrees, runs }
    }

    /// The value of a polynomial at one point.
    pub fn value(self, polynomial: &Polynomial, point: &[f64]) -> f64 {
        let mut tables = vec![vec![1.0]; point.len()];
        polynomial.terms().iter().fold(0.0, |sum, (monomial, coefficient)| {
            let mut term = self.integer(coefficient);
            let factors = tables.iter_mut().zip(point).zip(monomial.iter());
            for ((table, &x), &power) in factors.filter(|(_, power)| **power > 0) {
                while table.len() <= power as usize {
                    table.push(self.mul(table[table.len() - 1], x));
                }
                term = self.mul(term, table[power as usize]);
            }
            self.add(sum, term)
        })
    }

    /// The image of a map; `None` if the prime divides a denominator.
    pub fn map(self, map: &RationalMap) -> Option<ReducedMap> {
        let quotients: Vec<_> = (map.coordinates().iter())
            .map(|c| [c.numerator(), c.denominator()].map(|part| self.polynomial(part)))
            .collect();
        let defined = quotients.iter().all(|[_, denominator]| !denominator.runs.is_empty());
        defined.then_some(ReducedMap { field: self, parameters: map.parameters(), quotients })
    }

    /// The matrix whose column `k` holds the `k`th powers of `values`, for `k` up to `highest`.
    pub fn powers(self, values: &[f64], highest: u32) -> Matrix {
        let mut table = Matrix::zeros(values.len(), highest as usize + 1);
        let mut power = vec![1.0; values.len()];
        for k in 0..table.columns() {
            table.column_mut(k).copy_from_slice(&power);
            self.multiply_all(&mut power, values);
        }
        table
    }

    /// The interpolation matrix: a row for each point and a column for each monomial.
    ///
    /// `points` holds one vector for each coordinate.
    pub fn monomial_matrix(self, points: &[Vec<f64>], monomials: &[Monomial]) -> Matrix {
        let highest = |i: usize| monomials.iter().map(|monomial| monomial[i]).max().unwrap_or(0);
        let tables: Vec<_> =
            points.iter().enumerate().map(|(i, x)| self.powers(x, highest(i))).collect();
        let mut matrix = Matrix::zeros(points.first().map_or(0, Vec::len), monomials.len());
        for (j, monomial) in monomials.iter().enumerate() {
            let column = matrix.column_mut(j);
            let factors = tables.iter().zip(monomial.iter()).filter(|(_, power)| **power > 0);
            let mut factors = factors.map(|(table, &power)| table.column(power as usize));
            match factors.next() {
                Some(first) => column.copy_from_slice(first),
                None => column.fill(1.0),
            }
            factors.for_each(|factor| self.multiply_all(column, factor));
        }
        matrix
    }
}

impl ReducedPolynomial {
    /// The values at `points`, which holds one vector for each variable, and at least one.
    pub fn evaluate(&self, points: &[Vec<f64>]) -> Vec<f64> {
        let mut values = vec![0.0; points.first().map_or(0, Vec::len)];
        let table = |degree: &u32| vec![[1.0; STRIP]; *degree as usize + 1];
        let mut tables: Vec<_> = self.degrees.iter().map(table).collect();
        if tables.is_empty() {
            tables.push(table(&0));
        }
        vectorized(
            #[inline(always)]
            || {
                for (values, start) in values.chunks_mut(STRIP).zip((0..).step_by(STRIP)) {
                    for (table, coordinate) in tables.iter_mut().zip(points) {
                        let mut base = [0.0; STRIP];
                        base[..values.len()].copy_from_slice(&coordinate[start..][..values.len()]);
                        for k in 1..table.len() {
                            table[k] = self.field.mul_lanes(table[k - 1], &base);
                        }
                    }
                    values.copy_from_slice(&self.evaluate_strip(&tables)[..values.len()]);
                }
            },
        );
        self.field.reduce_all(&mut values);
        values
    }

    /// A sum of residues, not yet reduced.
    #[inline(always)]
    fn evaluate_strip(&self, tables: &[Vec<[f64; STRIP]>]) -> [f64; STRIP] {
        let last = &tables[tables.len() - 1];
        let mut total = [0.0; STRIP];
        for (outer, inner) in &self.runs {
            let mut sum = [0.0; STRIP];
            for &(power, coefficient) in inner {
                sum = plus_product(sum, &[coefficient; STRIP], &last[power as usize]);
            }
            sum = self.field.reduce_lanes(sum);
            for (table, &power) in tables.iter().zip(outer.iter()) {
                if power > 0 {
                    sum = self.field.mul_lanes(sum, &table[power as usize]);
                }
            }
            total = plus_product(total, &[1.0; STRIP], &sum);
        }
        total
    }
}

impl ReducedMap {
    /// The images of those `parameters` at which no denominator vanishes; both hold one vector for each coordinate.
    pub fn evaluate(&self, parameters: &[Vec<f64>]) -> Vec<Vec<f64>> {
        let mut defined = vec![true; parameters.first().map_or(0, Vec::len)];
        let coordinate = |[numerator, denominator]: &[ReducedPolynomial; 2]| {
            let (mut values, mut scales) =
                (numerator.evaluate(parameters), denominator.evaluate(parameters));
            defined.iter_mut().zip(&scales).for_each(|(keep, scale)| *keep &= *scale != 0.0);
            self.field.invert_all(&mut scales);
            self.field.multiply_all(&mut values, &scales);
            values
        };
        let mut points: Vec<Vec<f64>> = self.quotients.iter().map(coordinate).collect();
        for values in &mut points {
            let mut keep = defined.iter();
            values.retain(|_| keep.next() == Some(&true));
        }
        points
    }

    /// `count` points of the image at random parameters, as one vector for each coordinate.
    pub fn sample(&self, count: usize, random: &mut Random) -> Vec<Vec<f64>> {
        let mut points = vec![Vec::with_capacity(count); self.quotients.len()];
        while let Some(missing) = points.first().map(|x| count - x.len()).filter(|&n| n > 0) {
            let parameters: Vec<_> = (0..self.parameters.max(1))
                .map(|_| self.field.random_vector(missing, random))
                .collect();
            points
                .iter_mut()
                .zip(self.evaluate(&parameters))
                .for_each(|(all, new)| all.extend(new));
        }
        points
    }
}
