//! Resultants and discriminants against known answers, determinants, and each other's methods.

use implicitize_chow::algebra::{Monomial, Random, exact::Echelon};
use implicitize_chow::{
    Certainty, Control, Eliminant, EliminationError as Error, EliminationMethod as Method,
    EliminationOptions as Options, ErrorKind, Polynomial, Polynomials, Rational, discriminant,
    resultant,
};
use itertools::Itertools;
use rand::RngExt;

type Job = fn(&Polynomials, &Options) -> Result<Eliminant, Error>;

fn run(job: Job, text: &str, variables: &str, options: &Options) -> Result<Eliminant, Error> {
    job(&Polynomials::parse(text, &variables.split(',').collect_vec())?, options)
}

fn printed(job: Job, text: &str, variables: &str) -> String {
    let [values, kernel] = [Method::Values, Method::Kernel]
        .map(|method| run(job, text, variables, &Options::new().with_method(method)).unwrap());
    assert_eq!(values.polynomial(), kernel.polynomial(), "{text}");
    values.to_string()
}

fn dense() -> Options {
    Options::new().with_dense_supports(true)
}

/// Polynomials with these supports and a symbol for each coefficient.
fn generic(supports: &[Vec<Monomial>]) -> Polynomials {
    let count = supports.iter().map(Vec::len).sum();
    with_coefficients(supports, &(0..count).map(|i| Polynomial::variable(count, i)).collect_vec())
}

fn with_coefficients(
    supports: &[Vec<Monomial>],
    coefficients: &[Polynomial<Rational>],
) -> Polynomials {
    let (variables, symbols) = (supports[0][0].len(), coefficients[0].variables());
    let mut coefficients = coefficients.iter();
    let build = |support: &Vec<Monomial>| {
        let terms = support.iter().zip(coefficients.by_ref()).flat_map(|(own, coefficient)| {
            coefficient
                .terms()
                .iter()
                .map(|(m, c)| (Monomial::new(&[&own[..], m].concat()), c.clone()))
        });
        Polynomial::from_terms(variables + symbols, terms)
    };
    let names = (0..symbols).map(|i| format!("c{i}")).collect();
    Polynomials::new(supports.iter().map(build).collect(), variables, names).unwrap()
}

fn random_support(
    count: usize,
    variables: usize,
    reach: u32,
    random: &mut Random,
) -> Vec<Monomial> {
    let point = |_| (0..variables).map(|_| random.random_range(0..=reach)).collect::<Monomial>();
    (0..).map(point).unique().take(count).collect()
}

/// A nonzero polynomial in two symbols, most often a small number.
fn random_coefficient(random: &mut Random) -> Polynomial<Rational> {
    let support = match random.random_range(0..4) {
        0 => random_support(random.random_range(1..3), 2, 1, random),
        _ => vec![Monomial::one(2)],
    };
    let values = [(1, 1), (1, 1), (-1, 1), (2, 1), (-2, 1), (1, 3)];
    Polynomial::from_terms(
        2,
        support.into_iter().map(|m| (m, values[random.random_range(0..6)].into())),
    )
}

#[test]
fn kalinkas_examples() {
    assert_eq!(
        printed(resultant, "a2*x^2 + a1*x + a0, b1*x^2 + b0", "x"),
        "a0^2*b1^2 - 2*a0*a2*b0*b1 + a1^2*b0*b1 + a2^2*b0^2"
    );
    let cubic = "c1*t1 + c2*t2 + c3*t1*t2 + c4*t1^2 + c5*t1^3";
    assert_eq!(printed(discriminant, cubic, "t1,t2"), "c1*c3^2 + c2^2*c5 - c2*c3*c4");
}

