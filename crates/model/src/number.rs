//! Decimals and fractions, read exactly.

use implicitize_algebra::ErrorKind;
use rug::{Complete, Integer, Rational};

/// The most characters in one number.
const MAX_LENGTH: usize = 100_000;
/// The largest power of ten in one number, far past the range of any floating-point type.
const MAX_EXPONENT: u32 = 10_000;

/// Why a text is not a number. Each variant carries the start of the text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NumberError {
    /// The text is not a decimal or a fraction. `NaN` and `inf` end here.
    #[error("`{0}` is not a finite number")]
    Malformed(String),
    /// A fraction over zero.
    #[error("`{0}` divides by zero")]
    ZeroDenominator(String),
    /// Too many digits, or too large an exponent.
    #[error("`{0}` is past the limit of {MAX_LENGTH} digits and exponent {MAX_EXPONENT}")]
    TooLarge(String),
}

impl NumberError {
    /// The class of this error.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::TooLarge(_) => ErrorKind::Limit,
            _ => ErrorKind::BadInput,
        }
    }
}

/// Reads an integer, a decimal with an optional exponent, or a fraction of two such, exactly.
///
/// The exponent may be marked `e`, `E`, or as in Fortran `d` or `D`. Surrounding spaces and the
/// typographic minus are accepted; a decimal comma is the caller's to replace.
///
/// ```
/// use implicitize_model::parse_number;
/// assert_eq!(parse_number("-2.5e-1")?, parse_number("-1/4")?);
/// # Ok::<(), implicitize_model::NumberError>(())
/// ```
pub fn parse_number(text: &str) -> Result<Rational, NumberError> {
    let text = text.trim();
    let value = match text.split_once('/') {
        _ if text.len() > MAX_LENGTH => Err(NumberError::TooLarge as Fault),
        Some((numerator, denominator)) => fraction(numerator.trim(), denominator.trim()),
        None => decimal(text),
    };
    value.map_err(|fault| fault(excerpt(text)))
}

/// The start of `text`, short and printable enough for a message.
pub(crate) fn excerpt(text: &str) -> String {
    // Half a line, which leaves room for the rest of the message.
    const SHOWN: usize = 40;
    let printable = |c: char| if c.is_control() { ' ' } else { c };
    let mut shown: String = text.chars().take(SHOWN).map(printable).collect();
    if text.chars().nth(SHOWN).is_some() {
        shown.push_str("...");
    }
    shown
}

type Fault = fn(String) -> NumberError;

fn fraction(numerator: &str, denominator: &str) -> Result<Rational, Fault> {
    let (numerator, denominator) = (decimal(numerator)?, decimal(denominator)?);
    if denominator.is_zero() {
        return Err(NumberError::ZeroDenominator);
    }
    Ok(numerator / denominator)
}

fn decimal(text: &str) -> Result<Rational, Fault> {
    if let Some(fraction) = short_decimal(text) {
        return Ok(fraction.into());
    }
    let (negative, text) = split_sign(text);
    let (mantissa, exponent) = text.split_once(['e', 'E', 'd', 'D']).unwrap_or((text, "0"));
    let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (small, exponent) = split_sign(exponent);
    let digits = [whole, decimals].concat();
    if !is_digits(&digits) || !is_digits(exponent) {
        return Err(NumberError::Malformed);
    }
    let exponent = match exponent.parse::<u32>() {
        Ok(exponent) if exponent <= MAX_EXPONENT => exponent,
        _ => return Err(NumberError::TooLarge),
    };
    let mut numerator: Integer = digits.parse().map_err(|_| NumberError::Malformed as Fault)?;
    if negative {
        numerator = -numerator;
    }
    let (up, down) = if small { (0, exponent) } else { (exponent, 0) };
    let power_of_ten = |exponent| Integer::u_pow_u(10, exponent).complete();
    Ok(Rational::from((numerator * power_of_ten(up), power_of_ten(down + decimals.len() as u32))))
}

/// The numerator and denominator of the usual number: digits that fit a word, with a point or none.
pub(crate) fn short_decimal(text: &str) -> Option<(i64, i64)> {
    let (negative, text) = split_sign(text);
    let (mut numerator, mut denominator, mut has_digit) = (0i64, None::<i64>, false);
    for byte in text.bytes() {
        match (byte, denominator) {
            (b'.', None) => denominator = Some(1),
            (b'0'..=b'9', _) => {
                numerator = numerator.checked_mul(10)?.checked_add((byte - b'0').into())?;
                if let Some(power) = &mut denominator {
                    *power = power.checked_mul(10)?;
                }
                has_digit = true;
            }
            _ => return None,
        }
    }
    has_digit.then_some((if negative { -numerator } else { numerator }, denominator.unwrap_or(1)))
}

fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '−', '–']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The double nearest to `value`; GMP's own conversion truncates.
pub(crate) fn nearest_f64(value: &Rational) -> f64 {
    let truncated = value.to_f64();
    match Rational::from_f64(truncated) {
        Some(exact) => truncated + (value - exact).to_f64(),
        None => truncated,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_exact() {
        for (text, fraction) in [
            ("0.1", (1, 10)),
            (" -.5 ", (-1, 2)),
            ("+5.", (5, 1)),
            ("−1.25E+2", (-125, 1)),
            ("1.5D-03", (3, 2000)),
            ("3 / -0.7", (-30, 7)),
            ("007", (7, 1)),
        ] {
            let value = parse_number(text).unwrap();
            assert_eq!(value, Rational::from(fraction), "{text}");
            assert_eq!(nearest_f64(&value), f64::from(fraction.0) / f64::from(fraction.1));
        }
    }

    #[test]
    fn other_text_is_refused() {
        for text in ["", ".", "-", "1e", "e5", "NaN", "inf", "1.2.3", "1 2", "1_0", "--1", "1/2/3"]
        {
            assert_eq!(parse_number(text), Err(NumberError::Malformed(text.into())));
        }
        assert!(matches!(parse_number("1/0.0"), Err(NumberError::ZeroDenominator(_))));
        assert!(matches!(parse_number("1e99999999999"), Err(NumberError::TooLarge(_))));
    }
}
