//! Changes of parameter that make trigonometric and exponential functions rational.

use std::f64::consts::PI;

use rug::Rational;

use crate::number::nearest_f64;

/// A positive rational number, perhaps times pi.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rate {
    pub(super) factor: Rational,
    pub(super) has_pi: bool,
}

impl Rate {
    /// The rate, rounded.
    pub fn value(&self) -> f64 {
        nearest_f64(&self.factor) * if self.has_pi { PI } else { 1.0 }
    }

    /// The rate without its pi, if it has one.
    pub fn factor(&self) -> &Rational {
        &self.factor
    }

    /// The rate, unless it contains pi.
    pub fn as_rational(&self) -> Option<&Rational> {
        (!self.has_pi).then_some(&self.factor)
    }

    fn times(&self, name: &str) -> String {
        let (top, bottom) = (self.factor.numer(), self.factor.denom());
        let top = if *top == 1 { String::new() } else { format!("{top}*") };
        let bottom = if *bottom == 1 { String::new() } else { format!("/{bottom}") };
        format!("{top}{}{name}{bottom}", if self.has_pi { "pi*" } else { "" })
    }
}

/// How the variable `T` of a rational map depends on the user's parameter `t`.
///
/// Every chart increases with `t`, an angle's between its poles.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Chart {
    /// `T = t`.
    Plain,
    /// `T = tan(rate * t)`. One angle in each period has `T` infinite.
    Angle(Rate),
    /// `T = exp(rate * t)`. Only positive `T` comes from a real `t`.
    Exponential(Rate),
}

impl Chart {
    /// `T` at the user's `t`.
    pub fn to_chart(&self, t: f64) -> f64 {
        match self {
            Self::Plain => t,
            Self::Angle(rate) => (rate.value() * t).tan(),
            Self::Exponential(rate) => (rate.value() * t).exp(),
        }
    }

    /// The user's `t` at `T`; `None` if no real `t` gives it.
    ///
    /// An angle lies within half a period of zero; infinite `T` of either sign gives the upper end.
    pub fn to_user(&self, value: f64) -> Option<f64> {
        let t = match self {
            Self::Plain => value,
            Self::Angle(rate) if value.is_infinite() => PI / 2.0 / rate.value(),
            Self::Angle(rate) => value.atan() / rate.value(),
            Self::Exponential(rate) => value.ln() / rate.value(),
        };
        t.is_finite().then_some(t)
    }

    /// For an angle, the step in `t` after which `T` repeats.
    pub fn period(&self) -> Option<f64> {
        match self {
            Self::Angle(rate) => Some(PI / rate.value()),
            _ => None,
        }
    }

    /// `T` as an expression in a symbol called `name`, such as `tan(t/2)`.
    pub fn expression(&self, name: &str) -> String {
        match self {
            Self::Plain => name.to_owned(),
            Self::Angle(rate) => format!("tan({})", rate.times(name)),
            Self::Exponential(rate) => format!("exp({})", rate.times(name)),
        }
    }
}
