//! What a real formula traces, and the search for its pieces.

use std::slice;

use implicitize_algebra::{Certainty, Control, Polynomial};
use implicitize_model::tower::{Tower, Variable};
use implicitize_model::{Formula, Parameterization};
use itertools::Itertools;

use crate::cells::{Sample, Sampler, random_symbols};
use crate::equation::Equation;
use crate::error::{Error, Result};
use crate::germ::Germ;
use crate::lift::Union;
use crate::offset::Offset;
use crate::point::Point;
use crate::system::System;

/// Random samples before the cells are worked out. One real point settles most formulas.
const FIRST_SAMPLES: usize = 24;
/// Random samples that stand in for the cells where those cannot all be had.
const MANY_SAMPLES: usize = 2000;
/// Real points at which the formula's rank is taken.
const RANK_POINTS: usize = 8;

/// The choices for [`Trace::equations`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Asks for the two offsets at this distance.
    pub offset: Option<Offset>,
    /// Asks for a deterministic check.
    pub prove: bool,
    /// The seed, memory limit, progress observer and cancellation flag.
    pub control: Control,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }
}

/// The equations of what a formula traces.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Found {
    /// The coordinates, then the constants.
    pub variables: Vec<String>,
    /// One for a hypersurface, else several that cut the pieces out.
    pub equations: Vec<Equation>,
    /// The dimension of the pieces, for fixed constants.
    pub dimension: usize,
    /// How many irreducible varieties the formula traces a part of.
    pub pieces: usize,
    /// How the equations were checked.
    pub certainty: Certainty,
    /// What the equations leave out, a sentence each.
    pub notes: Vec<String>,
}

/// The set that a real formula traces on its domain.
#[derive(Clone, Debug)]
pub struct Trace {
    pub(crate) tower: Tower,
    /// The formula's own dimension, where its atoms may be more than its parameters can move.
    pub(crate) rank: Option<usize>,
}

/// The state of a search: the pieces of the highest dimension so far, and their equations.
#[derive(Default)]
pub(crate) struct Pieces {
    germs: Vec<Germ>,
    pub(crate) dimension: usize,
    pub(crate) equations: Vec<Polynomial>,
    /// Every real point seen, on the pieces or not.
    points: Vec<Point>,
    is_sampled: bool,
}

enum Outcome {
    Pieces(Pieces),
    /// The coefficients need the root of this index of this number.
    Needs(u32, Polynomial),
}

impl From<&Parameterization> for Trace {
    fn from(exact: &Parameterization) -> Self {
        Self { tower: exact.into(), rank: None }
    }
}

impl Trace {
    /// Prepares a formula, with its domain.
    pub fn new(formula: &Formula) -> Result<Self> {
        let tower = formula.tower()?;
        // Independent atoms may still outnumber the parameters, as `t` and `cos(omega t)` do.
        let moving = tower.atoms().into_iter().filter(|&atom| tower.varies(atom)).count();
        if tower.is_invertible() && (moving <= tower.parameters || formula.has_conditions()) {
            return Ok(Self { tower, rank: None });
        }
        let random = &mut Control::new().random(0);
        let ranks =
            (0..MANY_SAMPLES).filter_map(|_| formula.rank_at(&random_symbols(&tower, random)));
        let rank = ranks.take(RANK_POINTS).max().ok_or(Error::NotReal)?;
        let trace = Self { tower, rank: Some(rank) };
        if formula.has_conditions() { Err(trace.transcendental()) } else { Ok(trace) }
    }

    /// A rational map with the same equations, if a change of parameters gives one.
    pub fn rational(&self) -> Result<Option<Parameterization>> {
        let Some(exact) = self.tower.rational() else { return Ok(None) };
        if self.rank.is_some() {
            self.check_dimension(exact.extended_map().dimension() - exact.constants().len())?;
        }
        Ok(Some(exact))
    }

    fn transcendental(&self) -> Error {
        let atoms = self.tower.atoms().into_iter().filter(|&atom| self.tower.varies(atom));
        let mut names = atoms.map(|atom| self.tower.name(atom)).collect_vec();
        let last = names.pop().unwrap_or_default();
        let names = match names.is_empty() {
            true => format!("{last} and its argument"),
            false => format!("{} and {last}", names.join(", ")),
        };
        // Inverse functions, and roots inside functions, may obey identities that are not looked for.
        let used = self.tower.used();
        let is_doubtful = self.tower.variables.iter().enumerate().any(|(index, variable)| {
            matches!(variable, Variable::Asin(_) | Variable::Atan(_))
                || variable.is_algebraic() && !used.contains(&index)
        });
        if is_doubtful {
            return Error::Unsupported(format!(
                "no polynomial equation was found that relates {names}; the option `approximate` fits one"
            ));
        }
        Error::Transcendental(names)
    }

