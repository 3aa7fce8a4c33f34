//! Preparing a formula, a set of patches or an equation for queries.

use std::str::FromStr;
use std::sync::OnceLock;

use implicitize_algebra::{Certainty, Polynomial};
use implicitize_algebraic::Locus;
use implicitize_model::{Chart, Formula, Parameterization, Patch};
use itertools::Itertools;

use crate::anchor::Anchor;
use crate::answers::Steps;
use crate::bezier_form::BezierForm;
use crate::boxes::Hierarchy;
use crate::cloud::Validity;
use crate::domain::{ranges, with_constants};
use crate::equations::Equations;
use crate::implicit::Irrational;
use crate::inside::Enclosure;
use crate::matrix::Matrix;
use crate::piece::Piece;
use crate::shape::{Range, Shape};
use crate::tolerance::SIZES;
use crate::{Error, ErrorKind, Method, Options};

/// What an object was made from, which settles whether its answers are exact by default.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Source {
    Formula,
    /// Patches in at most three dimensions and within the range of doubles; others count as formulas.
    Patches,
    /// An approximate fit. An exact one, or an equation, counts as a formula.
    Fit,
}

/// A curve, surface or hypersurface, or several patches of one model, ready for queries.
///
/// It is `Send` and `Sync`. Equations are computed by the first query that needs them, and kept.
#[derive(Debug)]
pub struct Object {
    pub(crate) pieces: Vec<Piece>,
    /// The nets and their hierarchy are measured from here.
    pub(crate) anchor: Anchor,
    pub(crate) hierarchy: Hierarchy,
    pub(crate) source: Source,
    pub(crate) validity: Option<Validity>,
    pub(crate) options: Options,
    pub(crate) enclosure: OnceLock<Result<Enclosure, Error>>,
    pub(crate) bezier_form: OnceLock<Result<Option<Box<BezierForm>>, Error>>,
    /// The formula that it was made from, if any.
    pub(crate) formula: Option<Box<Formula>>,
    /// What answers in place of the piece, if that formula is no rational map.
    pub(crate) locus: Option<Box<Locus>>,
    /// The exact form of equations whose piece has them rounded.
    pub(crate) irrational: Option<Box<Irrational>>,
    variables: Vec<String>,
    parameters: Vec<String>,
    /// How many of the last variables are constants.
    constants: usize,
}

impl Object {
    /// Prepares a formula, with the domain written in it unless the options give one.
    pub fn from_formula(formula: &Formula, options: &Options) -> Result<Self, Error> {
        let mut options = options.clone();
        if options.domain.is_empty() {
            options.domain = formula.domain().to_vec();
        }
        match formula.parameterization() {
            Err(error) if error.kind() == ErrorKind::NoAnswer => Self::traced(formula, &options),
            exact => {
                Ok(Self { formula: Some(formula.clone().into()), ..Self::new(&exact?, &options)? })
            }
        }
    }

    /// The object of a locus, for which no other query has an answer.
    pub(crate) fn of_locus(
        locus: Locus,
        variables: Vec<String>,
        options: &Options,
    ) -> Result<Self, Error> {
        let reason =
            Error::Inapplicable("this needs a formula with no roots, phases or conditions".into());
        let pieces = vec![Piece::refusing(reason)];
        let object = Self::assemble(pieces, Anchor::default(), Source::Formula, options)?;
        Ok(Self { locus: Some(locus.into()), variables, ..object })
    }

    /// Names the parameters, and counts the constants among the variables.
    pub(crate) fn with_names(self, parameters: Vec<String>, constants: usize) -> Self {
        Self { parameters, constants, ..self }
    }

    /// Prepares a rational map.
    pub fn new(parameterization: &Parameterization, options: &Options) -> Result<Self, Error> {
        let (map, constants) = with_constants(parameterization, options)?;
        let mut ranges = ranges(parameterization, options)?;
        ranges.extend(constants.iter().map(|_| Range::new(Chart::Plain, None)));
        let (piece, anchor) = Piece::of_shape(Shape::new(map, ranges));
        let mut object = Self::assemble(vec![piece], anchor, Source::Formula, options)?;
        object.variables = [parameterization.coordinates(), &constants].concat();
        object.parameters = parameterization.parameters().iter().map(|p| p.name.clone()).collect();
        object.constants = constants.len();
        Ok(object)
    }

    /// Prepares Bézier curves or surfaces as one model. Each parameter runs from 0 to 1.
    ///
    /// Patches count whole; the crate `implicitize-solid` respects their trimming.
    pub fn from_patches(patches: &[Patch], options: &Options) -> Result<Self, Error> {
        refuse_formula_options(options, "patches")?;
        let Ok(dimension) = patches.iter().map(Patch::dimension).all_equal_value() else {
            return Err(Error::Invalid(
                "a model needs patches, all with the same number of coordinates".into(),
            ));
        };
        let anchor = Anchor::new(patches.iter().flat_map(Patch::points));
        let pieces = patches.iter().map(|patch| Piece::of_patch(patch, &anchor)).collect_vec();
        let mut object = Self::assemble(pieces, anchor, Source::Patches, options)?;
        if dimension > 3 || !SIZES.contains(&object.size()) {
            object.source = Source::Formula;
        }
        let widest = patches.iter().max_by_key(|patch| patch.degrees().len());
        let named = widest.unwrap_or(&patches[0]).parameterization();
        object.variables = named.variables();
        object.parameters = named.parameters().iter().map(|p| p.name.clone()).collect();
        Ok(object)
    }

