//! The monomials of the equations, found modulo one prime.
//!
//! A hypersurface's equation is the first dependency among the monomials in graded order. Constants
//! are let in one at a time (Zippel's scheme), each multiplying only the monomials found so far.

use implicitize_algebra::{Integer, Monomial, Polynomial};
use implicitize_ideal::{Modulus, Order, groebner};
use itertools::Itertools;

use crate::eliminate::without_redundant;
use crate::error::{Error, Result};
use crate::series::{SPARE_TERMS, Series, Sites};

/// The most unknown coefficients: degree 76 in the plane and 24 in space, and some seconds a prime.
const MOST_UNKNOWNS: usize = 3003;
/// Each try has this many times the unknowns of the last, so that all the failures cost less than the success.
const GROWTH: f64 = 1.5;
/// Fewer unknowns than these cost less than preparing the arcs.
const FEW_UNKNOWNS: f64 = 20.0;
/// With this many powers of a constant in vain, its slices may be reducible, as those of `y = sqrt(a) x` are.
const DOUBTFUL_POWERS: u32 = 8;
/// Past this many standard monomials, the search for further generators stops once they seem complete.
const MANY_STANDARD: usize = 500;
/// The degrees without a new generator after which they seem complete.
const QUIET_DEGREES: u32 = 2;

/// Monomials in ascending order.
pub(crate) type Support = Vec<Monomial>;

/// Why a search ended early.
pub(crate) enum Miss {
    UnluckyPrime,
    Failed(Error),
}

impl<E: Into<Error>> From<E> for Miss {
    fn from(error: E) -> Self {
        Self::Failed(error.into())
    }
}

pub(crate) type Search<T> = std::result::Result<T, Miss>;

/// The finding, or `None` if the prime was unlucky.
pub(crate) fn unless_unlucky<T>(search: Search<T>) -> Result<Option<T>> {
    match search {
        Ok(found) => Ok(Some(found)),
        Err(Miss::UnluckyPrime) => Ok(None),
        Err(Miss::Failed(error)) => Err(error),
    }
}

type Arcs = Vec<Vec<Series>>;

