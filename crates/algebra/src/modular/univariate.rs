//! Euclid's algorithm on dense polynomials in one variable, given by their residues, the constant first.

use super::Field;

fn trim(polynomial: &mut Vec<f64>) {
    while polynomial.pop_if(|lead| *lead == 0.0).is_some() {}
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

    /// Whether a polynomial, whose last residue is not zero, has no repeated root.
    pub fn is_squarefree(self, polynomial: &[f64]) -> bool {
        let derivative = polynomial.iter().enumerate().skip(1).map(|(k, &c)| self.mul(k as f64, c));
        polynomial.len() == 1 || self.invert_modulo(derivative.collect(), polynomial).is_some()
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

    /// Reduces `a` modulo `b`, whose last residue has the inverse `scale`; `added` sees each multiple of `b` used.
    fn take_remainder(
        self,
        a: &mut Vec<f64>,
        b: &[f64],
        scale: f64,
        mut added: impl FnMut(usize, f64),
    ) {
        while a.len() >= b.len() {
            let (shift, factor) = (a.len() - b.len(), -self.mul(a[a.len() - 1], scale));
            a.pop();
            if factor != 0.0 {
                self.add_multiple(&mut a[shift..], factor, b);
                added(shift, factor);
            }
        }
    }
}
