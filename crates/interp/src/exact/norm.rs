//! The equation of a map without base points, in any dimension, as a minimal polynomial.
//!
//! Let the forms f_0, ..., f_n, g have their exponents in a polytope P, and let R be the ring that has
//! the lattice points of kP in degree k. It is Cohen-Macaulay (Hochster), so if the f_i have no common
//! zero on P's toric variety, R is a free module over the polynomials in them, of rank D = vol P.
//! Multiplication by g is then a matrix M(x) of forms in x_i = f_i, whose columns are moving
//! hypersurfaces, and the equation is the minimal polynomial of M(x), even if the map is many-to-one.
//!
//! That polynomial is found at each point x of a grid by Wiedemann's method, and interpolated: D^(n + 3)
//! multiplications, up to a constant. At no point is its degree too high, so the result is minimal.

use implicitize_algebra::modular::{Aligned, Field, Matrix, Simplex, plus_product, vectorized};
use implicitize_algebra::{Control, Monomial, Polynomial, RationalMap, Stop};
use itertools::Itertools;

use super::recurrence::minimal_polynomials;
use super::solver::{Cost, Image, Solver, Start, Trial, grid_nodes};
use super::toric::{Column, Multiplication, ToricRing};
use crate::{Error, Method};

const LANES: usize = 16;
type Lanes = [f64; LANES];
/// Residues fit in singles, which halves the traffic to the cache.
type Entry = Aligned<[f32; LANES]>;
/// Relations multiplied at once: they share the loads of the vector, and their sums do not wait for each other.
const TOGETHER: usize = 4;
/// Points whose recurrences are solved together; one zero Hankel minor sends them all back.
const BLOCK: usize = 8 * LANES;
/// Functionals tried on a block. Each fails about `BLOCK` D times in a prime's worth.
const FUNCTIONALS: usize = 4;

/// A map that may have no base point.
pub(super) struct Norm {
    ring: ToricRing,
}

impl Norm {
    /// `None` if the map plainly has a base point.
    pub(super) fn new(map: &RationalMap, control: &Control) -> Result<Option<Self>, Error> {
        Ok(ToricRing::new(map, control)?.map(|ring| Self { ring }))
    }

    pub(super) fn ring(&self) -> &ToricRing {
        &self.ring
    }

    /// The number of coefficients that are interpolated, if the map is one-to-one.
    pub(super) fn terms(&self) -> f64 {
        Monomial::count_up_to_degree(self.ring.dimension() + 1, self.ring.volume())
    }

    pub(super) fn cost(&self) -> Cost {
        /// A multiplication in the lanes, against one in a matrix product.
        const LANE_PRODUCT: f64 = 3.0;
        /// What a point costs for each pair of degrees besides: its recurrence, and its interpolation.
        const RECURRENCE: f64 = 40.0;
        /// The values, the image and the support.
        const TERM_BYTES: f64 = 100.0;
        let (dimension, degree) = (self.ring.dimension(), f64::from(self.ring.volume()));
        let points = Monomial::count_up_to_degree(dimension, self.ring.volume());
        let relations = Cost::of_kernel(self.ring.largest_piece() as usize);
        let work = points * degree * degree * (LANE_PRODUCT * degree + RECURRENCE) + relations.work;
        Cost { work, bytes: TERM_BYTES * self.terms() + 4.0 * relations.bytes }
    }

    /// `None` if every choice of g leaves the other forms a common zero.
    pub(super) fn start(mut self, trial: &mut Trial) -> Result<Option<Start>, Error> {
        trial.control.reserve(self.cost().bytes, "the matrix of moving hypersurfaces")?;
        self.ring.list_pieces(trial.control)?;
        let (dimension, forms) = (self.ring.dimension(), trial.map.homogeneous());
        for eigenvalue in 0..forms.len() {
            let Some(matrix) = self.ring.multiplication(&forms, eigenvalue, trial)? else {
                continue;
            };
            let probes = (0..dimension).map(|_| trial.field.random_vector(2, &mut trial.random));
            let probes = probes.collect_vec();
            let Some(found) = polynomials(&matrix, &probes, trial) else { return Ok(None) };
            let grid = Simplex::new(dimension, found.columns() as u32 - 1);
            let support = powers(&grid).map(|(point, k)| monomial(&grid, point, k, eigenvalue));
            let (map, support) = (trial.map.clone(), support.collect());
            let solver = Fitted { norm: self, map, forms, eigenvalue, grid, support };
            let image = solver.interpolate(&matrix, trial)?;
            let solver = Box::new(solver);
            return Ok(image.map(|image| Start { method: Method::Syzygy, solver, image }));
        }
        Ok(None)
    }
}

