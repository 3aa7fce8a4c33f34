//! Elimination, common divisors and squarefree parts, over the rationals or a prime field.

use implicitize_algebra::{Control, Integer, Monomial, Polynomial};
use implicitize_ideal::{Modulus, Order, eliminate_exactly, groebner};
use itertools::Itertools;
use rand::RngExt;

use super::polynomials::Polynomials;
use crate::error::Result;

/// A line shows a squarefree polynomial to be so unless it is a tangent, which is rare but in tiny fields.
const LINES: usize = 8;

pub(super) struct Arithmetic<'a> {
    pub(super) modulus: Option<Modulus>,
    pub(super) is_proving: bool,
    pub(super) control: &'a Control,
}

impl Arithmetic<'_> {
    /// Generators of the ideal that the system leaves, or of one with the same zeros.
    pub(super) fn eliminate(&self, system: Polynomials) -> Result<Vec<Polynomial>> {
        if self.modulus.is_none() && !self.is_proving {
            return crate::eliminate(
                &system.equations,
                &system.nonzero,
                system.unknowns,
                self.control,
            );
        }
        let Polynomials { equations, unknowns, .. } = system.closed();
        let order = Order::grevlex(equations[0].variables()).eliminating_by_degree(unknowns);
        let Some(modulus) = self.modulus else {
            return self.irredundant(eliminate_exactly(&equations, unknowns, self.control)?);
        };
        let basis = groebner(modulus, order, &equations, self.control)?.eliminated(self.control)?;
        let basis = crate::eliminate::without_redundant(modulus, basis, self.control)?;
        Ok(basis.into_iter().map(|p| self.normalized(p)).collect())
    }

    /// The members of an exact basis that the earlier ones do not generate.
    fn irredundant(&self, basis: Vec<Polynomial>) -> Result<Vec<Polynomial>> {
        let (mut kept, mut span) = (Vec::new(), Vec::new());
        for member in &basis {
            let wider = eliminate_exactly(
                &[&span[..], std::slice::from_ref(member)].concat(),
                0,
                self.control,
            )?;
            if wider != span {
                kept.push(member.clone());
                span = wider;
            }
        }
        Ok(kept)
    }

    /// Primitive over the rationals, and monic under a modulus.
    pub(super) fn normalized(&self, polynomial: Polynomial) -> Polynomial {
        let Some(modulus) = self.modulus else { return polynomial.normalized() };
        let residues = polynomial.map_coefficients(|c| Integer::from(modulus.integer(c)));
        let scale =
            residues.terms().first().map_or(1, |term| modulus.inverse(modulus.integer(&term.1)));
        residues.map_coefficients(|c| modulus.mul(modulus.integer(c), scale).into())
    }

    /// The quotient by a normalised divisor, up to a number.
    pub(super) fn quotient(&self, multiple: &Polynomial, divisor: &Polynomial) -> Polynomial {
        let Some(modulus) = self.modulus else {
            return multiple
                .divide(divisor)
                .expect("a primitive divisor divides over the integers");
        };
        let (mut rest, mut terms) = (multiple.clone(), Vec::new());
        while let Some((head, value)) = rest.terms().first().cloned() {
            let shift = head.divide(&divisor.terms()[0].0).expect("the division is exact");
            rest = (rest - divisor.shift(&shift).scale(&value))
                .map_coefficients(|c| modulus.integer(c).into());
            terms.push((shift, value));
        }
        self.normalized(Polynomial::from_terms(multiple.variables(), terms))
    }

    /// The greatest common divisor of a normalised polynomial and others.
    pub(super) fn gcd(&self, first: &Polynomial, others: &[Polynomial]) -> Result<Polynomial> {
        let (mut common, count) = (first.clone(), first.variables());
        for other in others.iter().map(|p| self.normalized(p.clone())).filter(|p| !p.is_zero()) {
            if self.modulus.is_none() || common.is_constant() {
                common =
                    if common.is_constant() { common } else { common.gcd(&other).normalized() };
                continue;
            }
            // The least common multiple is what (t f, (1 - t) g) leaves without t.
            let [f, g] = [&common, &other].map(|p| p.embed(count + 1, &(1..=count).collect_vec()));
            let t = Polynomial::variable(count + 1, 0);
            let equations = vec![&t * &f, &g - &(&t * &g)];
            let multiple =
                self.eliminate(Polynomials { equations, nonzero: Vec::new(), unknowns: 1 })?;
            common = self.quotient(&common, &self.quotient(&multiple[0], &other));
        }
        Ok(common)
    }

    pub(super) fn squarefree(&self, polynomial: &Polynomial) -> Result<Polynomial> {
        let Some(modulus) = self.modulus else {
            return Ok(polynomial.squarefree_part().normalized());
        };
        if polynomial.is_constant() || self.is_squarefree_on_a_line(polynomial, modulus)? {
            return Ok(polynomial.clone());
        }
        let count = polynomial.variables();
        let repeated = self
            .gcd(polynomial, &(0..count).map(|index| polynomial.derivative(index)).collect_vec())?;
        if repeated.degree() == polynomial.degree() {
            // With no derivatives it is a p-th power, and each coefficient is its own root.
            let root = |monomial: &Monomial| {
                monomial.iter().map(|power| power / modulus.prime()).collect()
            };
            return self.squarefree(&polynomial.map_monomials(count, root));
        }
        // The quotient lacks the factors whose multiplicity p divides.
        let (simple, rest) = (self.quotient(polynomial, &repeated), self.squarefree(&repeated)?);
        let lacking = self.quotient(&rest, &self.gcd(&rest, std::slice::from_ref(&simple))?);
        Ok(self.normalized(simple * lacking))
    }

    fn is_squarefree_on_a_line(&self, polynomial: &Polynomial, modulus: Modulus) -> Result<bool> {
        let mut random = self.control.random(modulus.prime().into());
        for _ in 0..LINES {
            let coordinate = |_| {
                Polynomial::univariate(
                    [(); 2].map(|()| Integer::from(random.random_range(0..modulus.prime()))),
                )
            };
            let along = self.normalized(
                polynomial.compose(&(0..polynomial.variables()).map(coordinate).collect_vec()),
            );
            let pair = [along.derivative(0), along];
            if pair[1].degree() == polynomial.degree()
                && groebner(modulus, Order::grevlex(1), &pair, self.control)?.is_unit()
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The dimension of the common zeros; 0 if there are none.
    pub(super) fn dimension(&self, polynomials: &[Polynomial]) -> Result<usize> {
        let count = polynomials[0].variables();
        if let [only] = polynomials {
            return Ok(if only.is_constant() { 0 } else { count - 1 });
        }
        let input = implicitize_algebra::Fingerprint::new("dimension").with(&polynomials.to_vec());
        let modulus =
            self.modulus.or_else(|| self.control.random_fields(input).next().map(Modulus::from));
        let basis = groebner(
            modulus.expect("the primes never end"),
            Order::grevlex(count),
            polynomials,
            self.control,
        )?;
        Ok(basis.hilbert_series().dimension().unwrap_or(0))
    }
}
