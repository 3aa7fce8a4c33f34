//! Emiris, Kalinka and Konaxis, Geometric operations using sparse interpolation matrices: Examples 1 to 8.

use anyhow::{Context, Result, ensure};
use implicitize_algebra::{Control, Monomial, Rational};
use implicitize_interp::{ExactMatrix, InterpolationMatrix, MatrixOptions};
use implicitize_model::parse_number;
use implicitize_polytope::Polytope;
use itertools::Itertools;

use super::example::Example;
use crate::harness::{Bench, Cell, Table};

struct Case {
    name: &'static str,
    /// The vertices of the paper's polytope.
    polytope: &'static [&'static [i64]],
    columns: usize,
    corank: usize,
    /// Query points, and the sign of the normalised equation there.
    queries: &'static [(&'static str, i32)],
    /// The paper's seconds for the equation, membership and sidedness.
    paper: [Option<f64>; 3],
    remark: &'static str,
}

#[rustfmt::skip]
const CASES: [Case; 8] = [
    Case {
        name: "base-point-quadric", columns: 10, corank: 1, paper: [None; 3], remark: "",
        polytope: &[&[2, 0, 0], &[0, 2, 0], &[0, 0, 2], &[0, 0, 0]],
        queries: &[("0,2,0", 0), ("2,0,0", 1), ("0,1,0", -1)],
    },
    Case {
        name: "sphere", columns: 22, corank: 3, paper: [None; 3], remark: "the paper excludes sidedness at corank 3",
        polytope: &[&[2, 0, 0], &[4, 0, 0], &[0, 2, 0], &[0, 4, 0], &[2, 0, 2], &[0, 2, 2]],
        queries: &[("2/3,2/3,1/3", 0), ("1,1,1", 1), ("0,0,0", -1)],
    },
    Case {
        name: "bour", columns: 400, corank: 1, paper: [Some(5.7), Some(5.4), Some(250.0)],
        remark: "the paper reads the sign modulo primes, and is inconclusive",
        polytope: &[&[3, 2, 2], &[9, 0, 4], &[0, 12, 0], &[0, 0, 16], &[4, 4, 0], &[0, 0, 6], &[8, 4, 0], &[0, 8, 0], &[3, 0, 4], &[0, 2, 4]],
        queries: &[("-1,3,2", 1), ("10,-1/2,5", 1), ("2,-3,6", -1)],
    },
    Case {
        name: "cardioid", columns: 15, corank: 1, paper: [Some(0.01), None, None], remark: "",
        polytope: &[&[0, 0], &[0, 4], &[4, 0]],
        queries: &[("1,0", 0), ("0,0", -1), ("-1/3,1/3", -1)],
    },
    Case {
        name: "enneper", columns: 103, corank: 1, paper: [Some(0.3), Some(0.41), Some(90.0)], remark: "",
        polytope: &[&[0, 2, 0], &[6, 0, 0], &[0, 6, 0], &[0, 0, 9], &[2, 0, 0], &[0, 0, 1]],
        queries: &[("2,2,0", 0), ("4,2,-12", -1), ("2,5,1", 1), ("-1,3,2", -1)],
    },
    Case {
        name: "bicubic", columns: 715, corank: 1, paper: [Some(42.0), Some(68.0), Some(1677.0)],
        remark: "the paper gives no query points, and its sidedness is inconclusive",
        polytope: &[&[0, 0, 0], &[18, 0, 0], &[0, 18, 0], &[0, 0, 9]],
        queries: &[("-1,0,0", 0)],
    },
    Case {
        name: "bourgain", columns: 6, corank: 1, paper: [None; 3], remark: "",
        polytope: &[&[0, 0, 1, 1], &[1, 0, 0, 1], &[0, 1, 0, 0], &[0, 0, 1, 0], &[1, 0, 0, 2], &[0, 1, 0, 1]],
        queries: &[("1,1,1,1", 0), ("2,-5,1,1", 1), ("-1,3,2,-4", -1)],
    },
    Case {
        name: "hypersurface-24", columns: 169, corank: 34, paper: [None, None, Some(0.3)],
        remark: "the paper is wrong: the map is two-to-one, so its \"non-singular\" determinants are rounding noise",
        polytope: &[&[24, 0, 0, 0], &[0, 12, 0, 0], &[0, 0, 8, 0], &[0, 0, 0, 6]],
        queries: &[("2,5,1,0", 1), ("-1,3,2,-4", 1)],
    },
];

pub(super) fn run(bench: &Bench) -> Result<Vec<Table>> {
    let caption = "The exact matrix on the paper's own polytope. Membership (by rank) and sidedness (by the stored row) are \
        for one point, once the matrix is factorised; the paper factorises for each query. Columns marked \"paper\" are \
        Maple 14 on a 3.3 GHz Core i5-2500, from the text of the examples.";
    let columns = [
        "example",
        "degree",
        "columns",
        "corank",
        "equation",
        "paper equation",
        "with normals",
        "points with normals",
        "membership",
        "paper membership",
        "sidedness",
        "paper sidedness",
        "remark",
    ];
    let mut table = Table::new("Geometric operations, Examples 1 to 8", caption, &columns);
    for case in &CASES {
        table.push(row(bench, case).context(case.name)?);
    }
    Ok(vec![table])
}

fn row(bench: &Bench, case: &Case) -> Result<Vec<Cell>> {
    let (example, control) = (Example::load(case.name)?, Control::new());
    let vertices = case.polytope.iter().map(|vertex| vertex.to_vec()).collect_vec();
    let points = Polytope::from_points(&vertices, &control)?.lattice_points(&control)?;
    let options = MatrixOptions::new().with_support(
        points.iter().map(|point| point.iter().map(|&e| e as u32).collect::<Monomial>()),
    );
    let build = |options: MatrixOptions| {
        let (matrix, seconds) = bench.time(|| ExactMatrix::sample(&example.exact, &options));
        let matrix = matrix?;
        let shape = (matrix.support().len(), matrix.corank());
        ensure!(shape == (case.columns, case.corank), "the columns and corank are {shape:?}");
        example.check("the matrix", &matrix.equation().context("no kernel")?.normalized())?;
        Ok((matrix, Cell::Seconds(seconds)))
    };
    let ((matrix, plain), (fewer, normals)) =
        (build(options.clone())?, build(options.with_normals(true))?);
    let (mut membership, mut sidedness) = (0.0, 0.0);
    for &(text, sign) in case.queries {
        let point: Vec<Rational> = text.split(',').map(parse_number).try_collect()?;
        let (member, seconds) = bench.time(|| matrix.contains(&point));
        membership += seconds / case.queries.len() as f64;
        let (side, seconds) =
            bench.time(|| matrix.last_pivot(&point).map(|value| value.cmp0() as i32));
        sidedness += seconds / case.queries.len() as f64;
        // The rank test is blind on a coordinate plane when the whole kernel has that coordinate as a factor.
        let is_covered = case.corank == 1 || point.iter().all(|x| *x != 0);
        ensure!(
            side == Some(sign) && (member == (sign == 0) || !is_covered),
            "a wrong answer at {text}"
        );
    }
    let [paper_equation, paper_membership, paper_sidedness] =
        case.paper.map(|time| time.map_or(Cell::Empty, Cell::Seconds));
    Ok(vec![
        case.name.into(),
        example.expected()?.degree().into(),
        case.columns.into(),
        case.corank.into(),
        plain,
        paper_equation,
        normals,
        fewer.points().into(),
        Cell::Seconds(membership),
        paper_membership,
        Cell::Seconds(sidedness),
        paper_sidedness,
        case.remark.into(),
    ])
}
