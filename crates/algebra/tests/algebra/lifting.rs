//! The loop over primes, on problems whose unlucky primes are planted.

use std::sync::atomic::{AtomicUsize, Ordering};

use implicitize_algebra::exact::{Echelon, primitive};
use implicitize_algebra::modular::{
    Candidate, Field, Image, Lifter, Lifting, Matrix, Problem, lift_kernel, normalized_determinant,
    primes,
};
use implicitize_algebra::{
    Control, Fingerprint, Integer, Monomial, Polynomial, Rational, RationalMap, Stop,
};
use itertools::Itertools;
use rand::RngExt;

/// Known vectors, whose first `spoilt` images are those of other vectors.
struct Planted {
    vectors: Vec<Vec<Integer>>,
    spoilt: usize,
    calls: AtomicUsize,
}

impl Problem for Planted {
    type Plan = bool;
    type Answer = ();
    type Error = Stop;

    fn plan(&self, field: Field) -> Result<Option<(bool, Image)>, Stop> {
        let is_spoilt = self.calls.fetch_add(1, Ordering::Relaxed) < self.spoilt;
        let scale = field.random(&mut Control::new().random(field.prime().into()));
        let residue =
            |x: &Integer| if is_spoilt { 1.0 } else { field.mul(field.integer(x), scale) };
        Ok(Some((
            is_spoilt,
            self.vectors.iter().map(|v| v.iter().map(residue).collect()).collect(),
        )))
    }

    fn image(&self, plan: &bool, field: Field) -> Result<Option<Image>, Stop> {
        Ok(self.plan(field)?.filter(|(own, _)| own == plan).map(|(_, image)| image))
    }

    fn check(&self, _: &bool, candidate: Candidate) -> Result<Option<()>, Stop> {
        Ok((candidate.vectors == self.vectors).then_some(()))
    }
}

#[test]
fn many_vectors_lift_whichever_primes_are_unlucky() {
    let long = Integer::from(Integer::u_pow_u(3, 400));
    let vectors = vec![
        vec![(-7).into(), 0.into(), 1.into()],
        vec![0.into(); 2],
        vec![long.clone(), -long.clone() - 1, long + 2],
    ];
    for (spoilt, control) in
        [0, 1, 2, 30].into_iter().cartesian_product([Control::new(), Control::new().with_stress()])
    {
        let problem = Planted { vectors: vectors.clone(), spoilt, calls: 0.into() };
        let lifting = Lifting::new("testing", Fingerprint::new("test"), &control);
        assert_eq!(lifting.run(&problem), Ok(Some(())), "{spoilt} spoilt");
        assert_eq!(lifting.with_max_primes(3).run(&problem), Ok(None));
    }
}

#[test]
fn no_short_vector_hides_from_the_lattice() {
    // Some pairs of places have equal multipliers in the first probes, or in all five.
    for [i, j] in (0..300).array_combinations() {
        let mut image = vec![0.0; j + 1];
        (image[i], image[j]) = (-1.0, 1.0);
        let mut lifter = Lifter::new(j + 1);
        lifter.push(primes().next().unwrap(), &image);
        let found = lifter.direction().expect("one prime is enough");
        assert!(found.iter().zip(&image).all(|(a, b)| a == b));
    }
}

/// The product of the primes that the stress switch tries first.
fn tiny_primes() -> Integer {
    (64..400).filter_map(Field::new).map(Field::prime).map(Integer::from).product()
}

#[test]
fn kernels_and_determinants_survive_tiny_primes() {
    let (control, mut random) = (Control::new().with_stress(), Control::new().random(1));
    for round in 0..20 {
        let mut entry = || random.random_range(-3..=3) + random.random_range(0..2) * tiny_primes();
        let rows = (0..3).map(|_| (0..5).map(|_| entry()).collect_vec()).collect_vec();
        let rational = rows.iter().map(|row| row.iter().map(Rational::from).collect()).collect();
        let expected =
            Echelon::new(rational, 5).kernel().iter().map(|v| primitive(v)).collect_vec();
        let matrix = |field: Field| Some(Matrix::from_fn(3, 5, |i, j| field.integer(&rows[i][j])));
        let hold = |all: &[Vec<Integer>]| {
            let mut pairs = all.iter().cartesian_product(&rows);
            pairs.all(|(v, row)| Integer::from(Integer::dot(v.iter().zip(row))) == 0)
        };
        let found = lift_kernel(matrix, |dependent| (0..dependent.len()).collect(), hold, &control);
        assert_eq!(found, Ok(Some(expected)), "round {round}");

        let [a, b, c, d] = [(); 4].map(|()| Polynomial::univariate([entry(), entry()]));
        let expected = (&a * &d - &b * &c).normalized();
        assert_eq!(normalized_determinant(&[vec![a, b], vec![c, d]], &control), Ok(expected));
    }
}

