//! Integer relations among real numbers, by lattice reduction.
//!
//! If `sum c_i x_i = 0`, then `(c, sum c_i round(2^k x_i))` is a short vector for every large `k`.

use implicitize_algebra::roots::Ball;
use implicitize_algebra::{Control, Integer, Monomial, Polynomial};
use itertools::Itertools;

use crate::error::Result;
use crate::point::Point;
use crate::system::System;

/// The precisions tried run from 2 to the first of these powers to the last. The last finds
/// relations of 1,000 digits between two numbers, or of 250 digits among eight.
const PRECISIONS: std::ops::RangeInclusive<u32> = 7..=13;
/// Under this many bits for each number, only a relation with tiny coefficients could show.
const BITS_PER_NUMBER: u32 = 16;
/// Reduction takes the fourth power of this, and more numbers than these take many seconds.
const MOST_NUMBERS: usize = 50;
/// A relation found at one precision must hold at this many times as many bits.
const CONFIRMATION: u32 = 3;

/// The polynomial of least degree, among `degrees`, with the root `z`, an integer first coefficient,
/// and other coefficients in the span of `basis`. It is given as a polynomial in the system's variables.
pub(crate) fn minimal_polynomial(
    system: &System,
    point: &Point,
    z: &Monomial,
    basis: &[Monomial],
    degrees: std::ops::Range<usize>,
    control: &Control,
) -> Result<Option<Vec<Polynomial>>> {
    let powers = std::iter::successors(Some(Monomial::one(z.len())), |power| Some(power * z));
    let powers = powers.take(degrees.end).collect_vec();
    for bits in PRECISIONS.map(|power| 1u32 << power) {
        let Some(balls) = system.balls(point, CONFIRMATION * bits) else { break };
        for degree in degrees.clone() {
            // Most relations among roots have two terms, and are far cheaper to find as such.
            let binomials = basis.iter().map(|b| vec![(0, b.clone())]);
            let all = (0..degree).cartesian_product(basis.iter().cloned()).collect_vec();
            let is_affordable = (2..=MOST_NUMBERS).contains(&all.len())
                && bits >= BITS_PER_NUMBER * all.len() as u32;
            for mut terms in binomials.chain(is_affordable.then_some(all)) {
                control.checkpoint()?;
                terms.push((degree, Monomial::one(z.len())));
                let monomials = terms.iter().map(|(power, b)| &powers[*power] * b).collect_vec();
                let Some(found) = relation(&monomials, &balls, bits) else { continue };
                let coefficient = |power: usize| {
                    let own = terms.iter().zip(&found).filter(|(term, _)| term.0 == power);
                    Polynomial::from_terms(
                        z.len(),
                        own.map(|(term, c)| (term.1.clone(), c.clone())),
                    )
                };
                return Ok(Some((0..=degree).map(coefficient).collect()));
            }
        }
    }
    Ok(None)
}

/// A relation among the values of `monomials` that involves the last.
fn relation(monomials: &[Monomial], balls: &[Ball], bits: u32) -> Option<Vec<Integer>> {
    let value = |terms: Vec<(Monomial, Integer)>| {
        Ball::evaluate(&Polynomial::from_terms(balls.len(), terms), balls)
    };
    let row = |(index, monomial): (usize, &Monomial)| {
        let scaled = value(vec![(monomial.clone(), 1.into())]).centre() << bits;
        let unit = (0..monomials.len()).map(|k| Integer::from(k == index));
        unit.chain([scaled.round().into_numer_denom().0]).collect()
    };
    let mut shortest = reduce(monomials.iter().enumerate().map(row).collect()).swap_remove(0);
    shortest.pop();
    let sum = value(monomials.iter().cloned().zip(shortest.iter().cloned()).collect());
    (sum.sign().is_none() && *shortest.last()? != 0).then_some(shortest)
}

/// The reduction of Lenstra, Lenstra and Lovász, in de Weger's form with integers only: `d[i]` is the
/// Gram determinant of the first `i` rows, and `l[i][j] / d[j + 1]` a Gram-Schmidt coefficient.
fn reduce(mut rows: Vec<Vec<Integer>>) -> Vec<Vec<Integer>> {
    let n = rows.len();
    let (mut d, mut l) = (vec![Integer::from(1); n + 1], vec![vec![Integer::new(); n]; n]);
    for (k, j) in (0..n).flat_map(|k| (0..=k).map(move |j| (k, j))) {
        let dot: Integer = rows[k].iter().zip(&rows[j]).map(|(a, b)| Integer::from(a * b)).sum();
        let u = (0..j).fold(dot, |u, i| (u * &d[i + 1] - &l[k][i] * &l[j][i]).div_exact(&d[i]));
        *(if j < k { &mut l[k][j] } else { &mut d[k + 1] }) = u;
    }
    let mut k = 1;
    while k < n {
        for j in (0..k).rev() {
            let quotient = l[k][j].clone().div_rem_round(d[j + 1].clone()).0;
            if quotient != 0 {
                l[k][j] -= &quotient * &d[j + 1];
                for (table, width) in [(&mut rows, n + 1), (&mut l, j)] {
                    let (above, below) = table.split_at_mut(k);
                    below[0]
                        .iter_mut()
                        .zip(&above[j])
                        .take(width)
                        .for_each(|(a, b)| *a -= &quotient * b);
                }
            }
        }
        let mu = l[k][k - 1].clone();
        let swapped = (mu.clone().square() + &d[k - 1] * &d[k + 1]).div_exact(&d[k]);
        // Lovász's condition, with the usual 3/4.
        if swapped.clone() * 4u32 >= d[k].clone() * 3u32 {
            k += 1;
            continue;
        }
        rows.swap(k - 1, k);
        l.swap(k - 1, k);
        l[k][k - 1] = mu.clone();
        for row in &mut l[k + 1..] {
            let old = std::mem::take(&mut row[k]);
            row[k] = (d[k + 1].clone() * &row[k - 1] - &mu * &old).div_exact(&d[k]);
            row[k - 1] = (old * &swapped + &mu * &row[k]).div_exact(&d[k + 1]);
        }
        d[k] = swapped;
        k = (k - 1).max(1);
    }
    rows
}
