//! An approximate equation in the user's coordinates.
//!
//! Far from the origin the monomials nearly cancel, and sixteen digits of their coefficients no
//! longer say where the object is. The coefficients are then printed with as many digits as needed.

use std::fmt;

use implicitize_algebra::float::{Frame, norm};
use implicitize_algebra::roots::nearest_f64;
use implicitize_algebra::rug::ops::Pow;
use implicitize_algebra::{Monomial, Polynomial, Rational, Syntax};
use itertools::Itertools;

use super::Expansion;
use super::expansion::quantile;
use super::tolerance::{
    ABOVE_ERROR, HARMLESS_BITS, LEADING_SHARE, MAY_BE_EXACT, MOST, NEGLIGIBLE, ROUNDING_STEPS,
    ROUNDINGS, UNNOTICED,
};

/// The digits of a double, and two to guard them; the digits that cancel are printed besides.
const DIGITS: u32 = 19;
/// Coefficients and monomials under 2 to this power, and over its inverse, multiply without overflow.
const MAX_EXPONENT: f64 = 500.0;

/// A polynomial with decimal coefficients that nearly vanishes on an object. It prints as that polynomial.
///
/// Its first term that stands above the error has coefficient 1.
#[derive(Clone, Debug, PartialEq)]
pub struct ApproximateEquation {
    variables: Vec<String>,
    expansion: Expansion,
    doubles: Polynomial<f64>,
    /// The unrounded polynomial and the digits it needs, if doubles are too short.
    long: Option<(Polynomial<Rational>, u32)>,
}

impl ApproximateEquation {
    /// Writes out `expansion`, which was fitted to `points` in `frame`.
    pub(crate) fn new(
        mut expansion: Expansion,
        variables: Vec<String>,
        frame: &Frame,
        points: &[Vec<f64>],
    ) -> Self {
        let distance = expansion.usual_distance(points, MOST);
        let (exact, reach) = (expansion.expanded(), frame.about_origin().radius);
        let unit = leading_coefficient(
            &exact,
            &frame.radius,
            (ABOVE_ERROR * distance / frame.size()).clamp(LEADING_SHARE[0], LEADING_SHARE[1]),
        );
        if unit < 0 {
            expansion.coefficients.iter_mut().for_each(|coefficient| *coefficient = -*coefficient);
        }
        let largest =
            exact.terms().iter().map(|(m, c)| log_size(m, c, &reach)).fold(f64::MIN, f64::max);
        let cancelled = largest - norm(&expansion.coefficients).log2();
        let exact = exact.scale(&unit.recip());
        let doubles = exact.map_coefficients(nearest_f64);
        let in_range = exact.terms().iter().all(|(m, c)| {
            log2(c).abs().max((log_size(m, c, &reach) - log2(c)).abs()) < MAX_EXPONENT
        });
        let plain =
            |polynomial: &Polynomial<f64>| Expansion::of_monomials(polynomial, frame.size());
        let carries = |short: Expansion| {
            let moved =
                quantile(points, MOST, |point| short.offset(point) - expansion.offset(point));
            moved <= (UNNOTICED * distance).max(NEGLIGIBLE * frame.size())
        };
        if !in_range || (cancelled > HARMLESS_BITS && !carries(plain(&doubles))) {
            let digits = DIGITS + (cancelled.max(0.0) * std::f64::consts::LOG10_2) as u32;
            return Self { variables, expansion, doubles, long: Some((exact, digits)) };
        }
        let allowed = (2.0 * distance).max(ROUNDING_STEPS * frame.resolution());
        let simpler = ROUNDINGS.into_iter().filter(|_| distance < MAY_BE_EXACT * frame.size());
        let mut simpler =
            simpler.map(|(least, decimals)| tidied(&doubles, &exact, &reach, least, decimals));
        let tidy = simpler.find(|tidy| {
            !tidy.is_constant() && plain(tidy).usual_distance(points, MOST) <= allowed
        });
        Self { variables, expansion, doubles: tidy.unwrap_or(doubles), long: None }
    }

    /// The names of the coordinates.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The total degree.
    pub fn degree(&self) -> u32 {
        self.long.as_ref().map_or(self.doubles.degree(), |(exact, _)| exact.degree())
    }

    /// The polynomial with its coefficients rounded to doubles. See [`digits`](Self::digits).
    pub fn polynomial(&self) -> &Polynomial<f64> {
        &self.doubles
    }

