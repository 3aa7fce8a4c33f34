//! The ring R of a map's Newton polytope P, as a module over the polynomials in all its forms but one.
//!
//! Degree by degree, the products of the f_i with the generators so far are completed to a basis of
//! R_k, by multiples of g where possible. Each other multiple of g is a relation: a moving hypersurface.
//! The products are independent at every step, and at last fill R_k, exactly when the f_i have no common zero.

use std::collections::HashMap;

use implicitize_algebra::modular::{Field, Matrix};
use implicitize_algebra::{Control, Monomial, Polynomial, RationalMap, Stop};
use implicitize_polytope::{Lattice, Polytope, exponents};
use itertools::Itertools;

use super::solver::Trial;
use crate::Error;

/// In more dimensions even quadrics have an equation of degree 64 and 10^9 terms, and hulls are slow.
const MAX_DIMENSION: usize = 5;
/// Past this degree no dense equation fits in memory.
const MAX_VOLUME: u32 = 5000;

pub(super) struct ToricRing {
    /// In a basis of the lattice that the exponents generate.
    polytope: Polytope,
    /// Where each monomial of the forms lies in it.
    places: HashMap<Monomial, Vec<i64>>,
    volume: u32,
    density: f64,
    /// The lattice points of 0, P, 2P, ..., each with its position.
    pieces: Vec<HashMap<Vec<i64>, usize>>,
}

/// The matrix of multiplication by g, with a column for each generator. The first generator is 1.
pub(super) struct Multiplication {
    pub(super) columns: Vec<Column>,
    /// The monomials of its entries, in the forms other than g; the last form is set to 1.
    pub(super) monomials: Vec<Monomial>,
    /// The resultant of those forms, up to sign. Times it, the characteristic polynomial has integer coefficients.
    pub(super) resultant: f64,
}

/// The product of g and a generator.
pub(super) enum Column {
    /// It is the generator at this position.
    Generator(usize),
    /// For each generator, the terms of its coefficient: a position among the monomials, and a residue.
    Relation(Vec<Vec<(usize, f64)>>),
}

impl ToricRing {
    /// `None` if the map plainly has a base point, or is past the limits.
    pub(super) fn new(map: &RationalMap, control: &Control) -> Result<Option<Self>, Error> {
        let dimension = map.parameters();
        if dimension > MAX_DIMENSION {
            return Ok(None);
        }
        let forms = map.homogeneous();
        let all = forms.iter().flat_map(exponents).unique().collect_vec();
        let edge = |point: &Vec<i64>| point.iter().zip(&all[0]).map(|(a, b)| a - b).collect_vec();
        let lattice = Lattice::new(&all.iter().map(edge).collect_vec())?;
        let points: Option<Vec<_>> = all.iter().map(|p| lattice.coordinates(&edge(p))).collect();
        let Some(points) = points.filter(|_| lattice.rank() == dimension) else { return Ok(None) };
        let polytope = Polytope::from_points(&points, control)?;
        let monomial = |point: &Vec<i64>| point.iter().map(|&power| power as u32).collect();
        let places: HashMap<Monomial, _> = all.iter().map(monomial).zip(points).collect();
        // On a facet's variety, fewer forms than its dimension and one more have a common zero.
        let is_covered = polytope.facets().iter().all(|facet| {
            let meets = |form: &&Polynomial| form.support().any(|m| facet.is_tight(&places[m]));
            forms.iter().filter(meets).count() >= dimension
        });
        let volume = polytope.normalized_volume(control)?.to_u32();
        let Some(volume) = volume.filter(|&volume| is_covered && volume <= MAX_VOLUME) else {
            return Ok(None);
        };
        let terms: usize = forms.iter().map(|form| form.terms().len()).sum();
        let room = polytope.count_lattice_points(control)?.to_f64() * forms.len() as f64;
        let density = terms as f64 / room;
        Ok(Some(Self { polytope, places, volume, density, pieces: Vec::new() }))
    }

    pub(super) fn dimension(&self) -> usize {
        self.polytope.dimension()
    }

    /// The normalised volume: the degree of the equation times that of the map, if there is no base point.
    pub(super) fn volume(&self) -> u32 {
        self.volume
    }

    /// The share of the polytope's lattice points that the forms use, on average.
    pub(super) fn density(&self) -> f64 {
        self.density
    }

    /// About how many monomials the ring has in degree n + 1, past which no generator lies.
    pub(super) fn largest_piece(&self) -> f64 {
        let n = self.dimension();
        (1..=n).fold(f64::from(self.volume), |count, k| count * (n + 1) as f64 / k as f64)
    }

    pub(super) fn list_pieces(&mut self, control: &Control) -> Result<(), Error> {
        for k in 0..=self.dimension() as i64 + 1 {
            let dilate = |vertex: &Vec<i64>| vertex.iter().map(|x| k * x).collect();
            let vertices = self.polytope.vertices().iter().map(dilate).collect_vec();
            let points = Polytope::from_points(&vertices, control)?.lattice_points(control)?;
            self.pieces.push(points.into_iter().zip(0..).collect());
        }
        Ok(())
    }

