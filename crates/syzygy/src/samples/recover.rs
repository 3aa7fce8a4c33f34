//! The exact parameterization behind exact samples.
//!
//! Two quotients of degree d that agree at parameter values on which no polynomial of degree 2d vanishes
//! are equal. So such samples determine each coordinate, and all the others confirm it.

use implicitize_algebra::modular::lift_kernel;
use implicitize_algebra::{
    Control, Fingerprint, Integer, Monomial, RationalFunction, RationalMap, Stop,
};

use super::ranks::{Ranks, Residues};
use super::{Samples, search};
use crate::relations::components;
use crate::{Degree, Error, Options, Search};

/// The highest degree tried by default, for curves and for surfaces.
const LIMITS: [u32; 2] = [100, 10];
/// The fewest samples of a surface that are searched, when there are more.
const SURFACE_SAMPLES: usize = 1000;
/// Random primes tried before an unconfirmed degree is believed.
const TRIALS: usize = 3;

impl Samples {
    /// The parameterization of least degree through the samples, checked exactly at every one of them.
    ///
    /// A curve of degree d needs 2d + 2 samples, a triangular surface (2d + 1)(d + 1) + 1, and one of
    /// bidegree (a, b) needs (2a + 1)(2b + 1) + 1. The last of them is not used to find it.
    pub fn recover(&self, options: &Options) -> Result<RationalMap, Error> {
        let limit = options.degree_limit(self.parameters, LIMITS)?;
        let needed = self.needed_exactly(&Degree::Tensor(vec![limit; self.parameters]));
        let mut indices = self.shuffled(&options.control);
        indices.truncate(if self.parameters == 1 { needed } else { needed.max(SURFACE_SAMPLES) });
        let mut failure = Error::NoDegree { limit };
        for residues in self.residues(&indices, &options.control).take(TRIALS) {
            let attempt = Attempt {
                samples: self,
                indices: &indices,
                residues,
                limit,
                control: &options.control,
            };
            match attempt.run(options.search) {
                // A prime can only lower a rank: it may suggest a false degree, but never hides the true one.
                Err(error @ (Error::SpecialSamples { .. } | Error::Stray { .. })) => {
                    failure = error
                }
                Ok(None) => {}
                Ok(Some(map)) => return Ok(map),
                Err(error) => return Err(error),
            }
        }
        Err(failure)
    }

    /// The dimensions of the syzygies of total degree 0 to `highest`: the coranks of the interpolation matrix.
    ///
    /// The list ends early at a degree for which the samples are too few.
    pub fn dimensions(&self, highest: u32, control: &Control) -> Result<Vec<usize>, Error> {
        let columns =
            |nu| Degree::Total(nu).count(self.parameters).saturating_mul(self.ambient() + 1);
        let mut indices = self.shuffled(control);
        indices.truncate(columns(highest).saturating_add(SURFACE_SAMPLES));
        control.reserve(8.0 * (indices.len() as f64).powi(2), "the interpolation matrix")?;
        let all: Vec<Residues> = self.residues(&indices, control).take(TRIALS).collect();
        let mut all: Vec<Ranks> =
            all.iter().map(|residues| Ranks::new(residues, control)).collect();
        let mut dimensions = Vec::new();
        for nu in 0..=highest {
            let rank = all
                .iter_mut()
                .try_fold(0, |most, ranks| ranks.at(nu).map(|rank| rank.max(most)))?;
            if rank == indices.len() {
                break;
            }
            dimensions.push(columns(nu) - rank);
        }
        Ok(dimensions)
    }

    fn needed_exactly(&self, degree: &Degree) -> usize {
        degree.plus(degree).count(self.parameters) + 1
    }

    fn residues(&self, indices: &[usize], control: &Control) -> impl Iterator<Item = Residues> {
        let add = |hash: Fingerprint, &k: &usize| hash.with(&self.get(k));
        let input = indices.iter().fold(Fingerprint::new("samples"), add);
        control.random_fields(input).filter_map(|field| Residues::new(self, indices, field))
    }
}

/// A way to find the degree of a curve, up to a limit.
type CurveSearch = fn(&mut Ranks, u32) -> Result<Option<u32>, Stop>;

/// A search with one prime. It ends in `None` if the prime suggested a degree that is false.
struct Attempt<'a> {
    samples: &'a Samples,
    indices: &'a [usize],
    residues: Residues,
    limit: u32,
    control: &'a Control,
}

