#!/usr/bin/env python3
"""Times `model.h0` on a million classes from NumPy against the command `eval` on the same classes.

Install a release build of the package first. The two sets of values are compared too.
"""

import csv
import statistics
import sys
import tempfile
import time
import warnings
from pathlib import Path

import measure
import numpy

import moriscope

COUNT = 1_000_000
CASES = [("paper-1", 1000), ("paper-1", 10**9), ("paper-1", 10**15), ("paper-3", 1000)]


def main() -> None:
    arguments = measure.parser(__doc__, runs=5).parse_args()
    warnings.simplefilter("ignore", moriscope.MoriscopeWarning)
    binary = arguments.binary or measure.build()
    print("| model | coordinates up to | `model.h0` | `eval` | ratio |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        saved, points, output = (Path(name) / file for file in ("m.json", "points.csv", "out.csv"))
        for case, size in CASES:
            model = moriscope.forward(measure.ROOT / "fixtures" / f"{case}.toml")
            model.save(saved)
            classes = numpy.random.default_rng(1).integers(-size // 10, size, (COUNT, model.rank))
            numpy.savetxt(points, classes, "%d", ",", header=",".join(model.variables), comments="")
            ours, theirs = [], []
            for _ in range(arguments.runs):
                start = time.perf_counter()
                values = model.h0(classes, progress=False)
                ours.append(time.perf_counter() - start)
                theirs.append(measure.run([binary, "eval", saved, points], output).seconds)
            with output.open() as file:
                printed = [int(row["h0"]) if row["h0"] else None for row in csv.DictReader(file)]
            if printed != values.tolist():
                sys.exit(f"{case}: the values differ")
            python, command = statistics.median(ours), statistics.median(theirs)
            print(
                f"| {case} | {size:,} | {python:.2f} s | {command:.2f} s | {python / command:.2f} |"
            )


if __name__ == "__main__":
    main()
