//! The convex hull of a set known only through an oracle that minimises linear forms over it.
//!
//! A simplex spanning the affine hull is grown first. Then the oracle is asked about each facet's
//! normal: it either confirms the facet or gives a point beyond it, which is added by one step of
//! the double description method. Facets need not be simplices, so degeneracy costs nothing.

use crate::Result;
use crate::int::{Int, add_multiple, difference, dot, negated, primitive};
use crate::lattice::DualBasis;
use implicitize_algebra::Control;
use itertools::Itertools;

/// The inequality `normal . x >= level`, with a primitive normal.
#[derive(Clone, Debug)]
pub(crate) struct Face {
    pub(crate) normal: Vec<Int>,
    pub(crate) level: Int,
    /// The points where it is tight, in increasing order.
    pub(crate) points: Vec<usize>,
}

impl Face {
    fn through(normal: Vec<Int>, point: &[Int], points: Vec<usize>) -> Face {
        let normal = primitive(normal);
        Face { level: dot(&normal, point), normal, points }
    }

    #[inline]
    pub(crate) fn slack(&self, point: &[Int]) -> Int {
        &dot(&self.normal, point) - &self.level
    }
}

/// Both descriptions of a polytope.
#[derive(Clone, Debug)]
pub(crate) struct Hull {
    /// In lexicographic order.
    pub(crate) vertices: Vec<Vec<Int>>,
    /// Their normals involve only the first coordinates that are independent on the polytope.
    pub(crate) facets: Vec<Face>,
    /// A basis of the forms that are constant on the polytope.
    pub(crate) constant_forms: Vec<Vec<Int>>,
}

impl Hull {
    /// `oracle(w)` is a point of the set at which `w` is least; it need not be a vertex.
    pub(crate) fn from_oracle(
        ambient: usize,
        control: &Control,
        mut oracle: impl FnMut(&[Int]) -> Result<Vec<Int>>,
    ) -> Result<Hull> {
        let (mut builder, constant_forms) = Builder::simplex(ambient, &mut oracle)?;
        while let Some(index) = builder.unconfirmed.pop() {
            let Some(facet) = &builder.facets[index] else { continue };
            let point = oracle(&facet.normal)?;
            if facet.slack(&point).sign().is_lt() {
                builder.insert(point, index);
                control.reserve(builder.bytes as f64, "the polytope's facets")?;
                if builder.points.len().is_multiple_of(256) {
                    control.report("finding vertices", builder.points.len() as u64, None)?;
                }
            }
            control.checkpoint()?;
        }
        let (vertices, facets) = builder.finish();
        Ok(Hull { vertices, facets, constant_forms })
    }

    /// The hull of at least one point.
    pub(crate) fn from_points(points: &[Vec<Int>], control: &Control) -> Result<Hull> {
        Hull::from_oracle(points[0].len(), control, |form| Ok(lowest(points, form).to_vec()))
    }
}

/// The lexicographically first of the points at which a form is least, which is a vertex.
pub(crate) fn lowest<'a>(points: &'a [Vec<Int>], form: &[Int]) -> &'a [Int] {
    points.iter().min_by_key(|point| (dot(form, point), *point)).map_or(&[], Vec::as_slice)
}

pub(crate) fn common(a: &[usize], b: &[usize]) -> Vec<usize> {
    a.iter().copied().filter(|point| b.binary_search(point).is_ok()).collect()
}

/// The sorted sets that lie in no other, each once, with their labels.
pub(crate) fn maximal<T>(mut sets: Vec<(Vec<usize>, T)>) -> Vec<(Vec<usize>, T)> {
    sets.sort_by_key(|(set, _)| std::cmp::Reverse(set.len()));
    let mut kept: Vec<(Vec<usize>, T)> = Vec::new();
    for (set, label) in sets {
        let within = |larger: &[usize]| set.iter().all(|p| larger.binary_search(p).is_ok());
        if !kept.iter().any(|(larger, _)| within(larger)) {
            kept.push((set, label));
        }
    }
    kept
}

/// The hull of the points found so far.
struct Builder {
    dimension: usize,
    points: Vec<Vec<Int>>,
    /// A facet that is cut off leaves `None`, so that indices stay valid.
    facets: Vec<Option<Face>>,
    /// For each point, the facets through it.
    stars: Vec<Vec<usize>>,
    unconfirmed: Vec<usize>,
    /// For each facet, a counter that is zero between searches.
    shared: Vec<usize>,
    bytes: usize,
}

