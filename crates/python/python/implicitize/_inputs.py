"""Whatever a caller brings, as the library's input."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

from ._errors import BadInput
from ._native import Input
from ._numbers import exact_text, table, texts
from ._symbols import Symbols, is_sympy

# A formula, a path, a file's bytes, SymPy expressions, a `Bezier` or several, or an array.
Source = Any


@dataclass(frozen=True)
class Bezier:
    """A Bézier curve or tensor-product surface, from its control points and their weights if it has any.

    `points` has the shape (degree + 1, dimension) for a curve, and (m + 1, n + 1, dimension) for a surface.
    """

    points: Any
    weights: Any = None

    def _net(self) -> tuple[list[int], list[list[float]], list[float]]:
        points = table(self.points)
        weights = table([] if self.weights is None else self.weights)
        if points.ndim not in (2, 3) or not points.size:
            raise BadInput(f"control points need 2 or 3 axes, not the shape {points.shape}")
        if self.weights is not None and weights.shape != points.shape[:-1]:
            raise BadInput(f"the weights need the shape {points.shape[:-1]}, not {weights.shape}")
        rows = points.reshape(-1, points.shape[-1])
        return [side - 1 for side in points.shape[:-1]], rows.tolist(), weights.ravel().tolist()


def _is_formula(items: Any) -> bool:
    return isinstance(items, (list, tuple)) and any(isinstance(item, str) or is_sympy(item) for item in items)


def is_table(source: Source) -> bool:
    """Whether the source is rows of numbers."""
    try:
        return isinstance(source[0][0], Real) and not isinstance(source, Mapping)
    except (TypeError, LookupError):
        return False


def expression(value: Any, symbols: Symbols) -> str:
    """One expression or equation as text."""
    return symbols.text(value) if is_sympy(value) else exact_text(value)


def read(source: Source, symbols: Symbols, *, rows_are_points: bool = False) -> Input:
    """An array with two axes is the control points of a curve, unless `rows_are_points`."""
    if isinstance(source, os.PathLike):
        return Input.of_file(source)
    if isinstance(source, str):
        is_file = os.path.exists(source) or Input.looks_like_path(source)
        return Input.of_file(source) if is_file else _text(source)
    if isinstance(source, (bytes, bytearray)):
        return Input.of_bytes(bytes(source))
    if hasattr(source, "read"):
        content = source.read()
        return _text(content) if isinstance(content, str) else Input.of_bytes(content)
    if isinstance(source, Mapping):
        lines = [(expression(name, symbols), expression(value, symbols)) for name, value in source.items()]
        return _text("\n".join(f"{name} = {value}" for name, value in lines))
    if is_sympy(source) and not hasattr(source, "__len__"):
        return _text(symbols.text(source))
    if is_sympy(source) or _is_formula(source):
        items = [expression(item, symbols) for item in source]
        has_names = any("=" in item for item in items)
        return _text("\n".join(items) if has_names else f"[{', '.join(items)}]")
    patches = source if isinstance(source, (list, tuple)) else [source]
    if patches and all(isinstance(patch, Bezier) for patch in patches):
        return Input.of_patches([patch._net() for patch in patches])
    if hasattr(source, "to_csv"):
        return _text(source.to_csv(index=False))
    return _array(table(source), rows_are_points)


def _text(text: str) -> Input:
    return Input.of_bytes(text.encode(errors="replace"))


def _array(array: Any, rows_are_points: bool) -> Input:
    if not rows_are_points:
        return Input.of_patches([Bezier(net)._net() for net in (array if array.ndim == 4 else [array])])
    # OpenCV's contours have an axis of length 1 in the middle.
    array = array[:, 0] if array.ndim == 3 and array.shape[1] == 1 else array
    if array.ndim != 2:
        raise BadInput(f"points need one row each, not the shape {array.shape}")
    if array.dtype == object:
        return _text("\n".join("\t".join(row) for row in texts(array)))
    return Input.of_rows(array.tobytes(), array.shape[1])


def read_expressions(sources: tuple[Source, ...], symbols: Symbols) -> list[Input]:
    """Polynomials or equations, given one by one or in lists."""
    inputs = []
    for source in sources:
        if isinstance(source, (list, tuple, set)) or (is_sympy(source) and hasattr(source, "__len__")):
            inputs += read_expressions(tuple(source), symbols)
        elif isinstance(source, os.PathLike):
            inputs.append(Input.of_file(source))
        else:
            inputs.append(_text(expression(source, symbols)))
    return inputs
