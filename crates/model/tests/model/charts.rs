use std::f64::consts::PI;

use implicitize_model::{Formula, Parameterization, Rational};
use proptest::prelude::*;
use proptest::sample::select;

#[test]
fn charts_are_the_coarsest() {
    for (text, chart, degree) in [
        ("cos t, sin t", "tan(t/2)", 2),
        ("cos 2t, sin 2t", "tan(t)", 2),
        ("cos 4t, sin 6t", "tan(t)", 6),
        ("tan t, sec^2 t", "tan(t)", 2),
        ("cos^2 t, sin t cos t", "tan(t)", 2),
        ("cos(2 pi t), sin(2 pi t/3)", "tan(pi*t/3)", 6),
        ("cosh t, sinh t", "exp(t)", 2),
        ("tanh t, e^(2t)", "exp(2*t)", 1),
        ("e^(t/2), e^(-t/3)", "exp(t/6)", 3),
    ] {
        let exact: Parameterization = text.parse().unwrap();
        assert_eq!(exact.parameters()[0].chart.expression("t"), chart, "{text}");
        assert_eq!(exact.map().coordinates().iter().map(|c| c.degree()).max(), Some(degree));
    }
}

#[test]
fn the_angle_pi_is_not_lost() {
    let circle: Parameterization = "cos t, sin t".parse().unwrap();
    let chart = &circle.parameters()[0].chart;
    assert_eq!(chart.to_user(f64::NEG_INFINITY), Some(PI));
    assert_eq!(chart.period(), Some(2.0 * PI));
    assert!((chart.to_user(chart.to_chart(-2.5)).unwrap() + 2.5).abs() < 1e-14);
}

#[test]
fn a_constant_angle_is_named_by_its_chart() {
    let line: Parameterization = "x = t cos a, y = t sin a".parse().unwrap();
    assert_eq!(line.variables(), ["x", "y", "tan(a/2)"]);
}

/// A sum of products of functions of the angles s and t and the exponent u.
fn coordinate() -> impl Strategy<Value = String> {
    let circular = select(&["sin", "cos", "tan", "cot", "sec", "csc"][..]);
    let exponential = select(&["sinh", "cosh", "tanh", "coth", "sech", "csch", "exp"][..]);
    let multiple = || select(&["1", "2", "-1", "1/2", "-3"][..]);
    let factor = prop_oneof![
        (circular, multiple(), 0..2, -2..3)
            .prop_map(|(f, a, b, phase)| format!("{f}({a}*s + {b}*t + {phase}*pi/2)")),
        (exponential, multiple()).prop_map(|(f, a)| format!("{f}({a}*u)")),
    ];
    let power = (factor, -1..3).prop_map(|(factor, power)| format!("{factor}^{power}"));
    let term = prop::collection::vec(power, 1..3).prop_map(|factors| factors.join("*"));
    prop::collection::vec(term, 1..3).prop_map(|terms| terms.join(" - "))
}

proptest! {
    #![proptest_config(crate::seeded(100))]

    #[test]
    fn the_rational_map_agrees_with_floating_evaluation(x in coordinate(), y in coordinate()) {
        let formula: Formula = format!("x(s, t, u) = {x}, y = {y}").parse().unwrap();
        let exact = formula.parameterization().unwrap();
        let values = [0.31, 0.77, 0.59];
        let charted = exact.parameters().iter().zip(values).map(|(p, t)| p.chart.to_chart(t));
        let charted: Vec<_> = charted.map(|value| Rational::from_f64(value).unwrap()).collect();
        for (a, b) in exact.map().evaluate(&charted).unwrap().iter().zip(formula.evaluate(&values)) {
            prop_assert!((a.to_f64() - b).abs() < 1e-9 * (1.0 + b.abs()), "{} is not {b}", a.to_f64());
        }
    }
}
