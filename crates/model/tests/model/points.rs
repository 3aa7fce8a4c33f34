//! Point files as programs save them, and damaged ones.

use implicitize_model::{PointError, PointReader, Rational, parse_number};

pub(crate) fn rows(reader: &mut PointReader<'_>) -> Result<Vec<Vec<Rational>>, PointError> {
    let mut rows = Vec::new();
    while let Some(row) = reader.next_row()? {
        let exact = row.exact();
        assert!(
            exact.iter().zip(row.values()).all(|(a, b)| (a.to_f64() - b).abs() <= 1e-15 * b.abs())
        );
        rows.push(exact);
    }
    Ok(rows)
}

pub(crate) fn read(
    file: impl AsRef<[u8]>,
    normals: bool,
) -> Result<Vec<Vec<Rational>>, PointError> {
    let mut reader = PointReader::new(file.as_ref())?;
    reader.select_points(normals)?;
    rows(&mut reader)
}

pub(crate) fn table(text: &str) -> Vec<Vec<Rational>> {
    text.split(';')
        .map(|row| row.split(' ').map(|cell| parse_number(cell).unwrap()).collect())
        .collect()
}

#[test]
fn dialects_read_alike() {
    for file in [
        "1.5,-2\n1234.25,0.5",
        "\u{feff}x,y\r\n1.5,-2\r\n\r\n1234.25,0.5\r\n,\r\n",
        "  1.5 \t -2  # first\n1.23425e3 1/2\n",
        "1,5 -2\n1234,25 0,5\n",
        "sep=;\nScan 7;;\nExported;2024;\nX (mm);Y (mm);\n1,5;-2;\n1.234,25;0,5;\n",
        "x\ty\nmm\tmm\n1,5\t−2\n1\u{a0}234,25\t0,5\n",
        "\"x\",\"y\",\"remark\"\n\"1.5\",\"-2\",\"two\nlines, 3\"\n\"1,234.25\",\"0.5\",\n",
        ",x,y\n0,1.5,-2\n1,1234.25,.5\n",
        "\"x\" \"y\"\n\"1\" 1.5 -2\n\"2\" 1234.25 0.5\n",
        "name,east,north\nP1,1.5,-2\nname,east,north\nP2,1234.25,0.5\n",
        "id,x,y,intensity\n7,1.5,-2,NaN\n8,1234.25,0.5,3\n",
        "//X Y Intensity\n1.5 -2 9\n1234.25 0.5 9\n",
        "Point 1\t1.5\t-2\nPoint 2\t1234.25\t0.5\nTotal\t1235.75\t-1.5\n",
        "```\n1.5,-2\n1234.25,0.5\n```\n",
        "2\n3/2 -2\n1234.25 0.5\n",
        "[(1.5, -2),\n (1234.25, 0.5)]\n",
        "ply\nformat ascii 1.0\ncomment 3\" pipe\nelement vertex 2\nproperty float x\nproperty float y\n\
         property uchar red\nelement face 1\nproperty list uchar int vertex_indices\nend_header\n\
         1.5 -2 0\n1234.25 0.5 9\n3 0 1 0\n",
    ] {
        assert_eq!(read(file, false), Ok(table("1.5 -2;1234.25 0.5")), "{file}");
        let utf16: Vec<u8> = file.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(read(utf16, false), Ok(table("1.5 -2;1234.25 0.5")), "{file}");
    }
    assert_eq!(read("1,234;5\n2;6", false), Ok(table("1.234 5;2 6")));
    assert_eq!(read("\"1,234\",5.5\n2,6", false), Ok(table("1234 5.5;2 6")));
}

#[test]
fn normals_and_colours_are_told_apart() {
    let (points, both) = (table("1.5 2 3;4 5 6"), table("1.5 2 3 0 0.6 0.8;4 5 6 1 0 0"));
    for file in [
        "1.5 2 3 0 0.6 0.8\n4 5 6 1 0 0",
        "1.5 2 3 255 0 7 0 0.6 0.8\n4 5 6 9 9 9 1 0 0",
        "nz,ny,nx,r,g,b,x,y,z\n0.8,0.6,0,1,1,1,1.5,2,3\n0,0,1,1,1,1,4,5,6",
        "Normals:0,Normals:1,Normals:2,Points:0,Points:1,Points:2\n0,0.6,0.8,1.5,2,3\n1,0,0,4,5,6",
    ] {
        assert_eq!(
            (read(file, false), read(file, true)),
            (Ok(points.clone()), Ok(both.clone())),
            "{file}"
        );
    }
    assert_eq!(read("1.5 2 3 255 0 7\n4 5 6 9 9 9", false), Ok(points));
    assert_eq!(read("1 2 3 4 5 6\n7 8 9 1 2 3", false), Ok(table("1 2 3 4 5 6;7 8 9 1 2 3")));
    assert!(read("1 2 3\n4 5 6", true).unwrap_err().to_string().contains("no normals"));
}

