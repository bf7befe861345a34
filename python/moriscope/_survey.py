"""Many tables or varieties in one run, with the folder and the summary of the commands."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from . import _arguments, _native
from ._arguments import Path, shown
from ._errors import InputError, warn
from ._model import Model, load
from ._optional import needed
from ._progress import Progress, shown_progress
from ._table import reading_options

if TYPE_CHECKING:
    import pandas

_COUNTS = ("rank", "dimension", "chambers", "candidates", "rows", "unresolved_rows", "suspects")


@dataclass(frozen=True)
class Survey:
    """The results in the folder of a survey.

    fitted, skipped, failed: the counts of this run. What was done before is skipped.
    rows: the lines of `summary.csv`, from this run and any other. Counts are ints, or None.
    """

    folder: str
    fitted: int
    skipped: int
    failed: int
    rows: list[dict[str, Any]] = field(repr=False)

    def model(self, name: Path) -> Model:
        """That of a table or an entry, by its cell in the column `table` or `folder`."""
        wanted = _arguments.path(name, "the name")
        for column in ("table", "folder"):
            for row in self.rows:
                if row[column] == wanted and row["rank"] is not None:
                    return load(os.path.join(self.folder, row["folder"]))
        raise InputError(f"the survey has no model for {shown(wanted)}")

    def to_frame(self) -> pandas.DataFrame:
        """The rows as a DataFrame."""
        frame: pandas.DataFrame = needed("pandas", "to_frame").DataFrame(self.rows)
        return frame.astype(dict.fromkeys(_COUNTS, "Int64"))


def survey_tables(
    tables: Path | Iterable[Path],
    out: Path,
    *,
    dim: int | None = None,
    calabi_yau: bool = False,
    time_limit: float | None = None,
    report: bool = True,
    force: bool = False,
    progress: Progress = True,
    names: Sequence[str] = (),
    **reading: Any,
) -> Survey:
    """Fits each table among some files and folders, as a variety of its own.

    out: gets a folder for each table, and the summary. The same call goes on from it.
    dim, calabi_yau, time_limit: as for `fit`, for each table.
    report: whether each model gets its `report.html`.
    force: fit again what was done with the same input and options.
    names, reading: the keywords of `Table` for a file.
    """
    given = (
        list(tables) if isinstance(tables, Iterable) and not isinstance(tables, str) else [tables]
    )
    paths = [_arguments.path(each, "a table") for each in given]
    options = {**reading_options(**reading), "names": _arguments.texts(names, "names")}
    hints = _arguments.hints(dim, calabi_yau, time_limit)
    folder, native = _open(out, report, force)
    with shown_progress(progress) as show:
        found = native.fit(paths, options, hints, show)
    return _concluded(folder, *found)


def survey_varieties(
    path: Path,
    out: Path,
    *,
    seed: int | None = None,
    budget: int | None = None,
    max_calls: int | None = None,
    time_limit: float | None = None,
    report: bool = True,
    force: bool = False,
    progress: Progress = True,
) -> Survey:
    """Probes each variety of a file, such as the CICY list or a list of weight systems.

    out: gets a folder for each variety, and the summary. The same call goes on from it, also
        after the list was edited.
    seed, budget: as for `Variety`.
    max_calls, time_limit: as for `probe`, for each variety.
    report, force: as for `survey_tables`.
    """
    limits = (
        None if seed is None else _arguments.within(seed, "seed", 0, 2**64 - 1),
        None if budget is None else _arguments.within(budget, "budget", 0, 100_000),
        None if max_calls is None else _arguments.within(max_calls, "max_calls", 0, 2**62),
    )
    hints = _arguments.hints(None, False, time_limit)
    folder, native = _open(out, report, force)
    with shown_progress(progress) as show:
        found = native.probe(_arguments.path(path), *limits, hints, show)
    return _concluded(folder, *found)


def _open(out: Path, report: bool, force: bool) -> tuple[str, _native.Survey]:
    folder = os.path.abspath(_arguments.path(out, "out"))
    flags = _arguments.flag(report, "report"), _arguments.flag(force, "force")
    return folder, _native.Survey(folder, *flags)


def _concluded(
    folder: str, counts: list[int], passed_over: list[str], lines: list[list[tuple[str, str]]]
) -> Survey:
    fitted, skipped, failed = counts
    warn(passed_over)
    if failed:
        warn([f"Failed in the survey: {failed}. The column `message` has the causes."])
    rows = [{column: _typed(column, cell) for column, cell in line} for line in lines]
    return Survey(folder, fitted, skipped, failed, rows)


def _typed(column: str, cell: str) -> str | int | None:
    if column not in _COUNTS:
        return cell
    return int(cell) if cell.isdecimal() else None
