//! Equations that can be written down, because the parameters are known functions of the coordinates.

use implicitize_algebra::rug::ops::Pow;
use implicitize_algebra::{Control, Integer, Monomial, Polynomial, RationalMap, Stop};

use super::region::Size;
use super::solver::Cost;

/// A step on one word of a long integer, against a multiplication in a matrix product.
const WORD_STEP: f64 = 100.0;

/// The equation of a map with one coordinate more than parameters, if it is a graph.
pub(super) fn equation(map: &RationalMap, control: &Control) -> Result<Option<Polynomial>, Stop> {
    graph(map).map_or_else(|| over_a_line(map, control), |equation| Ok(Some(equation)))
}

/// If each parameter is a coordinate and the last coordinate is z = p / q, then q z - p is irreducible.
fn graph(map: &RationalMap) -> Option<Polynomial> {
    let coordinates = map.coordinates();
    let place = |parameter| coordinates.iter().position(|c| c.as_variable() == Some(parameter));
    let places: Vec<usize> = (0..map.parameters()).map(place).collect::<Option<_>>()?;
    let last = (0..coordinates.len()).find(|i| !places.contains(i))?;
    let parts = [coordinates[last].numerator(), coordinates[last].denominator()];
    let [p, q] = parts.map(|part| part.embed(coordinates.len(), &places));
    Some((q * Polynomial::variable(coordinates.len(), last) - p).normalized())
}

/// A plane curve with x = (a t + b) / (c t + d) is the graph of y at t = (d x - b) / (a - c x).
fn over_a_line(map: &RationalMap, control: &Control) -> Result<Option<Polynomial>, Stop> {
    let coordinates = map.coordinates();
    let axis = coordinates.iter().position(|x| x.degree() == 1).filter(|_| coordinates.len() == 2);
    let Some(axis) = axis else { return Ok(None) };
    let (x, y) = (&coordinates[axis], &coordinates[1 - axis]);
    let [[b, a], [d, c]] = [x.numerator(), x.denominator()]
        .map(|part| [0, 1].map(|power| part.coefficient(&Monomial::new(&[power]))));
    let (above, below, degree) = ([-b, d], [a, -c], y.degree());
    // A power of a monomial has one term.
    let is_sparse = [&above, &below].iter().all(|line| line.contains(&Integer::ZERO));
    let sources = (y.numerator().terms().len() + y.denominator().terms().len()) as f64;
    let width = if is_sparse { 1.0 } else { f64::from(degree) + 1.0 };
    let size = Size::new(map, if is_sparse { sources } else { 2.0 * width }, |i| {
        if i == axis { degree.into() } else { 1.0 }
    });
    size.reserve_answer(control)?;
    size.reserve_work(Cost { work: WORD_STEP * sources * width, bytes: 0.0 })?;
    let mut equation = Polynomial::zero(2);
    for (part, power, sign) in [(y.numerator(), 0, -1), (y.denominator(), 1, 1)] {
        let mut sums = vec![Integer::new(); degree as usize + 1];
        for (monomial, value) in part.terms() {
            control.checkpoint()?;
            let factors = [(&above, monomial[0]), (&below, degree - monomial[0])];
            add_product(&mut sums, value.clone() * sign, factors);
        }
        let monomial = |k| Monomial::new(&if axis == 0 { [k, power] } else { [power, k] });
        equation = equation + Polynomial::from_terms(2, (0..).map(monomial).zip(sums));
    }
    Ok(Some(equation.normalized()))
}

/// Adds the coefficients of G = `scale` A^k B^l, for linear A and B given with the constant first.
///
/// They follow one from another, by A B G' = (k A' B + l A B') G.
fn add_product(sums: &mut [Integer], scale: Integer, factors: [(&[Integer; 2], u32); 2]) {
    let mut shift = 0;
    let [(a0, a1, k), (b0, b1, l)] = factors.map(|([constant, slope], power)| {
        if *constant != 0 {
            return (constant.clone(), slope.clone(), power);
        }
        shift += power as usize;
        (slope.clone(), Integer::new(), power)
    });
    let mut current = scale * a0.clone().pow(k) * b0.clone().pow(l);
    let [low, left, right, high] =
        [(&a0, &b0), (&a1, &b0), (&a0, &b1), (&a1, &b1)].map(|(a, b)| Integer::from(a * b));
    let (mut earlier, k, l) = (Integer::new(), i64::from(k), i64::from(l));
    for (j, sum) in (0..).zip(&mut sums[shift..]) {
        if current == 0 && earlier == 0 {
            return;
        }
        *sum += &current;
        earlier *= high.clone() * (k + l - j + 1);
        earlier += &current * &(left.clone() * (k - j) + right.clone() * (l - j));
        earlier.div_exact_mut(&(low.clone() * (j + 1)));
        std::mem::swap(&mut earlier, &mut current);
    }
}
