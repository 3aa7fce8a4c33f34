//! A map in sparse form, over the integers and modulo a prime.

use implicitize_algebra::{Integer, Polynomial, Random, Rational, RationalMap};
use implicitize_ideal::{Modulus, Powers, Sparse};
use itertools::Itertools;
use rand::RngExt;

/// Points at which a Jacobian's rank is sought. Modulo 2 most points are special.
const JACOBIAN_POINTS: usize = 40;

type Terms = Vec<(Powers, Integer)>;

/// A map with a constant factor taken out of each coordinate, which keeps its equations' coefficients short.
pub(super) struct ScaledMap {
    pub(super) parameters: usize,
    /// The numerator and denominator of each coordinate.
    pub(super) quotients: Vec<[Terms; 2]>,
    /// The factor taken out of each.
    pub(super) scales: Vec<Rational>,
}

impl ScaledMap {
    /// Under a modulus nothing is taken out, and terms that it divides are dropped.
    pub(super) fn new(map: &RationalMap, modulus: Option<Modulus>) -> Self {
        let split = |part: &Polynomial| {
            let content =
                if modulus.is_some() || part.is_zero() { 1.into() } else { part.content() };
            let terms =
                part.terms().iter().filter(|(_, c)| modulus.is_none_or(|p| p.integer(c) != 0));
            let terms = terms.map(|(monomial, coefficient)| {
                let powers = (0..).zip(monomial.iter().copied()).filter(|power| power.1 > 0);
                (powers.collect(), Integer::from(coefficient.div_exact_ref(&content)))
            });
            (terms.collect(), content)
        };
        let parts =
            map.coordinates().iter().map(|c| (split(c.numerator()), split(c.denominator())));
        let (quotients, scales) =
            parts.map(|(p, q)| ([p.0, q.0], Rational::from((p.1, q.1)))).unzip();
        Self { parameters: map.parameters(), quotients, scales }
    }

    /// Appends the coordinate 1, which makes the ideal homogeneous.
    pub(super) fn homogenize(&mut self) {
        self.quotients.push([(); 2].map(|()| vec![(Powers::new(), 1.into())]));
    }

    /// The image modulo a prime, or else the first coordinate whose denominator it divides.
    pub(super) fn reduce(&self, modulus: Modulus) -> Result<ModularMap, usize> {
        let image = |terms: &Terms, factor: u32| {
            let terms =
                terms.iter().map(|(m, c)| (m.clone(), modulus.mul(modulus.integer(c), factor)));
            Sparse { terms: terms.filter(|term| term.1 != 0).collect() }
        };
        let quotient = |(index, [top, bottom]): (usize, &[Terms; 2])| {
            let lead = bottom.iter().map(|term| modulus.integer(&term.1)).find(|&c| c != 0);
            let factor = modulus.inverse(lead.ok_or(index)?);
            Ok([image(top, factor), image(bottom, factor)])
        };
        let quotients =
            self.quotients.iter().enumerate().map(quotient).collect::<Result<_, usize>>()?;
        Ok(ModularMap { modulus, parameters: self.parameters, quotients })
    }
}

/// A map modulo a prime. Each denominator's first coefficient is 1.
#[derive(Clone, Debug)]
pub(super) struct ModularMap {
    pub(super) modulus: Modulus,
    pub(super) parameters: usize,
    pub(super) quotients: Vec<[Sparse; 2]>,
}

pub(super) fn degree(monomial: &[(u32, u32)]) -> u32 {
    monomial.iter().map(|power| power.1).sum()
}

pub(super) fn total_degree(polynomial: &Sparse) -> u32 {
    polynomial.terms.iter().map(|term| degree(&term.0)).fold(0, u32::max)
}

impl ModularMap {
    /// The distinct denominators other than 1.
    pub(super) fn denominators(&self) -> Vec<&Sparse> {
        self.quotients.iter().map(|[_, q]| q).filter(|q| total_degree(q) > 0).unique().collect()
    }

    /// A bound on the degree of the coordinates times the product of the denominators.
    pub(super) fn cleared_degree(&self) -> f64 {
        let top = self.quotients.iter().map(|[p, _]| total_degree(p)).fold(1, u32::max);
        self.denominators().into_iter().map(total_degree).chain([top]).map(f64::from).sum()
    }

