"""Tables of h0 values, from files and from Python's own containers."""

from __future__ import annotations

import io
import json
import math
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _arguments, _native
from ._arguments import MAX_COORDINATE, Class, shown
from ._errors import InputError, TableError, warn
from ._optional import is_instance, needed

if TYPE_CHECKING:
    import pandas


class Table(Mapping[Class, int]):
    """Values of h0 on finitely many classes, as a read-only mapping in the order of the classes.

    `data` is a path, a dict from classes to values, a list of rows, a NumPy array or a pandas
    DataFrame or Series. Rows have their coordinates first and h0 last, unless a header or the
    keywords say otherwise. A value of None or NaN marks a class that could not be computed.

    names: of the coordinates. One that ends in `_mod<n>` makes its coordinate torsion.
    torsion: for a dict, the orders of its last coordinates.
    origin: the class of the first entry of a bare grid of values.
    rank: how many leading columns are coordinates.
    columns, h0_column: by name, or by number from 1.
    part, separator, decimal_mark, encoding: for a file, as on the command line.
    """

    _core: _native.Table

    def __init__(
        self,
        data: object,
        *,
        names: Sequence[str] = (),
        torsion: Sequence[int] = (),
        origin: Sequence[int] | None = None,
        rank: int | None = None,
        columns: Sequence[str | int] = (),
        h0_column: str | int | None = None,
        part: str | None = None,
        separator: str | None = None,
        decimal_mark: str | None = None,
        encoding: str | None = None,
    ) -> None:
        names, orders = _arguments.texts(names, "names"), _arguments.orders(torsion)
        reading = reading_options(
            origin, rank, columns, h0_column, part, separator, decimal_mark, encoding
        )
        _arguments.check_unrounded(data, TableError)
        if isinstance(data, Mapping) or is_instance(data, "pandas", "Series"):
            if given := [keyword for keyword, value in reading.items() if value]:
                raise InputError(f"{given[0]}= is not for a dict or a Series")
            self._core = _of_mapping(data, names, orders)
        elif orders:
            raise InputError("torsion= is for a dict; else end a name in _mod<n>, as `t_mod2`")
        else:
            self._core = _read(data, {**reading, "names": names})
        warn(self._core.notices())

    @classmethod
    def _of(cls, native: _native.Table) -> Table:
        table = cls.__new__(cls)
        table._core = native
        return table

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the free coordinates, then of the torsion ones."""
        return tuple(self._core.variables())

    @property
    def torsion(self) -> tuple[int, ...]:
        """The orders of the torsion coordinates."""
        return tuple(self._core.torsion())

    @property
    def unanswered(self) -> list[Class]:
        """The classes whose value was sought and not found. They are not asked for again."""
        return [tuple(point) for point in self._core.unanswered()]

    def merge(self, other: object) -> Table:
        """The rows of both. A class with two different values is refused."""
        return Table._of(self._core.merge(as_table(other, like=self)._core))

    def to_csv(self) -> str:
        """The text of a plain CSV file."""
        return self._core.csv().decode()

    def to_frame(self) -> pandas.DataFrame:
        """A column for each coordinate, and `h0`, which holds Python ints."""
        module = needed("pandas", "to_frame")
        frame: pandas.DataFrame = module.DataFrame(list(self), columns=self.variables)
        frame.insert(frame.shape[1], "h0", module.Series(list(self.values()), dtype=object), True)
        return frame

    @cached_property
    def _rows(self) -> dict[Class, int]:
        return {tuple(point): value for point, value in self._core.rows()}

    def __getitem__(self, point: Class) -> int:
        return self._rows[point]

    def __iter__(self) -> Iterator[Class]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._core)

    def __repr__(self) -> str:
        return f"<Table of {len(self)} values of h0({', '.join(self.variables)})>"

    def __getstate__(self) -> tuple[Any, ...]:
        return (self.variables, self.torsion, self._core.rows(), self.unanswered)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._core = _native.Table(*state)


def as_table(data: object, like: Table | None = None) -> Table:
    """A dict has no names and no torsion of its own, so it takes those of `like`."""
    if isinstance(data, Table):
        return data
    if like is not None and isinstance(data, Mapping):
        return Table(data, names=like.variables, torsion=like.torsion)
    return Table(data)


def empty_table(width: int, names: Sequence[str], torsion: Sequence[int]) -> Table:
    return Table._of(_native.Table(*_group(width, list(names), list(torsion)), [], []))


def _column(value: object) -> str:
    if isinstance(value, str):
        return _arguments.text(value, "a column")
    return str(_arguments.within(value, "the number of a column", 1, 2**31))


def _letter(value: object, what: str) -> str | None:
    if value is not None and len(_arguments.text(value, what)) != 1:
        raise InputError(f"{what} must be one character, not {shown(value)}")
    return None if value is None else str(value)


def _key(key: object) -> Class:
    given = _arguments.entries(key, "a class") if _arguments.is_sequence(key) else [key]
    limits = (-MAX_COORDINATE, MAX_COORDINATE)
    return tuple(_arguments.within(x, "a coordinate", *limits, TableError) for x in given)


def _is_missing(value: Any) -> bool:
    if isinstance(value, float) or is_instance(value, "numpy", "floating"):
        return math.isnan(value)
    # The marks of pandas and of NumPy's masked arrays.
    return value is None or type(value).__name__ in ("NAType", "MaskedConstant")


def _group(width: int, names: list[str], orders: list[int]) -> tuple[list[str], list[int]]:
    """The variables and the torsion orders. Names may cover all coordinates, or the free ones."""
    endings = [re.search(r"_mod([0-9]{1,10})$", name, re.IGNORECASE) for name in names]
    stated = _arguments.orders([int(ending[1]) for ending in endings if ending])
    orders = orders or stated
    rank = max(width - len(orders), 0)
    if stated and (stated != orders or len(names) != width or any(endings[:rank])):
        raise TableError("the names that end in _mod<n> must be the last, and agree with torsion=")
    if names and len(names) not in (width, rank):
        raise TableError(f"the classes have {width} coordinates, and there are {len(names)} names")
    if len(names) == width and not stated:
        # Only its name marks a coordinate as torsion in a file.
        names = names[:rank] + [
            f"{name}_mod{n}" for name, n in zip(names[rank:], orders, strict=False)
        ]
    return names + _native.Table.empty(rank, orders).variables()[len(names) :], orders


def _of_mapping(data: Any, names: list[str], orders: list[int]) -> _native.Table:
    if isinstance(data, Table):
        names = names or list(data.variables)
        orders = orders or list(data.torsion)
        data = {**data, **dict.fromkeys(data.unanswered)}
    elif not isinstance(data, Mapping) and all(isinstance(n, str) for n in data.index.names):
        names = names or _arguments.texts(data.index.names, "the names of the index")
    rows, unanswered = [], []
    for key, value in data.items():
        point = _key(key)
        if _arguments.is_sequence(value):
            # All of h0, h1, ..., as pyCICY gives them.
            value = next(iter(value), "an empty sequence")
        if _is_missing(value):
            unanswered.append(point)
        else:
            what = "h0" if type(value) is int else f"h0 of {point}"
            rows.append((point, _arguments.integer(value, what, TableError)))
    width = len(rows[0][0] if rows else unanswered[0] if unanswered else names)
    if not rows and not width:
        raise TableError("the table has no rows")
    return _native.Table(*_group(width, names, orders), rows, unanswered)


def _read(data: Any, reading: dict[str, Any]) -> _native.Table:
    """Arrays and frames go through the readers of files, which know every layout."""
    if isinstance(data, str | os.PathLike):
        return _native.Table.read(_arguments.path(data), reading)
    if is_instance(data, "pandas", "DataFrame"):
        has_index = any(name is not None for name in data.index.names) or data.index.nlevels > 1
        is_numbered = data.columns.dtype.kind in "iu"
        is_bare = list(data.columns) == list(range(data.shape[1])) and not has_index
        if not is_bare:
            text = data.to_csv(index=has_index or is_numbered, lineterminator="\n")
            return _native.Table.parse("the DataFrame", text.encode(errors="replace"), reading)
        data = data.to_numpy(dtype=object)
    if is_instance(data, "numpy", "ndarray"):
        if data.dtype.names:
            data = [dict(zip(data.dtype.names, row, strict=True)) for row in data.flat]
            return _native.Table.parse("the array", _literal(data), reading)
        if data.dtype.kind in "iu" and not hasattr(data, "mask"):
            buffer = io.BytesIO()
            needed("numpy", "an array").save(buffer, data)
            return _native.Table.parse("the array", buffer.getvalue(), reading)
        return _native.Table.parse("the array", _literal(data), reading)
    if _arguments.is_sequence(data):
        return _native.Table.parse("the list", _literal(data), reading)
    raise TableError(
        f"a table is a path, a dict, a list of rows, an array or a DataFrame, not {shown(data)}"
    )


def _literal(data: object) -> bytes:
    def plain(value: Any, depth: int) -> object:
        if _arguments.is_sequence(value) and depth <= 16:
            if is_instance(value, "numpy", "matrix"):
                value = value.A
            return [plain(entry, depth + 1) for entry in value]
        if isinstance(value, Mapping) and depth == 1:
            return {str(name): plain(entry, depth + 1) for name, entry in value.items()}
        if _is_missing(value):
            return None
        return _arguments.integer(value, "an entry of the table", TableError)

    return json.dumps(plain(data, 0)).encode()


def reading_options(
    origin: Sequence[int] | None = None,
    rank: int | None = None,
    columns: Sequence[str | int] = (),
    h0_column: str | int | None = None,
    part: str | None = None,
    separator: str | None = None,
    decimal_mark: str | None = None,
    encoding: str | None = None,
) -> dict[str, Any]:
    """The keywords of `Table` that say how a file is read, checked."""
    return {
        "origin": None if origin is None else list(_key(origin)),
        "rank": None if rank is None else _arguments.within(rank, "rank", 1, 16),
        "columns": [_column(each) for each in _arguments.entries(columns, "columns")],
        "h0_column": None if h0_column is None else _column(h0_column),
        "part": None if part is None else _arguments.text(part, "part"),
        "separator": _letter(separator, "separator"),
        "decimal_mark": _letter(decimal_mark, "decimal_mark"),
        "encoding": None if encoding is None else _arguments.text(encoding, "encoding"),
    }
