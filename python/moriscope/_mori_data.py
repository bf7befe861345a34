"""Mori chamber data, and the minimal model program of a class. A curve class is a form."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from ._arguments import Class
from ._formula import Formula


@dataclass(frozen=True)
class OuterWall:
    """A wall that bounds the domain, with its primitive curve class.

    divisor: of a contraction.
    counts, reflection: of a symmetric flop, the numbers of curves in that class and in its double,
        and the images of the basis vectors.
    """

    curve: Class
    kind: Literal["contraction", "fibration", "symmetric_flop"]
    divisor: Class | None
    counts: Class | None
    reflection: list[Class] | None


@dataclass(frozen=True)
class FibrationBase:
    """h0 on the movable classes of a fibration, on which `equations` vanish.

    It does not hold for those that come from a base of smaller dimension.
    """

    dimension: int
    equations: list[Class]
    formula: Formula


@dataclass(frozen=True)
class MoriData:
    """What gives h0 on a smooth Calabi-Yau threefold with no list of chambers.

    The domain is the movable cone up to symmetry: the cone on which the curve of none of the `walls`
    is negative, and none of the `generators` or their inverses lowers the form `height`.

    intersection_numbers, second_chern_class: of the threefold on which `ample` is ample. The former
        are those other than 0, by their rising indices, as in CYTools.
    flops: the number of curves of each class. They cut the domain into the movable chambers.
    generators: each as the images of the basis vectors.
    bases: of the fibrations but those by K3 surfaces.
    closed: whether the whole domain is confirmed. If not, only the cone of `rays` is.
    """

    ample: Class
    intersection_numbers: dict[tuple[int, int, int], int]
    second_chern_class: Class
    height: Class
    flops: dict[Class, int]
    walls: list[OuterWall]
    generators: list[list[Class]]
    bases: list[FibrationBase]
    closed: bool
    rays: list[Class]


@dataclass(frozen=True)
class FlopStep:
    """The flop of `count` curves of one class.

    proved: whether a flip of the fan shows them. Otherwise they were counted by mirror symmetry.
    """

    curve: Class
    count: int
    proved: bool


@dataclass(frozen=True)
class SubtractionStep:
    """A prime divisor is fixed, so many times. Curves of the class `curve` cover it.

    proved: whether a fan shows the wall on which it is contracted.
    """

    divisor: Class
    times: int
    curve: Class
    proved: bool


@dataclass(frozen=True)
class SymmetryStep:
    """The class is replaced by its image `point`. Later steps are written for that image."""

    point: Class


@dataclass(frozen=True)
class Explanation:
    """How h0 of the class `point` comes about. It prints as the command `explain` does.

    movable: the movable class with the same sections; None if there is none, or it was not reached.
    volume, h0: None if they were not reached.
    proved: whether fans show every step, so that no count of curves and no rank is relied on.
    """

    point: Class
    steps: list[FlopStep | SubtractionStep | SymmetryStep]
    movable: Class | None
    volume: Fraction | None
    h0: int | None
    proved: bool
    text: str = field(repr=False)

    def __str__(self) -> str:
        return self.text
