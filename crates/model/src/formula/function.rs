//! The real functions that a formula may call.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Sin,
    Cos,
    Tan,
    Cot,
    Sec,
    Csc,
    Sinh,
    Cosh,
    Tanh,
    Coth,
    Sech,
    Csch,
    Exp,
    Asin,
    Acos,
    Atan,
    Asinh,
    Acosh,
    Atanh,
    Log,
    Log2,
    Log10,
    Sqrt,
    Cbrt,
    Abs,
    Sign,
}

use Function::*;

/// Each function's spellings, the usual one first.
const NAMES: [(Function, &[&str]); 26] = [
    (Sin, &["sin"]),
    (Cos, &["cos"]),
    (Tan, &["tan"]),
    (Cot, &["cot", "cotan"]),
    (Sec, &["sec"]),
    (Csc, &["csc", "cosec"]),
    (Sinh, &["sinh"]),
    (Cosh, &["cosh"]),
    (Tanh, &["tanh"]),
    (Coth, &["coth"]),
    (Sech, &["sech"]),
    (Csch, &["csch", "cosech"]),
    (Exp, &["exp"]),
    (Asin, &["asin", "arcsin"]),
    (Acos, &["acos", "arccos"]),
    (Atan, &["atan", "arctan"]),
    (Asinh, &["asinh", "arcsinh", "arsinh"]),
    (Acosh, &["acosh", "arccosh", "arcosh"]),
    (Atanh, &["atanh", "arctanh", "artanh"]),
    (Log, &["log", "ln"]),
    (Log2, &["log2", "log_2"]),
    (Log10, &["log10", "log_10"]),
    (Sqrt, &["sqrt"]),
    (Cbrt, &["cbrt", "cuberoot"]),
    (Abs, &["abs", "fabs"]),
    (Sign, &["sign", "sgn", "signum"]),
];

impl Function {
    /// The function called `name`, in any letter case.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let matches = |spelling: &&str| spelling.eq_ignore_ascii_case(name);
        NAMES.iter().find(|(_, spellings)| spellings.iter().any(matches)).map(|entry| entry.0)
    }

    pub(crate) fn name(self) -> &'static str {
        NAMES[self as usize].1[0]
    }

    /// What `f^-1` stands for.
    pub(crate) fn inverse(self) -> Option<Self> {
        [(Sin, Asin), (Cos, Acos), (Tan, Atan), (Sinh, Asinh), (Cosh, Acosh), (Tanh, Atanh)]
            .into_iter()
            .find_map(|(function, inverse)| (function == self).then_some(inverse))
    }

    pub(crate) fn is_circular(self) -> bool {
        matches!(self, Sin | Cos | Tan | Cot | Sec | Csc)
    }

    pub(crate) fn is_exponential(self) -> bool {
        matches!(self, Sinh | Cosh | Tanh | Coth | Sech | Csch | Exp)
    }

    pub(crate) fn value(self, x: f64) -> f64 {
        match self {
            Sin => x.sin(),
            Cos => x.cos(),
            Tan => x.tan(),
            Cot => x.tan().recip(),
            Sec => x.cos().recip(),
            Csc => x.sin().recip(),
            Sinh => x.sinh(),
            Cosh => x.cosh(),
            Tanh => x.tanh(),
            Coth => x.tanh().recip(),
            Sech => x.cosh().recip(),
            Csch => x.sinh().recip(),
            Exp => x.exp(),
            Asin => x.asin(),
            Acos => x.acos(),
            Atan => x.atan(),
            Asinh => x.asinh(),
            Acosh => x.acosh(),
            Atanh => x.atanh(),
            Log => x.ln(),
            Log2 => x.log2(),
            Log10 => x.log10(),
            Sqrt => x.sqrt(),
            Cbrt => x.cbrt(),
            Abs => x.abs(),
            Sign if x == 0.0 => 0.0,
            Sign => x.signum(),
        }
    }

    /// The derivative at `x`, where the function's value is `y`.
    pub(crate) fn slope(self, x: f64, y: f64) -> f64 {
        match self {
            Sin => x.cos(),
            Cos => -x.sin(),
            Tan => 1.0 + y * y,
            Cot => -1.0 - y * y,
            Sec => y * x.tan(),
            Csc => -y / x.tan(),
            Sinh => x.cosh(),
            Cosh => x.sinh(),
            Tanh | Coth => 1.0 - y * y,
            Sech => -y * x.tanh(),
            Csch => -y / x.tanh(),
            Exp => y,
            Asin => (1.0 - x * x).sqrt().recip(),
            Acos => -(1.0 - x * x).sqrt().recip(),
            Atan => (1.0 + x * x).recip(),
            Asinh => (x * x + 1.0).sqrt().recip(),
            Acosh => (x * x - 1.0).sqrt().recip(),
            Atanh => (1.0 - x * x).recip(),
            Log => x.recip(),
            Log2 => std::f64::consts::LOG2_E / x,
            Log10 => std::f64::consts::LOG10_E / x,
            Sqrt => 0.5 / y,
            Cbrt => (3.0 * y * y).recip(),
            Abs => Sign.value(x),
            Sign => 0.0,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slopes_match_difference_quotients() {
        for (function, spellings) in NAMES {
            assert_eq!(function.name(), spellings[0]);
            let x = if function == Acosh { 1.7 } else { 0.6 };
            let quotient = (function.value(x + 1e-6) - function.value(x - 1e-6)) / 2e-6;
            let slope = function.slope(x, function.value(x));
            assert!((slope - quotient).abs() < 1e-7, "{function:?}");
        }
    }
}
