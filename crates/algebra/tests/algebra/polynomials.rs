use implicitize_algebra::{Integer, Monomial, Polynomial, Rational, RationalFunction, Syntax};
use proptest::prelude::*;

use crate::{polynomial, seeded};

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn evaluation_respects_the_ring(f in polynomial(3, 3), g in polynomial(3, 3), point in [-5i32..5, -5i32..5, -5i32..5]) {
        let point = point.map(Integer::from);
        let (a, b) = (f.evaluate(&point), g.evaluate(&point));
        prop_assert_eq!((&f * &g - f.pow(3)).evaluate(&point), a.clone() * &b - a.clone() * &a * &a);
        let composed = f.compose(&[g.clone(), f.clone(), Polynomial::one(3)]);
        prop_assert_eq!(composed.evaluate(&point), f.evaluate(&[b, a, 1.into()]));
        let thirds = point.map(|x| Rational::from((x, 3)));
        prop_assert_eq!(f.evaluate_rational(&thirds), f.to_rational().evaluate(&thirds));
    }

    #[test]
    fn gcd_finds_a_planted_factor(f in polynomial(3, 2), g in polynomial(3, 2), common in polynomial(3, 2)) {
        // f and f g + 1 are coprime by construction.
        let coprime = &f * &g + Polynomial::one(3);
        let gcd = (&f * &common).gcd(&(&coprime * &common));
        prop_assert_eq!(gcd, common.scale(&common.leading_coefficient().signum()));
        prop_assert_eq!((&f * &g).divide(&g), Some(f.clone()));
        prop_assert_eq!((f.pow(2) * common.clone()).squarefree_part(), (f * common).squarefree_part());
    }

    #[test]
    fn fractions_stay_in_lowest_terms(parts in prop::array::uniform4(polynomial(2, 2))) {
        let [a, b, c, d] = parts;
        let quotient = |top, bottom| RationalFunction::new(top, bottom).unwrap();
        let (f, g) = (quotient(a.clone(), b.clone()), quotient(c.clone(), d.clone()));
        prop_assert_eq!(&f + &g, quotient(&a * &d + &c * &b, &b * &d));
        prop_assert_eq!(&f * &g, quotient(a * c, b * d));
        prop_assert_eq!(&(&f + &g) - &g, f.clone());
        prop_assert_eq!((&f - &f).as_constant(), Some(Rational::new()));
    }
}

#[test]
fn monomials_ascend_in_graded_order() {
    let all = Monomial::up_to_degree(3, 4);
    assert_eq!(all.len() as f64, Monomial::count_up_to_degree(3, 4));
    assert!(all.is_sorted_by(|a, b| a < b));
}

#[test]
fn each_syntax_writes_powers_names_and_numbers_its_own_way() {
    let terms = [([3, 0], -1.0), ([1, 1], 2.0), ([0, 0], -2.5e-7)];
    let f = Polynomial::from_terms(2, terms.map(|(powers, c)| (Monomial::new(&powers), c)));
    for (syntax, text) in [
        (Syntax::Plain, "-x_1^3 + 2*x_1*phi - 2.5e-7"),
        (Syntax::Python, "-x_1**3 + 2*x_1*phi - 2.5e-7"),
        (Syntax::Latex, r"-x_{1}^{3} + 2 x_{1} \phi - 2.5 \cdot 10^{-7}"),
        (Syntax::Mathematica, "-x$1^3 + 2*x$1*phi - 2.5*^-7"),
        (Syntax::Glsl, "-x_1*x_1*x_1 + 2.0*x_1*phi - 2.5e-7"),
    ] {
        assert_eq!(f.display_as(&["x_1", "phi"], syntax).to_string(), text);
    }
}
