//! The lattice of short integer vectors that are proportional to given images modulo primes.
//!
//! Modulo M it has determinant M^(k-1) in dimension k, so a vector v stands out once M passes
//! |v|^(k/(k-1)). Reconstructing fractions one by one is the case k = 2, and needs |v|^2.

use std::array::from_fn;

use rug::Integer;

use super::Field;

/// Five dimensions save three primes in eight; more cost more than they save.
pub(super) const DIMENSION: usize = 5;
/// The shortest vector stands out when it is 2 to this power shorter than the next.
const GAP_BITS: u32 = 8;
/// Rounding may keep the floating reduction from settling; an unfinished one only delays the answer.
const MAX_STEPS: usize = 2000;

type Square<T> = [[T; DIMENSION]; DIMENSION];

#[derive(Clone, Debug)]
pub(super) struct Lattice {
    basis: Square<Integer>,
}

fn bits(vector: &[Integer]) -> u32 {
    vector.iter().map(Integer::significant_bits).max().unwrap_or(0)
}

impl Lattice {
    pub(super) fn new() -> Self {
        Self { basis: from_fn(|i| from_fn(|j| u32::from(i == j).into())) }
    }

    /// Keeps the vectors that are multiples of `image` in `field`.
    pub(super) fn restrict(&mut self, field: Field, image: &[f64; DIMENSION]) {
        let Some(unit) = image.iter().position(|&entry| entry != 0.0) else { return };
        for other in (0..DIMENSION).filter(|&other| other != unit) {
            let minors = self.basis.each_ref().map(|vector| {
                let [a, b] = [other, unit].map(|j| field.integer(&vector[j]));
                field.reduce(a * image[unit] - b * image[other])
            });
            let Some(pivot) = minors.iter().position(|&minor| minor != 0.0) else { continue };
            let (inverse, pivot_vector) = (field.inverse(minors[pivot]), self.basis[pivot].clone());
            for (i, vector) in self.basis.iter_mut().enumerate() {
                let multiple = if i == pivot {
                    field.prime() as i32 - 1
                } else {
                    -field.mul(minors[i], inverse) as i32
                };
                vector.iter_mut().zip(&pivot_vector).for_each(|(entry, p)| *entry += p * multiple);
            }
            self.reduce();
        }
    }

    /// The shortest vector, if it is far shorter than the others.
    pub(super) fn outlier(&self) -> Option<&[Integer; DIMENSION]> {
        let (first, rest) = self.basis.split_first()?;
        rest.iter().all(|vector| bits(vector) >= bits(first) + GAP_BITS).then_some(first)
    }

    /// LLL on the leading bits. One congruence skews a reduced basis by only 23 bits, which doubles can follow.
    fn reduce(&mut self) {
        let shift = self.basis.iter().map(|vector| bits(vector)).max().unwrap_or(0) as i32;
        let leading = |entry: &Integer| {
            let (mantissa, exponent) = entry.to_f64_exp();
            mantissa * 2f64.powi(exponent as i32 - shift)
        };
        let change =
            reducing_change(self.basis.each_ref().map(|vector| vector.each_ref().map(leading)));
        self.basis = change.map(|multiples| {
            from_fn(|j| {
                let terms = self.basis.iter().zip(multiples);
                terms.fold(Integer::new(), |sum, (vector, multiple)| sum + &vector[j] * multiple)
            })
        });
    }
}

/// The unimodular matrix that makes the rows of `basis` LLL-reduced.
fn reducing_change(mut basis: Square<f64>) -> Square<i64> {
    let dot = |a: &[f64; DIMENSION], b: &[f64; DIMENSION]| {
        (0..DIMENSION).map(|j| a[j] * b[j]).sum::<f64>()
    };
    let mut change: Square<i64> = from_fn(|i| from_fn(|j| i64::from(i == j)));
    let (mut orthogonal, mut lengths) = (basis, [0.0; DIMENSION]);
    let mut k = 0;
    for _ in 0..MAX_STEPS {
        for i in (0..k).rev() {
            let multiple = (dot(&basis[k], &orthogonal[i]) / lengths[i]).round();
            if multiple == 0.0 {
                continue;
            }
            let exact: [f64; DIMENSION] =
                from_fn(|j| change[k][j] as f64 - multiple * change[i][j] as f64);
            if !exact.iter().all(|entry| entry.abs() < 1e15) {
                return change;
            }
            change[k] = exact.map(|entry| entry as i64);
            basis[k] = from_fn(|j| basis[k][j] - multiple * basis[i][j]);
        }
        let (mut rest, mut before_last) = (basis[k], 0.0);
        for i in 0..k {
            before_last = dot(&rest, &rest);
            let along = dot(&rest, &orthogonal[i]) / lengths[i];
            rest = from_fn(|j| rest[j] - along * orthogonal[i][j]);
        }
        (orthogonal[k], lengths[k]) = (rest, dot(&rest, &rest));
        if k > 0 && before_last < 0.75 * lengths[k - 1] {
            basis.swap(k - 1, k);
            change.swap(k - 1, k);
            k -= 1;
        } else if k + 1 == DIMENSION {
            break;
        } else {
            k += 1;
        }
    }
    change
}
