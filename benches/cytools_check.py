#!/usr/bin/env python3
"""Holds the Python package against CYTools, on favourable polytopes with h11 from 2 to 4.

For each fine regular star triangulation, in its own divisor basis:

- CYTools' intersection numbers and c2 are those of the movable chamber that holds its Kähler cone;
- the curve counts of that chamber's flops are CYTools' Gopakumar-Vafa invariants, and h0 jumps
  across each flop as those invariants say.

The polytopes are drawn with a fixed seed, unless a list is given. Exits 1 on a difference.
"""

import argparse
import itertools
import os
import random
import sys
import time
import warnings
from collections import Counter
from collections.abc import Iterator
from typing import Any

# Else importing CYTools asks the network for a newer version.
os.environ["CYTOOLS_NO_UPDATE_CHECK"] = "1"

import cytools

import moriscope

Class = tuple[int, ...]

# Multiples of a flopped curve up to this one are compared, where counts reach only the second.
MULTIPLES = 4


def drawn(h11: int, seed: int) -> Iterator[Any]:
    """Distinct favourable reflexive polytopes: the hulls of a few short vectors."""
    draw, seen = random.Random(100 * seed + h11), set()
    units = [[int(i == j) for j in range(4)] for i in range(4)]
    while True:
        points = units + [[-draw.choice([0, 1, 1, 1, 2, 2, 3]) for _ in range(4)]]
        points += [[draw.randint(-1, 1) for _ in range(4)] for _ in range(draw.randint(0, h11))]
        polytope = cytools.Polytope(sorted(set(map(tuple, points))))
        if not polytope.is_reflexive(allow_translations=False):
            continue
        if polytope.h11(lattice="N") == h11 and polytope.is_favorable(lattice="N"):
            form = polytope.normal_form().tobytes()
            if form not in seen:
                seen.add(form)
                yield polytope


def dot(left: Any, right: Any) -> int:
    return sum(int(x) * int(y) for x, y in zip(left, right, strict=True))


def beyond(chamber: moriscope.Chamber, normal: Class, depth: int) -> Class:
    """A class just past the middle of a facet, on which the normal is -depth."""
    on_facet = [ray for ray in chamber.rays if dot(normal, ray) == 0]
    steps = itertools.product(range(-9, 10), repeat=len(normal))
    step = next(each for each in steps if dot(normal, each) == -1)
    free = [10**6 * sum(xs) + depth * x for x, *xs in zip(step, *on_facet, strict=True)]
    return (*free, *[0] * (len(chamber.formula.variables) - len(free)))


def flop_faults(
    cy: Any, model: moriscope.Model, nef: moriscope.Chamber, tally: Counter[str]
) -> Iterator[str]:
    # Here a flop is told from the values, since the chamber beyond may be known only as an image.
    curves = [
        facet.normal
        for facet in nef.facets
        if model.evaluate(point := beyond(nef, facet.normal, 2)).movable == point
    ]
    if not curves:
        return
    grading = cy.mori_cone_cap(in_basis=True).find_grading_vector()
    degree = MULTIPLES * max(dot(grading, curve) for curve in curves)
    invariants = cy.compute_gvs(grading_vec=grading, max_deg=degree, format="dok")
    walls = {frozenset(wall.chambers): wall for wall in model.walls}
    for facet in (facet for facet in nef.facets if facet.normal in curves):
        curve, multiples = facet.normal, range(1, MULTIPLES + 1)
        theirs = {k: int(invariants.get(tuple(k * x for x in curve), 0)) for k in multiples}
        tally["flops"] += 1
        tally["with curves of twice the class"] += theirs[2] != 0
        for depth in (1, 2, 3):
            point = beyond(nef, curve, depth)
            jump = sum(n * ((k * depth) ** 3 - k * depth) // 6 for k, n in theirs.items())
            if model.h0(point) != nef.formula(point) + jump:
                yield f"h0{point} does not show the curves {theirs} of class {curve}"
        if not isinstance(facet.beyond, int):
            tally["to a chamber that is only an image"] += 1
            continue
        flop = walls[frozenset((nef.index, facet.beyond))].flop
        sums = [sum(n * k**power for k, n in theirs.items()) for power in (1, 3)]
        if flop is None or sums != [flop.linear_sum, flop.cubic_sum]:
            yield f"the flop of {curve} is {flop}, and CYTools has {theirs}"
        elif flop.counts is None:
            tally["with sums and no counts"] += 1
        elif list(theirs.values()) != [*flop.counts, *[0] * (MULTIPLES - 2)]:
            yield f"the flop of {curve} has the counts {flop.counts}, and CYTools {theirs}"


def faults(polytope: Any, tally: Counter[str]) -> Iterator[str]:
    model = moriscope.probe(polytope, progress=False)
    tally["polytopes"] += 1
    tally["complete"] += model.complete
    for triangulation in polytope.all_triangulations(as_list=True):
        cy = triangulation.get_cy()
        tally["triangulations"] += 1
        if cy.divisor_basis().tolist() != polytope.glsm_basis().tolist():
            yield "a triangulation has another basis than its polytope"
            continue
        ample = cy.toric_kahler_cone().rays().sum(axis=0)
        holders = [
            chamber
            for chamber in model.movable_chambers
            if all(dot(facet.normal, ample) > 0 for facet in chamber.facets)
        ]
        if len(holders) != 1:
            yield f"{len(holders)} confirmed movable chambers hold the ample class {ample}"
            continue
        (nef,) = holders
        numbers = {key: n for key, n in cy.intersection_numbers(in_basis=True).items() if n}
        if nef.intersection_numbers() != numbers:
            yield f"{nef.name} has {nef.intersection_numbers()}, and CYTools {numbers}"
        chern = cy.second_chern_class(in_basis=True).tolist()
        if nef.second_chern_class() != chern:
            yield f"{nef.name} has c2 = {nef.second_chern_class()}, and CYTools {chern}"
        yield from (f"{nef.name}: {fault}" for fault in flop_faults(cy, model, nef, tally))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--each", type=int, default=10, help="polytopes for each h11")
    parser.add_argument("--h11", type=int, nargs="+", default=[2, 3, 4], choices=[2, 3, 4])
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--list", help="take all polytopes of this list of Kreuzer and Skarke")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", moriscope.MoriscopeWarning)
    if arguments.list:
        listed = cytools.read_polytopes(arguments.list, lattice="M", dualize=True, favorable=True)
        polytopes = iter(listed)
    else:
        polytopes = itertools.chain.from_iterable(
            itertools.islice(drawn(h11, arguments.seed), arguments.each) for h11 in arguments.h11
        )
    tally: Counter[str] = Counter()
    failed = 0
    for polytope in polytopes:
        start, found = time.perf_counter(), list(faults(polytope, tally))
        failed += bool(found)
        print(
            f"h11 = {polytope.h11(lattice='N')}, {polytope.vertices().tolist()}:",
            f"{'DIFFERS' if found else 'agrees'} ({time.perf_counter() - start:.1f} s)",
            *(f"\n  {fault}" for fault in found),
            flush=True,
        )
    print(", ".join(f"{name}: {count}" for name, count in tally.items()))
    print(f"{tally['polytopes'] - failed} passed, {failed} failed")
    sys.exit(bool(failed) or not tally["flops"] and "no flop was compared")


if __name__ == "__main__":
    main()