#[test]
fn classical_signs_and_contents() {
    for (text, variables, expected) in [
        ("a*x^2 + b*x + c", "x", "-4*a*c + b^2"),
        ("a*x^2 + b*x*y + c*y^2", "x,y", "-4*a*c + b^2"),
        ("a*x + b + c/x", "x", "-4*a*c + b^2"),
        ("a*x^4 + b*x^2 + c", "x", "-4*a*c + b^2"),
        ("x^5 + a*x + b", "x", "256*a^5 + 3125*b^4"),
        ("x^2 + x/2 + 1/3", "x", "-13/12"),
        ("(x - 1)^2*(x + a)", "x", "0"),
        ("a*x*y + b*x + c*y + d", "x,y", "a*d - b*c"),
    ] {
        assert_eq!(printed(discriminant, text, variables), expected);
    }
    assert_eq!(printed(resultant, "a*x + b*y, c*x + d*y", "x,y"), "a*d - b*c");
    assert_eq!(printed(resultant, "a*x^2 + b, c*x^2 + d", "x"), "a*d - b*c");
    let classical = |job, text, variables| run(job, text, variables, &dense()).unwrap().to_string();
    assert_eq!(classical(resultant, "x^2, y^3, z", "x,y,z"), "1");
    assert_eq!(classical(resultant, "x^2 + 1, x^2 - 1", "x"), "4");
    assert_eq!(classical(discriminant, "x^2 + c", "x"), "-4*c");
    assert_eq!(classical(discriminant, "y^2 - x^3 - a*x - b", "x,y"), "64*a^3 + 432*b^2");
    assert_eq!(classical(discriminant, "y^2 - x^3 - a*x^2", "x,y"), "0");
}

#[test]
fn generic_term_counts() {
    let terms = |job: Job, supports: &[Vec<Monomial>]| {
        let answer = job(&generic(supports), &Options::new()).unwrap();
        assert_eq!(answer.polynomial().clear_denominators().0.content(), 1);
        answer.polynomial().terms().len()
    };
    for (degree, count) in (4..).zip([16, 59, 246, 1103, 5247]) {
        assert_eq!(terms(discriminant, &[Monomial::up_to_degree(1, degree)]), count);
    }
    let cube = (0..3).map(|_| 0..2).multi_cartesian_product().map(Monomial::from_iter).collect();
    assert_eq!(terms(discriminant, &[cube]), 12);
    assert_eq!(terms(discriminant, &[Monomial::of_degree(3, 3)]), 2040);
    assert_eq!(terms(resultant, &vec![Monomial::of_degree(3, 2); 3]), 21894);
    assert_eq!(terms(resultant, &vec![Monomial::of_degree(5, 1); 5]), 120);
}

/// Coefficients are listed from the highest.
fn sylvester(f: &[Rational], g: &[Rational]) -> Rational {
    let size = f.len() + g.len() - 2;
    let shifts = |row: &[Rational]| {
        let entry = |shift, j: usize| j.checked_sub(shift).and_then(|k| row.get(k)).cloned();
        let shifted = |shift| (0..size).map(|j| entry(shift, j).unwrap_or_default()).collect();
        (0..size + 1 - row.len()).map(shifted).collect_vec()
    };
    Echelon::new([shifts(f), shifts(g)].concat(), size).determinant()
}

#[test]
fn one_variable_agrees_with_sylvesters_determinant() {
    for seed in 0..60 {
        let random = &mut Control::new().random(seed);
        let lengths = [random.random_range(3..9), random.random_range(2..7)];
        let supports = lengths.map(|n| (0..n).rev().map(|k| Monomial::new(&[k])).collect_vec());
        let mut coefficients =
            (0..lengths[0] + lengths[1]).map(|_| random_coefficient(random)).collect_vec();
        let options = if seed % 2 == 0 { Options::new() } else { dense() };
        if seed % 2 == 1 {
            coefficients[random.random_range(1..lengths[0] as usize)] = Polynomial::zero(2);
        }
        // Some leading coefficients vanish at this point.
        let point = [Rational::from(seed % 3), Rational::from(-1)];
        let values = coefficients.iter().map(|c| c.evaluate(&point)).collect_vec();
        let (f, g) = values.split_at(supports[0].len());
        let found = resultant(&with_coefficients(&supports, &coefficients), &options).unwrap();
        assert_eq!(found.polynomial().evaluate(&point), sylvester(f, g));

        let found =
            discriminant(&with_coefficients(&supports[..1], &coefficients), &options).unwrap();
        let derivative = (1..f.len()).rev().zip(f).map(|(k, c)| c.clone() * k).collect_vec();
        let sign = if derivative.len() % 4 < 2 { 1 } else { -1 };
        assert_eq!(found.polynomial().evaluate(&point) * &f[0] * sign, sylvester(f, &derivative));
    }
}

