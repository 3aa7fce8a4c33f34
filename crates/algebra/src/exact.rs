//! Plain Gauss-Jordan elimination over the rationals: for small systems, and as the tests' reference.
//!
//! A matrix is a list of rows of equal length.

use std::ops::{Add, Mul, Neg};

use rug::{Integer, Rational};

/// The determinant of these columns, at least one, expanded along the first row (Laplace).
/// It needs no division, so it serves small matrices of polynomials or functions.
pub fn minor<T: Clone>(rows: &[impl AsRef<[T]>], columns: &[usize], is_zero: fn(&T) -> bool) -> T
where
    for<'a> &'a T: Add<Output = T> + Mul<Output = T> + Neg<Output = T>,
{
    let first = rows[0].as_ref();
    if let [column] = columns {
        return first[*column].clone();
    }
    let term = |(place, &column): (usize, &usize)| {
        let rest = [&columns[..place], &columns[place + 1..]].concat();
        let term = &first[column] * &minor::<T>(&rows[1..], &rest, is_zero);
        if place % 2 == 0 { term } else { -&term }
    };
    let entries = columns.iter().enumerate().filter(|(_, column)| !is_zero(&first[**column]));
    // Without a term, every entry is the zero that is wanted.
    entries.map(term).reduce(|a, b| &a + &b).unwrap_or_else(|| first[columns[0]].clone())
}

/// The reduced row echelon form of a rational matrix.
#[derive(Clone, Debug)]
pub struct Echelon {
    rows: Vec<Vec<Rational>>,
    columns: usize,
    pivots: Vec<usize>,
    pivot_product: Rational,
}

impl Echelon {
    /// Reduces `rows`, each of `columns` entries.
    pub fn new(mut rows: Vec<Vec<Rational>>, columns: usize) -> Self {
        assert!(rows.iter().all(|row| row.len() == columns), "every row needs {columns} entries");
        let (mut pivots, mut pivot_product) = (Vec::new(), Rational::from(1));
        for column in 0..columns {
            let rank = pivots.len();
            let Some(found) = (rank..rows.len()).find(|&i| rows[i][column] != 0) else { continue };
            rows.swap(rank, found);
            let mut pivot_row = std::mem::take(&mut rows[rank]);
            let pivot = pivot_row[column].clone();
            pivot_row[column..].iter_mut().for_each(|entry| *entry /= &pivot);
            for row in
                rows.iter_mut().filter(|row| row.get(column).is_some_and(|entry| *entry != 0))
            {
                let factor = row[column].clone();
                for (entry, above) in
                    row.iter_mut().zip(&pivot_row).filter(|(_, above)| **above != 0)
                {
                    *entry -= Rational::from(&factor * above);
                }
            }
            rows[rank] = pivot_row;
            pivot_product *= if found == rank { pivot } else { -pivot };
            pivots.push(column);
        }
        Self { rows, columns, pivots, pivot_product }
    }

    /// The rank.
    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// The columns that do not depend on earlier ones, ascending.
    pub fn pivots(&self) -> &[usize] {
        &self.pivots
    }

    /// The nonzero rows of the reduced form.
    pub fn rows(&self) -> &[Vec<Rational>] {
        &self.rows[..self.rank()]
    }

    /// A basis of the right kernel: for each dependent column in turn, the vector that is 1 there and 0 at the others.
    pub fn kernel(&self) -> Vec<Vec<Rational>> {
        let vector = |free: usize| {
            let mut vector = vec![Rational::new(); self.columns];
            vector[free] = Rational::from(1);
            for (row, &pivot) in self.rows.iter().zip(&self.pivots) {
                vector[pivot] = -row[free].clone();
            }
            vector
        };
        (0..self.columns).filter(|column| !self.pivots.contains(column)).map(vector).collect()
    }

    /// The determinant. Panics unless the matrix is square.
    pub fn determinant(&self) -> Rational {
        assert_eq!(self.rows.len(), self.columns, "the matrix is not square");
        if self.rank() == self.columns { self.pivot_product.clone() } else { Rational::new() }
    }
}

/// The positive multiple of a rational vector that has coprime integer entries.
pub fn primitive(vector: &[Rational]) -> Vec<Integer> {
    let common = vector.iter().fold(Integer::from(1), |lcm, entry| lcm.lcm(entry.denom()));
    without_content(vector.iter().map(|e| Integer::from(&common / e.denom()) * e.numer()).collect())
}

/// An integer vector divided by the gcd of its entries.
pub fn without_content(mut vector: Vec<Integer>) -> Vec<Integer> {
    let gcd = |gcd: Integer, entry| if gcd == 1 { gcd } else { gcd.gcd(entry) };
    let content = vector.iter().fold(Integer::new(), gcd);
    if content > 1 {
        vector.iter_mut().for_each(|entry| entry.div_exact_mut(&content));
    }
    vector
}
