//! Describes the resultant polytope of the ResPol file given, or of two cubics.

use implicitize_polytope::{Control, System};

const TWO_CUBICS: &str = "1  4 4 |  [[0], [1], [2], [3], [0], [1], [2], [3]]";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::env::args().nth(1).map_or(Ok(TWO_CUBICS.into()), std::fs::read_to_string)?;
    let polytope = text.parse::<System>()?.resultant_polytope(&Control::new())?;
    let (vertices, facets) = (polytope.vertices().len(), polytope.facets().len());
    println!("dimension {}, {vertices} vertices, {facets} facets", polytope.dimension());
    Ok(())
}
