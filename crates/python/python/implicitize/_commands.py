"""One function for each command that is not a query."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from . import _native
from ._answers import Answer, Equations, Picture
from ._inputs import Source, is_table, read, read_expressions
from ._settings import Options, Settings, own_names
from ._symbols import Symbols
from ._tasks import Dispatcher, count_workers

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from typing_extensions import Unpack


def _equations(
    command: str,
    sources: tuple[Source, ...],
    executor: Executor | None,
    workers: int | None,
    options: Mapping[str, Any],
) -> Equations:
    symbols = Symbols()
    is_map = command in ("equation", "chow")
    inputs = [read(sources[0], symbols)] if is_map else read_expressions(sources, symbols)
    settings = Settings.of(options, symbols)
    dispatcher = None if executor is None else Dispatcher(executor)
    if dispatcher:
        settings.executor = (dispatcher.submit, workers or count_workers(executor))
    try:
        with own_names(symbols):
            return Equations(_native.equations(command, inputs, settings), symbols)
    finally:
        if dispatcher:
            dispatcher.close()


def _parts(command: str, inputs: list[_native.Input], options: Mapping[str, Any], symbols: Symbols) -> Any:
    with own_names(symbols):
        return _native.answer(command, inputs, Settings.of(options, symbols))


def equation(
    source: Source, /, *, executor: Executor | None = None, workers: int | None = None, **options: Unpack[Options]
) -> Equations:
    """The implicit equations of a formula, of control points, or of each patch of a file.

    `source` is text, a path, a mapping `{x: t**2, y: t**3}` or a list of SymPy expressions, or a `Bezier`.
    With `executor` the primes and blocks run there, `workers` at a time, and the answer is the same.
    """
    return _equations("equation", (source,), executor, workers, options)


def chow(
    source: Source, /, *, executor: Executor | None = None, workers: int | None = None, **options: Unpack[Options]
) -> Equations:
    """The Chow form of a curve or surface, or with `cones=True` cones that cut it out."""
    return _equations("chow", (source,), executor, workers, options)


def resultant(
    *polynomials: Source, executor: Executor | None = None, workers: int | None = None, **options: Unpack[Options]
) -> Equations:
    """The sparse resultant of n + 1 polynomials in n `variables`; with `dense=True` the classical one."""
    return _equations("resultant", polynomials, executor, workers, options)


def discriminant(
    polynomial: Source, /, *, executor: Executor | None = None, workers: int | None = None, **options: Unpack[Options]
) -> Equations:
    """The A-discriminant of a polynomial in `variables`; with `dense=True` the classical one."""
    return _equations("discriminant", (polynomial,), executor, workers, options)


def eliminate(
    *equations: Source, executor: Executor | None = None, workers: int | None = None, **options: Unpack[Options]
) -> Equations:
    """The equations that are left in the other symbols when `variables` are eliminated."""
    return _equations("eliminate", equations, executor, workers, options)


def envelope(
    family: Source, /, *, executor: Executor | None = None, workers: int | None = None, **options: Unpack[Options]
) -> Equations:
    """The envelope of a family of curves or surfaces, whose parameters are `variables`."""
    return _equations("envelope", (family,), executor, workers, options)


def fit(points: Source, /, **options: Unpack[Options]) -> Equations:
    """An equation through or near points: an array with one a row, a data frame, or a file.

    `shape="ellipse"` asks for a kind and gives its dimensions in `.shape`. `outliers=True` ignores stray points.
    """
    symbols = Symbols()
    return Equations(_parts("fit", [read(points, symbols, rows_are_points=True)], options, symbols), symbols)


def matrix(source: Source, /, **options: Unpack[Options]) -> Answer:
    """A matrix of linear polynomials whose rank drops on the object. With `samples=True`, `source` is a table."""
    symbols = Symbols()
    inputs = [read(source, symbols, rows_are_points=options.get("samples", False))]
    return Answer(_parts("matrix", inputs, options, symbols), symbols)


def polytope(*sources: Source, **options: Unpack[Options]) -> Answer:
    """The predicted polytope of a formula, the hull of integer points, or with `newton=True` Newton polytopes."""
    symbols = Symbols()
    if options.get("newton") or options.get("resultant"):
        inputs = read_expressions(sources, symbols)
    else:
        inputs = [read(source, symbols, rows_are_points=True) for source in sources]
    return Answer(_parts("polytope", inputs, options, symbols), symbols)


def intersect(first: Source, second: Source = None, /, *, self: bool = False, **options: Unpack[Options]) -> Answer:
    """Where two curves or surfaces meet; without a second one, or with `self=True`, where a curve crosses itself."""
    symbols = Symbols()
    sources = [first] if second is None else [first, second]
    command = "intersect_self" if self or second is None else "intersect"
    return Answer(_parts(command, [read(source, symbols) for source in sources], options, symbols), symbols)


def list_faces(source: Source, /, **options: Unpack[Options]) -> Answer:
    """The solids and faces of a STEP file: the command `list`."""
    symbols = Symbols()
    return Answer(_parts("list", [read(source, symbols)], options, symbols), symbols)


def plot(source: Source, /, output: str | os.PathLike[str] | None = None, **options: Unpack[Options]) -> Picture:
    """A drawing of a curve, or a shaded view of a surface, which is also saved if `output` is given.

    An array with two axes is taken as points, and shown with their fit; `Bezier` makes it control points.
    """
    symbols = Symbols()
    ending = os.path.splitext(output or "")[1][1:] or None
    data = read(source, symbols, rows_are_points=is_table(source))
    with own_names(symbols):
        image, content, notes = _native.plot(data, Settings.of({"image": ending, **options}, symbols))
    picture = Picture(image, content, symbols.restore(notes))
    if output:
        picture.save(output)
    return picture
