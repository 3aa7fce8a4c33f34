//! Gröbner bases in exact fractions, by Buchberger's algorithm with sugar and the criteria of Gebauer
//! and Möller. It is far slower than F4 modulo a prime, but leaves nothing to chance.

use std::collections::BTreeMap;

use implicitize_algebra::{Control, Monomial, Polynomial, Rational, Stop};

/// A term in a tree, with its key and a fraction of a few words.
const TERM_BYTES: f64 = 200.0;

/// The degree in the eliminated variables, the total degree, and the negated exponents from the last.
/// Keys add as monomials multiply, and compare as Bayer and Stillman's order does.
type Key = Box<[i32]>;

struct Element {
    /// Descending; the first coefficient is 1.
    terms: Vec<(Key, Rational)>,
    /// The degree it would have if the input were homogenised.
    sugar: i32,
    /// Whether a later element's leading monomial divides this one's.
    is_redundant: bool,
}

struct Pair {
    sugar: i32,
    multiple: Key,
    members: [usize; 2],
}

/// A Gröbner basis over the rationals. For small systems, and for proofs.
pub struct RationalBasis<'a> {
    eliminated: usize,
    basis: Vec<Element>,
    pairs: Vec<Pair>,
    stored_terms: usize,
    control: &'a Control,
}

/// The reduced Gröbner basis, in the graded reverse lexicographic order, of what an ideal leaves in
/// the variables after the first `count`. Its members are normalised, ascending, and in those variables only.
pub fn eliminate_exactly(
    generators: &[Polynomial],
    count: usize,
    control: &Control,
) -> Result<Vec<Polynomial>, Stop> {
    let work = RationalBasis::eliminating(generators, count, control)?;
    let mut kept: Vec<&Element> =
        work.basis.iter().filter(|e| !e.is_redundant && e.head()[0] == 0).collect();
    kept.sort_by_key(|element| element.head());
    let reduced = |element: &Element| {
        let tail = work.reduce(element.terms[1..].iter().cloned().collect(), &mut 0)?;
        let terms = element.terms[..1].iter().chain(&tail);
        let terms = terms.map(|(key, c)| (monomial(key, count), c.clone()));
        Ok(Polynomial::from_terms(element.head().len() - 2 - count, terms).normalized())
    };
    kept.into_iter().map(reduced).collect()
}

/// The monomial of a key, without its first `skipped` variables.
fn monomial(key: &[i32], skipped: usize) -> Monomial {
    key[2..].iter().rev().skip(skipped).map(|e| e.unsigned_abs()).collect()
}

impl Element {
    fn head(&self) -> &Key {
        &self.terms[0].0
    }
}

fn divides(divisor: &[i32], multiple: &[i32]) -> bool {
    divisor[2..].iter().zip(&multiple[2..]).all(|(a, b)| a >= b)
}

/// Subtracts the tail of that multiple of `element` whose leading term is `factor` times `head`.
fn subtract(sum: &mut BTreeMap<Key, Rational>, element: &Element, head: &[i32], factor: &Rational) {
    let shift: Key = head.iter().zip(element.head()).map(|(a, b)| a - b).collect();
    for (key, value) in &element.terms[1..] {
        let key = key.iter().zip(&shift).map(|(a, b)| a + b).collect();
        *sum.entry(key).or_default() -= Rational::from(value * factor);
    }
}

impl<'a> RationalBasis<'a> {
    /// The basis in the graded reverse lexicographic order.
    pub fn new(generators: &[Polynomial], control: &'a Control) -> Result<Self, Stop> {
        Self::eliminating(generators, 0, control)
    }

    fn eliminating(
        generators: &[Polynomial],
        count: usize,
        control: &'a Control,
    ) -> Result<Self, Stop> {
        let (basis, pairs) = (Vec::new(), Vec::new());
        let mut work = Self { eliminated: count, basis, pairs, stored_terms: 0, control };
        for generator in generators {
            work.insert(work.sum(&generator.to_rational()), generator.degree() as i32)?;
        }
        while let Some(next) =
            (0..work.pairs.len()).min_by_key(|&i| (work.pairs[i].sugar, &work.pairs[i].multiple))
        {
            let (Pair { sugar, multiple, members }, mut sum) =
                (work.pairs.swap_remove(next), BTreeMap::new());
            for (member, sign) in members.into_iter().zip([1, -1]) {
                subtract(&mut sum, &work.basis[member], &multiple, &sign.into());
            }
            work.insert(sum, sugar)?;
        }
        Ok(work)
    }

