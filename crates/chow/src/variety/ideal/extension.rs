//! The field of p^k elements, with arithmetic on several elements at once.
//!
//! A small prime field has too few points to tell polynomials apart. A polynomial with coefficients
//! in it vanishes at a point of an extension exactly if k linear conditions hold.

use implicitize_algebra::Random;
use implicitize_algebra::modular::vectorized;
use implicitize_ideal::Modulus;
use rand::RngExt;

/// Elements in a strip: one vector register of the widest kind.
pub(super) const LANES: usize = 8;
/// The degrees used. They are prime, which makes the test of irreducibility short.
const DEGREES: [usize; 19] =
    [1, 2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61];
/// Past this prime, sums of products no longer fit a double.
const NARROW: u32 = 1 << 23;

/// One coefficient of each element of a strip. A strip is k of these, and a batch is strips end to end.
pub(super) type Lanes = [f64; LANES];

/// Residues modulo any prime below 2^31, as doubles of magnitude about p / 2.
#[derive(Clone, Copy)]
pub(super) struct Residues {
    prime: f64,
    reciprocal: f64,
}

impl Residues {
    pub(super) fn new(modulus: Modulus) -> Self {
        Self { prime: modulus.prime().into(), reciprocal: 1.0 / f64::from(modulus.prime()) }
    }

    #[inline(always)]
    fn quotient(self, value: f64) -> f64 {
        // Adding 1.5 * 2^52 pushes the fraction out of the mantissa, which rounds to an integer.
        const ROUNDER: f64 = (3u64 << 51) as f64;
        (value * self.reciprocal + ROUNDER) - ROUNDER
    }

    #[inline(always)]
    pub(super) fn reduce(self, value: f64) -> f64 {
        value - self.quotient(value) * self.prime
    }

    /// A number of magnitude under p, or if not `WIDE` under p^2, that is congruent to the product.
    #[inline(always)]
    pub(super) fn product<const WIDE: bool>(self, a: f64, b: f64) -> f64 {
        let high = a * b;
        // A fused product gives the rounding error of `high` exactly.
        if WIDE {
            (-self.quotient(high)).mul_add(self.prime, high) + a.mul_add(b, -high)
        } else {
            high
        }
    }

    pub(super) fn to_u32(self, residue: f64) -> u32 {
        (if residue < 0.0 { residue + self.prime } else { residue }) as u32
    }
}

/// Polynomials in z modulo a prime and an irreducible z^k - tail(z).
pub(super) struct Extension {
    modulus: Modulus,
    residues: Residues,
    pub(super) degree: usize,
    /// The powers and coefficients of the tail's terms.
    tail: Vec<(usize, f64)>,
}

impl Extension {
    /// A field of at least 2^`bits` elements, if that is under 2^61.
    pub(super) fn new(modulus: Modulus, bits: f64) -> Self {
        let (prime, residues) = (modulus.prime(), Residues::new(modulus));
        let suffices = |k: &usize| *k as f64 * f64::from(prime).log2() >= bits;
        let degree = DEGREES.into_iter().find(suffices).unwrap_or(DEGREES[DEGREES.len() - 1]);
        // Tails are counted in a small base, since all binomials may be reducible.
        let base = u64::from(prime.min(64));
        let mut candidates = (1u64..).map(|number| {
            let digits =
                std::iter::successors(Some(number), |rest| Some(rest / base).filter(|&r| r > 0));
            let terms =
                digits.map(|rest| residues.reduce((rest % base) as f64)).enumerate().take(degree);
            Self { modulus, residues, degree, tail: terms.filter(|term| term.1 != 0.0).collect() }
        });
        candidates.find(Self::is_field).expect("some tail is irreducible")
    }

    /// For prime k: the Frobenius map has order exactly k.
    fn is_field(&self) -> bool {
        if self.degree == 1 {
            return true;
        }
        let z: Vec<Lanes> = (0..self.degree).map(|j| [f64::from(j == 1); LANES]).collect();
        let is_z =
            |x: &[Lanes]| x.iter().zip(&z).all(|(a, b)| self.residues.reduce(a[0] - b[0]) == 0.0);
        let frobenius = |x: Vec<Lanes>| self.power(&x, self.modulus.prime());
        !is_z(&frobenius(z.clone())) && is_z(&(0..self.degree).fold(z.clone(), |x, _| frobenius(x)))
    }

