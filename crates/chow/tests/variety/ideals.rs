//! Generators of ideals, against known counts and against plain elimination.

use std::sync::{Arc, Mutex};

use implicitize_chow::ideal::{Order, groebner};
use implicitize_chow::{
    Certainty, EquationOptions, Equations, ErrorKind, Modulus, VarietyError, equations_with,
    stream_equations,
};

use super::*;

fn whole() -> EquationOptions {
    EquationOptions::new().with_ideal(true)
}

fn modulo(prime: u32) -> EquationOptions {
    whole().with_modulus(Modulus::new(prime).unwrap())
}

fn text(formula: &str, options: &EquationOptions) -> String {
    equations_with(&parse(formula), options).unwrap().to_string().replace('\n', "; ")
}

/// Each degree and its number of generators.
fn counts(found: &Equations) -> Vec<(u32, usize)> {
    found
        .generators()
        .iter()
        .map(|g| g.degree())
        .dedup_with_count()
        .map(|(count, degree)| (degree, count))
        .collect()
}

/// Matrices of this size and rank, with each entry rescaled.
fn low_rank(rows: usize, columns: usize, rank: usize) -> Parameterization {
    let entry = |(i, j): (usize, usize)| {
        let sum =
            (0..rank).map(|k| format!("t{}*t{}", i * rank + k, (rows + j) * rank + k)).join(" + ");
        format!("p{i}_{j} = {}*({sum})", [1, 11, -13, 17, 19][(i * i + i * j + j) % 5])
    };
    parse(&(0..rows).cartesian_product(0..columns).map(entry).join("\n"))
}

#[test]
fn weighted_ideals_have_no_redundant_generator() {
    for (formula, expected) in [
        (TWISTED_CUBIC, "x^2 - y; x*y - z"),
        ("x = t^3, y = t^4, z = t^5", "x*z - y^2; x^3 - y*z; x^2*y - z^2"),
        ("x = (t + 1)^2, y = (t + 1)^4, z = (t + 1)^6", "x^2 - y; x*y - z"),
        ("x = t^6, y = t^10, z = t^15", "y^3 - z^2; x^5 - z^2"),
        ("x = t^2, y = t^3", "x^3 - y^2"),
        ("x = s, y = t", ""),
    ] {
        let found = equations_with(&parse(formula), &whole()).unwrap();
        assert!(found.is_complete(), "{formula}");
        assert_eq!(found.to_string().replace('\n', "; "), expected, "{formula}");
    }
}

#[test]
fn small_primes_change_the_ideal() {
    assert_eq!(text("x = t + 1, y = t^2 + 1", &modulo(2)), "x^2 + y");
    assert_eq!(text("x = t^3, y = t^6 + 3t", &modulo(3)), "x^2 + 2*y");
    // Every function on F_2 satisfies x^2 = x, but no polynomial does.
    assert_eq!(text("x = s, y = t", &modulo(2)), "");
    let lost = equations_with(&parse("x = s + 2t, y = s^2"), &modulo(2)).unwrap();
    assert_eq!((lost.to_string(), lost.dimension()), ("x^2 + y".to_owned(), 1));
    let inseparable = equations_with(&parse("x = s^2, y = t^2, z = s^2 t^2"), &modulo(2)).unwrap();
    assert_eq!((inseparable.to_string(), inseparable.dimension()), ("x*y + z".to_owned(), 2));
    let undefined = equations_with(&parse("x = t/3, y = t^2"), &modulo(3)).unwrap_err();
    assert_eq!(undefined.kind(), ErrorKind::BadInput);
}

#[test]
fn minors_generate_in_every_field() {
    for options in [whole(), modulo(2), modulo(3), modulo(32003), modulo((1 << 31) - 1)] {
        let found = equations_with(&low_rank(4, 4, 2), &options.with_proof(true)).unwrap();
        assert_eq!((counts(&found), found.dimension()), (vec![(3, 16)], 12));
        assert!(found.is_complete() && found.certainty() == Certainty::Proved);
    }
    assert_eq!(counts(&equations(&low_rank(4, 4, 3))), [(4, 1)]);
}

fn equations(input: &Parameterization) -> Equations {
    equations_with(input, &EquationOptions::new()).unwrap()
}

#[test]
fn a_degree_bounds_the_search() {
    let up_to = |input: &Parameterization, degree| {
        equations_with(input, &EquationOptions::new().with_max_degree(degree)).unwrap()
    };
    let curve = parse("t, t^6, t^7");
    assert_eq!((counts(&up_to(&curve, 5)), up_to(&curve, 5).reached()), (vec![(2, 1)], Some(5)));
    assert!(up_to(&curve, 1000).is_complete());
    assert_eq!(counts(&up_to(&parse("x = t^2, y = t^3"), 2)), []);
    assert_eq!(counts(&up_to(&parse("x = a cos t, y = b sin t"), 2)), [(2, 1)]);
    assert_eq!(counts(&up_to(&low_rank(11, 12, 1), 2)), [(2, 55 * 66)]);
}

