"""Answers: text, the program's JSON as attributes, and SymPy expressions."""

from __future__ import annotations

import json
import os
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

from ._errors import BadInput
from ._symbols import Symbols

if TYPE_CHECKING:
    from typing_extensions import Self

    from ._native import Part

_CERTAINTIES = ["proved", "probable", "approximate"]
# The text of an answer is cut off after this many characters in its `repr`.
_SHOWN = 400


def loads(text: str) -> Any:
    """JSON whose integers may pass Python's limit on digits."""
    return json.loads(text, parse_int=lambda digits: int(Decimal(digits)))


class Record(SimpleNamespace):
    """An object within an answer, such as a fit's `shape`. Its keys are attributes, and items too."""

    def __getitem__(self, key: str) -> Any:
        return vars(self)[key]


def _attribute(value: Any) -> Any:
    """JSON data, with objects as records, and full tables of numbers as arrays."""
    if isinstance(value, dict):
        return Record(**{key: _attribute(item) for key, item in value.items()})
    if not isinstance(value, list):
        return value
    import numpy

    cells = numpy.asarray(value, dtype=object)
    if cells.size and all(type(cell) in (int, float) for cell in cells.flat):
        is_short = all(type(cell) is float or abs(cell) < 2**63 for cell in cells.flat)
        return numpy.asarray(value) if is_short else cells
    return [_attribute(item) for item in value]


class Answer:
    """The answer of a command. `str` gives the program's output, and each key of its JSON is an attribute.

    For a file of several patches an attribute is a list, and `patches` has the answer for each.
    """

    def __init__(self, parts: list[Part], symbols: Symbols) -> None:
        self._parts, self._symbols = parts, symbols

    @property
    def certainty(self) -> str:
        """`proved`, `probable` or `approximate`: the weakest of its steps."""
        return max((part["certainty"] for part in self._parts), key=_CERTAINTIES.index, default="proved")

    @property
    def notes(self) -> list[str]:
        """How the input was read, and what a reader of the answer should know."""
        notes = (note for part in self._parts for note in part["notes"])
        return [self._symbols.restore(note) for note in dict.fromkeys(notes)]

    @property
    def patches(self) -> list[Self]:
        """The answer for each patch of a file; one answer for any other input."""
        return [type(self)([part], self._symbols) for part in self._parts]

    @cached_property
    def _objects(self) -> list[dict[str, Any]]:
        return [loads(line) for part in self._parts for line in part["json"].split("\n")]

    def json(self) -> Any:
        """The program's JSON object, or a list with one for each patch."""
        objects = self._symbols.restore(self._objects)
        return objects[0] if len(objects) == 1 else objects

    def __getattr__(self, key: str) -> Any:
        if key.startswith("_") or not any(key in each for each in self._objects):
            raise AttributeError(f"this answer has no `{key}`")
        values = [_attribute(self._symbols.restore(each.get(key))) for each in self._objects]
        return values[0] if len(values) == 1 else values

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *(key for each in self._objects for key in each)})

    def __str__(self) -> str:
        text = [part["text"] for part in self._parts[:1]]
        for before, part in pairwise(self._parts):
            text += ["\n\n" if before["is_paragraph"] or part["is_paragraph"] else "\n", part["text"]]
        return str(self._symbols.restore("".join(text)))

    def __repr__(self) -> str:
        text = str(self)
        return f"<{type(self).__name__}: {text[:_SHOWN]}{'...' if text[_SHOWN:] else ''}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Answer) and (str(self), self.json()) == (str(other), other.json())

    def __hash__(self) -> int:
        return hash(str(self))


class Equations(Answer):
    """Polynomials that are zero on the object, and what is known about them."""

    def polys(self) -> list[Any]:
        """The polynomials as SymPy's `Poly`, in the caller's own symbols. For big ones this is much faster than `sympy`."""
        return [self._symbols.polynomial(terms) for part in self._parts for terms in part["polynomials"]]

    def sympy(self) -> list[Any]:
        """The polynomials as SymPy expressions, in the caller's own symbols."""
        return [polynomial.as_expr() for polynomial in self.polys()]

    def _repr_latex_(self) -> str | None:
        lines = [line for part in self._parts for line in part["latex"]]
        if not lines or len(lines) != sum(len(part["polynomials"]) for part in self._parts):
            return None
        if self._symbols.has_aliases():
            import sympy

            lines = [sympy.latex(expression) for expression in self.sympy()]
        return "$$\\begin{gathered}" + " \\\\ ".join(lines) + "\\end{gathered}$$"


@dataclass(frozen=True, repr=False)
class Picture:
    """A picture, as the `bytes` of a file of the kind `image`: `svg` or `png`. A notebook shows it."""

    image: str
    bytes: bytes
    notes: list[str]

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the file."""
        if os.path.splitext(path)[1].lower() not in ("", f".{self.image}"):
            raise BadInput(f"this picture is {self.image.upper()}; rename {path}, or plot with `image=`")
        with open(path, "wb") as file:
            file.write(self.bytes)

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        return {"image/svg+xml": self.bytes.decode()} if self.image == "svg" else {"image/png": self.bytes}

    def __repr__(self) -> str:
        return f"<Picture: {len(self.bytes)} bytes of {self.image.upper()}>"
