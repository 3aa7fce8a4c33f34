//! Where `plot -o` puts its picture.

use std::fs::{self, File};
use std::io::Cursor;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::Path;

use crate::run::{Run, command, run};

const CIRCLE: &str = "x = cos t, y = sin t";

fn plot(path: &Path) -> Run {
    run(&["plot", CIRCLE, "--size", "200", "-o", path.to_str().unwrap()])
}

fn holds_a_drawing(path: &Path) -> bool {
    fs::read_to_string(path).unwrap().starts_with("<svg")
}

#[test]
fn links_are_written_through() {
    let folder = tempfile::tempdir().unwrap();
    let [link, target, twin] =
        ["link.svg", "target.svg", "twin.svg"].map(|name| folder.path().join(name));
    symlink("target.svg", &link).unwrap();
    plot(&link).answer();
    assert!(link.is_symlink() && holds_a_drawing(&target));

    fs::write(&target, "old").unwrap();
    fs::hard_link(&target, &twin).unwrap();
    plot(&twin).answer();
    assert!(holds_a_drawing(&target));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
}

#[test]
fn a_read_only_file_and_a_loop_of_links_are_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let [kept, circular] = ["kept.svg", "loop.svg"].map(|name| folder.path().join(name));
    fs::write(&kept, "old").unwrap();
    fs::set_permissions(&kept, PermissionsExt::from_mode(0o444)).unwrap();
    plot(&kept).fails(2, "read-only");
    assert_eq!(fs::read_to_string(&kept).unwrap(), "old");

    symlink("loop.svg", &circular).unwrap();
    plot(&circular).fails(2, "loop.svg");
    assert!(circular.is_symlink());
}

#[test]
fn standard_output_is_appended_to_under_its_own_name() {
    let log = tempfile::NamedTempFile::new().unwrap();
    fs::write(&log, "before\n").unwrap();
    let appending = File::options().append(true).open(&log).unwrap();
    assert!(
        command(&["plot", CIRCLE, "-o", "/dev/stdout"])
            .stdout(appending)
            .output()
            .unwrap()
            .status
            .success()
    );
    assert!(fs::read_to_string(&log).unwrap().starts_with("before\n<svg"));
}

#[test]
fn a_curve_is_drawn_to_png_with_its_two_sides() {
    let arguments = [
        "plot",
        CIRCLE,
        "--window",
        "-2..2,-2..2",
        "--size",
        "284x294",
        "--image",
        "png",
        "-o",
        "-",
    ];
    let file = command(&arguments).output().unwrap().stdout;
    let mut pixels = vec![0; 284 * 294 * 3];
    png::Decoder::new(Cursor::new(file)).read_info().unwrap().next_frame(&mut pixels).unwrap();
    // The plotting area is 200 pixels square, from (64, 36).
    let at = |x: f64, y: f64| {
        &pixels[((136.0 - 50.0 * y) as usize * 284 + (164.0 + 50.0 * x) as usize) * 3..][..3]
    };
    assert_eq!(
        [at(0.3, 0.3), at(0.6, 0.8), at(1.3, 1.3)],
        [[0xcf, 0xe0, 0xf5], [0xe8, 0x59, 0x0c], [0xfd, 0xf3, 0xe3]]
    );
}
