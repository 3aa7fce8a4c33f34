//! A formula's surface as patches, on which most queries are settled in floating point.

use crate::object::Source;
use crate::piece::cached;
use crate::shape::{Shape, Subrange};
use crate::stretch::samples;
use crate::tolerance::DOUBLE_SLACK;
use crate::{Object, Options, Preimage};

#[derive(Debug)]
pub(crate) struct BezierForm {
    pub(crate) object: Object,
    subranges: Vec<Vec<Subrange>>,
    /// How many times the parameters cover a typical point.
    pub(crate) sheets: usize,
}

impl BezierForm {
    /// The formula's parameters at a patch's.
    pub(crate) fn preimage(&self, shape: &Shape, on_patch: &Preimage) -> Option<Preimage> {
        let subranges = self.subranges[on_patch.patch].iter().zip(&on_patch.parameters);
        let values = subranges.zip(&shape.ranges).map(|((subrange, &share), range)| {
            range
                .admit(subrange.at(share), DOUBLE_SLACK, |_| std::cmp::Ordering::Equal)
                .first()
                .copied()
        });
        Some(Preimage::new(values.collect::<Option<_>>()?, false))
    }
}

impl Object {
    /// `None` for all but a formula's bounded surface in space, and if exact answers were asked for.
    pub(crate) fn bezier_form(&self) -> Option<&BezierForm> {
        let build = || {
            let is_wanted = self.pieces[0].patch.is_none() && self.options.tolerance != Some(0.0);
            let shape = self.pieces[0].shape().filter(|_| is_wanted)?;
            let (patches, subranges) = shape.as_surface_patches()?;
            let options = Options::new().with_control(self.options.control.clone());
            let object = Self::from_patches(&patches, &options)
                .ok()
                .filter(|bezier_form| bezier_form.source == Source::Patches)?;
            let typical = [0, 1].map(|k| samples(shape.ranges[k].window(), 3)[k]);
            let sheets = object.invert(&shape.point(&typical)?).ok()?.len();
            Some(Box::new(BezierForm { object, subranges, sheets }))
        };
        cached(&self.bezier_form, || Ok(build())).ok()?.as_deref()
    }
}
