//! The monomials that a finite symmetry leaves, which for sparse maps are very few.
//!
//! Let Λ be the lattice of the differences of exponents within each numerator and denominator. Then
//! x_i(t) is homogeneous of some degree d_i in Z^n / Λ, and so is the equation: its exponents m all
//! have the same sum of m_i d_i. For x = u^20 + v, y = v^20 + u, z = u v that group has order 399.

use implicitize_algebra::{Control, Monomial, RationalMap};
use implicitize_polytope::{Lattice, Polytope, exponents};
use itertools::Itertools;

use crate::Error;

/// The lattice points of `prediction` that have the degree of its vertices, ascending.
///
/// `None` if that leaves out none, or if `is_few` refuses their number and the index of their lattice.
pub(super) fn homogeneous_points(
    map: &RationalMap,
    prediction: &Polytope,
    most: u64,
    is_few: impl Fn(f64, f64) -> bool,
    control: &Control,
) -> Result<Option<Vec<Monomial>>, Error> {
    let Some(lattice) = degree_zero(map)?.filter(|lattice| lattice.index() > 1) else {
        return Ok(None);
    };
    let origin = &prediction.vertices()[0];
    let vertices =
        prediction.vertices().iter().map(|v| lattice.coordinates(&difference(v, origin)));
    let Some(vertices) = vertices.collect::<Option<Vec<_>>>() else { return Ok(None) };
    let polytope = Polytope::from_points(&vertices, control)?;
    let count = polytope.count_lattice_points_up_to(most, control)?;
    if !count.is_some_and(|count| is_few(count as f64, lattice.index().to_f64())) {
        return Ok(None);
    }
    let basis = lattice.basis()?;
    let monomial = |point: Vec<i64>| {
        let step = |i: usize| point.iter().zip(&basis).map(|(c, row)| c * row[i]).sum::<i64>();
        origin.iter().enumerate().map(|(i, start)| (start + step(i)) as u32).collect()
    };
    Ok(Some(polytope.lattice_points(control)?.into_iter().map(monomial).sorted().collect()))
}

fn difference(a: &[i64], b: &[i64]) -> Vec<i64> {
    a.iter().zip(b).map(|(x, y)| x - y).collect()
}

/// The exponents m with the sum of m_i d_i in Λ: the rows that start with zeros, in the span of (Λ, 0) and the (d_i, e_i).
fn degree_zero(map: &RationalMap) -> Result<Option<Lattice>, Error> {
    let (parameters, count) = (map.parameters(), map.coordinates().len());
    let mut rows = Vec::new();
    for (i, coordinate) in map.coordinates().iter().enumerate() {
        let [above, below] = [coordinate.numerator(), coordinate.denominator()].map(exponents);
        let edges = above.iter().tuple_windows().chain(below.iter().tuple_windows());
        rows.extend(edges.map(|(a, b)| [difference(a, b), vec![0; count]].concat()));
        let unit = (0..count).map(|j| i64::from(i == j)).collect();
        rows.push([difference(&above[0], &below[0]), unit].concat());
    }
    let Ok(basis) = Lattice::new(&rows.into_iter().unique().collect_vec())?.basis() else {
        return Ok(None);
    };
    let kept = basis.iter().filter(|row| row[..parameters].iter().all(|&x| x == 0));
    Ok(Lattice::new(&kept.map(|row| row[parameters..].to_vec()).collect_vec()).ok())
}
