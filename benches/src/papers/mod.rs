//! The papers' tables, and other benchmarks that need no peer: one file each.

mod noise;

use crate::harness::Benchmark;

pub(crate) const ALL: &[Benchmark] = &[("noise", noise::run)];