impl Attempt<'_> {
    fn run(&self, search: Search) -> Result<Option<RationalMap>, Error> {
        match (self.samples.parameters, search) {
            (1, Search::Automatic | Search::Slopes) => self.curve(search::slopes),
            (1, Search::Doubling) => self.curve(search::doubling),
            (2, Search::Automatic) => self.surface(),
            (2, Search::ThreeValues) => self.triangular_surface(),
            _ => Err(Error::Invalid(
                "doubling and slopes are for curves (1 parameter), three values for surfaces (2)"
                    .into(),
            )),
        }
    }

    fn curve(&self, search: CurveSearch) -> Result<Option<RationalMap>, Error> {
        let unsettled = (self.indices.len() / 2) as u32;
        if let Some(highest) = unsettled.checked_sub(1)
            && let Some(degree) = search(&mut Ranks::new(&self.residues, self.control), highest)?
        {
            return self.confirm(&Degree::Total(degree));
        }
        Err(if unsettled > self.limit {
            Error::NoDegree { limit: self.limit }
        } else {
            self.shortage(&Degree::Total(unsettled))
        })
    }

    fn surface(&self) -> Result<Option<RationalMap>, Error> {
        let mut shortage = None;
        for degree in Degree::up_to(self.limit, 2) {
            if self.admits(&degree)? {
                match self.confirm(&degree) {
                    Err(error @ (Error::TooFewSamples { .. } | Error::SpecialSamples { .. })) => {
                        shortage = shortage.or(Some(error))
                    }
                    settled => return settled,
                }
            }
        }
        Err(shortage.unwrap_or(Error::NoDegree { limit: self.limit }))
    }

    fn triangular_surface(&self) -> Result<Option<RationalMap>, Error> {
        let mut ranks = Ranks::new(&self.residues, self.control);
        for nu in 0..=2 * self.limit {
            if ranks.is_saturated(nu + 2)? {
                break;
            }
            // Early ranks can fall on a parabola by accident, so the samples have the last word.
            if let Some(degree) = search::three_values(&mut ranks, nu)?
                && degree <= self.limit
                && self.admits(&Degree::Total(degree))?
                && let Ok(Some(map)) = self.confirm(&Degree::Total(degree))
            {
                return Ok(Some(map));
            }
        }
        // The plain search needs fewer samples, so it may know how many this one lacks.
        let Some(map) = self.surface()? else { return Ok(None) };
        let degree = map.homogeneous().iter().map(|form| form.degree()).fold(0, u32::max);
        let needed = Degree::Total(3 * degree).count(2) + 1;
        Err(if degree > self.limit {
            Error::NoDegree { limit: self.limit }
        } else {
            self.samples.shortage(&Degree::Total(degree), needed)
        })
    }

    fn shortage(&self, degree: &Degree) -> Error {
        self.samples.shortage(degree, self.samples.needed_exactly(degree))
    }

    fn rank(&self, monomials: &[Monomial], coordinates: &[usize]) -> Result<usize, Stop> {
        let matrix = self.residues.products(monomials, coordinates);
        Ok(matrix.echelon_with(self.residues.field, self.control)?.rank())
    }

    /// Whether every coordinate has a denominator of this degree on the samples.
    fn admits(&self, degree: &Degree) -> Result<bool, Stop> {
        let monomials = degree.monomials(self.samples.parameters);
        let plain = self.rank(&monomials, &[])?;
        for coordinate in (0..self.samples.ambient()).rev() {
            if self.rank(&monomials, &[coordinate])? == 2 * plain {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The map whose coordinates have this degree, found from the fewest samples and checked at all.
    fn confirm(&self, degree: &Degree) -> Result<Option<RationalMap>, Error> {
        let doubled = degree.plus(degree).monomials(self.samples.parameters);
        if self.samples.len() <= doubled.len() {
            return Err(self.shortage(degree));
        }
        let transposed = self.residues.products(&doubled, &[]).transpose();
        let echelon = transposed.echelon_with(self.residues.field, self.control)?;
        if echelon.rank() < doubled.len() {
            return if self.samples.parameters == 1 {
                Ok(None)
            } else {
                Err(self.shortage(degree))
            };
        }
        let used: Vec<usize> = echelon.pivots().iter().map(|&k| self.indices[k]).collect();
        let mut coordinates = Vec::new();
        for coordinate in 0..self.samples.ambient() {
            let Some(quotient) = self.quotient(coordinate, degree, &used)? else { return Ok(None) };
            coordinates.push(quotient);
        }
        let map = RationalMap::new(self.samples.parameters, coordinates);
        let is_stray = |&k: &usize| {
            let (parameters, point) = self.samples.get(k);
            map.evaluate(parameters).is_none_or(|value| value != point)
        };
        let strays: Vec<usize> =
            (0..self.samples.len()).filter(is_stray).map(|k| self.samples.rows[k].0).collect();
        match strays.iter().min() {
            None => Ok(Some(map)),
            Some(&first) => {
                Err(Error::Stray { degree: Degree::of(&map), count: strays.len(), first })
            }
        }
    }

    /// One coordinate, from the first relation p + q x = 0 on the `used` samples.
    fn quotient(
        &self,
        coordinate: usize,
        degree: &Degree,
        used: &[usize],
    ) -> Result<Option<RationalFunction>, Stop> {
        let monomials = degree.monomials(self.samples.parameters);
        let matrix = |field| {
            Some(Residues::new(self.samples, used, field)?.products(&monomials, &[coordinate]))
        };
        let first = |dependent: &[usize]| (0..dependent.len().min(1)).collect();
        let holds = |relations: &[Vec<Integer>]| {
            let parts = components(&relations[0], &monomials, 2);
            used.iter().map(|&k| self.samples.get(k)).all(|(t, point)| {
                parts[1].evaluate_rational(t) * &point[coordinate] == -parts[0].evaluate_rational(t)
            })
        };
        let relation =
            lift_kernel(matrix, first, holds, self.control)?.and_then(|mut all| all.pop());
        Ok(relation.and_then(|relation| {
            let parts = components(&relation, &monomials, 2);
            RationalFunction::new(-&parts[0], parts[1].clone())
        }))
    }
}
