//! The subresultants of two polynomials in (u, v) with respect to v.
//!
//! At a value of u where the leading coefficient of some subresultant does not vanish, the lowest
//! such subresultant is the gcd of the two polynomials (Collins; Brown and Traub).

use implicitize_algebra::Polynomial;

use super::{quotient, without_variable};

/// A polynomial in v, as its coefficients in u with the constant first and the last not zero.
pub(super) type InV = Vec<Polynomial>;

/// The subresultants that have their full degree, from the input of lower degree down to the
/// resultant, or to the gcd if the resultant is zero. Signs are not kept. Both inputs must contain v.
pub(super) fn chain(f: &Polynomial, g: &Polynomial) -> Vec<InV> {
    let mut pair = [f, g]
        .map(|p| -> InV { p.coefficients_in(1).iter().map(|c| without_variable(c, 1)).collect() });
    pair.sort_by_key(Vec::len);
    let [mut last, higher] = pair;
    let mut scale = leading(&last).pow((higher.len() - last.len()) as u32);
    let mut next = pseudo_remainder(higher, &last);
    let mut chain = Vec::new();
    while !next.is_empty() {
        let gap = (last.len() - next.len()) as u32;
        let (up, down) = (leading(&next).pow(gap - 1), scale.pow(gap - 1));
        let full: InV = if gap == 1 {
            next.clone()
        } else {
            next.iter().map(|c| quotient(&(c * &up), &down)).collect()
        };
        next = if full.len() == 1 {
            Vec::new()
        } else {
            let divisor = &scale.pow(gap) * leading(&last);
            pseudo_remainder(last.clone(), &next).iter().map(|c| quotient(c, &divisor)).collect()
        };
        scale = leading(&full).clone();
        chain.push(std::mem::replace(&mut last, full));
    }
    chain.push(last);
    chain
}

pub(super) fn leading(polynomial: &InV) -> &Polynomial {
    &polynomial[polynomial.len() - 1]
}

fn pseudo_remainder(mut rest: InV, divisor: &InV) -> InV {
    while rest.len() >= divisor.len() {
        let offset = rest.len() - divisor.len();
        let top = rest.pop().expect("the divisor is not zero");
        for (index, coefficient) in rest.iter_mut().enumerate() {
            let scaled = &*coefficient * leading(divisor);
            *coefficient = match index.checked_sub(offset) {
                Some(lower) => scaled - &top * &divisor[lower],
                None => scaled,
            };
        }
    }
    rest.truncate(rest.iter().rposition(|c| !c.is_zero()).map_or(0, |last| last + 1));
    rest
}
