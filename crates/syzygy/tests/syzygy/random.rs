//! Seeded random curves and surfaces.

use implicitize_syzygy::{Control, Options, Search, SquareMatrix};

use super::*;

#[test]
fn curves_obey_the_dimension_formula() {
    let random = &mut generator(2);
    for (degree, ambient) in
        (1..=12).flat_map(|degree| (2..=5).map(move |ambient| (degree, ambient)))
    {
        let curve = random_map(&Degree::Total(degree), 1, ambient, random);
        let fewest = samples(&curve, 2 * degree as usize + 2, random);
        for search in [Search::Doubling, Search::Slopes] {
            assert_eq!(fewest.recover(&Options::new().with_search(search)).as_ref(), Ok(&curve));
        }
        let matrix = SyzygyMatrix::with_options(&curve, &Options::new().with_inversion()).unwrap();
        let mu = matrix.mu().unwrap();
        assert_eq!((mu.len(), mu.iter().sum::<u32>()), (ambient, degree));
        let formula =
            |nu: u32| mu.iter().map(|mu| (nu + 1).saturating_sub(*mu) as usize).sum::<usize>();
        let dimensions =
            samples(&curve, 30, random).dimensions(degree + 1, &Control::new()).unwrap();
        assert_eq!(dimensions, (0..=degree + 1).map(formula).collect::<Vec<_>>());
        assert_represents(&matrix, random);
        let row = &rows(&curve, 1, random)[0];
        assert_eq!(matrix.parameters(&row[1..]).unwrap(), row[..1]);
        let fibre = matrix.mu_basis().unwrap().fibre(&row[1..]);
        assert_eq!((fibre.degree(), fibre.evaluate_rational(&row[..1])), (1, 0.into()));
    }
}

#[test]
fn triangular_surfaces_obey_the_parabola() {
    let random = &mut generator(3);
    for d in 1..=3usize {
        let surface = random_map(&Degree::Total(d as u32), 2, 3, random);
        let plenty = samples(&surface, 80, random);
        assert_eq!(
            plenty.recover(&Options::new().with_search(Search::ThreeValues)).as_ref(),
            Ok(&surface)
        );
        let fewest = samples(&surface, (2 * d + 1) * (d + 1) + 1, random);
        assert_eq!(fewest.recover(&Options::new()).as_ref(), Ok(&surface));
        let dimensions = plenty.dimensions(2 * d as u32, &Control::new()).unwrap();
        for (nu, dimension) in dimensions.into_iter().enumerate().skip(2 * d - 2) {
            assert_eq!(2 * dimension + 2 * nu * d + d * (d + 3), 3 * nu * nu + 9 * nu + 6);
        }
        assert_represents(&SyzygyMatrix::new(&surface).unwrap(), random);
    }
}

#[test]
fn tensor_surfaces_give_their_bidegree() {
    let random = &mut generator(4);
    for (a, b, ambient) in [(1, 1, 3), (1, 3, 3), (2, 1, 4), (2, 2, 3), (3, 2, 3)] {
        let degree = Degree::Tensor(vec![a, b]);
        let surface = random_map(&degree, 2, ambient, random);
        let fewest = samples(&surface, ((2 * a + 1) * (2 * b + 1) + 1) as usize, random);
        assert_eq!(fewest.recover(&Options::new()).as_ref(), Ok(&surface));
        let matrix = SyzygyMatrix::new(&surface).unwrap();
        let size = (2 * a * b) as usize;
        assert_eq!(
            (matrix.degree(), matrix.rows(), matrix.columns()),
            (&degree, size, (ambient - 2) * size)
        );
        assert_represents(&matrix, random);
    }
}

#[test]
fn square_matrices_give_equations_of_full_degree() {
    let (random, control) = (&mut generator(5), Control::new());
    for (degree, parameters, size, planes, expected) in [
        (Degree::Total(7), 1, 7, 7, 7),
        (Degree::Total(2), 2, 3, 2, 4),
        (Degree::Total(3), 2, 6, 3, 9),
        (Degree::Tensor(vec![2, 2]), 2, 4, 0, 8),
    ] {
        let map = random_map(&degree, parameters, parameters + 1, random);
        let square = SquareMatrix::new(&map, &control).unwrap();
        assert_eq!((square.entries().len(), square.linear_part().columns()), (size, planes));
        let equation = square.equation(&control).unwrap();
        assert_eq!(equation.degree(), expected);
        assert_eq!(map.prove(&equation, &control), Ok(true));
    }
}
