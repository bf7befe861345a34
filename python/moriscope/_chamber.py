"""Chambers and boundary faces. `python/src/parts.rs` makes them, field by field."""

from __future__ import annotations

import itertools
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, overload

from ._arguments import Class, shown
from ._errors import InputError
from ._formula import Character, Formula, Polynomial
from ._optional import needed


def _plain(number: Fraction) -> int | Fraction:
    return number.numerator if number.denominator == 1 else number


@dataclass(frozen=True)
class Evidence:
    """Why a formula is believed.

    basis: "rows", "jump", "subtraction", "symmetry", "restriction", "theory", "geometry" or
        "undetermined".
    source: the index of the chamber that the formula comes from, if it comes from one.
    rows: those in the cone that it gives.
    unknowns: the coefficients that were fitted.
    predicted: the independent rows that it gives without having been fitted to them.
    proved: whether the variety's definition proves the whole chamber, with no value of h0.
    doubts: what keeps it from being confirmed.
    """

    basis: str
    source: int | None
    rows: int
    unknowns: int
    predicted: int
    proved: bool
    doubts: list[str]


@dataclass(frozen=True)
class Facet:
    """One facet of a chamber.

    normal: primitive, and positive inside the chamber.
    beyond: the index of a chamber, "outside" the effective cone, or "unseen".
    basis: how it was established, or "open".
    witnesses: the rows on the far side that bear it out.
    """

    normal: Class
    beyond: int | str
    basis: str
    witnesses: int


@dataclass(frozen=True)
class ZariskiCoefficient:
    """The negative part of D holds `exceptional` with the coefficient form·D / denominator."""

    exceptional: Class
    form: Class
    denominator: int


@dataclass(frozen=True)
class Chamber:
    """A full-dimensional cone with one formula for its big classes.

    index: its place in `model.chambers`. The summary calls index 0 "C1".
    confirmed: whether the rows over-determine the formula and every facet is established.
        Nothing of a chamber that is not confirmed is certain, but the formula within `inner_rays`.
    rays: the primitive extremal rays, in free coordinates, sorted.
    exceptional: the prime exceptional classes, with torsion residues, sorted.
    period_index: the number of cosets of the formula.
    """

    index: int
    confirmed: bool
    rays: list[Class]
    exceptional: list[Class]
    period_index: int
    formula: Formula
    facets: list[Facet] = field(repr=False)
    evidence: Evidence = field(repr=False)
    inner_rays: list[Class] | None = field(repr=False)

    def __hash__(self) -> int:
        return hash((self.index, *self.rays))

    @property
    def name(self) -> str:
        """What the summary and the pictures call it."""
        return f"C{self.index + 1}"

    @property
    def movable(self) -> bool:
        """Whether it contracts no divisor, and so is the nef cone of a small modification."""
        return not self.exceptional

    @property
    def volume(self) -> Polynomial:
        """D^d on its minimal model."""
        volume: Polynomial = self._minimal_model["volume"]
        return volume

    @property
    def picard_rank(self) -> int:
        """The rank of the class group modulo its exceptional classes."""
        return len(self.pushforward[0])

    @property
    def pushforward(self) -> tuple[list[Class], list[Character]]:
        """The free and the torsion coordinates of the class group of its minimal model."""
        pushforward: tuple[list[Class], list[Character]] = self._minimal_model["pushforward"]
        return pushforward

    @property
    def zariski(self) -> list[ZariskiCoefficient] | None:
        """One for each exceptional class; None where the facets do not give them."""
        return [] if self.movable else self._minimal_model["zariski"]

    @overload
    def intersection_numbers(self, format: Literal["dok"] = ...) -> dict[Class, int | Fraction]: ...
    @overload
    def intersection_numbers(self, format: Literal["coo", "dense"]) -> Any: ...
    def intersection_numbers(self, format: str = "dok") -> Any:
        """Those of its minimal model, as CYTools gives them with `in_basis=True`.

        "dok" maps sorted tuples of basis indices from 0 to the numbers other than 0. "coo" has
        the same as rows of a NumPy array, and "dense" is the whole symmetric tensor.
        On a singular model they may be Fractions.
        """
        polynomial = self._minimal_model["intersection_numbers"]
        numbers = {
            tuple(axis for axis, power in enumerate(exponents) for _ in range(power)): _plain(value)
            for exponents, value in polynomial.terms.items()
        }
        numbers = dict(sorted(numbers.items()))
        if format == "dok":
            return numbers
        if format not in ("coo", "dense"):
            raise InputError(f'format is "dok", "coo" or "dense", not {shown(format)}')
        numpy = needed("numpy", f"the format {format}")
        if format == "coo":
            return numpy.array([[*key, value] for key, value in numbers.items()], dtype=object)
        dimension = max(map(len, numbers), default=0)
        tensor = numpy.zeros((len(polynomial.variables),) * dimension, dtype=object)
        for key, value in numbers.items():
            for place in set(itertools.permutations(key)):
                tensor[place] = value
        return tensor

    def second_chern_class(self) -> list[int | Fraction] | None:
        """c2·D for each basis class, as in CYTools. None but on a Calabi-Yau threefold.

        Where the formula is periodic, it is read from the trivial coset.
        """
        form = self._minimal_model["second_chern_class"]
        if form is None:
            return None
        by_axis = {exponents.index(1): value for exponents, value in form.terms.items()}
        return [_plain(by_axis.get(axis, Fraction())) for axis in range(len(form.variables))]

    @property
    def _minimal_model(self) -> dict[str, Any]:
        return self.formula._model.minimal_model(self.index)


@dataclass(frozen=True)
class Face:
    """A cone in the boundary of the effective cone, with a formula that means nothing off it.

    closed: whether the formula holds on the closed cone, and not only on its relative interior.
    iitaka_dimension: the degree of the formula on the face; None if no class of it has sections.
    base: a familiar variety with the same h0, as "point", "P^2" or "F1", which is an
        interpretation; None if there is none.
    """

    index: int
    confirmed: bool
    rays: list[Class]
    closed: bool
    formula: Formula
    iitaka_dimension: int | None
    base: str | None
    evidence: Evidence = field(repr=False)
