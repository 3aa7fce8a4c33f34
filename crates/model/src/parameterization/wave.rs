//! Trigonometric and exponential functions as values in the charts.

use implicitize_algebra::{Monomial, Polynomial, RationalFunction};
use rug::{Integer, Rational};

use super::field::{DEGREE, Field, Obstacle, Value, within};
use super::survey::{Use, Wave};
use crate::formula::Function::*;

/// A symbol, and how many of its steps the argument holds.
type Count = (usize, Integer);

impl Wave {
    pub(super) fn expand(&self, field: &mut Field, uses: &[Use]) -> Result<Value, Obstacle> {
        let count = |(symbol, multiple): &(usize, Rational)| match &uses[*symbol] {
            Use::Inside { step, .. } => {
                (*symbol, Rational::from(multiple / step).into_numer_denom().0)
            }
            Use::Plain => unreachable!("the survey saw this symbol inside a wave"),
        };
        let counts: Vec<Count> = self.multiples.iter().map(count).collect();
        if let Some(value) = self.special_value() {
            return Ok(field.number(value));
        }
        let [cosine, sine, modulus] = if self.function.is_circular() {
            self.circular(field, &counts)?
        } else {
            let mut growth = field.number(1);
            for (symbol, count) in &counts {
                let factor = field.power(&field.root(*symbol), count)?;
                growth = field.multiply(&growth, &factor)?;
            }
            if self.function == Exp {
                return Ok(growth);
            }
            let decay = field.divide(&field.number(1), &growth)?;
            [field.add(&growth, &decay)?, field.add(&growth, &decay.negated())?, field.number(2)]
        };
        match self.function {
            Sin | Sinh => field.divide(&sine, &modulus),
            Cos | Cosh => field.divide(&cosine, &modulus),
            Tan | Tanh => field.divide(&sine, &cosine),
            Cot | Coth => field.divide(&cosine, &sine),
            Sec | Sech => field.divide(&modulus, &cosine),
            _ => field.divide(&modulus, &sine),
        }
    }

    /// The rational values at odd multiples of pi/6 and pi/3, such as `cos(pi/3) = 1/2`.
    fn special_value(&self) -> Option<Rational> {
        let sixths = self.phase.clone() * 6u32;
        if !self.multiples.is_empty() || !sixths.is_integer() {
            return None;
        }
        let cosine = |sixths: u32| match sixths % 12 {
            2 | 10 => Some(Rational::from((1, 2))),
            4 | 8 => Some(Rational::from((-1, 2))),
            _ => None,
        };
        let sixths = sixths.numer().mod_u(12);
        match self.function {
            Cos => cosine(sixths),
            Sin => cosine(sixths + 9),
            Sec => cosine(sixths).map(Rational::recip),
            Csc => cosine(sixths + 9).map(Rational::recip),
            _ => None,
        }
    }

    /// The real part, imaginary part and modulus of a complex number whose argument is the wave's:
    /// the phase times the product of `(1 + iT)^count`.
    fn circular(&self, field: &mut Field, counts: &[Count]) -> Result<[Value; 3], Obstacle> {
        const EIGHTH_TURNS: [[i32; 2]; 8] =
            [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1]];
        let eighths = self.phase.clone() * 4u32;
        // An odd number of eighth turns has modulus sqrt(2), which only a quotient is free of.
        if !eighths.is_integer() || eighths.numer().is_odd() && !matches!(self.function, Tan | Cot)
        {
            return Err(Obstacle::Irrational);
        }
        within(DEGREE, counts.iter().map(|(_, count)| count.to_f64().abs()).sum())?;
        let [mut real, mut imaginary] =
            EIGHTH_TURNS[eighths.numer().mod_u(8) as usize].map(|part| field.number(part));
        let mut modulus = field.number(1);
        for (symbol, count) in counts {
            let root_power = field.power(&field.root(*symbol), &count.as_abs())?;
            modulus = field.multiply(&modulus, &root_power)?;
            let [c, s] = complex_power(field.variables(), *symbol, count);
            let (rc, is) = (field.multiply(&real, &c)?, field.multiply(&imaginary, &s)?);
            let (rs, ic) = (field.multiply(&real, &s)?, field.multiply(&imaginary, &c)?);
            (real, imaginary) = (field.add(&rc, &is.negated())?, field.add(&rs, &ic)?);
        }
        Ok([real, imaginary, modulus])
    }
}

/// The real and imaginary parts of `(1 + iT)^count`, or for a negative count of its conjugate's power.
fn complex_power(variables: usize, symbol: usize, count: &Integer) -> [Value; 2] {
    let power = count.as_abs().to_u32_wrapping();
    [0, 1].map(|parity| {
        let term = |k: u32| {
            let negative = (k % 4 >= 2) != (parity == 1 && count.is_negative());
            let binomial = Integer::from(power).binomial(k);
            let monomial = Monomial::one(variables).with_exponent(symbol, k);
            (monomial, if negative { -binomial } else { binomial })
        };
        let terms = (parity..=power).step_by(2).map(term);
        RationalFunction::from(Polynomial::from_terms(variables, terms)).into()
    })
}
