use implicitize_algebra::modular::{Field, Lifter, Matrix, primes};
use implicitize_algebra::{Control, Integer, Rational, Stop, exact};
use proptest::prelude::*;
use rand::RngExt;

use crate::{polynomial, seeded};

fn field() -> Field {
    primes().next().unwrap()
}

fn random_matrix(rows: usize, columns: usize, seed: u64) -> Matrix {
    let (field, mut random) = (field(), Control::new().random(seed));
    Matrix::from_fn(rows, columns, |_, _| field.random(&mut random))
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn convolution_agrees_with_the_schoolbook(sizes in [1usize..700, 1..700], length in 1usize..1500, seed: u64) {
        let (field, mut random) = (field(), Control::new().random(seed));
        let [a, b] = sizes.map(|size| (0..size).map(|_| field.random(&mut random)).collect::<Vec<_>>());
        let product = field.convolve(&a, &b, length);
        prop_assert_eq!(product.len(), length.min(a.len() + b.len() - 1));
        for (k, &found) in product.iter().enumerate() {
            let places = k.saturating_sub(b.len() - 1)..=k.min(a.len() - 1);
            let sum = places.fold(0.0, |sum, i| field.add(sum, field.mul(a[i], b[k - i])));
            prop_assert_eq!(field.sub(found, sum), 0.0);
        }
    }

    #[test]
    fn elimination_agrees_with_the_rationals(rows in 1usize..40, columns in 1usize..40, density in 0.03..0.6, seed: u64) {
        let (field, mut random) = (field(), Control::new().random(seed));
        let columns = if seed % 3 == 0 { rows } else { columns };
        let mut entry = |_, _| if random.random_bool(density) { random.random_range(-3..=3).into() } else { 0.0 };
        let matrix = Matrix::from_fn(rows, columns, &mut entry);
        let row = |i| (0..columns).map(|j| Rational::from(matrix[(i, j)] as i32)).collect();
        let plain = exact::Echelon::new((0..rows).map(row).collect(), columns);
        let same = |a: &[f64], b: &[Rational]| a.iter().zip(b).all(|(a, b)| field.sub(*a, field.rational(b).unwrap()) == 0.0);

        let blocked = matrix.clone().echelon(field);
        prop_assert_eq!(blocked.pivots(), plain.pivots());
        let (kernel, expected) = (blocked.kernel(), plain.kernel());
        prop_assert!(expected.iter().enumerate().all(|(j, vector)| same(kernel.column(j), vector)));
        prop_assert!(rows != columns || same(&[blocked.determinant()], &[plain.determinant()]));
        let first = matrix.first_dependency(field, &Control::new()).unwrap();
        prop_assert_eq!(first.is_some(), !expected.is_empty());
        prop_assert!(first.is_none_or(|relation| same(&relation, &expected[0])));
    }

    #[test]
    fn batches_agree_with_exact_evaluation(f in polynomial(3, 9), count in 0usize..70) {
        let (field, mut random) = (field(), Control::new().random(0));
        let points: Vec<_> = (0..3).map(|_| field.random_vector(count, &mut random)).collect();
        let mut values = field.polynomial(&f).evaluate(&points);
        let exact: Vec<f64> = (0..count)
            .map(|k| field.integer(&f.evaluate(&[0, 1, 2].map(|i| Integer::from(points[i][k] as i32)))))
            .collect();
        prop_assert_eq!(&values, &exact);
        values.push(0.0);
        field.invert_all(&mut values);
        prop_assert_eq!(field.dot(&values, &exact), exact.iter().filter(|x| **x != 0.0).count() as f64);
        prop_assert_eq!(values.last(), Some(&0.0));
    }

    #[test]
    fn a_direction_is_recovered_from_scaled_images(length in 1usize..30, words in 0u32..60, spoiled: bool, seed: u64) {
        let mut random = Control::new().random(seed);
        let mut draw = || (0..words).fold(Integer::from(1), |x, _| (x << 16) + random.random::<i16>() / 2);
        let planted = exact::without_content((0..length).map(|_| draw()).collect());
        let mut lifter = Lifter::new(length);
        let used = primes().take(200).enumerate().position(|(k, field)| {
            let mut image: Vec<f64> = planted.iter().map(|entry| field.integer(entry)).collect();
            if spoiled && k == 1 {
                image = field.random_vector(length, &mut random);
            }
            field.scale_all(&mut image, field.random(&mut random));
            lifter.push(field, &image);
            lifter.direction().as_ref() == Some(&planted)
        });
        let rank = if length < 15 { 2 } else { 5 };
        let enough = (words as usize * 16 + 30) * rank / (rank - 1) / 23 + if spoiled { 6 } else { 1 };
        prop_assert!(used.is_some_and(|used| used <= enough), "{used:?} primes");
    }
}

#[test]
fn vectors_with_related_entries_are_recovered() {
    let large = Integer::from(Integer::u_pow_u(7, 900));
    let hidden: Integer = primes().take(9).map(|field| Integer::from(field.prime())).product();
    for (a, b) in [(&large, &large), (&large, &hidden), (&hidden, &hidden)] {
        let planted: [Integer; 6] =
            [a.clone(), b.clone() + 1, a.clone() * 3, 0.into(), 5.into(), 1.into()];
        let mut lifter = Lifter::new(planted.len());
        assert!(primes().take(300).any(|field| {
            lifter.push(field, &planted.each_ref().map(|entry| field.integer(entry)));
            lifter.direction().is_some_and(|found| found == planted)
        }));
    }
}

#[test]
fn a_planted_rank_is_found_past_the_block_and_thread_thresholds() {
    let (field, size, rank) = (field(), 1300, 1210);
    let matrix = random_matrix(size, rank, 1).multiply(&random_matrix(rank, size, 2), field);
    let kernel = matrix.clone().echelon(field).kernel();
    assert_eq!(kernel.columns(), size - rank);
    assert_eq!(matrix.multiply(&kernel, field), Matrix::zeros(size, size - rank));
}

#[test]
fn products_of_the_largest_residues_stay_exact() {
    let (field, depth) = (field(), 2001);
    let largest = f64::from(field.prime() / 2);
    let row = Matrix::from_fn(1, depth, |_, _| largest);
    let expected = field.mul(field.mul(largest, largest), depth as f64);
    assert_eq!(row.multiply(&row.transpose(), field)[(0, 0)], expected);
}

#[test]
fn a_cancelled_elimination_gives_no_result() {
    let control = Control::new();
    control.cancel();
    assert_eq!(
        random_matrix(50, 50, 0).echelon_with(field(), &control).err(),
        Some(Stop::Cancelled)
    );
}
