"""The varieties of CYTools and pyCICY, as the keys of a geometry in their own bases."""

import random
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from ._errors import GeometryError
from ._optional import is_instance, needed

_Point: TypeAlias = tuple[int, ...]
# The coefficient of the divisor of each point. That of the origin is the canonical class.
_Divisor: TypeAlias = Mapping[_Point, int]

# The size of the shifts that move an ample class off any wall which its fan does not have.
_SHIFT = 1000


def foreign_keys(source: Any) -> dict[str, Any] | None:
    """None for an object of neither package."""
    if is_instance(source, "cytools.triangulation", "Triangulation"):
        return _of_triangulation(source)
    if is_instance(source, "cytools.calabiyau", "CalabiYau"):
        return _of_calabi_yau(source)
    if is_instance(source, "cytools.toricvariety", "ToricVariety"):
        return _of_toric_variety(source)
    if is_instance(source, "regfans.fan", "Fan"):
        return _of_fan(source)
    if is_instance(source, "cytools.polytope", "Polytope"):
        return _of_polytope(source)
    if is_instance(source, "pyCICY.pyCICY", "CICY"):
        return {"configuration": source.M.tolist()}
    return None


def _of_polytope(polytope: Any, ample: _Divisor | None = None) -> dict[str, Any]:
    _require_reflexive(polytope)
    points = _points(polytope.points_not_interior_to_facets())
    return _keys("hypersurface", points, [{points[at]: 1} for at in polytope.glsm_basis()], ample)


def _of_triangulation(triangulation: Any) -> dict[str, Any]:
    needs = set(_points(triangulation.polytope().points_not_interior_to_facets()))
    if not triangulation.is_star() or not needs <= set(_used(triangulation)):
        raise GeometryError("the triangulation is not star, or leaves out a point of a 2-face")
    try:
        cy = triangulation.get_cy()
    # CYTools raises a plain Exception for what it calls experimental. No basis was chosen then.
    except Exception:  # noqa: BLE001
        return _of_polytope(triangulation.polytope(), _ample_of(triangulation))
    return _of_calabi_yau(cy)


def _of_calabi_yau(cy: Any) -> dict[str, Any]:
    triangulation = cy.triangulation()
    points = _points(cy.polytope().points()[[0, *cy.prime_toric_divisors()]])
    basis, ample = _basis_of(cy, points), _ample_of(triangulation)
    if cy.dimension() == cy.ambient_dimension() - 1:
        return _keys("hypersurface", points, basis, ample)
    # CYTools has no public accessor for the nef partition.
    parts = [set(_points(triangulation.points()[list(part)])) for part in cy._nef_part]
    equations = [_sum({point: 1 for point in part}, points) for part in parts]
    return {**_keys("toric", points, basis, ample), "equations": equations}


def _of_toric_variety(variety: Any) -> dict[str, Any]:
    triangulation = variety.triangulation()
    points = _points(triangulation.points())
    if set(points) != set(_used(triangulation)):
        raise GeometryError("the triangulation is not fine; make it of the points that it uses")
    return _keys("toric", points, _basis_of(variety, points), _ample_of(triangulation))


def _of_fan(fan: Any) -> dict[str, Any]:
    """Its hypersurface. The cones need not lie over the faces of the polytope."""
    vectors = _points(fan.vc.vectors())
    cytools = needed("cytools", "a fan")
    polytope = cytools.Polytope(vectors)
    _require_reflexive(polytope)
    used = set(_points(fan.vc.vectors(list(fan.used_labels))))
    points = _points(polytope.points_not_interior_to_facets())
    if not set(points[1:]) <= used:
        raise GeometryError("the fan leaves out a point of a 2-face of its polytope")
    labels = getattr(fan.vc, "divisor_basis", None)
    chosen = polytope.points()[polytope.glsm_basis()] if labels is None else fan.vc.vectors(labels)
    cone = cytools.Cone(hyperplanes=fan.secondary_cone_hyperplanes())
    basis: list[_Divisor] = [{point: 1} for point in _points(chosen)]
    return _keys("hypersurface", points, basis, _inside(fan, cone, vectors))


def _require_reflexive(polytope: Any) -> None:
    if not polytope.is_solid() or not polytope.is_reflexive(allow_translations=False):
        raise GeometryError("the polytope is not reflexive with the origin as its inner point")


def _points(rows: Any) -> list[_Point]:
    return [tuple(map(int, row)) for row in rows]


def _used(triangulation: Any) -> list[_Point]:
    labels = {label for simplex in triangulation.simplices().tolist() for label in simplex}
    return _points(triangulation.points(sorted(labels)))


def _basis_of(variety: Any, points: list[_Point]) -> list[_Divisor]:
    rows = variety.divisor_basis(as_matrix=True).tolist()
    return [dict(zip(points, row, strict=True)) for row in rows]


def _ample_of(triangulation: Any) -> _Divisor:
    cone = triangulation.secondary_cone(include_points_not_in_triangulation=False)
    return _inside(triangulation, cone, _points(triangulation.points()))


def _inside(source: Any, cone: Any, points: list[_Point]) -> _Divisor:
    """An ample divisor: heights that give the triangulation, over that of the origin."""
    normals = _points(cone.hyperplanes())
    found = cone.find_interior_point(integral=True) if normals else [0] * len(points)
    if found is None:
        raise GeometryError(f"the {type(source).__name__} is not regular")
    chance = random.Random(1)
    shifts = [chance.randrange(_SHIFT) for _ in points]
    scale = 1 + max((abs(_dot(normal, shifts)) for normal in normals), default=0)
    heights = [scale * int(height) + shift for height, shift in zip(found, shifts, strict=True)]
    return dict(zip(points, heights, strict=True))


def _dot(left: Iterable[int], right: Iterable[int]) -> int:
    return sum(x * y for x, y in zip(left, right, strict=True))


def _keys(
    kind: str, points: list[_Point], basis: list[_Divisor], ample: _Divisor | None
) -> dict[str, Any]:
    """`points` has the origin first, so a divisor has the same number here as in CYTools.

    The rays are handed over, and not the charge matrix, which would hide torsion.
    """
    keys = {kind: {"rays": points[1:]}, "basis": ",".join(_sum(each, points) for each in basis)}
    if ample is None:
        return keys
    # The divisor is a sum of the basis and of the principal divisors of the coordinates.
    flint = needed("flint", "a variety of CYTools")
    spanning = [_weights(each, points) for each in basis] + list(zip(*points[1:], strict=True))
    target = flint.fmpz_mat([_weights(ample, points)]).transpose()
    solution = flint.fmpz_mat([list(row) for row in spanning]).transpose().solve(target)
    numerators, _ = solution.numer_denom()
    return {**keys, "ample": [int(each) for each in numerators.entries()[: len(basis)]]}


def _weights(divisor: _Divisor, points: list[_Point]) -> list[int]:
    """Its coefficient on each ray. A point that is none has a divisor that misses the variety."""
    return [divisor.get(point, 0) - divisor.get(points[0], 0) for point in points[1:]]


def _sum(divisor: _Divisor, points: list[_Point]) -> str:
    weights = enumerate(_weights(divisor, points), 1)
    return "".join(f"{weight:+}D{number}" for number, weight in weights if weight)
