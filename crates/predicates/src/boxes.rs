//! Axis-parallel boxes, and a bounding-volume hierarchy over them.

use smallvec::SmallVec;

use crate::net::vector::{Vector, add, length, sub};

#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub low: Vector,
    pub high: Vector,
}

impl Bounds {
    pub const EVERYTHING: Self = Self { low: [f64::NEG_INFINITY; 3], high: [f64::INFINITY; 3] };

    #[inline]
    pub fn around(points: impl IntoIterator<Item = Vector>) -> Self {
        let (mut low, mut high) = (Self::EVERYTHING.high, Self::EVERYTHING.low);
        for point in points {
            for k in 0..3 {
                low[k] = if point[k] < low[k] { point[k] } else { low[k] };
                high[k] = if point[k] > high[k] { point[k] } else { high[k] };
            }
        }
        Self { low, high }
    }

    pub fn shifted(&self, by: Vector) -> Self {
        Self { low: add(self.low, by), high: add(self.high, by) }
    }

    #[inline]
    pub fn centre(&self) -> Vector {
        let middle = |k: usize| self.low[k].midpoint(self.high[k]);
        [middle(0), middle(1), middle(2)]
    }

    #[inline]
    pub fn diagonal(&self) -> f64 {
        length(sub(self.high, self.low))
    }

    /// The distance from a point to the box.
    #[inline]
    pub fn distance(&self, point: Vector) -> f64 {
        let gap = |k: usize| (self.low[k] - point[k]).max(point[k] - self.high[k]).max(0.0);
        length([gap(0), gap(1), gap(2)])
    }

    /// Whether the boxes come within `margin` of each other in every coordinate.
    pub fn meets(&self, other: &Self, margin: f64) -> bool {
        (0..3)
            .all(|k| self.low[k] <= other.high[k] + margin && other.low[k] <= self.high[k] + margin)
    }

    /// The least and greatest t ≥ 0 of a ray in the box widened by `margin`; the wrong way round if it
    /// misses. `slowness` holds the reciprocals of its direction.
    #[inline(always)]
    pub fn chord(&self, origin: Vector, slowness: Vector, margin: f64) -> [f64; 2] {
        let (mut enter, mut leave) = (0.0, f64::INFINITY);
        for k in 0..3 {
            let a = (self.low[k] - margin - origin[k]) * slowness[k];
            let b = (self.high[k] + margin - origin[k]) * slowness[k];
            let (near, far) = if slowness[k] < 0.0 { (b, a) } else { (a, b) };
            enter = if near > enter { near } else { enter };
            leave = if far < leave { far } else { leave };
        }
        [enter, leave]
    }
}

/// A binary tree of boxes, stored in preorder.
#[derive(Debug)]
pub struct Hierarchy {
    nodes: Vec<Node>,
}

#[derive(Debug)]
struct Node {
    bounds: Bounds,
    /// The number of leaves below; the subtree has one node fewer than twice as many.
    leaves: usize,
    /// For a leaf, the index of its box.
    item: usize,
}

impl Hierarchy {
    /// There must be at least one box.
    pub fn new(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        let mut tree = Self { nodes: Vec::new() };
        tree.grow(&mut boxes.into_iter().enumerate().collect::<Vec<_>>());
        tree
    }

    /// Splits at the median along the direction in which the centres spread most.
    fn grow(&mut self, items: &mut [(usize, Bounds)]) {
        let bounds = Bounds::around(items.iter().flat_map(|(_, bounds)| [bounds.low, bounds.high]));
        self.nodes.push(Node { bounds, leaves: items.len(), item: items[0].0 });
        if items.len() > 1 {
            let centres = Bounds::around(items.iter().map(|(_, bounds)| bounds.centre()));
            let spread = sub(centres.high, centres.low);
            let axis = (0..3).max_by(|&a, &b| spread[a].total_cmp(&spread[b])).unwrap_or(0);
            let half = items.len() / 2;
            items.select_nth_unstable_by(half, |a, b| {
                a.1.centre()[axis].total_cmp(&b.1.centre()[axis])
            });
            self.grow(&mut items[..half]);
            self.grow(&mut items[half..]);
        }
    }

    pub fn bounds(&self) -> &Bounds {
        &self.nodes[0].bounds
    }

    /// Visits the indices of the boxes that pass a test which larger boxes pass too.
    pub fn each(&self, passes: impl Fn(&Bounds) -> bool, mut visit: impl FnMut(usize)) {
        let mut index = 0;
        while let Some(node) = self.nodes.get(index) {
            let is_open = passes(&node.bounds);
            if is_open && node.leaves == 1 {
                visit(node.item);
            }
            index += if is_open { 1 } else { 2 * node.leaves - 1 };
        }
    }

    /// The indices of [`each`](Self::each), in increasing order.
    pub fn select(&self, passes: impl Fn(&Bounds) -> bool) -> Vec<usize> {
        let mut selected = Vec::new();
        self.each(passes, |item| selected.push(item));
        selected.sort_unstable();
        selected
    }

    /// Branch and bound: visits the boxes whose `key` is at most the bound that `visit` last
    /// returned, the lesser of two subtrees first. A larger box must not have a greater key.
    pub fn least_first(&self, key: impl Fn(&Bounds) -> f64, mut visit: impl FnMut(usize) -> f64) {
        let entry = |index: usize| (index, key(&self.nodes[index].bounds));
        let mut pending = SmallVec::<[(usize, f64); 32]>::from_slice(&[entry(0)]);
        let mut bound = f64::MAX;
        while let Some((index, least)) = pending.pop() {
            let node = &self.nodes[index];
            if least > bound {
                continue;
            } else if node.leaves == 1 {
                bound = visit(node.item);
                continue;
            }
            let (left, right) = (entry(index + 1), entry(index + 2 * (node.leaves / 2)));
            pending.push(if left.1 <= right.1 { right } else { left });
            pending.push(if left.1 <= right.1 { left } else { right });
        }
    }
}
