"""Implicit equations of curves, surfaces and point clouds, and answers to geometric questions.

Each command of the `implicitize` program is a function of the same name, and each flag a keyword.

>>> import implicitize
>>> print(implicitize.equation("x = t^2, y = t^3"))
x^3 - y^2
"""

from ._answers import Answer, Equations, Picture, Record
from ._commands import (
    chow,
    discriminant,
    eliminate,
    envelope,
    equation,
    fit,
    intersect,
    list_faces,
    matrix,
    plot,
    polytope,
    resultant,
)
from ._errors import BadInput, Error, Limit, NoAnswer, Note
from ._inputs import Bezier
from ._native import __version__
from ._queries import Hits, Nearest, Object, Preimages, inside, invert, member, nearest, ray, side
from ._settings import Options
from ._tasks import perform

__all__ = [
    "Answer",
    "BadInput",
    "Bezier",
    "Equations",
    "Error",
    "Hits",
    "Limit",
    "Nearest",
    "NoAnswer",
    "Note",
    "Object",
    "Options",
    "Picture",
    "Preimages",
    "Record",
    "__version__",
    "chow",
    "discriminant",
    "eliminate",
    "envelope",
    "equation",
    "fit",
    "inside",
    "intersect",
    "invert",
    "list_faces",
    "matrix",
    "member",
    "nearest",
    "perform",
    "plot",
    "polytope",
    "ray",
    "resultant",
    "side",
]
