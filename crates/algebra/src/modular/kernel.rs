//! Integer kernel vectors of a matrix that is known modulo primes.
//!
//! A prime can only lower a rank. So if the vectors of its kernel lift to true ones, none is missing.

use std::cell::RefCell;

use rug::Integer;

use super::{Candidate, Field, Image, Lifting, Matrix, Problem};
use crate::exact::without_content;
use crate::{Control, Fingerprint, Stop};

/// Lifts vectors of the basis [`Echelon::kernel`](super::Echelon::kernel) to coprime integers,
/// the last nonzero one positive.
///
/// `matrix` gives the image modulo a prime, or `None` to skip it; only its kernel matters, so the rows
/// may differ between primes. `wanted` sees the dependent columns in ascending order, and picks one
/// by returning its position in that list. `accept` checks a candidate; if it refuses every one,
/// whichever primes are tried, the result is `None`.
pub fn lift_kernel(
    matrix: impl FnMut(Field) -> Option<Matrix>,
    wanted: impl Fn(&[usize]) -> Vec<usize>,
    accept: impl FnMut(&[Vec<Integer>]) -> bool,
    control: &Control,
) -> Result<Option<Vec<Vec<Integer>>>, Stop> {
    Lifting::new("lifting a kernel", Fingerprint::new("a kernel"), control)
        .kernel(matrix, wanted, accept)
}

impl Lifting<'_> {
    /// [`lift_kernel`] with these settings.
    pub fn kernel(
        &self,
        matrix: impl FnMut(Field) -> Option<Matrix>,
        wanted: impl Fn(&[usize]) -> Vec<usize>,
        accept: impl FnMut(&[Vec<Integer>]) -> bool,
    ) -> Result<Option<Vec<Vec<Integer>>>, Stop> {
        let (matrix, accept, admitted) = (RefCell::new(matrix), RefCell::new(accept), None.into());
        let kernel = Kernel { matrix, admitted, wanted, accept, control: self.control() };
        self.run_by(&kernel, |plan, fields| fields.iter().map(|&f| kernel.image(plan, f)).collect())
    }
}

struct Kernel<'a, M, W, A> {
    matrix: RefCell<M>,
    /// The matrix of the prime last admitted, which in batches of one is the next to be asked for.
    admitted: RefCell<Option<Matrix>>,
    wanted: W,
    accept: RefCell<A>,
    control: &'a Control,
}

/// The number of columns, and those that depend on earlier ones.
#[derive(PartialEq)]
struct Profile {
    columns: usize,
    dependent: Vec<usize>,
}

impl<M, W, A> Problem for Kernel<'_, M, W, A>
where
    M: FnMut(Field) -> Option<Matrix>,
    W: Fn(&[usize]) -> Vec<usize>,
    A: FnMut(&[Vec<Integer>]) -> bool,
{
    type Plan = Profile;
    type Answer = Vec<Vec<Integer>>;
    type Error = Stop;

    fn admits(&self, field: Field) -> bool {
        self.admitted.replace(self.matrix.borrow_mut()(field));
        self.admitted.borrow().is_some()
    }

    fn plan(&self, field: Field) -> Result<Option<(Profile, Image)>, Stop> {
        let Some(matrix) = self.admitted.take() else { return Ok(None) };
        let (columns, echelon) = (matrix.columns(), matrix.echelon_with(field, self.control)?);
        let dependent = echelon.dependent_columns().to_vec();
        let picked = (self.wanted)(&dependent);
        // The denominators of all the vectors divide one minor, so they are lifted as one.
        let joined = (!picked.is_empty()).then(|| {
            let kernel = echelon.kernel();
            picked.iter().flat_map(|&j| kernel.column(j)).copied().collect()
        });
        Ok(Some((Profile { columns, dependent }, Vec::from_iter(joined))))
    }

    fn image(&self, plan: &Profile, field: Field) -> Result<Option<Image>, Stop> {
        Ok(self.plan(field)?.filter(|(own, _)| own == plan).map(|(_, image)| image))
    }

    fn check(&self, plan: &Profile, candidate: Candidate) -> Result<Option<Self::Answer>, Stop> {
        let split = candidate.vectors.iter().flat_map(|joined| joined.chunks(plan.columns));
        let vectors: Vec<_> = split.map(|vector| without_content(vector.to_vec())).collect();
        Ok((vectors.is_empty() || self.accept.borrow_mut()(&vectors)).then_some(vectors))
    }
}
