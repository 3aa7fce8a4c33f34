//! Monomials packed into words, so that a product is a sum and a comparison reads a few words.
//!
//! Word 0 holds the weighted degree, and above it the degree in the eliminated variables. The others
//! hold exponents in lanes of equal width. Each lane's top bit stays clear: it takes the borrow of a
//! subtraction, and shows when a product has outgrown the lanes.

use std::cmp::Ordering;

use crate::{Order, Powers};

/// The top bits of the two degrees.
const DEGREE_GUARDS: u64 = 1 << 63 | 1 << 31;
/// The widths of a lane, in bits.
const WIDTHS: [u32; 4] = [4, 8, 16, 32];

/// An exponent or a degree is too large for the layout.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Overflow;

#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub(crate) order: Order,
    /// The words in a monomial.
    pub(crate) words: usize,
    bits: u32,
    /// The top bit of each lane.
    guards: u64,
    /// The first word after the first block, and the unused lanes before it.
    split: usize,
    padding: usize,
    /// The bits that each variable has in a divisibility mask.
    mask_bits: usize,
}

impl Layout {
    pub(crate) fn new(order: Order) -> Self {
        Self::with_bits(order, WIDTHS[0])
    }

    fn with_bits(order: Order, bits: u32) -> Self {
        let (lanes, variables) = ((64 / bits) as usize, order.variables());
        let block = if order.is_block { order.eliminated } else { 0 };
        let padding = block.next_multiple_of(lanes) - block;
        Self {
            words: 1 + (variables + padding).div_ceil(lanes),
            bits,
            guards: (u64::MAX / ((1 << bits) - 1)) << (bits - 1),
            split: 1 + block.div_ceil(lanes),
            padding,
            mask_bits: (64 / variables.max(1)).clamp(1, 16),
            order,
        }
    }

    /// The layout with the next wider lanes.
    pub(crate) fn widened(&self) -> Option<Self> {
        let bits = WIDTHS.into_iter().find(|&bits| bits > self.bits)?;
        Some(Self::with_bits(self.order.clone(), bits))
    }

    /// Appends a monomial to `words`.
    pub(crate) fn pack(&self, powers: &[(u32, u32)], words: &mut Vec<u64>) -> Result<(), Overflow> {
        let start = words.len();
        words.resize(start + self.words, 0);
        for &(variable, exponent) in powers {
            let variable = variable as usize;
            let degree = u64::from(exponent) * u64::from(self.order.weights[variable]);
            if exponent >> (self.bits - 1) != 0
                || (degree + (words[start] & 0xffff_ffff)) >> 31 != 0
            {
                return Err(Overflow);
            }
            let is_first = variable < self.order.eliminated;
            let place = (variable + if is_first { 0 } else { self.padding }) * self.bits as usize;
            words[start + 1 + place / 64] |= u64::from(exponent) << (place % 64);
            words[start] += if is_first { degree << 32 | degree } else { degree };
        }
        Ok(())
    }

    /// Calls `visit` with each variable that occurs, ascending, and its exponent.
    #[inline(always)]
    pub(crate) fn for_each_power(&self, monomial: &[u64], mut visit: impl FnMut(usize, u32)) {
        let (lane, shift) = ((1 << self.bits) - 1, self.bits.trailing_zeros());
        for (index, &word) in monomial.iter().enumerate().skip(1) {
            let first =
                (((index - 1) * 64) >> shift) - if index < self.split { 0 } else { self.padding };
            let mut rest = word;
            while rest != 0 {
                let place = rest.trailing_zeros() & !(self.bits - 1);
                visit(first + (place >> shift) as usize, (rest >> place & lane) as u32);
                rest &= !(lane << place);
            }
        }
    }

    pub(crate) fn powers(&self, monomial: &[u64]) -> Powers {
        let mut powers = Powers::new();
        self.for_each_power(monomial, |variable, exponent| {
            powers.push((variable as u32, exponent))
        });
        powers
    }

    /// Bits such that those of a divisor are among those of its multiple.
    #[inline]
    pub(crate) fn mask(&self, monomial: &[u64]) -> u64 {
        let mut mask = 0;
        self.for_each_power(monomial, |variable, exponent| {
            // The thresholds are 1, 2, 3, 4, 6, 8, 12, 16 and so on.
            let log = exponent.ilog2();
            let passed = if log == 0 { 1 } else { 2 * log + (exponent >> (log - 1) & 1) };
            let ones = (1u64 << (passed as usize).min(self.mask_bits)) - 1;
            mask |= ones << (variable * self.mask_bits % 64);
        });
        mask
    }

    /// Fills in the degrees of a monomial from its exponents.
    pub(crate) fn weigh(&self, monomial: &mut [u64]) {
        let mut degrees = 0;
        self.for_each_power(monomial, |variable, exponent| {
            let degree = u64::from(exponent) * u64::from(self.order.weights[variable]);
            degrees +=
                if variable < self.order.eliminated { degree << 32 | degree } else { degree };
        });
        monomial[0] = degrees;
    }

