//! Finding the monomials that may divide a given one, in a tree that splits on bits of their masks.

/// A leaf is split once it has this many entries: scanning fewer is faster than descending.
const LEAF: usize = 24;

#[derive(Clone, Debug)]
pub(crate) enum Divisors {
    /// Masks, each with the number of its monomial.
    Leaf(Vec<(u64, u32)>),
    /// A bit, then the entries without it and with it.
    Fork(u64, Box<[Self; 2]>),
}

impl Default for Divisors {
    fn default() -> Self {
        Self::Leaf(Vec::new())
    }
}

impl Divisors {
    fn leaf(&mut self, mask: u64) -> &mut Self {
        match self {
            Self::Fork(bit, sides) => sides[usize::from(mask & *bit != 0)].leaf(mask),
            leaf => leaf,
        }
    }

    pub(crate) fn insert(&mut self, mask: u64, number: u32) {
        let node = self.leaf(mask);
        let Self::Leaf(entries) = node else { return };
        entries.push((mask, number));
        if !entries.len().is_multiple_of(LEAF) {
            return;
        }
        let balance = |bit: &u64| {
            let with = entries.iter().filter(|(mask, _)| mask & bit != 0).count();
            with.min(entries.len() - with)
        };
        if let Some(bit) = (0..64).map(|k| 1 << k).max_by_key(balance).filter(|b| balance(b) > 0) {
            let (with, without) = entries.iter().partition(|(mask, _)| mask & bit != 0);
            *node = Self::Fork(bit, Box::new([Self::Leaf(without), Self::Leaf(with)]));
        }
    }

    pub(crate) fn remove(&mut self, mask: u64, number: u32) {
        if let Self::Leaf(entries) = self.leaf(mask) {
            entries.retain(|entry| entry.1 != number);
        }
    }

    /// Whether `accept` holds for some entry whose mask lies within `mask`.
    pub(crate) fn any(&self, mask: u64, accept: &mut impl FnMut(u32) -> bool) -> bool {
        let mut node = self;
        loop {
            match node {
                Self::Leaf(entries) => {
                    return entries.iter().any(|&(own, number)| own & !mask == 0 && accept(number));
                }
                Self::Fork(bit, sides) => {
                    if mask & bit != 0 && sides[1].any(mask, accept) {
                        return true;
                    }
                    node = &sides[0];
                }
            }
        }
    }
}
