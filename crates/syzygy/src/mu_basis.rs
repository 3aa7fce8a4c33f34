//! The syzygies of a curve in n-space are a free module with n generators, whose degrees sum to the curve's.
//!
//! They are its μ-basis (Syzygies, sections 3.1 to 3.3).

use implicitize_algebra::{Control, Integer, Monomial, Polynomial, Rational, RationalMap, exact};
use itertools::Itertools;

use crate::relations::{Products, components};
use crate::{Degree, Error};

/// Moving hyperplanes of least degree that generate all those following a curve.
#[derive(Clone, Debug)]
pub struct MuBasis {
    /// Each generator, without the zeros past its degree.
    generators: Vec<Vec<Integer>>,
}

impl MuBasis {
    /// The μ-basis of a map with one parameter.
    pub fn new(curve: &RationalMap, control: &Control) -> Result<Self, Error> {
        if curve.parameters() != 1 {
            return Err(Error::Unsupported(format!(
                "a μ-basis needs a curve with one parameter, and this has {}",
                curve.parameters()
            )));
        }
        let forms = curve.homogeneous();
        let (width, degree) = (forms.len(), Degree::of_forms(&forms).remove(0));
        // Once t^k f_i depends on earlier columns so does t^(k+1) f_i, and the first for each i generate.
        let firsts = |dependent: &[usize]| {
            (0..dependent.len()).unique_by(|&j| dependent[j] % width).collect()
        };
        let mut generators =
            Products::new(&forms, &degree, &degree, control)?.syzygies(firsts, control)?;
        for generator in &mut generators {
            let last = generator.iter().rposition(|entry| *entry != 0).unwrap_or(0);
            generator.truncate((last / width + 1) * width);
        }
        Ok(Self { generators })
    }

    fn width(&self) -> usize {
        self.generators.len() + 1
    }

    /// The degrees μ_1 <= ... <= μ_n.
    pub fn degrees(&self) -> Vec<u32> {
        self.generators
            .iter()
            .map(|generator| (generator.len() / self.width() - 1) as u32)
            .collect()
    }

    /// Each generator as polynomials (h_1, ..., h_n, h_0) in the parameter, with h_1 x_1 + ... + h_n x_n + h_0 = 0 on the curve.
    pub fn generators(&self) -> Vec<Vec<Polynomial>> {
        let split = |(generator, mu): (&Vec<Integer>, u32)| {
            components(generator, &Monomial::up_to_degree(1, mu), self.width())
        };
        self.generators.iter().zip(self.degrees()).map(split).collect()
    }

    /// The polynomial whose roots are the finite parameter values, real or complex, that give `point`.
    ///
    /// It is constant if there is none, and zero if the curve is that single point.
    /// Panics unless the point has one value for each coordinate.
    pub fn fibre(&self, point: &[Rational]) -> Polynomial {
        assert_eq!(point.len() + 1, self.width(), "the point has the wrong number of coordinates");
        let point = exact::primitive(&[point, &[Rational::from(1)]].concat());
        let at_point = |generator: &Vec<Integer>| {
            let coefficient =
                |plane: &[Integer]| plane.iter().zip(&point).map(|(a, x)| a * x).sum();
            Polynomial::univariate(generator.chunks(self.width()).map(coefficient))
        };
        let all = self.generators.iter().map(at_point);
        all.fold(Polynomial::zero(1), |gcd, next| gcd.gcd(&next)).normalized()
    }

    /// A basis of the syzygies of degree `nu`: the generators times powers of the parameter.
    pub(crate) fn multiples(&self, nu: u32) -> Vec<Vec<Integer>> {
        let length = (nu as usize + 1) * self.width();
        let mut all = Vec::new();
        for generator in self.generators.iter().filter(|generator| generator.len() <= length) {
            for offset in (0..=length - generator.len()).step_by(self.width()) {
                let mut shifted = vec![Integer::new(); length];
                shifted[offset..][..generator.len()].clone_from_slice(generator);
                all.push(shifted);
            }
        }
        all
    }
}
