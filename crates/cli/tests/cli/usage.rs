use std::fs;
use std::io::Write;

use crate::run::{command, run, run_with_input};

const CUSP: &str = "x = t^2, y = t^3";

#[test]
fn the_command_may_be_left_out_and_flags_go_anywhere() {
    for arguments in [
        &[CUSP][..],
        &["equation", CUSP],
        &["--seed", "7", "--prove", "equation", "--threads=2", CUSP],
        &["--domain", "-pi..pi", "-q", CUSP, "--max-memory", "1G"],
        &["--", CUSP],
        &["-(-t^2), t^3"],
        &["equation", "-1*-t^2; t^3", "--method", "kernel"],
    ] {
        assert_eq!(run(arguments).answer(), "x^3 - y^2", "{arguments:?}");
    }
}

#[test]
fn files_and_standard_input_are_decoded() {
    let saved = "\u{feff}# cusp\r\nx = t²\r\ny = t³\r\n";
    let bytes: Vec<u8> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(run_with_input(&["-"], &bytes).answer(), "x^3 - y^2");
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    fs::write(path("cusp.txt"), bytes).unwrap();
    assert_eq!(run(&[&path("cusp.txt")]).answer(), "x^3 - y^2");
    run(&[&path("cups.txt")]).fails(2, &format!("did you mean {}?", path("cusp.txt")));
    run(&[&path("")]).fails(2, "it is a folder");
}

#[test]
fn mistakes_get_advice() {
    run(&[]).fails(2, "Examples:");
    run(&["equatoin", CUSP]).fails(2, "'equation'");
    run(&[CUSP, "--jsno"]).fails(2, "'--json'");
    run(&["x=t,", "y=t"]).fails(2, "put a formula in quotes");
    run(&["-t, (t"]).fails(2, "line 1, column 5: unclosed bracket");
    run(&[""]).fails(2, "the input is empty");
    run(&["t^2"]).fails(2, "give each coordinate");
    run(&[CUSP, "--method", "magic"]).fails(2, "choose from auto, direct, kernel");
    run(&[CUSP, "--patch", "0"]).fails(2, "--patch needs a file of patches");
    run(&[CUSP, "--domain", "1..0"]).fails(2, "empty");
    run(&[CUSP, "--domain", "0..1,0..1"]).fails(2, "one range for each");
    run(&[CUSP, "--threads", "0"]).fails(2, "--threads");
    run(&["x = a b, y = b^2 + a"]).fails(2, "name them with --parameters");
    run_with_input(&["-"], "x,y\n0,1\n1,2\n2,5\n").fails(2, "implicitize fit");
    run_with_input(&["-"], b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR").fails(2, "a PNG image");
}

#[test]
fn a_closed_pipe_is_no_error() {
    let mut child = command(&["-"]).spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(CUSP.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(run(&["completions", shell]).answer().contains("max-memory"));
    }
}
