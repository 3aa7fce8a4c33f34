//! Monomial ideals: the leading monomials of the equations found so far.

use std::cmp::Ordering;

use implicitize_algebra::Monomial;
use itertools::Itertools;

/// The graded reverse lexicographic order, in which leading monomials have the lowest degrees.
pub(in crate::variety) fn reverse_lexicographic(a: &Monomial, b: &Monomial) -> Ordering {
    a.degree().cmp(&b.degree()).then_with(|| b.iter().rev().cmp(a.iter().rev()))
}

/// The ideal of some monomials. Those outside it are *standard*.
#[derive(Clone, Debug)]
pub(super) struct Staircase {
    variables: usize,
    corners: Vec<Monomial>,
}

impl Staircase {
    pub(super) fn new(variables: usize, corners: impl IntoIterator<Item = Monomial>) -> Self {
        Self { variables, corners: corners.into_iter().collect() }
    }

    /// The position of a corner that divides `monomial`.
    fn divisor(&self, monomial: &Monomial) -> Option<usize> {
        self.corners
            .iter()
            .position(|corner| corner.iter().zip(monomial.iter()).all(|(a, b)| a <= b))
    }

    /// The standard monomials of the next degree, ascending, given those of one degree.
    fn next_layer(&self, layer: &[Monomial]) -> Vec<Monomial> {
        let raised =
            layer.iter().flat_map(|m| (0..self.variables).map(|i| m.with_exponent(i, m[i] + 1)));
        let sorted = raised.sorted_by(reverse_lexicographic).dedup();
        sorted.filter(|monomial| self.divisor(monomial).is_none()).collect()
    }

    /// The standard monomials of each degree, until there are none.
    fn layers(&self) -> impl Iterator<Item = Vec<Monomial>> {
        let first = Some(Monomial::one(self.variables)).filter(|one| self.divisor(one).is_none());
        let layers = std::iter::successors(Some(Vec::from_iter(first)), |layer| {
            Some(self.next_layer(layer))
        });
        layers.take_while(|layer| !layer.is_empty())
    }

    /// The highest degree of a standard monomial that has only finitely many standard multiples, or 0.
    pub(super) fn torsion_degree(&self) -> u32 {
        // Such a monomial is under the highest power of each variable in the corners.
        let highest = |i: usize| self.corners.iter().map(|corner| corner[i]).fold(0, u32::max);
        let walls: Vec<_> = (0..self.variables)
            .map(|i| Monomial::one(self.variables).with_exponent(i, highest(i)))
            .collect();
        let is_torsion = |monomial: &Monomial| {
            walls.iter().all(|wall| self.divisor(&(monomial * wall)).is_some())
        };
        let inside = Self::new(self.variables, self.corners.iter().chain(&walls).cloned());
        inside
            .layers()
            .flatten()
            .filter(is_torsion)
            .map(|monomial| monomial.degree())
            .fold(0, u32::max)
    }
}
