//! Fuzz targets: each gives any bytes to one family of readers, and checks what they promise.
//!
//! To add one, write its function, list it in [`TARGETS`], and put files that it accepts in
//! `seeds/NAME.txt`, with a line `%%` between them and `<<0a ff>>` for raw bytes.

use std::hint::black_box;

use implicitize_model::{
    Format, Formula, Interval, PatchFile, PointError, PointReader, decode_text, parse_expressions,
};
use implicitize_polytope::System;
use implicitize_solid::Assembly;
use implicitize_step::Control;

/// One family of readers.
pub struct Target {
    /// Its name for `cargo xtask fuzz`.
    pub name: &'static str,
    /// Reads the bytes, and tells whether they were accepted. Panics on a broken promise.
    pub read: fn(&[u8]) -> bool,
    seeds: &'static str,
}

macro_rules! targets {
    ($($name:ident: $read:expr,)*) => {
        &[$(Target {
            name: stringify!($name),
            read: $read,
            seeds: include_str!(concat!("../seeds/", stringify!($name), ".txt")),
        }),*]
    };
}

/// All the targets.
pub const TARGETS: &[Target] = targets! {
    formulas: formulas,
    meshes: meshes,
    patches: |bytes| respol(bytes) | patches(bytes),
    step: |bytes| accepted(implicitize_step::read(&decode_text(bytes))).inspect(query).is_some(),
    svg: patches,
    tables: tables,
};

impl Target {
    /// The inputs that the search starts from.
    pub fn seeds(&self) -> impl Iterator<Item = Vec<u8>> {
        let bytes = |piece: &str| {
            let (digits, text) = piece.split_once(">>").unwrap_or(("", piece));
            let byte = |pair| u8::from_str_radix(pair, 16).expect("raw bytes are in hexadecimal");
            digits.split_whitespace().map(byte).chain(text.bytes()).collect::<Vec<_>>()
        };
        self.seeds.split("\n%%\n").map(move |seed| seed.split("<<").flat_map(bytes).collect())
    }
}

/// The value, once any error has been put into words.
fn accepted<T>(result: Result<T, impl ToString>) -> Option<T> {
    result.map_err(|error| assert!(!error.to_string().is_empty())).ok()
}

/// Formulas, lists of polynomials, and ranges.
fn formulas(bytes: &[u8]) -> bool {
    let text = decode_text(bytes);
    let formula = accepted(text.parse::<Formula>()).inspect(|formula| {
        let values = vec![0.5; formula.parameters().len() + formula.constants().len()];
        assert_eq!(formula.evaluate_with_derivatives(&values).0.len(), formula.coordinates().len());
        black_box((accepted(formula.parameterization()), accepted(formula.tower())));
    });
    formula.is_some()
        | accepted(parse_expressions(&text, &["x", "t"])).is_some()
        | accepted(text.parse::<Interval>()).is_some()
}

fn patches(bytes: &[u8]) -> bool {
    let Some(file) = accepted(decode_text(bytes).parse::<PatchFile>()) else { return false };
    for patch in &file.patches {
        let count: usize = patch.degrees().iter().map(|degree| degree + 1).product();
        assert!(patch.points().len() == count && patch.weights().iter().all(|weight| *weight > 0));
    }
    for subpath in file.outlines.iter().flat_map(|outline| &outline.subpaths) {
        let mut joints = file.patches[subpath.patches.clone()].windows(2);
        assert!(joints.all(|pair| pair[0].points().last() == pair[1].points().first()));
    }
    if file.patches.iter().any(|patch| !patch.trimming().is_empty()) {
        accepted(Assembly::from_patches(&file.patches, &Control::new())).iter().for_each(query);
    }
    true
}

/// Faces that were accepted answer every query, with finite numbers.
fn query(faces: &Assembly) {
    let Some([low, high]) = faces.solids().next().map(|solid| solid.bounds) else { return };
    let point = [0, 1, 2].map(|k| 0.6 * low[k] + 0.4 * high[k]);
    if let Some(shot) = accepted(faces.ray(low, [0, 1, 2].map(|k| high[k] - low[k]))) {
        assert!(
            shot.hits.is_sorted_by_key(|hit| hit.t) && shot.hits.iter().all(|hit| hit.t >= 0.0)
        );
    }
    assert!(accepted(faces.nearest(point)).is_none_or(|nearest| nearest.distance.is_finite()));
    black_box((
        accepted(faces.inside(point)),
        accepted(faces.invert(point)),
        accepted(faces.form(0)),
    ));
}

fn respol(bytes: &[u8]) -> bool {
    let text = decode_text(bytes);
    System::is_respol(&text) & accepted(text.parse::<System>()).is_some()
}

/// The kind of any file, and the points of meshes and scans.
fn meshes(bytes: &[u8]) -> bool {
    accepted(Format::of_file(bytes)).is_some() & points(bytes, |reader| reader.select_points(false))
}

/// Tables and lists, as one of the questions reads them.
fn tables(bytes: &[u8]) -> bool {
    points(bytes, |reader| {
        // A refused choice leaves all the columns, which are then read.
        accepted(match bytes.len() % 6 {
            0 => reader.select_points(false).map(drop),
            1 => reader.select_points(true).map(drop),
            2 => reader.select_coordinates(&["x", "y"]),
            3 => reader.select_rays(&["x", "y"]),
            4 => reader.select_samples(None).map(drop),
            _ => reader.select_lattice_points(),
        });
        Ok(reader.names())
    })
}

fn points<T>(bytes: &[u8], select: impl Fn(&mut PointReader) -> Result<T, PointError>) -> bool {
    let read = || -> Result<(), PointError> {
        let mut reader = PointReader::new(bytes)?;
        select(&mut reader)?;
        let width = reader.width();
        while let Some(row) = reader.next_row()? {
            let (values, exact) = (row.values(), row.exact());
            assert_eq!([values.len(), exact.len()], [width; 2]);
            for (value, exact) in values.iter().zip(exact) {
                // GMP rounds towards zero, and so may be one step away.
                assert!((value.next_down()..=value.next_up()).contains(&exact.to_f64()));
            }
        }
        Ok(())
    };
    accepted(read()).is_some()
}
