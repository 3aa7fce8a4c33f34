"""Tables of numbers, as doubles where those hold them exactly, and otherwise as text."""

from __future__ import annotations

from decimal import Decimal
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any

from ._errors import BadInput

if TYPE_CHECKING:
    from numpy.typing import NDArray

# Doubles hold every integer up to this.
_EXACT = 2**53


def exact_text(value: Any) -> str:
    """A number as text with its exact value. Text stays as it is."""
    if isinstance(value, str):
        return value
    # Decimal writes integers past Python's limit on digits.
    if isinstance(value, Integral):
        return str(Decimal(int(value)))
    try:
        if hasattr(value, "as_integer_ratio"):
            return "/".join(map(exact_text, value.as_integer_ratio()))
        if isinstance(value, Real) and hasattr(value, "denominator"):
            return f"{exact_text(value.numerator)}/{exact_text(value.denominator)}"  # type: ignore[attr-defined]
        return exact_text(float(value))
    except (TypeError, ValueError, OverflowError):
        raise BadInput(f"{value!r} is not a finite real number") from None


def table(values: Any) -> NDArray[Any]:
    """The values as an array: of doubles if that loses nothing, else of objects."""
    import numpy

    if numpy.ma.is_masked(values):
        raise BadInput("the array has masked entries; leave their rows out")
    try:
        array = numpy.asarray(values)
        # NumPy would round long integers among floats, and write floats among text.
        if not hasattr(values, "dtype") and (array.dtype.kind in "US" or _is_large(array)):
            array = numpy.asarray(values, dtype=object)
    except ValueError:
        raise BadInput("the rows do not all have the same length") from None
    if array.dtype.names:
        return table(numpy.stack([array[name] for name in array.dtype.names], axis=-1))
    kind = array.dtype.kind
    if kind not in "biufUO":
        raise BadInput(f"real numbers are needed, not an array of {array.dtype}")
    is_double = (kind == "f" and array.itemsize <= 8) or (kind in "biu" and not _is_large(array))
    return array.astype(float if is_double else object, copy=False)


def _is_large(array: NDArray[Any]) -> bool:
    is_wide = array.dtype.kind in "iuf" and array.itemsize >= 8
    return is_wide and bool(((array >= _EXACT) | (array <= -_EXACT)).any())


def texts(array: NDArray[Any]) -> list[list[str]]:
    return [[exact_text(value) for value in row] for row in array]