/// Each position in the grid, with each power of g that its monomial leaves room for.
fn powers(grid: &Simplex) -> impl Iterator<Item = (usize, u32)> {
    let room =
        |(point, m): (usize, &Monomial)| (0..=grid.degree() - m.degree()).map(move |k| (point, k));
    grid.monomials().iter().enumerate().flat_map(room)
}

/// The monomial in the coordinates. On the grid the last form other than g is 1.
fn monomial(grid: &Simplex, point: usize, power: u32, eigenvalue: usize) -> Monomial {
    let own = &grid.monomials()[point];
    let mut exponents = [own, &[grid.degree() - own.degree() - power][..]].concat();
    exponents.insert(eigenvalue, power);
    Monomial::new(&exponents[..exponents.len() - 1])
}

struct Fitted {
    norm: Norm,
    map: RationalMap,
    forms: Vec<Polynomial>,
    /// The position of g among the forms.
    eigenvalue: usize,
    grid: Simplex,
    support: Vec<Monomial>,
}

impl Fitted {
    fn interpolate(&self, matrix: &Multiplication, trial: &mut Trial) -> Image {
        let width = self.grid.degree() as usize + 1;
        let Some(nodes) = grid_nodes(&self.grid, trial) else { return Ok(None) };
        let (points, count) = (self.grid.points(&nodes), self.grid.monomials().len());
        let mut values = Vec::with_capacity(count * width);
        for start in (0..count).step_by(BLOCK) {
            trial.control.checkpoint()?;
            let block = points.iter().map(|x| x[start..count.min(start + BLOCK)].to_vec());
            let found = polynomials(matrix, &block.collect_vec(), trial);
            let Some(found) = found.filter(|found| found.columns() == width) else {
                return Ok(None);
            };
            (0..found.rows()).for_each(|i| values.extend((0..width).map(|k| found[(i, k)])));
        }
        self.grid.interpolate(trial.field, &nodes, &mut values);
        trial.field.scale_all(&mut values, matrix.resultant);
        Ok(Some(powers(&self.grid).map(|(point, k)| values[point * width + k as usize]).collect()))
    }
}

impl Solver for Fitted {
    fn support(&self) -> &[Monomial] {
        &self.support
    }

    fn image(&self, trial: &mut Trial) -> Result<Option<Vec<f64>>, Stop> {
        let other = (*trial.map != self.map).then(|| trial.map.homogeneous());
        let forms = other.as_ref().unwrap_or(&self.forms);
        let matrix = self.norm.ring.multiplication(forms, self.eigenvalue, trial)?;
        matrix.map_or(Ok(None), |matrix| self.interpolate(&matrix, trial))
    }

    fn cost(&self) -> Cost {
        self.norm.cost()
    }
}

