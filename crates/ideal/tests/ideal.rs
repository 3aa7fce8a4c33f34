//! Bases against Buchberger's algorithm without criteria, and against known invariants.

use std::cmp::Ordering;

use implicitize_algebra::{Control, Integer, Monomial, Polynomial, Random, Stop};
use implicitize_ideal::{Basis, HilbertSeries, Modulus, Order, groebner};
use rand::RngExt;

/// Schoolbook division in a block order; one block if `split` is 0.
struct Reference {
    modulus: Modulus,
    split: usize,
}

impl Reference {
    fn compare(&self, a: &Monomial, b: &Monomial) -> Ordering {
        let grevlex = |a: &[u32], b: &[u32]| {
            a.iter()
                .sum::<u32>()
                .cmp(&b.iter().sum())
                .then_with(|| b.iter().rev().cmp(a.iter().rev()))
        };
        let split = self.split;
        grevlex(&a[..split], &b[..split]).then_with(|| grevlex(&a[split..], &b[split..]))
    }

    fn lead(&self, polynomial: &Polynomial) -> Monomial {
        polynomial.support().max_by(|a, b| self.compare(a, b)).unwrap().clone()
    }

    fn residues(&self, polynomial: &Polynomial) -> Polynomial {
        polynomial.map_coefficients(|c| Integer::from(self.modulus.integer(c)))
    }

    fn remainder(&self, polynomial: &Polynomial, basis: &[Polynomial]) -> Polynomial {
        let leads: Vec<_> = basis.iter().map(|g| self.lead(g)).collect();
        let mut rest = self.residues(polynomial);
        loop {
            let steps = rest.terms().iter().filter_map(|(m, c)| {
                basis.iter().zip(&leads).find_map(|(g, lead)| Some((m, c, g, m.divide(lead)?)))
            });
            let Some((_, c, g, shift)) = steps.max_by(|a, b| self.compare(a.0, b.0)) else {
                return rest;
            };
            rest = self.residues(&(&rest - &g.shift(&shift).scale(c)));
        }
    }

    fn s_polynomial(&self, f: &Polynomial, g: &Polynomial) -> Polynomial {
        let (a, b) = (self.lead(f), self.lead(g));
        let gcd = a.gcd(&b);
        f.shift(&b.divide(&gcd).unwrap()) - g.shift(&a.divide(&gcd).unwrap())
    }

    /// A Gröbner basis; `None` once it has too many elements to be quick.
    fn buchberger(&self, inputs: &[Polynomial]) -> Option<Vec<Polynomial>> {
        let (mut basis, mut queue) = (Vec::new(), inputs.to_vec());
        while let Some(next) = (0..queue.len()).min_by_key(|&k| queue[k].degree()) {
            let rest = self.remainder(&queue.swap_remove(next), &basis);
            if basis.len() > 20 || rest.terms().len() > 40 {
                return None;
            }
            if !rest.is_zero() {
                let lead = self.modulus.integer(&rest.coefficient(&self.lead(&rest)));
                let monic = self.residues(&rest.scale(&self.modulus.inverse(lead).into()));
                queue.extend(basis.iter().map(|g| self.s_polynomial(g, &monic)));
                basis.push(monic);
            }
        }
        Some(basis)
    }
}

fn random_polynomial(variables: usize, random: &mut Random) -> Polynomial {
    let terms = (0..random.random_range(2..4)).map(|_| {
        let mut monomial = Monomial::one(variables);
        (0..random.random_range(0..5))
            .for_each(|_| monomial[random.random_range(0..variables)] += 1);
        (monomial, Integer::from(random.random_range(-9..10)))
    });
    Polynomial::from_terms(variables, terms)
}

#[test]
fn random_ideals_agree_with_buchberger() -> Result<(), Stop> {
    let (control, mut compared) = (Control::new(), 0);
    for case in 0..400 {
        let mut random = control.random(case as u64);
        let modulus = Modulus::new([2, 3, 7, 32003, (1 << 31) - 1][case % 5]).unwrap();
        let (variables, split) = (random.random_range(2..5), random.random_range(0..3));
        let inputs: Vec<_> = (0..random.random_range(2..4))
            .map(|_| random_polynomial(variables, &mut random))
            .collect();
        let reference = Reference { modulus, split };
        let Some(expected) = reference.buchberger(&inputs) else { continue };
        let basis =
            groebner(modulus, Order::grevlex(variables).eliminating(split), &inputs, &control)?;
        let found = basis.polynomials(&control)?;
        assert!(found.iter().all(|g| reference.remainder(g, &expected).is_zero()), "case {case}");
        assert!(expected.iter().all(|g| reference.remainder(g, &found).is_zero()), "case {case}");
        let probe = [random_polynomial(variables, &mut random).pow(2)];
        assert_eq!(
            basis.normal_forms(&probe, &control)?,
            [reference.remainder(&probe[0], &expected)]
        );
        for k in 0..found.len() {
            let others = [&found[..k], &found[k + 1..]].concat();
            assert_eq!(
                reference.remainder(&found[k], &others),
                found[k],
                "case {case} is not reduced"
            );
        }
        compared += 1;
    }
    assert!(compared > 300, "only {compared} cases were small enough");
    Ok(())
}

