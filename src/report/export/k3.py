from __future__ import annotations

import functools
import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from runtime import Matrix, Vector, _dot


class K3Lattice(NamedTuple):
    """A K3 surface: its form, an ample class, and its (-2)-curves up to a degree."""

    form: Matrix
    ample: Vector
    curves: Matrix
    degree: int
    polyhedral: bool
    most_steps: int

    def product(self, left: Vector, right: Vector) -> int:
        return _dot(left, [_dot(row, right) for row in self.form])

    def h0(self, divisor: Vector) -> int | None:
        """Subtract fixed curves until the class is nef."""
        curves = list(self.curves)
        for _ in range(self.most_steps):
            if self.product(self.ample, divisor) <= 0:
                return int(not any(divisor))
            dual = [_dot(row, divisor) for row in self.form]
            square = _dot(dual, divisor)
            if curve := next((c for c in curves if _dot(dual, c) < 0), None):
                divisor = _mix(1, divisor, _dot(dual, curve) // 2, curve)
            elif curve := self._unlisted_curve(divisor, square):
                curves.append(curve)
            elif square == 0:
                return functools.reduce(math.gcd, divisor, 0) + 1
            else:
                return square // 2 + 2 if square > 0 else 0
        return None

    def _unlisted_curve(self, divisor: Vector, square: int) -> Vector | None:
        degree = self.product(self.ample, divisor)
        # By the Hodge index theorem, no curve beyond the listed ones is in the way of these.
        is_near = degree <= self.degree or 2 * degree**2 <= self.degree**2 * abs(square)
        if self.polyhedral or is_near:
            return None
        end = divisor if square > 0 else _mix(max(-square, 1), self.ample, degree, divisor)
        return self._first_wall(self.ample, _primitive(end), divisor)

    def _first_wall(self, start: Vector, end: Vector, goal: Vector) -> Vector | None:
        """The first root whose mirror the segment meets, of those negative on the goal."""
        dot = self.product
        mixed, near, far = dot(start, end), dot(start, start), dot(end, end)
        if mixed**2 > 64 * near * far:
            middle = _primitive(_mix(math.isqrt(far), start, math.isqrt(near), end))
            return self._first_wall(start, middle, goal) or self._first_wall(middle, end, goal)
        # This form is positive definite, and at most 2 * mixed on the roots that matter.
        left, right = ([_dot(row, point) for row in self.form] for point in (start, end))
        majorant = [
            _mix(1, _mix(left[i], right, right[i], left), -mixed, row)
            for i, row in enumerate(self.form)
        ]
        basis, triangle = _reduced(majorant)
        met = [
            (Fraction(dot(self.ample, root), -dot(root, goal)), dot(self.ample, root), root)
            for base in _lines(basis, triangle, 2 * mixed, [], 0)
            for root in self._roots(base, basis[0], start)
            if dot(self.ample, root) > 0 > dot(root, goal) and dot(root, end) <= 0
        ]
        return min(met)[2] if met else None

    def _roots(self, base: Vector, step: Vector, start: Vector) -> list[list[int]]:
        """The classes of square -2 on a line; if all are, those nearest to the start."""
        dot = self.product
        a, b, c = dot(step, step), dot(base, step), dot(base, base) + 2
        if a:
            root = math.isqrt(max(b * b - a * c, 0))
            tried = [(root - b) // a, (-root - b) // a]
        elif b:
            tried = [-c // (2 * b)]
        else:
            tried = [shift - dot(base, start) // dot(step, start) for shift in (-1, 0, 1)]
        return [_mix(1, base, t, step) for t in tried if a * t * t + 2 * b * t + c == 0]


def _mix(a: int, left: Vector, b: int, right: Vector) -> list[int]:
    return [a * entry + b * right[axis] for axis, entry in enumerate(left)]


def _primitive(divisor: Vector) -> Vector:
    content = functools.reduce(math.gcd, divisor, 0)
    return [entry // content for entry in divisor]


def _minor(triangle: Matrix, size: int) -> int:
    return triangle[size - 1][size - 1] if size else 1


def _reduced(gram: Matrix) -> tuple[Matrix, Matrix]:
    """An LLL basis of a positive definite form, and the form in it after Bareiss elimination."""
    axes = range(len(gram))
    basis, place = [[int(i == j) for j in axes] for i in axes], 1
    while True:
        duals = [[_dot(row, vector) for row in gram] for vector in basis]
        rows = [[_dot(dual, vector) for vector in basis] for dual in duals]
        for k in axes:
            for i in axes[k + 1 :]:
                row = _mix(rows[k][k], rows[i], -rows[i][k], rows[k])
                rows[i] = [entry // _minor(rows, k) for entry in row]
        if place >= len(gram):
            return basis, rows
        for k in reversed(range(place)):
            times = (2 * rows[k][place] + rows[k][k]) // (2 * rows[k][k])
            basis[place] = _mix(1, basis[place], -times, basis[k])
            for row in rows[: k + 1]:
                row[place] -= times * row[k]
        swapped = rows[place][place] * _minor(rows, place - 1) + rows[place - 1][place] ** 2
        if 4 * swapped >= 3 * _minor(rows, place) ** 2:
            place += 1
        else:
            basis[place - 1], basis[place] = basis[place], basis[place - 1]
            place = max(place - 1, 1)


def _lines(
    basis: Matrix, triangle: Matrix, bound: int, weights: list[int], used: int
) -> Iterator[Vector]:
    """A point of each line along basis[0] that meets an ellipsoid (Fincke and Pohst)."""
    level = len(basis) - 1 - len(weights)
    if level == 0:
        yield [_dot(weights, [row[axis] for row in basis[1:]]) for axis in range(len(basis))]
        return
    before, pivot = _minor(triangle, level), triangle[level][level]
    radius = math.isqrt(before * (pivot * bound - used))
    offset = _dot(triangle[level][level + 1 :], weights)
    for weight in range(-((radius + offset) // pivot), (radius - offset) // pivot + 1):
        more = (before * used + (pivot * weight + offset) ** 2) // pivot
        yield from _lines(basis, triangle, bound, [weight, *weights], more)
