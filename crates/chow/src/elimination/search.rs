//! The points of a coset of a lattice that lie between bounds on some weights, one coordinate at a time.

use super::error::Result;
use implicitize_algebra::{Control, Monomial};
use implicitize_polytope::Error::Overflow;
use rand::RngExt;

/// A search of this many nodes takes a few milliseconds, less than an estimate of its size.
const SMALL_SEARCH: f64 = 1e5;
/// Nodes that may be visited for each point allowed; dead ends make up the difference.
const NODES_PER_POINT: f64 = 200.0;
/// The nodes that stand for a level in an estimate, which is then right to within about a fifth.
const SAMPLE: usize = 2000;
/// An estimate this far past its limit is believed.
const MARGIN: f64 = 1.25;

/// `low <= weights . exponents <= high`, with no negative weight.
pub(super) struct Bound {
    pub(super) weights: Vec<i64>,
    pub(super) low: i64,
    pub(super) high: i64,
}

pub(super) struct Search<'a> {
    /// The least and the greatest value of each coordinate.
    pub(super) ranges: Vec<[i64; 2]>,
    pub(super) bounds: Vec<Bound>,
    /// For each coordinate, the basis vector of the lattice that starts there.
    pub(super) steps: &'a [Option<Vec<i64>>],
    pub(super) control: &'a Control,
}

/// A point of the coset whose first coordinates are fixed.
#[derive(Clone)]
struct Node {
    point: Vec<i64>,
    /// Each bound less the fixed coordinates' weight, and less the most or least that the others can add.
    slacks: Vec<[i64; 2]>,
}

/// The points found, and how many more points and nodes there may be.
struct Listing {
    found: Vec<Monomial>,
    cap: usize,
    nodes: f64,
}

fn budget(cap: usize) -> f64 {
    NODES_PER_POINT * cap as f64 + SMALL_SEARCH
}

impl Search<'_> {
    /// The points of the coset of `origin`; `None` if they are more than `cap`, or take far longer than that many would.
    pub(super) fn points(&self, origin: Vec<i64>, cap: usize) -> Result<Option<Vec<Monomial>>> {
        let root = self.root(origin);
        let list = |nodes: f64| -> Result<_> {
            let mut listing = Listing { found: Vec::new(), cap, nodes };
            let complete =
                self.descend(&mut vec![root.clone(); self.ranges.len() + 1], &mut listing)?;
            Ok(complete.then_some(listing.found))
        };
        if let Some(found) = list(self.control.threshold(SMALL_SEARCH, 0.0))? {
            return Ok(Some(found));
        }
        let is_small = self.seems_within(root.point.clone(), cap)?;
        if is_small { list(2.0 * budget(cap)) } else { Ok(None) }
    }

    fn root(&self, origin: Vec<i64>) -> Node {
        let slack = |bound: &Bound| {
            let parts = bound.weights.iter().zip(&self.ranges);
            parts.fold([bound.low, bound.high], |[low, high], (weight, [least, most])| {
                [low - weight * most, high - weight * least]
            })
        };
        Node { point: origin, slacks: self.bounds.iter().map(slack).collect() }
    }

    /// The first value of the next coordinate, the stride, and the number of values.
    fn choices(&self, symbol: usize, node: &Node) -> [i64; 3] {
        let [least, most] = self.ranges[symbol];
        let (mut low, mut high) = (least, most);
        for (bound, [below, above]) in self.bounds.iter().zip(&node.slacks) {
            let weight = bound.weights[symbol];
            // Most bounds are slack, which a product shows faster than a quotient.
            if weight > 0 && -below < weight * (most - low) {
                low = most - (-below).div_euclid(weight);
            }
            if weight > 0 && *above < weight * (high - least) {
                high = least + above.div_euclid(weight);
            }
        }
        let own = node.point[symbol];
        let Some(step) = &self.steps[symbol] else {
            return [own, 1, i64::from((low..=high).contains(&own))];
        };
        let first = low + (own - low).rem_euclid(step[symbol]);
        [first, step[symbol], ((high - first).div_euclid(step[symbol]) + 1).max(0)]
    }

    /// Makes `child` the node below `parent` with this value.
    fn fix(&self, symbol: usize, value: i64, parent: &Node, child: &mut Node) -> Result<()> {
        child.point.copy_from_slice(&parent.point);
        if let Some(step) = &self.steps[symbol] {
            let times = (value - parent.point[symbol]) / step[symbol];
            for (entry, &by) in child.point.iter_mut().zip(step).skip(symbol) {
                let Some(sum) = by.checked_mul(times).and_then(|x| entry.checked_add(x)) else {
                    return Err(Overflow.into());
                };
                *entry = sum;
            }
        }
        let [least, most] = self.ranges[symbol];
        for ((slack, [low, high]), bound) in
            child.slacks.iter_mut().zip(&parent.slacks).zip(&self.bounds)
        {
            let weight = bound.weights[symbol];
            *slack = [low + weight * (most - value), high + weight * (least - value)];
        }
        Ok(())
    }

    /// Lists the points below the first node of `path`; the others are room to work in. False if the listing is full.
    fn descend(&self, path: &mut [Node], listing: &mut Listing) -> Result<bool> {
        let symbol = self.ranges.len() + 1 - path.len();
        let Some((node, below)) = path.split_first_mut() else { return Ok(true) };
        listing.nodes -= 1.0;
        if below.is_empty() {
            listing.found.push(node.point.iter().map(|&power| power as u32).collect());
            return Ok(listing.found.len() <= listing.cap);
        }
        self.control.checkpoint()?;
        let [first, stride, count] = self.choices(symbol, node);
        for k in 0..count {
            self.fix(symbol, first + k * stride, node, &mut below[0])?;
            if !self.descend(below, listing)? || listing.nodes < 0.0 {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether [`points`](Self::points) is likely to succeed, judged by an even sample of each level of its tree.
    pub(super) fn seems_within(&self, origin: Vec<i64>, cap: usize) -> Result<bool> {
        let (mut level, mut width, mut nodes) = (vec![self.root(origin)], 1.0, budget(cap));
        let mut random = self.control.random(0);
        for symbol in 0..self.ranges.len() {
            let choices: Vec<_> = level.iter().map(|node| self.choices(symbol, node)).collect();
            let children: f64 = choices.iter().map(|[_, _, count]| *count as f64).sum();
            width *= children / level.len() as f64;
            nodes -= width;
            if nodes < 0.0 || children == 0.0 {
                return Ok(nodes >= 0.0);
            }
            let (gap, mut sample) = ((children / SAMPLE as f64).max(1.0), Vec::new());
            let mut place = random.random::<f64>() * gap;
            for (node, [first, stride, count]) in level.iter().zip(choices) {
                while place < count as f64 {
                    let mut child = node.clone();
                    self.fix(symbol, first + place as i64 * stride, node, &mut child)?;
                    sample.push(child);
                    // Uneven gaps keep the sample from falling in step with the tree.
                    place += if gap == 1.0 { gap } else { gap * random.random_range(0.5..1.5) };
                }
                place -= count as f64;
            }
            level = sample;
        }
        Ok(width <= MARGIN * cap as f64)
    }
}
