//! The interpolation matrix over the rationals (Matrix representations, section 2.1).
//!
//! Its rows are the monomials at points of the object, so its kernel is the polynomials on them that vanish there.

use implicitize_algebra::exact::Echelon;
use implicitize_algebra::float::Complex;
use implicitize_algebra::{Monomial, Polynomial, Rational, RationalMap, Stop};
use itertools::Itertools;

use super::modular::{MAX_PRIMES, ModularKernel};
use super::sample::{Sample, gradient, row_count};
use super::{
    InterpolationError, InterpolationMatrix, MatrixOptions, Sampling, Shape, dimension, support,
};

/// Times the number of sampled points grows by half when their kernel is larger than the shape's.
const MAX_ATTEMPTS: usize = 10;

#[derive(Clone, Debug)]
enum Kernel {
    Modular(Box<ModularKernel>),
    Rational(Vec<Polynomial>),
}

impl Kernel {
    fn new(
        samples: &[Sample],
        support: &[Monomial],
        options: &MatrixOptions,
    ) -> Result<Self, Stop> {
        if !options.rational_elimination {
            return Ok(Self::Modular(Box::new(ModularKernel::new(
                samples,
                support,
                &options.control,
            )?)));
        }
        let rows = samples.iter().flat_map(|sample| sample.rows(support)).collect();
        let polynomial = |vector: Vec<Rational>| {
            Polynomial::from_terms(support[0].len(), support.iter().cloned().zip(vector))
                .normalized()
        };
        Ok(Self::Rational(
            Echelon::new(rows, support.len()).kernel().into_iter().map(polynomial).collect(),
        ))
    }

    fn corank(&self) -> usize {
        match self {
            Self::Modular(kernel) => kernel.corank,
            Self::Rational(basis) => basis.len(),
        }
    }

    fn annihilates(&self, sample: &Sample, support: &[Monomial]) -> bool {
        match self {
            Self::Modular(kernel) => kernel.annihilates(sample, support),
            Self::Rational(basis) => {
                basis.iter().all(|member| sample.satisfies(member, &gradient(member)))
            }
        }
    }
}

/// An interpolation matrix over the rationals.
///
/// Its [`equation`](InterpolationMatrix::equation) has coprime integer coefficients. It is checked
/// exactly against given points, and at fresh primes against a sampled shape. Above corank 1, the
/// corank and a positive membership test rest on five random primes.
#[derive(Clone, Debug)]
pub struct ExactMatrix {
    support: Vec<Monomial>,
    points: usize,
    rows: usize,
    kernel: Kernel,
    /// The kernel's polynomial with the lowest first term.
    lowest: Option<Polynomial>,
    equation: Option<Polynomial>,
}

impl ExactMatrix {
    fn new(
        samples: &[Sample],
        support: Vec<Monomial>,
        kernel: Kernel,
        options: &MatrixOptions,
        accept: &(dyn Fn(&Polynomial) -> bool + Sync),
    ) -> Result<Self, InterpolationError> {
        let lowest = match &kernel {
            Kernel::Modular(kernel) => {
                kernel.lift(samples, &support, MAX_PRIMES, &options.control, accept)?
            }
            Kernel::Rational(basis) => basis.first().cloned().filter(accept),
        };
        if kernel.corank() > 0 && lowest.is_none() {
            return Err(Stop::TooLarge(format!(
                "the equation's coefficients need more than {MAX_PRIMES} primes"
            ))
            .into());
        }
        Ok(Self {
            support,
            points: samples.len(),
            rows: row_count(samples),
            kernel,
            equation: lowest.clone(),
            lowest,
        })
    }
}

/// The polynomial without its monomial factor, unless that factor is what vanishes on the map.
fn without_extraneous_monomial(polynomial: &Polynomial, map: &RationalMap) -> Polynomial {
    let content = polynomial.monomial_content();
    match (0..content.len()).find(|&i| content[i] > 0 && map.coordinates()[i].numerator().is_zero())
    {
        Some(axis) => Polynomial::variable(content.len(), axis),
        None => polynomial.without_monomial_content(),
    }
}

