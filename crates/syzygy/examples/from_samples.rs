//! Prints the matrix of Viviani's window, knowing only ten of its points and their parameters.

use implicitize_syzygy::{Options, Rational, Samples, SyzygyMatrix};

fn main() -> Result<(), implicitize_syzygy::Error> {
    let sample = |t: i32| {
        let point = [2 * t - 2 * t.pow(3), 4 * t * t, 1 - t.pow(4)];
        let point = point.map(|numerator| Rational::from((numerator, (1 + t * t).pow(2))));
        [&[Rational::from(t)], &point[..]].concat()
    };
    let curve = Samples::new((0..10).map(sample).collect(), 1)?.recover(&Options::new())?;
    let matrix = SyzygyMatrix::new(&curve)?;
    println!("degree {}, syzygies of degree {}", matrix.degree(), matrix.nu());
    for row in matrix.entries() {
        let row: Vec<_> =
            row.iter().map(|entry| entry.display(&["x", "y", "z"]).to_string()).collect();
        println!("[{}]", row.join(", "));
    }
    Ok(())
}