/// Both methods agree on the generic answer, and values give that answer at special coefficients.
fn methods_agree(job: Job, supports: &[Vec<Monomial>], random: &mut Random) -> bool {
    let [values, kernel] = [Method::Values, Method::Kernel].map(|m| Options::new().with_method(m));
    let expected = match job(&generic(supports), &kernel) {
        Err(Error::Defective | Error::Count { .. } | Error::Polytope(_)) => return false,
        answer => answer.unwrap().polynomial().clone(),
    };
    assert_eq!(*job(&generic(supports), &values).unwrap().polynomial(), expected, "{supports:?}");
    // Modulo tiny primes, and by the formula for a circuit where that applies.
    let stressed = Options::new().with_control(Control::new().with_stress());
    assert_eq!(*job(&generic(supports), &stressed).unwrap().polynomial(), expected, "{supports:?}");
    let coefficients = (0..expected.variables()).map(|_| random_coefficient(random)).collect_vec();
    let special = job(&with_coefficients(supports, &coefficients), &values).unwrap();
    assert_eq!(*special.polynomial(), expected.compose(&coefficients), "{supports:?}");
    true
}

#[test]
fn sparse_resultants_agree_with_the_kernel() {
    let agree = |&seed: &u64| {
        let random = &mut Control::new().random(seed);
        let (variables, reach) = if seed % 3 == 0 { (3, 1) } else { (2, 2) };
        let draw = |_| random_support(random.random_range(2..4), variables, reach, random);
        methods_agree(resultant, &(0..=variables).map(draw).collect_vec(), random)
    };
    assert!((0..60).filter(agree).count() > 30);
}

#[test]
fn sparse_discriminants_agree_with_the_kernel() {
    let agree = |&seed: &u64| {
        let random = &mut Control::new().random(seed);
        let (variables, reach) = [(1, 7), (2, 2), (2, 2), (3, 1)][seed as usize % 4];
        let count = variables + random.random_range(2..5);
        methods_agree(discriminant, &[random_support(count, variables, reach, random)], random)
    };
    assert!((0..32).filter(agree).count() > 24);
}

#[test]
fn trivial_cases_get_the_classical_answer() {
    for (job, text, variables, expected) in [
        (resultant as Job, "x + 5, x^3", "x", "-125"),
        (resultant, "x^3, x + 5", "x", "125"),
        (resultant, "3, x^2 + 1", "x", "9"),
        (resultant, "2x^3 + 3, a/2", "x", "1/8*a^3"),
        (resultant, "3, 5", "x", "1"),
        (resultant, "x, y + 1, x + y + c", "x,y", "c - 1"),
        (resultant, "x^2 + y, a, y^3 - x", "x,y", "a^6"),
        (discriminant, "2x + 3", "x", "1"),
        (discriminant, "x^2 + c", "x", "-4*c"),
        (discriminant, "x^3 - 2", "x", "-108"),
    ] {
        let [unasked, asked] =
            [Options::new(), dense()].map(|o| run(job, text, variables, &o).unwrap());
        assert_eq!([unasked.to_string(), asked.to_string()], [expected; 2], "{text}");
        assert!(unasked.notes()[0].contains("classical") && asked.notes().is_empty(), "{text}");
    }
}

#[test]
fn a_zero_answer_has_its_reason() {
    for (job, text, variables, options, reason) in [
        (
            resultant as Job,
            "(x - 1)(x + a), (x - 1)(x + b)",
            "x",
            Options::new(),
            "common factor x - 1",
        ),
        (resultant, "x + 1, x - x", "x", Options::new(), "polynomial 2 is zero"),
        (resultant, "x + y, x - a y, x y + y", "x,y", dense(), "common root at the origin"),
        (
            resultant,
            "x + y - 2, x + a y - a - 1, x y - 1",
            "x,y",
            Options::new(),
            "common root for all",
        ),
        (discriminant, "(x - a)^2 (x + 1)", "x", Options::new(), "repeated factor x - a"),
        (discriminant, "y^2 - x^3 - a x^2", "x,y", dense(), "singular point"),
    ] {
        let found = run(job, text, variables, &options).unwrap();
        assert!(
            found.polynomial().is_zero() && found.notes()[0].contains(reason),
            "{:?}",
            found.notes()
        );
    }
}

#[test]
fn a_resultant_is_multiplicative_and_ignores_a_shift() {
    for seed in 0..20 {
        let random = &mut Control::new().random(seed);
        let [f, g, h] = [(); 3].map(|()| {
            let powers = 0..=random.random_range(0..4);
            let term = |k| format!("({})*X^{k}", random_coefficient(random).display(&["a", "b"]));
            format!("({})", powers.map(term).join(" + "))
        });
        let control = if seed % 2 == 0 { Control::new() } else { Control::new().with_stress() };
        let of = |text: String, x: &str| {
            // Both symbols are named, so that all answers have the same variables.
            let text = format!("0*a*b + {}", text.replace('X', x));
            run(resultant, &text, "x", &dense().with_control(control.clone()))
                .unwrap()
                .polynomial()
                .clone()
        };
        let product = of(format!("{f}, {h}"), "x") * of(format!("{g}, {h}"), "x");
        assert_eq!(of(format!("{f}*{g}, {h}"), "(x + a - 1)"), product, "{f}, {g}, {h}");
    }
}

