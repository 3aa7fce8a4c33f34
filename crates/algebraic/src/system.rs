//! A formula as a triangular system: each variable is free, or a root of a polynomial in the earlier ones.

use implicitize_algebra::{Fingerprint, Integer, Monomial, Polynomial, RationalFunction};
use implicitize_model::tower::{Tower, Variable, occurring};
use itertools::Itertools;

/// The binary places at which real values are first enclosed, beside those that long coefficients add.
const FIRST_BITS: u32 = 256;
/// A value made of a few coefficients can be as small as their product's reciprocal.
const BITS_PER_COEFFICIENT_BIT: u32 = 4;

/// How one variable comes from the earlier ones.
#[derive(Clone, Debug)]
pub(crate) enum Step {
    Free,
    /// The real root of a prime index; if `is_two_sided`, a square root of either sign.
    Root {
        index: u32,
        radicand: RationalFunction,
        is_two_sided: bool,
    },
    Sign(RationalFunction),
    /// Any real zero of a polynomial in this variable and the free ones.
    Zero(Polynomial),
    /// `cos(pi/q)`, for a power `q` of an odd prime.
    Cosine(u32),
}

impl Step {
    pub(crate) fn argument(&self) -> Option<&RationalFunction> {
        match self {
            Self::Root { radicand: argument, .. } | Self::Sign(argument) => Some(argument),
            _ => None,
        }
    }
}

/// The variables come in this order: algebraic numbers, constants, free parameters, parameters that
/// conditions determine, and roots and signs.
#[derive(Clone, Debug)]
pub(crate) struct System {
    pub(crate) steps: Vec<Step>,
    /// For each atom, its variable in the tower.
    pub(crate) atoms: Vec<Option<usize>>,
    /// How many of the first variables are algebraic numbers.
    pub(crate) numbers: usize,
    /// The names and variables of the constants, in byte order.
    pub(crate) constants: Vec<(String, usize)>,
    pub(crate) coordinates: Vec<RationalFunction>,
    pub(crate) conditions: Vec<RationalFunction>,
}

impl System {
    /// The system of a tower, with every parameter still free.
    pub(crate) fn of(tower: &Tower) -> Self {
        let mut is_number = Vec::new();
        let mut steps = Vec::new();
        for variable in &tower.variables {
            let step = match variable.clone() {
                Variable::Root(index, radicand) => {
                    Step::Root { index, radicand, is_two_sided: false }
                }
                Variable::Sign(argument) => Step::Sign(argument),
                Variable::Cosine(q) => Step::Cosine(q),
                _ => Step::Free,
            };
            let inner = step.argument().into_iter().flat_map(occurring).all(|v| is_number[v]);
            is_number.push(variable.is_algebraic() && inner);
            steps.push(step);
        }
        let class = |&v: &usize| match &steps[v] {
            // A cosine goes first, as its polynomial is irreducible over the rationals.
            Step::Cosine(_) => 0,
            _ if is_number[v] => 1,
            Step::Free if tower.symbols_of(v).is_empty() => 2,
            Step::Free if !tower.varies(v) => 3,
            Step::Free => 4,
            _ => 5,
        };
        let order = tower.used().into_iter().sorted_by_key(class).collect_vec();
        let constants = tower.atoms().into_iter().filter(|&atom| !tower.varies(atom));
        let whole = Self {
            atoms: (0..steps.len()).map(|v| matches!(steps[v], Step::Free).then_some(v)).collect(),
            numbers: order.iter().filter(|&&v| is_number[v]).count(),
            constants: constants.map(|atom| (tower.name(atom), atom)).sorted().collect(),
            coordinates: tower.coordinates.clone(),
            conditions: tower.conditions.clone(),
            steps,
        };
        whole.rearranged(&order.into_iter().map(Some).collect_vec())
    }

    /// The system whose variable `i` is this one's `order[i]`, or else a new free one.
    pub(crate) fn rearranged(&self, order: &[Option<usize>]) -> Self {
        let function = |f: &RationalFunction| {
            f.map_parts(|part| moved(part, order)).expect("no variable that occurs is dropped")
        };
        let step = |old: &Option<usize>| match old.map_or(&Step::Free, |old| &self.steps[old]) {
            Step::Root { index, radicand, is_two_sided } => Step::Root {
                index: *index,
                radicand: function(radicand),
                is_two_sided: *is_two_sided,
            },
            Step::Sign(argument) => Step::Sign(function(argument)),
            Step::Zero(polynomial) => Step::Zero(moved(polynomial, order)),
            other => other.clone(),
        };
        let constant = |(name, old): &(String, usize)| {
            Some((name.clone(), order.iter().position(|&place| place == Some(*old))?))
        };
        Self {
            steps: order.iter().map(step).collect(),
            atoms: order.iter().map(|&old| self.atoms[old?]).collect(),
            numbers: self.numbers,
            constants: self.constants.iter().filter_map(constant).collect(),
            coordinates: self.coordinates.iter().map(function).collect(),
            conditions: self.conditions.iter().map(function).collect(),
        }
    }

    /// The system with a new free variable at `position`.
    pub(crate) fn with_variable(&self, position: usize) -> Self {
        let mut order = (0..self.width()).map(Some).collect_vec();
        order.insert(position, None);
        self.rearranged(&order)
    }

    /// The system with one more number: a root of a polynomial in the numbers.
    pub(crate) fn with_number(&self, index: u32, radicand: &Polynomial) -> Self {
        let mut system = self.with_variable(self.numbers);
        let radicand = radicand.embed(system.width(), &(0..self.width()).collect_vec()).into();
        system.steps[self.numbers] = Step::Root { index, radicand, is_two_sided: false };
        system.numbers += 1;
        system
    }