/// `count` parameter tuples, of which those at poles are left out.
fn sample_map(map: &RationalMap, count: usize, options: &MatrixOptions) -> Vec<Sample> {
    /// Nodes in [-1, 1] are rounded to fractions with this denominator, an odd one so that 0 and ±1 are rare.
    const GRAIN: f64 = 1_000_003.0;
    let sampling =
        if options.sampling == Sampling::Auto { Sampling::Integers } else { options.sampling };
    let grain = if sampling.is_in_domain() { GRAIN } else { 1.0 };
    let derivative = |j| {
        RationalMap::new(
            map.parameters(),
            map.coordinates().iter().map(|c| c.derivative(j)).collect(),
        )
    };
    let derivatives =
        (0..map.parameters()).filter(|_| options.normals).map(derivative).collect_vec();
    let sample = |node: Vec<Complex>| {
        let values = node
            .iter()
            .map(|z| Rational::from(((z.re * grain).round() as i64, grain as i64)))
            .collect_vec();
        let tangents = derivatives
            .iter()
            .map(|derivative| derivative.evaluate(&values))
            .collect::<Option<_>>()?;
        Some(Sample { point: map.evaluate(&values)?, tangents })
    };
    sampling
        .nodes(count, map.parameters(), &options.control)
        .into_iter()
        .filter_map(sample)
        .collect()
}

impl InterpolationMatrix for ExactMatrix {
    type Number = Rational;

    fn sample<'a>(
        shape: impl Into<Shape<'a>>,
        options: &MatrixOptions,
    ) -> Result<Self, InterpolationError> {
        if options.sampling.is_complex() {
            return Err(InterpolationError::NeedsFloating(options.sampling));
        }
        let map = shape
            .into()
            .map()
            .ok_or(InterpolationError::NotRational { purpose: "an exact matrix".into() })?;
        let support = support::choose(map.coordinates().len(), Some(&map), options)?;
        let fresh = sample_map(
            &map,
            3,
            &options.clone().with_sampling(Sampling::Rationals).with_normals(false),
        );
        let mut count =
            support.len().div_ceil(if options.normals { map.dimension() + 1 } else { 1 }).max(4);
        for _ in 0..MAX_ATTEMPTS {
            let samples = sample_map(&map, count, options);
            let kernel = Kernel::new(&samples, &support, options)?;
            if fresh.iter().all(|sample| kernel.annihilates(sample, &support)) {
                let vanishes = |candidate: &Polynomial| map.satisfies(candidate, &options.control);
                let mut matrix = Self::new(&samples, support, kernel, options, &vanishes)?;
                matrix.equation =
                    matrix.lowest.as_ref().map(|lowest| without_extraneous_monomial(lowest, &map));
                return Ok(matrix);
            }
            count += count / 2;
        }
        Err(crate::Error::Unverified.into())
    }

    fn from_points(
        points: &[Vec<Rational>],
        normals: &[Vec<Rational>],
        options: &MatrixOptions,
    ) -> Result<Self, InterpolationError> {
        let support = support::choose(dimension(points, normals)?, None, options)?;
        let sample = |(k, point): (usize, &Vec<Rational>)| {
            Sample::new(point, normals.get(k).map_or(&[], Vec::as_slice))
        };
        let samples = points.iter().enumerate().map(sample).collect_vec();
        let kernel = Kernel::new(&samples, &support, options)?;
        Self::new(&samples, support, kernel, options, &|candidate| {
            Sample::all_satisfy(&samples, candidate)
        })
    }

    fn support(&self) -> &[Monomial] {
        &self.support
    }

    fn points(&self) -> usize {
        self.points
    }

    fn rows(&self) -> usize {
        self.rows
    }

    fn corank(&self) -> usize {
        self.kernel.corank()
    }

    fn equation(&self) -> Option<Polynomial<Rational>> {
        self.equation.as_ref().map(Polynomial::to_rational)
    }

    fn contains(&self, point: &[Rational]) -> bool {
        assert_eq!(
            point.len(),
            self.support[0].len(),
            "the point needs one value for each variable"
        );
        let on_equation = |first: &Polynomial| first.evaluate_rational(point) == 0;
        self.lowest.iter().all(on_equation)
            && self.kernel.annihilates(&Sample::new(point, &[]), &self.support)
    }

    fn last_pivot(&self, point: &[Rational]) -> Option<Rational> {
        self.equation.as_ref().map(|equation| equation.evaluate_rational(point))
    }
}
