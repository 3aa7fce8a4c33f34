//! One formula, patch or cloud. What its queries need is computed when first asked for, and kept.

use std::sync::OnceLock;

use implicitize_algebra::{Certainty, Control};
use implicitize_model::Patch;

use crate::anchor::Anchor;
use crate::boxes::Bounds;
use crate::equations::Equations;
use crate::matrix::Matrix;
use crate::net::Net;
use crate::shape::{Range, Shape};
use crate::{Error, Method, Options};

#[derive(Debug, Default)]
pub(crate) struct Piece {
    pub(crate) patch: Option<Patch>,
    shape: OnceLock<Shape>,
    /// A patch's control net, or that of a formula which is a Bézier surface over its domain.
    pub(crate) net: Option<Net>,
    equations: OnceLock<Result<Equations, Error>>,
    /// The exact and the floating matrix of the chosen method.
    matrices: [OnceLock<Result<Box<Matrix>, Error>>; 2],
}

/// The value in the cell, which is computed if need be.
///
/// No lock is held meanwhile: the computation runs on the thread pool, whose waiting threads take
/// on other queries, and one of those may need this very cell.
pub(crate) fn cached<T>(
    cell: &OnceLock<Result<T, Error>>,
    compute: impl FnOnce() -> Result<T, Error>,
) -> Result<&T, Error> {
    let known = cell.get().unwrap_or_else(|| {
        let value = compute();
        cell.get_or_init(|| value)
    });
    known.as_ref().map_err(Clone::clone)
}

impl Piece {
    /// The piece of a formula, and the anchor of its net.
    pub(crate) fn of_shape(shape: Shape) -> (Self, Anchor) {
        let patch = shape.as_surface_patch();
        let anchor = Anchor::new(patch.iter().flat_map(Patch::points));
        let net = patch.map(|patch| Net::of_patch(&patch, &anchor));
        (Self { net, shape: shape.into(), ..Self::default() }, anchor)
    }

    pub(crate) fn of_patch(patch: &Patch, anchor: &Anchor) -> Self {
        Self {
            net: Some(Net::of_patch(patch, anchor)),
            patch: Some(patch.clone()),
            ..Self::default()
        }
    }

    pub(crate) fn of_equations(equations: Equations) -> Self {
        Self { equations: Ok(equations).into(), ..Self::default() }
    }

    /// A piece that answers every question with `reason`.
    pub(crate) fn refusing(reason: Error) -> Self {
        Self { equations: Err(reason).into(), ..Self::default() }
    }

    /// The number of parameters.
    pub(crate) fn parameters(&self) -> usize {
        match &self.patch {
            Some(patch) => patch.degrees().len(),
            None => self.shape.get().map_or(0, |shape| shape.ranges.len()),
        }
    }

    /// `None` for a piece without parameters.
    pub(crate) fn shape(&self) -> Option<&Shape> {
        let Some(patch) = &self.patch else { return self.shape.get() };
        Some(self.shape.get_or_init(|| {
            Shape::new(patch.map(), vec![Range::plain([0.0, 1.0]); patch.degrees().len()])
        }))
    }

    pub(crate) fn equations(&self, control: &Control) -> Result<&Equations, Error> {
        cached(&self.equations, || {
            Equations::of_shape(self.shape().expect("a piece has a shape or equations"), control)
        })
    }

    /// `None` unless the options choose a matrix method and the piece has parameters.
    pub(crate) fn matrix(
        &self,
        options: &Options,
        is_floating: bool,
    ) -> Result<Option<&Matrix>, Error> {
        let Some(shape) = (options.method != Method::Auto).then(|| self.shape()).flatten() else {
            return Ok(None);
        };
        let build =
            || Matrix::new(shape, options.method, is_floating, &options.control).map(Box::new);
        Ok(Some(cached(&self.matrices[usize::from(is_floating)], build)?))
    }

    /// The weakest certainty of what has been computed so far.
    pub(crate) fn certainty(&self) -> Certainty {
        let equations =
            self.equations.get().into_iter().flatten().map(|equations| equations.certainty);
        let matrices = self
            .matrices
            .iter()
            .filter_map(OnceLock::get)
            .flatten()
            .map(|matrix| matrix.certainty());
        equations.chain(matrices).max().unwrap_or(Certainty::Proved)
    }

    /// A box that holds the piece, up to rounding, measured from the object's anchor.
    pub(crate) fn bounds(&self) -> Bounds {
        let bounds =
            self.net.as_ref().filter(|net| net.is_finite()).map(|net| Bounds::around(net.hull()));
        bounds.unwrap_or(Bounds::EVERYTHING)
    }
}
