//! What every method offers: the equation modulo one prime after another.

use implicitize_algebra::modular::{Field, ReducedMap, Simplex};
use implicitize_algebra::{Control, Monomial, Random, RationalMap, Stop};
use rand::SeedableRng;

use crate::Method;

/// A map modulo one prime, with that prime's own stream of random choices.
pub(super) struct Trial<'a> {
    pub(super) map: &'a RationalMap,
    pub(super) field: Field,
    pub(super) reduced: ReducedMap,
    pub(super) random: Random,
    pub(super) control: &'a Control,
}

impl<'a> Trial<'a> {
    /// Whether the prime divides no coefficient, so that the map keeps its shape.
    pub(super) fn keeps_shape(map: &RationalMap, field: Field) -> bool {
        let parts = map.coordinates().iter().flat_map(|c| [c.numerator(), c.denominator()]);
        !parts.flat_map(|part| part.terms()).any(|(_, value)| value.is_divisible_u(field.prime()))
    }

    /// `None` unless the map [`keeps_shape`](Self::keeps_shape).
    pub(super) fn new(map: &'a RationalMap, field: Field, control: &'a Control) -> Option<Self> {
        if !Self::keeps_shape(map, field) {
            return None;
        }
        let random = control.random(field.prime().into());
        Some(Self { map, field, reduced: field.map(map)?, random, control })
    }

    /// A trial of another map modulo the same prime, with fresh random choices.
    pub(super) fn branch<'b>(&mut self, map: &'b RationalMap) -> Option<Trial<'b>>
    where
        'a: 'b,
    {
        let random = Random::from_rng(&mut self.random);
        Trial::new(map, self.field, self.control).map(|trial| Trial { random, ..trial })
    }

    /// Random points of the image, one vector for each coordinate.
    pub(super) fn sample(&mut self, count: usize) -> Vec<Vec<f64>> {
        self.reduced.sample(count, &mut self.random)
    }
}

/// The first `count` of the values that `draw` gives whose `key`s are distinct and not zero.
///
/// `None` if the values keep repeating, as those of a function that is constant modulo the prime do.
pub(super) fn distinct_nodes(
    count: usize,
    mut draw: impl FnMut(usize) -> Vec<f64>,
    key: impl Fn(f64) -> u32,
) -> Option<Vec<f64>> {
    /// One draw nearly always has enough.
    const DRAWS: usize = 8;
    let mut seen = std::collections::HashSet::from([0]);
    let draws = (0..DRAWS).flat_map(|_| draw(count + 2));
    let nodes: Vec<f64> = draws.filter(|&node| seen.insert(key(node))).take(count).collect();
    (nodes.len() == count).then_some(nodes)
}

/// Random nodes for each axis of a grid.
pub(super) fn grid_nodes(grid: &Simplex, trial: &mut Trial) -> Option<Vec<Vec<f64>>> {
    let (field, count) = (trial.field, grid.degree() as usize + 1);
    let mut draw = |count| field.random_vector(count, &mut trial.random);
    let axes = 0..grid.monomials()[0].len();
    axes.map(|_| distinct_nodes(count, &mut draw, |node| field.to_u32(node))).collect()
}

/// The price of one prime.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cost {
    /// Roughly, multiplications at the speed of a matrix product.
    pub(super) work: f64,
    pub(super) bytes: f64,
}

impl Cost {
    /// Filling and eliminating a square matrix.
    pub(super) fn of_kernel(columns: usize) -> Self {
        /// Filling and reducing an entry, against a multiplication in a matrix product.
        const ENTRY_WORK: f64 = 60.0;
        /// A double, and the share of the spare rows.
        const ENTRY_BYTES: f64 = 8.2;
        let size = columns as f64;
        Self { work: size * size * (size / 3.0 + ENTRY_WORK), bytes: ENTRY_BYTES * size * size }
    }
}

/// The coefficients of a multiple of the equation; `None` if the prime or a random choice was unlucky.
pub(super) type Image = Result<Option<Vec<f64>>, Stop>;

/// Tries again once, so that one unlucky random choice does not rule a method out.
pub(super) fn twice(mut attempt: impl FnMut() -> Image) -> Image {
    attempt()?.map_or_else(attempt, |image| Ok(Some(image)))
}

/// A method that has been fitted to one map. It also serves other maps of the same shape.
pub(super) trait Solver: Sync {
    /// The monomials that an image's entries belong to.
    fn support(&self) -> &[Monomial];

    fn image(&self, trial: &mut Trial) -> Image;

    fn cost(&self) -> Cost;
}

/// What the first prime shows: a solver for the others, and its own image.
pub(super) struct Start {
    pub(super) method: Method,
    pub(super) solver: Box<dyn Solver>,
    pub(super) image: Vec<f64>,
}

/// The monomials whose coefficients are not zero, and those coefficients.
pub(super) fn nonzero_terms(support: &[Monomial], image: &[f64]) -> (Vec<Monomial>, Vec<f64>) {
    let terms = support.iter().zip(image).filter(|(_, value)| **value != 0.0);
    terms.map(|(monomial, value)| (monomial.clone(), *value)).unzip()
}