    /// Prepares the zero set of a polynomial, which should be squarefree, in variables with these names.
    pub fn from_equation(
        polynomial: &Polynomial,
        variables: &[impl AsRef<str>],
        options: &Options,
    ) -> Result<Self, Error> {
        if polynomial.is_constant() || polynomial.variables() != variables.len() {
            return Err(Error::Invalid("an equation needs a variable, and a name for each".into()));
        }
        Self::implicit(
            Equations::new(vec![polynomial.clone().normalized()], Certainty::Proved),
            variables,
            options,
        )
    }

    pub(crate) fn implicit(
        equations: Equations,
        variables: &[impl AsRef<str>],
        options: &Options,
    ) -> Result<Self, Error> {
        refuse_formula_options(options, "points or an equation")?;
        if options.method == Method::Syzygy {
            return Err(Error::Invalid(
                "a syzygy matrix needs parameters, which points and equations lack".into(),
            ));
        }
        let mut object = Self::assemble(
            vec![Piece::of_equations(equations)],
            Anchor::default(),
            Source::Formula,
            options,
        )?;
        object.variables = variables.iter().map(|name| name.as_ref().to_owned()).collect();
        Ok(object)
    }

    fn assemble(
        pieces: Vec<Piece>,
        anchor: Anchor,
        source: Source,
        options: &Options,
    ) -> Result<Self, Error> {
        if let Some(tolerance) =
            options.tolerance.filter(|tolerance| !(0.0..f64::INFINITY).contains(tolerance))
        {
            return Err(Error::Invalid(format!(
                "the tolerance is a distance, so it cannot be {tolerance}"
            )));
        }
        let hierarchy = Hierarchy::new(pieces.iter().map(Piece::bounds));
        let (variables, parameters) = (Vec::new(), Vec::new());
        Ok(Self {
            pieces,
            anchor,
            hierarchy,
            source,
            validity: None,
            formula: None,
            locus: None,
            irrational: None,
            options: options.clone(),
            enclosure: OnceLock::new(),
            bezier_form: OnceLock::new(),
            variables,
            parameters,
            constants: 0,
        })
    }

    /// The names of a point's coordinates, followed by those of the constants that have no value.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The names of the parameters; none for a point cloud or an equation.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// The number of patches; 1 for any other object.
    pub fn patches(&self) -> usize {
        self.pieces.len()
    }

    /// The normalised polynomials that cut out the variety of a patch: one for a hypersurface.
    pub fn equations(&self, patch: usize) -> Result<&[Polynomial], Error> {
        Ok(&self.piece(patch)?.equations(&self.options.control)?.polynomials)
    }

    pub(crate) fn piece(&self, patch: usize) -> Result<&Piece, Error> {
        self.pieces.get(patch).ok_or_else(|| Error::Invalid(format!("there is no patch {patch}")))
    }

    /// The chosen method's matrix, as a step of a query.
    pub(crate) fn matrix(
        &self,
        patch: usize,
        is_floating: bool,
        steps: &mut Steps,
    ) -> Result<Option<&Matrix>, Error> {
        let matrix = self.pieces[patch].matrix(&self.options, is_floating)?;
        Ok(matrix.inspect(|matrix| steps.add(matrix.certainty())))
    }

    /// A patch's equations, as a step of a query.
    pub(crate) fn variety(&self, patch: usize, steps: &mut Steps) -> Result<&Equations, Error> {
        let equations = self.pieces[patch].equations(&self.options.control)?;
        steps.add(equations.certainty);
        Ok(equations)
    }

    /// Whether membership, inversion and rays round their arguments to doubles, so that reading
    /// those exactly gains nothing. It is so for surface patches with a tolerance, near the origin.
    pub fn is_floating(&self) -> bool {
        self.has_floating_rays() && self.anchor.is_origin()
    }

    pub(crate) fn has_floating_rays(&self) -> bool {
        self.source == Source::Patches
            && (self.variables.len(), self.parameters.len()) == (3, 2)
            && self.tolerance() > 0.0
            && !self.options.whole_variety
            && self.options.method == Method::Auto
    }

    /// The weakest certainty among the equations computed so far. It says nothing of tolerances:
    /// each answer carries its own, as [`Certified`](crate::Certified) and [`Shot`](crate::Shot) do.
    pub fn certainty(&self) -> Certainty {
        self.pieces.iter().map(Piece::certainty).max().unwrap_or(Certainty::Proved)
    }

    /// The diagonal of the bounding box, or 1 if that is a point.
    pub(crate) fn size(&self) -> f64 {
        Some(self.hierarchy.bounds().diagonal()).filter(|&size| size != 0.0).unwrap_or(1.0)
    }

    pub(crate) fn check_dimension(&self, found: usize) -> Result<(), Error> {
        if found == self.variables.len() {
            return Ok(());
        }
        if found + self.constants == self.variables.len() {
            self.check_constants()?;
        }
        Err(Error::Dimension { found, variables: self.variables.clone() })
    }

    pub(crate) fn check_constants(&self) -> Result<(), Error> {
        match &self.variables[self.variables.len() - self.constants..] {
            [] => Ok(()),
            names => Err(Error::UnsetConstants(names.to_vec())),
        }
    }
}

impl FromStr for Object {
    type Err = Error;

    fn from_str(formula: &str) -> Result<Self, Error> {
        Self::from_formula(&formula.parse()?, &Options::new())
    }
}

fn refuse_formula_options(options: &Options, kind: &str) -> Result<(), Error> {
    if options.domain.is_empty() && options.constants.is_empty() {
        return Ok(());
    }
    Err(Error::Invalid(format!(
        "a domain and values of constants apply to formulas, not to {kind}"
    )))
}