    /// The minimal generators of the ideal of leading monomials.
    pub fn leading_monomials(&self) -> Vec<Monomial> {
        self.basis.iter().filter(|e| !e.is_redundant).map(|e| monomial(e.head(), 0)).collect()
    }

    /// The remainder on division by the basis: zero exactly for members of the ideal.
    pub fn normal_form(
        &self,
        polynomial: &Polynomial<Rational>,
    ) -> Result<Polynomial<Rational>, Stop> {
        let terms = self.reduce(self.sum(polynomial), &mut 0)?.into_iter();
        Ok(Polynomial::from_terms(
            polynomial.variables(),
            terms.map(|(key, c)| (monomial(&key, 0), c)),
        ))
    }

    fn sum(&self, polynomial: &Polynomial<Rational>) -> BTreeMap<Key, Rational> {
        let key = |monomial: &Monomial| self.key(monomial.iter().rev().map(|&e| -(e as i32)));
        polynomial.terms().iter().map(|(monomial, value)| (key(monomial), value.clone())).collect()
    }

    fn key(&self, negated: impl Iterator<Item = i32>) -> Key {
        let mut key: Key = [0, 0].into_iter().chain(negated).collect();
        let degree = |count: usize| -key[2..].iter().rev().take(count).sum::<i32>();
        [key[0], key[1]] = [degree(self.eliminated), degree(usize::MAX)];
        key
    }

    fn lcm(&self, a: &[i32], b: &[i32]) -> Key {
        self.key(a[2..].iter().zip(&b[2..]).map(|(a, b)| *a.min(b)))
    }

    fn reduce(
        &self,
        mut sum: BTreeMap<Key, Rational>,
        sugar: &mut i32,
    ) -> Result<Vec<(Key, Rational)>, Stop> {
        let mut rest = Vec::new();
        while let Some((key, value)) = sum.pop_last() {
            self.control.checkpoint()?;
            let divisors = self
                .basis
                .iter()
                .filter(|element| !value.is_zero() && divides(element.head(), &key));
            match divisors
                .min_by_key(|element| (element.sugar - element.head()[1], element.terms.len()))
            {
                Some(element) => {
                    *sugar = (*sugar).max(element.sugar + key[1] - element.head()[1]);
                    subtract(&mut sum, element, &key, &value);
                }
                None if value.is_zero() => {}
                None => rest.push((key, value)),
            }
        }
        Ok(rest)
    }

    /// Adds the remainder of a polynomial, and the pairs with it that the criteria leave.
    fn insert(&mut self, sum: BTreeMap<Key, Rational>, mut sugar: i32) -> Result<(), Stop> {
        let mut terms = self.reduce(sum, &mut sugar)?;
        let Some((head, lead)) = terms.first().cloned() else { return Ok(()) };
        terms.iter_mut().for_each(|term| term.1 /= &lead);
        self.stored_terms += terms.len();
        self.control.reserve(TERM_BYTES * self.stored_terms as f64, "an exact Gröbner basis")?;
        self.control.report("exact Gröbner basis", self.basis.len() as u64, None)?;
        let multiples: Vec<Key> =
            self.basis.iter().map(|old| self.lcm(old.head(), &head)).collect();
        self.pairs.retain(|pair| {
            !divides(&head, &pair.multiple)
                || pair.members.iter().any(|&old| multiples[old] == pair.multiple)
        });
        let active: Vec<usize> =
            (0..self.basis.len()).filter(|&old| !self.basis[old].is_redundant).collect();
        let is_coprime = |old: usize| multiples[old][1] == self.basis[old].head()[1] + head[1];
        for &old in &active {
            let precedes = |&other: &usize| {
                divides(&multiples[other], &multiples[old])
                    && (multiples[other] != multiples[old] || other < old || is_coprime(other))
            };
            if !active.iter().any(precedes) {
                let excess =
                    (self.basis[old].sugar - self.basis[old].head()[1]).max(sugar - head[1]);
                let (multiple, members) = (multiples[old].clone(), [old, self.basis.len()]);
                self.pairs.push(Pair { sugar: excess + multiple[1], multiple, members });
            }
        }
        self.basis.iter_mut().for_each(|old| old.is_redundant |= divides(&head, &old.terms[0].0));
        self.basis.push(Element { terms, sugar, is_redundant: false });
        Ok(())
    }
}