    pub(crate) fn width(&self) -> usize {
        self.steps.len()
    }

    pub(crate) fn variable(&self, index: usize) -> Polynomial {
        Polynomial::variable(self.width(), index)
    }

    /// The free variables: the constants, then the parameters.
    pub(crate) fn free(&self) -> Vec<usize> {
        self.steps.iter().positions(|step| matches!(step, Step::Free)).collect()
    }

    /// The free variables that are no constants.
    pub(crate) fn parameters(&self) -> Vec<usize> {
        self.free().split_off(self.constants.len())
    }

    /// The variables of an equation: the coordinates, then the constants.
    pub(crate) fn ambient(&self) -> Vec<RationalFunction> {
        let constants = self.constants.iter().map(|constant| self.variable(constant.1).into());
        self.coordinates.iter().cloned().chain(constants).collect()
    }

    /// The polynomial of which a variable is a root; `None` for a free one.
    pub(crate) fn defining(&self, variable: usize) -> Option<Polynomial> {
        let (z, one) = (self.variable(variable), Polynomial::one(self.width()));
        Some(match &self.steps[variable] {
            Step::Free => return None,
            Step::Root { index, radicand, .. } => {
                &(&z.pow(*index) * radicand.denominator()) - radicand.numerator()
            }
            Step::Sign(_) => z.pow(2) - one,
            Step::Zero(polynomial) => polynomial.clone(),
            // With p the prime, 1 + 2 sum T_{jq/p}(-z) over 0 < j < p/2 is the sum of the pth roots of 1.
            Step::Cosine(q) => {
                let prime = (3..*q).find(|&p| q.is_multiple_of(p)).unwrap_or(*q);
                let mut chebyshev = vec![one.clone(), -&z];
                for k in 2..=*q as usize / 2 {
                    chebyshev.push(
                        &(&chebyshev[k - 1] * &z).scale(&Integer::from(-2)) - &chebyshev[k - 2],
                    );
                }
                let terms = chebyshev.iter().step_by((q / prime) as usize).skip(1);
                terms.fold(one, |sum, term| &sum + &term.scale(&Integer::from(2)))
            }
        })
    }

    /// The coordinates, the conditions, and the arguments of roots and signs.
    pub(crate) fn functions(&self) -> impl Iterator<Item = &RationalFunction> {
        let arguments = self.steps.iter().filter_map(Step::argument);
        self.coordinates.iter().chain(&self.conditions).chain(arguments)
    }

    pub(crate) fn functions_mut(&mut self) -> impl Iterator<Item = &mut RationalFunction> {
        let arguments = self.steps.iter_mut().filter_map(|step| match step {
            Step::Root { radicand: argument, .. } | Step::Sign(argument) => Some(argument),
            _ => None,
        });
        self.coordinates.iter_mut().chain(&mut self.conditions).chain(arguments)
    }

    /// The derivatives of functions by a free variable, through the roots that depend on it.
    pub(crate) fn derivatives(
        &self,
        functions: &[RationalFunction],
        parameter: usize,
    ) -> Vec<RationalFunction> {
        let zero = || RationalFunction::constant(self.width(), 0.into());
        let chain = |f: &RationalFunction, slopes: &[RationalFunction]| {
            let terms = slopes.iter().enumerate().filter(|(_, slope)| !slope.numerator().is_zero());
            terms.fold(zero(), |sum, (variable, slope)| &sum + &(&f.derivative(variable) * slope))
        };
        let mut slopes = Vec::new();
        for variable in 0..self.width() {
            // By implicit differentiation of the variable's polynomial.
            let implicit = |defining: Polynomial| {
                let inverse = RationalFunction::from(defining.derivative(variable)).inverse()?;
                Some(-&(&chain(&defining.into(), &slopes) * &inverse))
            };
            let own =
                (variable == parameter).then(|| RationalFunction::constant(self.width(), 1.into()));
            slopes.push(own.or_else(|| implicit(self.defining(variable)?)).unwrap_or_else(zero));
        }
        functions.iter().map(|function| chain(function, &slopes)).collect()
    }

    /// The binary places at which to enclose real values first.
    pub(crate) fn bits(&self) -> u32 {
        let parts = self.functions().flat_map(|f| [f.numerator(), f.denominator()]);
        let longest = parts.map(|part| part.norm().significant_bits()).max().unwrap_or(0);
        FIRST_BITS + BITS_PER_COEFFICIENT_BIT * longest
    }

    pub(crate) fn fingerprint(&self, purpose: &str) -> Fingerprint {
        let add =
            |sum: Fingerprint, f: &RationalFunction| sum.with(f.numerator()).with(f.denominator());
        self.functions().fold(Fingerprint::new(purpose), add)
    }
}

/// The polynomial whose variable `i` is this one's `order[i]`, or else does not occur.
pub(crate) fn moved(polynomial: &Polynomial, order: &[Option<usize>]) -> Polynomial {
    let exponents =
        |monomial: &Monomial| order.iter().map(|old| old.map_or(0, |old| monomial[old])).collect();
    polynomial.map_monomials(order.len(), exponents)
}

/// The last variable that occurs.
pub(crate) fn top_variable(polynomial: &Polynomial) -> Option<usize> {
    (0..polynomial.variables()).rfind(|&variable| polynomial.degree_in(variable) > 0)
}
