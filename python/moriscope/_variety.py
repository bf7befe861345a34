"""Varieties whose cohomology moriscope computes itself."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, Literal, overload

from . import _arguments, _native
from ._arguments import Box, Class, shown
from ._batch import batch
from ._errors import InputError, warn
from ._geometry import Definition, definition
from ._progress import Progress, shown_progress
from ._table import Table

if TYPE_CHECKING:
    import numpy.typing

_MAX_BUDGET = 100_000
_MAX_TABULATED = 10**7


class Variety:
    """A toric variety, its general anticanonical hypersurface, or a general complete intersection.

    `source` is a CYTools `Polytope`, `Triangulation`, `Fan`, `CalabiYau` or `ToricVariety`, taken
    in its current divisor basis; a pyCICY `CICY`; a file, its text, or a dict with its keys; or a
    bare matrix or weight system, whose meaning is recognised. Printing it says how it was read.

    Values that no theorem gives are ranks modulo `prime`, for equations with random coefficients.
    That is the value of the general member, or rarely a larger one.

    entry: one variety of a file: its `Num` in the CICY list, and else its position from 1.
    seed: chooses the coefficients; 1 by default.
    budget: the order of the largest matrix; 6000 by default. Time grows as its cube.
    """

    _definition: Definition
    # The seed and the budget.
    _settings: tuple[int | None, int | None]
    _core: _native.Variety

    def __init__(
        self,
        source: object,
        *,
        entry: int | None = None,
        seed: int | None = None,
        budget: int | None = None,
        progress: Progress = True,
    ) -> None:
        self._settings = (
            None if seed is None else _arguments.within(seed, "seed", 0, 2**64 - 1),
            None if budget is None else _arguments.within(budget, "budget", 0, _MAX_BUDGET),
        )
        self._definition = definition_of(source, entry)
        with shown_progress(progress) as show:
            self._core = _native.Variety(self._definition.read(), *self._settings, show)
        warn(self._core.warnings())

    @classmethod
    def from_polytope(
        cls,
        points: object,
        *,
        lattice: Literal["N", "M"] = "N",
        basis: str | None = None,
        seed: int | None = None,
        budget: int | None = None,
    ) -> Variety:
        """The hypersurface of the reflexive polytope that some points span.

        lattice: "N" if its points give the rays, as in CYTools, and "M" if they are the monomials.
        basis: toric divisors as "D1,D6", numbered from the points as they are listed.
        """
        if lattice not in ("N", "M"):
            raise InputError(f'lattice is "N" or "M", not {shown(lattice)}')
        key = "vertices" if lattice == "N" else "newton_vertices"
        return cls({"hypersurface": {key: points}, "basis": basis}, seed=seed, budget=budget)

    @classmethod
    def from_degrees(
        cls,
        degrees: object,
        *,
        torsion: Sequence[int] = (),
        seed: int | None = None,
        budget: int | None = None,
    ) -> Variety:
        """The anticanonical hypersurface of the toric variety whose divisors have these classes."""
        keys = {"hypersurface": {"degrees": degrees}, "torsion": torsion}
        return cls(keys, seed=seed, budget=budget)

    @classmethod
    def from_configuration(
        cls, rows: object, *, seed: int | None = None, budget: int | None = None
    ) -> Variety:
        """A complete intersection. A row is a factor's dimension, then the equations' degrees."""
        return cls({"configuration": rows}, seed=seed, budget=budget)

    @property
    def dim(self) -> int:
        """Its dimension."""
        return self._core.dimension()

    @property
    def calabi_yau(self) -> bool:
        """Whether its canonical class is trivial."""
        return self._core.is_calabi_yau()

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the free coordinates, then of the torsion ones."""
        return tuple(self._core.empty_table().variables())

    @property
    def torsion(self) -> Class:
        """The orders of the torsion coordinates."""
        return tuple(self._core.empty_table().torsion())

    @property
    def prime(self) -> int:
        """The prime modulo which ranks are taken."""
        return self._core.prime()

    @property
    def warnings(self) -> list[str]:
        """Where it falls short of what the theory of chambers assumes. h0 is right all the same."""
        return self._core.warnings()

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
        """h0 of one class or of many, as `Model.h0` takes them; None past the budget.

        Ranks are remembered, so after Ctrl-C the same call does not compute them again.
        """
        given = batch(classes, self.variables)
        with shown_progress(progress) as show:
            return given.shaped(self._core.values(given.coordinates, show), "h0")

    def cohomology(self, classes: Any, *, progress: Progress = True) -> Any:
        """The same for the tuple (h0, h1, ...).

        The middle groups depend on the fan: that of a `CalabiYau`, or the one with the key `ample`.
        """
        given = batch(classes, self.variables)
        with shown_progress(progress) as show:
            found = self._core.groups(given.coordinates, show)
        return given.shaped([None if each is None else tuple(each) for each in found], "cohomology")

    def tabulate(self, box: Box, *, progress: Progress = True) -> Table:
        """h0 on a box of (low, high) for each free coordinate, with every torsion residue."""
        ends, rank = _arguments.bounds(box), len(self.variables) - len(self.torsion)
        if len(ends) != rank:
            raise InputError(f"the box needs a range for each free coordinate: {rank}")
        axes = [range(low, high + 1) for low, high in ends] + [range(n) for n in self.torsion]
        if math.prod(map(len, axes)) > _MAX_TABULATED:
            raise InputError(f"the box has more than {_MAX_TABULATED} classes")
        classes = list(itertools.product(*axes))
        values = dict(zip(classes, self.h0(classes, progress=progress), strict=True))
        return Table(values, names=self.variables, torsion=self.torsion)

    def __str__(self) -> str:
        return (
            f"{self._core.description()} Values that no theorem gives are ranks modulo "
            f"{self.prime}, for random equations."
        )

    def __repr__(self) -> str:
        return f"<Variety: {self}>"

    def __getstate__(self) -> tuple[Any, ...]:
        return (self._definition, self._settings)

    def __setstate__(self, state: tuple[Definition, tuple[int | None, int | None]]) -> None:
        self._definition, self._settings = state
        with shown_progress(False) as show:
            self._core = _native.Variety(self._definition.read(), *self._settings, show)


def definition_of(source: object, entry: int | None = None) -> Definition:
    if isinstance(source, Variety) and entry is None:
        return source._definition
    return definition(source, entry)
