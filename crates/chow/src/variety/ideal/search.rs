//! Minimal generators modulo one prime, a degree at a time (Cummings and Hollering, *Computing
//! implicitizations of multi-graded polynomial maps*).
//!
//! A Gröbner basis of the generators so far shows which monomials of the next degree are standard.
//! The relations among those, one kernel for each multidegree, are the new generators. They are the
//! elements of the ideal's reduced basis that do not follow from lower degrees, whatever finds them.

use implicitize_algebra::{Control, Monomial, Stop};
use implicitize_ideal::{Basis, Order, Powers, Sparse};
use itertools::Itertools;

use super::ahead::Ahead;
use super::blocks::{self, Block};
use super::layers::Layers;
use super::map::{ModularMap, Tangents, total_degree};
use super::ring::Ring;
use super::staircase::Staircase;

/// A batch of blocks ends at this much work, in nanoseconds, or at this many columns: enough to keep
/// threads busy, yet little memory and frequent reports.
const BATCH_WORK: f64 = 4e9;
const BATCH_COLUMNS: usize = 100_000;
/// The nanoseconds that it takes to list and sort a monomial.
const MONOMIAL_WORK: f64 = 60.0;
/// A bound on the degree is not worth more work than this.
const SERIES_WORK: u64 = 1_000_000_000;
/// Below this degree a curve's blocks cost less than a stride's overshoot.
const STRIDES_FROM: u32 = 16;

pub(super) struct Search<'a> {
    pub(super) ring: &'a Ring,
    pub(super) map: ModularMap,
    pub(super) tangents: Tangents,
    /// Whether their rank is known to be the dimension.
    pub(super) has_full_rank: bool,
    /// Monic forms, by ascending leading monomial.
    pub(super) generators: Vec<Sparse>,
    /// The generators are all there are up to this degree.
    pub(super) reached: u32,
    seed: u64,
    layers: Layers,
    /// What replaces the layers once a curve's generators thin out.
    ahead: Option<Ahead>,
    /// The number of leading monomials, and their torsion degree.
    torsion: Option<(usize, u32)>,
    /// The basis of the first `added` generators.
    basis: Basis,
    added: usize,
}

/// The monomials of the next degree, in blocks.
pub(super) struct Plan {
    sorted: Vec<(u64, u32)>,
    is_linear: bool,
    /// For a stride, the monomials; otherwise they are the last layer.
    listed: Vec<Powers>,
    leads: Vec<Powers>,
}

impl Plan {
    /// A lone monomial is no relation, unless it is a coordinate that is zero.
    fn blocks(&self) -> impl Iterator<Item = &[(u64, u32)]> {
        self.sorted.chunk_by(|a, b| a.0 == b.0).filter(|block| self.is_linear || block.len() > 1)
    }

    pub(super) fn work(&self) -> f64 {
        self.blocks().map(|block| blocks::work(block.len())).sum()
    }

    pub(super) fn reserve(&self, control: &Control) -> Result<(), Stop> {
        let widest = self.blocks().map(<[_]>::len).max().unwrap_or(0);
        control.reserve(blocks::bytes(widest), format_args!("a block of {widest} monomials"))
    }
}

impl<'a> Search<'a> {
    /// `dimension` is at least that of the image.
    pub(super) fn new(
        ring: &'a Ring,
        map: ModularMap,
        dimension: usize,
        seed: u64,
        control: &Control,
    ) -> Self {
        let highest = dimension + usize::from(!ring.is_cone());
        let tangents = map.tangents(highest, &mut control.random(seed));
        let basis =
            Basis::new(map.modulus, Order::grevlex(ring.variables())).with_grading(&ring.gradings);
        let layers = Layers::new(ring.keys.clone());
        Self {
            ring,
            map,
            has_full_rank: tangents.rank >= highest,
            tangents,
            generators: Vec::new(),
            reached: 0,
            seed,
            layers,
            ahead: None,
            torsion: None,
            basis,
            added: 0,
        }
    }

    /// The basis with every generator added. It is finished up to the degree reached.
    pub(super) fn basis(&mut self, control: &Control) -> Result<&mut Basis, Stop> {
        self.generators[self.added..].iter().try_for_each(|g| self.basis.add_sparse(g))?;
        self.added = self.generators.len();
        self.basis.advance(self.reached, control)?;
        Ok(&mut self.basis)
    }

    /// At least the codimension.
    pub(super) fn codimension(&self) -> usize {
        self.ring.variables() - self.tangents.rank
    }

    pub(super) fn linear_count(&self) -> usize {
        self.generators.partition_point(|g| total_degree(g) == 1)
    }

    /// About how many nanoseconds [`plan`](Self::plan) takes. Fails if it would pass the memory limit.
    pub(super) fn planning_work(&self, control: &Control) -> Result<f64, Stop> {
        let count = if self.ahead.is_some() { 0 } else { self.layers.reserve_next(control)? };
        Ok(count as f64 * MONOMIAL_WORK)
    }

    /// Whether this is an affine curve that its generators bound, and the last degree brought none.
    fn is_thinning(&mut self, control: &Control) -> Result<bool, Stop> {
        Ok(!self.ring.is_cone()
            && self.tangents.rank == 2
            && self.reached >= control.threshold(STRIDES_FROM, 2)
            && self.generators.last().is_some_and(|last| total_degree(last) < self.reached)
            && self.degree_bound(control)?.is_some())
    }

