"""pyCICY's objects. It needs older versions of NumPy and SymPy than CYTools does."""

import pytest

import moriscope

pycicy = pytest.importorskip("pyCICY")


def test_a_cicy_is_taken_in_its_hyperplane_basis() -> None:
    cicy = pycicy.CICY([[1, 1, 1], [4, 1, 4]])
    model = moriscope.probe(cicy)
    assert model.nef is not None
    assert model.nef.intersection_numbers("dense").tolist() == cicy.triple_intersection().tolist()
    assert model.nef.second_chern_class() == cicy.second_chern().tolist()
    for point in [(-1, 3), (-2, 5), (2, -1), (3, 2), (-1, 6)]:
        assert model.h0(point) == cicy.line_co(list(point))[0]


def test_its_floats_serve_as_an_oracle() -> None:
    cicy = pycicy.CICY([[4, 5]])
    model = moriscope.probe(lambda point: cicy.line_co(list(point))[0], box=[(-3, 12)], dim=3)
    assert model.h0(600) == (5 * 600**3 + 25 * 600) // 6
