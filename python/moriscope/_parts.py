"""Walls, hulls, symmetries and the other parts of a model. `python/src/parts.rs` makes them."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction

from ._arguments import Class
from ._chamber import Evidence


@dataclass(frozen=True)
class Flop:
    """The jumps across a flop of n_k curves of class k·C, on a Calabi-Yau threefold.

    cubic_sum, linear_sum: the sums of n_k·k³ and of n_k·k, from the jumps in D³ and in c2·D.
    counts: (n_1, n_2), if curves of degrees 1 and 2 on smooth models give those sums.
    unique: whether there are such counts, and none with higher degrees give the same sums.
    """

    cubic_sum: Fraction
    linear_sum: Fraction
    counts: Class | None
    unique: bool


@dataclass(frozen=True)
class Wall:
    """A facet that two listed chambers share.

    chambers: their indices. A divisor is contracted on the way from the first to the second.
    normal: primitive, and positive on the first. On a flop it is the curve class C.
    kind: "small", "divisorial" or "unclear". It is an interpretation of the two formulae.
    confirmed: whether both chambers are.
    jump_order: how often the normal divides the difference of the volumes.
    divisor, image_dimension: of a divisorial wall.
    flop: of a small wall of a Calabi-Yau threefold.
    """

    chambers: tuple[int, int]
    normal: Class
    rays: list[Class]
    kind: str
    confirmed: bool
    jump_order: int
    divisor: Class | None
    image_dimension: int | None
    flop: Flop | None


@dataclass(frozen=True)
class Hull:
    """The cone that confirmed chambers span. Unless it is `whole`, the true one may be larger.

    facets: forms that are not negative on the true cone. If it is whole, they cut it out.
    """

    rays: list[Class]
    whole: bool
    facets: list[Class] = field(default_factory=list, compare=False)


@dataclass(frozen=True)
class DivisorImage:
    """What a divisor contracts to, on a wall of the movable chamber with the index `chamber`.

    curve: the form of that wall. It stands alone where the model lists no chambers.
    genus, degree: on a smooth Calabi-Yau threefold, that of the curve, or of the del Pezzo surface.
    """

    chamber: int | None
    curve: Class
    dimension: int
    genus: int | None
    degree: int | None


@dataclass(frozen=True)
class RigidDivisor:
    """A prime divisor with one section, in the class `point`.

    exceptional: whether some model of the variety contracts it.
    structure_sheaf: h0, h1, ... of O_D, where a theorem gives them.
    groups_on: the chamber on whose model those are taken; None for the variety itself.
    toric: the toric divisors of its class, counted from 1; None for a model from a table.
    orbit: the same for divisors that the symmetries were found to exchange.
    by_symmetry: whether it is known as an image, so that its chambers stand for their images.
    """

    point: Class
    exceptional: bool
    structure_sheaf: Class | None
    groups_on: int | None
    contractions: list[DivisorImage]
    toric: list[int] | None
    orbit: int
    by_symmetry: bool


@dataclass(frozen=True)
class HoleFamily:
    """The holes `least` plus any non-negative multiples of `steps`."""

    least: Class
    steps: list[Class]


@dataclass(frozen=True)
class Holes:
    """The classes of the effective cone that have no section.

    whole: whether every hole is in a family, or is an image of such a one under the symmetries.
    """

    families: list[HoleFamily]
    whole: bool


@dataclass(frozen=True)
class Generator:
    """An automorphism that carries the chamber `source` across the facet `wall` of `beside`.

    images, inverse: the images of the basis vectors, so D goes to the sum of D[i]·images[i].
    reflection: whether it fixes every class of the wall, as an isomorphic flop does.
    """

    images: list[Class]
    inverse: list[Class]
    source: int
    beside: int
    wall: Class
    reflection: bool


@dataclass(frozen=True)
class LimitRay:
    """The ray through rational + √radicand · irrational."""

    rational: Class
    irrational: Class
    radicand: int


@dataclass(frozen=True)
class Symmetry:
    """A group of automorphisms of the class group that keep h0.

    domain: the indices of the chambers of a fundamental domain.
    fills: whether its images fill the big cone.
    infinite: whether the group was shown to be infinite, and with it the number of chambers.
    limit_rays: in rank 2, the irrational rays at which the chambers accumulate.
    """

    generators: list[Generator]
    domain: list[int]
    fills: bool
    infinite: bool
    limit_rays: list[LimitRay]


@dataclass(frozen=True)
class K3Lattice:
    """The intersection form of a K3 surface, an ample class, and the lowest (-2)-curves.

    polyhedral: whether those are all the curves, and cut out a polyhedral nef cone.
    """

    form: list[Class]
    ample: Class
    curves: list[Class]
    polyhedral: bool
    evidence: Evidence


@dataclass(frozen=True)
class Suspect:
    """A row whose value `h0` contradicts the confirmed formula, which gives `predicted`."""

    point: Class
    h0: int
    predicted: int
