//! `implicitize polytope`.

use serde_json::json;

use crate::run::{corpus, run, run_with_input};

#[test]
fn the_papers_polytopes_are_predicted() {
    for (name, count) in [
        ("bicubic", 715),
        ("bour", 400),
        ("enneper", 103),
        ("cardioid", 15),
        ("hypersurface-24", 169),
    ] {
        let path = corpus(&format!("{name}.txt"));
        let found = run(&["polytope", path.to_str().unwrap(), "--count", "--json"]).json();
        assert_eq!(found[0]["lattice_points"], count, "{name}");
    }
}

#[test]
fn text_lists_both_descriptions() {
    let expected = "variables: x y\ndimension: 1\nvolume: 1\nnormalized volume: 1\nlattice points: 2\n\
        vertices: 2\n  0 2\n  3 0\nequations: 1\n  2*x + 3*y = 6\nfacets: 2\n  -x <= 0\n  x <= 3";
    assert_eq!(run(&["polytope", "x = t^2, y = t^3", "--count", "--volume"]).answer(), expected);
}

#[test]
fn respol_files_and_polynomials_give_the_same_resultant_polytope() {
    let file = run_with_input(&["polytope", "-", "--json"], "1\n3 2 |\n[[2],[1],[0],[2],[0]]\n");
    let typed = run(&[
        "polytope",
        "--resultant",
        "a x^2 + b x + c",
        "d x^2 + f",
        "--variables",
        "x",
        "--json",
    ]);
    for found in [file.json(), typed.json()] {
        assert_eq!(
            found[0]["vertices"],
            json!([[0, 0, 2, 2, 0], [0, 2, 0, 1, 1], [2, 0, 0, 0, 2]])
        );
    }
}

#[test]
fn newton_polytopes_are_summed_and_mixed() {
    assert_eq!(
        run(&["polytope", "--newton", "x^2 + y^2 - 1", "-x y - 2", "--mixed-volume"]).answer(),
        "4"
    );
    let sum = run(&[
        "polytope",
        "--newton",
        "1/x + a",
        "1 + y",
        "--variables",
        "x,y",
        "--sum",
        "--points",
        "--json",
    ]);
    assert_eq!(sum.json()[0]["points"], json!([[-1, 0], [-1, 1], [0, 0], [0, 1]]));
    let hull =
        run_with_input(&["polytope", "-", "--volume", "--json"], "0,0\n3,0\n0,1\n1,0\n").json();
    assert_eq!(hull[0]["volume"], "3/2");
    assert_eq!(hull[0]["facets"][2], json!({"normal": [1, 3], "offset": 3}));
}

#[test]
fn mistakes_are_explained() {
    let from_file = |text| run_with_input(&["polytope", "-"], text);
    from_file("2\n2 2 3\n[[0,0],[1,0],[0,0],[2,0],[0,0],[1,0],[0,1]]").fails(1, "not essential");
    from_file("1\n2 2\n[[0],[1],[0]").fails(2, "line 3, column 13");
    from_file("0,0\n1,0\n0.5,1\n").fails(2, "line 3");
    run(&["polytope", "t, t^2, t^3"]).fails(1, "dimension 1 in 3-space");
    run(&["polytope", "--newton", "1/(1 + x)"]).fails(2, "Laurent");
    run(&["polytope", "--newton", "x + y", "--mixed-volume"]).fails(2, "needs 2");
}
