"""The varieties of CYTools and pyCICY, as the keys of a geometry in their own bases."""

from typing import Any

from ._errors import GeometryError
from ._optional import is_instance


def foreign_keys(source: Any) -> dict[str, Any] | None:
    """None for an object of neither package."""
    if is_instance(source, "cytools.triangulation", "Triangulation"):
        try:
            source = source.get_cy()
        # CYTools raises plain Exceptions.
        except Exception as error:
            raise GeometryError(
                f"CYTools makes no CalabiYau of the triangulation: {error}"
            ) from error
    if is_instance(source, "cytools.calabiyau", "CalabiYau"):
        return _of_calabi_yau(source)
    if is_instance(source, "cytools.polytope", "Polytope"):
        return _of_polytope(source)
    if is_instance(source, "pyCICY.pyCICY", "CICY"):
        return {"configuration": source.M.tolist()}
    return None


# The rays are handed over, and not the charge matrix, which would hide torsion in the class group.
# Point 0 is the origin, so the index of every other point is the number of its divisor here too.


def _of_polytope(polytope: Any) -> dict[str, Any]:
    if not polytope.is_solid() or not polytope.is_reflexive(allow_translations=False):
        raise GeometryError("the polytope is not reflexive with the origin as its inner point")
    rays = polytope.points_not_interior_to_facets()[1:]
    basis = [[int(at == chosen) for at in range(len(rays) + 1)] for chosen in polytope.glsm_basis()]
    return {"hypersurface": {"rays": rays.tolist()}, "basis": _basis(basis)}


def _of_calabi_yau(cy: Any) -> dict[str, Any]:
    if cy.dimension() != cy.ambient_dimension() - 1:
        raise GeometryError("of CYTools' varieties, only hypersurfaces are supported")
    return {
        "hypersurface": {"rays": cy.polytope().points()[list(cy.prime_toric_divisors())].tolist()},
        "basis": _basis(cy.divisor_basis(as_matrix=True).tolist()),
        "ample": cy.toric_kahler_cone().rays().astype(object).sum(axis=0).tolist(),
    }


def _basis(rows: list[list[int]]) -> str:
    """Sums of toric divisors. CYTools' divisor 0 is the canonical class: minus all the others."""
    return ",".join(
        "".join(f"{weight - row[0]:+}D{at}" for at, weight in enumerate(row) if weight != row[0])
        for row in rows
    )
