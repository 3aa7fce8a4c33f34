//! Formats that are recognised only to say what to export instead.

const AS_POINTS: &str = "export the points as CSV, XYZ or PLY";
const AS_DRAWING: &str = "export the curves as SVG";
const AS_SOLID: &str = "export it as STEP, or as OBJ with free-form surfaces";
const AS_CAD: &str = "export plane curves as SVG, and surfaces or solids as STEP";
const AS_MESH: &str = "export it as PLY, OBJ or STL, whose vertices are read as points";
const AS_TEXT: &str = "save the formula or the points as plain text";
const TRACED: &str = "trace its curves to SVG, or list points on them as CSV";
const UNPACKED: &str = "unpack it first";

/// How a file starts, what it then is, and what to do about it.
const SIGNATURES: &[(&[u8], &str, &str)] = &[
    (
        b"PK\x03\x04",
        "a spreadsheet, 3MF model or other ZIP archive",
        "unpack it, or export CSV, STL or STEP",
    ),
    (b"\xD0\xCF\x11\xE0", "a spreadsheet or a CAD system's own part", "export it as CSV or STEP"),
    (b"\x1F\x8B", "compressed with gzip", UNPACKED),
    (b"BZh91AY", "compressed with bzip2", UNPACKED),
    (b"\xFD7zXZ", "compressed with xz", UNPACKED),
    (b"\x28\xB5\x2F\xFD", "compressed with Zstandard", UNPACKED),
    (b"7z\xBC\xAF", "a 7-Zip archive", UNPACKED),
    (b"Rar!\x1A", "a RAR archive", UNPACKED),
    (b"LASF", "a LAS or LAZ scan", AS_POINTS),
    (b"ASTM-E57", "an E57 scan", AS_POINTS),
    (b"\x93NUMPY", "a NumPy array", AS_POINTS),
    (b"\x89HDF", "HDF5", AS_POINTS),
    (b"MATLAB 5.0 MAT", "a MATLAB workspace", AS_POINTS),
    (b"MATLAB 7.3 MAT", "a MATLAB workspace", AS_POINTS),
    (b"PAR1\x15", "a Parquet table", AS_POINTS),
    (b"SQLite format", "an SQLite database", AS_POINTS),
    (b"\0\0\x27\x0A", "a shapefile", AS_POINTS),
    (b"%PDF-", "PDF", AS_DRAWING),
    (b"%!PS", "PostScript", AS_DRAWING),
    (b"\xC5\xD0\xD3\xC6", "PostScript", AS_DRAWING),
    (b"\0\x01\0\0\0", "a TrueType font", AS_DRAWING),
    (b"OTTO\0", "an OpenType font", AS_DRAWING),
    (b"wOFF", "a WOFF font", AS_DRAWING),
    (b"wOF2", "a WOFF font", AS_DRAWING),
    (b"\x89PNG", "a PNG image", TRACED),
    (b"\xFF\xD8\xFF", "a JPEG image", TRACED),
    (b"GIF87a", "a GIF image", TRACED),
    (b"GIF89a", "a GIF image", TRACED),
    (b"II*\0", "a TIFF image", TRACED),
    (b"MM\0*", "a TIFF image", TRACED),
    (b"AutoCAD Binary DXF", "DXF", AS_CAD),
    (b"3D Geometry File Format", "a Rhino 3DM model", AS_SOLID),
    (b"**ABCDEFGHIJKLMNOPQRSTUVWXYZ", "Parasolid", AS_SOLID),
    (b"ACIS BinaryFile", "ACIS", AS_SOLID),
    (b"DBRep_DrawableShape", "Open CASCADE's BREP", AS_SOLID),
    (b"CASCADE Topology", "Open CASCADE's BREP", AS_SOLID),
    (b"glTF", "glTF", AS_MESH),
    (b"Kaydara FBX", "FBX", AS_MESH),
    (b"; FBX", "FBX", AS_MESH),
    (b"BLENDER", "a Blender scene", AS_MESH),
    (b"DRACO", "a Draco mesh", AS_MESH),
    (b"# vtk DataFile", "VTK", AS_MESH),
    (b"$MeshFormat", "a Gmsh mesh", AS_MESH),
    (b"MeshVersionFormatted", "a Medit mesh", AS_MESH),
    (b"#VRML", "VRML", AS_MESH),
    (b"#usda", "USD", AS_MESH),
    (b"PXR-USDC", "USD", AS_MESH),
    (b"{\\rtf", "rich text", AS_TEXT),
];

