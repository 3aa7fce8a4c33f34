use implicitize_model::{Format, Parameterization, PatchFile, Rational, RationalMap};

use crate::{assert_refused, patches};

const BPT: &str = "1\n1 2\n0 0 0\n0 0.5 0\n0 1 0\n1 0 0\n1 0.5 0\n1 1 0.1\n";

const OBJ: &str = "\
o saddle
v 0 0 0\nv 1 0 0\nv 0 0.5 0\nv 1 0.5 0\nv 0 1 0\nv 1 1 0.1
cstype bezier
deg 1 2
surf 0 1 0 1 1/1 2/2 3//1 \\\n -3 -2 -1
parm u 0 1\nparm v 0 1
end
";

const GEOMDL: &str = r#"{"shape": {"type": "surface", "count": 1, "data": [{
  "rational": false, "degree_u": 1, "degree_v": 2, "size_u": 2, "size_v": 3,
  "knotvector_u": [0, 0, 1, 1], "knotvector_v": [0.0, 0.0, 0.0, 1.0, 1.0, 1.0],
  "control_points": {"points": [[0,0,0], [0,0.5,0], [0,1,0], [1,0,0], [1,5e-1,0], [1,1,0.1]]}
}]}}"#;

fn map_of(formula: &str) -> RationalMap {
    formula.parse::<Parameterization>().unwrap().map().clone()
}

fn newell() -> String {
    let indices: Vec<String> = (1..=16).rev().map(|index| index.to_string()).collect();
    let vertex = |k: i32| format!("{},{},{}.0\n", k / 4, k % 4, k / 4 * (k % 4));
    format!("1\n{}\n16\n{}", indices.join(","), (0..16).rev().map(vertex).collect::<String>())
}

#[test]
fn every_format_puts_the_first_parameter_on_the_slower_index() {
    for text in [
        BPT,
        OBJ,
        GEOMDL,
        "# sizes\r\n1\r\n2 3\r\n0 0 0\t0 .5 0\t0 1 0\t\r\n\r\n1 0 0\t1 .5 0\t1 1 1e-1 # last",
        &format!("A saddle\n\n{}", BPT.replace('.', ",")),
        &BPT.replace(' ', ";").replace('.', ","),
        &BPT.replace(' ', ", "),
    ] {
        assert_eq!(patches(text)[0].map(), map_of("u, v, u v^2/10"), "{text}");
    }
    assert_eq!(patches(&newell())[0].map(), map_of("3u, 3v, 9u v"));
}

#[test]
fn a_nurbs_circle_is_exactly_round() {
    let obj = "v 1 0 0 1\nv 1 1 0 1\nv 0 1 0 2\nv -1 1 0 1\nv -1 0 0 1\n\
               cstype rat bspline\ndeg 2\ncurv 0.1 2 1 2 3 4 5\nparm u 0 0 0 1 1 2 2 2\nend";
    let pieces = patches(obj);
    let intervals: Vec<_> = pieces.iter().map(|piece| piece.knot_intervals()[0].clone()).collect();
    assert_eq!(intervals, [[(1, 10), (1, 1)], [(1, 1), (2, 1)]].map(|i| i.map(Rational::from)));
    for piece in pieces {
        let point = piece.map().evaluate(&[(2, 7).into()]).unwrap();
        assert_eq!(point.into_iter().map(Rational::square).sum::<Rational>(), 1);
    }
}

#[test]
fn kinds_are_told_from_content() {
    for (text, format) in [
        ("t^2\nt^3", Format::Formula),
        ("<t, t^2>", Format::Formula),
        ("{t, t^2}", Format::Formula),
        ("1, 2", Format::Formula),
        ("3 t + 2\n4 t - 1\n", Format::Formula),
        ("v + 1\nu v\nu", Format::Formula),
        ("m1 = t\nm2 = t^2", Format::Formula),
        ("v 0 0 0\nvp 0 1\nvp 1 1\nvp 1 0\n", Format::Obj),
        ("<path d='M0 0H1'/>", Format::Svg),
        ("m-1-1h2", Format::SvgPath),
        ("x;y\n1,5;2\n3;4\n", Format::Points),
        ("3\n1 2\n3 4\n5 6\n", Format::Points),
        ("3\n1 2 0\n3 4 0\n5 6 0\n", Format::Points),
        ("ply\nformat binary_little_endian 1.0\n\0", Format::Points),
        ("\n<?xml version=\"1.0\"?>", Format::Svg),
    ] {
        assert_eq!(Format::of(text), format, "{text}");
    }
}

#[test]
fn damage_is_named_and_placed() {
    assert_refused(&BPT.replace("0.1", "NaN"), "line 8, column 5: `NaN` is not a finite number");
    assert_refused(&BPT.replace("0 1 0\n", "0 1\n"), "line 5, column 1: expected point 3 of 6");
    assert_refused(&BPT.replace("0 1 0\n", ""), "line 2, column 1: 6 points must follow");
    assert_refused(&BPT.replacen('1', "4000000000", 1), "ends before the degrees of patch 1");
    assert_refused(&format!("{BPT}1 1\n"), "line 9, column 1: more follows");
    assert_refused(&BPT.replace("1 2", "1 2000"), "degree is past the limit");
    assert_refused(&newell().replace("16,15", "17,15"), "line 2, column 1: no vertex 17");
    assert_refused(&OBJ.replace("-3", "-7"), "line 11, column 2: expected the number of one");
    assert_refused(&OBJ.replace("bezier", "taylor"), "only the types bezier and bspline");
    assert_refused(&OBJ.replace("u 0 1", "u 1 0"), "line 10, column 1: knots must not decrease");
    assert_refused(&OBJ.replace("end", ""), "the file ends inside this `surf`");
    assert_refused("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3", "polygons are ignored");
    assert_refused(&GEOMDL.replace("[0, 0, 1, 1]", "[0, 1]"), "data[0].knotvector_u: 4 knots");
    assert_refused(&GEOMDL.replace("]]}", "]], \"weights\": [1,1,0,1,1,1]}"), "weight 3 is 0");
}

#[test]
fn truncated_files_are_refused() {
    for text in [BPT, OBJ, GEOMDL, &newell()] {
        // The last number may lose digits unnoticed.
        for length in 0..text.len() - 3 {
            assert!(text[..length].parse::<PatchFile>().is_err(), "{}", &text[..length]);
        }
    }
}
