//! F4's symbolic preprocessing: a matrix of multiples that holds a reducer for every monomial that has one.

use implicitize_algebra::{Control, Stop};

use crate::elements::Elements;
use crate::packed::{Overflow, Packed};

/// Marks an empty slot, or a column with no pivot.
pub(crate) const NONE: u32 = u32::MAX;
/// The work charged for each entry and each column, in about nanoseconds.
const ENTRY_WORK: u64 = 10;
const COLUMN_WORK: u64 = 200;
/// Columns between two looks at the limits.
const STRIDE: usize = 1024;

/// Why a matrix was given up.
#[derive(Debug)]
pub(crate) enum Halt {
    Overflow,
    OutOfWork,
    Stop(Stop),
}

impl From<Overflow> for Halt {
    fn from(_: Overflow) -> Self {
        Self::Overflow
    }
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

/// What one matrix may spend.
#[derive(Clone, Copy)]
pub(crate) struct Limits<'a> {
    pub(crate) work: u64,
    pub(crate) control: &'a Control,
}

impl Limits<'_> {
    pub(crate) fn check(&self, work: u64, bytes: usize) -> Result<(), Halt> {
        self.control.checkpoint()?;
        self.control.reserve(bytes as f64, "a Gröbner basis")?;
        if work > self.work { Err(Halt::OutOfWork) } else { Ok(()) }
    }
}

/// A multiple of a polynomial: its columns start at this place among the matrix's entries.
#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    pub(crate) start: usize,
    pub(crate) coefficients: &'a [u32],
}

/// A sparse matrix whose columns are monomials.
pub(crate) struct Matrix<'a> {
    elements: &'a Elements,
    /// The monomial of each column, and an open hash table of the columns.
    monomials: Vec<u64>,
    slots: Vec<u32>,
    pub(crate) entries: Vec<u32>,
    /// The monic row that leads at each column, if any.
    pub(crate) pivots: Vec<Option<Row<'a>>>,
    /// The rows to be reduced.
    pub(crate) rows: Vec<Row<'a>>,
}

fn hash(monomial: &[u64]) -> usize {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    let mix = |hash: u64, word: &u64| {
        let product = u128::from(hash ^ word) * u128::from(GOLDEN_RATIO);
        product as u64 ^ (product >> 64) as u64
    };
    monomial[1..].iter().fold(GOLDEN_RATIO, mix) as usize
}

impl<'a> Matrix<'a> {
    pub(crate) fn new(elements: &'a Elements) -> Self {
        Self {
            elements,
            monomials: Vec::with_capacity(64 * elements.layout.words),
            slots: vec![NONE; 256],
            entries: Vec::with_capacity(256),
            pivots: Vec::with_capacity(64),
            rows: Vec::new(),
        }
    }

    fn monomial(&self, column: usize) -> &[u64] {
        let words = self.elements.layout.words;
        &self.monomials[column * words..][..words]
    }

    /// The slot that holds `monomial`, or else the empty one where it belongs.
    #[inline(always)]
    fn slot(&self, monomial: &[u64]) -> usize {
        let mut slot = hash(monomial);
        loop {
            slot &= self.slots.len() - 1;
            let column = self.slots[slot];
            let differences = || {
                self.monomial(column as usize)
                    .iter()
                    .zip(monomial)
                    .fold(0, |all, (a, b)| all | (a ^ b))
            };
            if column == NONE || differences() == 0 {
                return slot;
            }
            slot += 1;
        }
    }

    #[inline(always)]
    fn column(&mut self, monomial: &[u64]) -> Result<u32, Overflow> {
        let slot = self.slot(monomial);
        match self.slots[slot] {
            NONE => self.new_column(monomial, slot),
            column => Ok(column),
        }
    }

    fn new_column(&mut self, monomial: &[u64], slot: usize) -> Result<u32, Overflow> {
        if self.elements.layout.has_overflowed(monomial) {
            return Err(Overflow);
        }
        let column = self.pivots.len() as u32;
        self.slots[slot] = column;
        self.monomials.extend_from_slice(monomial);
        self.pivots.push(None);
        if self.pivots.len() * 3 > self.slots.len() {
            self.slots = vec![NONE; self.slots.len() * 4];
            for column in 0..self.pivots.len() {
                let slot = self.slot(self.monomial(column));
                self.slots[slot] = column as u32;
            }
        }
        Ok(column)
    }

