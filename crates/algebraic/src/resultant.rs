//! Division and resultants in one variable of polynomials in several.

use implicitize_algebra::{Monomial, Polynomial};

/// The coefficient of the highest power of `variable`.
pub(crate) fn leading(polynomial: &Polynomial, variable: usize) -> Polynomial {
    polynomial.coefficients_in(variable).pop().expect("there is a constant coefficient")
}

/// `q` and `r` with `c^(deg a - deg b + 1) a = q b + r`, where `c` leads `b`; `r = a` if `a` is lower.
pub(crate) fn pseudo_divide(
    a: &Polynomial,
    b: &Polynomial,
    variable: usize,
) -> (Polynomial, Polynomial) {
    let (lead, degree) = (leading(b, variable), b.degree_in(variable));
    let (mut quotient, mut rest) = (Polynomial::zero(a.variables()), a.clone());
    for power in (degree..=a.degree_in(variable)).rev() {
        let top = rest.coefficients_in(variable).into_iter().nth(power as usize);
        let shift = Monomial::one(a.variables()).with_exponent(variable, power - degree);
        let term = top.map_or_else(|| Polynomial::zero(a.variables()), |top| top.shift(&shift));
        (rest, quotient) = (&rest * &lead - &term * b, &quotient * &lead + term);
    }
    (quotient, rest)
}

/// The resultant up to a factor that is a number, by Collins's subresultant sequence.
pub(crate) fn resultant(a: &Polynomial, b: &Polynomial, variable: usize) -> Polynomial {
    let degree = |p: &Polynomial| p.degree_in(variable);
    let exact = |p: Polynomial, q: Polynomial| p.divide(&q).expect("subresultants are polynomials");
    let (mut a, mut b) =
        if degree(a) < degree(b) { (b.clone(), a.clone()) } else { (a.clone(), b.clone()) };
    let (mut g, mut h) = (Polynomial::one(a.variables()), Polynomial::one(a.variables()));
    while degree(&b) > 0 {
        let gap = degree(&a) - degree(&b);
        let rest = exact(pseudo_divide(&a, &b, variable).1, &g * &h.pow(gap));
        g = leading(&b, variable);
        h = exact(&g.pow(gap) * &h, h.pow(gap));
        (a, b) = (b, rest);
    }
    exact(&b.pow(degree(&a)) * &h, h.pow(degree(&a))).normalized()
}
