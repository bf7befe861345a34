"""Varieties whose cohomology moriscope computes itself."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, Literal, overload

from . import _arguments, _native
from ._arguments import Box, Class, shown
from ._batch import Batch, batch
from ._errors import InputError, warn
from ._geometry import Definition, definition
from ._mori_data import Explanation
from ._progress import Progress, shown_progress
from ._spectrum import Spectrum, spectrum
from ._table import Table

if TYPE_CHECKING:
    import numpy.typing

_MAX_BUDGET = 100_000
# Where a clock ends the work, only memory bounds a budget that is not given.
_LARGE_BUDGET = 20_000
_MAX_TABULATED = 10**7


class Variety:
    """A simplicial toric variety, or a general hypersurface or complete intersection in one.

    `source` is a CYTools `Polytope`, `Triangulation`, `Fan`, `CalabiYau` or `ToricVariety`, taken
    in its current divisor basis; a pyCICY `CICY`; a file, its text, or a dict with its keys; or a
    bare matrix or weight system, whose meaning is recognised. Printing it says how it was read.

    Values that no theorem gives are ranks modulo `prime`, for equations with random coefficients.
    That is the value of the general member, or rarely a larger one.

    entry: one variety of a file: its `Num` in the CICY list, and else its position from 1.
    seed: chooses the coefficients; 1 by default.
    budget: the order of the largest dense matrix; 6000 by default. Time grows as its cube.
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
        return tuple(self._core.variables())

    @property
    def torsion(self) -> Class:
        """The orders of the torsion coordinates."""
        return tuple(self._core.torsion())

    @property
    def prime(self) -> int:
        """The prime modulo which ranks are taken."""
        return self._core.prime()

    @property
    def warnings(self) -> list[str]:
        """Where it falls short of what the theory of chambers assumes. h0 is right all the same."""
        return self._core.warnings()

    def divisor(self, divisor: str | Sequence[int]) -> Class:
        """The class of a sum such as "D3+2D7-K", or of a coefficient for each toric divisor."""
        if not isinstance(divisor, str):
            divisor = ",".join(str(_arguments.integer(x, "a coefficient")) for x in divisor)
        return tuple(self._core.divisor(divisor))

    def _batch(self, classes: Any) -> Batch:
        if isinstance(classes, str):
            classes = self.divisor(classes)
        elif isinstance(classes, list | tuple) and any(map(_is_sum, classes)):
            classes = [self.divisor(each) if isinstance(each, str) else each for each in classes]
        return batch(classes, self.variables)

    def _limits(self, time_limit: float | None) -> tuple[float | None, int | None]:
        is_open = time_limit is not None and self._settings[1] is None
        return time_limit, _LARGE_BUDGET if is_open else None

    @overload
    def h0(  # type: ignore[overload-overlap]
        self,
        classes: Sequence[int] | int | str,
        *,
        time_limit: float | None = ...,
        progress: Progress = ...,
    ) -> int | None: ...
    @overload
    def h0(
        self,
        classes: Sequence[Sequence[int] | str],
        *,
        time_limit: float | None = ...,
        progress: Progress = ...,
    ) -> list[int | None]: ...
    @overload
    def h0(
        self,
        classes: numpy.typing.NDArray[Any] | Iterable[Any],
        *,
        time_limit: float | None = ...,
        progress: Progress = ...,
    ) -> Any: ...
    def h0(
        self, classes: Any, *, time_limit: float | None = None, progress: Progress = True
    ) -> Any:
        """h0 of one class or of many, as `Model.h0` or `divisor` takes them; None if not reached.

        A list is computed on all cores, the cheapest classes first. Ranks are remembered, so after
        Ctrl-C the same call does not compute them again.

        time_limit: in seconds. Unless the variety was given a budget, matrices may then be as
            large as memory allows.
        """
        given = self._batch(classes)
        with shown_progress(progress) as show:
            found = self._core.values(given.coordinates, self._limits(time_limit), show)
        return given.shaped(found, "h0")

    def cohomology(
        self, classes: Any, *, time_limit: float | None = None, progress: Progress = True
    ) -> Any:
        """The same for the tuple (h0, h1, ...).

        The middle groups depend on the fan: that of a `CalabiYau`, or the one with the key `ample`.
        """
        given = self._batch(classes)
        with shown_progress(progress) as show:
            found = self._core.groups(given.coordinates, self._limits(time_limit), show)
        return given.shaped([None if each is None else tuple(each) for each in found], "cohomology")

    def explain(
        self,
        point: Sequence[int] | int | str,
        *,
        time_limit: float | None = None,
        progress: Progress = True,
    ) -> Explanation:
        """The flops and fixed divisors between an ample class and one class, its volume and h0.

        There are steps only on a smooth Calabi-Yau threefold. Otherwise h0 is computed directly.
        """
        given = self.divisor(point) if isinstance(point, str) else point
        checked = _arguments.one_class(given, self.variables)
        with shown_progress(progress) as show:
            return self._core.explain(checked, self._limits(time_limit), show)

    def spectrum(
        self, bundles: Iterable[Any], *, time_limit: float | None = None, progress: Progress = True
    ) -> Spectrum:
        """The cohomology of V, V*, Λ²V and V ⊗ V*, for the sum V of some line bundles."""
        classes = [
            self.divisor(each)
            if isinstance(each, str)
            else tuple(_arguments.one_class(each, self.variables))
            for each in bundles
        ]
        return spectrum(
            classes,
            self.dim,
            lambda listed: self.cohomology(listed, time_limit=time_limit, progress=progress),
        )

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


def _is_sum(entry: object) -> bool:
    return isinstance(entry, str) and any(letter in entry for letter in "DHK")


def definition_of(source: object, entry: int | None = None) -> Definition:
    if isinstance(source, Variety) and entry is None:
        return source._definition
    return definition(source, entry)
