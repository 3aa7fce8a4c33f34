//! Gröbner bases in the graded lexicographic order, by Buchberger's algorithm. For small systems.

use implicitize_algebra::{Control, Monomial, Polynomial, Rational, Stop};

/// A polynomial with leading coefficient 1.
type Monic = Polynomial<Rational>;

pub(super) struct Basis(Vec<Monic>);

fn head(polynomial: &Monic) -> &Monomial {
    &polynomial.terms()[0].0
}

fn lcm(a: &Monic, b: &Monic) -> Monomial {
    head(a).iter().zip(head(b).iter()).map(|(a, b)| *a.max(b)).collect()
}

impl Basis {
    pub(super) fn new(generators: &[Polynomial], control: &Control) -> Result<Self, Stop> {
        let (mut basis, mut pairs) = (Self(Vec::new()), Vec::new());
        generators.iter().for_each(|generator| basis.insert(generator.to_rational(), &mut pairs));
        while let Some(next) = (0..pairs.len()).min_by_key(|&index| &pairs[index].0) {
            control.checkpoint()?;
            let (multiple, i, j) = pairs.swap_remove(next);
            let raise =
                |p: &Monic| p.shift(&multiple.divide(head(p)).expect("an lcm is a multiple"));
            basis.insert(raise(&basis.0[i]) - raise(&basis.0[j]), &mut pairs);
        }
        Ok(basis)
    }

    /// Adds the remainder, and the pairs with it that the criteria of Gebauer and Möller leave.
    fn insert(&mut self, polynomial: Monic, pairs: &mut Vec<(Monomial, usize, usize)>) {
        let rest = self.remainder(polynomial);
        if rest.is_zero() {
            return;
        }
        let new = rest.scale(&rest.leading_coefficient().recip());
        let multiples: Vec<Monomial> = self.0.iter().map(|old| lcm(old, &new)).collect();
        pairs.retain(|(m, i, j)| {
            m.divide(head(&new)).is_none() || multiples[*i] == *m || multiples[*j] == *m
        });
        for (index, multiple) in multiples.iter().enumerate() {
            let precedes = |(other, m): (usize, &Monomial)| {
                multiple.divide(m).is_some() && (m != multiple || other < index)
            };
            if head(&self.0[index]).gcd(head(&new)).degree() > 0
                && !multiples.iter().enumerate().any(precedes)
            {
                pairs.push((multiple.clone(), index, self.0.len()));
            }
        }
        self.0.push(new);
    }

    pub(super) fn remainder(&self, mut polynomial: Monic) -> Monic {
        let mut settled = 0;
        while let Some((monomial, coefficient)) = polynomial.terms().get(settled) {
            match self.0.iter().rev().find_map(|p| Some((p, monomial.divide(head(p))?))) {
                Some((reducer, shift)) => {
                    let multiple = reducer.shift(&shift).scale(coefficient);
                    polynomial = polynomial - multiple;
                }
                None => settled += 1,
            }
        }
        polynomial
    }

    /// Whether a power of the variable leads an element. Otherwise it takes infinitely many values.
    pub(super) fn bounds(&self, variable: usize) -> bool {
        self.0.iter().map(head).any(|monomial| monomial[variable] == monomial.degree())
    }

    /// The monomials that remainders consist of. Every variable must be bounded.
    pub(super) fn staircase(&self, variables: usize) -> Vec<Monomial> {
        let is_standard = |m: &Monomial| self.0.iter().all(|p| m.divide(head(p)).is_none());
        let layers = (0..).map(|degree| -> Vec<_> {
            Monomial::of_degree(variables, degree).into_iter().filter(is_standard).collect()
        });
        layers.take_while(|layer| !layer.is_empty()).flatten().collect()
    }
}
