"""Formulae and polynomials, with exact coefficients."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from . import _arguments, _native
from ._arguments import Class
from ._errors import InputError
from ._optional import needed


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


@dataclass(frozen=True)
class Polynomial:
    """A polynomial in the free coordinates. `terms` maps exponents to coefficients other than 0."""

    variables: tuple[str, ...]
    terms: dict[Class, Fraction]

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

    def __init__(self, model: _native.Model, number: int) -> None:
        self._model, self._number = model, number

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the free coordinates, then of the torsion ones."""
        return tuple(self._model.variables())

    @cached_property
    def period(self) -> list[Character]:
        """Independent characters whose residues name the cosets. A polynomial has none."""
        return self._model.formula_period(self._number)

    @cached_property
    def cosets(self) -> dict[Class, Polynomial]:
        """The polynomial for each tuple of residues."""
        return self._model.formula_cosets(self._number)

    def __call__(self, point: Sequence[int] | int) -> Fraction:
        checked = _arguments.one_class(point, self.variables)
        return self._model.formula_at(self._number, checked)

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

    def _content(self) -> tuple[object, ...]:
        """All but the names of the variables."""
        pieces = ((key, frozenset(each.terms.items())) for key, each in self.cosets.items())
        return (len(self.variables), tuple(self.period), frozenset(pieces))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Formula) and self._content() == other._content()

    def __hash__(self) -> int:
        return hash(self._content())
