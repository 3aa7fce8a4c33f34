//! Shoots a fan of rays at a Bézier patch from several threads.

use implicitize_predicates::{Object, Options, Patch, Rational};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let heights = [[0, 1, 0], [1, 4, 1], [0, 1, 0]];
    let points = (0..9)
        .map(|k| [k as i32 / 3, k as i32 % 3, heights[k / 3][k % 3]].map(Rational::from).to_vec());
    let dome =
        &Object::from_patches(&[Patch::polynomial(&[2, 2], points.collect())?], &Options::new())?;

    let shots: Vec<_> = std::thread::scope(|scope| {
        let threads = [0.5, 1.0, 1.5, 2.0]
            .map(|z| scope.spawn(move || dome.ray(&[-1.0, 1.0, z], &[1, 0, 0])));
        threads.into_iter().filter_map(|thread| thread.join().ok()).collect()
    });
    for shot in shots {
        let hits: Vec<_> = shot?.hits.iter().map(|hit| (hit.t, hit.multiplicity)).collect();
        println!("(t, multiplicity): {hits:?}");
    }
    Ok(())
}
