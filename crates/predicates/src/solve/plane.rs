//! Systems in two variables (u, v): a curve of solutions, which is the gcd, and isolated points.

use implicitize_algebra::roots::{RealRoot, real_roots};
use implicitize_algebra::{Integer, Polynomial, Rational};
use itertools::Itertools;

use super::subresultant::{InV, chain, leading};
use super::{Role, Solution, between, common_factor, fix, linear, quotient, without_variable};

pub(super) fn solve(equations: &[Polynomial], cuts: &[Vec<Rational>]) -> Vec<Solution> {
    let common = common_factor(equations);
    if common.is_constant() {
        return isolated(equations);
    }
    let mut points = isolated(&equations.iter().map(|p| quotient(p, &common)).collect_vec());
    points.retain_mut(|point| point.sign(&common).is_ne());
    let curve = common.squarefree_part();
    let upright = common_factor(&curve.coefficients_in(1));
    points.extend(on_upright_lines(&upright, &cuts[1]));
    points.extend(on_curve(&quotient(&curve, &upright), cuts));
    points
}

/// Samples of the lines u = constant on which `lines` vanishes.
fn on_upright_lines(lines: &Polynomial, cuts: &[Rational]) -> Vec<Solution> {
    let heights = between(cuts.iter().cloned().map(RealRoot::from).collect());
    let samples = real_roots(&without_variable(lines, 1)).into_iter().cartesian_product(&heights);
    samples.map(|(u, v)| Solution::of_root(u).with_coordinate(1, v).with_role(Role::Free)).collect()
}

/// The landmarks of a squarefree curve without upright lines, and a sample of each arc between them.
fn on_curve(curve: &Polynomial, cuts: &[Vec<Rational>]) -> Vec<Solution> {
    if curve.is_constant() {
        return Vec::new();
    }
    let section = |variable: usize, value: &Rational, role: Role| {
        let roots = real_roots(&fix(curve, variable, value)).into_iter();
        roots
            .map(|root| Solution::of_root(root).with_coordinate(variable, value).with_role(role))
            .collect_vec()
    };
    let slope = curve.derivative(1);
    let turns = isolated(&[curve.clone(), slope.clone()]);
    let mut points = turns.into_iter().map(|point| point.with_role(Role::Landmark)).collect_vec();
    for (variable, cuts) in cuts.iter().enumerate() {
        points.extend(cuts.iter().flat_map(|value| section(variable, value, Role::Landmark)));
    }
    // Between the roots of these the arcs are graphs over u that cross no cut.
    let discriminant = match curve.degree_in(1) {
        1 => without_variable(&slope, 1),
        _ => resultant(&chain(curve, &slope)),
    };
    let crossings =
        cuts[1].iter().map(|v| fix(curve, 1, v)).chain(cuts[0].iter().map(|u| linear(1, 0, u)));
    let events = crossings.filter(|p| !p.is_zero()).fold(discriminant, |product, p| product * p);
    points.extend(between(real_roots(&events)).iter().flat_map(|u| section(0, u, Role::Free)));
    points
}

fn resultant(chain: &[InV]) -> Polynomial {
    match chain.last().map(Vec::as_slice) {
        Some([resultant]) => resultant.clone(),
        _ => Polynomial::zero(1),
    }
}

/// The solutions of equations without a common factor.
///
/// After a shear u = w + c v, the resultant gives w and a subresultant gives v. All but finitely
/// many c separate the solutions; no shear at all is the cheapest, and usually does.
fn isolated(equations: &[Polynomial]) -> Vec<Solution> {
    if equations.iter().any(Polynomial::is_constant) {
        return Vec::new();
    }
    let mut points =
        (0..).find_map(|attempt| sheared(equations, attempt)).expect("the attempts never end");
    if equations.len() > 2 {
        points
            .retain_mut(|point| equations[1..].iter().all(|equation| point.sign(equation).is_eq()));
    }
    points
}

/// Some solutions of the first equation and a combination of the others, all common ones among them.
fn sheared(equations: &[Polynomial], attempt: u32) -> Option<Vec<Solution>> {
    let shear = Integer::from(attempt) * (attempt + 2);
    let [w, v] = [0, 1].map(|index| Polynomial::variable(2, index));
    let change = [w + v.scale(&shear), v];
    let moved = equations
        .iter()
        .map(|p| if attempt == 0 { p.clone() } else { p.compose(&change) })
        .collect_vec();
    let chain_with = |weight: u32| {
        let mix = moved[2..]
            .iter()
            .fold(moved[1].clone(), |sum, p| sum.scale(&weight.into()) + p.clone());
        (moved[0].degree_in(1) > 0 && mix.degree_in(1) > 0).then(|| chain(&moved[0], &mix))
    };
    let chain = chain_with(attempt + 2)?;
    let mut abscissas = Some(resultant(&chain)).filter(|p| !p.is_zero())?;
    if moved.len() > 2 {
        abscissas = abscissas.gcd(&resultant(&chain_with(attempt + 3)?));
    }
    real_roots(&abscissas).into_iter().map(|root| above(root, &chain, &shear)).collect()
}

/// The one solution above a root of the resultant; `None` unless there is exactly one.
fn above(mut root: RealRoot, chain: &[InV], shear: &Integer) -> Option<Solution> {
    let gcd = chain.iter().rev().skip(1).find(|part| root.sign_of(leading(part)).is_ne())?;
    let degree = gcd.len() - 1;
    let (top, next) = (gcd[degree].scale(&degree.into()), &gcd[degree - 1]);
    // In a (v - b)^k the coefficients of v^j and v^(j+1) are in the ratio -b (j + 1) / (k - j).
    let is_power = (0..degree - 1).all(|j| {
        let defect = (&gcd[j] * &top).scale(&(degree - j).into())
            - (&gcd[j + 1] * next).scale(&(j + 1).into());
        root.sign_of(&defect).is_eq()
    });
    let u = &Polynomial::variable(1, 0) * &top - next.scale(shear);
    is_power.then(|| Solution::new(root, vec![u, -next], top))
}
