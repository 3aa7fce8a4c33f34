//! Random points of the image on a slice x = c.
//!
//! All parameters but one are drawn at random, which leaves a polynomial A in the last. When A has
//! exactly one root r with r + a a square, that root is the gcd of A and (t + a)^((p-1)/2) - 1.
//! This happens for a good share of the draws and takes no branch, so draws fill vector lanes.

use std::collections::HashMap;

use implicitize_algebra::RationalMap;
use implicitize_algebra::modular::{Field, ReducedPolynomial, plus_product, vectorized};

use crate::exact::solver::Trial;

const LANES: usize = 16;
type Lanes = [f64; LANES];

/// Squaring modulo A adds up twice this many products before reducing.
const MAX_DEGREE: u32 = Field::MAX_PRODUCTS as u32 / 2 - 1;
/// Sampling gives up after this many rounds, each of which should bring most of what is missing.
const MAX_ROUNDS: usize = 40;

/// The parameter of least degree in a coordinate, and that degree; `None` if it is too high to solve for.
pub(super) fn easiest_parameter(map: &RationalMap, axis: usize) -> Option<(usize, u32)> {
    let degrees = (0..map.parameters()).map(|j| (j, map.coordinates()[axis].degree_in(j)));
    degrees
        .filter(|(_, degree)| (1..=MAX_DEGREE).contains(degree))
        .min_by_key(|(_, degree)| *degree)
}

pub(super) struct Sampler {
    axis: usize,
    parameter: usize,
    /// For each power of the parameter, its coefficients in the coordinate's numerator and denominator.
    coefficients: Vec<[Option<ReducedPolynomial>; 2]>,
}

impl Sampler {
    pub(super) fn new(trial: &Trial, axis: usize) -> Option<Self> {
        let (parameter, degree) = easiest_parameter(trial.map, axis)?;
        let coordinate = &trial.map.coordinates()[axis];
        let parts = [coordinate.numerator(), coordinate.denominator()]
            .map(|p| p.coefficients_in(parameter));
        let of_power = |k: usize| {
            parts
                .each_ref()
                .map(|part| part.get(k).filter(|c| !c.is_zero()).map(|c| trial.field.polynomial(c)))
        };
        Some(Self { axis, parameter, coefficients: (0..=degree as usize).map(of_power).collect() })
    }

    /// For each `(c, count)`, that many points with x = c, as one vector for each coordinate.
    pub(super) fn points(
        &self,
        trial: &mut Trial,
        wanted: &[(f64, usize)],
    ) -> Option<Vec<Vec<Vec<f64>>>> {
        let field = trial.field;
        let slice_of: HashMap<u32, usize> =
            wanted.iter().zip(0..).map(|(&(c, _), k)| (field.to_u32(c), k)).collect();
        let mut slices = vec![vec![Vec::new(); trial.map.coordinates().len()]; wanted.len()];
        let draws = |missing: usize| {
            if self.coefficients.len() == 2 { missing } else { 3 * missing + 4 * missing.min(2) }
        };
        for _ in 0..MAX_ROUNDS {
            let missing =
                wanted.iter().zip(&slices).map(|(&(c, count), found)| (c, count - found[0].len()));
            let levels: Vec<f64> =
                missing.flat_map(|(c, count)| std::iter::repeat_n(c, draws(count))).collect();
            if levels.is_empty() {
                return Some(slices);
            }
            let parameters = self.solve(trial, &levels);
            let points = trial.reduced.evaluate(&parameters);
            for (i, &level) in points[self.axis].iter().enumerate() {
                let slice = slice_of
                    .get(&field.to_u32(level))
                    .filter(|&&k| slices[k][0].len() < wanted[k].1);
                if let Some(&k) = slice {
                    slices[k]
                        .iter_mut()
                        .zip(&points)
                        .for_each(|(found, values)| found.push(values[i]));
                }
            }
        }
        None
    }

