//! Total and tensor-product degrees in the parameters.

use std::fmt;

use implicitize_algebra::{Monomial, Polynomial, RationalMap};
use itertools::Itertools;

/// A bound on the degree of polynomials in the parameters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Degree {
    /// A bound on the total degree: curves and triangular surfaces.
    Total(u32),
    /// A bound for each parameter: tensor-product surfaces.
    Tensor(Vec<u32>),
}

impl Degree {
    /// The degree of a map over its common denominator, of the kind that admits fewer monomials.
    pub fn of(map: &RationalMap) -> Self {
        Self::of_forms(&map.homogeneous()).swap_remove(0)
    }

    /// Each kind of degree of these polynomials, the tighter first.
    pub(crate) fn of_forms(forms: &[Polynomial]) -> Vec<Self> {
        let parameters = forms[0].variables();
        let mut kinds = vec![Self::Total(forms.iter().map(Polynomial::degree).fold(0, u32::max))];
        if parameters > 1 {
            let in_parameter = |j| forms.iter().map(|form| form.degree_in(j)).fold(0, u32::max);
            kinds.push(Self::Tensor((0..parameters).map(in_parameter).collect()));
            kinds.sort_by_key(|kind| kind.count(parameters));
        }
        kinds
    }

    /// The degrees of both kinds with no bound above `limit`, those with fewer monomials first.
    pub(crate) fn up_to(limit: u32, parameters: usize) -> Vec<Self> {
        let mut all: Vec<_> = (0..=limit).map(Self::Total).collect();
        if parameters > 1 {
            let tensors = (0..parameters).map(|_| 0..=limit).multi_cartesian_product();
            all.extend(tensors.skip(1).map(Self::Tensor));
        }
        all.sort_by_key(|degree| degree.count(parameters));
        all
    }

    /// The one bound of a total degree, or the bound for each parameter.
    pub fn bounds(&self) -> &[u32] {
        match self {
            Self::Total(bound) => std::slice::from_ref(bound),
            Self::Tensor(bounds) => bounds,
        }
    }

    /// The degree of syzygies that represents every map of this degree.
    ///
    /// It is d - 1 for a curve, 2(d - 1) for a triangular surface, and (2a - 1, b - 1) in bidegree (a, b).
    pub fn critical(&self, parameters: usize) -> Self {
        let k = parameters as u32;
        match self {
            Self::Total(d) => Self::Total(k * d.saturating_sub(1)),
            Self::Tensor(_) => self.map(|j, d| ((k - j as u32) * d).saturating_sub(1)),
        }
    }

    /// The monomials within this degree, ascending.
    pub fn monomials(&self, parameters: usize) -> Vec<Monomial> {
        match self {
            Self::Total(bound) => Monomial::up_to_degree(parameters, *bound),
            Self::Tensor(bounds) => {
                let exponents = bounds.iter().map(|&bound| 0..=bound).multi_cartesian_product();
                exponents.map(Monomial::from_iter).sorted().collect()
            }
        }
    }

    /// The number of monomials, saturating.
    pub(crate) fn count(&self, parameters: usize) -> usize {
        let count = match self {
            Self::Total(bound) => Monomial::count_up_to_degree(parameters, *bound),
            Self::Tensor(bounds) => bounds.iter().map(|&bound| f64::from(bound) + 1.0).product(),
        };
        count.round() as usize
    }

    /// The bound on one parameter alone.
    pub(crate) fn in_parameter(&self, parameter: usize) -> u32 {
        match self {
            Self::Total(bound) => *bound,
            Self::Tensor(bounds) => bounds[parameter],
        }
    }

    /// The degree of products; both are of one kind.
    pub(crate) fn plus(&self, other: &Self) -> Self {
        self.map(|j, bound| bound.saturating_add(other.in_parameter(j)))
    }

    /// The degree of this kind with each bound changed, given its position.
    pub(crate) fn map(&self, change: impl Fn(usize, u32) -> u32) -> Self {
        match self {
            Self::Total(bound) => Self::Total(change(0, *bound)),
            Self::Tensor(all) => {
                Self::Tensor(all.iter().enumerate().map(|(j, &bound)| change(j, bound)).collect())
            }
        }
    }
}

impl fmt::Display for Degree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Total(bound) => write!(f, "{bound}"),
            Self::Tensor(bounds) => write!(f, "({})", bounds.iter().join(", ")),
        }
    }
}