    fn check_dimension(&self, dimension: usize) -> Result<()> {
        if self.rank.is_some_and(|rank| dimension > rank) {
            Err(self.transcendental())
        } else {
            Ok(())
        }
    }

    /// The equations of the smallest variety that holds the trace, or its offsets.
    pub fn equations(&self, options: &Options) -> Result<Found> {
        let (system, pieces) = self.pieces(options)?;
        let (on, off): (Vec<_>, Vec<_>) =
            pieces.points.into_iter().partition(|point| system.satisfies(point, &pieces.equations));
        for equation in pieces.equations.iter().filter(|_| options.prove) {
            system.prove(equation, &on, &options.control)?;
        }
        let notes = [
            (!off.is_empty()).then_some("a part of the domain gives a set of lower dimension, which this leaves out"),
            pieces.is_sampled.then_some("the pieces were sought at random values, so one on a short stretch of the domain may be missing"),
        ];
        let constants = system.constants.iter().map(|constant| constant.0.clone());
        Ok(Found {
            variables: self.tower.names.iter().cloned().chain(constants).collect(),
            equations: pieces
                .equations
                .iter()
                .map(|equation| Equation::new(&system, equation))
                .collect(),
            dimension: pieces.dimension - system.constants.len(),
            pieces: pieces.germs.len(),
            certainty: if options.prove && !pieces.is_sampled {
                Certainty::Proved
            } else {
                Certainty::Probable
            },
            notes: notes.into_iter().flatten().map(str::to_owned).collect(),
        })
    }

    /// The pieces, and the system whose numbers hold their coefficients.
    pub(crate) fn pieces(&self, options: &Options) -> Result<(System, Pieces)> {
        let mut system = System::of(&self.tower).solved(&options.control)?;
        if let Some(distance) = &options.offset {
            self.check_dimension(system.parameters().len())?;
            system = system.offset(&self.tower, distance)?;
        }
        // Each new number raises the degree of their field, which is bounded.
        loop {
            match self.search(&system, &options.control)? {
                Outcome::Pieces(pieces) => return Ok((system, pieces)),
                Outcome::Needs(index, radicand) => system = system.with_number(index, &radicand),
            }
        }
    }

    fn search(&self, system: &System, control: &Control) -> Result<Outcome> {
        let numbers = Germ::of_numbers(system, control)?;
        let is_invertible = self.rank.is_none();
        let sampler =
            Sampler { system, tower: &self.tower, numbers: &numbers.point, is_invertible, control };
        let random = &mut control.random_for(system.fingerprint("samples"));
        let mut pieces = Pieces::default();
        for round in 0..3 {
            let samples: Vec<Sample> = match round {
                0 => (0..FIRST_SAMPLES).filter_map(|_| sampler.random(random)).collect(),
                1 if is_invertible => {
                    let (samples, is_complete) = sampler.cells(random)?;
                    pieces.is_sampled = !is_complete;
                    samples
                }
                2 if pieces.is_sampled || !is_invertible => {
                    pieces.is_sampled = true;
                    (0..MANY_SAMPLES).filter_map(|_| sampler.random(random)).collect()
                }
                _ => continue,
            };
            for point in samples.iter().flat_map(|sample| sampler.points(sample)) {
                control.checkpoint()?;
                pieces.points.push(point.clone());
                if !pieces.germs.is_empty() && system.satisfies(&point, &pieces.equations) {
                    continue;
                }
                let germ = numbers.extended(system, point, control)?;
                let is_all = germ.is_generic();
                if let Some((index, radicand)) =
                    self.add(system, &numbers, germ, &mut pieces, control)?
                {
                    return Ok(Outcome::Needs(index, radicand));
                } else if is_all {
                    return Ok(Outcome::Pieces(Pieces { is_sampled: false, ..pieces }));
                }
            }
        }
        if pieces.germs.is_empty() { Err(Error::NotReal) } else { Ok(Outcome::Pieces(pieces)) }
    }

    /// Adds a germ to the pieces, unless it has a lower dimension or needs a further number.
    fn add(
        &self,
        system: &System,
        numbers: &Germ,
        germ: Germ,
        pieces: &mut Pieces,
        control: &Control,
    ) -> Result<Option<(u32, Polynomial)>> {
        let alone = Union { system, numbers, germs: slice::from_ref(&germ), control };
        let dimension = alone.dimension();
        control.checkpoint()?;
        let own = dimension.saturating_sub(system.constants.len());
        self.check_dimension(own)?;
        if own == system.coordinates.len() {
            return Err(Error::FillsSpace(own));
        } else if dimension < pieces.dimension {
            return Ok(None);
        } else if let Some(root) = alone.hidden_root(dimension)? {
            return Ok(Some(root));
        } else if dimension > pieces.dimension {
            pieces.germs.clear();
        }
        pieces.germs.push(germ);
        pieces.dimension = dimension;
        pieces.equations =
            Union { system, numbers, germs: &pieces.germs, control }.equations(dimension)?;
        Ok(None)
    }
}
