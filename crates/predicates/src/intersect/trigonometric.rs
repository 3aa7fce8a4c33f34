//! An equation in the charts' variables, rewritten in the user's own parameters.

use implicitize_algebra::{Polynomial, Rational};
use implicitize_model::Chart;

/// The text inside the cosine and sine of twice an angle chart's argument, if it is simple.
fn doubled(chart: &Chart, name: &str) -> Option<String> {
    let Chart::Angle(rate) = chart else { return None };
    let (top, bottom) = Rational::from(rate.as_rational()? * 2u32).into_numer_denom();
    let top = if top == 1 { name.to_owned() } else { format!("{top}*{name}") };
    Some(if bottom == 1 { top } else { format!("{top}/{bottom}") })
}

/// The names that stand for one parameter, and the powers of its chart's variable up to `degree` in them.
///
/// With T = tan a, the power T^j becomes sin^j a cos^(degree - j) a. For an even degree that is a
/// polynomial in C = cos 2a and S = sin 2a, as 2 sin² a = 1 - C, 2 cos² a = 1 + C and 2 sin a cos a = S.
fn powers(chart: &Chart, name: &str, degree: u32) -> (Vec<String>, Vec<Polynomial>) {
    let expression = chart.expression(name);
    let Some(argument) = expression.strip_prefix("tan(").and_then(|rest| rest.strip_suffix(')'))
    else {
        return (
            vec![expression],
            (0..=degree).map(|j| Polynomial::variable(1, 0).pow(j)).collect(),
        );
    };
    let (one, [cosine, sine]) =
        (Polynomial::one(2), [0, 1].map(|index| Polynomial::variable(2, index)));
    let double = doubled(chart, name).filter(|_| degree.is_multiple_of(2));
    let power = |j: u32| match double {
        Some(_) => {
            (&one - &cosine).pow(j / 2) * (&one + &cosine).pow((degree - j) / 2) * sine.pow(j % 2)
        }
        None => sine.pow(j) * cosine.pow(degree - j),
    };
    let argument = double.as_deref().unwrap_or(argument);
    (
        vec![format!("cos({argument})"), format!("sin({argument})")],
        (0..=degree).map(power).collect(),
    )
}

/// The equation and its variables. `degrees` are those it has as a form in each chart's variable.
pub(super) fn in_own_parameters(
    equation: &Polynomial,
    parameters: [(&Chart, &str); 2],
    degrees: [u32; 2],
) -> (Polynomial, Vec<String>) {
    let [(first, across), (second, down)] =
        [0, 1].map(|k| powers(parameters[k].0, parameters[k].1, degrees[k]));
    let count = first.len() + second.len();
    let positions: Vec<usize> = (0..count).collect();
    let terms = equation.terms().iter().flat_map(|(monomial, coefficient)| {
        let left = across[monomial[0] as usize].embed(count, &positions[..first.len()]);
        let right = down[monomial[1] as usize].embed(count, &positions[first.len()..]);
        (left * right).scale(coefficient).terms().to_vec()
    });
    (Polynomial::from_terms(count, terms).normalized(), [first, second].concat())
}
