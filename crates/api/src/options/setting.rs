//! The values of options, from text.

use implicitize_algebra::{Rational, Syntax};
use implicitize_chow::Modulus;
use implicitize_interp::{Basis, Factorization, Sampling, ShapeKind};
use implicitize_model::{Interval, parse_number};
use implicitize_plot::{Camera, Image, Size};
use itertools::Itertools;

use crate::{Error, Result, Show};

/// The value of an option, which can be read from text as the program's flag takes it.
pub trait Setting: Sized {
    /// The value that `text` stands for.
    fn parse(text: &str) -> Result<Self>;

    /// The names of all values, if there are few.
    fn choices() -> Vec<&'static str> {
        Vec::new()
    }
}

impl<T: Setting> Setting for Option<T> {
    fn parse(text: &str) -> Result<Self> {
        T::parse(text).map(Some)
    }
}

impl<T: Setting> Setting for Vec<T> {
    fn parse(text: &str) -> Result<Self> {
        text.split_terminator(',').map(|item| T::parse(item.trim())).collect()
    }
}

/// A constant and its value, as in `a=1/2`.
impl Setting for (String, Rational) {
    fn parse(text: &str) -> Result<Self> {
        let (name, value) = (text.split_once('='))
            .ok_or_else(|| Error::bad_input("expected a name and a number, as in a=1/2"))?;
        Ok((name.trim().to_owned(), parse_number(value.trim())?))
    }
}

impl Setting for Modulus {
    fn parse(text: &str) -> Result<Self> {
        let modulus = text.trim().parse().ok().and_then(Self::new);
        modulus.ok_or_else(|| Error::bad_input("expected a prime below 2^31, such as 2 or 32003"))
    }
}

macro_rules! from_str {
    ($($kind:ty),*) => {$(
        impl Setting for $kind {
            fn parse(text: &str) -> Result<Self> {
                text.parse().map_err(Error::bad_input)
            }
        }
    )*};
}

from_str!(bool, u32, u64, usize, f64, String, Interval, Size, Camera);

/// Implements [`Setting`] from a list of names and values.
macro_rules! named {
    ($($kind:ty: $all:expr,)*) => {$(
        impl Setting for $kind {
            fn parse(text: &str) -> Result<Self> {
                let found = $all.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
                let names = || Self::choices().iter().join(", ");
                let unknown = || Error::bad_input(format!("no `{text}` here; choose from {}", names()));
                Ok(found.ok_or_else(unknown)?.1)
            }

            fn choices() -> Vec<&'static str> {
                $all.into_iter().map(|(name, _)| name).collect()
            }
        }
    )*};
}

named! {
    Syntax: [
        ("plain", Syntax::Plain),
        ("latex", Syntax::Latex),
        ("python", Syntax::Python),
        ("mathematica", Syntax::Mathematica),
        ("singular", Syntax::Singular),
        ("glsl", Syntax::Glsl),
    ],
    Show: [
        ("matrix", Show::Matrix),
        ("square", Show::Square),
        ("mu-basis", Show::MuBasis),
        ("equation", Show::Equation),
        ("parameterization", Show::Parameterization),
    ],
    Image: [Image::Svg, Image::Png].map(|image| (image.extension(), image)),
    ShapeKind: ShapeKind::FITTED.iter().map(|&kind| (kind.name(), kind)),
    Sampling: Sampling::ALL.iter().map(|&choice| (choice.name(), choice)),
    Basis: Basis::ALL.iter().map(|&choice| (choice.name(), choice)),
    Factorization: Factorization::ALL.iter().map(|&choice| (choice.name(), choice)),
}

/// Bytes, from a number with an optional K, M, G or T, each 1024 times the last.
pub(super) fn bytes(text: &str) -> Result<u64> {
    let text = text.trim().to_ascii_lowercase();
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = text[number.len()..].trim_end_matches('b').trim_end_matches('i');
    let power = ["", "k", "m", "g", "t"].iter().position(|&known| known == unit);
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some(power)) if number > 0.0 => {
            Ok((number * 1024f64.powi(power as i32)) as u64)
        }
        _ => Err(Error::bad_input("expected a size such as 500M or 16G")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_units() {
        let sizes = ["100", "2k", "1.5 MiB", "1GB"].map(|text| bytes(text).unwrap());
        assert_eq!(sizes, [100, 2048, 3 << 19, 1 << 30]);
        assert!(["", "G", "-1G", "1X", "nan"].iter().all(|text| bytes(text).is_err()));
    }
}
