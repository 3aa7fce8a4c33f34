//! Every `console` block in the README and the docs is run, and must print what it shows.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

/// Each command that follows `$ `, with the lines under it.
fn examples(page: &str) -> Vec<(&str, Vec<&str>)> {
    let blocks = page.split("```console\n").skip(1).filter_map(|rest| rest.split("```").next());
    let mut examples: Vec<(&str, Vec<&str>)> = Vec::new();
    for line in blocks.flat_map(str::lines) {
        match line.strip_prefix("$ ") {
            Some(command) => examples.push((command, Vec::new())),
            None => examples.last_mut().expect("a block starts with a command").1.push(line),
        }
    }
    examples
}

/// A shown line may end in `...` for the rest of it.
fn shows(shown: &str, printed: &str) -> bool {
    shown.strip_suffix("...").map_or(shown == printed, |start| printed.starts_with(start))
}

#[test]
fn the_examples_print_what_they_show() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let binaries = Path::new(env!("CARGO_BIN_EXE_implicitize")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), env::var("PATH").unwrap_or_default());
    let folder = tempfile::tempdir().unwrap();
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.filter(|page| page.extension().is_some_and(|suffix| suffix == "md"));
    for page in pages.chain([root.join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap();
        let (examples, page) = (examples(&text), page.display());
        assert_eq!(examples.is_empty(), !text.contains("```console"), "{page}");
        for (command, shown) in examples {
            let mut shell = Command::new("sh");
            shell
                .args(["-c", &format!("exec 2>&1; {command}")])
                .env("PATH", &path)
                .current_dir(&folder);
            let printed = String::from_utf8(shell.output().unwrap().stdout).unwrap();
            let agrees = shown.len() == printed.lines().count()
                && shown.iter().zip(printed.lines()).all(|(shown, printed)| shows(shown, printed));
            assert!(agrees, "{page}: `{command}` printed\n{printed}");
        }
    }
}
