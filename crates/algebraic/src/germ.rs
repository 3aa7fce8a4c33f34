//! The number field that the values at a real point generate, as a tower of irreducible polynomials.
//!
//! Its embeddings into a prime field are the solutions of that tower. A polynomial with no root under
//! some embedding has none in the field; by Burnside's lemma, the mean number of its roots is the number
//! of its irreducible factors. Where there are several, real values show which one is meant.

use implicitize_algebra::modular::Field;
use implicitize_algebra::{Control, Fingerprint, Monomial, Polynomial, Random};
use itertools::Itertools;

use crate::error::{Error, Result};
use crate::point::{Point, specialized};
use crate::relation::minimal_polynomial;
use crate::residues::{Relation, solutions};
use crate::system::{Step, System};

/// The degree of a field at a point. The primes that it splits at grow rarer than one in this many.
const MOST_DEGREE: usize = 512;
/// The degree of the coefficients' field, which is also how often each prime is solved. Whole degrees need 48.
const MOST_NUMBERS: usize = 128;
/// An irreducible binomial, quadratic or cubic lacks a root for a third of the primes or more.
const WITNESSES: usize = 48;
/// With this many primes the mean number of roots is within 1/2 of its limit by six deviations.
const CENSUS: usize = 160;
/// Random values tried for each expected point of the system; all fail with probability e^-32.
const TRIES: usize = 32;
/// A constant hidden in the roots is missing modulo a third of the primes or more.
const CONSTANT_TRIALS: usize = 28;

/// A real point, and the algebraic function that the formula is near it.
#[derive(Clone, Debug)]
pub(crate) struct Germ {
    pub(crate) point: Point,
    /// The irreducible polynomial of each variable at the point.
    pub(crate) relations: Vec<Relation>,
    /// The polynomial of each variable that changes near the point; none for a free or fixed one.
    pub(crate) moving: Vec<Relation>,
    /// If all solutions of the system are conjugate over the complex numbers, its relations at any point.
    generic: Option<Vec<Relation>>,
}

impl Germ {
    /// The field of the system's numbers.
    pub(crate) fn of_numbers(system: &System, control: &Control) -> Result<Self> {
        let point = system.number_point().ok_or(Error::NotReal)?;
        let empty =
            Self { point: point.clone(), relations: Vec::new(), moving: Vec::new(), generic: None };
        empty.extended(system, point, control)
    }

    /// The germ at a point that begins with this one.
    pub(crate) fn extended(
        &self,
        system: &System,
        point: Point,
        control: &Control,
    ) -> Result<Self> {
        let balls = system.balls(&point, 0).ok_or(Error::NotReal)?;
        let free = system.free().into_iter().filter(|&variable| variable < point.seeds.len());
        let free = free
            .map(|variable| (variable, point.seeds[variable].bounds()[0].clone()))
            .collect_vec();
        let mut germ = Self { point, generic: None, ..self.clone() };
        let mut is_generic = true;
        for variable in self.relations.len()..germ.point.seeds.len() {
            let (z, step) = (system.variable(variable), &system.steps[variable]);
            let is_fixed = matches!(step, Step::Sign(_)) || system.is_flat(variable, &balls);
            let defining = system.defining(variable).filter(|_| !is_fixed);
            let relation = match &defining {
                Some(defining) => {
                    let whole = Relation::new(&specialized(defining, &free), variable);
                    let factor = germ.factor(system, &whole, control)?;
                    is_generic &= factor.is_none();
                    factor.unwrap_or(whole)
                }
                None => {
                    let sign = balls[variable].sign().map_or(0, |sign| sign as i32);
                    let value = if is_fixed {
                        sign.into()
                    } else {
                        germ.point.seeds[variable].bounds()[0].clone()
                    };
                    let constant = Polynomial::constant(system.width(), value);
                    is_generic &= !is_fixed;
                    Relation::new(&(z.to_rational() - constant).normalized(), variable)
                }
            };
            let moving = defining.filter(|_| variable >= system.numbers);
            germ.moving.push(moving.map(|p| Relation::new(&p, variable)).unwrap_or_default());
            germ.relations.push(relation);
            let most = if variable < system.numbers { MOST_NUMBERS } else { MOST_DEGREE };
            if germ.degree() > most {
                return Err(Error::too_large(format!(
                    "the roots and phases have over {most} conjugates"
                )));
            }
        }
        let generic = [&germ.relations[..system.numbers], &germ.moving[system.numbers..]].concat();
        germ.generic = is_generic.then_some(generic);
        if is_generic
            && germ.degree() > self.degree()
            && !free.is_empty()
            && germ.hides_constant(system, control)
        {
            germ.generic = None;
        }
        Ok(germ)
    }

