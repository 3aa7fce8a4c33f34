//! Mixed cells of `n` point sets in `n`-space, followed as the lifting changes.
//!
//! A mixed cell takes an edge from each set, such that one linear form plus the heights is least
//! on those edges. Heights move along a segment; a cell lasts until another point comes down to
//! its edge's level, and then that point replaces either end of the edge (a tropical homotopy).
//! Point `i` is also raised by `ε^(i+1)`, so that no ties remain and points may be repeated.

use crate::Result;
use crate::int::{Int, add_multiple, difference, dot, negated, unit};
use crate::lattice::DualBasis;
use implicitize_algebra::Control;
use itertools::{EitherOrBoth, Itertools};
use smallvec::SmallVec;
use std::cmp::Ordering;

/// A linear form in the heights, as (point, coefficient) in increasing order of point.
type Circuit = SmallVec<[(usize, Int); 10]>;

/// One edge `[tail, head]` from each set.
#[derive(Clone, Debug)]
pub(crate) struct Cell {
    edges: SmallVec<[[usize; 2]; 6]>,
    basis: DualBasis,
}

impl Cell {
    pub(crate) fn volume(&self) -> &Int {
        &self.basis.determinant
    }

    /// The lifted points as seen along the cell's normal.
    fn view<'a>(&'a self, points: &'a [Vec<Int>], heights: &'a [Int]) -> View<'a> {
        let mut normal: SmallVec<_> = self.edges.iter().map(|_| Int::ZERO).collect();
        for (slot, &[tail, head]) in self.edges.iter().enumerate() {
            if heights[tail] != heights[head] {
                let drop = &heights[tail] - &heights[head];
                add_multiple(&mut normal, &drop, self.basis.column(slot));
            }
        }
        View { points, heights, normal, scale: self.volume() }
    }

    /// The level of `point` above `anchor`, as a form in the heights.
    fn circuit(&self, points: &[Vec<Int>], point: usize, anchor: usize) -> Circuit {
        let mut circuit = Circuit::new();
        let mut anchor_weight = -self.volume();
        for (slot, &[tail, head]) in self.edges.iter().enumerate() {
            let column = self.basis.column(slot);
            let along = &dot(column, &points[point]) - &dot(column, &points[anchor]);
            circuit.push((head, -&along));
            if tail == anchor {
                anchor_weight = &anchor_weight + &along;
            } else {
                circuit.push((tail, along));
            }
        }
        circuit.extend([(anchor, anchor_weight), (point, self.volume().clone())]);
        circuit.retain(|(_, weight)| !weight.is_zero());
        circuit.sort_unstable_by_key(|(point, _)| *point);
        circuit
    }

    /// Whether `point`, whose level exceeds the anchor's by `excess`, is below it once perturbed.
    fn is_below(&self, points: &[Vec<Int>], excess: &Int, point: usize, anchor: usize) -> bool {
        excess.sign().then_with(|| self.circuit(points, point, anchor)[0].1.sign()).is_lt()
    }

    /// The lowest point, along the cell's normal, of a set that gives it no edge.
    pub(crate) fn lowest(&self, points: &[Vec<Int>], heights: &[Int], set: &[usize]) -> usize {
        let view = self.view(points, heights);
        let mut best = (set[0], view.level(set[0]));
        for &point in &set[1..] {
            let level = view.level(point);
            if self.is_below(points, &(&level - &best.1), point, best.0) {
                best = (point, level);
            }
        }
        best.0
    }

    fn with_edge(mut self, slot: usize, edge: [usize; 2], coordinates: &[Int]) -> Cell {
        self.edges[slot] = edge;
        self.basis.exchange(slot, coordinates);
        self
    }
}

struct View<'a> {
    points: &'a [Vec<Int>],
    heights: &'a [Int],
    normal: SmallVec<[Int; 6]>,
    scale: &'a Int,
}

impl View<'_> {
    #[inline]
    fn level(&self, point: usize) -> Int {
        &dot(&self.normal, &self.points[point]) + &(self.scale * &self.heights[point])
    }
}

/// A point that reaches its set's edge at time `gap / speed`, up to the perturbation.
struct Arrival {
    slot: usize,
    point: usize,
    gap: Int,
    speed: Int,
}

/// A change of heights on the points; `sets` lists the points of each of the `n` sets.
pub(crate) struct Homotopy<'a> {
    pub(crate) points: &'a [Vec<Int>],
    pub(crate) sets: &'a [Vec<usize>],
    pub(crate) from: &'a [Int],
    pub(crate) to: &'a [Int],
}

