//! Formal arcs through a point modulo a prime, and the linear conditions that they put on an equation.
//!
//! A general arc is dense in the variety of its germ, so a polynomial vanishes on that variety exactly
//! when it vanishes on the arc; for `n` unknown coefficients, `n` terms of the series decide.

use foldhash::{HashMap, HashMapExt};
use implicitize_algebra::modular::{Field, Matrix};
use implicitize_algebra::{Control, Monomial, Polynomial};
use itertools::Itertools;

use crate::germ::Germ;
use crate::system::{Step, System, top_variable};

/// Terms beyond the number of unknowns, against a point at which some polynomial happens to osculate.
pub(crate) const SPARE_TERMS: usize = 8;

/// The first terms of a power series, at least one; those missing are zero.
pub(crate) type Series = Vec<f64>;

/// Power series cut off at `length` terms.
#[derive(Clone, Copy)]
struct Ring {
    field: Field,
    length: usize,
}

impl Ring {
    fn times(self, a: &[f64], b: &[f64]) -> Series {
        match (a, b) {
            (&[factor], series) | (series, &[factor]) => self.plus(vec![0.0], factor, series),
            _ => self.field.convolve(a, b, self.length),
        }
    }

    /// `a + factor * b`.
    fn plus(self, mut a: Series, factor: f64, b: &[f64]) -> Series {
        a.resize(a.len().max(b.len()).min(self.length), 0.0);
        self.field.add_multiple(&mut a, factor, b);
        a
    }

    fn over(self, a: &[f64], b: &[f64]) -> Option<Series> {
        let scale = self.field.inverse(Some(b[0]).filter(|&first| first != 0.0)?);
        let reversed = b[1..].iter().rev().copied().collect_vec();
        let mut quotient: Series = Vec::new();
        for k in 0..if reversed.is_empty() { a.len().min(self.length) } else { self.length } {
            let count = k.min(reversed.len());
            let known = self.field.dot(&quotient[k - count..], &reversed[reversed.len() - count..]);
            quotient.push(
                self.field.mul(self.field.sub(a.get(k).copied().unwrap_or(0.0), known), scale),
            );
        }
        Some(quotient)
    }

    /// The value of a polynomial, by Horner's rule in each variable.
    fn evaluate(self, polynomial: &Polynomial, point: &[Series]) -> Series {
        let Some(variable) = top_variable(polynomial) else {
            return vec![self.field.integer(&polynomial.leading_coefficient())];
        };
        polynomial.coefficients_in(variable).iter().rev().fold(vec![0.0], |sum, part| {
            self.plus(self.times(&sum, &point[variable]), 1.0, &self.evaluate(part, point))
        })
    }

    /// The root that starts at `first`, by Newton's method; `None` unless that is a simple root.
    fn root(self, coefficients: &[Series], first: f64) -> Option<Series> {
        let mut root = vec![first];
        while root.len() < self.length && coefficients.iter().any(|series| series.len() > 1) {
            let ring = Self { length: self.length.min(2 * root.len()), ..self };
            let (mut value, mut slope) = (vec![0.0], vec![0.0]);
            for coefficient in coefficients.iter().rev() {
                slope = ring.plus(ring.times(&slope, &root), 1.0, &value);
                value = ring.plus(ring.times(&value, &root), 1.0, coefficient);
            }
            root = ring.plus(root, -1.0, &ring.over(&value, &slope)?);
            root.resize(ring.length, 0.0);
        }
        Some(root)
    }
}

/// Points of some germs modulo one prime, over one embedding of the numbers.
pub(crate) struct Sites<'a> {
    pub(crate) system: &'a System,
    pub(crate) field: Field,
    pub(crate) points: Vec<(&'a Germ, Vec<f64>)>,
    pub(crate) control: &'a Control,
}

impl<'a> Sites<'a> {
    /// A point of each germ; `None` if one has none.
    pub(crate) fn new(
        system: &'a System,
        germs: &'a [Germ],
        field: Field,
        numbers: &[f64],
        control: &'a Control,
    ) -> Option<Self> {
        let random = &mut control.random(field.prime().into());
        let points = germs.iter().map(|germ| Some((germ, germ.residues(field, numbers, random)?)));
        Some(Self { system, field, points: points.collect::<Option<_>>()?, control })
    }

