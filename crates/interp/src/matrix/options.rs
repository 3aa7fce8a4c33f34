//! The choices a caller may make about an interpolation matrix.

use std::fmt;

use implicitize_algebra::{Control, Monomial};

/// An enum of named choices, with `ALL`, `name` and `Display`.
macro_rules! choices {
    ($(#[$doc:meta])* $choice:ident { $($(#[$each:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $choice { $($(#[$each])* $variant,)* }

        impl $choice {
            /// Every choice.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name in lower case.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }
        }

        impl fmt::Display for $choice {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(self.name())
            }
        }
    };
}

choices! {
    /// Where the parameters of μ points are taken.
    Sampling {
        /// Chebyshev nodes in floating point, integers in exact arithmetic.
        #[default]
        Auto = "auto",
        /// Chebyshev nodes of the domain.
        Chebyshev = "chebyshev",
        /// Evenly spaced values of the domain.
        Uniform = "uniform",
        /// Random fractions in the domain.
        Rationals = "rationals",
        /// Random integers from -μ^2 to μ^2, as values of the rational map's own variables.
        Integers = "integers",
        /// Random complex numbers of modulus 1; each point gives a real and an imaginary row.
        UnitCircle = "unit-circle",
        /// The μ-th roots of unity, likewise.
        RootsOfUnity = "roots-of-unity",
    }
}

choices! {
    /// The polynomials that index the columns of a floating matrix.
    Basis {
        /// Chebyshev if the support holds every divisor of its monomials, and otherwise scaled.
        #[default]
        Auto = "auto",
        /// Products of Chebyshev polynomials on the points' bounding box. The support gains all divisors.
        Chebyshev = "chebyshev",
        /// Monomials, with the coordinates, rows and columns scaled to size 1.
        Scaled = "scaled",
        /// Plain monomials, as in the papers.
        Monomial = "monomial",
    }
}

choices! {
    /// How a floating matrix yields its kernel vector.
    Factorization {
        /// The last singular vector.
        #[default]
        Svd = "svd",
        /// The last column of Q in a pivoted QR factorisation of the transpose.
        Qr = "qr",
        /// The last row of L^-1 P for the transpose of as many independent rows as the rank.
        Plu = "plu",
    }
}

/// Options of an [`InterpolationMatrix`](crate::InterpolationMatrix) and of [`approximate`](crate::approximate).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct MatrixOptions {
    pub(crate) support: Option<Vec<Monomial>>,
    pub(crate) degree: Option<u32>,
    pub(crate) sampling: Sampling,
    pub(crate) basis: Basis,
    pub(crate) factorization: Factorization,
    pub(crate) normals: bool,
    pub(crate) rational_elimination: bool,
    pub(crate) domain: Option<Vec<[f64; 2]>>,
    pub(crate) control: Control,
}

impl MatrixOptions {
    /// The defaults, which need no tuning.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses these monomials.
    pub fn with_support(self, support: impl IntoIterator<Item = Monomial>) -> Self {
        Self { support: Some(support.into_iter().collect()), degree: None, ..self }
    }

    /// Uses all monomials up to this total degree.
    pub fn with_degree(self, degree: u32) -> Self {
        Self { degree: Some(degree), support: None, ..self }
    }

    /// Sets the sampling.
    pub fn with_sampling(self, sampling: Sampling) -> Self {
        Self { sampling, ..self }
    }

    /// Sets the basis of a floating matrix.
    pub fn with_basis(self, basis: Basis) -> Self {
        Self { basis, ..self }
    }

    /// Sets the factorisation of a floating matrix.
    pub fn with_factorization(self, factorization: Factorization) -> Self {
        Self { factorization, ..self }
    }

    /// Whether a sampled point also gives the rows of its tangents.
    pub fn with_normals(self, normals: bool) -> Self {
        Self { normals, ..self }
    }

    /// Whether an exact matrix is eliminated over the rationals, as in the papers, and not modulo primes.
    ///
    /// That suits only small supports.
    pub fn with_rational_elimination(self, rational_elimination: bool) -> Self {
        Self { rational_elimination, ..self }
    }

    /// Sets the lower and upper end of each parameter, for floating samples. An end may be infinite.
    pub fn with_domain(self, domain: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self { domain: Some(domain.into_iter().collect()), ..self }
    }

    /// Sets the seed, memory limit, progress observer and cancellation flag.
    pub fn with_control(self, control: Control) -> Self {
        Self { control, ..self }
    }
}
