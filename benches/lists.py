#!/usr/bin/env python3
"""`tabulate --classes --all` beside pyCICY, on lists of line bundles on complete intersections.

Each case is a folder with variety.json, whose key is `configuration`, and values.csv.gz, whose
columns before h0 are the classes. Times are processor times of whole processes, all threads
together. pyCICY gets one thread, since idle ones of BLAS would count against it. A list that it
does not finish within the limit is left out of the mean.
"""

import csv
import gzip
import json
import os
import statistics
from pathlib import Path

import measure
from tabulate import timed

PYCICY = """
import json, os, signal, sys
signal.signal(signal.SIGPROF, lambda *_: os._exit(0))
signal.setitimer(signal.ITIMER_PROF, int(sys.argv[2]))
from pyCICY import CICY
variety = CICY(json.loads(sys.argv[1]), log=3)
for line in sys.stdin:
    groups = variety.line_co([int(x) for x in line.split(",")])
    print(line.strip(), *(round(h) for h in groups), sep=",", flush=True)
"""


def main() -> None:
    parser = measure.parser(__doc__)
    parser.add_argument("cases", type=Path, nargs="+")
    parser.add_argument("--python", type=Path, required=True, help="a Python with pyCICY")
    parser.add_argument("--limit", type=int, default=120, help="pyCICY's seconds for a list")
    arguments = parser.parse_args()
    ours, ratios = arguments.binary or measure.build(), []
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    measure.heading("list", "classes", "agreeing", "pyCICY, s", "tabulate, s", "times faster")
    for case in arguments.cases:
        with gzip.open(case / "values.csv.gz", "rt") as file:
            header, *rows = csv.reader(file)
        classes = "".join(",".join(row[: header.index("h0")]) + "\n" for row in rows)
        matrix = json.dumps(json.loads((case / "variety.json").read_text())["configuration"])
        command: measure.Command = [arguments.python, "-c", PYCICY, matrix, str(arguments.limit)]
        expected, theirs = timed(command, classes)
        if len(expected) < len(rows):
            measure.row(case.name, len(rows), "", f"only {len(expected)} in {theirs:.0f}", "", "")
            continue
        found, own = timed(
            [ours, "tabulate", case / "variety.json", "--classes", "-", "--all"], classes
        )
        agreeing = sum(row in expected for row in found)
        ratios.append(theirs / own)
        figures = (f"{theirs:.1f}", f"{own:.3f}", f"{ratios[-1]:.0f}")
        measure.row(case.name, len(rows), agreeing, *figures)
    if ratios:
        print(f"\ngeometric mean: {statistics.geometric_mean(ratios):.0f}")


if __name__ == "__main__":
    main()
