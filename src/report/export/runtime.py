from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from typing import NamedTuple

Vector = Sequence[int]
Matrix = Sequence[Vector]


class Undetermined(LookupError):
    """The confirmed results do not determine h0 of this class."""


class Formula(NamedTuple):
    """The residues of the forms, read as digits, pick a numerator and its denominator."""

    residues: Sequence[tuple[Vector, int]]
    pieces: Sequence[tuple[Callable[..., int], int]]

    def at(self, divisor: Vector) -> int | None:
        coset = 0
        for form, order in self.residues:
            coset = coset * order + _dot(form, divisor) % order
        numerator, denominator = self.pieces[coset]
        value, remainder = divmod(numerator(*divisor), denominator)
        return None if remainder else value


class Chamber(NamedTuple):
    """The formula holds on the big classes of the closed cone."""

    facets: Matrix
    volume: Callable[..., int]
    formula: Formula

    def is_big(self, divisor: Vector) -> bool:
        return _reaches(self.facets, divisor, 1) or self.volume(*divisor) > 0


class InnerCone(NamedTuple):
    """The part of a candidate chamber on whose big classes its formula is certain."""

    facets: Matrix
    candidate: Chamber


class Face(NamedTuple):
    """The formula holds on the closed cone, or on its relative interior alone."""

    equations: Matrix
    facets: Matrix
    closed: bool
    formula: Formula


class Symmetry(NamedTuple):
    """Matrices that keep h0, and a form that is positive on effective classes.

    Where their action on the torsion is unknown, the faces' formulae do not carry over.
    """

    height: Vector
    moves: Sequence[Matrix]
    products: Sequence[Matrix]
    keeps_faces: bool
    moves_per_leap: int
    most_moves: int


class Model(NamedTuple):
    torsion: Vector
    effective: Matrix
    chambers: Sequence[Chamber]
    inner_cones: Sequence[InnerCone]
    faces: Sequence[Face]
    symmetry: Symmetry | None
    # What gives h0 with no list: the lattice of a K3 surface, or Mori chamber data.
    unlisted: Callable[[Vector], int | None] | None

    def h0(self, *coordinates: int) -> int:
        # This refuses floats, and turns NumPy's integers into ones that cannot overflow.
        divisor = [operator.index(entry) for entry in coordinates]
        value = self._listed(divisor, use_faces=True)
        if value is None and self.unlisted is not None:
            value = self.unlisted(divisor)
        if value is None and self.symmetry is not None:
            value = self._descend(divisor, self.symmetry)
        if value is None:
            raise Undetermined(f"the model does not determine h0 at {divisor}")
        return value

    def _listed(self, divisor: Vector, use_faces: bool) -> int | None:
        rank = len(divisor) - len(self.torsion)
        if not any(divisor[:rank]):
            return int(not any(map(operator.mod, divisor[rank:], self.torsion)))
        if not _reaches(self.effective, divisor, 0):
            return 0
        holders = (c for c in self.chambers if _reaches(c.facets, divisor, 0))
        chamber = next(holders, None)
        if chamber is None:
            for facets, candidate in self.inner_cones:
                if _reaches(facets, divisor, 0) and candidate.is_big(divisor):
                    return candidate.formula.at(divisor)
            return None
        if chamber.is_big(divisor):
            return chamber.formula.at(divisor)
        for face in self.faces if use_faces else ():
            is_flat = not any(_dot(form, divisor) for form in face.equations)
            if is_flat and _reaches(face.facets, divisor, 0 if face.closed else 1):
                return face.formula.at(divisor)
        return None

    def _descend(self, divisor: Vector, symmetry: Symmetry) -> int | None:
        """Lower the class by symmetries until a formula holds."""

        def lowering(moves: Sequence[Matrix]) -> Matrix | None:
            heights = [_dot(symmetry.height, self._moved(divisor, move)) for move in moves]
            if not heights or min(heights) >= _dot(symmetry.height, divisor):
                return None
            return moves[heights.index(min(heights))]

        recent: Matrix = ()
        for count in range(1, symmetry.most_moves + 1):
            if _dot(symmetry.height, divisor) <= 0:
                return 0
            move = lowering(symmetry.moves)
            for product in () if move else symmetry.products:
                value = self._listed(self._moved(divisor, product), symmetry.keeps_faces)
                if value is not None:
                    return value
            move = move or lowering(symmetry.products)
            if move is None:
                return None
            divisor = self._moved(divisor, move)
            recent = [self._moved(row, move) for row in recent] if recent else move
            if count % symmetry.moves_per_leap == 0:
                # Near a cusp the same moves recur, so their powers are a short cut.
                while _dot(symmetry.height, divisor) > 0 and lowering([recent]):
                    divisor = self._moved(divisor, recent)
                    recent = [self._moved(row, recent) for row in recent]
                recent = ()
            value = self._listed(divisor, symmetry.keeps_faces)
            if value is not None:
                return value
        return None

    def _moved(self, divisor: Vector, move: Matrix) -> Vector:
        image = [_dot([row[axis] for row in move], divisor) for axis in range(len(divisor))]
        rank = len(image) - len(self.torsion)
        return [*image[:rank], *map(operator.mod, image[rank:], self.torsion)]


def _dot(form: Vector, divisor: Vector) -> int:
    return sum(map(operator.mul, form, divisor))


def _reaches(forms: Matrix, divisor: Vector, least: int) -> bool:
    return all(_dot(form, divisor) >= least for form in forms)
