"""The result of a fit or a probe."""

from __future__ import annotations

import html
import itertools
import math
import os
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, overload

from . import _arguments, _native
from ._arguments import Class, Path
from ._batch import batch
from ._chamber import Chamber, Face
from ._errors import InputError
from ._mori_data import MoriData
from ._optional import needed
from ._parts import Holes, Hull, K3Lattice, RigidDivisor, Suspect, Symmetry, Wall
from ._picture import Picture
from ._progress import Progress, shown_progress
from ._table import Table

if TYPE_CHECKING:
    import numpy.typing
    import pandas


class Evaluation(NamedTuple):
    """What a model says of one class."""

    h0: int | None
    movable: Class | None
    reason: str


class Model:
    """What is known of h0 on a variety: its chambers, their formulae, and what they show.

    `fit`, `probe`, `forward` and `load` make one. It never changes, and can be pickled.

    table: the values that it was fitted to; None after `forward` or `load`.
    """

    table: Table | None

    def __init__(self, native: _native.Model, table: Table | None = None) -> None:
        if not isinstance(native, _native.Model):
            raise InputError("a Model comes from fit, probe, forward, load or Model.from_json")
        self._core, self.table = native, table

    @cached_property
    def variables(self) -> tuple[str, ...]:
        """The names of the free coordinates, then of the torsion ones."""
        return tuple(self._core.variables())

    @property
    def torsion(self) -> Class:
        """The orders of the torsion coordinates."""
        return self._core.torsion()

    @property
    def rank(self) -> int:
        """The number of free coordinates."""
        return len(self.variables) - len(self.torsion)

    @property
    def dim(self) -> int | None:
        """The dimension of the variety, unless the table showed no formula."""
        return self._core.dimension()

    @property
    def calabi_yau(self) -> bool:
        """Whether the formulae have the parity of a Calabi-Yau variety."""
        return self._core.is_calabi_yau()

    @property
    def complete(self) -> bool:
        """Whether confirmed chambers with their images, or `mori_data`, give every big class."""
        return self._core.is_closed_off()

    @property
    def warnings(self) -> list[str]:
        """Sentences that a reader must see."""
        return self._core.warnings()

    @cached_property
    def _chambers(self) -> list[Chamber]:
        return self._core.chambers()

    @property
    def chambers(self) -> list[Chamber]:
        """Confirmed ones and candidates alike. If they are too many, `mori_data` stands for them."""
        return list(self._chambers)

    @property
    def movable_chambers(self) -> list[Chamber]:
        """The confirmed chambers that contract nothing: nef cones of small modifications."""
        return [each for each in self._chambers if each.confirmed and each.movable]

    @property
    def nef(self) -> Chamber | None:
        """The nef cone of the variety itself, which h0 cannot tell.

        It is known from a variety's definition, from a table with all groups, and after `with_nef`.
        """
        index = self._core.nef()
        return None if index is None else self._chambers[index]

    @property
    def walls(self) -> list[Wall]:
        """The facets that two listed chambers share."""
        return self._core.walls()

    @property
    def faces(self) -> list[Face]:
        """The faces of the effective cone that have a formula."""
        return self._core.faces()

    @property
    def effective_cone(self) -> Hull | None:
        """The hull of the confirmed chambers, and of their images under a finite group."""
        return self._core.effective_cone()

    @property
    def movable_cone(self) -> Hull | None:
        """The same for the confirmed movable chambers."""
        return self._core.movable_cone()

    @property
    def divisors(self) -> list[RigidDivisor]:
        """The rigid prime divisors. Of infinitely many, some of each orbit."""
        return self.divisors_up_to(0)

    def divisors_up_to(self, size: int) -> list[RigidDivisor]:
        """The same, with all those whose coordinates are at most `size` in absolute value."""
        return self._core.divisors(_arguments.within(size, "size", 0, 10**12))

    @property
    def holes(self) -> Holes:
        """The classes of the effective cone that have no section, as finitely many families."""
        return self._core.holes()

    def holes_in(self, box: Sequence[tuple[int, int]], *, progress: Progress = True) -> list[Class]:
        """The holes whose free coordinates lie in these ranges. Withheld classes are left out."""
        ranges = [range(low, high + 1) for low, high in _arguments.bounds(box)]
        if len(ranges) != self.rank or math.prod(map(len, ranges)) > 10**7:
            raise InputError(f"the box needs {self.rank} ranges, and at most 10 million classes")
        classes = list(itertools.product(*ranges, *map(range, self.torsion)))
        with shown_progress(progress) as show:
            verdicts = self._core.are_holes(list(itertools.chain(*classes)), show)
        return list(itertools.compress(classes, verdicts))

    @property
    def symmetry(self) -> Symmetry | None:
        """None unless automorphisms of h0 carry a chamber across one of its walls."""
        return self._core.symmetry()

    @property
    def k3(self) -> K3Lattice | None:
        """On a K3 surface, the lattice that gives h0 of every class."""
        return self._core.k3_lattice()

    @property
    def mori_data(self) -> MoriData | None:
        """After `probe` of a smooth Calabi-Yau threefold, what gives h0 with no list of chambers."""
        return self._core.mori_data()

    @property
    def suspects(self) -> list[Suspect]:
        """The rows whose values contradict a confirmed formula."""
        return self._core.suspects()

    @overload
    def h0(self, classes: Sequence[int] | int, *, progress: Progress = ...) -> int | None: ...
    @overload
    def h0(
        self, classes: Sequence[Sequence[int]], *, progress: Progress = ...
    ) -> list[int | None]: ...
    @overload
    def h0(
        self, classes: numpy.typing.NDArray[Any] | Iterable[Any], *, progress: Progress = ...
    ) -> Any: ...
    def h0(self, classes: Any, *, progress: Progress = True) -> Any:
        """The exact value where confirmed results determine it, and None where it is withheld.

        A class is its free coordinates, then its torsion residues. A list of classes gives a list.
        A NumPy array whose last axis is the coordinates gives an array, and a DataFrame a Series.
        """
        given = batch(classes, self.variables)
        if given.is_single:
            return self._core.evaluate(given.coordinates)[0]
        with shown_progress(progress) as show:
            return given.shaped(self._core.values(given.coordinates, show), "h0")

    def cohomology(self, classes: Any, *, progress: Progress = True) -> Any:
        """(h0, h1, ...) of one class or of many, as for `h0`, with None for a withheld group.

        The middle groups change in a flop, so they need `nef` unless there is one movable chamber.
        """
        return self._of_groups(classes, progress, "cohomology", lambda own: tuple(own[:-1]))

    def euler_characteristic(self, classes: Any, *, progress: Progress = True) -> Any:
        """The alternating sum of the groups, which is also known where they are withheld."""
        return self._of_groups(classes, progress, "chi", lambda own: own[-1])

    def _of_groups(
        self, classes: Any, progress: Progress, name: str, part: Callable[[list[int | None]], Any]
    ) -> Any:
        given = batch(classes, self.variables)
        with shown_progress(progress) as show:
            return given.shaped(list(map(part, self._core.groups(given.coordinates, show))), name)

    def evaluate(self, point: Sequence[int] | int) -> Evaluation:
        """h0, the movable class that subtraction reaches, and why h0 is given or withheld."""
        checked = _arguments.one_class(point, self.variables)
        (h0, reason), movable = self._core.evaluate(checked), self._core.movable(checked)
        return Evaluation(h0, None if movable is None else tuple(movable), reason)

    def with_nef(self, choice: Chamber | str | Sequence[int]) -> Model:
        """The same model with `nef` set, by a chamber, a name such as "C2", or an ample class."""
        if isinstance(choice, Chamber):
            if choice not in self._chambers:
                raise InputError("the chamber is not one of this model")
            text = choice.name
        elif isinstance(choice, str):
            text = _arguments.text(choice, "the chamber")
        else:
            text = f"({self._spelt(choice)})"
        return Model(self._core.with_nef(text), self.table)

    def chambers_frame(self) -> pandas.DataFrame:
        """A row for each chamber, under its index."""
        columns = ["name", "confirmed", "movable", "rays", "exceptional", "period_index", "formula"]
        rows = [
            [*(getattr(each, column) for column in columns[:-1]), str(each.formula)]
            for each in self._chambers
        ]
        frame: pandas.DataFrame = needed("pandas", "a DataFrame").DataFrame(rows, columns=columns)
        return frame

    def walls_frame(self) -> pandas.DataFrame:
        """A row for each wall. `from` and `to` are the names of its chambers."""
        of_wall = ["kind", "confirmed", "normal", "rays", "divisor", "image_dimension"]
        of_flop = ["counts", "unique", "cubic_sum", "linear_sum"]
        rows = [
            [self._chambers[index].name for index in wall.chambers]
            + [getattr(wall, column) for column in of_wall]
            + [getattr(wall.flop, column, None) for column in of_flop]
            for wall in self.walls
        ]
        # Else pandas would turn a column of integers with gaps into floats.
        frame: pandas.DataFrame = needed("pandas", "a DataFrame").DataFrame(
            rows, columns=["from", "to", *of_wall, *of_flop], dtype=object
        )
        return frame.astype({"confirmed": bool})

    def summary(self) -> str:
        """The text that the command line prints."""
        return self._core.summary()

    def pictures(self) -> list[Picture]:
        """The pictures of the report, the main one first."""
        return self._pictures([])

    def plot(self, span: Iterable[Chamber | str | Sequence[int]] | None = None) -> Picture:
        """The main picture, or that of the span of two or three classes.

        Each is a class, the name of a coordinate, or a chamber, meaning the sum of its rays.
        """
        if span is None:
            pictures = self.pictures()
        else:
            spelt = [
                each.name
                if isinstance(each, Chamber)
                else _arguments.text(each, "a name")
                if isinstance(each, str)
                else self._spelt(each)
                for each in _arguments.entries(span, "span")
            ]
            pictures = [p for p in self._pictures([":".join(spelt)]) if p.name == "slice-1"]
        if not pictures:
            raise InputError("the model lists no chamber, and has nothing to draw")
        return pictures[0]

    def export(self, to: str) -> str:
        """The model as a file of "latex", "tikz", "python", "macaulay2" or "wolfram"."""
        return self._core.export(_arguments.text(to, "the format"))

    def report(self, folder: Path) -> None:
        """Writes `report.html` and its pictures into a folder."""
        self._core.report(_arguments.path(folder, "the folder"))

    def save(self, path: Path) -> None:
        """Writes a `model.json`, which the command line reads too. It does not hold `table`."""
        self._core.save(_model_file(path))

    def to_json(self) -> str:
        """The text of `model.json`."""
        return self._core.json()

    @staticmethod
    def from_json(text: str) -> Model:
        """The model that such a text holds."""
        return Model(_native.Model("the text", _arguments.text(text, "the JSON")))

    def _pictures(self, slices: list[str]) -> list[Picture]:
        found = self._core.pictures(slices)
        return [Picture(name.removesuffix(".svg"), caption, svg) for name, caption, svg in found]

    def _spelt(self, point: object) -> str:
        """Its free coordinates, as the command line has them. It may come without its residues."""
        given = _arguments.entries(point, "a class")
        names = self.variables[: self.rank] if len(given) == self.rank else self.variables
        return ",".join(map(str, _arguments.one_class(given, names)[: self.rank]))

    def __str__(self) -> str:
        return self.summary()

    def __repr__(self) -> str:
        confirmed = sum(each.confirmed for each in self._chambers)
        content = f"{confirmed} of {len(self._chambers)} chambers confirmed"
        if not self._chambers and self.mori_data:
            content = "Mori chamber data"
        extent = "complete" if self.complete else "not complete"
        return f"<Model of h0({', '.join(self.variables)}): {content}, {extent}>"

    def _repr_html_(self) -> str:
        figure = "".join(picture._figure() for picture in self.pictures()[:1])
        return f"<div><pre>{html.escape(self.summary())}</pre>{figure}</div>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and self.to_json() == other.to_json()

    def __hash__(self) -> int:
        return hash(self.to_json())

    def __reduce__(self) -> tuple[Any, ...]:
        return (Model, (self._core, self.table))


def _model_file(path: Path) -> str:
    name = _arguments.path(path)
    return os.path.join(name, "model.json") if os.path.isdir(name) else name


def load(path: Path) -> Model:
    """Reads a `model.json`, or the one in a folder."""
    return Model(_native.Model.load(_model_file(path)))
