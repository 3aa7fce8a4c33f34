import pickle
import subprocess
import sys

import numpy as np
import pytest
import sympy as sp

import implicitize

x, y, z, t, a = sp.symbols("x y z t a")


def test_text_a_mapping_a_list_and_a_matrix_give_one_equation():
    sources = ["x = t^2, y = t^3", {x: t**2, y: t**3}, [t**2, t**3], sp.Matrix([t**2, t**3])]
    for source in [*sources, [sp.Eq(x, t**2), sp.Eq(y, t**3)], b"t^2, t^3"]:
        found = implicitize.equation(source)
        assert (str(found), found.sympy(), found.certainty) == ("x^3 - y^2", [x**3 - y**2], "probable")


@pytest.mark.parametrize("name", ["at", "E", "I", "e", "pi", "lambda", "sin", "a_{1,2}", "Ω", "x'", "q9000", "t"])
def test_the_callers_own_symbols_come_back(name):
    constant, angle = sp.Symbol(name, positive=True), sp.Dummy("t")
    across, up = sp.Symbol("x", real=True), sp.IndexedBase("p")[1]
    curve = {across: constant * sp.cos(angle), up: sp.sin(angle)}
    found = implicitize.equation(curve, parameters=[angle])
    (polynomial,) = found.sympy()
    assert sp.cancel(polynomial / (across**2 + constant**2 * (up**2 - 1))) in (1, -1)
    assert found.variables == ["x", "p[1]", name]


def test_eulers_number_and_an_angle_as_a_constant():
    assert implicitize.equation({x: sp.E**t, y: sp.exp(2 * t)}).sympy() == [x**2 - y]
    line = {x: t * sp.cos(a), y: t * sp.sin(a)}
    (polynomial,) = implicitize.equation(line).sympy()
    assert abs(polynomial.subs(line).subs({t: 2, a: 0.3})) < 1e-12 < abs(polynomial.subs({x: 1, y: 1, a: 0.3}))


def test_a_big_result_is_built_term_by_term():
    curve = {x: (t**40 + 10**120 * t + 1), y: t**39 - 7 * t**2}
    (polynomial,) = implicitize.equation(curve).polys()
    assert max(polynomial.coeffs()) > 10**4300
    assert polynomial(*(value.subs(t, 3) for value in curve.values())) == 0


def test_elimination_agrees_with_sympy():
    f, g = x**3 / 2 + a * x + 1, y * x**2 - 3
    assert implicitize.resultant(f, g, variables=x).sympy() == [sp.resultant(f, g, x).expand()]
    assert implicitize.discriminant(f, variables=[x], dense=True).sympy() == [sp.discriminant(f, x).expand()]
    assert implicitize.resultant([x - 1, x + 1], variables="x").sympy() == [2]
    assert implicitize.resultant(x - 1, x**2 - 1, variables="x").sympy() == [0]
    assert implicitize.eliminate(sp.Eq(x, t**2), y - t**3, variables=t).sympy() == [x**3 - y**2]
    assert implicitize.envelope((x - t) ** 2 + y**2 - t, variables=t).sympy() == [4 * y**2 - 4 * x - 1]


def test_other_coefficients():
    assert implicitize.equation({x: t, y: sp.sqrt(2) * t}).sympy() == [2 * x - sp.sqrt(2) * y]
    (wave,) = implicitize.equation([t, sp.sin(t)], approximate=True, domain={t: (0, sp.pi)}).sympy()
    assert abs((wave / wave.diff(y)).subs({x: 1, y: sp.sin(1)}).n()) < 1e-12


def test_control_points_and_patches(tmp_path):
    arc = np.array([[0, 0], [1, 2], [2, 0]])
    assert str(implicitize.equation(arc)) == "x^2 - 2*x + y"
    assert str(implicitize.equation(implicitize.Bezier([[1, 0], [1, 1], [0, 1]], [1, 1, 2]))) == "x^2 + y^2 - 1"
    path = tmp_path / "lens.txt"
    path.write_text("M 0 0 Q 1 2 2 0 Z")
    found = implicitize.equation(path)
    assert ([str(each) for each in found.patches], found.patch) == (["x^2 - 2*x + y", "y"], [0, 1])
    assert found == implicitize.equation(str(path))


def test_the_other_commands():
    cusp = [t**2, t**3]
    assert sp.Matrix(sp.sympify(implicitize.matrix(cusp, show="square").matrix)).det().expand() % (x**3 - y**2) == 0
    assert sorted(implicitize.polytope(cusp).vertices.tolist()) == [[0, 2], [3, 0]]
    assert implicitize.polytope(x**2 + y**2 - 1, x * y - 2, newton=True, mixed_volume=True).mixed_volume == 4
    assert str(implicitize.chow([t, t**2])) == "p01*p12 - p02^2"
    assert implicitize.intersect(cusp, [1, t]).points.tolist() == [[1, -1], [1, 1]]
    assert implicitize.intersect([t**2 - 1, t**3 - t], self=True).points.tolist() == [[0, 0]]


def test_results_pickle_and_show(tmp_path):
    found = implicitize.equation({x: a * t, y: t**2})
    copy = pickle.loads(pickle.dumps(found))
    assert (copy.sympy(), copy.notes) == (found.sympy(), ["parameter t; constant a"])
    assert "y a^{2}" in copy._repr_latex_()
    picture = pickle.loads(
        pickle.dumps(implicitize.plot("x = cos t, y = sin t", tmp_path / "circle.png", size=(99, 99)))
    )
    assert picture._repr_mimebundle_() == {"image/png": (tmp_path / "circle.png").read_bytes()}


def test_errors_name_the_cause_and_the_keyword():
    with pytest.raises(implicitize.NoAnswer, match="`approximate=`") as caught:
        implicitize.equation([t, sp.sin(t)])
    assert isinstance(pickle.loads(pickle.dumps(caught.value)), implicitize.Error)
    bad = [("missing.svg", {}, "missing.svg"), ([t, t**2], {"colour": 1}, "colour"), ([t, sp.I * t], {}, "real")]
    for source, keywords, word in [*bad, (None, {}, "control points"), ([t, sp.Function("f")(t)], {}, "f")]:
        with pytest.raises(implicitize.BadInput, match=word):
            implicitize.equation(source, **keywords)


def test_sympy_is_optional_and_the_program_is_there():
    script = "import sys; sys.modules['sympy'] = None; import implicitize; print(implicitize.equation('t, t^2'))"
    for arguments in (["-c", script], ["-m", "implicitize", "t, t^2"]):
        assert subprocess.check_output([sys.executable, *arguments], text=True) == "x^2 - y\n"
    assert (
        subprocess.run([sys.executable, "-m", "implicitize", "t, sin t"], capture_output=True, check=False).returncode
        == 1
    )
