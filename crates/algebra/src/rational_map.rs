//! Maps from parameter space to coordinate space by rational functions.

use rand::RngExt;
use rug::{Integer, Rational};

use crate::modular::WideField;
use crate::{Control, Fingerprint, Polynomial, Random, RationalFunction};

/// Each misses the rank with probability under 2^-25, within the sizes that [`RationalMap::dimension`] names.
const RANK_TRIALS: usize = 4;

/// A tuple of rational functions of the same parameters. Its *image* is the closure of its values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RationalMap {
    parameters: usize,
    coordinates: Vec<RationalFunction>,
}

impl RationalMap {
    /// The map with these coordinates. Panics unless each has `parameters` variables.
    pub fn new(parameters: usize, coordinates: Vec<RationalFunction>) -> Self {
        assert!(
            coordinates.iter().all(|coordinate| coordinate.variables() == parameters),
            "every coordinate needs {parameters} variables"
        );
        Self { parameters, coordinates }
    }

    /// The map with these numerators over one denominator; `None` if that is zero.
    pub fn from_common_denominator(
        numerators: &[Polynomial],
        denominator: &Polynomial,
    ) -> Option<Self> {
        let quotient = |top: &Polynomial| RationalFunction::new(top.clone(), denominator.clone());
        let coordinates = numerators.iter().map(quotient).collect::<Option<_>>()?;
        Some(Self::new(denominator.variables(), coordinates))
    }

    /// The number of parameters.
    pub fn parameters(&self) -> usize {
        self.parameters
    }

    /// The coordinate functions.
    pub fn coordinates(&self) -> &[RationalFunction] {
        &self.coordinates
    }

    /// The map made of the coordinates at `indices`.
    pub fn project(&self, indices: &[usize]) -> Self {
        Self::new(self.parameters, indices.iter().map(|&i| self.coordinates[i].clone()).collect())
    }

    /// The numerators over the least common denominator, then that denominator; together coprime.
    pub fn homogeneous(&self) -> Vec<Polynomial> {
        let mut denominators = self.coordinates.iter().map(RationalFunction::denominator);
        let first =
            denominators.next().cloned().unwrap_or_else(|| Polynomial::one(self.parameters));
        let common = denominators.fold(first, |lcm, q| if lcm == *q { lcm } else { lcm.lcm(q) });
        let numerators = self.coordinates.iter().map(|coordinate| {
            if common == *coordinate.denominator() {
                return coordinate.numerator().clone();
            }
            let cofactor = common.divide(coordinate.denominator()).expect("an lcm is a multiple");
            &cofactor * coordinate.numerator()
        });
        numerators.chain([common.clone()]).collect()
    }

    /// The point at these parameter values; `None` where a denominator vanishes.
    pub fn evaluate(&self, parameters: &[Rational]) -> Option<Vec<Rational>> {
        self.coordinates.iter().map(|coordinate| coordinate.evaluate(parameters)).collect()
    }

    /// Fixes the parameters that have a value and renumbers the others; `None` if a denominator becomes zero.
    pub fn specialize(&self, values: &[Option<Integer>]) -> Option<Self> {
        assert_eq!(values.len(), self.parameters, "each parameter needs an entry");
        let kept: Vec<usize> = (0..self.parameters).filter(|&j| values[j].is_none()).collect();
        let fix = |polynomial: &Polynomial| {
            let fixed =
                values.iter().enumerate().filter_map(|(j, value)| Some((j, value.as_ref()?)));
            fixed
                .fold(polynomial.clone(), |partial, (j, value)| partial.substitute(j, value))
                .map_monomials(kept.len(), |monomial| kept.iter().map(|&j| monomial[j]).collect())
        };
        let coordinates =
            self.coordinates.iter().map(|c| c.map_parts(fix)).collect::<Option<_>>()?;
        Some(Self::new(kept.len(), coordinates))
    }

    /// The dimension of the image: the rank of the Jacobian matrix.
    ///
    /// It is never too high. It is too low only if four random evaluations modulo 62-bit primes
    /// all fail, which is less likely than 2^-100 for degrees and coefficient lengths under 2^24.
    pub fn dimension(&self) -> usize {
        self.independent_parameters().len()
    }