#[test]
fn a_determinant_does_not_stop_at_a_stable_candidate() {
    let hidden = primes().take(12).map(|field| Integer::from(field.prime())).product::<Integer>();
    for entry in
        [[1.into(), hidden * tiny_primes()], [0.into(), tiny_primes()], [0.into(), 0.into()]]
    {
        let entry = Polynomial::univariate(entry);
        for control in [Control::new(), Control::new().with_stress()] {
            let found = normalized_determinant(&[vec![entry.clone()]], &control);
            assert_eq!(found, Ok(entry.clone().normalized()));
        }
    }
}

#[test]
fn gradings_are_found_though_the_parameters_hide_them() {
    let [s, t]: [Polynomial; 2] = [0, 1].map(|j| Polynomial::variable(2, j));
    let (u, v) = (&s + &t.pow(2), &t + &Polynomial::constant(2, tiny_primes()));
    let high = Polynomial::from_terms(2, [(Monomial::new(&[0, 1000]), 1.into())]);
    let cases: [(Vec<Polynomial>, &[&[i64]]); 4] = [
        (vec![u.pow(2), &u * &v, v.pow(2)], &[&[2, 1, 0], &[-1, 0, 1]]),
        (
            vec![u.pow(2), u.pow(3), Polynomial::zero(2), Polynomial::one(2)],
            &[&[2, 3, 0, 0], &[0, 0, 1, 0]],
        ),
        (vec![s.clone(), t.clone(), &s + &high], &[&[1000, 1, 1000]]),
        (vec![v.clone(), t.clone()], &[]),
    ];
    for (coordinates, expected) in cases {
        let map = RationalMap::new(2, coordinates.into_iter().map_into().collect());
        for control in [Control::new(), Control::new().with_stress()] {
            assert_eq!(map.gradings(&control).unwrap(), expected);
        }
    }
}

#[test]
fn random_choices_follow_the_seed_and_the_input() {
    let first = |seed, value: u64| {
        let input = Fingerprint::new("test").with(&Integer::from(value));
        Control::new().with_seed(seed).random_for(input).random::<u64>()
    };
    assert!([first(0, 0), first(0, 1), first(1, 0)].iter().all_unique());
    // The same on every platform and in every release.
    assert_eq!(first(0, 1), 2_713_717_089_562_053_160);
}

#[test]
fn resultants_in_lanes_are_those_of_each_pair() {
    // Modulo 7, leading coefficients often vanish in some lanes.
    let mut random = Control::new().random(2);
    for (prime, [m, n]) in [7, 8_388_593]
        .into_iter()
        .cartesian_product((1..8).array_combinations().chain([[2, 2], [5, 5]]))
    {
        let field = Field::new(prime).unwrap();
        let mut coefficient = |_| {
            field.random_vector(if random.random_range(0..4) == 0 { 0 } else { 37 }, &mut random)
        };
        let tables = [m, n].map(|length| (0..length).map(&mut coefficient).collect_vec());
        let [f, g] = tables.each_ref().map(|table| table.iter().map(Vec::as_slice).collect_vec());
        for (f, g) in [(&f, &g), (&g, &f)] {
            for (k, found) in field.resultants(f, g, 37).into_iter().enumerate() {
                let at =
                    |all: &[&[f64]]| all.iter().map(|c| c.get(k).copied().unwrap_or(0.0)).collect();
                assert_eq!(field.sub(found, field.resultant(at(f), at(g))), 0.0);
            }
        }
    }
}
