//! The papers' matrices, and point clouds, against the default method.

use implicitize_predicates::{Control, ErrorKind, Method};

use super::sides::PAPER_SIGNS;
use super::*;

const CROSSED: &str = "x = s, y = t, z = s^2 t^2";
const FOLIUM: &str = "x = 3t/(1+t^3), y = 3t^2/(1+t^3)";

fn by(method: Method) -> Options {
    Options::new().with_method(method)
}

#[test]
fn the_interpolation_matrix_gives_the_papers_signs() {
    for (formula, cases) in PAPER_SIGNS {
        let object = prepared(formula, &by(Method::Interpolation));
        for &(place, sign) in *cases {
            assert_eq!(object.side(&point(place)).unwrap() as i8, sign, "{formula} at {place}");
            assert_eq!(object.contains(&point(place)).unwrap(), sign == 0);
        }
    }
}

#[test]
fn exact_matrices_agree_with_the_default() {
    let cases = [
        (CROSSED, "-1,2,0", "1,0,0", "0,2,0"),
        (STEREOGRAPHIC, "0,0,5", "0,0,-1", "2/3,2/3,1/3"),
        (FOLIUM, "-1,-1", "1,1", "3/2,3/2"),
        ("x = t^2, y = t^4", "-1,0", "1,0", "4,16"),
        (CIRCLE, "-2,0", "1,0", "-1,0"),
        ("x = s, y = t, z = st", "0,1,0", "1,0,1", "1,1,2"),
    ];
    for method in [Method::Interpolation, Method::Syzygy] {
        for (formula, origin, direction, place) in cases {
            let (plain, chosen) = (object(formula), prepared(formula, &by(method)));
            assert_eq!(
                shoot(&chosen, origin, direction),
                shoot(&plain, origin, direction),
                "{formula}"
            );
            for place in [point(place), point(origin)] {
                assert_eq!(
                    chosen.invert(&place).unwrap(),
                    plain.invert(&place).unwrap(),
                    "{formula}"
                );
                assert_eq!(chosen.contains(&place).unwrap(), plain.contains(&place).unwrap());
            }
        }
    }
    assert_eq!(
        prepared(CIRCLE, &by(Method::Syzygy)).side(&[0, 0]).unwrap_err().kind(),
        ErrorKind::BadInput
    );
}

#[test]
fn floating_matrices_agree_with_the_default() {
    for method in [Method::Interpolation, Method::Syzygy] {
        let options = by(method).with_tolerance(1e-7);
        let folium = prepared(FOLIUM, &options);
        assert_hits(&shoot(&folium, "-1,-1", "1,1"), &[(1.0, 2), (2.5, 1)], 1e-7);
        assert!(
            folium.contains(&[1.5, 1.5 + 1e-9]).unwrap()
                && !folium.contains(&[1.5, 1.5 + 1e-5]).unwrap()
        );
        assert_close(&folium.invert(&[1.5, 1.5 + 1e-9]).unwrap()[0].parameters, &[1.0], 1e-7);

        let dome = [patch(&[2, 2], "0,0,0 0,1,1 0,2,0 1,0,1 1,1,4 1,2,1 2,0,0 2,1,1 2,2,0")];
        let expected: Vec<_> =
            shoot(&model(&dome), "-1,0.9,1", "1,0,0.1").hits.iter().map(|hit| (hit.t, 1)).collect();
        assert_eq!(expected.len(), 2);
        assert_hits(
            &shoot(&Object::from_patches(&dome, &options).unwrap(), "-1,0.9,1", "1,0,0.1"),
            &expected,
            1e-8,
        );
    }
}

#[test]
fn exact_points_stand_for_their_curve() {
    let points = [[5, 0], [3, 4], [0, 5], [-4, 3], [-3, -4], [4, -3], [-5, 0]]
        .map(|p| p.map(f64::from).to_vec());
    let circle = Object::from_points(&points, &Options::new()).unwrap();
    assert!(
        circle.contains(&[0, -5]).unwrap()
            && circle.side(&point("0,4.99999999999999999999")).unwrap().is_lt()
    );
    assert_hits(&shoot(&circle, "-9,5", "1,0"), &[(9.0, 2)], 0.0);
    assert_eq!(circle.intersect(&object("x = 3, y = t")).unwrap().points.len(), 2);
}

#[test]
fn noisy_points_are_members_of_their_own_fit() {
    let mut random = Control::new().random(0);
    let mut sample = |_| {
        let (direction, radius) =
            (random_vector(&mut random), 2.0 + random.random_range(-1e-4..1e-4));
        let length = direction.iter().map(|x| x * x).sum::<f64>().sqrt();
        direction.map(|x| 1000.0 + radius * x / length).to_vec()
    };
    let points: Vec<_> = (0..300).map(&mut sample).collect();
    let sphere = Object::from_points(&points, &Options::new()).unwrap();
    assert!(points.iter().all(|point| sphere.contains(point).unwrap()));
    assert!(
        !sphere.contains(&[1002.01, 1000.0, 1000.0]).unwrap()
            && sphere.side(&[1000, 1000, 1000]).unwrap().is_lt()
    );
    assert_hits(&shoot(&sphere, "0,1000,1000", "1,0,0"), &[(998.0, 1), (1002.0, 1)], 1e-4);
}
