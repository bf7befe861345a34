"""CYTools' objects, in their own bases. `benches/cytools_check.py` compares many more."""

import itertools
import warnings
from typing import Any

import numpy
import pytest

import moriscope

cytools = pytest.importorskip("cytools")

UNITS = [[int(i == j) for j in range(4)] for i in range(4)]
# h11 = 3, with triangulations that differ by a flop.
VERTICES = [*UNITS, [-1, -1, 0, 0], [-1, 0, -1, 0], [1, 0, 0, -1]]
# It has a fine fan that is no triangulation of the polytope.
VEX = [*UNITS, [1, 1, 1, -1], [-2, -2, -1, 0]]


def assert_agrees(cy: Any) -> moriscope.Chamber:
    nef = moriscope.probe(cy).nef
    assert nef is not None and nef.confirmed
    assert nef.intersection_numbers() == cy.intersection_numbers(in_basis=True)
    for form in ("coo", "dense"):
        ours = nef.intersection_numbers(form).tolist()
        theirs = cy.intersection_numbers(in_basis=True, format=form).tolist()
        assert sorted(ours) == sorted(theirs) if form == "coo" else ours == theirs
    assert nef.second_chern_class() == cy.second_chern_class(in_basis=True).tolist()
    return nef


def test_each_triangulation_names_its_own_chamber_of_the_polytope() -> None:
    polytope = cytools.Polytope(VERTICES)
    movable = [chamber.rays for chamber in moriscope.probe(polytope).movable_chambers]
    named = [
        assert_agrees(each.get_cy()).rays for each in polytope.all_triangulations(as_list=True)
    ]
    assert all(rays in movable for rays in named) and len(set(map(tuple, named))) > 1
    assert moriscope.probe(polytope.triangulate()).nef == assert_agrees(
        polytope.triangulate().get_cy()
    )


def test_the_current_basis_is_used() -> None:
    cy = cytools.Polytope(VERTICES).triangulate().get_cy()
    charges = cy.glsm_charge_matrix()
    subsets = map(list, itertools.combinations(range(charges.shape[1]), 3))
    bases = [each for each in subsets if round(abs(numpy.linalg.det(charges[:, each]))) == 1]
    # The first has CYTools' divisor 0, which is the canonical class.
    assert 0 in bases[0] and bases[-1] != cy.divisor_basis().tolist()
    for basis in (bases[0], bases[-1]):
        cy.set_divisor_basis(basis)
        assert_agrees(cy)


def test_a_basis_may_be_a_matrix(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(cytools.config, "_exp_features_enabled", True)
    cy = cytools.Polytope(VERTICES).triangulate().get_cy()
    change = numpy.array([[1, 2, 0], [0, 1, 0], [-1, 1, -1]])
    cy.set_divisor_basis(change @ cy.divisor_basis(as_matrix=True))
    assert_agrees(cy)


def test_torsion_is_not_lost() -> None:
    # The free quotient of the quintic by Z5 has a fifth of its intersection number.
    polytope = cytools.Polytope(
        [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [1, 2, 3, 5], [-2, -3, -4, -5]]
    )
    cy = polytope.triangulate().get_cy()
    assert moriscope.Variety(cy).torsion == (5,)
    assert assert_agrees(cy).intersection_numbers() == {(0, 0, 0): 1}


def test_a_polytope_that_is_not_reflexive_is_refused() -> None:
    for points in ([*UNITS, [-5, -1, -1, -1]], UNITS, numpy.array(VERTICES) + 1):
        with pytest.raises(moriscope.GeometryError, match="reflexive"):
            moriscope.probe(cytools.Polytope(points))


def test_a_polytope_that_is_not_favourable_is_told() -> None:
    polytope = cytools.Polytope([*UNITS, [-1, -1, -3, -3]])
    assert not polytope.is_favorable(lattice="N")
    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always")
        moriscope.Variety(polytope)
    assert any("only part of the class group" in str(each.message) for each in told)


# A facet has a point inside it, and there are several triangulations.
WITH_FACET_POINTS = [*UNITS, [-1, -1, -6, -9]]


@pytest.mark.parametrize("vertices", [WITH_FACET_POINTS, [*UNITS, [-1, -2, -8, -12]]])
def test_points_inside_facets_do_not_lose_the_nef_cone(vertices: list[list[int]]) -> None:
    polytope = cytools.Polytope(vertices)
    assert len(polytope.points()) > len(polytope.points_not_interior_to_facets())
    with_them = polytope.triangulate(include_points_interior_to_facets=True)
    nef = moriscope.probe(with_them).nef
    assert nef is not None and nef == moriscope.probe(with_them.get_cy()).nef
    assert nef.intersection_numbers() == with_them.get_cy().intersection_numbers(in_basis=True)


def test_a_toric_variety_is_itself_and_not_its_hypersurface() -> None:
    for triangulation in cytools.Polytope(VERTICES).all_triangulations(as_list=True):
        toric = triangulation.get_toric_variety()
        model = moriscope.probe(toric)
        assert model.dim == 4 and model.nef is not None
        theirs = toric.intersection_numbers(in_basis=True)
        assert model.nef.intersection_numbers() == pytest.approx(theirs)


def test_every_fan_names_its_chamber_also_a_vex_one() -> None:
    polytope = cytools.Polytope(VEX)
    fans = list(polytope.vc().all_triangulations(only_fine=True))
    assert any(not fan.respects_ptconfig() for fan in fans)
    for fan in fans:
        nef = moriscope.probe(fan).nef
        converted = cytools.vector_config.Fan.from_regfans(fan)
        theirs = converted.intersection_numbers(pushed_down=True, in_basis=True)
        assert nef is not None and nef.intersection_numbers() == pytest.approx(dict(theirs))


def test_a_triangulation_needs_no_experimental_switch() -> None:
    assert not cytools.config._exp_features_enabled
    # The surface of bidegree (2, 3) in P1 x P2, where the two hyperplanes have 2 and 3 sections.
    polytope = cytools.Polytope([[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, 0, 1], [0, -1, -1]])
    surface = moriscope.Variety(polytope.triangulate())
    assert surface.dim == 2 and {surface.h0((1, 0)), surface.h0((0, 1))} == {2, 3}


def test_a_complete_intersection_has_its_intersection_numbers(
    monkeypatch: pytest.MonkeyPatch,
) -> None:
    monkeypatch.setattr(cytools.config, "_exp_features_enabled", True)
    units = numpy.eye(5, dtype=int).tolist()
    polytope = cytools.Polytope([*units, [-1, 0, 0, 0, 0], [0, -1, -1, -1, -1]])
    # The bidegrees are (1, 1) and (1, 4).
    cy = polytope.triangulate().get_cy([(2, 6), (1, 3, 4, 5, 7)])
    nef = moriscope.probe(cy).nef
    assert nef is not None and nef.intersection_numbers() == cy.intersection_numbers(in_basis=True)
