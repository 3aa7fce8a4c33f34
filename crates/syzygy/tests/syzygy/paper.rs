//! The examples of "Interpolation of syzygies for implicit matrix representations".

use implicitize_syzygy::algebra::exact::Echelon;
use implicitize_syzygy::model::parse_expressions;
use implicitize_syzygy::{Control, Monomial, Options, Search, SquareMatrix};

use super::*;

#[test]
fn dimensions_from_samples_and_formulas() {
    let cases: [(&str, &[usize]); 5] = [
        (FOLIUM, &[0, 1, 3, 5, 7]),
        (VIVIANI, &[0, 2, 5, 8, 11]),
        ("t, t^2, t^3", &[0, 3, 6, 9, 12]),
        (STEINER, &[0, 2, 9, 19, 32]),
        (ENNEPER, &[0, 0, 3, 12, 24, 39]),
    ];
    for (formula, expected) in cases {
        let (map, highest) = (map(formula), expected.len() as u32 - 1);
        let found = samples(&map, 60, &mut generator(0)).dimensions(highest, &Control::new());
        assert_eq!(found.unwrap(), expected, "{formula}");
        let columns = |nu| {
            SyzygyMatrix::with_options(&map, &Options::new().with_nu(Degree::Total(nu)))
                .unwrap()
                .columns()
        };
        assert_eq!((0..=highest).map(columns).collect::<Vec<_>>(), expected, "{formula}");
    }
}

/// Requires that the columns of `printed`, whose rows stand for `monomials`, span the same space as the matrix's.
fn assert_same_columns(formula: &str, search: Search, monomials: &[&[u32]], printed: &[&str]) {
    let planted = map(formula);
    let recovered =
        samples(&planted, 40, &mut generator(1)).recover(&Options::new().with_search(search));
    assert_eq!(recovered.as_ref(), Ok(&planted));
    let matrix = SyzygyMatrix::new(&recovered.unwrap()).unwrap();
    let names = &["x", "y", "z"][..planted.coordinates().len()];
    let linear = Monomial::up_to_degree(names.len(), 1);
    let mut vectors = vec![Vec::new(); 2 * matrix.columns()];
    for (monomial, text) in monomials.iter().zip(printed) {
        let ours =
            &matrix.entries()[matrix.monomials().binary_search(&Monomial::new(monomial)).unwrap()];
        let theirs = parse_expressions(text, names).unwrap().1;
        assert_eq!(theirs.len(), matrix.columns());
        let entries = ours.iter().cloned().map(Into::into).chain(theirs);
        for (vector, entry) in vectors.iter_mut().zip(entries) {
            let bottom = entry.denominator().leading_coefficient();
            vector.extend(
                linear
                    .iter()
                    .map(|m| Rational::from((entry.numerator().coefficient(m), bottom.clone()))),
            );
        }
    }
    let rank = |vectors: &[Vec<Rational>]| Echelon::new(vectors.to_vec(), vectors[0].len()).rank();
    assert_eq!(monomials.len(), matrix.rows());
    assert_eq!([rank(&vectors), rank(&vectors[matrix.columns()..])], [matrix.columns(); 2]);
}

#[test]
fn folium() {
    let printed = ["-x, 0, -y/3", "y, -x, 1", "0, y, -x/3"];
    assert_same_columns(FOLIUM, Search::Doubling, &[&[2], &[1], &[0]], &printed);
}

#[test]
fn viviani() {
    let printed = [
        "z + 1, x/2, 0, 0, -x/2, 0, y, 0",
        "x, 1, x/2, 0, z, -x/2, 2x, y",
        "-y, 3x/2, -y + 1, x, -x/2, z, -y, 2x",
        "0, -y, -x/2, -y - z + 1, 0, -x/2, 0, -y",
    ];
    assert_same_columns(VIVIANI, Search::Slopes, &[&[3], &[2], &[1], &[0]], &printed);
}

#[test]
fn steiner() {
    let printed = [
        "0, z, 0, 0, 0, 0, 0, -x/2, -y/2",
        "0, 0, z, 0, y, 0, 0, 1, 0",
        "-z/2, 0, 0, 0, 0, y, 0, -x/2, 0",
        "-x/2, -x, 0, z, -x, 0, 0, 0, 1",
        "1, 0, -x, 0, 0, -x, y, 0, -x/2",
        "-z/2, 0, 0, -x, 0, 0, -x, -x/2, -y/2",
    ];
    let monomials: [&[u32]; 6] = [&[0, 2], &[1, 1], &[2, 0], &[0, 1], &[1, 0], &[0, 0]];
    assert_same_columns(STEINER, Search::ThreeValues, &monomials, &printed);
}

#[test]
fn determinants_are_the_equations() {
    let control = Control::new();
    for (formula, degrees, expected) in [
        (FOLIUM, &[1, 1, 1][..], "x^3 + y^3 - 3*x*y"),
        ("t^2, t^4 + t^2", &[1, 1, 1, 1], "x^2 + x - y"),
        (STEINER, &[1, 1, 2], "x^2*y^2 + x^2*z^2 + y^2*z^2 - 2*x*y*z"),
        ("s, t, s + 2t", &[1], "x + 2*y - z"),
    ] {
        let square = SquareMatrix::new(&map(formula), &control).unwrap();
        let degree = |j: usize| square.entries().iter().map(|row| row[j].degree()).max().unwrap();
        assert_eq!((0..square.entries().len()).map(degree).collect::<Vec<_>>(), degrees);
        let equation = square.equation(&control).unwrap();
        assert_eq!(
            equation.display(&["x", "y", "z"][..equation.variables()]).to_string(),
            expected
        );
    }
}
