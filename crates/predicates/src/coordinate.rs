//! The numbers that queries are made of.

use implicitize_algebra::roots::nearest_f64;
use implicitize_algebra::{Coefficient, Rational};

mod sealed {
    pub trait Sealed {}
    impl Sealed for f64 {}
    impl Sealed for i32 {}
    impl Sealed for super::Rational {}
}

/// A coordinate of a query: an `f64`, an `i32` or a [`Rational`]. Each stands for its exact value.
pub trait Coordinate: sealed::Sealed {
    /// Whether a value of this type may have been rounded on its way here.
    #[doc(hidden)]
    fn is_rounded() -> bool
    where
        Self: Sized,
    {
        false
    }

    /// The difference from a number, given exactly and as the sum of two doubles, rounded.
    #[doc(hidden)]
    fn less(&self, _: &Rational, [high, low]: [f64; 2]) -> f64 {
        self.rounded() - high - low
    }

    /// The value within one unit in the last place; NaN if no double is that close.
    #[doc(hidden)]
    fn rounded(&self) -> f64;

    /// The value; `None` if it is not finite.
    #[doc(hidden)]
    fn exact(&self) -> Option<Rational>;
}

impl Coordinate for f64 {
    fn is_rounded() -> bool {
        true
    }

    fn rounded(&self) -> f64 {
        *self
    }

    fn exact(&self) -> Option<Rational> {
        Rational::from_f64(*self)
    }
}

impl Coordinate for i32 {
    fn rounded(&self) -> f64 {
        f64::from(*self)
    }

    fn exact(&self) -> Option<Rational> {
        Some(Rational::from(*self))
    }
}

impl Coordinate for Rational {
    fn less(&self, other: &Rational, _: [f64; 2]) -> f64 {
        if *other == 0 { self.to_f64() } else { Rational::from(self - other).to_f64() }
    }

    fn rounded(&self) -> f64 {
        Some(Coefficient::to_f64(self))
            .filter(|value| value.is_normal() || *self == 0)
            .unwrap_or(f64::NAN)
    }

    fn exact(&self) -> Option<Rational> {
        Some(self.clone())
    }
}

pub(crate) fn exact(values: &[impl Coordinate]) -> Result<Vec<Rational>, crate::Error> {
    values.iter().map(|value| value.exact().ok_or(crate::Error::NotFinite)).collect()
}

pub(crate) fn nearest(values: &[Rational]) -> Vec<f64> {
    values.iter().map(nearest_f64).collect()
}