#[test]
fn a_circuit_of_high_degree_is_a_binomial() {
    let found = run(discriminant, "a x^100 + b y^77 + c x y + d", "x,y", &Options::new()).unwrap();
    let support = found.polynomial().support().map(|monomial| monomial.to_vec()).collect_vec();
    assert_eq!(support, [[77, 100, 0, 7523], [0, 0, 7700, 0]]);
    // With these coefficients the curve is singular at (1, 1).
    assert_eq!(found.polynomial().evaluate(&[77, 100, -7700, 7523].map(Rational::from)), 0);
}

#[test]
fn many_symbols_are_refused_only_for_many_terms() {
    let line = Monomial::up_to_degree(1, 1);
    let few = resultant(&generic(&[line, Monomial::up_to_degree(1, 40)]), &Options::new());
    assert_eq!(few.unwrap().polynomial().terms().len(), 41);
    let many = discriminant(&generic(&[Monomial::up_to_degree(1, 150)]), &Options::new());
    assert_eq!(many.unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_degenerate_face_does_not_hide_the_value() {
    let text = "(x + 1)^2 + y*(x^2 + a*x + 3) + y^2*(x + 2)";
    assert_ne!(printed(discriminant, text, "x,y"), "0");
}

#[test]
fn large_numeric_problems_need_no_generic_answer() {
    let roots = (1..=40).map(|root| format!("(x - {root})")).join("*");
    let differences = (1..=40).array_combinations().map(|[a, b]| Rational::from((a - b) * (a - b)));
    let found = run(discriminant, &roots, "x", &Options::new().with_proof(true)).unwrap();
    assert_eq!(found.polynomial().leading_coefficient(), differences.product::<Rational>());
    assert_eq!(found.certainty(), Certainty::Proved);

    // A resultant is multiplicative, and here the common roots of the first two are a grid.
    let text = "(x - 1)*(x - 2)*(x + 3), (y - 1)*(y + 2)*(y - 5), x^3*y + y^2 - c";
    let grid = [1, 2, -3].into_iter().cartesian_product([1, -2, 5]);
    let factor =
        |(x, y): (i32, i32)| Polynomial::univariate([x.pow(3) * y + y * y, -1].map(Rational::from));
    let expected = grid.map(factor).reduce(|a, b| a * b).unwrap();
    assert_eq!(*run(resultant, text, "x,y", &dense()).unwrap().polynomial(), expected);
}

#[test]
fn problems_without_an_answer_say_why() {
    let huge = (0..=30).map(|k| format!("a{k}*x^{k}")).join(" + ");
    let small = Options::new().with_control(Control::new().with_max_memory(1 << 20));
    for (job, text, variables, kind, message) in [
        (discriminant as Job, "a*x + b*y + c", "x,y", ErrorKind::NoAnswer, "defective"),
        (discriminant, "a + 3", "x", ErrorKind::BadInput, "no variable occurs"),
        (discriminant, "a*x^2 + b*x + c + d*y", "x,y", ErrorKind::NoAnswer, "defective"),
        (
            discriminant,
            "(a + b*x + c*y) + z*(d + f*x + g*y)",
            "x,y,z",
            ErrorKind::NoAnswer,
            "defective",
        ),
        (discriminant, "x, x + 1", "x", ErrorKind::BadInput, "one polynomial"),
        (discriminant, &huge, "x", ErrorKind::Limit, "terms"),
        (resultant, "x + a, x + b, x + y + c", "x,y", ErrorKind::NoAnswer, "not essential"),
        (resultant, "x + y + 1, x - y", "x,y", ErrorKind::BadInput, "takes 3 polynomials"),
        (resultant, "x + y + 1, x - x", "x,y", ErrorKind::BadInput, "polynomial 2 is zero"),
        (resultant, "x + 1, x/a + 1", "x", ErrorKind::BadInput, "multiply it by a"),
    ] {
        let error = run(job, text, variables, &small).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(message), "{text}: {error}");
    }
}
