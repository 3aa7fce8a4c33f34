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

#[test]
fn reserved_names_are_respelt_and_stay_distinct() {
    for (syntax, names, expected) in [
        (
            Syntax::Latex,
            "Omega Alpha omicron varphi x_mu a1 a_1",
            r"\Omega A o \varphi x_{\mu} a_{1} {a_{1}'}",
        ),
        (Syntax::Python, "lambda lambda_ in tan(is/2)", "lambda_1 lambda_ in_ tan(is_/2)"),
        (Syntax::Mathematica, "E Gamma R R2 a_b tan(N/2)", "E$ Gamma$ R R2 a$b Tan[N$/2]"),
        (Syntax::Singular, "deg ring r tan(3*a/2)", "deg_ ring_ r tan_3_a_over_2"),
        (Syntax::Glsl, "in half vec2 matter gl_x", "in_ half_ vec2_ matter vgl_x"),
    ] {
        assert_eq!(syntax.names(&names.split(' ').collect::<Vec<_>>()).join(" "), expected);
    }
}

#[test]
fn numbers_and_long_sums_suit_each_language() {
    let thirds = Polynomial::univariate([(1, 3), (-1, 2)].map(Rational::from));
    assert_eq!(thirds.display_as(&["x"], Syntax::Python).to_string(), "(-3*x + 2)/6");
    let huge = Polynomial::univariate([Integer::from(1) << 20_000u32]);
    assert_eq!(
        huge.display_as(&["x"], Syntax::Python).to_string(),
        format!("0x1{}", "0".repeat(5000))
    );
    assert_eq!(
        Polynomial::univariate([1e20]).display_as(&["x"], Syntax::Singular).to_string(),
        "1.0e+20"
    );

    let long = Polynomial::univariate((0..40_201).map(|k| Integer::from(k % 3 * 2 - 1)));
    let text = long.display_as(&["x"], Syntax::Python).to_string();
    let flat = text.replace(['(', ')'], "").replace("+ -", "- ").replace("**", "^");
    assert_eq!(flat, long.display(&["x"]).to_string());
    let mut operators = vec![0];
    for token in text.replace(" - ", "+").chars() {
        match token {
            '(' => operators.push(0),
            ')' => assert!(operators.pop().unwrap() < 200),
            '+' => *operators.last_mut().unwrap() += 1,
            _ => {}
        }
    }
    assert_eq!(operators, [1]);
}