    /// The blocks of the next degree; none above `highest` will be asked for.
    pub(super) fn plan(&mut self, highest: u32, control: &Control) -> Result<Plan, Stop> {
        let degree = self.reached + 1;
        if self.ahead.is_none() && self.is_thinning(control)? {
            self.ahead = Some(Ahead::default());
        }
        let is_last = degree == highest && self.ahead.is_none();
        let basis = self.basis(control)?;
        let leads = if is_last {
            basis.leading_powers_at(degree, control)?
        } else {
            basis.advance(degree, control)?;
            basis.leading_powers()
        };
        let (listed, sorted) = match &mut self.ahead {
            Some(ahead) if degree <= ahead.until => Default::default(),
            Some(ahead) => ahead.stride(self.ring, &leads, (degree, highest), control)?,
            None => {
                self.layers.grow(&leads, control)?;
                (Vec::new(), self.layers.by_multidegree(self.ring.finite.as_ref()))
            }
        };
        Ok(Plan { sorted, is_linear: degree == 1, listed, leads })
    }

    /// Finds the generators of the next degree. If it is stopped, it keeps those found, and cannot go on.
    pub(super) fn solve(&mut self, plan: &Plan, control: &Control) -> Result<(), Stop> {
        let (total, mut done) = (plan.blocks().count() as u64, 0);
        let (mut blocks, mut found, mut outcome) = (plan.blocks(), Vec::new(), Ok(()));
        while done < total && outcome.is_ok() {
            let (mut work, mut columns) = (0.0, 0);
            let batch = blocks.by_ref().take_while_inclusive(|block| {
                (work, columns) = (work + blocks::work(block.len()), columns + block.len());
                work < BATCH_WORK && columns < BATCH_COLUMNS
            });
            let batch = batch.collect_vec();
            let control = control.searching(self.reached + 1, self.generators.len() + found.len());
            outcome = control.report("blocks", done, Some(total)).and_then(|()| {
                found.extend(self.solve_batch(plan, &batch, &control)?);
                Ok(())
            });
            done += batch.len() as u64;
        }
        found.sort_unstable_by_key(|relation| relation.0);
        let (places, relations): (Vec<_>, Vec<_>) = found.into_iter().unzip();
        if let Some(ahead) = &mut self.ahead {
            ahead.keep(self.ring, relations.into_iter());
            self.generators.extend(ahead.take(self.reached + 1, &plan.leads));
        } else {
            self.layers.remove(&places);
            self.generators.extend(relations);
        }
        self.reached += u32::from(outcome.is_ok());
        outcome
    }

    /// The relations in these blocks, each with the place of its leading monomial.
    fn solve_batch(
        &self,
        plan: &Plan,
        batch: &[&[(u64, u32)]],
        control: &Control,
    ) -> Result<Vec<(u32, Sparse)>, Stop> {
        let monomial = |&(_, place): &(u64, u32)| match plan.listed.get(place as usize) {
            Some(listed) => listed.clone(),
            None => self.layers.monomial(place),
        };
        let columns = |block: &&[(u64, u32)]| block.iter().map(monomial).collect();
        let blocks: Vec<Block> = batch.iter().map(columns).collect();
        let mut found = Vec::new();
        for (k, kernel) in
            blocks::kernels(&self.map, self.seed, &blocks, control)?.into_iter().enumerate()
        {
            found.extend(kernel.into_iter().map(|relation| {
                let terms =
                    relation.iter().map(|&(j, residue)| (blocks[k][j as usize].clone(), residue));
                (batch[k][relation[0].0 as usize].1, Sparse { terms: terms.collect() })
            }));
        }
        Ok(found)
    }

    /// The degree of the leading monomials' ideal, if it has the image's dimension. It is at least the image's.
    pub(super) fn degree_bound(&mut self, control: &Control) -> Result<Option<u128>, Stop> {
        if self.generators.len() < self.codimension() {
            return Ok(None);
        }
        let series = self.basis(control)?.track_hilbert_series(SERIES_WORK);
        Ok(series
            .filter(|series| series.dimension() == Some(self.tangents.rank))
            .map(|series| series.degree()))
    }

    /// Whether a theorem shows that no generator is missing. `curve_degree` gives the degree of a curve.
    pub(super) fn is_complete(
        &mut self,
        curve_degree: impl FnOnce() -> Option<u32>,
        control: &Control,
    ) -> Result<bool, Stop> {
        // A hypersurface in a linear space has one more equation, which is irreducible.
        let (count, linear) = (self.generators.len(), self.linear_count());
        if count == self.codimension() && count <= linear + 1 {
            return Ok(true);
        }
        if self.tangents.rank != 2 {
            return Ok(false);
        }
        let Some(degree) = self.degree_bound(control)? else { return Ok(false) };
        // A curve that spans r dimensions has its generators by degree + 2 - r (Gruson, Lazarsfeld, Peskine).
        let span = self.ring.variables() - linear - 1;
        if u128::from(self.reached) + span as u128 >= degree + 2 {
            return Ok(true);
        }
        if self.ring.is_cone() || curve_degree().map(u128::from) != Some(degree) {
            return Ok(false);
        }
        // A further leading monomial would lower that degree, or have finitely many standard multiples.
        let (count, leads) = (self.ring.coordinates, self.basis.leading_monomials());
        if self.torsion.is_none_or(|(known, _)| known != leads.len()) {
            let corners = leads.iter().map(|lead| Monomial::new(&lead[..count]));
            self.torsion = Some((leads.len(), Staircase::new(count, corners).torsion_degree()));
        }
        Ok(self.torsion.is_some_and(|(_, degree)| self.reached >= degree))
    }
}