    /// Enters the multiple of a polynomial that leads at `column`.
    fn multiple(&mut self, polynomial: &'a Packed, column: u32) -> Result<Row<'a>, Overflow> {
        let layout = &self.elements.layout;
        let quotient = self.monomial(column as usize).iter().zip(polynomial.lead(layout));
        let shift: smallvec::SmallVec<[u64; 8]> = quotient.map(|(a, b)| a - b).collect();
        let mut product = shift.clone();
        let (start, shift, product) = (self.entries.len(), &shift[..], &mut product[..]);
        self.entries.push(column);
        for monomial in polynomial.monomials.chunks_exact(layout.words).skip(1) {
            product.iter_mut().zip(shift.iter().zip(monomial)).for_each(|(p, (a, b))| *p = a + b);
            let column = self.column(product)?;
            self.entries.push(column);
        }
        Ok(Row { start, coefficients: &polynomial.coefficients })
    }

    /// Adds the S-polynomials of `members`, whose leading monomials all divide `lcm`.
    pub(crate) fn add_pairs(&mut self, lcm: &[u64], members: &[u32]) -> Result<(), Overflow> {
        let column = self.column(lcm)?;
        for &member in members {
            let row = self.multiple(&self.elements.polynomials[member as usize], column)?;
            match &mut self.pivots[column as usize] {
                Some(_) => self.rows.push(row),
                pivot => *pivot = Some(row),
            }
        }
        Ok(())
    }

    /// Adds a nonzero polynomial to be reduced.
    pub(crate) fn add_polynomial(&mut self, polynomial: &'a Packed) -> Result<(), Overflow> {
        let column = self.column(polynomial.lead(&self.elements.layout))?;
        let row = self.multiple(polynomial, column)?;
        self.rows.push(row);
        Ok(())
    }

    pub(crate) fn work(&self) -> u64 {
        self.entries.len() as u64 * ENTRY_WORK + self.pivots.len() as u64 * COLUMN_WORK
    }

    /// The memory in use, with room for the vectors to double and for the dense rows.
    pub(crate) fn bytes(&self) -> usize {
        self.elements.bytes
            + 8 * self.entries.len()
            + 16 * self.monomials.len()
            + 256 * self.pivots.len()
    }

    /// Adds the reducers, and numbers the columns by descending monomial.
    pub(crate) fn close(&mut self, limits: Limits<'_>) -> Result<(), Halt> {
        let mut column = 0;
        while column < self.pivots.len() {
            if column.is_multiple_of(STRIDE) {
                limits.check(self.work(), self.bytes())?;
            }
            if self.pivots[column].is_none()
                && let Some(index) = self.elements.reducer(self.monomial(column))
            {
                let reducer = &self.elements.polynomials[index as usize];
                self.pivots[column] = Some(self.multiple(reducer, column as u32)?);
            }
            column += 1;
        }
        let layout = &self.elements.layout;
        let mut ranked: Vec<_> =
            self.monomials.chunks_exact(layout.words).map(|m| layout.rank(m)).zip(0..).collect();
        ranked.sort_unstable_by_key(|&(rank, _)| std::cmp::Reverse(rank));
        for tied in ranked.chunk_by_mut(|a, b| a.0 == b.0) {
            tied.sort_unstable_by(|a, b| layout.compare(self.monomial(b.1), self.monomial(a.1)));
        }
        let order: Vec<usize> = ranked.into_iter().map(|(_, column)| column).collect();
        let mut places = std::mem::take(&mut self.slots);
        order.iter().zip(0..).for_each(|(&column, place)| places[column] = place);
        self.entries.iter_mut().for_each(|entry| *entry = places[*entry as usize]);
        self.pivots = order.iter().map(|&column| self.pivots[column]).collect();
        let mut monomials = Vec::with_capacity(self.monomials.len());
        order.iter().for_each(|&column| monomials.extend_from_slice(self.monomial(column)));
        self.monomials = monomials;
        Ok(())
    }

    /// The polynomial with these coefficients in these columns.
    pub(crate) fn polynomial(&self, columns: &[u32], coefficients: Vec<u32>) -> Packed {
        let mut monomials = Vec::with_capacity(columns.len() * self.elements.layout.words);
        columns
            .iter()
            .for_each(|&column| monomials.extend_from_slice(self.monomial(column as usize)));
        Packed { monomials, coefficients }
    }
}