    /// Whether every real point of the system lies on this germ's variety.
    pub(crate) fn is_generic(&self) -> bool {
        self.generic.is_some()
    }

    /// The degree of the field.
    pub(crate) fn degree(&self) -> usize {
        self.relations.iter().map(Relation::degree).product()
    }

    /// A basis of the field over the rationals, with 1 first.
    pub(crate) fn basis(&self, width: usize) -> Vec<Monomial> {
        self.relations.iter().enumerate().fold(
            vec![Monomial::one(width)],
            |basis, (variable, relation)| {
                let powers = (0..relation.degree() as u32).cartesian_product(&basis);
                powers.map(|(power, monomial)| monomial.with_exponent(variable, power)).collect()
            },
        )
    }

    /// The embeddings of the field that extend `start`.
    pub(crate) fn embeddings(
        &self,
        field: Field,
        start: &[f64],
        control: &Control,
    ) -> Vec<Vec<f64>> {
        solutions(field, &self.relations, start, usize::MAX, &mut control.random(0))
    }

    /// A point of the germ's variety modulo a prime, over an embedding of the numbers.
    pub(crate) fn residues(
        &self,
        field: Field,
        numbers: &[f64],
        random: &mut Random,
    ) -> Option<Vec<f64>> {
        let Some(relations) = &self.generic else {
            return solutions(field, &self.relations, numbers, 1, random).pop();
        };
        let conjugates: usize = relations[numbers.len()..].iter().map(Relation::degree).product();
        (0..TRIES * conjugates).find_map(|_| solutions(field, relations, numbers, 1, random).pop())
    }

    /// Whether some prime that holds the numbers has no point at all, as 3 has none of `sqrt(2 t^2)`.
    fn hides_constant(&self, system: &System, control: &Control) -> bool {
        let random = &mut control.random(0);
        let mut has_point = |field| {
            let numbers =
                solutions(field, &self.relations[..system.numbers], &[], 1, random).pop()?;
            Some(self.residues(field, &numbers, random).is_some())
        };
        let fields = control.random_fields(Fingerprint::new("hidden constants"));
        fields.filter_map(&mut has_point).take(CONSTANT_TRIALS).any(|has_point| !has_point)
    }

    /// The factor of `whole` that the next variable is a root of; `None` if that is all of it.
    fn factor(
        &self,
        system: &System,
        whole: &Relation,
        control: &Control,
    ) -> Result<Option<Relation>> {
        let (variable, degree) = (self.relations.len(), whole.degree());
        // Where a field lacks the nth roots of 1, everything has an nth root.
        let (order, is_decided_by_root) = match system.steps[variable] {
            _ if degree == 1 => return Ok(None),
            Step::Cosine(_) if variable == 0 => return Ok(None),
            Step::Root { index, .. } => (index, true),
            _ => (1, degree <= 3),
        };
        let fields = control.random_fields(Fingerprint::new("irreducibility"));
        let counts =
            fields.filter(|field| (field.prime() - 1).is_multiple_of(order)).filter_map(|field| {
                let embeddings = self.embeddings(field, &[], control);
                let counts = embeddings
                    .iter()
                    .filter_map(|earlier| Some(whole.roots(field, earlier)?.len()));
                Some(counts.collect_vec()).filter(|counts| !counts.is_empty())
            });
        let is_irreducible = if is_decided_by_root {
            counts.take(WITNESSES).any(|counts| counts.contains(&0))
        } else {
            let counts = counts.take(CENSUS).concat();
            2 * counts.iter().sum::<usize>() < 3 * counts.len()
        };
        if is_irreducible {
            return Ok(None);
        }
        // A real root of prime index lies in a real field as soon as its polynomial is reducible there.
        let degrees = 1..if order > 1 { 2 } else { degree };
        let (z, basis) = (Monomial::variable(system.width(), variable), self.basis(system.width()));
        match minimal_polynomial(system, &self.point, &z, &basis, degrees, control)? {
            Some(coefficients) => Ok(Some(Relation { coefficients })),
            None => Err(Error::too_large(
                "the roots depend on each other by a relation too long to find",
            )),
        }
    }
}