impl Sites<'_> {
    /// The supports of equations that cut out the germs' varieties, which have this dimension.
    pub(crate) fn supports(&self, dimension: usize) -> Search<Vec<Support>> {
        if dimension + 1 == self.ambient() {
            Ok(vec![self.hypersurface()?])
        } else {
            self.generators(dimension)
        }
    }

    /// The coefficients of the equation with this support, the last one 1.
    pub(crate) fn coefficients(&self, support: &[Monomial]) -> Search<Vec<f64>> {
        let found = self.dependency(support, &self.moving(self.system.constants.len()))?;
        found.filter(|found| found.len() == support.len()).ok_or(Miss::UnluckyPrime)
    }

    /// Whether the polynomial with these terms vanishes to some order along the arcs.
    pub(crate) fn satisfy(&self, support: &[Monomial], coefficients: &[f64]) -> Option<bool> {
        let arcs = self.arcs(&self.system.free(), SPARE_TERMS)?;
        let values = self.matrix(&arcs, support, SPARE_TERMS).transpose();
        Some(
            (0..values.columns())
                .all(|term| self.field.dot(values.column(term), coefficients) == 0.0),
        )
    }

    fn ambient(&self) -> usize {
        self.system.coordinates.len() + self.system.constants.len()
    }

    /// Arcs of any length on which the parameters and the first `constants` change.
    /// The last of these is linear, so the newest constant's powers cost little.
    fn moving(&self, constants: usize) -> impl Fn(usize) -> Option<Arcs> {
        let constants = self.system.constants[..constants].iter().map(|constant| constant.1);
        let moving = self.system.parameters().into_iter().chain(constants).collect_vec();
        move |length| self.arcs(&moving, length)
    }

    fn afford(&self, unknowns: f64) -> Search<()> {
        if unknowns > MOST_UNKNOWNS as f64 {
            return Err(Error::too_large(format!(
                "the equation has over {MOST_UNKNOWNS} possible terms"
            ))
            .into());
        }
        let entries = unknowns * unknowns * (self.points.len() + 1) as f64;
        self.control.reserve(entries * size_of::<f64>() as f64, "the interpolation matrix")?;
        Ok(self.control.report("finding the support", unknowns as u64, None)?)
    }

    fn dependency(
        &self,
        monomials: &[Monomial],
        arcs: &impl Fn(usize) -> Option<Arcs>,
    ) -> Search<Option<Vec<f64>>> {
        self.afford(monomials.len() as f64)?;
        let length = monomials.len() + SPARE_TERMS;
        let matrix = self.matrix(&arcs(length).ok_or(Miss::UnluckyPrime)?, monomials, length);
        Ok(matrix.first_dependency(self.field, self.control)?)
    }

    /// The support of the first dependency.
    fn fit(
        &self,
        monomials: Vec<Monomial>,
        arcs: &impl Fn(usize) -> Option<Arcs>,
    ) -> Search<Option<Support>> {
        let found = self.dependency(&monomials, arcs)?;
        Ok(found.map(|found| nonzero(monomials, &found).map(|term| term.0).sorted().collect()))
    }

    /// The support of the least equation in the first `used` of `variables` variables.
    fn dense(
        &self,
        used: usize,
        variables: usize,
        arcs: &impl Fn(usize) -> Option<Arcs>,
    ) -> Search<Support> {
        let count = |degree| Monomial::count_up_to_degree(used, degree);
        let mut degree = 0;
        loop {
            let wanted = (GROWTH * count(degree)).clamp(FEW_UNKNOWNS, MOST_UNKNOWNS as f64);
            degree = (degree + 1..).find(|&next| count(next + 1) > wanted).unwrap_or(degree);
            self.afford(count(degree))?;
            let padded = |m: Monomial| m.iter().copied().pad_using(variables, |_| 0).collect();
            let monomials = Monomial::up_to_degree(used, degree).into_iter().map(padded);
            if let Some(support) = self.fit(monomials.collect(), arcs)? {
                return Ok(support);
            }
        }
    }

    fn hypersurface(&self) -> Search<Support> {
        let (coordinates, ambient) = (self.system.coordinates.len(), self.ambient());
        let mut support = self.dense(coordinates, ambient, &self.moving(0))?;
        for variable in coordinates..ambient {
            match self.with_constant(&support, variable)? {
                Some(wider) => support = wider,
                None => return self.dense(ambient, ambient, &self.moving(ambient - coordinates)),
            }
        }
        Ok(support)
    }

    /// The support once the constant at `variable` changes too; `None` if it is not over `support`.
    ///
    /// Any polynomial over `support` that vanishes is the equation times one in the constants, so the
    /// sparser guesses, a form and an even polynomial, succeed only where they are right.
    fn with_constant(&self, support: &[Monomial], variable: usize) -> Search<Option<Support>> {
        let arcs = self.moving(variable + 1 - self.system.coordinates.len());
        let degree = support.iter().map(Monomial::degree).max().unwrap_or(0);
        let form = support.iter().map(|m| m.with_exponent(variable, degree - m.degree()));
        if let Some(found) = self.fit(form.collect(), &arcs)? {
            return Ok(Some(found));
        }
        for highest in (1..).map(|doublings| 1u32 << doublings) {
            let unknowns = support.len() * (highest as usize + 1);
            let dense = Monomial::count_up_to_degree(self.ambient(), highest);
            if highest > DOUBTFUL_POWERS && dense < MOST_UNKNOWNS as f64
                || highest > degree.pow(2).max(DOUBTFUL_POWERS) * 2
            {
                break;
            }
            self.afford(unknowns as f64)?;
            for step in [2, 1] {
                let powers = (0..=highest).cartesian_product(support);
                let monomials = powers.map(|(power, m)| m.with_exponent(variable, power * step));
                if let Some(found) = self.fit(monomials.collect(), &arcs)? {
                    return Ok(Some(found));
                }
            }
        }
        Ok(None)
    }

    /// The degree of the varieties: that of their image under a general projection to a hypersurface.
    fn degree(&self, dimension: usize) -> Search<u32> {
        let (field, random) = (self.field, &mut self.control.random(1));
        let forms =
            (0..=dimension).map(|_| field.random_vector(self.ambient(), random)).collect_vec();
        let whole = self.moving(self.system.constants.len());
        let projected = |length: usize| {
            let combine = |arc: &Vec<Series>, form: &Vec<f64>| {
                let mut sum = vec![0.0; length];
                arc.iter()
                    .zip(form)
                    .for_each(|(series, &c)| field.add_multiple(&mut sum, c, series));
                sum
            };
            let project = |arc| forms.iter().map(|form| combine(&arc, form)).collect();
            Some(whole(length)?.into_iter().map(project).collect())
        };
        Ok(self.dense(dimension + 1, dimension + 1, &projected)?.last().map_or(0, Monomial::degree))
    }

    /// The reduced Gröbner basis degree by degree (Buchberger and Möller), less what is redundant.
    /// The equations of at most a variety's degree cut it out, since its cones are among them.
    fn generators(&self, dimension: usize) -> Search<Vec<Support>> {
        let (ambient, modulus) = (self.ambient(), Modulus::from(self.field));
        let enough = if dimension <= 2 { Some(self.degree(dimension)?) } else { None };
        let arcs = self.moving(self.system.constants.len());
        let (mut standard, mut found) = (vec![Monomial::one(ambient)], Vec::<Polynomial>::new());
        for degree in 1.. {
            let is_new = |m: &Monomial| found.iter().all(|p| m.divide(&p.terms()[0].0).is_none());
            let mut columns = standard.clone();
            columns.extend(Monomial::of_degree(ambient, degree).into_iter().filter(is_new));
            self.afford(columns.len() as f64)?;
            let length = columns.len() + SPARE_TERMS;
            let matrix = self.matrix(&arcs(length).ok_or(Miss::UnluckyPrime)?, &columns, length);
            let echelon = matrix.echelon_with(self.field, self.control)?;
            let kernel = echelon.kernel();
            standard = echelon.pivots().iter().map(|&pivot| columns[pivot].clone()).collect();
            found.extend((0..kernel.columns()).map(|k| {
                let terms = nonzero(columns.clone(), kernel.column(k));
                Polynomial::from_terms(ambient, terms.map(|(m, c)| (m, Integer::from(c as i32))))
            }));
            let is_quiet = found.last().is_some_and(|last| last.degree() + QUIET_DEGREES <= degree);
            let may_stop = is_quiet && (enough.is_none() || standard.len() > MANY_STANDARD);
            if enough.is_some_and(|enough| degree >= enough)
                || may_stop
                    && groebner(modulus, Order::grevlex(ambient), &found, self.control)?
                        .hilbert_series()
                        .dimension()
                        == Some(dimension)
            {
                break;
            }
        }
        let kept = without_redundant(modulus, found, self.control)?;
        Ok(kept.iter().map(|p| p.support().rev().cloned().collect()).collect())
    }
}

fn nonzero(
    monomials: Vec<Monomial>,
    coefficients: &[f64],
) -> impl Iterator<Item = (Monomial, f64)> {
    monomials.into_iter().zip(coefficients.iter().copied()).filter(|term| term.1 != 0.0)
}