impl Builder {
    /// A simplex that spans the set's affine hull, and the forms that are constant on the set.
    fn simplex(
        ambient: usize,
        oracle: &mut impl FnMut(&[Int]) -> Result<Vec<Int>>,
    ) -> Result<(Builder, Vec<Vec<Int>>)> {
        let apex = oracle(&vec![Int::ZERO; ambient])?;
        let mut points = vec![apex.clone()];
        let mut basis = DualBasis::identity(ambient);
        let (mut slots, mut constant_forms) = (Vec::new(), Vec::new());
        for slot in 0..ambient {
            // This form is constant on the points so far.
            let form = primitive(basis.column(slot).to_vec());
            let mut point = oracle(&negated(&form))?;
            if dot(&form, &point) == dot(&form, &apex) {
                point = oracle(&form)?;
            }
            if dot(&form, &point) == dot(&form, &apex) {
                constant_forms.push(form);
            } else {
                basis.exchange(slot, &basis.coordinates(&difference(&point, &apex)));
                slots.push(slot);
                points.push(point);
            }
        }
        let mut normals = vec![vec![Int::ZERO; ambient]];
        for &slot in &slots {
            add_multiple(&mut normals[0], &Int::from(-1), basis.column(slot));
            normals.push(basis.column(slot).to_vec());
        }
        let mut builder = Builder {
            dimension: slots.len(),
            stars: vec![Vec::new(); points.len()],
            points,
            facets: Vec::new(),
            unconfirmed: Vec::new(),
            shared: Vec::new(),
            bytes: 0,
        };
        for (opposite, normal) in normals.into_iter().enumerate() {
            let others = (0..=slots.len()).filter(|&point| point != opposite).collect_vec();
            if let Some(&first) = others.first() {
                builder.add(Face::through(normal, &builder.points[first], others));
            }
        }
        Ok((builder, constant_forms))
    }

    fn add(&mut self, facet: Face) {
        let index = self.facets.len();
        facet.points.iter().for_each(|&point| self.stars[point].push(index));
        self.bytes += 128 + 16 * (facet.normal.len() + facet.points.len());
        self.unconfirmed.push(index);
        self.shared.push(0);
        self.facets.push(Some(facet));
    }

    fn facet(&self, index: usize) -> &Face {
        self.facets[index].as_ref().expect("stars hold only live facets")
    }

    /// The facets that meet this one in a ridge, each after the points of that ridge.
    fn neighbours(&mut self, index: usize) -> Vec<(Vec<usize>, usize)> {
        let mut shared = std::mem::take(&mut self.shared);
        let points = &self.facet(index).points;
        let mut touched = Vec::new();
        if self.dimension == 1 {
            touched.extend((0..self.facets.len()).filter(|&other| self.facets[other].is_some()));
        }
        for &other in points.iter().flat_map(|&point| &self.stars[point]) {
            if shared[other] == 0 {
                touched.push(other);
            }
            shared[other] += 1;
        }
        touched.retain(|&other| {
            std::mem::take(&mut shared[other]) + 1 >= self.dimension && other != index
        });
        let meets = touched.iter().map(|&other| (common(points, &self.facet(other).points), other));
        let ridges = maximal(meets.collect());
        self.shared = shared;
        ridges
    }

    /// Adds a point that lies beyond facet `seen`. The facets it sees are connected by ridges.
    fn insert(&mut self, point: Vec<Int>, seen: usize) {
        let new = self.points.len();
        let (mut visible, mut level, mut created) = (vec![seen], Vec::new(), Vec::new());
        let mut known = std::collections::HashSet::from([seen]);
        let mut next = 0;
        while let Some(&index) = visible.get(next) {
            next += 1;
            let depth = self.facet(index).slack(&point);
            for (mut ridge, other) in self.neighbours(index) {
                let height = self.facet(other).slack(&point);
                if height.sign().is_gt() {
                    let pairs = self.facet(index).normal.iter().zip(&self.facet(other).normal);
                    let normal = pairs.map(|(a, b)| Int::cross(&height, a, &depth, b)).collect();
                    ridge.push(new);
                    created.push(Face::through(normal, &point, ridge));
                } else if known.insert(other) {
                    if height.is_zero() { &mut level } else { &mut visible }.push(other);
                }
            }
        }
        let removed = visible.into_iter().filter_map(|index| self.facets[index].take());
        for old in removed.flat_map(|facet| facet.points).sorted_unstable().dedup() {
            self.stars[old].retain(|&facet| self.facets[facet].is_some());
        }
        for &index in &level {
            self.facets[index].iter_mut().for_each(|facet| facet.points.push(new));
        }
        self.points.push(point);
        self.stars.push(level);
        created.into_iter().for_each(|facet| self.add(facet));
    }

    /// The vertices, which are the points alone in the meet of their facets, and the facets.
    fn finish(self) -> (Vec<Vec<Int>>, Vec<Face>) {
        let is_vertex = |point: &usize| {
            let mut sets = self.stars[*point].iter().map(|&index| &self.facet(index).points);
            let Some(first) = sets.next() else { return self.dimension == 0 };
            sets.fold(first.clone(), |meet, set| common(&meet, set)).len() == 1
        };
        let mut order = (0..self.points.len()).filter(is_vertex).collect_vec();
        order.sort_by_key(|&point| &self.points[point]);
        let mut renamed = vec![None; self.points.len()];
        order.iter().enumerate().for_each(|(name, &point)| renamed[point] = Some(name));
        let mut facets = self.facets.into_iter().flatten().collect_vec();
        for facet in &mut facets {
            facet.points = facet.points.iter().filter_map(|&p| renamed[p]).sorted().collect();
        }
        facets.sort_by(|a, b| b.normal.cmp(&a.normal));
        (order.into_iter().map(|point| self.points[point].clone()).collect(), facets)
    }
}
