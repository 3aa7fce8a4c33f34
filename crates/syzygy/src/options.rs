//! Choices that callers may make.

use implicitize_algebra::{Control, Stop};

use crate::{Degree, Error};

/// The highest degree of syzygies, or of a search, that may be asked for.
const MAX_DEGREE: u32 = 1000;

/// How the degree of exact samples is found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Search {
    /// [`Slopes`](Self::Slopes) for a curve. For a surface, the least degree or bidegree in which every
    /// coordinate has a denominator, which needs the fewest samples.
    #[default]
    Automatic,
    /// Curves: double the degree of the syzygies until it passes the curve's, then bisect.
    Doubling,
    /// Curves: double it until the number of syzygies grows at its final rate.
    Slopes,
    /// Triangular surfaces: fit the parabola of that number to three consecutive values.
    ThreeValues,
}

/// Settings for building a matrix; the defaults suit most uses.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The degree of the syzygies; the [critical one](Degree::critical) if `None`.
    ///
    /// For a tensor-product surface a total degree stands for that bound on each parameter.
    pub nu: Option<Degree>,
    /// Raises the critical degree to 1 where it is 0, so that parameters can be read from the kernel.
    pub inversion: bool,
    /// How the degree of exact samples is found.
    pub search: Search,
    /// The highest degree tried on samples. The default is 100 for curves and 10 for surfaces if
    /// the samples are exact, and 24 and 7 if they are floating.
    pub max_degree: Option<u32>,
    /// The distance from floating samples, relative to their spread, at which a degree is high enough.
    /// The default is rounding level, and 1e-6 for a trail; noise above it is detected.
    pub tolerance: Option<f64>,
    /// The seed, memory limit, progress and cancellation.
    pub control: Control,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets [`nu`](Self::nu).
    pub fn with_nu(self, nu: Degree) -> Self {
        Self { nu: Some(nu), ..self }
    }

    /// Sets [`inversion`](Self::inversion).
    pub fn with_inversion(self) -> Self {
        Self { inversion: true, ..self }
    }

    /// Sets [`search`](Self::search).
    pub fn with_search(self, search: Search) -> Self {
        Self { search, ..self }
    }

    /// Sets [`control`](Self::control).
    pub fn with_control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// The degree of a map and that of its syzygies, of one kind; `kinds` are the map's degrees, best first.
    pub(crate) fn degrees(
        &self,
        kinds: &[Degree],
        parameters: usize,
    ) -> Result<(Degree, Degree), Error> {
        let Some(nu) = &self.nu else {
            let nu = kinds[0].critical(parameters).map(|_, nu| nu.max(self.inversion.into()));
            return Ok((kinds[0].clone(), nu));
        };
        check_limit(nu.bounds().iter().copied().fold(0, u32::max), MAX_DEGREE)?;
        let bounds = nu.bounds().len();
        let kind = kinds.iter().find(|kind| bounds == 1 || kind.bounds().len() == bounds);
        let kind = kind.ok_or_else(|| {
            Error::Invalid(format!(
                "the degree {nu} has {bounds} bounds; give one, or one for each parameter ({parameters})"
            ))
        })?;
        Ok((kind.clone(), kind.map(|j, _| nu.bounds()[j % bounds])))
    }

    /// The highest degree to try on samples, given the defaults for curves and for surfaces.
    pub(crate) fn degree_limit(&self, parameters: usize, defaults: [u32; 2]) -> Result<u32, Error> {
        let default = defaults[usize::from(parameters > 1)];
        let limit = self.max_degree.unwrap_or(default);
        /// How far a caller may raise each default; the search then takes about a minute.
        const HEADROOM: [u32; 2] = [10, 2];
        check_limit(limit, HEADROOM[usize::from(parameters > 1)] * default)?;
        Ok(limit)
    }
}

fn check_limit(degree: u32, limit: u32) -> Result<(), Stop> {
    if degree <= limit {
        return Ok(());
    }
    Err(Stop::TooLarge(format!(
        "degree {degree} is past the limit of {limit}; ask for a lower one"
    )))
}
