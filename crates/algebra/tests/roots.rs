//! Real roots against planted answers.

use std::collections::BTreeMap;

use implicitize_algebra::roots::{approximate_roots, nearest_f64, real_roots, real_roots_between};
use implicitize_algebra::rug::ops::Pow;
use implicitize_algebra::{Control, Integer, Polynomial, Rational};
use rand::RngExt;

fn polynomial(coefficients: &[i64]) -> Polynomial {
    Polynomial::univariate(coefficients.iter().map(|&c| Integer::from(c)))
}

fn linear(root: &Rational) -> Polynomial {
    Polynomial::univariate([-root.numer().clone(), root.denom().clone()])
}

#[test]
fn planted_rational_roots_come_back_with_their_multiplicities() {
    let mut random = Control::new().random(1);
    for _ in 0..200 {
        let mut planted = BTreeMap::<Rational, u32>::new();
        for _ in 0..random.random_range(0..7) {
            let root = Rational::from((random.random_range(-12..=12), random.random_range(1..=8)));
            *planted.entry(root).or_default() += random.random_range(1..=3);
        }
        let product = planted
            .iter()
            .fold(polynomial(&[6, 2, 2]), |p, (root, &power)| p * linear(root).pow(power));
        let found = real_roots(&product)
            .into_iter()
            .map(|mut root| (root.to_rational().unwrap(), root.multiplicity()));
        assert!(found.eq(planted.clone()));

        let (lower, upper) = (Rational::from(-1), Rational::from((3, 2)));
        let inside =
            real_roots_between(&product, &lower, &upper).into_iter().map(|mut root| root.to_f64());
        assert!(inside.eq(planted.range(&lower..=&upper).map(|(root, _)| nearest_f64(root))));
    }
}

#[test]
fn square_roots_are_rounded_as_the_hardware_rounds_them() {
    for n in [2, 3, 5, 1_000_003, 999_999_999_989] {
        let mut roots = real_roots(&polynomial(&[-n, 0, 1]));
        assert_eq!([roots[0].to_f64(), roots[1].to_f64()], [-(n as f64).sqrt(), (n as f64).sqrt()]);
        assert_eq!(roots[1].to_rational(), None);
    }
}

#[test]
fn roots_a_hair_apart_are_told_apart() {
    let huge = Integer::from(10).pow(60);
    let nearly_two = Polynomial::univariate([-(huge.clone() * 2u32) - 1u32, Integer::new(), huge]);
    let two = polynomial(&[-2, 0, 1]);
    let mut roots = real_roots(&(&two * &nearly_two));
    let signs: Vec<i8> = roots.iter_mut().map(|root| root.sign_of(&two) as i8).collect();
    assert_eq!(signs, [1, 0, 0, 1]);
    assert!(roots[2].sign_of(&nearly_two).is_lt());
}

#[test]
fn floating_roots_keep_their_multiplicities() {
    let value =
        |t: f64| (t - 0.25).powi(2) * (t + 1.5) * (t - 2.0).powi(3) * (t * t + 1.0) * (t - 3.0);
    let roots = approximate_roots(11, -2.0..=3.0, 1e-12, value).unwrap();
    let planted = [(-1.5, 1), (0.25, 2), (2.0, 3), (3.0, 1)];
    assert_eq!(roots.len(), planted.len());
    for ((root, multiplicity), (place, power)) in roots.into_iter().zip(planted) {
        assert!((root - place).abs() < 1e-9 && multiplicity == power, "{root} {multiplicity}");
    }
    assert_eq!(approximate_roots(3, 0.0..=1.0, 1e-12, |t| 1e-14 * t), None);
}
