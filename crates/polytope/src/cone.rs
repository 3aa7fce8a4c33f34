//! A cone that grows one generator at a time, by the double description method.
//!
//! Facets need not be simplicial, so degenerate input costs nothing.

use crate::Result;
use crate::int::{Int, dot, primitive};
use crate::lattice::DualBasis;
use implicitize_algebra::{Control, Stop};
use itertools::Itertools;
use std::collections::HashSet;

/// A primitive form that is nonnegative on the cone.
#[derive(Clone, Debug)]
pub(crate) struct Facet {
    pub(crate) form: Vec<Int>,
    /// The generators where it is zero, in increasing order.
    pub(crate) points: Vec<usize>,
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

/// A pointed cone of full dimension.
pub(crate) struct Cone<'a> {
    rank: usize,
    pub(crate) generators: Vec<Vec<Int>>,
    /// A facet that is cut off leaves `None`, so that indices stay valid.
    facets: Vec<Option<Facet>>,
    /// For each generator, the facets through it.
    stars: Vec<Vec<usize>>,
    unexamined: Vec<usize>,
    /// For each facet, a counter that is zero between searches.
    shared: Vec<usize>,
    /// The size of all facets ever made.
    bytes: usize,
    /// About how many steps have been taken.
    pub(crate) work: u64,
    max_work: u64,
    control: &'a Control,
}

impl<'a> Cone<'a> {
    /// The cone over a basis of at least two vectors.
    pub(crate) fn new(generators: Vec<Vec<Int>>, max_work: u64, control: &'a Control) -> Self {
        let (rank, basis) = (generators.len(), DualBasis::of(&generators));
        let (stars, facets) = (vec![Vec::new(); rank], Vec::new());
        let mut cone = Cone {
            rank,
            generators,
            facets,
            stars,
            unexamined: Vec::new(),
            shared: Vec::new(),
            bytes: 0,
            work: 0,
            max_work,
            control,
        };
        for opposite in 0..rank {
            cone.add(
                basis.column(opposite).to_vec(),
                (0..rank).filter(|&other| other != opposite).collect(),
            );
        }
        cone
    }

    fn add(&mut self, form: Vec<Int>, points: Vec<usize>) {
        let index = self.facets.len();
        points.iter().for_each(|&point| self.stars[point].push(index));
        self.bytes += 128 + 16 * (form.len() + points.len());
        self.unexamined.push(index);
        self.shared.push(0);
        self.facets.push(Some(Facet { form: primitive(form), points }));
    }

    pub(crate) fn facet(&self, index: usize) -> &Facet {
        self.facets[index].as_ref().expect("only live facets are looked up")
    }

    /// The newest live facet that this has not yet returned.
    pub(crate) fn next_facet(&mut self) -> Option<usize> {
        std::iter::from_fn(|| self.unexamined.pop()).find(|&index| self.facets[index].is_some())
    }

    /// The facets that meet this one in a ridge, each after the points of that ridge.
    fn neighbours(&mut self, index: usize) -> Vec<(Vec<usize>, usize)> {
        let mut shared = std::mem::take(&mut self.shared);
        let points = &self.facet(index).points;
        let mut touched = Vec::new();
        if self.rank == 2 {
            touched.extend((0..self.facets.len()).filter(|&other| self.facets[other].is_some()));
        }
        for &other in points.iter().flat_map(|&point| &self.stars[point]) {
            if shared[other] == 0 {
                touched.push(other);
            }
            shared[other] += 1;
        }
        let scanned: usize = points.iter().map(|&point| self.stars[point].len()).sum();
        touched
            .retain(|&other| std::mem::take(&mut shared[other]) + 2 >= self.rank && other != index);
        let meets = touched.iter().map(|&other| (common(points, &self.facet(other).points), other));
        let ridges = maximal(meets.collect());
        /// Intersecting two facets, for each point, against one step of the scan.
        const MEET_WORK: usize = 50;
        self.work += (scanned + MEET_WORK * touched.len() * (points.len() + 4)) as u64;
        self.shared = shared;
        ridges
    }

    /// Adds a generator that lies beyond facet `seen`. The facets it sees are connected by ridges.
    pub(crate) fn insert(&mut self, generator: Vec<Int>, seen: usize) -> Result<()> {
        let new = self.generators.len();
        let (mut visible, mut level, mut created) = (vec![seen], Vec::new(), Vec::new());
        let mut known = HashSet::from([seen]);
        let mut next = 0;
        while let Some(&index) = visible.get(next) {
            next += 1;
            self.check_limits(created.len())?;
            let depth = dot(&self.facet(index).form, &generator);
            for (mut ridge, other) in self.neighbours(index) {
                let height = dot(&self.facet(other).form, &generator);
                if height.sign().is_gt() {
                    let pairs = self.facet(index).form.iter().zip(&self.facet(other).form);
                    ridge.push(new);
                    created.push((
                        pairs.map(|(a, b)| Int::cross(&height, a, &depth, b)).collect(),
                        ridge,
                    ));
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
        self.generators.push(generator);
        self.stars.push(level);
        created.into_iter().for_each(|(form, points)| self.add(form, points));
        Ok(())
    }

    fn check_limits(&self, pending: usize) -> Result<()> {
        if self.work > self.max_work {
            let dimension = self.rank - 1;
            let problem =
                format!("this polytope of dimension {dimension} has too many faces to list");
            return Err(
                Stop::TooLarge(format!("{problem}; use fewer symbols or coordinates")).into()
            );
        }
        self.control
            .reserve((self.bytes + 32 * self.rank * pending) as f64, "the polytope's faces")?;
        Ok(self.control.checkpoint()?)
    }

    /// Each extreme generator with the forms of its facets. It is alone in the meet of those.
    pub(crate) fn extreme_rays(&self) -> impl Iterator<Item = (&[Int], Vec<&[Int]>)> {
        self.generators.iter().zip(&self.stars).filter_map(|(generator, star)| {
            let facets = star.iter().map(|&index| self.facet(index));
            let mut sets = facets.clone().map(|facet| &facet.points);
            let first = sets.next()?.clone();
            let is_alone = sets.fold(first, |meet, set| common(&meet, set)).len() == 1;
            is_alone.then(|| (&generator[..], facets.map(|facet| &facet.form[..]).collect()))
        })
    }
}
