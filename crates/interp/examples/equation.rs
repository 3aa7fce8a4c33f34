//! Prints the implicit equation of the formula given as an argument, or of a torus.

use implicitize_interp::implicitize;

const TORUS: &str = "x = (R + r cos v) cos u, y = (R + r cos v) sin u, z = r sin v";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let formula = std::env::args().nth(1).unwrap_or_else(|| TORUS.into());
    let equation = implicitize(&formula.parse()?)?;
    println!("{equation}");
    eprintln!("{}, by {}", equation.certainty(), equation.method());
    Ok(())
}