    /// The significant digits that are printed, if doubles cannot carry the coefficients.
    ///
    /// Evaluate the [`expansion`](Self::expansion) then, not the [`polynomial`](Self::polynomial).
    pub fn digits(&self) -> Option<u32> {
        self.long.as_ref().map(|&(_, digits)| digits)
    }

    /// A positive multiple of the polynomial, in a form that is accurate in doubles.
    pub fn expansion(&self) -> &Expansion {
        &self.expansion
    }

    /// The polynomial as an expression of another language.
    pub fn display_as(&self, syntax: Syntax) -> impl fmt::Display {
        fmt::from_fn(move |f| match &self.long {
            Some((exact, digits)) => write!(
                f,
                "{}",
                exact.display_with(&self.variables, syntax, |c| decimal(c, *digits))
            ),
            None => write!(f, "{}", self.doubles.display_as(&self.variables, syntax)),
        })
    }

    /// The printed polynomial, for measuring it in doubles; the expansion if they cannot carry it.
    pub(crate) fn as_printed(&self, frame: &Frame) -> Expansion {
        match self.long {
            Some(_) => self.expansion.clone(),
            None => Expansion::of_monomials(&self.doubles, frame.size()),
        }
    }

    pub(crate) fn note(&self) -> Option<String> {
        self.digits().map(|digits| {
            format!(
                "the terms nearly cancel on the object, so the coefficients have {digits} digits; \
                 in double precision evaluate the local expansion (in the JSON output) instead"
            )
        })
    }
}

impl fmt::Display for ApproximateEquation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display_as(Syntax::Plain).fmt(f)
    }
}

fn log2(value: &Rational) -> f64 {
    let [(top, up), (bottom, down)] = [value.numer(), value.denom()].map(|part| part.to_f64_exp());
    (top / bottom).abs().log2() + f64::from(up) - f64::from(down)
}

/// The binary logarithm of a term's size at the point `reach`.
fn log_size(monomial: &Monomial, coefficient: &Rational, reach: &[f64]) -> f64 {
    log2(coefficient)
        + monomial.iter().zip(reach).map(|(&power, x)| f64::from(power) * x.log2()).sum::<f64>()
}

/// The first coefficient of the top degree whose term is at least `share` of the largest there.
fn leading_coefficient(polynomial: &Polynomial<Rational>, radius: &[f64], share: f64) -> Rational {
    let top = polynomial.homogeneous_part(polynomial.degree());
    let sizes = top.terms().iter().map(|(m, c)| log_size(m, c, radius)).collect_vec();
    let least = sizes.iter().copied().fold(f64::MIN, f64::max) + share.log2();
    sizes
        .iter()
        .position(|&size| size >= least)
        .map_or(Rational::from(1), |index| top.terms()[index].1.clone())
}

/// `doubles` without terms under `least` times the largest, and rounded to one digit and so many `decimals`.
fn tidied(
    doubles: &Polynomial<f64>,
    exact: &Polynomial<Rational>,
    reach: &[f64],
    least: f64,
    decimals: usize,
) -> Polynomial<f64> {
    let sizes = exact.terms().iter().map(|(m, c)| log_size(m, c, reach)).collect_vec();
    let least = sizes.iter().copied().fold(f64::MIN, f64::max) + least.log2();
    let kept =
        exact.support().zip(sizes).filter(|&(_, size)| size >= least).map(|(monomial, _)| {
            let value = doubles.coefficient(monomial);
            (monomial.clone(), format!("{value:.decimals$e}").parse().unwrap_or(value))
        });
    Polynomial::from_terms(doubles.variables(), kept)
}

/// A nonzero number rounded to about `digits` significant digits.
fn decimal(value: &Rational, digits: u32) -> String {
    let shift = digits as i32 - 1 - (log2(value) * std::f64::consts::LOG10_2).floor() as i32;
    let text = (Rational::from(10).pow(shift) * value).abs().round().numer().to_string();
    let (sign, exponent) = (if *value < 0 { "-" } else { "" }, text.len() as i32 - 1 - shift);
    let pointed = |whole: usize| {
        format!("{}.{}", &text[..whole], text[whole..].trim_end_matches('0'))
            .trim_end_matches('.')
            .to_owned()
    };
    match usize::try_from(exponent) {
        Ok(places) if places < text.len() => format!("{sign}{}", pointed(places + 1)),
        Err(_) if exponent >= -5 => format!(
            "{sign}0.{}{}",
            "0".repeat((-1 - exponent) as usize),
            text.trim_end_matches('0')
        ),
        _ => format!("{sign}{}e{exponent}", pointed(1)),
    }
}
