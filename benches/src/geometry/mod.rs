//! The geometric queries beside other systems and independent methods. They run with `peers`.

mod far;
mod paths;
pub(crate) mod surface;
mod teapot;

use crate::harness::Benchmark;

pub(crate) const ALL: &[Benchmark] = &[
    ("first-hit", teapot::first_hit),
    ("far-models", far::run),
    ("nearest", teapot::nearest),
    ("kurbo", paths::kurbo),
    ("awkward-paths", paths::awkward),
];
