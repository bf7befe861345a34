"""h0 as the paper prints it for Examples 1 and 2, and on two varieties that need no theory."""

from collections.abc import Callable
from itertools import product
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FIXTURES = ROOT / "fixtures"
BOX_1 = [(-2, 28), (-2, 14)]
DEGREES_1 = [[1, 0], [2, 1], [2, 1], [2, 1], [7, 3], [0, 1]]
VERTICES_1 = [[-7, -2, -2, -2], [0, 0, 0, 1], [0, 0, 1, 0], [0, 1, 0, 0], [1, 0, 0, 0]]
RAYS_1 = [[(0, 1), (2, 1)], [(1, 0), (7, 3)], [(2, 1), (7, 3)]]


def example_1(a: int, b: int) -> int:
    if a <= 0 or b <= 0:
        return int(a >= 0 and b >= 0)
    if 2 * b >= a:
        return (2 * a**3 + 21 * (1 - 2 * (a % 2)) * a + 67 * a) // 48
    if 7 * b <= 3 * a:
        return (7 * b**3 + 63 * b + 2 * ((b + 1) % 3 - 1)) // 18
    return (9 * a**3 - 63 * a**2 * b + 147 * a * b**2 - 112 * b**3 - 3 * a + 28 * b) // 6


def plane_curves(a: int, b: int) -> int:
    """Plane curves of degree a with multiplicity at least -b at one point."""
    return sum(order + 1 for order in range(max(0, -b), a + 1))


def fake_plane(degree: int, residue: int) -> int:
    """The monomials of P²/Z3, where the three coordinates have the charges 0, 1 and 2."""
    pairs = ((j, k) for j in range(degree + 1) for k in range(degree + 1 - j))
    return sum((j + 2 * k - residue) % 3 == 0 for j, k in pairs)


def tabulated(h0: Callable[..., int], box: list[tuple[int, int]]) -> dict[tuple[int, ...], int]:
    return {point: h0(*point) for point in product(*(range(a, b + 1) for a, b in box))}
