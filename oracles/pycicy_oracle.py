#!/usr/bin/env python3
"""An oracle for `moriscope probe`: h0 on a complete intersection, from pyCICY.

    python3 pycicy_oracle.py '[[1,2],[3,4]]'

Each row of the configuration matrix is the dimension of a projective factor, then the
degrees of the equations in it. pyCICY 0.5.2 needs sympy 1.5.1 and numpy 1.23.
"""

import argparse
import contextlib
import importlib
import json
import sys
from typing import Any

# pyCICY computes in doubles, which hold every integer only up to here.
LARGEST_EXACT = 2**53


def sections(variety: Any, canonical: list[int], charges: list[int]) -> str:
    """h0 as text, or `?` where pyCICY leaves it symbolic, inexact or uncomputed."""
    try:
        if all(charge > k for charge, k in zip(charges, canonical, strict=True)):
            # By Kodaira vanishing, the index of the Koszul complex is h0.
            value = float(variety.line_co_euler(charges, Leray=True))
        else:
            # The shortcuts of `line_co` hold only on a Calabi-Yau threefold.
            short = variety.CY and variety.nfold == 3
            value = float(variety.line_co(charges, short=short)[0])
    except (ArithmeticError, LookupError, MemoryError, TypeError, ValueError) as error:
        print(f"pyCICY failed on {charges}: {error!r}", file=sys.stderr)
        return "?"
    return str(int(value)) if value.is_integer() and 0 <= value < LARGEST_EXACT else "?"


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("configuration", type=json.loads, help="the matrix, as a list of rows")
    configuration = parser.parse_args().configuration
    canonical = [sum(degrees) - dimension - 1 for dimension, *degrees in configuration]
    answers = sys.stdout
    with contextlib.redirect_stdout(sys.stderr):
        variety = importlib.import_module("pyCICY").CICY(configuration)
        for line in filter(str.strip, sys.stdin):
            charges = [int(word) for word in line.split()]
            if len(charges) != len(configuration):
                sys.exit(f"the class {charges} should have {len(configuration)} coordinates")
            print(sections(variety, canonical, charges), file=answers, flush=True)


if __name__ == "__main__":
    main()
