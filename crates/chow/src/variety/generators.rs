//! The equations of a variety, by interpolation one degree at a time.
//!
//! One prime shows which monomials depend on earlier ones over the variety, and which of those
//! relations follow from lower degrees. The others are lifted to the integers. A prime can only add
//! relations, so once they lift, their multiples are all the relations up to the degree reached.

use std::collections::{HashMap, HashSet};

use implicitize_algebra::modular::{Field, Matrix};
use implicitize_algebra::{Monomial, Polynomial, RationalFunction};
use itertools::Itertools;

use super::error::{Result, VarietyError};
use super::relations::{self, MAX_MONOMIALS};
use super::staircase::{Staircase, reverse_lexicographic};
use super::{Equations, Variety};

/// Random primes that vote on a rank. Each lowers it about once in 2^20 times.
const WITNESSES: usize = 6;

/// A polynomial modulo the prime, with its terms ascending.
type Relation = Vec<(Monomial, f64)>;

fn lead(relation: &Relation) -> &Monomial {
    &relation[relation.len() - 1].0
}

impl Variety {
    /// The fewest equations of lowest degree that cut out the variety, lower degrees first.
    ///
    /// None is a combination of the others in its own degree. For a curve they generate its ideal.
    pub fn equations(&self) -> Result<Equations> {
        if self.codimension() == 1 {
            return self.checked(
                &self.family,
                vec![self.hypersurface(&self.family)?],
                "interpolation",
            );
        }
        for field in relations::guides(&self.member, self.control()) {
            let generators = Search::new(self, field).run()?;
            if let Some(mut polynomials) = self.lift_generators(&generators, field)? {
                let order = |p: &Polynomial| self.specialize(p).terms()[0].0.clone();
                polynomials
                    .sort_by_cached_key(|p| (order(p).degree(), std::cmp::Reverse(order(p))));
                return self.checked(&self.family, polynomials, "interpolation");
            }
        }
        Err(VarietyError::Unverified)
    }

    /// The dimension of the space of polynomials up to `degree` that vanish on the variety.
    pub fn kernel_dimension(&self, degree: u32) -> Result<usize> {
        let count = Monomial::count_up_to_degree(self.ambient(), degree);
        relations::reserve(count, MAX_MONOMIALS, "this degree", self.control())?;
        let monomials = Monomial::up_to_degree(self.ambient(), degree);
        let mut rank = 0;
        for field in relations::fields(&self.member, "rank", self.control()).take(WITNESSES) {
            let matrix = relations::matrix(&self.member, &monomials, field, self.control());
            rank = rank.max(
                matrix.ok_or(VarietyError::Unverified)?.echelon_with(field, self.control())?.rank(),
            );
        }
        Ok(monomials.len() - rank)
    }

    /// The integer polynomials whose images are the `generators`; `None` if the prime was unlucky.
    fn lift_generators(
        &self,
        generators: &[Relation],
        field: Field,
    ) -> Result<Option<Vec<Polynomial>>> {
        let mut lifted = Vec::new();
        let share_a_matrix = |a: &Relation, b: &Relation| {
            self.values.is_empty() && lead(a).degree() == lead(b).degree()
        };
        for group in generators.chunk_by(share_a_matrix) {
            let support = group.iter().flatten().map(|(monomial, _)| monomial.clone());
            let support = support.sorted_by(reverse_lexicographic).dedup().collect_vec();
            if self.values.is_empty() {
                lifted.extend(relations::lift(&self.family, &support, self.control())?);
            } else {
                lifted.extend(relations::lift_over_constants(
                    &self.family,
                    &support,
                    field,
                    self.control(),
                )?);
            }
        }
        // With the same leading monomial and the same standard ones, the image is the same relation.
        let keeps_lead = |(polynomial, relation): (&Polynomial, &Relation)| {
            field.integer(&self.specialize(polynomial).coefficient(lead(relation))) != 0.0
        };
        Ok((lifted.len() == generators.len() && lifted.iter().zip(generators).all(keeps_lead))
            .then_some(lifted))
    }

    /// The degree of a polynomial map whose parameters are linear in its coordinates.
    ///
    /// Its image is a graph, cut out by equations of that degree.
    fn graph_degree(&self) -> Option<u32> {
        let coordinates = self.member.coordinates();
        let linear =
            coordinates.iter().positions(|coordinate| coordinate.degree() <= 1).collect_vec();
        let is_graph = coordinates.iter().all(|coordinate| coordinate.denominator().is_constant())
            && self.member.project(&linear).dimension() == self.dimension();
        is_graph.then(|| coordinates.iter().map(RationalFunction::degree).fold(1, u32::max))
    }
}

/// The relations modulo one prime, up to a degree.
struct Search<'a> {
    variety: &'a Variety,
    field: Field,
    /// The monomials of each degree so far that do not depend on earlier ones.
    standard: Vec<Vec<Monomial>>,
    /// The relations of the least monomials that do: a Gröbner basis up to that degree.
    basis: Vec<Relation>,
    staircase: Staircase,
}

impl<'a> Search<'a> {
    fn new(variety: &'a Variety, field: Field) -> Self {
        let ambient = variety.ambient();
        let (standard, staircase) =
            (vec![vec![Monomial::one(ambient)]], Staircase::new(ambient, []));
        Self { variety, field, standard, basis: Vec::new(), staircase }
    }

    fn reached(&self) -> u32 {
        self.standard.len() as u32 - 1
    }

