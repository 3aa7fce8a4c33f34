//! The resultants of many pairs of polynomials in one variable, a pair in each vector lane.
//!
//! With R = b_n^s (a mod b) a pseudo-remainder, Res(a, b) = (-1)^(m n) b_n^(m - n + 1 - s n) Res(b, R).
//! So Euclid's algorithm takes no inverse until the end, and no branch that differs between lanes.

use super::{Aligned, Field, plus_product, vectorized};

const LANES: usize = 16;
type Lanes = [f64; LANES];
const ZERO: Lanes = [0.0; LANES];

/// Keeps the compiler from vectorising a loop across its steps, which would transpose the lanes.
#[inline(always)]
fn keep_loop() {
    std::hint::black_box(());
}

impl Field {
    /// [`resultant`](Self::resultant) at each of `count` points.
    ///
    /// Each coefficient is its values at the points, or an empty slice if it is zero.
    pub fn resultants(self, f: &[&[f64]], g: &[&[f64]], count: usize) -> Vec<f64> {
        let (mut values, mut divisors) = (vec![0.0; count], vec![0.0; count]);
        let (mut a, mut b) = (Vec::new(), Vec::new());
        // A few pairs are faster one at a time, with their coefficients in the lanes.
        let in_lanes = if count < LANES / 4 { 0 } else { count };
        for start in (0..in_lanes).step_by(LANES) {
            let width = LANES.min(count - start);
            let strip = |values: &&[f64]| match values.get(start..start + width) {
                Some(part) => {
                    part.try_into().unwrap_or_else(|_| std::array::from_fn(|k| part[k % width]))
                }
                None => ZERO,
            };
            a.splice(.., f.iter().map(strip).map(Aligned));
            b.splice(.., g.iter().map(strip).map(Aligned));
            let [value, divisor] = vectorized(
                #[inline(always)]
                || self.euclid(&mut a, &mut b),
            );
            values[start..][..width].copy_from_slice(&value[..width]);
            divisors[start..][..width].copy_from_slice(&divisor[..width]);
        }
        self.invert_all(&mut divisors);
        self.multiply_all(&mut values, &divisors);
        // A leading coefficient vanished in these lanes and not in the others.
        for k in (0..count).filter(|&k| divisors[k] == 0.0) {
            let at =
                |all: &[&[f64]]| all.iter().map(|c| c.get(k).copied().unwrap_or(0.0)).collect();
            values[k] = self.resultant(at(f), at(g));
        }
        values
    }

    /// The resultant as a numerator and a denominator.
    #[inline(always)]
    fn euclid(self, a: &mut Vec<Aligned<Lanes>>, b: &mut Vec<Aligned<Lanes>>) -> [Lanes; 2] {
        // Each step lowers n by one, so a factor of `running` enters the denominator n times.
        let [mut value, mut divisor, mut running] = [[1.0; LANES]; 3];
        let mut is_negative = false;
        if a.len() < b.len() {
            is_negative = a.len().is_multiple_of(2) && b.len().is_multiple_of(2);
            std::mem::swap(a, b);
        }
        while b.len() > 1 {
            let (m, n, lead) = (a.len() - 1, b.len() - 1, b[b.len() - 1].0);
            if lead == ZERO {
                value = self.mul_lanes(value, &a[m].0);
                b.pop();
            } else {
                let scale =
                    if m == n + 1 { self.divide_twice(a, b) } else { self.pseudo_divide(a, b) };
                for _ in n..=m {
                    value = self.mul_lanes(value, &lead);
                }
                running = self.mul_lanes(running, &scale);
                is_negative ^= m * n % 2 == 1;
                std::mem::swap(a, b);
            }
            divisor = self.mul_lanes(divisor, &running);
        }
        for _ in 1..a.len() {
            value = self.mul_lanes(value, &b[0].0);
        }
        [if is_negative { self.negated(&value) } else { value }, divisor]
    }

    #[inline(always)]
    fn negated(self, values: &Lanes) -> Lanes {
        plus_product(ZERO, values, &[-1.0; LANES])
    }

    /// Replaces `a` by a pseudo-remainder, and returns the power of the leading coefficient in it.
    #[inline(always)]
    fn pseudo_divide(self, a: &mut Vec<Aligned<Lanes>>, b: &[Aligned<Lanes>]) -> Lanes {
        let (n, lead, mut scale) = (b.len() - 1, b[b.len() - 1].0, [1.0; LANES]);
        for shift in (0..a.len() - n).rev() {
            a[shift].0 = self.mul_lanes(a[shift].0, &scale);
            let top = self.negated(&a[shift + n].0);
            a.pop();
            if top != ZERO {
                for (Aligned(entry), Aligned(other)) in a[shift..].iter_mut().zip(b) {
                    keep_loop();
                    *entry = self.reduce_lanes(plus_product(
                        plus_product(ZERO, entry, &lead),
                        &top,
                        other,
                    ));
                }
                scale = self.mul_lanes(scale, &lead);
            }
        }
        scale
    }

    /// The same in one pass, for the usual case of a linear quotient.
    #[inline(always)]
    fn divide_twice(self, a: &mut Vec<Aligned<Lanes>>, b: &[Aligned<Lanes>]) -> Lanes {
        let (n, lead) = (b.len() - 1, b[b.len() - 1].0);
        let (scale, minus_lead) = (self.mul_lanes(lead, &lead), self.negated(&lead));
        let high = self.mul_lanes(minus_lead, &a[n + 1].0);
        let low = plus_product(plus_product(ZERO, &minus_lead, &a[n].0), &a[n + 1].0, &b[n - 1].0);
        let (low, mut lower) = (self.reduce_lanes(low), ZERO);
        a.truncate(n);
        for (Aligned(entry), Aligned(other)) in a.iter_mut().zip(b) {
            keep_loop();
            let sum = plus_product(plus_product(ZERO, entry, &scale), &low, other);
            (*entry, lower) = (self.reduce_lanes(plus_product(sum, &high, &lower)), *other);
        }
        scale
    }
}
