"""Lists of line bundles, toric divisors and spectra."""

import numpy
import pytest

import moriscope
from moriscope import Variety

TETRAQUADRIC = [[1, 2]] * 4
# The polytope of the quintic's monomials: taken as rays, it gives h11 = 101.
MIRROR_QUINTIC = [[5 * (row == column) - 1 for column in range(4)] for row in range(5)]


def test_a_variety_may_have_any_rank() -> None:
    variety = Variety.from_polytope(MIRROR_QUINTIC)
    assert len(variety.variables) == 101
    assert variety.cohomology(["D1", "D105 - K"]) == [(1, 0, 0, 0)] * 2
    # The sum of all toric divisors has the five sections of the quintic's hyperplane class.
    total = numpy.array(variety.divisor([1] * 105))
    assert variety.h0(numpy.array([total, 2 * total, -total])).tolist() == [5, 15, 0]
    with pytest.raises(moriscope.InputError, match="only 105 divisors"):
        variety.h0("D106")


def test_a_time_limit_leaves_none() -> None:
    variety = Variety.from_configuration(TETRAQUADRIC)
    assert variety.h0([(1, 1, 1, 1)], time_limit=0) == [None]
    assert variety.h0([(1, 1, 1, 1)], time_limit=600) == [16]


def test_the_spectrum_of_a_sum_on_the_quintic() -> None:
    # h0 is 5, 15 and 35 in the degrees 1 to 3, and duality gives h3.
    found = Variety.from_configuration([[4, 5]]).spectrum([(1,), (1,), "-2H1"])
    assert found.bundle == (10, 0, 0, 15)
    assert found.dual == (15, 0, 0, 10)
    assert found.wedge2 == (15, 0, 0, 10)
    assert found.endomorphisms == (75, 0, 0, 75)