/// The refusal of a file that starts with these bytes, which decode to this text.
pub(crate) fn refusal(bytes: &[u8], text: &str) -> Option<String> {
    let text = text.trim_start();
    let starts = |start: &[u8]| bytes.starts_with(start) || text.as_bytes().starts_with(start);
    let signed = SIGNATURES.iter().find(|(start, ..)| starts(start));
    let (kind, advice) =
        signed.map(|&(_, kind, advice)| (kind, advice)).or_else(|| by_layout(text))?;
    Some(format!("the file is {kind}, which cannot be read; {advice}"))
}

fn by_layout(text: &str) -> Option<(&'static str, &'static str)> {
    /// Enough to get past the comments of DXF and the preamble of G-code.
    const LINES: usize = 60;
    let lines: Vec<&str> =
        text.lines().map(str::trim).filter(|line| !line.is_empty()).take(LINES).collect();
    let first = *lines.first()?;
    let is_json = text.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'));
    let has = |key: &str| is_json && text.contains(&format!("\"{key}\""));
    let is_markup = text.starts_with('<') && (text.contains("</") || text.contains("/>"));
    Some(if lines.windows(3).any(|three| three == ["0", "SECTION", "2"]) {
        ("DXF", AS_CAD)
    } else if lines.iter().any(|line| is_iges(line, 'G')) && is_iges(first, 'S') {
        ("IGES", AS_SOLID)
    } else if text.starts_with("AC10") && text.contains('\0') {
        ("a DWG drawing", AS_CAD)
    } else if text.starts_with("BM") && text.contains('\0') {
        ("a BMP image", TRACED)
    } else if lines.get(1).is_some_and(|line| line.contains(" ACIS ") || line.contains(" ASM "))
        && first.split(' ').all(|word| word.parse::<u32>().is_ok())
    {
        ("ACIS", AS_SOLID)
    } else if lines.iter().any(|line| is_g_code(line)) {
        ("G-code", "export the path as SVG, or its points as CSV")
    } else if ["LINESTRING", "POLYGON", "MULTIPOINT", "MULTILINESTRING", "MULTIPOLYGON"]
        .iter()
        .any(|word| first.starts_with(word))
    {
        ("well-known text (WKT)", AS_POINTS)
    } else if has("coordinates") && has("type") {
        ("GeoJSON", AS_POINTS)
    } else if has("asset") {
        ("glTF", AS_MESH)
    } else if has("cell_type") {
        ("a Jupyter notebook", AS_TEXT)
    } else if is_markup && text.contains("<math") && !text.contains("<svg") {
        ("MathML", "write the formula as plain text or LaTeX")
    } else if is_markup && !["svg", "<path", "<g"].iter().any(|tag| text.contains(tag)) {
        ("XML or HTML but not SVG", "export curves as SVG, meshes as PLY, and points as CSV")
    } else {
        return None;
    })
}

/// Whether the line ends as the first of this section does: its letter, then the number 1.
fn is_iges(line: &str, section: char) -> bool {
    const NUMBER_WIDTH: usize = 7;
    line.rsplit_once(section).is_some_and(|(_, number)| {
        number.len() == NUMBER_WIDTH && number.trim_start_matches([' ', '0']) == "1"
    })
}

/// Whether the line is a move such as `N10 G01 X1.5 Y-2`.
fn is_g_code(line: &str) -> bool {
    let has = |letter: char| {
        line.split(letter)
            .skip(1)
            .any(|rest| rest.starts_with(|c: char| c.is_ascii_digit() || "-.".contains(c)))
    };
    line.starts_with(['G', 'N']) && has('G') && has('X') && has('Y') && !line.contains(['=', ','])
}
