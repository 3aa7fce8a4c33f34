//! The rings that coefficients come from.

use std::fmt::Debug;
use std::ops::{AddAssign, MulAssign, Neg};

use num_traits::{One, Zero};
use rug::{Integer, Rational};

mod sealed {
    pub trait Sealed {
        fn as_fraction(&self) -> Option<&rug::Rational> {
            None
        }
    }
    impl Sealed for rug::Integer {}
    impl Sealed for rug::Rational {
        fn as_fraction(&self) -> Option<&Self> {
            Some(self)
        }
    }
    impl Sealed for f64 {}
}

/// A coefficient of a [`Polynomial`](super::Polynomial): [`Integer`], [`Rational`] or `f64`.
pub trait Coefficient:
    sealed::Sealed
    + Clone
    + Debug
    + PartialOrd
    + Zero
    + One
    + From<u32>
    + Neg<Output = Self>
    + for<'a> AddAssign<&'a Self>
    + for<'a> MulAssign<&'a Self>
    + Send
    + Sync
{
    /// Adds `a * b`.
    fn add_product(&mut self, a: &Self, b: &Self) {
        let mut product = a.clone();
        product *= b;
        *self += &product;
    }

    /// The value as a double, within one unit in the last place; infinite when out of range.
    fn to_f64(&self) -> f64;

    /// Text that reads back as the same value.
    fn literal(&self) -> String;
}

impl Coefficient for Integer {
    fn add_product(&mut self, a: &Self, b: &Self) {
        *self += a * b;
    }

    fn to_f64(&self) -> f64 {
        Integer::to_f64(self)
    }

    fn literal(&self) -> String {
        self.to_string_radix(10)
    }
}

impl Coefficient for Rational {
    fn to_f64(&self) -> f64 {
        // One division of exact operands rounds to nearest, where GMP would truncate.
        if self.numer().significant_bits() <= 53 && self.denom().significant_bits() <= 53 {
            return self.numer().to_f64() / self.denom().to_f64();
        }
        Rational::to_f64(self)
    }

    fn literal(&self) -> String {
        self.to_string_radix(10)
    }
}

impl Coefficient for f64 {
    fn to_f64(&self) -> f64 {
        *self
    }

    fn literal(&self) -> String {
        if *self == 0.0 || (1e-5..1e16).contains(&self.abs()) {
            self.to_string()
        } else {
            format!("{self:e}")
        }
    }
}
