from __future__ import annotations

import operator
from collections.abc import Sequence
from typing import NamedTuple

from runtime import Formula, Model, Undetermined, Vector


class Groups(NamedTuple):
    """The higher groups, from h0 and the Euler characteristic.

    The big classes of the chambers at the positions `acyclic` have no group above h1, and so have
    their images if `by_symmetry` says so. Serre duality gives the rest.
    """

    model: Model
    dimension: int
    canonical: Vector
    euler: Formula
    acyclic: Sequence[int]
    by_symmetry: bool

    def at(self, degree: int, *coordinates: int) -> int:
        divisor = [operator.index(entry) for entry in coordinates]
        dual = list(map(operator.sub, self.canonical, divisor))
        if degree == self.dimension:
            return self.model.h0(*dual)
        for own, other, place in (divisor, dual, degree), (dual, divisor, self.dimension - degree):
            euler = self.euler.at(own)
            if euler is not None and self.dimension == 2:
                return self.model.h0(*own) + self.model.h0(*other) - euler
            if euler is not None and (sections := self._if_acyclic(own)):
                return sections - euler if place == 1 else 0
        raise Undetermined(f"no closed formula gives h{degree} at {divisor}")

    def _if_acyclic(self, divisor: Vector) -> int:
        """h0 in the chambers of `acyclic`, and 0 elsewhere."""
        part = Model(
            torsion=self.model.torsion,
            effective=self.model.effective,
            chambers=[self.model.chambers[place] for place in self.acyclic],
            inner_cones=[],
            faces=[],
            symmetry=self.model.symmetry if self.by_symmetry else None,
            unlisted=None,
        )
        try:
            return part.h0(*divisor) if any(divisor[: len(divisor) - len(part.torsion)]) else 0
        except Undetermined:
            return 0
