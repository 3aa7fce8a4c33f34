import pickle
from fractions import Fraction

import numpy as np
import pytest

import implicitize

CIRCLE = "x = 5 cos t, y = 5 sin t"
POINTS = np.array([[3, 4], [0, 0], [6, 1], [1, 2]])


@pytest.mark.parametrize("dtype", ["u1", "i2", "i8", "f2", "f4", ">f8", np.longdouble, object, str])
def test_any_type_and_layout(dtype):
    circle, points = implicitize.Object(CIRCLE), POINTS.astype(dtype)
    for layout in (points, np.asfortranarray(points), np.repeat(points, 2, axis=1)[:, ::2], points.tolist()):
        assert circle.side(layout).tolist() == [0, -1, 1, -1]
    assert circle.inside(points.reshape(2, 2, 2)).tolist() == [[0, 1], [-1, 1]]


def test_numbers_that_doubles_cannot_hold_stay_exact():
    line = implicitize.Object("x = t, y = t + 1")
    assert line.member(np.array([[2**60, 2**60 + 1], [2**60, 2**60]])).tolist() == [True, False]
    assert line.member([[2**60, 2**60 + 1], [0.5, 1.5]]).all()
    assert line.member([Fraction(1, 3), Fraction(4, 3)])
    assert line.member(["0.1", "1.1"])
    assert not line.member([0.1, 1.1])


def test_columns_go_by_name(tmp_path):
    parabola = implicitize.Object("x = t, y = t^2")
    assert parabola.member(np.array([(4, 2), (2, 4)], dtype=[("y", int), ("x", int)])).tolist() == [True, False]
    (tmp_path / "points.csv").write_text("y,x\n4,2\n2,4\n")
    assert parabola.member(tmp_path / "points.csv").tolist() == [True, False]


def test_rays_at_a_dome_agree_with_the_closed_form():
    net = [[[u, v, 2 * (u == 1)] for v in (0, 1)] for u in (0, 1, 2)]
    heights = np.array([0.5, 2.0, 0.75])
    origins = np.column_stack([np.full(3, -1), np.full(3, 0.5), heights])
    hits = pickle.loads(pickle.dumps(implicitize.Object(net))).ray(origins, [1, 0, 0])
    assert (hits.ray.tolist(), hits.certainty) == ([0, 0, 2, 2], "approximate")
    assert hits.t == pytest.approx(2 + np.array([-1, 1, -1, 1]) * np.sqrt(1 - heights[hits.ray]))
    assert hits.point[:, 0] == pytest.approx(2 * hits.parameters[:, 0])


def test_a_ray_inside_the_object_and_no_rays():
    segment = implicitize.Object("M 1 0 L 3 0")
    hits = segment.ray([[0, 1], [0, 0]], [1, 0])
    assert (hits.contained.tolist(), hits.stretch_ray.tolist(), hits.stretches.tolist()) == (
        [False, True],
        [1],
        [[1, 3]],
    )
    assert segment.ray(np.empty((0, 2)), [1, 0]).point.shape == (0, 2)
    assert segment.member(np.empty((0, 2))).shape == (0,)


def test_nearest_and_invert():
    circle = implicitize.Object(CIRCLE)
    found = circle.nearest([[6, 8], [0, 1]], signed=True)
    assert found.distance == pytest.approx([5, -4])
    assert found.point == pytest.approx(np.array([[3, 4], [0, 5]]))
    assert circle.nearest([0, 0]).tied
    node = implicitize.invert("x = t^2 - 1, y = t^3 - t", [[9, 9], [0, 0]])
    assert (node.row.tolist(), node.parameters.tolist()) == ([1, 1], [[-1], [1]])
    assert circle.ask("member", [3, 4])[0]["on_patch"]


def test_a_fit_gives_dimensions_and_strays():
    random = np.random.default_rng(1)
    angles = random.uniform(0, 7, 200)
    points = np.column_stack([3 + 4 * np.cos(angles), 2 * np.sin(angles) - 1]) + random.normal(0, 0.01, (200, 2))
    points[:3] += 20
    found = implicitize.fit(points.astype("f4"), shape="ellipse", outliers=True)
    assert found.shape.centre == pytest.approx([3, -1], abs=0.01)
    assert {0, 1, 2} <= set(found.outliers)


def test_bad_arrays_are_refused_with_their_cause():
    circle = implicitize.Object(CIRCLE)
    masked = np.ma.masked_less(POINTS, 1)
    cases = [([[1, 2], [np.nan, 0]], "row 1"), ([[1, 2, 3]], "3 coordinates"), ([[1, 2], [3]], "length"), (5, "shape")]
    for points, word in [*cases, ([1j, 0], "complex"), (masked, "masked"), ([None, 1], "None")]:
        with pytest.raises(implicitize.BadInput, match=word):
            circle.side(points)


def test_notes_without_a_place_become_warnings():
    with pytest.warns(implicitize.Note, match="constant a"):
        assert implicitize.member("x = a t, y = t", [2, 1], set={"a": 2})
