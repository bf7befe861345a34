"""From a table or a known geometry to a model, and the checks of one against the other."""

from dataclasses import dataclass
from typing import NamedTuple

from . import _arguments
from ._arguments import Box, Class, shown
from ._errors import InputError, warn
from ._model import Model
from ._progress import Progress, shown_progress
from ._table import as_table, empty_table
from ._variety import definition_of


class Suggestion(NamedTuple):
    """A class worth computing, and what its value would settle."""

    point: Class
    reason: str


@dataclass(frozen=True, repr=False)
class Judgement:
    """The outcome of `verify` or `compare`. It is true if the model `stands`, and prints why."""

    stands: bool
    text: str

    def __bool__(self) -> bool:
        return self.stands

    def __repr__(self) -> str:
        return self.text


def fit(
    table: object,
    *,
    dim: int | None = None,
    calabi_yau: bool = False,
    time_limit: float | None = None,
    progress: Progress = True,
) -> Model:
    """Finds the chambers and formulae that a table of h0 values shows.

    table: a `Table`, or what makes one: a path, a dict, a list of rows, an array or a DataFrame.
    dim, calabi_yau: give them when you know them. Else they are inferred.
    time_limit: seconds after which the partial result is returned.
    progress: False shows none, and a function gets each line in place of standard error.
    """
    hints, rows = _arguments.hints(dim, calabi_yau, time_limit), as_table(table)
    with shown_progress(progress) as show:
        model = Model(rows._core.fit(hints, show), rows)
    warn(model.warnings)
    warn_of_suspects(model)
    return model


def warn_of_suspects(model: Model) -> None:
    if count := len(model.suspects):
        warn([f"Rows that contradict the confirmed formulae: {count}. `suspects` lists them."])


def suggest(
    table: object,
    count: int = 20,
    *,
    box: Box | None = None,
    dim: int | None = None,
    calabi_yau: bool = False,
    progress: Progress = True,
) -> list[Suggestion]:
    """The classes most worth computing next. The list is empty if none would help.

    box: (low, high) for each free coordinate, to stay within.
    """
    most, hints = _arguments.within(count, "count", 1, 10**6), _arguments.hints(dim, calabi_yau)
    bounds, rows = None if box is None else _arguments.bounds(box), as_table(table)
    with shown_progress(progress) as show:
        chosen = rows._core.suggest(most, bounds, hints, show)
    return [Suggestion(tuple(point), reason) for point, reason in chosen]


def verify(model: Model, table: object, *, progress: Progress = True) -> Judgement:
    """Judges a model's claims against a table afresh, with no search.

    The table must bear them out by itself, so test later rows as `model.table.merge(later)`.
    """
    _check(model)
    rows = as_table(table, like=empty_table(len(model.variables), model.variables, model.torsion))
    with shown_progress(progress) as show:
        return Judgement(*rows._core.verify(model._core, show))


def forward(geometry: object, *, progress: Progress = True) -> Model:
    """The model of a toric variety, a Cox ring or Mori chamber data: as a file or a dict."""
    with shown_progress(progress) as show:
        model = Model(definition_of(geometry).read().forward(show))
    warn(model.warnings)
    return model


def compare(model: Model, geometry: object, *, progress: Progress = True) -> Judgement:
    """Holds a model against a known geometry in the same basis. It stands if nothing differs."""
    _check(model)
    with shown_progress(progress) as show:
        return Judgement(*definition_of(geometry).read().compare(model._core, show))


def _check(model: object) -> None:
    if not isinstance(model, Model):
        raise InputError(f"the first argument must be a Model, not {shown(model)}")
