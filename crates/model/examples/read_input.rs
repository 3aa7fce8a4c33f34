//! Reads a formula and a path, and prints each as rational functions.

use implicitize_model::{Error, Parameterization, PatchFile};

fn main() -> Result<(), Error> {
    show(&"x = cos^3 t, y = sin^3 t".parse()?);
    for patch in "M 1 0 A 1 1 0 0 1 0 1 Q 0 0 1 0".parse::<PatchFile>()?.patches {
        show(&patch.parameterization());
    }
    Ok(())
}

fn show(curve: &Parameterization) {
    let parameter = &curve.parameters()[0];
    println!("T = {}", parameter.chart.expression(&parameter.name));
    for (name, function) in curve.coordinates().iter().zip(curve.map().coordinates()) {
        let [top, bottom] = [function.numerator(), function.denominator()];
        println!("  {name} = ({})/({})", top.display(&["T"]), bottom.display(&["T"]));
    }
}
