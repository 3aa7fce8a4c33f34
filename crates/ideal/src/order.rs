//! Monomial orders.

/// A weighted reverse lexicographic order, in one block or two.
///
/// Of two monomials of one weighted degree, the greater has the lower power of the last variable in
/// which they differ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Order {
    pub(crate) weights: Vec<u32>,
    pub(crate) eliminated: usize,
    /// Whether ties in the eliminated variables are broken before the others are looked at.
    pub(crate) is_block: bool,
}

impl Order {
    /// The graded reverse lexicographic order.
    pub fn grevlex(variables: usize) -> Self {
        Self::weighted(vec![1; variables])
    }

    /// The same with a weight for each variable. Panics if one is zero.
    pub fn weighted(weights: Vec<u32>) -> Self {
        assert!(!weights.contains(&0), "weights must be positive");
        Self { weights, eliminated: 0, is_block: false }
    }

    /// The block order that compares the first `count` variables, and then the others.
    pub fn eliminating(self, count: usize) -> Self {
        Self { is_block: true, ..self.eliminating_by_degree(count) }
    }

    /// Bayer and Stillman's order: the degree in the first `count` variables, and then this order.
    ///
    /// It eliminates them too, often with a smaller basis if the ideal is homogeneous.
    pub fn eliminating_by_degree(self, count: usize) -> Self {
        assert!(count <= self.variables(), "there are only {} variables", self.variables());
        Self { eliminated: count, is_block: false, ..self }
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.weights.len()
    }
}
