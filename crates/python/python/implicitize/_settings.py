"""Keywords, as the text that the library's options take."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, TypedDict

from ._answers import Equations
from ._errors import BadInput, Error
from ._numbers import exact_text
from ._symbols import Symbols, is_sympy

if TYPE_CHECKING:
    from ._native import Ticket

# Text such as "0..1,-pi..pi", a pair, a list of pairs, or a mapping from parameters to pairs.
Ranges = Any
# Text such as "a,b", a symbol, or a list of symbols or names.
Names = Any
Progress = Callable[[str, int, "int | None"], object]


class Options(TypedDict, total=False):
    """The keywords of all calls: the program's flags, with underscores. A call refuses those it would not use."""

    method: str
    format: Literal["plain", "latex", "python", "mathematica", "singular", "glsl"]
    prove: bool
    seed: int
    threads: int
    max_memory: int | str
    progress: Progress
    parameters: Names
    constants: Names
    domain: Ranges
    patch: int
    columns: Iterable[str | int] | str
    cones: bool
    ideal: bool
    max_degree: int
    modulus: int
    offset: Any
    approximate: bool
    degree: int
    sampling: str
    basis: str
    factorization: str
    normals: bool
    shape: str
    outliers: bool
    threshold: float
    variables: Names
    dense: bool
    newton: bool
    resultant: bool
    sum: bool
    mixed_volume: bool
    count: bool
    points: bool
    volume: bool
    samples: bool
    nu: int | Iterable[int]
    show: str
    set: Mapping[Any, Any] | str
    tolerance: float
    variety: bool
    fill_rule: Literal["nonzero", "evenodd"]
    signed: bool
    first: bool
    second_domain: Ranges
    second_patch: int
    window: Ranges
    size: tuple[int, int] | int | str
    view: tuple[float, float] | str
    image: Literal["svg", "png"]


_RANGES = {"domain", "second_domain", "window"}
_NAMES = {"parameters", "constants", "variables", "offset"}


@dataclass
class Settings:
    """A call's keywords, as the native module takes them."""

    options: list[tuple[str, str]] = field(default_factory=list)
    threads: int | None = None
    progress: Progress | None = None
    executor: tuple[Callable[[bytes, Ticket], None], int] | None = None

    @classmethod
    def of(cls, keywords: Mapping[str, Any], symbols: Symbols) -> Settings:
        given = {name: value for name, value in keywords.items() if value is not None}
        settings = cls(threads=given.pop("threads", None), progress=given.pop("progress", None))
        if isinstance(domain := given.get("domain"), Mapping):
            given.setdefault("parameters", list(domain))
            given["domain"] = _in_order(domain, given["parameters"], symbols)
        for name, value in given.items():
            text = _ranges(value, symbols) if name in _RANGES else _text(value, symbols, name in _NAMES)
            settings.options.append((name, text))
        return settings


def _in_order(domain: Mapping[Any, Any], parameters: Names, symbols: Symbols) -> list[Any]:
    ranges = {symbols.name(parameter): ends for parameter, ends in domain.items()}
    names = _text(parameters, symbols, True).split(",")
    if sorted(ranges) != sorted(names):
        raise BadInput(symbols.restore(f"`domain=` needs a range for each of {', '.join(names)}"))
    return [ranges[name] for name in names]


def _is_list(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str) and getattr(value, "ndim", 1) > 0


def _text(value: Any, symbols: Symbols, is_name: bool = False) -> str:
    if isinstance(value, Mapping):
        pairs = ((symbols.name(name), exact_text(number)) for name, number in value.items())
        return ",".join(f"{name}={number}" for name, number in pairs)
    if _is_list(value):
        return ",".join(_text(item, symbols, is_name) for item in value)
    if is_sympy(value):
        return symbols.text(value)
    if isinstance(value, str):
        return ",".join(symbols.name(name.strip()) for name in value.split(",")) if is_name else value
    return str(value).lower()


def _ranges(value: Any, symbols: Symbols) -> str:
    if not _is_list(value):
        return str(value)
    items = list(value)
    if any(_is_list(item) or ".." in str(item) for item in items):
        return ",".join(_ranges(item, symbols) for item in items)
    if len(items) != 2:
        raise BadInput(f"a range is two numbers, not {value!r}")
    return " .. ".join(_text(end, symbols) for end in items)


@contextmanager
def own_names(symbols: Symbols) -> Iterator[None]:
    """Makes an error speak of the caller's symbols, and hold what was found as `Equations`."""
    try:
        yield
    except Error as error:
        error.args = (symbols.restore(str(error)),)
        if isinstance(error.found, list):
            error.found = Equations(error.found, symbols)
        raise
