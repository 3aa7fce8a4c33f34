//! Syzygies of given polynomials, as the kernel of the map (h_i) -> sum of h_i f_i.
//!
//! A syzygy is stored as one vector: the coefficient of monomial m in h_i is at `m * forms.len() + i`.

use std::collections::HashMap;

use implicitize_algebra::modular::{Field, Lifting, Matrix};
use implicitize_algebra::{Control, Fingerprint, Integer, Monomial, Polynomial, Stop};

use crate::{Degree, Error};

/// The most multiplications for one prime: a fraction of a second, and there may be thousands of primes.
const MAX_WORK: f64 = 1e10;

/// The position of each monomial in a list.
pub(crate) fn positions(monomials: &[Monomial]) -> HashMap<Monomial, usize> {
    monomials.iter().cloned().zip(0..).collect()
}

/// The polynomials h_i of a syzygy of `width` polynomials.
pub(crate) fn components(
    syzygy: &[Integer],
    monomials: &[Monomial],
    width: usize,
) -> Vec<Polynomial> {
    let component = |i: usize| {
        let coefficients = syzygy.iter().skip(i).step_by(width).cloned();
        Polynomial::from_terms(monomials[0].len(), monomials.iter().cloned().zip(coefficients))
    };
    (0..width).map(component).collect()
}

/// Refuses syzygies of degree `nu` of `width` polynomials if they are past the limits on memory or work.
pub(crate) fn reserve(
    width: usize,
    parameters: usize,
    degree: &Degree,
    nu: &Degree,
    control: &Control,
) -> Result<(), Stop> {
    let rows = degree.plus(nu).count(parameters) as f64;
    let columns = nu.count(parameters) as f64 * width as f64;
    if rows * columns * rows.min(columns) > MAX_WORK {
        return Err(Stop::TooLarge(format!(
            "syzygies of degree {nu} need a {rows} by {columns} matrix, which is past the limit; lower the degree"
        )));
    }
    // The kernel is as large as the matrix, and each of its entries becomes a long integer.
    control
        .reserve(columns * (8.0 * rows + 64.0 * columns), format_args!("syzygies of degree {nu}"))
}

/// Polynomials of one degree, each to be multiplied by each monomial of another.
pub(crate) struct Products<'a> {
    forms: &'a [Polynomial],
    multipliers: Vec<Monomial>,
    rows: HashMap<Monomial, usize>,
}

impl<'a> Products<'a> {
    pub(crate) fn new(
        forms: &'a [Polynomial],
        degree: &Degree,
        nu: &Degree,
        control: &Control,
    ) -> Result<Self, Stop> {
        let (parameters, sum) = (forms[0].variables(), degree.plus(nu));
        reserve(forms.len(), parameters, degree, nu, control)?;
        Ok(Self {
            forms,
            multipliers: nu.monomials(parameters),
            rows: positions(&sum.monomials(parameters)),
        })
    }

    /// The coefficients of the products, a column for each.
    pub(crate) fn matrix(&self, field: Field) -> Matrix {
        let width = self.forms.len();
        let mut matrix = Matrix::zeros(self.rows.len(), self.multipliers.len() * width);
        for (i, form) in self.forms.iter().enumerate() {
            for (monomial, coefficient) in form.terms() {
                let residue = field.integer(coefficient);
                for (m, multiplier) in self.multipliers.iter().enumerate() {
                    matrix[(self.rows[&(monomial * multiplier)], m * width + i)] = residue;
                }
            }
        }
        matrix
    }

    /// The syzygies that end at the dependent columns that `wanted` picks, each verified exactly.
    pub(crate) fn syzygies(
        &self,
        wanted: impl Fn(&[usize]) -> Vec<usize>,
        control: &Control,
    ) -> Result<Vec<Vec<Integer>>, Error> {
        let hold = |all: &[Vec<Integer>]| all.iter().all(|syzygy| self.annihilates(syzygy));
        let input = Fingerprint::new("syzygies").with(self.forms);
        let lifting = Lifting::new("lifting a kernel", input, control);
        let lifted = lifting.kernel(|field| Some(self.matrix(field)), wanted, hold)?;
        lifted
            .ok_or_else(|| Stop::TooLarge("the coefficients defeat too many primes".into()).into())
    }

    /// A basis of the syzygies. No prime lowers the corank, so none is missing.
    pub(crate) fn all_syzygies(&self, control: &Control) -> Result<Vec<Vec<Integer>>, Error> {
        self.syzygies(|dependent| (0..dependent.len()).collect(), control)
    }

    fn annihilates(&self, syzygy: &[Integer]) -> bool {
        let mut sum = vec![Integer::new(); self.rows.len()];
        for (multiplier, factors) in self.multipliers.iter().zip(syzygy.chunks(self.forms.len())) {
            for (form, factor) in self.forms.iter().zip(factors).filter(|(_, factor)| **factor != 0)
            {
                for (monomial, coefficient) in form.terms() {
                    sum[self.rows[&(monomial * multiplier)]] += factor * coefficient;
                }
            }
        }
        syzygy.iter().any(|entry| *entry != 0) && sum.iter().all(|entry| *entry == 0)
    }
}