impl Homotopy<'_> {
    /// Turns the mixed cells of the first heights into those of the second.
    pub(crate) fn follow(
        &self,
        mut cells: Vec<Cell>,
        control: &Control,
        mut arrive: impl FnMut(Cell),
    ) -> Result<()> {
        let mut steps = 0usize;
        while let Some(cell) = cells.pop() {
            steps += 1;
            if steps.is_multiple_of(crate::POLL as _) {
                control.checkpoint()?;
            }
            match self.first_arrival(&cell) {
                Some(arrival) => self.flip(cell, &arrival, &mut cells),
                None => arrive(cell),
            }
        }
        Ok(())
    }

    fn first_arrival(&self, cell: &Cell) -> Option<Arrival> {
        let (start, end) = (cell.view(self.points, self.from), cell.view(self.points, self.to));
        let mut first: Option<Arrival> = None;
        for (slot, (set, &[tail, head])) in self.sets.iter().zip(&cell.edges).enumerate() {
            let (start_floor, end_floor) = (start.level(tail), end.level(tail));
            for &point in set.iter().filter(|&&point| point != tail && point != head) {
                let excess = &end.level(point) - &end_floor;
                if excess.sign().is_gt() {
                    continue;
                }
                let gap = &start.level(point) - &start_floor;
                let speed = &gap - &excess;
                if speed.sign().is_gt() && cell.is_below(self.points, &excess, point, tail) {
                    let arrival = Arrival { slot, point, gap, speed };
                    if first.as_ref().is_none_or(|first| self.order(cell, &arrival, first).is_lt())
                    {
                        first = Some(arrival);
                    }
                }
            }
        }
        first
    }

    fn order(&self, cell: &Cell, a: &Arrival, b: &Arrival) -> Ordering {
        let compare = |x: &Int, y: &Int| Int::cross(x, &b.speed, y, &a.speed).sign();
        compare(&a.gap, &b.gap).then_with(|| {
            let [left, right] = [a, b].map(|arrival| {
                cell.circuit(self.points, arrival.point, cell.edges[arrival.slot][0])
            });
            let terms = left.iter().merge_join_by(&right, |x, y| x.0.cmp(&y.0));
            let mut orders = terms.map(|term| match term {
                EitherOrBoth::Both(x, y) => compare(&x.1, &y.1),
                EitherOrBoth::Left(x) => x.1.sign(),
                EitherOrBoth::Right(y) => y.1.sign().reverse(),
            });
            orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
        })
    }

    /// Crosses the wall. The arriving point replaces each end whose weight in the circuit is
    /// negative. An end of positive weight marks a second cell that meets the same wall from the
    /// same side, and only one of the two goes on.
    fn flip(&self, cell: Cell, &Arrival { slot, point, .. }: &Arrival, cells: &mut Vec<Cell>) {
        let [tail, head] = cell.edges[slot];
        let from_tail =
            cell.basis.coordinates(&difference(&self.points[point], &self.points[tail]));
        let head_weight = from_tail[slot].sign().reverse();
        let tail_weight = from_tail[slot].cmp(cell.volume());
        if (head_weight.is_gt() && head > point) || (tail_weight.is_gt() && tail > point) {
            return;
        }
        let replace_tail = |cell: Cell| {
            let mut to_head = negated(&from_tail);
            to_head[slot] = &to_head[slot] + cell.volume();
            cell.with_edge(slot, [point, head], &to_head)
        };
        if head_weight.is_ge() {
            return cells.push(replace_tail(cell));
        }
        if tail_weight.is_lt() {
            cells.push(replace_tail(cell.clone()));
        }
        cells.push(cell.with_edge(slot, [tail, point], &from_tail));
    }
}

/// Visits the mixed cells for heights that are all zero.
///
/// Each set is wrapped in a simplex. The simplices start low, where they have a single mixed
/// cell, and end high, where the cells that still use them are no cells of the sets.
pub(crate) fn initial_cells(
    points: &[Vec<Int>],
    sets: &[Vec<usize>],
    control: &Control,
    mut visit: impl FnMut(Cell),
) -> Result<()> {
    let (own, dimension) = (points.len(), sets.len());
    let (mut points, mut sets) = (points.to_vec(), sets.to_vec());
    let (mut from, mut to) = (vec![Int::ONE; own], vec![Int::ZERO; own]);
    let mut cell = Cell { edges: SmallVec::new(), basis: DualBasis::identity(dimension) };
    for (slot, set) in sets.iter_mut().enumerate() {
        let simplex = enclosing_simplex(&set.iter().map(|&point| &points[point][..]).collect_vec());
        let edge = difference(&simplex[slot + 1], &simplex[0]);
        cell.basis.exchange(slot, &cell.basis.coordinates(&edge));
        cell.edges.push([points.len(), points.len() + slot + 1]);
        from.extend((0..=dimension).map(|i| Int::from(i64::from(i != 0 && i != slot + 1))));
        set.extend(points.len()..=points.len() + dimension);
        points.extend(simplex);
    }
    to.resize(points.len(), Int::ONE);
    let homotopy = Homotopy { points: &points, sets: &sets, from: &from, to: &to };
    homotopy.follow(vec![cell], control, |cell| {
        if cell.edges.iter().flatten().all(|&point| point < own) {
            visit(cell);
        }
    })
}

/// A corner, then one vertex along each axis from it.
fn enclosing_simplex(points: &[&[Int]]) -> Vec<Vec<Int>> {
    let dimension = points[0].len();
    let least = |axis| points.iter().map(|point| &point[axis]).fold(&points[0][axis], Ord::min);
    let corner = (0..dimension).map(|axis| Int::clone(least(axis))).collect_vec();
    let ones = vec![Int::ONE; dimension];
    let reach = points.iter().map(|point| dot(&ones, &difference(point, &corner)));
    let size = reach.fold(Int::ONE, Ord::max);
    let mut simplex = vec![corner; dimension + 1];
    for axis in 0..dimension {
        add_multiple(&mut simplex[axis + 1], &size, &unit(dimension, axis));
    }
    simplex
}
