//! Elimination over the rationals, from Gröbner bases modulo primes.
//!
//! With a further variable `w` for each polynomial `h` that must not vanish, `I : h^inf` is what
//! `I + (w h - 1)` leaves of the ring without `w`.

use std::collections::HashMap;

use implicitize_algebra::modular::{Candidate, Field, Image, Lifting, Problem};
use implicitize_algebra::{Control, Fingerprint, Integer, Monomial, Polynomial, Stop};
use implicitize_ideal::{Modulus, Order, groebner};
use itertools::Itertools;

use crate::error::{Error, Result};

/// A wrong candidate lies in the ideal modulo a fresh prime with probability about 2^-22.
const CHECKS: usize = 5;

/// The relations that `equations` leave among the variables after the first `count`, where none of
/// `nonzero` vanishes, as normalised polynomials in those variables alone.
///
/// There are none if nothing is left, and just 1 if there is no solution. A single one is made squarefree.
/// The answer is wrong with probability under 2^-100.
pub fn eliminate(
    equations: &[Polynomial],
    nonzero: &[Polynomial],
    count: usize,
    control: &Control,
) -> Result<Vec<Polynomial>> {
    let Some(variables) = equations.first().map(Polynomial::variables) else {
        return Ok(Vec::new());
    };
    let nonzero = nonzero.iter().filter(|h| h.is_zero() || !h.is_constant());
    let nonzero = nonzero.map(Polynomial::squarefree_part).unique().collect_vec();
    let width = variables + nonzero.len();
    let positions = (nonzero.len()..width).collect_vec();
    let inverse = |(w, h): (usize, &Polynomial)| {
        Polynomial::variable(width, w) * h.embed(width, &positions) - Polynomial::one(width)
    };
    let mut system = equations
        .iter()
        .filter(|p| !p.is_zero())
        .map(|p| p.embed(width, &positions).normalized())
        .collect_vec();
    system.extend(nonzero.iter().enumerate().map(inverse));
    let input = Fingerprint::new("eliminate").with(&system).with(&count);
    let problem = Elimination { system, width, count: count + nonzero.len(), input, control };
    let found = Lifting::new("eliminating", input, control).run(&problem)?;
    let found =
        found.ok_or_else(|| Error::Unsupported("no elimination passed its check".into()))?;
    Ok(match &found[..] {
        [only] => vec![only.squarefree_part()],
        _ => found,
    })
}

/// The polynomials that are not in the ideal of the earlier ones.
pub(crate) fn without_redundant(
    modulus: Modulus,
    polynomials: Vec<Polynomial>,
    control: &Control,
) -> std::result::Result<Vec<Polynomial>, Stop> {
    let mut kept: Vec<Polynomial> = Vec::new();
    let mut rest = polynomials;
    while !rest.is_empty() {
        kept.push(rest.remove(0));
        if !rest.is_empty() {
            let basis = groebner(modulus, Order::grevlex(kept[0].variables()), &kept, control)?;
            let mut forms = basis.normal_forms(&rest, control)?.into_iter();
            rest.retain(|_| forms.next().is_some_and(|form| !form.is_zero()));
        }
    }
    Ok(kept)
}

struct Elimination<'a> {
    system: Vec<Polynomial>,
    width: usize,
    count: usize,
    input: Fingerprint,
    control: &'a Control,
}

impl Elimination<'_> {
    fn basis(&self, field: Field) -> Result<Vec<Polynomial>> {
        // On linkages, this order gives a basis half the size of the block order's, or far less.
        let order = Order::grevlex(self.width).eliminating_by_degree(self.count);
        Ok(groebner(field.into(), order, &self.system, self.control)?.eliminated(self.control)?)
    }
}

fn residues(field: Field, polynomial: &Polynomial) -> Vec<f64> {
    polynomial.terms().iter().map(|term| field.integer(&term.1)).collect()
}

/// The polynomial modulo the prime, with `a + b z` for each of its last variables, where `z` is the one before them.
fn on_line(field: Field, polynomial: &Polynomial, line: &[[f64; 2]]) -> Polynomial {
    let kept = polynomial.variables() - line.len();
    let mut sums: HashMap<Monomial, Vec<f64>> = HashMap::new();
    let mut product = Vec::new();
    for (monomial, coefficient) in polynomial.terms() {
        product.clear();
        product.push(field.integer(coefficient));
        for (&exponent, &[a, b]) in monomial[kept..].iter().zip(line) {
            for _ in 0..exponent {
                let mut lower = 0.0;
                for term in &mut product {
                    (*term, lower) = (field.reduce(a * *term + b * lower), *term);
                }
                product.push(field.mul(b, lower));
            }
        }
        let sum = sums.entry(Monomial::new(&monomial[..kept])).or_default();
        sum.resize(sum.len().max(product.len()), 0.0);
        field.add_multiple(sum, 1.0, &product);
    }
    let terms = sums.iter().flat_map(|(monomial, sum)| {
        let powers = sum.iter().zip(monomial[kept - 1]..);
        powers.map(|(&c, power)| (monomial.with_exponent(kept - 1, power), field.to_u32(c).into()))
    });
    Polynomial::from_terms(kept, terms)
}

impl Problem for Elimination<'_> {
    /// The supports of the basis's members that are kept.
    type Plan = Vec<Vec<Monomial>>;
    type Answer = Vec<Polynomial>;
    type Error = Error;

    fn plan(&self, field: Field) -> Result<Option<(Self::Plan, Image)>> {
        let kept = without_redundant(field.into(), self.basis(field)?, self.control)?;
        let supports = kept.iter().map(|p| p.support().cloned().collect()).collect();
        Ok(Some((supports, kept.iter().map(|p| residues(field, p)).collect())))
    }

    fn image(&self, plan: &Self::Plan, field: Field) -> Result<Option<Image>> {
        let basis = self.basis(field)?;
        let image = |support: &Vec<Monomial>| {
            basis.iter().find(|p| p.support().eq(support)).map(|p| residues(field, p))
        };
        Ok(plan.iter().map(image).collect())
    }

    fn check(&self, plan: &Self::Plan, candidate: Candidate) -> Result<Option<Self::Answer>> {
        let left = self.width - self.count;
        let polynomial = |(support, vector): (&Vec<Monomial>, Vec<Integer>)| {
            Polynomial::from_terms(left, support.iter().cloned().zip(vector)).normalized()
        };
        let found = plan.iter().zip(candidate.vectors).map(polynomial).collect_vec();
        let positions = (self.count..self.width).collect_vec();
        let embedded = found.iter().map(|p| p.embed(self.width, &positions)).collect_vec();
        let is_unit = found.first().is_some_and(Polynomial::is_constant);
        for field in
            self.control.random_fields(self.input).take(if found.is_empty() { 0 } else { CHECKS })
        {
            // A general line meets every component of a hypersurface, and makes the basis cheap.
            let random = &mut self.control.random(field.prime().into());
            let count = if found.len() == 1 && !is_unit { left - 1 } else { 0 };
            let line = (0..count).map(|_| [(); 2].map(|()| field.random(random))).collect_vec();
            let [system, claimed] = [&self.system, &embedded]
                .map(|all| all.iter().map(|p| on_line(field, p, &line)).collect_vec());
            let basis =
                groebner(field.into(), Order::grevlex(self.width - count), &system, self.control)?;
            if !basis.normal_forms(&claimed, self.control)?.iter().all(Polynomial::is_zero) {
                return Ok(None);
            }
        }
        Ok(Some(found))
    }
}
