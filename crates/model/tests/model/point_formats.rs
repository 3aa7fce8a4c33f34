//! Meshes, scans and lists as points, and the kinds of files.

use implicitize_model::{Format, PointReader};

use crate::points::{read, rows, table};

const POINTS: &str = "1.5 0 -2;0 1 0;4 4 0.25;7 8 9";
const VERTICES: [[f32; 3]; 4] =
    [[1.5, 0.0, -2.0], [0.0, 1.0, 0.0], [4.0, 4.0, 0.25], [7.0, 8.0, 9.0]];

fn lines(before: &str, after: &str, vertices: &[[f32; 3]]) -> String {
    vertices.iter().map(|[x, y, z]| format!("{before}{x} {y} {z}{after}\n")).collect()
}

fn text_stl() -> String {
    let facet = |at: usize| {
        let corners = lines("    vertex ", "", &VERTICES[at..at + 3]);
        format!("facet normal 0 0 1\n  outer loop\n{corners}  endloop\nendfacet\n")
    };
    format!("solid \"part\n{}{}endsolid\n", facet(0), facet(1))
}

fn binary_stl(title: &str, repeats: usize) -> Vec<u8> {
    let mut file = format!("{title:80}").into_bytes();
    file.extend((2 * repeats as u32).to_le_bytes());
    for corners in (0..repeats).flat_map(|_| VERTICES.windows(3)) {
        file.extend([0.0; 3].iter().chain(corners.as_flattened()).flat_map(|x| x.to_le_bytes()));
        file.extend([0, 0]);
    }
    file
}

fn pcd(data: &str, body: &[u8]) -> Vec<u8> {
    let header = "# .PCD v0.7\nVERSION .7\nFIELDS x y _ z\nSIZE 4 4 1 4\nTYPE F F U F\nCOUNT 1 1 2 1\nWIDTH 5\nHEIGHT 1\nPOINTS 5";
    [format!("{header}\nDATA {data}\n").as_bytes(), body].concat()
}

fn binary_files() -> [Vec<u8>; 4] {
    let cloud = [&[[f32::NAN; 3]], &VERTICES[..]].concat();
    let record = |[x, y, z]: &[f32; 3]| {
        [&x.to_le_bytes()[..], &y.to_le_bytes(), &[7, 7], &z.to_le_bytes()].concat()
    };
    let literal = |axis: usize| {
        [vec![19], cloud.iter().flat_map(|p| p[axis].to_le_bytes()).collect()].concat()
    };
    // The ten bytes of padding are one literal and a copy that overlaps itself.
    let packed = [literal(0), literal(1), vec![0, 7, 0xE0, 0, 0], literal(2)].concat();
    let lengths = [packed.len() as u32, 70].map(u32::to_le_bytes).concat();
    let coordinates = VERTICES.as_flattened().iter().flat_map(|x| x.to_be_bytes()).collect();
    [
        binary_stl("solid part", 1),
        pcd("binary", &cloud.iter().flat_map(record).collect::<Vec<_>>()),
        pcd("binary_compressed", &[lengths, packed].concat()),
        [b"OFF BINARY\n".to_vec(), [4, 0, 0].map(i32::to_be_bytes).concat(), coordinates].concat(),
    ]
}

#[test]
fn every_format_gives_the_same_points() {
    let plain = lines("", "", &VERTICES);
    let cloud = "nan nan 0 0 nan\n1.5 0 0 0 -2\n0 1 0 0 0\n4 4 0 0 .25\n7 8 0 0 9\n";
    let texts = [
        format!("mtllib a.mtl\no \"a\n{}vn 0 0 1\nf 1//1 2//1 3//1\n", lines("v ", " 1 0 0", &VERTICES)),
        format!("# mesh\nOFF\n4 1 0\n\n{plain}3 0 1 2\n"),
        format!("OFF4 1 0\n{plain}3 0 1 2\n"),
        format!("COFF 4 0\n{}", lines("", " 0 0 255", &VERTICES)),
        format!("nOFF\n3\n4 0 0\n{plain}"),
        format!("ply\nformat ascii 1.0\ncomment \"a\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\nend_header\n{plain}"),
        text_stl(),
        String::from_utf8(pcd("ascii", cloud.as_bytes())).unwrap(),
        "(1.5,0,-2), (0,1,0), (4,4,1/4), (7,8,9)".into(),
        "A = (1.5; 0; -2)\nB = (0; 1; 0)\nC = (4; 4; 0.25)\nD = (7; 8; 9)".into(),
        "points = np.array([[ 1.5  0. -2. ]\n [0. 1. 0.] # second\n [4. 4. 0.25]\n [7. 8. 9.]], dtype=float32)".into(),
        "{{1.5, 0, -2}, {0, 1,\n 0}, {4, 4, 0.25}, {7, 8, 9}}".into(),
        "P = [1.5 0 -2; 0 1 0\n4 4 0.25;\n7 8 9];".into(),
        r#"{"points": [[1.5,0,-2], [0,1,0], [4,4,0.25], [7,8,9]]}"#.into(),
        r#"[{"z":-2,"y":0,"x":1.5}, {"x":0,"y":1,"z":0}, {"x":4,"y":4,"z":0.25}, {"x":7,"y":8,"z":9}]"#.into(),
        format!("   x y z\n{}", plain.lines().zip([2, 3, 5, 8]).map(|(row, i)| format!("{i} {row}\n")).collect::<String>()),
        ",0,1,2\n0,1.5,0,-2\n1,0,1,0\n2,4,4,0.25\n3,7,8,9\n".into(),
    ];
    let utf16 = texts
        .iter()
        .map(|text| text.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect());
    let files = texts.iter().map(|text| text.clone().into_bytes()).chain(utf16);
    for file in files.chain(binary_files()).chain([binary_stl("", 1000)]) {
        let shown = String::from_utf8_lossy(&file[..file.len().min(300)]);
        assert_eq!(Format::of_file(&file), Ok(Format::Points), "{shown}");
        assert_eq!(read(&file, false), Ok(table(POINTS)), "{shown}");
    }
    assert_eq!(read("NOFF\n1 0 0\n1 2 3 0 0 1", true), Ok(table("1 2 3 0 0 1")));
}

