"""Walls, hulls, symmetries and the other parts of a model, as the model file has them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ._arguments import Class
from ._chamber import Evidence, tagged
from ._formula import vector, vectors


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

    @staticmethod
    def _of(stored: Mapping[str, Any]) -> Flop:
        counts = None if stored["counts"] is None else vector(stored["counts"])
        sums = Fraction(stored["cubic_sum"]), Fraction(stored["linear_sum"])
        return Flop(*sums, counts, stored["unique"])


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

    @staticmethod
    def _of(stored: Mapping[str, Any]) -> Wall:
        kind, content = tagged(stored["kind"]["value"])
        content = content or {}
        return Wall(
            (stored["from"], stored["to"]),
            vector(stored["normal"]),
            vectors(stored["rays"]),
            kind,
            stored["kind"]["mark"] != "candidate",
            stored["jump_order"]["value"],
            vector(content["divisor"]) if "divisor" in content else None,
            content.get("image_dimension"),
            Flop._of(content["flop"]) if content.get("flop") else None,
        )


@dataclass(frozen=True)
class Hull:
    """The cone that confirmed chambers span. Unless it is `whole`, the true one may be larger."""

    rays: list[Class]
    whole: bool

    @staticmethod
    def _of(stored: Mapping[str, Any] | None) -> Hull | None:
        return Hull(vectors(stored["value"]["rays"]), stored["value"]["whole"]) if stored else None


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

    @staticmethod
    def _of(stored: Mapping[str, Any]) -> Generator:
        whole = stored.get("with_torsion", stored)
        maps = vectors(whole["images"]), vectors(whole["inverse"])
        sides = stored["source"], stored["beside"]
        return Generator(*maps, *sides, vector(stored["wall"]), stored["reflection"])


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

    @staticmethod
    def _of(stored: Mapping[str, Any]) -> Symmetry:
        generators = [Generator._of(each) for each in stored["generators"]]
        rays = [
            LimitRay(vector(ray["rational"]), vector(ray["irrational"]), int(ray["radicand"]))
            for ray in stored["limit_rays"]
        ]
        return Symmetry(generators, stored["domain"], stored["fills"], stored["infinite"], rays)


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

    @staticmethod
    def _of(stored: Mapping[str, Any]) -> K3Lattice:
        numbers = vectors(stored["form"]), vector(stored["ample"]), vectors(stored["curves"])
        return K3Lattice(*numbers, stored["polyhedral"], Evidence._of(stored["evidence"]))


@dataclass(frozen=True)
class Suspect:
    """A row whose value `h0` contradicts the confirmed formula, which gives `predicted`."""

    point: Class
    h0: int
    predicted: int