    /// The gradient of a polynomial at a point, and then its value.
    fn jet(&self, polynomial: &Sparse, point: &[u32]) -> Vec<u32> {
        let (p, mut jet) = (self.modulus, vec![0; point.len() + 1]);
        let power = |&(j, exponent): &(u32, u32)| p.pow(point[j as usize], exponent);
        for (powers, coefficient) in &polynomial.terms {
            let mut prefixes = vec![*coefficient];
            powers.iter().for_each(|factor| {
                prefixes.push(p.mul(prefixes[prefixes.len() - 1], power(factor)))
            });
            jet[point.len()] = p.add(jet[point.len()], prefixes[powers.len()]);
            let mut suffix = 1;
            for (&(j, exponent), &prefix) in powers.iter().zip(&prefixes).rev() {
                let slope = p.mul(p.reduce(exponent.into()), power(&(j, exponent - 1)));
                jet[j as usize] = p.add(jet[j as usize], p.mul(slope, p.mul(prefix, suffix)));
                suffix = p.mul(suffix, power(&(j, exponent)));
            }
        }
        jet
    }

    /// The differentials of the coordinates on the cone over the image, each up to a factor.
    ///
    /// Coordinates whose rows are independent are algebraically independent, in any characteristic.
    /// The point is the best of a few, or the first at which the rank is `highest`.
    pub(super) fn tangents(&self, highest: usize, random: &mut Random) -> Tangents {
        let p = self.modulus;
        let mut best =
            Tangents { modulus: p, rows: vec![Vec::new(); self.quotients.len()], rank: 0 };
        for _ in 0..JACOBIAN_POINTS {
            let point =
                (0..self.parameters).map(|_| random.random_range(0..p.prime())).collect_vec();
            let row = |[top, bottom]: &[Sparse; 2]| {
                let [top, bottom] = [top, bottom].map(|part| self.jet(part, &point));
                let (f, g) = (top[point.len()], bottom[point.len()]);
                let slope = |j: usize| p.add(p.mul(top[j], g), p.negate(p.mul(f, bottom[j])));
                (g != 0).then(|| (0..point.len()).map(slope).chain([p.mul(f, g)]).collect())
            };
            let Some(rows) = self.quotients.iter().map(row).collect() else { continue };
            let mut tangents = Tangents { modulus: p, rows, rank: 0 };
            tangents.rank = tangents.rank_of(0..self.quotients.len());
            best = std::cmp::max_by_key(best, tangents, |tangents| tangents.rank);
            if best.rank >= highest {
                break;
            }
        }
        best
    }
}

/// A row for each coordinate; see [`ModularMap::tangents`].
#[derive(Clone)]
pub(super) struct Tangents {
    modulus: Modulus,
    rows: Vec<Vec<u32>>,
    /// A lower bound on the dimension of the cone.
    pub(super) rank: usize,
}

impl Tangents {
    /// Whether this coordinate is independent of those taken.
    pub(super) fn is_free(&self, index: usize) -> bool {
        self.rows[index].iter().any(|&entry| entry != 0)
    }

    /// Reduces every row by this one; false if it was dependent.
    pub(super) fn take(&mut self, index: usize) -> bool {
        let (p, pivot) = (self.modulus, std::mem::take(&mut self.rows[index]));
        let Some(column) = pivot.iter().position(|&entry| entry != 0) else { return false };
        let inverse = p.negate(p.inverse(pivot[column]));
        for row in self.rows.iter_mut().filter(|row| row.get(column).is_some_and(|&c| c != 0)) {
            let factor = p.mul(row[column], inverse);
            row.iter_mut().zip(&pivot).for_each(|(a, &b)| *a = p.add(*a, p.mul(factor, b)));
        }
        true
    }

    pub(super) fn rank_of(&self, indices: impl Iterator<Item = usize>) -> usize {
        let mut rest = self.clone();
        indices.filter(|&index| rest.take(index)).count()
    }

    /// The multiplications of [`rank_of`](Self::rank_of).
    pub(super) fn work(&self) -> usize {
        self.rank * self.rows.iter().map(Vec::len).sum::<usize>()
    }
}
