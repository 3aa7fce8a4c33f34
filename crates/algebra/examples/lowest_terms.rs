//! Adds two fractions, and proves an identity between the functions.

use implicitize_algebra::{Control, Polynomial, RationalFunction, RationalMap, Stop};

fn main() -> Result<(), Stop> {
    let t: Polynomial = Polynomial::variable(1, 0);
    let one = Polynomial::one(1);
    let over_norm =
        |top| RationalFunction::new(top, &one + &t.pow(2)).expect("1 + t^2 is not zero");
    let (cosine, sine) = (over_norm(&one - &t.pow(2)), over_norm(&t + &t));

    let sum = &cosine + &sine;
    println!("({})/({})", sum.numerator().display(&["t"]), sum.denominator().display(&["t"]));

    let [x, y]: [Polynomial; 2] = [0, 1].map(|index| Polynomial::variable(2, index));
    let circle = x.pow(2) + y.pow(2) - Polynomial::one(2);
    let holds = RationalMap::new(1, vec![cosine, sine]).prove(&circle, &Control::new())?;
    println!("{} = 0: {holds}", circle.display(&["x", "y"]));
    Ok(())
}