    /// Multiplication by each form, from degree k - 1 to degree k; `None` if a form leaves the polytope.
    fn raise(&self, forms: &[Polynomial], k: usize, field: Field) -> Option<Vec<Matrix>> {
        let (lower, upper) = (&self.pieces[k - 1], &self.pieces[k]);
        let mut matrices = vec![Matrix::zeros(upper.len(), lower.len()); forms.len()];
        let mut terms: HashMap<&Monomial, Vec<(usize, f64)>> = HashMap::new();
        for (i, form) in forms.iter().enumerate() {
            for (monomial, coefficient) in form.terms() {
                terms.entry(monomial).or_default().push((i, field.integer(coefficient)));
            }
        }
        let mut sum = Vec::new();
        for (monomial, residues) in terms {
            let place = self.places.get(monomial)?;
            for (point, &column) in lower {
                sum.splice(.., point.iter().zip(place).map(|(a, b)| a + b));
                let row = upper[&sum];
                residues.iter().for_each(|&(i, residue)| matrices[i][(row, column)] = residue);
            }
        }
        Some(matrices)
    }

    /// Multiplication by the form at `eigenvalue`; `None` if the others have a common zero.
    pub(super) fn multiplication(
        &self,
        forms: &[Polynomial],
        eigenvalue: usize,
        trial: &Trial,
    ) -> Result<Option<Multiplication>, Stop> {
        let (field, others) = (trial.field, forms.len() - 1);
        // A basis of the degree reached, each vector a generator times a monomial in the f_i; the generators come last.
        let mut basis = Matrix::from_fn(1, 1, |_, _| 1.0);
        let mut labels = vec![(0, Monomial::one(others))];
        let (mut generators, mut columns, mut monomials) = (1, Vec::new(), HashMap::new());
        let mut minors = Vec::new();
        for k in 1..self.pieces.len() {
            let Some(mut raise) = self.raise(forms, k, field) else { break };
            let (by_g, size) = (raise.remove(eigenvalue), self.pieces[k].len());
            let (mut vectors, mut raised) = (Matrix::zeros(size, 0), Vec::new());
            for (i, by_f) in raise.iter().enumerate() {
                // Each monomial comes once, from the one without its last factor.
                let is_next =
                    |(_, m): &(usize, Monomial)| m[i + 1..].iter().all(|&power| power == 0);
                let chosen = labels.iter().positions(is_next).collect_vec();
                let factors =
                    Matrix::from_columns(basis.rows(), chosen.iter().map(|&j| basis.column(j)));
                vectors.append(&by_f.multiply(&factors, field));
                let raise =
                    |(generator, m): &(usize, Monomial)| (*generator, m.with_exponent(i, m[i] + 1));
                raised.extend(chosen.iter().map(|&j| raise(&labels[j])));
            }
            let (products, newest) = (raised.len(), generators - columns.len());
            let last = basis.block(0..basis.rows(), basis.columns() - newest..basis.columns());
            vectors.append(&by_g.multiply(&last, field));
            if products < size {
                vectors.append(&Matrix::from_fn(size, size, |i, j| f64::from(i == j)));
            }
            let echelon = vectors.clone().echelon_with(field, trial.control)?;
            let pivots = echelon.pivots();
            if pivots.len() < size || echelon.dependent_columns().first() < Some(&products) {
                break;
            }
            minors.push(echelon.minor());
            raised.extend(
                (generators..generators + size - products).map(|j| (j, Monomial::one(others))),
            );
            (labels, generators) = (raised, generators + size - products);
            let (kernel, mut relations) = (echelon.kernel(), 0..);
            for j in products..products + newest {
                if let Ok(place) = pivots.binary_search(&j) {
                    columns.push(Column::Generator(labels[place].0));
                    continue;
                }
                let relation = kernel.column(relations.next().unwrap_or_default());
                let mut entries = vec![Vec::new(); generators];
                for ((generator, m), &pivot) in labels.iter().zip(pivots) {
                    let next = monomials.len();
                    let place = *monomials.entry(Monomial::new(&m[..others - 1])).or_insert(next);
                    entries[*generator].push((place, -relation[pivot]));
                }
                columns.push(Column::Relation(entries));
            }
            if products == size {
                for column in &mut columns {
                    if let Column::Relation(entries) = column {
                        entries.resize(generators, Vec::new());
                    }
                }
                let monomials = monomials.into_iter().sorted_by_key(|(_, place)| *place);
                return Ok(Some(Multiplication {
                    columns,
                    monomials: monomials.map(|(m, _)| m).collect(),
                    resultant: koszul_determinant(field, &minors, others),
                }));
            }
            basis = Matrix::from_columns(size, pivots.iter().map(|&j| vectors.column(j)));
        }
        Ok(None)
    }
}

/// The determinant of the Koszul complex of `count` forms in the last degree, from those of the bases up to there.
///
/// In these bases it is 1 or -1, and the piece j degrees lower occurs C(`count`, j) times.
fn koszul_determinant(field: Field, minors: &[f64], count: usize) -> f64 {
    let (mut parts, mut times) = ([1.0; 2], 1);
    for (j, &minor) in minors.iter().rev().enumerate().take(count + 1) {
        parts[j % 2] = field.mul(parts[j % 2], field.pow(minor, times as u64));
        times = times * (count - j) / (j + 1);
    }
    field.mul(parts[0], field.inverse(parts[1]))
}