#[test]
fn columns_are_chosen_by_name_or_number() {
    let open = || PointReader::new("t,Y,X\n1,2,3".as_bytes()).unwrap();
    assert_eq!(open().names().unwrap(), ["t", "Y", "X"]);
    let mut reader = open();
    reader.select_coordinates(&["x", "y"]).unwrap();
    assert_eq!(rows(&mut reader), Ok(table("3 2")));
    assert_eq!(reader.notes(), ["columns not used: t"]);
    let mut reader = open();
    reader.select_columns(&["3", "t", "y"]).unwrap();
    assert_eq!(reader.select_points(false).unwrap(), ["X", "t", "Y"]);
    assert_eq!(rows(&mut reader), Ok(table("3 1 2")));
    assert!(
        open().select_columns(&["q"]).is_err() && open().select_coordinates(&["a"; 4]).is_err()
    );
}

#[test]
fn damage_is_reported_with_its_line() {
    for (file, message) in [
        ("", "no points"),
        ("x,y\n", "no points"),
        ("NaN,2\n3,4\n5,6", "line 1, column 1: `NaN`"),
        ("1,abc\n3,4\n5,6", "line 1, column 2: `abc`"),
        ("abc,1\n3,4\n5,6", "line 1, column 1: `abc`"),
        ("x,y\n1,2\n#N/A,4\n5,6", "line 3, column 1"),
        ("x,y\n1,2\n\n3,inf", "line 4, column 2: `inf`"),
        ("pos_x,pos_y,pos_z\n1,2,a\n3,4,b\n", "line 2, column 3"),
        ("x,y,z\n1,2\n3,4\n", "line 2: the row has 2 values"),
        ("1,2\n3,4,5\n6,7,8", "line 1: the row has 2 values, but the others have 3"),
        ("1,2\n3,4\n5,6,7", "line 3: the row has 3 values"),
        ("1,2,3\n4,,6\n7,8,9", "line 2: column 2 is empty"),
        ("1 2 3\n4 5 6\n7", "line 3: the row has 1 value,"),
        ("3\n1 2 3\n4 5 6", "line 3: the file ends after 2 points"),
        ("\"1,234\",5\n2,6", "decimals or thousands"),
        ("1,2\n1e999,3", "line 2: a number's size"),
        ("1,2\n1e-99999999,3", "line 2, column 1"),
        ("1,2\n\"3,4\n", "line 2: a quotation mark"),
        ("1\n2\n", "line 1: a point needs"),
        ("PK\u{3}\u{4}", "spreadsheet"),
        (
            "ply\nformat ascii 1.0\nelement vertex 2\nproperty float x\nproperty float y\nend_header\n1 2\n",
            "line 7: the file ends after 1",
        ),
        ("ply\nformat ascii 1.0\nelement vertex 2\n", "end_header"),
    ] {
        let error = read(file, false).unwrap_err().to_string();
        assert!(error.contains(message), "{file:?}: {error}");
    }
}

#[test]
fn binary_ply_is_read_in_both_byte_orders() {
    for order in ["little", "big"] {
        let header = format!(
            "ply\r\nformat binary_{order}_endian 1.0\r\nelement camera 1\r\nproperty list uchar short view\r\n\
             element vertex 2\r\nproperty float x\r\nproperty double y\r\nproperty short z\r\nend_header\r\n"
        );
        let file = |y: f64| {
            let mut file = [header.as_bytes(), &[2, 0, 0, 0, 0]].concat();
            for (x, y, z) in [(1.5f32, -0.25, -3i16), (10.0, y, 300)] {
                for mut bytes in
                    [x.to_le_bytes().to_vec(), y.to_le_bytes().to_vec(), z.to_le_bytes().to_vec()]
                {
                    if order == "big" {
                        bytes.reverse();
                    }
                    file.extend(bytes);
                }
            }
            file
        };
        assert_eq!(read(file(2.0), false), Ok(table("1.5 -0.25 -3;10 2 300")));
        assert_eq!(read(file(f64::NAN), false).unwrap_err().to_string(), "vertex 2: y is NaN");
        let whole = file(2.0);
        assert!((0..whole.len()).all(|length| read(&whole[..length], false).is_err()));
    }
}