    #[inline(always)]
    pub(crate) fn has_overflowed(&self, monomial: &[u64]) -> bool {
        let lanes = monomial[1..].iter().fold(0, |all, word| all | word);
        monomial[0] & DEGREE_GUARDS | lanes & self.guards != 0
    }

    #[inline(always)]
    pub(crate) fn divides(&self, divisor: &[u64], multiple: &[u64]) -> bool {
        let fits = |(a, b): (&u64, &u64)| ((b | self.guards) - a) & self.guards == self.guards;
        divisor[1..].iter().zip(&multiple[1..]).all(fits)
    }

    /// In each lane, by how much `a` exceeds `b`: a word of a / gcd(a, b).
    #[inline(always)]
    pub(crate) fn excess(&self, a: u64, b: u64) -> u64 {
        let difference = (a | self.guards) - b;
        difference & self.fill(difference & self.guards)
    }

    /// All of each lane whose guard is given, but the guard.
    #[inline(always)]
    fn fill(&self, guards: u64) -> u64 {
        guards - (guards >> (self.bits - 1))
    }

    /// If this word is one variable to the first power, all of its lane.
    #[inline(always)]
    pub(crate) fn lone_variable(&self, word: u64) -> Option<u64> {
        let is_lone =
            word & word.wrapping_sub(1) == 0 && word & self.guards >> (self.bits - 1) != 0;
        is_lone.then(|| self.fill(word << (self.bits - 1)))
    }

    /// Writes the least common multiple of `a` and `b`.
    pub(crate) fn lcm(&self, a: &[u64], b: &[u64], lcm: &mut [u64]) {
        (1..self.words).for_each(|k| lcm[k] = b[k] + self.excess(a[k], b[k]));
        self.weigh(lcm);
    }

    /// Whether `multiple` is the least common multiple of `a` and `b`.
    #[inline]
    pub(crate) fn is_lcm(&self, a: &[u64], b: &[u64], multiple: &[u64]) -> bool {
        (1..self.words).all(|k| multiple[k] == b[k] + self.excess(a[k], b[k]))
    }

    /// The first two words that [`Self::compare`] reads, which decide most comparisons.
    #[inline]
    pub(crate) fn rank(&self, monomial: &[u64]) -> u128 {
        let (degree, word) = match self.split {
            1 => (monomial[0], monomial[self.words - 1]),
            split => (monomial[0] >> 32, monomial[split - 1]),
        };
        u128::from(degree) << 64 | u128::from(!word)
    }

    #[inline]
    pub(crate) fn compare(&self, a: &[u64], b: &[u64]) -> Ordering {
        let reverse =
            |from: usize, to: usize| b[from..to].iter().rev().cmp(a[from..to].iter().rev());
        ((a[0] >> 32).cmp(&(b[0] >> 32)))
            .then_with(|| reverse(1, self.split))
            .then_with(|| a[0].cmp(&b[0]))
            .then_with(|| reverse(self.split, self.words))
    }
}

/// The weighted degree of a packed monomial.
#[inline(always)]
pub(crate) fn degree(monomial: &[u64]) -> u32 {
    monomial[0] as u32
}

/// A polynomial with packed monomials, descending.
#[derive(Clone, Debug, Default)]
pub(crate) struct Packed {
    pub(crate) monomials: Vec<u64>,
    pub(crate) coefficients: Vec<u32>,
}

impl Packed {
    pub(crate) fn new(terms: &[(Powers, u32)], layout: &Layout) -> Result<Self, Overflow> {
        let mut words = Vec::with_capacity(terms.len() * layout.words);
        terms.iter().try_for_each(|(powers, _)| layout.pack(powers, &mut words))?;
        let mut sorted: Vec<_> = words.chunks(layout.words).zip(terms).collect();
        sorted.sort_by(|a, b| layout.compare(b.0, a.0));
        Ok(Self {
            monomials: sorted.iter().flat_map(|(monomial, _)| *monomial).copied().collect(),
            coefficients: sorted.iter().map(|(_, term)| term.1).collect(),
        })
    }

    pub(crate) fn terms(&self, layout: &Layout) -> Vec<(Powers, u32)> {
        let monomials = self.monomials.chunks(layout.words).map(|monomial| layout.powers(monomial));
        monomials.zip(self.coefficients.iter().copied()).collect()
    }

    pub(crate) fn repack(&mut self, from: &Layout, to: &Layout) {
        *self = Self::new(&self.terms(from), to).expect("the new lanes are wider");
    }

    pub(crate) fn lead(&self, layout: &Layout) -> &[u64] {
        &self.monomials[..layout.words]
    }

    pub(crate) fn bytes(&self) -> usize {
        8 * self.monomials.len() + 4 * self.coefficients.len()
    }
}
