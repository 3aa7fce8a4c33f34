use implicitize_model::{Patch, Rational};
use proptest::collection::vec;
use proptest::prelude::*;

/// The B-spline basis function by the recurrence of Cox and de Boor.
fn basis(knots: &[Rational], degree: usize, t: &Rational) -> Rational {
    if degree == 0 {
        return u8::from(knots[0] <= *t && *t < knots[1]).into();
    }
    let ramp = |zero: &Rational, one: &Rational| match Rational::from(one - zero) {
        width if width.is_zero() => width,
        width => Rational::from(t - zero) / width,
    };
    ramp(&knots[0], &knots[degree]) * basis(knots, degree - 1, t)
        + ramp(&knots[degree + 1], &knots[1]) * basis(&knots[1..], degree - 1, t)
}

/// A degree and knots that may repeat and need not be clamped.
fn parameter() -> impl Strategy<Value = (usize, Vec<Rational>)> {
    (1..4usize, 0..3usize).prop_flat_map(|(degree, extra)| {
        vec(0..3, 2 * degree + 2 + extra).prop_map(move |mut gaps| {
            gaps[degree + 1] += 1;
            let knots = (1..=gaps.len()).map(|i| (gaps[..i].iter().sum::<i32>(), 10).into());
            (degree, knots.collect())
        })
    })
}

proptest! {
    #![proptest_config(crate::seeded(60))]

    #[test]
    fn pieces_agree_with_the_basis_functions(
        parameters in vec(parameter(), 1..3),
        net in vec((-9..9i32, -9..9i32, 1..5i32), 36),
    ) {
        let sizes: Vec<usize> = parameters.iter().map(|(p, knots)| knots.len() - p - 1).collect();
        let net: &[(i32, i32, i32)] = &net[..sizes.iter().product::<usize>()];
        let points: Vec<_> = net.iter().map(|&(x, y, _)| vec![x.into(), y.into()]).collect();
        let weights: Vec<Rational> = net.iter().map(|&(_, _, weight)| weight.into()).collect();
        let local = [(2, 7), (1, 3)].map(Rational::from);
        for piece in Patch::split_spline(&parameters, &points, &weights).unwrap() {
            let mut shares = weights.clone();
            for (axis, [low, high]) in piece.knot_intervals().iter().enumerate() {
                let t = Rational::from(high - low) * &local[axis] + low;
                let (degree, knots) = &parameters[axis];
                let stride: usize = sizes[axis + 1..].iter().product();
                for (index, share) in shares.iter_mut().enumerate() {
                    *share *= basis(&knots[index / stride % sizes[axis]..], *degree, &t);
                }
            }
            let average = |axis: usize| {
                let terms = points.iter().zip(&shares).map(|(point, share)| share.clone() * &point[axis]);
                terms.sum::<Rational>() / shares.iter().sum::<Rational>()
            };
            let point = piece.map().evaluate(&local[..sizes.len()]);
            prop_assert_eq!(point, Some(vec![average(0), average(1)]));
        }
    }
}