#[test]
fn a_stopped_search_keeps_what_it_found() {
    let (control, seen) = (Control::new(), Arc::new(Mutex::new(Vec::new())));
    let (switch, log) = (control.clone(), seen.clone());
    let control = control.with_progress(move |step| {
        log.lock().unwrap().extend(step.search);
        step.search.iter().filter(|search| search.0 == 4).for_each(|_| switch.cancel());
    });
    let (mut streamed, options) = (0, whole().with_control(control));
    let error = stream_equations(&low_rank(4, 4, 2), &options, |found| streamed += found.len());
    let Err(VarietyError::Unfinished { found, .. }) = error else { panic!("{error:?}") };
    assert_eq!((counts(&found), found.reached(), streamed), (vec![(3, 16)], Some(3), 16));
    assert!(!found.is_complete() && seen.lock().unwrap().contains(&(4, 16)));
}

/// The reduced basis of the image's ideal, by one elimination.
fn eliminated(map: &RationalMap, modulus: Modulus) -> Vec<Polynomial> {
    let (first, control) = (map.parameters() + 1, Control::new());
    let (count, places) = (first + map.coordinates().len(), (1..first).collect_vec());
    let forms = map.homogeneous().iter().map(|form| form.embed(count, &places)).collect_vec();
    let inverse = Polynomial::variable(count, 0);
    let value = |i: usize| {
        if first + i < count {
            Polynomial::variable(count, first + i)
        } else {
            Polynomial::one(count)
        }
    };
    let graph = forms.iter().enumerate().map(|(i, form)| form * &inverse - value(i)).collect_vec();
    let basis = groebner(modulus, Order::grevlex(count).eliminating(first), &graph, &control);
    basis.unwrap().eliminated(&control).unwrap()
}

#[test]
fn random_maps_agree_with_elimination() {
    let control = Control::new();
    for case in 0..120 {
        let mut random = control.random(case as u64);
        let parameters = random.random_range(1..=2usize);
        let count = parameters + random.random_range(1..=3);
        let support = match case % 3 {
            0 => Monomial::of_degree(parameters, 4),
            _ => Monomial::up_to_degree(parameters, if parameters == 1 { 5 } else { 2 }),
        };
        let mut form = |_| {
            let term = |_| {
                (
                    support[random.random_range(0..support.len())].clone(),
                    random.random_range(-4..=4).into(),
                )
            };
            Polynomial::from_terms(parameters, (0..2).map(term))
        };
        let numerators = (0..count).map(&mut form).collect_vec();
        let pole = if case % 3 == 2 {
            Polynomial::variable(parameters, 0)
        } else {
            Polynomial::zero(parameters)
        };
        let map = RationalMap::from_common_denominator(
            &numerators,
            &(pole + Polynomial::one(parameters)),
        )
        .unwrap();
        let names =
            |stem: &str, count: usize| (0..count).map(|i| format!("{stem}{i}")).collect_vec();
        let input = Parameterization::new(&names("x", count), &names("t", parameters), map.clone());
        let prime = [2, 3, 5, 32003, (1 << 31) - 1][case % 5];
        // The largest prime stands for the rationals too.
        let stressed = whole().with_control(Control::new().with_stress());
        let fields = if case % 5 == 4 {
            vec![modulo(prime), whole(), stressed]
        } else {
            vec![modulo(prime)]
        };
        let modulus = Modulus::new(prime).unwrap();
        for options in fields {
            let found = equations_with(&input, &options).unwrap();
            let basis =
                groebner(modulus, Order::grevlex(count), found.polynomials(), &control).unwrap();
            assert_eq!(
                basis.polynomials(&control).unwrap(),
                eliminated(&map, modulus),
                "case {case}"
            );
            assert!(found.is_complete(), "case {case}");
        }
    }
}

#[test]
fn strides_skip_no_generator_of_a_sparse_curve() {
    let (control, modulus) = (Control::new(), Modulus::new(32003).unwrap());
    for formula in ["t^7, t^9 + t, t^11", "t^5, t^6 - t^2, t^11, t^12", "t^2 + 1, t^3, t^61"] {
        let input = parse(formula);
        let order = || Order::grevlex(input.variables().len());
        for options in [whole(), whole().with_control(Control::new().with_stress())] {
            let found = equations_with(&input, &options).unwrap();
            let basis = groebner(modulus, order(), found.polynomials(), &control).unwrap();
            assert_eq!(basis.polynomials(&control).unwrap(), eliminated(input.map(), modulus));
        }
    }
}