#[test]
fn skipped_points_are_counted() {
    let file = &binary_files()[1];
    let mut reader = PointReader::new(&file[..]).unwrap();
    rows(&mut reader).unwrap();
    assert_eq!(reader.notes(), ["1 point that is NaN was skipped"]);
}

#[test]
fn damaged_meshes_and_lists_are_refused() {
    for file in binary_files().into_iter().chain([text_stl().trim_end().into()]) {
        assert!((0..file.len()).all(|length| read(&file[..length], false).is_err()));
    }
    for (file, words) in [
        ("OFF\n2 0 0\n1 2 3\n", "ends after 1 points"),
        ("v 0 0 0\nv 1 0\n", "line 2"),
        ("v 0 0 0\nv 1 0 0\ncstype bezier\ndeg 1\ncurv 0 1 1 2\n", "control points"),
        (&text_stl().replacen("vertex", "vertx", 1), "line 4: this is not a line of an STL"),
        ("[[1, 2], [3, 4], [5,", "never closed"),
        ("[[1, 2], [3, 4], [5, 6, 7]]", "the row has 3 values"),
    ] {
        let message = read(file, false).unwrap_err().to_string();
        assert!(message.contains(words), "{file}: {message}");
    }
    // Columns, or a second list, must not pass for more points.
    assert!(read(r#"{"x": [1, 2, 3], "y": [4, 5, 6]}"#, false).is_err());
    assert!(read("p = [[1, 2], [3, 4]]\nn = [[0, 1], [1, 0]]", false).is_err());
}

#[test]
fn other_files_are_named_and_never_formulas() {
    let iges = format!("{:72}S      1\n{:72}G      1\n", "a line", "1H,,1H;;");
    for (file, words) in [
        (&b"999\nnote\n  0\r\nSECTION\r\n  2\r\nENTITIES\r\n"[..], "DXF"),
        (iges.as_bytes(), "IGES"),
        (b"LASF\0\0", "LAS"),
        (b"%PDF-1.4\nx = 1", "PDF"),
        (b"G21\nG01 X1.5 Y-2\n", "G-code"),
        (b"<?xml version='1.0'?><COLLADA a='1'></COLLADA>", "XML"),
        (br#"{"type": "LineString", "coordinates": [[0, 0], [1, 1]]}"#, "GeoJSON"),
        (b"\x7fELF\x02\x01\0\0", "binary data of no known kind"),
        (b"Dear all,\nthe part (see drawing) is late", "text of no known kind"),
        (b"apples\npears\n", "text of no known kind"),
        (b"1\n2\n3\n", "text of no known kind"),
    ] {
        let message = Format::of_file(file).unwrap_err().to_string();
        assert!(message.contains(words), "{words}: {message}");
    }
    for formula in [
        "u\nv\nuv",
        "t\n1",
        "cos theta, sin theta",
        "<t, t^2>",
        "radius*cos(t), radius*sin(t)",
        "% a cubic curve\nt\nt t t",
        "P = (1, 2)\nx = t\ny = 2t",
    ] {
        assert_eq!(Format::of_file(formula.as_bytes()), Ok(Format::Formula), "{formula}");
    }
    assert_eq!(Format::of_file(b"/* part */ ISO-10303-21;\nHEADER;"), Ok(Format::Step));
    let settings = "gain = 3\n".repeat(60) + &"1 2\n".repeat(100);
    assert_eq!(Format::of_file(settings.as_bytes()), Ok(Format::Points));
}