    /// The coordinates and constants along a general arc through each point, on which the `moving`
    /// free variables change. `None` if the prime makes a point singular.
    pub(crate) fn arcs(&self, moving: &[usize], length: usize) -> Option<Vec<Vec<Series>>> {
        let ring = Ring { field: self.field, length };
        let random = &mut self.control.random(!u64::from(self.field.prime()));
        let ambient = self.system.ambient();
        let arc = |(germ, point): &(&Germ, Vec<f64>)| {
            let mut values: Vec<Series> = Vec::new();
            for (variable, (relation, &first)) in germ.moving.iter().zip(point).enumerate() {
                let mut series = vec![first];
                if !relation.coefficients.is_empty() {
                    let coefficients =
                        relation.coefficients.iter().map(|c| ring.evaluate(c, &values));
                    series = ring.root(&coefficients.collect_vec(), first)?;
                } else if moving.last() == Some(&variable) {
                    series.push(1.0);
                } else if moving.contains(&variable)
                    && matches!(self.system.steps[variable], Step::Free)
                {
                    series.extend(self.field.random_vector(length - 1, random));
                }
                values.push(series);
            }
            let parts = ambient
                .iter()
                .map(|f| [f.numerator(), f.denominator()].map(|p| ring.evaluate(p, &values)));
            parts.map(|[top, bottom]| ring.over(&top, &bottom)).collect()
        };
        self.points.iter().map(arc).collect()
    }

    /// The conditions on the coefficients of `monomials`, from the first `length` terms of each arc.
    pub(crate) fn matrix(
        &self,
        arcs: &[Vec<Series>],
        monomials: &[Monomial],
        length: usize,
    ) -> Matrix {
        let ring = Ring { field: self.field, length };
        let mut matrix = Matrix::zeros(arcs.len() * length, monomials.len());
        for (block, arc) in arcs.iter().enumerate() {
            let mut products = Products::new(ring, arc, monomials.len());
            for (column, monomial) in monomials.iter().enumerate() {
                let series = products.get(monomial);
                matrix.column_mut(column)[block * length..][..series.len()].copy_from_slice(series);
            }
        }
        matrix
    }

    /// The dimension of the first germ's variety, the constants included: the rank of its Jacobian matrix.
    pub(crate) fn dimension(&self) -> Option<usize> {
        let slopes = |&variable: &usize| {
            let arc = self.arcs(&[variable], 2)?.swap_remove(0);
            Some(arc.iter().map(|series| series.get(1).copied().unwrap_or(0.0)).collect_vec())
        };
        let columns: Vec<_> = self.system.free().iter().map(slopes).collect::<Option<_>>()?;
        let Some(rows) = columns.first().map(Vec::len) else { return Some(0) };
        Some(Matrix::from_columns(rows, columns).echelon(self.field).rank())
    }
}

/// The series of monomials along an arc.
struct Products<'a> {
    ring: Ring,
    arc: &'a [Series],
    /// The variables, those with the shortest series first.
    cheapest: Vec<usize>,
    known: HashMap<Monomial, Series>,
}

impl<'a> Products<'a> {
    fn new(ring: Ring, arc: &'a [Series], capacity: usize) -> Self {
        let mut known = HashMap::with_capacity(capacity);
        known.insert(Monomial::one(arc.len()), vec![1.0]);
        let cheapest = (0..arc.len()).sorted_by_key(|&variable| arc[variable].len()).collect();
        Self { ring, arc, cheapest, known }
    }

    /// One product of a known series with a variable or its square, where possible.
    fn get(&mut self, monomial: &Monomial) -> &Series {
        if !self.known.contains_key(monomial) {
            let lowered = |&v: &usize| {
                let steps = 1..=monomial[v].min(if monomial.degree() > 2 { 2 } else { 1 });
                steps.map(move |by| (v, by, monomial.with_exponent(v, monomial[v] - by)))
            };
            let steps = || self.cheapest.iter().flat_map(lowered);
            let step = steps().find(|step| self.known.contains_key(&step.2));
            let (variable, by, rest) = step.or_else(|| steps().next()).expect("1 is known");
            let power = Monomial::one(self.arc.len()).with_exponent(variable, by);
            self.get(&rest);
            if by > 1 {
                self.get(&power);
            }
            let factor = if by > 1 { &self.known[&power] } else { &self.arc[variable] };
            self.known.insert(monomial.clone(), self.ring.times(&self.known[&rest], factor));
        }
        &self.known[monomial]
    }
}
