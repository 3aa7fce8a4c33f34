//! Seeded comparisons with brute force and with known answers.

mod hulls;
mod prediction;
mod properties;
mod resultants;

use implicitize_polytope::algebra::Random;
use implicitize_polytope::{Control, Polytope};
use rand::RngExt;

fn random_points(count: usize, length: usize, reach: i64, random: &mut Random) -> Vec<Vec<i64>> {
    (0..count).map(|_| (0..length).map(|_| random.random_range(0..=reach)).collect()).collect()
}

fn hull(points: &[Vec<i64>]) -> Polytope {
    Polytope::from_points(points, &Control::new()).unwrap()
}
