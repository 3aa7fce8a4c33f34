//! The papers' tables, and other benchmarks that need no peer: one file each.

use crate::harness::Benchmark;

pub(crate) const ALL: &[Benchmark] = &[];