    /// The relations that do not follow from those of lower degree, until they cut out the variety.
    fn run(mut self) -> Result<Vec<Relation>> {
        let (mut generators, mut stride) = (Vec::new(), false);
        let graph = self.variety.graph_degree().unwrap_or(u32::MAX);
        let mut goal = graph;
        while self.reached() < goal {
            let total = (goal < u32::MAX).then_some(goal.into());
            self.variety.control().report("interpolating degrees", self.reached().into(), total)?;
            let found = self.advance(if stride { goal } else { self.reached() + 1 })?;
            stride = found.is_empty();
            if !stride {
                generators.extend(self.essential(&found)?.into_iter().map(|j| found[j].clone()));
                self.basis.extend(found);
                self.staircase =
                    Staircase::new(self.variety.ambient(), self.basis.iter().map(lead).cloned());
                goal = self.sufficient_degree().map_or(graph, |degree| degree.min(graph));
            }
        }
        Ok(generators)
    }

    /// A degree whose equations are certain to cut out the variety, once the staircase has its dimension.
    fn sufficient_degree(&self) -> Option<u32> {
        // The staircase's degree is at least the variety's, and the cones of that degree cut it out.
        let degree = self.staircase.degree(self.variety.dimension())?;
        if self.variety.dimension() != 1 {
            return Some(degree);
        }
        // A curve that spans r dimensions has its generators by degree + 2 - r (Gruson, Lazarsfeld, Peskine).
        let bound = (degree + 2).saturating_sub(self.standard[1].len() as u32);
        // A further leading monomial would lower the staircase's degree, or have finitely many standard multiples.
        let is_sharp = degree == self.variety.curve_degree();
        Some(if is_sharp { bound.min(self.staircase.torsion_degree()) } else { bound })
    }

    /// Moves up to the next degree with new relations and returns them, or towards `limit` if it meets none.
    fn advance(&mut self, limit: u32) -> Result<Vec<Relation>> {
        let (control, reached) = (self.variety.control(), self.reached());
        let mut columns = self.standard.concat();
        let room = (2 * columns.len()).min(MAX_MONOMIALS);
        let mut layer = self.standard[reached as usize].clone();
        for degree in reached..limit {
            layer = self.staircase.next_layer(&layer);
            if degree > reached && columns.len() + layer.len() > room {
                break;
            }
            columns.extend_from_slice(&layer);
        }
        relations::reserve(
            columns.len() as f64,
            MAX_MONOMIALS,
            "equations that cut out the variety",
            control,
        )?;
        let matrix = relations::matrix(&self.variety.member, &columns, self.field, control);
        let echelon = matrix.ok_or(VarietyError::Unverified)?.echelon_with(self.field, control)?;
        let dependent = echelon.dependent_columns();
        let last = columns[dependent.first().copied().unwrap_or(columns.len() - 1)]
            .degree()
            .max(reached + 1);
        for degree in reached + 1..=last {
            let pivots = echelon.pivots().iter().map(|&j| &columns[j]);
            self.standard
                .push(pivots.filter(|monomial| monomial.degree() == degree).cloned().collect());
        }
        let kernel = echelon.kernel();
        let relation = |j: usize| {
            let terms =
                columns.iter().zip(kernel.column(j)).filter(|(_, residue)| **residue != 0.0);
            terms.map(|(monomial, &residue)| (monomial.clone(), residue)).collect()
        };
        Ok((0..dependent.len())
            .take_while(|&j| columns[dependent[j]].degree() == last)
            .map(relation)
            .collect())
    }

    /// The positions of those new relations that the basis does not give in their degree.
    ///
    /// What it gives comes from two multiples with one leading monomial, reduced by further multiples.
    /// A relation is known by its coefficients at monomials that are not standard, so only those are rows.
    fn essential(&self, found: &[Relation]) -> Result<Vec<usize>> {
        let mut rows: HashMap<Monomial, usize> = found.iter().map(lead).cloned().zip(0..).collect();
        let mut multiples = self.overlaps();
        let covered: HashSet<Monomial> = multiples.iter().map(|(_, top)| top.clone()).collect();
        let mut entries = Vec::new();
        let mut column = 0;
        while let Some((index, top)) = multiples.get(column) {
            let shift = top.divide(lead(&self.basis[*index])).expect("the top is a multiple");
            for (monomial, residue) in &self.basis[*index] {
                let product = monomial * &shift;
                if !rows.contains_key(&product) {
                    let Some(divisor) = self.staircase.divisor(&product) else { continue };
                    multiples
                        .extend((!covered.contains(&product)).then(|| (divisor, product.clone())));
                    rows.insert(product.clone(), rows.len());
                }
                entries.push((rows[&product], column, *residue));
            }
            column += 1;
        }
        let control = self.variety.control();
        relations::reserve(
            (column + found.len()) as f64,
            MAX_MONOMIALS,
            "the equations' multiples",
            control,
        )?;
        let mut matrix = Matrix::zeros(rows.len(), column + found.len());
        let units = (0..found.len()).map(|j| (j, column + j, 1.0));
        entries.into_iter().chain(units).for_each(|(i, j, residue)| matrix[(i, j)] = residue);
        let echelon = matrix.echelon_with(self.field, control)?;
        Ok(echelon.pivots().iter().filter_map(|j| j.checked_sub(column)).collect())
    }

    /// Each relation of the basis with each least multiple, in the degree reached, that it shares with another.
    fn overlaps(&self) -> Vec<(usize, Monomial)> {
        let mut all = Vec::new();
        for [i, j] in (0..self.basis.len()).array_combinations() {
            let (a, b) = (lead(&self.basis[i]), lead(&self.basis[j]));
            let top: Monomial = a.iter().zip(b.iter()).map(|(x, y)| *x.max(y)).collect();
            if top.degree() == self.reached() && a.gcd(b).degree() > 0 {
                all.extend([(i, top.clone()), (j, top)]);
            }
        }
        all.into_iter().unique().collect()
    }
}
