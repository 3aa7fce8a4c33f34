//! Prints the discriminant of the polynomial given, in the variables that follow it, or of a conic.

use implicitize_chow::{EliminationError, EliminationOptions, Polynomials, discriminant};

fn main() -> Result<(), EliminationError> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let polynomial = match arguments.split_first() {
        Some((text, variables)) => Polynomials::parse(text, variables)?,
        None => Polynomials::parse("a x^2 + b x y + c y^2 + d x + f y + g", &["x", "y"])?,
    };
    println!("{}", discriminant(&polynomial, &EliminationOptions::new())?);
    Ok(())
}
