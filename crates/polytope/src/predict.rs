//! Support prediction: a polytope around the implicit equation's exponents (Geometric operations, section 3).
//!
//! The equations `x q(t) - p(t) = 0` have a common root at every point of the hypersurface. With
//! generic numbers in `p` and `q` their resultant is not zero, and as those numbers approach the
//! true ones its leading part is a multiple of the implicit equation, base points or not. A
//! monomial of both `p` and `q` has a coefficient `a x + b`, which counts as two terms.
//!
//! Two things make the generic system closer to the true one. A coordinate that is a bare
//! parameter is a symbol in the coefficients, and needs no equation. A factor that several
//! coordinates share, such as a common denominator, stays shared as a new variable `u = f(t)`.

use crate::factors::{Factor, coprime_factors, monomial_part};
use crate::polygon::curve_polygon;
use crate::polytope::{check_dimension, exponents};
use crate::{Error, Polytope, Result, System};
use implicitize_algebra::{Control, Polynomial, RationalFunction, RationalMap};
use itertools::Itertools;

/// Each shared factor adds a dimension to the mixed cells, so only the largest get a variable.
const MAX_SHARED: usize = 6;
/// The most steps of a hull: seconds. A polytope that needs more has too many points to interpolate on.
const MAX_WORK: u64 = 1_000_000_000;

/// A polytope that contains a translate of the Newton polytope of the map's implicit equation.
///
/// Every coordinate's minimum is zero, unless a coordinate of the map is zero: then the polytope is
/// that variable's exponent. It is flat when the map is homogeneous for some weights. For a plane
/// curve it is the equation's Newton polygon itself.
pub fn predict(map: &RationalMap, control: &Control) -> Result<Polytope> {
    let (dimension, ambient) = (map.dimension(), map.coordinates().len());
    if dimension + 1 != ambient {
        return Err(Error::NotHypersurface { dimension, ambient });
    }
    check_dimension(ambient)?;
    if map.parameters() > dimension {
        return predict(&map.without_redundant_parameters(), control);
    }
    if let Some(zero) = map.coordinates().iter().position(|f| f.numerator().is_zero()) {
        let exponent = (0..ambient).map(|axis| i64::from(axis == zero)).collect();
        return Polytope::from_points(&[exponent], control);
    }
    match map.coordinates() {
        [x, y] => curve_polygon([x, y], control),
        _ => System::new(supports(map))?.essential_polytope(MAX_WORK, control)?.in_corner(),
    }
}

/// Where each exponent goes in a point: free parameters, shared factors, then coordinates.
struct Layout {
    parameters: Vec<usize>,
    length: usize,
}

impl Layout {
    /// The terms of `polynomial` times the monomial with these (place, exponent) pairs.
    fn terms(&self, polynomial: &Polynomial, monomial: &[(usize, i64)]) -> Vec<Vec<i64>> {
        let place = |exponent: Vec<i64>| {
            let mut point = vec![0; self.length];
            let own = self.parameters.iter().copied().zip(exponent);
            own.chain(monomial.iter().copied()).for_each(|(place, power)| point[place] += power);
            point
        };
        exponents(polynomial).into_iter().map(place).collect()
    }
}

/// The supports of one equation for each shared factor and each coordinate that is no symbol.
fn supports(map: &RationalMap) -> Vec<Vec<Vec<i64>>> {
    let coordinates = map.coordinates();
    let bare = coordinates.iter().map(RationalFunction::as_variable).collect_vec();
    let symbol = |parameter| bare.iter().position(|&found| found == Some(parameter));
    let axes = (0..coordinates.len()).filter(|&axis| bare[axis].and_then(symbol) != Some(axis));
    let (axes, functions): (Vec<_>, Vec<_>) = axes.map(|axis| (axis, &coordinates[axis])).unzip();
    let (shared, private) = split_shared(coprime_factors(&functions));

    let (free, variables) = (axes.len() - 1, axes.len() - 1 + shared.len());
    let mut places = 0..;
    let place =
        |parameter| symbol(parameter).map(|axis| variables + axis).or_else(|| places.next());
    let parameters = (0..map.parameters()).filter_map(place).collect();
    let layout = Layout { parameters, length: variables + coordinates.len() };
    let one = Polynomial::one(map.parameters());

    let mut supports = Vec::new();
    for (index, (axis, function)) in axes.into_iter().zip(functions).enumerate() {
        let product = |sign: i64| {
            let power = |factor: &Factor| (sign * factor.powers[index]).max(0) as u32;
            private.iter().fold(one.clone(), |all, f| all * f.polynomial.pow(power(f)))
        };
        let monomial = layout.parameters.iter().copied().zip(monomial_part(function));
        let powers = (free..).zip(shared.iter().map(|factor| factor.powers[index]));
        let mut support = layout.terms(&product(1), &monomial.chain(powers).collect_vec());
        support.extend(layout.terms(&product(-1), &[(variables + axis, 1)]));
        supports.push(support);
    }
    for (place, factor) in (free..).zip(&shared) {
        let definition = [layout.terms(&factor.polynomial, &[]), layout.terms(&one, &[(place, 1)])];
        supports.push(definition.concat());
    }
    supports
}

/// The factors that get a variable, and those that are multiplied out.
fn split_shared(mut factors: Vec<Factor>) -> (Vec<Factor>, Vec<Factor>) {
    let repeats = |factor: &Factor| factor.powers.iter().map(|power| power.abs()).sum::<i64>() - 1;
    factors.sort_by_key(|factor| -repeats(factor) * i64::from(factor.polynomial.degree()));
    let count = factors.iter().take(MAX_SHARED).take_while(|factor| repeats(factor) > 0).count();
    let private = factors.split_off(count);
    (factors, private)
}
