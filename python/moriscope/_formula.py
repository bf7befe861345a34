"""Formulae and polynomials, with exact coefficients."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from . import _arguments, _native
from ._arguments import Class
from ._errors import InputError
from ._optional import needed


def vector(stored: Sequence[int | str]) -> Class:
    """The model file has its large integers as text."""
    return tuple(map(int, stored))


def vectors(stored: Sequence[Sequence[int | str]]) -> list[Class]:
    return [vector(each) for each in stored]


def _symbols(given: Sequence[Any] | None, variables: tuple[str, ...]) -> list[Any]:
    sympy = needed("sympy", "a SymPy expression")
    chosen = _arguments.entries(variables if given is None else given, "symbols")
    if len(chosen) != len(variables):
        raise InputError(f"there must be a symbol for each of {', '.join(variables)}")
    return [sympy.Symbol(each) if isinstance(each, str) else each for each in chosen]


@dataclass(frozen=True)
class Character:
    """The homomorphism D -> form·D mod order. The form covers the torsion coordinates too."""

    form: Class
    order: int

    @staticmethod
    def _of(stored: Mapping[str, Any]) -> Character:
        return Character(vector(stored["form"]), int(stored["order"]))


@dataclass(frozen=True)
class Polynomial:
    """A polynomial in the free coordinates. `terms` maps exponents to coefficients other than 0."""

    variables: tuple[str, ...]
    terms: dict[Class, Fraction]

    @staticmethod
    def _of(stored: Mapping[str, str], variables: tuple[str, ...]) -> Polynomial:
        terms = {vector(exponents.split()): Fraction(text) for exponents, text in stored.items()}
        return Polynomial(variables, {key: value for key, value in terms.items() if value})

    def sympy(self, symbols: Sequence[Any] | None = None) -> Any:
        """A SymPy expression, in plain symbols with the variables' names, or in those given."""
        sympy = needed("sympy", "a SymPy expression")
        chosen = _symbols(symbols, self.variables)
        return sympy.Add(
            *(
                sympy.Mul(sympy.Rational(c.numerator, c.denominator), *map(pow, chosen, exponents))
                for exponents, c in self.terms.items()
            )
        )


class Formula:
    """A quasipolynomial: one polynomial on each coset of a subgroup of finite index.

    Calling it gives its value on any class, also where that is not h0.
    """

    def __init__(self, model: _native.Model, number: int, stored: Mapping[str, Any]) -> None:
        self._model, self._number, self._stored = model, number, stored

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the free coordinates, then of the torsion ones."""
        return tuple(self._model.variables())

    @cached_property
    def period(self) -> list[Character]:
        """Independent characters whose residues name the cosets. A polynomial has none."""
        return [Character._of(each) for each in self._stored["period"]]

    @cached_property
    def cosets(self) -> dict[Class, Polynomial]:
        """The polynomial for each tuple of residues."""
        free = self.variables[: self._stored["group"]["rank"]]
        return {
            vector(coset["residues"]): Polynomial._of(coset["polynomial"], free)
            for coset in self._stored["cosets"]
        }

    def __call__(self, point: Sequence[int] | int) -> Fraction:
        checked = _arguments.one_class(point, self.variables)
        return Fraction(*self._model.formula_at(self._number, checked))

    def sympy(self, symbols: Sequence[Any] | None = None) -> Any:
        """A SymPy expression: a polynomial, or a `Piecewise` over the cosets.

        It is in plain symbols with the variables' names, or in those given.
        """
        sympy = needed("sympy", "a SymPy expression")
        chosen = _symbols(symbols, self.variables)
        residues = [
            sympy.Mod(sum(w * x for w, x in zip(each.form, chosen, strict=True)), each.order)
            for each in self.period
        ]
        pieces = [
            (piece.sympy(chosen[: len(piece.variables)]), sympy.And(*map(sympy.Eq, residues, key)))
            for key, piece in self.cosets.items()
        ]
        return sympy.Piecewise(*pieces)

    def latex(self) -> str:
        """The formula for LaTeX's math mode."""
        return self._model.formula_latex(self._number)

    def __str__(self) -> str:
        return self._model.formula_text(self._number)

    def __repr__(self) -> str:
        return f"<Formula {self}>"

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self.latex()}$"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Formula) and self._stored == other._stored

    def __hash__(self) -> int:
        return hash(str(self._stored))
