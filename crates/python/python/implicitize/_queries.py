"""Geometric queries: arrays in, arrays out."""

from __future__ import annotations

import os
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import _commands, _native
from ._answers import Answer, Equations, Picture, loads
from ._errors import BadInput, Note
from ._inputs import Bezier, Source, is_table, read
from ._numbers import table, texts
from ._settings import Options, Settings, own_names
from ._symbols import Symbols

if TYPE_CHECKING:
    from numpy.typing import NDArray
    from typing_extensions import Unpack

# One point, an array with one a row, or the path of a table. Fractions and text are exact.
Points = Any


@dataclass(frozen=True, eq=False)
class Preimages:
    """Every real parameter value that gives one of the points; `row` says which point."""

    row: NDArray[Any]
    parameters: NDArray[Any]
    patch: NDArray[Any]
    limit: NDArray[Any]
    """The point is only approached there."""
    infinite: NDArray[Any]
    """These values are a sample of infinitely many."""
    certainty: str
    notes: list[str]


@dataclass(frozen=True, eq=False)
class Hits:
    """All hits of all rays, nearest first for each; `ray` gives each hit's row."""

    ray: NDArray[Any]
    t: NDArray[Any]
    point: NDArray[Any]
    multiplicity: NDArray[Any]
    parameters: NDArray[Any]
    patch: NDArray[Any]
    contained: NDArray[Any]
    """For each ray, whether some length of it lies in the object."""
    stretch_ray: NDArray[Any]
    stretches: NDArray[Any]
    """The first and last t of each such length; `stretch_ray` gives its row."""
    certainty: str
    notes: list[str]


@dataclass(frozen=True, eq=False)
class Nearest:
    """The nearest point of the object to each point."""

    distance: NDArray[Any]
    point: NDArray[Any]
    parameters: NDArray[Any]
    patch: NDArray[Any]
    tied: NDArray[Any]
    """Another point is as near."""
    certainty: str
    notes: list[str]


