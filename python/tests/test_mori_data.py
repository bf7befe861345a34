"""Mori chamber data, and the minimal model program of a class."""

import json
from fractions import Fraction

import pytest

import moriscope
from moriscope import FlopStep, Model, SubtractionStep, SymmetryStep, Variety

# x0·l0 + x1·l1 = x0·q0 + x1·q1 = 0 in P¹ × P⁴, for linear l and quartic q. It has a line over each of
# the 16 points where all four vanish. After their flop, the divisor l0/x1 = 0 can be contracted.
FLOPPING = [[1, 1, 1], [4, 1, 4]]


def test_the_data_of_a_flop_and_a_contraction() -> None:
    data = moriscope.probe(Variety.from_configuration(FLOPPING)).mori_data
    assert data is not None and data.closed and not data.generators
    assert data.intersection_numbers == {(0, 1, 1): 4, (1, 1, 1): 5}
    assert data.second_chern_class == (24, 50)
    assert data.flops == {(1, 0): 16}
    walls = {(wall.kind, wall.divisor) for wall in data.walls}
    assert walls == {("fibration", None), ("contraction", (-1, 1))}
    assert moriscope.fit({(a,): a + 1 for a in range(12)}).mori_data is None


def test_the_data_stand_for_the_chambers() -> None:
    stored = json.loads(moriscope.probe(Variety.from_configuration([[2, 3], [2, 3]])).to_json())
    stored |= {"chambers": [], "faces": [], "effective_facets": [], "symmetry": None}
    stored["birational"] = {"chambers": [], "walls": [], "faces": [], "limits": []}
    model = Model.from_json(json.dumps(stored))
    assert repr(model) == "<Model of h0(a, b): Mori chamber data, complete>"
    assert model.mori_data is not None and not model.pictures()
    # The bicubic is fibred over either plane, which has 15 quartics.
    base = next(own for own in model.mori_data.bases if own.equations == [(0, 1)])
    assert base.dimension == 2 and base.formula((4, 0)) == model.h0((4, 0)) == 15


def test_a_class_is_explained_step_by_step() -> None:
    variety = Variety.from_configuration(FLOPPING)
    way = variety.explain((-5, 6))
    flop, subtraction = way.steps
    assert isinstance(flop, FlopStep) and (flop.curve, flop.count) == ((1, 0), 16)
    assert isinstance(subtraction, SubtractionStep) and subtraction.divisor == (-1, 1)
    assert (subtraction.times, way.movable, way.h0) == (5, (0, 1), 5)
    assert way.h0 == variety.h0((-5, 6)) and f"h0 = {way.h0}" in str(way)
    nef = variety.explain("H1+H2", time_limit=600)
    assert (nef.steps, nef.volume, nef.h0) == ([], Fraction(3 * 4 + 5), 2 * 5 - 1)
    with pytest.raises(moriscope.InputError, match="a class is"):
        variety.explain((1, 2, 3))


def test_a_symmetry_is_a_step() -> None:
    # The equation is quadratic in P¹, so its two roots can be swapped.
    way = Variety.from_configuration([[1, 2], [3, 4]]).explain((-1, 5))
    assert (way.steps, way.h0) == ([SymmetryStep((1, 1))], 8)
