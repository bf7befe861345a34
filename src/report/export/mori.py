from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from runtime import Formula, Matrix, Vector, _dot


class MoriData(NamedTuple):
    """The Mori chamber data of a smooth Calabi-Yau threefold.

    A flop is a curve class with its count. A wall is a curve class with the divisor that it covers,
    or with None for a fibration. A base is a dimension, equations and a formula. If there are
    `rays`, only their cone is confirmed.
    """

    intersections: Sequence[Matrix]
    second_chern: Vector
    flops: Sequence[tuple[Vector, int]]
    walls: Sequence[tuple[Vector, Vector | None]]
    height: Vector
    moves: Sequence[Matrix]
    bases: Sequence[tuple[int, Matrix, Formula]]
    rays: Matrix | None
    period: int
    moves_per_leap: int
    most_steps: int

    def h0(self, divisor: Vector) -> int | None:
        end = self._landing(divisor)
        value = self._sections(end)
        if end is None or value is not None:
            return value
        # On the multiples of a big class in one coset, h0 is a cubic.
        multiples = ([(1 + j * self.period) * entry for entry in divisor] for j in range(1, 6))
        values = [h for own in multiples if (h := self._sections(self._landing(own))) is not None]
        if len(values) < 5 or _dot([1, -4, 6, -4, 1], values) or _dot([-1, 3, -3, 1], values) <= 0:
            return None
        return _dot([4, -6, 4, -1], values)

    def _landing(self, divisor: Vector) -> Vector | None:
        """Subtract fixed divisors and lower by symmetries, for as long as that is possible."""
        recent: Matrix = ()
        count = 0
        for _ in range(self.most_steps):
            level = _dot(self.height, divisor)
            if level <= 0:
                return divisor
            if crossed := [wall for wall in self.walls if _dot(wall[0], divisor) < 0]:
                curve, fixed = crossed[0]
                if fixed is None:
                    return divisor
                times = _dot(curve, divisor) // -_dot(curve, fixed)
                divisor = [entry + times * own for entry, own in zip(divisor, fixed, strict=True)]
                count = 0
                continue
            levels = [_dot(self.height, _image(divisor, move)) for move in self.moves]
            if min(levels, default=level) >= level:
                return divisor if self.rays is None or _spans(self.rays, divisor) else None
            move = self.moves[levels.index(min(levels))]
            divisor = _image(divisor, move)
            recent = [_image(row, move) for row in recent] if count else move
            count = (count + 1) % self.moves_per_leap
            # Near a cusp the same moves recur, so their powers are a short cut.
            while not count and (level := _dot(self.height, divisor)) > 0:
                if _dot(self.height, image := _image(divisor, recent)) >= level:
                    break
                divisor, recent = image, [_image(row, recent) for row in recent]
        return None

    def _sections(self, end: Vector | None) -> int | None:
        if end is None:
            return None
        if _dot(self.height, end) <= 0 or any(_dot(curve, end) < 0 for curve, _ in self.walls):
            return int(not any(end))
        square = [_dot(end, _image(end, numbers)) for numbers in self.intersections]
        chern = _dot(self.second_chern, end)
        for curve, count in self.flops:
            if (degree := _dot(curve, end)) < 0:
                square = [a - count * degree**2 * b for a, b in zip(square, curve, strict=True)]
                chern += 2 * count * degree
        if (cube := _dot(square, end)) > 0:
            return (2 * cube + chern) // 12
        dimension, fibres = 2 if any(square) else 1, math.gcd(*end)
        if dimension == 1 and chern == 24 * fibres:
            return fibres + 1
        for own, equations, formula in self.bases:
            if own == dimension and not any(_dot(form, end) for form in equations):
                return formula.at(end)
        return None


def _image(divisor: Vector, move: Matrix) -> Vector:
    return [_dot(column, divisor) for column in zip(*move, strict=True)]


def _spans(rays: Matrix, divisor: Vector) -> bool:
    """The simplex method in integers. Taking the least index each time rules out cycles."""
    rows = [list(row) for row in zip(*rays, divisor, strict=True)]
    basis, scale = [-1] * len(rows), 1
    while unmet := [i for i, row in enumerate(rows) if row[-1] and min(row[-1], basis[i]) < 0]:
        place = min(unmet, key=basis.__getitem__)
        pivot = [entry if rows[place][-1] > 0 else -entry for entry in rows[place]]
        column = next(j for j, entry in enumerate(pivot) if entry > 0)
        if column == len(rays):
            return False
        rows = [
            [
                (pivot[column] * a - row[column] * b) // scale
                for a, b in zip(row, pivot, strict=True)
            ]
            for row in rows
        ]
        rows[place], basis[place], scale = pivot, column, pivot[column]
    return True
