//! The options of all calls.

mod setting;

use std::fmt;
use std::sync::Arc;

use implicitize_algebra::{Control, Rational, Syntax};
use implicitize_chow::Modulus;
use implicitize_interp::{Basis, Factorization, Sampling, ShapeKind};
use implicitize_model::{FillRule, Interval};
use implicitize_plot::{Camera, Image, Size};

pub use self::setting::Setting;
use self::setting::bytes;
use crate::{Error, Result};

/// What [`matrix`](crate::matrix()) gives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Show {
    /// The matrix of linear polynomials.
    #[default]
    Matrix,
    /// The square matrix of moving lines, or of moving planes and quadrics.
    Square,
    /// The moving lines or planes of least degree that follow a curve.
    MuBasis,
    /// The implicit equation, as the square matrix's determinant.
    Equation,
    /// The parameterization.
    Parameterization,
}

type Listen = dyn Fn(&str) + Send + Sync;

#[derive(Clone)]
struct Listener(Arc<Listen>);

impl fmt::Debug for Listener {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Listener")
    }
}

/// Makes the struct, with a builder for each field. A field is a `value` with a default,
/// an `optional` value, or a `list`.
macro_rules! options {
    ($($(#[$doc:meta])* $form:ident $name:ident / $with:ident: $kind:ty,)*) => {
        /// The options of a call: one field for each flag of the program. The defaults suit most uses.
        ///
        /// A call refuses an option that it would not use.
        #[derive(Clone, Debug, Default)]
        #[non_exhaustive]
        pub struct Options {
            $($(#[$doc])* pub $name: options!(@type $form $kind),)*
            /// The seed, memory limit, progress observer and cancellation flag.
            pub control: Control,
            listener: Option<Listener>,
            preview: Option<Listener>,
        }

        impl Options {
            $(options!(@with $form $(#[$doc])* $name $with $kind);)*

            /// The names of the options that differ from their defaults.
            pub(crate) fn given(&self) -> impl Iterator<Item = &'static str> {
                let all = [$((stringify!($name), options!(@given $form $kind, self.$name)),)*];
                all.into_iter().filter_map(|(name, is_given)| is_given.then_some(name))
            }

            fn parse_field(&mut self, name: &str, text: &str) -> Option<Result<()>> {
                Some(match name {
                    $(stringify!($name) => Setting::parse(text).map(|value| self.$name = value),)*
                    _ => return None,
                })
            }
        }
    };
    (@type value $kind:ty) => { $kind };
    (@type optional $kind:ty) => { Option<$kind> };
    (@type list $kind:ty) => { Vec<$kind> };
    (@given value $kind:ty, $field:expr) => { $field != <$kind>::default() };
    (@given optional $kind:ty, $field:expr) => { $field.is_some() };
    (@given list $kind:ty, $field:expr) => { !$field.is_empty() };
    (@with value $(#[$doc:meta])* $name:ident $with:ident $kind:ty) => {
        $(#[$doc])*
        pub fn $with(self, $name: $kind) -> Self {
            Self { $name, ..self }
        }
    };
    (@with optional $(#[$doc:meta])* $name:ident $with:ident $kind:ty) => {
        $(#[$doc])*
        pub fn $with(self, $name: $kind) -> Self {
            Self { $name: Some($name), ..self }
        }
    };
    (@with list $(#[$doc:meta])* $name:ident $with:ident $kind:ty) => {
        $(#[$doc])*
        pub fn $with(self, $name: impl IntoIterator<Item = impl Into<$kind>>) -> Self {
            Self { $name: $name.into_iter().map(Into::into).collect(), ..self }
        }
    };
}

options! {
    /// An algorithm in place of the fastest; a wrong name is answered with the right ones.
    optional method / with_method: String,
    /// The language in which polynomials are written.
    value format / with_format: Syntax,
    /// Check the answer deterministically, not at random points.
    value prove / with_proof: bool,

    // Reading an input.
    /// A formula's parameters, in order; its other symbols are constants. For samples, their number.
    list parameters / with_parameters: String,
    /// A formula's constants; its other symbols are parameters.
    list constants / with_constants: String,
    /// The range of each parameter of a formula, or one for all.
    list domain / with_domain: Interval,
    /// Take only this patch or segment of a file, counted from 0.
    optional patch / with_patch: usize,
    /// Read only these columns of a table, by name or by number from 1.
    list columns / with_columns: String,

    // Equations.
    /// Find the equation of both offsets at this distance, a number or a name.
    optional offset / with_offset: String,
    /// Find cones whose intersection is the variety, in place of its Chow form.
    value cones / with_cones: bool,
    /// Find generators of the ideal of all polynomials that vanish on the image.
    value ideal / with_ideal: bool,
    /// Work over the field of this prime, which is below 2^31.
    optional modulus / with_modulus: Modulus,
    /// The highest degree to try; for exact equations, find the ideal's generators up to it.
    optional max_degree / with_max_degree: u32,

    // Floating point, and fits.
    /// Compute in floating point; a formula may then use any real function.
    value approximate / with_approximation: bool,
    /// The highest degree of a floating or fitted equation.
    optional degree / with_degree: u32,
    /// Where a floating equation's parameters are taken.
    optional sampling / with_sampling: Sampling,
    /// The polynomials of its matrix's columns.
    optional basis / with_basis: Basis,
    /// How that matrix's kernel is found.
    optional factorization / with_factorization: Factorization,
    /// Use the normals too.
    value normals / with_normals: bool,
    /// The kind of shape to fit, in place of a degree.
    optional shape / with_shape: ShapeKind,
    /// Ignore stray points.
    value outliers / with_outliers: bool,
    /// Ignore the points further than this from the fit; by default the noise tells.
    optional threshold / with_threshold: f64,

    // Elimination and polytopes.
    /// The variables of the polynomials; other symbols are part of the coefficients.
    list variables / with_variables: String,
    /// Count every monomial up to the degree as present, which gives the classical answer.
    value dense / with_dense_supports: bool,
    /// The inputs are polynomials: give their Newton polytopes.
    value newton / with_newton: bool,
    /// The inputs are polynomials: give their resultant's Newton polytope.
    value resultant / with_resultant: bool,
    /// Give the Minkowski sum of the polytopes.
    value sum / with_sum: bool,
    /// Give the mixed volume of n polytopes in n-space.
    value mixed_volume / with_mixed_volume: bool,
    /// Count a polytope's lattice points.
    value count / with_count: bool,
    /// List a polytope's lattice points.
    value points / with_points: bool,
    /// Give a polytope's volume within its affine hull.
    value volume / with_volume: bool,

    // Matrices.
    /// The input is a table of parameter values and points, whatever it looks like.
    value samples / with_samples: bool,
    /// The degree of the syzygies, or one for each parameter.
    list nu / with_nu: u32,
    /// What to give of a matrix representation.
    value show / with_show: Show,

    // Queries.
    /// Values for a formula's constants.
    list set / with_values: (String, Rational),
    /// The distance within which a point is on the object, with 0 for exact; for samples, a share of their spread.
    optional tolerance / with_tolerance: f64,
    /// Ask about the whole variety, beyond the patches or the domain.
    value variety / with_variety: bool,
    /// Which winding numbers are inside a plane curve, in place of nonzero or an SVG element's own rule.
    optional fill_rule / with_fill_rule: FillRule,
    /// Make the distance to the nearest point negative inside a closed object.
    value signed / with_signed: bool,
    /// Give a ray's first hit alone.
    value first / with_first: bool,
    /// The range of each parameter of the second formula of an intersection.
    list second_domain / with_second_domain: Interval,
    /// Take only this patch or segment of the second input of an intersection.
    optional second_patch / with_second_patch: usize,

    // Pictures.
    /// The range of each coordinate to show.
    list window / with_window: Interval,
    /// A picture's width and height.
    value size / with_size: Size,
    /// From where an object in space is seen.
    value view / with_view: Camera,
    /// The kind of picture file; by default SVG for a curve and PNG for a surface.
    optional image / with_image: Image,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the seed, memory limit, progress observer and cancellation flag.
    pub fn with_control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// Calls `listener` with each note on the input as soon as it is read, even if the call then fails.
    pub fn with_listener(self, listener: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Listener(Arc::new(listener))), ..self }
    }

    /// Calls `preview` with each line of a formula's exact equations as soon as it is final, so that
    /// a long search can be watched. The answer still holds them all.
    pub fn with_preview(self, preview: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { preview: Some(Listener(Arc::new(preview))), ..self }
    }

    pub(crate) fn preview(&self, line: &str) {
        self.preview.iter().for_each(|Listener(listen)| listen(line));
    }

    /// Sets an option, `seed` or `max_memory` by its name, from text as the program's flag takes it.
    ///
    /// ```
    /// let options = implicitize_api::Options::new().with("domain", "0..pi,-1..1")?.with("prove", "true")?;
    /// assert_eq!((options.domain.len(), options.prove), (2, true));
    /// # Ok::<(), implicitize_api::Error>(())
    /// ```
    pub fn with(mut self, name: &str, text: &str) -> Result<Self> {
        let control = self.control.clone();
        let outcome = match name {
            "seed" => Setting::parse(text).map(|seed| self.control = control.with_seed(seed)),
            "max_memory" => bytes(text).map(|most| self.control = control.with_max_memory(most)),
            _ => (self.parse_field(name, text))
                .ok_or_else(|| Error::bad_input(format!("there is no option `{name}`")))?,
        };
        outcome.map_err(|cause| cause.within(format!("the option `{name}`")))?;
        Ok(self)
    }

    pub(crate) fn tell(&self, note: &str) {
        self.listener.iter().for_each(|Listener(listen)| listen(note));
    }

    /// Refuses the options among `names` that are given, as they need `what`.
    pub(crate) fn refuse(&self, names: &[&str], what: &str) -> Result<()> {
        match self.given().find(|name| names.contains(name)) {
            Some(name) => Err(Error::bad_input(format!("the option `{name}` needs {what}"))),
            None => Ok(()),
        }
    }
}
