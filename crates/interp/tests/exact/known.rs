use std::fs;
use std::path::Path;

use implicitize_interp::algebra::modular::{Field, primes};
use implicitize_interp::algebra::{Integer, Monomial};
use implicitize_interp::{Error, Method, Options};

use crate::{check, solve};

#[test]
fn the_papers_examples_give_their_equations() {
    let corpus = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/corpus")).unwrap();
    let answers = corpus.map(|entry| entry.unwrap().path());
    let answers: Vec<_> =
        answers.filter(|path| path.extension().is_some_and(|e| e == "expected")).collect();
    assert_eq!(answers.len(), 23);
    for path in answers {
        let formula = fs::read_to_string(path.with_extension("txt")).unwrap();
        for &method in Method::ALL {
            let found = solve(&formula, &Options::new().with_method(method).with_proof(true));
            assert_eq!(
                found.unwrap().to_string(),
                fs::read_to_string(&path).unwrap().trim(),
                "{method}"
            );
        }
    }
}

#[test]
fn degenerate_maps_give_no_extraneous_factor_and_no_power() {
    check("x = t^6, y = t^9", "x^3 - y^2");
    check("x = (t^3 + t)^2, y = (t^3 + t)^3 + 1", "x^3 - y^2 + 2*y - 1");
    check("x = s^2, y = t^2, z = s^2 t^2 + 1", "x*y - z + 1");
    check("x = s + u, y = t u, z = (s + u)^2 + t u", "x^2 + y - z");
    check("x = s, y = t, z = 7/3", "3*z - 7");
    check("x = s, y = 0, z = t", "y");
    check("x = cos(s + t), y = sin(s + t), z = u", "x^2 + y^2 - 1");
    check("x = s/t, y = 1/s, z = t", "x*y*z - 1");
    check("x = s^2/(s t + s), y = s t/(s t + s), z = t^2/(s t + s)", "x*z - y^2");
}

#[test]
fn coefficients_built_from_the_working_primes_do_no_harm() {
    for count in [1, 2, 7, 40] {
        // The largest primes, and those that the stress switch starts with.
        let fields = primes().take(count).chain((64..).filter_map(Field::new).take(count));
        let product: Integer = fields.map(|field| Integer::from(field.prime())).product();
        let (above, below) = (product.clone() + 1, product.clone() - 1);
        check(&format!("x = t, y = {product} t^2 + t"), &format!("{product}*x^2 + x - y"));
        check(
            &format!("x = t/{product}, y = t^2"),
            &format!("{}*x^2 - y", product.clone().square()),
        );
        // Modulo these primes a term vanishes, or the dimension drops, though no coefficient does.
        check(&format!("x = t^2 + t, y = t^2 + {above} t"), &parabola(&product));
        check(
            &format!("x = s + t, y = s - {below} t, z = (s + t)^2 + t"),
            &format!("{product}*x^2 + x - y - {product}*z"),
        );
    }
}

/// With y - x = p t: (y - x)^2 + p (y - x) = p^2 x.
fn parabola(p: &Integer) -> String {
    format!("x^2 - 2*x*y + y^2 - {}*x + {p}*y", p.clone().square() + p)
}

#[test]
fn the_automatic_choice_reaches_the_structured_methods() {
    let method = |formula| solve(formula, &Options::new()).unwrap().method();
    assert_eq!(method("x = t, y = s, z = s^9000/(1 + t^7000)"), Method::Direct);
    assert_eq!(method(include_str!("../corpus/bicubic.txt")), Method::Syzygy);
    assert_eq!(
        method("x = s t^5 - s t^3 - t, y = s^3 - s t - t^2 - 1, z = s^2 t^2 - s"),
        Method::Slices
    );
    assert_eq!(method("x = t^15 - 3t^2 - t + 1, y = t^23 + t^11 + t^3 - t - 2"), Method::Syzygy);
    assert_eq!(method("x = t^94 - t^2 + 1, y = t^120 + t^22 - t^2"), Method::Slices);
}

#[test]
fn loose_predictions_are_trimmed_to_the_same_answer() {
    for formula in [
        "x = cos(2u) cos(v), y = sin(2u) cos(v) + sin(v), z = sin(u) + cos(2v)",
        "x = (s^3 + s + 1)(t^2 + 2t), y = (s^3 + s + 1)(t^3 - 1), z = s^3 - 2s^2",
        "x = (a + b) cos t - b cos 4t, y = (a + b) sin t - b sin 4t",
        "x = 1 + a1 t + a2 t^2 + t^3, y = b0 + b1 t + t^2 + b3 t^3",
    ] {
        let plain = solve(formula, &Options::new().with_method(Method::Kernel)).unwrap();
        for method in [Method::Auto, Method::Slices] {
            let found = solve(formula, &Options::new().with_method(method)).unwrap();
            assert_eq!(found.polynomial(), plain.polynomial(), "{method} on {formula}");
        }
    }
}

#[test]
fn many_constants_give_the_equation_of_each_member() {
    let cyclide = |[a, b, c, d]: [&str; 4]| {
        let w = format!("({a} - {c}*cos(u)*cos(v))");
        format!(
            "x = ({d}*({c} - {a}*cos(u)*cos(v)) + {b}^2*cos(u))/{w}, \
             y = {b}*sin(u)*({a} - {d}*cos(v))/{w}, z = {b}*sin(v)*({c}*cos(u) - {d})/{w}"
        )
    };
    let family = solve(&cyclide(["a", "b", "c", "d"]), &Options::new()).unwrap().into_polynomial();
    let member =
        solve(&cyclide(["7", "3", "2", "5"]), &Options::new().with_method(Method::Kernel)).unwrap();
    let fixed =
        (3..).zip([7, 3, 2, 5]).fold(family, |rest, (i, value)| rest.substitute(i, &value.into()));
    assert_eq!(fixed.normalized(), member.polynomial().embed(7, &[0, 1, 2]));
}

#[test]
fn a_callers_support_needs_only_some_multiple() {
    let on = |support: &[[u32; 2]]| {
        let options =
            Options::new().with_support(support.iter().map(|powers| Monomial::new(powers)));
        solve("x = t, y = t^2", &options).map(|equation| equation.to_string())
    };
    assert_eq!(on(&[[0, 1], [2, 0], [5, 5]]), Ok("x^2 - y".into()));
    // Only x (x^2 - y)(x^2 + y) lies on these.
    assert_eq!(on(&[[5, 0], [1, 2]]), Ok("x^2 - y".into()));
    assert_eq!(on(&[[0, 0], [1, 0], [0, 1]]), Err(Error::SupportTooSmall { monomials: 3 }));
    let misshapen = solve("x = t, y = t^2", &Options::new().with_support([Monomial::one(3)]));
    assert_eq!(misshapen, Err(Error::SupportShape { expected: 2, found: 3 }));
}

#[test]
fn other_codimensions_are_named() {
    let error = |formula| solve(formula, &Options::new()).unwrap_err();
    assert_eq!(error("x = s, y = t"), Error::FillsSpace { ambient: 2 });
    assert_eq!(
        error("x = t, y = a t^2, z = b t^3"),
        Error::NotHypersurface { dimension: 1, ambient: 3 }
    );
}
