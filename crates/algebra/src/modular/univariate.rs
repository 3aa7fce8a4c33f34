//! Euclid's algorithm on dense polynomials in one variable, given by their residues, the constant first.

use super::Field;

/// What Euclid's algorithm needs of a prime field, of either width. The default residue is zero.
pub(super) trait Residues: Copy {
    type Residue: Copy + Default + PartialEq;

    fn reciprocal(self, value: Self::Residue) -> Self::Residue;

    fn minus_product(self, a: Self::Residue, b: Self::Residue) -> Self::Residue;

    /// Adds `factor` times `other` to `values`, as far as both reach.
    fn add_times(
        self,
        values: &mut [Self::Residue],
        factor: Self::Residue,
        other: &[Self::Residue],
    );

    /// Reduces `a` modulo `b`, whose last residue has the inverse `scale`; `added` sees each multiple of `b` used.
    fn take_remainder(
        self,
        a: &mut Vec<Self::Residue>,
        b: &[Self::Residue],
        scale: Self::Residue,
        mut added: impl FnMut(usize, Self::Residue),
    ) {
        while a.len() >= b.len() {
            let (shift, factor) = (a.len() - b.len(), self.minus_product(a[a.len() - 1], scale));
            a.pop();
            if factor != Self::Residue::default() {
                self.add_times(&mut a[shift..], factor, b);
                added(shift, factor);
            }
        }
    }
}

impl Residues for Field {
    type Residue = f64;

    fn reciprocal(self, value: f64) -> f64 {
        self.inverse(value)
    }

    fn minus_product(self, a: f64, b: f64) -> f64 {
        -self.mul(a, b)
    }

    fn add_times(self, values: &mut [f64], factor: f64, other: &[f64]) {
        self.add_multiple(values, factor, other);
    }
}

fn trim<R: Default + PartialEq>(polynomial: &mut Vec<R>) {
    while polynomial.pop_if(|lead| *lead == R::default()).is_some() {}
}

pub(super) fn gcd<F: Residues>(
    field: F,
    mut a: Vec<F::Residue>,
    mut b: Vec<F::Residue>,
) -> Vec<F::Residue> {
    trim(&mut a);
    loop {
        trim(&mut b);
        let Some(&lead) = b.last() else { return a };
        field.take_remainder(&mut a, &b, field.reciprocal(lead), |_, _| {});
        std::mem::swap(&mut a, &mut b);
    }
}

impl Field {
    /// The quotient and remainder on division by a polynomial whose last residue is 1.
    ///
    /// The dividend's entries may be sums of residues.
    pub fn divide(self, mut dividend: Vec<f64>, monic: &[f64]) -> (Vec<f64>, Vec<f64>) {
        self.reduce_all(&mut dividend);
        let mut quotient = vec![0.0; (dividend.len() + 1).saturating_sub(monic.len())];
        self.take_remainder(&mut dividend, monic, 1.0, |shift, factor| quotient[shift] = -factor);
        (quotient, dividend)
    }

    /// `top / bottom` modulo `modulus`, with one residue fewer than `modulus` has.
    ///
    /// `None` if the last residue of `modulus` is zero, or if it shares a factor with `bottom`.
    pub fn divide_modulo(self, top: &[f64], bottom: &[f64], modulus: &[f64]) -> Option<Vec<f64>> {
        let scale = self.inverse(*modulus.last().filter(|lead| **lead != 0.0)?);
        let reduced = |mut polynomial: Vec<f64>| {
            self.take_remainder(&mut polynomial, modulus, scale, |_, _| {});
            polynomial.resize(modulus.len() - 1, 0.0);
            polynomial
        };
        let inverse = self.invert_modulo(reduced(bottom.to_vec()), modulus)?;
        let (top, mut product) = (reduced(top.to_vec()), vec![0.0; modulus.len() + inverse.len()]);
        for (shift, &factor) in inverse.iter().enumerate() {
            self.add_multiple(&mut product[shift..], factor, &top);
        }
        Some(reduced(product))
    }

    /// A greatest common divisor, not made monic; empty if both polynomials are zero.
    pub fn gcd(self, a: Vec<f64>, b: Vec<f64>) -> Vec<f64> {
        gcd(self, a, b)
    }

    /// Sylvester's determinant for the degrees that the lengths give; leading residues may be zero.
    pub fn resultant(self, mut f: Vec<f64>, mut g: Vec<f64>) -> f64 {
        let mut product = 1.0;
        loop {
            let (m, n) = (f.len() - 1, g.len() - 1);
            if m == 0 || n == 0 {
                let rest = self.mul(self.pow(f[0], n as u64), self.pow(g[0], m as u64));
                return self.mul(product, rest);
            }
            if g[n] == 0.0 {
                product = self.mul(product, f[m]);
                g.pop();
                continue;
            }
            // Res(f, g) = (-1)^(m n) g_n^(m - r) Res(g, f mod g), for a remainder of formal degree r.
            self.take_remainder(&mut f, &g, self.inverse(g[n]), |_, _| {});
            let factor = self.pow(g[n], (m + 1 - f.len()) as u64);
            product = self.mul(product, if m * n % 2 == 0 { factor } else { -factor });
            std::mem::swap(&mut f, &mut g);
        }
    }

    /// Whether a polynomial, whose last residue is not zero, has no repeated root.
    pub fn is_squarefree(self, polynomial: &[f64]) -> bool {
        let derivative = polynomial.iter().enumerate().skip(1).map(|(k, &c)| self.mul(k as f64, c));
        self.gcd(polynomial.to_vec(), derivative.collect()).len() == 1
    }

    fn invert_modulo(self, value: Vec<f64>, modulus: &[f64]) -> Option<Vec<f64>> {
        // Throughout, a = u value and b = v value modulo the modulus.
        let (mut a, mut b) = (modulus.to_vec(), value);
        let (mut u, mut v) = (Vec::new(), vec![1.0]);
        loop {
            trim(&mut b);
            let scale = self.inverse(*b.last()?);
            if b.len() == 1 {
                self.scale_all(&mut v, scale);
                return Some(v);
            }
            u.resize(v.len() + a.len() - b.len(), 0.0);
            self.take_remainder(&mut a, &b, scale, |shift, factor| {
                self.add_multiple(&mut u[shift..], factor, &v)
            });
            (a, b, u, v) = (b, a, v, u);
        }
    }
}
