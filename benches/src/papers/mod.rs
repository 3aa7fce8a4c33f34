//! The papers' tables, and other benchmarks that need no peer: one file each.

mod noise;
mod shooting;
mod sides;

use crate::harness::Benchmark;

pub(crate) const ALL: &[Benchmark] =
    &[("noise", noise::run), ("shooting", shooting::run), ("sides", sides::run)];