    /// Parameters at which the coordinate takes some of the `levels`.
    fn solve(&self, trial: &mut Trial, levels: &[f64]) -> Vec<Vec<f64>> {
        let (field, count) = (trial.field, levels.len().next_multiple_of(LANES));
        let mut parameters: Vec<_> = (0..trial.map.parameters())
            .map(|_| field.random_vector(count, &mut trial.random))
            .collect();
        let coefficient = |parts: &[Option<ReducedPolynomial>; 2]| {
            let values = |part: &ReducedPolynomial| part.evaluate(&parameters);
            let [mut top, mut bottom] =
                parts.each_ref().map(|part| part.as_ref().map_or(vec![0.0; count], values));
            field.multiply_all(&mut bottom, levels);
            field.add_multiple(&mut top, -1.0, &bottom);
            top
        };
        let mut monic: Vec<Vec<f64>> = self.coefficients.iter().map(coefficient).collect();
        let mut scales = monic.pop().expect("the degree is positive");
        field.invert_all(&mut scales);
        monic.iter_mut().for_each(|values| field.multiply_all(values, &scales));

        let roots = candidate_roots(field, &monic, &parameters[self.parameter]);
        let mut residuals = vec![1.0; count];
        for values in monic.iter().rev() {
            field.multiply_all(&mut residuals, &roots);
            field.add_multiple(&mut residuals, 1.0, values);
        }
        parameters[self.parameter] = roots;
        let solved: Vec<usize> = (0..levels.len()).filter(|&i| residuals[i] == 0.0).collect();
        parameters.iter().map(|values| solved.iter().map(|&i| values[i]).collect()).collect()
    }
}

/// For each monic polynomial, given without its leading 1, a value that is often a root.
fn candidate_roots(field: Field, monic: &[Vec<f64>], shifts: &[f64]) -> Vec<f64> {
    if let [constants] = monic {
        return constants.iter().map(|constant| -constant).collect();
    }
    let (mut roots, mut slopes) = (Vec::new(), Vec::new());
    for (strip, shift) in shifts.as_chunks::<LANES>().0.iter().enumerate() {
        let modulus: Vec<Lanes> = monic.iter().map(|values| values.as_chunks().0[strip]).collect();
        let [constant, slope] = vectorized(
            #[inline(always)]
            || linear_remainder(field, &modulus, character(field, &modulus, shift)),
        );
        roots.extend(constant.map(|value| -value));
        slopes.extend(slope);
    }
    field.invert_all(&mut slopes);
    field.multiply_all(&mut roots, &slopes);
    roots
}

#[inline(always)]
fn negated(field: Field, values: &Lanes) -> Lanes {
    field.reduce_lanes(plus_product([0.0; LANES], values, &[-1.0; LANES]))
}

/// (t + shift)^((p-1)/2) - 1 modulo the monic `modulus`.
#[inline(always)]
fn character(field: Field, modulus: &[Lanes], shift: &Lanes) -> Vec<Lanes> {
    let (degree, exponent) = (modulus.len(), field.prime() / 2);
    let (mut power, mut square) = (vec![[0.0; LANES]; degree], vec![[0.0; LANES]; 2 * degree - 1]);
    (power[0], power[1]) = (*shift, [1.0; LANES]);
    for bit in (0..exponent.ilog2()).rev() {
        for (k, entry) in square.iter_mut().enumerate() {
            let mut sum = [0.0; LANES];
            for i in (k + 1).saturating_sub(degree)..degree.min(k + 1) {
                sum = plus_product(sum, &power[i], &power[k - i]);
            }
            *entry = sum;
        }
        for top in (degree..square.len()).rev() {
            let factor = negated(field, &square[top]);
            for (entry, coefficient) in square[top - degree..top].iter_mut().zip(modulus) {
                *entry = plus_product(*entry, &factor, coefficient);
            }
        }
        for (entry, sum) in power.iter_mut().zip(&square) {
            *entry = field.reduce_lanes(*sum);
        }
        if exponent >> bit & 1 == 1 {
            let (factor, mut lower) = (negated(field, &power[degree - 1]), [0.0; LANES]);
            for (entry, coefficient) in power.iter_mut().zip(modulus) {
                let sum = plus_product(plus_product(lower, entry, shift), &factor, coefficient);
                (lower, *entry) = (*entry, field.reduce_lanes(sum));
            }
        }
    }
    power[0] = field.reduce_lanes(plus_product(power[0], &[1.0; LANES], &[-1.0; LANES]));
    power
}

/// The pseudo-remainder of degree 1 in Euclid's algorithm, if every step lowers the degree by one.
#[inline(always)]
fn linear_remainder(field: Field, modulus: &[Lanes], mut b: Vec<Lanes>) -> [Lanes; 2] {
    let mut a = [modulus, &[[1.0; LANES]]].concat();
    while b.len() > 2 {
        let lead = b[b.len() - 1];
        for shift in [1, 0] {
            let factor = negated(field, &a[a.len() - 1]);
            a.pop();
            for (i, entry) in a.iter_mut().enumerate() {
                let cancelling = if i < shift {
                    [0.0; LANES]
                } else {
                    plus_product([0.0; LANES], &factor, &b[i - shift])
                };
                *entry = field.reduce_lanes(plus_product(cancelling, entry, &lead));
            }
        }
        std::mem::swap(&mut a, &mut b);
    }
    [b[0], b[1]]
}
