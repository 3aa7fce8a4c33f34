//! Arithmetic on many residues at once, with the vector instructions found at run time.
//!
//! Kernels use plain `for` loops: an iterator's `fold` may be left out of line, and then runs
//! without those instructions.

use super::Field;

/// Runs `kernel` with the widest vector instructions of this processor.
///
/// Only inlined code is compiled for them, so mark the closure and what it calls `#[inline(always)]`.
#[inline(always)]
pub fn vectorized<R>(kernel: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if std::arch::is_x86_feature_detected!("avx512dq")
        && std::arch::is_x86_feature_detected!("avx512vl")
    {
        #[target_feature(enable = "avx512f,avx512dq,avx512vl")]
        fn widest<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        // SAFETY: the processor has these features, each of which implies AVX-512F.
        #[allow(unsafe_code, reason = "pulp's own dispatch stops at AVX2")]
        return unsafe { widest(kernel) };
    }
    pulp::Arch::new().dispatch(kernel)
}

/// Lanes that start a cache line, so that no vector load from them straddles two.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(align(64))]
pub struct Aligned<T>(pub T);

/// `sums + a * b` in each lane, not reduced. For use inside [`vectorized`].
#[inline(always)]
pub fn plus_product<const N: usize>(mut sums: [f64; N], a: &[f64; N], b: &[f64; N]) -> [f64; N] {
    for lane in 0..N {
        sums[lane] += a[lane] * b[lane];
    }
    sums
}

impl Field {
    /// [`reduce`](Self::reduce) in each lane. For use inside [`vectorized`].
    #[inline(always)]
    pub fn reduce_lanes<const N: usize>(self, mut values: [f64; N]) -> [f64; N] {
        for value in &mut values {
            *value = self.reduce(*value);
        }
        values
    }

    #[inline(always)]
    pub(super) fn mul_lanes<const N: usize>(self, mut a: [f64; N], b: &[f64; N]) -> [f64; N] {
        for lane in 0..N {
            a[lane] = self.mul(a[lane], b[lane]);
        }
        a
    }

    /// Reduces every value.
    pub fn reduce_all(self, values: &mut [f64]) {
        self.scale_all(values, 1.0);
    }

    /// Multiplies every value by `factor`.
    pub fn scale_all(self, values: &mut [f64], factor: f64) {
        vectorized(
            #[inline(always)]
            move || {
                for value in values {
                    *value = self.mul(*value, factor);
                }
            },
        );
    }

    /// Multiplies every value by the factor beside it.
    pub fn multiply_all(self, values: &mut [f64], factors: &[f64]) {
        update(values, factors, move |value, factor| self.mul(value, factor));
    }

    /// Adds `factor` times `other` to `values`, as far as both reach.
    pub fn add_multiple(self, values: &mut [f64], factor: f64, other: &[f64]) {
        update(values, other, move |value, other| self.reduce(value + factor * other));
    }

    /// The scalar product.
    pub fn dot(self, a: &[f64], b: &[f64]) -> f64 {
        const WIDTH: usize = 16;
        let length = a.len().min(b.len());
        let ((a, a_tail), (b, b_tail)) =
            (a[..length].as_chunks::<WIDTH>(), b[..length].as_chunks::<WIDTH>());
        let mut total: f64 = a_tail.iter().zip(b_tail).map(|(x, y)| x * y).sum();
        for (a, b) in a.chunks(Self::MAX_PRODUCTS).zip(b.chunks(Self::MAX_PRODUCTS)) {
            let sums = vectorized(
                #[inline(always)]
                move || {
                    let mut sums = [0.0; WIDTH];
                    for (x, y) in a.iter().zip(b) {
                        sums = plus_product(sums, x, y);
                    }
                    self.reduce_lanes(sums)
                },
            );
            total += sums.iter().sum::<f64>();
        }
        self.reduce(total)
    }

    /// The product of two polynomials that are not empty, cut off at `length` coefficients.
    pub fn convolve(self, a: &[f64], b: &[f64], length: usize) -> Vec<f64> {
        const WIDTH: usize = 32;
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        let length = length.min(a.len() + b.len() - 1);
        let padded = [&[0.0; WIDTH], long, &[0.0; WIDTH]].concat();
        let mut product = vec![[0.0; WIDTH]; length.div_ceil(WIDTH)];
        vectorized(
            #[inline(always)]
            || {
                for (strip, first) in product.iter_mut().zip((0..).step_by(WIDTH)) {
                    let start = (first + 1usize).saturating_sub(long.len());
                    let factors = &short[start..short.len().min(first + WIDTH)];
                    let (mut sums, mut place) = ([0.0; WIDTH], first + WIDTH - start);
                    for run in factors.chunks(Self::MAX_PRODUCTS - 1) {
                        for &factor in run {
                            let window = padded[place..].first_chunk().expect("it is padded");
                            sums = plus_product(sums, window, &[factor; WIDTH]);
                            place -= 1;
                        }
                        sums = self.reduce_lanes(sums);
                    }
                    *strip = sums;
                }
            },
        );
        let mut product = product.into_flattened();
        product.truncate(length);
        product
    }

    /// Inverts every nonzero value, at three products each (Montgomery's trick).
    pub fn invert_all(self, values: &mut [f64]) {
        self.invert_in_chains::<16>(values, |totals| {
            self.invert_in_chains::<2>(totals, |pair| *pair = pair.map(|x| self.inverse(x)));
        });
    }

    /// Keeps `CHAINS` running products side by side, and has `invert_totals` invert their ends.
    fn invert_in_chains<const CHAINS: usize>(
        self,
        values: &mut [f64],
        invert_totals: impl Fn(&mut [f64; CHAINS]),
    ) {
        let mut units = vec![[1.0; CHAINS]; values.len().div_ceil(CHAINS)];
        update(
            units.as_flattened_mut(),
            values,
            |one, value| if value == 0.0 { one } else { value },
        );
        let mut inverses = units.clone();
        vectorized(
            #[inline(always)]
            || {
                let mut running = [1.0; CHAINS];
                for (strip, prefix) in units.iter().zip(&mut inverses) {
                    (*prefix, running) = (running, self.mul_lanes(running, strip));
                }
                invert_totals(&mut running);
                for (strip, prefix) in units.iter().zip(&mut inverses).rev() {
                    (*prefix, running) =
                        (self.mul_lanes(running, prefix), self.mul_lanes(running, strip));
                }
            },
        );
        update(
            values,
            inverses.as_flattened(),
            |value, inverse| if value == 0.0 { 0.0 } else { inverse },
        );
    }
}

#[inline(always)]
fn update(values: &mut [f64], others: &[f64], change: impl Fn(f64, f64) -> f64) {
    vectorized(
        #[inline(always)]
        move || {
            for (value, &other) in values.iter_mut().zip(others) {
                *value = change(*value, other);
            }
        },
    );
}
