"""The cohomology of a sum of line bundles, and of the bundles that are made from it."""

import itertools
import operator
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ._arguments import Class

Groups = tuple[int, ...] | None


class Spectrum(NamedTuple):
    """(h0, h1, ...) of four bundles; None where one of the line bundles was not reached."""

    bundle: Groups
    dual: Groups
    wedge2: Groups
    endomorphisms: Groups


def spectrum(
    classes: Sequence[Class], dim: int, cohomology: Callable[[list[Class]], list[Groups]]
) -> Spectrum:
    summands = [
        list(classes),
        [tuple(-x for x in each) for each in classes],
        [tuple(map(operator.add, a, b)) for a, b in itertools.combinations(classes, 2)],
        [tuple(map(operator.sub, a, b)) for a, b in itertools.product(classes, repeat=2)],
    ]
    listed = list(dict.fromkeys(itertools.chain(*summands)))
    known = dict(zip(listed, cohomology(listed), strict=True))

    def total(bundle: list[Class]) -> Groups:
        found = [groups for each in bundle if (groups := known[each]) is not None]
        sums = tuple(sum(groups[index] for groups in found) for index in range(dim + 1))
        return sums if len(found) == len(bundle) else None

    return Spectrum(*map(total, summands))
