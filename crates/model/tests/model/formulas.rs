use implicitize_model::{Error, ErrorKind, Formula, Parameterization, Symbols};

fn exact(text: &str) -> Parameterization {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn refusal(text: &str) -> Error {
    text.parse::<Parameterization>().expect_err(text)
}

/// Each group is one parameterization; the first spelling is the plain one.
#[rustfmt::skip]
const SPELLINGS: &[&[&str]] = &[
    &[
        "x = t^2, y = t^3 - t",
        "[t^2, t^3 - t]",
        "t^2\n-t + t^3",
        "[t^2, t^3\n - t]",
        "x = t^2 # comment\n\n\ny = t^3\n\n  - t\n",
        "x = t *\n\n t; y = t^3 \\\n - t.",
        "x = t², y = t³ − t",
        "𝑥 = 𝑡·𝑡，𝑦 = 𝑡⁴ ÷ 𝑡 – 𝑡",
        "(x, y) = (t**2, t(t - 1)(t + 1))",
        "x, y = t**2, pow(t, 3) - t",
        "r(t) = <t^2, t^3 - t>",
        "<t^2, t^3 - t>",
        "Matrix([[t**2], [t**3 - t]])",
        "x := t -> t^2: y := t -> t^3 - t:",
        "(* a cubic *) x[t_] := Power[t, 2]; y[t_] := t^3 - t",
        "{x -> t^2, y -> -t + t^3}",
        "x: t^2, y: t^3 - t",
        "```\n// a cubic\nx = t^2; % first\ny = t^3 - t\n```",
        "x = t.^2; y = t.^3 - t;",
        "x = t^2, y = tx - t",
        "q = t^2; x = q; y = (q - 1) t",
        "f(s) = s^2; x = f(t), y = t f(t + 1) - 2f(t) - 2t",
        "x = k t^2, y = t^3 - t where k = sqrt(4)/2",
        "x = t^2, y = t^3 - t, -1 <= t <= 1",
        "[t^2, t^3 - t, t = -1..1]",
        "x = t^2, y = t^3 - t, t ∈ [0, 2π)",
        "x = 1/t^-2, y = t^3^1 - 10^-1 * 1e1 t",
        r"$$x = t^2 \tag{1}$$ $$y = t^3 - t \tag{2}$$",
        r"\[x = t^2 \label{a}\] \[y = t^3 - t \nonumber\]",
        r"x &= t^2 & y &= t^3 - t",
        r"x = t^2 \quad (1) \\ y = t^3 - t \qquad (2)",
        "x = t^2 (1)\ny = t^3 - t (2)",
        "x = t^2 ... (4), y = t^3 - t",
        "(1) x = t^2\n(2) y = t^3 - t",
        "1. x = t^2\n2. y = t^3 - t",
        "r = [t^2, t^3 - t]^T, t ≠ 0",
        "C: x = f(t) = t^2, y = g(t) = t^3 - t",
        "eq1 := x = t^2; eq2 := y = t^3 - t;",
        "[Eq(x, t**2), Eq(y, S(2)/2*t**3 - t)]",
        "x = lambda t: t**2\ny = lambda t: t**3 - t",
        "def r(t):\n    return (t**2, t**3 - t)",
        "x = @(t) t.^2; y = @(t) t.^3 - t;",
        "let x = t*t; const y = t*t*t - t;",
        "r(t) = t^2 i + (t^3 - t) j",
        "x = -(-t^2), y = t^3 + 2cos(2pi/3)t",
    ],
    &[
        "x = a*cos(t)^3, y = sin(2*t)/2",
        "x = a cos^3 t, y = ½ sin 2t",
        "x = a cos³t, y = sin t cos t",
        "x = a cos^3(t), y = sin2t * 0.5",
        "x = a/sec(t)^3, y = tan(t)/(1 + tan(t)^2)",
        "x = a sin(t + pi/2)^3, y = cos(2t - 90°)/2",
        "x = a cos(-t)^3, y = cot(t)/csc(t)^2",
        "{x == a Cos[t]^3, y == 5*^-1 Sin[2 t]}",
        "import numpy as np\nt = np.linspace(0, 1)\nx = a*np.cos(t)**3\ny = np.sin(2*t)/2",
        "from sympy import *\na, t = symbols('a t'); x = a*cos(t)**3; y = Rational(1, 2)*sin(2*t)",
        r"$x = a\cos^{3}{\left(t \right)}, \quad y = \frac12 \sin 2t$",
        r"\begin{cases} x &= a \cdot \cos^3 t \\ y &= \dfrac{\operatorname{sin}(2t)}{2} \end{cases}",
        r"\left\{ \begin{array}{l} x = a\cos^3 t \\ y = \sin t\,\cos t \end{array} \right.",
        r"\vec{r}(t) = \begin{pmatrix} a \cos^3 t \\ \sin t \cos t \end{pmatrix}",
    ],
    &["x = r*cos(theta), y = r*sin(theta)", "x = r cos θ, y = rsinθ", r"x = rcos\theta, y = r Sin[\[Theta]]"],
    &["x = a*cos(t), y = b*sin(t)", "x = acost, y = bsint", "x = acos(t), y = bsin(t)", r"a\cos t\,\mathbf{i} + b \sin t\,\hat{j}"],
    &["x = t*cos(alpha), y = t", r"x = \cos\alpha\, t, y = t"],
    &["x = 2*cos(b), y = sin(b)", "x = 2cosb, y = sinb"],
    &["x = exp(3*t), y = exp(-t)", "x = e^3t, y = e^-t"],
    &["x = (1 + cos(q))*cos(q), y = (1 + cos(q))*sin(q)", "r = 1 + cos q", "rho(q) = 1 + cos(q)", "PolarPlot[1 + Cos[q], {q, 0, Pi}]"],
    &["x = a*t^2, y = 2*a*t", "x = at^2, y = 2at"],
    &["x = v_0*t, y = radius*t^2", "x = v_0t, y = radius t^2", "x = v_{0} t, y = t^2 radius"],
    &["x = s*t, y = s, z = t^2", "x(s,t) = st, y(s,t) = s, z(s,t) = t^2", "st; s; tt"],
    &["x = exp(t), y = cosh(2*t)", "x = e^t, y = (E^(2t) + exp(-2t))/2", "x = sinh t + cosh t, y = 1/sech 2t"],
    &["x = tan(t + pi/4), y = cos(2*t)", "x = (1 + tan t)/(1 - tan t), y = 1 - 2 sin^2 t"],
    &["x = x, y = y, z = a*y*x^2", "z = a y x^2"],
    &["x0 = t, x1 = t^2", "x[0] = t, x[1] = t^2", "x₀ = t, x₁ = x₀²"],
];

#[test]
fn spellings_agree() {
    for group in SPELLINGS {
        for text in *group {
            assert_eq!(exact(text), exact(group[0]), "{text}");
        }
    }
}

#[test]
fn plain_spelling_has_the_usual_precedence() {
    let formula: Formula = "x = -2^2 + 2^3^2 - 8/4/2 + 1/2t, y = |1 - t||t|".parse().unwrap();
    assert_eq!(formula.evaluate(&[6.0]), [510.0, 30.0]);
    assert_eq!(formula.notes(), ["read a/b c as (a/b)*c"]);
}

#[test]
fn symbols_get_their_roles() {
    for (text, parameters, constants) in [
        ("x = p, y = q, z = p q", "p q", ""),
        ("x = b cos t, y = A + a sin t", "t", "A a b"),
        ("x = phi, y = theta, z = c phi theta", "theta phi", "c"),
        ("x = t10, y = t2 + k, z = t2 t10", "t2 t10", "k"),
        ("x(v, u) = u, y(v, u) = v, z(v, u) = t", "v u", "t"),
        ("x = vx t, y = height - e t^2", "t", "e height vx"),
        ("x = x, y = a x^2", "x", "a"),
        ("x = u t, y = v t - g t^2/2", "t", "g u v"),
        ("x = v t cos θ, y = v t sin θ - 5t^2", "t", "theta v"),
        ("x = u t, y = v t, z = w t - t^2", "t", "u v w"),
        ("x = a c, y = a d, z = b c, w = b d", "a b c d", ""),
        ("x = a p^2, y = 2a p", "p", "a"),
        ("x = r cos a, y = r sin a", "a", "r"),
        ("x = a k^2, y = a k, 0 <= k <= 1", "k", "a"),
        ("x = s, y = t", "s t", ""),
        ("x = a^3, y = b^3, a^2 + b^2 = r^2", "a b", "r"),
        ("x = a, y = b, ab = 1", "a b", ""),
        ("x - 1 = cos t, y/b = sin t", "t x y", "b"),
        ("r^2 = a^2 cos 2θ", "theta r", "a"),
        ("r = a sin(3q)", "q", "a"),
    ] {
        let formula: Formula = text.parse().unwrap();
        assert_eq!(formula.parameters().join(" "), parameters, "{text}");
        assert_eq!(formula.constants().join(" "), constants, "{text}");
    }
    let parse = |symbols| Formula::parse_with("x = a k^2, y = 2a k", &symbols);
    assert!(matches!(parse(Symbols::default()), Err(Error::UnclearParameters { .. })));
    assert_eq!(parse(Symbols::default().with_constants(["a"])).unwrap().parameters(), ["k"]);
    assert_eq!(parse(Symbols::default().with_parameters(["k"])).unwrap().constants(), ["a"]);
    assert!(parse(Symbols::default().with_parameters(["t"])).is_err());
}

#[test]
fn ranges_become_the_domain() {
    let formula: Formula = "x = s, y = t, z = s t, 0 <= t <= 2pi".parse().unwrap();
    assert_eq!(formula.domain(), [None, Some("0..2pi".parse().unwrap())]);
}

#[test]
fn every_spelling_of_a_range_is_read() {
    for text in [
        "x = cos t, y = sin t for t from 0 to pi",
        "x = cos t, y = sin t, where t runs from 0 to π.",
        "x = cos t and y = sin t with t between 0 and pi",
        "x = cos t, y = sin t from t = 0 to t = pi",
        "x = cos t, y = sin t from 0 to 180 degrees",
        "x = cos t, y = sin t (0 ≤ t ≤ π)",
        "x = cos t, y = sin t, pi >= t >= 0",
        "x = cos t, y = sin t, t >= 0 and t <= pi",
        "x = cos t\ny = sin t\n-0 < t < pi",
        "<cos t, sin t>, t = 0...pi",
        "(cos(t), sin(t)), (t, 0, pi)",
        "(cos t, sin t) t = 0..pi",
        r"$x = \cos t$ and $y = \sin t$ for $t \in [0, \pi]$.",
        r"x = \cos t,\; y = \sin t \text{ for all } 0 \le t \le 180^\circ",
        r"\left(\cos t,\sin t\right)\left\{0<t<\pi\right\}",
        "c = Curve(cos(t), sin(t), t, 0, pi)",
        "Curve((cos(t), sin(t)), (t, 0, pi))",
        "ParametricPlot[{Cos[t], Sin[t]}, {t, 0, Pi}, PlotLabel -> \"(\"]",
        "r[t_] := {Cos[t], Sin[t]}; ParametricPlot[r[t], {t, 0, Pi}]",
        "with(plots): plot([cos(t), sin(t), t = 0..Pi], view = -1..1);",
        "from sympy import *\nt = symbols('t')\nplot_parametric(cos(t), sin(t), (t, 0, pi))",
        "t = np.linspace(0, np.pi, 50)\nx = np.cos(t)\ny = np.sin(t)\nplt.plot(x, y, 'r-')\nplt.show()",
        "t = 0:0.01:pi; x = cos(t); y = sin(t); plot(x, y)",
        "fplot(@(t) cos(t), @(t) sin(t), [0 pi])",
    ] {
        let formula: Formula = text.parse().unwrap_or_else(|error| panic!("{text}: {error}"));
        let [Some(range)] = formula.domain() else { panic!("{text}: {:?}", formula.domain()) };
        assert_eq!(range.pi_multiples(), [Some(&0.into()), Some(&1.into())], "{text}");
        assert_eq!(formula.parameterization().unwrap(), exact("x = cos t, y = sin t"), "{text}");
    }
    for text in [
        "x = u, y = v, z = u v, 0 <= u, v <= 1",
        "x = u, y = v, z = u v, u, v in [0, 1]",
        "x = u, y = v, z = u v, (u, v) ∈ [0, 1] × [0, 1]",
        "x = u, y = v, z = u v, (u, v) ∈ [0, 1]²",
        "Surface(u, v, u v, u, 0, 1, v, 0, 1)",
        "Plot3D[u v, {u, 0, 1}, {v, 0, 1}]",
        "plot3d([u, v, u*v], u = 0..1, v = 0..1)",
        "fsurf(u, v, u*v, [0 1 0 1])",
        "u = linspace(0, 1); v = 0:1; [U, V] = meshgrid(u, v); surf(U, V, U.*V)",
    ] {
        let formula: Formula = text.parse().unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(formula.domain(), vec![Some("0..1".parse().unwrap()); 2], "{text}");
        assert_eq!(formula.evaluate(&[2.0, 3.0]), [2.0, 3.0, 6.0], "{text}");
    }
}

#[test]
fn what_is_skipped_is_reported() {
    for (text, note) in [
        ("import numpy\nx = t, y = t^2 \\tag{1}", "skipped `import numpy`, `\\tag{1}`"),
        ("x = t, y = a t^2, 0 < t < a", "skipped the range of t, whose ends are not numbers"),
        ("k = 2; plot([t, t^2, t = 0..1], color = red)", "skipped `k = 2`, `color = red`"),
    ] {
        assert_eq!(text.parse::<Formula>().unwrap().notes(), [note]);
    }
}

#[test]
fn an_equation_is_left_minus_right() {
    let read = |text| implicitize_model::parse_expressions(text, &["t"]).unwrap();
    assert_eq!(read("x = t^2 + 1\n-y == t - 3"), read("x - t^2 - 1, -y - t + 3"));
    assert_eq!(read("f(t) = t^2 + a; g := t - b"), read("t^2 + a, t - b"));
}

#[test]
fn mistakes_are_named_and_placed() {
    for (text, message) in [
        ("x = (t + 1, y = t", "line 1, column 5: unclosed bracket"),
        ("x = t\ny = t²)", "line 2, column 7: the bracket `)` was never opened"),
        ("x = t y = t", "line 1, column 9: unexpected `=`"),
        ("x = t +, y = t", "line 1, column 8: the expression ends too early"),
        ("x = 0,5*t; y = t", "line 1, column 7: this coordinate has no name"),
        ("x = erf(t + 1), y = t", "unknown function erf"),
        ("x = t, y = t^2, t^2 > 1", "line 1, column 17: write a range as"),
        ("x = t, y = t^2, 0 < s < 1", "s has a range but is not among the parameters"),
        ("x = t, y = t^2, y > 1", "y has a range but is not among the parameters"),
        ("x = t, y = t^2, t > 0, t > 1", "t has two ranges"),
        ("(t, t^2), (t, t^3)", "second curve"),
        ("ParametricPlot[{{t, t^2}, {t, t^3}}, {t, 0, 1}]", "several curves"),
        ("Plot[{x, x^2}, {x, 0, 1}]", "several curves"),
        ("plot([1, t, t = 0..1], coords = polar)", "changes what is drawn"),
        ("Find the equation of x = t, y = t^2", "the word `Find` is not understood"),
        ("x = t, y = t^2 mod p", "the word `mod`"),
        ("x = t, y = sinc(t)", "unknown function sinc"),
        ("x = f(t), y = t", "unknown function f"),
        ("x = t, x = t^2", "x is given twice"),
        ("x = y, y = x + t", "is defined by itself"),
        ("x^2 + y^2 = 1", "implicit equation"),
        ("y = xy + 1", "implicit equation"),
        ("xy = 1", "implicit equation"),
        ("x^2 + y^2 - 1", "implicit equation"),
        ("x = t/(t - t), y = t", "the denominator of x is zero"),
        ("x = t, y = tan(pi/2)", "the denominator of y is zero"),
        ("x = t, y = sin(t)", "t stands both inside and outside sin"),
        ("x = e^t, y = sin(t)", "t stands inside both exp and sin"),
        ("x = sqrt(2)*cos(t), y = sin(t)", "sqrt(2) is not rational"),
        ("x = cos(t + pi/3), y = sin(t)", "cos(t + pi/3) cannot be made rational"),
        ("x = sin(t^2), y = 1", "sin(t^2) cannot be made rational"),
        ("# nothing", "the input is empty"),
    ] {
        assert!(refusal(text).to_string().contains(message), "{text}: {}", refusal(text));
    }
}

#[test]
fn limits_are_enforced() {
    let doubling: String = (0..60).map(|i| format!("f{}(s) = f{i}(f{i}(s));", i + 1)).collect();
    for text in [
        "x = t^1000000000, y = t + 1".to_owned(),
        "x = 9^9^9 t, y = t".to_owned(),
        "x = 1e999999 t, y = t".to_owned(),
        "x = (a + b + c + t)^900, y = t".to_owned(),
        "x = cos(1000000 t), y = sin(t)".to_owned(),
        format!("x = {}t{}, y = t", "(".repeat(100_000), ")".repeat(100_000)),
        format!("x = {}t, y = t", "sin ".repeat(100_000)),
        format!("x = {}t, y = t", "t^".repeat(100_000)),
        format!("f0(s) = s; {doubling} x = f60(t), y = t"),
    ] {
        assert_eq!(refusal(&text).kind(), ErrorKind::Limit, "{}", &text[..20]);
    }
    let deep = format!("x = {}t{}, y = t", "(1 + t*".repeat(190), ")".repeat(190));
    assert_eq!(exact(&deep).map().coordinates()[0].degree(), 191);
}

#[test]
fn derivatives_match_difference_quotients() {
    let text = r"x = s^t + (s - 2)^(2/3), y = log(s) e^t / \sqrt[3]{t}, z = sin^-1(s t) + pi |t|";
    let formula: Formula = text.parse().unwrap();
    let (_, jacobian) = formula.evaluate_with_derivatives(&[0.7, 0.4]);
    for (j, [ds, dt]) in [[1e-6, 0.0], [0.0, 1e-6]].into_iter().enumerate() {
        let [above, below] = [1.0, -1.0].map(|k| formula.evaluate(&[0.7 + k * ds, 0.4 + k * dt]));
        for i in 0..3 {
            assert!(((above[i] - below[i]) / 2e-6 - jacobian[i][j]).abs() < 1e-7, "{i} {j}");
        }
    }
}

proptest::proptest! {
    #![proptest_config(crate::seeded(3000))]

    #[test]
    fn no_text_panics(parts in proptest::collection::vec(proptest::sample::select(&[
        "x", "y", "t", "st", "e", "pi", "=", ",", ";", "\n", "(", ")", "[", "]", "{", "}", "<", ">",
        "+", "-", "*", "/", "^", "²", "⁻", "|", "0", "2", ".", "..", "_", " ", "sin", "sqrt", "\\",
        "\\frac", "\\sqrt", "\\[", "θ", "->", " in ", "°", "Matrix", "x = t, y = ", "f(t) = ", "f",
        " from ", " to ", "plot(", "Curve(", "r = ", "@", ":", "'", "$", "&", "\\text{", "(1)", " i", " j",
    ][..]), 0..12)) {
        if let Err(error) = parts.concat().parse::<Parameterization>() {
            assert!(!error.to_string().is_empty());
        }
    }
}
