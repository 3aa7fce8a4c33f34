use implicitize_algebra::modular::primes;
use implicitize_algebra::{Control, Integer, Polynomial, RationalFunction, RationalMap};
use proptest::prelude::*;

use crate::{polynomial, seeded};

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn checks_accept_a_planted_equation_and_refuse_a_near_miss(
        parts in prop::array::uniform3(polynomial(2, 2)),
        graph in polynomial(2, 2),
    ) {
        let [p, q, r] = parts;
        let (x, y) = (RationalFunction::new(p, r.clone()).unwrap(), RationalFunction::new(q, r).unwrap());
        let z = RationalFunction::from(graph.clone()).compose(&[x.clone(), y.clone()]).unwrap();
        let map = RationalMap::new(2, vec![x, y, z]);
        let equation = graph.embed(3, &[0, 1]) - Polynomial::variable(3, 2);
        let control = Control::new();
        prop_assert!(map.satisfies(&equation, &control) && map.prove(&equation, &control).unwrap());

        // An error that the first primes cannot see.
        let hidden: Integer = primes().take(5).map(|field| Integer::from(field.prime())).product();
        let wrong = equation + Polynomial::constant(3, hidden);
        prop_assert!(!map.satisfies(&wrong, &control) && !map.prove(&wrong, &control).unwrap());
    }
}

#[test]
fn redundant_parameters_are_fixed_without_losing_dimension() {
    let [s, t, u] = [0, 1, 2].map(|index| RationalFunction::variable(3, index));
    let product = &(&s * &t) * &u.inverse().unwrap();
    let map = RationalMap::new(3, vec![product.pow(2), product.pow(3)]);
    assert_eq!(map.dimension(), 1);
    let reduced = map.without_redundant_parameters();
    assert_eq!((reduced.parameters(), reduced.dimension()), (1, 1));
}

#[test]
fn a_small_curve_is_not_fooled_by_a_root_at_a_power_of_two() {
    let t = RationalFunction::variable(1, 0);
    let (map, control) = (RationalMap::new(1, vec![t.clone(), t.pow(2)]), Control::new());
    let [x, y] = [0, 1].map(|index| Polynomial::variable(2, index));
    assert!(map.satisfies(&(&x * &x - y.clone()), &control));
    for bits in 0..200u32 {
        let root = Polynomial::constant(2, Integer::from(1) << bits);
        assert!(!map.satisfies(&(&x * &root - y.clone()), &control), "2^{bits}");
    }
}
