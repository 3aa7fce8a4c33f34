//! The exact Newton polygon of a rational plane curve.
//!
//! Each place where x or y has a zero or a pole gives an edge with inner normal (ord x, ord y).
//! These edges bound the polygon of the equation raised to the degree of the map.

use crate::factors::{coprime_factors, monomial_part};
use crate::{Polytope, Result};
use implicitize_algebra::modular::WideField;
use implicitize_algebra::{Control, Integer, RationalFunction};
use itertools::Itertools;

/// The polygon for two functions of one parameter, neither zero and not both constant.
pub(crate) fn curve_polygon(curve: [&RationalFunction; 2], control: &Control) -> Result<Polytope> {
    let at_infinity = |f: &RationalFunction| {
        i64::from(f.denominator().degree()) - i64::from(f.numerator().degree())
    };
    let mut normals = vec![curve.map(|f| monomial_part(f)[0]), curve.map(at_infinity)];
    for factor in coprime_factors(&curve) {
        let roots = i64::from(factor.polynomial.degree());
        normals.push([0, 1].map(|axis| roots * factor.powers[axis]));
    }
    let mut edges = normals.iter().map(|&[x, y]| [y, -x]).filter(|e| *e != [0, 0]).collect_vec();
    edges.sort_by(|a, b| {
        let product = |x: i64, y: i64| i128::from(x) * i128::from(y);
        (*a < [0, 0]).cmp(&(*b < [0, 0])).then(product(a[1], b[0]).cmp(&product(a[0], b[1])))
    });
    let mut corners = vec![vec![0, 0]];
    for [x, y] in edges {
        let last = &corners[corners.len() - 1];
        corners.push(vec![last[0] + x, last[1] + y]);
    }
    let multiple = Polytope::from_points(&corners, control)?.in_corner()?;
    let entries = multiple.vertices().iter().flatten();
    let content = entries.fold(Integer::new(), |gcd, &entry| gcd.gcd(&entry.into()));
    let degree = if content == 1 { 1 } else { map_degree(curve, control) };
    if degree <= 1 || !content.is_divisible_u(degree) {
        return Ok(multiple);
    }
    let shrink = |vertex: &Vec<i64>| vertex.iter().map(|entry| entry / i64::from(degree)).collect();
    Polytope::from_points(&multiple.vertices().iter().map(shrink).collect_vec(), control)
}

/// How many parameters give a random point of the curve, modulo a random prime. The lesser of two
/// trials is too large only if both meet a singular point.
fn map_degree(curve: [&RationalFunction; 2], control: &Control) -> u32 {
    let mut random = control.random(0);
    let mut trial = || {
        let field = WideField::random(&mut random);
        let parameter = field.random_point(1, &mut random);
        let [x, y] = curve.map(|function| {
            let parts = [function.numerator(), function.denominator()];
            let [above, below] = parts.map(|part| field.evaluate(part, &parameter));
            let [p, q] = parts.map(|part| part.dense_coefficients());
            let pairs = p
                .iter()
                .zip_longest(&q)
                .map(|pair| pair.map_any(|p| field.integer(p), |q| field.integer(q)).or_default());
            pairs.map(|(p, q)| field.sub(field.mul(p, below), field.mul(q, above))).collect_vec()
        });
        field.gcd(x, y).iter().rposition(|&entry| entry != 0).unwrap_or(1) as u32
    };
    let first = trial();
    if first == 1 { 1 } else { first.min(trial()) }
}
