//! The papers' tables, and other benchmarks that need no peer: one file each.

mod example;
mod fitting;
mod kalinka;
mod noise;
mod operations;
mod representations;
mod sides;
mod syzygies;

use crate::harness::Benchmark;

pub(crate) const ALL: &[Benchmark] = &[
    ("kalinka", kalinka::run),
    ("operations", operations::run),
    ("representations", representations::run),
    ("syzygies", syzygies::run),
    ("fitting", fitting::run),
    ("noise", noise::run),
    ("sides", sides::run),
];