class _Batch:
    """The answers to one batch, as records of doubles whose columns the native module fixes."""

    def __init__(self, found: _native.Table, shape: tuple[int, ...] | None, notes: list[str]) -> None:
        import numpy

        self.values = numpy.frombuffer(found["records"])
        self.lengths = numpy.frombuffer(found["lengths"], dtype=numpy.int64)
        self.shape = (len(self.lengths),) if shape is None else shape
        self.certainty, self.notes = found["certainty"], notes

    def columns(self, *widths: int) -> list[NDArray[Any]]:
        """The row of each record, and then its columns in groups of these widths."""
        import numpy

        # One copy makes every column contiguous and writable.
        records = self.values.reshape(-1, sum(widths)).copy(order="F")
        rows = numpy.repeat(numpy.arange(len(self.lengths)), self.lengths // sum(widths))
        return [rows, *numpy.split(records, numpy.cumsum(widths)[:-1], axis=1)]

    def shaped(self, values: NDArray[Any]) -> Any:
        """One value or vector for each point, in the shape in which the points came."""
        return values.reshape(self.shape + values.shape[1:])[()]

    def bare(self, dtype: str) -> Any:
        """The values alone. A plain array has no place for notes, so they become warnings."""
        for note in self.notes:
            warnings.warn(note, Note, stacklevel=3)
        width = int(self.lengths[0]) if len(self.lengths) else 1
        return self.shaped((self.values if width == 1 else self.values.reshape(-1, width)).astype(dtype))


def _rows(points: Points) -> tuple[_native.Rows, tuple[int, ...] | None]:
    """The rows, and the shape of the array of points."""
    if isinstance(points, (str, os.PathLike)):
        return points, None
    array = table(points)
    if array.ndim == 0 or not array.shape[-1]:
        raise BadInput(f"points need their coordinates along the last axis, not the shape {array.shape}")
    rows = array.reshape(-1, array.shape[-1])
    return texts(rows) if rows.dtype == object else (rows.tobytes(), rows.shape[1]), array.shape[:-1]


def _joined(origins: Points, directions: Points) -> Points:
    import numpy

    if directions is None:
        return origins
    parts = [table(origins), table(directions)]
    try:
        if parts[0].shape[-1:] == parts[1].shape[-1:]:
            return numpy.concatenate(numpy.broadcast_arrays(*parts), axis=-1)
    except ValueError:
        pass
    raise BadInput(f"origins of the shape {parts[0].shape} do not go with directions of the shape {parts[1].shape}")


class Object:
    """A curve, surface or solid, prepared once for any number of queries.

    `source` is a formula, a path, SymPy expressions, or control points. A query takes one point or an
    array of them, and any further keywords. `ask` gives the program's JSON objects instead of arrays.
    """

    def __init__(self, source: Source, /, **options: Unpack[Options]) -> None:
        self._source = source.read() if hasattr(source, "read") else source
        self._options = options
        self._symbols = Symbols()
        self._input = read(self._source, self._symbols)
        self._prepared: dict[Any, _native.Object] = {}
        native, _ = self._prepare({"first": None, "signed": None})
        self.variables: list[str] = self._symbols.restore(native.variables)
        self.parameters: list[str] = self._symbols.restore(native.parameters)
        self.notes: list[str] = self._symbols.restore(native.notes)

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (self._source, self._options)

    def __repr__(self) -> str:
        return f"<Object in {', '.join(self.variables)}>"

    def _prepare(self, options: Mapping[str, Any]) -> tuple[_native.Object, Settings]:
        settings = Settings.of({**self._options, **options}, self._symbols)
        key = (*sorted(settings.options), settings.progress is None)
        if key not in self._prepared or self._prepared[key].is_cancelled:
            with own_names(self._symbols):
                self._prepared[key] = _native.Object(self._input, settings)
        return self._prepared[key], settings

    def _ask(self, query: str, points: Points, options: Mapping[str, Any], json: bool) -> tuple[_native.Table, _Batch]:
        # These two keywords choose a query, where the others prepare the object.
        variant = {"ray": "first", "nearest": "signed"}.get(query, "")
        query = variant if {**self._options, **options}.get(variant) else query
        native, settings = self._prepare({**options, variant: None})
        rows, shape = _rows(self._in_order(points))
        with own_names(self._symbols):
            found = native.ask(query, rows, json, settings)
        return found, _Batch(found, shape, self._symbols.restore(found["notes"]))

    def _in_order(self, points: Points) -> Points:
        """The columns of a data frame or a structured array, by name if they are the object's coordinates."""
        names = getattr(points, "columns", getattr(getattr(points, "dtype", None), "names", None))
        by_name = {} if names is None else {str(name).lower(): name for name in names}
        wanted = [name.lower() for name in self.variables]
        return points[[by_name[name] for name in wanted]] if sorted(by_name) == sorted(wanted) else points

    def ask(self, query: str, points: Points, /, **options: Unpack[Options]) -> list[Any]:
        """The program's JSON objects for a query such as `"member"`, with their `certainty`. A ray is one row."""
        found, _ = self._ask(query, points, options, True)
        return [self._symbols.restore(loads(line)) for text in found["json"] for line in text.split("\n")]

    def member(self, points: Points, /, **options: Unpack[Options]) -> Any:
        """Whether each point lies on the object: an array of `bool`."""
        return self._ask("member", points, options, False)[1].bare("bool")

    def side(self, points: Points, /, **options: Unpack[Options]) -> Any:
        """The sign of the equation at each point: an array of `int8`, with a further axis for several patches."""
        return self._ask("side", points, options, False)[1].bare("int8")

    def inside(self, points: Points, /, **options: Unpack[Options]) -> Any:
        """Where each point is: an array of `int8`, with 1 inside, 0 on the boundary and -1 outside."""
        return self._ask("inside", points, options, False)[1].bare("int8")

    def invert(self, points: Points, /, **options: Unpack[Options]) -> Preimages:
        """Every real parameter value that gives each point."""
        _, batch = self._ask("invert", points, options, False)
        row, limit, infinite, patch, parameters = batch.columns(1, 1, 1, len(self.parameters))
        flags = limit[:, 0] > 0, infinite[:, 0] > 0
        return Preimages(row, parameters, patch[:, 0].astype(int), *flags, batch.certainty, batch.notes)

    def nearest(self, points: Points, /, **options: Unpack[Options]) -> Nearest:
        """The nearest point of the object to each point. With `signed=True` the distance is negative inside."""
        _, batch = self._ask("nearest", points, options, False)
        _, distance, tied, point, patch, parameters = batch.columns(1, 1, len(self.variables), 1, len(self.parameters))
        fields = distance[:, 0], point, parameters, patch[:, 0].astype(int), tied[:, 0] > 0
        distance, point, parameters, patch, tied = map(batch.shaped, fields)
        return Nearest(distance, point, parameters, patch, tied, batch.certainty, batch.notes)

    def ray(self, origins: Points, directions: Points = None, /, **options: Unpack[Options]) -> Hits:
        """Every hit at `origin + t * direction` with t ≥ 0. One origin or direction may serve all rays."""
        import numpy

        _, batch = self._ask("ray", _joined(origins, directions), options, False)
        row, t, multiplicity, point, patch, parameters = batch.columns(
            2, 1, len(self.variables), 1, len(self.parameters)
        )
        is_hit = multiplicity[:, 0] > 0
        hit = slice(None) if is_hit.all() else is_hit
        contained = numpy.zeros(len(batch.lengths), dtype=bool)
        contained[row[~is_hit]] = True
        is_stretch = ~is_hit & ~numpy.isnan(t[:, 0])
        return Hits(
            ray=row[hit],
            t=t[hit, 0],
            point=point[hit],
            multiplicity=multiplicity[hit, 0].astype(int),
            parameters=parameters[hit],
            patch=patch[hit, 0].astype(int),
            contained=batch.shaped(contained),
            stretch_ray=row[is_stretch],
            stretches=t[is_stretch],
            certainty=batch.certainty,
            notes=batch.notes,
        )

    def _with(self, options: Mapping[str, Any], *more: str) -> Any:
        """The keywords of a command on this object: its own that say how to read it, and these."""
        kept = {"parameters", "constants", "domain", "patch", "seed", "threads", "max_memory", "progress", *more}
        return {**{name: value for name, value in self._options.items() if name in kept}, **options}

    def equation(self, **options: Unpack[Options]) -> Equations:
        """The implicit equations. Constants stay symbols in them."""
        return _commands.equation(self._source, **self._with(options))

    def intersect(self, other: Object | Source = None, /, **options: Unpack[Options]) -> Answer:
        """Where this object meets another, or without one where it crosses itself."""
        keywords = self._with(options, "set", "degree")
        if isinstance(other, Object):
            if other._options.keys() & {"parameters", "constants", "set"}:
                raise BadInput("the second object cannot have `parameters=`, `constants=` or `set=`; swap the two")
            own = other._options
            keywords = {"second_domain": own.get("domain"), "second_patch": own.get("patch"), **keywords}
            other = other._source
        return _commands.intersect(self._source, other, **keywords)

    def plot(self, output: str | os.PathLike[str] | None = None, **options: Unpack[Options]) -> Picture:
        """A picture, which is also saved if `output` is given."""
        source = Bezier(self._source) if is_table(self._source) else self._source
        return _commands.plot(source, output, **self._with(options, "set", "degree"))


def _unpickle(source: Source, options: Options) -> Object:
    return Object(source, **options)


def _once(source: Source, options: Options) -> Object:
    """An object for one query. Nobody will see its `notes`, so they become warnings."""
    prepared = Object(source, **options)
    for note in prepared.notes:
        warnings.warn(note, Note, stacklevel=3)
    return prepared


def member(source: Source, points: Points, /, **options: Unpack[Options]) -> Any:
    """`Object(source).member(points)`."""
    return _once(source, options).member(points)


def side(source: Source, points: Points, /, **options: Unpack[Options]) -> Any:
    """`Object(source).side(points)`."""
    return _once(source, options).side(points)


def inside(source: Source, points: Points, /, **options: Unpack[Options]) -> Any:
    """`Object(source).inside(points)`."""
    return _once(source, options).inside(points)


def invert(source: Source, points: Points, /, **options: Unpack[Options]) -> Preimages:
    """`Object(source).invert(points)`."""
    return _once(source, options).invert(points)


def nearest(source: Source, points: Points, /, **options: Unpack[Options]) -> Nearest:
    """`Object(source).nearest(points)`."""
    return _once(source, options).nearest(points)


def ray(source: Source, origins: Points, directions: Points = None, /, **options: Unpack[Options]) -> Hits:
    """`Object(source).ray(origins, directions)`."""
    return _once(source, options).ray(origins, directions)