    /// The logarithm to base 2 of the number of elements.
    pub(super) fn bits(&self) -> f64 {
        self.degree as f64 * f64::from(self.modulus.prime()).log2()
    }

    pub(super) fn random(&self, strips: usize, random: &mut Random) -> Vec<Lanes> {
        let mut draw =
            |_| self.residues.reduce(random.random_range(0..self.modulus.prime()).into());
        (0..strips * self.degree).map(|_| std::array::from_fn(&mut draw)).collect()
    }

    pub(super) fn constant(&self, strips: usize, value: f64) -> Vec<Lanes> {
        let coefficient = |j: usize| if j.is_multiple_of(self.degree) { value } else { 0.0 };
        (0..strips * self.degree).map(|j| [coefficient(j); LANES]).collect()
    }

    /// The powers, for a positive exponent.
    pub(super) fn power(&self, base: &[Lanes], exponent: u32) -> Vec<Lanes> {
        let mut power = base.to_vec();
        for bit in (0..exponent.ilog2()).rev() {
            let factors = power.clone();
            self.multiply(&mut power, &factors);
            if exponent >> bit & 1 == 1 {
                self.multiply(&mut power, base);
            }
        }
        power
    }

    /// Adds a multiple of `others` by a residue.
    pub(super) fn add_multiple(&self, values: &mut [Lanes], factor: u32, others: &[Lanes]) {
        let (residues, factor) = (self.residues, self.residues.reduce(factor.into()));
        let is_wide = self.modulus.prime() > NARROW;
        vectorized(
            #[inline(always)]
            move || {
                for (value, &other) in
                    values.as_flattened_mut().iter_mut().zip(others.as_flattened())
                {
                    let product = if is_wide {
                        residues.product::<true>(factor, other)
                    } else {
                        factor * other
                    };
                    *value = residues.reduce(*value + product);
                }
            },
        );
    }

    /// Multiplies each element by the factor beside it.
    pub(super) fn multiply(&self, values: &mut [Lanes], factors: &[Lanes]) {
        vectorized(
            #[inline(always)]
            move || match self.modulus.prime() > NARROW {
                true => self.multiply_as::<true>(values, factors),
                false => self.multiply_as::<false>(values, factors),
            },
        );
    }

    #[inline(always)]
    fn multiply_as<const WIDE: bool>(&self, values: &mut [Lanes], factors: &[Lanes]) {
        let (residues, k) = (self.residues, self.degree);
        if k == 1 {
            for (value, &factor) in values.as_flattened_mut().iter_mut().zip(factors.as_flattened())
            {
                *value = residues.reduce(residues.product::<WIDE>(*value, factor));
            }
            return;
        }
        let mut sums = vec![[0.0; LANES]; 2 * k - 1];
        for (a, b) in values.chunks_exact_mut(k).zip(factors.chunks_exact(k)) {
            sums.fill([0.0; LANES]);
            for (i, &a) in a.iter().enumerate() {
                for (sum, &b) in sums[i..].iter_mut().zip(b) {
                    *sum = plus_product::<WIDE>(residues, *sum, a, b);
                }
            }
            for j in (0..sums.len()).rev() {
                let mut reduced = sums[j];
                for value in &mut reduced {
                    *value = residues.reduce(*value);
                }
                if j < k {
                    a[j] = reduced;
                    continue;
                }
                for &(power, coefficient) in &self.tail {
                    let sum = &mut sums[j - k + power];
                    *sum = plus_product::<WIDE>(residues, *sum, reduced, [coefficient; LANES]);
                }
            }
        }
    }
}

#[inline(always)]
fn plus_product<const WIDE: bool>(
    residues: Residues,
    mut sums: Lanes,
    a: Lanes,
    b: Lanes,
) -> Lanes {
    for lane in 0..LANES {
        sums[lane] += residues.product::<WIDE>(a[lane], b[lane]);
    }
    sums
}
