//! The polynomials of a basis, indexed by their leading monomials.

use crate::divisors::Divisors;
use crate::packed::{Layout, Packed};

#[derive(Clone, Debug)]
pub(crate) struct Elements {
    pub(crate) layout: Layout,
    /// Monic, in the order they were found.
    pub(crate) polynomials: Vec<Packed>,
    /// Those whose leading monomial no other divides, ascending.
    pub(crate) minimal: Vec<u32>,
    pub(crate) bytes: usize,
    /// The leading monomials side by side, which scans read faster.
    leads: Vec<u64>,
    divisors: Divisors,
}

impl Elements {
    pub(crate) fn new(layout: Layout) -> Self {
        let (polynomials, minimal, leads) = (Vec::new(), Vec::new(), Vec::new());
        Self { layout, polynomials, minimal, bytes: 0, leads, divisors: Divisors::default() }
    }

    #[inline(always)]
    pub(crate) fn lead(&self, index: u32) -> &[u64] {
        &self.leads[index as usize * self.layout.words..][..self.layout.words]
    }

    pub(crate) fn length(&self, index: u32) -> usize {
        self.polynomials[index as usize].coefficients.len()
    }

    /// Adds a polynomial whose leading monomial is no multiple of another.
    pub(crate) fn push(&mut self, polynomial: Packed) {
        let (index, lead) = (self.polynomials.len() as u32, polynomial.lead(&self.layout));
        let mut minimal = std::mem::take(&mut self.minimal);
        for other in minimal.extract_if(.., |&mut other| {
            self.layout.divides(lead, &self.leads[other as usize * lead.len()..][..lead.len()])
        }) {
            self.divisors.remove(
                self.layout.mask(self.polynomials[other as usize].lead(&self.layout)),
                other,
            );
        }
        minimal.push(index);
        self.minimal = minimal;
        self.divisors.insert(self.layout.mask(lead), index);
        self.leads.extend_from_slice(lead);
        self.bytes += polynomial.bytes();
        self.polynomials.push(polynomial);
    }

    /// Whether `accept` holds for some minimal element whose leading monomial divides `monomial`.
    #[inline]
    pub(crate) fn any_divisor(
        &self,
        monomial: &[u64],
        mut accept: impl FnMut(u32) -> bool,
    ) -> bool {
        self.divisors.any(self.layout.mask(monomial), &mut |index| {
            self.layout.divides(self.lead(index), monomial) && accept(index)
        })
    }

    /// A short element whose leading monomial divides `monomial`.
    pub(crate) fn reducer(&self, monomial: &[u64]) -> Option<u32> {
        /// In few variables hundreds of elements may divide, and comparing them all costs more than it saves.
        const CANDIDATES: usize = 8;
        let (mut best, mut seen): (Option<(usize, u32)>, _) = (None, 0);
        self.any_divisor(monomial, |index| {
            let own = (self.length(index), index);
            (best, seen) = (Some(best.map_or(own, |best| best.min(own))), seen + 1);
            seen == CANDIDATES
        });
        best.map(|(_, index)| index)
    }

    pub(crate) fn repack(&mut self, layout: Layout) {
        self.polynomials.iter_mut().for_each(|p| p.repack(&self.layout, &layout));
        self.leads = self.polynomials.iter().flat_map(|p| p.lead(&layout)).copied().collect();
        self.bytes = self.polynomials.iter().map(Packed::bytes).sum();
        self.layout = layout;
    }
}
