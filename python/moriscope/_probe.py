"""Finding the chambers with no table: by asking a function, or from a variety's definition."""

from __future__ import annotations

import contextlib
import os
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeAlias

from . import _arguments, _native
from ._arguments import Box, Class, Path, shown
from ._errors import InputError, OracleError, warn
from ._fit import warn_of_suspects
from ._model import Model
from ._progress import Progress, shown_progress
from ._table import Table, as_table, empty_table
from ._variety import Variety

Oracle: TypeAlias = Callable[[Class], Any]

_last: Probe | None = None


class Probe:
    """A probe that keeps its values, so that it can be run again after Ctrl-C, an error or a limit.

    The arguments are those of `probe`.

    calls: the classes asked for in the last run that ended.
    ending: why that run asked no more, in words.
    """

    calls: int = 0
    ending: str | None = None

    def __init__(
        self,
        source: Oracle | object,
        *,
        box: Box | None = None,
        dim: int | None = None,
        calabi_yau: bool = False,
        torsion: Sequence[int] = (),
        names: Sequence[str] = (),
        table: object = None,
        out: Path | None = None,
        name: str | None = None,
        same_variety: bool = False,
    ) -> None:
        self._hints = _arguments.hints(dim, calabi_yau)[:2]
        orders, names = _arguments.orders(torsion), _arguments.texts(names, "names")
        self._folder = None if out is None else os.path.abspath(_arguments.path(out, "out"))
        self._terms = {
            "folder": self._folder,
            "name": None if name is None else _arguments.text(name, "name"),
            "same_variety": _arguments.flag(same_variety, "same_variety"),
        }
        self._source: Oracle | Variety
        if callable(source):
            if box is None:
                raise InputError("an oracle needs box=, with (low, high) for each free coordinate")
            if out is not None and not (name or "").strip():
                raise InputError("out= needs name=, which tells this oracle's values from others")
            self._source, self._bounds = source, _arguments.bounds(box)
            start = _start(len(self._bounds), names, orders, table)
        else:
            for_oracle = {"box": box, "table": table, "name": name, "torsion": orders or None}
            for keyword, value in {**for_oracle, "names": names or None}.items():
                if value is not None:
                    raise InputError(
                        f"{keyword}= is for an oracle, and {shown(source)} is no function"
                    )
            self._source = source if isinstance(source, Variety) else Variety(source)
            if dim is not None and self._hints[0] != self._source.dim:
                raise InputError(f"the variety has the dimension {self._source.dim}, not {dim}")
            if calabi_yau and not self._source.calabi_yau:
                raise InputError("calabi_yau=True, and the variety is not Calabi-Yau")
            start = Table._of(self._source._core.empty_table())
        self._values = _native.Values(start._core)
        self._lock = threading.Lock()

    @property
    def table(self) -> Table:
        """The values so far. After Ctrl-C it waits for those that were being computed."""
        with self._alone(), shown_progress(True) as show:
            found = self._values.table(lambda _: show("finishing the values that were begun"))
        return Table._of(found)

    def run(
        self,
        *,
        max_calls: int | None = None,
        time_limit: float | None = None,
        retry: bool = False,
        progress: Progress = True,
    ) -> Model:
        """Asks for more values until there is a reason to stop, and fits them all."""
        global _last
        most = None if max_calls is None else _arguments.within(max_calls, "max_calls", 0, 2**62)
        terms = {
            **self._terms,
            "hints": _arguments.hints(*self._hints, time_limit),
            "max_calls": most,
            "retry": _arguments.flag(retry, "retry"),
        }
        source, known = self._source, []
        with self._alone(), shown_progress(progress) as show, _pointing_to_values():
            _last = self
            if isinstance(source, Variety):
                found, known = self._values.compute(source._core, terms, show), source.warnings
            else:
                found = self._values.ask(_checked(source), self._bounds, terms, show)
        native, self.ending, self.calls = found
        model = Model(native, self.table)
        if self._folder:
            model.report(self._folder)
            model.save(self._folder)
        warn(each for each in model.warnings if each not in known)
        warn_of_suspects(model)
        if not model.complete:
            warn([f"The model is not complete. The probe stopped because {self.ending}."])
        return model

    @contextlib.contextmanager
    def _alone(self) -> Iterator[None]:
        # An oracle that waited for its own probe would wait for ever.
        if not self._lock.acquire(blocking=False):
            raise InputError("the probe is running")
        try:
            yield
        finally:
            self._lock.release()


def probe(
    source: Oracle | object,
    *,
    box: Box | None = None,
    dim: int | None = None,
    calabi_yau: bool = False,
    torsion: Sequence[int] = (),
    names: Sequence[str] = (),
    table: object = None,
    out: Path | None = None,
    name: str | None = None,
    same_variety: bool = False,
    max_calls: int | None = None,
    time_limit: float | None = None,
    retry: bool = False,
    progress: Progress = True,
) -> Model:
    """Finds the chambers of a variety from as few values of h0 as it can.

    source: a `Variety` or what makes one, such as a CYTools `CalabiYau`; or an oracle, which is a
        function from a class, as a tuple, to h0, or to None where it cannot tell.
    out: a folder that gets each value at once, and then the model and its report. The same call
        goes on from the values in it.
    same_variety: go on from the values in `out` although they are under another name.
    max_calls, time_limit: the most classes, and the most seconds.
    progress: False shows none, and a function gets each line in place of standard error.

    For an oracle:

    box: (low, high) for each free coordinate, both ends included. It asks for no other class.
    dim, calabi_yau: give them when you know them. Else they are inferred.
    torsion: the orders of the torsion coordinates, which come last in a class.
    names: of the coordinates.
    table: values that are known already.
    name: tells this oracle's values in `out` from those of another.
    retry: ask again for the classes that got None.

    After Ctrl-C or an exception of the oracle, `last_probe()` has the values.
    """
    return Probe(
        source,
        box=box,
        dim=dim,
        calabi_yau=calabi_yau,
        torsion=torsion,
        names=names,
        table=table,
        out=out,
        name=name,
        same_variety=same_variety,
    ).run(max_calls=max_calls, time_limit=time_limit, retry=retry, progress=progress)


def last_probe() -> Probe:
    """The probe that was started last. Its `table` has the values so far, and `run()` goes on."""
    if _last is None:
        raise InputError("no probe has been started")
    return _last


def _start(rank: int, names: list[str], orders: list[int], table: object) -> Table:
    if table is not None and not names and not orders:
        return as_table(table)
    empty = empty_table(max(rank + len(orders), len(names)), names, orders)
    if table is None:
        return empty
    return empty.merge(table) if names else as_table(table, like=empty)


def _checked(oracle: Oracle) -> Callable[[list[int]], int | None]:
    def ask(coordinates: list[int]) -> int | None:
        point = tuple(coordinates)
        answer, what = oracle(point), f"the oracle's answer for {point}"
        if answer is None:
            return None
        if _arguments.is_sequence(answer):
            raise OracleError(f"{what} is {shown(answer)}; return h0 alone")
        value = _arguments.integer(answer, what, OracleError)
        if value < 0:
            raise OracleError(f"{what} is {shown(value)}; return None where h0 is not known")
        return value

    return ask


@contextlib.contextmanager
def _pointing_to_values() -> Iterator[None]:
    """Tells whoever reads a traceback that the values are not lost."""
    try:
        yield
    except BaseException as error:
        note = "moriscope.last_probe() has the values so far, and its run() goes on from them."
        if sys.version_info >= (3, 11) and note not in getattr(error, "__notes__", []):
            error.add_note(note)
        raise
