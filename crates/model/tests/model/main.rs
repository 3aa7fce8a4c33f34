//! Formulas and patch files, through the public interface.

mod charts;
mod columns;
mod formulas;
mod patch_files;
mod point_formats;
mod points;
mod splines;
mod svg;
mod svg_rendering;

use implicitize_model::{Patch, PatchFile};
use proptest::test_runner::{Config, RngSeed};

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

fn patches(text: &str) -> Vec<Patch> {
    text.parse::<PatchFile>().unwrap_or_else(|error| panic!("{text}: {error}")).patches
}

#[track_caller]
fn assert_refused(text: &str, words: &str) {
    let message = text.parse::<PatchFile>().expect_err(text).to_string();
    assert!(message.contains(words), "`{words}` is not in: {message}");
}
