//! Runs the target that `IMPLICITIZE_FUZZ_TARGET` names under libFuzzer, in the current folder.

#![no_main]

use std::sync::LazyLock;
use std::{env, fs, io};

use implicitize_fuzz::{TARGETS, Target};

static TARGET: LazyLock<&Target> = LazyLock::new(|| {
    let name = env::var("IMPLICITIZE_FUZZ_TARGET").unwrap_or_default();
    TARGETS.iter().find(|target| target.name == name).expect("run this by `cargo xtask fuzz`")
});

/// Adds the seeds to the corpus, and lists their words for libFuzzer to insert.
fn plant() -> io::Result<()> {
    fs::create_dir_all("corpus")?;
    let mut words = Vec::new();
    for (number, seed) in TARGET.seeds().enumerate() {
        fs::write(format!("corpus/seed-{number}"), &seed)?;
        let parts = seed.split(|byte| !byte.is_ascii_alphabetic() && !b"-_".contains(byte));
        words.extend(
            parts.filter(|word| word.len() > 1).map(|word| word.escape_ascii().to_string()),
        );
    }
    // Numbers at the edges of the integer and floating types, and of the limits.
    let edges = ["4294967295", "18446744073709551615", "1e308", "1e-9999", "9999", "1/0", "nan"];
    words.extend(edges.map(String::from));
    words.sort();
    words.dedup();
    fs::write("words", words.iter().map(|word| format!("\"{word}\"\n")).collect::<String>())
}

libfuzzer_sys::fuzz_target!(init: plant().expect("the seeds can be written"), |bytes: &[u8]| {
    (TARGET.read)(bytes);
});
