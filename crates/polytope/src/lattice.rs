//! Exact linear algebra on lattices: echelon bases, kernels and dual bases.

use crate::Result;
use crate::int::{Int, add_multiple, dot, negated, unit, widen};
use crate::polytope::{check_points, narrow};
use rug::Integer;

/// A subgroup of the integer vectors of some length.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lattice {
    ambient: usize,
    basis: Vec<Vec<Int>>,
}

impl Lattice {
    /// The integer combinations of at least one vector.
    pub fn new(generators: &[Vec<i64>]) -> Result<Lattice> {
        let ambient = check_points([generators])?;
        Ok(Lattice { ambient, basis: hermite(generators.iter().map(|vector| widen(vector))) })
    }

    /// The number of vectors in a basis.
    pub fn rank(&self) -> usize {
        self.basis.len()
    }

    /// The Hermite basis: each vector's first nonzero entry is positive and further right.
    pub fn basis(&self) -> Result<Vec<Vec<i64>>> {
        self.basis.iter().map(|vector| narrow(vector)).collect()
    }

    /// A vector's coordinates in [`Self::basis`]; `None` if it is not in the lattice or they pass 64 bits.
    pub fn coordinates(&self, vector: &[i64]) -> Option<Vec<i64>> {
        let mut rest = (vector.len() == self.ambient).then(|| widen(vector))?;
        let steps = self.basis.iter().map(|row| reduce(&mut rest, row, pivot(row)).to_i64());
        steps.collect::<Option<_>>().filter(|_| rest.iter().all(Int::is_zero))
    }

    /// All integer vectors that are orthogonal to the lattice.
    pub fn orthogonal(&self) -> Lattice {
        Lattice { ambient: self.ambient, basis: kernel(&self.basis, self.ambient) }
    }

    /// The index of the lattice among all integer vectors of its span.
    pub fn index(&self) -> Integer {
        covolume(&self.basis)
            .div_exact(&covolume(&self.orthogonal().orthogonal().basis))
            .to_integer()
    }
}

/// The position of the first entry that is not zero.
pub(crate) fn pivot(row: &[Int]) -> usize {
    row.iter().position(|entry| !entry.is_zero()).unwrap_or(row.len())
}

/// The Hermite basis of the lattice that the rows generate: pivots are positive and move to the
/// right, and the entries above them are reduced.
pub(crate) fn hermite(rows: impl IntoIterator<Item = Vec<Int>>) -> Vec<Vec<Int>> {
    let mut basis: Vec<Vec<Int>> = Vec::new();
    for mut row in rows {
        let mut place = 0;
        while place < basis.len() && pivot(&basis[place]) <= pivot(&row) {
            let column = pivot(&basis[place]);
            while !row[column].is_zero() {
                reduce(&mut row, &basis[place], column);
                if !row[column].is_zero() {
                    std::mem::swap(&mut row, &mut basis[place]);
                }
            }
            place += 1;
        }
        if let Some(lead) = row.get(pivot(&row)) {
            basis.insert(place, if lead.sign().is_lt() { negated(&row) } else { row });
        }
        for lower in 1..basis.len() {
            let (above, rest) = basis.split_at_mut(lower);
            for row in above {
                reduce(row, &rest[0], pivot(&rest[0]));
            }
        }
    }
    basis
}

fn reduce(row: &mut [Int], by: &[Int], column: usize) -> Int {
    let quotient = row[column].div_euclid(&by[column]);
    if !quotient.is_zero() {
        add_multiple(row, &-&quotient, by);
    }
    quotient
}

/// The volume of a Hermite basis's cell, projected on its pivot coordinates.
pub(crate) fn covolume(basis: &[Vec<Int>]) -> Int {
    basis.iter().fold(Int::ONE, |product, row| &product * &row[pivot(row)])
}

/// The Hermite basis of all integer vectors of the given length orthogonal to the rows.
pub(crate) fn kernel(rows: &[Vec<Int>], length: usize) -> Vec<Vec<Int>> {
    let tagged = |i: usize| rows.iter().map(|row| row[i].clone()).chain(unit(length, i)).collect();
    let reduced = hermite((0..length).rev().map(tagged));
    let tags = reduced.into_iter().filter(|row| pivot(row) >= rows.len());
    tags.map(|mut row| row.split_off(rows.len())).collect()
}

/// The inverse of a basis `e`, kept free of fractions: `column(i) . e[j]` is `determinant` for
/// `i = j` and zero otherwise, and the determinant is taken positive.
#[derive(Clone, Debug)]
pub(crate) struct DualBasis {
    pub(crate) determinant: Int,
    size: usize,
    entries: Vec<Int>,
}

impl DualBasis {
    pub(crate) fn identity(size: usize) -> DualBasis {
        let entries = (0..size).flat_map(|i| unit(size, i)).collect();
        DualBasis { determinant: Int::ONE, size, entries }
    }

    /// The inverse of a basis.
    pub(crate) fn of(vectors: &[Vec<Int>]) -> DualBasis {
        let size = vectors.len();
        let mut basis = DualBasis::identity(size);
        for (slot, vector) in vectors.iter().enumerate() {
            let mut coordinates = basis.coordinates(vector);
            let free = slot + pivot(&coordinates[slot..]);
            coordinates.swap(slot, free);
            (0..size).for_each(|row| basis.entries.swap(slot * size + row, free * size + row));
            basis.exchange(slot, &coordinates);
        }
        basis
    }

    #[inline]
    pub(crate) fn column(&self, index: usize) -> &[Int] {
        &self.entries[index * self.size..][..self.size]
    }

    /// The coordinates of a vector in the basis, times the determinant.
    pub(crate) fn coordinates(&self, vector: &[Int]) -> Vec<Int> {
        (0..self.size).map(|i| dot(self.column(i), vector)).collect()
    }

    /// Replaces basis vector `slot` by the one with these scaled coordinates, of which the one
    /// at `slot` is not zero. The divisions are exact by Sylvester's identity.
    pub(crate) fn exchange(&mut self, slot: usize, coordinates: &[Int]) {
        let (size, lead) = (self.size, &coordinates[slot]);
        for column in (0..size).filter(|&column| column != slot) {
            for row in 0..size {
                let (own, other) = (column * size + row, slot * size + row);
                let cross = Int::cross(
                    lead,
                    &self.entries[own],
                    &coordinates[column],
                    &self.entries[other],
                );
                self.entries[own] = cross.div_exact(&self.determinant);
            }
        }
        self.determinant = lead.clone();
        if lead.sign().is_lt() {
            self.determinant = -lead;
            self.entries.iter_mut().for_each(|entry| *entry = -&*entry);
        }
    }
}