/// The minimal polynomial of the matrix at each point, in the rows; `None` unless they have one degree.
fn polynomials(matrix: &Multiplication, points: &[Vec<f64>], trial: &mut Trial) -> Option<Matrix> {
    let (field, count, size) = (trial.field, points[0].len(), matrix.columns.len());
    let monomials = field.monomial_matrix(points, &matrix.monomials);
    let dense =
        matrix.columns.iter().filter(|column| matches!(column, Column::Relation(_))).count();
    let mut entries = vec![[Aligned([0.0; LANES]); TOGETHER]; dense.div_ceil(TOGETHER) * size];
    (0..FUNCTIONALS).find_map(|_| {
        let functional = field.random_vector(size, &mut trial.random);
        let mut terms = Matrix::zeros(count, 2 * size);
        for start in (0..count).step_by(LANES) {
            let width = LANES.min(count - start);
            let strip = |j| std::array::from_fn(|lane| monomials[(start + lane % width, j)]);
            let values = (0..monomials.columns()).map(strip).collect_vec();
            let sequence = vectorized(
                #[inline(always)]
                || {
                    evaluate(field, matrix, &values, &mut entries);
                    krylov(field, &matrix.columns, &entries, &functional)
                },
            );
            for (k, term) in sequence.iter().enumerate() {
                terms.column_mut(k)[start..][..width].copy_from_slice(&term[..width]);
            }
        }
        minimal_polynomials(field, &terms)
    })
}

/// The entries of the columns that are relations, a few side by side.
#[inline(always)]
fn evaluate(
    field: Field,
    matrix: &Multiplication,
    monomials: &[Lanes],
    entries: &mut [[Entry; TOGETHER]],
) {
    let mut count = 0;
    for column in &matrix.columns {
        let Column::Relation(relation) = column else { continue };
        let targets = &mut entries[count / TOGETHER * matrix.columns.len()..];
        for (group, terms) in targets.iter_mut().zip(relation) {
            let mut sum = [0.0; LANES];
            for run in terms.chunks(Field::MAX_PRODUCTS) {
                for &(monomial, coefficient) in run {
                    sum = plus_product(sum, &[coefficient; LANES], &monomials[monomial]);
                }
                sum = field.reduce_lanes(sum);
            }
            for (single, value) in group[count % TOGETHER].0.iter_mut().zip(&sum) {
                *single = *value as f32;
            }
        }
        count += 1;
    }
}

/// `functional` at 1, g, g^2, ..., twice as many as the matrix has columns.
#[inline(always)]
fn krylov(
    field: Field,
    columns: &[Column],
    entries: &[[Entry; TOGETHER]],
    functional: &[f64],
) -> Vec<Lanes> {
    let size = columns.len();
    let mut current = functional.iter().map(|&value| Aligned([value; LANES])).collect_vec();
    let (mut next, mut sequence) = (current.clone(), Vec::with_capacity(2 * size));
    let relations = columns.iter().positions(|c| matches!(c, Column::Relation(_))).collect_vec();
    for _ in 0..2 * size {
        sequence.push(current[0].0);
        for (target, column) in next.iter_mut().zip(columns) {
            if let Column::Generator(position) = column {
                *target = current[*position];
            }
        }
        for (targets, group) in relations.chunks(TOGETHER).zip(entries.chunks(size)) {
            let sums = dots(field, group, &current);
            for (&target, sum) in targets.iter().zip(&sums) {
                next[target] = Aligned(*sum);
            }
        }
        std::mem::swap(&mut current, &mut next);
    }
    sequence
}

#[inline(always)]
fn dots(
    field: Field,
    entries: &[[Entry; TOGETHER]],
    vector: &[Aligned<Lanes>],
) -> [Lanes; TOGETHER] {
    let [mut a, mut b, mut c, mut d] = [[0.0; LANES]; TOGETHER];
    for (entries, vector) in
        entries.chunks(Field::MAX_PRODUCTS).zip(vector.chunks(Field::MAX_PRODUCTS))
    {
        for (group, Aligned(value)) in entries.iter().zip(vector) {
            a = plus_product(a, &widened(&group[0]), value);
            b = plus_product(b, &widened(&group[1]), value);
            c = plus_product(c, &widened(&group[2]), value);
            d = plus_product(d, &widened(&group[3]), value);
        }
        (a, b) = (field.reduce_lanes(a), field.reduce_lanes(b));
        (c, d) = (field.reduce_lanes(c), field.reduce_lanes(d));
    }
    [a, b, c, d]
}

#[inline(always)]
fn widened(entry: &Entry) -> Lanes {
    let mut lanes = [0.0; LANES];
    for (double, single) in lanes.iter_mut().zip(&entry.0) {
        *double = f64::from(*single);
    }
    lanes
}
