//! The set of stray points.

/// The points that a fit ignored, by their places in the input, from 0. It takes one bit for each point.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Outliers {
    words: Vec<u64>,
    threshold: f64,
}

impl Outliers {
    pub(super) fn beyond(threshold: f64) -> Self {
        Self { words: Vec::new(), threshold }
    }

    pub(super) fn insert(&mut self, place: usize) {
        self.words.resize(self.words.len().max(place / 64 + 1), 0);
        self.words[place / 64] |= 1 << (place % 64);
    }

    /// The distance beyond which a point was a stray: the one given, or the one found.
    pub fn threshold(&self) -> f64 {
        self.threshold
    }

    /// Whether the point at this place is one.
    pub fn contains(&self, place: usize) -> bool {
        self.words.get(place / 64).is_some_and(|word| word >> (place % 64) & 1 == 1)
    }

    /// How many there are.
    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// Their places, ascending.
    pub fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        (0..64 * self.words.len()).filter(|&place| self.contains(place))
    }
}
