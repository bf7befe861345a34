#!/usr/bin/env python3
"""An oracle for `moriscope probe`: h0 on a toric variety, from cohomCalg.

    python3 cohomcalg_oracle.py variety.in

The file holds the `vertex` and `srideal` commands of the variety, and no requests.
cohomCalg computes on the toric variety itself, not on a hypersurface in it.

Each run of cohomCalg gets a folder of its own, so any number of these oracles may work at once.
Where h0 may be too large for cohomCalg's 32 bits, the monomials are counted here as well.
"""

import argparse
import functools
import math
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

Class = tuple[int, ...]
Charges = tuple[Class, ...]

MAX_REQUESTS = 1024
# cohomCalg holds charges and counts in 32 bits, and prints them with a sign.
LIMIT = 2**31
# Beyond this, the subsets of the coordinates are too many to list.
MAX_COORDINATES = 20
CHARGE = re.compile(r"^ *coord +\d+:.*\|(.*)$", re.MULTILINE)
RESULT = re.compile(r"dim H\^i\(A; O\(.*?\)\)(?: = \( *(-?\d+),)?")


def dot(left: Class, right: Class) -> int:
    return sum(a * b for a, b in zip(left, right, strict=True))


@functools.cache
def grading(charges: Charges) -> Class:
    """A form that is positive on all the charges, by the perceptron algorithm."""
    form = (0,) * len(charges[0])
    for _ in range(1_000_000):
        failing = next((charge for charge in charges if dot(form, charge) <= 0), None)
        if failing is None:
            return form
        form = tuple(a + b for a, b in zip(form, failing, strict=True))
    sys.exit("no form is positive on all the charges; is the variety complete?")


@functools.cache
def square_free(charges: Charges) -> dict[Class, Counter[Class]]:
    """How many square-free monomials have each class, sorted by the class modulo 2."""
    classes = Counter([(0,) * len(charges[0])])
    for charge in charges:
        for old, number in list(classes.items()):
            classes[tuple(a + b for a, b in zip(old, charge, strict=True))] += number
    by_parity: dict[Class, Counter[Class]] = {}
    for each, number in classes.items():
        by_parity.setdefault(tuple(a % 2 for a in each), Counter())[each] = number
    return by_parity


@functools.cache
def monomials(charges: Charges, degree: Class) -> int:
    """Each monomial is, in one way, a square times a square-free monomial."""
    if dot(grading(charges), degree) <= 0:
        return int(not any(degree))
    factors = square_free(charges).get(tuple(a % 2 for a in degree), Counter())
    return sum(
        number * monomials(charges, tuple((a - b) // 2 for a, b in zip(degree, odd, strict=True)))
        for odd, number in factors.items()
    )


def unwrapped(printed: int, charges: Charges, degree: Class) -> str:
    """The h0 that cohomCalg printed modulo 2^32, or `?` where that cannot be told."""
    form, dimension = grading(charges), len(charges) - len(degree)
    exponents = max(dot(form, degree), 0) // min(dot(form, charge) for charge in charges)
    if math.comb(exponents + dimension, dimension) < LIMIT:
        return str(printed)
    if len(charges) > MAX_COORDINATES:
        return "?"
    count = monomials(charges, degree)
    return str(count) if (count - printed) % (2 * LIMIT) == 0 else "?"


def sections(program: str, variety: bytes, classes: list[Class]) -> list[str]:
    """h0 of each class as text, or `?` where cohomCalg gives no single number."""
    requests = "".join(f"\nambientcohom O({','.join(map(str, each))});" for each in classes)
    # cohomCalg passes each count through a file of a fixed name in its working directory.
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "variety.in").write_bytes(variety + requests.encode() + b"\n")
        done = subprocess.run(
            [program, "--nomonomfile", "variety.in"],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            check=False,
        )
    results = RESULT.findall(done.stdout)
    if len(results) > len(classes):
        sys.exit("the variety's file has requests of its own; remove its `ambientcohom` commands")
    if len(results) < len(classes):
        errors = re.findall(r"ERROR.*", done.stderr + done.stdout) or [done.stderr[-500:]]
        sys.exit(f"cohomCalg failed on {classes[0]} or a later class: {' '.join(errors)}")
    charges = tuple(tuple(map(int, row.split())) for row in CHARGE.findall(done.stdout))
    return [
        unwrapped(int(h0), charges, each) if h0 else "?"
        for each, h0 in zip(classes, results, strict=True)
    ]


def batches() -> Iterator[list[Class]]:
    """The classes that have arrived: one from `probe`, many from a file."""
    pending = b""
    while data := os.read(sys.stdin.fileno(), 1 << 16) or (pending and b"\n"):
        *lines, pending = (pending + data).split(b"\n")
        classes = [tuple(map(int, line.split())) for line in lines if line.strip()]
        for start in range(0, len(classes), MAX_REQUESTS):
            yield classes[start : start + MAX_REQUESTS]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("variety", type=Path, help="an input file of cohomCalg")
    parser.add_argument("--program", default="cohomcalg", help="the path of cohomCalg")
    arguments = parser.parse_args()
    program = shutil.which(arguments.program)
    if program is None:
        sys.exit(f"there is no program {arguments.program}; give its path with --program")
    # cohomCalg itself lets the ending be left off.
    paths = [path for path in (arguments.variety, Path(f"{arguments.variety}.in")) if path.exists()]
    if not paths:
        sys.exit(f"there is no file {arguments.variety}")
    variety = paths[0].read_bytes()
    for classes in batches():
        fitting = [each for each in classes if max(map(abs, each)) < LIMIT]
        values = sections(os.path.abspath(program), variety, fitting) if fitting else []
        answers = dict(zip(fitting, values, strict=True))
        print("\n".join(answers.get(each, "?") for each in classes), flush=True)


if __name__ == "__main__":
    main()
