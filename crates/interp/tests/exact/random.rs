use implicitize_interp::algebra::{Integer, Monomial, Polynomial, RationalFunction, RationalMap};
use implicitize_interp::{Error, Method, Options, Parameterization, implicitize_map};
use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::reference::least_relation;

/// Rational elimination is too slow for more columns of high degree.
const MAX_COLUMNS: usize = 40;

fn coefficient() -> impl Strategy<Value = Integer> {
    prop_oneof![-9..0, 1..10].prop_map(Integer::from)
}

/// A polynomial with all of `support`.
fn dense(support: Vec<Monomial>) -> impl Strategy<Value = Polynomial> {
    vec(coefficient(), support.len()).prop_map(move |values| {
        Polynomial::from_terms(support[0].len(), support.iter().cloned().zip(values))
    })
}

/// A polynomial with up to `terms` of the monomials up to `degree`.
fn sparse(variables: usize, degree: u32, terms: usize) -> impl Strategy<Value = Polynomial> {
    prop::sample::subsequence(Monomial::up_to_degree(variables, degree), 1..=terms)
        .prop_flat_map(dense)
}

fn bidegree(a: u32, b: u32) -> Vec<Monomial> {
    (0..=a).cartesian_product(0..=b).map(|(i, j)| Monomial::new(&[i, j])).collect()
}

/// The last form is the denominator.
fn projective(forms: Vec<Polynomial>) -> RationalMap {
    let (denominator, numerators) = forms.split_last().unwrap();
    RationalMap::from_common_denominator(numerators, denominator).unwrap()
}

/// Every coordinate has its own denominator.
fn quotients(parameters: usize, degree: u32) -> impl Strategy<Value = RationalMap> {
    let quotient = (sparse(parameters, degree, 3), sparse(parameters, degree - 1, 2));
    let coordinate = quotient.prop_map(|(top, bottom)| RationalFunction::new(top, bottom).unwrap());
    vec(coordinate, parameters + 1)
        .prop_map(move |coordinates| RationalMap::new(parameters, coordinates))
}

fn polynomials(parameters: usize, degree: u32) -> impl Strategy<Value = RationalMap> {
    vec(sparse(parameters, degree, 3).prop_map_into(), parameters + 1)
        .prop_map(move |coordinates| RationalMap::new(parameters, coordinates))
}

fn trigonometric(
    angles: &'static [&'static str],
    coordinates: &'static [&'static str],
) -> impl Strategy<Value = RationalMap> {
    let wave = (1..4, prop::sample::select(&["cos", "sin"][..]), prop::sample::select(angles));
    let sum = vec(wave.prop_map(|(c, function, angle)| format!("{c}*{function}({angle})")), 1..3);
    vec(sum, coordinates.len()).prop_map(move |sums| {
        let formula = coordinates
            .iter()
            .zip(sums)
            .map(|(name, sum)| format!("{name} = {}", sum.join(" + ")))
            .join(", ");
        formula.parse::<Parameterization>().unwrap().extended_map()
    })
}

/// The equation on which all methods agree, if the image is a hypersurface.
fn agreed(map: &RationalMap) -> Result<Option<Polynomial>, TestCaseError> {
    let by = |options: &Options| implicitize_map(map, options).map(|found| found.into_polynomial());
    let equation = match by(&Options::new().with_method(Method::Kernel)) {
        Err(Error::NotHypersurface { .. }) => return Ok(None),
        other => other?,
    };
    for options in crate::all_methods() {
        prop_assert_eq!(&by(&options)?, &equation, "{:?}", options);
    }
    Ok(Some(equation))
}

/// The same, confirmed by exact substitution and by the reference where they are affordable.
fn confirmed(map: &RationalMap) -> Result<Option<Polynomial>, TestCaseError> {
    let Some(equation) = agreed(map)? else { return Ok(None) };
    if equation.terms().len() < 200 {
        prop_assert!(equation.homogenize(equation.degree()).compose(&map.homogeneous()).is_zero());
    }
    if let Some(least) = least_relation(map, &equation, MAX_COLUMNS) {
        prop_assert_eq!(&least, &equation);
    }
    Ok(Some(equation))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(1), failure_persistence: None, max_shrink_iters: 50, ..Default::default() })]

    #[test]
    fn sparse_maps(map in prop_oneof![polynomials(1, 9), polynomials(2, 3), polynomials(3, 2)]) {
        confirmed(&map)?;
    }

    #[test]
    fn rational_maps(map in prop_oneof![quotients(1, 6), quotients(2, 3), quotients(3, 2)]) {
        confirmed(&map)?;
    }

    #[test]
    fn dense_maps_have_the_generic_degree((degree, forms) in prop_oneof![
        (Just(5), vec(dense(Monomial::up_to_degree(1, 5)), 3)),
        (Just(4), vec(dense(Monomial::up_to_degree(2, 2)), 4)),
        (Just(4), vec(dense(bidegree(2, 1)), 4)),
        (Just(6), vec(dense(bidegree(1, 3)), 4)),
        (Just(8), vec(dense(bidegree(2, 2)), 4)),
    ]) {
        prop_assert_eq!(confirmed(&projective(forms))?.map(|equation| equation.degree()), Some(degree));
    }

    #[test]
    fn each_base_point_lowers_the_degree(forms in vec(dense(bidegree(2, 2)), 4), at in -3..3) {
        let point = [Integer::from(at), Integer::from(2)];
        let through = |form: Polynomial| &form - &Polynomial::constant(2, form.evaluate(&point));
        let equation = confirmed(&projective(forms.into_iter().map(through).collect()))?;
        prop_assert!(equation.is_some_and(|equation| equation.degree() < 8));
    }

    #[test]
    fn trigonometric_maps(map in prop_oneof![
        trigonometric(&["t", "2t", "3t", "t/2"], &["x", "y"]),
        trigonometric(&["u", "v", "2u", "u + v"], &["x", "y", "z"]),
    ]) {
        confirmed(&map)?;
    }

    #[test]
    fn a_many_to_one_map_keeps_the_equation((map, inner) in prop_oneof![
        (quotients(1, 4), quotients(1, 3)),
        (quotients(2, 2), polynomials(2, 2)),
        (vec(dense(bidegree(2, 1)), 4).prop_map(projective), polynomials(2, 2)),
    ]) {
        let inner = inner.project(&(0..map.parameters()).collect_vec());
        prop_assume!(inner.dimension() == map.parameters());
        let coordinates = map.coordinates().iter().map(|outer| outer.compose(inner.coordinates()).unwrap());
        let composed = RationalMap::new(map.parameters(), coordinates.collect());
        prop_assert_eq!(agreed(&composed)?, confirmed(&map)?);
    }
}
