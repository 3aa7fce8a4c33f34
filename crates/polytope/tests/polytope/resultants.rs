//! Resultant polytopes and ResPol's format.

use crate::{hull, random_points};
use implicitize_polytope::{Control, Error, Polytope, System, mixed_volume};
use itertools::Itertools;

fn polytope(text: &str) -> Result<Polytope, Error> {
    text.parse::<System>()?.resultant_polytope(&Control::new())
}

/// Gelfand, Kapranov and Zelevinsky: C(m + n, n) vertices and m n + 3 facets.
#[test]
fn sylvester_polytopes_have_the_known_faces() {
    for (m, n, vertices) in [(2, 2, 6), (2, 3, 10), (3, 3, 20), (4, 4, 70), (5, 6, 462)] {
        let supports = [m, n].map(|degree| (0..=degree).map(|power| vec![power]).collect_vec());
        let found =
            System::generic(&supports).unwrap().resultant_polytope(&Control::new()).unwrap();
        assert_eq!(found.dimension() as i64, m + n - 1);
        assert_eq!((found.vertices().len(), found.facets().len() as i64), (vertices, m * n + 3));
    }
}

#[test]
fn linear_forms_give_the_permutation_matrices() {
    let simplex = "[0,0] [1,0] [0,1] ".repeat(3);
    let matrix = |order: Vec<usize>| (0..9).map(|i| i64::from(order[i / 3] == i % 3)).collect_vec();
    let expected = (0..3).permutations(3).map(matrix).sorted().collect_vec();
    assert_eq!(polytope(&format!("2\n3 3 3 |\n[{simplex}]")).unwrap().vertices(), expected);
}

#[test]
fn projections_and_degrees_agree_with_the_whole_polytope() {
    let control = Control::new();
    let mut essential = 0;
    for seed in 0..25 {
        let random = &mut control.random(seed);
        let supports = (0..3).map(|_| random_points(3, 2, 3, random)).collect_vec();
        let Ok(whole) = System::generic(&supports).unwrap().resultant_polytope(&control) else {
            continue;
        };
        essential += 1;
        let kept = [7, 0, 4, 1];
        let shadow = whole.vertices().iter().map(|vertex| kept.map(|i| vertex[i]).to_vec());
        let projected = System::projected(&supports, &kept).unwrap().resultant_polytope(&control);
        assert_eq!(projected.unwrap(), hull(&shadow.collect_vec()));

        let others = |i: usize| [1, 2].map(|step| hull(&supports[(i + step) % 3]));
        let volumes = [0, 1, 2].map(|i| mixed_volume(&others(i), &control).unwrap());
        for vertex in whole.vertices() {
            let degrees = vertex.chunks(3).map(|block| block.iter().sum::<i64>()).collect_vec();
            assert!(
                (1..3).all(|i| volumes[i].clone() * degrees[0] == volumes[0].clone() * degrees[i])
            );
        }
    }
    assert!(essential > 15);
}

#[test]
fn a_sublattice_does_not_inflate_the_polytope() {
    assert_eq!(
        polytope("1 3 2 | [[0],[3],[6],[5],[11]]"),
        polytope("1 3 2 | [[0],[1],[2],[0],[2]]")
    );
}

#[test]
fn without_a_bar_the_first_coefficients_are_kept() {
    let points = "[[0],[1],[2],[0],[3]]";
    let expected = polytope(&format!("1\n3 2 | 0 3\n{points}|")).unwrap();
    assert_eq!(polytope(&format!("\u{feff}1\r\n3 2 # sizes\r\n{points}\r\n")).unwrap(), expected);
    assert_eq!(expected.vertices(), [[0, 1], [0, 2], [3, 0]]);
}

#[test]
fn supports_that_are_not_essential_are_named() {
    let error = polytope("2 2 3 2 [[0,0],[1,0], [0,0],[1,0],[0,1], [0,0],[2,0]]").unwrap_err();
    assert_eq!(error, Error::NotEssential { essential: vec![0, 2], count: 3 });
    let error = polytope("2 2 2 2 [[0,0],[1,0], [0,0],[1,0], [0,0],[2,0]]").unwrap_err();
    assert_eq!(error, Error::NotEssential { essential: vec![], count: 3 });
}

#[test]
fn malformed_files_are_located() {
    for (text, message) in [
        ("1\n2 2\n[[0],[1],[0]]", "line 3, column 13: expected point 4 of the 4"),
        ("1\n2 2\n[[0],[1,2]]", "line 3, column 9: expected ']' after 1 coordinates"),
        ("1\n2 2\n[[0],[1.5]", "line 3, column 7: expected a 64-bit integer"),
        ("1\n2 0\n[[0]]", "line 2, column 3: expected 2 positive support sizes"),
        ("4000000000\n2", "line 2, column 2: expected 4000000001 positive"),
        ("1\n2 2 | 4\n[[0],[1],[0],[1]]", "there is no coefficient 4"),
    ] {
        let error = polytope(text).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}