    /// The first parameters whose Jacobian columns are independent; there are [`dimension`](Self::dimension) of them.
    pub fn independent_parameters(&self) -> Vec<usize> {
        if self.parameters == 1 {
            let moves = self.coordinates.iter().any(|coordinate| coordinate.degree() > 0);
            return (0..usize::from(moves)).collect();
        }
        let full = self.parameters.min(self.coordinates.len());
        // A full rank is certain wherever it is found, so the first try needs no random prime.
        let (field, mut fixed) = (WideField::MERSENNE, Control::new().random(0));
        let mut best = self.pivots(field, &field.random_point(self.parameters, &mut fixed));
        let mut random = None;
        for _ in 0..RANK_TRIALS {
            if best.len() < full {
                let (field, parameters, _) =
                    self.random_value(random.get_or_insert_with(|| self.random()));
                best = std::cmp::max_by_key(self.pivots(field, &parameters), best, Vec::len);
            }
        }
        best
    }

    /// A map with the same image and no redundant parameter: the others are fixed at small integers.
    pub fn without_redundant_parameters(&self) -> Self {
        let independent = self.independent_parameters();
        if independent.len() == self.parameters {
            return self.clone();
        }
        // The image is irreducible, so a restriction of the same dimension fills it.
        let mut random = self.random();
        (0..)
            .find_map(|reach: i64| {
                let value =
                    |j| (!independent.contains(&j)).then(|| random.random_range(0..=reach).into());
                let restricted =
                    self.specialize(&(0..self.parameters).map(value).collect::<Vec<_>>())?;
                (restricted.dimension() == independent.len()).then_some(restricted)
            })
            .expect("the search is endless")
    }

    /// The first independent columns of the Jacobian at a point; none at a pole.
    ///
    /// Each row is multiplied by the square of its denominator, and each column by its parameter.
    fn pivots(&self, field: WideField, parameters: &[u64]) -> Vec<usize> {
        let row = |coordinate: &RationalFunction| {
            let parts = [coordinate.numerator(), coordinate.denominator()];
            let [(p, dp), (q, dq)] = parts.map(|part| scaled_jet(part, field, parameters));
            let slope = |(dp, dq)| field.sub(field.mul(q, dp), field.mul(p, dq));
            (q != 0).then(|| dp.into_iter().zip(dq).map(slope).collect())
        };
        let rows: Option<_> = self.coordinates.iter().map(row).collect();
        rows.map_or_else(Vec::new, |rows| field.independent_columns(rows))
    }

    /// A random prime, random parameters modulo it at which no denominator vanishes, and their image.
    pub(crate) fn random_value(&self, random: &mut Random) -> (WideField, Vec<u64>, Vec<u64>) {
        loop {
            let field = WideField::random(random);
            let parameters = field.random_point(self.parameters, random);
            let value = |coordinate: &RationalFunction| {
                let bottom = field.evaluate(coordinate.denominator(), &parameters);
                let top = field.evaluate(coordinate.numerator(), &parameters);
                let inverse = if bottom == 1 { 1 } else { field.inverse(bottom) };
                (bottom != 0).then(|| field.mul(top, inverse))
            };
            if let Some(point) = self.coordinates.iter().map(value).collect() {
                return (field, parameters, point);
            }
        }
    }

    /// A generator that depends on the map, so that no input can be built around its primes.
    fn random(&self) -> Random {
        Control::new().random_for(Fingerprint::new("dimension").with(self))
    }
}

/// The values of f and of each t_j df/dt_j, in one pass over the terms.
fn scaled_jet(f: &Polynomial, field: WideField, point: &[u64]) -> (u64, Vec<u64>) {
    let (mut value, mut gradient) = (0, vec![0; point.len()]);
    for (monomial, coefficient) in f.terms() {
        let powers = || monomial.iter().enumerate().filter(|(_, power)| **power > 0);
        let term = powers().fold(field.integer(coefficient), |product, (j, &power)| {
            field
                .mul(product, if power == 1 { point[j] } else { field.pow(point[j], power.into()) })
        });
        value = field.add(value, term);
        for (j, &power) in powers() {
            gradient[j] = field.add(gradient[j], field.mul(term, power.into()));
        }
    }
    (value, gradient)
}
