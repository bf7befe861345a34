#!/usr/bin/env python3
"""`tabulate` beside pyCICY and Macaulay2, over all classes of a box. The values must agree.

pyCICY 0.5.2 needs sympy 1.5.1 and numpy 1.23; give the Python that has them. It computes every
group, so `tabulate` is asked for all of them too. Macaulay2 computes only h0, with its package
NormalToricVarieties. Times are processor times of whole processes, all threads together.
"""

import itertools
import json
import resource
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

import measure

Box = Sequence[tuple[int, int]]
Matrix = list[list[int]]

CONFIGURATIONS: list[tuple[Matrix, Box]] = [
    ([[1, 2], [3, 4]], [(-4, 4), (-2, 13)]),
    ([[1, 1, 1], [4, 1, 4]], [(-3, 3), (-2, 10)]),
    ([[2, 2, 1], [3, 3, 1]], [(-3, 3), (-2, 9)]),
]
# The charges as rows, and an ample class: the paper's Example 1.
HYPERSURFACES: list[tuple[Matrix, list[int], Box]] = [
    ([[1, 2, 2, 2, 7, 0], [0, 1, 1, 1, 3, 1]], [9, 4], [(-1, 9), (-1, 5)]),
]

# The cones are the complements of the pairs of charges that enclose the ample class.
MACAULAY2 = """
needsPackage "NormalToricVarieties";
Q = matrix CHARGES; indices' = toList(0..numColumns Q - 1);
encloses = pair -> det Q_pair != 0 and
    all(flatten entries(inverse(Q_pair ** QQ) * transpose matrix {AMPLE}), x -> x > 0);
cones' = apply(select(subsets(indices', 2), encloses), pair -> indices' - set pair);
V = normalToricVariety(entries gens ker Q, cones', CoefficientRing => ZZ/32003, WeilToClass => Q);
S = ring V; f = random(sum degrees S, S);
h0 = D -> rank HH^0(V, sheaf(V, S^{D} / ideal f));
"""


def timed(command: measure.Command, given: str) -> tuple[list[str], float]:
    """The lines that a process prints, and its processor time."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(command, input=given, capture_output=True, text=True, check=False)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode != 0:
        sys.exit(f"{command[0]} ended with {done.returncode}:\n{done.stderr[-2000:]}")
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return done.stdout.splitlines(), seconds


def compare(name: str, box: Box, oracle: measure.Command, ours: measure.Command, file: str) -> None:
    classes = list(itertools.product(*(range(low, high + 1) for low, high in box)))
    expected, theirs = timed(oracle, "".join(" ".join(map(str, c)) + "\n" for c in classes))
    region = ",".join(f"{low}:{high}" for low, high in box)
    rows, own = timed([*ours, f"--box={region}"], file)
    for row, value in zip(rows[1:], expected, strict=True):
        if value not in ("?", row.split(",")[len(box)]):
            sys.exit(f"{name} gives {value} on {file}, and tabulate gives {row}")
    figures = (f"{theirs:.1f}", f"{own:.3f}", f"{theirs / own:.0f}")
    measure.row(name, f"`{file}`", region, len(classes) - expected.count("?"), *figures)


def braces(values: object) -> str:
    return json.dumps(values).replace("[", "{").replace("]", "}")


def main() -> None:
    parser = measure.parser(__doc__)
    parser.add_argument("--python", type=Path, help="a Python with pyCICY [default: skip it]")
    parser.add_argument("--macaulay2", type=Path, help="the command M2 [default: skip it]")
    arguments = parser.parse_args()
    if not (arguments.python or arguments.macaulay2):
        parser.error("give --python, --macaulay2 or both")
    ours: measure.Command = [arguments.binary or measure.build(), "tabulate", "-"]
    oracles = measure.ROOT / "oracles"
    measure.heading("beside", "variety", "box", "agreeing", "its s", "tabulate, s", "times faster")
    for matrix, box in CONFIGURATIONS if arguments.python else []:
        oracle: measure.Command = [arguments.python, oracles / "pycicy_oracle.py", str(matrix)]
        compare("pyCICY", box, oracle, [*ours, "--all"], f"configuration = {matrix}")
    for charges, ample, box in HYPERSURFACES if arguments.macaulay2 else []:
        with tempfile.TemporaryDirectory() as folder:
            script = Path(folder) / "variety.m2"
            text = MACAULAY2.replace("CHARGES", braces(charges)).replace("AMPLE", braces(ample))
            script.write_text(text)
            oracle = [arguments.macaulay2, "--script", oracles / "macaulay2_oracle.m2", script]
            compare("Macaulay2", box, oracle, ours, f"hypersurface.weights = {charges}")


if __name__ == "__main__":
    main()