fn cyclic(count: usize) -> Vec<Polynomial> {
    let run = |start: usize, length| {
        (
            (0..count).map(|i| u32::from((i + count - start) % count < length)).collect(),
            Integer::from(1),
        )
    };
    let sums = (1..count)
        .map(|length| Polynomial::from_terms(count, (0..count).map(|start| run(start, length))));
    sums.chain([Polynomial::from_terms(count, [run(0, count)]) - Polynomial::one(count)]).collect()
}

#[test]
fn cyclic_roots_are_counted_in_stages() -> Result<(), Stop> {
    let (control, modulus) = (Control::new(), Modulus::new((1 << 31) - 1).unwrap());
    for (count, dimension, degree) in [(4, 1, 4), (5, 0, 70), (6, 0, 156)] {
        let mut basis = Basis::new(modulus, Order::grevlex(count));
        cyclic(count).iter().try_for_each(|p| basis.add(p))?;
        let mut work = 100;
        while !basis.complete_within(work, &control)? {
            work *= 2;
        }
        let series = basis.hilbert_series();
        assert_eq!((series.dimension(), series.degree()), (Some(dimension), degree));
    }
    Ok(())
}

#[test]
fn the_hilbert_series_and_gradings_change_nothing() -> Result<(), Stop> {
    // The graph of the Plücker coordinates of lines in 4-space: ten entries, then ten minors.
    let (control, modulus) = (Control::new(), Modulus::new(2).unwrap());
    let x = |index| Polynomial::variable(20, index);
    let columns: Vec<_> = (0..5).flat_map(|j| (0..j).map(move |i| (i, j))).collect();
    let graph: Vec<_> = (columns.iter().zip(10..))
        .map(|(&(i, j), k)| x(k) - x(i) * x(5 + j) + x(j) * x(5 + i))
        .collect();
    let weights = [[1; 10], [2; 10]].concat();
    let order = Order::weighted(weights.clone()).eliminating_by_degree(10);
    let grading = |c| {
        let minors = columns.iter().map(move |&(i, j)| i == c || j == c);
        (0..10).map(|k| k % 5 == c).chain(minors).map(i64::from).collect()
    };
    let series = (0..10).fold(HilbertSeries::of_ring(weights), |series, _| series.cut(2));
    let gradings: Vec<_> = (0..5).map(grading).collect();
    let mut driven = Basis::new(modulus, order.clone())
        .with_grading(&gradings)
        .with_hilbert_series(series.clone());
    graph.iter().try_for_each(|p| driven.add(p))?;
    driven.complete(&control)?;
    let plain = groebner(modulus, order, &graph, &control)?;
    assert_eq!(driven.polynomials(&control)?, plain.polynomials(&control)?);
    assert_eq!(plain.hilbert_series(), series);
    assert!(driven.work() < plain.work());

    let mut quadrics = driven.eliminated(&control)?;
    quadrics.insert(0, &quadrics[1] * &Polynomial::variable(10, 3));
    let grassmannian = groebner(modulus, Order::grevlex(10), &quadrics, &control)?;
    assert_eq!(grassmannian.essential(), [1, 2, 3, 4, 5]);
    assert_eq!(grassmannian.hilbert_series().numerator(), [(0, 1), (2, -5), (3, 5), (5, -1)]);
    Ok(())
}

#[test]
fn exponents_outgrow_every_lane() -> Result<(), Stop> {
    let (control, modulus) = (Control::new(), Modulus::new(5).unwrap());
    let [t, x, y]: [Polynomial; 3] = [0, 1, 2].map(|index| Polynomial::variable(3, index));
    let graph = [&t - &x.pow(300), y - t.pow(200)];
    let basis = groebner(modulus, Order::grevlex(3).eliminating(1), &graph, &control)?;
    assert_eq!(basis.eliminated(&control)?[0].display(&["x", "y"]).to_string(), "x^60000 + 4*y");
    Ok(())
}

#[test]
fn limits_stop_the_work() {
    let run = |control| {
        groebner(Modulus::new(101).unwrap(), Order::grevlex(7), &cyclic(7), control).err()
    };
    let (small, cancelled) = (Control::new().with_max_memory(100_000), Control::new());
    cancelled.cancel();
    assert!(matches!(run(&small), Some(Stop::Memory { .. })));
    assert_eq!(run(&cancelled), Some(Stop::Cancelled));
    assert_eq!([0, 1, 4, 561, u32::MAX - 4].map(Modulus::new), [None; 5]);
}
