//! `eliminate` and `envelope`, against answers worked by hand or found by other commands.

use crate::run::{Run, run};

fn solve(command: &str, equations: &str, variables: &str, flags: &[&str]) -> Run {
    run(&[&[command, equations, "--variables", variables], flags].concat())
}

#[track_caller]
fn assert_gives(command: &str, cases: &[(&str, &str, &str)]) {
    for (equations, variables, expected) in cases {
        for flags in [&[][..], &["--prove"]] {
            assert_eq!(
                solve(command, equations, variables, flags).answer(),
                *expected,
                "{equations} {flags:?}"
            );
        }
    }
}

#[test]
fn elimination_keeps_every_solution_and_adds_none() {
    assert_gives(
        "eliminate",
        &[
            ("x = t^2 + 1, y = t - 3", "t", "y^2 - x + 6*y + 10"),
            ("a^2 + b^2 = L^2, 3x = a, 3y = 2b", "a,b", "4*L^2 - 36*x^2 - 9*y^2"),
            // Clearing the denominators would admit s = t = 0, and with it everything.
            ("x = s/t, y = s^2/t^2", "s,t", "x^2 - y"),
            ("x cos t + y sin t = 1, x sin t - y cos t = 2", "t", "x^2 + y^2 - 5"),
            // The angle pi has no half tangent.
            ("sin t = 0, x = cos t", "t", "x^2 - 1"),
            ("x = tan t, y = sec t", "t", "x^2 - y^2 + 1"),
            ("x e^t = 0", "t", "x"),
            ("(t - x)^2 = 0, t = y", "t", "x - y"),
            ("x t = 0, x^2 y = 0, t = z", "t", "x*z\nx*y"),
            ("t = x, t = x + 1", "t", "1"),
        ],
    );
    solve("eliminate", "x = s, y = t", "s,t", &[]).fails(1, "no equation is left");
    solve("eliminate", "x = t, y = t^2", "s", &[]).fails(2, "no equation depends on s");
    solve("eliminate", "x = t, y = sin t", "t", &[]).fails(1, "new symbol");
}

#[test]
fn envelopes_are_the_classical_ones() {
    assert_gives(
        "envelope",
        &[
            ("x/t + y/(1 - t) = 1", "t", "x^2 - 2*x*y + y^2 - 2*x - 2*y + 1"),
            ("x cos t + y sin t = r", "t", "r^2 - x^2 - y^2"),
            ("y = t x - g x^2 (1 + t^2)/(2 v^2)", "t", "g^2*x^2 + 2*g*v^2*y - v^4"),
            ("z = 2u x + 2v y - u^2 - v^2", "u,v", "x^2 + y^2 - z"),
            ("y = cos t", "t", "y^2 - 1"),
            ("a (y - 2t x + t^2) = 0", "t", "x^2 - y"),
        ],
    );
    let astroid = run(&["x = cos^3 t, y = sin^3 t"]);
    assert_eq!(solve("envelope", "x/cos(t) + y/sin(t) = 1", "t", &[]).answer(), astroid.answer());
    solve("envelope", "y = x + t", "t", &[]).fails(1, "no envelope");
}

#[test]
fn a_modulus_gives_monic_squarefree_equations() {
    for (equations, modulus, expected) in [
        ("x = t^2 + 1, y = t - 3", "7", "y^2 + 6*x + 6*y + 3"),
        ("t^2 = x^2 + y^2, t = 0", "2", "x + y"),
        ("t = x^3 (x + y)^2 (y + 1), t = 0", "3", "x^2*y + x*y^2 + x^2 + x*y"),
    ] {
        assert_eq!(solve("eliminate", equations, "t", &["--modulus", modulus]).answer(), expected);
    }
    solve("eliminate", "x = t/7, y = t", "t", &["--modulus", "7"]).fails(2, "modulus 7");
}

#[test]
fn curves_agree_with_interpolation() {
    let mut numbers = std::iter::successors(Some(5u32), |last| Some(last * 7 % 23));
    for [a, b] in
        [["t", "t^3"], ["t^2", "1/t"], ["cos t", "sin t"], ["sin 2t", "cos t"], ["e^t", "e^(-t)"]]
    {
        let [x, y, w] = [(); 3].map(|()| {
            let [p, q, r] = [(); 3].map(|()| numbers.next().unwrap());
            format!("({p} + {q}*({a}) - {r}*({b}))")
        });
        let formula = format!("x = {x}/{w}, y = {y}*({a})");
        assert_gives("eliminate", &[(&formula, "t", run(&[&formula]).answer())]);
    }
}
